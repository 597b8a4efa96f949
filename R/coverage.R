#' How often the bounds miss
#'
#' A one-sided 95% bound should be wrong 5% of the time. In a small test only the calibrated one is.
#' This is the percentage of "95%" lower bounds on the B10 life at use conditions that were above
#' the true life.
#'
#' | Units a level | Ends at | Failures | Wald | Profile | Bootstrap | Bootstrap-t | Calibrated |
#' |--:|--:|--:|--:|--:|--:|--:|--:|
#' | 3 | none | 9 | 16.2 | 11.2 | 17.5 | 5.2 | 5.0 |
#' | 5 | none | 15 | 12.1 | 8.9 | 13.3 | 5.6 | 5.2 |
#' | 10 | none | 30 | 9.4 | 7.5 | 10.5 | 5.7 | 5.2 |
#' | 30 | none | 90 | 6.6 | 5.8 | 7.4 | 5.2 | 4.8 |
#' | 5 | 150 | 11 | 5.9 | 8.5 | 13.9 | 4.0 | 5.0 |
#' | 10 | 150 | 21 | 4.6 | 6.8 | 10.4 | 4.9 | 4.7 |
#' | 30 | 150 | 64 | 4.8 | 5.5 | 7.4 | 5.8 | 5.0 |
#' | 5 | 70 | 6 | 0.3 | 2.1 | 3.0 | 17.0 | 2.4 |
#' | 10 | 70 | 11 | 0.5 | 5.4 | 7.2 | 12.3 | 5.3 |
#'
#' @section Which to use:
#' * `"calibrated"` for any bound that someone will rely on.
#' * `"profile"` where hundreds of bounds are needed, as in a plot. It is within a point of 5% from
#'   about 60 failures on.
#' * `"wald"` is the fastest, and for a first look. Censoring can make it err widely either way.
#' * `"bootstrap-t"` does well without censoring, and badly where a test ends early.
#' * The percentile `"bootstrap"` repeats the estimator's bias. It is for estimators other than
#'   maximum likelihood, which have no other interval.
#'
#' These figures assume that the family and the stress law are right. A wrong one can cost far more
#' at use conditions, and no bound allows for it.
#'
#' @section Calibrated bounds:
#' The percentage of one-sided 95% bounds that missed. Each entry is the range of six figures: the
#' lower and the upper bound on B10, on `c` and on the shape.
#'
#' | Family | Censoring | 3 units a level | 5 | 10 |
#' |---|---|--:|--:|--:|
#' | Weibull | none | 4.7 to 5.5 | 4.4 to 5.2 | 4.8 to 5.1 |
#' | Weibull | type I | 4.2 to 5.0 | 4.6 to 5.2 | 4.5 to 5.4 |
#' | Weibull | type II | 4.4 to 5.4 | 4.9 to 5.8 | 4.6 to 5.7 |
#' | Weibull | progressive | 4.7 to 5.1 | 4.6 to 5.6 | 4.2 to 5.1 |
#' | Weibull | inspected | 4.5 to 5.6 | 4.5 to 5.3 | 4.6 to 5.3 |
#' | lognormal | none | 4.4 to 5.4 | 4.8 to 6.0 | 4.5 to 5.2 |
#' | lognormal | type I | 4.3 to 4.7 | 4.6 to 5.2 | 4.8 to 5.6 |
#' | lognormal | type II | 4.7 to 6.1 | 4.7 to 5.6 | 4.6 to 5.4 |
#' | lognormal | progressive | 4.5 to 5.6 | 4.6 to 5.3 | 4.8 to 5.4 |
#' | lognormal | inspected | 4.5 to 5.3 | 4.2 to 5.7 | 4.7 to 5.4 |
#' | Gompertz | none | 4.5 to 5.5 | 4.7 to 5.5 | 4.1 to 5.5 |
#' | Gompertz | type I | 3.7 to 5.4 | 4.8 to 5.6 | 4.8 to 5.9 |
#' | Gompertz | type II | 4.7 to 5.5 | 4.6 to 5.8 | 4.7 to 5.2 |
#' | Gompertz | progressive | 4.4 to 5.5 | 4.8 to 5.4 | 4.5 to 5.1 |
#' | Gompertz | inspected | 4.8 to 6.1 | 4.5 to 5.4 | 5.1 to 5.5 |
#'
#' Four of the 270 figures are outside 4 to 6%. Two are 6.1%, three Monte Carlo errors out; one of
#' these is for a pivot, whose level is exact, so it can only be chance. The others, 3.7 and 3.8%,
#' are lower bounds from the Gompertz's smallest type I test, which has five failures and `b` on its
#' bound in one fit of nine. With so few failures a bound errs on the safe side.
#'
#' @section Batches and modes:
#' The percentage of "95%" lower bounds on a new batch's B10 that missed, with 54 units from six
#' batches. The last column is the calibrated bound of a fit that ignores the batches.
#'
#' | Family | Batches | `sd_lot` | Censoring | Wald | Profile | Calibrated | Ignoring them |
#' |---|---|--:|---|--:|--:|--:|--:|
#' | Weibull | at every level | 1 | none | 14.5 | 10.1 | 5.6 | 6.9 |
#' | Weibull | at every level | 0.4 | type I | 5.1 | 6.2 | 5.1 | 3.8 |
#' | Weibull | at every level | 0.1 | none | 7.0 | 6.2 | 4.3 | 4.5 |
#' | lognormal | at every level | 0.4 | none | 8.4 | 6.6 | 4.3 | 5.3 |
#' | Weibull | two to a level | 0.4 | none | 14.3 | 10.9 | 5.6 | 18.9 |
#'
#' Ignoring batches costs most where they do not span the levels, since their differences then tilt
#' the law. Where each is at every level, a fit without them overstates the slope's error, and that
#' happens to make up for the rest at these use conditions.
#'
#' The same for a product with two modes, of which the rarer under test limits life in use.
#'
#' | Units a level | Wald | Profile | Calibrated | Ignoring the causes |
#' |--:|--:|--:|--:|--:|
#' | 10 | 10.0 | 4.8 | 3.9 | 18.0 |
#' | 30 | 8.8 | 5.1 | 5.3 | 35.2 |
#'
#' @section Other schemes:
#' The percentage of "95%" lower bounds on B10 that missed, with 10 units a level, of which the
#' rules that count wait for 5. The last column declares the scheme as `design` in [alt_fit()].
#'
#' | Scheme | Wald | Calibrated | With `design` |
#' |---|--:|--:|--:|
#' | hybrid, first | 7.4 | 4.9 | 4.9 |
#' | hybrid, last | 5.8 | 4.2 | 4.3 |
#' | adaptive progressive | 10.0 | 4.6 | 4.6 |
#' | progressive hybrid | 5.8 | 5.9 | 5.0 |
#' | binomial removals | 10.7 | 5.0 | 5.2 |
#' | withdrawals at inspections | 6.3 | 5.0 | 4.8 |
#'
#' So a calibrated bound depends little on the scheme that it repeats.
#'
#' @section Degradation:
#' The percentage of "95%" lower bounds on B10 that missed, in fits of [alt_degradation()].
#'
#' | Process | Units a level | Wald | Profile | Calibrated |
#' |---|--:|--:|--:|--:|
#' | destructive | 10 | 7.0 | 7.4 | 5.8 |
#' | destructive | 5 | 8.6 | 9.2 | 5.1 |
#' | path | 10 | 6.2 | 5.6 | 4.7 |
#' | path | 5 | 10.4 | 8.9 | 5.4 |
#' | wiener | 10 | 5.8 | 5.8 | 5.2 |
#' | wiener | 5 | 6.1 | 6.0 | 5.1 |
#' | gamma | 10 | 6.0 | 6.0 | 5.3 |
#' | gamma | 5 | 5.7 | 5.6 | 4.6 |
#'
#' @section Forecasts:
#' The percentage of futures that the two-sided 95% bounds of [alt_forecast()] held, and in which
#' the count fell below or above them.
#'
#' | Units | Failures seen | To come | Held | Below | Above |
#' |---|--:|--:|--:|--:|--:|
#' | 1,000 in service, 1% failed | 10 | 20 | 95.7 | 2.1 | 2.2 |
#' | 100 in service, 20% failed | 20 | 22 | 95.2 | 2.5 | 2.2 |
#' | the same, shape known | 20 | 22 | 96.6 | 1.5 | 1.9 |
#' | survivors of 10 a level | 21 | 5 | 96.9 | 1.6 | 1.5 |
#' | the same, lognormal | 21 | 5 | 97.2 | 0.9 | 1.8 |
#' | the same, Gompertz | 16 | 10 | 96.6 | 1.5 | 1.9 |
#' | 100 in use, from 5 a level | 11 | 11 | 95.0 | 2.6 | 2.3 |
#' | 10,000 in use, from 5 a level | 11 | 1130 | 94.3 | 2.8 | 2.9 |
#' | 10,000 in use, from 10 a level | 21 | 1131 | 94.0 | 3.1 | 2.9 |
#' | a million at `s = 0.5` and 60 at 3 | 11 | 43 | 94.3 | 1.9 | 3.8 |
#'
#' @section Method:
#' Units are tested at `s` = 2, 3 and 4 under `power(s)` with `c = 2`, and used at `s = 1`. Unless a
#' row says otherwise, lives are Weibull with `a = 0.001` and `shape = 2`. The lognormal has `a =
#' 0.001` and `sigma = 0.6`, and the Gompertz `a = 0.0002` and `b = 0.01`. A second mode is Weibull
#' with `a = 0.002`, `c = 0.8` and `shape = 2`.
#'
#' A type I test, as in the accelerated forecasts, ends when 30% are expected to have failed at the
#' lowest stress. Type II and progressive tests see 2 of 3, 3 of 5 or 6 of 10 units fail. Eight even
#' inspections reach the median life at the lowest stress. Units in service have no stress, and a
#' Weibull shape of 1.5.
#'
#' Readings fall from 10 towards a threshold of 7, with `a = 0.02`, `c = 1.5`, `power = 0.7`,
#' `sigma = 0.2` and `sd_unit = 0.3`. They are taken at times 0, 5, 12, 25 and 40, over which a
#' destructive test shares out a level's units.
#'
#' Each setting has 4,000 tests, or 2,000 for batches, modes, degradation and forecasts, so an
#' entry's Monte Carlo error is about 0.35 points, or 0.5. A test is fitted by [alt_fit()], which
#' reads its design from the data, and each bound takes 199 replicates. Tests without an estimate
#' are left out: 10% of those with 5 units a level that end at 70, and a few per cent at most
#' elsewhere. After the first table, and but for the other schemes, a calibrated bound misses where
#' the calibrated test rejects the true value. The search for the bound gave another verdict on 19
#' of 53,946 bounds, and on none of 1,498 with batches, modes or degradation. `Rscript
#' tools/coverage.R`, in the package's sources, prints the tables.
#'
#' @examples
#' # Lower bounds from five uncensored units a level, in far fewer tests.
#' truth <- alt_model(~ power(s), "weibull", coef = c(a = 0.001, c = 2, shape = 2))
#' study <- alt_study(truth, alt_design(data.frame(s = c(2, 3, 4)), n = 5), 200,
#'   use = data.frame(s = 1), p = 0.1, interval = c("wald", "calibrated"), side = "lower",
#'   boot_reps = 39, seed = 1
#' )
#' alt_table(study, "{coverage}", columns = "interval", term = "quantile")
#' @name accelife-coverage
NULL
