#' A rule of censoring of your own
#'
#' For a scheme that [censor_time()] and its kin lack, such as random censoring or a generalised
#' hybrid scheme. It serves wherever they do: in simulation, studies, expected information, and the
#' simulated bounds of a fit that has it as `design`.
#'
#' `rule` is called for each level of each simulated test, with the lives of all its units in a
#' random order. A unit that would never fail has the life `Inf`. R's generator is seeded anew for
#' each call and then put back, so a rule that draws random numbers is reproducible.
#'
#' Every estimator assumes that censoring foresees no failure, so decide at each moment only from
#' what has been seen by then.
#'
#' R runs on one thread, so such a rule is slower than a built-in one. A study can still go to the
#' workers of a `future::plan()`: see [alt_study()]. The rule keeps a copy of the variables that it
#' uses, with the values that they have now, unless it assigns to any with `<<-`.
#'
#' @param rule A `function` of a `numeric` vector of lives. It returns a `data.frame` with a row for
#'   each unit, in any order: the `time` last seen, and a `status` of 1 or `TRUE` for a failure.
#' @return An object of class `alt_censoring`.
#' @examples
#' # Units are lost at random, at a rate of one in 200 hours.
#' lost_at_random <- censor_by(function(lives) {
#'   lost <- rexp(length(lives), 1 / 200)
#'   data.frame(time = pmin(lives, lost), status = lives <= lost)
#' })
#' model <- alt_model(~1, "weibull", coef = c(a = 0.01, shape = 2))
#' simulate(model, seed = 1, design = alt_design(n = 6, censoring = lost_at_random))
#' @export
censor_by <- function(rule) {
  if (missing(rule) || !is.function(rule) || length(formals(rule)) == 0L) {
    abort_input(
      "`rule` must be a function of a level's lives, such as ",
      "`function(lives) data.frame(time = pmin(lives, 1000), status = lives <= 1000)`."
    )
  }
  # Assigning to a copy would hide from the user what the rule does.
  assigns <- "<<-" %in% all.names(body(rule))
  new_rule("users", fun = if (assigns) utils::removeSource(rule) else detached_function(rule))
}

#' Run a user's rule, and check its answer. The core calls this.
#' @param fun The user's `function`.
#' @param lives `numeric`.
#' @param seed `numeric(1)`.
#' @return A `list` of `time` and an `integer` `status`.
#' @noRd
apply_users_rule <- function(fun, lives, seed) {
  seen <- with_replicate_seed(
    seed, 0, as_input_error("The rule of `censor_by()` failed", fun(lives))
  )
  time <- if (is.list(seen)) .subset2(seen, "time")
  status <- if (is.list(seen)) core_indicator(.subset2(seen, "status"))
  if (!is.numeric(time) || length(time) != length(lives) || length(status) != length(lives)) {
    abort_input(
      "The rule of `censor_by()` must return a data frame with a row for each of the ",
      format_count(length(lives)), " units: a numeric `time`, and a `status` of 0 or 1."
    )
  }
  check_users_times(time, status, lives)
  list(time = as.double(time), status = status)
}

#' Refuse what no test could have shown
#' @param time,status `numeric`: what the rule returned.
#' @inheritParams apply_users_rule
#' @noRd
check_users_times <- function(time, status, lives) {
  if (anyNA(time) || any(time < 0 | time == Inf)) {
    abort_input(
      "The rule of `censor_by()` gave a missing, negative or infinite `time`. ",
      "Every unit must leave the test, even one whose life is `Inf`."
    )
  }
  if (sum(status[time == 0]) > sum(lives == 0)) {
    abort_input(
      "The rule of `censor_by()` moved a failure to time 0. If it rounds times, round them up."
    )
  }
}

#' The functions of the rules in some designs for the core
#' @param designs A `list` of results of [core_design()].
#' @noRd
users_rules <- function(designs) {
  unique(unlist(lapply(designs, function(design) lapply(design$cohorts, `[[`, "users"))))
}
