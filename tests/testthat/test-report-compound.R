skip_if_not_installed("ggplot2")
skip_if_not_installed("htmltools")
skip_if_not_installed("xml2")

odd <- "<b>&{x}: \u00e9"
# The seal is rare in the test, and ends life in use.
truth <- alt_model(
  ~ power(s), c(seal = "exponential", wire = "exponential"),
  c(seal.a = 2e-4, seal.c = 1, wire.a = 2e-5, wire.c = 4)
)
units <- simulate(truth, design = alt_design(data.frame(s = 2:4), n = 24), seed = 1)
units$mode <- ifelse(units$mode == "seal", odd, "wire")
units$lot <- rep_len(c("A", "B", "C", odd), nrow(units))
cells <- function(page, id) {
  rows <- find_all(page, sprintf("//table[@id='%s']/tbody/tr", id))
  do.call(rbind, lapply(rows, text_of, "td"))
}

test_that("a report names the mode that limits life, and cautions if another was seen more", {
  fit <- alt_fit(time ~ power(s), units, "exponential", mode = mode)
  use <- data.frame(s = c(1, 3.5))
  report <- report_without_pictures(fit, use, interval = "wald")
  page <- report$page
  rates <- unname(vapply(c(odd, "wire"), function(mode) {
    own <- units$mode == mode
    1 / predict(survival::survreg(survival::Surv(time, own) ~ log(s), units, dist = "exp"), use)
  }, c(0, 0)))
  shares <- paste0(round(100 * c(t(rates / rowSums(rates)))), "%")
  counts <- c(sum(units$mode == odd), sum(units$mode == "wire"))

  expect_equal(cells(page, "modes-tested")[, 1], c(odd, "wire"))
  expect_equal(as.numeric(cells(page, "modes-tested")[, 3]), counts)
  expect_equal(table_numbers(page, "modes-life")[, 1], -log(0.9) / c(t(rates)), tolerance = 1e-4)
  expect_equal(cells(page, "modes-shares")[, 3:4], cbind(shares, shares), ignore_attr = TRUE)
  verdict <- text_of(page, "//div[@class='verdict']")
  expect_match(verdict, paste0("At s = 1, the mode \"", odd, "\" limits life"), fixed = TRUE)
  expect_match(verdict, "At s = 3.5, the mode \"wire\" limits life", fixed = TRUE)
  caution <- grep("not the mode seen most", report$cautions, value = TRUE)
  expect_match(caution, paste0("At s = 1, life is limited by \"", odd), fixed = TRUE)
  expect_match(caution, sprintf("caused %d failures there.*caused %d", counts[1], counts[2]))
  expect_no_match(caution, "s = 3.5")
  expect_length(find_all(page, "//b"), 0)

  code <- parse(text = text_of(page, "//section[@id='reproduce']/pre"))
  again <- list2env(list(alt_report = function(fit, file, ...) report_without_pictures(fit, ...)))
  expect_equal(eval(code[-1], again)[c("bound", "cautions")], report[c("bound", "cautions")])
})

test_that("a report is for a new batch, and shows how the batches differ", {
  lots <- transform(units, time = time * c(0.3, 1, 3, 1.2))
  fit <- alt_fit(time ~ power(s) + (1 | lot), lots, "lognormal", acts_on = "time")
  report <- report_without_pictures(fit, data.frame(s = 1), interval = "wald")
  page <- report$page
  b <- coef(fit)
  spread <- sqrt(b[["sigma"]]^2 + b[["sd_lot"]]^2)
  expect_equal(report$estimate, qlnorm(0.1, 0, spread) / b[["a"]], tolerance = 1e-6)
  expect_match(text_of(page, "//div[@class='verdict']"), "new batch")
  expect_equal(table_numbers(page, "levels")[, 1], rep(24, 3))

  # A lognormal's batch has a normal effect, shrunk towards 0.
  means <- tapply(-log(lots$time * b[["a"]] * lots$s^b[["c"]]), lots$lot, mean)
  factors <- exp(means * b[["sd_lot"]]^2 / (b[["sd_lot"]]^2 + b[["sigma"]]^2 / 18))
  factors <- as.vector(factors[cells(page, "batch-factors")[, 1]])
  expect_equal(table_numbers(page, "batch-factors")[, 3], factors, tolerance = 1e-4)
  alike <- survival::survreg(survival::Surv(time) ~ log(s), lots, dist = "lognormal")
  statistic <- signif(2 * (c(logLik(fit)) - c(logLik(alike))), 3)
  expect_match(
    text_of(page, "//section[@id='batches']"), paste0("The batches differ.* is ", statistic, ",")
  )
  expect_match(report$cautions, "only 4 batches", all = FALSE)
  expect_no_match(report$cautions, "reject.*batches")
})

test_that("where calibration is dear, only the verdict has it, and the page says so", {
  fit <- alt_fit(time ~ power(s), units, "exponential", mode = mode)
  use <- data.frame(s = 3.5)
  report <- report_without_pictures(
    fit, use, times = 1:10, requirement = list(time = 5, reliability = 0.9), reps = 39
  )
  bounds <- function(...) predict(fit, use, ..., side = "lower", reps = 39)$lower
  expect_equal(report$bound, bounds("reliability", times = 5, interval = "calibrated"))
  expect_equal(
    table_numbers(report$page, "life")[, 2], bounds(p = 0.1, interval = "profile"), tolerance = 1e-4
  )
  expect_match(
    text_of(report$page, "//section[@id='answer']"),
    "bounds on the requirement are calibrated.*all others are profile"
  )
  expect_no_match(report$cautions, "seen most")
})

test_that("a mode that caused every failure has all of them, and not nearly all", {
  data <- transform(data_a, mode = ifelse(status == 1, "seal", NA))
  fit <- alt_fit(formula_a, data, "weibull", mode = mode)
  page <- report_without_pictures(fit, use_a, interval = "wald")$page
  expect_identical(text_of(page, "//table[@id='modes-tested']//td[last()]"), "100%")
})
