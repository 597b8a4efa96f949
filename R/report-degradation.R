# What a report says of readings: the data, their checks, and how far the answer lies beyond them.

# Wear is taken on trust beyond these multiples of what was measured: of the wear itself, of the
# time that it would take in use, and of the length of the test.
far_beyond <- c(wear = 2, equivalent = 3, length = 100)

#' How far the mean path of each level had gone by its last reading
#' @param fit An `alt_degradation`.
#' @param levels The result of [test_levels()].
#' @return A `list` with each level's last `time`, its mean `reading` then on the scale of the left
#'   side, and the `share` of the way to the threshold that this is.
#' @noRd
measured_wear <- function(fit, levels = test_levels(fit$test)) {
  time <- as.vector(tapply(fit$test$response$time, levels$index, max))
  wanted <- quantities("level", c(1L, seq_along(time)), c(0, time))
  mean <- point_estimates(fit, tested_histories(fit, levels$table), wanted)
  share <- (mean[-1L] - mean[1L]) / (fit$test$degradation$limit - mean[1L])
  list(time = time, reading = mean[-1L], share = share)
}

#' The time that a test stands for: how long its greatest mean wear takes at each use condition
#' @inheritParams report_answer
#' @noRd
equivalent_times <- function(fit, brief) {
  wear <- measured_wear(fit)
  uses <- read_conditions(fit, brief$use, name = "use")
  time_of_reading(fit, uses, wear$reading[which.max(wear$share)], seq_along(brief$names))
}

#' Write a time with the report's unit
#' @param time `numeric(1)`.
#' @param digits `integer(1)`.
#' @inheritParams report_answer
#' @noRd
time_in_words <- function(time, brief, digits = 5L) {
  paste(c(format_figure(time, digits), brief$time_unit), collapse = " ")
}

#' Sentences on what was read, and on what that stands for in use
#' @inheritParams report_answer
#' @noRd
describe_wear_test <- function(fit, brief) {
  test <- fit$test
  own <- test$degradation
  equivalent <- if (has_stress(fit$law)) equivalent_times(fit, brief)[1L]
  c(
    paste0(
      "The test has ", count_of(length(test$response$time), "reading"), " of ",
      own$labels[["variable"]], " on ", count_of(count_units_read(test), "unit"),
      ", the last at ", if (is.null(brief$time_unit)) "time ",
      time_in_words(max(test$response$time), brief), "."
    ),
    if (own$process == "destructive") "Each unit was read once.",
    paste0("The threshold is ", format(own$threshold), "."),
    if (isTRUE(equivalent < Inf)) {
      paste0(
        "By the model, the greatest mean wear in the test takes ",
        if (is.null(brief$time_unit)) "a time of ", time_in_words(equivalent, brief, 3L), " at ",
        brief$names[1L], "."
      )
    }
  )
}

#' The units, the readings and the wear at each level
#' @inheritParams measured_wear
#' @noRd
readings_table <- function(fit, levels) {
  response <- fit$test$response
  # By position, since a stress may have the name of a count.
  counts <- rev(reading_counts(fit$test, levels))
  wear <- measured_wear(fit, levels)
  last <- response$time == wear$time[levels$index]
  mean_last <- as.vector(tapply(response$value[last], levels$index[last], mean))
  html_table("levels", "Units and readings", with_units(fit$law, levels$table), list(
    Units = format_count(counts[[2L]]), Readings = format_count(counts[[1L]]),
    "Last time" = format_time(wear$time), "Mean reading then" = mean_last,
    "Fitted share of the way to the threshold" = format_percent(signif(wear$share, 2L))
  ))
}

#' The tests of a fit of readings, as `wear`
#' @inheritParams measured_wear
#' @noRd
test_readings <- function(fit) {
  if (is_bayes(fit)) {
    return(list(wear = new_refusal("They need a fit without the priors, and none was found.")))
  }
  tests <- or_refusal(assumption_tests(fit))
  if (!is.data.frame(tests)) {
    return(list(wear = tests))
  }
  # A fit of paths does not assume that the units are alike.
  tests$assumed <- tests$test != "units"
  tests$name[tests$test == "power"] <- "fixed power of time"
  made <- take_rows(tests, has_stress(fit$law) | tests$test != "stress law")
  list(wear = if (nrow(made) > 0L) {
    structure(made, notes = attr(tests, "notes"))
  } else {
    new_refusal("There is no stress law or fixed power to test. See the residuals.")
  })
}

#' Sentences on how to read those tests
#' @inheritParams measured_wear
#' @noRd
on_wear_checks <- function(fit) {
  c(
    "A larger one does not prove it, and no test can check wear beyond what was measured.",
    if (isTRUE(is_free(fit)[match("sd_unit", names(fit$coefficients))])) {
      "A small one for the units is no fault: it shows that they differ, as the model allows."
    }
  )
}

#' A sentence, if there are too few readings to check the model by, or units to show their scatter
#' @inheritParams measured_wear
#' @noRd
few_readings_caution <- function(fit) {
  aged <- keep_rows(fit$test, which(fit$test$response$time > 0))
  readings <- length(aged$response$time)
  units <- count_units_read(aged)
  lead <- paste0("The answer rests on ", if (is_bayes(fit)) "the priors and on ", "only ")
  if (readings < 10L) {
    paste0(lead, count_of(readings, "reading"), " after time 0, too few to check the model by.")
  } else if (units < 10L) {
    paste0(lead, count_of(units, "unit"), ", too few to show well how units differ.")
  }
}

#' Sentences, if the threshold lies far beyond the wear that was measured
#' @inheritParams measured_wear
#' @noRd
far_threshold_caution <- function(fit) {
  wear <- measured_wear(fit)
  most <- which.max(wear$share)
  if (!isTRUE(wear$share[most] * far_beyond[["wear"]] < 1)) {
    return(NULL)
  }
  own <- fit$test$degradation
  reached <- on_own_scale(fit, wear$reading[most])
  side <- fit$formula[[2L]]
  paste0(
    "The threshold, ", format(own$threshold), ", lies far beyond the wear that was measured. The ",
    "fitted mean path went at most ", format_percent(signif(wear$share[most], 2L)), " of the way ",
    "there", if (is.call(side)) paste(" in", deparse1(side)),
    if (!is.null(reached)) {
      paste0(", to ", own$labels[["variable"]], " = ", format_number(reached, 4L))
    },
    ". The rest is extrapolated as a power of time, and the bounds do not allow for another shape."
  )
}

#' Sentences, if life or a time that was asked about lies far beyond what was measured
#'
#' Acceleration makes a short test stand for a long time in use, so that is the measure. A time
#' within it still rests on the stress law alone, which matters where it dwarfs the test.
#' @inheritParams report_cautions
#' @noRd
far_time_caution <- function(fit, brief, answer) {
  asked <- asked_times(brief, answer)
  last <- max(fit$test$response$time)
  equivalent <- equivalent_times(fit, brief)[asked$use]
  beyond <- asked$time / equivalent
  far <- any(beyond > far_beyond[["equivalent"]])
  ratio <- if (far) beyond else asked$time / last
  excess <- ratio / far_beyond[[if (far) "equivalent" else "length"]]
  # The verdict rests on the required time, so that is named first.
  i <- order(!(excess > 1 & asked$name == "required time"), -excess)[1L]
  if (!isTRUE(excess[i] > 1)) {
    return(NULL)
  }
  times <- function(ratio) paste(format_figure(ratio, 2L), "times")
  lead <- paste0(
    "The ", asked$name[i], ", ", time_in_words(asked$time[i], brief),
    ", lies far beyond what was measured: it is ", times(asked$time[i] / last),
    " the length of the test, ", time_in_words(last, brief)
  )
  stands <- paste0(time_in_words(equivalent[i], brief, 3L), " at ", brief$names[asked$use[i]])
  paste0(lead, if (!has_stress(fit$law)) {
    ". Wear is taken to keep to its power of time for that long."
  } else if (far) {
    paste0(
      ", and ", times(beyond[i]), " what the test stands for by the stress law, ", stands,
      ". Wear is taken to keep to its power of time for that long."
    )
  } else {
    paste0(
      ". Only the stress law bridges the gap: by it the test stands for ", stands,
      ". Slow wear that stress does not speed up would not have shown."
    )
  })
}

#' The finite times that a report speaks of, at each use condition
#' @inheritParams report_cautions
#' @return A `data.frame` of `name`, `time` and the position of the `use`.
#' @noRd
asked_times <- function(brief, answer) {
  rows <- function(table, name, time) {
    use <- rep(seq_along(brief$names), each = NROW(table) / length(brief$names))
    list(name = rep_len(name, length(use)), time = as.double(time), use = use)
  }
  all <- stack_tables(list(
    rows(answer$required, "required time", answer$required$at),
    rows(answer$life, paste(life_name(answer$life$at), "life"), answer$life$estimate),
    rows(answer$reliability, "time asked about", answer$reliability$at)
  ))
  take_rows(all, is.finite(all$time))
}
