#' Rank families, laws and estimators
#'
#' Fits every combination of `formula`, `dist`, `method` and `acts_on` to the same data, and shows
#' how far the choice moves life at use conditions. Candidates within about 2 of the best `AICc`
#' fit about as well, however much their predictions differ. The criteria use the log-likelihood at
#' each estimate, so within one model they always favour `"mle"`. With `mode`, a candidate gives its
#' family and its law to every mode.
#'
#' @param formula A `formula` as in [alt_fit()], or a `list` of them that describe the same lives.
#' @param dist `character`, an `alt_family`, or a `list` of both kinds: families. By default, the
#'   first seven in [alt_fit()].
#' @param method `character`: estimators.
#' @param acts_on `character`: `"rate"`, `"time"` or both. By default, each candidate's own default.
#' @param use A `data.frame` of the stresses at which to predict life, an [alt_profile()] or `NULL`.
#' @param p `numeric`: shares failed. `0.1` gives the B10 life.
#' @param ... `na.action`, `steps`, `shapes`, `fixed`, `lower`, `upper`, `start`, `prior`,
#'   `design` and `control`, as in [alt_fit()]. A value or a prior for a coefficient, or a law for a
#'   shape, goes to the candidates that have it. With `shapes`, a last column of that name says
#'   which each took.
#' @inheritParams alt_fit
#' @inheritParams predict.alt_model
#' @return A `data.frame` of class `alt_compare`, best `AICc` first: `formula`, `dist`, `method`,
#'   `acts_on`, `df`, `logLik`, `AIC`, `AICc`, `BIC`, `HQIC`, `delta_AICc` and `problem`, which has
#'   the candidate's error or warnings, or is `NA`. A candidate that fails or does not converge
#'   keeps its row, without figures. With `use`, each candidate has a row for each condition and
#'   each `p`, and also the stresses, `p`, `estimate`, `lower`, `upper` and `interval`, the method
#'   of those bounds.
#' @seealso [anova.alt_fit()] tests nested models.
#' @examples
#' alt_compare(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor,
#'   dist = c("weibull", "lognormal", "gompertz"), use = data.frame(temp = 130)
#' )
#' @export
alt_compare <- function(formula, data, dist, method = "mle", weights, subset, acts_on, use = NULL,
                        p = 0.1, ..., interval = "wald", level = 0.95, side = "two", reps = 2000,
                        seed = 1, unit = NULL, mode = NULL) {
  formulas <- check_formulas(if (!missing(formula)) formula)
  data <- if (!missing(data)) check_data(data)
  families <- named_families(if (missing(dist)) usual_dists() else dist)
  acts_on <- if (!missing(acts_on)) force_choice(acts_on, c("rate", "time"), "acts_on")
  grid <- expand.grid(
    acts_on = if (is.null(acts_on)) NA else check_choices(acts_on, c("rate", "time"), "acts_on"),
    method = check_choices(method, names(estimators), "method"),
    dist = names(families),
    formula = seq_along(formulas), stringsAsFactors = FALSE
  )
  settings <- check_settings(list(...), method)
  target <- life_target(use, p, interval, level, side, reps, seed, method)
  idle <- c(p = !missing(p), interval = !missing(interval), level = !missing(level))
  warn_of_idle_arguments(idle & is.null(use), list(use = NULL))
  call <- match.call()
  caller <- parent.frame()
  readings <- lapply(formulas, function(formula) {
    attempt(with_design(with_modes_matched(read_test(
      formula, data, call[["weights"]], call[["subset"]], settings$na.action, settings$steps,
      caller, settings[["shapes"]], call[["unit"]], call[["mode"]]
    ), NULL, formula), settings[["design"]], data))
  })
  check_readings(readings, families, settings, target$newdata)
  check_not_by_mode(c(names(formula), if (!missing(dist)) names(dist), names(acts_on)), readings)
  # A column that any of the formulas has counts as used.
  sides <- lapply(2:3, function(side) as.call(c(quote(list), lapply(formulas, `[[`, side))))
  call$formula <- as.call(c(quote(`~`), sides))
  rank_candidates(lapply(seq_len(nrow(grid)), function(i) {
    row <- as.list(grid[i, ])
    reading <- readings[[row$formula]]
    row$formula <- formulas[[row$formula]]
    row$family <- families[[row$dist]]
    if (!is.null(reading$value)) {
      reading$value$law <- law_for_family(reading$value$law, row$family)
      unused <- unused_column_notes(reading$value$test, data, call)
      reading$problems <- c(reading$problems, reading$value$notes, unused)
    }
    rows <- assess_candidate(row, reading, settings, target)
    if (length(settings[["shapes"]]) > 0L) rows$shapes <- shapes_text(reading$value$law)
    rows
  }))
}

#' The families to compare, by their names
#' @param dist Any object.
#' @noRd
named_families <- function(dist) {
  dists <- list_of_dists(dist)
  if (length(dists) == 0L || !is.list(dist)) {
    dists <- check_choices(dist, names(session$families), "dist")
  }
  families <- unique(lapply(dists, family_of))
  names(families) <- vapply(families, `[[`, "", "name")
  if (anyDuplicated(names(families)) > 0L) {
    twice <- names(families)[duplicated(names(families))]
    abort_input("Two families in `dist` are called ", quoted(twice[1L]), ". Rename one.")
  }
  families
}

#' Compare families on a fit's own test, under its law, estimator, `acts_on` and settings
#' @param fit An `alt_fit`.
#' @param dist `character`: families. The fit's own takes the place of one with its name.
#' @inheritParams assess_candidate
#' @inheritParams alt_compare
#' @return What [alt_compare()] does. The fit's bounds and priors on its slopes and its batches go
#'   to every family, and those on `a` and the shapes only to its own. Other families take
#'   [rival_target()].
#' @noRd
compare_families <- function(fit, use = NULL, p = 0.1,
                             dist = union(usual_dists(), by_mode_text(fit)),
                             interval = "wald", level = 0.95, side = "two", reps = 2000, seed = 1,
                             more = NULL) {
  target <- life_target(use, p, interval, level, side, reps, seed, fit$method)
  about <- about_coefficients(fit)
  slopes <- (about$parameter == "eta" & about$role != "intercept") | about$squared
  settings <- lapply(lapply(fit$limits, stats::setNames, names(fit$coefficients)), `[`, slopes)
  settings$control <- do.call(alt_control, fit$options[c("spacings", "positions")])
  if (is_bayes(fit)) {
    settings$control$sampler <- fit$options$sampler
    shared <- fit$options$priors[intersect(stated_positions(fit), which(slopes))]
    settings$statements <- lapply(shared, `[[`, "stated")
  }
  rank_candidates(lapply(dist, function(name) {
    own <- name == by_mode_text(fit)
    family <- if (own) list(name = name) else family_of(name)
    # A linear law has one meaning for each family.
    mixed <- length(unique(fit$acts_on)) > 1L
    acts_on <- if ((fit$law$linear || mixed) && !own) NA else by_mode_text(fit, fit$acts_on)
    row <- list(formula = fit$formula, family = family, method = fit$method, acts_on = acts_on)
    law <- law_for_family(fit$law, family, carry_over = TRUE)
    reading <- list(value = list(law = law, test = fit$test))
    wanted <- if (own) target else rival_target(name, target)
    assess_candidate(row, reading, settings, wanted, if (own) fit, more)
  }))
}

#' The target of a family that is only there for comparison. One with two shapes takes fifty times
#' as long to fit, so its calibrated bounds get a tenth of the replicates, with five beyond each.
#' @param dist `character(1)`.
#' @param target The result of [life_target()].
#' @noRd
rival_target <- function(dist, target) {
  if (identical(target$interval, "calibrated") && length(family_of(dist)$shapes) > 1L) {
    target$reps <- min(target$reps, round(max(target$reps / 10, 10 / (1 - target$level))))
  }
  target
}

#' Check one formula or a list of them
#' @param formula Any object.
#' @noRd
check_formulas <- function(formula) {
  if (inherits(formula, "alt_degradation")) {
    check_of_lives(
      check_fit(formula, "formula"), "A comparison of families",
      "Try another `process` or left side with `update()`."
    )
  }
  formulas <- if (is.list(formula)) formula else list(formula)
  two_sided <- vapply(formulas, is_two_sided, NA)
  if (length(formulas) == 0L || !all(two_sided)) {
    abort_input(
      "`formula` must be a formula such as `time ~ power(s)`, or a list of them. To go on from a ",
      "fit, write `alt_compare(formula(fit), data)`, with its `weights` if it has any."
    )
  }
  formulas
}

coefficient_settings <- c("fixed", "lower", "upper", "start")

#' Check the arguments that go to every fit
#' @param settings A `list`.
#' @inheritParams check_needs_bayes
#' @noRd
check_settings <- function(settings, methods) {
  known <- c("na.action", "steps", "control", "shapes", "prior", "design", coefficient_settings)
  unknown <- !(names(settings) %||% character(length(settings))) %in% known
  do.call(check_no_dots, settings[unknown], quote = TRUE)
  settings$control <- check_control(settings$control %||% alt_control())
  warn_of_idle_control(settings$control, methods)
  settings$statements <- read_statements(settings[["prior"]], methods)
  settings
}

#' Check what is to be predicted
#' @inheritParams alt_compare
#' @return The arguments of `predict()`, or `NULL` without `use`.
#' @noRd
life_target <- function(use, p, interval, level, side, reps, seed, method) {
  p <- check_probability(p, "p", single = FALSE)
  if (is.null(use)) {
    return(NULL)
  }
  check_choice(interval, c(interval_methods, "none"), "interval")
  from_draws <- "bayes" %in% method && interval %in% posterior_intervals
  interval_request(list(method = if (from_draws) "bayes" else "mle"), interval, level, side)
  use <- check_use(use, given_variables(use))
  list(
    newdata = use, p = p, interval = interval, level = level, side = side,
    reps = check_reps(reps), seed = resolve_seed(seed)
  )
}

#' Refuse faults that belong to the call, not to one candidate
#' @param readings A `list`: for each formula, the [attempt()] to read its law and test.
#' @param settings The result of [check_settings()].
#' @param families A `list` of families.
#' @inheritParams alt_compare
#' @noRd
check_readings <- function(readings, families, settings, use) {
  refuse_if_all_fail <- function(attempts) {
    values <- Filter(Negate(is.null), lapply(attempts, `[[`, "value"))
    if (length(values) == 0L) abort_input(attempts[[1L]]$problems[1L])
    values
  }
  read <- refuse_if_all_fail(readings)
  lives <- lapply(
    read, function(reading) reading$test[intersect(c("response", "modes"), names(reading$test))]
  )
  if (!all(vapply(lives, same_units, NA, lives[[1L]]))) {
    abort_input(
      "The formulas do not describe the same lives, so their likelihoods cannot be compared. Give ",
      "them one left side, and drop the rows with missing values from `data`."
    )
  }
  if (!is.null(use)) {
    refuse_if_all_fail(lapply(read, function(one) attempt(read_conditions(one, use, name = "use"))))
    warn_of_idle_stresses(use, lapply(read, `[[`, "law"))
  }
  shapes <- unique(unlist(lapply(families, `[[`, "shapes")))
  check_shape_names(
    without_modes(names(settings[["shapes"]]), read[[1L]]$test[["modes"]]), shapes,
    "the families have"
  )
  known <- unique(unlist(lapply(read, function(reading) {
    lapply(families, function(family) {
      law <- law_for_family(reading$law, family)
      attempt(about_coefficients(new_model(~1, law, family, "rate")))$value[c("names", "full")]
    })
  }), use.names = FALSE))
  for (name in coefficient_settings) read_coefficients(settings[[name]], list(names = known), name)
  match_coefficients(stated_names(settings$statements), list(names = known), "prior")
}

#' Refuse candidates that are named as `alt_fit()` would name the parts of one model
#' @param names `character` or `NULL`: theirs.
#' @inheritParams check_readings
#' @noRd
check_not_by_mode <- function(names, readings) {
  modes <- intersect(names, unlist(lapply(readings, function(one) one$value$test[["modes"]])))
  if (length(modes) > 0L) {
    abort_input(
      "An entry is named for the mode ", quoted(modes[1L]), ", but each candidate gives its ",
      "family and law to every mode. Drop the names, or make each model with `alt_fit()` and use ",
      "`AIC()`."
    )
  }
}

#' The shapes that follow stress in a candidate, as text
#' @param law Its law, or `NULL`.
#' @noRd
shapes_text <- function(law) {
  formulas <- as.list(shapes_call(law))[-1L]
  paste(names(formulas), vapply(formulas, deparse1, ""), collapse = ", ")
}

#' Rank the candidates
#' @param rows A `list` of results of [assess_candidate()].
#' @noRd
rank_candidates <- function(rows) {
  table <- do.call(rbind, rows)
  table <- new_table(table[order(table$AICc), ])
  if (is.finite(table$AICc[1L])) table$delta_AICc <- table$AICc - table$AICc[1L]
  structure(table, class = c("alt_compare", "data.frame"))
}

#' @export
print.alt_compare <- function(x, digits = 4L, ...) {
  table <- as.data.frame(x)
  problems <- unique(stats::na.omit(table[["problem"]]))
  marks <- sprintf("[%d]", seq_along(problems))
  table$problem <- if (length(problems) > 0L) c("", marks)[match(table$problem, c(NA, problems))]
  # What all the rows share is said once.
  is_shared <- function(column) nrow(table) > 1L && length(unique(column)) == 1L && !anyNA(column)
  results <- c("logLik", "AIC", "AICc", "BIC", "HQIC", "delta_AICc", "estimate", "lower", "upper")
  shared <- vapply(table, is_shared, NA) & !names(table) %in% c(results, "dist", "df", "problem")
  if (any(shared) && !all(shared)) {
    values <- vapply(table[1L, shared, drop = FALSE], format, "")
    writeLines(c(paste0(names(values), ": ", values), ""))
    table <- table[!shared]
  }
  criteria <- intersect(names(table), results[1:6])
  table[criteria] <- lapply(table[criteria], sprintf, fmt = "%.2f")
  print(table, digits = digits, ...)
  if (length(problems) > 0L) {
    writeLines(c("", strwrap(paste(marks, problems), exdent = 4L)))
  }
  invisible(x)
}
