# The parts of a study that run users' R functions: their own estimators, and derived terms.

#' Run code with R's generator seeded for one replicate, and put the generator back
#' @param seed `numeric(1)`: the study's.
#' @param replicate `numeric(1)`.
#' @param expression Any expression.
#' @noRd
with_replicate_seed <- function(seed, replicate, expression) {
  home <- globalenv()
  before <- home$.Random.seed
  kinds <- if (is.null(before)) RNGkind()
  on.exit({
    if (is.null(before)) {
      RNGkind(kinds[1L], kinds[2L], kinds[3L])
      rm(".Random.seed", envir = home)
    } else {
      home$.Random.seed <- before
    }
  })
  prime <- .Machine$integer.max
  own <- (seed %% prime * 1048573 + replicate) %% prime
  set.seed(own, "Mersenne-Twister", "Inversion", "Rejection")
  expression
}

#' The replicates of a user's estimator
#' @param fun The user's `function`.
#' @param level `numeric(1)`: the confidence to give it, or `NA`.
#' @param analysis An analysis.
#' @param source The scenario's source.
#' @param seed `numeric(1)`.
#' @param sims `numeric`: the replicates' numbers.
#' @return Replicates, with what it `returned` for [with_returned_values()].
#' @noRd
function_replicates <- function(fun, level, analysis, source, seed, sims) {
  about <- analysis$about
  run <- function_runner(fun, level, analysis$model, seed)
  returned <- array(NA_real_, c(length(sims), length(analysis$true), length(estimate_parts)))
  problem <- rep_len(NA_character_, length(sims))
  for (i in seq_along(sims)) {
    data <- draw_tests(source, seed, sims[i], 1L) # A failing rule is no fault of the method.
    found <- run(data, sims[i])
    if (inherits(found, "error")) {
      problem[i] <- paste("error:", conditionMessage(found))
    } else if (is_table_of_terms(found)) {
      returned[i, , ] <- returned_terms(found, analysis)
    } else {
      returned[i, seq_along(about$names), 1L] <- returned_coefficients(found, about)
    }
  }
  coefficients <- matrix(returned[, seq_along(about$names), 1L], length(sims))
  problem[is.na(problem) & rowSums(is.na(coefficients)) > 0] <- "not_returned"
  links <- t(coefficients)
  links[which(links < about$least | links > about$most)] <- NA
  links[] <- to_link(links, scales_at(about, row(links)))
  estimate <- core_study_terms(analysis, t(links))
  estimate[, seq_along(about$names)] <- coefficients
  list(
    estimate = estimate, problem = problem, at_bound = logical(length(sims)), returned = returned
  )
}

#' How to call a user's estimator
#' @param model The `alt_model` that is fitted.
#' @inheritParams function_replicates
#' @return A `function` of a replicate's data and number, which gives the answer or the error.
#' @noRd
function_runner <- function(fun, level, model, seed) {
  wants_model <- "model" %in% names(formals(fun))
  run <- function(data, sim, ...) {
    with_replicate_seed(seed, sim, tryCatch(
      if (wants_model) fun(data, model = model, ...) else fun(data, ...),
      error = identity
    ))
  }
  if (is.na(level)) {
    return(run)
  }
  # A `level` with a default may be a stress level. It is a confidence if the answer has bounds.
  default <- formals(fun)["level"]
  has_default <- nzchar(as.character(default))
  function(data, sim) {
    if (has_default) {
      found <- run(data, sim)
      if (!is_table_of_terms(found) || identical(default$level, level)) return(found)
    }
    run(data, sim, level = level)
  }
}

#' Add the derived terms to an analysis
#' @param analysis An analysis with `true`.
#' @param derived The user's `function`.
#' @noRd
with_derived_terms <- function(analysis, derived) {
  true <- analysis$true[seq_along(analysis$about$names)]
  # Another form has no true coefficients, and is asked only for the terms' names.
  probe <- if (anyNA(true)) rep_len(1, length(true)) else true
  values <- suppressWarnings(with_replicate_seed(0, 0, derive(derived, t(probe), analysis$about)))
  added <- analysis$derived <- colnames(values)
  if (anyDuplicated(c(unique(analysis$terms$term), added)) > 0L) {
    abort_input("`derived` must give its terms names of their own, unlike the study's other terms.")
  }
  analysis$true <- c(analysis$true, if (anyNA(true)) rep_len(NA_real_, length(added)) else values)
  analysis$terms <- lapply(analysis$terms, `length<-`, length(analysis$true))
  analysis$terms$term[is.na(analysis$terms$term)] <- added
  analysis
}

#' Call `derived`, and check its answer
#' @inheritParams with_derived_terms
#' @param coefficients A `matrix` with a row for each replicate.
#' @inheritParams returned_coefficients
#' @return A `matrix` with named columns.
#' @noRd
derive <- function(derived, coefficients, about) {
  rows <- nrow(coefficients)
  given <- new_table(stats::setNames(split(coefficients, col(coefficients)), about$names))
  found <- as_input_error("`derived` failed", derived(given))
  fits <- function(column) (is.numeric(column) || is.logical(column)) && length(column) == rows
  if (!is.list(found) || length(found) == 0L || !all(vapply(found, fits, NA)) ||
    sum(nzchar(names(found))) != length(found)) {
    abort_input(
      "`derived` must return a data frame of numbers with a row for each row that it is given, ",
      "such as `function(x) data.frame(ratio = x$a / x$b)`."
    )
  }
  matrix(as.double(unlist(found, use.names = FALSE)), rows, dimnames = list(NULL, names(found)))
}

#' Add the derived terms to some replicates
#' @param replicates Replicates.
#' @inheritParams with_derived_terms
#' @noRd
with_derived_values <- function(replicates, analysis, derived) {
  ok <- is.na(replicates$problem)
  blank <- values <- matrix(NA_real_, length(ok), length(analysis$derived))
  if (any(ok)) {
    coefficients <- replicates$estimate[ok, seq_along(analysis$about$names), drop = FALSE]
    found <- derive(derived, coefficients, analysis$about)
    if (!identical(colnames(found), analysis$derived)) {
      abort_input("`derived` must return the same columns every time.")
    }
    values[ok, ] <- found
  }
  replicates$estimate <- cbind(replicates$estimate, values, deparse.level = 0L)
  for (part in c("se", "lower", "upper")) {
    if (!is.null(replicates[[part]])) {
      replicates[[part]] <- cbind(replicates[[part]], blank, deparse.level = 0L)
    }
  }
  replicates
}
