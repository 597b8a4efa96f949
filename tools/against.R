# Times the installed package against another build of it, such as a release's. The two take turns,
# so that a change in the machine's pace touches both. Run it on an idle machine.
#
#   Rscript tools/against.R LIBRARY [PATTERN]
#
# LIBRARY holds the other build, and PATTERN chooses rows. The exit status is 0 only if no row's
# median is more than 10% slower than that build's.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
arguments <- commandArgs(trailingOnly = TRUE)
other <- normalizePath(arguments[1], mustWork = TRUE)
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
bench <- new.env()
files <- normalizePath(list.files("tools/benchmark", full.names = TRUE))
for (file in files) sys.source(file, bench)

start <- function(libraries) {
  session <- callr::r_session$new(callr::r_session_options(libpath = libraries))
  session$run(function(files) {
    library(accelife)
    options(accelife.progress = FALSE)
    RcppParallel::setThreadOptions(1)
    for (file in files) sys.source(file, globalenv())
  }, list(files))
  session
}
prepare <- function(row) {
  set.seed(1)
  assign("work", get("own_work")[[row]](), globalenv())
  NULL
}
clock <- function() get("seconds")(get("work"), batches = 1)

cat(sprintf("%-44s %9s %9s %6s\n", "Work", "this", "other", "ratio"))
rows <- grep(c(arguments[-1], "")[1], names(bench$own_work), value = TRUE)
ratios <- vapply(rows, function(row) {
  # Where a process happens to put its memory moves its pace, so each round has fresh ones.
  taken <- apply(do.call(cbind, replicate(3, simplify = FALSE, {
    sessions <- list(start(.libPaths()), start(c(other, .libPaths())))
    for (session in sessions) session$run(prepare, list(row))
    times <- replicate(3, vapply(sessions, function(session) session$run(clock), 0))
    for (session in sessions) session$close()
    times
  })), 1, median)
  ratio <- taken[1] / taken[2]
  shown <- bench$show_seconds(taken)
  verdict <- if (ratio > 1.1) " SLOWER" else ""
  cat(sprintf("%-44s %9s %9s %6.2f%s\n", row, shown[1], shown[2], ratio, verdict))
  ratio
}, 0)
quit(status = as.integer(any(ratios > 1.1)))
