# Any other error, or a warning that is not the package's own, fails the test.
expect_result_or_refusal <- function(bytes, ...) {
  result <- tryCatch(
    suppressWarnings(read_bytes(bytes, ...), classes = "accelife_suspect_input"),
    error = identity, warning = identity
  )
  sound <- inherits(result, "accelife_bad_input")
  if (is.data.frame(result)) {
    response <- as.matrix(result[1:2])
    sound <- nrow(result) > 0 && !anyNA(response) && all(response >= 0) &&
      all(result$count >= 0, result$upper >= result$lower) &&
      identical(names(result), make.names(names(result), unique = TRUE))
  }
  testthat::expect(sound, paste(c(deparse(bytes), format(result)), collapse = " "))
}

test_that("generated tables are read back exactly", {
  withr::local_seed(1)
  for (i in 1:40) {
    n <- sample(8, 1)
    data <- data.frame(
      time = sample(1e8, n) / 100, status = rbinom(n, 1, 0.6), volts = sample(-99:99, n) / 10
    )
    marks <- sample(list(c(".", ""), c(".", ","), c(",", "."), c(",", " "), c(".", "'")), 1)[[1]]
    written <- function(x) {
      formatC(x, format = "f", digits = 2, decimal.mark = marks[1], big.mark = marks[2])
    }
    words <- sample(list(c("S", "F"), c("censored", "Failed"), c("no", "yes"), 0:1), 1)[[1]]
    cells <- cbind(
      c("Life [h]", written(data$time)), c("Failed", words[data$status + 1]),
      c("VOLTS", written(data$volts))
    )
    cells[] <- paste0("\"", cells, "\"")
    lines <- apply(cells[, sample(3)], 1, paste, collapse = sample(c(",", ";", "\t"), 1))
    expect_equal(read_lines(lines), data, tolerance = 1e-15)
  }
})

test_that("tables of random cells give a result or a classed error", {
  withr::local_seed(2)
  headers <- c(
    "time", "Hours", "status", "censored", "count", "lower", "upper", "Temp (C)", "note", "unit",
    "", "start", "end", "Qty", "Failed", "mode", "Last inspected", "N", "freq"
  )
  cells <- c(
    rep(c("1", "0", "25", "300"), 6), "", "", "F", "S", "yes", "5+", "1,234", "2.5", "1-2", "<3",
    "n/a", "-", "Inf", "h", "(h)", "Total", "\"", "#REF!", "\u00b0C", "+", "1e999", "7 h", "Left",
    "12:30", "2026-01-05", "1/77", "Mean"
  )
  for (i in 1:150) {
    width <- sample(4, 1)
    row <- function(pool) paste(sample(pool, width), collapse = c(",", ";")[i %% 2 + 1])
    lines <- c(row(headers), replicate(sample(3, 1), row(cells)))
    expect_result_or_refusal(charToRaw(paste(lines, collapse = "\n")))
  }
})

test_that("damaged text gives a result or a classed error", {
  withr::local_seed(3)
  text <- "Test\r\nTemp (\u00b0C);Time (h);Status;Count\r\n85;1.800,5;F;1\r\n105;\"900\";S;12\r\n"
  for (i in 1:90) {
    encoding <- c("UTF-8", "UTF-16LE", "CP1252")[i %% 3 + 1]
    bytes <- iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
    places <- sample(length(bytes), sample(3, 1))
    expect_result_or_refusal(switch(sample(4, 1),
      replace(bytes, places, as.raw(sample(0:255, length(places)))),
      bytes[-places],
      head(bytes, places[1]),
      as.raw(sample(0:255, places[1], replace = TRUE))
    ))
  }
})

test_that("a damaged file of any layout gives a result or a classed error", {
  withr::local_seed(4)
  strays <- c(charToRaw(",,\n\n\"0019.:/+- xF"), as.raw(c(0, 13, 200)))
  for (sample in layout_samples()) {
    bytes <- charToRaw(paste(sample$lines, collapse = "\n"))
    for (i in 1:16) {
      places <- sample(length(bytes), sample(3, 1))
      damaged <- switch(sample(4, 1),
        replace(bytes, places, sample(strays, length(places))),
        append(bytes, sample(strays, 1), places[1]),
        bytes[-places],
        head(bytes, places[1])
      )
      do.call(expect_result_or_refusal, c(list(damaged), sample$arguments))
    }
  }
})
