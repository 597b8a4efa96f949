# How often the lower bound on B10 misses in a degradation test, with readings that are drawn in
# plain R. A calibrated bound's misses are counted as in calibrated.R.

function(tests = 2000) {
  plain <- new.env()
  sys.source(file.path(folder, "../../tests/testthat/helper-degradation.R"), plain)
  settings <- expand.grid(n = c(10, 5), process = plain$all_processes, stringsAsFactors = FALSE)
  found <- for_each_setting(nrow(settings), function(k) {
    process <- settings$process[k]
    n <- settings$n[k]
    true <- plain$plain_wear_quantile(process, plain$wear_coef(process), use$s)
    rows <- do.call(rbind, lapply(seq_len(tests), function(seed) {
      # A destructive test shares a level's units out over the five times.
      each <- if (process == "destructive") n / 5 else n
      data <- plain$wear_test(process, each, seed = k * tests + seed, s = tested$s)
      fit <- tryCatch(quietly(plain$fit_wear(process, data)), accelife_no_estimate = identity)
      if (isTRUE(fit$converged)) b10_misses(fit, true, seed)
    }))
    tally_misses(rows)
  })
  labels <- paste(settings$process, settings$n, sep = " | ")
  print_misses(labels, found, "Wald | profile | calibrated")
}
