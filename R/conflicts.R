#' What combines with what
#'
#' Every family, stress law, law for a shape, estimator and pattern of censoring combines with all
#' the others, in fits, simulations, studies and plans. These pairs alone have no definition, or are
#' out of reach. Each is refused with `accelife_bad_input`, whose element `conflict` holds the name
#' in brackets.
#'
#' @eval conflicts_table()
#' @section Bounds and checks:
#' Bounds by every method suit every model that is fitted by maximum likelihood, but for those of a
#' posterior, which are a Bayesian fit's only ones. The estimators that rank have the bootstrap.
#' [anova()][anova.alt_fit] needs maximum likelihood. [alt_ks()] and [alt_gof()] take the same data
#' as the estimators that rank. Some coefficients need a prior: see [accelife-bayes].
#'
#' Expected information, and so [alt_plan()], takes a model of one mode without batches, as does
#' [stress_strength()]. To judge a design for any other, use [alt_study()].
#'
#' [alt_degradation()] lists what a fit of readings takes and answers.
#' @name accelife-combinations
NULL

# The words for the core's table (src/core/fit/supports.cpp): the pair, and the remedy.
conflicts <- local({
  ranks <- "A `method` other than `\"mle\"` or `\"bayes\"`"
  use_mle <- "Use `method = \"mle\"`."
  rank <- "`method = \"rank\"`"
  at_zero <- "a failure at time 0"
  censor <- paste(
    "If the unit was found failed at a first check, use left censoring at that time:",
    "`Surv(lower, upper, type = \"interval2\")` with `lower` missing."
  )
  list(
    ranks_intervals = c(ranks, "interval censoring", use_mle),
    ranks_left_censoring = c(ranks, "left censoring", use_mle),
    ranks_late_entry = c(ranks, "late entry", use_mle),
    family_failure_at_zero = c(
      "A family whose density may be 0 or infinite at time 0", at_zero, censor
    ),
    percentiles_failure_at_zero = c("`method = \"pce\"`", at_zero, censor),
    linear_on_time = c(
      "`linear()`", "`acts_on = \"time\"` in a family that `eta` alone does not scale",
      "Use `acts_on = \"rate\"`, or a law such as `power()`."
    ),
    linear_shape = c(
      "`linear()`", "`shapes`, whose terms are factors",
      "Use the bare variable, whose factor is `exp(c x)`, or `power()`."
    ),
    bounded_signed_shape = c(
      "A shape whose `lower` is 0 or less, with a finite bound other than 0", "a law in `shapes`",
      "Keep it constant, or leave `lower` out of `alt_family()`, which keeps it above 0."
    ),
    exposure_stepped_shape = c(
      "Cumulative exposure (`acts_on = \"time\"`)", "a shape that changes within a unit's history",
      "Use `acts_on = \"rate\"`, or let the shape follow only what the steps leave as it is."
    ),
    threshold_rate_profile = c(
      "A threshold with `acts_on = \"rate\"`", "a ramp or a cycle",
      "Use `acts_on = \"time\"`, or write the profile out as steps."
    ),
    rate_long_cycles = c(
      "A fit with `acts_on = \"rate\"`",
      paste(
        "cycles of over ten million rows in all, counting at most 16 repeats for each unit and",
        "800 more"
      ),
      "Use `acts_on = \"time\"`, a cycle with fewer rows, or its mission."
    ),
    ranks_modes = c(ranks, "several failure modes", use_mle),
    ranks_batches = c(ranks, "batches that differ", use_mle),
    threshold_time_batches = c(
      "A threshold with `acts_on = \"time\"`", "batches that differ",
      "Use `acts_on = \"rate\"`, or give each batch a rate with `factor()`."
    ),
    threshold_modes_intervals = c(
      "A threshold in one of several modes", "interval or left censoring",
      "Use a family without a threshold."
    ),
    anderson_failure_at_zero = c(
      "`method = \"ade\"`, in a family of positive lives,", at_zero, censor
    ),
    regression_family = c(
      rank, "a family other than the Weibull, lognormal, log-logistic and exponential",
      "Use one of those, or a `method` such as `\"lse\"` or `\"mle\"`."
    ),
    regression_failure_at_zero = c(rank, at_zero, censor),
    regression_cycles = c(
      rank, "a cycle, whose quantiles rise in stairs",
      "Give the cycle as a mission, with `share`, or use a `method` such as `\"lse\"` or `\"mle\"`."
    ),
    degradation_lives = c(
      "A fit of `alt_degradation()`", "a test or a design of lives",
      "Give an `alt_model()` of a family instead."
    )
  )
})

#' The conflicts, as lines of documentation
#' @noRd
conflicts_table <- function() {
  words <- do.call(rbind, conflicts)
  c(
    "@section Without a definition:",
    sprintf("* %s *with* %s (`%s`). %s", words[, 1L], words[, 2L], names(conflicts), words[, 3L])
  )
}

#' Refuse a combination that has no definition. The core calls this too.
#' @param name `character(1)`: one of the names of `conflicts`.
#' @param label,method `character(1)`: the family and the estimator, which may be `NULL`.
#' @param test A test, for a conflict that lies in some of its rows.
#' @noRd
abort_conflict <- function(name, label, method = NULL, test = NULL) {
  words <- conflicts[[name]]
  family <- paste(label, "family")
  if (startsWith(name, "ranks")) words[1L] <- paste0("`method = ", quoted(method), "`")
  if (startsWith(name, "family")) words[1L] <- paste("The", family)
  in_conflict(name, {
    if (endsWith(name, "at_zero")) {
      refuse_rows(
        test$response$time == 0 & row_units(test$response)$failures > 0, test$rows,
        paste(words[1L], "cannot take the failure at time 0"), words[3L]
      )
    }
    fault <- switch(name,
      linear_on_time = paste("has no meaning with `acts_on = \"time\"` for the", family),
      threshold_rate_profile = , threshold_time_batches = , threshold_modes_intervals = ,
      rate_long_cycles = , regression_cycles = paste("cannot be computed under", words[2L]),
      regression_family = paste("has no definition for", words[2L]),
      linear_shape = paste("has no meaning in", words[2L]),
      paste("has no definition under", words[2L])
    )
    abort_input(words[1L], " ", fault, ". ", words[3L])
  })
}

#' Give a refusal the name of its conflict
#' @inheritParams abort_conflict
#' @param refusal An expression that raises `accelife_bad_input`.
#' @noRd
in_conflict <- function(name, refusal) {
  withCallingHandlers(refusal, accelife_bad_input = function(condition) {
    stop(replace(condition, "conflict", name))
  })
}
