# Every row is a unit, or is shown not to be one. No single sign shows it: a unit may be labelled
# "total", and its life may be the mean of others. So a row is left out on two signs, and one sign
# gets a warning.

# After a number, or among other units, "min" is a unit of time.
summary_pattern <- paste0(
  "(?i)^(?!\\S*[0-9]\\S* min\\b)(\\S+ )?((\\S+ ){0,2}((sub-?)?totals?|average)|",
  "sum|mean|avg|median|mt[bt]f|max(imum)?|min(imum)?|count|([bl][0-9]+|characteristic) life|",
  "std?\\.? ?dev|std|standard deviation)[.]?",
  "([ _:=@([-]++(of|at|for|all|life|time|units|failures|hours|cycles|",
  "[0-9][0-9.,]*+|[^ -~]*+[a-z]?+))*[] :)]*$"
)

#' Which of a column's texts name a total or a statistic?
#' @param text `character`.
#' @noRd
names_summary <- function(text) {
  named <- grepl(summary_pattern, text, perl = TRUE, useBytes = TRUE)
  # B10 is a life, unless it is one of many such labels.
  b10 <- text == "B10"
  if (any(b10) && sum(grepl("^[A-Z]-?[0-9]", text)) == 1L) named <- named | b10
  if (any(named) && all(is_time_unit(text))) logical(length(text)) else named
}

#' Leave out totals and averages, and speak up about rows that may be such
#' @param columns `list`: from `table_columns()`.
#' @param request `list`: the arguments of `read_alt()`.
#' @noRd
drop_summary_rows <- function(columns, request) {
  signs <- row_signs(columns, request)
  if (is.null(signs)) {
    return(columns)
  }
  rows <- columns[[1L]]$rows
  verdict <- judge_rows(signs, length(rows))
  named <- function(kind) {
    labels <- setdiff(signs$label[verdict == kind], NA)
    shown <- if (length(labels) > 0L) paste0(" (", enumerate(show_cells(labels), most = 4L), ")")
    paste0(name_rows(rows[signs$at[verdict == kind]]), shown)
  }
  if ("summary" %in% verdict) {
    note_reading("Left out as a total or an average: ", named("summary"), ".")
  }
  if ("likely" %in% verdict) {
    warn(
      "accelife_suspect_input", "Left out as most likely a total or an average: ", named("likely"),
      ". Delete such rows or, if they are units, name the column of their labels in `text`."
    )
  }
  if ("doubtful" %in% verdict) {
    warn(
      "accelife_suspect_input", "Read as a unit, but perhaps a total or an average: ",
      named("doubtful"), ". Delete such rows or, if they are units, name the column of their ",
      "labels in `text`."
    )
  }
  dropped <- signs$at[verdict %in% c("summary", "likely")]
  if (length(dropped) == 0L) columns else lapply(columns, take_cells, seq_along(rows)[-dropped])
}

#' Weigh the signs: is each row a `"summary"`, `"likely"` or `"doubtful"` to be one, or a `"unit"`?
#' @param signs `list`: from `row_signs()`.
#' @param size `integer(1)`: the number of rows.
#' @noRd
judge_rows <- function(signs, size) {
  # "Average" may be a grade. Then it repeats among other words, on rows that add up to nothing.
  repeated <- signs$label[duplicated(signs$label)]
  grades <- intersect(repeated, signs$label[!signs$derived & !signs$lifeless])
  worded <- signs$worded & !(signs$grouped & !signs$odd & signs$label %in% grades)
  # So may "Control" be a group beside A and B.
  signs$odd <- signs$odd & (worded | !signs$grouped | !signs$label %in% signs$label[!signs$derived])
  unlike <- signs$odd | signs$gap
  alone <- !signs$vouched
  closing <- signs$at == size & signs$leading & grepl("(?i)total|sum", signs$label, perl = TRUE)
  summary <- worded & (signs$derived & (alone | unlike) | signs$lifeless & (signs$leading | unlike))
  # A label in another language must also stand where a summary would: last, or after each group.
  placed <- rev(seq_along(signs$at)) > size - signs$at | signs$label %in% repeated
  likely <- alone & (worded & (unlike | closing) | signs$odd & signs$derived & placed)
  gaps <- signs$gap & alone & !summary & !likely
  doubtful <- worded & (alone | unlike | signs$derived) | gaps & all(signs$derived[gaps]) |
    signs$odd & (signs$derived | alone & !grepl("[0-9]", signs$label))
  ifelse(summary, "summary", ifelse(likely, "likely", ifelse(doubtful, "doubtful", "unit")))
}

#' What sets some rows apart from the units
#' @inheritParams drop_summary_rows
#' @return `NULL`, or a `list` with an entry for each such row: where it is `at`, its `label`, and
#'   * `worded`: the label names a summary; `grouped`: it stands in a column of groups;
#'   * `odd`: the label breaks its column's pattern; `leading`: it starts the row;
#'   * `gap`: a cell is empty that the other rows fill; `lifeless`: the row has no life;
#'   * `vouched`: it has a status or an identifier, as the units have;
#'   * `derived`: its life or count is a sum or a mean of other rows'.
#' @noRd
row_signs <- function(columns, request) {
  columns <- lapply(columns, function(column) c(column, label_signs(column, request)))
  at <- rows_where(columns, function(x) x$worded | x$odd | x$gap)
  if (length(at) == 0L) {
    return(NULL)
  }
  any_of <- function(columns, test) Reduce(`|`, lapply(columns, test), logical(length(at)))
  kinds <- stats::setNames(nm = c("gap", "odd", "worded", "grouped"))
  signs <- lapply(kinds, function(kind) any_of(columns, function(x) at_rows(x, x[[kind]], at)))
  label <- rep(NA_character_, length(at))
  first <- character(length(at))
  filled <- 0L
  for (column in columns) {
    text <- cell_text(column, at)
    odd <- at_rows(column, column$odd, at) & !signs$worded
    label <- ifelse(is.na(label) & (odd | at_rows(column, column$worded, at)), text, label)
    first <- ifelse(nzchar(first), first, text)
    filled <- filled + nzchar(text)
  }
  headers <- column_headers(columns)
  lived <- any_of(columns[headers$timed], function(column) {
    text <- cell_text(column, at)
    !is_blank(text) & !is_error_value(text) & !(text == label) %in% TRUE
  })
  vouched <- any_of(columns, function(x) vouches_for(x, at, signs$worded, request))
  apart <- !vouched & (signs$worded | signs$odd) | signs$gap
  counted <- has_role(headers, "tested") | is_requested(headers, request$count)
  derived <- any_of(columns[headers$timed | counted], function(column) {
    is_derived(rough_numbers(column, request$decimal), at, apart, label, means = column$timed)
  })
  c(signs, list(
    at = at, label = label, leading = (first == label) %in% TRUE, vouched = vouched,
    # A label alone on its row may head the rows below it.
    lifeless = !lived & (filled > 1L | at == length(columns[[1L]]$rows)), derived = derived
  ))
}

#' Does something that is known of each text hold at some rows?
#' @param column A column.
#' @param known `logical`: one for each of its texts.
#' @param at `integer`: positions among its rows.
#' @noRd
at_rows <- function(column, known, at) {
  if (is.null(column$index)) logical(length(at)) else known[column$index[at]] %in% TRUE
}

#' The signs that each of a column's texts gives
#' @param column A column.
#' @param request `list`: the arguments of `read_alt()`.
#' @return A `list` of `worded`, `grouped`, `odd` and `gap`: see `row_signs()`.
#' @noRd
label_signs <- function(column, request) {
  text <- column$text
  size <- length(column$rows)
  worded <- names_summary(text) & !column$as_text
  blank <- is_blank(text)
  patterned <- !column$as_text && !column$timed && !is_note_name(column$name) &&
    sum(text_counts(column)[blank]) <= size / 3
  odd <- logical(length(text))
  if (patterned && !is_status_column(column, request)) odd <- breaks_pattern(column, worded)
  groups <- !is_identifier_name(column$words) & (names_group(column) | length(text) <= size / 2)
  list(worded = worded, odd = odd, grouped = groups & (worded | odd), gap = patterned & blank)
}

#' Which texts are words among numbers, letters or numbered labels?
#' @param column A column.
#' @param worded `logical`: which of them name summaries, and so are no part of a pattern.
#' @noRd
breaks_pattern <- function(column, worded) {
  text <- column$text
  lettered <- grep("[A-Za-z]{3}|[^ -~]", text, perl = TRUE, useBytes = TRUE)
  # With so many words, the column has no pattern that a few could break.
  if (!length(lettered) %in% 1:10000) {
    return(logical(length(text)))
  }
  # What is left of "Unit 7" or "B-12" without its numbers and short codes.
  stem <- character(length(text))
  short <- "(?<!\\pL)[a-z]{1,2}(?!\\pL)|\\PL"
  stem[lettered] <- gsub(short, "", tolower(text[lettered]), perl = TRUE)
  numbered <- !worded & !is_blank(text) & (grepl("[0-9]", text, perl = TRUE) | nchar(text) == 1L)
  rows <- text_counts(column)
  numbers <- length(column$rows) - sum(rows)
  shares <- tapply(c(rows[numbered], numbers), c(stem[numbered], ""), sum)
  usual <- names(shares)[shares >= max(2, (numbers + sum(rows[!worded])) / 2)]
  odd <- length(usual) > 0L & !stem %in% c(usual, "") & text != column$header
  cells <- text[odd]
  replace(odd, odd, !is_blank(cells) & !is_error_value(cells) & !looks_numeric(cells))
}

#' Is a column the status or the mode, as far as can be told before the roles are given?
#' @inheritParams label_signs
#' @noRd
is_status_column <- function(column, request) {
  is_requested(column, c(request$status, request$mode)) || has_role(column, "status") ||
    has_role(column, "mode") || holds_status_words(column)
}

#' For which rows does a column hold an identifier or a status, as it does for the units?
#' @param column A column, with its `label_signs()`.
#' @param at `integer`: positions among its rows.
#' @param worded `logical`: which of those are labelled as summaries.
#' @inheritParams label_signs
#' @noRd
vouches_for <- function(column, at, worded, request) {
  text <- cell_text(column, at)
  usual <- !is_blank(text) & !at_rows(column, column$odd | column$worded, at)
  if (is_identifier_name(column$words)) {
    return(usual & grepl("[0-9]", text))
  }
  if (column$timed || !is_status_column(column, request)) {
    return(FALSE)
  }
  known <- status_key(text) %in% c(failure_words, survivor_words, "0", "1")
  # Beside "Total", a number is that of the failures.
  usual & !(worded & looks_numeric(text)) & (known | at_rows(column, text_counts(column) > 1L, at))
}

#' Which values are the sum or the mean of the units next to them, or of all, as far as written?
#' @param value `numeric`: one for each row.
#' @param at `integer`: the positions to judge.
#' @param apart `logical`: which of those are not to be counted as units.
#' @param label `character`: their labels, or `NA`. A row without one can only follow its units.
#' @param means `logical(1)`: look for means too?
#' @noRd
is_derived <- function(value, at, apart, label, means) {
  x <- value[at]
  per_failure <- grepl("(?i)mt[bt]f", label, perl = TRUE)
  is_unit <- replace(!is.na(value), at[apart], FALSE)
  units <- value[is_unit]
  sums <- c(0, cumsum(units))
  tolerance <- rounding_of(x)
  adds_up <- function(from, to) {
    total <- sums[to + 1L] - sums[from + 1L]
    size <- to - from
    divisor <- ifelse(per_failure, pmin(pmax(round(total / x), 1), size), size)
    # Where all the lives are the same, any row is their mean.
    level <- x == c(NA, units)[to + 1L] & x == c(units, NA)[from + 1L]
    averaged <- means & !level & abs(total / divisor - x) <= tolerance
    size > 1L & x > 0 & (abs(total - x) <= tolerance | averaged)
  }
  # The rows that are apart cut the units into blocks.
  before <- cumsum(is_unit)[at] - is_unit[at]
  cuts <- unique(c(0, before[apart], length(units)))
  start <- cuts[pmax(findInterval(before, cuts, left.open = TRUE), 1L)]
  end <- cuts[pmin(findInterval(before, cuts) + 1L, length(cuts))]
  above <- adds_up(start, before) | adds_up(0, before)
  elsewhere <- adds_up(before, end) | adds_up(0, length(units))
  (above | apart & !is.na(label) & elsewhere) %in% TRUE
}

#' Half a step in the last decimal that numbers show
#' @param x `numeric`.
#' @noRd
rounding_of <- function(x) {
  decimals <- nchar(sub("^[^.]*[.]?", "", sprintf("%.10g", x)))
  0.5 * 10^-ifelse(abs(x) < 1e-4, 12, decimals) + 1e-9 * abs(x)
}

#' Warn of totals and averages without a label, at the end of the table or of every group
#' @param life `numeric`: the times, or the units tested.
#' @param rows `integer`: their rows in the file.
#' @param variables A `list` of vectors as long. A run of equal values in one is a group.
#' @param limit `numeric(1)`: the chance of a coincidence below which to warn.
#' @noRd
check_unlabelled_summaries <- function(life, rows, variables, limit) {
  size <- length(life)
  group_ends <- lapply(Filter(Negate(anyNA), variables), function(x) {
    first <- max(core_first_change(x) - 1, 0)
    if (chance_of_summary(life[seq_len(first)]) < 1) c(which(x[-1L] != x[-size]), size)
  })
  # A table kept by hand may have other statistics below its mean. Each try adds to the chance.
  footer <- if (size <= 10000L) intersect(size - 1:4, 4:10000)
  for (ends in c(Filter(length, group_ends), size, footer)) {
    part <- function(from, to) if (to - from < size) life[(from + 1L):to] else life
    chances <- vapply(Map(part, c(0L, ends[-length(ends)]), ends), chance_of_summary, 1)
    if (all(chances < 1) && prod(chances) < if (max(ends) < size) limit / 10 else limit) {
      return(warn(
        "accelife_suspect_input", "The number in ", name_rows(unique(rows[ends])), " is the sum ",
        "or the mean of those above it. If the row is a total or an average, delete it."
      ))
    }
  }
}

#' If the last life is the sum or the mean of the others, about how often chance does that; else 1
#' @param life `numeric`.
#' @noRd
chance_of_summary <- function(life) {
  above <- length(life) - 1L
  if (above < 2L) {
    return(1)
  }
  last <- life[above + 1L]
  total <- sum(life) - last
  summed <- abs(total - last) < 1e-9 * last
  if (!summed && abs(total / above - last) > rounding_of(last)) {
    return(1)
  }
  # Lives written in coarse steps coincide more often. A sum of many outgrows any life.
  step <- Find(function(s) all(abs(life / s - round(life / s)) < 1e-6), 10^(6:-6), nomatch = 1e-7)
  if (summed && above > 4L) 0 else min(1, step / diff(range(life)))
}
