# How often each side of a calibrated bound misses. A bound misses just when its test rejects the
# true value, which takes one simulation and no search. The search runs too on the first 200 tests
# of each setting, and wherever the fit with the true value is not found.

function(tests = 4000) {
  core <- asNamespace("accelife")
  reps <- 199

  # A row for c, the shape and B10. Is the lower bound too high, and the upper one too low?
  by_search <- function(fit, true, seed) {
    bounds <- function(what, ...) quietly(what(fit, ..., level = 0.9, reps = reps, seed = seed))
    ends <- rbind(
      bounds(confint, 2:3, method = "calibrated"),
      unlist(bounds(predict, use, p = 0.1, interval = "calibrated")[c("lower", "upper")])
    )
    cbind(ends[, 1L] > true, ends[, 2L] < true)
  }
  by_test <- function(fit, true, seed) {
    logged <- c(core$about_coefficients(fit)$logged[2:3], TRUE)
    found <- core$core_calibrated_test(
      core$with_sample(fit, design = TRUE), core$read_conditions(fit, use)$stresses,
      list(core$quantities("coefficient", 2:3), core$quantities("quantile", 1, 0.1)),
      core$interval_request(fit, "calibrated", reps = reps, seed = seed),
      ifelse(logged, log(true), true)
    )
    rejected <- found$p_value < 0.05 + 1e-9
    cbind(rejected & found$root < 0, rejected & found$root > 0)
  }

  settings <- expand.grid(
    n = c(3, 5, 10), censoring = censorings, dist = names(truths), stringsAsFactors = FALSE
  )
  found <- for_each_setting(nrow(settings), function(k) {
    truth <- truths[[settings$dist[k]]]
    true <- c(coef(truth)[2:3], predict(truth, use, p = 0.1)$estimate)
    design <- design_for(truth, settings$n[k], settings$censoring[k])
    drawn <- simulate(truth, tests, seed = k, design = design)
    rows <- Map(split(drawn, drawn$sim), seq_len(tests), f = function(data, seed) {
      fit <- fit_simulated(data, truth)
      if (is.null(fit)) {
        return(NULL)
      }
      missed <- by_test(fit, true, seed)
      searched <- if (seed <= 200 || anyNA(missed)) by_search(fit, true, seed)
      c(
        if (anyNA(missed)) searched else missed, on_bound = fit$at_bound,
        failures = core$count_failures(fit$test$response),
        compared = sum(!is.na(missed == searched)), differ = sum(missed != searched, na.rm = TRUE)
      )
    })
    rows <- do.call(rbind, rows)
    data.frame(
      settings[k, ], term = c("c", "shape", "B10"), side = rep(c("lower", "upper"), each = 3L),
      missed = colMeans(rows[, 1:6], na.rm = TRUE), lacking = colSums(is.na(rows[, 1:6])),
      fitted = nrow(rows), t(colMeans(rows[, c("on_bound", "failures")])),
      t(colSums(rows[, c("compared", "differ")]) / 6), row.names = NULL
    )
  })

  span <- function(x) paste(percent(range(x)), collapse = " to ")
  for (dist in names(truths)) {
    own <- found[found$dist == dist, ]
    spans <- tapply(own$missed, list(own$censoring, own$n), span)[censorings, ]
    print_rows(dist, censorings, spans[, 1L], spans[, 2L], spans[, 3L])
  }
  cat(
    "\nThe search and the test differ on", sum(found$differ), "of", sum(found$compared),
    "bounds. Bounds not found:", sum(found$lacking),
    "\n\nCells outside 4 to 6%, of", nrow(found), "\n"
  )
  outside <- found[abs(found$missed - 0.05) > 0.01 + 1e-9, ]
  outside$missed <- percent(outside$missed)
  print(
    outside[setdiff(names(outside), c("lacking", "compared", "differ"))], digits = 2L,
    row.names = FALSE
  )
}
