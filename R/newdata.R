# The stresses at which users ask for life: `newdata` and `use`.

#' Read the stresses at which to predict
#' @param object An `alt_model`.
#' @param newdata The user's stresses or profile, or `NULL` for the default.
#' @param steps The user's `steps`.
#' @param name `character(1)`: the argument that gave the stresses.
#' @param also `character` or `NULL`: further columns that the table must have.
#' @return A `list` of `table`, a `data.frame` of what tells the histories apart; `known`, its rows
#'   without a missing value, which only `newdata` may have; and `stresses`, their histories.
#' @noRd
read_conditions <- function(object, newdata, steps = NULL, name = "newdata", also = NULL) {
  law <- object$law
  if (is_profile(newdata)) {
    if (!is.null(also)) {
      abort_input(
        "Give the profile as `steps`, and ", enumerate(code(also)), " in ", code(name), "."
      )
    }
    return(read_profile(object, newdata, steps, name))
  }
  after <- if (!is.null(steps)) law$after
  steps <- read_steps(object, steps)
  needed <- c(history_variables(law, steps), setdiff(also, law$variables))
  if (!is.null(newdata)) {
    table <- check_conditions(newdata, needed, name, steps)
  } else {
    table <- default_conditions(object, needed, steps, name)
  }
  known <- seq_len(nrow(table))
  complete <- table
  if (name == "newdata" && anyNA(table)) {
    known <- which(stats::complete.cases(table))
    complete <- take_rows(table, known)
  }
  if (!is.null(newdata) && is.null(steps)) {
    raise_notes(temperature_notes(law, complete, tested = FALSE))
  }
  stresses <- stress_histories(law, complete, length(known), steps, after, known)
  if (!is.null(steps)) check_ramp_ends(object, stresses)
  list(table = table, known = known, stresses = stresses)
}

#' Check the `steps` of a prediction
#' @inheritParams read_conditions
#' @return A checked profile, or `NULL`.
#' @noRd
read_steps <- function(object, steps) {
  if (is.character(steps)) {
    check_choice(steps, "test", "steps")
    object$test$steps
  } else if (!is.null(steps)) {
    check_steps(as_steps(steps), object$law)
  }
}

#' Read a profile that gives all the stresses
#' @param profile An `alt_profile`.
#' @param accelerated `numeric(1)` or `NULL`: the time from which units are accelerated.
#' @inheritParams read_conditions
#' @inherit read_conditions return
#' @noRd
read_profile <- function(object, profile, steps, name, accelerated = NULL) {
  law <- object$law
  if (!is.null(steps)) {
    abort_input(code(name), " is a profile, which gives every stress. Leave `steps` out.")
  }
  table <- use_table(check_use(profile, law$variables, name))
  if (length(law$variables) > 0L) {
    steps <- check_steps(as_steps(profile), law, name)
    raise_notes(temperature_notes(law, steps, tested = FALSE))
  }
  size <- nrow(table)
  stresses <- stress_histories(law, table, size, steps, accelerated)
  check_ramp_ends(object, stresses)
  list(table = table, known = seq_len(size), stresses = stresses)
}

#' Lay out estimates at conditions, with `NA` at those that have a missing value
#' @param conditions The result of [read_conditions()].
#' @param at A `list`: one named column of what varies at each condition, or none.
#' @param found The result of [estimate_quantities()] at the known conditions.
#' @noRd
beside_conditions <- function(conditions, at, found) {
  rows <- rep(seq_len(nrow(conditions$table)), each = max(lengths(at), 1L))
  found <- found[c("estimate", "lower", "upper")]
  if (length(conditions$known) < nrow(conditions$table)) {
    known <- rows %in% conditions$known
    found <- lapply(found, function(values) replace(rep_len(NA_real_, length(rows)), known, values))
  }
  at <- lapply(at, rep_len, length(rows))
  beside_stresses(lapply(conditions$table, `[`, rows), c(at, found))
}

#' Check the user's stresses
#' @param newdata Any object.
#' @param needed `character`: the columns to keep.
#' @param steps A checked profile, or `NULL`.
#' @inheritParams read_conditions
#' @noRd
check_conditions <- function(newdata, needed, name, steps = NULL) {
  if (!is.data.frame(newdata)) newdata <- named_values_as_table(newdata, name)
  if (is.data.frame(newdata) && "profile" %in% setdiff(needed, names(newdata))) {
    profiles <- unique(steps$profile)
    check_limit(
      as.double(nrow(newdata)) * length(profiles), "pairs of a row and a profile",
      paste0("Give ", code(name), " a column `profile`.")
    )
    newdata <- newdata[rep(seq_len(nrow(newdata)), each = length(profiles)), , drop = FALSE]
    newdata$profile <- rep_len(profiles, nrow(newdata))
  }
  if (!is.data.frame(newdata) || !all(needed %in% names(newdata))) {
    abort_input(
      code(name), " must be a data frame",
      if (length(needed) > 0L) paste(" with the stresses", enumerate(code(needed))), ".",
      if (length(names(newdata)) > 0L) paste0(" It has ", enumerate(code(names(newdata))), ".")
    )
  }
  # data.frame() is the natural way to write the stresses of a law that has none.
  size <- if (length(newdata) == 0L) max(nrow(newdata), 1L) else nrow(newdata)
  check_limit(size, paste("rows of", code(name)), "Give fewer.")
  table <- .subset(newdata, needed)
  for (column in needed) check_column(table[[column]], column, size)
  new_table(table, size)
}

#' A named list or vector of stresses as a table. Anything else but a profile is left as it is.
#' @inheritParams check_conditions
#' @noRd
named_values_as_table <- function(newdata, name) {
  if (is_profile(newdata)) {
    abort_input(code(name), " must be a data frame of constant stresses, and cannot be a profile.")
  }
  if (is.null(names(newdata))) {
    return(newdata)
  }
  as_input_error(code(name), as.data.frame(as.list(newdata), check.names = FALSE))
}

#' The stresses to predict at when the user gives none
#' @inheritParams check_conditions
#' @inheritParams read_conditions
#' @noRd
default_conditions <- function(object, needed, steps, name) {
  if (all(needed == "profile") && (length(needed) == 0L || !is.null(steps))) {
    return(check_conditions(data.frame(row.names = 1L), needed, name, steps))
  }
  test <- object[["test"]]
  tested <- if (all(needed %in% names(test$stress))) test$stress else tested_stress(test)
  if (!all(needed %in% names(tested))) check_conditions(NULL, needed, name)
  if (has_ramps(test$steps) && is.null(steps)) tested <- within_domain(object$law, tested)
  distinct_stresses(tested[needed])
}

#' Why a model may give no life at some stresses
#' @param model An `alt_model`, or a `list` of its `form` and `law`.
#' @return A `list` of the `fault` and the `remedy`, or `NULL` if it gives one everywhere.
#' @noRd
range_fault <- function(model) {
  if (is_compound(model)) {
    return(Find(Negate(is.null), each_mode(model, range_fault)))
  }
  family <- family_in(model)
  bounded <- family$shapes %in% names(model$law[["shapes"]]) &
    (family$least > 0 | is.finite(family$most))
  faults <- c(
    if (model$law$linear) "linear law's rate is not positive",
    sprintf(
      "law of `%s` takes it out of the family's range, %s to %s,", family$shapes[bounded],
      format_number(family$least[bounded], 3L), format_number(family$most[bounded], 3L)
    )
  )
  remedies <- c(
    if (model$law$linear) "A law such as `power()` keeps the rate positive.",
    if (any(bounded)) "Keep that shape constant, or use another family."
  )
  if (length(faults) > 0L) {
    list(
      fault = paste("The", paste(faults, collapse = ", or the ")),
      remedy = paste(remedies, collapse = " ")
    )
  }
}

#' Warn of histories under which a model gives no life
#' @param stresses The result of [stress_histories()].
#' @inheritParams warn_out_of_range
#' @noRd
warn_of_lifeless <- function(object, stress, stresses) {
  wanted <- quantities("cumhaz", seq_len(count_histories(stresses)))
  warn_out_of_range(object, stress, point_estimates(object, stresses, wanted))
}

#' Warn where a model gives no life
#' @param object An `alt_model`.
#' @param stress A `list` of stresses.
#' @param estimate `numeric`: the predictions at them.
#' @noRd
warn_out_of_range <- function(object, stress, estimate) {
  if (anyNA(estimate) && !is.null(why <- range_fault(object))) {
    where <- unique(describe_stresses(lapply(stress, `[`, is.na(estimate))))
    warn(
      "accelife_out_of_range", why$fault, " at ", enumerate(where), ", so the prediction is NA. ",
      why$remedy
    )
  }
}
