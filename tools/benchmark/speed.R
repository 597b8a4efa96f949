# accelife beside its peers. Each function returns whether its rows reach their floors.

three_levels <- data.frame(s = c(0.5, 0.75, 1))
four_methods <- c("mle", "lse", "mps", "cvm")
gompertz_truth <- c(a = 1, c = 0.6, b = 0.5)

censored_test <- function(s) {
  life <- rweibull(length(s), 2, 1 / s)
  data.frame(s = s, time = pmin(life, 1.5), status = as.numeric(life <= 1.5))
}

run_study <- function(reps, methods = four_methods) {
  model <- alt_model(~ power(s), "gompertz", gompertz_truth)
  summary(alt_study(model, alt_design(three_levels, 20), reps, methods, seed = 1))
}

# optim stops early, and cannot reach b = 0, so the typical difference is what is compared.
study_agrees <- function() {
  model <- alt_model(~ power(s), "gompertz", gompertz_truth)
  design <- alt_design(three_levels, 20)
  ours <- as.data.frame(alt_study(model, design, 50, four_methods, seed = 1))
  samples <- split(simulate(model, 50, seed = 1, design = design), ~sim)
  theirs <- sapply(samples, function(data) plain_estimates(data, "power", gompertz_truth)["c", ])
  all(vapply(four_methods, function(method) {
    median(abs(ours$estimate[ours$method == method & ours$term == "c"] - theirs[method, ])) < 1e-3
  }, NA))
}

bench_study <- function() {
  one <- seconds(function() run_study(1e5)) / 1e5
  peer <- seconds(function() plain_study(gompertz_truth, "power", 20, 100)) / 100
  alone <- run_study(2e4)
  RcppParallel::setThreadOptions(2)
  on.exit(RcppParallel::setThreadOptions(1))
  two <- seconds(function() run_study(1e5)) / 1e5
  c(
    compare("Study replicate: 4 estimators, 60 units; optim", one, peer, 200, study_agrees()),
    compare("The same on two threads; one thread", two, one, 1.7, identical(run_study(2e4), alone))
  )
}

bench_tables <- function() {
  settings <- merge(
    data.frame(law = c("linear", "power")),
    data.frame(a = c(1, 0.8, 0.6, 0.6, 0.6, 0.8), c = c(0.6, 0.6, 0.6, 0.8, 1, 0.8), b = 0.5)
  )
  truths <- lapply(seq_len(nrow(settings)), function(i) unlist(settings[i, -1]))
  models <- Map(function(law, truth) {
    alt_model(reformulate(paste0(law, "(s)")), "gompertz", truth)
  }, settings$law, truths, USE.NAMES = FALSE)
  designs <- lapply(c(10, 20, 30), alt_design, stress = three_levels)
  ours <- function() summary(alt_study(models, designs, 1000, four_methods, seed = 1))
  peer <- 100 * seconds(function() {
    for (n in c(10, 20, 30)) Map(plain_study, truths, settings$law, n, 10)
  }, batches = 1)
  compare(
    "Du and Gui's 144,000 fits; optim on 1% of them", seconds(ours, 3), peer, 100,
    all(ours()$n_failed == 0)
  )
}

bench_grid <- function() {
  truth <- c(a = 0.6, c = 0.8, b = 0.5)
  model <- alt_model(~ power(s), "smpog", c(truth, alpha = 1.2))
  design <- alt_design(three_levels, 50)
  samples <- split(simulate(model, 10, seed = 1, design = design), ~sim)
  alphas <- seq(0.4, 2.6, 0.1)
  control <- alt_control("grid", list(alpha = alphas))
  ours <- function() {
    vapply(samples, function(data) {
      suppressWarnings(alt_fit(time ~ power(s), data, "smpog", control = control))$objective
    }, 1)
  }
  peer <- function() vapply(samples, function(data) min(plain_grid(data, alphas, truth)), 1)
  in_study <- function() alt_study(model, design, 200, seed = 1, control = control)
  # optim stops early, and cannot reach b = 0.
  agree <- all(ours() <= peer() + 1e-8) && close_to(ours(), peer(), 1e-3)
  each <- seconds_in_turn(list(ours, in_study, peer)) / c(10, 200, 10)
  c(
    compare("Algorithm 1: 23 nodes, 150 units; optim", each[1], each[3], 50, agree),
    compare("The same within a study; optim", each[2], each[3], 50, agree)
  )
}

bench_one_fit <- function() {
  data <- censored_test(rep(three_levels$s, each = 20))
  ours <- function(dist) function() alt_fit(Surv(time, status) ~ power(s), data, dist)
  weibull <- function() survival::survreg(survival::Surv(time, status) ~ log(s), data)
  gompertz <- function() {
    flexsurv::flexsurvreg(survival::Surv(time, status) ~ log(s), data = data, dist = "gompertz")
  }
  row <- function(work, dist, peer, floor) {
    agree <- close_to(as.numeric(logLik(ours(dist)())), as.numeric(logLik(peer())), 1e-6)
    compare(work, seconds(ours(dist)), seconds(peer), floor, agree)
  }
  c(
    row("One censored Weibull fit, 60 units; survreg", "weibull", weibull, 3),
    row("The same, Gompertz; flexsurvreg", "gompertz", gompertz, 20)
  )
}

bench_bootstrap <- function() {
  data <- censored_test(rep(three_levels$s, each = 20))
  fit <- alt_fit(Surv(time, status) ~ power(s), data, "weibull")
  peer_fit <- survival::survreg(survival::Surv(time, status) ~ log(s), data)
  ours <- function() alt_boot(fit, 2000, seed = 1)$coefficients[, "c"]
  peer <- function() survreg_bootstrap(peer_fit, data, 1.5, 2000)
  compare(
    "2,000 bootstrap replicates; a loop over survreg", seconds(ours), seconds(peer, 1), 100,
    abs(sd(ours()) / sd(peer()) - 1) < 0.1
  )
}

bench_million <- function() {
  stresses <- list("3 levels" = sample(three_levels$s, 1e6, TRUE), continuous = runif(1e6, 0.5, 1))
  floor <- c(avx512 = 80, avx2 = 55, portable = 20)[[kernel_in_use()]]
  unlist(Map(function(s, label) {
    data <- censored_test(s)
    # Columns with these names are searched for values that would change the fit.
    wide <- data.frame(
      s = s, time = data$time, failed = data$status, count = 1, removed = 0L, Status = "F",
      serial = seq_along(s)
    )
    ours <- list(
      weibull = function() alt_fit(Surv(time, status) ~ power(s), data, "weibull"),
      gompertz = function() alt_fit(Surv(time, status) ~ power(s), data, "gompertz"),
      "unused columns" = function() alt_fit(Surv(time, failed) ~ power(s), wide, "weibull")
    )
    peer <- function() survival::survreg(survival::Surv(time, status) ~ log(s), data)
    slope <- -coef(peer())[[2]]
    # survreg has no Gompertz, so that fit must instead have a score of zero.
    agrees <- function(fit) {
      score <- attr(alt_objective(fit)(coef(fit)), "gradient")
      c(score %*% vcov(fit) %*% score) < 1e-8 &&
        (fit$dist == "gompertz" || close_to(coef(fit)[["c"]], slope, 1e-6))
    }
    taken <- seconds_in_turn(c(ours, peer = peer))
    vapply(names(ours), function(what) {
      work <- paste0("A million rows, ", label, ", ", what, "; survreg")
      compare(work, taken[[what]], taken[["peer"]], floor, agrees(ours[[what]]()))
    }, NA)
  }, stresses, names(stresses)))
}

# Without survivors, a column `status` that the formula leaves out is read to its end.
bench_unused_status <- function() {
  data <- censored_test(sample(three_levels$s, 1e6, TRUE))[c("s", "time")]
  fit <- function(data) function() alt_fit(time ~ power(s), data, "weibull")
  taken <- seconds_in_turn(list(fit(data.frame(data, status = 1)), fit(data)))
  ratio <- taken[1] / taken[2]
  at_most("A million failures with an unused `status` of ones; without", ratio, 1.25, "times")
}

bench_loocv <- function() {
  unlist(lapply(c(1e3, 1e4), function(rows) {
    data <- censored_test(runif(rows, 0.5, 1))
    fit <- alt_fit(Surv(time, status) ~ power(s), data, "weibull")
    refits <- function() {
      vapply(1:20, function(i) {
        others <- survival::survreg(survival::Surv(time, status) ~ log(s), data[-i, ])
        predict(others, data[i, ], type = "quantile", p = 0.5)
      }, 0)
    }
    compare(
      sprintf("alt_loocv(), %d rows; survreg on 20 of the folds", rows),
      seconds(function() alt_loocv(fit)), seconds(refits, 1) * rows / 20, rows / 4,
      close_to(alt_loocv(fit)$predictions$predicted[1:20], refits(), 1e-6)
    )
  }))
}

bench_shapes <- function() {
  formula <- Surv(time, status) ~ x + strata(s)
  environment(formula) <- asNamespace("survival")
  unlist(Map(function(rows, floor) {
    data <- censored_test(rep_len(three_levels$s, rows))
    data$x <- log(data$s)
    ours <- function() alt_fit(formula, data, "weibull")
    peer <- function() survival::survreg(formula, data)
    taken <- seconds_in_turn(list(ours, peer), 3)
    compare(
      sprintf("A shape for each of three strata, %g rows; survreg", rows), taken[1], taken[2],
      floor, close_to(as.numeric(logLik(ours())), as.numeric(logLik(peer())), 1e-6)
    )
  }, c(60, 1e5), c(1, 10)))
}

bench_counts <- function() {
  table <- data.frame(from = 0:3, to = c(1:3, NA), share = c(2, 3, 3, 2))
  unlist(lapply(c(1e5, 1e9), function(units) {
    fit <- alt_fit(Surv(from, to, type = "interval2") ~ 1, table, "weibull",
      weights = units / 10 * table$share
    )
    work <- sprintf("2,000 bootstrap replicates of four inspection counts, %g units", units)
    at_most(work, seconds(function() alt_boot(fit, 2000, seed = 1)), 0.2, "s")
  }))
}

bench_profile <- function() {
  data <- censored_test(rep(three_levels$s, each = 20))
  use <- data.frame(s = seq(0.2, 0.5, length.out = 50))
  unlist(Map(function(dist, ceiling) {
    fit <- suppressWarnings(alt_fit(Surv(time, status) ~ power(s), data, dist))
    each <- seconds(function() predict(fit, use, p = 0.1, interval = "profile")) / 100
    at_most(paste("A profile bound on B10 from 60 units,", dist), 1000 * each, ceiling, "ms")
  }, c("weibull", "smpog"), c(0.1, 5)))
}

bench_intervals <- function() {
  model <- alt_model(~ power(s), "weibull", c(a = 1, c = 1, shape = 2))
  design <- alt_design(three_levels, 20, censor_time(1.5))
  levels <- c(0.95, 0.99)
  ours <- function(reps = 2e4) {
    study <- alt_study(model, design, reps, interval = "wald", level = levels, seed = 1)
    as.numeric(alt_table(study, "{coverage}", "level", term = "c")[-1])
  }
  samples <- split(simulate(model, 200, seed = 1, design = design), ~sim)
  peer <- function() {
    rowMeans(vapply(samples, function(data) {
      fit <- survival::survreg(survival::Surv(time, status) ~ log(s), data)
      abs(coef(fit)[[2]] + 1) <= qnorm((1 + levels) / 2) * sqrt(vcov(fit)[2, 2])
    }, c(NA, NA)))
  }
  compare(
    "Coverage at two levels, a replicate; survreg", seconds(ours) / 2e4, seconds(peer) / 200, 50,
    close_to(ours(200), peer(), 1e-9)
  )
}

bench_step <- function() {
  unlist(lapply(c(100, 1e5), function(rows) {
    data <- data.frame(censored_test(runif(rows, 0.5, 1)), x = matrix(runif(4 * rows), rows))
    formula <- survival::Surv(time, status) ~ log(s) + x.1 + x.2 + x.3 + x.4
    ours <- function() step(alt_fit(formula, data, "weibull"), trace = 0)
    peer <- function() step(survival::survreg(formula, data), trace = 0)
    compare(
      sprintf("step() from five terms, %d rows; survreg", rows), seconds(ours), seconds(peer),
      if (rows > 100) 10 else 1, close_to(AIC(ours()), AIC(peer()), 1e-8)
    )
  }))
}

bench_plan <- function() {
  model <- alt_model(~ arrhenius(temp, "C"), "weibull", c(a = 2e5, c = 0.65, shape = 2))
  plan <- function() {
    alt_plan(model, 100, censor_time(3000), use = data.frame(temp = 40), range = c(40, 125))
  }
  at_most("An optimum plan", seconds(plan), 0.5, "s")
}
