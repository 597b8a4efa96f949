# What a reader must know before trusting a report's answer.

#' The cautions, each named by the section that it rests on
#' @inheritParams report_answer
#' @param answer The result of [report_answer()].
#' @param modes The result of [report_modes()].
#' @param checks The result of [report_checks()].
#' @param families The result of [report_families()].
#' @param warnings `character`.
#' @noRd
report_cautions <- function(fit, brief, answer, modes, checks, families, warnings) {
  rejected <- rejected_checks(checks)
  tested <- response_parts(fit)$stresses()
  tested <- distinct_stresses(within_domain(fit$law, .subset(tested, fit$law$variables)))
  at <- at_constant_stresses(fit$law, brief)
  # Rates are compared with each other, so any will do in place of 0.
  if (lacks_failures(fit)) fit <- with_working_rate(fit, 0)
  c(
    character(),
    warnings = if (!fit$converged) "The fit did not converge, so no figure here can be trusted.",
    modes = hidden_mode_caution(fit, brief, modes), report_parts(fit)$caution(brief, answer),
    modes = rare_modes_caution(fit), batches = few_batches_caution(fit, brief),
    model = assumed_caution(fit),
    model = if (is_bayes(fit)) prior_caution(fit),
    data = caution_by_mode(fit, harsh_use_caution, at, tested),
    model = caution_by_mode(fit, turning_caution, at, tested),
    model = caution_by_mode(fit, shape_caution, at, tested),
    checks = if (length(rejected) > 0L) {
      paste0("The data reject ", enumerate(rejected), " at the 5% level.")
    },
    families = family_caution(fit, brief, families),
    warnings = if (length(warnings) > 0L) {
      verb <- if (length(warnings) == 1L) "is" else "are"
      paste0("There ", verb, " ", count_of(length(warnings), "warning"), ".")
    }
  )
}

#' A brief in which a profile's own stresses stand for it, since each is extrapolated to
#' @param law A law.
#' @inheritParams report_answer
#' @noRd
at_constant_stresses <- function(law, brief) {
  if (is_profile(brief$use)) {
    brief$use <- stresses_in_use(law, brief$use)
    brief$names <- stress_labels(law, brief$use, "normal stress")
  }
  brief
}

#' The cautions as a list, each with a link to its section
#' @inheritParams answer_section
#' @noRd
cautions_list <- function(fit, cautions) {
  headings <- c(
    warnings = "Warnings", data = "Data", model = "Model", checks = "Checks",
    families = report_parts(fit)$rivals, modes = "Failure modes", batches = "Batches"
  )
  items <- Map(function(text, id) {
    html("li", paste(text, "See "), html("a", href = paste0("#", id), headings[[id]]), ".")
  }, unname(cautions), names(cautions))
  if (length(items) > 0L) html("ul", class = "cautions", unname(items))
}

#' A sentence, if there are too few failures to check the model by
#' @param fit An `alt_fit`.
#' @noRd
few_failures_caution <- function(fit) {
  failures <- count_failures(fit$test$response)
  if (failures == 0 && is_bayes(fit)) {
    "There were no failures, so the answer rests on the priors, and the model cannot be checked."
  } else if (failures == 0) {
    "There were no failures, so only the bounds mean anything, and the model cannot be checked."
  } else if (failures < 10) {
    paste0(
      "The answer rests on ", if (is_bayes(fit)) "the priors and on ", "only ",
      count_of(failures, "failure"), ", too few to check the model by."
    )
  }
}

#' Did the user fix each coefficient? Increments hold `initial` by themselves.
#' @inheritParams few_failures_caution
#' @noRd
is_assumed <- function(fit) {
  held <- holds_own_initial(fit$test)
  !is_free(fit) & !(held & names(fit$coefficients) == "initial")
}

#' A sentence, if a coefficient was assumed
#' @inheritParams few_failures_caution
#' @noRd
assumed_caution <- function(fit) {
  fixed <- fit$coefficients[is_assumed(fit)]
  if (length(fixed) > 0L) {
    values <- paste(names(fixed), "=", format_number(fixed, 7L))
    paste0(
      "The answer rests on ", enumerate(values, most = 50L),
      ", which ", if (length(fixed) == 1L) "was" else "were", " assumed. The bounds do not allow ",
      "for an error there."
    )
  }
}

#' A sentence, if life in use is shorter than at any tested stress, as a wrong unit makes it
#' @inheritParams turning_caution
#' @noRd
harsh_use_caution <- function(fit, brief, tested) {
  harshest <- max(log_rates(fit, tested), log_rates(fit, tested, accelerated = 1))
  harsh <- which(log_rates(fit, brief$use) > harshest + 1e-9)
  if (length(harsh) > 0L) {
    paste0(
      "The model gives a shorter life at ", enumerate(brief$names[harsh], most = 4L),
      " than at any tested stress, so check the stresses and their units."
    )
  }
}

#' Sentences, if a shape that follows stress is needed beyond the stresses that show it
#' @inheritParams harsh_use_caution
#' @noRd
shape_caution <- function(fit, brief, tested) {
  at <- function(name, stress) {
    stresses <- law_columns(fit$law, stress, nrow(stress))
    acting_estimates(fit, stresses, name, seq_len(nrow(stress)))
  }
  mode <- acting_mode(fit)
  sentences <- unlist(lapply(names(mode$law[["shapes"]]), function(name) {
    rows <- which(is_shape_extrapolated(mode, name, brief$use, tested))
    if (length(rows) > 0L) {
      values <- at(name, take_rows(brief$use, rows))
      values <- ifelse(is.na(values), "outside its range", format_number(values, 3L))
      paste0(
        "The shape ", code(name), " follows stress and is extrapolated. It is ",
        paste(format_number(range(at(name, tested)), 3L), collapse = " to "), " in the test, and ",
        enumerate(paste(values, "at", brief$names[rows]), most = 4L),
        ". The bounds take its law to hold that far, and early failures depend on it most."
      )
    }
  }))
  if (length(sentences) > 0L) paste(sentences, collapse = " ")
}

#' Does each use condition lie beyond the test, in a column that moves a shape?
#' @param name `character(1)`: the shape.
#' @param use A `data.frame` of stresses.
#' @inheritParams harsh_use_caution
#' @noRd
is_shape_extrapolated <- function(fit, name, use, tested) {
  law <- law_of(fit$law, name)
  about <- about_coefficients(fit)
  slopes <- about$parameter == name & about$role != "intercept"
  moves <- to_link(fit$coefficients, about)[slopes] != 0
  columns <- function(stress) {
    own <- predictor_columns(law, stress, nrow(stress))
    c(own$columns[moves], own$offset)
  }
  beyond <- Map(function(x, seen) {
    slack <- 1e-9 * diff(range(seen))
    x < min(seen) - slack | x > max(seen) + slack
  }, columns(use), columns(tested))
  Reduce(`|`, beyond, FALSE)
}

#' The assumptions that the checks reject
#' @inheritParams report_cautions
#' @noRd
rejected_checks <- function(checks) {
  tests <- checks$assumptions %||% checks[["wear"]]
  pooled <- checks$pooled
  c(
    if (is.data.frame(pooled) && isTRUE(pooled$p_boot[pooled$test == "ad"] < 0.05)) {
      "the fitted distribution"
    },
    if (is.data.frame(tests)) {
      sprintf("the %s", tests$name[which(tests$p_value < 0.05 & tests$assumed)])
    }
  )
}

#' A sentence, if a family that fits clearly better or about as well gives another answer
#' @inheritParams report_cautions
#' @noRd
family_caution <- function(fit, brief, families) {
  if (is.null(families)) {
    return(NULL)
  }
  parts <- report_parts(fit)
  own <- families[families$dist == by_mode_text(fit), ]
  behind <- own$delta_AICc[1L]
  rivals <- families[which(families$delta_AICc <= behind + 2), ]
  ratios <- rivals$estimate / own$estimate
  meets <- if (!is.null(brief$requirement)) required_measure(brief)$meets else as.logical
  short <- rivals$dist[which(!meets(rivals$required))]
  sentences <- c(
    if (length(short) > 0L && isTRUE(meets(own$required[1L]))) {
      paste0(
        "The requirement is not met under the ", enumerate(family_labels(unique(short)), "or"),
        " ", parts$kind, ", which fits about as well or better."
      )
    },
    if (isTRUE(behind > 4 && behind < Inf)) {
      paste0(
        "The ", family_labels(families$dist[1L]), " ", parts$kind, " fits better, by ",
        format_number(behind, 3L), " in AICc."
      )
    },
    if (any(abs(log(ratios)) > log(1.5), na.rm = TRUE)) {
      paste0(
        capitalised(parts$kinds), " that fit about as well or better give from ",
        paste(format_number(range(ratios, na.rm = TRUE), 2L), collapse = " to "), " times this ",
        life_name(brief$p[1L]), " life."
      )
    }
  )
  if (length(sentences) > 0L) paste(sentences, collapse = " ")
}
