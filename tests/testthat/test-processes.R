# What only a real process shows: memory caps, forks, interrupts and the progress bar.
skip_on_cran()
skip_on_os("windows")
skip_if_not_installed("callr")

# Starts R on some code, with two threads and perhaps a cap on its memory.
start_r <- function(code, megabytes = NULL, env = parent.frame()) {
  script <- withr::local_tempfile(.local_envir = env)
  preamble <- bquote({
    .libPaths(.(.libPaths()))
    library(accelife)
    RcppParallel::setThreadOptions(numThreads = 2)
    model <- alt_model(~ power(s), "weibull", c(a = 0.5, c = 1.2, shape = 2))
    design <- function(n) alt_design(data.frame(s = 1:2), n)
    fit_of <- function(n, dist = "weibull", ...) {
      alt_fit(time ~ power(s), simulate(model, seed = 1, design = design(n)), dist, ...)
    }
    say <- function(...) writeLines(paste(...))
    outcome <- function(code) {
      tryCatch(class(code)[1], error = function(e) paste(class(e)[1], conditionMessage(e)))
    }
  })
  writeLines(c(deparse(preamble), deparse(substitute(code))), script)
  cap <- if (!is.null(megabytes)) sprintf("ulimit -v %.0f;", 1024 * megabytes)
  rscript <- file.path(R.home("bin"), "Rscript")
  process <- callr::process$new(
    "sh", c("-c", paste(cap, 'exec "$0" --vanilla "$1"'), rscript, script),
    stdout = "|", stderr = "2>&1", env = c("current", OPENBLAS_NUM_THREADS = "1", R_TESTS = "")
  )
  withr::defer(process$kill(), env)
  process
}

# The next lines with text that a process writes: NA if it ends or hangs.
next_lines <- function(process, count = 1) {
  lines <- character()
  while (length(lines) < count && process$is_incomplete_output()) {
    if (process$poll_io(120000)[["output"]] == "timeout") break
    lines <- c(lines, Filter(nzchar, process$read_output_lines(count - length(lines))))
  }
  lines[seq_len(count)]
}

test_that("each limit is refused before memory is taken", {
  skip_on_os(c("mac", "solaris"))
  process <- start_r(megabytes = 600, {
    # A sequence takes no memory until it is read, and a file with a hole takes no disk.
    long <- 1:(1e8 + 1)
    file <- tempfile(fileext = ".csv")
    connection <- file(file, "wb")
    seek(connection, 1e9, rw = "write")
    writeBin(as.raw(10), connection)
    close(connection)
    many <- data.frame(time = 1:2e4, lot = factor(1:2e4), x = gl(100, 200), y = gl(200, 1, 2e4))
    fit <- fit_of(5)
    counted <- data.frame(time = 1:3, n = 4e7)
    one <- alt_model(~1, "exponential", c(a = 1))
    say(c(
      outcome(alt_fit(time ~ 1, list(time = long), "weibull")),
      outcome(alt_fit(long ~ 1, dist = "weibull")),
      outcome(alt_fit(Surv(long, long) ~ 1, dist = "weibull")),
      outcome(alt_fit(Surv(long, long, type = "interval2") ~ 1, dist = "weibull")),
      outcome(alt_fit(progressive(long, long) ~ 1, dist = "weibull")),
      outcome(stress_strength(long, 1:3, "weibull")),
      outcome(alt_fit(time ~ lot, many, "weibull")),
      outcome(alt_fit(time ~ x:y, many, "weibull")),
      outcome(alt_fit(time ~ 1, counted, "weibull", "mps", weights = n)),
      outcome(alt_boot(alt_fit(time ~ 1, counted, "weibull", weights = n))),
      outcome(simulate(model, design = design(6e7))),
      outcome(simulate(fit, 2e7)),
      outcome(alt_study(model, design(6e7))),
      outcome(alt_study(model, design(5), 1e8)),
      outcome(alt_boot(fit, 4e7)),
      outcome(confint(fit, method = "bootstrap", reps = 4e7)),
      outcome(alt_gof(fit, 2e8)),
      outcome(predict(fit, data.frame(s = 1:2e4), p = 1:1e4 / 1e5)),
      outcome(stress_strength_study(one, one, alt_design(n = 5), 1e8)),
      outcome(rgomp(2e8, 1, 1)),
      outcome(read_alt(file))
    ))
  })
  expect_match(next_lines(process, 21), "^accelife_bad_input .* the limit is")
})

test_that("so are those on modes, batches, draws, histories and formulas, and no smaller size", {
  skip_on_os(c("mac", "solaris"))
  process <- start_r(megabytes = 600, {
    long <- 1:(1e8 + 1)
    table_of <- function(...) {
      structure(list(...), class = "data.frame", row.names = c(NA, -length(long)))
    }
    fit <- fit_of(5)
    many <- data.frame(time = 1:100001, id = 1:100001)
    some <- many[1:2e4, ]
    lots <- alt_fit(time ~ (1 | id), many[1:4, ], "exponential", fixed = c(sd_id = 1))
    named <- function(x, count) setNames(rep_len(x, count), paste0("x", seq_len(count)))
    each_own <- lapply(names(named(1, 5000)), reformulate)
    rows <- function(count) data.frame(start = seq_len(count) - 1, s = seq_len(count))
    levels <- data.frame(v = 1:2e4)
    ramps <- alt_profile(rows(4000), "linear")
    profiles <- data.frame(profile = 1:1e4, start = 0, s = 1)
    stresses <- alt_model(~ x1 + x2 + x3 + x4 + x5 + x6, "exponential", c(
      a = 1, setNames(rep(1, 6), paste0("c_x", 1:6))
    ))
    grown <- function(grow, times) Reduce(function(x, i) grow(x), seq_len(times), quote(eta * t))
    family_of <- function(cumhaz) alt_family("Large", call("~", cumhaz))
    worn <- data.frame(t = 1:6, y = c(1, 2.1, 2.9, 4.2, 5, 5.9))
    say(c(
      outcome(alt_fit(time ~ 1, some, "weibull", mode = id)),
      outcome(alt_model(~1, named("weibull", 21))),
      outcome(alt_model(setNames(each_own, seq_along(each_own)), "weibull")),
      outcome(alt_model(~ power(s), named("weibull", 17))),
      outcome(alt_fit(time ~ strata(id), some, "weibull")),
      outcome(alt_fit(time ~ 1, some, "weibull", shapes = list(shape = ~ factor(id)))),
      outcome(alt_fit(time ~ (1 | id), many, "weibull")),
      outcome(alt_forecast(lots, 1, data.frame(id = -many$id))),
      outcome(alt_control(chains = 101)), outcome(alt_control(draws = 1e6 + 1)),
      outcome(alt_profile(table_of(start = long, s = long))),
      outcome(alt_profile(table_of(share = long, s = long))),
      outcome(predict(fit, steps = table_of(start = long, s = long))),
      outcome(predict(fit, table_of(s = long))),
      outcome(alt_design(levels, 1, steps = rows(1e4))),
      outcome(alt_design(levels, 1, steps = ramps)),
      outcome(alt_fit(time ~ power(s) + id, some, "weibull", steps = ramps)),
      outcome(alt_design(levels, 1, steps = profiles)),
      outcome(censor_inspections(long)), outcome(censor_progressive(long)),
      outcome(censor_binomial(2e8, 0.1)), outcome(censor_hybrid(1, 2e8)),
      outcome(alt_design(levels, 1e6, censor_hybrid(1, 1e6))),
      outcome(alt_design(levels, 9, censor_inspections(1:1e4))),
      outcome(alt_design(n = 2e8, censoring = censor_by(identity))),
      outcome(alt_fit(one_shot(long, 1, 2) ~ 1, dist = "weibull")),
      outcome(alt_degradation(y ~ 1, table_of(y = long, t = long), t, 9)),
      outcome(simulate(alt_degradation(y ~ 1, worn, t, 9), 2e7)),
      outcome(confint(fit, method = "calibrated", reps = 2e8)),
      outcome(confint(fit, method = "bootstrap-t", reps = 1e7)),
      outcome(alt_forecast(fit, 1, data.frame(s = 1), reps = 2e6)),
      outcome(alt_forecast(fit, long, data.frame(s = 1))),
      outcome(alt_forecast(fit, 1:1e4, data.frame(s = 1:2e4))),
      outcome(alt_acceleration(fit, list(s = 1), data.frame(s = 1:2e4), 1:1e4 / 1e5)),
      outcome(alt_precision(model, design(5), data.frame(s = 1:2e4), 1:1e4 / 1e5)),
      outcome(alt_study(model, design(5), interval = "wald", level = ppoints(1001))),
      outcome(alt_plan(stresses, 99, censor_time(1), "D", range = named(list(0:1), 6))),
      # Each has its parts once in memory, but the first has 2^40 of them when written out.
      outcome(family_of(grown(function(x) call("+", x, x), 40))),
      outcome(family_of(grown(function(x) call("sqrt", x), 1e4))),
      outcome(alt_family("Large", ~ eta * t, start = named(1, 5)))
    ))
    # The largest that are allowed.
    options(accelife.progress = FALSE)
    chains <- alt_control(chains = 100, draws = 100)
    deep <- family_of(grown(function(x) call("log1p", x), 48))
    modes <- setNames(rep(c("weibull", "gengamma"), c(11, 9)), 1:20)
    known <- c(paste0(1:11, ".shape"), outer(12:20, c(".sigma", ".q"), paste0), "sd_lot")
    causes <- data.frame(time = 1:40, mode = 1:20, lot = 1)
    say(c(
      outcome(alt_fit(time ~ (1 | lot), causes, modes,
        mode = mode, fixed = setNames(rep(1, 30), known)
      )),
      outcome(alt_fit(time ~ 1, causes[1:9, 1, FALSE], deep)),
      outcome(suppressWarnings(fit_of(5, "exponential", "bayes", control = chains))),
      outcome(alt_design(levels, 1, steps = rows(5000))),
      outcome(alt_fit(time ~ power(s) + id, some, "weibull", steps = rows(5000))),
      outcome(alt_boot(fit, 5))
    ))
  })
  lines <- next_lines(process, 46)
  expect_identical(lines[c(41:44, 46)], paste0("alt_", c("fit", "fit", "bayes", "design", "boot")))
  expect_match(lines[45], "alloc|memory")
  expect_match(lines[1:37], "^accelife_bad_input .* the limit is")
  expect_match(lines[38:40], "^accelife_bad_input .* (200 parts|50 deep|4 shapes)")
})

test_that("running out of memory is an error, after which R still fits", {
  skip_on_os(c("mac", "solaris"))
  process <- start_r(megabytes = 600, {
    counted <- data.frame(time = 1:3, n = 3e7)
    say(c(
      outcome(alt_boot(alt_fit(time ~ 1, counted, "weibull", weights = n), 2)),
      outcome(alt_study(model, design(4e7), 2)),
      outcome(simulate(model, design = design(4e7))),
      outcome(alt_boot(fit_of(5), 3e7))
    ))
    say(outcome(alt_boot(fit_of(5), 500)))
  })
  lines <- next_lines(process, 5)
  expect_match(lines[c(1, 2, 4)], "^accelife_out_of_memory ")
  expect_match(lines[3], "alloc|memory")
  expect_identical(lines[5], "alt_boot")
})

test_that("a replicate that cannot fit in memory is refused before any is filled", {
  skip_on_os(c("mac", "solaris"))
  process <- start_r(megabytes = 6000, {
    say(outcome(alt_study(model, design(4.5e7), 1)))
    say(gsub("\\D", "", grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)))
  })
  lines <- next_lines(process, 2)
  expect_match(lines[1], "^accelife_out_of_memory ")
  expect_lt(as.numeric(lines[2]), 400 * 1024)
})

test_that("forked processes give the same answers after threads were used", {
  process <- start_r({
    work <- function(seed) {
      list(
        coef(fit_of(10 * seed)), alt_boot(fit_of(10), 500, seed),
        alt_study(model, design(10), 500, seed = seed)
      )
    }
    expected <- lapply(1:2, work)
    say(identical(parallel::mclapply(1:2, work, mc.cores = 2), expected))
    say(identical(work(1), expected[[1]]))
  })
  expect_identical(next_lines(process, 2), c("TRUE", "TRUE"))
})

test_that("long work can be interrupted, and R is then as it was", {
  process <- start_r({
    options(accelife.progress = FALSE)
    small <- fit_of(10)
    large <- fit_of(2e4)
    expected <- alt_boot(small, 200, 1)
    grid <- alt_control(grid = list(c = seq(1, 2, length.out = 1e5)))
    tasks <- alist(
      alt_boot(fit_of(100), 1e6), alt_boot(large, 1e6), alt_loocv(fit_of(2e4, method = "cvm")),
      predict(large, data.frame(s = 1:1e5), interval = "profile"), fit_of(2e4, control = grid),
      alt_study(model, design(10), 1e10, keep = FALSE),
      confint(fit_of(100), method = "calibrated", reps = 1e6),
      alt_forecast(small, 1:1e4 / 1e4, data.frame(s = 1, count = 10))
    )
    for (task in tasks) {
      stopped <- tryCatch(interrupt = function(condition) "interrupted", {
        say("started")
        eval(task)
      })
      say(stopped, identical(alt_boot(small, 200, 1), expected))
    }
  })
  for (task in 1:8) {
    expect_identical(next_lines(process), "started")
    Sys.sleep(0.4)
    process$interrupt()
    expect_identical(next_lines(process), "interrupted TRUE", info = task)
  }
})

test_that("the progress bar shows the time left, and closes on an interrupt", {
  process <- start_r({
    tryCatch(alt_boot(fit_of(1000), 1e6), interrupt = identity)
    say("\nopen bars:", cli::cli_progress_num())
  })
  expect_match(next_lines(process), "% \\| [0-9]+ (s|min) left")
  process$interrupt()
  expect_identical(tail(na.omit(next_lines(process, 1000)), 1), "open bars: 0")
})

test_that("many short simulations share one progress bar", {
  process <- start_r({
    tryCatch(
      predict(fit_of(10), data.frame(s = 1:1e5), interval = "calibrated"), interrupt = identity
    )
    say("\nopen bars:", cli::cli_progress_num())
  })
  expect_match(next_lines(process), "% \\| [0-9]+ (s|min) left")
  process$interrupt()
  expect_identical(tail(na.omit(next_lines(process, 1000)), 1), "open bars: 0")
})

test_that("a failed fit leaves nothing behind", {
  expected <- alt_fit(formula_a, data_a, "weibull")
  before <- list(options(), Sys.getenv())
  expect_no_estimate(alt_fit(formula_a, transform(data_a, status = 0), "weibull"))
  expect_bad_input(alt_fit(formula_a, transform(data_a, time = -1), "weibull"))
  withr::with_options(list(accelife.kernel = "none"), expect_bad_input(update(expected)))
  expect_identical(list(options(), Sys.getenv()), before)
  expect_identical(alt_fit(formula_a, data_a, "weibull"), expected)
})
