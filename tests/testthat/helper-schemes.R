# Tests of one level under each rule of censoring.

unit_exponential <- function() alt_model(~1, "exponential", c(a = 1))

runs_of <- function(rule, n = NULL, nsim = 20000, model = unit_exponential()) {
  simulate(model, nsim, seed = 1, design = alt_design(n = n, censoring = rule))
}

# Simulated tests as rows of `time`, `status` and `count`, whatever their layout.
as_outcomes <- function(runs, k = 1) {
  if (is.null(runs[["removed"]])) {
    return(cbind(runs, count = 1))
  }
  rows <- runs[names(runs) != "removed"]
  rows <- rbind(
    cbind(rows, status = 1, count = 1), cbind(rows, status = 0, count = k * (runs$removed + 1) - 1)
  )
  rows[rows$count > 0, ]
}

# The mean of each column is within four standard errors of what is expected.
expect_averages <- function(values, expected, info = NULL) {
  values <- as.matrix(values)
  errors <- apply(values, 2, sd) / sqrt(nrow(values))
  misses <- abs(colMeans(values) - expected) / (errors + 1e-12)
  expect_true(all(misses < 4), info = paste(info, toString(signif(misses, 2))))
}

stop_at_time <- function(end) {
  censor_by(function(lives) list(time = pmin(lives, end), status = lives <= end))
}

# One of each, for 12 units whose lives are about 1.
every_scheme <- function() {
  list(
    first = censor_hybrid(0.8, 6), last = censor_hybrid(0.8, 6, "last"),
    adaptive = censor_progressive(rep(1, 6), time = 0.4),
    adaptive_groups = censor_progressive(c(1, 1, 0, 0), k = 2, time = 0.4),
    progressive_hybrid = censor_progressive(rep(1, 6), time = 0.8, type = "hybrid"),
    hybrid_groups = censor_progressive(c(1, 1, 0, 0), k = 2, time = 0.8, type = "hybrid"),
    binomial = censor_binomial(6, 0.3), binomial_groups = censor_binomial(4, 0.3, k = 2),
    inspections = censor_inspections(c(0.3, 0.6, 1, 1.5), c(2, 3, 3)),
    users = stop_at_time(0.8)
  )
}

# The left side that suits a simulated table.
formula_for <- function(data, rule, right = quote(power(s))) {
  left <- if (!is.null(data[["removed"]])) {
    call("progressive", quote(time), quote(removed), rule$k)
  } else if (!is.null(data[["lower"]])) {
    quote(Surv(lower, upper, type = "interval2"))
  } else {
    quote(Surv(time, status))
  }
  as.formula(call("~", left, right), globalenv())
}
