# Installs accelife with whatever its tests lack, then runs them.
#
#   Rscript tools/test.R              every test
#   Rscript tools/test.R fit predict  the test files whose names match
#   Rscript tools/test.R --kernels    either, once with each kernel that the processor can run
#
# The last line is "N passed, N failed". The exit status is 0 only if tests ran and none failed.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
source("tools/setup.R")

suggested <- declared_packages("Suggests")
# Only vignettes need the first two. xml2 needs a system library, so without it the report's tests
# are skipped.
left_out <- c("knitr", "rmarkdown", "xml2")

# Counts every expectation, including those outside test_that(), which test_dir() leaves out.
run_tests <- function(patterns) {
  Sys.setenv(NOT_CRAN = "true")
  recorder <- testthat::SilentReporter$new()
  progress <- testthat::ProgressReporter$new(
    show_praise = FALSE, max_failures = Inf, update_interval = Inf
  )
  testthat::test_dir(
    "tests/testthat",
    filter = if (length(patterns) > 0L) paste(patterns, collapse = "|"),
    reporter = testthat::MultiReporter$new(list(recorder, progress)),
    package = "accelife", load_package = "installed", stop_on_failure = FALSE
  )
  count <- function(classes) sum(vapply(recorder$expectations(), inherits, NA, what = classes))
  c(
    passed = count("expectation_success"),
    failed = count(c("expectation_failure", "expectation_error"))
  )
}

# Each kernel has a process of its own, whose environment passes the choice on to its children. They
# run side by side, and so in copies of the tests, since testthat rewrites its snapshots.
run_with_each_kernel <- function(patterns) {
  runs <- sapply(accelife:::core_kernels(), simplify = FALSE, function(kernel) {
    folder <- tempfile(kernel)
    stopifnot(dir.create(folder), file.copy("tests", folder, recursive = TRUE))
    callr::r_bg(
      run_tests, list(patterns),
      env = c(ACCELIFE_KERNEL = kernel), wd = folder, supervise = TRUE,
      stdout = file.path(folder, "log"), stderr = "2>&1"
    )
  })
  Reduce(`+`, Map(function(kernel, run) {
    cat("\n-- kernel ", kernel, "\n", sep = "")
    run$wait()
    writeLines(readLines(run$get_output_file(), warn = FALSE))
    run$get_result()
  }, names(runs), runs))
}

arguments <- commandArgs(trailingOnly = TRUE)
counts <- tryCatch(
  {
    install_checkout(extra = suggested[!names(suggested) %in% left_out])
    run <- if ("--kernels" %in% arguments) run_with_each_kernel else run_tests
    run(setdiff(arguments, "--kernels"))
  },
  error = function(condition) {
    message("Error: ", conditionMessage(condition))
    c(passed = 0L, failed = 1L)
  }
)
cat(sprintf("\n%d passed, %d failed\n", counts[["passed"]], counts[["failed"]]))
quit(status = as.integer(counts[["failed"]] > 0L || counts[["passed"]] == 0L))
