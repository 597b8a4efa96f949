#' Run a simulation study
#'
#' Draws `reps` tests from each truth under each design, and fits every form by every method to the
#' same samples. Built-in methods run in compiled code from the draw to the estimate. Replicate `i`
#' is test `i` of [simulate()][simulate.alt_model] with the same seed, whatever else the study
#' holds.
#'
#' @section Methods:
#' An entry of `method` is one of these.
#' * The name of an estimator of [alt_fit()], which runs under `control`.
#' * A name with settings of its own, as in
#'   `list(method = "mps", control = alt_control(spacings = "no-tail"))`. One for
#'   `"bayes"` may also have its own `prior`, `loss` and `k`.
#' * A `function` of one simulated `data.frame`. If it has an argument `model`, that receives the
#'   form being fitted. An error counts as a failed replicate, with its message as the `problem`.
#'   R's generator is seeded anew for each replicate, so a function that draws random numbers is
#'   reproducible too.
#'
#' A function returns a named vector of coefficients, from which the other terms are computed. To
#' have its bounds studied, it returns a `data.frame` of `term`, `estimate`, `lower`, `upper` and
#' perhaps `se`, or what `tidy(conf.int = TRUE)` gives. A `term` is any of those in
#' [summary.alt_study()], with the columns `use`, `p` and `time` where the name is not enough. If
#' such a function has an argument `level`, it is run for each `level` of the study.
#'
#' @section Several intervals:
#' Each `interval` is found at each `level`, from one fit of each sample and at most one bootstrap.
#' The summary then has a row for each, with the columns `interval` and `level`. The estimators that
#' rank have only `"bootstrap"`, and a function has `"custom"`. `"bayes"` takes those of `interval`
#' that are a posterior's, or else `"equal-tailed"`; the other methods take the rest, or else
#' `"wald"`. A replicate whose posterior is improper, or whose chains have not mixed, has no
#' estimate.
#'
#' @section Large studies:
#' Threads follow [RcppParallel::setThreadOptions()]. If a `future::plan()` other than `sequential`
#' is set, chunks of replicates go to its workers, which need this package. Workers on one machine
#' divide its cores, and none takes more than a scheduler grants it. They get the global objects and
#' the global S3 methods that your functions may need. A worker that dies gives the error
#' `accelife_worker_failed`.
#'
#' Results are identical on any number of threads or workers, and after resuming. Workers use this
#' process's kernel (see [accelife]), so only one on another kind of machine can differ, in the last
#' digits. A progress bar appears after two seconds, unless
#' `options(accelife.progress = FALSE)` is set.
#'
#' @param truth An [alt_model()] with coefficients or a fit, or a `list` of them. A fit gives only
#'   its form and coefficients: repeat its `method`, `fixed` and bounds here if they are to hold.
#' @param design An [alt_design()], or a `list` of them.
#' @param reps `numeric(1)`: the replicates of each truth and design.
#' @param method `character`, or a `list` in which functions have names: see Methods.
#' @param fit_as An [alt_model()] or a `list` of them: the forms to fit. `NULL` fits the truth's.
#' @param use A `data.frame` of constant use stresses, an [alt_profile()] or `NULL`.
#' @param p,times `numeric` or `NULL`: the quantiles, and the times of the reliabilities, to
#'   estimate at each row of `use`.
#' @param derived A `function` from a `data.frame` of coefficients to a `data.frame` of further
#'   terms, row by row, or `NULL`. The built-in methods give these terms no intervals.
#' @param interval `character`: `"none"`, or methods of [confint.alt_fit()]. The bootstrap and the
#'   calibration repeat the study's own design, and leave out resamples that have no estimate.
#' @param level,side The confidences (`numeric`) and side (`character(1)`) of the intervals.
#' @param fixed,lower,upper Named `numeric` vectors or `NULL`, as in [alt_fit()]. Each value applies
#'   to the forms that have its coefficient.
#' @param seed `numeric(1)`, or `NULL` to take the checkpoint's, or else one from R's generator.
#' @param keep `logical(1)`: keep the replicates? If not, memory does not grow with `reps`.
#' @param checkpoint `character(1)` or `NULL`: a file in which progress is saved. The same call
#'   resumes from it. A file that belongs to anything else is refused and left alone.
#' @param control A `list` from [alt_control()].
#' @param boot_reps `numeric(1)`: the size of the bootstrap or the calibration within each
#'   replicate. Every term gets its own calibration, so `199` is a good start.
#' @param prior,loss,k For `"bayes"`: a `list` of formulas, a `character(1)` and a `numeric(1)`, or
#'   `NULL`, as in [accelife-bayes]. Each prior applies to the forms that have its coefficient.
#'   Without a `loss`, the estimates are those of `coef()` and `predict()`. Only they warn
#'   where a loss rests on a few extreme draws, so try it on one fit first.
#' @return An object of class `alt_study`: see [summary.alt_study()]. Its element `seed` is the seed
#'   that was used.
#' @seealso [alt_table()] to lay it out as papers do, and [accelife-coverage] for an example.
#' @examples
#' model <- alt_model(~ power(s), "gompertz", coef = c(a = 1, c = 0.6, b = 0.5))
#' design <- alt_design(data.frame(s = c(0.5, 0.75, 1)), n = 20)
#' alt_study(model, design, method = c("mle", "mps"), use = data.frame(s = 0.25), p = 0.1, seed = 1)
#'
#' # A step-stress test under progressive first-failure censoring, with two change times.
#' palt <- alt_model(~ accelerated(after = 1), "gompertz", coef = c(a = 0.3, b = 0.5, accel = 1.5))
#' scheme <- censor_progressive(rep(1, 30), k = 2)
#' designs <- lapply(c(early = 0.3, late = 0.6), function(time) {
#'   alt_design(censoring = scheme, change_time = time)
#' })
#' alt_study(palt, designs, reps = 200, interval = "wald", seed = 1)
#'
#' # The exact interval of an exponential rate, beside two that are built in.
#' exact <- function(data, level) {
#'   ends <- qgamma(c(1 - level, 1 + level) / 2, nrow(data), sum(data$time))
#'   data.frame(term = "a", estimate = 1 / mean(data$time), lower = ends[1], upper = ends[2])
#' }
#' study <- alt_study(alt_model(~1, "exponential", c(a = 2)), alt_design(n = 5),
#'   reps = 500, method = list("mle", exact = exact), interval = c("wald", "profile"),
#'   level = c(0.9, 0.99), seed = 1
#' )
#' alt_table(study, "{coverage}", columns = "level", digits = 3, term = "a")
#' @export
alt_study <- function(truth, design, reps = 1000, method = "mle", fit_as = NULL, use = NULL,
                      p = NULL, times = NULL, derived = NULL, interval = "none", level = 0.95,
                      side = "two", fixed = NULL, lower = NULL, upper = NULL, seed = NULL,
                      keep = TRUE, checkpoint = NULL, control = alt_control(), boot_reps = 2000,
                      prior = NULL, loss = NULL, k = NULL) {
  truth <- study_list(if (!missing(truth)) truth, "alt_model", "truth", check_model)
  design <- study_list(if (!missing(design)) design, "alt_design", "design", check_design)
  if (!is.null(fit_as)) fit_as <- study_list(fit_as, "alt_model", "fit_as", check_form)
  for (model in c(truth, fit_as)) {
    check_of_lives(model, "A study", "Use `alt_boot()`, or fit what `simulate()` draws.")
  }
  if (!is.null(derived) && !is.function(derived)) abort_input("`derived` must be a function.")
  reps <- check_count(reps, "reps")
  check_limit(reps, "replicates", "Use fewer `reps`.", limit = 1e15)
  intervals <- study_intervals(interval, level, c(interval_methods, "none"))
  force_choice(loss, losses, "loss")
  shared <- list(control = control, prior = prior, loss = loss, k = k)
  settings <- list(
    methods = study_methods(method, shared, intervals, side, boot_reps),
    several = nrow(intervals) > 1L,
    limits = list(fixed = fixed, lower = lower, upper = upper), derived = derived, use = use,
    p = if (!is.null(p)) check_probability(p, "p", single = FALSE),
    times = if (!is.null(times)) check_positive(times, "times", single = FALSE)
  )
  job <- list(
    scenarios = study_scenarios(truth, design, fit_as, settings), reps = reps,
    keep = check_flag(keep, "keep"), derived = derived,
    functions = lapply(settings$methods, `[[`, "fun"),
    levels = lapply(settings$methods, function(entry) entry$intervals$level)
  )
  warn_of_idle_stresses(use, lapply(c(truth, fit_as), `[[`, "law"))
  cells <- unlist(lapply(job$scenarios, `[[`, "cells"), recursive = FALSE)
  terms <- sum(lengths(lapply(cells, `[[`, "true")))
  if (keep) check_limit(reps * terms, "estimates to keep", "Use `keep = FALSE`, or fewer `reps`.")

  saved <- read_checkpoint(checkpoint)
  job$seed <- resolve_seed(seed %||% saved$study$seed)
  announce_intervals(settings$methods, intervals)
  new_study(Map(c, cells, run_job(job, checkpoint, saved)), reps, job$seed, level = level)
}

#' Check one object, or a list of them
#' @param value Any object.
#' @param class `character(1)`: the class of each.
#' @param name `character(1)`: the argument's name.
#' @param check `function`: of an object and that name.
#' @return A `list`, with the attribute `labels`.
#' @noRd
study_list <- function(value, class, name, check) {
  if (inherits(value, class) || !is.list(value) || length(value) == 0L) value <- list(value)
  structure(lapply(value, check, name), labels = study_labels(names(value), seq_along(value), name))
}

#' The labels of a list's entries in a summary
#' @param given `character` or `NULL`: the list's names.
#' @param default An atomic vector: the labels of entries without a name.
#' @inheritParams study_list
#' @noRd
study_labels <- function(given, default, name) {
  labels <- if (is.null(given)) default else ifelse(is.na(given) | given == "", default, given)
  if (anyNA(labels) || anyDuplicated(labels) > 0L) {
    abort_input("Each entry of ", code(name), " needs a name of its own. Give a named list.")
  }
  labels
}
