# What the data say without a family. *Lives* are a table with a row for each group of units:
# `lower` and `upper` enclose the failure (equal if it was seen; `upper` is Inf for survivors),
# with `entry`, `count` and `level`, and the `cause` if the test has modes.

#' The lives of a test
#' @param test A test.
#' @param levels The result of [test_levels()].
#' @noRd
observed_lives <- function(test, levels) {
  sample <- c(test$response, list(level = levels$index))
  if (!is.null(sample$removed)) sample <- with_survivors(sample)
  size <- length(sample$time)
  lives <- new_table(list(
    lower = replace(sample$time, sample$status == 2L, 0),
    upper = replace(sample$upper %||% sample$time, sample$status == 0L, Inf),
    entry = sample$entry %||% numeric(size), count = sample$count %||% rep.int(1, size),
    level = sample$level
  ))
  lives$cause <- sample[["cause"]]
  take_rows(lives, lives$count > 0)
}

#' Put lives on another clock
#' @param lives Lives.
#' @param clock A `function` of times and of their rows in `lives`, increasing in time.
#' @noRd
retime_lives <- function(lives, clock) {
  seen <- lives$lower == lives$upper
  for (name in c("lower", "upper", "entry")) {
    rows <- which(lives[[name]] > 0 & lives[[name]] < Inf & !(seen & name == "upper"))
    if (length(rows) > 0L) lives[[name]][rows] <- clock(lives[[name]][rows], rows)
  }
  lives$upper[seen] <- lives$lower[seen]
  lives
}

#' The nonparametric estimate of the distribution function
#' @param lives Lives.
#' @param cumhaz A `function` of time: the model's, for spells in which no unit was watched.
#' @return A `data.frame` of `time`, `cdf` and `position`. The position is the middle of the jump
#'   at a failure that was seen, and `cdf` at the end of an interval.
#' @noRd
estimate_cdf <- function(lives, cumhaz) {
  inspected <- any(lives$lower < lives$upper & lives$upper < Inf)
  if (inspected) turnbull_cdf(lives) else product_limit_cdf(lives, cumhaz)
}

#' Sums of weights up to given values
#' @param values,weights,at `numeric`.
#' @param strictly `logical(1)`: leave out the values that equal `at`?
#' @noRd
sum_up_to <- function(values, weights, at, strictly = FALSE) {
  sorted <- order(values, method = "radix")
  c(0, cumsum(weights[sorted]))[findInterval(at, values[sorted], left.open = strictly) + 1L]
}

#' Sums of weights at each of the sorted values that there are
#' @inheritParams sum_up_to
#' @noRd
sum_at <- function(values, weights, at) diff(c(0, sum_up_to(values, weights, at)))

#' Kaplan and Meier's estimate, with late entry
#' @inheritParams estimate_cdf
#' @noRd
product_limit_cdf <- function(lives, cumhaz) {
  lives <- take_rows(lives, order(lives$lower, method = "radix"))
  # An adjusted life is infinite if so many never fail at its new condition.
  failed <- lives$upper == lives$lower & lives$upper < Inf
  time <- unique(lives$lower[failed])
  failures <- sum_at(lives$lower[failed], lives$count[failed], time)
  late <- lives$entry > 0
  waiting <- sum(lives$count[late]) - sum_up_to(lives$entry[late], lives$count[late], time, TRUE)
  at_risk <- sum(lives$count) - waiting - sum_up_to(lives$lower, lives$count, time, TRUE)
  jump <- -log1p(-failures / at_risk)
  # Units that enter later show that the last one at risk was not the last one alive.
  jump[failures == at_risk & waiting > 0] <- 1
  unwatched <- if (any(late)) unwatched_hazard(lives, time, cumhaz) else 0
  before <- c(0, cumsum(jump))[seq_along(time)] + unwatched
  cdf <- -expm1(-before - jump)
  new_table(list(time = time, cdf = cdf, position = (cdf - expm1(-before)) / 2))
}

#' The model's hazard over the spells before each time in which no unit was watched
#' @inheritParams estimate_cdf
#' @param time `numeric`.
#' @noRd
unwatched_hazard <- function(lives, time, cumhaz) {
  sorted <- order(lives$entry, method = "radix")
  entry <- lives$entry[sorted]
  watched <- c(0, cummax(lives$lower[sorted]))[seq_along(entry)]
  gap <- entry > watched
  if (any(gap)) sum_up_to(entry[gap], cumhaz(entry[gap]) - cumhaz(watched[gap]), time, TRUE) else 0
}

#' Turnbull's estimate
#' @inheritParams estimate_cdf
#' @noRd
turnbull_cdf <- function(lives) {
  # Each time has an even key, and the odd key after it stands for the gap up to the next time.
  times <- sort(unique(c(lives$lower, lives$upper)), method = "radix")
  first <- 2 * match(lives$lower, times) + (lives$lower < lives$upper)
  last <- 2 * match(lives$upper, times)
  # All the chance lies in the cells where a range's start is followed directly by a range's end.
  ends <- sort(unique(last), method = "radix")
  ends <- ends[diff(c(0L, findInterval(ends, sort(first, method = "radix")))) > 0L]
  begin <- findInterval(first, ends, left.open = TRUE)
  end <- findInterval(last, ends)
  range <- begin * (length(ends) + 1) + end
  distinct <- which(!duplicated(range))
  distinct <- distinct[order(range[distinct], method = "radix")]
  units <- sum_at(range, lives$count, range[distinct])
  cdf <- core_turnbull(begin[distinct], end[distinct], units, length(ends))
  jump <- diff(c(0, cdf))
  estimate <- new_table(list(
    time = times[ends / 2], cdf = cdf, position = cdf - (ends %in% first) * jump / 2
  ))
  take_rows(estimate, estimate$time < Inf & jump > 1e-3 / sum(units))
}

#' Sentences that say where the points of an estimate come from
#' @param lives Lives.
#' @noRd
estimate_note <- function(lives) {
  if (all(lives$upper == Inf)) {
    NULL
  } else if (any(lives$lower < lives$upper & lives$upper < Inf)) {
    "Points: Turnbull's estimate."
  } else if (any(lives$entry > 0)) {
    "Points: the Kaplan-Meier estimate with late entry; the model covers unwatched times."
  } else {
    "Points: midpoints of the Kaplan-Meier steps."
  }
}
