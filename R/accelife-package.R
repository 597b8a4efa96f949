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
#' @section Processors:
#' The fastest kernel that the processor can run is chosen: `"avx512"`, `"avx2"` or `"portable"`.
#' ARM has the last. Windows never has the first, and has `"avx2"` if it was built with GNU
#' binutils 2.38 or later. A kernel that disagrees with the portable one at loading, as a
#' compiler's fault can make it, is set aside. `options(accelife.kernel = "portable")` chooses one,
#' as does the environment variable `ACCELIFE_KERNEL` at loading. Results differ in the last digits
#' between kernels, processors and compilers: compare machines with [all.equal()].
#'
#' @section Saved objects:
#' A fit, model, family, profile, design, plan, study or checkpoint opens in every later release.
#' Its elements restate each other, so one that was edited or lost is refused: make the object again
#' instead. You may add elements, and change or remove a fit's `call`. A change beyond a number's
#' sixth digit is not noticed, nor one to the variables that a function in a formula or a rule uses.
#'
#' @section Limits:
#' A size beyond these is refused with `accelife_bad_input`, before memory is taken for it.
#'
#' | Size | At most |
#' |---|---|
#' | A file | 1 GB |
#' | Rows of data or of conditions; values in one argument | 10^8 |
#' | Units for an estimator that ranks, or for [censor_by()] | 10^8 |
#' | Units at a level of a design, or in a forecast | 10^15 |
#' | Coefficients, over all modes and shapes | 50 |
#' | Failure modes | 20 |
#' | Batches | 10^5 |
#' | Steps, over all histories | 10^8 |
#' | Parts of ramps, over all histories (a ramp has one or more) | 10^6 |
#' | Inspections and awaited failures, over a design's levels | 10^8 |
#' | Predictions at once; simulated rows; kept estimates | 10^8 |
#' | Posterior draws; replicates of a forecast | 10^6 |
#' | Confidence levels in a study | 1,000 |
#'
#' Formulas of families, plans, chains and long cycles have their limits in [alt_family()],
#' [alt_plan()], [alt_control()] and [accelife-combinations].
#'
#' In a fit, an interval or a spacing whose chance is below 1e-308 counts as impossible; an outlier
#' that far out gives `accelife_not_converged`.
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
