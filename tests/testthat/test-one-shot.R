# Devices that are tested once.

shots <- data.frame(
  s = rep(c(1, 2, 4), each = 4), time = c(10, 20, 40, 80),
  failed = c(0, 1, 4, 9, 2, 3, 11, 17, 4, 10, 18, 15), tested = c(rep(20, 11), 15)
)
formula_shots <- one_shot(time, failed, tested) ~ power(s)
fit_shots <- alt_fit(formula_shots, shots, "weibull")

# The same devices as censored lives, with any other columns of their rows.
as_lives <- function(shots) {
  lives <- rbind(
    transform(shots, lower = NA, upper = shots$time, n = shots$failed),
    transform(shots, lower = shots$time, upper = NA, n = shots$tested - shots$failed)
  )
  lives[lives$n > 0, ]
}
formula_lives <- Surv(lower, upper, type = "interval2") ~ power(s)

binomial_peer <- function(data, link = "cloglog", formula = ~ log(s) + log(time)) {
  formula <- update(formula, cbind(failed, tested - failed) ~ .)
  glm(formula, binomial(link), data, control = list(epsilon = 1e-14))
}

test_that("a fit equals glm() with the family's link", {
  links <- c(weibull = "cloglog", lognormal = "probit", loglogistic = "logit")
  for (dist in names(links)) {
    fit <- alt_fit(formula_shots, shots, dist)
    peer <- binomial_peer(shots, links[[dist]])
    to_coef <- function(b) {
      c(exp(b[[1]] / b[[3]]), b[[2]] / b[[3]], if (dist == "lognormal") 1 / b[[3]] else b[[3]])
    }
    expect_close(coef(fit), to_coef(coef(peer)), 1e-7, dist)
    expect_close(logLik(fit), logLik(peer) - sum(lchoose(shots$tested, shots$failed)), 1e-10, dist)

    # glm() reports the expected information, which is the observed one only for the logit link.
    x <- model.matrix(peer)
    score <- function(b) {
      eta <- drop(x %*% b)
      p <- peer$family$linkinv(eta)
      drop(((shots$failed - shots$tested * p) * peer$family$mu.eta(eta) / (p * (1 - p))) %*% x)
    }
    covariance <- vcov(peer)
    if (dist != "loglogistic") covariance <- solve(-plain_jacobian(score, coef(peer)))
    slopes <- plain_jacobian(to_coef, coef(peer), 1e-6 * abs(coef(peer)))
    expect_same_matrix(vcov(fit), slopes %*% covariance %*% t(slopes), 1e-5, dist)
  }
  expect_equal(nobs(fit_shots), 235)
})

test_that("weights repeat rows, and arguments may be named, logical or one for all", {
  n <- rep_len(c(2, 0, 1), 12)
  weighted <- alt_fit(formula_shots, shots, "weibull", weights = n)
  repeated <- alt_fit(formula_shots, shots[rep(1:12, n), ], "weibull")
  expect_close(c(coef(weighted), logLik(weighted)), c(coef(repeated), logLik(repeated)))
  expect_equal(nobs(weighted), sum(n * shots$tested))
  expect_identical(model.frame(weighted)[["(weights)"]], n)

  units <- shots[rep(1:12, shots$tested), ]
  units$dead <- sequence(shots$tested) <= units$failed
  singly <- alt_fit(one_shot(tested = 1, time, dead) ~ power(s), units, "weibull")
  expect_close(coef(singly), coef(fit_shots))
})

test_that("each row of the data has one row in what a fit returns", {
  data <- transform(shots, failed = replace(failed, 3, NA))
  expect_bad_input(alt_fit(formula_shots, data, "weibull"), "missing in row 3\\.")
  fit <- alt_fit(formula_shots, data, "weibull", subset = -12, na.action = na.exclude)
  kept <- shots[-c(3, 12), ]
  peer <- binomial_peer(kept)
  p <- unname(fitted(peer))
  cumhaz <- -log(1 - p)
  frame <- model.frame(fit)
  expect_identical(row.names(frame), row.names(kept))
  expect_equal(frame[[1]], as.matrix(kept[-1]), ignore_attr = TRUE)
  expect_close(model.matrix(fit), model.matrix(peer)[, 1:2])
  expect_identical(which(is.na(fitted(fit))), 3L)
  expect_close(fitted(fit)[-3], kept$time * (log(2) / cumhaz)^(1 / coef(peer)[[3]]))

  share <- kept$failed / kept$tested
  expect_close(residuals(fit, "probability")[-3], p - share)
  middle <- pbinom(kept$failed, kept$tested, p) - dbinom(kept$failed, kept$tested, p) / 2
  expect_close(residuals(fit, "quantile")[-3], -qnorm(middle))
  early <- vapply(cumhaz, function(h) integrate(function(x) x * dexp(x), 0, h)$value, 0) / p
  expect_close(residuals(fit)[-3], share * early + (1 - share) * (cumhaz + 1))
  skip_if_not_installed("generics")
  expect_identical(which(is.na(generics::augment(fit, data)$.resid)), c(3L, 12L))
})

test_that("rows without units, or at time 0, change nothing", {
  data <- rbind(shots, data.frame(s = 1, time = c(0, 5), failed = 0, tested = c(7, 0)))
  fit <- alt_fit(formula_shots, data, "weibull")
  expect_close(coef(fit), coef(fit_shots))
  expect_equal(residuals(fit, "quantile")[13:14], c(0, NA))
})

test_that("bad input is refused with its rows and a remedy", {
  refuses <- function(column, value, regexp) {
    shots[[column]][c(5, 7)] <- value
    expect_bad_input(alt_fit(formula_shots, shots, "weibull", subset = -1), regexp)
  }
  refuses("failed", 21, "`failed` is above `tested` in rows 5 and 7\\. `tested` counts all")
  refuses("failed", 0.5, "`failed` is not a whole number of 0 or more in rows 5 and 7")
  refuses("failed", -1, "`failed` is not a whole number of 0 or more in rows 5 and 7")
  refuses("tested", Inf, "`tested` is not a whole number of 0 or more in rows 5 and 7")
  refuses("time", 0, "before time 0 in rows 5 and 7")
  refuses("time", -1, "negative in rows 5 and 7")
  refuses("s", -1, "in rows 5 and 7")
  refuses("failed", "two", "`failed` in `one_shot\\(\\)` must be numbers")
  refuses_side <- function(formula, regexp) {
    expect_bad_input(alt_fit(formula, shots, "weibull"), regexp, fixed = TRUE)
  }
  refuses_side(one_shot(time, failed) ~ s, "`tested = 1`")
  refuses_side(one_shot(time, failed, tested, 2) ~ s, "cannot be read")
  refuses_side(one_shot(time, failed, c(20, 30)) ~ s, "each of the 12 rows")
  refuses_side(one_shot(time, 0, 0) ~ s, "No unit was tested")
  refuses_side(one_shot(time, failed, tested) ~ log(time), "`time` on both sides")
  refuses_side(cbind(failed, good) ~ s, "one_shot(time, failed, failed + good)")
  expect_bad_input(alt_fit(formula_shots, shots, "weibull", "rank"), "left censoring")
})

test_that("one time of examination gives a shape no estimate, and says so", {
  once <- shots[shots$time == 40, ]
  expect_no_estimate(alt_fit(formula_shots, once, "weibull"), "same time.*`shape`")
  # On such a ridge, rounding can leave a dent that a search takes for a minimum.
  dented <- data.frame(s = 2^(0:3), time = 0.6895973, failed = c(1, 3, 1, 4), tested = 5)
  expect_no_estimate(alt_fit(formula_shots, dented, "weibull"), "same time")
  expect_no_estimate(alt_fit(formula_shots, transform(once, time = 40 / s), "weibull"), "same time")
  slope <- coef(binomial_peer(once, formula = ~ log(s)))[[2]]
  expect_close(coef(alt_fit(formula_shots, once, "weibull", fixed = c(c = 2)))[[3]], slope / 2)
  expect_bad_input(alt_fit(formula_shots, once, "weibull", "bayes"), "same time")
  fit <- alt_fit(formula_shots, once, "weibull", fixed = c(shape = 2))
  expect_close(coef(fit)[["c"]], slope / 2)
})

test_that("a column of counts that is left out is noticed", {
  expect_warning(
    alt_fit(formula_shots, transform(shots, count = 2), "weibull"), "`weights = count`",
    class = "accelife_suspect_input"
  )
  data <- transform(shots, count = tested)
  expect_no_warning(alt_fit(one_shot(time, failed, count) ~ power(s), data, "weibull"))
})

test_that("update() works on the data, and on the fit's own copy", {
  fit_to <- function(lost, ...) alt_fit(formula_shots, lost, "weibull", ...)
  expected <- alt_fit(formula_shots, shots, "lognormal", subset = s > 1)
  for (fit in list(fit_shots, fit_to(shots))) {
    again <- expect_no_warning(update(fit, dist = "lognormal", subset = s > 1))
    expect_identical(again$test, expected$test)
    expect_close(coef(again), coef(expected))
  }
  flat <- update(fit_to(shots, subset = 3:12, weights = rep(1:2, 6)), . ~ 1)
  expect_identical(row.names(model.frame(flat)), as.character(3:12))
  expect_close(coef(flat)[["shape"]], coef(binomial_peer(
    shots[rep(3:12, rep(1:2, 5)), ], formula = ~ log(time)
  ))[[2]])
})

test_that("anova(), comparisons and profile bounds have the binomial deviances", {
  peer <- binomial_peer(shots)
  flat <- binomial_peer(shots, formula = ~ log(time))
  nested <- anova(update(fit_shots, . ~ 1), fit_shots)
  expect_close(nested$statistic, deviance(flat) - deviance(peer))
  free <- binomial_peer(shots, formula = ~ factor(s) + log(time))
  expect_close(anova(fit_shots)["stress law", "statistic"], deviance(peer) - deviance(free), 1e-5)

  table <- alt_compare(formula_shots, shots, c("weibull", "lognormal"))
  expect_close(abs(diff(table$AIC)), abs(AIC(peer) - AIC(binomial_peer(shots, "probit"))))
  for (shape in confint(fit_shots, "shape", method = "profile")) {
    held <- binomial_peer(cbind(shots, shape), formula = ~ log(s) + offset(shape * log(time)))
    expect_close(deviance(held) - deviance(peer), qchisq(0.95, 1), 1e-4)
  }
})

test_that("a replicate examines each unit once, at its own time", {
  drawn <- simulate(fit_shots, 200, seed = 1)
  kept <- c("s", "time", "tested")
  expect_equal(as.list(drawn[kept]), lapply(shots[kept], rep, 200))
  p <- fitted(binomial_peer(shots))
  shares <- rowMeans(matrix(drawn$failed, 12)) / shots$tested
  expect_lt(max(abs(shares - p) / sqrt(p * (1 - p) / (200 * shots$tested))), 3.5)
  first <- update(fit_shots, data = drawn[drawn$sim == 1, ])
  expect_close(coef(alt_boot(fit_shots, 2, seed = 1))[1, ], coef(first))
})

test_that("steps, batches, modes and priors take it as they take the same censored lives", {
  data <- transform(shots, lot = rep_len(1:3, 12), cause = ifelse(failed > 0, c("x", "y", "y"), NA))
  lives <- transform(as_lives(data), cause = replace(cause, is.na(upper), NA))
  agree <- function(side, ..., tolerance = 1e-6) {
    fit_with <- function(formula, rows, ...) {
      ignoring_bounds(do.call(alt_fit, list(update(formula, side), rows, "exponential", ...)))
    }
    fit <- fit_with(formula_shots, data, ...)
    twin <- fit_with(formula_lives, lives, weights = quote(n), ...)
    expect_close(coef(fit), coef(twin), tolerance)
    expect_length(residuals(fit), 12)
  }
  agree(. ~ power(v), steps = data.frame(start = c(0, 30), v = 1:2))
  agree(. ~ . + (1 | lot))
  agree(. ~ ., mode = quote(cause))
  agree(. ~ ., method = "bayes", prior = c ~ normal(1, 0.2), tolerance = 0.02)
  # The first row has no failure, so its cause is that of nothing.
  named <- alt_fit(formula_shots, data, "weibull", mode = rep("x", 12))
  expect_close(coef(named), coef(alt_fit(formula_shots, data, "weibull")))
})

test_that("the plot and the report show the shares that failed", {
  skip_if_not_installed("ggplot2")
  share <- shots$failed / shots$tested
  expect_close(plot(fit_shots)$data$position, share[share > 0 & share < 1], 1e-4)
  file <- withr::local_tempfile(fileext = ".html")
  suppressMessages(alt_report(fit_shots, file, data.frame(s = 0.5), interval = "wald"))
  expect_match(
    paste(readLines(file), collapse = " "),
    "235 units, 94 had failed by a first inspection and 141 survived. Each unit was examined once"
  )
})

test_that("the residual plot shows the misfit of the counts", {
  skip_if_not_installed("ggplot2")
  data <- data.frame(t = c(10, 20, 40), temp = rep(c(35, 45, 55), each = 3), n = 200)
  data$f <- c(20, 40, 80, 150, 180, 195, 30, 60, 110)
  p <- fitted(glm(cbind(f, n - f) ~ temp + log(t), binomial("cloglog"), data))
  scores <- sort(-qnorm(pbinom(data$f, 200, p) - dbinom(data$f, 200, p) / 2))
  halves <- rbind(transform(data, f = f - 10, n = 190), transform(data, f = 10, n = 10))
  shown <- plot(alt_fit(one_shot(t, f, n) ~ temp, halves, "weibull"), "residuals")$data
  # The plain formula loses the far tail.
  for (panel in split(shown, shown$panel)) {
    expect_close(sort(panel$residual)[4:9], scores[4:9], 1e-3)
    expect_lt(sort(panel$residual)[3], -10)
  }
})

test_that("with modes, the rows of one look share a residual, and a cause may count 0", {
  looks <- data.frame(t = c(10, 20, 40), temp = rep(c(35, 55), each = 3), n = 50)
  first <- c(2, 5, 9, 6, 12, 20)
  second <- c(0, 3, 7, 5, 9, 15)
  data <- rbind(
    transform(looks, f = first, n = n - second, cause = "A"),
    transform(looks, f = second, n = second, cause = "B")
  )
  fit <- alt_fit(one_shot(t, f, n) ~ temp, data, "exponential", mode = cause)
  rate <- function(mode) {
    coef(fit)[[paste0(mode, ".a")]] * exp(coef(fit)[[paste0(mode, ".c")]] * looks$temp)
  }
  expected <- pexp(looks$t, rate("A") + rate("B")) - (first + second) / 50
  expect_close(residuals(fit, "probability"), rep(expected, 2))
})

test_that("a posterior warns where flat priors, and not the data, move the shape", {
  data <- data.frame(t = 20, temp = c(35, 45, 55), n = 20, f = c(3, 5, 12))
  posterior <- function(data) {
    alt_fit(one_shot(t, f, n) ~ temp, data, "weibull", "bayes", prior = shape ~ gamma(40, 20))
  }
  expect_warned(posterior(data), "accelife_suspect_input", "cannot show `shape`")
  expect_silent(posterior(rbind(data, transform(data, t = 30, f = f + 5))))
})

test_that("counts that jump from none to all send the shape upwards", {
  data <- data.frame(t = 1:3, f = c(0, 5, 10), n = 10)
  expect_no_estimate(alt_fit(one_shot(t, f, n) ~ 1, data, "weibull"), "towards infinity")
})

test_that("a forecast for the devices that were tested says that they are used up", {
  own <- expect_warned(alt_forecast(fit_shots, 5, reps = 39), "accelife_suspect_input", "uses up")
  b <- as.list(coef(fit_shots))
  cumhaz <- function(time) (b$a * shots$s^b$c * time)^b$shape
  chances <- -expm1(cumhaz(shots$time) - cumhaz(shots$time + 5))
  expect_close(own$estimate, sum((shots$tested - shots$failed) * chances))
  expect_no_warning(alt_forecast(fit_shots, 5, data.frame(s = 1, count = 50), reps = 39))
})
