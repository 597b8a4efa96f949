# What a report adds for a fit with batches.

#' The sentence that says whose life the answer is
#' @param fit An `alt_fit`.
#' @noRd
describe_new_batch <- function(fit) {
  if (has_batches(fit)) "The predictions are for a unit of a new batch, and not of a tested one."
}

#' A sentence, if there are too few batches to show how they scatter
#' @inheritParams report_answer
#' @noRd
few_batches_caution <- function(fit, brief) {
  if (!has_batches(fit) || !is_free(fit)[batch_coefficient(fit)]) {
    return(NULL)
  }
  batches <- length(tested_batches(without_empty_rows(fit)))
  if (batches < 10L) {
    paste0(
      "The scatter between batches rests on only ", batches,
      if (batches == 1L) " batch" else " batches", " of ", code(batch_variable(fit)), ", ",
      if (is_bayes(fit)) {
        "so its prior matters."
      } else if (brief$bounds$interval == "calibrated") {
        "so its estimate tends to be too small. Only the calibrated bounds allow for that."
      } else {
        "so its estimate tends to be too small, and these bounds too narrow: calibrate them."
      }
    )
  }
}

#' Each batch's factor, and whether they differ
#' @inheritParams report_cautions
#' @noRd
batches_section <- function(fit, brief, checks) {
  if (!has_batches(fit)) {
    return(NULL)
  }
  table <- batch_table(fit, brief$bounds$level)
  names(table) <- c("batch", "units", "failures", "estimate", "lower", "upper")
  deviation <- fit$coefficients[batch_coefficient(fit)]
  html_section(
    "batches", "Batches",
    html_text(
      describe_new_batch(fit), "Its distribution is the mean over all the batches that could be",
      "made.", paste0("With ", names(deviation), " = ", format_number(deviation, 3L), ","),
      if (deviation > 0) {
        paste(
          "95% of them have a factor on the rate between",
          enumerate(format_number(exp(stats::qnorm(c(0.025, 0.975)) * deviation), 3L)),
          "times the median batch's."
        )
      } else {
        "they are all alike."
      }
    ),
    html_text(describe_batch_test(checks)),
    html_table(
      "batch-factors", "Each batch's factor on the rate: above 1, it fails sooner",
      stats::setNames(list(group_names(table$batch)), batch_variable(fit)),
      c(
        list(Units = format_count(table$units), Failed = format_count(table$failures)),
        estimate_columns(table, brief, "Factor")
      )
    ),
    html_aside(paste(
      "These are", interval_names[[usual_interval(fit, "wald")]], "bounds. The factor of a batch",
      "with few failures is drawn towards 1."
    ))
  )
}

#' The test of whether batches differ, in sentences
#' @inheritParams report_cautions
#' @noRd
describe_batch_test <- function(checks) {
  test <- checks[["batches"]] %||% no_test("It needs a fit by maximum likelihood.")
  if (is.na(test$p_value)) {
    return(c("No test was made of whether the batches differ.", test$problem))
  }
  shown <- test_columns(test$statistic, test$p_value)
  paste0(
    if (test$p_value < 0.05) "The batches differ" else "The data do not show that batches differ",
    ": the likelihood-ratio statistic", if (checks$without_priors) ", without the priors,", " is ",
    format_number(shown[[1L]]), ", with a p-value of ", shown[[2L]], "."
  )
}
