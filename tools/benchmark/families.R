# Users' formulas, and the families that are built from formulas.

formula_study <- function(dist, truth, reps) {
  model <- alt_model(~ power(s), dist, truth)
  alt_study(model, alt_design(three_levels, 20), reps, four_methods, seed = 1)
}

bench_formulas <- function() {
  typed <- alt_family("typed", ~ eta * (exp(b * t) - 1) / b, start = c(b = 1), lower = c(b = 0))
  gompertz <- function(dist) function() summary(formula_study(dist, gompertz_truth, 2e4))
  taken <- seconds_in_turn(list(gompertz(typed), gompertz("gompertz")))
  agree <- close_to(gompertz(typed)()$mean, gompertz("gompertz")()$mean, 1e-6)

  chen <- alt_family("Chen", ~ eta * (exp(t^k) - 1), start = c(k = 0.5))
  truth <- c(a = 0.5, c = 0.6, k = 0.8)
  design <- alt_design(three_levels, 20)
  samples <- split(simulate(alt_model(~ power(s), chen, truth), 100, 1, design = design), ~sim)
  samples <- lapply(samples, function(data) as.list(data[order(data$s, data$time), ]))
  peer <- function() sapply(samples, plain_estimates, "power", truth, plain_chen)
  each <- seconds_in_turn(list(function() summary(formula_study(chen, truth, 2e4)), peer))
  ours <- as.data.frame(formula_study(chen, truth, 100))
  term <- match(ours$term, names(truth))
  ours <- ours[order(ours$sim, match(ours$method, four_methods), term, na.last = NA), ]
  c(
    at_most("A study of 4 estimators with a user's Gompertz; built in", taken[1] / taken[2], 3,
      if (agree) "times" else "times ANSWERS DIFFER"
    ) && agree,
    compare(
      "A replicate of it with a user's Chen; optim", each[1] / 2e4, each[2] / 100, 80,
      median(abs(ours$estimate - peer())) < 1e-3
    )
  )
}

# Each family's shapes, and its F and density at the age eta t.
plain_families <- list(
  gamma = list("gamma", c(shape = 3), function(x, s) list(pgamma(x, s), dgamma(x, s))),
  "generalised gamma" = list("gengamma", c(sigma = 0.5, q = 0.5), function(x, s) {
    y <- x^(s[2] / s[1]) / s[2]^2
    list(pgamma(y, s[2]^-2, lower.tail = s[2] > 0), dgamma(y, s[2]^-2) * y * abs(s[2]) / s[1] / x)
  }),
  "limited Weibull" = list("weibull", c(shape = 3, fraction = 0.7), function(x, s) {
    list(s[2] * pweibull(x, s[1]), s[2] * dweibull(x, s[1]))
  })
)

bench_families <- function() {
  unlist(Map(function(label, case) {
    dist <- if ("fraction" %in% names(case[[2]])) alt_limited(case[[1]]) else case[[1]]
    truth <- c(a = 1, c = 1, case[[2]])
    model <- alt_model(~ power(s), dist, truth)
    data <- simulate(model, seed = 1, design = alt_design(three_levels, 50, censor_time(6)))
    ours <- function() alt_fit(Surv(time, status) ~ power(s), data, dist)
    objective <- function(x) {
      eta <- x[1] * data$s^x[2]
      curves <- case[[3]](eta * data$time, x[-(1:2)])
      -sum(log(ifelse(data$status == 1, eta * curves[[2]], 1 - curves[[1]])))
    }
    peer <- function() suppressWarnings(optim(truth, objective, hessian = TRUE))
    taken <- seconds_in_turn(list(ours, peer), 3)
    compare(
      paste0("One censored fit, 150 units, ", label, "; optim"), taken[1], taken[2], 3,
      close_to(ours()$objective, peer()$value, 1e-5)
    )
  }, names(plain_families), plain_families))
}
