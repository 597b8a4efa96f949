# Hard samples, for the property tests and for tools/hard-samples.R. Each depends on its seed alone.

# Few units in the wrong family, with ties, heavy censoring, an outlier and extreme units.
hard_data <- function() {
  n <- sample(2:10, 1)
  time <- rweibull(n, sample(c(0.3, 1, 3, 20), 1))
  s <- sample(c(1, 2, 4), n, replace = TRUE)
  time <- time / s^sample(c(0, 0, 1, 3), 1)
  if (runif(1) < 0.3) time <- ceiling(2 * time)
  if (runif(1) < 0.2) time[1] <- time[1] * 10^sample(c(-6, 6), 1)
  time <- time * 10^sample(-12:12, 1)
  data.frame(
    s = s * 10^sample(-12:12, 1), x = rbinom(n, 1, 0.5), time = time,
    status = rbinom(n, 1, sample(c(0.3, 0.8, 1, 1), 1)), removed = rpois(n, 2),
    entry = time * runif(n) * rbinom(n, 1, 0.5),
    lower = time * sample(c(0, 0.5, 0.9, 1), n, replace = TRUE),
    upper = time * sample(c(1, 1.2, 3, Inf), n, replace = TRUE)
  )
}

# The arguments of alt_fit(). Families and methods take turns, so 42 seeds cover every pair.
hard_case <- function(seed) {
  withr::local_seed(seed)
  data <- hard_data()
  case <- list(dist = all_dists[seed %% length(all_dists) + 1], method = all_methods[seed %% 6 + 1])
  responses <- c(
    "Surv(time, status)", "Surv(time, status)", "progressive(time, removed)",
    if (case$method == "mle") c("Surv(entry, time, status)", "Surv(lower, upper, type='interval2')")
  )
  change <- sprintf("accelerated(after = %.17g)", median(data$time))
  law <- sample(c("1", "power(s)", "s", "linear(s)", "power(s) + x", "accelerated(x)", change), 1)
  if (law != "linear(s)") case$acts_on <- sample(c("rate", "time"), 1)
  formula <- as.formula(paste(sample(responses, 1), "~", law), globalenv())
  c(list(formula = formula, data = data[all.vars(formula)]), case)
}

# What became of a hard case: "fit", "fit on a bound", "no estimate", "not converged", or a fault.
hard_outcome <- function(case) {
  outcome <- attempt({
    fit <- do.call(accelife::alt_fit, case)
    interval <- if (case$method == "mle") "wald" else "none"
    list(fit = fit, life = predict(fit, case$data[1, , drop = FALSE], interval = interval))
  })
  found <- outcome$value
  if (!all(startsWith(as.character(names(outcome$warnings)), "accelife_"))) {
    return("unclassed warning")
  }
  if (inherits(found, "error")) {
    return(if (inherits(found, "accelife_no_estimate")) "no estimate" else conditionMessage(found))
  }
  fit <- found$fit
  numbers <- c(coef(fit), fit$loglik, fit$objective, found$life$estimate)
  holds <- c(
    "not converged" = !fit$converged,
    "not a number" = anyNA(numbers) || !is.finite(fit$objective) || is.nan(found$life$lower),
    "fit on a bound" = fit$at_bound,
    "fit" = TRUE
  )
  names(which(holds))[1]
}

# The class of a fit's verdict: of its error, or what it warns of.
verdict_of <- function(case) {
  fit <- attempt(do.call(accelife::alt_fit, case))$value
  if (inherits(fit, "error")) {
    return(class(fit)[1])
  }
  holds <- c(
    "not converged" = !fit$converged, "limit fits better" = fit$limit_fits_better,
    "fit on a bound" = fit$at_bound, "fit" = TRUE
  )
  names(which(holds))[1]
}

sound_outcomes <- c("fit", "fit on a bound", "no estimate", "not converged")
