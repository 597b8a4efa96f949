#' Plot a fit
#'
#' Every plot is a ggplot on real scales, so layers, titles and themes can be added to it. Its
#' caption explains the marks; `+ ggplot2::labs(caption = NULL)` removes that. The package ggplot2
#' must be installed, and is loaded by the first plot.
#'
#' @section Types:
#' * `"probability"`: the data and a fitted line for each level, on paper that makes the family
#'   straight at constant stress. Failures sit at the midpoints of the Kaplan-Meier steps, which is
#'   `(i - 1/2) / n` without censoring or ties. Inspection data sit at Turnbull's estimate at the
#'   end of each interval. With late entry, the model supplies the hazard for times at which no unit
#'   was watched. Shares of 0 and 1 are off the paper. Where stress acts on a Gompertz rate, the
#'   time axis is `log(exp(b t) - 1)`; a falling Gompertz hazard is drawn on Weibull paper. Where
#'   a line levels off, because some units never fail, its band bounds the share and not the time. A
#'   fit by `method = "rank"` shows the points that it regressed: each failure at
#'   `(i - 0.3) / (n + 0.4)`, with `i` its adjusted rank in its level.
#' * `"life-stress"`: the quantiles `p` against one stress, on the axis of its law and in its own
#'   units, with a band for the first. Other stresses get a panel for each combination. Under
#'   steps, a unit is drawn at its last stress (in a cycle, its harshest), at the time with the same
#'   chance of failure under that stress alone.
#' * `"cdf"`, `"reliability"`, `"density"` and `"hazard"`: the fitted curves, all but the last with
#'   the data. If lives differ widely the time axis is logarithmic, and the density is then drawn as
#'   that of log time, `t f(t)`, so that areas remain chances.
#' * `"residuals"`: quantile residuals against normal quantiles, and against fitted life.
#' * `"profile"`: the profile likelihood of each free coefficient, and of the first quantile of `p`
#'   at `use`. For a fit by another estimator, the likelihood is maximised first.
#' * `"stress"`, for a test with `steps` or `unit`: each stress against time, with the failures
#'   marked on it. Over twelve cycles are folded into one.
#' * `"trace"` and `"posterior"`, for a Bayesian fit: each free coefficient's draws in the order of
#'   their chains, and as a histogram beside the prior.
#' * `"degradation"`, for a fit of [alt_degradation()] and its default: the readings, the mean path
#'   of each level and of `use`, and the threshold.
#'
#' A time axis runs to at most ten times the length of the test, as the model carries that to each
#' curve's stress. If few have failed by then, the axis of shares is shortened too.
#'
#' @section Many stresses, levels or units:
#' Where a plot cannot tell the levels apart, the model adjusts each time to another condition: to
#' the time there with the same chance of failure, or the same wear. Adjusted data show how well the
#' family fits, but they assume the stress law: check that with `"residuals"` and `anova()`.
#'
#' * With over twelve levels, over four with under three units each, or names too long for a legend,
#'   the data are adjusted to the tested level of middle life, which the subtitle names. Along one
#'   numeric stress, or with `separate`, they go to up to four levels instead.
#' * In `"life-stress"`, with over six panels or titles too long for them, the other stresses are
#'   adjusted to those of the first row of `use`, or else of a middle level.
#'
#' Any other name that is too long becomes a number, such as "Use 2", which the caption explains.
#' The plot's `data` name its series and panels in full.
#'
#' Among thousands of points, those that would print on top of another are left out, so the tails
#' and the outliers stay. Over twelve intervals at one stress are joined into fewer, wider ones.
#'
#' @section Degradation:
#' `"degradation"` shows the variable itself, or the formula's left side if that has no known
#' inverse. Paths and their band are those of `predict(type = "level")`, turned back to that scale.
#' The time axis runs until `use`, or else the harshest level, has reached the threshold. If that
#' would squeeze the readings it is logarithmic, except near 0.
#'
#' Readings are not lives, so the plots of life have curves and no points, and `"probability"` is on
#' lognormal paper. `"residuals"` has those of the readings or increments, against normal quantiles
#' and against time. `"stress"` and `separate` are refused, as are `"density"` and `"hazard"` if
#' `sd_unit` is 0.
#'
#' @section Modes and batches:
#' With [failure modes][accelife-modes], `"probability"` has a panel for each, on its own family's
#' paper. Its lines show life if only that mode acted, with bounds from the joint fit, and its
#' points count other failures as survivors. Of those found at an inspection, half leave at each end
#' of the interval. Where causes are unknown, the points' cumulative hazard is divided by the share
#' of the level's failures whose cause is known. `"life-stress"` colours the failures by mode, and
#' adds each mode's line for the first of `p` to those of the product; in its `data`, the product's
#' `mode` is `NA`. The other types are about the whole product.
#'
#' With [batches][accelife-batches], levels pool them, and curves are those of a new batch. That is
#' a mixture, so it may bend on probability paper. `"residuals"` takes each unit in its own batch,
#' and `separate` fits each level without batches.
#'
#' @param x,object An `alt_fit`. For `autoplot()`, any object that has a method.
#' @param type `character(1)`: see Types.
#' @param use A `data.frame` of up to twelve use conditions, an [alt_profile()] or `NULL`. They are
#'   drawn with bounds, by every type but `"residuals"`, `"stress"`, `"trace"` and `"posterior"`.
#' @param level `numeric(1)`: the confidence of two-sided, pointwise bounds.
#' @param p `numeric`: up to six shares failed, for `"life-stress"` and `"profile"`.
#' @param stress `character(1)` or `NULL`: the variable on the axis of `"life-stress"`. By default,
#'   the first numeric one.
#' @param ... For `autoplot()`, the arguments of `plot()`. Otherwise unused.
#' @inheritParams predict.alt_model
#' @param separate `logical(1)`: on probability paper, add a dashed line for each level, fitted
#'   alone by maximum likelihood? Lines that are not parallel speak against a common shape, and a
#'   level whose two lines lie apart against the stress law. Not under steps.
#' @param parm `character`, `numeric` or `NULL`: the free coefficients that get a panel in
#'   `"profile"`, `"trace"` and `"posterior"`. By default, as many as make sixteen panels.
#' @return A `ggplot`, whose `data` holds its main numbers.
#' @seealso [plot.alt_model()] for a model without data.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' plot(fit, use = data.frame(temp = 130))
#' plot(fit, separate = TRUE)
#' autoplot(fit, "life-stress", use = data.frame(temp = 130))
#' @export
plot.alt_fit <- function(x, type = "probability", use = NULL, level = 0.95, p = c(0.1, 0.5, 0.9),
                         stress = NULL, interval = "wald", reps = 2000, seed = 1, ...,
                         separate = FALSE, parm = NULL) {
  x <- check_fit(x, "x")
  check_no_dots(...)
  draw <- fit_plots(x)
  if (missing(type)) type <- usual_plot(x)
  check_plot_suits(x, check_choice(type, names(draw), "type"))
  warn_of_idle_arguments(c(
    p = !missing(p) && !type %in% c("life-stress", "profile"),
    use = !is.null(use) && type %in% c("stress", "trace", "posterior"),
    stress = !is.null(stress) && type != "life-stress",
    parm = !is.null(parm) && !type %in% c("profile", "trace", "posterior"),
    separate = check_flag(separate, "separate") && type != "probability"
  ), list(type = type))
  if (missing(interval)) interval <- usual_interval(x, interval)
  request <- interval_request(x, interval, level, "two", reps, seed)
  if (!type %in% c(names(model_plots()), "stress")) check_has_failures(x, paste("no", type, "plot"))
  view <- plot_view(x, type, use, level, p, stress, request)
  view$separate <- separate && type == "probability" && check_separable(x)
  view$parm <- parm
  warn_of_idle_stresses(use, list(x$law))
  need_ggplot()
  at_bound <- lacks_failures(x) && type != "stress"
  if (at_bound) plot_least_life(view, draw[[type]]) else draw[[type]](view)
}

#' The plots of a fit, by type
#' @param fit An `alt_fit`.
#' @noRd
fit_plots <- function(fit) {
  c(model_plots(), list(
    residuals = if (is_degradation(fit)) plot_reading_residuals else plot_residuals,
    profile = plot_profile, trace = plot_trace, posterior = plot_posterior,
    stress = plot_tested_stress, degradation = plot_degradation
  ))
}

#' The free coefficients of a fit that get a panel
#' @param view The result of [plot_view()].
#' @inheritParams first_panels
#' @inherit first_panels return
#' @noRd
free_panels <- function(view, most = most_panels) {
  about <- about_coefficients(view$fit)
  free <- which(is_free(view$fit))
  picked <- coefficient_panels(view[["parm"]], about, free, most)
  held <- about$names[setdiff(picked$shown, free)]
  if (length(held) > 0L) {
    abort_input("`parm` takes free coefficients. Leave out the fixed ", enumerate(code(held)), ".")
  }
  picked
}

#' The type of plot that shows a fit with its data
#' @inheritParams fit_plots
#' @noRd
usual_plot <- function(fit) if (is_degradation(fit)) "degradation" else "probability"

#' Draw a test without failures, whose estimate has no curves, at its bound
#' @param view The result of [plot_view()].
#' @param draw A `function` of it.
#' @noRd
plot_least_life <- function(view, draw) {
  view$fit <- at_upper_rate(view$fit, interval_request(view$fit, "calibrated", view$level, "upper"))
  view$request <- interval_request(view$fit, "none")
  with_notes(draw(view), first = paste(
    "Nothing failed. The curves are not estimates, but the shortest lives that the test allows",
    "with", format_percent(view$level), "confidence."
  ))
}

#' The plots that need no data, by type
#' @noRd
model_plots <- function() {
  list(
    probability = plot_probability, "life-stress" = plot_life_stress, cdf = plot_share,
    reliability = plot_share, density = plot_density, hazard = plot_hazard
  )
}

#' What a plot is to show
#' @param fit An `alt_model`.
#' @param request The result of [interval_request()].
#' @inheritParams plot.alt_fit
#' @noRd
plot_view <- function(fit, type, use, level, p, stress, request) {
  p <- unique(check_probability(p, "p", single = FALSE))
  check_limit(length(p), "values of `p`", "Plot a few at a time.", limit = length(line_types))
  list(
    fit = fit, type = type, use = use_series(fit, use), level = level, p = p, stress = stress,
    request = request
  )
}

#' Stop unless plots can be made
#' @noRd
need_ggplot <- function() need_package("ggplot2", "draw plots")

#' @rdname plot.alt_fit
#' @export
autoplot <- function(object, ...) need_ggplot()

#' Make `autoplot` ggplot2's own generic from its first use
#'
#' The two packages then export one function, so neither masks the other, and ggplot2 is not loaded
#' before it is needed. Without ggplot2, the definition above stays and says what is missing.
#' @param namespace The package's `environment`, before it is sealed.
#' @noRd
borrow_autoplot <- function(namespace) {
  own <- namespace$autoplot
  delayedAssign(
    "autoplot", if (requireNamespace("ggplot2", quietly = TRUE)) ggplot2::autoplot else own,
    assign.env = namespace
  )
}

#' The method of `autoplot()` for everything that the package can plot
#' @inheritParams plot.alt_fit
#' @rawNamespace S3method(ggplot2::autoplot, alt_fit, autoplot_by_plot)
#' @noRd
autoplot_by_plot <- function(object, ...) plot(object, ...)
