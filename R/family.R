# A *family* is a list of what the core tells of it (`traits_to_r()` in src/bind_families.cpp), with
# its default `acts_on`, which is "law" where the law decides. One that is not built in is a stored
# object, with the `recipe` from which the core makes it. A *dist* is such an object or a name.

#' Define a lifetime family by its formula
#'
#' Gives a distribution of your own every estimator, interval, study and plan, with no compiler. The
#' formula is read as data and never evaluated by R. It is differentiated exactly, and quantiles,
#' random lives and the mean are found numerically. `vignette("families")` goes through an example.
#'
#' @section The formula:
#' It is written in `t`, the rate `eta` that the stress law sets, `pi`, numbers, and the shapes that
#' `start` names. It may have 200 parts, nested 50 deep, and use:
#' * `+`, `-`, `*`, `/`, `^` and brackets;
#' * `exp`, `expm1`, `log`, `log1p`, `sqrt`, `gamma` and `lgamma`, the last two of positive numbers;
#' * `sin`, `cos`, `tan`, their inverses, and the hyperbolic forms of all six;
#' * `pnorm`, `plogis` and `pgamma`, with base R's arguments. The shape of `pgamma` cannot have `t`.
#'
#' Type it as the paper prints it. Forms such as `1 - exp(x)`, `log(1 + x)`, `(exp(b * t) - 1) / b`
#' and `(1 + b * t)^(-1 / b)` are rewritten so that they keep their digits, also at `b = 0`.
#'
#' A formula must be a distribution wherever it is used: for a fit, up to the last time of each
#' level; for a prediction, up to its time. One that leaves its range or falls there gets
#' `accelife_bad_input`. Unless the signs of its terms prove it sound, that is checked at 256 times
#' for each of up to 50 levels, so a very narrow dip can be missed. Keep the shapes to where the
#' family is valid with `lower` and `upper`. If `F(0)` is above 0, that share has failed at time 0.
#'
#' @section Stress and the unit of time:
#' With `acts_on = "rate"`, stress changes `eta` alone, so a `cumhaz` of the form `eta * ...` gives
#' proportional hazards. With `"time"`, `F(t)` is the formula at `t * r` with `eta = a`, where `r`
#' is the law's factor. The default is `"time"` if `t` occurs only in `eta * t`, and otherwise as
#' for the Gompertz in [alt_fit()].
#'
#' If `eta` is per unit of time and each shape has a whole power of that unit, results are the same
#' in any unit, and `"time"` multiplies each parameter by its power of `r`. Any other formula, such
#' as Chen's below, is taken in the unit of the data, and may fit differently in another. Under
#' `arrhenius()`, `r` is so small that `"time"` sees only the lower tail of such a formula.
#'
#' @section Searching:
#' Several shapes often run away together, towards another family. If that fits better than the
#' best optimum, the fit gives the optimum with `accelife_at_bound`; with no optimum, the error is
#' `accelife_no_estimate`. A family with several shapes, or a wrapper, is searched from many starts,
#' and so takes some tens of times as long as one with a single shape.
#'
#' So is a family in which `eta` drives only a part of the hazard, such as Makeham's. Its likelihood
#' can have several maxima, and none is sure to be the highest. In a small sample it may even have a
#' spike at the last failure of a level: look at `plot(fit)`, and keep steep shapes within `upper`.
#'
#' @param name `character(1)`: what tables and reports call the family.
#' @param cumhaz,cdf,survival A one-sided `formula`: the cumulative hazard, the distribution
#'   function or the reliability. Give one.
#' @param start A named `numeric` vector of up to four shapes with rough values, or `NULL`. A shape
#'   cannot take a name that a fit uses, such as `a` or `c`.
#' @param lower,upper Named `numeric` vectors, or `NULL`: the shapes' bounds, which an estimate may
#'   reach. A shape without `lower` is above 0.
#' @return An object of class `alt_family`, for any `dist` argument. It is plain data, and a fit
#'   carries its own, which `family(fit)` returns.
#' @seealso [alt_limited()] and [alt_shifted()] build on any family.
#' @examples
#' chen <- alt_family("Chen", cumhaz = ~ eta * (exp(t^k) - 1), start = c(k = 0.5))
#' chen
#' alt_fit(time ~ power(density), pump_motor, dist = chen, method = "mps")
#'
#' burr <- alt_family("Burr XII", cdf = ~ 1 - (1 + (eta * t)^k)^-m, start = c(k = 1, m = 1))
#' alt_compare(time ~ power(density), pump_motor, dist = list("weibull", chen, burr))
#' @export
alt_family <- function(name, cumhaz = NULL, cdf = NULL, survival = NULL, start = NULL,
                       lower = NULL, upper = NULL) {
  if (missing(name) || !is_single_text(name)) {
    abort_input("`name` must be one piece of text, such as \"Chen\".")
  }
  stated <- Filter(Negate(is.null), as_input_error(
    "The family's formula must start with `~`. It cannot be read",
    list(cumhaz = cumhaz, cdf = cdf, survival = survival)
  ))
  formula <- if (length(stated) == 1L) stated[[1L]]
  if (!is.call(formula) || !identical(formula[[1L]], quote(`~`)) || length(formula) != 2L) {
    abort_input(
      "Give one of `cumhaz`, `cdf` and `survival`, as a formula with nothing on its left: ",
      "`cumhaz = ~ (eta * t)^k`."
    )
  }
  name <- enc2utf8(as.vector(name))
  shapes <- read_shapes(start, lower, upper)
  recipe <- c(
    list(kind = "formula", label = name, curve = names(stated)),
    read_expression(formula[[2L]], shapes$shapes), shapes
  )
  trial <- core_try_formula(recipe)
  if (trial$flaw$kind != "none") abort_flaw(trial$flaw, name)
  recipe$habits <- trial$habits
  curve <- c(cumhaz = "H(t)", cdf = "F(t)", survival = "R(t)")[[recipe$curve]]
  new_family(
    recipe, name, paste(curve, "=", gsub("\\s+", " ", deparse1(formula[[2L]]))),
    acts_on = if (only_scales_time(formula[[2L]])) "time" else "law"
  )
}

#' Families in which some units never fail, or none fails early
#'
#' `alt_limited()` is a limited failure population: only a `fraction` of the units has the weakness,
#' so `F = fraction F0`. `alt_shifted()` adds a `threshold` before which nothing fails, so
#' `F = F0(t - threshold)`. Both take any family, and each other, and keep its default `acts_on`.
#' Stress that acts on time divides the threshold. Either parameter can follow stress: see
#' [accelife-shapes].
#'
#' A fit warns if `fraction` is 1 or `threshold` is 0 at best. [anova()][anova.alt_fit] tests a
#' limited family against the plain one.
#'
#' The likelihood can grow without bound as a threshold nears the first failure. The estimate is the
#' highest maximum before that. If there is none, the error names `method = "mps"`, whose objective
#' is bounded. Wald and profile bounds assume that `F` leaves the threshold more slowly than the
#' square of the age, as a Weibull with a shape above 2 does; otherwise use the bootstrap. Expected
#' information, and so a plan, needs a power above 2.5.
#'
#' @param dist `character(1)` or an `alt_family`: the family `F0`, as in [alt_fit()].
#' @return An object of class [alt_family].
#' @examples
#' weak <- alt_model(~1, alt_limited("weibull"), c(a = 0.01, shape = 0.8, fraction = 0.05))
#' lot <- simulate(weak, design = alt_design(n = 2000, censoring = censor_time(1000)), seed = 1)
#' summary(alt_fit(Surv(time, status) ~ 1, lot, alt_limited("weibull")))
#'
#' alt_fit(time ~ power(density), pump_motor, alt_shifted("weibull"), method = "mps")
#' @export
alt_limited <- function(dist) {
  wrapped(if (!missing(dist)) dist, "limited", "fraction", "only a share `fraction` can fail")
}

#' @rdname alt_limited
#' @export
alt_shifted <- function(dist) {
  wrapped(if (!missing(dist)) dist, "shifted", "threshold", "t counts from `threshold`")
}

#' A family around another
#' @inheritParams alt_limited
#' @param kind,shape,remark `character(1)`: the wrapper, the shape that it adds, and what that does.
#' @noRd
wrapped <- function(dist, kind, shape, remark) {
  base <- family_of(dist)
  if (shape %in% base$shapes) {
    abort_input(
      "The ", base$label, " family has a ", code(shape), " already, so it cannot be ", kind, "."
    )
  }
  new_family(
    list(kind = kind, base = base[["recipe"]] %||% base$name), paste(kind, base$name),
    c(base$formula, paste("where", gsub("`", "", remark))), base$acts_on, as_dist(base)
  )
}

#' A family that is not built in
#' @param recipe A `list`, for src/bind/families.cpp.
#' @param name,acts_on `character(1)`.
#' @param formula `character`: the lines that state it.
#' @param base A dist or `NULL`: what it is built around.
#' @noRd
new_family <- function(recipe, name, formula, acts_on, base = NULL) {
  family <- c(
    list(format = format_version), core_family(recipe), list(acts_on = acts_on, recipe = recipe)
  )
  family[c("name", "formula")] <- list(name, formula)
  family$base <- base
  sealed(structure(family, class = "alt_family"))
}

#' The built-in families, by name
#' @noRd
built_in_families <- function() {
  families <- lapply(core_families(), function(family) {
    c(family, acts_on = if (family$per_time) "law" else "time")
  })
  families$normal$acts_on <- "rate"
  families
}

#' The names of the families that are compared by default
#' @noRd
usual_dists <- function() names(Filter(function(family) family$compiled, session$families))

#' Look up a family
#' @param dist The user's choice, or `NULL`.
#' @noRd
family_of <- function(dist) {
  force_choice(dist, names(session$families), "dist")
  family <- if (is.character(dist) && length(dist) == 1L) {
    session$families[[dist]]
  } else if (inherits(dist, "alt_family")) {
    check_stored(dist, "alt_family", "dist")
  }
  family %||% abort_input(
    "`dist` must be ", enumerate(quoted(names(session$families)), "or", most = 20L),
    ", or come from `alt_family()`. ",
    if (is.null(dist)) "There is no default, since the" else "The names are in lower case. The",
    " family can move an extrapolation a hundredfold: `alt_compare()` shows how far."
  )
}

#' One dist or several, as a `list` of them
#' @param dist Any object.
#' @noRd
list_of_dists <- function(dist) {
  force_choice(dist, names(session$families), "dist")
  if (inherits(dist, "alt_family") || !is.vector(dist)) list(dist) else unname(as.list(dist))
}

#' A family as `dist` takes it
#' @param family A family.
#' @noRd
as_dist <- function(family) if (is.null(family[["recipe"]])) family$name else family

#' A model's dist, and its family
#' @param model An `alt_model`, or a `list` with its `form`.
#' @noRd
dist_in <- function(model) {
  form <- .subset2(model, "form")
  if (length(form) > 1L) {
    abort_input("This needs a model with one failure mode, and it has several.")
  }
  mode <- form[[1L]]
  mode[["family"]] %||% mode[["dist"]]
}

#' @rdname dist_in
#' @noRd
family_in <- function(model) {
  dist <- dist_in(model)
  if (!is.character(dist)) {
    return(dist)
  }
  session$families[[dist]] %||% session$passages[[dist]] %||% abort_damaged("dist")
}

#' The family within any wrappers
#' @param family A family.
#' @noRd
innermost <- function(family) {
  if (is.null(family[["base"]])) family else innermost(family_of(family$base))
}

#' Is a shape the growth `b` of a Gompertz hazard?
#' @param shape `character(1)`.
#' @inheritParams innermost
#' @noRd
is_growth <- function(shape, family) {
  inner <- innermost(family)
  inner$compiled && shape %in% inner$timed_shapes
}

#' Refuse a formula that is no distribution. The core calls this too.
#' @param flaw A `list` of its `kind` and its `time`, which is `NaN` if it is so everywhere.
#' @param label `character(1)`: the family's.
#' @noRd
abort_flaw <- function(flaw, label) {
  fault <- switch(flaw$kind,
    undefined = "has no value, or none between the ends of a life",
    out_of_range = "leaves its range (0 to 1 for `cdf` and `survival`, 0 or more for `cumhaz`)",
    falling = "gives a share failed that is not rising, but flat or falling"
  )
  where <- if (is.nan(flaw$time)) {
    "At all the times and coefficients that were tried"
  } else {
    paste("Near the time", format_number(flaw$time, 3L))
  }
  abort_input(
    "The ", label, " family is no distribution. ", where, ", its formula ", fault, ". Check the ",
    "formula and which curve it is, or keep its shapes within `lower` and `upper`."
  )
}

#' @export
print.alt_family <- function(x, ...) {
  x <- check_stored(x, "alt_family", "x")
  warn_of_dots(..., .harmless = printing_arguments)
  about <- about_coefficients(new_model(~1, constant_law, x, "rate"))
  open <- about$logged[-1L] & x$lower == 0
  ranges <- sprintf(
    "%s in %s%s, %s%s", x$shapes, ifelse(open | x$lower == -Inf, "(", "["),
    format_number(x$lower, 4L), format_number(x$upper, 4L), ifelse(x$upper == Inf, ")", "]")
  )
  writeLines(c(
    paste(x$label, "family"), "", paste0("  ", c(x$formula, ranges)), "",
    if (x$has_clock) "Its coefficients hold in one unit of time." else "It suits any unit of time."
  ))
  invisible(x)
}

#' @importFrom stats family
#' @export
family.alt_model <- function(object, ...) {
  warn_of_dots(...)
  object <- check_form(object)
  if (has_modes(object)) each_mode(object, dist_in) else dist_in(object)
}
