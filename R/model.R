#' A life-stress model with known coefficients
#'
#' A model is the truth of a simulation or the guess behind a test plan. Without `coef` it is only a
#' form, for the `fit_as` argument of a study.
#'
#' @param formula A one-sided `formula` with the terms of [alt_fit()], such as `~ power(s)`, or
#'   a `list` of them named by mode.
#' @param dist `character(1)` or an `alt_family`: the family, as in [alt_fit()]. Several, named by
#'   mode, give [competing modes][accelife-modes].
#' @param coef A named `numeric` vector with every coefficient, or `NULL`. A bare variable is taken
#'   for a factor if there are coefficients for its levels, named `c_<variable><level>`.
#' @param acts_on `character(1)` or `NULL`, as in [alt_fit()].
#' @param shapes A named `list` of one-sided formulas, or `NULL`: see [accelife-shapes].
#' @return An object of class `alt_model`, with `print()`, `coef()`, `formula()`, `family()`,
#'   [predict()][predict.alt_model], [plot()][plot.alt_model] and `simulate()`.
#' @examples
#' model <- alt_model(~ power(s), "gompertz", coef = c(a = 1, c = 0.6, b = 0.5))
#' model
#' predict(model, data.frame(s = 0.25), type = "reliability", times = c(0.5, 1))
#' @export
alt_model <- function(formula, dist, coef = NULL, acts_on = NULL, shapes = NULL) {
  formulas <- mode_formulas(formula)
  if (!is.null(formulas)) formula <- joint_formula(formulas)
  if (missing(formula) || !inherits(formula, "formula")) {
    abort_input("`formula` must be a formula, such as `~ power(s)`.")
  }
  chosen <- choose_families(dist, acts_on, formulas)
  family <- chosen$family
  modes <- chosen$modes
  # A lone name may have come with the value by chance, so the coefficients must bear it out.
  if (is.null(modes) && is.character(dist) && paste0(names(dist), ".a") %in% names(coef)) {
    modes <- names(dist)
  }
  law <- with_shape_laws(find_variables(parse_law(formula), NULL, environment(formula)), shapes)
  if (is.null(modes)) {
    law <- learn_from_names(law, names(coef), family$shapes)
  } else {
    families <- if (inherits(family, "mode_families")) family else list(family)
    law <- learn_from_names(law, names(coef), unlist(lapply(families, `[[`, "shapes")), modes)
    law <- with_mode_sides(law, modes, formula, formulas)
  }
  model <- new_model(formula, law, family, acts_on)
  about <- about_coefficients(model)
  sealed(if (is.null(coef)) model else with_coefficients(model, coef, about))
}

#' A model without coefficients
#' @param formula A `formula`.
#' @param law A law with `slopes`.
#' @param family A family, or one for each mode if the law has the `sides` of modes.
#' @param acts_on The user's choice, or `NULL`.
#' @noRd
new_model <- function(formula, law, family, acts_on) {
  parts <- if (is.null(law[["sides"]])) {
    acts_on <- resolve_acts_on(acts_on, law, family)
    law <- bind_shapes(law, family)
    list(
      dist = family$name, acts_on = acts_on, law = law, form = list(core_mode(law, family, acts_on))
    )
  } else {
    model_of_modes(law, family, acts_on)
  }
  count <- 0L
  for (mode in parts$form) {
    own <- if (inherits(family, "mode_families")) family[[mode$name]] else family
    count <- count + 1L + length(own$shapes)
    for (terms in mode$laws) count <- count + terms[1L] + terms[2L]
  }
  if (!is.null(law[["batch"]])) {
    parts$form[[1L]]$batch <- law$batch$name
    count <- count + 1L
  }
  check_coefficient_count(count)
  model <- c(list(format = format_version, formula = detached(formula)), parts)
  class(model) <- "alt_model"
  model
}

#' Give a model its coefficients
#' @param model An `alt_model`.
#' @param coef The user's named `numeric` vector.
#' @param about The result of [about_coefficients()].
#' @noRd
with_coefficients <- function(model, coef, about) {
  values <- read_coefficients(coef, about, "coef")
  if (anyNA(values)) {
    abort_input("`coef` lacks ", enumerate(code(about$names[is.na(values)])), ". Give them all.")
  }
  check_in_domain(values, about, "coef", open = TRUE)
  model$coefficients <- values
  each_mode(model, function(mode) {
    slopes <- mode$coefficients[1L + seq_along(mode$law$slopes)]
    if (mode$law$linear && mode$coefficients[["a"]] <= 0 && all(slopes == 0)) {
      abort_input("With these coefficients the rate is never positive. Make `a` or `c` positive.")
    }
  })
  model$coded <- core_code_model(model$form, to_link(values, about))
  model
}

#' Decide what stress acts on
#' @inheritParams new_model
#' @noRd
resolve_acts_on <- function(acts_on, law, family) {
  if (is.null(acts_on)) {
    if (family$acts_on != "law") {
      return(family$acts_on)
    }
    return(if (any(law$words %in% c("arrhenius", "eyring", "accelerated"))) "time" else "rate")
  }
  check_choice(acts_on, c("rate", "time"), "acts_on")
}

#' Learn from the names of coefficients what [learn_law()] learns from data
#' @inheritParams levels_from_names
#' @param shapes `character`: those of the family.
#' @param modes `character` or `NULL`: the names of any modes.
#' @noRd
learn_from_names <- function(law, names, shapes, modes = NULL) {
  names <- without_modes(names, modes)
  for (shape in names(law[["shape_laws"]])) {
    own <- levels_from_names(
      law$shape_laws[[shape]], names, paste0(without_modes(shape, modes), "_c_")
    )
    law$shape_laws[[shape]] <- name_slopes(own)
  }
  if (any(law$words == "strata")) {
    groups <- levels_from_names(with_strata(NULL, law), names, paste0(shapes[1L], "_c_"))
    law$atoms[[match("strata", law$words)]]$levels <-
      groups$atoms[[1L]]$levels %||% c("FALSE", "TRUE")
  }
  name_slopes(levels_from_names(law, names, "c_"))
}

#' Take a bare variable for a factor if coefficients name its levels
#' @param law A law.
#' @param names `character` or `NULL`: the coefficients' names.
#' @param stem `character(1)`: how the names of the law's slopes begin.
#' @noRd
levels_from_names <- function(law, names, stem) {
  prefixes <- paste0(stem, atom_labels(law))
  names <- as.character(names[!names %in% prefixes & !grepl(":", names, fixed = TRUE)])
  for (i in which(law$words == "")) {
    longer <- prefixes[startsWith(prefixes, prefixes[i]) & prefixes != prefixes[i]]
    is_own <- function(name) startsWith(name, prefixes[i]) && !any(startsWith(name, longer))
    own <- Filter(is_own, names)
    if (length(own) > 0L) law$atoms[[i]]$levels <- c(NA, substring(own, nchar(prefixes[i]) + 1L))
  }
  law
}

#' @export
coef.alt_model <- function(object, ...) {
  warn_of_dots(..., .harmless = "complete")
  check_form(object)$coefficients
}

#' @export
vcov.alt_model <- function(object, ...) {
  check_form(object)
  abort_input(
    "A model with known coefficients has no variances or intervals. `alt_information()` gives ",
    "those to expect from a design."
  )
}

#' @export
confint.alt_model <- function(object, parm, level = 0.95, ...) vcov.alt_model(object)

#' @export
formula.alt_model <- function(x, ...) {
  warn_of_dots(..., .harmless = "env")
  x <- check_form(x, "x")
  given_formulas(x$formula, x$law)
}

#' @export
print.alt_model <- function(x, digits = 4L, ...) {
  x <- check_form(x, "x")
  warn_of_dots(..., .harmless = printing_arguments)
  writeLines(c(model_title(x), "", describe_model(x, digits)))
  invisible(x)
}
