# Samples, generators and independently computed figures. Scripts in tools/ source this file too.

all_dists <- c(
  "gompertz", "smpog", "expgompertz", "weibull", "lognormal", "loglogistic", "exponential"
)
gompertz_dists <- all_dists[1:3]
survreg_dists <- all_dists[4:7]
all_methods <- c("mle", "lse", "wls", "mps", "cvm", "pce")
distance_methods <- c("lse", "wls", "cvm", "pce")

# Gompertz: a = 0.00262424, b = 0.0621662.
data_g <- data.frame(time = c(12, 25, 31, 38, 44, 47, 53, 58, 62, 70))

# Weibull and Arrhenius: c = 0.646751, shape = 2.845794.
data_a <- data.frame(
  temp = rep(c(85, 105, 125), each = 5),
  time = c(1800, 2600, 3400, 4100, 5000, 620, 900, 1150, 1500, 1900, 210, 330, 400, 520, 700),
  status = c(1, 1, 1, 1, 0, rep(1, 10))
)
formula_a <- Surv(time, status) ~ arrhenius(temp, "C")
use_a <- data.frame(temp = 40)

# A hazard that falls.
data_falling <- data.frame(
  time = c(1, 2, 3, 5, 8, 15, 40, 100, 100, 100), status = rep(1:0, c(7, 3))
)

# Coefficients under a power law on stresses from 1 to 4, with lives near 1.
true_coef <- function(dist) {
  shapes <- c(b = 0.8, alpha = 2, theta = 1.5, shape = 2.2, sigma = 0.6)
  c(a = 0.25, c = 1.2, shapes[plain_shapes[[dist]]])
}

# Adds a life to each row of `data`.
draw_lives <- function(formula, data, dist, coef, acts_on = NULL, steps = NULL, shapes = NULL) {
  model <- plain_model(formula, data, dist, acts_on, steps, shapes)
  data$time <- plain_quantile(model, coef, runif(nrow(data)))
  data
}

# Withdraws about `share` of the units, at times unrelated to their lives.
censor_randomly <- function(data, share = 0.2) {
  withdrawal <- rexp(nrow(data), share / mean(data$time))
  data$status <- as.numeric(data$time <= withdrawal)
  data$time <- pmin(data$time, withdrawal)
  data
}

censor_at <- function(data, end) {
  data$status <- as.numeric(data$time <= end)
  data$time <- pmin(data$time, end)
  data
}

# A randomly censored test at three levels of `s`. The seeds here and below put the optimum inside
# the family's domain.
life_tests <- new.env()
life_test <- function(dist) {
  if (is.null(life_tests[[dist]])) {
    life_tests[[dist]] <- withr::with_seed(1, {
      levels <- data.frame(s = rep(c(1, 2, 4), each = 30))
      censor_randomly(draw_lives(~ power(s), levels, dist, true_coef(dist)))
    })
  }
  life_tests[[dist]]
}
formula_s <- Surv(time, status) ~ power(s)

# The same test with more ways to describe its stress, and a second stress without an effect.
wide_test <- function(dist) {
  data <- life_test(dist)
  data$temp <- c(85, 105, 125)[match(data$s, c(1, 2, 4))]
  data$volt <- rep_len(c(10, 20, 35), nrow(data))
  data$lot <- rep_len(c("x", "y"), nrow(data))
  data
}

# Adds to complete lives the columns of every other kind of response.
observe_every_way <- function(data) {
  life <- data$time
  n <- length(life)
  seen <- quantile(life, c(0.15, 0.35, 0.6, 0.85), names = FALSE)
  slot <- findInterval(life, seen) + 1
  exact <- seq_len(n) %% 4 == 0
  data$lower <- ifelse(exact, life, c(NA, seen)[slot])
  data$upper <- ifelse(exact, life, c(seen, NA)[slot])
  data$code <- ifelse(exact, 1, c(2, 3, 3, 3, 0)[slot])
  data$first <- ifelse(is.na(data$lower), data$upper, data$lower)
  data$found <- pmax(life, seen[1])
  data$watched <- as.numeric(life > seen[1])
  data <- censor_at(data, seen[4])
  data$entry <- ifelse(seq_len(n) %% 3 == 0 & life > seen[2], seen[1], 0)
  data
}
response_formulas <- list(
  right = Surv(time, status) ~ power(s),
  left = Surv(found, watched, type = "left") ~ power(s),
  interval = Surv(first, upper, code, type = "interval") ~ power(s),
  interval2 = Surv(lower, upper, type = "interval2") ~ power(s),
  counting = Surv(entry, time, status) ~ power(s)
)

every_way_test <- function(dist) {
  withr::with_seed(1, {
    levels <- data.frame(s = rep(c(1, 2, 4), each = 60))
    observe_every_way(draw_lives(~ power(s), levels, dist, true_coef(dist)))
  })
}

# A test under three rising steps of `s`, stopped at time 2.4.
three_steps <- data.frame(start = c(0, 0.9, 1.5), s = c(1, 2, 4))
step_test <- function(dist, acts_on) {
  withr::with_seed(2, {
    units <- data.frame(unit = 1:120)
    censor_at(draw_lives(~ power(s), units, dist, true_coef(dist), acts_on, three_steps), 2.4)
  })
}

# A survreg fit on the package's scale. `formula` holds the law's columns as plain variables.
survreg_fit <- function(formula, data, dist) {
  environment(formula) <- list2env(c(plain_words, Surv = survival::Surv), parent = globalenv())
  control <- survival::survreg.control(rel.tolerance = 1e-13, maxiter = 200)
  peer <- survival::survreg(formula, data, dist = dist, control = control)
  beta <- unname(coef(peer))
  shape <- switch(dist, exponential = NULL, lognormal = peer$scale, 1 / peer$scale)
  coef <- c(exp(-beta[1]), -beta[-1], shape)
  slope <- c(-coef[1], rep(-1, length(beta) - 1), shape * if (dist == "lognormal") 1 else -1)
  list(
    peer = peer, coef = coef, vcov = unname(vcov(peer)) * outer(slope, slope),
    loglik = peer$loglik[2]
  )
}

# Lots of chips under a known activation energy, and how much faster they age than at 55 degrees.
fit_lots <- function(lots, dist = "exponential", fixed = NULL, formula = formula_a, ...) {
  suppressWarnings(classes = "accelife_at_bound", do.call(accelife::alt_fit, list(
    formula, lots, dist, weights = quote(count), fixed = c(c = 0.7, fixed), ...
  )))
}
faster_than_55 <- function(temp) exp(0.7 / 8.617333262e-5 * (1 / 328.15 - 1 / (temp + 273.15)))
use_55 <- data.frame(temp = 55)
one_in_231 <- data.frame(temp = 125, time = 1000, status = 1:0, count = c(1, 230))
none_failed <- data.frame(temp = c(125, 150), time = c(1000, 500), status = 0, count = c(231, 77))
