# Every row is a unit, or is shown not to be one. No single sign shows it: a unit may be labelled
# "total", and its life may be the mean of others. So a row is left out on two signs, and one sign
# gets a warning.

summary_pattern <- paste0(
  "(?i)^(\\S+ )?((sub-?)?totals?|sum|mean|average|avg|median|mt[bt]f|max(imum)?|min(imum)?|count|",
  "std?\\.? ?dev|std|sd|standard deviation)[.]?",
  "([ _:=@([-]+(of|at|for|all|life|time|units|failures|hours|cycles|[^a-z ]+[a-z]{0,3}|[a-z]))*",
  "[] :)]*$"
)

#' Leave out totals and averages, and speak up about rows that may be such
#' @param columns `list`: from `table_columns()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
drop_summary_rows <- function(columns, request) {
  signs <- row_signs(columns, request)
  if (is.null(signs)) {
    return(columns)
  }
  worded <- signs$worded & !signs$level
  free <- !signs$vouched
  odd <- signs$odd | signs$gap
  proven <- worded & (signs$derived & (free | odd) | signs$lifeless & (signs$leading | odd))
  closing <- signs$at == length(columns[[1L]]$rows) & signs$leading & signs$total
  likely <- !proven & free & (worded & (odd | closing) | signs$odd & signs$derived)
  doubtful <- !proven & !likely & (
    worded & (free | odd | signs$derived) | signs$odd & (signs$derived | free & signs$wordy) |
      signs$gap & all(signs$derived[signs$gap & !proven & !likely])
  )
  rows <- function(which) name_rows(columns[[1L]]$rows[signs$at[which]])
  labels <- function(which) {
    label <- unique(signs$label[which & !is.na(signs$label)])
    if (length(label) > 0L) paste0(" (", enumerate(show_cells(label), most = 4L), ")")
  }
  if (any(proven)) note_reading("Left out as totals or averages: ", rows(proven), labels(proven), ".")
  if (any(likely)) {
    warn(
      "accelife_suspect_input", "Left out as totals or averages, though not surely such: ",
      rows(likely), labels(likely), ". Delete them or, if they are units, name the column of ",
      "their labels in `text`."
    )
  }
  if (any(doubtful)) {
    warn(
      "accelife_suspect_input", "There may be a total or an average in ", rows(doubtful),
      labels(doubtful), ", which is read as a unit. Delete it or, if it is a unit, name the ",
      "column of its label in `text`."
    )
  }
  dropped <- signs$at[proven | likely]
  if (length(dropped) == 0L) {
    return(columns)
  }
  lapply(columns, take_cells, seq_along(columns[[1L]]$rows)[-dropped])
}

#' What sets some rows apart from the units
#' @inheritParams drop_summary_rows
#' @return `NULL`, or a `list` with an entry for each such row: where it is `at`, its `label`, and
#'   * `worded`, `total`: the label is a summary's, or a total's; `leading`: it starts the row;
#'     `level`: it is rather one of a factor's levels;
#'   * `odd`: it breaks its column's pattern; `wordy`: and is no mere variant of a number;
#'   * `gap`: a cell is empty that the other rows fill; `lifeless`: the row has no life;
#'   * `derived`: its life or count is a sum or a mean of other rows';
#'   * `vouched`: it has a status or an identifier like the others.
#' @noRd
row_signs <- function(columns, request) {
  searched <- Filter(function(x) !x$as_text && length(x$text) > 0L, columns)
  searched <- lapply(searched, function(column) {
    worded <- grepl(summary_pattern, column$text, perl = TRUE, useBytes = TRUE)
    c(column, list(worded = worded), pattern_breaks(column, request))
  })
  at <- rows_where(searched, function(x) x$worded | x$odd | x$gap)
  if (length(at) == 0L) {
    return(NULL)
  }
  passes <- function(column, test) test[column$index[at]] %in% TRUE
  any_of <- function(columns, test) Reduce(`|`, lapply(columns, test), logical(length(at)))
  signs <- list(at = at, label = rep(NA_character_, length(at)))
  for (sign in c("gap", "odd", "worded")) {
    signs[[sign]] <- any_of(searched, function(x) passes(x, x[[sign]]))
    for (column in if (sign != "gap") searched) {
      found <- passes(column, column[[sign]])
      signs$label[found] <- cell_text(column, at[found])
    }
  }
  first <- character(length(at))
  for (column in columns) first <- ifelse(nzchar(first), first, cell_text(column, at))
  signs$leading <- (first == signs$label) %in% TRUE
  signs$total <- grepl("(?i)total|sum", signs$label, perl = TRUE)
  signs$wordy <- !grepl("[0-9]", signs$label)
  signs$vouched <- any_of(columns, function(x) vouches_for(x, at, request))

  headers <- column_headers(columns)
  counted <- has_role(headers, "count") | is_requested(headers, request$count)
  values <- lapply(columns[headers$timed | counted], rough_numbers, request$decimal)
  signs$lifeless <- !any_of(columns[headers$timed], function(column) {
    text <- cell_text(column, at)
    !is_blank(text) & !is_error_value(text) & !(text == signs$label) %in% TRUE
  })
  apart <- !signs$vouched & (signs$worded | signs$odd) | signs$gap
  per_failure <- grepl("(?i)mt[bt]f", signs$label, perl = TRUE)
  signs$derived <- any_of(values, function(x) is_derived(x, at, apart, per_failure))
  # "Average" may be a grade. Then it repeats among other words, on rows that add up to nothing.
  unproven <- signs$label[!signs$derived & !signs$lifeless]
  signs$level <- !signs$odd & signs$label %in% intersect(unproven, signs$label[duplicated(signs$label)]) &
    any_of(searched, function(x) passes(x, x$worded) & length(x$text) <= length(x$rows) / 2)
  signs
}

#' Which of a column's texts break the pattern of the rest?
#' @param column A column.
#' @param request `list`: the arguments of `read_alt()`.
#' @return A `list` of `odd`, for words among numbers, letters or numbered labels, and `gap`, for
#'   blanks in a column that is mostly filled.
#' @noRd
pattern_breaks <- function(column, request) {
  text <- column$text
  blank <- is_blank(text)
  rows <- tabulate(column$index, length(text))
  size <- length(column$rows)
  judged <- !column$timed && !is_note_name(column$name) && sum(rows[blank]) <= size / 3
  odd <- logical(length(text))
  if (judged && length(text) <= 1e4 && !is_status_column(column, request)) {
    # What is left of "Unit 7" or "B-12" without its number and its letters.
    stem <- gsub("[^\\pL]+", "", gsub("(?<!\\pL)[a-z]{1,2}(?!\\pL)", "", tolower(text), perl = TRUE), perl = TRUE)
    patterned <- !blank & (grepl("[0-9]", text) | nchar(text) == 1L)
    shares <- tapply(c(rows[patterned], size - sum(rows)), c(stem[patterned], ""), sum) / size
    usual <- names(shares)[shares > 0.5]
    odd <- length(usual) > 0L & !blank & !stem %in% c(usual, "") & !is_error_value(text) &
      !looks_numeric(text)
  }
  list(odd = odd, gap = judged & blank)
}

#' Is a column the status or the mode, as far as can be told before the roles are given?
#' @inheritParams pattern_breaks
#' @noRd
is_status_column <- function(column, request) {
  is_requested(column, c(request$status, request$mode)) || has_role(column, "status") ||
    has_role(column, "mode") || holds_status_words(column)
}

#' For which rows does a column hold a status, or an identifier, as it does for the units?
#' @inheritParams pattern_breaks
#' @param at `integer`: positions of rows.
#' @noRd
vouches_for <- function(column, at, request) {
  text <- cell_text(column, at)
  if (is_identifier_name(column$words) && !column$as_text) {
    odd <- if (!is.null(column$index)) column$text[pattern_breaks(column, request)$odd]
    return(grepl("[0-9]", text) & !text %in% odd & !grepl(summary_pattern, text, perl = TRUE))
  }
  if (column$timed || !is_status_column(column, request)) {
    return(FALSE)
  }
  # A number may be the total of the failures.
  known <- status_key(text) %in% c(failure_words, survivor_words)
  !is_blank(text) & !grepl("^[0-9]", text) & (known | text %in% cell_text(column)[-at])
}

#' Which values are the sum or the mean of the units next to them, or of all, as far as written?
#' @param value `numeric`: one for each row.
#' @param at `integer`: the positions to judge.
#' @param apart `logical`: which of those are not to be counted as units.
#' @param per_failure `logical`: which of them may be a sum over the number of failures.
#' @noRd
is_derived <- function(value, at, apart, per_failure) {
  unit <- replace(!is.na(value), at[apart], FALSE)
  sums <- c(0, cumsum(value[unit]))
  before <- cumsum(unit)[at] - unit[at]
  breaks <- unique(c(0, before[apart], sum(unit)))
  start <- breaks[pmax(findInterval(before, breaks, left.open = TRUE), 1L)]
  end <- ifelse(apart, breaks[pmin(findInterval(before, breaks) + 1L, length(breaks))], before)
  x <- value[at]
  tolerance <- rounding_of(x)
  sums_up <- function(from, to) {
    total <- sums[to + 1L] - sums[from + 1L]
    divisor <- ifelse(per_failure, pmin(pmax(round(total / x), 1), to - from), to - from)
    to - from > 1L & (abs(total - x) <= tolerance | abs(total / divisor - x) <= tolerance)
  }
  # Where all the lives are the same, any row is their mean.
  differs <- !x %in% NA & (x != c(Inf, value[unit])[before + 1L] | x != c(Inf, Inf, value[unit])[before + 1L])
  everything <- ifelse(apart, sum(unit), before)
  derived <- sums_up(start, before) | sums_up(before, end) | sums_up(0, before) | sums_up(0, everything)
  (derived & differs) %in% TRUE
}

#' Half a step in the last decimal that numbers show
#' @param x `numeric`.
#' @noRd
rounding_of <- function(x) {
  decimals <- nchar(sub("^[^.]*[.]?", "", sprintf("%.10g", x)))
  0.5 * 10^-ifelse(abs(x) < 1e-4, 12, decimals) + 1e-9 * abs(x)
}

#' Warn of totals and averages that have no label: last rows that add up those above them
#' @param column The column of lives.
#' @param life `numeric`: its values.
#' @param groups A `list` of vectors, each with a value for each row. Equal values make a group.
#' @noRd
check_unlabelled_summaries <- function(column, life, groups) {
  size <- length(life)
  adds_up <- function(from, to) {
    x <- if (from == 1L && to == size) life else life[from:to]
    last <- x[length(x)]
    total <- sum(x) - last
    above <- length(x) - 1L
    summed <- abs(total - last) <= 1e-9 * last && last > 0
    if (above < 2L || !(summed || abs(total / above - last) <= rounding_of(last))) {
      return(1)
    }
    # About how often that would happen by chance, given the steps in which the lives are written.
    steps <- 10^(6:-6)
    step <- Find(function(s) all(abs(x / s - round(x / s)) < 1e-6), steps, nomatch = 1e-7)
    if (summed && above > 4L) 0 else min(1, step / diff(range(x)) * if (summed) 0.25 else 1)
  }
  runs <- Filter(function(x) !anyNA(x) && core_first_change(x) > 0, groups)
  ends <- lapply(runs, function(x) {
    if (adds_up(1L, core_first_change(x) - 1L) < 1) c(which(x[-1L] != x[-size]), size)
  })
  for (end in c(Filter(length, ends), size)) {
    chances <- unlist(Map(adds_up, c(0L, end[-length(end)]) + 1L, end))
    if (all(chances < 1) && prod(chances) < 0.005) {
      return(warn(
        "accelife_suspect_input", "The time in ", name_rows(column$rows[end]), " is the sum or ",
        "the mean of those above it, and is read as a unit's. If it is none, delete the row."
      ))
    }
  }
}
