# Anderson-Darling, rank regression and one-shot devices beside optim(), lm() and glm(). Each
# function returns whether its rows reach their floors.

# A complete Weibull sample in order of level and time, with its ranks.
ranked_test <- function(n) {
  s <- rep(three_levels$s, each = n)
  time <- rweibull(3 * n, 2, 1 / s)
  data.frame(s = s, time = time[order(s, time)], i = seq_len(n), n = n)
}

# Starting from the truth flatters the peer.
plain_anderson_darling <- function(data, method) {
  s <- data$s
  time <- data$time
  below <- (2 * data$i - 1) / data$n
  optim(c(1, 1, 2), function(x) {
    if (x[1] <= 0 || x[3] <= 0) {
      return(1e10)
    }
    cumhaz <- (x[1] * s^x[2] * time)^x[3]
    cdf <- -expm1(-cumhaz)
    sum((2 - below) * cumhaz - if (method == "ade") below * log(cdf) else 2 * cdf)
  })$par
}

# The peer ranks the lives too, as a user of lm() must.
plain_rank_regression <- function(data) {
  data <- data[order(data$s, data$time), ]
  counts <- rle(data$s)$lengths
  data$z <- log(-log1p(-(sequence(counts) - 0.3) / (rep(counts, counts) + 0.4)))
  beta <- coef(lm(log(time) ~ log(s) + z, data))
  c(exp(-beta[1]), -beta[2], 1 / beta[3])
}

bench_estimators <- function() {
  small <- ranked_test(20)
  large <- ranked_test(1e5)
  rows <- function(method, name, peer, data, floors, tolerance) {
    ours <- function(data) alt_fit(time ~ power(s), data, "weibull", method)
    fit <- ours(small)
    samples <- lapply(split(simulate(fit, 100, seed = 1), ~sim), cbind, small[c("i", "n")])
    refits <- function() t(vapply(samples, peer, numeric(3)))
    c(
      compare(
        paste0("Bootstrap replicate by ", method, ", 60 units; ", name),
        seconds(function() alt_boot(fit, 5000, seed = 1)) / 5000, seconds(refits) / 100, floors[1],
        close_to(coef(alt_boot(fit, 100, seed = 1)), refits(), tolerance)
      ),
      compare(
        paste0("One fit by ", method, ", 300,000 units; ", name), seconds(function() ours(data)),
        seconds(function() peer(data)), floors[2], close_to(coef(ours(data)), peer(data), tolerance)
      )
    )
  }
  by_optim <- function(method) {
    peer <- function(data) plain_anderson_darling(data, method)
    rows(method, "optim", peer, large, c(20, 10), 0.01)
  }
  shuffled <- large[sample(nrow(large)), ]
  c(
    by_optim("ade"), by_optim("rtade"),
    rows("rank", "lm", plain_rank_regression, shuffled, c(20, 1), 1e-8)
  )
}

bench_one_shot <- function() {
  row <- function(work, rows, tested, floor) {
    data <- data.frame(s = rep_len(three_levels$s, rows), time = runif(rows, 0.3, 2), n = tested)
    data$failed <- rbinom(rows, tested, pweibull(data$time, 2, 1 / data$s))
    ours <- function() alt_fit(one_shot(time, failed, n) ~ power(s), data, "weibull")
    peer <- function() {
      glm(cbind(failed, n - failed) ~ log(s) + log(time), binomial("cloglog"), data)
    }
    agree <- close_to(coef(ours())[["shape"]], coef(peer())[[3]], 1e-4)
    compare(work, seconds(ours), seconds(peer), floor, agree)
  }
  c(
    row("One-shot Weibull fit, 12 rows of 20; glm", 12, 20, 1),
    row("The same, 300,000 rows of 1; glm", 3e5, 1, 3)
  )
}
