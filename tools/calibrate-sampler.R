# Simulation-based calibration of Bayesian fits. Coefficients are drawn from the prior and a test
# from them, in plain R. If the posterior is right, the truth ranks evenly among the fit's draws.
# It fails if the least p-value, times their number, is below 1%.
#
#   Rscript tools/calibrate-sampler.R [tests]

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
library(accelife)
RcppParallel::setThreadOptions(numThreads = 1) # such short chains gain nothing from more
helpers <- new.env()
sys.source(file.path("tests", "testthat", "helper-bayes.R"), helpers)
tests <- as.numeric(c(commandArgs(TRUE), 10000)[1])

cases <- helpers$calibration_cases()
p_values <- lapply(names(cases), function(name) {
  unmixed <- 0
  count_unmixed <- function(condition) {
    unmixed <<- unmixed + 1
    invokeRestart("muffleWarning")
  }
  ranks <- withCallingHandlers(
    helpers$calibration_ranks(cases[[name]], tests),
    accelife_not_converged = count_unmixed
  )
  found <- helpers$evenness(ranks, bins = 20)
  cat("\n", name, ": ", tests, " tests, of which ", unmixed, " did not mix\n", sep = "")
  print(round(digits = 3, rbind(
    "p-value of even ranks" = found,
    "% in the lowest 5%" = 100 * colMeans(ranks < 5),
    "% in the highest 5%" = 100 * colMeans(ranks >= 95)
  )))
  found
})
p_values <- unlist(p_values)
quit(status = as.integer(min(p_values) * length(p_values) < 0.01))
