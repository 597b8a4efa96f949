# The table of tasks in ?accelife.

task_rows <- unlist(tasks, recursive = FALSE, use.names = FALSE)

# Everything that the table's calls name.
task_objects <- function(folder) {
  model <- alt_model(~ power(volt), "weibull", c(a = 1e-9, c = 4, shape = 2))
  levels <- data.frame(volt = c(30, 40, 50))
  design <- alt_design(levels, n = 20, censor_hybrid(2000, r = 15))
  lives <- simulate(model, design = design, seed = 1)[c("volt", "time", "status")]
  fit <- alt_fit(Surv(time, status) ~ power(volt), lives, "weibull")
  row <- seq_len(nrow(lives))
  failed <- lives$status == 1
  lives <- cbind(lives,
    temp = 2 * lives$volt + c(20, 30), harsh = lives$volt > 30, make = c("A", "B"),
    count = 2, removed = row %% 2, entry = lives$time / 10 * (row %% 2),
    from = ifelse(failed, 50 * floor(lives$time / 50), lives$time),
    to = ifelse(failed, 50 * ceiling(lives$time / 50), Inf),
    cause = ifelse(failed, c("seal", "wire", "wire"), NA),
    lot = LETTERS[ceiling(ave(lives$time, lives$volt, FUN = rank) / 5)]
  )
  table <- data.frame(start = c(0, 500), volt = c(30, 50))
  varied <- simulate(model, design = alt_design(n = 40, steps = table), seed = 1)
  varied <- varied[c("time", "status")]
  late <- which(varied$time > 500)
  logs <- rbind(
    with(varied, data.frame(
      id = seq_along(time), start = 0, stop = pmin(time, 500), status = time <= 500, volt = 30
    )),
    data.frame(id = late, start = 500, stop = varied$time[late], status = TRUE, volt = 50)
  )
  weak <- alt_model(~ power(volt), alt_limited("weibull"), c(coef(model), fraction = 0.4))
  readings <- expand.grid(hours = c(100, 200, 400, 800), id = 1:12)
  readings$volt <- rep(levels$volt, each = 16)
  rate <- 2e-6 * readings$volt^2 * withr::with_seed(1, exp(rnorm(12, sd = 0.2)))[readings$id]
  readings$wear <- rate * readings$hours + withr::with_seed(2, runif(48, 0, 0.1))
  list(
    lives = lives, varied = varied, logs = logs, table = table, readings = readings,
    screened = simulate(weak, design = alt_design(levels, 40, censor_time(3000)), seed = 1),
    shots = data.frame(
      expand.grid(time = c(300, 900), volt = c(30, 40)),
      failed = c(1, 8, 9, 19), tested = 20
    ),
    strengths = qweibull(ppoints(20), 10, 900), stresses = qweibull(ppoints(20), 4, 500),
    model = model, design = design, use = data.frame(volt = 10),
    fit = fit, fleet = data.frame(volt = 10, age = 2000, count = 500),
    file = system.file("extdata", "insulation.csv", package = "accelife"),
    page = file.path(folder, "report.html")
  )
}

test_that("every call in the table of tasks runs, and none is taken for a mistake", {
  skip_if_not_installed("ggplot2")
  skip_if_not_installed("htmltools")
  # Below the global environment a call sees only what a user's would.
  objects <- list2env(task_objects(withr::local_tempdir()), parent = globalenv())
  # The default bounds would take seconds.
  objects$alt_report <- function(...) alt_report(..., interval = "wald")
  withr::local_seed(1)
  for (task in task_rows) {
    call <- str2lang(task[2L])
    # A fit warns of a column such as `count` that it is not told of.
    lives <- objects$lives[intersect(names(objects$lives), all.vars(call))]
    problem <- tryCatch(
      {
        suppressMessages(ignoring_bounds(eval(call, list(lives = lives), objects)))
        NULL
      },
      error = conditionMessage,
      warning = conditionMessage
    )
    expect_null(problem, info = task[2L])
  }
})

test_that("the table of tasks has every function but those that serve another", {
  called <- unlist(lapply(task_rows, function(task) all.names(str2lang(task[2L]))))
  expect_setequal(
    setdiff(grep("^alt_", getNamespaceExports("accelife"), value = TRUE), called),
    c("alt_boot", "alt_control", "alt_information", "alt_ks", "alt_objective", "alt_table")
  )
})
