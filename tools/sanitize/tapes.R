# Families on tapes.
# nolint start: object_usage_linter. The helpers define the samples.

random_formula <- function(seed) {
  family <- random_family(seed)$family
  model <- alt_model(~ power(s), family, c(a = 0.3, c = 0.7, k = 1.2, m = 0.8, b = 0.15),
    c("rate", "time")[1 + seed %% 2]
  )
  data <- simulate(model, design = alt_design(levels_of_s, 47, censor_time(5)))
  fixed <- coef(model)[c("m", "b")]
  predict(model, use, "hazard", times = c(0, 1e-300, 1, 1e300))
  predict(model, use, "mean")
  method <- sample(all_methods, 1)
  if_estimable(
    alt_boot(alt_fit(formula_s, data, family, method, acts_on = model$acts_on, fixed = fixed), 4)
  )
}

# The last case has the most parameters, and a clock.
taped_family <- function(case) {
  dist <- case[[1]]
  model <- alt_model(~ power(s), dist, c(a = 0.25, c = 1.2, case[[2]]), "time")
  design <- alt_design(levels_of_s, 45, censor_time(6))
  data <- simulate(model, design = design)
  held <- case[[2]][-1]
  alt_study(model, design, 1, c("mle", "mps", "cvm"))
  if_estimable(alt_boot(alt_fit(formula_s, data, dist, acts_on = "time", fixed = held), 2))
  stepped <- alt_design(n = 40, censoring = censor_time(6), steps = three_steps)
  stepped <- simulate(model, design = stepped)
  following <- law_for(names(case[[2]])[1])
  if_estimable(alt_fit(formula_s, data, dist, acts_on = "time", shapes = following, fixed = held))
  alt_information(model, design)
  for (acts_on in c("time", "rate")) {
    if_estimable({
      fit <- alt_fit(formula_s, stepped, dist, acts_on = acts_on, steps = three_steps, fixed = held)
      predict(fit, steps = "test", type = "mean", interval = "none")
    })
  }
}
widest <- alt_family("widest", ~ eta * t^k + m * t^(1 + n) * exp(o * t),
  start = c(k = 1, m = 1, n = 1, o = 1)
)
taped_cases <- list(
  list("gamma", c(shape = 2.5)), list("gengamma", c(sigma = 0.5, q = 0.05)),
  list("birnbaum", c(shape = 0.5)), list("invgauss", c(shape = 3)), list("normal", c(sigma = 1)),
  list(alt_limited("gompertz"), c(b = 1, fraction = 0.7)),
  list(alt_shifted("weibull"), c(shape = 4, threshold = 1)),
  list(
    alt_limited(alt_shifted(widest)),
    c(k = 3, m = 0.1, n = 4, o = 0.1, threshold = 0.5, fraction = 0.8)
  )
)

# nolint end
