# The warnings about a fit that has an estimate.

#' The warnings about a fit, named by their classes
#' @param fit An `alt_fit`, all but its class and notes.
#' @param found The core's result.
#' @param levels The result of [test_levels()], or `NULL` for maximum likelihood.
#' @param sample The result of [core_sample()].
#' @inheritParams fit_test
#' @noRd
fit_notes <- function(fit, found, levels, sample, about) {
  c(
    if (has_batches(fit)) confounded_batches_note(fit, sample$stresses$batch),
    if (has_modes(fit) && fit$method != "bayes") scarce_modes_note(fit, about),
    temperature_notes(fit$law, tested_stress(fit$test), tested = TRUE),
    if (!is.null(levels) && !fit$method %in% c("mps", "bayes")) idle_level_note(fit, levels),
    if (fit$at_bound) edge_notes(fit, found, levels, about),
    if (is_degradation(fit)) {
      wear_notes(fit, found, sample, about)
    } else if (found$failed_at_zero > 1e-3) {
      c(accelife_suspect_input = paste0(
        "Under this model up to ", format_number(100 * found$failed_at_zero, 2L), "% of the units ",
        "under test have a life below 0, and count as failed at time 0. A family of positive ",
        "lives, such as \"lognormal\", may suit them better."
      ))
    },
    if (is_bayes(fit)) {
      c(unseen_scatter_note(fit, about), sampling_notes(fit))
    } else if (!fit$converged) {
      c(accelife_not_converged = paste0(
        "The search did not converge in ", count_of(fit$iterations, "step"), ", so these are not ",
        "the estimates. Raise `max_iter` in `alt_control()`, give `start`, or use a simpler model."
      ))
    }
  )
}

#' The warning that a distance method ignores a level without failures
#' @inheritParams fit_notes
#' @noRd
idle_level_note <- function(fit, levels) {
  if (is.null(fit$test$response$status)) {
    return(NULL)
  }
  counts <- level_counts(fit$test, levels)
  idle <- counts$failures == 0 & counts$units > 0
  if (any(idle)) {
    c(accelife_suspect_input = paste0(
      "`method = ", quoted(fit$method), "` learns nothing from a level without failures: ",
      enumerate(describe_stresses(levels$table)[idle]), ". \"mle\" and \"mps\" use its survivors."
    ))
  }
}

#' The warnings about an estimate at an edge
#' @inheritParams fit_notes
#' @noRd
edge_notes <- function(fit, found, levels, about) {
  if (lacks_failures(fit)) {
    return(no_failures_note(fit))
  }
  bounded <- which(found$on_lower | found$on_upper)
  notes <- vapply(bounded, bound_note, "", fit, found$on_lower)
  if (found$on_grid_end && !fit$options$gridded %in% bounded) notes <- c(notes, grid_note(fit$grid))
  if (found$vanishing_row > 0) {
    where <- describe_row(found$vanishing_row, fit$law, fit$test, levels)
    notes <- c(notes, paste0(
      "The linear law's rate falls to 0 at ", where,
      ", so it predicts no failure there. A law such as `power()` keeps the rate positive."
    ))
  }
  if (!is.null(wall <- found$shape_on_wall)) {
    name <- about$names[wall$coefficient]
    family <- family_in(one_mode(fit, about$mode[wall$coefficient]))
    side <- if (wall$side < 0) "lower" else "upper"
    notes <- c(notes, paste0(
      code(name), " is on its ", side, " bound, ",
      format(
        family[[side]][family$shapes == about$parameter[wall$coefficient]], digits = 4L
      ), ", at ",
      describe_row(wall$row, fit$law, fit$test, levels), ". Under a law, ", code(side),
      " does not move that bound. Compare simpler models (`alt_compare()`)."
    ))
  }
  if (found$limit_fits_better) {
    whose <- sprintf("Mode \"%s\". ", mode_names(fit)[found$limited_mode])
    notes <- c(notes, paste0(whose, limit_note(family_in(one_mode(fit, found$limited_mode)))))
  }
  notes_of_class("accelife_at_bound", notes)
}

#' The warning that a limit of the family fits better than any member
#' @param family A family.
#' @noRd
limit_note <- function(family) {
  known <- nzchar(family$limit_shape)
  paste0(
    "A limit of the family fits better than this estimate: ",
    if (known) {
      paste("as", code(family$limit_shape), "goes to 0, life gets a fixed end point")
    } else {
      "far from it, the fit improves as the shapes run away"
    },
    ". The estimate is the best local optimum. Try ",
    if (known) paste0("`dist = ", quoted(family$simpler), "`.") else "a family with fewer shapes."
  )
}

#' The warning about one coefficient on its bound
#' @param i `integer(1)`: its position.
#' @inheritParams fit_notes
#' @param on_lower `logical`: which coefficients are on their lower bounds.
#' @noRd
bound_note <- function(i, fit, on_lower) {
  name <- names(fit$coefficients)[i]
  value <- fit$coefficients[[i]]
  about <- about_coefficients(fit)
  side <- if (on_lower[i]) "lower" else "upper"
  mode <- one_mode(fit, max(about$mode[i], 1L))
  family <- family_in(mode)
  bare <- about[["bare"]][i] %||% name
  own_end <- value == about[[side]][i]
  advice <- if (about$squared[i]) {
    if (own_end) {
      paste(
        "The batches differ no more than their units would by chance. Wald bounds then leave them",
        "out: use \"calibrated\" or \"profile\" bounds to allow that they may differ."
      )
    }
  } else if (is_degradation(fit)) {
    wear_bound_advice(own_end, side)
  } else if (own_end && is_growth(bare, family)) {
    no_growth_advice(name, can_fall = about$least[i] < 0)
  } else if (bare %in% names(mode$law[["shapes"]])) {
    paste0(
      "That bounds its value where every factor of its law is 1, which may be far from the test. ",
      "Move the bound with ", code(side), ", or leave it out."
    )
  } else if (own_end) {
    family_end_advice(bare, family)
  }
  advice <- advice %||% if (value == about[[if (on_lower[i]) "least" else "most"]][i]) {
    "The family ends there, so compare it with a simpler one such as \"gompertz\"."
  } else {
    paste0("Move the bound with ", code(side), ", or compare simpler families (`alt_compare()`).")
  }
  paste0(code(name), " is on its ", side, " bound, ", format(value, digits = 4L), ". ", advice)
}

#' The advice for a Gompertz rate of growth at 0
#' @param name `character(1)`.
#' @param can_fall `logical(1)`: does the family hold below 0?
#' @noRd
no_growth_advice <- function(name, can_fall) {
  if (can_fall) {
    paste0(
      "The hazard does not rise. Let it fall with `lower = c(", name, " = -Inf)`, or try ",
      "`dist = \"weibull\"`."
    )
  } else {
    paste(
      "The hazard does not rise exponentially, so another family, such as \"weibull\", may suit",
      "the data better: see `alt_compare()`."
    )
  }
}

#' The advice for a shape on an end that a wrapper or a user's family gave it, or else `NULL`
#' @param shape `character(1)`.
#' @param family A family.
#' @noRd
family_end_advice <- function(shape, family) {
  inner <- innermost(family)
  if (shape %in% inner$shapes) {
    return(if (is.object(inner)) "That is the bound which `alt_family()` gave it.")
  }
  switch(shape,
    fraction = "The data show no units that cannot fail: leave `alt_limited()` out.",
    threshold = "The data show no time before which nothing fails: leave `alt_shifted()` out."
  )
}

#' The warning that the best node is at an end of the grid
#' @param grid The result of [grid_profile()].
#' @noRd
grid_note <- function(grid) {
  nodes <- grid[[1L]]
  side <- if (nodes[which.min(grid[[2L]])] == min(nodes)) "lower" else "upper"
  paste0("The best ", code(names(grid)[1L]), " is at the ", side, " end of the grid. Widen it.")
}
