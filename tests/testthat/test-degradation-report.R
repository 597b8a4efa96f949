for (package in c("ggplot2", "htmltools", "xml2")) skip_if_not_installed(package)

wear_report <- function(fit, use = data.frame(s = 0.5), ..., interval = "wald") {
  report_without_pictures(fit, use, ..., interval = interval)
}

test_that("each process has the one report, which speaks of readings and never of failures", {
  for (process in all_processes) {
    data <- wear_test(process)
    fit <- fit_wear(process, data)
    report <- wear_report(fit)
    page <- report$page
    expect_equal(report$estimate, plain_wear_quantile(process, coef(fit), 0.5))
    expect_equal(report$cautions, character())
    expect_equal(text_of(page, "//h1"), "Accelerated degradation test")
    expect_no_match(tolower(text_of(page, "//main")), "failure|censor|surviv|famil|not drawn")
    expect_equal(
      text_of(page, "//section[@id='plots']//img/@alt"),
      c("Degradation", "Life against stress", "Reliability", "Residuals")
    )
    cells <- matrix(text_of(page, "//table[@id='levels']//td"), 3, byrow = TRUE)
    expect_equal(
      matrix(as.numeric(cells[, 1:5]), 3),
      cbind(
        c(1, 2, 4), if (process == "destructive") 25 else 5, 25, 40,
        as.vector(with(data[data$t == 40, ], tapply(y, s, mean)))
      ),
      tolerance = 1e-4
    )
    expect_equal(
      text_of(page, "//table[@id='assumptions']/tbody/tr/td[1]"),
      c("stress law", if (process == "path") "units")
    )
    rivals <- find_all(page, "//table[@id='comparison']/tbody/tr")
    expect_length(rivals, if (process == "destructive") 0 else 3)
  }
})

test_that("processes are ranked on the readings after time 0, and their answers are given", {
  data <- wear_test("gamma")
  rivals <- c(Gamma = "gamma", Wiener = "wiener", "Random-path" = "path")
  fits <- expect_warned(lapply(rivals, fit_wear, data), "accelife_suspect_input", "at time 0")
  aicc <- mapply(function(process, fit, k) {
    deviance <- 2 * plain_wear_objective(process, data[process != "path" | data$t > 0, ])(coef(fit))
    deviance + 2 * k * 60 / (60 - k - 1)
  }, c("gamma", "wiener", "path"), fits, c(4, 4, 6))
  lives <- mapply(plain_wear_quantile, names(aicc), lapply(fits, coef), 0.5)
  report <- wear_report(fits$Wiener)
  names <- text_of(report$page, "//table[@id='comparison']/tbody/tr/td[1]")
  expect_equal(sub(" (this report)", "", names, fixed = TRUE), names(fits)[order(aicc)])
  table <- table_numbers(report$page, "comparison")
  expect_equal(table[, 1], unname(round(sort(aicc) - min(aicc), 1)))
  expect_equal(table[, 2], unname(lives[order(aicc)]), tolerance = 1e-4)

  cautions <- wear_report(fit_wear("wiener", wear_test("path")))$cautions
  expect_match(cautions, "The Random-path process fits better", all = FALSE)
})

test_that("only what the user fixed is cautioned of, and the other processes share it", {
  data <- wear_test("gamma")
  fixed <- c(initial = 10, power = 1)
  report <- wear_report(fit_wear("gamma", data, fixed = fixed))
  expect_match(report$cautions, "rests on initial = 10 and power = 1, which were", all = FALSE)
  expect_match(report$cautions, "reject .*the fixed power of time", all = FALSE)
  wiener <- plain_wear_quantile("wiener", coef(fit_wear("wiener", data, fixed = fixed)), 0.5)
  shown <- text_of(report$page, "//table[@id='comparison']//tr[td[1]='Wiener']/td[3]")
  expect_equal(as.numeric(shown), wiener, tolerance = 1e-4)
})

test_that("a threshold far beyond the wear has a caution with the share that was measured", {
  fit <- fit_wear("destructive", threshold = -20)
  own <- coef(fit)
  wear <- (power_rate(own, 4) * 40)^own[["power"]]
  cautions <- wear_report(fit, interval = "profile")$cautions
  expect_match(cautions[1], "The threshold, -20, lies far beyond the wear that was measured")
  expect_match(cautions[1], paste0(signif(100 * wear / (own[["initial"]] + 20), 2), "% of the way"))
  expect_match(cautions[1], paste("to y =", signif(own[["initial"]] - wear, 4)))
  expect_match(cautions[2], "The B10 life, .* what the test stands for")
})

test_that("a time is judged by what the test stands for in use, and by the test's own length", {
  fit <- fit_wear("destructive")
  stands_for <- function(s) 40 * (4 / s)^coef(fit)[["c"]]
  # This is over 40 times as long as the test, but acceleration nearly covers it.
  expect_equal(wear_report(fit, times = 2 * stands_for(0.5))$cautions, character())

  time <- round(5 * stands_for(0.5))
  report <- wear_report(
    fit, requirement = list(time = time, reliability = 0.9), time_unit = "hours"
  )
  expect_false(report$met)
  expect_match(report$cautions, paste0(
    "^The required time, ", format(time, big.mark = ","), " hours, lies far beyond .* 5 times ",
    "what the test stands for by the stress law, ", signif(stands_for(0.5), 3), " hours at s = 0.5"
  ))

  cautions <- wear_report(fit, data.frame(s = c(1, 0.05)), interval = "profile")$cautions
  ratio <- plain_wear_quantile("destructive", coef(fit), 0.05) / 40
  expect_match(cautions, paste(signif(ratio, 2), "times the length of the test, 40. Only"))
  expect_match(cautions, paste(format(signif(stands_for(0.05), 3), big.mark = ","), "at s = 0.05"))
})

test_that("a test without stress stands for its own length, and few units are cautioned of", {
  fit <- fit_wear("gamma", wear_test("gamma", s = 4), y ~ 1)
  report <- wear_report(fit, NULL, times = 400)
  expect_match(report$cautions[1], "only 5 units")
  expect_match(report$cautions[2], "time asked about, 400, .* 10 times the length of the test, 40")
  expect_no_match(report$cautions, "stress law")
})

test_that("a Bayesian fit has its priors, its chance and checks by likelihood", {
  fit <- fit_wear(
    "path", wear_test("path", n = 4, times = c(0, 12, 40)), method = "bayes",
    prior = list(sd_unit ~ normal(0, 0.5)), fixed = c(power = 0.7)
  )
  expect_no_warning(report <- wear_report(
    fit, requirement = list(time = 10, reliability = 0.9), interval = "equal-tailed"
  ))
  # The true B10 life is 460.
  expect_true(report$met)
  expect_gt(report$chance, 0.99)
  expect_match(text_of(report$page, "//section[@id='checks']"), "without the priors")
  expect_match(text_of(report$page, "//table[@id='priors']"), "sd_unit")
})

test_that("users' names stay text, and the code on the page gives the fit again", {
  data <- wear_test("path")
  names(data) <- c("age {t}", "<u>", "units", "<b>&'y'")
  data[["<u>"]] <- paste0("<i>{", data[["<u>"]], "}")
  fit <- alt_degradation(`<b>&'y'` ~ power(units), data, `age {t}`, -20, "path", `<u>`)
  page <- wear_report(fit, data.frame(units = 0.5))$page
  expect_length(find_all(page, "//b | //u | //i"), 0)
  expect_match(text_of(page, "//ul[@class='cautions']/li[1]"), "to <b>&'y' = ", fixed = TRUE)
  expect_equal(text_of(page, "//table[@id='levels']/tbody/tr/td[2]"), rep("5", 3))
  code <- parse(text = text_of(page, "//section[@id='reproduce']/pre"))
  expect_equal(coef(eval(code[[2]][[3]])), coef(fit))
})
