#' Competing failure modes
#'
#' A unit may fail in several ways, each with its own family and stress law, and the mode that is
#' seen most in the test need not be the one that ends life in use. Give [alt_fit()] the column of
#' causes as `mode`. The modes act independently, so the product's reliability is the product of
#' theirs.
#'
#' @section The data:
#' A survivor's mode is `NA` or empty. So is that of a failure whose cause was not found: it counts
#' for every mode, by its hazard at that time. Whether a cause is found must not depend on what it
#' is. Any censoring and any stress profile will do, and a failure that was found at a read-out is
#' integrated over its interval.
#'
#' Each mode needs enough failures *of known cause* to support its law, and `accelife_no_estimate`
#' names one that has not. A warning names one with fewer failures than coefficients, and names that
#' look like slips, such as `"unknown"`, or `"Wire"` beside `"wire"`. If every time and cause is
#' known, the estimates are those of a fit to each mode with the others' failures as survivors.
#'
#' @section The model:
#' `dist`, `acts_on` and `formula` are one for all modes, or named by mode:
#' `dist = c(seal = "lognormal", wire = "weibull")`, with a `list` for formulas and family objects.
#' The formulas share one left side. Coefficients are called `<mode>.<name>`, as in `seal.c`, also
#' in `fixed`, `lower`, `upper`, `start` and `prior`. A law in `shapes` goes to every mode with that
#' shape, or to one as `seal.sigma`. There can be 20 modes, with 50 coefficients in all.
#'
#' In [alt_model()], name `dist` or the formulas by mode. [simulate()][simulate.alt_model] then adds
#' the column `mode`. Repeats of a fit's own test lose causes at random, as often as each level did.
#'
#' @section Predictions:
#' [predict()][predict.alt_model], [alt_acceleration()] and [alt_forecast()] are about the whole
#' product. With `modes`, they say what life would be if only those acted, as when another is
#' designed out. `type = "incidence"` is the chance of failing from `modes` by `times` while all
#' act, so `times = Inf` gives their share of all failures.
#'
#' No test can show that the modes are independent. If they are not, the life of the product at the
#' tested stresses still holds, but that of a mode alone may not.
#' @seealso [accelife-batches], which combine with modes, and [accelife-combinations].
#' @examples
#' truth <- alt_model(~ arrhenius(temp, "C"), c(seal = "lognormal", wire = "weibull"), c(
#'   seal.a = 50, seal.c = 0.4, seal.sigma = 0.5, wire.a = 4e8, wire.c = 0.95, wire.shape = 2
#' ))
#' design <- alt_design(data.frame(temp = c(110, 130, 150)), n = 40, censor_time(4000))
#' test <- simulate(truth, design = design, seed = 1)
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), test, family(truth), mode = mode)
#' use <- data.frame(temp = 60)
#' predict(fit, use, p = 0.1)
#' predict(fit, use, p = 0.1, modes = "wire") # with the seal designed out
#' predict(fit, use, "incidence", times = Inf, modes = "seal")
#' @name accelife-modes
NULL

# A model with modes has a *joint* law, with every mode's terms and variables. That law's `sides`
# are the right sides of the modes' formulas, and its `modes` their own laws. The model's `dist`,
# `acts_on` and `form` have an entry for each mode, and each form has its `name`.

most_modes <- 20L

#' Refuse too many modes
#' @param count `integer(1)`.
#' @noRd
check_mode_count <- function(count) {
  check_limit(
    count, "failure modes", "Merge the rare ones, and check that `mode` holds causes.", most_modes
  )
}

#' The names of a model's modes, or `NULL` if it was given none
#' @param model An `alt_model`, or a `list` with its `law`.
#' @noRd
mode_names <- function(model) names(.subset2(model, "law")[["modes"]])

#' Has a model named modes?
#' @inheritParams mode_names
#' @noRd
has_modes <- function(model) !is.null(.subset2(model, "law")[["modes"]])

#' Has it modes or batches?
#' @inheritParams mode_names
#' @noRd
is_compound <- function(model) has_modes(model) || has_batches(model)

#' Refuse modes and batches where only a plain model will do
#' @inheritParams mode_names
#' @param what `character(1)`: what is refused.
#' @noRd
check_plain <- function(model, what) {
  check_of_lives(model, what, "Give an `alt_model()` of a family instead.")
  if (is_compound(model)) {
    abort_input(
      what, " is not available for a model with ", if (has_modes(model)) "modes" else "batches",
      ". Use a model of one mode without batches, or try a design with `alt_study()`."
    )
  }
  model
}

#' Check formulas that are named by mode
#' @param formulas The user's `formula`, which may be missing.
#' @return The formulas, or `NULL` if there is no list of them.
#' @noRd
mode_formulas <- function(formulas) {
  if (missing(formulas) || !is.list(formulas)) {
    return(NULL)
  }
  if (is.data.frame(formulas)) abort_input("`formula` is a data frame. Give the formula first.")
  is_formula <- function(x) inherits(x, "formula") && !"." %in% all.vars(x)
  if (length(formulas) == 0L || !all(vapply(formulas, is_formula, NA))) {
    abort_input("`formula` must be a formula, or a list with one for each mode and without `.`.")
  }
  check_named_once(formulas, "formula")
  if (length(unique(lapply(Filter(is_two_sided, formulas), `[[`, 2L))) > 1L) {
    abort_input("The modes' formulas must have one left side, since they describe the same units.")
  }
  check_one_meaning(formulas)
  formulas
}

#' The formula that gives the joint one its left side and its environment
#' @param formulas A `list` of formulas.
#' @noRd
leading_formula <- function(formulas) Find(is_two_sided, formulas) %||% formulas[[1L]]

#' Refuse a name that stands for different things in formulas that are to be evaluated together
#' @param formulas A `list` of formulas.
#' @noRd
check_one_meaning <- function(formulas) {
  joint <- environment(leading_formula(formulas)) %||% baseenv()
  for (formula in formulas) {
    own <- environment(formula) %||% joint
    differs <- function(name) exists(name, own) && !identical(get(name, own), get0(name, joint))
    names <- if (!identical(own, joint)) Filter(differs, unique(all.names(formula)))
    if (length(names) > 0L) {
      abort_input(
        "The modes' formulas were made in different places, where ", enumerate(code(names)),
        " is not the same thing. Write its value into each formula, or make them in one place."
      )
    }
  }
}

#' Refuse entries that are too many, or are not each named by a mode of their own
#' @param value A vector or a `list`.
#' @param name `character(1)`: the argument.
#' @noRd
check_named_once <- function(value, name) {
  if (sum(nzchar(unique(names(value)), keepNA = TRUE), na.rm = TRUE) != length(value)) {
    abort_input(
      code(name), " has several entries, so each needs the name of its own failure mode, as in ",
      "`c(seal = , wire = )`. To compare families or laws, use `alt_compare()`."
    )
  }
  check_mode_count(length(value))
}

#' One formula with the left side of some, and all their terms
#' @param formulas The result of [mode_formulas()].
#' @noRd
joint_formula <- function(formulas) {
  terms <- unique(do.call(c, unname(lapply(formulas, function(formula) {
    layout <- expand_terms(formula, NULL)
    lapply(layout$terms, function(term) join_terms(list(term), lapply(layout$atoms, bracketed)))
  }))))
  joint <- leading_formula(formulas)
  joint[[length(joint)]] <- Reduce(function(x, y) call("+", x, y), terms) %||% 1
  structure(joint, joint = TRUE)
}

#' A batch's term in its brackets, and any other as it is
#' @param x A `call` or a `name`.
#' @noRd
bracketed <- function(x) if (is.call(x) && identical(x[[1L]], quote(`|`))) call("(", x) else x

#' Has an argument an entry for each mode?
#' @param value Any object.
#' @noRd
is_by_mode <- function(value) !is.object(value) && (is.list(value) || length(value) > 1L)

#' The names that `formula`, `dist` and `acts_on` give to modes, which must agree
#' @param ... Named arguments: each the user's value, or `NULL`.
#' @param expected `logical(1)`: is the model known to have modes?
#' @return `character`, or `NULL` if each is one for all.
#' @noRd
declared_modes <- function(..., expected = FALSE) {
  given <- list(...)
  several <- named <- logical(length(given))
  for (i in seq_along(given)) {
    several[i] <- is_by_mode(given[[i]])
    named[i] <- !is.object(given[[i]]) && !is.null(names(given[[i]]))
  }
  # Without modes, a lone name may have come with its value by chance.
  given <- given[several | (named & (expected || any(several)))]
  for (name in names(given)) check_named_once(given[[name]], name)
  for (name in names(given)[-1L]) {
    if (!setequal(names(given[[name]]), names(given[[1L]]))) {
      abort_input(code(names(given)[1L]), " and ", code(name), " must name the same modes.")
    }
  }
  if (length(given) > 0L) names(given[[1L]])
}

#' Give a joint law the right side of each mode's formula
#' @param law A law.
#' @param modes `character`: their names.
#' @param formula The joint `formula`.
#' @param formulas The result of [mode_formulas()], or `NULL` if one is for all.
#' @noRd
with_mode_sides <- function(law, modes, formula, formulas = NULL) {
  check_mode_count(length(modes))
  side_of <- function(own) .subset2(own, length(unclass(own)))
  law$sides <- if (is.null(formulas)) {
    rep.int(list(side_of(formula)), length(modes))
  } else {
    lapply(formulas[modes], function(own) settled_side(parse_law(own), side_of(own)))
  }
  names(law$sides) <- modes
  law$own_laws <- !is.null(formulas)
  law
}

#' One mode's law, with what the joint law has learnt from the data
#' @param law A joint law.
#' @param mode `character(1)`.
#' @param family The mode's family.
#' @noRd
law_of_mode <- function(law, mode, family) {
  own <- law[!names(law) %in% c("sides", "own_laws", "modes", "batch", "shape_laws", "shapes")]
  if (law$own_laws) {
    parsed <- parse_law(stats::as.formula(call("~", law$sides[[mode]]), baseenv()))
    if (!identical(parsed[["batch"]]$name, law[["batch"]]$name)) {
      abort_input(
        "A batch's effect acts on every mode, so write ", code(deparse1(batch_term(law))),
        " in the formula of ", quoted(mode), " too."
      )
    }
    settled <- function(atoms) vapply(lapply(atoms, settled_atom), deparse1, "")
    parsed$atoms <- law$atoms[match(settled(parsed$atoms), settled(law$atoms))]
    parts <- c("atoms", "terms", "words", "linear", "accelerated")
    own[parts] <- parsed[parts]
    own <- name_slopes(own)
  }
  given <- law[["shape_laws"]]
  for (shape in if (!is.null(given)) family$shapes) {
    own$shape_laws[[shape]] <- given[[paste0(mode, ".", shape)]] %||% given[[shape]]
  }
  bind_shapes(own, family)
}

#' Read the user's `dist`, with the modes that it and two other arguments name
#' @param dist,acts_on The user's choices, not yet evaluated, and perhaps missing.
#' @inheritParams with_mode_sides
#' @inheritParams declared_modes
#' @return A `list` of `family`, which may be one for each mode, and of any `modes`.
#' @noRd
choose_families <- function(dist, acts_on, formulas, expected = FALSE) {
  dist <- if (!missing(dist)) force_choice(dist, names(session$families), "dist")
  acts_on <- if (!missing(acts_on)) force_choice(acts_on, c("rate", "time"), "acts_on")
  modes <- if (expected || is_by_mode(dist) || is_by_mode(acts_on) || !is.null(formulas)) {
    declared_modes(dist = dist, formula = formulas, acts_on = acts_on, expected = expected)
  }
  if (!is_by_mode(dist)) {
    return(list(family = family_of(dist), modes = modes))
  }
  list(family = structure(lapply(dist, family_of), class = "mode_families"), modes = modes)
}

#' A model's family, or those of its modes, as [new_model()] takes them
#' @inheritParams mode_names
#' @noRd
families_in <- function(model) {
  if (has_modes(model)) structure(each_mode(model, family_in), class = "mode_families") else
    family_in(model)
}

#' The parts of a model that has modes
#' @inheritParams new_model
#' @return A `list` of `dist`, `acts_on`, `law` and `form`.
#' @noRd
model_of_modes <- function(law, family, acts_on) {
  modes <- names(law$sides)
  families <- if (inherits(family, "mode_families")) .subset(family, modes) else
    rep.int(list(family), length(modes))
  if (!is.null(law[["shape_laws"]])) check_shapes_of_modes(names(law$shape_laws), families, modes)
  laws <- form <- vector("list", length(modes))
  dist <- acts <- character(length(modes))
  for (i in seq_along(modes)) {
    laws[[i]] <- law_of_mode(law, modes[i], families[[i]])
    given <- if (is_by_mode(acts_on)) acts_on[[modes[i]]] else acts_on
    acts[i] <- resolve_acts_on(unname(given), laws[[i]], families[[i]])
    dist[i] <- families[[i]]$name
    form[[i]] <- c(core_mode(laws[[i]], families[[i]], acts[i]), name = modes[i])
  }
  names(dist) <- names(acts) <- names(laws) <- modes
  law$modes <- laws
  list(dist = dist, acts_on = acts, law = law, form = form)
}

#' Refuse a law for a shape that no mode has
#' @param given `character`: the names of `shapes`, with or without a mode's.
#' @param families A `list` of each mode's family.
#' @param modes `character`.
#' @noRd
check_shapes_of_modes <- function(given, families, modes) {
  shapes <- lapply(families, `[[`, "shapes")
  prefixed <- paste0(rep(modes, lengths(shapes)), ".", unlist(shapes), recycle0 = TRUE)
  check_shape_names(given, c(unique(unlist(shapes)), prefixed), "the modes have")
}

#' One mode of a model or a fit, as a plain model without batches. It is for naming and presenting,
#' and cannot go to the core.
#' @inheritParams mode_names
#' @param mode `numeric(1)`: its position. A model without modes has one.
#' @param prefixed `logical(1)`: do its coefficients keep the mode in their names?
#' @noRd
one_mode <- function(model, mode = 1L, prefixed = FALSE) {
  if (!is_compound(model)) {
    return(model)
  }
  about <- about_coefficients(model)
  own <- about$mode == mode
  view <- unclass(model)
  view[c("coded", "covariance", "posterior", "notes")] <- NULL
  view$law <- model$law[["modes"]][[mode]] %||% model$law[names(model$law) != "batch"]
  form <- model$form[[mode]]
  view$form <- list(form[!names(form) %in% c("batch", if (!prefixed) "name")])
  for (part in intersect(c("dist", "acts_on"), names(view))) view[[part]] <- view[[part]][[mode]]
  if (!is.null(view[["coefficients"]])) {
    names <- if (prefixed) about$names else about$bare
    view$coefficients <- stats::setNames(view$coefficients[own], names[own])
  }
  for (part in intersect(c("limits", "bounds"), names(view))) {
    view[[part]] <- lapply(view[[part]], `[`, own)
  }
  if (!is.null(view[["test"]])) view$test <- cause_specific(view$test, mode)
  view
}

#' Apply a function to each mode as a plain model
#' @inheritParams one_mode
#' @param fun `function`.
#' @param ... Its further arguments.
#' @return A `list`, named by mode if the model has modes.
#' @noRd
each_mode <- function(model, fun, ..., prefixed = FALSE) {
  positions <- stats::setNames(seq_along(.subset2(model, "form")), mode_names(model))
  lapply(positions, function(mode) fun(one_mode(model, mode, prefixed), ...))
}

#' The positions of the modes that the user chose
#' @param modes The user's names, or `NULL` for all.
#' @inheritParams mode_names
#' @return `integer`, or `NULL` for all.
#' @noRd
choose_modes <- function(modes, model) {
  if (is.null(modes)) {
    return(NULL)
  }
  known <- mode_names(model)
  if (is.null(known)) {
    abort_input("`modes` needs a model with failure modes. Give `mode` to `alt_fit()`.")
  }
  chosen <- match(check_choices(if (is.atomic(modes)) as.character(modes), known, "modes"), known)
  if (length(chosen) < length(known)) sort(chosen)
}

#' A model's dist in a few words, which name the modes where theirs differ
#' @inheritParams mode_names
#' @param values `character`: something that each mode has.
#' @noRd
by_mode_text <- function(model, values = model$dist) {
  if (length(unique(values)) == 1L) values[[1L]] else toString(paste0(names(values), ": ", values))
}

#' Names of coefficients or shapes without their modes, and each only once
#' @param names,modes `character` or `NULL`.
#' @noRd
without_modes <- function(names, modes) {
  bare <- names
  for (prefix in paste0(modes[order(nchar(as.character(modes)))], ".", recycle0 = TRUE)) {
    own <- startsWith(as.character(names), prefix)
    bare[own] <- substring(names[own], nchar(prefix) + 1L)
  }
  unique(bare)
}

#' A model's formula as it was given: one, or a `list` with one for each mode
#' @param formula The joint `formula`, or a `call`.
#' @param law The joint law.
#' @noRd
given_formulas <- function(formula, law) {
  if (!isTRUE(law[["own_laws"]])) {
    return(formula)
  }
  attr(formula, "joint") <- NULL
  with_sides(formula, law$sides)
}

#' A formula with each of some right sides
#' @inheritParams given_formulas
#' @param sides A `list` of expressions.
#' @noRd
with_sides <- function(formula, sides) {
  lapply(sides, function(side) `[[<-`(formula, length(formula), side))
}

#' The formulas of a model's modes, as a call of `list()`
#' @inheritParams given_formulas
#' @noRd
formulas_call <- function(formula, law) {
  attributes(formula) <- NULL
  as.call(c(quote(list), with_sides(formula, law$sides)))
}

#' The logarithm of every mode's rate, one mode after another
#' @param model An `alt_model` with coefficients.
#' @param stresses The result of [stress_histories()].
#' @param index `numeric`: the histories.
#' @noRd
log_rates_of_modes <- function(model, stresses, index) {
  wanted <- lapply(seq_along(model$form), function(mode) quantities("eta", index, modes = mode))
  do.call(point_estimates, c(list(model, stresses), wanted, scale = "link"), quote = TRUE)
}
