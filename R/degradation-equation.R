# A fit of readings in words and numbers.

#' The units, the readings and the threshold of a test
#' @param test A test of degradation.
#' @noRd
describe_readings <- function(test) {
  own <- test$degradation
  paste0(
    count_of(length(test$response$time), "reading"), " of ",
    count_of(count_units_read(test), "unit"), ", which fail at ", own$labels[["variable"]], " = ",
    format(own$threshold)
  )
}

#' The `equation` of a degradation fit, and `remarks` on it
#' @param fit An `alt_degradation`.
#' @param digits `integer(1)`.
#' @noRd
describe_wear <- function(fit, digits) {
  own <- fit$test$degradation
  shown <- stats::setNames(format_number(fit$coefficients, digits), names(fit$coefficients))
  rate <- c(by_role(shown, about_coefficients(fit)), boltzmann = "k")
  side <- deparse1(fit$formula[[2L]], backtick = TRUE)
  noise <- c(destructive = "w + error", path = "w + error", wiener = "wear", gamma = "wear")
  distance <- format_number(abs(own$limit - fit$coefficients[["initial"]]), digits)
  equation <- c(
    paste(side, "=", shown[["initial"]], if (own$rising) "+" else "-", noise[[own$process]]),
    paste0("w = (eta * t)^", shown[["power"]]), describe_rate(fit, rate)
  )
  sigma <- shown[["sigma"]]
  error <- paste0("The error is normal with sd ", sigma, ".")
  increments <- paste0("increments, with the mean dw and the variance ", sigma, "^2 dw.")
  list(equation = paste0("  ", equation), remarks = c(
    switch(own$process,
      destructive = error,
      path = c(error, paste0(
        "Each unit multiplies eta by exp(u), where u is normal with sd ", shown[["sd_unit"]], "."
      )),
      wiener = paste("Wear has independent normal", increments),
      gamma = paste("Wear has independent gamma", increments)
    ),
    paste0(
      "A unit fails when ", side, if (own$process == "path") ", without the error,", " has ",
      if (own$rising) "risen" else "fallen", " by ", distance, ", to ",
      format_number(own$limit, digits), "."
    ),
    if (isTRUE(own[["assumed"]])) "No reading is at time 0, so `initial` is taken as 0.",
    describe_units(fit, rate)
  ))
}
