# The parameters that engineers quote, at tested and use conditions, for a summary and a report.

# Each family's, by what they are called. An entry is a type of prediction, the `time_scale`, or
# the share failed at a quantile. A family that is not listed has its median and its own parameters.
time_scale <- "1 / eta"
quoted_parameters <- list(
  weibull = list("characteristic life" = time_scale, slope = "shape"),
  lognormal = list("median life" = time_scale, sigma = "sigma"),
  loglogistic = list("median life" = time_scale, slope = "shape"),
  exponential = list("mean life" = time_scale, "failure rate" = "eta"),
  gompertz = list("median life" = 0.5, "initial hazard" = "eta", b = "b"),
  gamma = list("median life" = 0.5, scale = time_scale, shape = "shape"),
  gengamma = list("median life" = 0.5, scale = time_scale, sigma = "sigma", q = "q"),
  birnbaum = list("median life" = time_scale, shape = "shape"),
  invgauss = list("mean life" = time_scale, shape = "shape"),
  normal = list("mean life" = time_scale, "standard deviation" = "sigma"),
  "path degradation" = list("median life" = 0.5, "sigma of log life" = "sd_unit"),
  "destructive degradation" = list("median life" = 0.5, "B10 life" = 0.1),
  "wiener degradation" = list("median life" = 0.5, "B10 life" = 0.1),
  "gamma degradation" = list("median life" = 0.5, "B10 life" = 0.1)
)

# With these a rate or a time scale is no longer the whole population's, and its name says so.
parameter_scopes <- c(
  threshold = "past the threshold", fraction = "of those that can fail",
  batches = "in the median batch"
)

most_conditions <- 10L

#' The parameters that are quoted for a family
#' @param family A family.
#' @param batches `logical(1)`: does its rate differ between batches?
#' @return A named `list`, like those of `quoted_parameters`.
#' @noRd
parameters_of <- function(family, batches) {
  by_name <- function(names) as.list(stats::setNames(nm = names))
  inner <- innermost(family)
  listed <- if (is.null(inner[["recipe"]])) quoted_parameters[[inner$name]]
  own <- listed %||% c(list("median life" = 0.5), by_name(c("eta", inner$shapes)))
  added <- setdiff(family$shapes, inner$shapes)
  scopes <- parameter_scopes[names(parameter_scopes) %in% c(added, if (batches) "batches")]
  of_rate <- own %in% c(time_scale, "eta")
  names(own)[of_rate] <- Reduce(paste, scopes, names(own)[of_rate])
  c(own, by_name(added))
}

#' A request for bounds that are the same on a parameter as on its reciprocal
#' @param request The result of [interval_request()].
#' @noRd
invariant_request <- function(request) {
  method <- request$method
  request$method <- switch(method, "wald-plain" = "wald", hpd = "equal-tailed", method)
  request
}

#' A fit's quoted parameters, with bounds
#' @param fit An `alt_fit`.
#' @param request The result of [invariant_request()].
#' @param levels The result of [test_levels()] for its [pooled_test()].
#' @param use The result of [check_use()], or `NULL`.
#' @return A `list` of the `table`, which is the `parameters` of [summary.alt_fit()], and `notes`.
#' @noRd
parameter_table <- function(fit, request, levels, use = NULL) {
  law <- fit$law
  conditions <- list(
    use = if (!is.null(use)) with_phase(law, stresses_in_use(law, use), FALSE),
    tested = tested_conditions(fit, levels)
  )
  most <- c(use = if (is_profile(use)) most_conditions else Inf, tested = most_conditions)
  about <- about_coefficients(fit)
  entries <- do.call(c, lapply(seq_along(fit$form), function(mode) {
    own <- one_mode(fit, mode)
    sources <- parameters_of(family_in(own), has_batches(fit))
    Map(function(name, source) {
      places <- places_of(law, conditions, moving_columns(own, source, law), most)
      entry <- c(list(mode = mode, name = name, source = source), places)
      c(entry, list(quantities = parameter_quantities(fit, entry, about)))
    }, names(sources), sources, USE.NAMES = FALSE)
  }))
  entries <- Filter(function(entry) has_value(fit, entry), entries)
  part <- function(name) lapply(entries, `[[`, name)
  each <- function(name) rep.int(unlist(part(name)), lengths(part("condition")))
  lead <- c(
    if (has_modes(fit)) list(mode = mode_names(fit)[each("mode")]),
    list(parameter = each("name"), condition = unlist(part("condition")))
  )
  stress <- if (length(conditions$tested) > 0L) stack_tables(part("stress"))
  table <- beside_stresses(stress, c(lead, estimate_parameters(fit, entries, request)))
  list(
    table = new_table(.subset(table, union(names(lead), names(table)))),
    notes = parameter_notes(fit, is_profile(use), any(unlist(part("thinned"))))
  )
}

#' The distinct constant stresses that units spent time at. A ramp has those at its ends.
#' @inheritParams parameter_table
#' @return A `data.frame` of conditions, as [constant_histories()] takes them.
#' @noRd
tested_conditions <- function(fit, levels) {
  law <- fit$law
  steps <- fit$test$steps
  time <- fit$test$response$upper %||% fit$test$response$time
  size <- nrow(levels$table)
  if (!is_stepped(law, fit$test)) {
    table <- new_table(.subset(levels$table, law$variables), size)
    return(if (min(time) > 0) table else take_rows(table, sort(unique(levels$index[time > 0]))))
  }
  # Every row of a mission acts from the start.
  sorted <- order(time)
  last <- replace(numeric(size), levels$index[sorted], if (is_mixed(steps)) Inf else time[sorted])
  pieces <- history_pieces(levels$table, size, steps, law$after)
  pieces <- take_pieces(pieces, which(pieces$start < last[pieces$history]))
  accelerated <- pieces$start >= (law$after %||% Inf)
  stress <- pieces$stress
  if (has_ramps(steps)) {
    at <- function(time) {
      along_ramps(pieces, steps, pmin(fraction_of_step(steps, pieces$step, time), 1))$stress
    }
    end <- pmin(last[pieces$history], ifelse(accelerated, Inf, law$after %||% Inf))
    stress <- Map(c, at(pieces$start), at(end))
  }
  size <- max(lengths(stress), length(accelerated))
  table <- with_phase(law, new_table(stress[law$variables], size), accelerated)
  distinct_stresses(if (has_ramps(steps)) within_domain(law, table) else table)
}

#' The columns of conditions that a parameter depends on
#' @param mode The result of [one_mode()].
#' @param source An entry of [parameters_of()].
#' @param law The law of the whole model.
#' @noRd
moving_columns <- function(mode, source, law) {
  family <- family_in(mode)
  shapes <- if (is.numeric(source)) family$shapes else intersect(source, family$shapes)
  speeded <- mode$acts_on == "time" && source %in% family$timed_shapes
  atoms <- if (speeded || !source %in% shapes) mode$law$atoms[mode$law$words != "strata"]
  for (shape in shapes) atoms <- c(atoms, law_of(mode$law, shape)$atoms)
  c(
    intersect(law$variables, unlist(lapply(atoms, function(atom) all.vars(atom$x)))),
    if (any(lengths(lapply(atoms, `[[`, "after")) > 0L)) phase_name(law)
  )
}

#' The conditions at which a parameter is given
#' @param law A law.
#' @param conditions A `list` of tables: `use`, which may be `NULL`, and `tested`.
#' @param columns The result of [moving_columns()].
#' @param most A named `numeric` vector: how many of each kind are given in full.
#' @return A `list` of each one's kind of `condition`; its `stress`, which is `NA` where that does
#'   not matter; their `histories`; and whether they were `thinned`.
#' @noRd
places_of <- function(law, conditions, columns, most) {
  if (length(columns) == 0L) {
    conditions <- list(all = take_rows(conditions$tested, 1L))
    most <- c(all = 1)
  }
  conditions <- Filter(Negate(is.null), conditions)
  distinct <- Map(function(table, kind) {
    if (kind == "tested" && length(columns) == length(table)) {
      return(table)
    }
    rows <- row_groups(.subset(table, columns))$rows
    take_rows(table, if (kind == "use") sort(rows) else rows)
  }, conditions, names(conditions))
  sizes <- vapply(distinct, nrow, 0L)
  many <- sizes > most[names(distinct)]
  distinct[many] <- lapply(distinct[many], spread_of_rows, columns)
  kept <- vapply(distinct, nrow, 0L)
  shown <- lapply(distinct, function(table) {
    Map(function(x, matters) {
      replace(if (is.numeric(x) || is.logical(x)) as.vector(x) else as.character(x), !matters, NA)
    }, table, names(table) %in% columns)
  })
  list(
    condition = rep.int(names(distinct), kept),
    stress = do.call(Map, c(list(c), unname(shown))), thinned = any(kept < sizes),
    histories = Reduce(stack_stresses, lapply(distinct, constant_histories, law = law))
  )
}

#' Five rows from along a sorted table, and those with the extremes of some columns
#' @param table A `data.frame`.
#' @param columns `character`.
#' @noRd
spread_of_rows <- function(table, columns) {
  ends <- lapply(Filter(is.numeric, .subset(table, columns)), function(x) {
    c(which.min(x), which.max(x))
  })
  take_rows(table, sort(unique(c(unlist(ends), round(seq(1, nrow(table), length.out = 5L))))))
}

#' The quantities of one parameter
#' @param fit An `alt_fit`.
#' @param entry A `list` of its `mode` and `source`, with the result of [places_of()].
#' @param about The result of [about_coefficients()].
#' @noRd
parameter_quantities <- function(fit, entry, about) {
  source <- entry$source
  own <- which(about$mode == entry$mode & about$parameter == source & is_free(fit))
  # A constant shape is a coefficient, and has its bounds. In a posterior that would be a mean.
  constant <- identical(entry$condition, "all") && source != "eta"
  if (constant && length(own) == 1L && !is_bayes(fit)) {
    return(quantities("coefficient", own))
  }
  type <- if (is.numeric(source)) "quantile" else if (source == time_scale) "eta" else source
  quantities(
    type, seq_along(entry$condition), if (is.numeric(source)) source else 0,
    modes = if (has_rival_modes(fit)) entry$mode
  )
}

#' Has a parameter a value? A user's formula need be a distribution only as far as the test went.
#' @param fit An `alt_fit`.
#' @param entry What [parameter_quantities()] takes, with its `quantities`.
#' @noRd
has_value <- function(fit, entry) {
  found <- if (is.numeric(entry$source)) {
    or_refusal(point_estimates(fit, entry$histories, entry$quantities))
  }
  refused <- inherits(found, "refusal")
  if (refused) warn("accelife_out_of_range", "The ", entry$name, " is left out. ", found)
  !refused
}

#' Estimate parameters all at once, so that they share any simulation
#' @param entries A `list` of what [has_value()] takes.
#' @inheritParams parameter_table
#' @return A `list` of `estimate`, `lower` and `upper`.
#' @noRd
estimate_parameters <- function(fit, entries, request) {
  sizes <- lengths(lapply(entries, `[[`, "condition"))
  groups <- Map(function(group, before) {
    if (group$type != "coefficient") group$index <- before + group$index
    group
  }, lapply(entries, `[[`, "quantities"), cumsum(sizes) - sizes)
  histories <- Reduce(stack_stresses, lapply(entries, `[[`, "histories"))
  found <- estimate_quantities(fit, histories, groups, request)
  inverted <- rep.int(vapply(entries, function(entry) entry$source == time_scale, NA), sizes)
  column <- function(own, other) ifelse(inverted, 1 / found[[other]], found[[own]])
  list(
    estimate = column("estimate", "estimate"), lower = column("lower", "upper"),
    upper = column("upper", "lower")
  )
}

#' Sentences on how to read the parameters
#' @inheritParams parameter_table
#' @param profile,thinned `logical(1)`: are the use conditions a profile, and are any left out?
#' @noRd
parameter_notes <- function(fit, profile, thinned) {
  c(
    character(),
    if (has_rival_modes(fit)) "Each mode is taken as if it alone acted.",
    if (has_stress(fit$law) && (profile || is_stepped(fit$law, fit$test))) {
      "Where stress changes, a row is for one of its values, held from the start."
    },
    if (thinned) "Of the many conditions, these are the extremes and a few between.",
    if (is_bayes(fit)) "The estimates are posterior medians."
  )
}

#' The words of a table of parameters: every column but its figures, with `NA` left blank
#' @param table The `table` of [parameter_table()].
#' @noRd
parameter_words <- function(table) {
  words <- lapply(.subset(table, seq_len(length(table) - 3L)), function(x) {
    replace(if (is.numeric(x)) format_number(x, 7L) else as.character(x), is.na(x), "")
  })
  if (all(table$condition == "all")) words$condition <- NULL
  Filter(function(x) any(nzchar(x)), words)
}
