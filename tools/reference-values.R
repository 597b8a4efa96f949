#!/usr/bin/env Rscript
# Writes the values that the tests of distributions compare with. Run it from the package's root:
#
#   Rscript tools/reference-values.R
#
# It needs Rmpfr. The formulas are the textbook ones, subtractions and all: 8,000 bits leave
# hundreds of digits even where the survival is exp(-4000). Inputs are exact doubles, except that
# alpha = exp(-1) stands for 1/e itself.
suppressPackageStartupMessages(library(Rmpfr))

bits <- 8000
big <- function(x) Rmpfr::mpfr(x, bits)
half_pi <- Const("pi", bits) / 2

cases <- rbind(
  data.frame(family = "gomp", b = c(0.5, 0, 1e-300, 1e-12, 1e-6, -1e-12, -0.2), shape = NA),
  data.frame(
    family = "smpog", b = 0.5,
    shape = c(exp(-1), 0.36788, 0.4, 1 - 1e-9, 1, 1 + 1e-9, 1.001, 1.8, 20)
  ),
  data.frame(family = "smpog", b = c(0, 1e-12), shape = c(exp(-1), 1.8)),
  data.frame(family = "expgomp", b = 0.5, shape = c(0.01, 0.25, 1, 3.5, 200)),
  data.frame(family = "expgomp", b = c(0, 1e-12), shape = c(0.25, 3.5))
)
eta <- 0.6

# The cdf and its derivative with respect to the Gompertz cdf `g`.
transform_gompertz <- function(case, g) {
  if (case$family == "gomp") {
    return(list(cdf = g, slope = 1))
  }
  shape <- if (case$shape == exp(-1)) exp(big(-1)) else big(case$shape)
  if (case$family == "expgomp") {
    cdf <- g^shape
    return(list(cdf = cdf, slope = shape * cdf / g))
  }
  factor <- half_pi * exp((g - 1) * log(shape))
  list(cdf = sin(factor * g), slope = cos(factor * g) * factor * (1 + g * log(shape)))
}

tail_rows <- function(case) {
  time <- c(1e-300, 1e-100, 1e-12, 0.01, 0.5, 3, 6)
  time <- c(time, if (case$b == 0.5) c(11, 12.7, 13.4) else c(70, 1150, 1600))
  t <- big(time)
  cumhaz <- if (case$b == 0) eta * t else eta * expm1(case$b * t) / case$b
  at <- transform_gompertz(case, 1 - exp(-cumhaz))
  pdf <- at$slope * eta * exp(case$b * t - cumhaz)
  logs <- list(
    log_pdf = pdf, log_cdf = at$cdf, log_sf = 1 - at$cdf, log_hazard = pdf / (1 - at$cdf)
  )
  data.frame(case, eta, time, lapply(logs, function(x) Rmpfr::asNumeric(log(x))), row.names = NULL)
}

# Bisects on the log of the Gompertz cumulative hazard.
quantile_rows <- function(case) {
  rows <- expand.grid(log_p = c(-1000, -690, -28, -2, -0.5, -1e-20), lower_tail = c(TRUE, FALSE))
  target <- exp(big(rows$log_p))
  target[!rows$lower_tail] <- 1 - target[!rows$lower_tail]
  log_cumhaz <- big(rep(-1014, nrow(rows)))
  for (step in 2^(9:-62)) {
    early <- transform_gompertz(case, -expm1(-exp(log_cumhaz)))$cdf < target
    log_cumhaz <- log_cumhaz + ifelse(early, step, -step)
  }
  scaled <- exp(log_cumhaz) / eta
  rows$quantile <- Rmpfr::asNumeric(if (case$b == 0) scaled else log1p(case$b * scaled) / case$b)
  rows$quantile[case$b * scaled <= -1] <- Inf
  data.frame(case, eta, rows, row.names = NULL)[rows$quantile > 1e-305, ]
}

# The shortest decimal that reads back as the same double.
exact_text <- function(x) {
  short <- sprintf("%.15g", x)
  ifelse(is.na(x) | suppressWarnings(as.numeric(short)) == x, short, sprintf("%.17g", x))
}

write_rows <- function(rows_of, name, cases) {
  rows <- do.call(rbind, lapply(split(cases, seq_len(nrow(cases))), rows_of))
  numbers <- vapply(rows, is.numeric, TRUE)
  rows[numbers] <- lapply(rows[numbers], exact_text)
  write.csv(rows, file.path("tests/testthat/fixtures", name), quote = FALSE, row.names = FALSE)
  cat(nrow(rows), "rows in", name, "\n")
}

# The inverse Gaussian with mean 1, down to tails of about exp(-600).
inverse_gaussian_rows <- function(case) {
  time <- c(10^(-5:5), 0.5, 0.8, 0.97, 1.04, 1.3, 2, 4)
  time <- time[case$shape * (time - 1)^2 / (2 * time) < 600]
  t <- big(time)
  root <- sqrt(case$shape / t)
  mirrored <- exp(2 * big(case$shape)) * Rmpfr::pnorm(-root * (t + 1))
  cdf <- Rmpfr::pnorm(root * (t - 1)) + mirrored
  density <- root / t * exp(-(root * (t - 1))^2 / 2) / sqrt(4 * half_pi)
  exact <- list(cdf = cdf, reliability = 1 - cdf, density = density)
  data.frame(case, time, lapply(exact, Rmpfr::asNumeric), row.names = NULL)
}

write_rows(tail_rows, "distribution_tails.csv", cases)
write_rows(quantile_rows, "distribution_quantiles.csv", cases)
write_rows(inverse_gaussian_rows, "inverse_gaussian.csv", data.frame(shape = 10^c(-3, -1, 0:2, 4)))
