# Tests whose shapes follow stress. tools/hard-samples.R sources this file too.

# Every family with each of its shapes.
family_shapes <- data.frame(
  dist = rep(names(plain_shapes), lengths(plain_shapes)),
  shape = unlist(plain_shapes, use.names = FALSE)
)

law_for <- function(shape, law = ~ power(s)) setNames(rep(list(law), length(shape)), shape)

# `true_coef()` with a slope for some shapes.
tilted_coef <- function(dist, shape, slope = 0.4) {
  c(true_coef(dist), setNames(rep_len(slope, length(shape)), paste0(shape, "_c")))
}

# Lives at three levels, with the latest of each censored.
tilted_test <- function(dist, shape, n, acts_on = NULL, slope = 0.4, failing = 0.85) {
  data <- draw_lives(
    ~ power(s), data.frame(s = rep(c(1, 2, 4), each = n)), dist, tilted_coef(dist, shape, slope),
    acts_on, shapes = law_for(shape)
  )
  end <- ave(data$time, data$s, FUN = function(x) quantile(x, failing))
  data.frame(s = data$s, time = pmin(data$time, end), status = as.numeric(data$time <= end))
}

# The arguments of a fit to a small test.
shapes_case <- function(seed) {
  set.seed(seed)
  own <- family_shapes[seed %% nrow(family_shapes) + 1, ]
  acts_on <- sample(c("rate", "time"), 1)
  data <- tilted_test(
    own$dist, own$shape, sample(c(4, 8, 15, 40), 1), acts_on, runif(1, -0.6, 0.6),
    sample(c(0.6, 0.85, 1), 1)
  )
  data$time <- data$time * 10^runif(1, -4, 4)
  data$s <- data$s * 10^runif(1, -1, 2)
  list(
    formula = Surv(time, status) ~ power(s), data = data, dist = own$dist,
    method = sample(all_methods, 1, prob = c(5, 1, 1, 1, 1, 1)), acts_on = acts_on,
    shapes = law_for(own$shape)
  )
}

# A fit must be no worse than the best of many starts, and a refusal must not hide a curved optimum.
# Where a search only approaches a limit, a local optimum may stand.
judge_shapes <- function(case, starts = 8) {
  fit <- tryCatch(suppressWarnings(do.call(alt_fit, case)), accelife_no_estimate = function(e) NULL)
  best <- plain_search(do.call(plain_problem, case), starts)
  if (is.null(fit)) {
    return(if (best$flat) "refused" else "refused in doubt")
  }
  if (!fit$converged) {
    return("not converged")
  }
  beaten <- best$value < fit$objective - 1e-6 * max(abs(fit$objective), 0.01)
  if (!beaten) "optimum" else if (best$flat) "beaten by a limit" else "beaten"
}
