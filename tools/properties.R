# Runs three of the tests' seeded properties on many more cases. Run it from the package's root,
# with the package installed:
#
#   Rscript tools/properties.R kernels [CASES=20000]   hard samples get one verdict on every kernel
#   Rscript tools/properties.R inversion [CASES=7000]  profile bounds invert each other
#   Rscript tools/properties.R linear [CASES=700]      a limited linear law reaches its optimum
#
# Each exception is shown with its seed, which hard_case(), inversion_case() or linear_case() takes.
# The exit status is 1 if there are more than the property allows.
library(accelife)
options(accelife.progress = FALSE)
helpers <- new.env()
for (name in c("plain", "data", "verdict", "hard", "inversion", "linear")) {
  sys.source(sprintf("tests/testthat/helper-%s.R", name), helpers)
}

compare_kernels <- function(seed) {
  case <- helpers$hard_case(seed)
  verdicts <- unique(vapply(accelife:::core_kernels(), function(kernel) {
    withr::with_options(list(accelife.kernel = kernel), helpers$verdict_of(case))
  }, ""))
  if (length(verdicts) == 1) "same" else paste(verdicts, collapse = " or ")
}

check_inversion <- function(seed) {
  case <- helpers$inversion_case(seed)
  found <- helpers$inverted_bounds(case)
  if (is.null(found)) {
    return("no maximum")
  }
  shares <- found$share[which(found$life > 0 & found$life < Inf)]
  if (anyNA(c(found$life, shares))) {
    return("a bound is NA")
  }
  if (all(abs(qlogis(shares) - qlogis(case$p)) < 1e-3)) "inverse" else "not inverse"
}

# A refusal is not silent, and the exponentiated Gompertz's limit often calls for one.
check_linear <- function(seed) {
  case <- helpers$linear_case(seed)
  verdict <- helpers$judge_linear_case(case)
  if (case$dist == "expgompertz" && startsWith(verdict, "refused")) "no estimate" else verdict
}

properties <- list(
  kernels = list(check = compare_kernels, cases = 20000, sound = "same", allowed = 1e-3),
  inversion = list(
    check = check_inversion, cases = 7000, sound = c("inverse", "no maximum"), allowed = 3e-3
  ),
  linear = list(
    check = check_linear, cases = 700, sound = c("optimum", "limit fits better", "no estimate"),
    allowed = 0
  )
)
arguments <- commandArgs(trailingOnly = TRUE)
property <- properties[[match.arg(arguments[1], names(properties))]]
cases <- if (length(arguments) > 1) as.numeric(arguments[2]) else property$cases
outcomes <- vapply(seq_len(cases), property$check, "")
print(table(outcomes, dnn = NULL))
for (kind in setdiff(outcomes, property$sound)) {
  cat(kind, ": seeds ", toString(head(which(outcomes == kind), 30)), "\n", sep = "")
}
quit(status = as.integer(mean(!outcomes %in% property$sound) > property$allowed))
