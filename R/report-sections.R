# The sections of a report that follow its answer.

#' What was tested
#' @inheritParams report_answer
#' @param levels The result of [test_levels()] for the fit's [pooled_test()].
#' @noRd
data_section <- function(fit, brief, levels) {
  test <- fit$test
  data <- report_parts(fit)$data(brief, levels)
  html_section(
    "data", "Data",
    html_text(
      data$sentences,
      if (length(test$omitted) > 0L) {
        paste0("Left out for missing values: ", name_rows(as.vector(test$omitted)), ".")
      }
    ),
    if (nrow(levels$table) > most_rows) {
      stress_ranges_table(fit$law, levels$table)
    } else {
      data$table()
    },
    if (!is.null(test$steps)) profile_table("steps", "", fit$law, profile_of(test$steps))
  )
}

#' Sentences on what became of the units of a test of lives
#' @param fit An `alt_fit`.
#' @param marks The result of [unit_marks()], with each one's `level` and `entry`.
#' @noRd
describe_life_test <- function(fit, marks) {
  test <- pooled_test(fit)
  totals <- vapply(split(marks$units, marks$kind), sum, 0)
  wording <- c(
    "failed at a known time", "failed between inspections", "had failed by a first inspection",
    "survived"
  )
  late <- sum(marks$units[marks$entry > 0])
  c(
    paste0(
      "Of ", format_count(fit$units), " units, ",
      enumerate(paste(format_count(totals), wording)[totals > 0]), "."
    ),
    if (late > 0) paste(format_count(late), "came under watch after time 0."),
    if (!is.null(test$response$removed)) "Survivors were withdrawn progressively, at failures.",
    describe_design(test),
    if (!is.null(test[["shots"]])) "Each unit was examined once.",
    if (!is.null(fit$law$after)) {
      paste0("Stress was raised at time ", format_time(fit$law$after), ".")
    }
  )
}

#' The rows of a profile, under a caption that says how they are read
#' @param id,lead `character(1)`: the table's name, and the start of its caption.
#' @param profile An `alt_profile`.
#' @inheritParams with_units
#' @noRd
profile_table <- function(id, lead, law, profile) {
  table <- profile$table
  times <- names(table) %in% c("start", "end")
  table[times] <- lapply(table[times], format_time)
  html_table(id, paste0(lead, profile_heading(profile)), with_units(law, table), NULL)
}

#' Stress columns, with their units in their names
#' @param law A law.
#' @param table A `data.frame`.
#' @noRd
with_units <- function(law, table) {
  units <- vapply(names(table), stress_unit, "", law = law)
  stats::setNames(as.list(table), paste0(names(table), sub("(.+)", " (\\1)", units)))
}

#' The units and the times at each level
#' @inheritParams describe_life_test
#' @inheritParams data_section
#' @noRd
levels_table <- function(fit, levels, marks) {
  counts <- level_counts(fit$test, levels)
  level <- factor(marks$level, seq_len(nrow(counts)))
  failed <- marks$kind != "Survived"
  extreme <- function(rows, pick) {
    times <- as.double(tapply(marks$time[rows], level[rows], pick))
    replace(format_time(times), is.na(times), NA)
  }
  html_table("levels", "Units under test", with_units(fit$law, levels$table), list(
    Units = format_count(counts$units), Failed = format_count(counts$failures),
    Survived = format_count(counts$units - counts$failures),
    "First failure by" = extreme(failed, min), "Longest time" = extreme(TRUE, max)
  ))
}

#' The values of each stress, where the levels are too many to list
#' @inheritParams with_units
#' @noRd
stress_ranges_table <- function(law, table) {
  values <- vapply(table, function(x) {
    if (is.numeric(x)) {
      paste(format_time(range(x)), collapse = " to ")
    } else {
      enumerate(paste(sort(unique(x))))
    }
  }, "")
  caption <- paste("Stresses, in", format_count(nrow(table)), "combinations")
  html_table("levels", caption, list(Stress = names(with_units(law, table)), Values = values), NULL)
}

#' The equation, the coefficients, the parameters and the acceleration factors
#' @inheritParams data_section
#' @noRd
model_section <- function(fit, brief, levels) {
  request <- with_bounds(interval_request, brief, fit)
  table <- coefficient_table(fit, request)
  table[!is_free(fit), c("se", "lower", "upper")] <- NA
  lines <- describe_model(fit)
  indented <- startsWith(lines, "  ")
  equation <- seq_along(lines) <= max(which(indented))
  criteria <- information_criteria(fit)
  held <- ifelse(is_assumed(fit), " (fixed)", ifelse(is_free(fit), "", " (not estimated)"))
  html_section(
    "model", "Model", html_text(paste0(fit_heading(fit)[1L], ".")),
    html_lines(substring(lines[equation], if (has_modes(fit)) 1L else 3L)),
    html_text(lines[!equation & nzchar(lines)]),
    html_table(
      "coefficients", "Coefficients",
      list(Coefficient = paste0(table$term, held)),
      append(estimate_columns(table, brief), list("Standard error" = table$se), 1L),
      most = nrow(table)
    ),
    if (is_bayes(fit)) priors_part(fit),
    html_aside(paste0(toString(describe_criteria(criteria)), ".")),
    parameters_part(fit, brief, request, levels), acceleration_table(fit, brief, levels)
  )
}

#' The parameters that engineers quote
#' @inheritParams data_section
#' @param request The result of [interval_request()].
#' @noRd
parameters_part <- function(fit, brief, request, levels) {
  invariant <- invariant_request(request)
  found <- parameter_table(fit, invariant, levels, brief$shown)
  words <- with_units(fit$law, parameter_words(found$table))
  own <- names(words) %in% c(if (has_modes(fit)) "mode", "parameter", "condition")
  names(words)[own] <- capitalised(names(words)[own])
  list(
    html_table(
      "parameters", "Parameters of life", words, estimate_columns(found$table, brief),
      most = nrow(found$table)
    ),
    html_aside(found$notes, if (invariant$method != request$method) {
      paste("These are", interval_names[[invariant$method]], "bounds.")
    })
  )
}

#' Estimates with their two-sided bounds, as the columns of a table
#' @param table A `data.frame` with `estimate`, `lower` and `upper`.
#' @param name `character(1)`: the first column's heading.
#' @inheritParams report_answer
#' @noRd
estimate_columns <- function(table, brief, name = "Estimate") {
  headings <- c(name, paste(c("Lower", "Upper"), format_percent(brief$bounds$level)))
  stats::setNames(as.list(table)[c("estimate", "lower", "upper")], headings)
}

#' The heading of a column of one-sided bounds
#' @inheritParams report_answer
#' @param side `character(1)`: `"lower"` or `"upper"`.
#' @noRd
one_sided_heading <- function(brief, side) {
  paste("One-sided", format_percent(brief$bounds$level), side, "bound")
}

#' How much faster life passed under test than at the first use conditions
#' @inheritParams data_section
#' @noRd
acceleration_table <- function(fit, brief, levels) {
  if (!has_stress(fit$law) || nrow(levels$table) > most_rows) {
    return(NULL)
  }
  tested <- tested_profile(fit, levels$table)
  use <- first_uses(brief$use, 1L)
  found <- with_bounds(alt_acceleration, brief, fit, use, tested, p = brief$p[1L])
  names <- if (is.null(tested)) fit$law$variables else names(use_table(tested))
  stress <- stats::setNames(found[seq_along(names)], names)
  unnamed <- if (is.null(tested)) "Accelerated" else "As tested"
  words <- if (length(stress) > 0L) with_units(fit$law, stress) else list(Stress = unnamed)
  caption <- paste0(
    "Acceleration: ", life_name(brief$p[1L]), " life at ", brief$names[1L], " over that under test"
  )
  html_table("acceleration", caption, words, estimate_columns(found, brief, "Factor"))
}

#' A test's histories as one profile, if their rows are too many to take singly or are no levels
#' @param fit An `alt_fit`.
#' @param levels A `data.frame`: the stresses of its levels.
#' @return An `alt_profile` with a profile for each level, or `NULL`.
#' @noRd
tested_profile <- function(fit, levels) {
  steps <- fit$test$steps
  if (is.null(attr(steps, "course")) && NROW(steps) <= most_rows) {
    return(NULL)
  }
  pieces <- history_pieces(levels, nrow(levels), steps)
  names <- stress_labels(fit$law, levels, "")
  if (identical(names(levels), "profile")) names <- levels$profile
  whole <- c(
    if (length(levels) > 0L) list(profile = names[pieces$history]), pieces["start"],
    pieces$stress[fit$law$variables]
  )
  course <- attr(steps, "course")
  if (!is.null(names(course$period))) {
    course$period <- stats::setNames(history_periods(levels, nrow(levels), steps), names)
  }
  profile_of(structure(new_table(whole), course = course))
}

#' The plots of the fit
#' @inheritParams report_answer
#' @noRd
plots_section <- function(fit, brief) {
  p <- unique(c(brief$p[1L], 0.5, 0.9))
  brief$bounds$interval <- band_method(fit, brief$bounds$interval)
  fit$test$life_unit <- brief$time_unit
  fit <- sealed(fit)
  figure <- function(type, title, ...) {
    shares <- if (type == "life-stress") list(p = p)
    use <- if (!type %in% c("posterior", "stress")) brief$shown
    drawn <- or_refusal(do.call(with_bounds, c(list(plot, brief, fit, type, use), shares)))
    html_figure(drawn, title, ...)
  }
  rows <- ceiling(length(fit$form) / panel_columns(length(fit$form)))
  lead <- usual_plot(fit)
  leads <- c(probability = "Probability plot", degradation = "Degradation")
  html_section(
    "plots", "Plots",
    if (!is.null(fit$test$steps)) figure("stress", "Stress under test", height = 3.2),
    figure(lead, leads[[lead]], height = min(1.4 + 2.9 * rows, 10)),
    if (has_stress(fit$law)) {
      figure("life-stress", "Life against stress", height = 4.3 + has_rival_modes(fit))
    },
    figure("reliability", "Reliability"),
    if (response_parts(fit)$measured() > 0) figure("residuals", "Residuals", height = 3.6),
    if (is_bayes(fit)) {
      figure("posterior", "Posterior and priors", height = if (has_rival_modes(fit)) 5.4 else 3.6)
    }
  )
}

#' The tests of fit
#' @inheritParams report_cautions
#' @noRd
checks_section <- function(fit, checks) {
  part <- function(result, name, show) {
    if (is.data.frame(result)) {
      show(result)
    } else if (!is.null(result)) {
      html_aside(paste0(name, ": not made."), result)
    }
  }
  tests <- c(ks = "Kolmogorov-Smirnov", cvm = "Cram\u00e9r-von Mises", ad = "Anderson-Darling")
  html_section(
    "checks", "Checks",
    html_text(
      "A p-value below 0.05 is evidence against the model.", report_parts(fit)$on_checks,
      if (checks$without_priors) "These tests fit it by maximum likelihood, without the priors."
    ),
    part(checks$pooled, "Test of the distribution", function(pooled) {
      list(
        html_table(
          "pooled", "The distribution, all units pooled", list(Test = tests[pooled$test]),
          test_columns(pooled$statistic, pooled$p_boot)
        ),
        html_aside(if (checks$reps > 0) {
          paste("The p-values come from", checks$reps, "simulated tests, each refitted.")
        } else {
          "There are too many failures to simulate p-values here; `alt_gof()` gives them."
        })
      )
    }),
    if (is.data.frame(checks$levels)) {
      html_table(
        "by-level", "Kolmogorov-Smirnov test at each level",
        with_units(fit$law, checks$levels[seq_len(match("n", names(checks$levels)) - 1L)]),
        test_columns(checks$levels$statistic, checks$levels$p_boot)
      )
    },
    part(checks$assumptions, "Tests of the shape and the stress law", assumptions_table),
    part(checks[["wear"]], "Likelihood-ratio tests", assumptions_table)
  )
}

#' Statistics and p-values as the columns of a table
#' @param statistic,p `numeric`.
#' @noRd
test_columns <- function(statistic, p) {
  list(
    Statistic = signif(statistic, 3L),
    "p-value" = ifelse(p < 1e-4, "< 0.0001", format_number(p, 2L))
  )
}

#' The likelihood-ratio tests, with the reasons for those not made
#' @param tests The result of [assumption_tests()].
#' @noRd
assumptions_table <- function(tests) {
  numbers <- append(test_columns(tests$statistic, tests$p_value), list(df = tests$df), 1L)
  lost <- take_rows(tests, !is.na(tests$problem))
  # One reason often holds for several tests.
  reasons <- vapply(split(lost, match(lost$problem, lost$problem)), function(same) {
    paste0("No test of ", enumerate(paste("the", same$name), "or"), ". ", same$problem[1L])
  }, "")
  list(
    html_table("assumptions", "Likelihood-ratio tests", list(Assumption = tests$test), numbers),
    html_aside(reasons, attr(tests, "notes"))
  )
}

#' How far the family moves the answer
#' @inheritParams report_cautions
#' @noRd
families_section <- function(fit, brief, families) {
  parts <- report_parts(fit)
  if (is.null(families)) {
    return(html_section("families", parts$rivals, html_text(parts$on_rivals(brief))))
  }
  labels <- family_labels(families$dist)
  life <- paste(life_name(brief$p[1L]), "life")
  own <- families$dist == by_mode_text(fit)
  words <- list(paste0(labels, ifelse(own, " (this report)", "")))
  names(words) <- capitalised(parts$kind)
  shown <- nrow(use_table(brief$shown))
  if (shown > 1L) {
    words[["Use conditions"]] <- rep_len(brief$names[seq_len(shown)], nrow(families))
  }
  behind <- replace(sprintf("%.1f", families$delta_AICc), is.na(families$delta_AICc), NA)
  troubled <- !is.na(families$problem) & !own
  problems <- vapply(unique(families$problem[troubled]), function(problem) {
    sharing <- unique(labels[troubled & families$problem == problem])
    paste0(enumerate(sharing, most = 20L), ": ", problem)
  }, "", USE.NAMES = FALSE)
  html_section(
    "families", parts$rivals,
    html_text(parts$on_rivals(brief)),
    html_table(
      "comparison",
      paste(life, "at", if (shown > 1L) "use conditions" else brief$names[1L]),
      words, c(list("AICc above the best" = behind), estimate_columns(families, brief)),
      most = nrow(families)
    ),
    if (!is.null(brief$requirement)) verdicts_table(brief, families, words[1L]),
    html_figure(
      or_refusal(plot(families)), paste(life, "under each", parts$kind),
      height = 1 + 1.9 * ceiling(shown / 2)
    ),
    lapply(problems, html_aside)
  )
}

#' Sentences on how the families of lives are compared
#' @inheritParams report_answer
#' @noRd
describe_families <- function(fit, brief) {
  spared <- family_labels(spared_dists(fit))
  c(
    "The same data, law and estimator under each family, best first. Families within about 2 of",
    "the best AICc fit about as well, however far apart their answers are.",
    if (!is.null(fit$law[["shape_laws"]])) {
      "In a family without the shape that follows stress here, the first shape takes its law."
    },
    if (has_rival_modes(fit)) "Each other family is given to every mode.",
    if (is_bayes(fit)) {
      paste0(
        "They share the priors on the stress law's slopes",
        if (has_batches(fit)) " and on the batches", ", and no others."
      )
    },
    if (length(spared) > 0L) {
      paste0("To save minutes of sampling, these are left out: ", enumerate(spared), ".")
    },
    if (is_compound(fit)) {
      paste0("The bounds here are ", interval_names[[brief$bounds$interval]], " ones.")
    }
  )
}

#' Whether each family meets the requirement
#' @inheritParams report_cautions
#' @param names A named `list` of one column: the family of each row of `families`.
#' @noRd
verdicts_table <- function(brief, families, names) {
  first <- !duplicated(families$dist)
  bound <- families$required[first]
  measure <- required_measure(brief)
  columns <- list(
    replace(measure$format(bound), is.na(bound), NA),
    Requirement = ifelse(measure$meets(bound), "met", "not met")
  )
  names(columns)[1L] <- one_sided_heading(brief, measure$side)
  caption <- paste0(
    required_caption(brief), if (length(brief$names) > 1L) ", at the worst use conditions"
  )
  html_table("verdicts", caption, lapply(names, `[`, first), columns)
}

#' Every warning
#' @param warnings `character`.
#' @noRd
warnings_section <- function(warnings) {
  items <- lapply(warnings, function(text) html("li", text))
  html_section(
    "warnings", "Warnings",
    if (length(items) > 0L) {
      html("ol", items)
    } else {
      html_text("R gave none in fitting the model or in making this report.")
    }
  )
}
