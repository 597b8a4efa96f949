# The misses of lower bounds on B10 at use conditions, for the parts that count them test by test.

b10_is_above <- function(fit, true, interval, seed) {
  found <- quietly(predict(
    fit, use, p = 0.1, interval = interval, side = "lower", reps = 199, seed = seed
  ))
  found$lower > true
}

b10_is_rejected <- function(fit, true, seed) {
  core <- asNamespace("accelife")
  found <- core$core_calibrated_test(
    core$with_sample(fit, design = TRUE), core$read_conditions(fit, use)$stresses,
    list(core$quantities("quantile", 1, 0.1)),
    core$interval_request(fit, "calibrated", reps = 199, seed = seed), log(true)
  )
  found$p_value < 0.05 + 1e-9 & found$root < 0
}

# Whether the Wald, profile and calibrated bounds miss. Last, in the first hundred tests, whether
# the search for the calibrated bound gives another verdict than its test does.
b10_misses <- function(fit, true, seed) {
  missed <- b10_is_rejected(fit, true, seed)
  searched <- if (seed <= 100 || is.na(missed)) b10_is_above(fit, true, "calibrated", seed) else NA
  c(
    b10_is_above(fit, true, "wald", seed), b10_is_above(fit, true, "profile", seed),
    if (is.na(missed)) searched else missed, missed != searched
  )
}

tally_misses <- function(rows) {
  last <- ncol(rows)
  data.frame(
    t(colMeans(rows[, -last], na.rm = TRUE)), fitted = nrow(rows), lacking = sum(is.na(rows[, 3L])),
    compared = sum(!is.na(rows[, last])), differ = sum(rows[, last], na.rm = TRUE)
  )
}

print_misses <- function(labels, found, methods) {
  cat("Setting |", methods, "| fitted\n")
  shares <- lapply(found[seq_len(length(found) - 4L)], percent)
  do.call(print_rows, c(list(labels), shares, list(found$fitted)))
  cat(
    "\nThe search and the test differ on", sum(found$differ), "of", sum(found$compared),
    "bounds. Bounds not found:", sum(found$lacking), "\n"
  )
}
