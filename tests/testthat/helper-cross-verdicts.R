# What became of a case of helper-crosses.R. Scripts in tools/ source this file too.

sound_crosses <- c(
  "optimum", "optimum, and a limit fits better", "posterior", "no failures", "no definition",
  "refused: no optimum is found", "refused: no point to search from", "improper posterior",
  "readings stand still", "fit", "refused", "bounds in order",
  "no bound, with a warning", "question refused"
)
# The user is told of these, but they should be rare.
rare_crosses <- c("not converged", "chains not mixed")
slow_crosses <- c("slow fit", "slow search", "slow bounds")

# The verdict on the fit, and on its bounds if it has any. Without `search`, no optimum is checked.
cross_outcome <- function(case, search = TRUE, seconds = Inf) {
  tried <- within_seconds(attempt(suppressMessages(fit_cross(case))), seconds)
  if (is.null(tried)) {
    return("slow fit")
  }
  fit <- tried$value
  verdict <- unclassed_in(tried) %or% plain_verdict(fit, case)
  if (search && verdict %in% c("fit", "refused")) {
    verdict <- within_seconds(searched_verdict(fit, case), seconds) %or% "slow search"
  }
  if (inherits(fit, "error")) {
    return(verdict)
  }
  answer <- within_seconds(attempt(suppressMessages(ask_cross(fit, case))), seconds)
  c(verdict, if (is.null(answer)) "slow bounds" else bounds_verdict(answer, fit, case))
}

`%or%` <- function(x, y) if (is.null(x)) y else x

# The value of `code`, or NULL if it took too much processor time.
within_seconds <- function(code, seconds) {
  if (seconds == Inf) {
    return(code)
  }
  loadNamespace("survival") # which takes longer than most fits
  used <- function() sum(proc.time()[1:2])
  end <- used() + seconds
  # The core takes the limit for an interrupt, after R has printed it.
  shown <- options(show.error.messages = FALSE)
  on.exit(options(shown))
  found <- tryCatch(interrupt = identity, error = identity, {
    setTimeLimit(cpu = seconds)
    code
  })
  setTimeLimit()
  if (used() >= end - 0.02) NULL else if (inherits(found, "condition")) stop(found) else found
}

unclassed_in <- function(tried) {
  if (inherits(tried$value, "error") && !inherits(tried$value, "accelife_condition")) {
    paste("unclassed error:", conditionMessage(tried$value))
  } else if (!all(startsWith(as.character(names(tried$warnings)), "accelife_"))) {
    "unclassed warning"
  }
}

# What can be said without a search.
plain_verdict <- function(fit, case) {
  if (inherits(fit, "error")) {
    return(refusal_verdict(fit, case))
  }
  bayes <- case$traits$method == "bayes"
  holds <- c(
    "not a number" = anyNA(c(coef(fit), fit$loglik, fit$objective)),
    "outside its limits" = any(coef(fit) < fit$limits$lower | coef(fit) > fit$limits$upper),
    "chains not mixed" = bayes && !fit$converged, posterior = bayes,
    "not converged" = !fit$converged, "no failures" = is_failure_free(case), fit = TRUE
  )
  names(which(holds))[1]
}

is_failure_free <- function(case) {
  data <- case$arguments$data
  failed <- if (identical(case$traits$censoring, "one-shot")) data$early else data$status
  if (is.null(failed) && !is.null(data$upper)) failed <- !is.na(data$upper)
  !is.null(failed) && !any(failed == 1)
}

refusal_verdict <- function(error, case) {
  if (!is.null(error$conflict)) {
    return(if (has_conflict(error$conflict, case)) "no definition" else "false conflict")
  }
  holds <- c(
    "readings stand still" = grepl("must move on", conditionMessage(error)) && stands_still(case),
    "refused as bad input" = !inherits(error, "accelife_no_estimate"),
    "improper posterior" = case$traits$method == "bayes", "no failures" = is_failure_free(case),
    refused = TRUE
  )
  names(which(holds))[1]
}

# A gamma process's increments may be lost in the rounding of its readings.
stands_still <- function(case) {
  data <- case$arguments$data
  first <- !duplicated(data$id)
  case$traits$family == "gamma" && any(diff(data$y)[!first[-1]] == 0, data$y[data$t > 0] == 0)
}

# Has a case the pair of features that a refusal names?
has_conflict <- function(name, case) {
  x <- case$traits
  has <- function(pattern) any(grepl(pattern, x$family))
  ranks <- !x$method %in% c("mle", "bayes")
  untimed <- x$censoring %in% untimed_censoring
  on_time <- x$acts_on == "time"
  cycles <- x$history %in% c("cycle", "waves")
  at_zero <- any(case$arguments$data$time == 0)
  all(switch(name,
    ranks_intervals = , ranks_left_censoring = c(ranks, untimed),
    ranks_late_entry = c(ranks, x$censoring == "late entry"), ranks_modes = c(ranks, x$modes > 1),
    ranks_batches = c(ranks, x$batches),
    linear_on_time = c(x$law == "linear", on_time, has("gompertz|smpog|\\bnormal|chen|shifted")),
    exposure_stepped_shape = c(on_time, x$shapes == "stress", x$history != "constant"),
    threshold_rate_profile = c(has("shifted"), !on_time, cycles | x$history == "ramp"),
    threshold_time_batches = c(has("shifted"), on_time, x$batches),
    threshold_modes_intervals = c(has("shifted"), x$modes > 1, untimed),
    regression_family = c(x$method == "rank", !all(x$family %in% survreg_dists)),
    regression_cycles = c(x$method == "rank", cycles),
    c(endsWith(name, "at_zero"), at_zero)
  ))
}

bounds_verdict <- function(answer, fit, case) {
  found <- answer$value
  if (inherits(found, "error") || !is.null(unclassed_in(answer))) {
    return(unclassed_in(answer) %or% question_refusal(found, case))
  }
  # The others come from a few replicates, and may miss a biased estimate.
  around <- fit$method == "mle" && fit$converged && case$traits$question != "forecast" &&
    case$traits$interval %in% c("wald", "wald-plain", "profile")
  slack <- 1e-9 * pmin(abs(found$estimate), 1e300)
  outside <- found$lower > found$estimate + slack | found$upper < found$estimate - slack
  lacking <- anyNA(found[c("estimate", "lower", "upper")])
  holds <- c(
    "bounds out of order" = any(found$lower > found$upper, na.rm = TRUE),
    "estimate outside its bounds" = around && any(outside, na.rm = TRUE),
    "no bound, and no warning" = lacking && length(answer$warnings) == 0,
    "no bound, with a warning" = lacking, "bounds in order" = TRUE
  )
  names(which(holds))[1]
}

# The mission of ask_cross() is a history like any other.
question_refusal <- function(error, case) {
  if (case$traits$question == "mission") case$traits$history <- "mission"
  true <- !is.null(error$conflict) && has_conflict(error$conflict, case)
  if (true) "question refused" else paste("question refused:", strtrim(conditionMessage(error), 70))
}

# "agree", if a fit's predictions agree with each other and with those of its saved copy.
predictions_verdict <- function(case) {
  fit <- attempt(suppressMessages(fit_cross(case)))$value
  if (inherits(fit, "error") || !fit$converged || is_failure_free(case)) {
    return("no estimate")
  }
  saved <- unserialize(serialize(fit, NULL))
  at <- function(x, ...) {
    suppressWarnings(predict(x, transform(cross_use, s = 2, temp = 100), interval = "none", ...))
  }
  p <- c(0.01, 0.3, 0.7)
  times <- at(fit, p = p)$estimate
  # A posterior's medians need not agree.
  usable <- which(times > 0 & times < Inf & fit$method != "bayes")
  # A shifted normal fails in one lump at its threshold, which is the quantile of any lesser share.
  beside <- function(i) at(fit, "cdf", times = times[i] * (1 + c(-1e-9, 1e-9)))$estimate
  usable <- Filter(function(i) !identical(beside(i) > p[i] * c(0, 1.001), c(FALSE, TRUE)), usable)
  p <- p[usable]
  of <- function(type) if (length(p) > 0) at(fit, type, times = times[usable])$estimate
  near <- function(x, y) isTRUE(all(abs(x - y) <= 1e-5 * abs(y)))
  holds <- c(
    "the saved copy differs" = !identical(at(saved), at(fit)),
    "cdf does not invert the quantile" = !near(of("cdf"), p),
    "cumulative hazard differs" = !near(of("cumhaz"), -log1p(-p)),
    "density differs" = !near(of("density"), of("hazard") * (1 - p)), agree = TRUE
  )
  names(which(holds))[1]
}

# The search -------------------------------------------------------------------------------------

# No search may beat a fit, or end at a curved optimum where there is said to be none.
searched_verdict <- function(fit, case) {
  withr::local_seed(1)
  if (inherits(fit, "error")) {
    return(searched_refusal(case))
  }
  best <- search_cross(fit, case)
  beaten <- isTRUE(best$value < fit$objective - 1e-5 * min(abs(fit$objective) + 0.01, 10))
  # A likelihood has no bound as a threshold nears a failure.
  told <- fit$limit_fits_better || any(grepl("shifted", case$traits$family))
  holds <- c(
    optimum = !beaten, "beaten" = isTRUE(best$curved), "optimum, and a limit fits better" = told,
    "beaten by a limit" = TRUE
  )
  names(which(holds))[1]
}

# An optimum may be a local one, so a wider search follows it. Each mode must rest on failures whose
# cause is known, and in that search the others count as survivors.
searched_refusal <- function(case) {
  best <- search_cross(NULL, case)
  if (isTRUE(best$curved)) {
    data <- case$arguments$data
    if (!is.null(data$status)) case$arguments$data$status[is.na(data[["mode"]])] <- 0
    case$arguments$design <- NULL
    # With a threshold, the estimate is meant to be a local optimum.
    pushes <- if (!any(grepl("shifted", case$traits$family))) c(-6, -3, 3, 6)
    best <- search_cross(NULL, case, rep(c(3, 10, 30), 10), pushes)
  }
  if (is.null(best)) {
    return("refused: no point to search from")
  }
  if (best$curved) "refused, but there is an optimum" else "refused: no optimum is found"
}

# The lowest `value` that nlminb() finds from the nominal coefficients and from points some standard
# errors away from the best so far, its `coef`, and whether it is `curved` there. With `pushes`, it
# also starts from the best with each coordinate in turn held that far away.
search_cross <- function(fit, case, spreads = c(2, 5), pushes = NULL) {
  anchor <- fit %or% nominal_fit(case)
  space <- if (!is.null(anchor)) search_space(anchor, case)
  if (length(space$nominal) == 0) {
    return(NULL)
  }
  starts <- c(list(space$nominal), if (!is.null(fit)) list(space$position(coef(fit))))
  ends <- lapply(starts, descend, space)
  lowest <- function() ends[[which.min(vapply(ends, `[[`, 0, "value"))]]
  if (lowest()$value == Inf) {
    return(NULL)
  }
  for (spread in spreads) ends <- c(ends, list(descend(displaced(lowest(), space, spread), space)))
  from <- lowest()$x
  for (push in pushes) ends <- c(ends, lapply(seq_along(from), pushed, from, push, space))
  best <- lowest()
  list(value = best$value, coef = space$coef(best$x), curved = is_curved(best, space))
}

# A fit with nothing left to estimate still has its objective.
nominal_fit <- function(case) {
  case$arguments[c("fixed", "lower", "upper")] <- list(case$nominal, NULL, NULL)
  fit <- attempt(suppressMessages(fit_cross(case)))$value
  if (!inherits(fit, "error")) fit
}

# The free coefficients as a point `x`, with logarithms taken of those that cannot be negative.
search_space <- function(anchor, case) {
  about <- coefficient_roles(anchor)
  free <- about$names %in% setdiff(names(case$nominal), names(case$arguments$fixed))
  logged <- (about$logged | about$lower >= 0)[free]
  link <- function(values) replace(values[free], logged, log(values[free][logged]))
  limit <- function(side) {
    given <- case$arguments[[side]]
    link(replace(about[[side]], match(names(given), about$names), given))
  }
  coef_at <- function(x) replace(coef(anchor), free, ifelse(logged, exp(x), x))
  nominal <- link(case$nominal[about$names])
  objective <- alt_objective(anchor)
  list(
    nominal = nominal, lower = limit("lower"), upper = limit("upper"), coef = coef_at,
    position = function(coef) ifelse(is.finite(link(coef)), link(coef), nominal - 8),
    at = function(x) {
      found <- if (!anyNA(x)) tryCatch(objective(coef_at(x)), accelife_bad_input = function(e) NULL)
      slope <- ifelse(logged, exp(x), 1)
      gradient <- attr(found, "gradient")[free] * slope
      hessian <- attr(found, "hessian")[free, free] * slope * rep(slope, each = length(x))
      if (is.null(found) || !all(is.finite(c(found, gradient, hessian)))) {
        return(list(x = x, value = Inf))
      }
      hessian <- hessian + diag(gradient * logged, length(x))
      list(x = x, value = c(found), gradient = gradient, hessian = hessian)
    }
  )
}

descend <- function(start, space) {
  last <- best <- space$at(pmin(pmax(start, space$lower), space$upper))
  if (last$value == Inf) {
    return(last)
  }
  part <- function(name) {
    function(x) {
      if (!identical(x, last$x)) last <<- space$at(x)
      if (last$value < best$value) best <<- last
      last[[name]] %or% best[[name]]
    }
  }
  suppressWarnings(nlminb(
    last$x, part("value"), part("gradient"), part("hessian"), scale = sqrt(curvatures(last)),
    control = list(iter.max = 60, eval.max = 90), lower = space$lower, upper = space$upper
  ))
  best
}

pushed <- function(i, from, push, space) {
  held <- space
  held$lower[i] <- held$upper[i] <- min(max(from[i] + push, space$lower[i]), space$upper[i])
  descend(descend(from, held)$x, space)
}

curvatures <- function(point) pmax(abs(diag(point$hessian)), 1e-12)

# Steps along the principal axes, as columns, on each of which a quadratic rises by a half.
principal_steps <- function(point) {
  size <- sqrt(curvatures(point))
  axes <- eigen(point$hessian / outer(size, size), symmetric = TRUE)
  axes$vectors / outer(size, sqrt(pmax(axes$values, 1e-14)))
}

# The distances are on a smaller scale than a likelihood.
objective_unit <- function(point) min(abs(point$value) + 1e-3, 1)

displaced <- function(point, space, spread) {
  step <- c(principal_steps(point) %*% rnorm(length(point$x))) * sqrt(objective_unit(point))
  for (shrinkage in 4^-(0:15)) {
    x <- pmin(pmax(point$x + spread * shrinkage * step, space$lower), space$upper)
    if (space$at(x)$value < point$value + 40 * spread^2) break
  }
  x
}

# Does the objective rise as its Hessian says, on both sides along every axis? On a plateau or a
# ridge it does not.
is_curved <- function(point, space) {
  rise <- 1e-4 * objective_unit(point)
  steps <- principal_steps(point) * sqrt(2 * rise)
  found <- apply(cbind(steps, -steps), 2, function(step) space$at(point$x + step)$value)
  all(abs((found - point$value) / rise - 1) < 0.5)
}
