# Refitting without the user's data. *Held data* stand in for them: a list of a fit's stresses, with
# the fit as the attribute `held_by`, from which read_test() takes the response.

#' Can all that a fit's call looked up be found from an environment?
#' @param env An `environment`.
#' @param fit An `alt_fit`.
#' @noRd
finds_data <- function(env, fit) {
  call <- fit[["call"]]
  find <- function() {
    data <- check_data(eval(call[["data"]], env))
    side <- settled_formula(fit)[[2L]]
    variables <- if (has_units(fit)) fit$law$variables else names(fit$test$stress)
    parts <- c(
      if (is_censored_side(side)) as.list(side)[-1L] else side,
      lapply(variables, as.name),
      call[["weights"]], call[["subset"]], call[["unit"]], call[["mode"]], call[["time"]]
    )
    for (part in parts) evaluate(part, data, env)
    eval(call[["na.action"]], env)
    TRUE
  }
  tryCatch(suppressWarnings(find()), error = function(condition) FALSE)
}

#' The variables of some terms that a fit does not hold
#' @param fit An `alt_fit`.
#' @param terms Any language object.
#' @param env The `environment` in which constants are found.
#' @noRd
unheld_variables <- function(fit, terms, env) {
  stepped <- names(if (has_units(fit)) fit$test$steps else as_steps(fit$call$steps))
  held <- c(".", names(fit$test$stress), stepped, names(fit$law$constants))
  rows <- length(as_given(fit$test)$response$time)
  Filter(function(name) !is_constant(get0(name, env), rows), setdiff(all.vars(terms), held))
}

#' A fit's call on its held data, and where to evaluate it
#' @param call A `call` of [alt_fit()].
#' @param changed `character`: the arguments that the user changed.
#' @inheritParams unheld_variables
#' @return A `list` of `call` and `env`.
#' @noRd
on_held_data <- function(fit, call, changed, env) {
  call$data <- quote(.held_data)
  call[intersect(setdiff(c("weights", "subset", "na.action"), changed), names(call))] <- NULL
  fit$test <- as_given(fit$test)
  held <- list(.held_data = structure(fit$test$stress, held_by = fit))
  list(call = call, env = list2env(c(fit$law$constants, held), parent = env))
}

#' Evaluate an updated call on the data that the fit holds
#' @inheritParams on_held_data
#' @noRd
refit_held_data <- function(fit, call, changed, env) {
  formula <- call[["formula"]]
  if (identical(formula[[1L]], quote(list))) formula <- joint_formula(eval(formula, env))
  side <- settled_formula(fit)[[2L]]
  resubset <- "subset" %in% changed && !holds_subset(fit, call[["subset"]], side)
  shapes <- tryCatch(eval(call[["shapes"]], env), error = function(condition) NULL)
  terms <- as.call(c(quote(list), formula[[length(formula)]], Filter(is.call, as.list(shapes))))
  lacking <- c(
    if (length(formula) != 3L || !identical(formula[[2L]], side)) "another left side",
    if ("weights" %in% changed) "other `weights`", if (resubset) "that `subset`",
    if ("unit" %in% changed) "another `unit`", if ("time" %in% changed) "another `time`",
    if ("mode" %in% changed && !is.null(call[["mode"]])) "another `mode`",
    sprintf("`%s`", unheld_variables(fit, terms, env))
  )
  if (length(lacking) > 0L) abort_data_lost(fit, lacking, "Give them to `update()` as `data`.")
  held <- on_held_data(fit, call, changed, env)
  refit <- as_input_error("`update()` cannot repeat the call", eval(held$call, held$env))
  looked_up <- intersect(c("data", "weights", "subset", "na.action"), names(call))
  refit$call$data <- NULL
  refit$call[looked_up] <- as.list(call)[looked_up]
  refit
}

#' Can a `subset` be taken of a fit's own copy? Its columns for the response are not the user's, and
#' its rows may be fewer.
#' @param fit An `alt_fit`.
#' @param subset,side Language objects: that argument, and the formula's left side.
#' @noRd
holds_subset <- function(fit, subset, side) {
  unheld <- unlist(lapply(c(side, as.list(fit$call)[response_arguments(fit)]), all.vars))
  is.null(as_given(fit$test)$rows) && !any(all.vars(subset) %in% unheld)
}

#' The arguments whose columns become part of a fit's response
#' @inheritParams holds_subset
#' @noRd
response_arguments <- function(fit) c("weights", if (is_degradation(fit)) c("time", "unit"))

#' Refuse a refit that needs more than a fit holds
#' @param fit An `alt_fit`.
#' @param lacking `character`: what is needed.
#' @param remedy `character(1)`: a sentence.
#' @noRd
abort_data_lost <- function(fit, lacking, remedy) {
  data <- fit$call[["data"]]
  abort_input(
    "The fit's data", if (is.language(data)) paste0(", ", code(deparse1(data)), ","),
    " cannot be found from here as they were, and its own copy does not serve for ",
    enumerate(lacking), ". ", remedy
  )
}
