# The words for why a test has no estimate.

#' Raise `accelife_no_estimate` with its reason
#' @param found The core's result: `problem`, `culprit`, `direction`, `row` and `mode`.
#' @param model An `alt_model`.
#' @param test A test.
#' @param method `character(1)`.
#' @param levels The result of [test_levels()], or `NULL` for maximum likelihood.
#' @noRd
explain_no_estimate <- function(found, model, test, method, levels) {
  if (found$problem != "no_distribution") {
    raise_notes(temperature_notes(model$law, tested_stress(test), tested = TRUE))
  }
  if (is_degradation(model)) explain_no_wear(found, model, test)
  about <- about_coefficients(model)
  if (isTRUE(about$squared[found$culprit])) {
    abort_no_estimate("No estimate exists: ", batch_reason(found, model, test))
  }
  if (has_batches(model) && count_failures(test$response) == 0) {
    abort_no_estimate(
      "No estimate exists: there are no failures, which show nothing of the batches. For the ",
      "bounds of such a test, leave ", code(deparse1(batch_term(model$law))), " out, or use ",
      "`method = \"bayes\"` with priors."
    )
  }
  found$can_rank <- length(model$form) == 1L && !has_batches(model) &&
    is.null(unranked_censoring(test$response))
  mode <- max(found$mode, about$mode[found$culprit], 1L)
  found$culprit <- max(found$culprit - match(mode, about$mode) + 1L, 0L)
  where <- describe_row(found$row, model$law, test, levels)
  own <- one_mode(model, mode, prefixed = TRUE)
  seen <- cause_specific(pooled_test(list(law = model$law, test = test)), mode)
  if (length(model$form) == 1L || found$mode + found$culprit == 0) {
    abort_no_estimate("No estimate exists: ", no_estimate_reason(found, own, seen, method, where))
  }
  reason <- if (found$problem != "no_failures") no_estimate_reason(found, own, seen, method, where)
  # The core looks for one-sided failures among the known causes, before any search.
  known_alone <- found$problem == "one_sided" & rev(failures_by_cause(test))[1L] > 0
  abort_for_mode(mode_names(model)[mode], count_failures(seen$response), reason, known_alone)
}

#' Raise `accelife_no_estimate` for one of several modes
#' @param name `character(1)`: the mode's.
#' @param failures `numeric(1)`: those known to be its own.
#' @param reason `character(1)`, or `NULL` if it has no failures.
#' @param known_alone `logical(1)`: does the reason pass over some unknown causes?
#' @noRd
abort_for_mode <- function(name, failures, reason, known_alone) {
  abort_no_estimate(
    "No estimate exists for the mode ", quoted(name), ", with ", count_of(failures, "failure"),
    " of known cause: ", if (known_alone) "on those alone, ",
    if (is.null(reason)) {
      "leave it out, or give each of its coefficients a known value with `fixed`."
    } else {
      paste(
        reason, "You can also give this mode a simpler law, merge it with another, or count its",
        "failures as survivors."
      )
    }
  )
}

#' The reason, for a plain model or for one mode
#' @inheritParams explain_no_estimate
#' @inheritParams shape_reason
#' @noRd
no_estimate_reason <- function(found, model, test, method, where) {
  family <- family_in(model)
  if (found$problem == "no_distribution") abort_flaw(found$flaw, family$label)
  about <- about_coefficients(model)
  culprit <- code(about$names[found$culprit])
  end <- runaway_end(found, about)
  fix <- paste0("give ", culprit, " a known value with `fixed`")
  simpler <- simpler_way(found, about, family)
  reason <- empty_phase(
    model$law, test, found$problem
  ) %||% shape_reason(found, about, family, where)
  reason %||% switch(found$problem,
    no_failures = paste(
      "there are no failures. Check that the status is 1 or TRUE for a failure, or test for longer",
      "or at a higher stress; `alt_demonstrate()` says what a test without failures shows. To have",
      "its bounds from a fit, use maximum likelihood, any law but `linear()`, and `fixed` for",
      "every coefficient but `a`."
    ),
    collinear = paste0(why_unidentified(test, culprit), ", drop the term, or ", fix, "."),
    failures_collinear = paste0(
      "`method = ", quoted(method), "` learns nothing from a level without failures, and the ",
      "other levels do not identify ", culprit, ". Use `method = \"mle\"`, or ", fix, "."
    ),
    one_sided = paste0(
      "the fit improves without end as ", culprit, " goes to ", end, ", because too few levels ",
      "have failures at known times, and the censored units all lie on one side of them. Test ",
      "until there are failures at more levels, or ", fix, "."
    ),
    too_few_points = paste(
      "there are fewer distinct pairs of level and time than free coefficients, so many fits are",
      "equally good. Use a simpler model, or give a coefficient a known value with `fixed`."
    ),
    no_scatter = paste0(
      "the model can pass through every failure, a perfect fit that leaves no scatter, so ",
      culprit, " runs away. More distinct failure times are needed, or ", fix, "."
    ),
    runaway = paste0(culprit, " runs away to ", end, ". ", simpler, fix, "."),
    flat = paste0(
      "the data do not identify ", culprit, ": the fit is as good, or better, as it moves towards ",
      end, ". ", simpler, fix, "."
    ),
    only_limit = paste0(
      "the best fit lies at a limit of the family, where ", culprit, " goes to 0 and life has a ",
      "fixed end point. ", simpler, fix, "."
    ),
    threshold_at_failure = paste0(
      "the fit improves all the way as `threshold` nears the first failure, and has no optimum ",
      "before it. ",
      if (method == "mps") {
        "Tied first failures do that, so "
      } else if (found$can_rank) {
        "Use `method = \"mps\"`, which has one, or "
      } else {
        "Leave `alt_shifted()` out, or "
      },
      fix, "."
    ),
    rate_lost = paste(
      "the linear law's rate at one level falls below a millionth of that at the others without",
      "settling, and `a + c S` cannot express so wide a range. Use a law such as `power()`."
    ),
    impossible_reason(model)
  )
}

#' Where a coefficient runs away to
#' @inheritParams shape_reason
#' @noRd
runaway_end <- function(found, about) {
  least <- if (isTRUE(about$logged[found$culprit])) "0" else "minus infinity"
  if (found$direction > 0) "infinity" else least
}

#' The first way on from a coefficient that runs away
#' @inheritParams shape_reason
#' @noRd
simpler_way <- function(found, about, family) {
  shape <- c(about$parameter[found$culprit], "eta")[1L]
  if (shape != "eta" && nzchar(family$simpler)) {
    return(paste0("Try `dist = ", quoted(family$simpler), "`, or "))
  }
  own <- innermost(family)[["recipe"]]
  # With several shapes, one that falls to 0 is mostly making up for another that grows.
  if (identical(shape, own$shapes) && own$logged && found$direction < 0) {
    return(paste0(
      "If the formula holds at 0, allow that with `lower = c(", shape, " = 0)` in `alt_family()`. ",
      "Otherwise use a simpler model, or "
    ))
  }
  "Use a simpler model, or "
}

#' The reason, if no values within the limits can be tried
#' @inheritParams explain_no_estimate
#' @noRd
impossible_reason <- function(model) {
  walled <- walled_shapes(model)
  paste0(
    "the data are impossible under the values that `fixed`, `lower` and `upper` allow",
    if (length(walled) > 0L) {
      paste(", or those take", enumerate(code(walled)), "beyond its bounds at a tested stress")
    },
    ". Relax them."
  )
}

#' The reason, if it lies with a shape that follows stress
#' @inheritParams explain_no_estimate
#' @param about The result of [about_coefficients()].
#' @param family A family.
#' @param where `character(1)`: the stress at fault, if there is one.
#' @noRd
shape_reason <- function(found, about, family, where) {
  shape <- code(about$parameter[found$culprit])
  culprit <- code(about$names[found$culprit])
  ways_on <- paste0(
    "give ", shape, " a simpler law or none, or give ", culprit, " a known value with `fixed`."
  )
  switch(found$problem,
    shape_unseen = if (found$row > 0) {
      paste0(
        "only failures show ", shape, ", and there is none at ", where, ", so the data do not ",
        "identify ", culprit, ". Test for longer, merge that level with another, ", ways_on
      )
    } else {
      paste0(
        "the units at each stress were examined once, all at the same time, so the data do not ",
        "identify ", shape, ". Examine some at another time, or give it a known value with `fixed`."
      )
    },
    shape_runaway = paste0(
      shape, " runs away to ", if (found$direction > 0) "infinity" else "0", " at ", where,
      ", and ", culprit, " with it. Merge that level with another, ", ways_on
    ),
    shape_at_zero = paste0(
      shape, " is 0 at best, which leaves ", culprit, " nothing to multiply. ",
      if (is_growth(about$parameter[found$culprit], family)) {
        "The hazard does not rise exponentially: try `dist = \"weibull\"`, or keep "
      } else {
        "Keep "
      },
      shape, " constant."
    ),
    no_scatter = if (found$row > 0) {
      paste0(
        "the failures at ", where, " share one time that no unit outlasts, which leaves no ",
        "scatter, so ", shape, " runs away there. Merge that level with another, ", ways_on
      )
    }
  )
}

#' Why a test's stresses do not show a slope, and the start of the remedy
#' @param test A test.
#' @param culprit `character(1)`: the slope's name.
#' @noRd
why_unidentified <- function(test, culprit) {
  if (!is.null(attr(test$steps, "course"))) {
    return(paste(
      "under these profiles the other coefficients can undo any change in", paste0(culprit, ","),
      "as they can under a single mission or a single ramp from 0. Test under another profile too"
    ))
  }
  one_level <- nrow(test_levels(test)$table) == 1L && is.null(test$steps)
  reason <- if (one_level) {
    "there is only one stress level, which cannot show the slope"
  } else {
    "the stresses are constant or collinear, so the data do not identify"
  }
  paste0(reason, " ", culprit, ". Test at more levels")
}

#' Describe a row of the core's stresses, which has one for each row, level or step of a test
#' @param row `numeric(1)`.
#' @param law A law.
#' @inheritParams explain_no_estimate
#' @noRd
describe_row <- function(row, law, test, levels) {
  if (row == 0) {
    return(NULL)
  }
  stress <- if (is_stepped(law, test)) {
    table <- test_levels(test)$table
    rows <- history_rows(law, table, nrow(table), test$steps, law$after)$stress
    # A ramp's first node lies just beside its start.
    if (has_ramps(test$steps)) {
      rows <- rapply(rows, zapsmall, "numeric", how = "replace", digits = 11L)
    }
    rows
  } else if (!is.null(levels) || needs_levels(law, test)) {
    test_levels(test)$table
  } else {
    test$stress
  }
  describe_stresses(lapply(stress, `[`, row))
}

#' The reason, if a partially accelerated test has failures in only one of its phases or groups
#' @param law A law.
#' @param test A test.
#' @param problem `character(1)`: what the core found.
#' @noRd
empty_phase <- function(law, test, problem) {
  if (!law$accelerated || problem == "no_failures" || !is.null(test$steps)) {
    return(NULL)
  }
  response <- test$response
  failed <- row_units(response)$failures > 0
  if (is.null(law$after)) {
    group <- atom_value(accelerated_atom(law), law, test$stress)[failed]
    where <- c("in the accelerated group", "in the group at use conditions")
    empty <- c(all(group == 0), all(group == 1))
  } else {
    latest <- (response$upper %||% response$time)[failed]
    where <- paste(c("after", "before"), "the change time,", format(law$after))
    empty <- c(all(latest <= law$after), all(response$time[failed] > law$after))
  }
  if (any(empty)) {
    paste0(
      "there is no failure ", where[empty][1L], ", so the data do not identify `accel`. Give it a ",
      "known value with `fixed`, or plan a test with failures on both sides (`alt_plan()`)."
    )
  }
}
