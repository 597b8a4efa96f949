# The two samples of a stress-strength comparison, and their fits.

#' Read the strength or the stress
#' @param value Any object.
#' @param name `character(1)`: which of the two it is.
#' @return An `alt_model`, or a test (see observations.R) without stresses.
#' @noRd
read_side <- function(value, name) {
  if (inherits(value, "alt_model")) {
    model <- naming_side(name, check_plain(check_model(value, name), "Stress against strength"))
    return(naming_side(name, check_has_failures(model, "no life to compare")))
  }
  test <- if (inherits(value, "strength_sample")) value else read_sample(value, name)
  if (count_failures(test$response) == 0) {
    abort_no_estimate(
      "No estimate exists: the ", name, " sample has no failures, so its rate goes to 0. ",
      "Observe it for longer."
    )
  }
  test
}

#' Make a test of numbers or of a `Surv` object
#' @inheritParams read_side
#' @noRd
read_sample <- function(value, name) {
  if (NROW(value) == 0L) abort_input("The ", name, " sample is empty. Give it some values.")
  response <- as_response(value, name)
  naming_side(name, {
    missing <- Reduce(`|`, lapply(response, is.na))
    refuse_rows(missing, NULL, "A value is missing", "Fill it in, or leave it out.")
    list(response = check_response(response, NULL), stress = list())
  })
}

#' Say in the package's errors which sample they are about
#' @param name `character(1)`.
#' @param expression Any expression.
#' @noRd
naming_side <- function(name, expression) {
  withCallingHandlers(expression, accelife_condition = function(condition) {
    if (!inherits(condition, "error")) return()
    condition$message <- paste0(conditionMessage(condition), " (This is the ", name, " sample.)")
    stop(condition)
  })
}

#' Read a formula's response, with its grouping variable as the stress `group`
#' @inheritParams read_test
#' @noRd
read_grouped_test <- function(formula, data, weights, subset, na_action, caller) {
  law <- if (length(formula) == 3L) parse_law(formula, data)
  if (!identical(law$words, "")) {
    abort_input("`formula` must have values on its left and one grouping variable on its right.")
  }
  response <- read_left_side(formula[[2L]], data, environment(formula))
  size <- length(response$time)
  grouping <- law$atoms[[1L]]$x
  group <- check_column(evaluate(grouping, data, environment(formula)), deparse1(grouping), size)
  if (!is.null(weights)) response$count <- read_weights(weights, data, caller, size)
  test <- list(response = response, stress = list(group = group))
  with_shots_split(usable_rows(test, data, subset, na_action, caller))
}

#' Split a test into the strength and the stress
#' @param test The result of [read_grouped_test()].
#' @param strength The user's level, or `NULL`.
#' @param label `character(1)`: the grouping variable.
#' @noRd
split_by_group <- function(test, strength, label) {
  group <- test$stress$group
  levels <- unique(group)
  names <- as.character(levels)
  if (length(levels) != 2L) {
    abort_input(
      code(label), " must have exactly two levels, but has ", length(levels), ": ",
      enumerate(quoted(names)), ". Choose one for each sample with `subset`."
    )
  }
  first <- if (is.atomic(strength) && length(strength) == 1L) match(as.character(strength), names)
  if (is.null(first) || is.na(first)) {
    abort_input(
      "`strength` must be the level of ", code(label), " that is the strength: ",
      enumerate(quoted(names), "or"), "."
    )
  }
  test$stress <- list()
  lapply(c(strength = first, stress = 3L - first), function(i) {
    side <- keep_rows(test, which(group == levels[i]))
    side$group <- paste(label, "=", names[i])
    structure(side, class = "strength_sample")
  })
}

#' The form that samples are fitted with, with its bounds and options
#' @param dist A dist.
#' @param settings The result of [strength_settings()].
#' @param b The value to fix `b` at, if it is `numeric(1)`.
#' @noRd
strength_form <- function(dist, settings, b = settings$b) {
  # The joint fit has a column that is 1 for the stress, and that multiplies the rate.
  model <- alt_model(if (settings$joint) value ~ stress else value ~ 1, dist, acts_on = "rate")
  about <- about_coefficients(model)
  lower <- settings$lower[names(settings$lower) %in% about$names]
  model$limits <- coefficient_limits(about, if (is.numeric(b)) c(b = as.double(b)), lower)
  model$bounds <- link_bounds(model$limits, about)
  model$options <- mle_options(about, model$limits)
  model
}

#' Fit a test with the result of [strength_form()]
#' @param test A test.
#' @param ... The arguments of [strength_form()].
#' @noRd
fit_samples <- function(test, ...) {
  form <- strength_form(...)
  sealed(fit_test(form, test, form$limits, form$options))
}

joint_conditions <- list(strength = data.frame(stress = 0), stress = data.frame(stress = 1))

#' Fit two samples whose hazards are proportional
#' @param sides A `list` of two tests.
#' @inheritParams strength_form
#' @return A `list` of `models`, `shared` and `notes`.
#' @noRd
fit_jointly <- function(sides, settings) {
  responses <- lapply(sides, `[[`, "response")
  sizes <- lengths(lapply(responses, `[[`, "time"))
  test <- list(response = join_responses(responses), stress = list(stress = rep(c(0, 1), sizes)))
  fit <- fit_samples(test, settings$families[1L], settings)
  notes <- fit$notes
  if (settings$plug_in) {
    fit <- fit_samples(test, "gompertz", settings, fit$coefficients[["b"]])
  } else if (settings$method == "bayes") {
    notes <- NULL # the fit only tells the quadrature where to start
  }
  list(models = list(strength = fit, stress = fit), shared = TRUE, notes = notes)
}

#' Put one response after another
#' @param responses A `list` of responses, which are all progressive or none.
#' @noRd
join_responses <- function(responses) {
  parts <- setdiff(unique(unlist(lapply(responses, names))), "k")
  joined <- lapply(stats::setNames(nm = parts), function(part) {
    unlist(use.names = FALSE, lapply(responses, function(response) {
      absent <- switch(part, status = 1L, entry = 0, upper = response$time)
      response[[part]] %||% rep_len(absent, length(response$time))
    }))
  })
  joined$k <- responses[[1L]][["k"]]
  joined
}

#' Fit each side that is a sample by itself
#' @param sides A `list` of two tests or models.
#' @inheritParams strength_form
#' @inherit fit_jointly return
#' @noRd
fit_apart <- function(sides, settings) {
  essence <- function(fit) fit[c("form", "coded", "test")]
  shared <- inherits(sides[[1L]], "alt_fit") &&
    identical(essence(sides[[1L]]), essence(sides[[2L]]))
  notes <- NULL
  for (k in which(!is.na(settings$families))) {
    test <- unclass(sides[[k]])[intersect(names(sides[[k]]), c("response", "stress", "rows"))]
    sides[[k]] <- naming_side(side_names[k], fit_samples(test, side_dist(settings, k), settings))
    own <- sides[[k]]$notes
    notes <- c(notes, stats::setNames(sprintf("In the %s: %s", side_names[k], own), names(own)))
  }
  list(models = sides, shared = shared, notes = notes)
}

#' The conditions at which each model is compared
#' @param models A `list` of two `alt_model`s or tests.
#' @param at The user's conditions, or `NULL`.
#' @return A `list` of two `data.frame`s with one row.
#' @noRd
side_conditions <- function(models, at) {
  needed <- lapply(models, function(model) model$law$variables)
  if (!is.null(at) && sum(lengths(needed)) == 0L) {
    abort_input("`at` is for models or fits with stresses, and these have none. Leave it out.")
  }
  if (is_profile(at) || any(vapply(if (is.list(at)) at, is_profile, NA))) {
    abort_input("`at` takes no profile: the two sides are compared at constant conditions.")
  }
  both <- c(conditions_for(at, "strength"), conditions_for(at, "stress"))
  conditions <- lapply(stats::setNames(nm = side_names), function(name) {
    if (length(needed[[name]]) == 0L) {
      return(data.frame(row.names = 1L))
    }
    given <- conditions_for(at, name)
    table <- if (!is.null(given)) read_conditions(models[[name]], given, name = "at")$table
    if (NROW(table) != 1L) {
      abort_input(
        "The ", name, " depends on ", enumerate(code(needed[[name]])), ". Give the conditions in ",
        "`at`: a data frame with one row for both sides, or two (strength, stress)."
      )
    }
    table
  })
  warn_of_idle_stresses(both, lapply(models, `[[`, "law"), "at")
  conditions
}

#' The part of `at` that is about one side
#' @param at Any object.
#' @param name `character(1)`: `"strength"` or `"stress"`.
#' @noRd
conditions_for <- function(at, name) {
  if (is.data.frame(at)) {
    return(if (nrow(at) == 2L) at[match(name, side_names), , drop = FALSE] else at)
  }
  # A variable may be called `stress` too, but its value has no names.
  by_side <- is.list(at) && all(names(at) %in% side_names) && all(lengths(lapply(at, names)) > 0L)
  if (by_side) at[[name]] else at
}
