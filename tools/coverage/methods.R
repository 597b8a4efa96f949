# How often each method's 95% lower bound on B10 is too high.

function(tests = 4000) {
  truth <- truths$weibull
  true <- predict(truth, use, p = 0.1)$estimate
  methods <- c("wald", "profile", "bootstrap", "bootstrap-t", "calibrated")
  settings <- data.frame(n = c(3, 5, 10, 30, 5, 10, 30, 5, 10), end = rep(c(Inf, 150, 70), 4:2))
  found <- for_each_setting(nrow(settings), function(k) {
    end <- settings$end[k]
    design <- alt_design(tested, settings$n[k], if (end < Inf) censor_time(end))
    drawn <- simulate(truth, tests, seed = 100 + k, design = design)
    rows <- Map(split(drawn, drawn$sim), seq_len(tests), f = function(data, seed) {
      fit <- fit_simulated(data, truth)
      missed <- function(method) {
        quietly(predict(
          fit, use, p = 0.1, interval = method, side = "lower", reps = 199, seed = seed
        ))$lower > true
      }
      if (!is.null(fit)) c(vapply(methods, missed, NA), failures = sum(data$status))
    })
    rows <- do.call(rbind, rows)
    c(colMeans(rows), fitted = nrow(rows))
  })
  print_rows(
    settings$n, ifelse(settings$end < Inf, settings$end, "none"), round(found[, "failures"]),
    apply(found[, methods], 1L, function(shares) paste(percent(shares), collapse = " | "))
  )
  cat("\nTests with an estimate:", found[, "fitted"], "\n\n")
}
