#' A fit's objective as an R function
#'
#' The compiled function that the fit minimised, for use with other optimisers or samplers. For
#' maximum likelihood, and for a Bayesian fit, it is minus the log-likelihood.
#'
#' @param fit An `alt_fit`.
#' @return A `function` of a `numeric` vector of all the coefficients, in the order of `coef()` or
#'   named. Outside the family's domain it is `Inf`. Its value has the exact derivatives as
#'   attributes `gradient` and `hessian`, as [nlm()] expects. The function itself has attributes of
#'   the same names, which are functions, as [optim()] and [nlminb()] expect.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' objective <- alt_objective(fit)
#' objective(coef(fit))
#' nlminb(c(1, 1, 1), objective, attr(objective, "gradient"), attr(objective, "hessian"))$par
#' @export
alt_objective <- function(fit) {
  fit <- with_sample(check_has_failures(check_fit(fit), "no optimum to look around"))
  about <- about_coefficients(fit)
  objective <- function(coefficients) expand_objective(fit, about, coefficients)
  structure(
    objective,
    gradient = function(coefficients) attr(objective(coefficients), "gradient"),
    hessian = function(coefficients) attr(objective(coefficients), "hessian")
  )
}

#' The objective with its derivatives on the user's scale
#' @param fit An `alt_fit` with its sample.
#' @param about The result of [about_coefficients()].
#' @param x The user's coefficients.
#' @noRd
expand_objective <- function(fit, about, x) {
  size <- length(about$names)
  if (!is.numeric(x) || length(x) != size || anyNA(x)) {
    abort_input(
      "The objective takes ", size, " numbers: ", enumerate(code(about$names), most = 50L), "."
    )
  }
  if (!is.null(names(x))) x <- read_coefficients(x, about, "coefficients")
  # Gompertz formulas go on smoothly below b = 0, where a numerical derivative may step.
  allowed <- x > 0 & x >= about$least * (1 - 1e-15) & x <= about$most
  inside <- all(is.finite(x) & (!about$logged | allowed) & (!about$squared | x >= 0))
  found <- if (inside) core_objective(fit, to_link(as.double(x), about))
  if (!isTRUE(is.finite(found$value))) {
    found <- list(value = Inf, gradient = rep.int(NaN, size), hessian = matrix(NaN, size, size))
  }
  per_link <- 1 / link_slopes(x, about)
  hessian <- (found$hessian - diag(found$gradient * about$logged, size)) * outer(per_link, per_link)
  hessian <- hessian + diag(2 * found$gradient * about$squared, size)
  dimnames(hessian) <- list(about$names, about$names)
  gradient <- stats::setNames(found$gradient * per_link, about$names)
  structure(found$value, gradient = gradient, hessian = hessian)
}
