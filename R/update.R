#' Refit with changes
#'
#' Repeats a fit's call with another formula or other arguments. Its settings keep the values that
#' they had.
#'
#' The data are looked up again, with a warning if they have changed. If they cannot be found, as
#' after a fit in a function, a pipe or an earlier session, the fit's own copy is used. That holds
#' only the rows and the stresses that were fitted, so a new variable, left side or `weights` then
#' needs `data`.
#'
#' When terms are only removed, their entries of `fixed`, `lower`, `upper`, `start` and `prior` go
#' with them. When terms are only added, an entry for `c` stays with its slope. A Bayesian fit's
#' `prior` and sampler's settings go when `method` is changed.
#'
#' @param object An `alt_fit`.
#' @param formula. A `formula` that changes the fit's, as in [update.formula()]. With modes it
#'   changes each one's, or is a `list` named by those to change.
#' @param ... Arguments of [alt_fit()], or of [alt_degradation()], to change.
#' @param evaluate `logical(1)`: `FALSE` returns the new call.
#' @return An `alt_fit`, or a `call`.
#' @examples
#' fit_to <- function(lives) alt_fit(time ~ power(density), lives, dist = "gompertz")
#' update(fit_to(pump_motor), dist = "weibull")
#' @export
update.alt_fit <- function(object,
                           formula., # nolint: object_name_linter. The name is base R's.
                           ..., evaluate = TRUE) {
  object <- check_fit(object, "object")
  call <- reformulated_call(object, formula.)
  changes <- match.call(expand.dots = FALSE)$...
  if (length(changes) > sum(nzchar(names(changes)))) {
    abort_input("Name each argument that `update()` is to change.")
  }
  if (is_bayes(object)) call <- suited_to_method(call, ...)
  for (name in names(changes)) call[name] <- list(changes[[name]])
  if (!check_flag(evaluate, "evaluate")) {
    return(call)
  }
  caller <- with_lost_constants(parent.frame(), object$law)
  fit <- tryCatch(
    as_input_error("`update()` cannot repeat the call from here", eval(call, caller)),
    accelife_bad_input = identity
  )
  if (inherits(fit, "error")) {
    if ("data" %in% names(changes) || finds_data(caller, object)) stop(fit)
    return(refit_held_data(object, call, names(changes), caller))
  }
  of_data <- c("data", "subset", response_arguments(object))
  if (!any(of_data %in% names(changes))) warn_if_data_changed(object, fit)
  fit
}

#' A Bayesian fit's call, without what only that method takes if it is to have another
#' @param .call A `call`.
#' @param ... The changes, of which only `method` is evaluated.
#' @inheritParams alt_fit
#' @noRd
suited_to_method <- function(.call, ..., method = "bayes") {
  if (identical(force_choice(method, names(estimators), "method"), "bayes")) {
    return(.call)
  }
  if (!is.null(.call[["control"]])) .call$control$sampler <- NULL
  .call[names(.call) != "prior"]
}

#' A fit's call
#' @param fit An `alt_fit`.
#' @noRd
call_of <- function(fit) {
  if (!is.call(fit[["call"]])) {
    abort_input("This fit has no `call`, which `update()` repeats. Use `alt_fit()` instead.")
  }
  fit[["call"]]
}

#' A fit's call with its formula written out, or changed
#' @param fit An `alt_fit`.
#' @param change The user's `formula.`, which may be missing.
#' @noRd
reformulated_call <- function(fit, change) {
  call <- call_of(fit)
  if (isTRUE(fit$law[["own_laws"]]) || (!missing(change) && is.list(change))) {
    with_mode_formulas(call, fit, if (!missing(change)) change)
  } else if (missing(change)) {
    plain_call(call, settled_formula(fit))
  } else {
    with_formula(call, fit, change)
  }
}

#' An environment in which a law's constants and functions can all be found
#' @param env An `environment`.
#' @param law A law.
#' @noRd
with_lost_constants <- function(env, law) {
  lost <- Filter(function(name) !exists(name, env), names(law$constants))
  if (length(lost) > 0L) list2env(law$constants[lost], parent = env) else env
}

#' A fit's call with a changed formula, and with settings that follow their terms
#' @param call The `call`.
#' @param fit The `alt_fit`.
#' @param change The user's `formula.`.
#' @noRd
with_formula <- function(call, fit, change) {
  old <- settled_formula(fit)
  new <- as_input_error("`formula.` cannot be used", stats::update.formula(old, change))
  call <- plain_call(call, new)
  # A rule alone would apply to levels that the new formula merges.
  if (!is.null(call[["design"]]) && !all(all.vars(old) %in% all.vars(new))) {
    call$design <- fit$test[["design"]]
  }
  # Terms in a call mark a search among nested models, where the default must not move.
  if (inherits(fit$call$formula, "terms")) {
    per_time <- unlist(each_mode(fit, function(mode) family_in(mode)$per_time))
    if (any(per_time)) call$acts_on <- fit$acts_on
  }
  keys <- list(old = term_keys(old), new = term_keys(new))
  kept <- keys$old %in% keys$new
  added <- !keys$new %in% keys$old
  if (xor(!all(kept), any(added))) with_settings_of_terms(call, fit, kept) else call
}

#' A fit's call with a formula for each mode
#' @param change The user's `formula.`: `NULL`, one for every mode, or a `list` named by some.
#' @inheritParams with_formula
#' @noRd
with_mode_formulas <- function(call, fit, change) {
  if (is.list(change)) {
    check_named_once(change, "formula.")
    choose_modes(names(change), fit)
  }
  formulas <- formulas_call(settled_formula(fit), fit$law)
  for (mode in mode_names(fit)) {
    own <- if (is.list(change)) change[[mode]] else change
    if (is.null(own)) next
    new <- as_input_error("`formula.` cannot be used", stats::update.formula(formulas[[mode]], own))
    formulas[[mode]] <- plain_call(call, new)$formula
  }
  call$formula <- formulas
  call
}

#' A call whose settings name only the coefficients of some terms, by their full names
#' @param kept `logical`: for each term of the fit.
#' @inheritParams with_formula
#' @noRd
with_settings_of_terms <- function(call, fit, kept) {
  about <- about_coefficients(fit)
  gone <- coefficient_terms(fit) %in% which(!kept)
  for (name in intersect(c("fixed", "lower", "upper", "start"), names(call))) {
    positions <- match_coefficients(names(call[[name]]), about, name)
    values <- stats::setNames(call[[name]], about$full[positions])[!gone[positions]]
    call[[name]] <- if (length(values) > 0L) values
  }
  if (!is.null(call[["prior"]])) {
    statements <- read_statements(eval(call$prior, baseenv()))
    positions <- match_coefficients(stated_names(statements), about, "prior")
    statements <- Map(replace, statements, "name", about$full[positions])
    call$prior <- statements_call(statements[!gone[positions]])
  }
  if (is.list(call$steps) && !all(kept)) call$steps <- optional_steps(call$steps)
  call
}

#' Each term of a formula as text that does not depend on the order of its variables
#' @param formula A `formula` without a dot.
#' @noRd
term_keys <- function(formula) {
  terms <- stats::terms(formula)
  factors <- attr(terms, "factors")
  if (length(factors) == 0L) {
    return(character())
  }
  keys <- colnames(factors)
  for (k in which(attr(terms, "order") > 1L)) {
    keys[k] <- paste(sort(rownames(factors)[factors[, k] > 0L], method = "radix"), collapse = ":")
  }
  keys
}

#' Warn if the name of a fit's data has come to mean other data
#' @param old,new An `alt_fit` and its update.
#' @noRd
warn_if_data_changed <- function(old, new) {
  if (!identical(old$test$omitted, new$test$omitted)) {
    return(invisible())
  }
  if (has_units(old) != has_units(new)) {
    return(invisible())
  }
  shared <- intersect(names(old$test$stress), names(new$test$stress))
  if (has_units(old)) shared <- setdiff(shared, "profile")
  same_side <- identical(old$formula[[2L]], new$formula[[2L]])
  life_of <- function(test) test$response[names(test$response) != "cause"]
  compared <- function(test) c(if (same_side) life_of(test), test$stress[shared])
  if (!identical(compared(as_given(old$test)), compared(as_given(new$test)))) {
    warn(
      "accelife_suspect_input", "The data are no longer those of the fit that is updated. ",
      "Give `data` to `update()`, to say which are meant."
    )
  }
}
