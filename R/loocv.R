#' Leave-one-out cross-validation
#'
#' Leaves out each unit in turn, refits with the same estimator, settings and bounds, and predicts
#' that unit. Identical units share a refit, and the refits run on all threads.
#'
#' By maximum likelihood, the time is linear in a large sample. Beyond 500 distinct rows, the fit
#' without a unit comes from a third-order series of the likelihood about the estimate, and its
#' prediction is within a relative 1e-6 of a refit's. A unit that moves the estimate too far for
#' that is refitted. The other estimators rank the units anew for each one, which takes quadratic
#' time.
#'
#' A unit's error `e` is its time minus the predicted median life under test, as `fitted()` gives
#' it. Only failures at known times have one, so under censoring the errors favour models that
#' predict short lives. Compare those by `log_score`, which covers every unit and allows for
#' censoring and late entry.
#'
#' @param fit An `alt_fit`.
#' @param ... Unused.
#' @return An object of class `alt_loocv`, a `list` of:
#' * `predictions`, a `data.frame` with a row for each row of the data that has units, followed for
#'   a progressive sample by its withdrawals: the stresses, `row` (in the data), `time`, `status`
#'   (as in `Surv()`), `count`, `predicted`, `error`, `log_score` and `problem`, which is `NA` or
#'   the reason why there is no prediction;
#' * `metrics`, a named vector over the units: `mae`, `mse` and `rmse`; `cv`, which is
#'   `sd(e^2) / mean(e^2)`; and `log_score`, the mean held-out log-likelihood, where higher is
#'   better;
#' * `n_failed`, the number of units without a prediction. The metrics leave them out, with a
#'   warning.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' alt_loocv(fit)
#' alt_loocv(update(fit, dist = "weibull"))$metrics
#' @export
alt_loocv <- function(fit, ...) UseMethod("alt_loocv")

#' @export
alt_loocv.default <- function(fit, ...) abort_not_fit()

#' @export
alt_loocv.alt_fit <- function(fit, ...) {
  check_no_dots(...)
  fit <- lives_to_check(fit, "`alt_loocv()`")
  fit$test <- written_out(fit$test)
  test <- fit$test
  response <- test$response
  folds <- within_memory(core_leave_one_out(with_sample(fit, test_levels(test))))
  failed <- folds$problem != "none"
  predictions <- beside_stresses(test$stress, list(
    row = test$rows, time = response$time, status = response$status, count = response$count,
    predicted = folds$predicted,
    error = replace(response$time - folds$predicted, response$status != 1L, NA),
    log_score = folds$log_score, problem = replace(folds$problem, !failed, NA)
  ))
  result <- list(
    format = format_version, predictions = predictions,
    metrics = validation_metrics(predictions[!failed, ]), n_failed = sum(response$count[failed])
  )
  if (any(failed)) warn("accelife_failed_replicates", describe_failed_folds(result))
  sealed(structure(result, class = "alt_loocv"))
}

#' Summarise held-out predictions over their units
#' @param predictions A `data.frame` of `error`, `log_score` and `count`.
#' @noRd
validation_metrics <- function(predictions) {
  average <- function(x, count) if (length(x) > 0L) sum(x * count) / sum(count) else NA_real_
  exact <- !is.na(predictions$error)
  error <- predictions$error[exact]
  count <- predictions$count[exact]
  mse <- average(error^2, count)
  cv <- if (sum(count) > 1) sqrt(sum(count * (error^2 / mse - 1)^2) / (sum(count) - 1)) else NA
  c(
    mae = average(abs(error), count), mse = mse, rmse = sqrt(mse), cv = cv,
    log_score = average(predictions$log_score, predictions$count)
  )
}

#' Say which units have no prediction, and why
#' @param validation The parts of an `alt_loocv`.
#' @noRd
describe_failed_folds <- function(validation) {
  all <- validation$predictions
  failed <- all[!is.na(all$problem), ]
  paste0(
    format_count(validation$n_failed), " of ", format_count(sum(all$count)), " units cannot be ",
    "predicted from the others (", name_rows(unique(failed$row)), ": ",
    enumerate(chartr("_", " ", unique(failed$problem))), "). The metrics leave them out, so they ",
    "may flatter the model."
  )
}

#' @export
print.alt_loocv <- function(x, digits = 4L, ...) {
  x <- check_stored(x, "alt_loocv", "x")
  warn_of_dots(..., .harmless = printing_arguments)
  count <- x$predictions$count
  cat(
    "Leave-one-out cross-validation of ", format_count(sum(count)), " units, ",
    format_count(sum(count[!is.na(x$predictions$error)])), " with an error\n\n",
    sep = ""
  )
  print_numbers(x$metrics, digits)
  print_notes(if (x$n_failed > 0) describe_failed_folds(x))
  invisible(x)
}
