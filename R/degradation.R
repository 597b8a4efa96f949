#' Fit an accelerated degradation test
#'
#' Estimates life from measurements of wear, before anything fails. A unit has failed when its
#' reading reaches `threshold`. No starting values are needed, and the result answers as a fit of
#' [alt_fit()] does: see `vignette("degradation")`.
#'
#' @section The model:
#' Wear is `w = (eta t)^power`, where `eta` follows the stress law as in [alt_fit()]. Stress thus
#' speeds up time, and under `arrhenius()` the slope `c` is the activation energy of life. A reading
#' moves by `w` from `initial` towards the threshold, which is the distance `D` away. Readings,
#' `initial`, `sigma`, `D` and `logLik()` are all on the scale of the formula's left side. So
#' `AIC()` cannot compare two left sides, unless you add to each log-likelihood the sum of the log
#' of its side's absolute slope at the readings, which for `log(y)` is `-sum(log(y))`.
#'
#' * `"destructive"`: each unit gives one reading, with a normal error `sigma`. The share failed at
#'   a time is the chance that a reading then is past the threshold.
#' * `"path"`: readings have that error about the unit's own path, whose `log(eta)` has a normal
#'   effect `sd_unit`. It fails when that path reaches the threshold, so life is lognormal.
#' * `"wiener"`: increments are independent and normal, with mean `dw` and variance `sigma^2 dw`. A
#'   unit fails when it first reaches the threshold, where `w` is inverse Gaussian.
#' * `"gamma"`: increments are gamma with that mean and variance, so wear never turns back.
#'
#' Choose `"path"` where units differ in their rates and the meter has noise, and `"wiener"` or
#' `"gamma"` where each unit's wear itself wanders. Those two give all units of a level one rate,
#' and too narrow a spread of life if they differ; [alt_report()] compares the three. For the two,
#' `initial` is not estimated: unless `fixed` gives it, it is the mean of the readings at time 0, or
#' 0 if there are none. A unit without a reading at time 0 starts from there. Their likelihood is
#' that of the increments, so `nobs()` leaves out the readings at time 0, and `AIC()` can compare
#' them with `"path"` only if there are none.
#'
#' Life is that of a unit which starts from `initial`. Each unit has one stress in all its rows; one
#' that is read at time 0 alone may have any that the law allows. Predictions may be under any
#' [profile][alt_profile()], by cumulative exposure.
#'
#' @section What it answers:
#' `summary()`, `confint()`, [predict()][predict.alt_model], [alt_acceleration()], [alt_boot()],
#' [plot()][plot.alt_fit], [alt_report()], `update()`, `tidy()` and the methods of
#' [alt_degradation-methods]. Simulated tests repeat the units and times of the data.
#' [alt_forecast()] takes units in service as `newdata`.
#'
#' `predict(type = "level")` is the mean reading at `times`, on the scale of the left side. For
#' `"path"` that is the mean over units, whose wear is `exp((power * sd_unit)^2 / 2)` times the
#' median unit's.
#'
#' Wear often gives lives that scatter little. Where the standard error of the log median is over
#' three times that scatter, Wald bounds on reliability and the like give a warning: use profile
#' bounds. Calibrated ones at a given time can then take minutes, unlike those on a quantile.
#'
#' A Bayesian fit is flat in `initial` and in the logarithms of `a`, `power` and `sigma`, unless
#' `prior` says otherwise. `sd_unit` needs a prior, such as `sd_unit ~ normal(0, 0.5)`.
#'
#' Functions that need failure times refuse such a fit: [alt_gof()], [alt_ks()], [alt_loocv()],
#' [alt_compare()], studies and plans. The formula takes no `strata()` or `(1 | lot)`.
#'
#' @section What is refused:
#' A repeated time or a changing stress within a unit, a reading that the left side cannot take, and
#' under `"gamma"` an increment that is 0 or turns back, give `accelife_bad_input`. Readings that
#' start beyond the threshold, or do not drift towards it, give that class and
#' `accelife_no_estimate`. A drift that noise could explain, at the 1% level, gives the warning
#' `accelife_suspect_input`. So do units that start from different readings, first readings that
#' belie an assumed start from 0, and readings at time 0 that are all the same, where they count as
#' measurements and are over a tenth of the rows.
#'
#' @param formula A `formula`. On the left is the reading, or a transformation of it such as
#'   `log(newtons)`; on the right, a stress law as in [alt_fit()].
#' @param data A `data.frame` with a row for each reading, in any order.
#' @param time `numeric`, looked up in `data`: the unit's age at each reading, from 0.
#' @param threshold `numeric(1)`: the reading at which a unit has failed, before the left side's
#'   transformation.
#' @param process `character(1)`: `"destructive"`, or with `unit`, `"path"`, `"wiener"` or
#'   `"gamma"`.
#' @param unit An atomic vector looked up in `data`, or `NULL`: the unit that each reading is of.
#' @param method `character(1)`: `"mle"` or `"bayes"`.
#' @param fixed,lower,upper,start Named `numeric` vectors on the scale of `coef()`, or `NULL`.
#'   `fixed = c(power = 1)` makes wear grow in proportion to time.
#' @inheritParams alt_fit
#' @return An object of class `alt_degradation`, which is also an [alt_fit]. Its coefficients are
#'   `a`, the law's slopes, `initial`, `power`, `sigma` and, for `"path"`, `sd_unit`.
#' @examples
#' # Simulated: the strength of bonds, which falls with the root of time.
#' set.seed(1)
#' bonds <- expand.grid(bond = 1:4, weeks = c(0, 2, 6, 12), temp = c(50, 60, 70))
#' eta <- 2e17 * exp(-1.25 / (8.617e-5 * (bonds$temp + 273.15)))
#' bonds$newtons <- 90 * exp(-sqrt(eta * bonds$weeks) + rnorm(48, sd = 0.05))
#'
#' fit <- alt_degradation(log(newtons) ~ arrhenius(temp, "C"), bonds, time = weeks, threshold = 40)
#' summary(fit)
#' use <- data.frame(temp = 25)
#' predict(fit, use, p = 0.1, interval = "calibrated", side = "lower", reps = 500)
#' predict(fit, use, type = "level", times = 520)
#' @export
alt_degradation <- function(formula, data, time, threshold, process = "destructive", unit = NULL,
                            method = "mle", fixed = NULL, lower = NULL, upper = NULL, start = NULL,
                            prior = NULL, control = alt_control(), subset,
                            na.action) { # nolint: object_name_linter. The name is base R's.
  if (missing(formula) || !is_two_sided(formula)) {
    abort_input("`formula` must have the reading on its left and stress on its right: `y ~ volt`.")
  }
  data <- if (!missing(data)) check_data(data)
  if (!missing(process)) check_choice(process, processes, "process")
  if (!missing(method)) check_choice(method, c("mle", "bayes"), "method")
  threshold <- check_numbers(
    if (!missing(threshold)) threshold, "threshold", is.finite, "at which a unit has failed"
  )
  call <- plain_call(match.call(), formula)
  read <- read_readings(
    formula, data, call, process, threshold, if (!missing(na.action)) na.action, parent.frame()
  )
  statements <- if (!missing(prior)) read_statements(prior, method)
  control <- if (!missing(control)) check_control(control)
  if (!is.null(statements)) check_initial_has_no_prior(statements, read$test)
  options_for <- function(...) chosen_options(method, control, start, statements, ...)
  fit <- fit_readings(formula, read$law, read$test, fixed, lower, upper, options_for)
  if (!missing(prior)) call$prior <- statements_call(statements)
  call <- repeatable_call(call, environment(), parent.frame(), quote(accelife::alt_degradation))
  finished_fit(fit, call, read$notes)
}

#' Fit readings by their test's process
#' @inheritParams degradation_model
#' @inheritParams alt_degradation
#' @param options_for A `function` of `model`, `about`, `limits` and `test`, which gives the
#'   core's options.
#' @return An `alt_degradation` that is not yet [sealed()].
#' @noRd
fit_readings <- function(formula, law, test, fixed, lower, upper, options_for) {
  test <- with_initial(test, fixed)
  sample <- core_sample(law, test)
  test$degradation <- c(test$degradation, find_direction(test, sample))
  model <- degradation_model(formula, law, test)
  about <- about_coefficients(model)
  limits <- degradation_limits(about, test, fixed, lower, upper)
  options <- options_for(model, about, limits, test)
  if (options$method == "mle" && test$degradation$process == "path") {
    check_units_shown(test, sample, limits, about)
  }
  fit <- fit_test(model, test, limits, options, about, sample)
  check_starts_short(fit)
  fit
}

# In the order of `session$passages`.
processes <- c("destructive", "path", "wiener", "gamma")

#' Is this a model of degradation?
#' @param model An `alt_model`, or a `list` with its `form`.
#' @noRd
is_degradation <- function(model) !is.null(.subset2(model, "form")[[1L]][["readings"]])

#' Refuse a model of degradation where lives are needed
#' @inheritParams is_degradation
#' @param what `character(1)`: what needs them.
#' @param remedy `character(1)`: a sentence.
#' @return The model.
#' @noRd
check_of_lives <- function(model, what, remedy) {
  if (is_degradation(model)) {
    in_conflict("degradation_lives", abort_input(
      what, " needs failure times, and a degradation test has readings. ", remedy
    ))
  }
  model
}

#' The model that a test's readings are fitted to
#' @param formula A `formula`.
#' @param law A law with `slopes`.
#' @param test A test of degradation, with its direction.
#' @return The elements of an `alt_model`.
#' @noRd
degradation_model <- function(formula, law, test) {
  own <- test$degradation
  model <- new_model(formula, law, session$passages[[match(own$process, processes)]], NULL)
  model <- unclass(model) # With a class, each `$` would search for a method.
  # The core's unit for the readings must be about the wear that they show.
  rises <- c(test$response$reading, own$initial)
  rises <- rises - sum(rises / length(rises))
  largest <- max(abs(rises))
  model$form[[1L]]$readings <- list(
    process = own$process, rising = own$rising, threshold = own$limit,
    unit = largest * sqrt(sum((rises / largest)^2) / length(rises))
  )
  model
}

#' The limits of the coefficients, of which increments leave `initial` no freedom
#' @inheritParams coefficient_limits
#' @inheritParams degradation_model
#' @noRd
degradation_limits <- function(about, test, fixed, lower, upper) {
  if (holds_own_initial(test)) {
    fixed <- c(fixed, initial = test$degradation$initial)
  }
  coefficient_limits(about, fixed, lower, upper)
}
