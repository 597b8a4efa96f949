#' Predict life at given stresses
#'
#' A quantile, a reliability, a hazard or the mean life, with confidence bounds. Times are in the
#' unit of the data, and stresses in the units of the formula.
#'
#' @param object An `alt_fit`, or an `alt_model` with coefficients, which has no intervals.
#' @param newdata A `data.frame` of stresses, or an [alt_profile()] that gives them all. By default,
#'   a fit's tested levels or steps. As for R's other models, other columns are ignored, and a row
#'   with a missing stress gives `NA`.
#' @param type `character(1)`. `"quantile"` takes `p`. `"reliability"`, `"cdf"`, `"density"`,
#'   `"hazard"`, `"cumhaz"`, `"average-hazard"` (`H / t`), `"fit"` and `"incidence"` take `times`.
#'   `"mean"`, `"eta"` (the law's rate) and the name of a shape, such as `"sigma"`, take neither.
#'   `"fit"` is the average hazard in failures per 1e9 hours; time is taken to be in hours, unless
#'   the data carry another unit from [read_alt()], which `subset()` and `transform()` drop. A
#'   message tells of a conversion. A fit of [alt_degradation()] also has `"level"`, the mean
#'   reading at `times`.
#' @param p `numeric`: shares failed. `0.1` gives the B10 life.
#' @param times `numeric` or `NULL`: the times, for the types that take them.
#' @param interval `character(1)`: `"none"`, or a method of [confint.alt_fit()].
#' @param steps `NULL`, `"test"`, a `data.frame` or an [alt_profile()]. With `NULL` stress is that
#'   of `newdata`, and never accelerated under `accelerated(after =)`. `"test"` follows the test's
#'   own profile or change time, and the others are as in [alt_fit()].
#' @param age `numeric(1)`: condition on survival up to this time. Times, quantiles and means still
#'   count from 0, so the reliability is `R(time) / R(age)`; subtract `age` for the life left.
#' @param modes `character` or `NULL`: predict as if only these [failure modes][accelife-modes]
#'   acted. For `"incidence"` all act, and it is the chance of failing from these.
#' @param batch `character(1)`: `"new"` for a unit of any [batch][accelife-batches], or `"own"` for
#'   the tested one that `newdata` names.
#' @inheritParams confint.alt_fit
#' @inheritParams accelife-bayes
#' @return A `data.frame` with a row for each row of `newdata` and each value of `p` or `times`,
#'   which vary fastest: the stresses, `p` or `time`, `estimate`, `lower` and `upper`. Where a
#'   linear law's rate is not positive the estimate is `NA`, with a warning. A Bayesian fit's
#'   estimate is the posterior median, unless there is a `loss`.
#' @seealso [accelife-coverage] on which interval to use.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' use <- data.frame(density = 0.8)
#' predict(fit, use, p = 0.1, interval = "calibrated", level = 0.9, side = "lower")
#' predict(fit, use, type = "reliability", times = c(0.2, 0.3), interval = "profile")
#'
#' # FIT at 60% confidence from one failure in 231, with 0.7 eV assumed.
#' lot <- data.frame(temp = 125, hours = 1000, failed = 1:0, units = c(1, 230))
#' chips <- alt_fit(Surv(hours, failed) ~ arrhenius(temp, "C"), lot, "exponential",
#'   weights = units, fixed = c(c = 0.7)
#' )
#' predict(chips, data.frame(temp = 55), "fit",
#'   times = 87600, interval = "calibrated", level = 0.6, side = "upper"
#' )
#' @export
predict.alt_model <- function(object, newdata, type = "quantile", p = 0.5, times = NULL,
                              interval = "wald", level = 0.95, side = "two", steps = NULL, age = 0,
                              reps = 2000, seed = 1, ..., loss = NULL, k = NULL, modes = NULL,
                              batch = "new") {
  object <- check_model(object)
  check_no_dots(...)
  if (missing(interval)) interval <- usual_interval(object, interval)
  request <- with_loss(interval_request(object, interval, level, side, reps, seed), object, loss, k)
  age <- check_numbers(age, "age", function(x) x >= 0 & x < Inf, "of 0 or more")
  modes <- choose_modes(modes, object)
  own_batch <- choose_batch(batch, object)
  shapes <- each_mode(object, function(mode) family_in(mode)$shapes)[modes %||% TRUE]
  parameters <- c("eta", unique(unlist(shapes, use.names = FALSE)))
  at <- prediction_points(type, p, times, age, parameters, is_degradation(object))
  ageless <- type %in% c(parameters, "level")
  idle <- c(p = !missing(p) && type != "quantile", age = age > 0 && ageless)
  warn_of_idle_arguments(idle, list(type = type))
  conditions <- read_conditions(object, if (!missing(newdata)) newdata, steps, "newdata", own_batch)
  if (type %in% parameters) check_one_value(type, conditions$stresses, names(shapes))

  each <- max(lengths(at), 1L)
  check_prediction_count(nrow(conditions$table), each)
  index <- rep(seq_along(conditions$known), each = each)
  factor <- if (type == "fit") announced_fit_factor(object[["test"]]$life_unit)
  kind <- switch(
    type, fit = "average-hazard", incidence = if (is.null(modes)) "cdf" else type, type
  )
  batches <- if (!is.null(own_batch)) {
    match_batches(object, conditions$table[[own_batch]][conditions$known], conditions$known)[index]
  }
  points <- if (length(at) > 0L) at[[1L]] else 0
  wanted <- quantities(kind, index, points, age, modes = modes, batch = batches)
  # LINEX loss alone depends on the unit.
  if (type == "fit" && identical(loss, "linex")) request$loss$k <- request$loss$k * factor
  found <- estimate_quantities(object, conditions$stresses, list(wanted), request)
  if (type == "fit") found <- lapply(found, `*`, factor)
  warn_out_of_range(object, lapply(conditions$table, `[`, conditions$known[index]), found$estimate)
  result <- beside_conditions(conditions, at, found)
  label_method(result, object, interval, request)
}

#' Refuse too many predictions
#' @param conditions,each `integer(1)`: the rows of stresses, and the predictions at each.
#' @noRd
check_prediction_count <- function(conditions, each) {
  check_limit(as.double(conditions) * each, "predictions", "Ask for fewer at a time.")
}

#' Refuse to predict a parameter under a ramp, a cycle or a mission, or of several modes
#' @param stresses The result of [stress_histories()].
#' @param modes `character` or `NULL`: those chosen.
#' @inheritParams predict.alt_model
#' @noRd
check_one_value <- function(type, stresses, modes) {
  if (length(modes) > 1L) {
    abort_input(
      code(type), " belongs to one failure mode. Choose ", enumerate(quoted(modes), "or"),
      " with `modes`."
    )
  }
  if (!is.null(stresses[["node"]] %||% stresses[["period"]])) {
    abort_input(
      code(type), " belongs to a constant stress, and a ramp, a cycle or a mission has many. Give ",
      "them as `newdata`, or ask for a quantile or a reliability."
    )
  }
}

timed_types <- c(
  "reliability", "cdf", "density", "hazard", "cumhaz", "average-hazard", "fit", "incidence"
)

#' The probabilities or times that a type of prediction takes
#' @inheritParams predict.alt_model
#' @param parameters `character`: the names of the family's rate and shapes.
#' @param readings `logical(1)`: is the model one of degradation?
#' @return A `list` of `p`, of `time`, or of nothing.
#' @noRd
prediction_points <- function(type, p, times, age, parameters, readings = FALSE) {
  timed <- c(timed_types, if (readings) "level")
  check_choice(type, c("quantile", timed, "mean", parameters), "type")
  if (is.null(times) == type %in% timed) {
    abort_input(
      "`type = ", quoted(type), "` ",
      if (is.null(times)) "needs `times`." else "takes no `times`. ",
      if (!is.null(times)) "For the chance of lasting that long, use `type = \"reliability\"`."
    )
  }
  if (type == "quantile") {
    range <- "from 0 to 1, such as 0.1 for the B10 life"
    return(list(p = check_numbers(p, "p", function(x) x >= 0 & x <= 1, range, FALSE)))
  }
  if (is.null(times)) {
    return(list())
  }
  wanted <- if (age > 0) "of `age` or more, since they count from 0" else "of 0 or more"
  list(time = check_numbers(times, "times", function(x) x >= age, wanted, single = FALSE))
}
