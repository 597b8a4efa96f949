# The columns that give each row's life: a time, the ends of an interval, or a start and an end.

interval_roles <- c("lower", "upper")
log_roles <- c("start", "end")

#' Find the columns of lives
#' @inheritParams role_candidates
#' @inheritParams assign_roles
#' @noRd
add_life_roles <- function(roles, columns, request) {
  times <- time_candidates(roles, columns)
  named <- names(Filter(any, list(
    log = log_roles %in% names(roles), interval = interval_roles %in% names(roles)
  )))
  kind <- if (length(named) > 0L) named else life_kind(roles, columns, times, request)
  if (kind == "log") {
    return(add_log_roles(roles, columns))
  }
  if (kind == "time") {
    roles <- add_role("time", roles, columns, times)
    if (!"time" %in% names(roles)) abort_input("No column is left for the time. Give `time`.")
    # Weibull++ writes an interval as the time and the last inspection before it.
    lower <- role_candidates("lower", roles, columns)
    lower <- lower[is_last_inspection(column_headers(columns[lower]))]
    lower <- setdiff(lower, holding(lower, columns, looks_like_date))
    if (length(lower) > 0L) names(roles)[names(roles) == "time"] <- "upper"
    return(add_role("lower", roles, columns, lower))
  }
  if (!"upper" %in% names(roles) && length(role_candidates("upper", roles, columns)) == 0L) {
    roles <- add_role("upper", roles, columns, times)
  }
  add_needed_roles(interval_roles, roles, columns)
}

#' Which headers name the last inspection at which units worked?
#' @inheritParams has_role
#' @noRd
is_last_inspection <- function(headers) has_word(headers$words, "last")

#' The columns that could be the time. Dates and times of day are none while another has numbers
#' @inheritParams role_candidates
#' @noRd
time_candidates <- function(roles, columns) {
  found <- role_candidates("time", roles, columns)
  if (length(found) == 0L) {
    found <- setdiff(which(may_name_time(column_headers(columns))), roles)
    # Fatigue lives run to thousands of cycles, and counts seldom do.
    counts <- function(x) has_role(x, "count") && !any(rough_numbers(x) >= 1000, na.rm = TRUE)
    found <- found[!vapply(columns[found], counts, NA)]
  }
  numeric <- holding(found, columns, looks_like_life)
  if (length(numeric) > 0L) numeric else found
}

#' Are the lives given as a `"time"`, an `"interval"` or a `"log"` of starts and ends?
#' @inheritParams add_life_roles
#' @param times `integer`: from `time_candidates()`.
#' @noRd
life_kind <- function(roles, columns, times, request) {
  ends <- stats::setNames(nm = c(interval_roles, log_roles))
  found <- lapply(ends, role_candidates, roles, columns)
  paired <- function(ends) all(lengths(found[ends]) > 0L)
  lives <- function(text) looks_like_life(text) | looks_like_duration(text)
  if (paired(log_roles) && length(holding(found$start, columns, looks_like_date)) > 0L) {
    times <- setdiff(times, unlist(lapply(c(found$start, found$end), clock_beside, columns)))
    return(if (length(holding(times, columns, lives)) > 0L) "time" else "log")
  }
  if (paired(interval_roles)) {
    times <- holding(setdiff(times, found$upper), columns, looks_like_life)
    return(if (prefers_interval(found, times, columns, request)) "interval" else "time")
  }
  if (length(times) == 0L && paired(log_roles)) {
    abort_input(two_times_doubt(columns[c(found$start[1L], found$end[1L])]))
  }
  "time"
}

#' Do the headers describe inspection intervals rather than a time?
#' @param found `list`: the candidates for `lower` and `upper`, of which there are some.
#' @param times `integer`: the other candidates for `time` that hold numbers.
#' @inheritParams assign_roles
#' @noRd
prefers_interval <- function(found, times, columns, request) {
  headers <- column_headers(columns)
  # "Start" and "end" may also be when a unit joined the test and left it.
  explicit <- any(grepl("lower|left|inspect|interval", headers$name[found$lower]))
  statuses <- has_role(headers, "status") | is_requested(headers, c(request$status, request$mode))
  kinds <- vapply(columns[statuses], function(x) any(column_keys(x) %in% inspection_words), NA)
  unclear <- if (length(times) > 0L) explicit else any(statuses) && !any(kinds) && !explicit
  if (unclear) {
    ends <- columns[c(found$lower[1L], found$upper[1L])]
    abort_input(two_times_doubt(ends), " If another column is the life, name it with `time`.")
  }
  length(times) == 0L
}

#' Find the start and the end. A date may have its time of day in a column of its own
#' @inheritParams role_candidates
#' @noRd
add_log_roles <- function(roles, columns) {
  for (role in log_roles) {
    found <- role_candidates(role, roles, columns)
    dates <- c(roles[names(roles) == role], holding(found, columns, looks_like_date))
    if (length(dates) > 0L) {
      clocks <- c(holding(found, columns, looks_like_clock), clock_beside(dates[1L], columns))
      clocks <- Filter(function(i) !columns[[i]]$as_text, setdiff(clocks, roles))
      roles <- add_role(paste0(role, "_clock"), roles, columns, utils::head(clocks, 1L))
    }
  }
  add_needed_roles(log_roles, roles, columns)
}

#' The column of times of day just to the right of one of bare dates, if there is such
#' @param position `integer(1)`.
#' @inheritParams assign_roles
#' @noRd
clock_beside <- function(position, columns) {
  bare <- holds_any(columns[[position]], function(text) looks_like_date(text) & !grepl(":", text))
  beside <- if (bare && position < length(columns)) position + 1L else integer()
  elapsed <- has_word(column_headers(columns[beside])$words, "duration|elapsed|life|ttf")
  holding(beside[!elapsed], columns, looks_like_clock)
}

#' What to say of two columns that may be inspections, or readings of a meter
#' @param ends A `list` of two columns.
#' @noRd
two_times_doubt <- function(ends) {
  paste0(
    "It is unclear whether ", show_columns(ends), " are inspections between which units failed. ",
    "If so, name them with `lower` and `upper`. If life is their difference, name them with ",
    "`start` and `end`."
  )
}

#' Warn of a start and an end that are read as inspections, and could be readings of a meter
#' @inheritParams two_times_doubt
#' @param response `list`: the intervals.
#' @noRd
check_meter_readings <- function(ends, response) {
  words <- ends[[1L]]$words
  if (!has_word(words, "start|begin") || has_word(words, "interval|inspection")) {
    return(invisible())
  }
  lower <- response$lower
  upper <- response$upper
  # Inspections follow a schedule, which several units share. A meter is read at every start.
  chained <- any(lower %in% upper)
  repeated <- anyDuplicated(complex(real = lower, imaginary = upper)) > 0L
  shared <- any(response$count > 1, upper == Inf, repeated)
  if (!any(is_blank(ends[[1L]]$text), all(lower == upper), chained & shared)) {
    warn("accelife_suspect_input", two_times_doubt(ends), " They are read as inspections.")
  }
}
