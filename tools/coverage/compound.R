# How often the lower bound on B10 misses with six batches, and with two failure modes. A calibrated
# bound's misses are counted as in calibrated.R.

function(tests = 2000) {
  core <- asNamespace("accelife")
  reps <- 199

  by_search <- function(fit, true, interval, seed) {
    found <- quietly(predict(
      fit, use, p = 0.1, interval = interval, side = "lower", reps = reps, seed = seed
    ))
    found$lower > true
  }
  by_test <- function(fit, true, seed) {
    found <- core$core_calibrated_test(
      core$with_sample(fit, design = TRUE), core$read_conditions(fit, use)$stresses,
      list(core$quantities("quantile", 1, 0.1)),
      core$interval_request(fit, "calibrated", reps = reps, seed = seed), log(true)
    )
    found$p_value < 0.05 + 1e-9 & found$root < 0
  }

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
      missed <- by_test(fit, true, seed)
      searched <- if (seed <= 100 || is.na(missed)) by_search(fit, true, "calibrated", seed) else NA
      ignoring <- fit_simulated(data, truths[[truth$dist[[1L]]]])
      c(
        by_search(fit, true, "wald", seed), by_search(fit, true, "profile", seed),
        if (is.na(missed)) searched else missed, by_search(ignoring, true, "calibrated", seed),
        missed != searched
      )
    }))
    data.frame(
      t(colMeans(rows[, 1:4], na.rm = TRUE)), fitted = nrow(rows), lacking = sum(is.na(rows[, 3L])),
      compared = sum(!is.na(rows[, 5L])), differ = sum(rows[, 5L], na.rm = TRUE)
    )
  })
  cat("Setting | Wald | profile | calibrated | ignoring batches or modes | fitted\n")
  do.call(print_rows, c(
    list(vapply(settings, `[[`, "", "label")), lapply(found[1:4], percent), list(found$fitted)
  ))
  cat(
    "\nThe search and the test differ on", sum(found$differ), "of", sum(found$compared),
    "bounds. Bounds not found:", sum(found$lacking), "\n"
  )
}
