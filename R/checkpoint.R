# A study's checkpoint: what identifies the study, and its state after some whole chunks.

#' Read a checkpoint
#' @param path The user's `checkpoint`.
#' @return An `alt_checkpoint`, or `NULL` if there is none yet.
#' @noRd
read_checkpoint <- function(path) {
  if (is.null(path)) {
    return(NULL)
  }
  if (!is.character(path) || !isTRUE(nzchar(path, keepNA = TRUE))) {
    abort_input("`checkpoint` must be the path of a file, or NULL.")
  }
  if (!file.exists(path)) {
    return(NULL)
  }
  saved <- tryCatch(suppressWarnings(readRDS(path)), error = function(condition) NULL)
  if (!inherits(saved, "alt_checkpoint")) refuse_checkpoint(path, "is not a study's checkpoint")
  check_stored(saved, "alt_checkpoint", "checkpoint")
}

#' Refuse to use or replace a file
#' @param path `character(1)`.
#' @param fault `character(1)`.
#' @noRd
refuse_checkpoint <- function(path, fault) {
  abort_input(
    "The file ", quoted(path), " ", fault, ", and was left as it is. Give another `checkpoint`, ",
    "or delete the file to start afresh."
  )
}

#' Everything that decides a study's results, as plain data
#' @param job A job.
#' @noRd
study_identity <- function(job) {
  left_out <- c("model", "about") # the form and the terms say the same
  scenarios <- lapply(job$scenarios, function(scenario) {
    scenario$analyses <- lapply(scenario$analyses, function(x) x[!names(x) %in% left_out])
    scenario
  })
  functions <- Filter(is.function, c(job$functions, job$derived))
  # Functions with the same text may see different variables, which their first answers betray.
  answers <- if (length(functions) > 0L) {
    suppressWarnings(run_replicates(job, job$scenarios[[1L]], 1, 2L))
  }
  own <- rep(!vapply(job$functions, is.null, NA), lengths(job$levels))
  c(job[c("reps", "seed", "keep")], list(
    scenarios = scenarios, functions = lapply(functions, deparse),
    answers = if (!is.null(answers)) lapply(answers, `[[`, "estimate"),
    bounds = as.double(unlist(lapply(answers[own], function(cell) c(cell$lower, cell$upper))))
  ))
}

#' Claim a checkpoint for a job
#' @inheritParams run_job
#' @param state The state from which the job starts.
#' @return A `function` that saves a state when that is due, or at once with `now = TRUE`.
#' @noRd
checkpoint_writer <- function(path, job, saved, state) {
  if (is.null(path)) {
    return(function(state, now = FALSE) NULL)
  }
  # A user's function may change the working directory.
  path <- file.path(normalizePath(dirname(path), mustWork = FALSE), basename(path))
  study <- study_identity(job)
  if (!is.null(saved) && !same_study(study, saved$study)) {
    refuse_checkpoint(path, "is the checkpoint of a different study")
  }
  written <- saved$state$done %||% -1
  started <- due <- seconds_now()
  save <- function(state, now = FALSE) {
    began <- seconds_now()
    if (state$done == written || (!now && began < due)) {
      return(invisible())
    }
    checkpoint <- list(format = format_version, study = study, state = state)
    write_atomically(sealed(structure(checkpoint, class = "alt_checkpoint")), path, "checkpoint")
    written <<- state$done
    # Little is lost to a kill, and little time to writing.
    due <<- began + max(min((began - started) / 10, 30), 20 * (seconds_now() - began))
  }
  save(state)
  save
}

#' Are two identities the same, but for the last digits in which processors differ?
#' @param x,y Results of [study_identity()].
#' @noRd
same_study <- function(x, y) {
  # Estimates agree to fewer digits than settings, as a search may take one step more.
  tolerances <- c(
    reps = 0, seed = 0, keep = 0, functions = 0, scenarios = 1e-11, answers = 1e-6, bounds = 1e-6
  )
  all(mapply(nearly_identical, x[names(tolerances)], y[names(tolerances)], tolerances))
}

#' Are two objects identical, but for a relative error in each number?
#' @param x,y Any objects.
#' @param tolerance `numeric(1)`.
#' @noRd
nearly_identical <- function(x, y, tolerance) {
  if (typeof(x) != typeof(y) || length(x) != length(y) || !identical(names(x), names(y))) {
    return(FALSE)
  }
  if (is.list(x)) {
    return(all(vapply(seq_along(x), function(i) nearly_identical(x[[i]], y[[i]], tolerance), NA)))
  }
  if (is.function(x)) {
    return(isTRUE(all.equal(x, y, tolerance = tolerance)))
  }
  if (is.double(x)) {
    close <- which(abs(x - y) < tolerance * pmin(abs(x), abs(y)))
    x[close] <- y[close]
  }
  identical(x, y)
}
