estimators <- c(
  mle = "maximum likelihood", lse = "least squares", wls = "weighted least squares",
  mps = "maximum product of spacings", cvm = "Cramer-von Mises distance", pce = "percentiles",
  ade = "Anderson-Darling distance", rtade = "right-tail Anderson-Darling distance",
  rank = "median-rank regression", bayes = "Bayes' rule"
)
ranking_estimators <- setdiff(names(estimators), c("mle", "bayes"))
optimizers <- c("newton", "nelder-mead", "grid")

#' Settings of the estimators, the optimiser and the sampler
#'
#' The `control` argument of [alt_fit()] and [alt_study()]. The defaults suit ordinary use; most of
#' the alternatives are there to reproduce published work.
#'
#' @param optimizer `character(1)` or `NULL`. `NULL` finds the global optimum by Newton's method,
#'   from several starts where there may be several optima. `"newton"` and `"nelder-mead"` search
#'   from one start. `"grid"` is Algorithm 1 of Du and Gui (2025): a search at each value of
#'   `grid`, of which the best is kept. Each takes Newton steps from where its neighbours ended, and
#'   turns to the paper's Nelder-Mead if those do not converge.
#' @param grid A named `list` with the values of one coefficient, such as
#'   `list(alpha = seq(0.4, 2.6, 0.1))`, or `NULL`. It implies `optimizer = "grid"`. The fit keeps
#'   the objective at each value in `$grid`.
#' @param spacings `character(1)`, for `method = "mps"`. `"weighted"` divides each level's sum by
#'   `n + 1`, and `"no-tail"` leaves out the spacing after the last failure. Both occur in Du and
#'   Gui (2025).
#' @param positions `character(1)` or `NULL`: the plotting positions of `method = "pce"`. `"mean"`
#'   (the default) is `i / (n + 1)`, `"blom"` is `(i - 3/8) / (n + 1/4)` and `"hazen"` is
#'   `(i - 1/2) / n`.
#' @param tol `numeric(1)`. Newton's method takes one last step once a step is smaller than this,
#'   so the error left is about its square.
#' @param max_iter `numeric(1)`: the most Newton steps from one start. Nelder-Mead gets as many
#'   for each vertex.
#' @param chains,draws `numeric(1)`, for `method = "bayes"`: up to 100 chains, and up to a million
#'   draws in all after warm-up, rounded up so that the chains have as many each.
#' @param seed `numeric(1)`: that of the chains, or `NULL` to take one from R's generator. A study
#'   uses its own.
#' @return A `list` of class `alt_control`.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor,
#'   dist = "smpog",
#'   control = alt_control(optimizer = "grid", grid = list(alpha = seq(0.4, 2.6, 0.1)))
#' )
#' head(fit$grid)
#' @export
alt_control <- function(optimizer = NULL, grid = NULL, spacings = "standard", positions = NULL,
                        tol = 1e-5, max_iter = 2000, chains = 4, draws = 4000, seed = 1) {
  if (nargs() > 0L) {
    optimizer <- force_choice(optimizer, optimizers, "optimizer") %||% if (!is.null(grid)) "grid"
    if (!is.null(optimizer)) check_choice(optimizer, optimizers, "optimizer")
    rules <- c("mean", "blom", "hazen")
    check_choice(force_choice(positions, rules, "positions") %||% "mean", rules, "positions")
    check_choice(spacings, c("standard", "weighted", "no-tail"), "spacings")
    check_grid(grid, optimizer)
    tol <- max(check_numbers(tol, "tol", function(x) x > 0 & x < 1, "between 0 and 1"), 1e-10)
    max_iter <- min(check_count(max_iter, "max_iter"), 1e6)
  }
  control <- list(
    optimizer = optimizer %||% "global", grid = grid, spacings = spacings,
    positions = positions %||% "mean", tol = tol, max_iter = max_iter
  )
  if (nargs() > 0L) {
    given <- c(chains = !missing(chains), draws = !missing(draws), seed = !missing(seed))
    if (any(given)) control$sampler <- check_sampler(chains, draws, seed)[given]
  }
  class(control) <- "alt_control"
  control
}

#' Check the sampler's settings
#' @inheritParams alt_control
#' @noRd
check_sampler <- function(chains, draws, seed) {
  check_limit(chains <- check_count(chains, "chains"), "chains", "Use fewer.", limit = 100)
  check_limit(draws <- check_count(draws, "draws"), "draws", "Use fewer.", limit = 1e6)
  list(chains = chains, draws = draws, seed = resolve_seed(seed))
}

#' Check that a grid and the optimiser go together
#' @inheritParams alt_control
#' @noRd
check_grid <- function(grid, optimizer) {
  if (is.null(grid) && !identical(optimizer, "grid")) {
    return(invisible())
  }
  if (optimizer != "grid" || !is.list(grid) || length(grid) != 1L || is.null(names(grid))) {
    abort_input(
      "`optimizer = \"grid\"` goes with a `grid` of one coefficient's values, such as ",
      "`grid = list(alpha = seq(0.4, 2.6, 0.1))`."
    )
  }
  check_numbers(grid[[1L]], "grid", is.finite, "that are finite", single = FALSE)
  check_limit(length(grid[[1L]]), "nodes", "Use a coarser grid.", limit = 1e6)
}

#' Check `control`
#' @param control Any object.
#' @noRd
check_control <- function(control) {
  if (!inherits(control, "alt_control")) abort_input("`control` must come from `alt_control()`.")
  control
}

#' The core's options for a fit
#' @param method `character(1)`: a checked estimator.
#' @param control The user's `control`.
#' @param about The result of [about_coefficients()].
#' @param limits The result of [coefficient_limits()].
#' @param start The user's starting values, or `NULL`.
#' @noRd
fit_options <- function(method, control, about, limits, start = NULL) {
  options <- c(unclass(check_control(control)), method = method)
  if (method != "bayes") options$sampler <- NULL
  check_within <- function(values, at, argument) {
    bad <- which(!(values >= limits$lower[at] & values <= limits$upper[at]) | is.infinite(values) |
      (about$logged[at] & values == 0))
    if (length(bad) > 0L) {
      abort_input(
        code(argument), " puts ", code(about$names[at[bad[1L]]]), " at ", format(values[[bad[1L]]]),
        ", outside its bounds. Change it, or `fixed`, `lower` and `upper`."
      )
    }
  }
  if (length(start) > 0L) {
    start <- read_coefficients(start, about, "start")
    start[limits$lower == limits$upper] <- NA
    check_within(start, seq_along(start), "start")
    options$start <- to_link(start, about)
  }
  if (!is.null(options$grid)) {
    at <- options$gridded <- match_coefficients(names(options$grid), about, "grid")
    values <- as.double(options$grid[[1L]])
    check_within(values, rep.int(at, length(values)), "grid")
    options$grid <- to_link(values, scales_at(about, rep.int(at, length(values))))
  }
  options
}

#' The options for a search by maximum likelihood, with the default settings
#' @inheritParams fit_options
#' @noRd
mle_options <- function(about, limits) fit_options("mle", session$control, about, limits)
