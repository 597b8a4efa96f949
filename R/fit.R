#' Fit an accelerated life test
#'
#' Fits a lifetime family whose rate `eta` follows a stress law. The law is the formula's right
#' side, and the censoring its left. Where the data admit no estimate, the error says why.
#'
#' @section The left side:
#' * A numeric time, if every unit failed.
#' * `Surv()` of type right, left, interval, interval2 or counting (late entry, or see `unit`): see
#'   [survival::Surv()].
#' * `progressive(time, removed, k = 1)`: at each failure, its group and `removed` more groups of
#'   `k` units leave the test.
#' * `one_shot(time, failed, tested)`: of `tested` devices that were examined once, at `time`,
#'   `failed` had failed.
#'
#' All three work inside a formula with no other package attached. Outside one, write
#' `survival::Surv()`.
#'
#' @section Devices that are tested once:
#' In `one_shot()`, each failure is left-censored at its row's time and each survivor is
#' right-censored there, so `method` is `"mle"` or `"bayes"`. A Weibull fit is then a binomial
#' [glm()] with the complementary log-log link and a term for `log(time)`, a lognormal one has the
#' probit link, and `logLik()` lacks only the binomial coefficients. A shape needs units that were
#' examined at different times, or a value in `fixed`.
#'
#' `weights` counts identical rows, and `nobs()` units. `mode` is the cause of all of a row's
#' failures: for several causes give a row to each, and count every survivor in one row only. The
#' bootstrap examines each unit once again, at its own time.
#'
#' @section The right side:
#' `eta` is `a` times a factor for each term. `T` is in kelvin and `k` is Boltzmann's constant in
#' eV/K. These words work only inside a formula, and none is exported.
#'
#' | Term | Factor |
#' |---|---|
#' | `1` | none |
#' | `power(S)` | `S^c` |
#' | `arrhenius(T, unit)` | `exp(-c / (k T))`; `unit` is `"C"`, `"K"` or `"F"` |
#' | `eyring(T, unit)` | `T exp(-c / (k T))` |
#' | a variable, factor or interaction `x` | `exp(c x)`, against a factor's first level |
#' | `accelerated(x)` | `accel` where `x` is 1 or `TRUE` |
#' | `accelerated(after = tau)` | `accel` after the time `tau` |
#' | `linear(S)` | in place of factors, `eta = a + c S` |
#' | `strata(x)` | none: each group has its own shapes (see [accelife-shapes]) |
#' | \code{(1 | lot)} | one at random for each batch (see [accelife-batches]) |
#'
#' The coefficients are `a`; `c`, or `c_<variable>` for each of several stress columns; the family's
#' shapes, each with any slopes of its own; `accel`; and a batch's `sd_<variable>`. A factor's
#' slopes are always against its first level, even if it is ordered and whatever
#' `options("contrasts")` says; [relevel()] chooses another. Contrasts that were set on the factor
#' give a warning.
#'
#' Other functions, such as `log()` or `poly()`, compute a stress. Two kinds of term are refused,
#' since each would get a slope that means nothing: another package's special term, such as
#' `cluster()`, `frailty()` or `offset()`; and a stress computed from the
#' response, such as `power(rate * time)`, which belongs in `steps`.
#'
#' @section Families:
#' `G` is the Gompertz distribution function.
#'
#' | `dist` | Definition | Default bounds |
#' |---|---|---|
#' | `"gompertz"` | hazard `eta exp(b t)` | `b >= 0` |
#' | `"smpog"` | `F = sin(pi/2 G alpha^(G - 1))` | `b >= 0`, `1/e <= alpha <= 20` |
#' | `"expgompertz"` | `F = G^theta` | `b >= 0` |
#' | `"weibull"` | `H = (eta t)^shape` | |
#' | `"lognormal"` | `F = pnorm(log(eta t) / sigma)` | |
#' | `"loglogistic"` | `F = 1 / (1 + (eta t)^-shape)` | |
#' | `"exponential"` | `H = eta t` | |
#' | `"gamma"` | `F = pgamma(eta t, shape)` | |
#' | `"gengamma"` | `(eta t)^(q / sigma) / q^2` is gamma with shape `1 / q^2` | `q` of any sign |
#' | `"birnbaum"` | `F = pnorm((sqrt(eta t) - 1 / sqrt(eta t)) / shape)` | |
#' | `"invgauss"` | `eta t` is inverse Gaussian with mean 1 and that `shape` | |
#' | `"normal"` | `F = pnorm((t - 1 / eta) / sigma)` | |
#'
#' The generalised gamma is the Weibull at `q = 1`, the lognormal at `q = 0` and the gamma at
#' `q = sigma`. The normal's share below 0 has failed at time 0: that is the likelihood of a failure
#' there, and a fit warns if it passes 0.1% at a tested stress. [alt_family()] makes a family from a
#' formula, and [alt_limited()] and [alt_shifted()] add a share that never fails or a threshold.
#'
#' @section Estimators:
#' A level is a distinct combination of stresses, with `n` units. Its failures have ranks `i`,
#' adjusted for survivors by Johnson's method. The estimators that use ranks take no left
#' censoring, intervals or late entry, and have their covariance and bounds from a bootstrap.
#'
#' | `method` | Minimises |
#' |---|---|
#' | `"mle"` | minus the log-likelihood |
#' | `"bayes"` | the posterior's expected loss: see [accelife-bayes] |
#' | `"mps"` | minus the log spacings and log survivals; the density stands in at a tie |
#' | `"lse"` | the sum of `(F - i / (n + 1))^2` |
#' | `"wls"` | the same, each weighted by `(n + 1)^2 (n + 2) / (i (n - i + 1))` |
#' | `"cvm"` | the sum of `(F - (i - 1/2) / n)^2` |
#' | `"pce"` | the sum of `(log F - log(i / (n + 1)))^2` |
#' | `"ade"` | Anderson-Darling: the sum of `-((2 i - 1) log F + (2 (n - i) + 1) log(1 - F)) / n` |
#' | `"rtade"` | its right-tail form: the sum of `-2 F - (2 (n - i) + 1) log(1 - F) / n` |
#' | `"rank"` | the sum of `(log t - log Q((i - 0.3) / (n + 0.4)))^2`, where `Q` is the quantile |
#'
#' The sums from `"lse"` on are over the failures, so survivors count only through the ranks. That
#' suits censored data, since each term is least where `F` is at the failure's plotting position:
#' `(i - 1/2) / n` for `"ade"` and `"rtade"`. Their objectives leave out the constants of the test
#' statistics. With few failures all these are more biased and variable than `"mle"`.
#'
#' `"rank"` is median-rank regression of log time on the probability scale, or "rank regression on
#' X", for the Weibull, lognormal, log-logistic and exponential. At constant stress, with a common
#' shape and any law but `linear()`, it equals [lm()] on the points of its probability plot. Where
#' stress changes, `Q` is the quantile under the unit's own history. Under steps the sum then has
#' corners and can have many minima, of which a wide search may still miss the lowest. That
#' search also makes a bootstrap many times slower than by the other estimators.
#'
#' @section Logged histories:
#' With `unit`, the rows of `Surv(start, stop, status)` that share a name are one unit's history, in
#' any order. They must not overlap or leave a gap, and only the last may be a failure. A unit whose
#' first row starts after 0 entered late, and is taken to have had that row's stresses until then.
#' `na.action` leaves out whole units, and `subset` whole units or their last rows. Without `unit`
#' each row is a unit of its own, and rows that chain as a history's do give the warning
#' `accelife_suspect_input`.
#'
#' The fit has a row for each unit, and the histories as `steps`. A unit whose history is the start
#' of another's shares that `profile`, which is named after the unit that went furthest. Where
#' histories branch, the units that left before are shared out in proportion. Past the end of a log
#' its last stresses hold, in forecasts and in simulated tests. The estimators that rank need three
#' units to a history, on average.
#'
#' @section A test without failures:
#' If `fixed` leaves only `a` free, under any law but `linear()`, maximum likelihood gives `a = 0`
#' with the warning `accelife_at_bound`. Life is then estimated as infinite, and what counts is its
#' bound: see [confint.alt_fit()]. Plots show the shortest lives that the test allows.
#'
#' @param formula A `formula`: life on the left, stress on the right. With `mode`, it may be a
#'   `list` of them named by mode, as may `dist` and `acts_on`.
#' @param data A `data.frame`.
#' @param dist `character(1)` or an `alt_family`: the family. There is no default, since it can move
#'   an extrapolation a hundredfold.
#' @param method `character(1)`: the estimator.
#' @param weights `numeric`, looked up in `data`: the count of identical units in each row.
#' @param subset `logical` or `integer`, looked up in `data`: the rows to use.
#' @param na.action A `function` such as [na.omit()]. Without one, a missing value is an error.
#' @param acts_on `character(1)` or `NULL`. With `"time"`, stress divides life, so it multiplies `b`
#'   as well as `eta`; under steps this is cumulative exposure. With `"rate"`, it changes `eta`
#'   alone; under steps the hazard switches at the same clock time. `NULL` means `"rate"` for the
#'   normal, and for the three Gompertz families without `arrhenius()`, `eyring()` or
#'   `accelerated()`; else `"time"`.
#' @param steps A `data.frame` with the `start` of each step (the first is 0) and its stresses; an
#'   [alt_profile()], for ramps and cycles too; or `NULL`. With several profiles, `steps` and `data`
#'   both have a column `profile`. A failure at a change time belongs to the earlier step.
#' @param fixed,lower,upper,start Named `numeric` vectors on the scale of `coef()`, or `NULL`.
#'   `lower = c(b = -Inf)` allows a falling Gompertz hazard. A fixed coefficient has no variance and
#'   no degree of freedom.
#' @param control A `list` from [alt_control()].
#' @param shapes A named `list` of one-sided formulas, or `NULL`: the shapes that follow stress, as
#'   in `list(sigma = ~ power(mpa))`. See [accelife-shapes].
#' @param prior A `list` of formulas or `NULL`, for `method = "bayes"`, as in
#'   `list(c ~ normal(0.7, 0.05))`. See [accelife-bayes].
#' @param unit An atomic vector looked up in `data`, or `NULL`: the unit that each row of
#'   `Surv(start, stop, status)` belongs to.
#' @param mode An atomic vector looked up in `data`, or `NULL`: the cause of each failure, which is
#'   `NA` if it is not known. See [accelife-modes].
#' @param design How the test was run, for the bootstrap, calibrated bounds and tests of fit to
#'   repeat: an [alt_design()] or a plan; a rule such as [censor_hybrid()] that held at each level,
#'   or a `list` with one for each in order of their stresses; or `NULL`, to read the censoring from
#'   the data. It changes no estimate, and is refused if it could not have given the data. See
#'   [alt_boot()].
#' @return An object of class `alt_fit`, which is also an [alt_model]. See [alt_fit-methods] and
#'   [predict.alt_model()]. Its elements include `objective`, `converged`, `at_bound` and `notes`,
#'   the warnings that it gave. It is plain data, so [saveRDS()] keeps it whole.
#' @seealso [read_alt()] for the data, [alt_compare()] to choose `dist`, [alt_report()] for the
#'   result, and `vignette("methods")` for the same parameters in other packages.
#' @examples
#' fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz")
#' summary(fit)
#'
#' motors <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' predict(motors, data.frame(temp = 130), p = 0.1, interval = "calibrated", side = "lower")
#'
#' # Made-up counts from inspections, with the voltage raised twice. Six units never failed.
#' found <- data.frame(from = 100 * (0:6), to = c(100 * (1:6), Inf), count = c(1, 1, 3, 4, 8, 7, 6))
#' alt_fit(Surv(from, to, type = "interval2") ~ power(volt), found,
#'   dist = "exponential", weights = count,
#'   steps = data.frame(start = c(0, 200, 400), volt = c(30, 40, 50))
#' )
#' @export
alt_fit <- function(formula, data, dist, method = "mle", weights, subset,
                    na.action, # nolint: object_name_linter. The name is base R's.
                    acts_on = NULL, steps = NULL, fixed = NULL, lower = NULL, upper = NULL,
                    start = NULL, control = alt_control(), shapes = NULL, prior = NULL,
                    unit = NULL, mode = NULL, design = NULL) {
  formulas <- mode_formulas(formula)
  if (!is.null(formulas)) formula <- joint_formula(formulas)
  check_two_sided(formula)
  data <- if (!missing(data)) check_data(data)
  chosen <- choose_families(dist, acts_on, formulas, !is.null(substitute(mode)))
  if (!missing(method)) check_choice(method, names(estimators), "method")
  call <- plain_call(match.call(), formula)
  read <- read_test(
    formula, data, if (!missing(weights)) call[["weights"]], if (!missing(subset)) call[["subset"]],
    if (!missing(na.action)) na.action, steps, parent.frame(), shapes,
    if (!missing(unit)) call[["unit"]], if (!missing(mode)) call[["mode"]]
  )
  read <- with_design(with_modes_matched(read, chosen$modes, formula, formulas), design, data)
  model <- new_model(formula, read$law, chosen$family, acts_on)
  about <- about_coefficients(model)
  limits <- coefficient_limits(about, fixed, lower, upper)
  statements <- if (!missing(prior)) read_statements(prior, method)
  control <- if (!missing(control)) check_control(control)
  options <- chosen_options(method, control, start, statements, model, about, limits, read$test)
  fit <- fit_test(model, read$test, limits, options, about)
  if (!missing(prior)) call$prior <- statements_call(statements)
  if (!missing(shapes)) call$shapes <- shapes_call(model$law)
  kept <- repeatable_call(call, environment(), parent.frame(), quote(accelife::alt_fit))
  if (!is.null(formulas)) kept$formula <- formulas_call(formula, model$law)
  finished_fit(fit, kept, c(read$notes, unused_column_notes(read$test, data, call)))
}

#' Give a new fit its call, raise its warnings, and seal it
#' @param fit The result of [fit_test()].
#' @param call The result of [repeatable_call()].
#' @param notes `character` or `NULL`: the warnings about its data.
#' @noRd
finished_fit <- function(fit, call, notes) {
  classes <- oldClass(fit)
  oldClass(fit) <- NULL # With a class, each `$` would search for a method.
  fit$call <- call
  fit$notes <- c(notes, fit[["notes"]])
  raise_notes(fit[["notes"]])
  oldClass(fit) <- classes
  sealed(fit)
}

#' The core's options from a user's arguments
#' @param control The user's `alt_control`, or `NULL` if none was given.
#' @param statements The result of [read_statements()], or `NULL`.
#' @inheritParams alt_fit
#' @inheritParams fit_test
#' @noRd
chosen_options <- function(method, control, start, statements, model, about, limits, test) {
  options <- fit_options(method, control %||% session$control, about, limits, start)
  if (!is.null(control)) warn_of_idle_control(control, method)
  if (method == "bayes") with_priors(options, statements, model, about, limits, test) else options
}

#' Is this a formula with a left side?
#' @param x Any object.
#' @noRd
is_two_sided <- function(x) inherits(x, "formula") && length(unclass(x)) == 3L

#' Check `formula`
#' @param formula Any object, or missing.
#' @noRd
check_two_sided <- function(formula) {
  if (missing(formula) || !is_two_sided(formula)) {
    abort_input("`formula` must have life on its left and stress on its right: `time ~ power(s)`.")
  }
}

#' Check `data`
#' @param data Any object.
#' @noRd
check_data <- function(data) {
  if (!is.list(data) && !is.null(data)) {
    abort_input("`data` must be a data frame, not ", class(data)[1L], ".")
  }
  if (length(unclass(data)) > 0L) check_row_count(NROW(.subset2(data, 1L)))
  data
}

#' Fit a model to a test, keeping its warnings in `notes`
#' @param model An `alt_model`, whose coefficients are not used.
#' @param test A test.
#' @param limits The result of [coefficient_limits()].
#' @param options The result of [fit_options()].
#' @param about The result of [about_coefficients()].
#' @param sample The result of [core_sample()], if it is at hand.
#' @return An `alt_fit` that is not yet [sealed()].
#' @noRd
fit_test <- function(model, test, limits, options, about = about_coefficients(model),
                     sample = NULL) {
  model <- unclass(model) # With a class, each `$` would search for a method.
  units <- count_units(test$response)
  levels <- if (options$method != "mle") {
    check_units_to_rank(options$method, units)
    if (isTRUE(test$by_unit)) check_histories_to_rank(options$method, test, units)
    test_levels(test)
  }
  if (has_batches(model) && options$method == "mle") check_batches_shown(model, test, limits, about)
  bounds <- link_bounds(limits, about)
  sample <- sample %||% core_sample(model$law, test, levels)
  readings <- is_degradation(model)
  found <- within_memory(core_fit(model$form, sample, bounds, options))
  if (!is.null(found$conflict)) {
    abort_conflict(
      found$conflict, family_in(one_mode(model, found$mode))$label, options$method, test
    )
  }
  bayes <- options$method == "bayes"
  if (is.null(found$coded)) {
    if (bayes) explain_no_posterior(found, model, options$priors, limits, test)
    explain_no_estimate(found, model, test, options$method, levels)
  }

  coefficients <- from_link(found$link, about)
  at_lower <- limits$lower == limits$upper | found$on_lower
  coefficients[at_lower] <- limits$lower[at_lower]
  coefficients[found$on_upper] <- limits$upper[found$on_upper]
  fit <- c(model[c("format", "formula", "dist", "acts_on", "law", "form")], list(
    coefficients = coefficients, coded = found$coded, method = options$method, test = test,
    units = if (readings) length(sample$time) else units, limits = limits, bounds = bounds,
    options = options, covariance = found$covariance, objective = found$objective,
    loglik = max(found$loglik, -Inf, na.rm = TRUE),
    iterations = found$iterations, converged = found$problem == "none",
    limit_fits_better = found$limit_fits_better, at_bound = found$at_edge
  ))
  if (!is.null(options$gridded)) fit$grid <- grid_profile(options, about, found$grid_objective)
  if (bayes) fit$posterior <- found$posterior
  if (has_ramps(test$steps)) check_ramp_ends(fit, sample$stresses, abort_no_estimate)
  fit$notes <- fit_notes(fit, found, levels, sample, about)
  class(fit) <- c(c("alt_degradation", "alt_bayes")[c(readings, bayes)], "alt_fit", "alt_model")
  fit
}

#' Refuse more units than an estimator can rank
#' @param method `character(1)`.
#' @param units `numeric(1)`: the number of units.
#' @noRd
check_units_to_rank <- function(method, units) {
  if (method %in% ranking_estimators) {
    check_limit(units, "units to rank", "Use `method = \"mle\"`, which takes any count.")
  }
}

#' The objective at each node of the grid
#' @inheritParams fit_test
#' @param objective `numeric`.
#' @noRd
grid_profile <- function(options, about, objective) {
  nodes <- from_link(options$grid, scales_at(about, rep.int(options$gridded, length(objective))))
  columns <- list(nodes, objective)
  names(columns) <- c(about$names[options$gridded], "objective")
  new_table(columns)
}
