# A *test* is the data that a fit keeps: `response` (see response.R), `stress` (a list of the
# history variables, a row for each of the response's), `steps`, `rows` (their numbers in the user's
# data, unless all were kept), `omitted` (what `na.action` said), any `life_unit`, `by_unit` if
# its rows were joined by `unit`, any `modes` (see causes.R) and any `shots` (see one-shot.R).

#' Gather and check the data of a fit
#' @param formula A two-sided `formula`.
#' @param data A `data.frame`, held data (see held-data.R) or `NULL`.
#' @param weights,subset Unevaluated expressions, or `NULL`.
#' @param na_action A `function`, its name, or `NULL`.
#' @param steps The user's profile, or `NULL`.
#' @param caller The `environment` of the call.
#' @param shapes The user's `shapes`.
#' @param unit,mode Unevaluated expressions, or `NULL`.
#' @return A `list` of `law` and `test`, and of any `notes`.
#' @noRd
read_test <- function(formula, data, weights, subset, na_action, steps, caller, shapes = NULL,
                      unit = NULL, mode = NULL) {
  env <- environment(formula)
  taken <- c(all.vars(weights), all.vars(unit), all.vars(mode))
  law <- parse_law(formula, .subset(data, !names(data) %in% taken))
  holder <- attr(data, "held_by")
  held <- holder$test
  response <- held$response %||% read_left_side(.subset2(formula, 2L), data, env)
  size <- length(response$time)
  id <- NULL
  if (!is.null(unit) || !is.null(steps)) {
    joined <- !is.null(unit) && has_units(holder)
    id <- if (!joined) unit_column(unit, response, steps, data, caller)
    steps <- if (joined) optional_steps(held$steps) else as_steps(steps)
  }
  law <- find_variables(law, data, env, names(steps), size)
  if (!is.null(shapes)) law <- with_shape_laws(law, shapes, data, names(steps), size)
  if (!is.null(steps)) steps <- check_steps(steps, law)
  stress <- read_stresses(level_variables(law, steps), data, env, formula, shapes, size)
  batch <- law[["batch"]]$name
  if (!is.null(batch)) stress[[batch]] <- with_blanks_missing(stress[[batch]])
  check_life_is_no_stress(.subset2(formula, 2L), response, stress, data, env)
  if (!is.null(weights)) response$count <- read_weights(weights, data, caller, size)

  stress[[unit_variable]] <- id
  causes <- read_causes(mode, data, caller, size, held)
  response$cause <- causes$cause
  test <- list(response = response, stress = stress, steps = steps)
  test <- with_causes_checked(usable_rows(test, data, subset, na_action, caller), causes$modes)
  if (!is.null(steps)) check_steps_match(test, data)
  if (!is.null(held$rows)) test <- c(test, held[names(held) %in% c("rows", "omitted", "by_unit")])
  test$life_unit <- held$life_unit %||% life_unit(.subset2(formula, 2L), data)
  read <- list(law = learn_law(law, tested_stress(test)), test = with_shots_split(test))
  read$notes <- group_name_notes(read)
  if (is.null(response$entry)) {
    return(read)
  }
  with_units_joined(read, !is.null(unit), id, response$entry)
}

#' Evaluate the variables that tell histories apart
#' @param names `character`.
#' @param env The formula's `environment`.
#' @param size `integer(1)`: the number of rows.
#' @inheritParams read_test
#' @noRd
read_stresses <- function(names, data, env, formula, shapes, size) {
  stress <- list()
  for (name in names) {
    home <- if (is.null(shapes)) env else home_of(name, c(list(formula), shapes))
    stress[[name]] <- check_column(evaluate(as.name(name), data, home), name, size)
  }
  stress
}

#' The environment of the first formula that has a variable, or else of the first of all
#' @param name `character(1)`.
#' @param formulas A `list` of formulas.
#' @noRd
home_of <- function(name, formulas) {
  environment(Find(function(formula) name %in% all.vars(formula), formulas) %||% formulas[[1L]])
}

#' Apply `subset` and `na.action`, and check the rows that are left
#' @param test A test.
#' @inheritParams read_test
#' @noRd
usable_rows <- function(test, data, subset, na_action, caller) {
  size <- length(test$response$time)
  if (!is.null(subset)) {
    chosen <- evaluate_argument(subset, data, caller)
    if (!is.null(na_action) && is.logical(chosen) && length(chosen) == size) {
      # A row of which it is not known whether it belongs is one with a missing value.
      test$response$time[is.na(chosen)] <- NA
      chosen[is.na(chosen)] <- TRUE
    }
    test <- keep_rows(test, subset_rows(chosen, size))
  }
  test <- drop_missing(test, na_action)
  if (length(test$response$time) == 0L || identical(max(test$response$count, -1), 0)) {
    abort_input("There are no rows to fit. Check `data`, `subset` and `weights`.")
  }
  test$response <- check_response(test$response, test$rows)
  test
}

#' Check that a variable has a value for each row
#' @param value Any object.
#' @param name `character(1)`.
#' @param size `integer(1)`.
#' @noRd
check_column <- function(value, name, size) {
  if (!is.atomic(value) || length(value) != size) {
    abort_input(code(name), " must be a column with one value for each of the ", size, " rows.")
  }
  value
}

#' Evaluate the counts
#' @inheritParams read_test
#' @param size `integer(1)`: the number of rows.
#' @noRd
read_weights <- function(weights, data, caller, size) {
  count <- evaluate_argument(weights, data, caller)
  if (!is.null(count) && !is.numeric(count)) {
    abort_input("`weights` must be counts of units: name a numeric column, without quotes.")
  }
  if (!is.null(count)) as.double(check_column(count, "weights", size))
}

#' The rows that `subset` chooses
#' @param subset Any object.
#' @param size `integer(1)`: the number of rows.
#' @noRd
subset_rows <- function(subset, size) {
  subset <- subset %||% TRUE
  if (is.logical(subset) && length(subset) %in% c(1L, size)) {
    refuse_rows(
      is.na(subset), NULL, "`subset` is missing",
      "Make it TRUE or FALSE, or leave such rows out with `na.action = na.omit`."
    )
  } else if (!are_row_numbers(subset, size)) {
    abort_input("`subset` must be TRUE or FALSE for each row, or the numbers of some rows.")
  }
  seq_len(size)[subset]
}

#' Are these the numbers of rows to keep, or else of rows to drop?
#' @inheritParams subset_rows
#' @noRd
are_row_numbers <- function(subset, size) {
  is.numeric(subset) && (all(subset %in% 0:size) || all(subset %in% -size:0))
}

#' Apply `na.action`. Without one, a missing value is an error.
#' @param test A test.
#' @inheritParams read_test
#' @noRd
drop_missing <- function(test, na_action) {
  if (!is.null(test$response$rejected)) {
    refuse_rows(
      test$response$rejected, test$rows, "`Surv()` rejects the status or the times",
      paste(
        "The status must be 0 or 1 throughout, a lower bound must not exceed its upper one,",
        "and entry must come before the end.", interval_remedy
      )
    )
    test$response$rejected <- NULL
  }
  if (!anyNA(test$response, TRUE) && !anyNA(test$stress, TRUE)) {
    return(test)
  }
  missing <- Reduce(`|`, lapply(c(test$response, test$stress), is.na))
  unit <- test$stress[[unit_variable]]
  # A history is no use without one of its rows.
  if (!is.null(unit) && !is.null(na_action)) missing <- unit %in% unit[missing]
  marker <- data.frame(x = ifelse(missing, NA, 0), row.names = NULL)
  kept <- if (!is.null(na_action)) {
    tryCatch(match.fun(na_action)(marker), error = function(condition) NULL)
  }
  if (!is.data.frame(kept) || nrow(kept) != sum(!missing)) {
    refuse_rows(
      missing, test$rows, "A value is missing",
      "Fill it in, or leave such rows out with `na.action = na.omit`."
    )
  }
  test$omitted <- attr(kept, "na.action") %||% structure(which(missing), class = "omit")
  keep_rows(test, which(!missing))
}
