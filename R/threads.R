# What the core asks of R during long work: how many threads, and a progress bar.

#' The number of threads to use now. The core calls this.
#' @noRd
thread_count <- function() {
  # A thread pool does not survive a fork.
  if (Sys.getpid() != session$pid) {
    return(1L)
  }
  wanted <- suppressWarnings(as.integer(Sys.getenv("RCPP_PARALLEL_NUM_THREADS")))
  threads <- if (isTRUE(wanted >= 1L)) wanted else RcppParallel::defaultNumThreads()
  if (nzchar(Sys.getenv("_R_CHECK_LIMIT_CORES_"))) min(threads, 2L) else threads
}

#' Open a progress bar with the time left. The core calls this.
#' @param seconds `numeric(1)`: how long the work has run.
#' @return A `function` of the share done, which closes the bar when called without it.
#' @noRd
open_progress <- function(seconds) {
  if (!isTRUE(getOption("accelife.progress", !isTRUE(getOption("knitr.in.progress"))))) {
    return(function(share) NULL)
  }
  started <- seconds_now() - seconds
  owner <- environment()
  bar <- cli::cli_progress_bar(
    total = 1000L, format = "{cli::pb_bar} {cli::pb_percent} | {cli::pb_status}",
    current = FALSE, auto_terminate = FALSE, .auto_close = FALSE, .envir = owner
  )
  shown <- FALSE
  function(share) {
    if (missing(share)) {
      return(cli::cli_progress_done(bar, .envir = owner))
    }
    left <- (seconds_now() - started) * (1 - share) / max(share, 1e-9)
    status <- if (left < 120) sprintf("%.0f s left", left) else sprintf("%.0f min left", left / 60)
    # A bar that is interrupted half drawn may be impossible to close.
    suspendInterrupts(cli::cli_progress_update(
      set = 1000 * share, status = status, id = bar, force = !shown, .envir = owner
    ))
    shown <<- TRUE
  }
}
