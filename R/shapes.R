#' Shapes that follow stress
#'
#' By default stress moves the rate `eta`, and the shapes are the same at all stresses. Where
#' [anova()][anova.alt_fit] or `plot(fit, separate = TRUE)` speaks against that, [alt_fit()] and
#' [alt_model()] offer two ways on.
#'
#' @section `shapes`:
#' `shapes = list(sigma = ~ power(mpa))` gives a shape a law of its own, in the words of the rate's
#' law but for `linear()`. The shape is its coefficient times a factor for each term: here,
#' `sigma * mpa^sigma_c`. So `sigma` itself is the value where every factor is 1, as `a` is, and
#' `predict(fit, type = "sigma")` gives the value at a stress. The slopes are `sigma_c`, or
#' `sigma_c_<variable>` for each of several, and `sigma_accel` for `accelerated()`. They follow
#' `sigma` in `coef()`, and take `fixed`, `lower`, `upper` and `start`.
#'
#' @section `strata()`:
#' `+ strata(lot)` in the formula gives each group its own shapes and no slope in the rate, as in
#' [survival::survreg()]. It is `factor(lot)` in the law of every shape, so the slopes are log
#' ratios to the first group. `strata(lot, oven)` has a group for each combination. Predictions are
#' for the groups that were tested. In [alt_model()], name the groups in `coef`, as in
#' `sigma_c_lotB`; a lone `sigma_c` stands for `TRUE` against `FALSE`.
#'
#' @section What to bear in mind:
#' * Lines on probability paper are no longer parallel, so an acceleration factor depends on `p`.
#'   An early quantile at use conditions rests on two extrapolations, and [alt_report()] says so.
#' * Only failures show a shape. A slope that they do not identify, or a shape that runs to 0 or
#'   infinity at some level, gives `accelife_no_estimate`. So does a group of its own whose failures
#'   all share one stress and time, and are outlasted by no survivor.
#' * A factor keeps the sign of `b`. If `b` is 0 at best, its slopes have no estimate. Where stress
#'   acts on time, `b` has the rate's factor as well as its own.
#' * `fixed`, `lower` and `upper` for a shape concern its coefficient, which may be far from its
#'   value at any tested stress. Under `arrhenius()` it is the value at an infinite temperature.
#' * The bounds `1/e <= alpha <= 20` hold at every tested stress, and cannot be moved. Where its law
#'   takes `alpha` below `1/e`, a prediction is `NA`; a replicate or a profile that does so is given
#'   `1/e`.
#' * Under steps, a shape may change within a unit's history only if `acts_on = "rate"`: see
#'   [accelife-combinations].
#' @examples
#' common <- alt_fit(time ~ power(density), pump_motor, dist = "weibull")
#' own <- update(common, shapes = list(shape = ~ power(density)))
#' anova(common, own)
#' predict(own, type = "shape")
#' update(common, . ~ . + strata(density))
#' @name accelife-shapes
NULL

# A law keeps the user's `shapes` as `shape_laws`, each a law itself, and `strata()` as an atom. Its
# `variables` and `constants` cover them all. A model's law also has `shapes`: the whole law of each
# shape of its family that has one, in the family's order.

#' Add the user's `shapes` to a law
#' @param law A law with `variables`.
#' @param shapes Any object.
#' @inheritParams find_variables
#' @noRd
with_shape_laws <- function(law, shapes, data = NULL, known = NULL, rows = NA) {
  for (name in names(check_shapes(shapes))) {
    formula <- shapes[[name]]
    own <- find_variables(parse_law(formula, data), data, environment(formula), known, rows)
    check_shape_law(own, law, name)
    own$side <- formula[[2L]]
    law$variables <- union(law$variables, own$variables)
    law$constants <- joint_constants(law$constants, own$constants, name)
    law$shape_laws[[name]] <- own
  }
  law
}

#' Add a shape's constants to a law's. One call repeats the fit, so a name has one value.
#' @param known,own Named `list`s.
#' @param name `character(1)`: the shape.
#' @noRd
joint_constants <- function(known, own, name) {
  shared <- intersect(names(known), names(own))
  differs <- function(key) !identical(known[[key]], own[[key]], ignore.environment = TRUE)
  clashing <- Filter(differs, shared)
  if (length(clashing) > 0L) {
    abort_input(
      code(clashing[1L]), " has one value in the law of ", code(name), ", and another elsewhere ",
      "in the model. Give the two different names."
    )
  }
  c(known, own[setdiff(names(own), shared)])
}

#' Check that `shapes` is a named list of one-sided formulas
#' @inheritParams with_shape_laws
#' @noRd
check_shapes <- function(shapes) {
  if (is.null(shapes)) {
    return(NULL)
  }
  is_law <- function(x) inherits(x, "formula") && length(x) == 2L && !"." %in% all.vars(x)
  named <- sum(nzchar(unique(names(shapes)), keepNA = TRUE), na.rm = TRUE) == length(shapes)
  if (!is.list(shapes) || !named || !all(vapply(shapes, is_law, NA))) {
    abort_input(
      "`shapes` must be a list with a one-sided formula for each shape that follows stress, named ",
      "once and without `.`, such as `list(sigma = ~ power(s))`."
    )
  }
  shapes
}

#' Refuse terms that belong to the model's own formula
#' @param own The law of a shape.
#' @param law The model's law.
#' @param name `character(1)`: the shape.
#' @noRd
check_shape_law <- function(own, law, name) {
  if (!is.null(own[["batch"]])) {
    abort_input(
      "A batch's effect acts on the rate, so ", code(deparse1(batch_term(own))), " belongs in the ",
      "model's formula, and not in the law of ", code(name), "."
    )
  }
  if ("strata" %in% own$words) {
    abort_input(
      "`strata()` belongs in the model's formula, where it applies to every shape. For ",
      code(name), " alone, write `factor()`."
    )
  }
  if (!is.null(own[["after"]]) && !identical(own$after, law[["after"]])) {
    abort_input(
      "A test has one change time. Give the law of ", code(name), " the same ",
      "`accelerated(after =)` as the model's formula has."
    )
  }
}

#' Parse `strata()`, whose value is a factor
#' @param expression A `call` of it.
#' @noRd
parse_strata <- function(expression) {
  groups <- as.list(expression)[-1L]
  if (length(groups) == 0L || any(names(groups) %in% c("na.group", "shortlabel", "sep"))) {
    abort_input(code(deparse1(expression)), " must name the grouping variables, and nothing else.")
  }
  x <- if (length(groups) == 1L) {
    call("factor", groups[[1L]])
  } else {
    as.call(c(quote(interaction), unname(groups), list(sep = ", ", lex.order = TRUE, drop = TRUE)))
  }
  list(word = "strata", x = x, written = expression)
}

#' Add a law's `strata()` to the law of a shape, as a factor
#' @param own The law of a shape, or `NULL`.
#' @param law A law with `strata()`.
#' @noRd
with_strata <- function(own, law) {
  atom <- law$atoms[[match("strata", law$words)]]
  atom$word <- ""
  if (length(atom$written) == 2L) atom$written <- atom$written[[2L]]
  own <- own %||% constant_law
  own$atoms <- c(own$atoms, list(atom))
  own$words <- c(own$words, "")
  own$terms <- c(own$terms, list(list(atoms = length(own$atoms), contrasts = TRUE)))
  own$constants <- c(own$constants, law$constants)
  name_slopes(own)
}

constant_law <- list(
  atoms = list(), terms = list(), words = character(), linear = FALSE, accelerated = FALSE,
  variables = character(), slopes = character()
)

#' Give a law the `shapes` of a family
#' @param law A law that has seen data.
#' @param family A family.
#' @noRd
bind_shapes <- function(law, family) {
  given <- law[["shape_laws"]]
  stratified <- any(law$words == "strata")
  if (is.null(given) && !stratified) {
    return(law)
  }
  if (length(family$shapes) == 0L) {
    abort_input(
      "The ", family$label, " family has no shape for ",
      if (stratified) "`strata()`" else "`shapes`",
      " to vary. Leave that out, or use a family such as \"weibull\"."
    )
  }
  check_shape_names(names(given), family$shapes, paste("the", family$label, "family has"))
  shapes <- lapply(stats::setNames(nm = family$shapes), function(name) {
    if (stratified) with_strata(given[[name]], law) else given[[name]]
  })
  shapes <- Filter(function(own) length(own$terms) > 0L, shapes)
  if (length(shapes) > 0L) law$shapes <- shapes
  law
}

#' Refuse a name in `shapes` that is no shape
#' @param names,known `character`.
#' @param owner `character(1)`: words for what has the known ones.
#' @noRd
check_shape_names <- function(names, known, owner) {
  unknown <- setdiff(names, known)
  if (length(unknown) > 0L) {
    abort_input(
      "`shapes` names ", enumerate(code(unknown)), ", but ", owner, " ",
      if (length(known) == 0L) "none" else paste("only", enumerate(code(known))), ".",
      if (any(unknown %in% c("a", "eta"))) " The rate's law is the right side of the formula."
    )
  }
}

#' A law with only those of the user's `shapes` that a family has
#' @inheritParams bind_shapes
#' @param carry_over `logical(1)`: if it has none of them, does its first shape take the first law?
#' @noRd
law_for_family <- function(law, family, carry_over = FALSE) {
  given <- law[["shape_laws"]]
  own <- given[names(given) %in% outer(
    c("", paste0(names(law[["sides"]]), ".")), family$shapes, paste0
  )]
  if (carry_over && length(own) == 0L && length(given) > 0L && length(family$shapes) > 0L) {
    own <- stats::setNames(given[1L], family$shapes[1L])
  }
  law[c("shape_laws", "shapes")] <- NULL
  if (length(own) > 0L) law$shape_laws <- own
  law
}

#' The shapes of a model that follow stress within bounds, which hold at every tested stress
#' @param model An `alt_model`.
#' @noRd
walled_shapes <- function(model) {
  family <- family_in(model)
  intersect(family$shapes[is.finite(family$upper)], names(model$law[["shapes"]]))
}

#' The law of one parameter of a model
#' @param law A model's law.
#' @param parameter `character(1)`: `"eta"`, or a shape.
#' @noRd
law_of <- function(law, parameter) {
  if (parameter == "eta") law else law[["shapes"]][[parameter]] %||% constant_law
}

#' The atoms of a law and of its shapes' laws
#' @param law A law.
#' @noRd
all_atoms <- function(law) {
  for (own in law[["shape_laws"]]) law$atoms <- c(law$atoms, own$atoms)
  law$atoms
}

#' Does anything in a law depend on stress?
#' @inheritParams all_atoms
#' @noRd
has_stress <- function(law) length(all_atoms(law)) > 0L

#' Does the rate?
#' @inheritParams all_atoms
#' @noRd
moves_rate <- function(law) any(law$words != "strata")

#' The `shapes` of a law as a call that holds no environment, or `NULL`
#' @inheritParams all_atoms
#' @noRd
shapes_call <- function(law) {
  formulas <- lapply(law[["shape_laws"]], function(own) call("~", settled_side(own, own$side)))
  if (length(formulas) > 0L) as.call(c(quote(list), formulas))
}

#' A model's formula and any `shapes`, as text
#' @param formula A `formula`.
#' @inheritParams all_atoms
#' @noRd
formula_text <- function(formula, law) {
  shapes <- shapes_call(law)
  if (isTRUE(law[["own_laws"]])) formula <- formulas_call(formula, law)
  paste0(deparse1(formula), if (!is.null(shapes)) paste(", shapes =", deparse1(shapes)))
}
