# Studies under each rule of censoring, beside those under type II with as many units and about as
# many failures.

bench_schemes <- function() {
  model <- alt_model(~ power(s), "weibull", c(a = 0.8, c = 0.5, shape = 1.5))
  study <- function(rule, n, reps = 3e5 / n) {
    design <- alt_design(data.frame(s = 1:3), n, rule)
    function() alt_study(model, design, reps, seed = 1)
  }
  built_in <- unlist(lapply(c(30, 200), function(n) {
    r <- n / 2
    rules <- list(
      censor_failures(r), "Hybrid, first" = censor_hybrid(0.8, r),
      "Hybrid, last" = censor_hybrid(0.5, r, "last"),
      Adaptive = censor_progressive(rep(1, r), time = 0.8),
      "Progressive hybrid" = censor_progressive(rep(1, r), time = 1.8, type = "hybrid"),
      Binomial = censor_binomial(r, 2 / r),
      "Withdrawals at five inspections" = censor_inspections(1:5 / 5, n %/% 15)
    )
    taken <- seconds_in_turn(lapply(rules, study, n))
    work <- sprintf("%s, %d units a level, over type II", names(rules)[-1], n)
    Map(at_most, work, taken[-1] / taken[1], 1.5, "times")
  }))
  own <- censor_by(function(lives) list(time = pmin(lives, 0.8), status = lives <= 0.8))
  each <- seconds(study(own, 30, 1000)) / 3000
  c(built_in, at_most("A level of 30 units under censor_by()", 1e6 * each, 200, "us"))
}
