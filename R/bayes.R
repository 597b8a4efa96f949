#' Bayesian fits
#'
#' `alt_fit(method = "bayes")` samples the posterior of any model, in compiled code and with no
#' compiler. Use it where a coefficient is known roughly and there are too few failures to estimate
#' it. `vignette("accelife")` has an example.
#'
#' @section Priors:
#' `prior` is a list of formulas, each with a coefficient on its left, as [coef()] names it. Priors
#' are independent, are on the scale of `coef()`, and are cut at the coefficient's bounds. These
#' words work only there, and none is exported.
#'
#' | Prior | Meaning |
#' |---|---|
#' | `between(low, high)` | 95% lies there: lognormal for a positive coefficient, or else normal |
#' | `normal(mean, sd)`, `lognormal(meanlog, sdlog)` | as in [dnorm()] and [dlnorm()] |
#' | `gamma(shape, rate)`, `beta(a, b)` | as in [dgamma()] and [dbeta()] |
#' | `uniform(min, max)` | as in [dunif()] |
#'
#' `a` is the rate where every factor of the law is 1, which under `arrhenius()` is an infinite
#' temperature. Any other intercept that stress multiplies, such as a `threshold`, is stated there
#' too. A prior on one also bears on the slopes, unless you centre the stress, as in
#' `power(volt / 12)`.
#'
#' Without a prior, a positive coefficient is flat in its logarithm and any other is flat. One with
#' two bounds of its own or yours, as `alpha` and `fraction` have, is uniform between them, unless
#' stress multiplies it. So that no unit of a stress can move the answer, two defaults refer to the
#' *central* stress, the mean of the law's columns over the tested levels. Where stress multiplies
#' `b`, it is flat there. A `linear()` law is flat in the logarithm of its rate there, and in its
#' slopes over that rate.
#'
#' @section Improper posteriors:
#' Where the likelihood levels off, a flat prior gives no posterior. The error is then
#' `accelife_improper_posterior`, which is also `accelife_no_estimate` and `accelife_bad_input`. It
#' suggests a prior, and its element `coefficients` names those that need one:
#' * `theta`, `q`, `threshold`, the `shape` of `"birnbaum"` and `"invgauss"`, and the shapes of an
#'   [alt_family()], with any slopes of theirs; the slopes of `b` and `fraction`; the normal's `a`.
#' * Any that the data do not identify: a slope at one stress level, or all without failures.
#' * `shape` or `sigma`, unless failures at known times outnumber the rate's flat coefficients.
#'   Levels at which every unit entered late do not count. A prior with much weight near a `shape`
#'   of 0 may not be enough, while `between()` always is.
#'
#' A plateau along one coefficient is refused if it is within `exp(-20)` of the peak, and a lower
#' one is left out. One along a curved ridge shows only as chains that do not mix.
#'
#' @section Estimates and bounds:
#' `coef()` is the posterior mean on the link scale, transformed back, since the plain mean of an
#' Arrhenius `a` is far from any plausible model. Likewise, a `b` that stress multiplies is averaged
#' at the central stress. Whatever needs one model takes this one: the log-likelihood and its
#' criteria, residuals, the curves of plots, simulation and plans. Very few failures and flat priors
#' can leave no mean. If the draws' mean fits the data far worse than they do, their medians at the
#' central stress stand in, with the warning `accelife_skewed_posterior`.
#'
#' [predict()][predict.alt_model] and [alt_acceleration()] give posterior medians. They and `coef()`
#' also take a `loss`.
#'
#' | `loss` | Estimate of `x` |
#' |---|---|
#' | `"squared"` | the mean |
#' | `"absolute"` | the median |
#' | `"linex"` | `-log(mean(exp(-k x))) / k`; `k` above 0 guards against too high an estimate |
#' | `"entropy"` | `mean(x^-k)^(-1 / k)`, for a positive `x` |
#'
#' A life may have no finite mean under flat priors. A mean that a few draws dominate gives the
#' warning `accelife_not_converged`.
#'
#' Intervals are `"equal-tailed"`, or with `"hpd"` the shortest; a one-sided bound is a quantile
#' under both, and warns with under five draws beyond it. Standard errors and [vcov()] are the
#' posterior's. [alt_forecast()] gives the posterior predictive count, and [alt_report()] the chance
#' that a requirement is met.
#'
#' [alt_boot()], [alt_gof()], [alt_ks()] and [alt_loocv()] refit under the same priors, with at
#' most 600 draws each. [anova()][anova.alt_fit] needs maximum likelihood. In [stress_strength()],
#' the draws stand in for a bootstrap's refits.
#'
#' @section The sampler:
#' It is the No-U-Turn sampler with a dense metric (Hoffman and Gelman, 2014). Chains start about
#' the posterior's modes, and run on threads. A seed gives the same draws on any number of threads;
#' on another kind of processor they differ, within Monte Carlo error.
#'
#' [summary()][summary.alt_fit] has the rank-normalised R-hat and effective sample sizes of Vehtari
#' and others (2021), and the divergences. Chains have mixed if every effective size is at least
#' 400, every R-hat at most 1.01, and at most one draw in 1,000 diverged. Under 4,000 draws the
#' first two ease, as far as 100 and 1.04. If a run falls short it is made again, twice at most,
#' with a longer warm-up, smaller steps and thinning, unless that would take over 500 gradients for
#' each draw. If the last falls short too, the fit and all that is computed from its draws give the
#' warning `accelife_not_converged`.
#'
#' @section Prior against data:
#' The report cautions if a stated prior conflicts with the data. It samples again with the default
#' in that prior's place, and finds the chance that a draw from the prior lies above one from the
#' result. There is a conflict if that is under 2.5% or over 97.5%, and the prior moves the median
#' by over half a standard deviation. Where the default gives no posterior, the fit's own draws
#' stand in, which shows only a gross conflict.
#'
#' @param object,x An `alt_fit` by `method = "bayes"`, which also has the class `alt_bayes`.
#' @param loss `character(1)` or `NULL`: for a Bayesian fit, see [accelife-bayes].
#' @param k `numeric(1)` or `NULL`: the constant of LINEX or entropy loss, which is not 0.
#' @param ... Unused.
#' @return `as.data.frame()` has a row for each draw: the coefficients, `.chain`, `.iteration` and
#'   `.draw`. `posterior::as_draws()` gives the same as a `draws_array`.
#' @seealso [plot.alt_fit()] for the plots `"trace"` and `"posterior"`, and [alt_study()].
#' @references Hoffman, M. D. and Gelman, A. (2014). The No-U-Turn sampler. *Journal of Machine
#'   Learning Research* 15, 1593-1623.
#'
#' Vehtari, A., Gelman, A., Simpson, D., Carpenter, B. and Buerkner, P.-C. (2021).
#'   Rank-normalization, folding, and localization. *Bayesian Analysis* 16, 667-718.
#' @examples
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, "weibull",
#'   method = "bayes", prior = list(c ~ between(0.6, 1), shape ~ gamma(4, 2))
#' )
#' summary(fit)
#' coef(fit, loss = "linex", k = 2)
#' predict(fit, data.frame(temp = 130), p = 0.1, side = "lower")
#' head(as.data.frame(fit))
#' @name accelife-bayes
#' @aliases alt_bayes
NULL

#' Is this a Bayesian fit, or its method?
#' @param object An `alt_model`, or a `list` with the estimator as `method`.
#' @noRd
is_bayes <- function(object) identical(.subset2(object, "method"), "bayes")

#' Refuse what only a Bayesian fit takes
#' @param given A named `list` of arguments, `NULL` where they were left out.
#' @param methods `character`: the estimators.
#' @noRd
check_needs_bayes <- function(given, methods) {
  given <- names(given)[lengths(given) > 0L]
  if (length(given) > 0L && !"bayes" %in% methods) {
    abort_input(code(given[1L]), " needs a fit by `method = \"bayes\"`. Use one, or leave it out.")
  }
}

#' Warn of the settings that none of some estimators uses
#' @param control The result of [alt_control()].
#' @inheritParams check_needs_bayes
#' @noRd
warn_of_idle_control <- function(control, methods) {
  idle <- if (!"bayes" %in% methods) {
    names(control[["sampler"]])
  } else if (all(methods == "bayes")) {
    usual <- alt_control()
    names(usual)[!mapply(identical, usual, control[names(usual)])]
  }
  # Rank regression has positions too, which the setting does not choose.
  if ("rank" %in% methods && !"pce" %in% methods && isTRUE(control[["positions"]] != "mean")) {
    idle <- c(idle, "positions")
  }
  if (length(idle) > 0L) {
    given <- stats::setNames(rep_len(TRUE, length(idle)), idle)
    warn_of_idle_arguments(given, list(method = unique(methods)))
  }
}

#' Add to a fit's options what the sampler needs
#' @param options The result of [fit_options()].
#' @inheritParams priors_of
#' @inheritParams abort_improper
#' @noRd
with_priors <- function(options, statements, model, about, limits, test = NULL) {
  usual <- as.list(formals(alt_control)[c("chains", "draws", "seed")])
  sampler <- utils::modifyList(usual, as.list(options$sampler))
  sampler$draws <- sampler$chains * ceiling(sampler$draws / sampler$chains)
  options$sampler <- sampler
  options$gridded <- NULL
  options$optimizer <- "global"
  options$priors <- priors_of(statements, model, about, limits)
  check_priors_given(model, options$priors, limits, test)
  options
}

#' The options for each of many refits, which need only the posterior's mean
#' @param options A Bayesian fit's.
#' @noRd
brief_sampling <- function(options) {
  if (options$sampler$draws > 600) options$sampler[c("chains", "draws")] <- list(2, 600)
  options
}

#' The warnings about a fit's draws
#' @param fit An `alt_bayes`, all but its class and notes.
#' @noRd
sampling_notes <- function(fit) {
  if (!fit$converged) {
    unmixed_note(fit)
  } else if (fit$posterior$by_medians) {
    c(accelife_skewed_posterior = paste0(
      "The posterior is so skewed that its mean does not fit the data, so the coefficients are ",
      "medians. Bounds and predictions are not affected. A narrower prior on the shape may mend it."
    ))
  }
}

#' The warning that only the priors speak of the scatter, and not as the user would expect
#'
#' Where each unit is seen once, the rate may undo any change in the scatter. Flat priors on its
#' coefficients then have more room the wider the scatter is.
#' @inheritParams sampling_notes
#' @param about The result of [about_coefficients()].
#' @noRd
unseen_scatter_note <- function(fit, about) {
  shapes <- about$parameter != "eta" & about$role == "intercept" & is_free(fit)
  flat <- are_flat(fit$options$priors, fit$limits)
  loose <- flat & about$parameter == "eta"
  seen_once <- all((fit$test$response$status %||% 1L) %in% c(0L, 2L))
  if (!seen_once || sum(shapes) != 1L || !any(loose)) {
    return(NULL)
  }
  known <- !flat & !shapes
  limits <- lapply(fit$limits, replace, known, fit$coefficients[known])
  found <- search_likelihood(fit, core_sample(fit$law, fit$test), limits, about)
  if (isTRUE(found$problem %in% c("shape_unseen", "too_few_points"))) {
    c(accelife_suspect_input = paste0(
      "The data cannot show ", code(about$names[shapes]), ", and the flat prior on ",
      enumerate(code(about$names[loose])), " draws it towards more scatter than its own prior ",
      "says. Give it a value with `fixed`, or examine units at further times."
    ))
  }
}

#' The warning that its chains have not mixed
#' @inheritParams sampling_notes
#' @noRd
unmixed_note <- function(fit) {
  posterior <- fit$posterior
  wanted <- posterior$standard
  free <- is_free(fit)
  names <- code(names(fit$coefficients)[free])
  rhat <- posterior$mixing$rhat[free]
  size <- pmin(posterior$mixing$ess_bulk, posterior$mixing$ess_tail)[free]
  faults <- c(
    if (anyNA(c(rhat, size))) "they are too short or too still to be judged",
    if (any(rhat > wanted$rhat, na.rm = TRUE)) {
      paste("R-hat is", format_number(max(rhat, na.rm = TRUE), 3L), "for", names[which.max(rhat)])
    },
    if (any(size < wanted$ess, na.rm = TRUE)) {
      least <- floor(min(size, na.rm = TRUE))
      paste(names[which.min(size)], "has only", count_of(least, "effective draw"))
    },
    if (posterior$divergences > wanted$divergences) {
      paste(format_count(posterior$divergences), "of the draws diverged")
    }
  )
  c(accelife_not_converged = paste0(
    "The chains have not mixed, so the estimates and bounds cannot be trusted: ", enumerate(faults),
    ". See `plot(fit, \"trace\")`. Give narrower priors, raise `draws` in `alt_control()`, or use ",
    "a simpler model."
  ))
}

#' Say so again, where something is computed from the draws
#' @param fit An `alt_bayes`.
#' @noRd
warn_if_unmixed <- function(fit) {
  if (!fit$converged) {
    warn("accelife_not_converged", "The chains have not mixed, so this cannot be trusted.")
  }
}

#' The sentence about a fit's chains
#' @param fit An `alt_bayes`.
#' @noRd
describe_chains <- function(fit) {
  sampler <- fit$options$sampler
  thinning <- fit$posterior$thinning
  paste0(
    count_of(sampler$draws, "draw"), " from ", count_of(sampler$chains, "chain"),
    if (thinning > 1) paste0(", each kept from ", thinning, " iterations"), ", with ",
    count_of(fit$posterior$divergences, "divergence"), "."
  )
}
