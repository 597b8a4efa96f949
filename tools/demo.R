# Installs accelife with whatever it lacks, then analyses the pump motor test.
#
#   Rscript tools/demo.R

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
source("tools/setup.R")
install_checkout()

library(accelife)
analysis <- expression(
  fit <- alt_fit(time ~ power(density), pump_motor, dist = "gompertz"),
  summary(fit),
  AIC(fit),
  alt_ks(fit),
  alt_loocv(fit),
  predict(fit, data.frame(density = 0.8), p = 0.1, interval = "calibrated", side = "lower")
)
source(exprs = analysis, echo = TRUE, max.deparse.length = Inf, width.cutoff = 100L)
