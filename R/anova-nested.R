# Tests between fits, and the checks that they share their data and that one lies within the other.

# For each family, the families that it holds, with the shapes that give them.
special_cases <- list(
  weibull = list(exponential = c(shape = 1)),
  gompertz = list(exponential = c(b = 0)),
  expgompertz = list(exponential = c(b = 0, theta = 1), gompertz = c(theta = 1)),
  gamma = list(exponential = c(shape = 1)),
  gengamma = list(exponential = c(sigma = 1, q = 1), lognormal = c(q = 0))
)

#' The families that a dist holds
#' @param dist A dist.
#' @return A `list` with a `list` of `dist` and `shapes` for each, the simplest first.
#' @noRd
cases_of <- function(dist) {
  if (is.character(dist)) {
    own <- special_cases[[dist]]
    return(Map(function(dist, shapes) list(dist = dist, shapes = shapes), names(own), own))
  }
  # A threshold of 0 is a case too, but one whose likelihood ratio has no standard distribution.
  if (dist$recipe$kind == "limited") list(list(dist = dist$base, shapes = c(fraction = 1)))
}

#' Test each fit against the next larger one
#' @param fits A `list` of `alt_fit`s without empty rows.
#' @noRd
test_nested_fits <- function(fits) {
  maxima <- lapply(fits, maximum_of)
  by_size <- order(vapply(maxima, `[[`, 0, "df"))
  smaller <- by_size[-length(fits)]
  larger <- by_size[-1L]
  edges <- unlist(Map(check_nested, fits[smaller], fits[larger]))
  tests <- Map(ratio_test, maxima[smaller], maxima[larger], edges == 1L)
  names(tests) <- paste("model", smaller, "within", larger)
  models <- vapply(fits, function(fit) {
    paste0(
      by_mode_text(fit), ", ", formula_text(fit$formula, fit$law), "; ", sum(is_free(fit)),
      " free, log-likelihood ", sprintf("%.3f", fit$loglik)
    )
  }, "")
  notes <- c(
    if (any(edges == 1L)) {
      "A smaller model puts a coefficient on the larger's bound, and the p-value allows for that."
    },
    if (any(edges > 1L)) {
      "A smaller model puts several coefficients on the larger's bounds: the p-value is too large."
    },
    bound_caveat(maxima)
  )
  new_anova(tests, models = paste0("Model ", seq_along(fits), ": ", models), notes = notes)
}

#' Refuse two fits unless the first is a special case of the second, on the same data
#' @param small,large `alt_fit`s.
#' @return The number of coefficients that `small` holds on a bound of `large`.
#' @noRd
check_nested <- function(small, large) {
  if (!same_units(small$test, large$test)) {
    abort_input(
      "The fits are not of the same data, so their likelihoods cannot be compared. Give both the ",
      "same left side, `data`, `subset` and `weights`, and leave out the same missing values.",
      if (has_modes(small) || has_modes(large)) " They need the same `mode` too."
    )
  }
  if (is_degradation(small) && small$dist != large$dist) {
    abort_input("The models are not nested: they differ in `process`. `alt_report()` ranks those.")
  }
  if (sum(is_free(small)) == sum(is_free(large))) abort_not_nested("they are of the same size")
  check_modes_nested(small, large)
}

#' The same for two plain fits, or for one mode of each
#' @inheritParams check_nested
#' @inherit check_nested return
#' @noRd
check_mode_nested <- function(small, large) {
  inner <- ranges_within(small, large)
  outer <- coefficient_ranges(large)[rownames(inner), , drop = FALSE]
  outside <- inner[, "lower"] < outer[, "lower"] | inner[, "upper"] > outer[, "upper"]
  if (any(outside)) {
    abort_not_nested("only the larger one restricts ", enumerate(code(rownames(inner)[outside])))
  }
  if (small$acts_on != large$acts_on && acts_on_matters(small)) {
    abort_not_nested("they differ in `acts_on`")
  }
  check_laws_nested(small, large)
  check_within_walls(small, large)
  held <- inner[, "lower"] == inner[, "upper"] & outer[, "lower"] < outer[, "upper"]
  sum(held & (inner[, "lower"] == outer[, "lower"] | inner[, "upper"] == outer[, "upper"]))
}

#' Refuse two fits unless each law of the first lies within that of the second
#' @inheritParams check_nested
#' @noRd
check_laws_nested <- function(small, large) {
  pieces <- joint_pieces(small, large)
  if (!law_within(small, large, pieces, "eta")) {
    abort_not_nested("the larger one's stress law does not hold the smaller one's")
  }
  varying <- union(names(small$law[["shapes"]]), names(large$law[["shapes"]]))
  for (shape in intersect(varying, family_in(large)$shapes)) {
    if (!law_within(small, large, pieces, shape)) {
      abort_not_nested("the larger one's law for ", code(shape), " does not hold the smaller one's")
    }
  }
}

#' Refuse a smaller fit whose constant shape may pass the bounds that the larger one's law keeps to
#' @inheritParams check_nested
#' @noRd
check_within_walls <- function(small, large) {
  family <- family_in(large)
  ranges <- coefficient_ranges(small)
  for (shape in setdiff(intersect(walled_shapes(large), rownames(ranges)), walled_shapes(small))) {
    if (ranges[shape, "upper"] > family$upper[family$shapes == shape]) {
      abort_not_nested("only the larger one restricts ", code(shape), ", at each tested stress")
    }
  }
}

#' Refuse fits that are not nested
#' @param ... `character(1)` pieces of the reason.
#' @noRd
abort_not_nested <- function(...) {
  abort_input("The models are not nested: ", ..., ". Rank them with `alt_compare()` or `AIC()`.")
}

#' Do two tests hold the same units, whatever the order and the grouping of their rows?
#' @param one,other Tests. The stresses that both have must agree too.
#' @noRd
same_units <- function(one, other) {
  shared <- intersect(names(one$stress), names(other$stress))
  # Logged units are grouped into profiles by the variables of each law.
  if (isTRUE(one$by_unit) || isTRUE(other$by_unit)) shared <- setdiff(shared, "profile")
  if (identical(one$response, other$response) && identical(one[["modes"]], other[["modes"]]) &&
    identical(one$stress[shared], other$stress[shared])) {
    return(TRUE)
  }
  tally <- function(test) {
    test <- written_out(test)
    response <- test$response
    keys <- c(lapply(test$stress[shared], as.vector), response[c("time", "status")], list(
      response$upper %||% response$time, response$entry %||% numeric(length(response$time))
    ), if (length(test[["modes"]]) > 1L) list(c("", test$modes)[response$cause + 1L]))
    keys <- c(keys, response[names(response) %in% c("reading", "unit")])
    kinds <- row_groups(unname(keys))
    c(unname(as.list(kinds$table)), list(as.vector(rowsum(response$count, kinds$index))))
  }
  isTRUE(all.equal(tally(one), tally(other), tolerance = 1e-12))
}

#' The `lower` and `upper` bounds of a fit's coefficients, as a matrix with their full names
#' @param fit An `alt_fit`.
#' @noRd
coefficient_ranges <- function(fit) {
  ranges <- cbind(lower = fit$limits$lower, upper = fit$limits$upper)
  rownames(ranges) <- about_coefficients(fit)$full
  ranges
}

#' A fit's dist, or the simplest one that its fixed shapes make of it
#' @param fit An `alt_fit`.
#' @noRd
simplest_family <- function(fit) {
  about <- about_coefficients(fit)
  varying <- about$parameter[about$role != "intercept" & (is_free(fit) | fit$bounds$lower != 0)]
  fixed <- fit$coefficients[!is_free(fit) & !about$parameter %in% varying]
  is_held <- function(case) identical(fixed[names(case$shapes)], case$shapes)
  Find(is_held, cases_of(dist_in(fit)))$dist %||% dist_in(fit)
}

#' The ranges that a smaller model gives to a larger one's coefficients, where names tell
#' @inheritParams check_nested
#' @noRd
ranges_within <- function(small, large) {
  own <- coefficient_ranges(small)
  held <- held_shapes(small, large)
  about <- about_coefficients(large)
  laws <- lapply(about$parameter, law_of, law = large$law)
  # A coefficient keeps its meaning only if the larger law just adds terms.
  kept <- mapply(adds_terms, lapply(about$parameter, law_of, law = small$law), laws)
  added <- kept & !about$full %in% c(rownames(own), names(held))
  held[about$full[added]] <- as.double(about$role[added] == "accel")
  # A fixed one of a law is left to law_within(), which knows what the other terms can make up for.
  constant <- about$parameter != "eta" & !about$parameter %in% names(large$law[["shapes"]])
  names <- about$full[kept & (is_free(large) | constant)]
  rbind(cbind(lower = held, upper = held), own)[names, , drop = FALSE]
}

#' The shapes at which a larger fit's family is that of a smaller one
#' @inheritParams check_nested
#' @noRd
held_shapes <- function(small, large) {
  if (identical(dist_in(small), dist_in(large))) {
    return(numeric())
  }
  dist <- simplest_family(small)
  is_small <- function(case) identical(case$dist, dist) || identical(case$dist, dist_in(small))
  held <- Find(is_small, cases_of(dist_in(large)))$shapes
  if (is.null(held) && !identical(dist, dist_in(large))) {
    abort_not_nested(quoted(small$dist), " is no special case of ", quoted(large$dist))
  }
  held %||% numeric()
}

#' Has one law every term of another?
#' @param inner,outer Laws with `slopes`.
#' @noRd
adds_terms <- function(inner, outer) {
  labels <- function(law) {
    vapply(law$atoms[law$words != "strata"], function(atom) deparse1(atom$written), "")
  }
  all(labels(inner) %in% labels(outer)) && all(inner$slopes %in% outer$slopes)
}

#' Would a fit be another model under the other `acts_on`?
#' @param fit An `alt_fit`.
#' @noRd
acts_on_matters <- function(fit) {
  stepped <- is_stepped(fit$law, fit$test)
  has_stress(fit$law) && !identical(simplest_family(fit), "exponential") &&
    (stepped || family_in(fit)$per_time)
}

#' Can the larger law of a parameter give all that the smaller one can, at the tested stresses?
#' @inheritParams check_nested
#' @inheritParams predictor_space
#' @noRd
law_within <- function(small, large, pieces, parameter) {
  held <- held_shapes(small, large)
  inner <- if (parameter %in% names(held)) {
    size <- length(pieces$start)
    list(known = rep.int(log(held[[parameter]]), size), free = matrix(0, size, 0L))
  } else {
    predictor_space(small, pieces, parameter)
  }
  if (any(inner$known == -Inf)) {
    abort_input(
      "Where ", code(parameter), " is 0 its slopes have no effect, so the likelihood ratio is not ",
      "chi-squared. Put a fit with a constant ", code(parameter), " between the two."
    )
  }
  outer <- predictor_space(large, pieces, parameter)
  wanted <- if (law_of(small$law, parameter)$linear == law_of(large$law, parameter)$linear) {
    cbind(inner$known - outer$known, inner$free)
  } else {
    # A sum and a product agree only where each distinct rate is free.
    group <- row_groups(as.data.frame(cbind(inner$known, inner$free)))$index
    if (max(group) > ncol(outer$free)) {
      return(FALSE)
    }
    cbind(outer$known, diag(max(group))[group, , drop = FALSE])
  }
  left <- qr.resid(qr(outer$free, tol = 1e-11), wanted)
  all(colSums(left^2) <= 1e-18 * colSums(wanted^2))
}

#' Every step of every history, with the stresses of two fits
#' @inheritParams check_nested
#' @noRd
joint_pieces <- function(small, large) {
  stress <- large$test$stress
  extra <- setdiff(names(small$test$stress), names(stress))
  if (length(extra) > 0L && !identical(small$test$response$time, large$test$response$time)) {
    abort_input("The laws use different variables, so both fits need the same rows in one order.")
  }
  after <- unique(c(small$law$after, large$law$after))
  if (length(after) > 1L) abort_not_nested("they differ in their steps or change times")
  covered <- has_units(small) && has_units(large) &&
    all(small$law$variables %in% large$law$variables)
  steps <- if (covered) large$test$steps else joint_steps(small$test$steps, large$test$steps)
  if (!covered) stress <- c(stress, small$test$stress[extra])
  levels <- distinct_stresses(stress)
  pieces <- history_pieces(levels, nrow(levels), steps, after)
  if (has_ramps(steps)) {
    fractions <- 1:12 / 13
    pieces <- take_pieces(pieces, rep(seq_along(pieces$start), each = length(fractions)))
    pieces <- along_ramps(pieces, steps, rep_len(fractions, length(pieces$start)))
  }
  pieces$accelerated <- pieces$start >= (after %||% Inf)
  pieces
}

#' The steps of two fits as one table, with the stresses of both
#' @param own,steps Checked profiles or `NULL`: the smaller fit's, and the larger one's.
#' @noRd
joint_steps <- function(own, steps) {
  steps <- steps %||% own
  own <- own %||% steps
  shared <- intersect(names(own), names(steps))
  compared <- function(x) list(x[shared], attr(x, "course"))
  if (!isTRUE(all.equal(compared(own), compared(steps)))) {
    abort_not_nested("they differ in their steps or change times")
  }
  for (name in setdiff(names(own), shared)) steps[[name]] <- own[[name]]
  steps
}

#' The logarithms that a parameter's law can give (the rates, if it is linear): `known` plus any mix
#' of `free`
#' @param fit An `alt_fit`.
#' @param pieces The result of [joint_pieces()].
#' @param parameter `character(1)`: `"eta"`, or a shape.
#' @noRd
predictor_space <- function(fit, pieces, parameter) {
  size <- length(pieces$start)
  law <- law_of(fit$law, parameter)
  stresses <- predictor_columns(law, pieces$stress, size, accelerated = pieces$accelerated)
  columns <- do.call(cbind, c(list(rep.int(1, size)), stresses$columns))
  about <- about_coefficients(fit)
  links <- fit$bounds$lower
  signed <- about$names %in% family_in(fit)$shapes & !about$logged
  links[signed] <- log(abs(links[signed]))
  own <- about$parameter == parameter
  free <- is_free(fit)[own]
  fixed <- columns[, !free, drop = FALSE] %*% links[own][!free]
  list(known = (stresses$offset[[1L]] %||% 0) + fixed, free = columns[, free, drop = FALSE])
}
