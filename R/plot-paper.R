# Probability paper: the warps of time and of the share failed.

#' The axes on which a fit's distribution is a straight line at every constant stress
#'
#' Stress that acts on time only shifts the logarithm of each quantile, so any family's own
#' quantiles make its paper. A Gompertz rate does the same on the clock `(exp(b t) - 1) / b`.
#' @param fit An `alt_fit`.
#' @return A `list` of `name`, the warps `time` and `share`, and perhaps a `note`.
#' @param tested The result of [coloured_series()].
#' @noRd
probability_paper <- function(fit, tested) {
  mode <- acting_mode(fit)
  family <- family_in(mode)
  typical <- paper_parameters(fit, tested)
  shapes <- typical$values[family$shapes]
  b <- growth_rate(family, shapes)
  if (identical(dist_in(mode), "normal")) {
    return(normal_paper())
  }
  if (b < 0 || (!family$compiled && !has_own_paper(family, shapes))) {
    return(list(name = "Weibull", time = log_warp, share = share_warp("exponential", NULL)))
  }
  paper <- list(name = family$label, time = log_warp, note = typical$note)
  if (b > 0 && mode$acts_on == "time") {
    shapes[[1L]] <- b / typical$values[["eta"]]
    if (!is.finite(shapes[[1L]])) shapes[[1L]] <- 0
  } else if (b > 0) {
    shapes[[1L]] <- 0
    paper$time <- gompertz_warp(b)
    paper$note <- c("The time axis is log(exp(b t) - 1).", paper$note)
  }
  c(paper, list(share = share_warp(dist_in(mode), shapes)))
}

#' The `b` of a Gompertz family, and 0 for any other
#' @inheritParams has_own_paper
#' @noRd
growth_rate <- function(family, shapes) if (family$compiled && family$per_time) shapes[[1L]] else 0

#' Does `eta` alone scale a family's lives, which all lie between 0 and infinity?
#' @param family A family.
#' @inheritParams share_warp
#' @noRd
has_own_paper <- function(family, shapes) {
  if (family$per_time) {
    return(FALSE)
  }
  ends <- attempt(share_warp(as_dist(family), shapes)$inverse(c(-Inf, Inf)))$value
  isTRUE(ends[1L] == 0 && ends[2L] > 1 - 1e-9)
}

#' Normal paper, whose axis of time is even
#' @noRd
normal_paper <- function() {
  share <- list(forward = function(p) stats::qnorm(pmin(pmax(p, 0), 1)), inverse = stats::pnorm)
  list(name = "Normal", time = no_warp, share = share)
}

#' Lognormal paper, for the time that wear takes to reach a threshold
#' @param fit An `alt_degradation`.
#' @noRd
passage_paper <- function(fit) {
  list(
    name = "Lognormal", time = log_warp, share = normal_paper()$share,
    note = if (fit$test$degradation$process != "path") "This process need not be straight on it."
  )
}

#' The parameters that a paper is made for: if shapes follow stress, those of a middle series
#' @inheritParams probability_paper
#' @return A `list` of `values`, named by parameter, and perhaps a `note`.
#' @noRd
paper_parameters <- function(fit, tested) {
  mode <- acting_mode(fit)
  family <- family_in(mode)
  if (is.null(mode$law[["shapes"]])) {
    return(list(values = c(eta = mode$coefficients[["a"]], mode$coefficients[family$shapes])))
  }
  at <- function(name, series) acting_estimates(fit, tested$stresses, name, series)
  defined <- which(!is.na(at("eta", seq_along(tested$labels))))
  if (length(defined) == 0L) abort_input(range_fault(mode)$fault, " at every stress to be drawn.")
  middle <- defined[(length(defined) + 1L) %/% 2L]
  list(
    values = vapply(c("eta", family$shapes), at, 0, middle),
    # In the other families a shape only tilts the line.
    note = if (family$per_time || !family$compiled) {
      paste0("It is straight for the shapes at ", legend_names(tested)[middle], ".")
    }
  )
}

#' The warp from a share failed to the logarithm of a family's quantile
#' @param dist A dist.
#' @param shapes A named `numeric` vector.
#' @noRd
share_warp <- function(dist, shapes) {
  model <- alt_model(~1, dist, c(a = 1, shapes))
  evaluate_at <- function(type, at) {
    known <- which(!is.na(at))
    wanted <- quantities(type, rep.int(1L, length(known)), at[known])
    replace(as.double(at), known, point_estimates(model, law_columns(model$law, NULL, 1L), wanted))
  }
  list(
    forward = function(p) log(evaluate_at("quantile", pmin(pmax(p, 0), 1))),
    inverse = function(y) pmin(evaluate_at("cdf", exp(y)), 1 - 1e-15)
  )
}

#' The warp `log(exp(b t) - 1)`, without overflow
#' @param b `numeric(1)`, above 0.
#' @noRd
gompertz_warp <- function(b) {
  force(b)
  list(
    forward = function(t) b * t + log(-expm1(-b * pmax(t, 0))),
    inverse = function(x) (pmax(x, 0) + log1p(exp(-abs(x)))) / b
  )
}
