#' Stress that changes with time
#'
#' A profile describes steps, ramps, a repeating cycle or a mission. It goes wherever `steps` or
#' `use` does: as the stress of a test in [alt_fit()] and [alt_design()], and as the use conditions
#' of [predict()][predict.alt_model], [alt_acceleration()], [alt_compare()], [alt_plan()],
#' [alt_study()], plots and [alt_report()].
#'
#' @section What it means:
#' Where stress acts on time, a unit's age is the integral of the law's factor `r`. Where it acts on
#' the rate, the hazard is always that of the stress of the moment. A *mission* is a mix that
#' repeats quickly: its `r`, or its hazard, is the mean of its rows', weighted by their shares.
#'
#' Only the time spent at each stress counts. The fatigue that a swing of temperature causes by
#' itself needs the size of the swing as a stress, with life counted in cycles.
#'
#' A ramp is straight in the stress as it is given, whatever the law makes of it. A column that is
#' not numeric holds until the next row. A ramp may start or end at a stress of 0 under `power()`,
#' but no stress may stay there. A failure at a change time belongs to the stress before it.
#'
#' As a use condition, a profile must give every stress of the model, and is never accelerated by
#' `accelerated(after =)`. That term takes no cycle or mission: give the profile a logical column
#' for `accelerated(x)`.
#'
#' @section Bounds on a quantile:
#' Under a cycle, or any stress that turns round more than once, a quantile moves in jerks: fast
#' through the mild part of a swing, and slowly through the harsh part. So its standard error, in
#' plans and studies too, is that of the trend, which is the life under the mission of the stresses
#' met on the way. Wald bounds are taken on that trend and carried back to the clock. The profile
#' and calibrated bounds of an acceleration factor are those of the trend, scaled to its estimate.
#'
#' @section Accuracy and cost:
#' Integrals along a ramp hold to about eight digits for powers from 0 to 40, and for any other law
#' whose `r` spans less than 40 powers of ten. Under `"rate"` the same goes for the hazard. A power
#' below -0.4 is refused on a ramp that reaches 0.
#'
#' A fit's work grows with the units plus the rows of the profile, where a ramp counts for 14
#' rows or more. Under `"time"` the number of repeats costs nothing. Under `"rate"` each cycle has
#' its own hazard; beyond the first 128, twelve stand for each further quarter of their number, and
#' [accelife-combinations] has the limit. After 2^32 repeats a cycle is taken as its mission. A mean
#' life or an expected information goes through hundreds of cycles, so give a short cycle as its
#' mission where those need bounds or a study.
#'
#' @param table A `data.frame` with a column for each stress, and either `start`, the time from
#'   which a row applies (the first is 0), or for a mission `share`, its part of the time. Shares
#'   are divided by their sum. A column `profile` tells several profiles apart.
#' @param between `character(1)`: `"hold"` keeps each row's stresses until the next, and `"linear"`
#'   ramps them to the next row's.
#' @param period `numeric` or `NULL`: the time after which the profile repeats, as one number or one
#'   named for each profile. A ramp returns to the first row's value by then, at once if the last
#'   row starts at `period`. With `NULL`, the last row's stresses hold for ever.
#' @param x An `alt_profile`.
#' @param ... Unused.
#' @return An object of class `alt_profile`: a `list` of `table`, `between` and `period`. `plot()`
#'   draws it, and needs the package ggplot2.
#' @seealso The `unit` of [alt_fit()], for histories that are logged as start-stop rows, and
#'   `plot(fit, "stress")`, which marks the failures on a test's profile.
#' @examples
#' motors <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' duty <- alt_profile(data.frame(share = c(0.6, 0.3, 0.1), temp = c(110, 130, 160)))
#' predict(motors, duty, p = 0.1)
#'
#' day <- alt_profile(data.frame(start = c(0, 6, 14), temp = c(90, 150, 150)), "linear", 24)
#' alt_acceleration(motors, use = day)
#'
#' # Voltage rises from 0 at two speeds.
#' ramps <- data.frame(profile = rep(c("slow", "fast"), each = 2), start = c(0, 100))
#' ramps <- alt_profile(cbind(ramps, volt = c(0, 50, 0, 400)), between = "linear")
#' model <- alt_model(~ power(volt), "weibull", coef = c(a = 1e-5, c = 2.5, shape = 1.8))
#' test <- simulate(model, seed = 1, design = alt_design(n = 20, steps = ramps))
#' alt_fit(time ~ power(volt), test, "weibull", steps = ramps)
#' @export
alt_profile <- function(table, between = "hold", period = NULL) {
  if (missing(table) || !is.data.frame(table) || nrow(table) == 0L ||
    !is.numeric(table[["start"]] %||% table[["share"]])) {
    abort_input(
      "`table` must be a data frame of stresses with a numeric column `start`, the time from ",
      "which each row applies, or for a mission `share`, each row's part of the time."
    )
  }
  check_choice(between, c("hold", "linear"), "between")
  check_step_count(nrow(table))
  table <- new_table(as.list(table), nrow(table))
  check_profile_columns(table)
  if (is.null(table[["start"]])) {
    check_shares(table, between, period)
  } else {
    rows <- check_step_times(table, "table")
    if (!is.null(period)) period <- check_period(period, take_rows(table, rows), between)
  }
  new_profile(table, between, period)
}

#' A profile whose parts are checked
#' @inheritParams alt_profile
#' @noRd
new_profile <- function(table, between = "hold", period = NULL) {
  profile <- list(format = format_version, table = table, between = between, period = period)
  sealed(structure(profile, class = "alt_profile"))
}

#' Is this a profile?
#' @param x Any object.
#' @noRd
is_profile <- function(x) inherits(x, "alt_profile")

#' Is a profile a mission?
#' @param profile An `alt_profile`.
#' @noRd
is_mission <- function(profile) is.null(profile$table[["start"]])

#' The names of the stresses that a profile's table gives
#' @inheritParams alt_profile
#' @noRd
profile_variables <- function(table) {
  setdiff(names(table), c("profile", if (is.null(table[["start"]])) "share" else c("start", "end")))
}

#' Refuse a table without stresses, or whose columns cannot be told apart
#' @inheritParams alt_profile
#' @noRd
check_profile_columns <- function(table) {
  if (length(profile_variables(table)) == 0L) {
    abort_input("`table` has no stress. Give it a column for each, named as in the formula.")
  }
  if (anyDuplicated(names(table)) > 0L) {
    twice <- unique(names(table)[duplicated(names(table))])
    abort_input("`table` has more than one column ", enumerate(code(twice)), ". Rename one.")
  }
  for (name in names(table)) check_column(table[[name]], name, nrow(table))
}

#' Check a mission
#' @inheritParams alt_profile
#' @noRd
check_shares <- function(table, between, period) {
  if (between != "hold" || !is.null(period)) {
    abort_input(
      "A mission's rows have no order, so it takes no `between` or `period`. For a ramp or a ",
      "cycle, give `start` in place of `share`."
    )
  }
  share <- table[["share"]]
  refuse_rows(
    !is.finite(share) | share < 0, NULL, "`share` is missing, negative or infinite",
    "Give each row its part of the time."
  )
  refuse_rows(is.na(table[["profile"]]), NULL, "`profile` is missing", "Name each row's mission.")
  mission <- profile_numbers(table)
  total <- stats::ave(share, mission, FUN = sum)
  refuse_rows(total == 0, NULL, "Every `share` is 0", "Give each row its part of the time.")
  short <- abs(total - 1) > 0.015 & stats::ave(share, mission, FUN = max) < 1
  if (any(short)) {
    warn(
      "accelife_suspect_input", "The shares add up to ", format_number(total[short][1L], 4L),
      ", and are divided by that. If some of the time is left out, give it a row."
    )
  }
}

#' Check the time after which a profile repeats
#' @param steps A `data.frame` in blocks by profile.
#' @inheritParams alt_profile
#' @return One number, or one named for each profile in their order.
#' @noRd
check_period <- function(period, steps, between) {
  blocks <- profile_blocks(steps)
  given <- names(period)
  period <- check_positive(period, "period", single = FALSE)
  if (length(period) > 1L || (!is.null(given) && !is.null(steps[["profile"]]))) {
    if (length(period) != length(blocks$name) || !setequal(given, blocks$name)) {
      abort_input("`period` must be one number, or one for each `profile` with its name.")
    }
    period <- stats::setNames(period[match(blocks$name, given)], blocks$name)
  }
  last <- blocks$first + blocks$count - 1L
  early <- period < steps$start[last] | (period == steps$start[last] & between == "hold")
  if (any(early)) {
    abort_input(
      "`period` must come after the last `start`, ", format_time(steps$start[last][early][1L]),
      ", or that row would never apply."
    )
  }
  if (is.numeric(steps[["end"]]) && any(steps$end[last] != period, na.rm = TRUE)) {
    abort_input("`table` has a gap or an overlap: the last `end` is not `period`. Correct one.")
  }
  period
}

#' A user's `steps` as a table, with what a profile adds as the attribute `course`: see steps.R
#' @param steps Any object. Only a profile is changed.
#' @param name `character(1)`: the argument's name.
#' @noRd
as_steps <- function(steps, name = "steps") {
  if (!is_profile(steps)) {
    return(steps)
  }
  profile <- check_stored(steps, "alt_profile", name)
  table <- profile$table
  course <- list(ramps = profile$between == "linear", period = profile$period)
  if (is_mission(profile)) {
    rows <- which(table$share > 0)
    table <- take_rows(table, rows)
    earlier <- function(share) (cumsum(c(0, share)) / sum(share))[seq_along(share)]
    table$start <- stats::ave(as.double(table$share), profile_numbers(table), FUN = earlier)
    table[c("share", "end")] <- NULL
    course$period <- 0
  }
  plain <- !course$ramps && is.null(course$period)
  structure(table, course = if (!plain) course, optional = attr(steps, "optional"))
}

#' The profile that some checked steps stand for
#' @param steps A checked profile.
#' @noRd
profile_of <- function(steps) {
  table <- take_rows(steps, seq_len(nrow(steps)))
  course <- attr(steps, "course")
  if (is_mixed(steps)) {
    table$start <- signif(step_ends(steps)$time - table$start, 14L)
    names(table)[names(table) == "start"] <- "share"
    return(new_profile(table))
  }
  new_profile(table, if (has_ramps(steps)) "linear" else "hold", course$period)
}

#' What kind of profile it is, in a word
#' @inheritParams is_mission
#' @noRd
profile_kind <- function(profile) {
  if (is_mission(profile)) "mission" else if (is.null(profile$period)) "profile" else "cycle"
}

#' A heading that says how a profile's table is read
#' @inheritParams is_mission
#' @noRd
profile_heading <- function(profile) {
  if (is_mission(profile)) {
    return("Mission, with each row's share of the time")
  }
  period <- profile$period
  every <- format_time(period)
  if (!is.null(names(period))) every <- paste0(every, " (", names(period), ")")
  paste0(
    if (profile$between == "linear") "Ramps from row to row" else "Steps",
    if (!is.null(period)) paste(", repeating every", enumerate(every))
  )
}

#' Print a profile's heading and the start of its table
#' @inheritParams is_mission
#' @param most `numeric(1)`: the most rows to show.
#' @noRd
print_profile <- function(profile, most = 20L) {
  writeLines(paste0(profile_heading(profile), ":"))
  print(utils::head(profile$table, most), row.names = FALSE)
  left <- nrow(profile$table) - most
  if (left > 0L) writeLines(paste("and", count_of(left, "more row")))
}

#' @export
print.alt_profile <- function(x, ...) {
  x <- check_stored(x, "alt_profile", "x")
  warn_of_dots(..., .harmless = printing_arguments)
  print_profile(x)
  invisible(x)
}

#' @export
as.data.frame.alt_profile <- function(x, ...) {
  as_users_table(check_stored(x, "alt_profile", "x")$table, ...)
}
