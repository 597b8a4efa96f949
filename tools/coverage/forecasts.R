# How often a 95% forecast interval holds the count that follows. Each future has a test of its own.

function(tests = 2000) {
  field <- alt_model(~1, "weibull", c(a = 0.001, shape = 1.5))
  by_share <- function(n, p) {
    alt_design(n = n, censoring = censor_time(predict(field, p = p)$estimate))
  }
  setting <- function(label, truth, design, horizon, units = NULL, fixed = NULL) {
    as.list(environment())
  }
  accelerated <- function(label, dist, n, ...) {
    setting(label, truths[[dist]], design_for(truths[[dist]], n, "type I"), ...)
  }
  fleet <- function(count) data.frame(use, age = 200, count = count)
  mixed <- data.frame(s = c(0.5, 3), age = c(0, 100), count = c(1e6, 60))
  settings <- list(
    setting("1,000 in service, 1% failed", field, by_share(1000, 0.01), 50),
    setting("100 in service, 20% failed", field, by_share(100, 0.2), 300),
    setting("the same, shape known", field, by_share(100, 0.2), 300, fixed = c(shape = 1.5)),
    accelerated("survivors of 10 a level", "weibull", 10, 100),
    accelerated("the same, lognormal", "lognormal", 10, 100),
    accelerated("the same, Gompertz", "gompertz", 10, 100),
    accelerated("100 in use, from 5 a level", "weibull", 5, 200, fleet(100)),
    accelerated("10,000 in use, from 5 a level", "weibull", 5, 200, fleet(1e4)),
    accelerated("10,000 in use, from 10 a level", "weibull", 10, 200, fleet(1e4)),
    accelerated("a million at `s = 0.5` and 60 at 3", "weibull", 5, 20, mixed)
  )

  # The failures among units, drawn by R.
  future <- function(truth, units, horizon) {
    units <- stats::aggregate(count ~ ., units, sum)
    chances <- vapply(seq_len(nrow(units)), function(i) {
      age <- units$age[i]
      predict(truth, units[i, ], "cdf", times = age + horizon, age = age)$estimate
    }, 0)
    sum(stats::rbinom(nrow(units), units$count, chances))
  }

  found <- for_each_setting(length(settings), function(k) {
    own <- settings[[k]]
    set.seed(k)
    drawn <- simulate(own$truth, tests, seed = 200 + k, design = own$design)
    rows <- Map(split(drawn, drawn$sim), seq_len(tests), f = function(data, seed) {
      fit <- fit_simulated(data, own$truth, fixed = own$fixed)
      left <- data[data$status == 0L, ]
      if (is.null(fit) || (is.null(own$units) && nrow(left) == 0L)) {
        return(NULL)
      }
      units <- own$units
      if (is.null(units)) units <- data.frame(left[names(left) == "s"], age = left$time, count = 1)
      count <- future(own$truth, units, own$horizon)
      bounds <- quietly(alt_forecast(fit, own$horizon, own$units, reps = 199, seed = seed))
      c(
        seen = sum(data$status), count = count, low = count < bounds$lower,
        high = count > bounds$upper
      )
    })
    colMeans(do.call(rbind, rows))
  })
  print_rows(
    vapply(settings, `[[`, "", "label"), round(found[, "seen"]), round(found[, "count"]),
    percent(1 - found[, "low"] - found[, "high"]), percent(found[, "low"]), percent(found[, "high"])
  )
}
