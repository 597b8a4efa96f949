designs <- list(small = study_design(5), large = study_design(20))
study <- alt_study(study_truth(), designs, 40, c("mps", "mle"), seed = 1)
long <- summary(study)

test_that("the default has a row for each design and term, and a column for each method", {
  table <- alt_table(study)
  expect_named(table, c("design", "term", "mps", "mle"))
  rows <- long[long$method == "mle", ]
  expect_identical(as.list(table[1:2]), as.list(rows[c("design", "term")]))
  expect_identical(table$mle, sprintf("%.4f (%.4f)", rows$mean, rows$mse))
  expect_identical(alt_table(long), table)
  skip_if_not_installed("knitr")
  expect_length(knitr::kable(table), 14)
})

test_that("any labels go across or down, with several cells, digits and terms", {
  cells <- c(bias = "{bias}", n = "{ n_ok }/40")
  table <- alt_table(study, cells, c("design", "method"), 2, term = "c")
  labels <- c("small mps", "small mle", "large mps", "large mle")
  expect_named(table, c("term", paste(labels, "bias"), paste(labels, "n")))
  expect_identical(unlist(table[6:9], use.names = FALSE), rep("40/40", 4))
  table <- alt_table(study, c("{mean}", "{mse}"), NULL, c(1, 3), c("method", "design"), "shape")
  rows <- long[long$term == "shape", ]
  expect_identical(table[[3]], sprintf("%.1f", rows$mean))
  expect_identical(table[[4]], sprintf("%.3f", rows$mse))
})

test_that("intervals label the rows only where the cells depend on them", {
  study <- alt_study(study_truth(), designs$small, 20,
    interval = c("wald", "profile"), level = c(0.9, 0.99), seed = 1
  )
  expect_named(alt_table(study), c("term", "mle"))
  table <- alt_table(study, "{coverage}", "level", 2, term = "c")
  expect_named(table, c("term", "interval", "0.9", "0.99"))
  coverage <- subset(summary(study), term == "c")$coverage
  expect_identical(table$`0.9`, sprintf("%.2f", coverage[c(1, 3)]))
})

test_that("no number is hidden, gaps are dashes, and text stays text", {
  numbers <- data.frame(term = letters[1:7], x = c(-0.126, 3e-9, 2.5e7, NA, Inf, 0, -0.006))
  expect_identical(
    alt_table(numbers, "{x}", NULL, 2)$value,
    c("-0.13", "3.0e-09", "2.5e+07", "-", "Inf", "0.00", "-0.01")
  )
  texts <- data.frame(term = c("{x}", "%s"), method = c("a b", "\\1"), x = c("{term}", "0.50"))
  table <- alt_table(texts, "{{{x}}} 5%")
  expect_identical(as.list(table), list(
    term = c("{x}", "%s"), "a b" = c("{{term}} 5%", "-"), "\\1" = c("-", "{0.50} 5%")
  ))
  withr::local_options(OutDec = ",")
  expect_identical(alt_table(numbers[1, ], "{x}.", NULL, 1)$value, "-0,1.")
})

test_that("what cannot be laid out is refused by name", {
  expect_bad_input(alt_table(study, "{stop('run')}"), "name of a column")
  expect_bad_input(alt_table(study, "{mean"), "braces")
  expect_bad_input(alt_table(study, rows = "term"), "share a cell.*`design`")
  expect_bad_input(alt_table(rbind(long, long)), "same in every column")
  expect_bad_input(alt_table(study, columns = "size"), "`columns`")
  expect_bad_input(alt_table(study, term = "z"), "`term`")
  expect_bad_input(alt_table(study, digits = 1:2), "`digits`")
  expect_bad_input(alt_table(study, NA), "`cell`")
  expect_bad_input(alt_table(long[0, ]), "`study`")
  expect_bad_input(alt_table(), "`study`")
})
