# Coefficients' names, scales and bounds, and the users' values for them.

#' Describe a model's coefficients, from the core's table of them
#' @param model An `alt_model`.
#' @return A `list` of vectors: `names`; `full`, the names with a single slope's written out; the
#'   `parameter` that each belongs to, and its `role`: `"intercept"`, `"slope"` or `"accel"`;
#'   `logged`, whether the link is the logarithm; `lower` and `upper`, the default bounds; `least`
#'   and `most`, the widest; `squared`, whether the link is the square, as for a batch's `sd`; the
#'   `mode`, which is 0 for that; `deviation`, whether it is the `sd` of a batch's or a unit's
#'   effect; and with modes or batches `bare`, the names without their mode.
#' @noRd
about_coefficients <- function(model) {
  law <- .subset2(model, "law")
  form <- .subset2(model, "form")
  labels <- character()
  for (own in law[["modes"]] %||% list(law)) {
    labels <- c(labels, own$slopes)
    for (shape in own[["shapes"]]) labels <- c(labels, shape$slopes)
  }
  about <- core_coefficients(form, labels)
  if (is.null(form[[1L]][["name"]]) && is.null(form[[1L]][["batch"]])) about else
    with_compound_names(about, form)
}

#' Add each coefficient's mode to its name, and the variable to that of a batch's `sd`
#' @param about The core's table of coefficients.
#' @param form A model's `form`.
#' @noRd
with_compound_names <- function(about, form) {
  if (any(about$squared)) {
    about$names[about$squared] <- about$full[about$squared] <- paste0("sd_", form[[1L]][["batch"]])
  }
  about$bare <- about$names
  if (!is.null(form[[1L]][["name"]])) {
    modes <- NULL
    for (mode in form) modes <- c(modes, mode$name)
    prefixes <- c("", paste0(modes, "."))[about$mode + 1L]
    about$names <- paste0(prefixes, about$names)
    about$full <- paste0(prefixes, about$full)
  }
  repeated <- match(about$names, about$names) != seq_along(about$names)
  if (any(repeated)) {
    abort_input(
      "Two coefficients would be called ", code(about$names[repeated][1L]),
      ". Rename a mode, a shape or the batch."
    )
  }
  about
}

#' Of values for all the coefficients, those of one predictor
#' @param values A vector.
#' @param about The result of [about_coefficients()].
#' @param parameter `character(1)`: `"eta"`, or a shape.
#' @return A `list` of `intercept`, `slope` and `accel`, of which the last two may be `NULL`.
#' @noRd
by_role <- function(values, about, parameter = "eta") {
  own <- about$parameter == parameter
  split(unname(values[own]), about$role[own])
}

#' From the user's scale to the link scale, and back
#' @param values `numeric`, one for each coefficient.
#' @param about The result of [about_coefficients()].
#' @noRd
to_link <- function(values, about) {
  attributes(values) <- NULL
  logged <- about$logged
  values[logged] <- log(values[logged])
  if (any(about$squared)) values[about$squared] <- values[about$squared]^2
  values
}

#' @rdname to_link
#' @noRd
from_link <- function(values, about) {
  logged <- about$logged
  values[logged] <- exp(values[logged])
  if (any(about$squared)) values[about$squared] <- sqrt(values[about$squared])
  names(values) <- about$names
  values
}

#' The scales of some coefficients, as [to_link()] and [from_link()] need them
#' @inheritParams to_link
#' @param positions `integer`: the coefficient that each of some values belongs to.
#' @noRd
scales_at <- function(about, positions) {
  list(logged = about$logged[positions], squared = about$squared[positions])
}

#' The derivative of each coefficient in its link
#' @inheritParams to_link
#' @noRd
link_slopes <- function(values, about) {
  unname(ifelse(about$logged, values, ifelse(about$squared, 0.5 / values, 1)))
}

#' The positions of named coefficients
#' @param names `character`.
#' @inheritParams to_link
#' @param argument `character(1)`: where the names came from.
#' @noRd
match_coefficients <- function(names, about, argument) {
  positions <- match(names, about$names)
  positions[is.na(positions)] <- match(names[is.na(positions)], about$full)
  if (anyNA(positions)) {
    abort_input(
      code(argument), " names ", enumerate(code(names[is.na(positions)])), ", but the model's ",
      "coefficients are ", enumerate(code(about$names), most = 50L), "."
    )
  }
  positions
}

#' Spread a named vector over all the coefficients, with `NA` for the others
#' @param values Any object.
#' @inheritParams match_coefficients
#' @noRd
read_coefficients <- function(values, about, argument) {
  result <- stats::setNames(rep.int(NA_real_, length(about$names)), about$names)
  if (length(values) == 0L) {
    return(result)
  }
  if (is.list(values) && all(lengths(values) == 1L)) values <- unlist(values)
  if (!is.numeric(values) || anyNA(values) || is.null(names(values))) {
    abort_input(code(argument), " must be a named vector of numbers, such as `c(a = 0.1)`.")
  }
  positions <- match_coefficients(names(values), about, argument)
  if (anyDuplicated(positions) > 0L) abort_input(code(argument), " names a coefficient twice.")
  result[positions] <- values
  result
}

#' Of values that are meant for several models, those of one model's coefficients
#' @inheritParams read_coefficients
#' @return Values without names are left whole, for [read_coefficients()] to refuse.
#' @noRd
own_values <- function(values, about) {
  if (is.null(names(values))) values else values[names(values) %in% c(about$names, about$full)]
}

#' Refuse values that a coefficient cannot take
#' @param values `numeric`, one for each coefficient, or `NA`.
#' @inheritParams match_coefficients
#' @param open `logical(1)`: are these values, which must be finite, rather than bounds?
#' @noRd
check_in_domain <- function(values, about, argument, open) {
  bad <- values < about$least - 1e-15 * abs(about$least) | values > about$most
  if (open) bad <- bad | is.infinite(values) | (about$logged & values == 0)
  i <- which(bad)[1L]
  if (!is.na(i)) {
    abort_input(
      code(argument), " gives ", code(about$names[i]), " the value ", format(values[[i]]),
      ", but it must lie between ", format(about$least[i]), " and ", format(about$most[i]), "."
    )
  }
}

#' Combine the default bounds with the user's
#' @inheritParams to_link
#' @param fixed,lower,upper The user's named `numeric` vectors, or `NULL`.
#' @return A `list` of `lower` and `upper` on the user's scale, equal for a fixed coefficient.
#' @noRd
coefficient_limits <- function(about, fixed = NULL, lower = NULL, upper = NULL) {
  limits <- about[c("lower", "upper")]
  if (is.null(fixed) && is.null(lower) && is.null(upper)) {
    return(limits)
  }
  given <- list(fixed = fixed, lower = lower, upper = upper)
  for (name in names(given)) {
    given[[name]] <- unname(read_coefficients(given[[name]], about, name))
    check_in_domain(given[[name]], about, name, open = name == "fixed")
  }
  first_given <- function(x, y) ifelse(is.na(x), y, x)
  for (end in names(limits)) {
    limits[[end]] <- first_given(given$fixed, first_given(given[[end]], limits[[end]]))
  }
  crossed <- limits$lower > limits$upper | given$fixed < given$lower | given$fixed > given$upper |
    limits$lower == Inf | limits$upper == ifelse(about$logged, 0, -Inf)
  if (any(crossed, na.rm = TRUE)) {
    abort_input(
      "`fixed`, `lower` and `upper` leave no value for ",
      enumerate(code(about$names[which(crossed)])),
      ". Set both bounds if one must pass the other's default."
    )
  }
  limits
}

#' Bounds on the link scale
#' @param limits The result of [coefficient_limits()].
#' @inheritParams to_link
#' @noRd
link_bounds <- function(limits, about) {
  list(lower = to_link(limits$lower, about), upper = to_link(limits$upper, about))
}

#' Undo the rounding that takes a value on its bound to the link scale and back
#' @param values `numeric`.
#' @param limits The result of [coefficient_limits()].
#' @param positions `integer`: the coefficient that each value belongs to.
#' @noRd
within_limits <- function(values, limits, positions) {
  for (limit in limits) {
    bound <- limit[positions]
    close <- which(is.finite(values) & abs(values - bound) <= 1e-13 * abs(values))
    values[close] <- bound[close]
  }
  values
}
