# How often the lower bound on B10 misses with six batches, and with two failure modes. A calibrated
# bound's misses are counted as in calibrated.R.

function(tests = 2000) {
  lots <- list(
    "at every level" = merge(tested, data.frame(lot = 1:6)),
    "two to a level" = data.frame(s = rep(tested$s, each = 2), lot = 1:6)
  )
  in_batches <- function(dist, sd, censoring, placed = "at every level") {
    plain <- truths[[dist]]
    rule <- design_for(plain, 3, censoring)$censoring[[1L]]
    list(
      label = paste(dist, placed, sd, censoring, sep = " | "),
      truth = alt_model(~ power(s) + (1 | lot), dist, c(coef(plain), sd_lot = sd)),
      design = alt_design(lots[[placed]], 54 / nrow(lots[[placed]]), rule)
    )
  }
  # The seal causes one failure in four under test, and limits life in use.
  with_modes <- function(n) {
    coef <- c(seal.a = 0.002, seal.c = 0.8, seal.shape = 2, wire = coef(truths$weibull))
    truth <- alt_model(~ power(s), c(seal = "weibull", wire = "weibull"), coef)
    list(label = paste("two modes |", n), truth = truth, design = alt_design(tested, n))
  }
  settings <- list(
    in_batches("weibull", 1, "none"), in_batches("weibull", 0.4, "type I"),
    in_batches("weibull", 0.1, "none"), in_batches("lognormal", 0.4, "none"),
    in_batches("weibull", 0.4, "none", "two to a level"), with_modes(10), with_modes(30)
  )

  found <- for_each_setting(length(settings), function(k) {
    truth <- settings[[k]]$truth
    true <- predict(truth, use, p = 0.1)$estimate
    drawn <- simulate(truth, tests, seed = k, design = settings[[k]]$design)
    rows <- do.call(rbind, Map(split(drawn, drawn$sim), seq_len(tests), f = function(data, seed) {
      fit <- fit_simulated(data, truth, mode = data$mode)
      if (is.null(fit)) {
        return(NULL)
      }
      ignoring <- fit_simulated(data, truths[[truth$dist[[1L]]]])
      append(b10_misses(fit, true, seed), b10_is_above(ignoring, true, "calibrated", seed), 3L)
    }))
    tally_misses(rows)
  })
  print_misses(
    vapply(settings, `[[`, "", "label"), found,
    "Wald | profile | calibrated | ignoring batches or modes"
  )
}
