# The methods of a study, and the intervals that each of them gives.

#' Cross a study's intervals with its levels
#' @param interval,level The user's choices.
#' @param offered `character`: the intervals that there are.
#' @return A `data.frame` of `interval` and `level`.
#' @noRd
study_intervals <- function(interval, level, offered) {
  interval <- check_choices(interval, offered, "interval")
  check_limit(length(level), "values of `level`", "Give fewer.", limit = 1000)
  level <- unique(check_probability(level, "level", single = FALSE))
  new_table(list(
    interval = rep(interval, each = length(level)), level = rep.int(level, length(interval))
  ))
}

#' The rows of a table of intervals that differ. Without an interval there is no level.
#' @param intervals A result of [study_intervals()].
#' @noRd
distinct_intervals <- function(intervals) {
  intervals$level[intervals$interval == "none"] <- NA
  take_rows(intervals, !duplicated(paste(intervals$interval, intervals$level)))
}

#' Check a study's methods
#' @inheritParams alt_study
#' @inheritParams distinct_intervals
#' @param shared A `list` of the study's `control`, `prior`, `loss` and `k`.
#' @return A named `list` with, for each, the `intervals` that it gives, and `fun` or else `method`,
#'   `control`, `statements` and `requests`.
#' @noRd
study_methods <- function(method, shared, intervals, side, boot_reps) {
  check_count(boot_reps, "boot_reps")
  interval_tails(intervals$level[1L], side)
  force_choice(method, names(estimators), "method")
  alone <- is.list(method) && (inherits(method[["control"]], "alt_control") ||
    (identical(method[["method"]], "bayes") && all(names(method) %in% c("method", names(shared)))))
  if (is.function(method)) method <- list(custom = method)
  if (alone || length(method) == 0L || !is.vector(method)) method <- list(method)
  methods <- lapply(method, function(entry) {
    if (is.function(entry)) {
      function_method(entry, unique(intervals$level))
    } else {
      built_in_method(entry, shared, intervals, side, boot_reps)
    }
  })
  default <- vapply(methods, function(entry) entry$method %||% NA_character_, "", USE.NAMES = FALSE)
  check_needs_bayes(shared[c("prior", "loss", "k")], default)
  if (!anyNA(default)) warn_of_idle_control(shared$control, default)
  if (!"bayes" %in% default) check_no_posterior_interval(intervals$interval)
  stats::setNames(methods, study_labels(names(method), default, "method"))
}

#' Check one of the package's estimators
#' @param entry Its name, or a `list` of `method` and its own settings.
#' @inheritParams study_methods
#' @noRd
built_in_method <- function(entry, shared, intervals, side, boot_reps) {
  if (!is.list(entry)) entry <- list(method = entry)
  if (!all(names(entry) %in% c("method", names(shared))) || is.null(entry[["method"]])) {
    abort_input(
      "A list within `method` must be `list(method = , control = alt_control())`, and for ",
      "\"bayes\" may have `prior`, `loss` and `k`."
    )
  }
  name <- check_choice(entry$method, names(estimators), "method")
  check_needs_bayes(entry[intersect(names(entry), c("prior", "loss", "k"))], name)
  if ("loss" %in% names(entry)) shared["k"] <- list(NULL)
  own <- if (name == "bayes") replace(shared, names(entry), entry)
  intervals <- intervals_for(name, intervals)
  requests <- Map(function(interval, level) {
    request <- interval_request(list(method = name), interval, level, side, boot_reps, seed = 0)
    check_reps_resolve(request, "boot_reps")
    with_loss(request, entry, own$loss, own$k)
  }, intervals$interval, intervals$level, USE.NAMES = FALSE)
  intervals$interval <- vapply(requests, `[[`, "", "method")
  intervals$request <- seq_along(requests)
  intervals <- distinct_intervals(intervals)
  list(
    method = name, control = entry$control %||% shared$control,
    statements = read_statements(own$prior), requests = requests[intervals$request],
    intervals = intervals[c("interval", "level")]
  )
}

#' Of a study's intervals, a posterior's for Bayes and the others for the rest. If there are none of
#' its kind, a method has its usual one at each level.
#' @param method `character(1)`: the estimator.
#' @inheritParams distinct_intervals
#' @noRd
intervals_for <- function(method, intervals) {
  bounded <- intervals$interval != "none"
  foreign <- bounded & (intervals$interval %in% posterior_intervals) != (method == "bayes")
  if (any(bounded & !foreign)) {
    return(take_rows(intervals, !foreign))
  }
  intervals$interval[foreign] <- if (method == "bayes") "equal-tailed" else "wald"
  intervals
}

#' A user's estimator, whose level is known only if it takes the study's
#' @param fun A `function`.
#' @param levels `numeric`.
#' @noRd
function_method <- function(fun, levels) {
  if (!"level" %in% names(formals(fun))) levels <- NA_real_
  intervals <- list(interval = rep_len("custom", length(levels)), level = levels)
  list(fun = fun, intervals = new_table(intervals))
}

#' Say where the methods' intervals are not those that were asked for
#' @param methods The result of [study_methods()].
#' @inheritParams distinct_intervals
#' @noRd
announce_intervals <- function(methods, intervals) {
  for (name in names(methods)) {
    expected <- c(intervals$interval, "bootstrap", "custom")
    given <- setdiff(methods[[name]]$intervals$interval, expected)
    if (length(given) > 0L) {
      inform("accelife_posterior", quoted(name), " has ", interval_names[[given]], " bounds.")
    }
  }
  others <- Filter(function(entry) isTRUE(entry$method %in% ranking_estimators), methods)
  if (length(others) > 0L && !all(intervals$interval %in% c("none", "bootstrap"))) {
    reps <- max(vapply(others[[1L]]$requests, `[[`, 0, "reps"))
    inform(
      "accelife_bootstrap", "Bounds for ", enumerate(quoted(names(others))),
      " come from a bootstrap of ", format_count(reps), " within each replicate: see `boot_reps`."
    )
  }
  warn_of_idle_levels(intervals, lapply(methods, `[[`, "intervals"))
}

#' Warn of several levels that nothing uses
#' @inheritParams distinct_intervals
#' @param given A `list` of the intervals that each method gives.
#' @noRd
warn_of_idle_levels <- function(intervals, given) {
  if (nrow(intervals) > 1L && all(is.na(unlist(lapply(given, `[[`, "level"))))) {
    warn(
      "accelife_suspect_input", "No method uses `interval` and `level`. Choose an interval for ",
      "the built-in methods, or give your function an argument `level`."
    )
  }
}
