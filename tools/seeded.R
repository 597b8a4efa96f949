# What the scripts that run seeded cases share: the tests' helpers, and a runner. They are run from
# the package's root, with the package installed.
library(accelife)
options(accelife.progress = FALSE)
for (helper in c(
  "plain", "data", "verdict", "hard", "shapes", "families", "bayes", "profiles", "schemes",
  "degradation", "inversion", "linear", "crosses", "cross-verdicts", "stored"
)) {
  source(sprintf("tests/testthat/helper-%s.R", helper))
}

# A cross's fit, its search and its bounds are each given up after this much processor time.
cross_seconds <- as.numeric(Sys.getenv("CROSS_SECONDS", "2"))

# Runs the kind of check that the command line names, as `KIND [CASES] [FIRST]`, and ends R. A kind
# has a `check` from a seed to one or more outcomes, and its usual number of `cases`. Outcomes are
# `sound`; or `rare`, in at most the share `allowed` of cases; or slow; or else faults. All but
# sound ones are shown with their seeds. The exit status is 1 after a fault or too many rare ones.
run_seeded <- function(kinds, arguments = commandArgs(trailingOnly = TRUE)) {
  kind <- kinds[[match.arg(c(arguments, names(kinds))[1], names(kinds))]]
  sizes <- replace(c(kind$cases, 1), seq_along(arguments[-1]), as.numeric(arguments[-1]))
  seeds <- seq(sizes[2], length.out = sizes[1])
  found <- lapply(seeds, function(seed) {
    withCallingHandlers(kind$check(seed), error = function(error) message("In seed ", seed, ":"))
  })
  outcomes <- unlist(found)
  seeds_of <- split(rep(seeds, lengths(found)), outcomes)
  for (outcome in names(sort(lengths(seeds_of), decreasing = TRUE))) {
    own <- seeds_of[[outcome]]
    shown <- if (!outcome %in% kind$sound) paste(": seeds", toString(head(own, 20)))
    cat(sprintf("%7d %s", length(own), outcome), shown, "\n", sep = "")
  }
  faulty <- !all(outcomes %in% c(kind$sound, kind$rare) | startsWith(outcomes, "slow "))
  quit(status = as.integer(faulty || sum(outcomes %in% kind$rare) > sum(kind$allowed) * sizes[1]))
}
