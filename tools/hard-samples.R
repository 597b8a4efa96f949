# Fits hard samples. Each must end at the optimum, or in a classed condition that is true. Run it
# from the package's root, with the package installed:
#
#   Rscript tools/hard-samples.R [KIND] [CASES] [FIRST]
#
#   crosses    small tests that cross every model, rule, estimator and interval, with their bounds.
#              nlminb() searches alt_objective() to check each fit and each refusal.
#   tiny       two to ten units, with ties, outliers, the wrong family, and times and stresses from
#              1e-12 to 1e12
#   searched   the same, against a search from many starts in plain R
#   shapes     shapes that follow stress, against plain R
#   families   six families that are typed as papers print them, against plain R
#
# A fault is shown with its seed, which cross_case(), hard_case(), shapes_case() or paper_sample()
# takes after source("tools/seeded.R").
source("tools/seeded.R")

# nolint start: object_usage_linter. The helpers define the cases.
# A refusal is in doubt, and is to be looked at, if the search ends at a curved optimum.
refusal_outcome <- function(message, best) {
  holds <- c(
    "refused: too few points" = grepl("fewer distinct pairs", message),
    "refused: search is flat" = best$flat,
    "refused: in doubt" = TRUE
  )
  names(which(holds))[1]
}

# No search may find a lower objective than a fit's, unless the fit says that a limit does.
search_outcome <- function(case) {
  problem <- do.call(plain_problem, case)
  best <- tryCatch(plain_search(problem), error = function(condition) NULL)
  outcome <- attempt(do.call(alt_fit, case))
  fit <- outcome$value
  if (is.null(best)) {
    return("search failed")
  }
  if (inherits(fit, "error")) {
    return(refusal_outcome(conditionMessage(fit), best))
  }
  slack <- 1e-6 * max(abs(best$value), 1)
  holds <- c(
    "not converged" = !fit$converged,
    "limit fits better" = any(grepl("limit", outcome$warnings)),
    "search is lower" = best$value < fit$objective - slack,
    "optimum" = TRUE
  )
  names(which(holds))[1]
}

paper_outcome <- function(seed) {
  judge_paper_sample(names(paper_families)[seed %% length(paper_families) + 1], seed)
}

run_seeded(list(
  crosses = list(
    check = function(seed) cross_outcome(cross_case(seed), seconds = cross_seconds), cases = 5000,
    sound = sound_crosses, rare = c(rare_crosses, "beaten by a limit"), allowed = 0.02
  ),
  tiny = list(
    check = function(seed) hard_outcome(hard_case(seed)), cases = 1e5,
    sound = setdiff(sound_outcomes, "not converged"), rare = "not converged", allowed = 0.01
  ),
  searched = list(
    check = function(seed) search_outcome(hard_case(seed)), cases = 1000,
    sound = c("optimum", "limit fits better", "refused: too few points", "refused: search is flat"),
    rare = c("refused: in doubt", "search failed", "not converged"), allowed = 0.05
  ),
  shapes = list(
    check = function(seed) judge_shapes(shapes_case(seed)), cases = 2000,
    sound = c("optimum", "refused")
  ),
  families = list(check = paper_outcome, cases = 1200, sound = sound_verdicts)
))
# nolint end
