# What a report adds for a fit with failure modes.

#' Each mode's part in the failures in use
#' @inheritParams report_answer
#' @return `NULL` unless there are several modes. Otherwise a `list` of `life`, each mode's own at
#'   the use conditions that are shown, and of `shares`: a `matrix` with a row for each use
#'   condition and a column for each mode, for failures up to the leading `life`, up to any
#'   `required` time and `ever`.
#' @noRd
report_modes <- function(fit, brief) {
  if (!has_rival_modes(fit)) {
    return(NULL)
  }
  stresses <- read_conditions(fit, brief$use, name = "use")$stresses
  uses <- seq_along(brief$names)
  life <- acting_estimates(fit, stresses, "quantile", uses, brief$p[1L])
  times <- Filter(length, list(life = life, required = brief$requirement$time, ever = Inf))
  list(
    life = stack_modes(lapply(stats::setNames(nm = mode_names(fit)), function(mode) {
      found <- with_bounds(predict, brief, fit, brief$shown, p = brief$p[1L], modes = mode)
      new_table(c(list(use = seq_len(nrow(found))), found[c("estimate", "lower", "upper")]))
    })),
    shares = lapply(times, function(time) mode_shares(fit, stresses, rep_len(time, length(uses))))
  )
}

#' Each mode's share of the failures up to some times, while all act
#' @param fit An `alt_fit` with modes.
#' @param stresses Stress histories.
#' @param times `numeric`: one for each history, or `NA`.
#' @return A `matrix` with a row for each history and a column for each mode.
#' @noRd
mode_shares <- function(fit, stresses, times) {
  known <- which(!is.na(times))
  chances <- do.call(cbind, each_acting(fit, function(mode) {
    found <- attempt(acting_estimates(mode, stresses, "incidence", known, times[known]))$value
    replace(times, known, found %||% NA)
  }))
  chances / rowSums(chances)
}

#' The position of the mode that causes most failures at each use condition, or `NA`
#' @param shares The result of [mode_shares()].
#' @noRd
leading_modes <- function(shares) max.col(shares, "first")

#' Name the use conditions at which something holds
#' @inheritParams report_answer
#' @param rows `integer`: their positions.
#' @noRd
at_uses <- function(brief, rows) {
  if (length(rows) > 1L && length(rows) == length(brief$names)) {
    "At all the use conditions"
  } else {
    paste("At", enumerate(brief$names[rows], most = 4L))
  }
}

#' A share of failures in whole per cent, which never rounds to all or to none
#' @param share `numeric`.
#' @param exact `logical(1)`: are 0 and 1 none and all, as in counts, and no rounding?
#' @noRd
format_share <- function(share, exact = FALSE) {
  text <- format_percent(round(share, 2L))
  text[which(share > 0.99 & (share < 1 | !exact))] <- "over 99%"
  text[which(share < 0.01 & (share > 0 | !exact))] <- "under 1%"
  replace(text, is.na(share), NA)
}

#' The sentences that name the mode which limits life in use
#' @inheritParams report_answer
#' @param modes The result of [report_modes()].
#' @noRd
describe_limiting <- function(fit, brief, modes) {
  if (is.null(modes)) {
    return(if (has_modes(fit)) paste0("The only failure mode is ", quoted(mode_names(fit)), "."))
  }
  sentences <- function(shares, rows, claim, until) {
    leading <- leading_modes(shares)
    vapply(split(rows, leading[rows]), function(rows) {
      mode <- leading[rows[1L]]
      paste0(
        at_uses(brief, rows), ", the mode ", quoted(mode_names(fit)[mode]), claim, " causes ",
        paste(unique(format_share(range(shares[rows, mode]))), collapse = " to "),
        " of the failures up to ", until, "."
      )
    }, "", USE.NAMES = FALSE)
  }
  shares <- modes$shares
  life <- paste("the", life_name(brief$p[1L]), "life")
  c(
    sentences(shares$life, seq_along(brief$names), " limits life: it", life),
    if (!is.null(shares$required)) {
      others <- which(leading_modes(shares$required) != leading_modes(shares$life))
      sentences(shares$required, others, "", "the required time")
    }
  )
}

#' Sentences, if the mode that limits life in use is not the one that the test showed most
#' @inheritParams describe_limiting
#' @noRd
hidden_mode_caution <- function(fit, brief, modes) {
  if (is.null(modes)) {
    return(NULL)
  }
  failures <- failures_by_cause(fit$test)[seq_along(fit$form)]
  names <- quoted(mode_names(fit))
  leading <- leading_modes(modes$shares$life)
  hidden <- which(failures[leading] < max(failures))
  sentences <- vapply(split(hidden, leading[hidden]), function(rows) {
    mode <- leading[rows[1L]]
    paste0(
      at_uses(brief, rows), ", life is limited by ", names[mode], ", which is not the mode seen ",
      "most in the test: it caused ", count_of(failures[mode], "failure"), " there, and ",
      names[which.max(failures)], " caused ", format_count(max(failures)), "."
    )
  }, "")
  if (length(sentences) > 0L) {
    remedy <- "The answer rests on the failures by the limiting mode, and on its law."
    paste(c(sentences, remedy), collapse = " ")
  }
}

#' A sentence, if one of several modes has too few failures to check its model by
#' @inheritParams mode_shares
#' @noRd
rare_modes_caution <- function(fit) {
  if (!has_rival_modes(fit) || !is.null(few_failures_caution(fit))) {
    return(NULL)
  }
  failures <- failures_by_cause(fit$test)[seq_along(fit$form)]
  rare <- sprintf("%s (%s)", quoted(mode_names(fit)), format_count(failures))[failures < 10]
  if (length(rare) > 0L) {
    paste0("There are too few failures by ", enumerate(rare), " to check a family or a law by.")
  }
}

#' A caution about a stress law, for each mode that earns it
#' @param fit An `alt_fit`.
#' @param caution A `function` from a fit in which one mode acts to a string or `NULL`.
#' @param ... Its further arguments.
#' @noRd
caution_by_mode <- function(fit, caution, ...) {
  found <- unlist(each_acting(fit, caution, ...))
  if (has_rival_modes(fit)) found <- sprintf("Mode %s: %s", quoted(names(found)), found)
  if (length(found) > 0L) paste(found, collapse = " ")
}

#' The modes in the test and in use
#' @inheritParams describe_limiting
#' @noRd
modes_section <- function(fit, brief, modes) {
  if (!has_modes(fit)) {
    return(NULL)
  }
  seen <- mode_table(fit)
  families <- unlist(each_mode(fit, function(mode) family_in(mode)$label), use.names = FALSE)
  html_section(
    "modes", "Failure modes",
    html_table(
      "modes-tested", "Failures in the test",
      list(
        Mode = replace(seen$mode, is.na(seen$mode), "(unknown)"),
        Family = families[seq_len(nrow(seen))]
      ),
      list(Failures = format_count(seen$failures), Share = format_share(seen$share, exact = TRUE))
    ),
    if (!is.null(modes)) modes_in_use_part(fit, brief, modes)
  )
}

#' Each mode's own life in use, and its share of the failures there
#' @inheritParams describe_limiting
#' @noRd
modes_in_use_part <- function(fit, brief, modes) {
  rows <- take_rows(modes$life, order(modes$life$use))
  life <- paste(life_name(brief$p[1L]), "life")
  several <- max(rows$use) > 1L
  where <- if (several) "use conditions" else brief$names[1L]
  words <- c(if (several) list("Use conditions" = brief$names[rows$use]), list(Mode = rows$mode))
  shares <- lapply(modes$shares, function(x) format_share(x[cbind(rows$use, rows$mode)]))
  names(shares) <- c(
    life = paste("Up to the", life), required = "Up to the required time", ever = "Of all failures"
  )[names(shares)]
  list(
    html_table(
      "modes-life", paste0(life, " at ", where, ", if only that mode acted"), words,
      estimate_columns(rows, brief), most = nrow(rows)
    ),
    html_table(
      "modes-shares", paste0("Share of the failures at ", where, ", while all modes act"), words,
      shares, most = nrow(rows)
    ),
    html_aside(
      describe_overlap(brief, modes),
      if (is_bayes(fit)) "The shares are those at the coefficients' estimates.",
      "The modes are taken to act independently, which no test can show. A mode that the test",
      "never provoked is not in the model at all."
    )
  )
}

#' A sentence, if another mode's bounds overlap those of the one that limits life
#' @inheritParams describe_limiting
#' @noRd
describe_overlap <- function(brief, modes) {
  rows <- modes$life
  leads <- as.integer(rows$mode) == leading_modes(modes$shares$life)[rows$use]
  upper <- rows$upper[which(leads)][match(rows$use, rows$use[which(leads)])]
  close <- which(!leads & rows$lower < upper)
  if (length(close) > 0L) {
    paste0(
      at_uses(brief, sort(unique(rows$use[close]))), ", the bounds of the limiting mode overlap ",
      "those of ", enumerate(quoted(unique(rows$mode[close]))), ", so the order is not certain."
    )
  }
}
