# It can be sent to another process.
reference_study <- function(reps = 9000, ..., seed = 11) {
  truth <- accelife::alt_model(~ power(s), "gompertz", c(a = 1, c = 0.6, b = 0.5))
  designs <- lapply(c(5, 8), accelife::alt_design, stress = data.frame(s = c(0.5, 1)))
  accelife::alt_study(truth, designs, reps, interval = "wald", seed = seed, ...)
}
environment(reference_study) <- globalenv()

on_threads <- function(threads, code) {
  withr::with_envvar(c(RCPP_PARALLEL_NUM_THREADS = threads), code)
}

test_that("threads do not change a study", {
  expect_identical(on_threads(2, reference_study()), on_threads(1, reference_study()))
  resampled <- function() {
    alt_study(study_truth(), study_design(), 70, interval = "bootstrap", boot_reps = 20, seed = 1)
  }
  expect_identical(on_threads(2, resampled()), on_threads(1, resampled()))
})

test_that("workers do not change a study, find its globals, and share its threads", {
  skip_on_cran()
  skip_if_not_installed("future")
  assign("shift_for_study", 3, globalenv())
  withr::defer(rm("shift_for_study", envir = globalenv()))
  random <- function(data) c(c = shift_for_study + runif(1))
  environment(random) <- globalenv()
  where <- function(data) {
    c(a = Sys.getpid(), c = as.numeric(Sys.getenv("RCPP_PARALLEL_NUM_THREADS")))
  }
  environment(where) <- globalenv()
  run <- function() list(reference_study(), reference_study(20, list("mle", random = random)))
  expected <- run()
  withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = 2)

  cluster <- parallel::makePSOCKcluster(2)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, eval, call(".libPaths", .libPaths()))
  withr::defer(future::plan("sequential"))
  plans <- list(
    future::tweak(future::multisession, workers = 2),
    future::tweak(future::cluster, workers = cluster)
  )
  for (plan in plans) {
    future::plan(plan)
    expect_identical(run(), expected)
    seen <- summary(reference_study(2, list(where = where)))
    expect_length(setdiff(seen$mean[seen$term == "a"], Sys.getpid()), 2)
    expect_identical(seen$mean[seen$term == "c"], c(1, 1))
  }
})

local_workers <- function(env = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("future")
  future::plan(future::multisession, workers = 2)
  withr::defer(future::plan("sequential"), env)
}

test_that("workers run a user's rule of censoring, with the same random numbers", {
  rate <- 0.5
  lost <- censor_by(function(lives) {
    ends <- rexp(length(lives), rate)
    list(time = pmin(lives, ends), status = lives <= ends)
  })
  designs <- lapply(c(8, 9), function(n) alt_design(n = n, censoring = lost))
  run <- function() as.data.frame(alt_study(unit_exponential(), designs, 30, seed = 1))
  expected <- run()
  local_workers()
  expect_identical(run(), expected)
})

test_that("workers use this process's kernel and its global methods", {
  methods <- list(
    mean.harmonic = function(x, ...) harmonic_power / mean(1 / unclass(x)), harmonic_power = 2
  )
  # The others are unrelated, and too large to send.
  methods$large_for_study <- numeric(1e5)
  methods$summary.unrelated <- function(object, ...) length(large_for_study)
  withr::local_options(future.globals.maxSize = 7e5)
  environment(methods$mean.harmonic) <- environment(methods$summary.unrelated) <- globalenv()
  list2env(methods, globalenv())
  withr::defer(rm(list = names(methods), envir = globalenv()))
  derived <- function(x) {
    data.frame(h = vapply(x$a, function(a) mean(structure(c(a, 1), class = "harmonic")), 0))
  }
  environment(derived) <- globalenv()
  run <- function() {
    lapply(core_kernels(), function(kernel) {
      withr::with_options(list(accelife.kernel = kernel), reference_study(50, derived = derived))
    })
  }
  expected <- run()
  local_workers()
  expect_identical(run(), expected)
})

test_that("a worker that dies gives a classed error, and the study can be resumed", {
  file <- withr::local_tempfile()
  flag <- withr::local_tempfile(lines = "")
  home <- Sys.getpid()
  fatal <- function(data) {
    if (Sys.getpid() != home && file.exists(flag)) tools::pskill(Sys.getpid(), tools::SIGKILL)
    c(a = mean(data$time))
  }
  expected <- reference_study(3, list(fatal = fatal))
  local_workers()
  expect_error(
    suppressWarnings(reference_study(3, list(fatal = fatal), checkpoint = file)), "checkpoint",
    class = "accelife_worker_failed"
  )
  unlink(flag)
  suppressWarnings(future::plan("sequential"))
  expect_identical(reference_study(3, list(fatal = fatal), checkpoint = file), expected)
})

test_that("a worker alone on its machine takes its cores, though future sets mc.cores to 1", {
  skip_if_not_installed("future")
  withr::local_options(mc.cores = NULL)
  cores <- min(future::availableCores(), 2)
  withr::local_options(mc.cores = 1)
  crowd <- list(workers = 2, home = "elsewhere", hosts = c(this_host(), "another"))
  expect_equal(on_threads(2, worker_threads(crowd)), cores, ignore_attr = TRUE)
})

test_that("a study that is killed or interrupted resumes where it stopped", {
  skip_on_cran()
  skip_if_not_installed("callr")
  # The process stalls in its second scenario, once the first has had time to be saved.
  stalling <- function(x) {
    calls <- options(calls = getOption("calls", 0) + (nrow(x) > 2))$calls
    if (nzchar(Sys.getenv("STALL")) && nrow(x) > 2) {
      if (isTRUE(calls >= 3)) writeLines("stalled")
      Sys.sleep(if (isTRUE(calls >= 3)) 60 else 0.1)
    }
    data.frame(ratio = x$b / x$a)
  }
  environment(stalling) <- globalenv()
  expected <- withr::with_options(list(calls = 0), reference_study(derived = stalling))
  for (signal in c("kill", "interrupt")) {
    file <- withr::local_tempfile()
    arguments <- list(derived = stalling, checkpoint = file)
    process <- callr::r_bg(reference_study, arguments, env = c(STALL = "yes"), stderr = NULL)
    withr::defer(process$kill())
    process$poll_io(60000)
    process[[signal]]()
    process$wait(20000)
    expect_false(process$is_alive())
    expect_true(readRDS(file)$state$done %in% 1:3)
    withr::local_options(calls = 0)
    expect_identical(do.call(reference_study, arguments), expected)
    expect_lt(getOption("calls"), 6)
  }
})

test_that("a checkpoint supplies its seed, and is refused to any other study", {
  file <- withr::local_tempfile()
  first <- reference_study(50, checkpoint = file, seed = NULL)
  expect_identical(reference_study(50, checkpoint = file, seed = NULL), first)
  bytes <- tools::md5sum(file)
  other <- function(...) reference_study(..., checkpoint = file, seed = first$seed)
  expect_bad_input(reference_study(50, checkpoint = file, seed = -1), "different study")
  expect_bad_input(other(51), "different study")
  expect_bad_input(other(50, level = 0.9), "different study")
  expect_bad_input(other(50, fixed = c(b = 0.5)), "different study")
  expect_identical(tools::md5sum(file), bytes)

  saveRDS(modifyList(readRDS(file), list(format = 99)), file)
  expect_bad_input(other(50), "newer")
  writeLines("notes", file)
  expect_bad_input(other(50), "not a study's checkpoint")
  expect_identical(readLines(file), "notes")
  expect_bad_input(reference_study(50, checkpoint = file.path(file, "x")), "cannot be written")

  unlink(file)
  constant <- function(value) list(constant = function(data) c(a = value))
  other(5, constant(1))
  expect_bad_input(other(5, constant(2)), "different study")
})
