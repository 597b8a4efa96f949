# Running a study. A *job* is its scenarios and what they share. It is cut into chunks of fixed
# size, numbered through one scenario after another, whose sums are merged in that order.

#' Run a job, or what is left of it
#' @param job A job.
#' @param path `character(1)` or `NULL`: the checkpoint.
#' @param saved The result of [read_checkpoint()].
#' @return A `list` with the `tally` and perhaps the `replicates` of each cell.
#' @noRd
run_job <- function(job, path, saved) {
  job$ends <- cumsum(ceiling(job$reps / vapply(job$scenarios, `[[`, 0, "chunk")))
  total <- job$ends[length(job$ends)]
  fresh <- list(done = 0, tallies = vector("list", length(job$ends)), kept = list())
  state <- saved$state %||% fresh
  report <- study_progress(job, state$done)
  on.exit(report())
  # The study's bar stands for those that its parts would open.
  before <- options(accelife.progress = FALSE)
  on.exit(options(before), add = TRUE)
  save <- checkpoint_writer(path, job, saved, state)
  on.exit(save(state, now = TRUE), add = TRUE)
  run_some <- chunk_runner(job)
  while (state$done < total) {
    state <- Reduce(add_chunk, run_some(state$done + 1, total), state)
    save(state)
    report(state$done, before)
  }
  owners <- vapply(state$kept, `[[`, 0L, "scenario")
  unlist(recursive = FALSE, lapply(seq_along(job$scenarios), function(scenario) {
    chunks <- lapply(state$kept[owners == scenario], `[[`, "replicates")
    Map(function(tally, cell) {
      list(tally = tally, replicates = if (job$keep) stack_replicates(lapply(chunks, `[[`, cell)))
    }, state$tallies[[scenario]], seq_along(state$tallies[[scenario]]))
  }))
}

#' Add the next chunk to what is known
#' @param state A `list` of the chunks `done`, each scenario's `tallies`, and the chunks `kept`.
#' @param chunk The result of [run_chunk()].
#' @noRd
add_chunk <- function(state, chunk) {
  so_far <- state$tallies[[chunk$scenario]] %||% list(NULL)
  state$tallies[[chunk$scenario]] <- Map(merge_tallies, so_far, chunk$tallies)
  state$done <- state$done + 1
  if (!is.null(chunk$replicates)) state$kept[[state$done]] <- chunk[c("scenario", "replicates")]
  state
}

#' Run one chunk
#' @param number `numeric(1)`.
#' @inheritParams run_job
#' @return A `list` of its `scenario`, and each cell's `tallies` and perhaps `replicates`.
#' @noRd
run_chunk <- function(number, job) {
  index <- findInterval(number - 1, job$ends) + 1L
  scenario <- job$scenarios[[index]]
  first <- (number - 1 - c(0, job$ends)[index]) * scenario$chunk + 1
  found <- run_replicates(job, scenario, first, min(scenario$chunk, job$reps - first + 1))
  tallies <- Map(tally_replicates, found, lapply(scenario$cells, `[[`, "true"))
  list(scenario = index, tallies = tallies, replicates = if (job$keep) found)
}

#' The replicates of each cell of a scenario
#' @inheritParams run_job
#' @param scenario A scenario.
#' @param first,count `numeric(1)`: the first replicate's number, and how many.
#' @noRd
run_replicates <- function(job, scenario, first, count) {
  analyses <- scenario$analyses
  methods <- rep(seq_along(job$functions), lengths(job$levels))
  funs <- rep(job$functions[methods], length(analyses))
  levels <- rep(unlist(job$levels, use.names = FALSE), length(analyses))
  owners <- rep(analyses, each = length(methods))
  compiled <- vapply(funs, is.null, NA, USE.NAMES = FALSE)
  found <- vector("list", length(compiled))
  if (any(compiled)) {
    truth <- scenario$source$truth
    found[compiled] <- within_memory(core_study(truth, analyses, job$seed, first, count))
  }
  sims <- seq.int(first, length.out = count)
  for (cell in which(!compiled)) {
    found[[cell]] <- function_replicates(
      funs[[cell]], levels[cell], owners[[cell]], scenario$source, job$seed, sims
    )
  }
  if (!is.null(job$derived)) {
    found <- with_replicate_seed(
      job$seed, -first, Map(with_derived_values, found, owners, list(job$derived))
    )
  }
  lapply(found, with_returned_values)
}

#' One progress bar for a whole job
#' @inheritParams run_job
#' @param resumed `numeric(1)`: the chunks that were done before.
#' @return A `function` of the chunks done and the user's options, which closes the bar when called
#'   without them.
#' @noRd
study_progress <- function(job, resumed) {
  force(resumed)
  cost <- cumsum(vapply(job$scenarios, `[[`, 0, "cost"))
  work <- function(done) stats::approx(c(0, job$ends), c(0, cost), done)$y
  started <- seconds_now()
  update <- NULL
  function(done, wanted) {
    if (missing(done)) {
      return(if (!is.null(update)) update())
    }
    if (is.null(update) && seconds_now() - started > 2) {
      muted <- options(wanted)
      update <<- open_progress(seconds_now() - started)
      options(muted)
    }
    if (!is.null(update)) update((work(done) - work(resumed)) / (max(cost) - work(resumed)))
  }
}

#' The clock, in seconds
#' @noRd
seconds_now <- function() proc.time()[["elapsed"]]
