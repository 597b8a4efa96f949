stored_file <- function(name, format = 1) {
  test_path("fixtures", paste0("format-", format), paste0(name, ".rds"))
}
examples <- stored_examples(data_a)

test_that("every kind of object has a fixture of every format, and opens as today's", {
  for (name in names(examples)) {
    for (format in formats_of(name)) {
      stored <- readRDS(stored_file(name, format))
      expect_identical(stored$format, format)
      opened <- check_stored(stored, class(stored)[1], "x")
      expect_identical(opened$format, format_version)
      expect_identical(check_stored(opened, class(stored)[1], "x"), opened)
      expect_identical(names(opened), names(examples[[name]]), info = name)
      # Draws depend on the kernel, as does the rounding in the linear law's intercept, which is 0.
      if (name == "fit-linear") expect_close(coef(stored), coef(examples[[name]]), floor = 1e-6)
      by_kernel <- name %in% c("posterior", "fit-linear")
      shown <- if (by_kernel) function(x) gsub("[-+.e0-9 ]", "", printed(x)) else printed
      expect_identical(shown(stored), shown(examples[[name]]), info = name)
    }
  }
  sides <- check_strength(readRDS(stored_file("strength-models")))$models
  expect_identical(unname(vapply(sides, `[[`, 0L, "format")), rep(format_version, 2))
})

test_that("fits of every format give the predictions, bounds and refits of new ones", {
  answers <- function(fit) {
    interval <- if (fit$method == "mle") "profile" else "none"
    suppressWarnings(list(
      bounds_of(predict(fit, p = 0.1, interval = interval)), residuals(fit),
      alt_boot(fit, 3, seed = 1)$coefficients, vcov(fit, reps = 5)
    ))
  }
  for (name in grep("^fit", names(examples), value = TRUE)) {
    expected <- answers(examples[[name]])
    for (format in formats_of(name)) {
      found <- answers(readRDS(stored_file(name, format)))
      expect_equal(found, expected, tolerance = 1e-4, info = name)
    }
  }
})

test_that("objects that combine the newer features open, and answer as new ones do", {
  use <- data.frame(s = 2)
  uses <- list(
    alt_bayes = function(x) predict(x, use)$estimate,
    alt_fit = function(x) {
      list(coef(x), bounds_of(predict(x, use, reps = 9, level = 0.5)), printed(x))
    },
    alt_model = function(x) predict(x, use, p = 0.1),
    alt_profile = function(x) predict(examples$model, x),
    alt_design = function(x) simulate(examples$model, seed = 1, design = x),
    alt_censoring = function(x) simulate(examples$model, 1, 1, alt_design(use, 5, x)),
    alt_control = function(x) update(examples$posterior, control = x)$options$sampler,
    alt_boot = as.data.frame, alt_study = summary, alt_forecast = printed
  )
  fresh <- suppressMessages(combined_examples())
  for (name in names(fresh)) {
    kind <- intersect(names(uses), class(fresh[[name]]))[1]
    answer <- function(x) suppressMessages(suppressWarnings(uses[[kind]](x)))
    # Draws depend on the kernel.
    tolerance <- if (kind == "alt_bayes") 0.1 else 1e-4
    for (format in seq(3L, format_version)) {
      stored <- readRDS(stored_file(name, format))
      expect_identical(class(stored), class(fresh[[name]]))
      expect_equal(answer(stored), answer(fresh[[name]]), tolerance = tolerance, info = name)
    }
  }
})

test_that("checkpoints of every format resume on every kernel, and are saved in today's", {
  for (name in setdiff(names(checkpointed), "checkpoint-bayes")) {
    expected <- summary(checkpointed[[name]](NULL))
    for (format in formats_of(name)) {
      expect_identical(readRDS(stored_file(name, format))$state$done, 1)
      for (kernel in core_kernels()) {
        withr::local_options(accelife.kernel = kernel)
        file <- withr::local_tempfile()
        file.copy(stored_file(name, format), file, copy.mode = FALSE)
        expect_equal(summary(checkpointed[[name]](file)), expected, tolerance = 1e-5, info = kernel)
        expect_identical(readRDS(file)$format, format_version)
      }
    }
  }
})

test_that("stored draws are kept, and agree with new ones within Monte Carlo error", {
  fresh <- draws_of(update(examples$posterior, control = alt_control(draws = 20000)))
  means <- function(checkpoint) na.omit(summary(checkpointed_bayes(checkpoint))$mean)
  for (format in formats_of("posterior")) {
    fit <- readRDS(stored_file("posterior", format))
    x <- draws_of(fit)
    for (name in names(x)) expect_even(ecdf(fresh[[name]])(x[[name]]), name)
    expect_close(coef(fit), c(exp(mean(log(x$a))), mean(x$c), exp(mean(log(x$shape)))))
    rates <- x$a * exp(x$c * plain_arrhenius(40, "C"))
    expect_close(predict(fit, use_a, "eta")$estimate, median(rates), 1e-5)
    file <- withr::local_tempfile()
    file.copy(stored_file("checkpoint-bayes", format), file, copy.mode = FALSE)
    expect_identical(readRDS(file)$state$done, 1)
    expect_close(means(file), means(NULL), 0.02)
  }
})

test_that("an old object is verified by its own rule before it is upgraded", {
  fit <- readRDS(stored_file("fit"))
  fit$coded$working[2] <- 1
  expect_bad_input(predict(fit), "`coded` is missing or was changed")
  long <- readRDS(stored_file("fit-long"))
  long$test$response$time[2] <- NA
  expect_bad_input(residuals(long), "`test` is missing or was changed")
  expect_bad_input(print(replace(examples$fit, "format", 1L)), "damaged")
})

# Until the calling test ends, format 2 is one whose elements all have other names, so that
# whatever goes on with the object as it was given finds nothing in it.
local_foreign_format <- function(env = parent.frame()) {
  real <- from_format_2
  renamed <- function(object) setNames(object, sub("^old_", "", names(object)))
  assignInNamespace("from_format_2", renamed, "accelife")
  withr::defer(assignInNamespace("from_format_2", real, "accelife"), env)
  function(object) {
    names(object)[-1] <- paste0("old_", names(object)[-1])
    object$format <- 2L
    structure(object, seal = core_fingerprints(object))
  }
}

test_that("every use goes on with the upgraded object", {
  as_foreign <- local_foreign_format()
  result_of <- function(use, x) {
    withr::local_seed(1)
    text <- capture.output(outcome <- attempt(suppressMessages(eval(use))))
    value <- outcome$value
    if (inherits(value, "ggplot")) value <- value$data
    if (is.function(value)) value <- value(coef(x))
    list(text, if (length(text) == 0) value, outcome$warnings)
  }
  kinds <- c("fit", "model", "design", "plan", "study", "boot", "strength", "loocv")
  for (sound in examples[kinds]) {
    for (use in uses_of(sound)) {
      expect_equal(result_of(use, as_foreign(sound)), result_of(use, sound), info = deparse1(use))
    }
  }
  file <- withr::local_tempfile()
  checkpointed_study(file, interrupted = TRUE)
  saveRDS(as_foreign(readRDS(file)), file)
  expect_identical(summary(checkpointed_study(file)), summary(checkpointed_study(NULL)))
})
