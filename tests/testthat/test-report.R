skip_if_not_installed("ggplot2")
skip_if_not_installed("htmltools")
skip_if_not_installed("xml2")

fit_a <- alt_fit(formula_a, data_a, "weibull")

# The page as Chromium holds it once it has loaded, with what a probe found there.
open_in_browser <- function(file) {
  browser <- Sys.which(c("chromium", "chromium-browser", "google-chrome", "google-chrome-stable"))
  browser <- browser[nzchar(browser)]
  if (length(browser) == 0L) {
    skip_if(Sys.getenv("CI") == "", "No Chromium on the PATH")
    stop("Continuous integration needs Chromium on the PATH.")
  }
  folder <- withr::local_tempdir()
  source <- readLines(file, encoding = "UTF-8")
  probe <- "<script>addEventListener('load', () => {
    for (const image of document.images) {
      image.dataset.pixels = image.naturalWidth;
      image.dataset.shown = image.getBoundingClientRect().width;
    }
    document.body.dataset.fetched = performance.getEntriesByType('resource').length;
  })</script>"
  # The probe goes before the page's policy, which forbids any script after it.
  page <- file.path(folder, "page.html")
  writeLines(sub("<head>", paste0("<head>", probe), source, fixed = TRUE), page, useBytes = TRUE)
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    paste0("--user-data-dir=", file.path(folder, "profile")),
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox", "--dump-dom",
    paste0("file://", normalizePath(page, "/"))
  )
  dump <- file.path(folder, "dump.html")
  system2(browser[[1]], shQuote(flags), stdout = dump, stderr = FALSE, timeout = 120)
  xml2::read_html(dump, encoding = "UTF-8")
}

test_that("a browser shows pictures, predict()'s figures and users' text, and fetches nothing", {
  skip_on_cran()
  name <- "<script>{x}"
  lots <- c("<img src=x>", "</td>{y}&amp; \u00b5")
  data <- data_a
  data[[name]] <- factor(rep_len(lots, 15), lots)
  fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C") + `<script>{x}`, data, "weibull")
  use <- stats::setNames(data.frame(c(40, 55), lots), c("temp", name))
  file <- withr::local_tempfile(fileext = ".html")
  devices <- dev.list()
  withr::local_seed(1)
  seed <- .Random.seed
  alt_report(
    fit, file, use, p = c(0.1, 0.5), times = 2e4, level = 0.9, title = "</title><b>T", reps = 199
  )
  expect_identical(dev.list(), devices)
  expect_identical(.Random.seed, seed)
  page <- open_in_browser(file)

  images <- find_all(page, "//img")
  expect_equal(xml2::xml_attr(images, "data-pixels"), rep("1650", 5))
  expect_true(all(as.numeric(xml2::xml_attr(images, "data-shown")) > 300))
  expect_equal(text_of(page, "//body/@data-fetched"), "0")
  expect_match(text_of(page, "//@src | //@href"), "^(data:|#)")
  expect_false(grepl("url(", text_of(page, "//style"), fixed = TRUE))

  figures <- function(...) {
    both <- calibrated(fit, use, ..., level = 0.9, reps = 199)
    lower <- calibrated(fit, use, ..., level = 0.9, reps = 199, side = "lower")$lower
    cbind(both$estimate, lower, both$lower, both$upper, deparse.level = 0)
  }
  expect_close(table_numbers(page, "life"), figures(p = c(0.1, 0.5)), 1e-4)
  expect_close(table_numbers(page, "reliability"), figures("reliability", times = 2e4), 1e-3)
  expect_close(table_numbers(page, "coefficients")[, 1], coef(fit), 1e-4)

  expect_length(find_all(page, "//body//script | //b"), 0)
  expect_equal(text_of(page, "//title | //h1"), rep("</title><b>T", 2))
  expect_true(name %in% text_of(page, "//table[@id='levels']//th"))
  expect_true(all(lots %in% text_of(page, "//table[@id='levels']//td")))
  expect_equal(
    text_of(page, "//section/@id"),
    c("answer", "data", "model", "plots", "checks", "families", "warnings", "reproduce")
  )
  use[[name]] <- "<i>{z}"
  expect_error(alt_report(fit, file, use), lots[2], fixed = TRUE, class = "accelife_bad_input")
})

test_that("a requirement is met only if the one-sided bound reaches it at every use", {
  use <- data.frame(temp = c(40, 50))
  expected <- calibrated(fit_a, use, "reliability", times = 1e4, side = "lower", reps = 199)
  least <- min(expected$lower)
  verdict <- function(reliability) {
    requirement <- list(time = 1e4, reliability = reliability)
    report_without_pictures(fit_a, use, requirement = requirement, reps = 199)
  }
  met <- verdict(least)
  expect_equal(met[1:3], list(estimate = expected$estimate, bound = expected$lower, met = TRUE))
  expect_equal(text_of(met$page, "//div[@class='verdict met']/strong"), "The requirement is met.")
  missed <- verdict(least + 1e-7)
  expect_false(missed$met)
  text <- text_of(missed$page, "//div[@class='verdict unmet']")
  expect_match(text, "not met.*temp = 50.*The estimate reaches")
  expect_lt(as.numeric(sub(".*at least ([0-9.]+)%.*", "\\1", text)), 100 * (least + 1e-7))
})

test_that("a verdict that a family as good would reverse comes with a caution", {
  bound_under <- function(dist) {
    fit <- alt_fit(formula_a, data_a, dist)
    predict(fit, use_a, "reliability", times = 1e4, side = "lower")$lower
  }
  bounds <- vapply(c("lognormal", "weibull"), bound_under, 0)
  report_at <- function(reliability) {
    requirement <- list(time = 1e4, reliability = reliability)
    report_without_pictures(fit_a, use_a, requirement = requirement, interval = "wald")
  }
  between <- report_at(mean(bounds))
  expect_true(between$met)
  expect_match(between$cautions, "not met under the .*Lognormal", all = FALSE)
  expect_match(text_of(between$page, "//ul[@class='cautions']/li"), "See [A-Za-z ]*[a-z][.]$")
  row <- text_of(between$page, "//table[@id='verdicts']//tr[td[1]='Lognormal']/td")
  expect_close(row[2], bounds[["lognormal"]], 1e-4)
  expect_identical(row[3], "not met")
  expect_false(any(grepl("requirement", report_at(0.01)$cautions)))
})

test_that("use conditions harsher than the test are pointed out, and times can have a unit", {
  use <- data.frame(temp = c(125, 313))
  report <- report_without_pictures(fit_a, use, interval = "wald", time_unit = "<h>")
  expect_match(report$cautions[1], "shorter life at temp = 313 \u00b0C than")
  expect_match(text_of(report$page, "//div[@class='verdict']/strong"), "[0-9] <h>$")
  expect_match(text_of(report$page, "//section[@id='answer']/p"), "Times are in <h>.")
  expect_bad_input(report_without_pictures(fit_a, use_a, time_unit = 1), "`time_unit`")
})

test_that("the report has the checks, the other families and calls that reproduce it", {
  report <- report_without_pictures(fit_a, use_a)
  expect_close(report$estimate, 37186, 1e-4)
  expect_identical(report$met, NA)
  expect_close(table_numbers(report$page, "pooled")[, 2], alt_gof(fit_a)$p_boot, 0.05)
  expect_close(table_numbers(report$page, "acceleration")[3, 1], 166.77, 1e-4)
  others <- alt_compare(formula_a, data_a, acts_on = "time", use = use_a)
  expect_close(table_numbers(report$page, "comparison")[, 2], others$estimate, 1e-4)

  calls <- parse(text = text_of(report$page, "//section[@id='reproduce']/pre"))
  expect_equal(coef(eval(calls[[2]][[3]])), coef(fit_a))
  expect_equal(eval(calls[[3]]$use), use_a)
  expect_match(
    text_of(report$page, "//section[@id='reproduce']/p"), format(packageVersion("accelife")),
    fixed = TRUE
  )
})

test_that("every warning is in the report: the fit's, and those of making it", {
  data <- transform(data_a, count = 2)
  fit <- suppressWarnings(alt_fit(Surv(time, status) ~ linear(temp), data, "weibull"))
  raised <- capture_warnings(
    report <- report_without_pictures(fit, use_a, requirement = list(time = 1, reliability = 0.5))
  )
  expect_match(raised[1], "not positive at temp = 40")
  listed <- text_of(report$page, "//section[@id='warnings']//li")
  expect_equal(listed, gsub("`", "", report$warnings))
  expect_gt(length(fit$notes), 0)
  for (text in c(fit$notes, raised)) {
    expect_equal(sum(endsWith(report$warnings, text)), 1, info = text)
  }
  expect_false(report$met)
})

test_that("checks that refuse the data give their reason, and a law without stress needs no use", {
  fit <- alt_fit(Surv(lower, upper, type = "interval2") ~ 1, every_way_test("weibull"), "weibull")
  report <- report_without_pictures(fit)
  expect_match(text_of(report$page, "//section[@id='checks']"), "no definition under interval")
  expect_match(text_of(report$page, "//div[@class='verdict']/p"), "^At the tested stress")
  expect_equal(report$bound, calibrated(fit, p = 0.1, side = "lower")$lower)
})

test_that("a failed write leaves the old file whole, and nothing beside it", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("old", file)
  write_atomically <- accelife:::write_atomically
  cut_short <- function(bytes, path) writeBin(bytes[1:2], path)
  for (fault in list(cut_short, function(...) stop("The disk is full."))) {
    environment(write_atomically) <- list2env(
      list(writeBin = fault), parent = asNamespace("accelife")
    )
    expect_bad_input(write_atomically(charToRaw("new text"), file, "report"), "unchanged")
  }
  expect_bad_input(alt_report(fit_a, file, data.frame(temp = -300)), "absolute zero")
  expect_equal(readLines(file), "old")
  expect_equal(list.files(folder, all.files = TRUE, no.. = TRUE), "report.html")
  accelife:::write_atomically(charToRaw("new\n"), file, "report")
  expect_equal(readLines(file), "new")
})

test_that("bad arguments are refused before any work", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("time,status", file.path(folder, "data.csv"))
  expect_bad_input(alt_report(fit_a, file.path(folder, "data.csv"), use_a), "not HTML")
  expect_bad_input(alt_report(fit_a, folder, use_a), "is a folder")
  expect_bad_input(alt_report(fit_a, file.path(folder, "no", "r.html"), use_a), "does not exist")
  expect_bad_input(alt_report(fit_a, use = use_a), "`file`")
  expect_bad_input(alt_report(fit_a, file), "`use`.*`temp`")
  expect_bad_input(alt_report(fit_a, file, use_a, requirement = list(time = 1)), "`requirement`")
  expect_bad_input(
    alt_report(fit_a, file, use_a, requirement = list(time = 1, reliability = 90)), "reliability"
  )
  expect_bad_input(alt_report(fit_a, file, use_a, interval = "none"), "`interval`")
  expect_bad_input(alt_report(data_a, file, use_a), "`fit`")
  expect_false(file.exists(file))
})

test_that("a report's one bootstrap gives the bounds of a fresh one", {
  fit <- alt_fit(formula_a, data_a, "weibull", "lse")
  use <- data.frame(temp = 40)
  bound <- function(fit, reps = 60, seed = 3) {
    predict(fit, use, p = 0.1, interval = "bootstrap", side = "lower", reps = reps, seed = seed)
  }
  report <- report_without_pictures(fit, use, reps = 60, seed = 3)
  expect_identical(report$bound, bound(fit)$lower)

  request <- accelife:::interval_request(fit, "wald", reps = 60, seed = 3)
  kept <- accelife:::with_bootstrap(fit, request)
  expect_identical(bound(kept, seed = 4), bound(fit, seed = 4))
  expect_identical(bound(kept, reps = 50), bound(fit, reps = 50))
  # Doubling each replicate's unit of time doubles its lives, so these are the replicates in use.
  saved <- matrix(kept$bootstrap$saved, ncol = 60)
  kept$bootstrap$saved <- c(saved * c(2, 1, 1, 1))
  expect_close(bound(kept)$lower, 2 * bound(fit)$lower, 1e-12)
})
