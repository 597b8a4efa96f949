#' Drop or add the terms of a stress law
#'
#' `drop1()`, `add1()` and `extractAIC()` answer as they do for [survival::survreg()], so [step()],
#' `MASS::stepAIC()` and `lmtest::lrtest()` work on a fit.
#'
#' Each model keeps the fit's rows, family, estimator, settings and `acts_on`, so that the models
#' are nested. A term whose coefficients are all fixed is a known part of the law: its row is `NA`,
#' and `step()` leaves it in. So is a batch, and a change time that `shapes` share. `drop1()` needs
#' only the fit. For a new variable, `add1()` needs the data to be found from where it is called,
#' and `step()` always does.
#'
#' A term that the data cannot show may still matter at use conditions. Keep those that the physics
#' calls for with `step(scope = list(lower =))`. Bounds from the chosen model do not allow for the
#' choice.
#'
#' @param object,fit An `alt_fit`.
#' @param scope A `formula` or `character`: the terms to try, as in [add1()].
#' @param scale `numeric(1)`: unused, but passed by `step()`.
#' @param test `character(1)`: `"none"`, or `"Chisq"` for likelihood-ratio tests, which need a fit
#'   by maximum likelihood.
#' @param k `numeric(1)`: the penalty for each free coefficient. `log(nobs(fit))` gives the BIC.
#' @param ... `trace`, as in [add1()].
#' @return `extractAIC()` gives the number of free coefficients and the criterion. The others give a
#'   `data.frame` of class `anova`: `Df`, `AIC` and, with a test, `LRT` and `Pr(>Chi)`.
#' @seealso [anova.alt_fit()] for any nested fits, and [alt_compare()] for others.
#' @examples
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temperature, "C") * power(voltage),
#'   survival::capacitor,
#'   dist = "weibull"
#' )
#' drop1(fit, test = "Chisq")
#' formula(step(fit, trace = 0))
#' @export
drop1.alt_fit <- function(object, scope, scale = 0, test = "none", k = 2, ...) {
  try_single_terms("drop1", "stats", object, scope, scale, test, k, ...)
}

#' @rdname drop1.alt_fit
#' @export
add1.alt_fit <- function(object, scope, scale = 0, test = "none", k = 2, ...) {
  try_single_terms("add1", "stats", object, scope, scale, test, k, ...)
}

#' The methods that `MASS::stepAIC()` calls
#' @inheritParams drop1.alt_fit
#' @rawNamespace S3method(MASS::dropterm, alt_fit, dropterm_of_fit)
#' @rawNamespace S3method(MASS::addterm, alt_fit, addterm_of_fit)
#' @noRd
dropterm_of_fit <- function(object, scope, scale = 0, test = "none", k = 2, ...) {
  try_single_terms("dropterm", "MASS", object, scope, scale, test, k, ...)
}

#' @rdname dropterm_of_fit
#' @noRd
addterm_of_fit <- function(object, scope, scale = 0, test = "none", k = 2, ...) {
  try_single_terms("addterm", "MASS", object, scope, scale, test, k, ...)
}

#' @rdname drop1.alt_fit
#' @export
extractAIC.alt_fit <- function(fit, scale = 0, k = 2, ...) {
  loglik <- logLik(check_fit(fit))
  warn_of_dots(..., .harmless = c("test", "trace", "sorted"))
  if (!isTRUE(scale == 0)) {
    warn("accelife_suspect_input", "`scale` is ignored: the likelihood has no variance to fix.")
  }
  k <- check_numbers(k, "k", function(x) x >= 0 & x < Inf, "of 0 or more")
  c(attr(loglik, "df"), k * attr(loglik, "df") - 2 * as.vector(loglik))
}

#' Run a generic's default method, which refits in the environment of the formula
#' @param generic,package `character(1)`: the generic and its home.
#' @inheritParams drop1.alt_fit
#' @noRd
try_single_terms <- function(generic, package, object, scope, scale, test, k, ...) {
  fit <- check_fit(object, "object")
  check_common_law(fit, paste0("`", generic, "()`"))
  if (check_choice(test, c("none", "Chisq"), "test") != "none") check_at_maximum(fit)
  wanted <- if (!missing(scope) && startsWith(generic, "add")) scope_terms(scope)
  source <- source_of_refits(fit, wanted)
  kept <- if (startsWith(generic, "drop")) terms_to_keep(fit)
  if (length(kept) > 0L) {
    labels <- if (missing(scope)) stats::drop.scope(terms(fit)) else scope
    if (!is.character(labels)) labels <- labels(terms(stats::update(terms(fit), scope)))
    kept <- intersect(kept, labels)
    scope <- setdiff(labels, kept)
  }
  fit$call <- source$call
  fit$call$formula <- terms(fit)
  fit$call$design <- NULL # No likelihood depends on it.
  environment(fit$formula) <- source$env
  default <- utils::getS3method(generic, "default", envir = asNamespace(package))
  said_before <- function(condition) {
    if (conditionMessage(condition) %in% fit$notes) muffle(condition)
  }
  table <- withCallingHandlers(
    as_input_error(
      paste0("`", generic, "()` cannot go on"), default(fit, scope, scale, test, k, ...)
    ),
    accelife_condition = said_before
  )
  # step() would drop a term without degrees of freedom, and a known slope has none.
  table[c(rownames(table)[table$Df %in% 0], kept), ] <- NA
  table
}

#' The labels of a batch's term, and of one that sets a change time if a shape's law has it too
#' @inheritParams drop1.alt_fit
#' @noRd
terms_to_keep <- function(fit) {
  changes <- vapply(fit$law[["shape_laws"]], function(own) !is.null(own[["after"]]), NA)
  labels <- labels(terms(fit))
  batch <- seq_along(labels) %in% fit$law[["batch"]]$term
  c(labels[batch], if (any(changes)) labels[!batch][term_words(fit$law) == "accelerated"])
}

#' The terms of a scope, as one expression
#' @param scope Any object.
#' @noRd
scope_terms <- function(scope) {
  if (length(scope) == 0L) {
    return(NULL)
  }
  formula <- as_input_error(
    "`scope` cannot be read",
    if (is.character(scope)) stats::reformulate(scope) else stats::as.formula(scope)
  )
  formula[[length(formula)]]
}

#' Where a fit's data are to be had for other terms
#' @param fit An `alt_fit`.
#' @param wanted The result of [scope_terms()].
#' @inherit on_held_data return
#' @noRd
source_of_refits <- function(fit, wanted) {
  call <- call_of(fit)
  callers <- users_frames()
  lacking <- unheld_variables(fit, wanted, callers[[1L]])
  if (length(lacking) == 0L) {
    return(on_held_data(fit, call, NULL, callers[[1L]]))
  }
  for (caller in callers) {
    env <- list2env(fit$law$constants, parent = caller)
    if (finds_data(env, fit) && reads_same_test(fit, env)) return(list(call = call, env = env))
  }
  abort_data_lost(fit, code(lacking), "Refit with `update(fit, data =)` first.")
}

#' The frames that led to this call, innermost first, but for those of the modelling functions
#' @noRd
users_frames <- function() {
  modelling <- c("accelife", "stats", "MASS", "base")
  frames <- list()
  for (generation in seq_len(sys.nframe())) {
    frame <- parent.frame(generation)
    if (identical(frame, globalenv())) break
    home <- parent.env(frame)
    if (!isNamespace(home) || !getNamespaceName(home) %in% modelling) frames <- c(frames, frame)
  }
  c(frames, globalenv())
}

#' Does a fit's call find the same units from an environment?
#' @inheritParams finds_data
#' @noRd
reads_same_test <- function(fit, env) {
  again <- attempt(eval(plain_call(fit$call, settled_formula(fit)), env))$value
  parts <- c("response", "stress")
  identical(again$test[parts], fit$test[parts])
}
