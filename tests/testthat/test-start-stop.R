units <- step_test("weibull", "time")[1:40, c("time", "status")]
rows <- as_start_stop(units, three_steps)
fit_rows <- function(rows, ...) alt_fit(formula_rows, rows, "weibull", ..., unit = id)

test_that("start-stop rows equal the same steps, by every method and in any order", {
  shuffled <- rows[withr::with_seed(1, sample(nrow(rows))), ]
  for (acts_on in c("time", "rate")) {
    for (method in all_methods) {
      stepped <- alt_fit(
        formula_s, units, "weibull", method, acts_on = acts_on, steps = three_steps
      )
      fit <- expect_silent(fit_rows(shuffled, method, acts_on = acts_on))
      expect_same_fit(fit, stepped, paste(method, acts_on))
      expect_minimum(
        fit, plain_problem(formula_s, units, "weibull", method, 1, acts_on, three_steps)
      )
    }
  }
  fit <- fit_rows(rows)
  stepped <- alt_fit(formula_s, units, "weibull", steps = three_steps)
  expect_equal(nobs(fit), 40)
  expect_equal(residuals(fit), residuals(stepped))
  expect_equal(simulate(fit, seed = 1), simulate(stepped, seed = 1))
  expect_equal(anova(fit)$statistic, anova(stepped)$statistic)
  last <- !duplicated(rows$id, fromLast = TRUE)
  expect_equal(augment(fit, rows)$.fitted, replace(rep(NA, nrow(rows)), last, fitted(stepped)))
  compared <- alt_compare(formula_rows, rows, c("weibull", "lognormal"), unit = id)
  expect_close(compared$logLik[compared$dist == "weibull"], logLik(stepped))
})

test_that("units with histories of their own equal a profile for each", {
  logs <- withr::with_seed(1, {
    data.frame(profile = rep(1:30, each = 6), start = 0:5 / 2, s = sample(c(1, 2, 4), 180, TRUE))
  })
  data <- data.frame(profile = 1:30, lot = c("x", "y"))
  data <- withr::with_seed(
    2, draw_lives(~ power(s), data, "weibull", true_coef("weibull"), steps = logs)
  )
  data <- censor_at(data, 2.2)
  long <- do.call(rbind, lapply(1:30, function(i) {
    transform(as_start_stop(data[i, ], logs[logs$profile == i, ]), id = i, lot = data$lot[i])
  }))
  formula <- Surv(from, to, status) ~ power(s) + lot
  fit <- alt_fit(formula, long, "weibull", unit = id)
  expect_minimum(fit, plain_problem(update(formula_s, ~ . + lot), data, "weibull", steps = logs))
  smaller <- update(fit, ~ . - lot)
  expect_minimum(smaller, plain_problem(formula_s, data, "weibull", steps = logs))
  gain <- 2 * c(logLik(fit) - logLik(smaller))
  expect_close(na.omit(anova(smaller, fit)$statistic), gain)
  without <- update(fit, ~ . - power(s))
  expect_close(logLik(without), logLik(alt_fit(Surv(time, status) ~ lot, data, "weibull")))
  expect_close(drop1(fit)$AIC, c(AIC(fit), AIC(without), AIC(smaller)))
  rm(long)
  expect_same_fit(update(fit, ~ . - lot), smaller)
  expect_same_fit(update(fit, ~ . - power(s)), without)
  expect_same_fit(update(update(fit, dist = "lognormal"), dist = "weibull"), fit)
})

test_that("units that fail before histories branch are shared out between them", {
  steps <- data.frame(profile = rep(c("a", "b"), each = 2), start = c(0, 3), s = c(1, 1.5, 1, 5))
  design <- alt_design(n = c(300, 100), steps = steps)
  data <- simulate(power_model("weibull"), seed = 1, design = design)
  later <- data[data$time > 3, ]
  long <- rbind(
    data.frame(
      id = row.names(data), from = 0, to = pmin(data$time, 3), status = data$time <= 3, s = 1
    ),
    with(
      later,
      data.frame(
        id = row.names(later), from = 3, to = time, status = TRUE,
        s = ifelse(profile == "a", 1.5, 5)
      )
    )
  )
  fit <- fit_rows(long, "lse")
  expect_close(
    sort(summary(fit, interval = "none")$levels$units),
    400 * sort(prop.table(table(later$profile))), 0.06
  )
  expect_close(coef(fit), coef(alt_fit(formula_s, data, "weibull", "lse", steps = steps)), 0.1)
  expect_gt(min(alt_ks(fit_rows(long), reps = 0)$p_value), 0.05)
  own <- transform(long, s = s + match(id, row.names(data)) / 1000)
  expect_bad_input(fit_rows(own, "mps"), "400 units have 400 histories")
})

test_that("counts, late entry, subsets and missing values are of whole units", {
  counted <- transform(rows, count = ifelse(id == "u3", 4, 1))
  fit <- alt_fit(formula_rows, counted, "weibull", weights = count, unit = id)
  expect_minimum(
    fit,
    plain_problem(
      formula_s, units, "weibull", count = replace(rep(1, 40), 3, 4), steps = three_steps
    )
  )
  late <- rows
  late$from[late$id == "u1" & late$from == 0] <- 0.4
  entered <- transform(units, entry = c(0.4, numeric(39)))
  expect_minimum(
    fit_rows(late),
    plain_problem(response_formulas$counting, entered, "weibull", steps = three_steps)
  )
  others <- alt_fit(formula_s, units[-1, ], "weibull", steps = three_steps)
  expect_same_fit(alt_fit(formula_rows, rows, "weibull", subset = id != "u1", unit = id), others)
  expect_bad_input(
    alt_fit(formula_rows, rows, "weibull", subset = s > 1, unit = id), "first rows of units"
  )
  early <- alt_fit(formula_rows, rows, "weibull", subset = s < 4, unit = id)
  stopped <- transform(units, time = pmin(time, 1.5), status = status * (time <= 1.5))
  expect_minimum(early, plain_problem(formula_s, stopped, "weibull", steps = three_steps))
  expect_bad_input(
    fit_rows(transform(rows, id = replace(id, 2, NA)), na.action = na.omit),
    "`unit` is missing in row 2"
  )
  gappy <- rows
  gappy$s[max(which(rows$id == "u1"))] <- NA
  expect_bad_input(fit_rows(gappy), "A value is missing in row \\d+\\.")
  omitted <- fit_rows(gappy, na.action = na.exclude)
  expect_same_fit(omitted, others)
  expect_length(residuals(omitted), 39)
})

test_that("rows that are not one life are refused with the unit's name", {
  one <- data.frame(id = "pump {7}", from = 0:2, to = 1:3, status = c(0, 0, 1), s = 1:3, count = 1)
  with_unit <- function(...) rbind(transform(rows, count = 1), transform(one, ...))
  refused <- function(data, fault) {
    expect_bad_input(
      alt_fit(formula_rows, data, "weibull", weights = count, unit = id),
      paste("unit \"pump {7}\"", fault), fixed = TRUE
    )
  }
  refused(with_unit(from = c(0, 0.5, 2)), "overlap")
  refused(with_unit(from = c(0, 0, 2), to = c(1, 1, 3)), "overlap")
  refused(with_unit(from = c(0, 1, 2.5)), "leave a gap")
  refused(with_unit(status = c(1, 0, 1)), "fail twice")
  refused(with_unit(status = c(0, 1, 0)), "go on after a failure")
  refused(with_unit(count = c(1, 2, 2)), "differ in `weights`")
  expect_bad_input(
    fit_rows(with_unit(from = c(0, 1, 2.5))[-6]), paste0("rows ", nrow(rows) + 2, " and")
  )
  rounded <- with_unit(from = c(0, 0.1 + 0.2, 2), to = c(0.3, 2, 3))
  expect_equal(nobs(fit_rows(rounded)), 41)
  expect_bad_input(fit_rows(with_unit(s = 2:0)), paste("not positive in row", nrow(rows) + 3))
  expect_bad_input(
    alt_fit(formula_s, life_test("weibull"), "weibull", unit = s), "Surv\\(start, stop"
  )
  expect_bad_input(fit_rows(rows, steps = three_steps), "leave `steps` out")
  expect_bad_input(alt_fit(formula_rows, rows, "weibull", unit = "id"), "without quotes")
})

test_that("rows that chain are warned of without `unit`, and late entry is not", {
  fit <- expect_warned(alt_fit(formula_rows, rows, "weibull"), "accelife_suspect_input", "`unit`")
  expect_equal(nobs(fit), nrow(rows))
  expect_match(alt_compare(formula_rows, rows, "weibull")$problem, "`unit`")
  expect_same_fit(expect_silent(alt_fit(formula_rows, rows, "weibull", unit = seq_along(id))), fit)
  expect_silent(alt_fit(response_formulas$counting, every_way_test("weibull"), "weibull"))
})
