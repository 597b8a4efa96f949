format_1 <- function(name) test_path("fixtures", "format-1", paste0(name, ".rds"))
examples <- stored_examples(data_a)

# Every copy of `x` in which one element, at any depth, is removed, cut short, retyped or NA.
damaged_copies <- function(x) {
  if (length(x) == 0L) {
    return(list())
  }
  if (!is.list(x)) {
    copies <- list(NA, list(x), if (is.character(x)) seq_along(x) else "text")
    if (is.atomic(x)) copies <- c(copies, list(x[-1], replace(x, length(x), NA)))
    return(Filter(function(copy) !identical(copy, x) && !(is.double(x) && anyNA(x)), copies))
  }
  rebuilt <- function(parts) {
    kept <- attributes(x)
    kept$names <- names(parts)
    `attributes<-`(parts, kept)
  }
  unlist(recursive = FALSE, lapply(seq_along(x), function(i) {
    inner <- lapply(damaged_copies(x[[i]]), function(part) replace(unclass(x), i, list(part)))
    lapply(c(list(unclass(x)[-i]), inner), rebuilt)
  }))
}

refusal <- function(code) {
  tryCatch(is.null(code) && FALSE, accelife_bad_input = conditionMessage)
}

test_that("fits saved in format 1 give the answers of survreg and of closed forms", {
  peer <- survreg_fit(formula_a, data_a, "weibull")
  life <- predict(peer$peer, use_a, type = "quantile", p = 0.1)
  for (name in c("fit", "fit-function")) {
    fit <- readRDS(format_1(name))
    expect_like_survreg(fit, peer, name)
    expect_close(predict(fit, use_a, p = 0.1)$estimate, life, 1e-5, name)
  }
  interval <- readRDS(format_1("fit-interval"))
  data <- transform(data_a, lot = rep_len(c("x", "y"), 15))
  formula <- Surv(0.8 * time, time, type = "interval2") ~ temp + lot
  expect_like_survreg(interval, survreg_fit(formula, data, "lognormal"))

  exposure <- sum(2 * rep_len(c(2, 1, 3), 15) * data_a$time)
  expect_close(predict(readRDS(format_1("fit-progressive")), type = "mean")$estimate, exposure / 15)
  exposure <- sum(data_a$time + pmax(data_a$time - 1000, 0))
  expect_close(coef(readRDS(format_1("fit-steps"))), c(15 / exposure, 1))
  formula <- time ~ arrhenius(temp, "C")
  expect_minimum(readRDS(format_1("fit-mps")), plain_problem(formula, data_a, "gompertz", "mps"))
})

test_that("the other objects saved in format 1 are still of use", {
  model <- readRDS(format_1("model"))
  expect_close(predict(model, data.frame(s = 3), "mean")$estimate, 1 / 4.5)
  # Each failure of an exponential life gives unit information on its log rate.
  information <- alt_information(model, readRDS(format_1("design")))
  expect_close(information, 8 * c(8, 2 * log(2), 2 * log(2), log(2)^2))
  plan <- readRDS(format_1("plan"))
  expect_close(plan$levels[c("s", "n")], c(1, 2, 50, 50), 1e-3)
  expect_identical(nrow(simulate(model, seed = 1, design = plan)), 100L)

  study <- readRDS(format_1("study"))
  replicates <- as.data.frame(study)
  expect_close(summary(study)$mean[2], mean(replicates$estimate[replicates$term == "c"]))
  boot <- readRDS(format_1("boot"))
  expect_close(confint(boot, "c", 0.8), quantile(as.data.frame(boot)$c, c(0.1, 0.9)))

  rates <- c(4 / sum(data_a$time[1:4]), 5 / sum(data_a$time[6:10]))
  reliability <- function(p) 1 / (1 + rates[1] / rates[2] * qf(p, 8, 10))
  expect_close(coef(readRDS(format_1("strength")))[["R"]], rates[2] / sum(rates))
  expect_close(confint(readRDS(format_1("strength-bayes"))), reliability(c(0.975, 0.025)), 1e-5)
})

test_that("stored objects keep nothing of the function that made them", {
  sizes <- vapply(examples, function(x) length(serialize(x, NULL)), 0)
  expect_lt(max(sizes), 1e5)
  expect_identical(unique(vapply(examples, `[[`, 0L, "format")), 3L)
})

test_that("a formula's function keeps the variables and the functions that it uses", {
  unit <- 10
  halve <- function(x, times) if (times == 0) x else halve(x / 2, times - 1)
  scaled <- function(x) halve(x, 2) / unit
  fit <- alt_fit(time ~ scaled(temp), data_a[1:2], "weibull")
  rm(unit, halve, scaled)
  expect_close(predict(fit, use_a, "eta")$estimate, coef(fit)[["a"]] * exp(coef(fit)[["c"]]))
})

test_that("stored objects give the same answers in a new process", {
  skip_on_cran()
  skip_if_not_installed("callr")
  answers <- function(x) {
    loadNamespace("accelife")
    list(
      lapply(x, function(object) utils::capture.output(print(object))),
      stats::predict(x[["fit-function"]], data.frame(temp = 40), interval = "profile"),
      stats::simulate(x$model, seed = 1, design = x$plan), stats::confint(x$strength)
    )
  }
  environment(answers) <- globalenv()
  withr::local_options(width = 80)
  expect_identical(callr::r(answers, list(examples)), answers(examples))
})

test_that("an object survives being saved as text, and may be given more elements", {
  for (object in examples) {
    file <- withr::local_tempfile()
    saveRDS(replace(object, "remark", "mine"), file, ascii = TRUE)
    expect_identical(printed(readRDS(file)), printed(object))
  }
})

# The object with only the elements that restate others, as are those of any model within it.
guarded_part <- function(x) {
  x$call <- x$iterations <- NULL
  if (!is.null(x[["models"]])) x$models <- lapply(x$models, guarded_part)
  x
}

test_that("damage anywhere in what an object restates is refused", {
  for (name in names(examples)) {
    copies <- damaged_copies(guarded_part(examples[[name]]))
    messages <- vapply(copies, function(x) as.character(refusal(print(x))), "")
    expect_match(messages, "damaged", info = name)
  }
  saved <- readRDS(format_1("checkpoint"))
  file <- withr::local_tempfile()
  for (part in c("tallies", "kept", "done")) {
    saveRDS(replace(saved, "state", list(replace(saved$state, part, 0))), file)
    expect_bad_input(checkpointed_study(file), "`state` is missing or was changed")
  }
  writeBin(readBin(format_1("checkpoint"), "raw", 1000), file)
  expect_bad_input(checkpointed_study(file), "not a study's checkpoint")
})

test_that("every use refuses a damaged object and a newer format", {
  kinds <- c("fit", "posterior", "model", "design", "plan", "study", "boot", "strength")
  for (sound in examples[c(kinds, "fit-path")]) {
    faulty <- list(
      damaged = replace(sound, 2L, NA), damaged = structure(1, class = class(sound)),
      damaged = structure(sound, seal = NULL), newer = replace(sound, "format", 4L)
    )
    for (use in uses_of(sound)) {
      messages <- vapply(faulty, function(x) as.character(refusal(eval(use))), "")
      expect_true(all(mapply(grepl, names(faulty), messages)), info = deparse(use))
    }
  }
})

test_that("an edit to any one row of a long sample is refused", {
  data <- data.frame(time = 1:1e4 / 2, status = 1:1e4 %% 2, lot = rep(c("\u00e4", "\u00f6"), 5e3))
  data$lot[1:100] <- "\u00e4"
  data$status[1:100 * 4] <- 1
  fit <- alt_fit(Surv(time, status) ~ lot, data, "exponential")
  for (row in c(2, 4999, 1e4)) {
    edits <- alist(
      fit$test$response$time[row] <- NA, fit$test$response$time[row] <- data$time[row] * 1.00001,
      fit$test$response$status[row] <- 2L, fit$test$stress$lot[row] <- "\u00fc",
      fit$test$response$time[row - 0:1] <- data$time[row - 1:0]
    )
    for (edit in edits) {
      edited <- local({
        eval(edit)
        fit
      })
      expect_bad_input(coef(edited), "`test` is missing or was changed")
    }
  }
})

test_that("an edit to a law's code is refused, and compiling its function is not", {
  fit <- alt_fit(Surv(time, status) ~ log(temp), data_a, "weibull")
  fit$law$atoms[[1]]$x[[1]] <- quote(sqrt)
  expect_bad_input(predict(fit), "`law` is missing or was changed")
  fit <- examples[["fit-function"]]
  fit$law$constants$inverse_energy <- compiler::cmpfun(fit$law$constants$inverse_energy)
  expect_identical(coef(fit), coef(examples[["fit-function"]]))
  body(fit$law$constants$inverse_energy) <- quote(1 / celsius)
  expect_bad_input(predict(fit), "`law` is missing or was changed")
})

test_that("a fit survives dump(), with a function or a basis in its law", {
  shifted <- function(x) vapply(x, function(one) -1 / (one + 273), 0) # nolint: object_usage_linter.
  for (term in c("poly(-temp, 2)", "splines::ns(temp, 2)", "shifted(temp)")) {
    fit <- original <- alt_fit(reformulate(term, quote(Surv(time, status))), data_a, "weibull")
    file <- withr::local_tempfile()
    suppressWarnings(dump("fit", file))
    source(file, local = TRUE, keep.source = TRUE)
    expect_equal(predict(fit, use_a), predict(original, use_a), info = term)
  }
})

test_that("text in another encoding is the same text", {
  data <- transform(data_a, lot = c("\u00e4", "b", "b"))
  fit <- alt_fit(Surv(time, status) ~ temp + lot, data, "weibull")
  recoded <- fit
  recoded$test$stress$lot <- iconv(fit$test$stress$lot, "UTF-8", "latin1")
  expect_identical(coef(recoded), coef(fit))
})

test_that("what restates nothing may be changed or removed", {
  fit <- examples$fit
  fit$call$data <- quote(data_a)
  fit$call$formula <- NULL
  expect_close(coef(update(fit)), coef(examples$fit))
  fit$call <- fit$iterations <- NULL
  expect_identical(printed(fit), printed(examples$fit))
  expect_bad_input(update(fit), "no `call`")
  strength <- examples[["strength-models"]]
  strength$models$stress$call <- NULL
  expect_identical(printed(strength), printed(examples[["strength-models"]]))
  expect_match(report_html(fit, use_a, interval = "wald"), "does not hold the call")
})

test_that("a coefficient that was edited is refused, since predictions would ignore it", {
  model <- examples$model
  model$coefficients[["c"]] <- 3
  expect_bad_input(predict(model, data.frame(s = 2)), "`coefficients` is missing or was changed")
})
