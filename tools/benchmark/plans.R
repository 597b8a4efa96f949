# Plans for several stresses.

bench_plans <- function() {
  coef <- c(a = 800, c_temp = 0.65, c_volt = 2.5, shape = 2)
  two <- alt_model(~ arrhenius(temp, "C") + power(volt), "weibull", coef)
  three <- alt_model(~ arrhenius(temp, "C") + power(volt) + rh, "weibull", c(coef, c_rh = 0.01))
  use <- list(temp = 40, volt = 4, rh = 30)
  range <- list(temp = c(50, 150), volt = c(5, 10), rh = c(40, 90))
  row <- function(work, model, stresses, rule = censor_time(2000), type = "optimum") {
    plan <- function() {
      alt_plan(model, 200, rule, use = use[stresses], range = range[stresses], type = type)
    }
    at_most(work, seconds(plan), 1, "s")
  }
  c(
    row("An optimum plan for two stresses", two, 1:2),
    row("A compromise plan for two stresses", two, 1:2, type = "compromise"),
    row("A plan for two stresses whose levels stop at a failure", two, 1:2, censor_failures(20)),
    row("An optimum plan for three stresses", three, 1:3)
  )
}
