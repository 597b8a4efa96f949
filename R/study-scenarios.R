# What a study will compute. A *scenario* is a truth under a design, and holds an *analysis* for
# each form that is fitted. The `settings` are the checked arguments that all scenarios share.

#' Cross the truths with the designs
#' @param truth,design,fit_as Results of [study_list()]; the last may be `NULL`.
#' @param settings A `list`.
#' @noRd
study_scenarios <- function(truth, design, fit_as, settings) {
  scenarios <- list()
  for (i in seq_along(truth)) {
    for (j in seq_along(design)) {
      keys <- list(truth = attr(truth, "labels")[i], design = attr(design, "labels")[j])
      forms <- fit_as %||% structure(truth[i], labels = 1L)
      scenario <- new_scenario(truth[[i]], design[[j]], forms, keys, settings)
      scenarios[[length(scenarios) + 1L]] <- scenario
    }
  }
  analyses <- unlist(lapply(scenarios, `[[`, "analyses"), recursive = FALSE)
  known <- unique(unlist(lapply(analyses, function(analysis) analysis$about[c("names", "full")])))
  for (name in names(settings$limits)) {
    match_coefficients(names(settings$limits[[name]]), list(names = known, full = known), name)
  }
  for (entry in settings$methods) {
    match_coefficients(stated_names(entry$statements), list(names = known, full = known), "prior")
  }
  scenarios
}

#' Prepare one truth under one design
#' @param truth An `alt_model` with coefficients.
#' @param design An `alt_design`.
#' @param forms A result of [study_list()].
#' @param keys A `list`: the labels of the truth and the design.
#' @inheritParams study_scenarios
#' @return A `list` of `source`, `analyses`, `cells` (the `keys` and `true` of each analysis,
#'   method and interval in turn), the rough `cost` of a replicate, and the replicates in a `chunk`.
#' @noRd
new_scenario <- function(truth, design, forms, keys, settings) {
  source <- source_of_design(check_has_failures(truth, "no rate to simulate from"), design)
  failures <- expected_rows(truth, source$truth$design)
  check_methods_apply(settings$methods, design, source, failures)
  actual <- study_terms(truth, source$truth$design, settings)
  actual$true <- do.call(point_estimates, c(list(truth, actual$conditions), actual$quantities))
  actual$true[seq_along(truth$coefficients)] <- truth$coefficients
  for (form in forms) check_same_modes(form, truth)
  analyses <- lapply(unname(forms), new_analysis, design, actual, settings)
  cells <- unlist(recursive = FALSE, Map(function(analysis, label) {
    analysis_cells(analysis, c(keys, list(fit_as = label)), settings)
  }, analyses, attr(forms, "labels")))
  terms <- sum(lengths(lapply(cells, `[[`, "true")))
  cost <- (failures + 30) * length(forms) * sum(vapply(settings$methods, method_cost, 0)) + terms
  # The size depends on nothing but the study, so that the sums are the same however it is run.
  chunk <- max(min(max(floor(2e6 / cost), 64), 4000, floor(1e6 / terms)), 1)
  list(source = source, analyses = analyses, cells = cells, cost = cost, chunk = chunk)
}

#' Refuse a form whose modes are not the truth's. One with a single mode takes every failure.
#' @param form,truth `alt_model`s.
#' @noRd
check_same_modes <- function(form, truth) {
  if (length(form$form) > 1L && !identical(mode_names(form), mode_names(truth))) {
    abort_input(
      "`fit_as` has the modes ", enumerate(quoted(mode_names(form))), ". Give it those of the ",
      "truth in the same order, or none."
    )
  }
}

#' The cells of an analysis
#' @param analysis The result of [new_analysis()].
#' @param keys A `list`: the labels of the truth, the design and the form.
#' @inheritParams study_scenarios
#' @noRd
analysis_cells <- function(analysis, keys, settings) {
  for_each_term <- function(labels) lapply(labels, rep.int, length(analysis$true))
  cells <- list()
  for (method in names(settings$methods)) {
    intervals <- settings$methods[[method]]$intervals
    for (k in seq_len(nrow(intervals))) {
      labels <- c(
        for_each_term(c(keys, list(method = method))), analysis$terms,
        if (settings$several) for_each_term(take_rows(intervals, k))
      )
      cells[[length(cells) + 1L]] <- list(keys = labels, true = analysis$true)
    }
  }
  cells
}

#' About how many rows the core draws for one test. Survivors share a row.
#' @param truth An `alt_model` with coefficients.
#' @param design The result of [core_design()].
#' @noRd
expected_rows <- function(truth, design) {
  cohorts <- design$cohorts
  ends <- vapply(cohorts, latest_end, 0)
  least <- vapply(cohorts, function(x) x$least_time %||% 0, 0)
  most <- vapply(cohorts, function(x) if (is.null(x$k)) x$units else length(x$removed), 0)
  if (all(ends == Inf & least == 0)) {
    return(sum(most))
  }
  levels <- seq_along(cohorts)
  share <- function(by) point_estimates(truth, design$stresses, quantities("cdf", levels, by))
  units <- vapply(cohorts, `[[`, 0, "units")
  rows <- pmin(most, ifelse(ends == Inf, most, units) * share(ends))
  # Rounded, since a chunk's size must not depend on a processor's last digit.
  round(sum(pmax(rows, (least > 0) * units * share(least))))
}

#' The rough cost of a method, in plain fits
#' @param entry One of the results of [study_methods()].
#' @noRd
method_cost <- function(entry) {
  if (!is.null(entry$fun)) {
    return(200 * nrow(entry$intervals))
  }
  if (is_bayes(entry)) {
    return(entry$control$sampler$draws %||% formals(alt_control)$draws)
  }
  simplex <- entry$control$optimizer %in% c("nelder-mead", "grid")
  fit <- if (simplex) 30 * max(lengths(entry$control$grid), 1) else 1
  reps <- max(vapply(entry$requests, `[[`, 0, "reps"))
  count <- function(interval) sum(entry$intervals$interval == interval)
  fit * (max(50 * count("profile"), 1) + reps * max(100 * count("calibrated"), 1))
}

#' Refuse a design that is too large for the core or for a method
#' @param methods The result of [study_methods()].
#' @inheritParams new_scenario
#' @param source The design's source.
#' @param failures `numeric(1)`: the result of [expected_rows()].
#' @noRd
check_methods_apply <- function(methods, design, source, failures) {
  # The core draws the counts that inspections find.
  if (!all(vapply(design$censoring, `[[`, "", "type") == "inspections")) {
    check_limit(failures, "simulated rows in each test", "Use fewer units.")
  }
  for (entry in methods) {
    if (!is.null(entry$fun)) {
      check_simulated_rows(source, 1)
    } else {
      check_units_to_rank(entry$method, sum(design$n))
    }
  }
}

#' The terms that a form estimates, apart from derived ones
#' @param model An `alt_model`.
#' @param design The result of [core_design()] for it.
#' @inheritParams study_scenarios
#' @return A `list` of `form`, `design`, `about`, `conditions` and `quantities` for the core, and
#'   `terms`: the columns `term`, `use`, `p` and `time`.
#' @noRd
study_terms <- function(model, design, settings) {
  about <- about_coefficients(model)
  conditions <- constant_rows(design$stresses)
  if (!is.null(design$stresses[["node"]])) { # A ramp has no levels.
    conditions <- list(rows = 0L, columns = lapply(conditions$columns, `[`, 0L))
  }
  levels <- seq_len(conditions$rows)
  uses <- integer()
  if (!is.null(settings$use %||% settings$p %||% settings$times)) {
    use <- read_conditions(model[c("law", "form")], settings$use, name = "use")$stresses
    uses <- seq_len(count_histories(use))
    conditions <- stack_stresses(conditions, use)
  }
  p <- as.double(settings$p)
  times <- as.double(settings$times)
  check_limit(length(uses) * (1 + length(p) + length(times)), "terms", "Ask for fewer.", 1e6)
  at_use <- function(type, at) quantities(type, length(levels) + rep(uses, each = length(at)), at)
  # Each of several modes has a rate, and none is the product's.
  has_rate <- length(model$form) == 1L
  rated <- if (has_rate) levels else integer()
  groups <- list(
    quantities("coefficient", seq_along(about$names)), quantities("eta", rated),
    at_use("eta", if (is_profile(settings$use) || !has_rate) numeric() else 0),
    at_use("quantile", p), at_use("reliability", times)
  )
  group <- rep(seq_along(groups), lengths(lapply(groups, `[[`, "index")))
  where <- function(part, kept) replace(unlist(lapply(groups, `[[`, part)), !group %in% kept, NA)
  predicted <- c("eta_use", "quantile", "reliability")[group[group > 2L] - 2L]
  list(
    form = model$form, design = design, about = about, conditions = conditions, quantities = groups,
    terms = list(
      term = c(about$names, sprintf("eta_%d", rated), predicted),
      use = where("index", 3:5) - length(levels), p = where("at", 4L), time = where("at", 5L)
    )
  )
}

#' Prepare one form under one design
#' @param model An `alt_model`, whose coefficients are not used.
#' @param actual The result of [study_terms()] for the truth, with `true`.
#' @inheritParams new_scenario
#' @return The result of [study_terms()] with `model`, `bounds`, `true`, `compiled` (the built-in
#'   methods, for the core) and `derived` (those terms' names).
#' @noRd
new_analysis <- function(model, design, actual, settings) {
  model <- form_under(model, design)
  analysis <- study_terms(model, core_design(model, design), settings)
  about <- analysis$about
  own <- lapply(settings$limits, own_values, about)
  limits <- coefficient_limits(about, own$fixed, own$lower, own$upper)
  analysis$model <- model
  analysis$bounds <- link_bounds(limits, about)
  built_in <- Filter(function(entry) is.null(entry$fun), settings$methods)
  analysis$compiled <- lapply(unname(built_in), function(entry) {
    options <- fit_options(entry$method, entry$control, about, limits)
    if (is_bayes(entry)) {
      options <- with_priors(options, own_statements(entry$statements, about), model, about, limits)
    }
    core_require_support(model$form, analysis$design, options)
    list(options = options, requests = entry$requests)
  })
  analysis$true <- true_values(analysis, actual)
  if (is.null(settings$derived)) analysis else with_derived_terms(analysis, settings$derived)
}

#' A model's form. One without coefficients learns its factors' levels from the design.
#' @inheritParams new_analysis
#' @noRd
form_under <- function(model, design) {
  law <- model$law
  stress <- history_pieces(design$stress, length(design$n), design$steps)$stress
  if (is.null(model$coefficients) && all(law$variables %in% names(stress))) {
    law <- learn_law(law, stress[law$variables])
  }
  new_model(model$formula, law, families_in(model), model$acts_on)
}

#' The true value of each term of an analysis, where it has one
#' @param analysis The result of [study_terms()].
#' @inheritParams new_analysis
#' @noRd
true_values <- function(analysis, actual) {
  fitted <- analysis$design$stresses
  if (identical(analysis$form, actual$form) && identical(fitted, actual$design$stresses)) {
    return(actual$true)
  }
  # A rate means something else in another family, or on another step.
  dists <- function(x) lapply(x$form, function(mode) dist_in(list(form = list(mode))))
  same_family <- identical(dists(analysis), dists(actual))
  same_steps <- identical(fitted$start, actual$design$stresses$start)
  key <- function(x) do.call(paste, lapply(x$terms, `[`, -seq_along(x$about$names)))
  true <- actual$true[-seq_along(actual$about$names)][match(key(analysis), key(actual))]
  terms <- lapply(analysis$terms, `[`, -seq_along(analysis$about$names))
  at_level <- is.na(terms$use)
  true[(at_level & !same_steps) | ((at_level | terms$term == "eta_use") & !same_family)] <- NA
  c(rep_len(NA_real_, length(analysis$about$names)), true)
}
