# What a report adds for a Bayesian fit.

#' The posterior chance that a requirement holds at every use condition at once
#' @inheritParams report_answer
#' @noRd
chance_of_meeting <- function(fit, brief) {
  measure <- required_measure(brief)
  conditions <- read_conditions(fit, brief$use, name = "use")
  met <- TRUE
  for (history in seq_along(conditions$known)) {
    wanted <- list(quantities(measure$type, history, brief$requirement$time))
    values <- core_posterior_values(fit, conditions$stresses, wanted, FALSE)
    met <- met & measure$meets(measure$factor * values)
  }
  mean(met)
}

#' The sentence that states it, to no more digits than the draws show
#' @inheritParams answer_section
#' @noRd
describe_chance <- function(fit, answer) {
  least <- min(10^ceiling(log10(4 / fit$options$sampler$draws)), 0.1)
  chance <- if (answer$chance > 1 - least) {
    paste("over", format_percent(1 - least))
  } else if (answer$chance < least) {
    paste("under", format_percent(least))
  } else {
    format_percent(round(answer$chance, 3L))
  }
  paste0("Given the data and the priors, the chance that it holds is ", chance, ".")
}

#' The table of the priors and of how well the chains mixed
#' @param fit An `alt_bayes`.
#' @noRd
priors_part <- function(fit) {
  priors <- prior_table(fit)
  mixing <- lapply(fit$posterior$mixing, `[`, is_free(fit))
  words <- list(Coefficient = priors$term, Prior = describe_priors(priors))
  list(
    if (nrow(priors) > 0L) {
      html_table("priors", "Priors, and the mixing of the chains", words, list(
        "R-hat" = replace(format_decimals(mixing$rhat, 3L), is.na(mixing$rhat), NA),
        "Effective draws" = round(mixing$ess_bulk), "In the tails" = round(mixing$ess_tail)
      ), most = nrow(priors))
    },
    html_aside(
      describe_chains(fit),
      if (any(startsWith(priors$prior, "between"))) "`between()` gives a prior's central 95%."
    )
  )
}

#' Sentences, if the data conflict with a prior that the user stated
#' @inheritParams priors_part
#' @noRd
prior_caution <- function(fit) {
  sentences <- unlist(lapply(stated_positions(fit), function(i) {
    others <- prior_conflict(fit, i)
    if (!is.null(others)) {
      span <- function(ends) paste(format_number(ends, 3L), collapse = " to ")
      paste0(
        "The prior for ", code(names(fit$coefficients)[i]), " conflicts with the data: its ",
        "central 95% is ", span(bounded_prior(fit, i)$quantile(c(0.025, 0.975))), ", and ",
        if (others$own) "the posterior's" else "without it that", " is ", span(others$ends), "."
      )
    }
  }))
  if (length(sentences) > 0L) {
    paste(c(sentences, "The answer is a compromise that neither supports."), collapse = " ")
  }
}

#' Set one prior against all else that bears on its coefficient, as in Presanis, Ohlssen,
#' Spiegelhalter and De Angelis (2013). A vague prior can have the data far in its tail and do no
#' harm, so it must also pull on the posterior.
#' @inheritParams bounded_prior
#' @return `NULL` without a conflict. Otherwise a `list` of the `ends` of the central 95% of the
#'   draws, and whether those are the fit's `own`.
#' @noRd
prior_conflict <- function(fit, i) {
  without <- attempt(fit_without_prior(fit, i))$value
  own <- !isTRUE(without$converged)
  draws <- coefficient_draws(if (own) fit else without)[, i]
  if (abs(mean(bounded_prior(fit, i)$cdf(draws)) - 0.5) <= 0.475) {
    return(NULL)
  }
  pulls <- if (own) {
    ends <- stats::quantile(draws, c(0.1, 0.9), names = FALSE)
    change <- diff(prior_at(fit$options$priors[[i]], "d", ends, log = TRUE))
    by_link <- if (about_coefficients(fit)$logged[i]) change + diff(log(ends))
    min(abs(c(change, by_link))) > 1
  } else {
    links <- lapply(list(fit, without), function(one) coefficient_draws(one, links = TRUE)[, i])
    abs(diff(vapply(links, stats::median, 0))) > stats::sd(links[[2L]]) / 2
  }
  if (isTRUE(pulls)) list(ends = stats::quantile(draws, c(0.025, 0.975), names = FALSE), own = own)
}

#' A fit with the default in place of one prior
#' @inheritParams bounded_prior
#' @noRd
fit_without_prior <- function(fit, i) {
  statements <- lapply(fit$options$priors[setdiff(stated_positions(fit), i)], `[[`, "stated")
  about <- about_coefficients(fit)
  options <- with_priors(fit$options, statements, fit, about, fit$limits, fit$test)
  sealed(fit_test(fit, fit$test, fit$limits, options))
}
