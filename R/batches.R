#' Batches that differ
#'
#' Units from one lot, wafer or day are more alike than units from different ones. A fit that treats
#' them as independent gives bounds that are too narrow. The term `(1 | lot)` gives each batch a
#' normal effect on the logarithm of the law's factor `r`, with mean 0 and the standard deviation
#' `sd_lot`. Where stress acts on time, `sd_lot = 0.3` means that a batch's life is typically 1.35
#' times longer or shorter than the median batch's. With several [modes][accelife-modes], one effect
#' acts on them all.
#'
#' @section The fit:
#' The effects are integrated out by adaptive quadrature, to seven digits or more, with one unit to
#' a batch or thousands. A model has one such term, of a plain variable, for up to 100,000 batches.
#'
#' `summary()` has each batch's estimated factor on `r`, and a test of whether batches differ, as
#' has [anova()][anova.alt_fit]. The factors' bounds are only a guide: from four batches, those of
#' 95% held about 80% of the time. The p-value allows for `sd_lot = 0` being a bound. An estimate on
#' that bound gives the warning `accelife_at_bound`. Wald bounds are then those of a fit without
#' batches, while the other methods still allow that they may differ.
#'
#' With few batches, maximum likelihood makes `sd_lot` too small, and only `"calibrated"` bounds
#' hold their level: see [accelife-coverage]. A Bayesian fit needs a prior for it, such as
#' `sd_lot ~ normal(0, 0.5)`.
#'
#' A single batch, or so few that the stress law can give each its own rate, is refused with
#' `accelife_no_estimate`, unless `sd_lot` is `fixed` or has a prior. If each stress level has a
#' batch of its own, a wrong law cannot be told from a batch's effect, and the fit warns.
#'
#' @section Predictions:
#' By default they are for a unit of a *new* batch, whose distribution is the mean over all batches.
#' Its `"eta"` and shapes are the median batch's.
#'
#' With `batch = "own"`, they are for the tested batch that `newdata` names, at its estimated
#' effect: the mean given its units. The bounds allow for the doubt about that effect too, which is
#' taken as normal. The bootstrap and a posterior draw it; the other methods add its distance to
#' their own in squares, so these bounds are not calibrated. `fitted()`, `residuals()`, [alt_gof()],
#' [alt_ks()] and [alt_loocv()] take each unit in its own batch.
#'
#' @section Simulation:
#' Every simulated test draws new batches. In [alt_design()], give the batch as a column of
#' `stress`, with a row for each level and batch. A censoring rule holds for each row, as does a
#' `progressive()` scheme in the data.
#' @seealso [accelife-combinations]. For a few batches that matter by name, use `factor(lot)`.
#' @examples
#' truth <- alt_model(
#'   ~ power(volt) + (1 | lot), "weibull", c(a = 1e-9, c = 4, shape = 2.5, sd_lot = 0.4)
#' )
#' design <- alt_design(expand.grid(volt = c(30, 40, 50), lot = LETTERS[1:6]), n = 4)
#' test <- simulate(truth, design = design, seed = 1)
#' fit <- alt_fit(time ~ power(volt) + (1 | lot), test, "weibull")
#' summary(fit)
#' predict(fit, data.frame(volt = 20), p = 0.1, interval = "profile")
#' predict(fit, data.frame(volt = 20, lot = "B"), p = 0.1, batch = "own")
#' @name accelife-batches
NULL

# A law keeps its batch apart from its atoms, as `batch`: the variable's `name`, and the position of
# its `term` in the formula. A test has that variable among its stresses, so a level is one batch's.

#' The variable that names a model's batches, or `NULL`
#' @param model An `alt_model`, or a `list` with its `law`.
#' @noRd
batch_variable <- function(model) .subset2(model, "law")[["batch"]]$name

#' Has a model batches?
#' @inheritParams batch_variable
#' @noRd
has_batches <- function(model) !is.null(.subset2(model, "law")[["batch"]])

#' A law's batch as a formula has it
#' @param law A law with a batch.
#' @noRd
batch_term <- function(law) call("(", call("|", 1, as.name(law$batch$name)))

#' Take a batch's term out of a formula's atoms and terms
#' @param layout The result of [expand_terms()].
#' @return The same, with any `batch`.
#' @noRd
with_batch_apart <- function(layout) {
  is_batch <- function(x) is.call(x) && identical(x[[1L]], quote(`|`)) && identical(x[[2L]], 1)
  found <- which(vapply(layout$atoms, is_batch, NA))
  if (length(found) == 0L) {
    return(layout)
  }
  uses <- which(vapply(layout$terms, function(term) any(term$atoms %in% found), NA))
  variable <- layout$atoms[[found[1L]]][[3L]]
  if (length(uses) > 1L || length(layout$terms[[uses]]$atoms) > 1L || !is.name(variable)) {
    abort_input(
      "A formula takes one term such as `(1 | lot)`, in brackets, outside any interaction and ",
      "with a column's name. For batches by several variables, make a column of their ",
      "`interaction()`."
    )
  }
  renumbered <- function(term) replace(term, "atoms", list(term$atoms - (term$atoms > found)))
  list(
    atoms = layout$atoms[-found], terms = lapply(layout$terms[-uses], renumbered),
    batch = list(name = as.character(variable), term = uses)
  )
}

#' The distinct batches in a column, in the order in which the core numbers them
#' @param column An atomic vector.
#' @noRd
distinct_batches <- function(column) distinct_stresses(list(batch = column))$batch

#' The batches of a fit's test
#' @param fit An `alt_fit` with batches.
#' @noRd
tested_batches <- function(fit) distinct_batches(fit$test$stress[[batch_variable(fit)]])

#' Say which batch each history is of, if the law has batches
#' @param stresses The result of [stress_histories()].
#' @param law A law.
#' @param table A `list` of columns, with a row for each history.
#' @noRd
with_batches <- function(stresses, law, table) {
  if (is.null(law[["batch"]])) {
    return(stresses)
  }
  batch <- row_groups(.subset(table, law$batch$name))$index
  c(stresses, list(batch = batch, batches = check_batch_count(max(batch))))
}

#' Check a number of batches
#' @param count `integer(1)`.
#' @noRd
check_batch_count <- function(count) {
  check_limit(count, "batches", "Check that the column holds lots, and not units.", 1e5)
  count
}

#' A test whose levels pool the batches
#' @param fit An `alt_fit`, or a `list` of its `law` and `test`.
#' @noRd
pooled_test <- function(fit) {
  test <- fit$test
  test$stress <- test$stress[!names(test$stress) %in% setdiff(
    batch_variable(fit), fit$law$variables
  )]
  test
}

#' Check the `batch` of a prediction
#' @param batch The user's choice.
#' @param object An `alt_model`.
#' @return The variable that names each row's own batch, or `NULL` for a new one.
#' @noRd
choose_batch <- function(batch, object) {
  if (check_choice(batch, c("new", "own"), "batch") == "new") {
    return(NULL)
  }
  if (!has_batches(object) || is.null(object[["test"]])) {
    abort_input("`batch = \"own\"` needs a fit with batches, from a term such as `(1 | lot)`.")
  }
  batch_variable(object)
}

#' The position of each of some batches among those that were tested
#' @param fit An `alt_fit` with batches.
#' @param column An atomic vector.
#' @param rows `integer`: its rows in the user's table.
#' @noRd
match_batches <- function(fit, column, rows) {
  tested <- group_names(tested_batches(fit))
  column <- group_names(column)
  found <- match(column, tested)
  refuse_rows(
    is.na(found), rows,
    paste("The test had no batch", enumerate(quoted(unique(column[is.na(found)])), "or")),
    paste0("Use ", enumerate(quoted(tested), "or"), ", or `batch = \"new\"`.")
  )
  found
}

#' Number the batches of units in service: the tested ones first, and then any new ones
#' @param fit An `alt_fit` with batches.
#' @param table A `data.frame` with a row for each history.
#' @return A `list` of each one's `batch`, and of the number of `batches`.
#' @noRd
fleet_batches <- function(fit, table) {
  tested <- group_names(tested_batches(fit))
  named <- group_names(table[[batch_variable(fit)]] %||% rep(NA, nrow(table)))
  new <- setdiff(named, tested)
  check_batch_count(length(new))
  if (!all(is.na(new))) {
    inform("accelife_new_batch", "Not tested, and so taken as new: ", enumerate(quoted(new)), ".")
  }
  list(batch = match(named, c(tested, new)), batches = length(tested) + length(new))
}

#' A fit's batches, for its summary
#' @param fit An `alt_fit` with batches.
#' @param level `numeric(1)`: the confidence.
#' @return A `data.frame` of the batch, `units`, `failures`, `factor`, `lower` and `upper`.
#' @noRd
batch_table <- function(fit, level) {
  test <- fit$test
  test$stress <- test$stress[batch_variable(fit)]
  counts <- level_counts(test)
  request <- interval_request(fit, usual_interval(fit, "wald"), level)
  wanted <- list(quantities("batch", seq_len(nrow(counts))))
  found <- core_intervals(with_sample(fit), NULL, wanted, request)
  # An estimate of 0 would have Wald's method vouch that every factor is exactly 1.
  i <- batch_coefficient(fit)
  if (is_free(fit)[i] && fit$coefficients[[i]] == 0) found$lower[] <- found$upper[] <- NA
  beside_stresses(counts[1L], c(
    counts[-1L], list(factor = found$estimate, lower = found$lower, upper = found$upper)
  ))
}

#' The position of the batches' standard deviation, which is the last
#' @param model An `alt_model` with batches and coefficients.
#' @noRd
batch_coefficient <- function(model) length(model$coefficients)

#' Test a fit against the same with batches that do not differ
#' @param fit An `alt_fit` with batches, by maximum likelihood.
#' @return The result of [ratio_test()] or [no_test()].
#' @noRd
test_batches <- function(fit) {
  i <- batch_coefficient(fit)
  limits <- fit$limits
  if (limits$lower[i] > 0 || limits$upper[i] == 0) {
    return(no_test("`fixed` or `lower` has settled whether the batches differ."))
  }
  alike <- refit_with_limits(fit, i, c(0, 0))
  ratio_test(maximum_of(alike, "it has no estimate without batches"), maximum_of(fit), TRUE)
}

#' Refuse batches whose scatter a lognormal's own can stand in for
#' @param model An `alt_model` with batches.
#' @param test A test.
#' @inheritParams fit_test
#' @noRd
check_batches_shown <- function(model, test, limits, about) {
  units <- row_units(test$response)$units
  alone <- max(units) == 1 && anyDuplicated(test$stress[[batch_variable(model)]][units > 0]) == 0L
  confounded <- all(model$dist == "lognormal") && length(model$form) == 1L &&
    all((limits$lower < limits$upper)[about$parameter != "eta"])
  if (alone && confounded && sum(about$parameter == "sigma") == 1L) {
    abort_no_estimate(
      "No estimate exists: each batch of ", code(batch_variable(model)), " has one unit, and a ",
      "lognormal then cannot tell `sigma` from ", code(about$names[about$squared]), ". Leave ",
      code(deparse1(batch_term(model$law))), " out, or give one of them a value with `fixed`."
    )
  }
}

#' Why a test does not show how its batches differ
#' @inheritParams explain_no_estimate
#' @noRd
batch_reason <- function(found, model, test) {
  name <- batch_variable(model)
  batches <- quoted(distinct_batches(test$stress[[name]][row_units(test$response)$units > 0]))
  culprit <- code(paste0("sd_", name))
  reason <- if (found$problem != "batches_absorbed") {
    paste0("the data do not identify ", culprit, ". Test until more batches have several failures")
  } else if (length(batches) == 1L) {
    paste0(
      code(name), " has the single batch ", batches, ", which cannot show how batches differ. ",
      "Test several"
    )
  } else {
    paste0(
      "the batches ", enumerate(batches), " of ", code(name), " are confounded with stress: the ",
      "law can give each its own rate. Test each batch at several levels"
    )
  }
  paste0(
    reason, ", leave ", code(deparse1(batch_term(model$law))), " out, or give ", culprit,
    " a known value with `fixed`."
  )
}

#' The warning that every level has a batch of its own
#' @param fit An `alt_fit` with batches, all but its class and notes.
#' @param batch `integer`: that of each of its levels.
#' @noRd
confounded_batches_note <- function(fit, batch) {
  i <- batch_coefficient(fit)
  if (anyDuplicated(batch) == 0L && length(batch) > 1L && is_free(fit)[i] &&
    nrow(test_levels(pooled_test(fit))$table) == length(batch)) {
    c(accelife_suspect_input = paste0(
      "The batches of ", code(batch_variable(fit)), " are confounded with stress: each level has ",
      "one of its own. So ", code(names(fit$coefficients)[i]), " measures only how far the levels ",
      "lie from the law. Test each batch at several levels, or several batches at each."
    ))
  }
}
