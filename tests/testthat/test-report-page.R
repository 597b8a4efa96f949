for (package in c("ggplot2", "htmltools", "xml2")) skip_if_not_installed(package)

quick_report <- function(fit, ...) report_without_pictures(fit, ..., interval = "wald")
code_on <- function(page) parse(text = text_of(page, "//section[@id='reproduce']/pre"))

test_that("a report rounds its figures, gives the parameters, and names the unit of time once", {
  data <- transform(data_a, kilocycles = 1000 * time)
  fit <- alt_fit(Surv(kilocycles, status) ~ arrhenius(temp, "C"), data, "weibull")
  report <- quick_report(
    fit, use_a, p = 1 - exp(-1), times = c(1234567, 1e9), time_unit = "kilocycles",
    requirement = list(time = 1000, reliability = 0.9)
  )
  page <- report$page
  expect_lt(1 - report$bound, 1e-8)
  expect_match(
    text_of(page, "//div[@class='verdict met']/p"),
    "at 1,000 kilocycles.*estimated at over 99.9999%, and is at least 99.9999% with"
  )
  expect_equal(text_of(page, "//table[@id='required']//td[@class='number']"), rep("> 0.999999", 4))
  expect_equal(text_of(page, "//table[@id='life']//td[2]"), "B63.21")
  expect_equal(text_of(page, "//table[@id='reliability']//td[2]"), c("1,234,567", "1,000,000,000"))
  expect_no_match(text_of(page, "//p | //li | //td"), "(^|[^.0-9])[0-9]{7}|`")

  peer <- survival::survreg(survival::Surv(kilocycles, status) ~ I(1 / (temp + 273.15)), data)
  expected <- c(predict(peer, data.frame(temp = c(40, 85, 105, 125))), 1 / peer$scale)
  expect_close(table_numbers(page, "parameters")[, 1], signif(expected, 5))
  expect_equal(table_numbers(page, "parameters")[1, ], table_numbers(page, "life")[1, -2])

  titles <- unlist(lapply(report$labels, `[`, c("x", "y")))
  expect_true("kilocycles" %in% tolower(titles))
  expect_no_match(tolower(titles), "kilocycles.*kilocycles")
  expect_length(find_all(page, "//dl | //section[@id='signatures']"), 0)
})

test_that("figures are rounded, unless that would hide them from a requirement", {
  expect_equal(format_figure(c(1673958.3, 3e12, 2e-7)), c("1,674,000", "3e+12", "2e-07"))
  expect_equal(format_number(c(1673958.3, 20240115)), c("1.674e+06", "20240115"))
  expect_equal(format_capped(c(1e-30, 0.5, 0.999999999631)), c("< 0.000001", "0.5", "> 0.999999"))
  expect_equal(
    format_capped(1 - c(2e-8, 0.5e-8, 1e-12), 1 - 1e-8),
    c("0.99999998", "0.999999995", "> 0.999999999")
  )
  expect_equal(format_percent(c(0.912345, 1 / 3)), c("91.2345%", "33.33%"))
})

test_that("code in the package's sentences is set as code, and users' backticks stay", {
  data <- cbind(data_a[-1], `o ven` = data_a$temp, lot = c("`a`", "b`", "b`"))
  fit <- alt_fit(
    Surv(time, status) ~ power(`o ven`) + lot, data, "weibull",
    shapes = list(shape = ~ power(`o ven`))
  )
  use <- data.frame(`o ven` = 40, lot = "`a`", check.names = FALSE)
  page <- quick_report(fit, use, title = "`T`", time_unit = "`h`")$page
  expect_true("shape" %in% text_of(page, "//ul[@class='cautions']//code"))
  expect_match(text_of(page, "//ul[@class='cautions']"), "The shape shape follows.*lot = `a`")
  expect_match(text_of(page, "//div[@class='verdict']/p"), "lot = `a`, .* `h`, and")
  expect_equal(text_of(page, "//h1"), "`T`")
  expect_false(any(c("a", "h", "T") %in% text_of(page, "//section[@id='answer']//code")))

  words <- list(text = character(), names = "`o ven`")
  pieces <- split_at_code("Try `power(`o ven`)` for `o ven`.", words)
  expect_equal(
    vapply(pieces, as.character, ""),
    c("Try ", "<code>power(`o ven`)</code>", " for ", "<code>o ven</code>", ".")
  )
})

test_that("`about` heads the page as text, and brings lines to sign on", {
  fit <- alt_fit(time ~ 1, data_g, "exponential")
  about <- list("<b>Part" = "`M` & <i>", Lot = 100000, Date = as.Date("2020-02-03"), Lot = "a\nb")
  texts <- c("`M` & <i>", "100000", "2020-02-03", "a\nb")
  page <- quick_report(fit, about = about)$page
  expect_equal(text_of(page, "//dl[@id='about']/dt"), names(about))
  expect_equal(text_of(page, "//dl[@id='about']/dd"), texts)
  expect_length(find_all(page, "//b | //i"), 0)
  expect_length(find_all(page, "//section[last()]//span[.='Signature']"), 3)
  expect_equal(eval(code_on(page)[[3]]$about), stats::setNames(texts, names(about)))
  classed <- list(
    Date = strptime("2020-02-03", "%F"), Soak = as.difftime(5, units = "hours"),
    Rig = numeric_version("1.2.3")
  )
  expect_identical(check_about(classed), c(Date = "2020-02-03", Soak = "5 hours", Rig = "1.2.3"))
  for (bad in list("text", c(a = "x", "y"), list(a = 1:2), c(a = NA), list(a = list(1)), sum)) {
    expect_bad_input(quick_report(fit, about = bad), "`about`")
  }
})

test_that("the code on the page makes families and settings by their own functions", {
  burr <- alt_family(
    "Burr", cdf = ~ 1 - (1 + (eta * t)^k)^-m, start = c(k = 1, m = 1), lower = c(m = 0),
    upper = c(k = 50)
  )
  plain <- alt_family("plain", cumhaz = ~ eta * t)
  control <- alt_control(positions = "blom", draws = 100)
  for (value in list(list(a = alt_limited(alt_shifted("gamma")), b = burr), plain, control)) {
    text <- deparse_call(call("list", value))
    expect_no_match(text, "structure")
    expect_identical(eval(str2lang(text))[[1]], value)
  }
})

test_that("a life that is never reached is called infinite", {
  data <- data.frame(time = c(1, 2, 4, 7, 100), status = c(1, 1, 1, 1, 0), n = c(1, 1, 1, 1, 200))
  fit <- alt_fit(Surv(time, status) ~ 1, data, alt_limited("exponential"), weights = n)
  page <- suppressWarnings(quick_report(fit))$page
  expect_match(text_of(page, "//div[@class='verdict']"), "B10 life: infinite.*fewer units")
})

test_that("columns that cannot fit across a page are joined", {
  words <- stats::setNames(as.list(101.5 + 1:20), paste0("s", 1:20))
  page <- xml2::read_html(as.character(html_table("t", "", words, list(Units = 3))))
  cells <- chartr("\u00a0", " ", text_of(page, "//td"))
  expect_equal(cells, c(toString(paste(names(words), "=", words)), "3"))
  expect_equal(table_numbers(page, "t"), matrix(3))
})
