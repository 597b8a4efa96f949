# How far a time axis reaches. Curves go wherever stress takes them, but not far beyond the shares
# failed that the test saw: one of 1,000 hours in which 1% failed says nothing of the median.

beyond_the_test <- 10

#' The times within which each series is worth showing
#' @inheritParams series_curves
#' @return A `list` of the `first` and the `last` time for each tested series and then each use
#'   condition; the `top` share that any reaches by then, and the most that `ever` fail; and
#'   `life`, a `function` from shares to each one's quantile, kept within its times.
#' @noRd
series_reach <- function(view, tested) {
  sets <- Filter(length, list(tested, view$use))
  owner <- rep(seq_along(sets), vapply(sets, function(set) length(set$labels), 0L))
  of_all <- function(type, at) {
    unlist(Map(function(set, at) {
      acting_estimates(view$fit, set$stresses, type, seq_along(at), at)
    }, sets, split(rep_len(at, length(owner)), owner)))
  }
  seen <- seen_shares(view$fit, tested)
  first <- of_all("quantile", seen[1L]) / beyond_the_test
  last <- of_all("quantile", seen[2L]) * beyond_the_test
  first[!is.finite(first)] <- 0
  last[is.na(last) | last <= 0] <- Inf
  list(
    first = first, last = last, top = finite_range(of_all("cdf", last))[2L],
    ever = finite_range(of_all("cdf", Inf))[2L],
    life = function(p) pmin(pmax(of_all("quantile", p), first), last)
  )
}

#' The least and the most that a fit has failed by the times in its test; 0 and 1 without any
#' @inheritParams series_estimates
#' @noRd
seen_shares <- function(fit, tested) {
  lives <- tested$lives
  times <- c(lives$lower, lives$upper)
  kept <- which(times > 0 & times < Inf)
  ends <- lapply(split(times[kept], rep.int(lives$series, 2L)[kept]), range)
  series <- rep(as.integer(names(ends)), each = 2L)
  finite_range(acting_estimates(fit, tested$stresses, "cdf", series, as.double(unlist(ends))))
}

#' A time axis that shows the data and every series, logarithmic if lives differ widely
#' @inheritParams series_curves
#' @return A `list` of `limits`, `log`, and the `top` share of [series_reach()].
#' @noRd
time_axis <- function(view, tested) {
  reach <- series_reach(view, tested)
  life <- function(part) reach$life(part * reach$top)
  typical <- positive_range(c(life(0.25), life(0.75)))
  logged <- typical[2L] > 12 * typical[1L]
  seen <- c(tested$lives$lower, tested$lives$upper)
  last <- life(0.99)
  # A long tail must not squeeze the data.
  if (length(seen) > 0L) last <- pmin(last, 10 * positive_range(c(seen, life(0.5)))[2L])
  ends <- positive_range(c(seen, life(0.01), last))
  list(limits = if (logged) ends else c(0, ends[2L]), log = logged, top = reach$top)
}
