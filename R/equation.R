# A model's equation in words and numbers.

#' The lines that state a model
#' @param model An `alt_model`.
#' @param digits `integer(1)`.
#' @noRd
describe_model <- function(model, digits = 4L) {
  own <- each_mode(model, if (is_degradation(model)) describe_wear else describe_mode, digits)
  lines <- if (has_modes(model)) {
    headings <- paste0(names(own), ": ", unlist(each_mode(model, function(x) family_in(x)$label)))
    blocks <- Map(function(heading, mode) c("", heading, mode$equation), headings, own)
    unlist(blocks, use.names = FALSE)[-1L]
  } else {
    own[[1L]]$equation
  }
  remarks <- lapply(own, `[[`, "remarks")
  shared <- Reduce(intersect, remarks)
  for (mode in names(remarks)) {
    shared <- c(shared, sprintf("%s: %s", mode, setdiff(remarks[[mode]], shared)))
  }
  remarks <- c(if (has_modes(model)) shared else remarks[[1L]], describe_batches(model, digits))
  c(lines, if (length(remarks) > 0L) c("", remarks))
}

#' What a model is called
#' @inheritParams describe_model
#' @noRd
model_title <- function(model) {
  if (has_modes(model)) {
    return(paste("Life-stress model with", count_of(length(model$form), "failure mode")))
  }
  kind <- if (is_degradation(model)) "degradation" else "life-stress"
  paste(family_in(model)$label, kind, "model")
}

#' The line that says how batches differ, if they do
#' @inheritParams describe_model
#' @noRd
describe_batches <- function(model, digits) {
  if (!has_batches(model)) {
    return(NULL)
  }
  name <- batch_variable(model)
  value <- model$coefficients[batch_coefficient(model)]
  paste0(
    "Each batch of ", name, " multiplies the law's factor by exp(u), where u is normal with sd ",
    if (is.null(value)) paste0("sd_", name) else format_number(value, digits), "."
  )
}

#' The `equation` of a plain model or of one mode, and `remarks` on it
#' @inheritParams describe_model
#' @noRd
describe_mode <- function(model, digits) {
  law <- model$law
  family <- family_in(model)
  about <- about_coefficients(model)
  values <- model$coefficients
  shown <- if (is.null(values)) about$names else format_number(values, digits)
  rate <- c(by_role(shown, about), boltzmann = boltzmann_symbol(family))
  lines <- c(
    family$formula, describe_rate(model, rate),
    describe_shapes(model, shown, about, rate)
  )
  # At constant stress, the two are one model unless a shape has a unit of time.
  matters <- moves_rate(law) && (family$per_time || is_stepped(law, model$test))
  effect <- c(time = "Stress speeds up time.", rate = "Stress changes the rate eta alone.")
  if (!is.null(law[["shapes"]])) effect[["rate"]] <- "Stress does not speed up time."
  remarks <- c(describe_units(model, rate), if (matters) effect[[model$acts_on]])
  list(equation = paste0("  ", lines), remarks = remarks)
}

#' What stands for Boltzmann's constant, since a user's shape may be called `k`
#' @param family A family.
#' @noRd
boltzmann_symbol <- function(family) if ("k" %in% family$shapes) "k_B" else "k"

#' The rate's law. In a family with a clock, stress that acts on time leaves `eta` as it is.
#' @param model An `alt_model`.
#' @inheritParams describe_predictor
#' @noRd
describe_rate <- function(model, shown) {
  if (!family_in(model)$has_clock || model$acts_on != "time" || !moves_rate(model$law)) {
    return(paste("eta =", describe_predictor(model$law, shown)))
  }
  speeded <- describe_predictor(model$law, replace(shown, "intercept", "time"))
  c(paste("t =", speeded), paste("eta =", shown$intercept))
}

#' The shapes' values or laws. Without coefficients, a constant one has nothing to show.
#' @param model An `alt_model`.
#' @param shown `character`: each coefficient's value or name.
#' @param about The result of [about_coefficients()].
#' @param rate The rate's `shown`, as [describe_predictor()] takes it.
#' @noRd
describe_shapes <- function(model, shown, about, rate) {
  family <- family_in(model)
  shapes <- if (is.null(model$coefficients)) names(model$law[["shapes"]]) else family$shapes
  unlist(lapply(shapes, function(name) {
    own <- c(by_role(shown, about, name), rate["boltzmann"])
    value <- describe_predictor(law_of(model$law, name), own)
    power <- family$time_powers[family$timed_shapes == name]
    if (length(power) > 0L && model$acts_on == "time" && moves_rate(model$law)) {
      value <- describe_speeded(value, power, model$law, rate)
    }
    paste(name, "=", value)
  }))
}

#' A shape with a unit of time, under stress that acts on time
#' @param value `character(1)`: the shape without it.
#' @param power `integer(1)`: the power of time in its unit.
#' @inheritParams describe_predictor
#' @noRd
describe_speeded <- function(value, power, law, shown) {
  factor <- sub("^1 \\* ", "", describe_predictor(law, replace(shown, "intercept", "1")))
  if (power == -1L) {
    return(paste(value, "*", factor))
  }
  exponent <- if (power != 1L) paste0("^", abs(power))
  paste0(value, if (power > 0L) " / (" else " * (", factor, ")", exponent)
}

#' A stress law as an expression
#' @param law A law with `slopes`.
#' @param shown The values or names of its coefficients as text, from [by_role()], and the
#'   symbol `boltzmann`.
#' @noRd
describe_predictor <- function(law, shown) {
  k <- shown$boltzmann
  columns <- unlist(lapply(law$terms[unique(law$slope_terms)], describe_columns, law$atoms, k))
  factors <- vapply(seq_along(law$slopes), function(j) {
    atoms <- law$atoms[law$terms[[law$slope_terms[j]]]$atoms]
    slope <- shown$slope[j]
    if (length(atoms) > 1L || atoms[[1L]]$word == "") {
      return(paste0("exp(", slope, " * ", columns[j], ")"))
    }
    x <- operand(atoms[[1L]]$x)
    negated <- sub("^--", "", paste0("-", slope))
    arrhenius <- paste0("exp(", negated, " / (", k, " * ", in_kelvin(atoms[[1L]]), "))")
    switch(atoms[[1L]]$word,
      power = paste0(x, "^", slope),
      linear = paste(slope, "*", x),
      arrhenius = arrhenius,
      eyring = paste(in_kelvin(atoms[[1L]]), "*", arrhenius)
    )
  }, "")
  if (law$accelerated) {
    x <- accelerated_atom(law)$x
    exponent <- if (is.null(x)) paste0("(t > ", format(law$after), ")") else operand(x)
    factors <- c(factors, paste0(shown$accel, "^", exponent))
  }
  if (law$linear) {
    signed <- ifelse(startsWith(factors, "-"), sub("-", "- ", factors), paste("+", factors))
    return(paste(c(shown$intercept, signed), collapse = " "))
  }
  paste(c(shown$intercept, factors), collapse = " * ")
}

#' A term's log-linear columns as expressions, in the order of its slopes
#' @param term One of a law's terms.
#' @param atoms The law's atoms.
#' @param k `character(1)`: the symbol of Boltzmann's constant.
#' @noRd
describe_columns <- function(term, atoms, k) {
  own <- Map(describe_atom, atoms[term$atoms], term$contrasts, k)
  Reduce(function(x, y) as.vector(outer(x, y, paste, sep = " * ")), own)
}

#' An atom's columns as expressions. A condition in square brackets is 1 where it holds, else 0.
#' @inheritParams atom_parts
#' @inheritParams describe_columns
#' @noRd
describe_atom <- function(atom, contrast, k) {
  written <- deparse1(atom$written, backtick = TRUE)
  if (!is.null(atom$levels)) {
    return(paste0("[", written, " = ", atom_parts(atom, contrast), "]"))
  }
  if (!is.null(atom$parts)) {
    return(paste0(written, "[, ", seq_along(atom$parts), "]"))
  }
  switch(atom$word,
    power = paste0("log(", deparse1(atom$x, backtick = TRUE), ")"),
    arrhenius = ,
    eyring = paste0("(-1 / (", k, " * ", in_kelvin(atom), "))"),
    operand(atom$x)
  )
}

#' An expression, in brackets unless it is a name
#' @param x A `call` or a `name`.
#' @noRd
operand <- function(x) {
  if (is.name(x)) deparse1(x, backtick = TRUE) else paste0("(", deparse1(x), ")")
}

#' A temperature in kelvin, as an expression
#' @param atom An atom.
#' @noRd
in_kelvin <- function(atom) {
  x <- operand(atom$x)
  switch(atom$unit %||% "K",
    K = x,
    C = paste0("(", x, " + 273.15)"),
    F = paste0("((", x, " + 459.67) / 1.8)")
  )
}

#' The units of the temperatures and of their slopes
#' @param model An `alt_model`.
#' @inheritParams describe_predictor
#' @noRd
describe_units <- function(model, shown) {
  law <- model$law
  thermal <- which(law$words %in% c("arrhenius", "eyring"))
  on_life <- model$acts_on == "time" || !family_in(model)$per_time
  of_rate <- lapply(thermal, function(i) {
    within <- vapply(law$terms, function(term) i %in% term$atoms, NA)
    slope <- shown$slope[match(which(within)[1L], law$slope_terms)]
    c(describe_unit(law$atoms[[i]], shown$boltzmann), if (sum(within) > 1L) {
      NULL
    } else if (!on_life) {
      paste("The slope of", slope, "eV applies to the rate, not to life.")
    } else if (is.null(law[["shapes"]])) {
      paste("The activation energy is", slope, "eV.")
    } else {
      paste("The activation energy of the life 1 / eta is", slope, "eV.")
    })
  })
  of_rate <- unlist(of_rate)
  c(of_rate, setdiff(unlist(lapply(all_atoms(law), describe_unit, shown$boltzmann)), of_rate))
}

#' The unit of an atom's temperature, if it has one
#' @param atom One of a law's atoms.
#' @inheritParams describe_columns
#' @noRd
describe_unit <- function(atom, k) {
  scales <- c(C = "degrees Celsius", K = "kelvin", F = "degrees Fahrenheit")
  if (!is.null(atom$unit)) {
    paste0(deparse1(atom$x), " is in ", scales[[atom$unit]], ", and ", k, " = 8.617e-05 eV/K.")
  }
}
