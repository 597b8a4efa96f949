# How often the lower bound on B10 misses under schemes that data cannot show, with the design
# declared and without it.

function(tests = 4000) {
  truth <- truths$weibull
  true <- predict(truth, use, p = 0.1)$estimate
  early <- predict(truth, tested[1L, , drop = FALSE], p = 0.3)$estimate
  rules <- list(
    "hybrid, first" = censor_hybrid(early, 5), "hybrid, last" = censor_hybrid(early, 5, "last"),
    adaptive = censor_progressive(rep(1, 5), time = early / 2),
    "progressive hybrid" = censor_progressive(rep(1, 5), time = early, type = "hybrid"),
    binomial = censor_binomial(5, 0.3),
    "withdrawals at inspections" = censor_inspections(early * (1:6) / 4, 1)
  )
  found <- for_each_setting(length(rules), function(k) {
    drawn <- simulate(truth, tests, seed = k, design = alt_design(tested, 10, rules[[k]]))
    rows <- do.call(rbind, Map(split(drawn, drawn$sim), seq_len(tests), f = function(data, seed) {
      misses <- function(design, interval) {
        fit <- fit_simulated(data, truth, design = design)
        if (is.null(fit)) {
          return(NULL)
        }
        bound <- quietly(predict(
          fit, use, p = 0.1, interval = interval, side = "lower", reps = 199, seed = seed
        ))
        bound$lower > true
      }
      c(misses(NULL, "wald"), misses(NULL, "calibrated"), misses(rules[[k]], "calibrated"))
    }))
    data.frame(t(colMeans(rows, na.rm = TRUE)), fitted = nrow(rows), lacking = sum(is.na(rows)))
  })
  cat("Scheme | Wald | calibrated | calibrated with `design` | fitted | bounds not found\n")
  do.call(print_rows, c(list(names(rules)), lapply(found[1:3], percent), found[4:5]))
}
