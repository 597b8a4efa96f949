# Timing, and the rows of the benchmark's table.

# The seconds that one call takes: the median of several batches, each long enough to measure.
seconds <- function(work, batches = 5) {
  clock <- function(calls) {
    gc()
    started <- Sys.time()
    for (i in seq_len(calls)) work()
    as.numeric(Sys.time() - started, units = "secs") / calls
  }
  first <- clock(1)
  if (first > 3) {
    return(min(first, clock(1)))
  }
  calls <- ceiling(0.2 / clock(1))
  median(replicate(batches, clock(calls)))
}

# The same for several calls that take turns, so that a change in the machine's pace touches all.
seconds_in_turn <- function(works, rounds = 5) {
  apply(replicate(rounds, vapply(works, seconds, 0, batches = 1)), 1, median)
}

show_seconds <- function(x) {
  unit <- findInterval(x, c(1e-3, 1)) + 1
  paste(signif(x * c(1e6, 1e3, 1)[unit], 3), c("us", "ms", "s")[unit])
}

# Prints a row, and says whether it reaches its floor with answers that agree.
compare <- function(work, ours, peer, floor, agree) {
  met <- peer / ours >= floor && isTRUE(agree)
  cat(sprintf(
    "%-52s %9s %9s %7s times (floor %g)%s%s\n", work, show_seconds(ours), show_seconds(peer),
    signif(peer / ours, 3), floor, if (isTRUE(agree)) "" else " ANSWERS DIFFER",
    if (met) "" else " MISSED"
  ))
  met
}

# The same for a figure with a ceiling.
at_most <- function(work, value, ceiling, unit) {
  met <- value <= ceiling
  verdict <- if (met) "" else " MISSED"
  cat(sprintf("%-72s %7.3g %s (at most %g)%s\n", work, value, unit, ceiling, verdict))
  met
}

close_to <- function(x, y, tolerance) all(abs(x - y) <= tolerance * pmax(abs(y), 1))

kernel_in_use <- function() getOption("accelife.kernel", accelife:::core_kernels()[1])
