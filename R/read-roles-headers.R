# What headers say: their names, their units, and the roles that the names suggest.

time_unit_pattern <- paste0(
  "h|hrs?|hours?|s|secs?|seconds?|ms|mins?|minutes?|d|days?|wks?|weeks?|months?|y|yrs?|years?|",
  "(k|kilo|mega)?cycles?|reversals|revs?|revolutions|km|miles"
)

#' Which strings are units of life?
#' @param text `character`.
#' @noRd
is_time_unit <- function(text) {
  grepl(paste0("(?i)^(", time_unit_pattern, ")[.]?$"), text, perl = TRUE)
}

#' Which strings say that times are written as on a clock?
#' @param text `character`.
#' @noRd
is_clock_unit <- function(text) {
  grepl("(?i)^\\[?(d+|h+|m+|min)\\]?(:(h+|m+|min|s+)){1,2}([.]0+)?$", text, perl = TRUE)
}

#' Which strings are usual units of stress? Case matters: "k" is a thousand, and "K" is kelvin
#' @param text `character`.
#' @noRd
is_stress_unit <- function(text) {
  pattern <- paste0(
    "^(([\u00b0\u00ba]|deg ?)?[CFK]|[\u00b0\u2103]|% ?(RH)?|[kmM]?(V|A|W|N|Hz)|[kMG]?Pa|kV/mm|",
    "[Vv]olts?|[kp]si|bar|rpm|g|kg|Grms|g/mL|mm)$"
  )
  grepl(pattern, text, perl = TRUE)
}

#' Split headers into names and units
#' @param header `character`: as written, such as `"Oven Temp (C)"`.
#' @return A list of `header`, `name` (such as `"oven_temp"`), `words` (the same, but with
#'   `"OvenTemp"` taken apart too) and `unit`.
#' @noRd
parse_headers <- function(header) {
  label <- chartr("\uff08\uff09[]", "()()", gsub("\\s+", " ", substr(header, 1L, 200L)))
  unit <- character(length(label))
  bracketed <- "^([^(]*[^( ]) ?\\(([^()]*)\\)$"
  found <- grepl(bracketed, label)
  unit[found] <- trimws(sub(bracketed, "\\2", label[found]))
  label[found] <- sub(bracketed, "\\1", label[found])

  trailing <- "^(.+?)(?: ?[,/] ?| in | (?=[\u00b0\u00ba\u2103%]))(\\S+)$"
  last <- sub(trailing, "\\2", label, perl = TRUE)
  # "F/S" is a status, not a force per second.
  found <- !found & last != label & (is_time_unit(last) | is_stress_unit(last)) &
    !grepl("(?i)^[a-z] ?/ ?[a-z]$", label, perl = TRUE)
  unit[found] <- last[found]
  label[found] <- sub(trailing, "\\1", label[found], perl = TRUE)
  words <- snake_case(gsub("(?<=[a-z]{2})(?=[A-Z])", " ", label, perl = TRUE))
  list(header = header, name = snake_case(label), words = words, unit = unit)
}

#' Write text in lower case, with underscores between its words
#' @param text `character`.
#' @noRd
snake_case <- function(text) {
  gsub("^_|_$", "", gsub("[^\\p{L}\\p{M}\\p{N}]+", "_", tolower(text), perl = TRUE))
}

#' Which names consist of one of some words, and otherwise only of fillers?
#' @param name `character`: in snake case.
#' @param words,fillers `character(1)`: alternatives of a regular expression.
#' @noRd
made_of <- function(name, words, fillers) {
  any_word <- paste0("(?:", words, "|", fillers, ")")
  pattern <- paste0("^(?:", any_word, "_?){0,4}(?:", words, ")(?:_", any_word, "){0,4}$")
  grepl(pattern, name, perl = TRUE)
}

#' Which names hold one of some words?
#' @inheritParams made_of
#' @noRd
has_word <- function(name, words) grepl(paste0("(^|_)(", words, ")(_|$)"), name, perl = TRUE)

#' Which headers suggest a role?
#' @param headers `list`: from `parse_headers()`; or a column.
#' @param role `character(1)`: the name of an argument of `read_alt()` that takes a header.
#' @noRd
has_role <- function(headers, role) {
  says <- function(words, fillers) made_of(headers$words, words, fillers)
  ends <- paste0("time|t|bound|limit|end|interval|inspection|of|", time_unit_pattern)
  logs <- paste0("date|(date)?time(stamp)?|test|(odo)?meter|reading|of|at|", time_unit_pattern)
  tally <- "n|no|num|number|count|qty|of|total|units|devices|parts"
  unitless <- grepl("(?i)^(|-|n|#|units?|pcs|ea)$", headers$unit, perl = TRUE)
  switch(role,
    time = !is_stress_unit(headers$unit) & names_time(headers),
    lower = says("lower|left|from|start|begin|last_(inspect(ed|ion)|ok|good|pass)", ends),
    upper = says("upper|right|to|end|stop", paste0("state|", ends)) & !says("lower|left", ends),
    start = says("start|started|begin|from|in|on|installed|install|loaded|initial|entry", logs),
    end = says("end|ended|stop|stopped|finish|finished|to|out|off|removed|removal", logs) |
      has_word(headers$words, "date") & says("fail|failed|failure", logs),
    status = says(status_header_pattern, "is|unit|test|final|code|flag|indicator|type"),
    mode = says("modes?|cause|mechanism", "failure|fail|of|root|code|id"),
    count = unitless & grepl(paste0(
      "^((unit_?)?counts?|n|qty|quantity|number_?in_?(state|group)|",
      "(n|no|num|number|count)_?(of_?)?(units|items|devices|specimens|samples))$"
    ), headers$name),
    tested = unitless & (has_role(headers, "count") | headers$name == "units" |
      says("tested|inspected|on_test|at_risk|(sample|lot)_size|ss|samples|devices|duts", tally)),
    rejects = unitless & says("fails?|failed|failures?|rej|rejects?|rejected|defect(ive)?s?", tally)
  )
}

#' Which headers name a life?
#' @inheritParams has_role
#' @noRd
names_time <- function(headers) {
  words <- paste0(
    "times?|life|lives|lifetimes?|lifespan|ttf|duration|age|hours|hrs|minutes|seconds|days|weeks|",
    "months|years|k?cycles|revolutions|miles|mileage|state_end_time"
  )
  # A capital T is as often a temperature.
  letter <- headers$name == "t" & (headers$header == "t" | is_time_unit(headers$unit))
  letter | made_of(headers$name, words, life_fillers)
}

life_fillers <- paste0(
  "to|of|at|on|in|or|f|until|under|fail|failed|failure|breakdown|event|test|elapsed|operating|",
  "run|running|survival|suspension|service|fatigue|observed|total|number|", time_unit_pattern
)

#' Which headers name a life where no other does, as those of fatigue tests and read-outs do?
#' @inheritParams has_role
#' @noRd
may_name_time <- function(headers) {
  words <- paste0(
    "times?|life|hours|hrs|(k|kilo|mega)?cycles|reversals|2?n_?f|endurance|runtime|elapsed|",
    "read_?(out|point)|time_?point"
  )
  fillers <- paste0("n|no|load|stress|fracture|rupture|crack|completed|", life_fillers)
  # A lone N is a count, except in an S-N table.
  fatigue <- any(has_word(headers$words, "s|sa|smax|sigma|stress|strain|load|amplitude")) &&
    sum(!is.na(header_numbers(headers$header))) == 0L
  lone <- headers$name == "n" & (fatigue | is_time_unit(headers$unit))
  !is_stress_unit(headers$unit) & (lone | made_of(headers$words, words, fillers))
}

identifier_words <- "id|unit|item|serial|sn|s_n|specimen|sample|device|dut|part"

#' Which names are those of labels, whose cells may mix numbers and text?
#' @param name `character`: in snake case.
#' @noRd
is_label_name <- function(name) {
  words <- "lot|batch|label|name|notes?|comments?|remarks?|description|mode|cause|version|date"
  made_of(name, paste(identifier_words, words, sep = "|"), "no|nr|number|code|failure|test")
}

#' Which names are those of labels that tell single units apart?
#' @inheritParams is_label_name
#' @noRd
is_identifier_name <- function(name) made_of(name, identifier_words, "no|nr|number")

#' Which names are those of free text?
#' @inheritParams is_label_name
#' @noRd
is_note_name <- function(name) grepl("^(note|comment|remark)s?$", name)

#' Which headers name a stress, or another measurement?
#' @inheritParams has_role
#' @noRd
names_stress <- function(headers) names_stress_in_words(headers) | is_stress_unit(headers$unit)

#' Which do so without the help of their unit?
#' @inheritParams has_role
#' @noRd
names_stress_in_words <- function(headers) {
  words <- paste0(
    "(temp|volt|humid|stress|press|vibrat|accel|deg|amp)[a-z]*|rh|strain|load|current|power|speed|",
    "rpm|force|torque|field|kv|mpa|ksi|celsius|kelvin|level|dose|ratio|grms|sigma|thickness|",
    "length|width|diameter|mass|hz|bias"
  )
  symbol <- grepl("^([erstuvxyz][0-9]?|s_?(a|m|max|min)|t_?[ajc]|v_?[a-z]{2})$", headers$name)
  symbol | has_word(headers$words, words)
}

#' Which headers name groups of units that differ before the test?
#' @inheritParams has_role
#' @noRd
names_lot <- function(headers) {
  has_word(headers$words, paste0(
    "lot|batch|group|subset|leg|cell|treatment|treat|arm|design|material|alloy|supplier|vendor|",
    "manufacturer|maker|brand|model|product|package|process|variant|grade|wafer|coating|sex"
  ))
}

#' Which headers name such groups, or who and what tested them?
#' @inheritParams has_role
#' @noRd
names_group <- function(headers) {
  names_lot(headers) | has_word(headers$words, paste0(
    "site|plant|line|rig|oven|chamber|board|station|channel|slot|socket|machine|operator|lab|",
    "technician|shift|side|position|location|profile|step|phase|replicate|rep|run(?!_out)|row|",
    "index|order|inspector|tester|year|month|week|day|^n[or]$"
  ))
}

#' The one number in each header, as in "85C" or "Rejects at 168 h", as text; or `NA`
#' @param header `character`.
#' @noRd
header_numbers <- function(header) {
  pattern <- "^[^0-9]*?(?<number>((?<![\\pL_])-)?[0-9]+([.,][0-9]+)?)[^0-9]*$"
  captures(chartr("\u2212", "-", header), pattern)$number
}

#' The unit that follows the number in each header, or `""`
#' @param header `character`.
#' @noRd
header_number_units <- function(header) {
  unit <- trimws(gsub("^.*[0-9]|[][()_]", "", header))
  first <- sub(" .*", "", unit)
  ifelse(is_stress_unit(unit), unit, ifelse(is_time_unit(first) | is_stress_unit(first), first, ""))
}

#' What is left of each header without its number and the unit of time after that
#' @param header `character`.
#' @noRd
header_frames <- function(header) {
  numbered <- paste0("[-\u2212]?[0-9][0-9.,]* ?((", time_unit_pattern, ")\\b)?|\\s")
  gsub(numbered, "", tolower(header), perl = TRUE)
}

#' The headers that the caller has given roles
#' @param request `list`: the arguments of `read_alt()`.
#' @return A `list` of `character`, named by role.
#' @noRd
requested_headers <- function(request) Filter(is.character, request[role_arguments])

#' Which headers are among those that the caller named?
#' @inheritParams has_role
#' @param wanted `character`, `FALSE` or `NULL`.
#' @noRd
is_requested <- function(headers, wanted) {
  wanted <- as.character(wanted)
  simple <- setdiff(snake_case(wanted), "")
  headers$header %in% wanted | snake_case(headers$header) %in% simple | headers$name %in% simple
}

#' Which cells of a row name the columns of lives, or those of a table of lots?
#' @param row `character`.
#' @inheritParams requested_headers
#' @noRd
names_response <- function(row, request) {
  headers <- parse_headers(row)
  if (!is.null(request$across)) {
    levels <- names_level(headers, request)
    return(levels & sum(levels) > 1L)
  }
  named <- function(role) {
    wanted <- request[[role]]
    if (is.null(wanted)) has_role(headers, role) else is_requested(headers, wanted)
  }
  pair <- function(roles) {
    ends <- lapply(roles, named)
    (ends[[1L]] | ends[[2L]]) & any(ends[[1L]]) & any(ends[[2L]])
  }
  if (!is.null(c(request$tested, request$rejects))) {
    tallies <- is_requested(headers, c(request$tested, request$rejects))
    return((tallies | named("time")) & any(tallies))
  }
  for (roles in list(interval_roles, log_roles)) {
    wanted <- unlist(request[roles])
    if (!is.null(wanted)) {
      return(is_requested(headers, wanted) | pair(roles))
    }
  }
  choices <- list(named("time") | pair(interval_roles), pair(log_roles), may_name_time(headers))
  if (is.null(request$time)) Find(any, choices, nomatch = choices[[1L]]) else named("time")
}

#' Which headers could be levels of a stress, each above a list of lives?
#' @inheritParams has_role
#' @inheritParams requested_headers
#' @noRd
names_level <- function(headers, request) {
  numbered <- grepl("[0-9]", headers$header)
  other <- is_label_name(headers$words) | !numbered & (names_stress(headers) | names_group(headers))
  nzchar(headers$name) & !other & !names_level_status(headers) &
    !is_requested(headers, request$text)
}

#' Which headers name the statuses at a level, as "Cens80" does?
#' @inheritParams has_role
#' @noRd
names_level_status <- function(headers) {
  headers$words <- snake_case(sub("[0-9].*", "", headers$words))
  has_role(headers, "status")
}
