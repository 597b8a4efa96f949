#' Write a report
#'
#' One HTML file that needs no other file, no network and no pandoc, and prints on A4 or Letter. It
#' opens with life at use conditions and whether the requirement is met. Then come the data, the
#' model with [the parameters that engineers quote][summary.alt_fit], plots, tests of fit, the
#' answers of the other families, every warning, and the calls and versions that reproduce it. It
#' needs the packages ggplot2 and htmltools.
#'
#' The page rounds estimates to five digits. It shows a reliability beyond six nines, or one more
#' than the requirement has, only as greater than that. What the function returns is not rounded.
#'
#' A test of fit that has no definition for the data is replaced by the reason. The simulated
#' p-values take 999 replicates, fewer above 20,000 failures and none above 200,000.
#'
#' The answer's bounds are by `interval`. As calibrated ones take time, the rest is spared:
#' * Plots have profile bands, unless the calibrated bounds need no simulation.
#' * Other families with two shapes get a tenth of `reps`.
#' * In a test of over 100 distinct times or failures, only the answer is calibrated, and the other
#'   sections have profile bounds. Beyond 1,000 failures they and the plots have Wald bounds.
#' * Beyond 1,000 distinct times, the default `reps` falls in proportion, to no fewer than 199.
#'
#' With [failure modes][accelife-modes], the answer names the one that limits life in use: that
#' which causes most failures up to the leading life. A section gives each mode's failures in the
#' test, its own life in use and its share of the failures there. Each other family is given to all
#' modes. With [batches][accelife-batches], the answer is for a new one, and a section gives each
#' batch's factor and the test of whether they differ.
#'
#' Such fits are slower, so they are spared more, and the page says what was done:
#' * Only the answer is calibrated, and its bounds share the default `reps` by the test's size.
#' * If that leaves each under 399, only the one-sided bounds that are returned are calibrated.
#' * If it leaves even those under 100, as with batches under steps, the default is `"profile"`.
#' * In a large test, Wald bounds stand in for profile ones outside the answer, and the p-values
#'   take as few as 100 replicates. A Bayesian fit is not compared with families of two shapes.
#'
#' A fit of [alt_degradation()] has the same report, with its readings, the plot `"degradation"` and
#' the tests of [anova()][alt_degradation-methods]. Where units were read repeatedly, the other
#' processes take the place of other families. They are ranked by the AICc of the readings after
#' time 0 given those at time 0, for which all three have a likelihood. There are cautions if:
#' * the mean wear that was measured goes less than half of the way to the threshold;
#' * life, `times` or the required time is over 3 times the time that the test stands for, which is
#'   how long that much wear takes at use conditions;
#' * or it is over 100 times the length of the test, which only the stress law can bridge.
#'
#' The file is written under another name and then renamed, so a failure leaves an existing file
#' whole. A file that is neither named nor written as HTML is never replaced.
#'
#' @param fit An `alt_fit`.
#' @param file `character(1)`: the path to write.
#' @param use A `data.frame` of up to 100 use conditions, or an [alt_profile()]. It may be left out
#'   if the law has no stress variable. The parameters, the plots and the comparison of families
#'   show the first four.
#' @param p `numeric`: shares failed. `0.1` gives the B10 life. The first leads the report.
#' @param times `numeric` or `NULL`: times at which to give the reliability.
#' @param requirement `NULL`, or a `list` of a `time` and either the `reliability` needed then or
#'   the most `fit`, in failures per 1e9 hours on average up to then. It is met if the one-sided
#'   bound meets it at every row of `use`.
#' @param interval `character(1)`: a method of [confint.alt_fit()]. In a small test only the default
#'   has the confidence that the verdict claims: see [accelife-coverage]. A Bayesian fit has its
#'   posterior's bounds.
#' @param level `numeric(1)`: the confidence of every bound, one-sided or two-sided.
#' @param title `character(1)`: the report's heading. For readings, the default has "degradation"
#'   for "life".
#' @param time_unit `character(1)` or `NULL`: the name of the data's unit of time, such as
#'   `"hours"`. It labels the page, and turns a hazard into FIT, for which hours are otherwise
#'   assumed. `NULL` takes the unit that [read_alt()] found, if any.
#' @param about A named `character` vector or `list`, or `NULL`: text to stand under the title, such
#'   as `c(Part = "M-12", Author = "R. Okafor")`. An entry may also be one number or date. With it,
#'   the report ends in lines to sign on.
#' @inheritParams confint.alt_fit
#' @return Invisibly, a `list`:
#' * `estimate` and its one-sided `bound`. With a requirement, they are its reliability or FIT rate
#'   for each row of `use`. Without one, they are life for each row and each `p`, which varies
#'   fastest. The bound on a FIT rate is an upper one, and the others are lower.
#' * `met`: `TRUE` or `FALSE`, or `NA` without a requirement. A bound that is `NA` meets nothing.
#' * `cautions`: the sentences under the verdict, which a script should read beside `met`. They say
#'   if the answer rests on under ten failures or on a coefficient that was `fixed`, if the data
#'   reject an assumption, if a family that fits as well gives another answer, if the use conditions
#'   are harsher than the test, if the stress law turns round on the way to them, if a shape that
#'   follows stress is extrapolated, if a prior conflicts with the data, if the mode that limits
#'   life is not the one seen most, if a mode has under ten failures, if there are under ten
#'   batches, or if the threshold or a time lies far beyond the wear that was measured.
#' * `warnings`: the text of each warning in the report.
#' * `chance`: for a Bayesian fit, the posterior chance that the requirement holds at every row of
#'   `use` at once. Otherwise `NA`.
#' @examplesIf all(vapply(c("ggplot2", "htmltools"), requireNamespace, NA, quietly = TRUE))
#' fit <- alt_fit(Surv(time, status) ~ arrhenius(temp, "C"), survival::imotor, dist = "weibull")
#' file <- tempfile(fileext = ".html")
#' answer <- alt_report(fit, file, data.frame(temp = 130),
#'   requirement = list(time = 10000, reliability = 0.9), time_unit = "hours",
#'   about = c(Part = "Motor insulation, class B", Author = "Reliability laboratory")
#' )
#' answer[c("met", "cautions")]
#' unlink(file)
#' @export
alt_report <- function(fit, file, use, p = 0.1, times = NULL, requirement = NULL,
                       interval = "calibrated", level = 0.95, title = "Accelerated life test",
                       reps = 2000, seed = 1, time_unit = NULL, about = NULL) {
  fit <- check_fit(fit)
  path <- check_report_path(if (!missing(file)) file)
  use <- if (!missing(use)) use
  parts <- report_parts(fit)
  if (missing(title)) title <- parts$title
  brief <- report_brief(fit, use, p, times, requirement, title, time_unit)
  brief$about <- check_about(about)
  left_open <- c(interval = missing(interval), reps = missing(reps))
  calibrated <- calibrated_bounds(fit, brief)
  brief$too_slow <- calibrated$too_slow && !is_bayes(fit)
  if (missing(interval)) {
    interval <- usual_interval(fit, if (brief$too_slow) quicker_method(fit) else interval)
  }
  check_choice(interval, interval_methods, "interval")
  method <- interval_request(fit, interval, level, "two", reps, seed)
  method <- affordable_request(fit, method, left_open, calibrated$count)
  brief$verdict_only <- method$method == "calibrated" && calibrated$verdict
  brief$bounds <- list(interval = method$method, level = level)
  if (method$reps > 0) brief$bounds[c("reps", "seed")] <- method[c("reps", "seed")]
  brief$method <- describe_bounds(fit, method)
  rest <- supporting_brief(fit, brief)
  rivals <- supporting_brief(fit, brief, most = 1000)
  brief$supporting <- rest$bounds$interval
  need_package("htmltools", "write a report")
  need_ggplot()
  fit <- with_bootstrap(fit, method)

  log <- new_warning_log(c(fit$notes, standing_notes(fit)))
  log$watch("Answer", warn_of_idle_stresses(use, list(fit$law)))
  answer <- log$watch("Answer", report_answer(fit, brief))
  modes <- log$watch("Failure modes", report_modes(fit, rest))
  checks <- log$watch("Checks", report_checks(fit))
  families <- log$watch(parts$rivals, report_families(fit, rivals, answer))
  levels <- test_levels(pooled_test(fit))
  body <- list(
    data_section(fit, brief, levels), log$watch("Model", model_section(fit, rest, levels)),
    modes_section(fit, rest, modes), log$watch("Batches", batches_section(fit, brief, checks)),
    log$watch("Plots", plots_section(fit, brief)), checks_section(fit, checks),
    log$watch(parts$rivals, families_section(fit, rivals, families))
  )
  warnings <- log$entries()
  brief$left_out <- log$left_out()
  cautions <- report_cautions(fit, brief, answer, modes, checks, families, warnings)
  body <- list(
    html_aside(paste0(fit_heading(fit)[c(1L, 3L)], ".")), about_table(brief$about),
    answer_section(fit, brief, answer, modes, cautions), body, warnings_section(warnings),
    reproduction_section(fit, brief, basename(file)), signing_section(brief$about)
  )
  page <- html_page(title, with_code_set(body, users_words(fit, brief, levels)))
  write_atomically(charToRaw(page), path, "report")
  lead <- answer$required %||% answer$life
  invisible(list(
    estimate = lead$estimate, bound = lead$bound, met = answer$met, warnings = warnings,
    cautions = unname(cautions), chance = answer$chance
  ))
}

#' Check what a report is to answer
#' @inheritParams alt_report
#' @return The arguments as a `list`, with the `names` of the use conditions and the first few of
#'   them as `shown`.
#' @noRd
report_brief <- function(fit, use, p, times, requirement, title, time_unit) {
  use <- check_few_uses(fit$law, use)
  if (!is.character(title) || length(title) != 1L || is.na(title)) {
    abort_input("`title` must be one string.")
  }
  if (!is.null(time_unit) && !is_single_text(time_unit)) {
    abort_input("`time_unit` must be one string, such as \"hours\".")
  }
  time_unit <- time_unit %||% fit$test$life_unit
  unnamed <- if (has_stress(fit$law)) "normal stress" else "the tested stress"
  list(
    use = use, names = use_names(fit$law, use, unnamed), shown = first_uses(use, 4L),
    p = check_probability(p, "p", single = FALSE),
    times = if (!is.null(times)) check_positive(times, "times", single = FALSE),
    requirement = if (!is.null(requirement)) check_requirement(requirement, time_unit),
    title = title, time_unit = time_unit
  )
}

#' Keep the warnings and the package's messages that arise while a report is made
#' @param known `character`: what the fit has said already.
#' @return A `list` of `function`s: `watch(part, expression)`, `entries()` and `left_out()`. A
#'   warning also reaches the caller, once. Every bound counts its own failed replicates, and only
#'   the worst count is kept: among the entries if it is a warning, or else as `left_out()`.
#' @noRd
new_warning_log <- function(known) {
  seen <- entries <- unname(as.character(known))
  worst <- NULL
  watch <- function(part, expression) {
    keep <- function(condition) {
      text <- trimws(conditionMessage(condition))
      fresh <- !text %in% seen
      seen <<- c(seen, text)
      if (inherits(condition, "accelife_failed_replicates")) {
        fresh <- !inherits(worst, "warning")
        condition[c("part", "text")] <- list(part, text)
        if (condition$failed > max(worst$failed, 0)) worst <<- condition
      } else if (fresh) {
        entries <<- c(entries, paste0(part, ": ", text))
      }
      if (!fresh || !inherits(condition, "warning")) muffle(condition)
    }
    withCallingHandlers(expression, warning = keep, message = function(condition) {
      if (inherits(condition, "accelife_condition")) keep(condition)
    })
  }
  list(
    watch = watch, left_out = function() if (inherits(worst, "message")) worst$text,
    entries = function() {
      c(entries, if (inherits(worst, "warning")) paste0(worst$part, ": ", worst$text))
    }
  )
}

#' Call a function with the report's kind of bounds
#' @param what A `function`.
#' @param brief The result of [report_brief()], with `bounds`.
#' @param ... Its other arguments.
#' @noRd
with_bounds <- function(what, brief, ...) {
  bounds <- brief$bounds
  what(
    ...,
    interval = bounds$interval, level = bounds$level, reps = bounds$reps %||% 2000,
    seed = bounds$seed %||% 1
  )
}

#' Life and reliability at use conditions
#' @inheritParams with_bounds
#' @inheritParams alt_report
#' @return A `list` of the tables `life`, `reliability` and `required`, and of `met`.
#' @noRd
report_answer <- function(fit, brief) {
  rest <- if (brief$verdict_only) supporting_brief(fit, brief) else brief
  bounded <- function(at, find, side = "lower", leads = FALSE) {
    data.frame(
      use = rep(brief$names, each = length(at)), at = at,
      find(rest, "two")[c("estimate", "lower", "upper")],
      bound = find(if (leads) brief else rest, side)[[side]]
    )
  }
  predicted <- function(...) {
    function(brief, side) with_bounds(predict, brief, fit, brief$use, ..., side = side)
  }
  life <- bounded(brief$p, predicted(p = brief$p), leads = is.null(brief$requirement))
  answer <- list(life = life, met = NA, chance = NA_real_)
  if (!is.null(brief$times)) {
    answer$reliability <- bounded(brief$times, predicted(type = "reliability", times = brief$times))
  }
  if (!is.null(brief$requirement)) {
    measure <- required_measure(brief)
    find <- function(brief, side) predict_required(fit, brief, side)
    answer$required <- bounded(brief$requirement$time, find, measure$side, leads = TRUE)
    answer$met <- isTRUE(all(measure$meets(answer$required$bound)))
    if (is_bayes(fit)) answer$chance <- chance_of_meeting(fit, brief)
  }
  answer
}

#' The tests of fit, each a table or a refusal
#' @inheritParams alt_report
#' @noRd
report_checks <- function(fit) {
  # They are about the model and not the priors, and a likelihood is far quicker to refit.
  likeliest <- if (is_bayes(fit)) attempt(likelihood_fit(fit))$value
  without_priors <- isTRUE(likeliest$converged)
  if (without_priors) fit <- likeliest
  c(report_parts(fit)$check(fit), list(without_priors = without_priors))
}

#' The tests of a fit of lives
#' @inheritParams alt_report
#' @noRd
test_lives <- function(fit) {
  failures <- count_failures(fit$test$response)
  if (is_bayes(fit) && failures %in% 1:9) {
    too_few <- new_refusal("There are too few failures to check the model by.")
    return(list(reps = 0, pooled = too_few))
  }
  reps <- checking_reps(fit)
  levels <- nrow(test_levels(fit$test)$table)
  list(
    reps = reps, pooled = or_refusal(alt_gof(fit, reps)),
    levels = if (levels %in% 2:most_rows) or_refusal(alt_ks(fit, reps)),
    assumptions = if (has_stress(fit$law) && !is_bayes(fit)) or_refusal(assumption_tests(fit)),
    batches = if (has_batches(fit)) attempt(test_batches(check_at_maximum(fit)))$value
  )
}

#' The tests of `anova()` but that of the batches, which tests nothing that the fit assumes
#' @inheritParams alt_report
#' @return A `data.frame` with the attribute `notes`, and with the columns of `anova()`, each test's
#'   `name` in a sentence, and whether the fit has `assumed` what it tests.
#' @noRd
assumption_tests <- function(fit) {
  all <- anova(fit)
  tests <- take_rows(new_table(.subset(all, TRUE)), all$test != "batches")
  what <- sub("(?s)^.*: ", "", tests$test, perl = TRUE)
  mode <- substr(tests$test, 1L, nchar(tests$test) - nchar(what) - 2L)
  tests$name <- if (has_modes(fit)) paste(what, "of", quoted(mode)) else what
  # A fit whose shapes follow stress does not assume a common one.
  common <- unlist(each_mode(fit, function(own) is.null(own$law[["shapes"]])))
  tests$assumed <- what != "common shape" | common[match(mode, mode_names(fit) %||% "")]
  structure(tests, notes = setdiff(attr(all, "notes"), batch_test_note))
}

#' The leading life under every family, and as `required` its worst bound on what is required
#' @inheritParams answer_section
#' @noRd
report_families <- function(fit, brief, answer) {
  required <- function(candidate, target) {
    brief$bounds$reps <- target$reps
    measure <- required_measure(brief)
    if (identical(candidate$dist, fit$dist)) {
      return(list(required = measure$worst(answer$required$bound)))
    }
    found <- if (!is.null(candidate)) attempt(predict_required(candidate, brief, measure$side))
    list(required = measure$worst(found$value[[measure$side]] %||% NA_real_))
  }
  more <- if (!is.null(brief$requirement)) required
  with_bounds(report_parts(fit)$compare, brief, brief$shown, brief$p[1L], more = more)
}
