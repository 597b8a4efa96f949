# The table in `?accelife`, in groups of rows: a task, its call and the help page to read.
# test-tasks.R runs every call.
tasks <- list(
  "Lives: how they were seen" = list(
    c("They are in a CSV or xlsx file", "read_alt(file)", "read_alt"),
    c("Every unit failed", 'alt_fit(time ~ power(volt), lives, "weibull")', "alt_fit"),
    c(
      "Some units survived (type I or II)",
      'alt_fit(Surv(time, status) ~ power(volt), lives, "weibull")', "alt_fit"
    ),
    c(
      "A row stands for several units",
      'alt_fit(Surv(time, status) ~ power(volt), lives, "weibull", weights = count)', "alt_fit"
    ),
    c(
      "Inspections found them (interval censoring)",
      'alt_fit(Surv(from, to, type = "interval2") ~ power(volt), lives, "weibull")', "alt_fit"
    ),
    c(
      "Testing a device uses it up (one-shot)",
      'alt_fit(one_shot(time, failed, tested) ~ power(volt), shots, "weibull")', "alt_fit"
    ),
    c(
      "Units had run before (late entry)",
      'alt_fit(Surv(entry, time, status) ~ power(volt), lives, "weibull")', "alt_fit"
    ),
    c(
      "Units left at each failure (progressive)",
      'alt_fit(progressive(time, removed) ~ power(volt), lives, "weibull")', "alt_fit"
    ),
    c(
      "A hybrid or adaptive rule ended the test",
      paste(
        'alt_fit(Surv(time, status) ~ power(volt), lives, "weibull",',
        "design = censor_hybrid(2000, r = 15))"
      ),
      "censor_time"
    ),
    c(
      "Few units failed, or none",
      paste(
        'alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), lives, "exponential",',
        "fixed = c(c = 0.7))"
      ),
      "alt_fit"
    ),
    c(
      "Several ways to fail (competing risks)",
      'alt_fit(Surv(time, status) ~ power(volt), lives, "weibull", mode = cause)', "accelife-modes"
    ),
    c(
      "Units came from lots that differ",
      'alt_fit(Surv(time, status) ~ power(volt) + (1 | lot), lives, "weibull")', "accelife-batches"
    )
  ),
  "Lives: the stress" = list(
    c(
      "There was none, or one level", 'alt_fit(Surv(time, status) ~ 1, lives, "weibull")',
      "alt_fit"
    ),
    c(
      "Temperature", 'alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), lives, "weibull")',
      "alt_fit"
    ),
    c(
      "Temperature, with voltage or humidity",
      'alt_fit(Surv(time, status) ~ arrhenius(temp, "C") + power(volt), lives, "weibull")',
      "alt_fit"
    ),
    c(
      "Several makes were compared",
      'alt_fit(Surv(time, status) ~ power(volt) + make, lives, "weibull")', "alt_fit"
    ),
    c(
      "It rose in steps (step-stress)",
      paste(
        'alt_fit(Surv(time, status) ~ power(volt), varied, "weibull",',
        "steps = data.frame(start = c(0, 500), volt = c(30, 50)))"
      ),
      "alt_profile"
    ),
    c(
      "It rose along a ramp",
      paste(
        'alt_fit(Surv(time, status) ~ power(volt), varied, "weibull",',
        'steps = alt_profile(table, "linear"))'
      ),
      "alt_profile"
    ),
    c(
      "It went round a cycle",
      paste(
        'alt_fit(Surv(time, status) ~ power(volt), varied, "weibull",',
        "steps = alt_profile(table, period = 1000))"
      ),
      "alt_profile"
    ),
    c(
      "It was logged for each unit",
      'alt_fit(Surv(start, stop, status) ~ power(volt), logs, "weibull", unit = id)', "alt_fit"
    ),
    c(
      "On some units only (partial acceleration)",
      'alt_fit(Surv(time, status) ~ accelerated(harsh), lives, "weibull")', "alt_fit"
    ),
    c(
      "From a time on (partial acceleration)",
      'alt_fit(Surv(time, status) ~ accelerated(after = 500), varied, "weibull")', "alt_fit"
    )
  ),
  "Lives: other models" = list(
    c(
      "Scatter changes with stress",
      paste(
        'alt_fit(Surv(time, status) ~ power(volt), lives, "weibull",',
        "shapes = list(shape = ~ power(volt)))"
      ),
      "accelife-shapes"
    ),
    c(
      "Each make has its own scatter",
      'alt_fit(Surv(time, status) ~ power(volt) + strata(make), lives, "weibull")',
      "accelife-shapes"
    ),
    c(
      "Only some units can fail",
      'alt_fit(Surv(time, status) ~ power(volt), screened, alt_limited("weibull"))', "alt_limited"
    ),
    c(
      "None can fail early",
      'alt_fit(Surv(time, status) ~ power(volt), lives, alt_shifted("weibull"))', "alt_shifted"
    ),
    c(
      "The distribution is my own",
      paste(
        "alt_fit(Surv(time, status) ~ power(volt), lives,",
        'alt_family("Mine", cumhaz = ~ log1p((eta * t)^k), start = c(k = 1)))'
      ),
      "alt_family"
    ),
    c(
      "A coefficient is known roughly (Bayes)",
      paste(
        'alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), lives, "weibull", method = "bayes",',
        "prior = list(c ~ between(0.6, 0.9)))"
      ),
      "accelife-bayes"
    ),
    c(
      "It must match median-rank regression",
      'alt_fit(Surv(time, status) ~ power(volt), lives, "weibull", method = "rank")', "alt_fit"
    )
  ),
  "Wear (degradation) and strength" = list(
    c(
      "Measuring a unit destroys it",
      "alt_degradation(wear ~ power(volt), readings, hours, threshold = 5)", "alt_degradation"
    ),
    c(
      "Each unit wears at its own rate",
      'alt_degradation(wear ~ power(volt), readings, hours, threshold = 5, "path", unit = id)',
      "alt_degradation"
    ),
    c(
      "Wear wanders, and may turn back",
      'alt_degradation(wear ~ power(volt), readings, hours, threshold = 5, "wiener", unit = id)',
      "alt_degradation"
    ),
    c(
      "Wear jumps, and never turns back",
      'alt_degradation(wear ~ power(volt), readings, hours, threshold = 5, "gamma", unit = id)',
      "alt_degradation"
    ),
    c(
      "A strength must exceed a stress", 'stress_strength(strengths, stresses, "weibull")',
      "stress_strength"
    )
  ),
  "Is the model right?" = list(
    c("Look at it", "plot(fit, use = use)", "plot.alt_fit"),
    c("Test the family", "alt_gof(fit)", "alt_gof"),
    c("Test the law and the common shape", "anova(fit)", "anova.alt_fit"),
    c("Test each stress", 'drop1(fit, test = "Chisq")', "drop1.alt_fit"),
    c(
      "Try other families", "alt_compare(Surv(time, status) ~ power(volt), lives, use = use)",
      "alt_compare"
    ),
    c("Predict each unit from the others", "alt_loocv(fit)", "alt_loocv")
  ),
  "What does the fit say?" = list(
    c("Its parameters, as engineers quote them", "summary(fit, use = use)", "summary.alt_fit"),
    c("Bounds on them", 'confint(fit, method = "profile")', "confint.alt_fit"),
    c("The B10 life in use", "predict(fit, use, p = 0.1)", "predict.alt_model"),
    c(
      "A bound on it to rely on",
      'predict(fit, use, p = 0.1, interval = "calibrated", side = "lower")', "accelife-coverage"
    ),
    c(
      "The reliability at a time", 'predict(fit, use, "reliability", times = 5000)',
      "predict.alt_model"
    ),
    c("The mean life", 'predict(fit, use, "mean")', "predict.alt_model"),
    c("The FIT rate", 'predict(fit, use, "fit", times = 87600)', "predict.alt_model"),
    c("Life of a unit that has run", "predict(fit, use, p = 0.1, age = 2000)", "predict.alt_model"),
    c(
      "Life under a mix of stresses",
      "predict(fit, alt_profile(data.frame(share = c(0.9, 0.1), volt = c(10, 20))))", "alt_profile"
    ),
    c("The acceleration factor", "alt_acceleration(fit, use)", "alt_acceleration"),
    c("Failures to come in a fleet", "alt_forecast(fit, horizon = 8760, fleet)", "alt_forecast"),
    c(
      "Whether a requirement is met, in a report",
      "alt_report(fit, page, use, requirement = list(time = 1000, reliability = 0.9))",
      "alt_report"
    )
  ),
  "Before a test" = list(
    c(
      "State a guess", 'alt_model(~ power(volt), "weibull", c(a = 1e-9, c = 4, shape = 2))',
      "alt_model"
    ),
    c(
      "Choose the stresses and units",
      "alt_plan(model, n = 60, censor_time(2000), use = use, range = c(10, 50))", "alt_plan"
    ),
    c(
      "Size a test that is to be passed",
      "alt_demonstrate(time = 1000, reliability = 0.9, level = 0.9)", "alt_demonstrate"
    ),
    c(
      "Describe a test of my own",
      "alt_design(data.frame(volt = c(30, 50)), n = 20, censor_time(2000))", "alt_design"
    ),
    c("Find its precision", "alt_precision(model, design, use)", "alt_precision"),
    c("Simulate its data", "simulate(model, design = design)", "simulate.alt_model"),
    c(
      "Study estimators or bounds on it", 'alt_study(model, design, method = c("mle", "mps"))',
      "alt_study"
    )
  )
)

#' The table of tasks, as lines of documentation
#'
#' It is Rd, since a cell in Markdown cannot hold a `|`. Only HTML wraps a cell, so a terminal and
#' a PDF get each call below its task.
#' @noRd
tasks_table <- function() {
  laid_out <- function(heading, row) {
    unlist(lapply(names(tasks), function(name) {
      c(sprintf(heading, name), lapply(tasks[[name]], function(task) do.call(row, as.list(task))))
    }))
  }
  cells <- laid_out("\\tab \\tab \\cr \\strong{%s} \\tab \\tab \\cr", function(task, call, page) {
    sprintf("%s \\tab \\code{%s} \\tab \\link{%s} \\cr", task, call, page)
  })
  lines <- laid_out("\n%s", function(task, call, page) {
    if (grepl("-", page, fixed = TRUE)) page <- quoted(page)
    # Lines break only after a comma.
    wrapped <- strwrap(gsub("(?<!,) ", "#", call, perl = TRUE), 75L, indent = 6L, exdent = 8L)
    c(sprintf("  %-44s ?%s", task, page), chartr("#", " ", wrapped))
  })
  c(
    "@section Find your call:",
    "`\"weibull\"` stands for your family and `power(volt)` for your stress law: [alt_fit()] lists",
    "both. `fit`, `model` and `design` come from [alt_fit()], [alt_model()] and [alt_design()].",
    "`use` is a data frame of use conditions, such as `data.frame(volt = 10)`, and `table` is one",
    "of stresses with the `start` of each. Any other name is your data or one of their columns.",
    "The rows on lives can be combined, but for a few pairs: see [accelife-combinations].",
    "",
    "\\ifelse{html}{\\tabular{lll}{",
    "\\strong{My test or question} \\tab \\strong{Call} \\tab \\strong{Read more} \\cr", cells,
    "}}{\\preformatted{", lines, "}}"
  )
}
