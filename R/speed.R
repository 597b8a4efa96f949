#' How fast the package is
#'
#' Each row was timed beside its peer in one run, through the public functions, and the answers
#' were checked against each other.
#'
#' | Work | accelife | Peer | Times faster | With AVX2 |
#' |---|--:|---|--:|--:|
#' | A study's replicate: 4 estimators, 60 units | 16 us | `optim()` | 390 | 340 |
#' | Du and Gui's 144,000 fits | 0.9 s | `optim()` | 260 | 230 |
#' | Their Algorithm 1: 23 nodes, 150 units | 0.8 ms | `optim()` | 67 | 56 |
#' | One censored Weibull fit of 60 units | 0.4 ms | `survreg()` | 3.7 | 4.0 |
#' | The same, Gompertz | 0.4 ms | `flexsurvreg()` | 33 | 36 |
#' | 2,000 bootstrap replicates of the Weibull fit | 12 ms | `survreg()` | 250 | 260 |
#' | A million censored rows, either family | 41 to 43 ms | `survreg()` | 86 to 90 | 70 to 76 |
#'
#' The million rows have three levels or a continuous stress, and `survreg()` fits a Weibull to
#' them. Ten times the rows, levels or replicates take about 10 times as long at most, for every
#' estimator. A fit by maximum likelihood to five million rows peaks at 1.6 times the memory of its
#' data. Each use of a fit first checks its seal, which takes 2.5 ms for a million rows.
#'
#' @section Other fits:
#' | Work | accelife | Times faster |
#' |---|--:|---|
#' | A Weibull with `strata()` of three groups, 60 rows | 1.3 ms | 1.5 than `survreg()` |
#' | The same, 100,000 rows | 22 ms | 17 |
#' | [step()] from five terms, 100 or 100,000 rows | 38 ms or 0.3 s | 1.2 or 31 |
#' | [alt_loocv()] of 1,000 or 10,000 rows | 5 or 22 ms | 860 or 13,000 |
#' | A censored gamma, 150 units | 0.7 ms | 24 than `optim()` |
#' | The same, generalised gamma or limited Weibull | 2 ms | 8.9 or 6.1 |
#' | 300,000 units by `"ade"` or `"rtade"` | 36 or 30 ms | 29 or 33 than `optim()` |
#' | The same by `"rank"` | 49 ms | 3.4 than `lm()` |
#' | A one-shot Weibull, 12 or 300,000 rows | 0.6 or 87 ms | 1.9 or 9.8 than `glm()` |
#' | 60 units on two ramps of temperature | 4 ms | 25 than `optim()` on [integrate()] |
#' | 3,000 units under 3,000 steps, on time or the rate | 11 or 15 ms | |
#' | 1,000 units under a ramped cycle, a million times over | 10 ms | |
#' | A lognormal with 20 batches of 10 | 1.8 ms | 4.2 than `nlme::lme()` |
#' | 2,000 batches of 10, lognormal or Weibull | 52 or 190 ms | |
#' | Two modes, 150 units, some causes unknown | 0.8 ms | 5.7 than `optim()` |
#' | The same, 30,000 units | 20 ms | |
#' | Destructive degradation, 90 readings | 0.4 ms | 3.1 than `nls()`, 2.3 from the truth |
#' | The same, 90,000 | 17 ms | 14 and 5.8 |
#' | Paths of 30 units, read 5 times | 1.4 ms | 17 than `nlme::nlme()` |
#' | The same, Wiener or gamma | 0.8 ms | 13 or 18 than `optim()` |
#' | 4,000 posterior draws of the 40 motors, Weibull | 12 ms | 22 than Stan, per effective draw |
#' | The same, Gompertz or gamma | 15 or 130 ms | |
#'
#' A fit to a year of hourly readings for each of 100 units peaks at 3.5 to 6 times the memory of
#' its data.
#'
#' @section Bounds:
#' Those that simulate took 2,000 replicates. The last column is their time over that of a
#' percentile bootstrap of the same quantity.
#'
#' | One bound | accelife | Bootstraps |
#' |---|--:|--:|
#' | Profile, on B10 from 60 units: Weibull or SMPoG | 21 us or 0.6 ms | |
#' | Calibrated, on B10 from 15 or 60 units: Weibull | 35 or 43 ms | 3.5 to 3.9 |
#' | The same, lognormal | 36 or 97 ms | 2.6 to 3.4 |
#' | The same, Gompertz | 66 or 98 ms | 7.1 to 8.3 |
#' | The same, SMPoG | 0.7 or 1.6 s | 5 to 6.8 |
#' | Calibrated, on `R` from two Gompertz samples of 20 | 23 ms | 2.1 |
#' | The same, Weibull, where `R` is an integral | 4.4 s | 14 |
#' | Studentised, on B10 from 60 units | 14 ms | 1.1 |
#' | Bootstrap, from four inspection counts of 10^5 or 10^9 units | 41 or 79 ms | 1 |
#' | Chi-squared, on a FIT rate | 0.5 ms | |
#' | Both ends of a forecast, for 10 or 10,000 groups | 0.11 or 0.26 s | |
#'
#' @section Studies and plans:
#' | Work | accelife | Beside |
#' |---|--:|---|
#' | The study of 4 estimators with a user's Gompertz | | 1.7 times as long as built in |
#' | A replicate of it with Chen's family | 33 us | 210 times faster than `optim()` |
#' | A replicate of a study of coverage at two levels | 15 us | 99 times faster than `survreg()` |
#' | A Bayesian replicate of 60 units | 12 ms | |
#' | A refit of 60 units by `"ade"` or `"rtade"` | 10 us | 50 times faster than `optim()` |
#' | The same by `"rank"` | 15 us | 45 times faster than `lm()` |
#' | A study under a hybrid or adaptive scheme | | 1.0 to 1.25 times as long as under type II |
#' | The same, binomial removals | | 1.3 to 1.5 times |
#' | The same, withdrawals at five inspections | | 0.7 to 1.3 times |
#' | One call of a [censor_by()] rule on 30 units | 46 us | |
#' | An optimum plan for one, two or three stresses | 51, 42 or 130 ms | |
#' | A compromise for two | 76 ms | |
#' | An optimum for two, under [censor_failures()] | 0.25 s | |
#'
#' The studies of schemes have 30 or 200 units a level, of which about half fail.
#'
#' @section Reading files:
#' [read_alt()] reads a million rows of times, statuses and stresses in 0.3 to 0.5 s, about 3 times
#' as fast as [utils::read.csv()]. Its memory peaks at under 5 times the file's size. A column with
#' a different text in most rows, such as serial numbers or times of which some are marked `+`,
#' makes it 2 to 3 times slower than `read.csv()`. That, or a row of totals, raises the peak to
#' about 9 times the file. A workbook of 100,000 rows and four columns takes about 12 s.
#'
#' @section What is slow:
#' * A refit under ramps or long logs takes a millisecond or more, so a report with calibrated
#'   bounds on such a test takes a minute or two. Under steps a report on a fit by `"rank"` takes
#'   minutes, since each refit takes some 30 times as long as one by `"lse"`.
#' * With modes or batches, a calibrated bound takes some seconds. With both, under read-outs or a
#'   changing stress, each batch's integral holds further ones, and a profile or calibrated bound
#'   can take minutes.
#' * Where the drift of degradation is faint, a band of profile bounds on paths can take half a
#'   minute.
#' * A plan for four or five stresses takes seconds, as does one for two under [censor_binomial()].
#'
#' @section Method:
#' `Rscript tools/benchmark.R`, in the package's sources, builds it afresh and prints the tables'
#' figures. They come from R 4.2.2 and GCC 12 on one of two virtual cores of an Intel Xeon at 2.8
#' GHz, with the `"avx512"` kernel, or `"avx2"` for that column, while the other was idle. The
#' portable kernel takes about twice as long over a study.
#'
#' Ratios move by a fifth or more between runs, so `tools/against.R` times two builds of the package
#' in turn. They move further between processors: a small fit is mostly R's own work, and on an AMD
#' EPYC the Weibull of 60 units has been 5 to 10 times faster than `survreg()`. On this Xeon the
#' rows of 90 readings and of binomial removals meet the script's limits by only 3%.
#'
#' The `optim()` peer is Nelder-Mead on vectorised objectives in plain R (BFGS for two modes),
#' started at the true values. For the 144,000 fits it ran on 1% of them, and `survreg()` ran on 20
#' of the folds. In Algorithm 1 most of the gain comes from taking Newton steps from the
#' neighbouring nodes in place of a simplex: see [alt_control()]. Unless it starts from the truth,
#' `nls()` has a guess: 1 for `c` and `power`, half the true `a`, and the true `initial`.
#'
#' Stan (rstan 2.21) is timed for its sampling alone, without compiling or warm-up, on a vectorised
#' model with a centred stress. Our time is that of the whole call. Each is divided by the least
#' bulk effective size, and the figure is the median of nine seeds.
#'
#' @name accelife-speed
NULL
