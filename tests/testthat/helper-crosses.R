# Random crosses of every family, law, history, law of shapes, mode, batch, rule of censoring,
# estimator, interval and question, in small tests. Each depends on its seed alone. The property
# tests, tools/hard-samples.R, tools/properties.R and the sanitizers share them.

# A case has its `traits`, the function `fun` that fits it with its `arguments`, the `unit` of its
# times, and `nominal` coefficients of the right size.
cross_case <- function(seed) {
  withr::local_seed(seed)
  case <- if (runif(1) < 0.12) wear_cross() else life_cross(life_traits())
  case$traits$interval <- one_of(
    wald = 3, "wald-plain" = 1, profile = 4, calibrated = 2, bootstrap = 1, "bootstrap-t" = 1
  )
  case$arguments$method <- case$traits$method
  if (case$traits$method == "bayes") {
    case$traits$interval <- one_of("equal-tailed" = 1, hpd = 1)
    case$arguments$control <- alt_control(chains = 2, draws = 500)
  }
  with_held(case, one_of(nothing = 14, last = 3, "all but a" = 2, bounded = 1))
}

# One of the arguments' names, with their values as odds.
one_of <- function(...) sample(names(c(...)), 1, prob = c(...))

with_held <- function(case, held) {
  nominal <- case$nominal
  case$traits$held <- held
  case$arguments$fixed <- switch(held, last = tail(nominal[-1], 1), "all but a" = nominal[-1])
  if (held == "bounded") case$arguments[[one_of(lower = 1, upper = 1)]] <- tail(nominal, 1)
  case
}

# Lives ------------------------------------------------------------------------------------------

untimed_censoring <- c("inspections", "withdrawals", "one-shot", "left")
grouped_censoring <- c("progressive", "adaptive", "progressive hybrid", "binomial")

life_traits <- function() {
  x <- list(
    history = one_of(
      constant = 10, change = 1, steps = 2, ramp = 2, cycle = 1, waves = 1, mission = 1, log = 2
    ),
    modes = as.integer(one_of("1" = 15, "2" = 4, "3" = 1)), batches = runif(1) < 0.2,
    shapes = one_of(constant = 7, stress = 1, group = 1, strata = 1),
    acts_on = one_of(time = 1, rate = 1), declared = runif(1) < 0.6
  )
  x$family <- replicate(x$modes, cross_family_name())
  shapeless <- x$family == "exponential"
  if (all(shapeless) || (any(shapeless) && x$shapes == "strata")) x$shapes <- "constant"
  steady <- x$history %in% c("constant", "change")
  x$law <- one_of(
    power = 6, bare = 1, linear = x$history != "change", arrhenius = 2, eyring = 1,
    "two stresses" = 1, none = steady, accelerated = x$history == "constant"
  )
  odds <- c(
    none = 2, time = 4, failures = 1, "hybrid first" = 1, "hybrid last" = 1, progressive = 1,
    adaptive = 1, "progressive hybrid" = 1, binomial = 1, users = 1, inspections = 1,
    withdrawals = 1, "one-shot" = 1, left = 1, "late entry" = 1
  )
  if (x$history == "log") odds[c(untimed_censoring, grouped_censoring, "late entry")] <- 0
  x$censoring <- one_of(odds)
  # Pairs without a definition are drawn too, but rarely.
  plain <- x$modes == 1 && !x$batches && !x$censoring %in% c(untimed_censoring, "late entry")
  ranking <- c(lse = 1, wls = 1, cvm = 1, pce = 1, mps = 2, ade = 2, rtade = 2, rank = 0.2)
  if (all(x$family %in% survreg_dists)) ranking[["rank"]] <- 6
  x$method <- one_of(mle = 10, bayes = if (plain) 2.5 else 1, ranking * if (plain) 1 else 0.03)
  x$question <- one_of(
    quantile = 4, reliability = 2, hazard = 1, mean = 1, coefficient = 2, acceleration = 1,
    forecast = 1.5, mission = steady, incidence = 3 * (x$modes > 1), "own batch" = 3 * x$batches
  )
  x
}

cross_family_name <- function() {
  own <- one_of(
    weibull = 4, lognormal = 3, loglogistic = 1, exponential = 1, gompertz = 2, smpog = 0.5,
    expgompertz = 0.5, gamma = 1, gengamma = 0.5, birnbaum = 1, invgauss = 1, normal = 1, chen = 1,
    burr = 0.5, lomax = 0.5
  )
  paste(c(if (runif(1) < 0.1) "limited", if (runif(1) < 0.1) "shifted", own), collapse = " ")
}

cross_family <- function(name) {
  words <- rev(strsplit(name, " ")[[1]])
  family <- if (words[1] %in% names(paper_families)) paper_family(words[1]) else words[1]
  for (word in words[-1]) family <- match.fun(paste0("alt_", word))(family)
  family
}

cross_laws <- c(
  power = "power(s)", bare = "s", linear = "linear(s)", arrhenius = "arrhenius(temp, 'C')",
  eyring = "eyring(temp, 'C')", "two stresses" = "power(s) + x", none = "1",
  accelerated = "accelerated(x)"
)

life_cross <- function(x) {
  # Chen's family has a clock.
  unit <- if (any(endsWith(x$family, "chen"))) 1 else 10^sample(c(0, 0, -6, 4), 1)
  dist <- setNames(lapply(x$family, cross_family), LETTERS[seq_len(x$modes)])
  design <- cross_design(x, unit)
  seen <- as_observed(cross_lives(x, dist, design, unit), x, design, unit)
  right <- c(
    cross_laws[[x$law]], if (x$history == "change") sprintf("accelerated(after = %g)", unit),
    if (x$shapes == "strata") "strata(g)", if (x$batches) "(1 | lot)"
  )
  model <- list(
    formula = reformulate(right, seen$left, env = globalenv()),
    dist = if (x$modes > 1) dist else dist[[1]], acts_on = x$acts_on
  )
  if (x$shapes %in% c("stress", "group")) {
    shapes <- setdiff(coefficient_roles(alt_model(~1, model$dist))$parameter, "eta")
    model$shapes <- law_for(sample(shapes, 1), if (x$shapes == "stress") ~ power(s) else ~x)
  }
  # A pair without a definition has no model.
  form <- tryCatch(do.call(alt_model, model), accelife_bad_input = function(error) NULL)
  list(
    traits = x, fun = "alt_fit", arguments = c(model, seen$arguments), unit = unit,
    nominal = if (is.null(form)) c(a = 1) else nominal_coef(form, x, unit, seen$first / 4)
  )
}

coefficient_roles <- function(model) getFromNamespace("about_coefficients", "accelife")(model)

# Lives near `unit`, under a law whose factor is about 1.
nominal_coef <- function(model, x, unit, threshold) {
  about <- coefficient_roles(model)
  usual <- c(
    eta = 0.5 / unit / x$modes, b = 0.5 / unit, alpha = 2, theta = 1.5, shape = 1.8, sigma = 0.6,
    q = 0.5, k = 0.8, m = 2, fraction = 0.8, threshold = threshold
  )
  coef <- setNames(usual[about$parameter], about$names)
  normal <- endsWith(x$family, "normal") & !endsWith(x$family, "lognormal")
  coef[about$parameter == "sigma" & about$mode %in% which(normal)] <- 0.5 * unit
  coef[about$role == "slope"] <- 0
  if (x$law == "eyring") coef[about$role == "slope" & about$parameter == "eta"] <- 0.19
  coef[about$role == "accel"] <- 1.5
  coef[about$squared] <- 0.3
  coef
}

with_temp <- function(table) replace(table, "temp", list(70 + 15 * table$s))

cross_steps <- function(history, unit) {
  two <- function(column, at, mild, harsh) {
    table <- data.frame(profile = rep(c("mild", "harsh"), each = length(at)), s = c(mild, harsh))
    with_temp(replace(table, column, list(at)))
  }
  swing <- two("start", c(0, 0.2) * unit, c(1, 2), c(2, 5))
  switch(history,
    steps = , log = two("start", c(0, 0.7, 1.4) * unit, c(1, 1.5, 3), c(2, 4, 3)),
    ramp = alt_profile(two("start", c(0, 2) * unit, c(sample(0:1, 1), 3), c(1, 8)), "linear"),
    cycle = alt_profile(swing, period = 0.47 * unit),
    waves = alt_profile(swing, "linear", period = 0.53 * unit),
    mission = alt_profile(two("share", c(0.7, 0.3), c(1, 2), c(2, 5)))
  )
}

cross_design <- function(x, unit) {
  steps <- cross_steps(x$history, unit)
  grouped <- x$shapes %in% c("group", "strata") || x$law %in% c("two stresses", "accelerated")
  stress <- expand.grid(stringsAsFactors = FALSE, c(
    if (is.null(steps)) list(s = c(1, 2, 4)) else list(profile = c("mild", "harsh")),
    list(x = if (grouped) 0:1 else 0, lot = seq_len(if (x$batches) sample(c(2, 3, 8), 1) else 1))
  ))
  stress$g <- stress$x == 1
  if (is.null(steps)) stress <- with_temp(stress)
  pairs <- max(ceiling(sample(c(6, 12, 24, 48), 1) * x$modes / nrow(stress)), 2)
  alt_design(stress, 2 * pairs, cross_rule(x$censoring, pairs, runif(1, 1, 4) * unit), steps)
}

# A rule for `pairs` pairs of units.
cross_rule <- function(censoring, pairs, end) {
  k <- sample(2, 1)
  groups <- 2 * pairs / k
  r <- ceiling(0.6 * groups)
  removed <- tabulate(sample(r, groups - r, TRUE), r)
  switch(censoring,
    none = NULL, failures = censor_failures(r), "hybrid first" = censor_hybrid(end, r),
    "hybrid last" = censor_hybrid(end / 2, r, "last"), progressive = censor_progressive(removed, k),
    adaptive = censor_progressive(removed, k, end / 3),
    "progressive hybrid" = censor_progressive(removed, k, end, "hybrid"),
    binomial = censor_binomial(r, 0.3, k), inspections = censor_inspections(1:4 * end / 4),
    withdrawals = censor_inspections(1:4 * end / 4, 1),
    users = censor_by(function(lives) {
      lost <- end * runif(length(lives), 0.3, 2)
      list(time = pmin(lives, lost), status = lives <= lost)
    }),
    censor_time(end)
  )
}

# Lives under a power law. A quarter of the tests are Weibull, as are those that their own family
# cannot give.
cross_lives <- function(x, dist, design, unit) {
  draw <- function(x, dist) {
    formula <- if (x$batches) ~ power(s) + (1 | lot) else ~ power(s)
    if (x$modes == 1) dist <- dist[[1]]
    form <- alt_model(formula, dist, acts_on = x$acts_on)
    about <- coefficient_roles(form)
    coef <- nominal_coef(form, replace(x, "law", "power"), unit, 0.2 * unit)
    coef <- coef * exp(runif(length(coef), -0.5, ifelse(about$parameter == "fraction", 0.2, 0.5)))
    coef[about$role == "slope"] <- runif(x$modes, 0.3, 1.3)
    coef[about$squared] <- sample(c(0, 0.2, 0.8), 1)
    simulate(alt_model(formula, dist, coef, x$acts_on), design = design)
  }
  as_weibull <- function(...) draw(replace(x, "family", "weibull"), replace(dist, TRUE, "weibull"))
  data <- if (runif(1) < 0.25) as_weibull() else
    tryCatch(draw(x, dist), accelife_bad_input = as_weibull)
  if (x$modes > 1) data$mode[runif(nrow(data)) < sample(c(0, 0.1, 0.5), 1)] <- NA
  data[names(data) != "sim"]
}

# The formula's `left` side, the `arguments` that say how the test was run, and its `first` time.
as_observed <- function(data, x, design, unit) {
  rule <- design$censoring[[1]]
  times <- c(data$time, data$upper, unit)
  left <- formula_for(data, rule)[[2]]
  arguments <- list(steps = cross_profile_of(design), design = if (x$declared) design)
  if (x$censoring %in% c("one-shot", "left", "late entry")) {
    data$look <- rule$time * sample(c(0.2, 0.5, 1), nrow(data), TRUE)
    data$early <- data$status == 1 & data$time <= data$look
    arguments$design <- NULL
    left <- switch(x$censoring,
      "one-shot" = quote(one_shot(look, early, 1)),
      left = quote(Surv(lower, upper, type = "interval2")),
      quote(Surv(look, time, status))
    )
    data <- seen_at_looks(data, x$censoring)
  } else if (x$history == "log") {
    data <- as_logged(data, design$steps)
    left <- quote(Surv(start, stop, status))
    arguments <- list(unit = quote(id))
  }
  arguments <- c(list(data = data), Filter(Negate(is.null), arguments))
  if (x$modes > 1) arguments$mode <- quote(mode)
  list(left = left, arguments = arguments, first = min(times[times > 0], na.rm = TRUE))
}

cross_profile_of <- function(design) {
  if (!is.null(design$steps)) getFromNamespace("profile_of", "accelife")(design$steps)
}

# Units that are examined once, that are first seen late, or that enter late.
seen_at_looks <- function(data, censoring) {
  if (censoring == "one-shot") {
    if (!is.null(data$mode)) data$mode[!data$early] <- NA
    return(data)
  }
  data$look <- data$look * rbinom(nrow(data), 1, 0.6) / 2
  early <- data$status == 1 & data$time <= data$look & data$look > 0
  if (censoring == "late entry") {
    return(data[data$time > data$look, ])
  }
  data$lower <- ifelse(early, NA, data$time)
  data$upper <- ifelse(early, data$look, ifelse(data$status == 1, data$time, NA))
  data
}

# A row for each step that each unit reached.
as_logged <- function(data, steps) {
  steps$stop <- ifelse(c(steps$start[-1], 0) > 0, c(steps$start[-1], 0), Inf)
  rows <- merge(cbind(data, id = seq_len(nrow(data))), steps)
  rows <- rows[rows$start < rows$time, names(rows) != "profile"]
  rows$status[rows$stop < rows$time] <- 0
  if (!is.null(rows$mode)) rows$mode[rows$status == 0] <- NA
  rows$stop <- pmin(rows$stop, rows$time)
  rows
}

# Readings ---------------------------------------------------------------------------------------

# A small, noisy and oddly scaled test of degradation.
wear_cross <- function() {
  process <- sample(all_processes, 1)
  increments <- process %in% c("wiener", "gamma")
  scale <- 10^sample(c(-9, -2, 0, 0, 3, 9), 1)
  unit <- 10^sample(c(-4, 0, 0, 6), 1)
  times <- unit * sort(c(if (runif(1) < 0.6) 0, 1, runif(sample(c(1, 3, 8), 1), 0.05, 0.95)))
  power <- exp(runif(1, -1.2, 1))
  slope <- runif(1, 0.3, 3) / power
  coef <- c(
    a = scale^(1 / power) / unit / 4^slope, c = slope,
    initial = if (increments && times[1] > 0) 0 else scale * sample(c(0, 1, -30, 1e4), 1),
    power = power,
    sigma = sample(c(1e-4, 0.01, 0.05, 0.15, 0.4), 1) * if (increments) sqrt(scale) else scale,
    sd_unit = if (process == "path") sample(c(0.05, 0.3, 1), 1)
  )
  sign <- sample(c(-1, 1), 1)
  data <- wear_test(process, sample(c(2, 4, 10), 1), coef, sign, sample(1e6, 1), times)
  x <- list(
    family = process, law = one_of(power = 3, arrhenius = 1), method = one_of(mle = 6, bayes = 1),
    question = one_of(
      quantile = 3, level = 3, reliability = 1, coefficient = 1, mission = 1, forecast = 1, mean = 1
    )
  )
  # These temperatures make the two laws the same.
  data$temp <- 1 / (1 / 358.15 - log(data$s) / 8000) - 273.15
  if (x$law == "arrhenius") {
    coef[1:2] <- c(coef[["a"]] * exp(8000 * slope / 358.15), 8000 * slope * 8.617333262e-5)
  }
  arguments <- list(
    formula = reformulate(cross_laws[[x$law]], "y", env = globalenv()), data = data,
    time = quote(t), threshold = coef[["initial"]] + sign * scale * sample(c(0.5, 2, 30), 1),
    process = process, unit = if (process != "destructive") quote(id)
  )
  list(
    traits = x, fun = "alt_degradation", arguments = arguments, unit = unit,
    nominal = coef[!(increments & names(coef) == "initial")]
  )
}

# Fits and questions -----------------------------------------------------------------------------

# Where a posterior is improper, it takes the priors that the error suggests.
fit_cross <- function(case) {
  tryCatch(do.call(case$fun, case$arguments), accelife_improper_posterior = function(error) {
    advice <- sub(".*such as `(list\\(.*\\))` with your own.*", "\\1", conditionMessage(error))
    suggested <- eval(str2lang(advice), globalenv())
    given <- lapply(case$arguments$prior, `[[`, 2)
    if (any(lapply(suggested, `[[`, 2) %in% given)) stop(error)
    case$arguments$prior <- c(case$arguments$prior, suggested)
    fit_cross(case)
  })
}

cross_use <- data.frame(s = 0.7, temp = 75, x = 0, g = FALSE)

# A table of `estimate`, `lower` and `upper`.
ask_cross <- function(fit, case, question = case$traits$question, interval = case$traits$interval) {
  ask <- function(fun, ...) fun(fit, ..., interval = interval, level = 0.8, reps = 19)
  use <- cross_use[intersect(names(cross_use), fit$law$variables)]
  times <- c(0.5, 5) * case$unit
  switch(question,
    quantile = ask(predict, use, p = 0.1), mean = ask(predict, use, "mean"),
    reliability = , hazard = , level = ask(predict, use, question, times = times),
    incidence = ask(predict, use, question, times = c(times[1], Inf), modes = "A"),
    "own batch" = ask(predict, cbind(cross_use, lot = 1), p = 0.1, batch = "own"),
    acceleration = ask(alt_acceleration, use, with_temp(transform(cross_use, s = 2, x = 1))),
    mission = {
      rows <- data.frame(share = 1:2, s = c(2, 0.7), temp = c(100, 75), cross_use[3:4])
      ask(predict, alt_profile(rows), p = 0.1)
    },
    forecast = {
      fleet <- data.frame(cross_use[c(1, 1), ], age = c(0, times[1]), count = 50)
      alt_forecast(fit, times[1], fleet, level = 0.8, reps = 19)
    },
    coefficient = {
      ends <- confint(fit, length(coef(fit)), 0.8, interval, reps = 19)
      data.frame(estimate = tail(coef(fit), 1), lower = ends[1], upper = ends[2])
    }
  )
}

# How many of a case's traits multiply the work of its fit and bounds.
burdens_of <- function(case) {
  x <- case$traits
  sum(
    x$modes - 1, 2 * x$batches, x$method == "bayes", identical(x$family, "path"),
    grepl(" |smpog|expgompertz|gamma|burr|invgauss", x$family),
    x$history %in% c("ramp", "cycle", "waves", "log"),
    x$method == "rank" && x$history != "constant", x$question == "forecast",
    x$interval == "calibrated"
  )
}
