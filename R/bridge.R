# A fit's form, data and settings, as src/bind/convert.h takes them.

#' A failure mode as the core lays it out. A model's `form` is a list of these.
#' @param law A law with `slopes`.
#' @param family A family. One that is not built in goes with the mode.
#' @param acts_on `character(1)`.
#' @noRd
core_mode <- function(law, family, acts_on) {
  laws <- list(eta = core_law(law))
  for (name in names(law[["shapes"]])) laws[[name]] <- core_law(law$shapes[[name]])
  mode <- list(dist = family$name, on_time = acts_on == "time", laws = laws)
  if (is.object(family)) mode$family <- family
  mode
}

#' What one predictor's columns are: the number of slopes, and whether there are an `accel`, an
#' offset and a linear law
#' @inheritParams core_mode
#' @noRd
core_law <- function(law) {
  offset <- any(law$words == "eyring") && any(vapply(law$terms, has_offset, NA, law))
  c(length(law$slopes), law$accelerated, offset, law$linear)
}

#' A test as the core's sample
#' @param law A law that has seen data.
#' @param test A test.
#' @param levels The result of [test_levels()], if rows must be grouped. The likelihood alone needs
#'   no grouping, which would cost more than the fit.
#' @noRd
core_sample <- function(law, test, levels = NULL) {
  sample <- test$response
  if (is.null(levels) && needs_levels(law, test)) levels <- test_levels(test)
  if (is.null(levels)) {
    sample$stresses <- law_columns(law, test$stress, length(sample$time), test$rows)
    return(sample)
  }
  if (!is.null(test[["degradation"]])) {
    return(readings_sample(law, test, levels))
  }
  stresses <- level_histories(law, test, levels)
  sample$level <- levels$index
  if (!is.null(attr(test$steps, "course"))) {
    stresses$reached <- as.vector(tapply(sample$upper %||% sample$time, levels$index, max))
  }
  if (!is.null(sample$removed)) sample <- with_survivors(sample)
  sample$stresses <- with_batches(stresses, law, levels$table)
  sample
}

#' The histories of a test's levels
#' @inheritParams core_sample
#' @noRd
level_histories <- function(law, test, levels) {
  # Faults are looked for row by row, so that the message names them all.
  withCallingHandlers(
    stress_histories(law, levels$table, length(levels$rows), test$steps, law$after, levels$rows),
    accelife_bad_input = function(condition) check_stresses(law, test$stress, test$rows)
  )
}

#' Must even the likelihood have a test's rows grouped into levels? Like rows that each need an
#' integral over their cause can then share one.
#' @inheritParams core_sample
#' @noRd
needs_levels <- function(law, test) {
  response <- test$response
  is_stepped(law, test) || !is.null(response$removed) || !is.null(law[["batch"]]) ||
    !is.null(test[["degradation"]]) || (!is.null(response$cause) && any(response$status > 1L))
}

#' Write out a progressive sample: its failures, then the units withdrawn at each
#' @param sample A response with `removed` and `level`.
#' @noRd
with_survivors <- function(sample) {
  units <- row_units(sample)
  written <- list(
    time = rep.int(sample$time, 2L), status = rep(1:0, each = length(sample$time)),
    count = c(units$failures, units$units - units$failures), level = rep.int(sample$level, 2L)
  )
  written$cause <- if (!is.null(sample$cause)) c(sample$cause, integer(length(sample$cause)))
  written
}

#' A fit with its sample, and its design if that is to be repeated
#' @param fit An `alt_fit`.
#' @param levels The result of [test_levels()], or `NULL` if rows need no grouping.
#' @param design `logical(1)`.
#' @noRd
with_sample <- function(fit, levels = NULL, design = FALSE) {
  if (design || fit$method != "mle") levels <- levels %||% test_levels(fit$test)
  fit$sample <- core_sample(fit$law, fit$test, levels)
  if (is_bayes(fit)) fit$options <- brief_sampling(fit$options)
  if (design) fit$design <- design_of_test(fit$test, levels, fit$sample$stresses)
  fit
}

#' The design that a test's replicates repeat
#' @param test A test.
#' @param levels The result of [test_levels()].
#' @param stresses The levels' histories.
#' @return The declared design, or a progressive scheme as it was run; otherwise `TRUE`, which has
#'   the core read the design from the sample.
#' @noRd
design_of_test <- function(test, levels, stresses) {
  response <- test$response
  # Where every failure is found at an inspection, the core draws their counts, if it can.
  if (length(test[["modes"]]) > 1L || is.null(response$status) || any(response$status == 1L)) {
    check_limit(
      count_failures(response), "failures in each simulated test",
      "Use Wald or profile bounds for a test of this size."
    )
  }
  if (!is.null(test[["design"]])) {
    return(declared_design(test, levels, stresses))
  }
  if (is.null(response$removed)) {
    return(TRUE)
  }
  rows <- order(response$time, response$removed)
  rows <- rep.int(rows, response$count[rows] %||% 1L)
  schemes <- split(response$removed[rows], factor(levels$index[rows], seq_len(nrow(levels$table))))
  cohorts <- lapply(schemes, function(removed) {
    list(units = response$k * sum(removed + 1), removed = removed, k = response$k)
  })
  list(stresses = stresses, cohorts = unname(cohorts))
}

#' A group of quantities of one type
#' @param type `character(1)`: a type of `predict()`, which may be a shape's name, or
#'   `"coefficient"`, `"acceleration"` or `"batch"`.
#' @param index `numeric`: the history, the coefficient or the batch of each.
#' @param at `numeric`: the probability or the time of each.
#' @param age `numeric(1)`.
#' @param reference `numeric(1)`: for an acceleration, the history at use conditions.
#' @param modes `numeric` or `NULL`: the positions of the modes that count, if not all do.
#' @param batch `numeric` or `NULL`: the tested batch of each, if not a new one.
#' @noRd
quantities <- function(type, index, at = 0, age = 0, reference = NULL, modes = NULL,
                       batch = NULL) {
  at <- rep_len(at, length(index))
  group <- list(type = type, index = index, at = at, age = age, reference = reference)
  group$modes <- modes
  group$batch <- batch
  group
}

#' Refuse a kernel that cannot run. The core calls this.
#' @noRd
abort_unknown_kernel <- function() {
  check_choice(getOption("accelife.kernel"), core_kernels(), "options(accelife.kernel)")
}

#' Run work in the core whose memory grows with its input
#' @param expression Any expression.
#' @noRd
within_memory <- function(expression) {
  withCallingHandlers(expression, "std::bad_alloc" = function(condition) {
    stop(new_condition(c("accelife_out_of_memory", "accelife_bad_input"), "error", paste(
      "There is not enough memory for this. Use fewer units, replicates or threads, or Wald or",
      "profile bounds in place of simulation."
    )))
  })
}
