# Installs accelife with whatever its tests lack, then runs them.
#
#   Rscript tools/test.R              every test
#   Rscript tools/test.R fit predict  the test files whose names match
#   Rscript tools/test.R --kernels    either, once with each kernel that the processor can run
#   Rscript tools/test.R --installed  any of those, on the package that is installed already
#
# The last line is "N passed, N failed". The exit status is 0 only if tests ran and none failed.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
setwd(file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), ".."))
source("tools/setup.R")

suggested <- declared_packages("Suggests")
# Only vignettes need the first two. xml2 needs a system library, so without it the report's tests
# are skipped.
left_out <- c("knitr", "rmarkdown", "xml2")

# These files never reach a kernel, so --kernels runs them once. It gives them a kernel that does
# not exist, so that one which comes to need a kernel fails.
without_kernel <- "^(design|optimize|sampler|read(?!-layouts))"

test_names <- function(patterns) {
  files <- sub("^test-(.*)\\.R$", "\\1", list.files("tests/testthat", "^test-.*\\.R$"))
  chosen <- grep(paste(patterns, collapse = "|"), files, value = TRUE)
  if (length(chosen) == 0L) stop("No test file matches ", toString(patterns), ".", call. = FALSE)
  chosen
}

# Counts every expectation, including those outside test_that(), which test_dir() leaves out.
run_tests <- function(files) {
  Sys.setenv(NOT_CRAN = "true")
  # Compiling the tests' own functions takes longer than it saves.
  compiler::enableJIT(0L)
  # On a busy machine a progress bar would be a message where a test expects none.
  options(accelife.progress = FALSE)
  recorder <- testthat::SilentReporter$new()
  progress <- testthat::ProgressReporter$new(
    show_praise = FALSE, max_failures = Inf, update_interval = Inf
  )
  testthat::test_dir(
    "tests/testthat",
    filter = paste0("^", files, "$", collapse = "|"),
    reporter = testthat::MultiReporter$new(list(recorder, progress)),
    package = "accelife", load_package = "installed", stop_on_failure = FALSE
  )
  count <- function(classes) sum(vapply(recorder$expectations(), inherits, NA, what = classes))
  c(
    passed = count("expectation_success"),
    failed = count(c("expectation_failure", "expectation_error"))
  )
}

# The environment passes the kernel on to the process's children. It works in a copy of the tests,
# since testthat rewrites its snapshots, and with a large heap, which is collected less often.
start_tests <- function(kernel, files) {
  folder <- tempfile("tests")
  stopifnot(dir.create(folder), file.copy("tests", folder, recursive = TRUE))
  callr::r_bg(
    run_tests, list(files),
    cmdargs = c("--no-echo", "--no-save", "--no-restore", "--min-nsize=8M", "--min-vsize=512M"),
    env = c(ACCELIFE_KERNEL = kernel), wd = folder, supervise = TRUE,
    stdout = file.path(folder, "log"), stderr = "2>&1"
  )
}

run_with_each_kernel <- function(files) {
  once <- grepl(without_kernel, files, perl = TRUE)
  shares <- sapply(accelife:::core_kernels(), function(kernel) files[!once], simplify = FALSE)
  shares[["none (see tools/test.R)"]] <- files[once]
  shares <- Filter(length, shares)
  runs <- Map(start_tests, names(shares), shares)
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
    files <- test_names(setdiff(arguments, c("--kernels", "--installed")))
    if (!"--installed" %in% arguments) {
      install_checkout(extra = suggested[!names(suggested) %in% left_out])
    }
    run <- if ("--kernels" %in% arguments) run_with_each_kernel else run_tests
    run(files)
  },
  error = function(condition) {
    message("Error: ", conditionMessage(condition))
    c(passed = 0L, failed = 1L)
  }
)
cat(sprintf("\n%d passed, %d failed\n", counts[["passed"]], counts[["failed"]]))
quit(status = as.integer(counts[["failed"]] > 0L || counts[["passed"]] == 0L))
