# The package's mathematics in plain R, sharing no code with it: the tests' source of truth.
# Scripts in tools/ source this file too, so it must not use testthat.
#
# Every family is a distribution of z = eta (exp(b t) - 1) / b, with b = 0 outside the Gompertz
# families. Everything is kept on the log scale, so that both tails keep their digits.

# Families -----------------------------------------------------------------------------------------

plain_shapes <- list(
  gompertz = "b", smpog = c("b", "alpha"), expgompertz = c("b", "theta"), weibull = "shape",
  lognormal = "sigma", loglogistic = "shape", exponential = character()
)

# The log of 1 - exp(-x), for x >= 0.
plain_log1mexp <- function(x) {
  out <- log1p(-exp(-x))
  small <- which(x < 0.7)
  out[small] <- log(-expm1(-x[small]))
  out
}

# The same from log(x), which may lie far below the range of x.
plain_log_rise <- function(log_x) {
  out <- plain_log1mexp(exp(log_x))
  tiny <- which(log_x < -40)
  out[tiny] <- log_x[tiny]
  out
}

# The log of (exp(x) - 1) / x.
plain_log_growth <- function(x) {
  size <- abs(x) + 1e-300
  (x > 0) * x + log(-expm1(-size) / size)
}

# With q = exp(-z) and w = G alpha^(G - 1) = exp(-v), the survival is 2 sin(pi/4 (1 - w))^2.
# v = q (1 + log(alpha) + q/2 + q^2/3 + ...) loses its leading term at alpha = 1/e.
plain_smpog <- function(log_z, alpha) {
  z <- exp(log_z)
  q <- exp(-z)
  lead <- rep_len(pmax(1 + log(alpha), 0), length(z))
  log_lead_plus <- function(multiple) {
    ifelse(lead == 0, log(abs(multiple)) - z, log(lead + q * multiple))
  }
  log_g <- plain_log_rise(log_z)
  rest <- (-log_g - q) / q^2
  far <- which(q < 1e-3)
  rest[far] <- 1 / 2 + q[far] * (1 / 3 + q[far] * (1 / 4 + q[far] * (1 / 5 + q[far] / 6)))
  log_gap <- plain_log_rise(log_lead_plus(rest) - z)
  log_sin <- function(log_x) {
    x <- exp(log_x) + 1e-300
    log_x + log(sin(x) / x)
  }
  cdf <- log_sin(log(pi / 2) + log_g - q * log(alpha))
  sf <- log(2) + 2 * log_sin(log(pi / 4) + log_gap)
  early <- which(cdf < sf)
  late <- which(cdf >= sf)
  sf[early] <- log1p(-exp(cdf[early]))
  cdf[late] <- log1p(-exp(sf[late]))
  slope <- log_lead_plus(-log(alpha)) - q * log(alpha) - z
  list(cdf = cdf, sf = sf, pdf = log(pi / 2) + log_sin(log(pi / 2) + log_gap) + slope)
}

plain_expgompertz <- function(log_z, theta) {
  z <- exp(log_z)
  log_g <- plain_log_rise(log_z)
  log_minus_log_g <- log(-log_g)
  far <- which(z > 40)
  log_minus_log_g[far] <- -z[far]
  list(
    cdf = theta * log_g, sf = plain_log_rise(log(theta) + log_minus_log_g),
    pdf = log(theta) + (theta - 1) * log_g - z
  )
}

plain_exponential <- function(log_z, unused) {
  sf <- -exp(log_z)
  list(cdf = plain_log_rise(log_z), sf = sf, pdf = sf)
}

# From log(z) and the last shape to the logs of z's cdf, survival function and density.
plain_standard <- list(
  gompertz = plain_exponential, exponential = plain_exponential,
  smpog = plain_smpog, expgompertz = plain_expgompertz,
  weibull = function(log_z, shape) {
    sf <- -exp(shape * log_z)
    list(cdf = plain_log_rise(shape * log_z), sf = sf, pdf = log(shape) + (shape - 1) * log_z + sf)
  },
  lognormal = function(log_z, sigma) {
    y <- log_z / sigma
    list(
      cdf = pnorm(y, log.p = TRUE), sf = pnorm(-y, log.p = TRUE),
      pdf = dnorm(y, log = TRUE) - log(sigma) - log_z
    )
  },
  loglogistic = function(log_z, shape) {
    y <- shape * log_z
    list(
      cdf = plogis(y, log.p = TRUE), sf = plogis(-y, log.p = TRUE),
      pdf = dlogis(y, log = TRUE) + log(shape) - log_z
    )
  }
)

# The logs of the cdf, survival function and density at finite times.
plain_tails <- function(dist, time, log_eta, b = 0, shape = NA) {
  x <- b * time
  tails <- plain_standard[[dist]](log_eta + log(time) + plain_log_growth(x), shape)
  tails$pdf <- tails$pdf + log_eta + x
  tails
}

# Laws ---------------------------------------------------------------------------------------------

plain_kelvin <- function(x, unit) switch(unit, K = x, C = x + 273.15, F = (x + 459.67) * 5 / 9)

plain_arrhenius <- function(x, unit) -1 / (8.617333262e-5 * plain_kelvin(x, unit))

plain_words <- list(
  power = log, linear = identity, arrhenius = plain_arrhenius, eyring = plain_arrhenius
)

# The value of the term that uses `word`, with `meaning` in its place; NULL without such a term.
plain_term <- function(formula, data, word, meaning) {
  labels <- attr(terms(formula), "term.labels")
  label <- labels[startsWith(labels, paste0(word, "("))]
  scope <- list2env(setNames(list(meaning), word), parent = environment(formula))
  if (length(label) > 0) eval(str2lang(label[1]), data, scope)
}

# A stretch of constant stress for each row: log(r) = x c + offset + fast log(accel). Each of
# `shapes` has the same for its own factor.
plain_piece <- function(formula, data, start = 0, shapes = NULL) {
  labels <- attr(terms(formula), "term.labels")
  scope <- list2env(plain_words, parent = environment(formula))
  slopes <- reformulate(c("1", labels[!startsWith(labels, "accelerated(")]), env = scope)
  x <- model.matrix(slopes, data)[, -1, drop = FALSE]
  rownames(x) <- NULL
  offset <- plain_term(formula, data, "eyring", function(x, unit) log(plain_kelvin(x, unit)))
  fast <- plain_term(formula, data, "accelerated", function(x = start > 0, after) as.numeric(x))
  if (is.null(offset)) offset <- 0
  own <- lapply(shapes, plain_piece, data, start)
  list(start = rep_len(start, nrow(data)), x = x, offset = offset, fast = fast, own = own)
}

# Each row's stress history. Shorter profiles are padded with pieces that never start.
plain_pieces <- function(formula, data, steps, shapes = NULL) {
  if (is.null(steps)) {
    after <- plain_term(formula, data, "accelerated", function(x, after = NULL) after)
    return(lapply(c(0, after), function(start) plain_piece(formula, data, start, shapes)))
  }
  rows <- if (is.null(steps$profile)) {
    rep(list(seq_len(nrow(steps))), nrow(data))
  } else {
    lapply(data$profile, function(profile) which(steps$profile == profile))
  }
  lapply(seq_len(max(lengths(rows))), function(j) {
    step <- steps[vapply(rows, function(own) own[min(j, length(own))], 1L), ]
    step <- cbind(step, data[setdiff(names(data), names(step))])
    plain_piece(formula, step, ifelse(lengths(rows) >= j, step$start, Inf), shapes)
  })
}

# A family and a law at the rows of `data`.
plain_model <- function(formula, data, dist, acts_on = NULL, steps = NULL, shapes = NULL) {
  words <- all.names(formula[[length(formula)]])
  family <- plain_shapes[[dist]]
  if (is.null(acts_on)) {
    timed <- any(c("arrhenius", "eyring", "accelerated") %in% words)
    acts_on <- if ("b" %in% family && !timed) "rate" else "time"
  }
  pieces <- plain_pieces(formula, data, steps, shapes)
  slopes_of <- function(piece, stem) {
    columns <- gsub("[a-z]+\\((\\w+)[^)]*\\)", "\\1", colnames(piece$x))
    if (length(columns) == 1) stem else sprintf("%s_%s", stem, columns)
  }
  slopes <- slopes_of(pieces[[1]], "c")
  own <- pieces[[1]]$own
  own_slopes <- Map(slopes_of, own, sprintf("%s_c", names(own)))
  of_shapes <- unlist(lapply(family, function(name) {
    c(name, own_slopes[[name]], if (!is.null(own[[name]]$fast)) paste0(name, "_accel"))
  }))
  list(
    dist = dist, acts_on = acts_on, linear = "linear" %in% words, pieces = pieces,
    slopes = slopes, own_slopes = own_slopes, has_b = "b" %in% family, shape = setdiff(family, "b"),
    names = c("a", slopes, of_shapes, if ("accelerated" %in% words) "accel")
  )
}

# What a shape's own law multiplies it by.
plain_factor <- function(model, coef, name, piece = model$pieces[[1]]) {
  own <- if (length(name) == 1) piece$own[[name]]
  if (is.null(own)) {
    return(1)
  }
  accel <- if (is.null(own$fast)) 1 else coef[[paste0(name, "_accel")]]^own$fast
  exp(c(own$x %*% coef[model$own_slopes[[name]]]) + own$offset) * accel
}

plain_log_eta <- function(model, coef, piece = model$pieces[[1]]) {
  change <- c(piece$x %*% coef[model$slopes])
  if (model$linear) {
    return(log(pmax(coef[["a"]] + change, 0)))
  }
  if (!is.null(piece$fast)) change <- change + piece$fast * log(coef[["accel"]])
  log(coef[["a"]]) + change + piece$offset
}

# The b that goes with a rate: under "time" it is multiplied by r.
plain_b <- function(model, coef, log_eta) {
  if (!model$has_b) {
    return(0)
  }
  coef[["b"]] * if (model$acts_on == "time") exp(log_eta - log(coef[["a"]])) else 1
}

# The log tails of each row at its own time.
plain_life <- function(model, coef, time) {
  at <- function(time, log_eta, piece = model$pieces[[1]]) {
    b <- plain_b(model, coef, log_eta) * plain_factor(model, coef, "b", piece)
    shape <- unname(coef[model$shape]) * plain_factor(model, coef, model$shape, piece)
    plain_tails(model$dist, time, log_eta, b, shape)
  }
  now <- plain_log_eta(model, coef)
  if (length(model$pieces) == 1) {
    return(at(time, now))
  }
  total <- 0
  last <- at(time, now)
  log_hazard <- last$pdf - last$sf
  ends <- c(lapply(model$pieces[-1], `[[`, "start"), Inf)
  for (j in seq_along(ends)) {
    piece <- model$pieces[[j]]
    log_eta <- plain_log_eta(model, coef, piece)
    from <- pmin(piece$start, time)
    to <- pmin(ends[[j]], time)
    now[to > from] <- log_eta[to > from]
    if (model$acts_on == "time") {
      total <- total + exp(log_eta) * (to - from)
    } else {
      last <- at(to, log_eta, piece)
      log_hazard[to > from] <- (last$pdf - last$sf)[to > from]
      total <- total + ifelse(to > from, at(from, log_eta, piece)$sf - last$sf, 0)
    }
  }
  if (model$acts_on == "rate") {
    return(list(cdf = plain_log1mexp(total), sf = -total, pdf = log_hazard - total))
  }
  average <- ifelse(time > 0, log(total / time), now)
  tails <- at(time, average)
  tails$pdf <- tails$pdf + now - average
  tails
}

# Each row's quantile at its own p, by bisection on the log of time.
plain_quantile <- function(model, coef, p) {
  log_time <- rep(0, length(model$pieces[[1]]$start))
  for (step in 2^(5:-48)) {
    tails <- plain_life(model, coef, exp(log_time))
    early <- (tails$cdf - tails$sf < qlogis(p)) %in% TRUE
    log_time <- log_time + ifelse(early, step, -step)
  }
  ifelse(log_time > 63, Inf, exp(log_time))
}

# A prediction for each row of the model, at its own p or time.
plain_predict <- function(model, coef, type, at = NULL) {
  if (type == "eta") {
    return(exp(plain_log_eta(model, coef)))
  }
  if (type == "quantile") {
    return(plain_quantile(model, coef, at))
  }
  tails <- plain_life(model, coef, rep_len(at, length(model$pieces[[1]]$start)))
  switch(type,
    reliability = exp(tails$sf), cdf = exp(tails$cdf), density = exp(tails$pdf),
    hazard = exp(tails$pdf - tails$sf), cumhaz = -tails$sf, "average-hazard" = -tails$sf / at
  )
}

# The mean life of a model with one row, integrated between `cuts`, which must hold any kink.
plain_mean <- function(model, coef, cuts = c(0, Inf)) {
  survival <- Vectorize(function(time) exp(plain_life(model, coef, time)$sf))
  part <- function(from, to) integrate(survival, from, to, rel.tol = 1e-10)$value
  sum(mapply(part, head(cuts, -1), cuts[-1]))
}

# Objectives ---------------------------------------------------------------------------------------

# A line per unit: its row, and its life in (lower, upper], or at lower if the two are equal.
plain_units <- function(formula, data, count = 1) {
  progressive <- function(time, removed, k = 1) list(time = time, left = k * (removed + 1) - 1)
  words <- list(progressive = progressive, Surv = function(...) survival::Surv(...))
  y <- eval(formula[[2]], data, list2env(words, parent = environment(formula)))
  row <- rep(seq_len(nrow(data)), rep_len(count, nrow(data)))
  if (!is.matrix(y)) {
    if (!is.list(y)) y <- list(time = y, left = 0 * y)
    lower <- y$time[c(row, rep(row, y$left[row]))]
    upper <- replace(lower, -seq_along(row), Inf)
    return(data.frame(row = c(row, rep(row, y$left[row])), entry = 0, lower, upper))
  }
  type <- attr(y, "type")
  y <- unname(unclass(y))[row, , drop = FALSE]
  status <- y[, ncol(y)]
  if (type == "left") status <- 2 - status
  time <- y[, if (type == "counting") 2 else 1]
  data.frame(
    row,
    entry = if (type == "counting") y[, 1] else 0, lower = ifelse(status == 2, 0, time),
    upper = ifelse(status == 0, Inf, ifelse(status == 3, y[, 2], time))
  )
}

# Johnson's adjusted ranks of sorted units. A survivor repeats the rank before it.
plain_ranks <- function(failed) {
  n <- length(failed)
  rank <- numeric(n + 1)
  for (j in seq_len(n)) rank[j + 1] <- rank[j] + failed[j] * (n + 1 - rank[j]) / (n - j + 2)
  rank[-1]
}

plain_positions <- function(i, n, positions = "mean") {
  switch(positions, mean = i / (n + 1), blom = (i - 3 / 8) / (n + 1 / 4), hazen = (i - 1 / 2) / n)
}

# The log probability between two sets of tails, from whichever tail is smaller.
plain_between <- function(from, to, i, j) {
  ifelse(
    to$cdf[j] < from$sf[i],
    to$cdf[j] + plain_log1mexp(abs(to$cdf[j] - from$cdf[i])),
    from$sf[i] + plain_log1mexp(abs(from$sf[i] - to$sf[j]))
  )
}

# Each loss maps `life`, a function from the units' times to their log tails, to the objective.
plain_likelihood <- function(units) {
  exact <- which(units$lower == units$upper)
  alive <- which(units$upper == Inf)
  between <- which(units$lower < units$upper & units$upper < Inf)
  late <- which(units$entry > 0)
  lower <- units$lower
  upper <- replace(lower, between, units$upper[between])
  function(life) {
    tails <- life(lower)
    total <- sum(tails$pdf[exact], tails$sf[alive])
    if (length(between)) total <- total + sum(plain_between(tails, life(upper), between, between))
    if (length(late)) total <- total - sum(life(units$entry)$sf[late])
    -total
  }
}

plain_spacings <- function(units, spacings) {
  time <- units$lower
  weight <- if (spacings == "weighted") 1 / (units$n + 1) else rep(1, nrow(units))
  failed <- which(units$upper < Inf)
  level <- units$level[failed]
  opens <- !duplicated(level)
  before <- c(NA, failed)[seq_along(failed)]
  tied <- time[failed] == ifelse(opens, 0, time[before])
  first <- failed[opens & !tied]
  from <- before[!opens & !tied]
  to <- failed[!opens & !tied]
  last <- if (spacings != "no-tail") failed[!duplicated(level, fromLast = TRUE)]
  outlived <- c(last, which(units$upper == Inf))
  tied <- failed[tied]
  weight <- weight[c(first, to, tied, outlived)]
  function(life) {
    tails <- life(time)
    inner <- plain_between(tails, tails, from, to)
    -sum(weight * c(tails$cdf[first], inner, tails$pdf[tied], tails$sf[outlived]))
  }
}

plain_distance <- function(units, method, positions) {
  time <- units$lower
  failed <- which(units$upper < Inf)
  i <- units$rank[failed]
  n <- units$n[failed]
  p <- plain_positions(i, n, switch(method, cvm = "hazen", pce = positions, "mean"))
  weight <- if (method == "wls") (n + 1)^2 * (n + 2) / (i * (n - i + 1)) else 1
  scale <- if (method == "pce") identity else exp
  target <- scale(log(p))
  function(life) sum(weight * (scale(life(time)$cdf[failed]) - target)^2)
}

plain_anderson_darling <- function(units, method) {
  failed <- which(units$upper < Inf)
  i <- units$rank[failed]
  n <- units$n[failed]
  function(life) {
    tails <- life(units$lower)
    log_cdf <- tails$cdf[failed]
    below <- if (method == "ade") (2 * i - 1) * log_cdf else 2 * n * exp(log_cdf)
    -sum((below + (2 * (n - i) + 1) * tails$sf[failed]) / n)
  }
}

plain_regression <- function(units, model) {
  failed <- units$upper < Inf
  p <- ifelse(failed, (units$rank - 0.3) / (units$n + 0.4), 0.5)
  function(coef) sum(log(units$lower / plain_quantile(model, coef, p))[failed]^2)
}

# A fit's ingredients: `units` sorted within levels, their `model`, and `objective(coef)`.
plain_problem <- function(formula, data, dist, method = "mle", count = 1, acts_on = NULL,
                          steps = NULL, spacings = "standard", positions = "mean", shapes = NULL) {
  units <- plain_units(formula, data, count)
  variables <- unlist(lapply(c(formula[[3]], shapes), all.vars))
  stresses <- intersect(c(setdiff(variables, names(steps)), "profile"), names(data))
  key <- do.call(paste, c(list(character(nrow(data))), data[stresses]))
  units$level <- match(key, unique(key))[units$row]
  units <- units[order(units$level, units$lower, units$upper), ]
  units$n <- tabulate(units$level)[units$level]
  units$rank <- ave(as.numeric(units$upper < Inf), units$level, FUN = plain_ranks)
  model <- plain_model(formula, data[units$row, , drop = FALSE], dist, acts_on, steps, shapes)
  loss <- switch(method,
    mle = plain_likelihood(units),
    mps = plain_spacings(units, spacings),
    ade = ,
    rtade = plain_anderson_darling(units, method),
    rank = NULL,
    plain_distance(units, method, positions)
  )
  objective <- function(coef) loss(function(time) plain_life(model, coef, time))
  if (method == "rank") objective <- plain_regression(units, model)
  list(units = units, model = model, loss = loss, objective = objective)
}

# Searching ----------------------------------------------------------------------------------------

# Maps unbounded numbers of size one to coefficients. Squares and sines reach the bounds smoothly.
plain_coding <- function(problem, fixed, falling) {
  model <- problem$model
  units <- problem$units
  time <- ifelse(units$upper < Inf, (units$lower + units$upper) / 2, units$lower)
  typical <- exp(mean(log(time[time > 0])))
  x <- do.call(rbind, lapply(model$pieces, `[[`, "x"))
  offset <- mean(model$pieces[[1]]$offset)
  centre <- colMeans(x)
  spread <- sqrt(colMeans(sweep(x, 2, centre)^2))
  spread[spread == 0] <- 1
  function(u) {
    names(u) <- model$names
    coef <- exp(u)
    coef[model$slopes] <- u[model$slopes] / spread
    if (model$dist == "smpog") coef[["alpha"]] <- exp(-1 + (1 + log(20)) * sin(u[["alpha"]])^2)
    coef[names(fixed)] <- fixed
    log_r <- if (model$linear) 0 else sum(centre * coef[model$slopes]) + offset
    rise <- 0
    if (model$has_b) {
      rise <- u[["b"]]^2 - if (falling) 1 else 0
      coef[["b"]] <- rise / typical / if (model$acts_on == "time") exp(log_r) else 1
    }
    coef[["a"]] <- exp(u[["a"]] - log(typical) - plain_log_growth(rise) - log_r)
    if (model$linear) {
      ends <- coef[["a"]] * exp(c(-1, 1) * u[["c"]])
      coef[["c"]] <- diff(ends) / diff(range(x))
      coef[["a"]] <- ends[1] - coef[["c"]] * min(x)
    }
    replace(plain_tilt(model, coef, u), names(fixed), fixed)
  }
}

# Gives the shapes, which `coef` has at the centre, their slopes. Where alpha has a slope, the two
# numbers are its values at the ends of the stress's range.
plain_tilt <- function(model, coef, u) {
  for (name in names(model$own_slopes)) {
    x <- model$pieces[[1]]$own[[name]]$x
    slopes <- model$own_slopes[[name]]
    if (name == "alpha") {
      ends <- -1 + (1 + log(20)) * sin(u[c("alpha", slopes)])^2
      coef[slopes] <- diff(ends) / diff(range(x))
      coef[["alpha"]] <- exp(ends[[1]] - coef[[slopes]] * min(x))
    } else {
      coef[slopes] <- u[slopes] / apply(x, 2, sd)
      coef[[name]] <- coef[[name]] * exp(-sum(colMeans(x) * coef[slopes]))
    }
  }
  coef
}

# Starting points spread evenly over a box, one a row, without the random generator.
plain_starts <- function(count, centre, width) {
  primes <- c(2, 3, 5, 7, 11, 13, 17, 19, 23, 29)[seq_along(centre)]
  unit <- (0.5 + outer(seq_len(count) - 1, sqrt(primes))) %% 1
  t(centre + width * t(2 * unit - 1))
}

# Runs each of `methods`, "nlminb" or one of optim's, from every start, then polishes the best.
plain_minimise <- function(f, starts, methods) {
  safe <- function(u) {
    value <- suppressWarnings(f(u))
    if (is.finite(value)) min(value, 1e100) else 1e100
  }
  run <- function(u, method, reltol) {
    if (method == "nlminb") {
      found <- nlminb(u, safe, control = list(rel.tol = reltol, iter.max = 400, eval.max = 800))
      return(list(par = found$par, value = found$objective))
    }
    control <- list(reltol = reltol, maxit = if (method == "BFGS") 150 else 2000)
    control$ndeps <- rep(1e-5, length(u))
    # Dividing by the first value keeps BFGS's first step of size one.
    control$fnscale <- min(max(abs(safe(u)), 1), 1e6)
    optim(u, safe, method = method, control = control)
  }
  runs <- Map(run, rep(asplit(starts, 1), each = length(methods)), methods, 1e-8)
  best <- runs[[which.min(vapply(runs, `[[`, 1, "value"))]]
  for (method in union(methods, "BFGS")) best <- run(best$par, method, 1e-14)
  best$least_curvature <- min(eigen(optimHess(best$par, safe), symmetric = TRUE)$values)
  best
}

# The best of many starts. `falling` frees b down to minus one over a typical time, and `tie`
# may rewrite the coefficients to impose a constraint.
plain_search <- function(problem, starts = 6, fixed = NULL, falling = FALSE, tie = identity,
                         methods = "nlminb") {
  coding <- plain_coding(problem, fixed, falling)
  names <- problem$model$names
  centre <- ifelse(names == "b", 1.1, ifelse(names == "alpha", pi / 4, 0))
  width <- ifelse(names == "b", 1, ifelse(names == "alpha", 0.75, 1.5))
  best <- plain_minimise(
    function(u) problem$objective(tie(coding(u))), plain_starts(starts, centre, width), methods
  )
  list(coef = tie(coding(best$par)), value = best$value, flat = best$least_curvature < 1e-5)
}

# A `tie` that sets a so that a share `p` has failed by `time`, for a model with one row.
plain_tie <- function(model, time, p) {
  function(coef) {
    log_eta <- plain_log_eta(model, coef)
    log_z <- log_eta + log(time) + plain_log_growth(plain_b(model, coef, log_eta) * time)
    gap <- function(x) plain_standard[[model$dist]](x, unname(coef[model$shape]))$cdf - log(p)
    root <- tryCatch(uniroot(gap, c(-40, 5), tol = 1e-13)$root, error = function(e) NA)
    replace(coef, "a", coef[["a"]] * exp(root - log_z))
  }
}

# The best objective of the exponentiated Gompertz's limit, F = exp(-k (end - t)) below an end
# point, at constant stress under "rate". There the end point is linear in the law's columns.
plain_limit <- function(problem, starts = 6) {
  x <- cbind(1, scale(problem$model$pieces[[1]]$x))
  time <- problem$units$lower
  width <- sd(time)
  failed <- problem$units$upper < Inf
  f <- function(u) {
    k <- exp(u[1]) / width
    tilt <- c(x[, -1, drop = FALSE] %*% u[-(1:2)]) * width
    # The second number is the gap above the last failure, so the kink there lies on an axis.
    end <- tilt + max((time - tilt)[failed]) + u[2] * width + 1e-12 * width
    problem$loss(function(time) {
      cdf <- pmin(k * (time - end), 0)
      list(cdf = cdf, sf = plain_log1mexp(-cdf), pdf = ifelse(time <= end, log(k) + cdf, -Inf))
    })
  }
  size <- ncol(x) + 1
  from <- plain_starts(starts, c(0, 0.3, rep(0, size - 2)), c(1, 0.3, rep(1, size - 2)))
  touching <- plain_minimise(function(u) f(replace(u, 2, 0)), from, "Nelder-Mead")
  min(plain_minimise(f, from, "Nelder-Mead")$value, touching$value)
}

# Derivatives --------------------------------------------------------------------------------------

# Richardson's central differences, a column per element of `at`.
plain_jacobian <- function(f, at, step = 1e-4 * abs(at)) {
  columns <- lapply(seq_along(at), function(j) {
    slope <- function(h) (f(replace(at, j, at[j] + h)) - f(replace(at, j, at[j] - h))) / (2 * h)
    c(4 * slope(step[[j]] / 2) - slope(step[[j]])) / 3
  })
  unname(do.call(cbind, columns))
}

plain_hessian <- function(f, at, step = 1e-3 * abs(at)) {
  plain_jacobian(function(x) plain_jacobian(f, x, step), at, step)
}

# Whether the objective curves upwards in the `free` coefficients, and what a Newton step would
# gain. Positive coefficients move on the log scale, where the surface is nearer a parabola.
plain_curvature <- function(problem, at, free = names(at)) {
  logged <- !free %in% c(problem$model$slopes, if (problem$model$linear) "a") & at[free] > 0
  f <- function(u) problem$objective(replace(at, free, at[free] * ifelse(logged, exp(u), 1 + u)))
  zero <- numeric(length(free))
  gradient <- c(plain_jacobian(f, zero, zero + 1e-4))
  hessian <- optimHess(zero, f, control = list(ndeps = zero + 1e-4))
  list(
    convex = all(eigen(hessian, symmetric = TRUE)$values > 0),
    gain = sum(gradient * solve(hessian, gradient)) / 2
  )
}
