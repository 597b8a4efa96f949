#' accelife: accelerated life testing
#'
#' Fits, checks, simulates and plans tests in which stress is raised to bring failures forward.
#' `vignette("accelife")` analyses one from the spreadsheet to the report, `vignette("planning")`
#' plans one, and `vignette("degradation")` estimates life from wear.
#'
#' @eval tasks_table()
#' @section Conditions:
#' Every error and warning has a class that [tryCatch()] can select.
#'
#' | Class | Kind | When |
#' |---|---|---|
#' | `accelife_bad_input` | error | An argument, a row or a stored object is wrong. |
#' | `accelife_no_estimate` | error | The data give no finite or no unique estimate. |
#' | `accelife_improper_posterior` | error | A coefficient needs a prior. It is both the above. |
#' | `accelife_missing_package` | error | A suggested package is needed. |
#' | `accelife_out_of_memory` | error | The work does not fit. It is also `accelife_bad_input`. |
#' | `accelife_worker_failed` | error | A study's worker died. |
#' | `accelife_suspect_input` | warning | The input is ignored, or is probably a mistake. |
#' | `accelife_at_bound` | warning | An estimate is on a bound, or a limit fits better. |
#' | `accelife_not_converged` | warning | A search stopped early, or chains have not mixed. |
#' | `accelife_skewed_posterior` | warning | A posterior's medians stand in for its mean. |
#' | `accelife_out_of_range` | warning | A law leaves a rate or a shape no value at a stress. |
#' | `accelife_failed_replicates` | warning | Some refits have no estimate. |
#' | `accelife_simulated` | message | Expected information was simulated, not integrated. |
#'
#' @section Random numbers and threads:
#' `seed = NULL` takes a seed from R's generator, so [set.seed()] works. A given seed leaves that
#' generator untouched, and gives the same result on any number of threads or workers.
#' [RcppParallel::setThreadOptions()] sets the threads; a forked process uses one. Work that takes
#' more than two seconds shows a progress bar, unless `options(accelife.progress = FALSE)`.
#'
#' The fastest kernel that the processor can run is chosen: `"avx512"`, `"avx2"` or `"portable"`. A
#' kernel that disagrees with the portable one at loading, as `"avx512"` does when built by GCC
#' 16.2, is set aside. `options(accelife.kernel = "portable")` chooses one, as does the environment
#' variable `ACCELIFE_KERNEL` at loading. Kernels differ in the last digits. So does the portable
#' one between x86 and ARM, and between compilers: compare machines with [all.equal()].
#'
#' @section Saved objects:
#' A fit, model, family, profile, design, plan, study or checkpoint opens in every later release.
#' Its elements restate each other, so one that was edited or lost is refused: make the object again
#' instead. You may add elements, and change or remove a fit's `call`. A change beyond a number's
#' sixth digit is not noticed, nor one to the variables that a function in a formula or a rule uses.
#'
#' @section Limits:
#' 10^8 rows; 50 coefficients; 20 modes; 10^5 batches; 10^8 units for an estimator that ranks; 10^8
#' simulated rows or kept estimates; 10^6 posterior draws; 10^8 steps and 10^6 parts of ramps; a
#' file of 1 GB. In a fit, an interval or a spacing whose chance is below 1e-308 counts as
#' impossible; an outlier that far out gives `accelife_not_converged`.
#'
#' @keywords internal
#' @useDynLib accelife, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
"_PACKAGE"

# What is learnt once in each process.
session <- new.env(parent = emptyenv())

#' Note the process and any choice of kernel, and read the families from the core
#' @param libname,pkgname `character(1)`.
#' @noRd
.onLoad <- function(libname, pkgname) {
  session$pid <- Sys.getpid()
  session$families <- built_in_families()
  session$passages <- lapply(core_passages(), c, acts_on = "time")
  session$control <- alt_control()
  kernel <- Sys.getenv("ACCELIFE_KERNEL")
  if (nzchar(kernel) && is.null(getOption("accelife.kernel"))) options(accelife.kernel = kernel)
  borrow_autoplot(asNamespace(pkgname))
}
