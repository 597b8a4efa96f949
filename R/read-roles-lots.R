# The columns of a table of lots or read-outs, and how such a table is told from one of statuses.

readout_remedy <- paste(
  " If the rows are lots or read-outs, name the columns of the units `tested` and of their",
  "`rejects`: see \"Read-outs\" in ?read_alt."
)

#' Headers with their thousands written out: "1.5K cycles" is "1500 cycles"
#' @inheritParams assign_roles
#' @noRd
readout_labels <- function(columns) {
  header <- column_headers(columns)$header
  header <- sub("([0-9])[.,]([0-9]) ?[kK](?!\\pL)", "\\1\\200", header, perl = TRUE)
  sub("(?<![0-9.,])([0-9]+) ?[kK](?!\\pL)", "\\1000", header, perl = TRUE)
}

#' Find the units tested, the rejects and the times
#' @inheritParams role_candidates
#' @noRd
add_readout_roles <- function(roles, columns) {
  header <- readout_labels(columns)
  timed <- !is.na(header_numbers(header)) &
    (is_time_unit(header_number_units(header)) | is_plain_life(column_headers(columns)$header))
  if (!"rejects" %in% names(roles)) roles <- c(roles, several_roles("rejects", which(timed)))
  rejects <- roles[names(roles) == "rejects"]
  fractions <- length(holding(rejects, columns, is_fraction)) > 0L
  roles <- add_needed_roles(c(if (!fractions) "tested", "rejects"), roles, columns)
  if (!"mode" %in% names(roles)) roles <- add_role("mode", roles, columns)
  if (length(rejects) > 1L || "time" %in% names(roles)) {
    return(roles)
  }
  roles <- add_role("time", roles, columns, time_candidates(roles, columns))
  if (!"time" %in% names(roles) && !any(timed[rejects])) {
    # A life table gives both ends of each interval.
    roles <- add_role("time", roles, columns, role_candidates("upper", roles, columns))
    roles <- add_role("lower", add_needed_roles("time", roles, columns), columns)
  }
  roles
}

#' Speak up about a table that may give the units tested and their rejects, and not a status
#' @inheritParams role_candidates
#' @noRd
check_lot_table <- function(roles, columns) {
  whole <- function(found) Find(function(i) !is.null(whole_numbers(columns[[i]])), found)
  at <- whole(role_candidates("rejects", roles, columns))
  tested <- whole(if (!is.null(at)) {
    c(roles[names(roles) == "count"], role_candidates("tested", roles, columns))
  })
  if (is.null(tested)) {
    return(invisible())
  }
  tested <- columns[[tested]]
  statuses <- role_candidates("status", roles, columns)
  failed <- whole_numbers(columns[[at]])
  as_status <- at %in% statuses & max(failed) <= 1
  if (!could_be_lots(tested, failed, as_status)) {
    return(invisible())
  }
  doubt <- paste0(
    "The rows may be lots or read-outs, in which ", show_column(columns[[at]]), " counts the ",
    "failures among the units of ", show_column(tested), ". If so, give `tested = ",
    show_cells(tested$header), ", rejects = ", show_cells(columns[[at]]$header), "`: see ",
    "\"Read-outs\" in ?read_alt. If all the units of a row share one fate, name the columns with ",
    "`status` and `count`."
  )
  readable <- has_role(tested, "count") & (as_status | any(statuses != at))
  if (readable) warn("accelife_suspect_input", doubt) else abort_input(doubt)
}

#' Could some numbers be the rejects among those of a column?
#' @param tested A column of whole numbers.
#' @param failed `numeric`: one for each row.
#' @param as_status `logical(1)`: do they also serve as a status?
#' @noRd
could_be_lots <- function(tested, failed, as_status) {
  size <- whole_numbers(tested)
  # Units that fail at the very same time are few, beside those that survive together.
  most <- max(size[failed > 0], 0)
  never_one <- most >= 4 & !1 %in% size[failed > 0]
  crowded <- most > 1 & (most >= max(size) / 2 | most >= 5 & tested$name != "count" | never_one)
  all(failed <= size) && !numbers_rows(tested) && (crowded || !as_status)
}

#' Warn of columns that could be further read-outs
#' @param others A `list` of the columns without a role.
#' @noRd
check_unused_readouts <- function(others) {
  tallies <- function(column) {
    text <- column$text[!is_blank(column$text)]
    !column$as_text && !has_known_header(column) && !has_word(column$words, "total|no|nr") &&
      length(text) > 0L && all(grepl("^[0-9]+( */ *[0-9]+)?$", text))
  }
  found <- Filter(tallies, others)
  if (length(found) > 0L) {
    warn(
      "accelife_suspect_input", "No rejects are read from ", show_columns(found, "or"), ". List ",
      "every read-out in `rejects`, each headed by its time, and name other columns in `text`."
    )
  }
}
