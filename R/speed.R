#' How fast the package is
#'
#' Each row was timed beside its peer in one run, through the public functions, and the answers
#' were checked against each other.
#'
#' | Work | accelife | Peer | Times faster | With AVX2 |
#' |---|--:|---|--:|--:|
#' | A study's replicate: 4 estimators, 60 units | 18 us | `optim()` | 310 | 240 |
#' | The same on two threads | 9 us | one thread | 1.9 | 1.9 |
#' | Du and Gui's 144,000 fits | 1.0 s | `optim()` | 340 | 170 |
#' | Their Algorithm 1: 23 nodes, 150 units | 0.76 ms | `optim()` | 67 | 43 |
#' | One censored Weibull fit of 60 units | 0.18 ms | `survreg()` | 10 | 5.5 |
#' | The same, Gompertz | 0.17 ms | `flexsurvreg()` | 110 | 51 |
#' | 2,000 bootstrap replicates of the Weibull fit | 11 ms | `survreg()` | 270 | 210 |
#' | A million censored rows, Weibull | 30 to 32 ms | `survreg()` | 100 to 120 | 65 to 82 |
#' | The same, Gompertz | 35 to 40 ms | `survreg()`, Weibull | 85 to 100 | 55 to 67 |
#'
#' The million rows have three levels or a continuous stress. An optimum plan takes 32 ms. Ten times
#' the rows, levels or replicates take at most 11.2 times as long, for every estimator. A fit by
#' maximum likelihood to five million rows peaks at 1.6 times the memory of its data.
#'
#' | Work | accelife | Times faster than `survreg()` |
#' |---|--:|--:|
#' | The million rows, Weibull, beside four columns that are not used | 32 ms | 96 to 120 |
#' | A Weibull with `strata()` of three groups, 60 rows (AVX2) | 1.2 ms | 1.6 |
#' | The same, 100,000 rows (AVX2) | 31 ms | 14 |
#' | [alt_loocv()] of 1,000 rows | 3.4 ms | 1,200 |
#' | The same of 10,000 rows | 17 ms | 12,000 |
#' | A replicate of a study of coverage at two levels | 11 us | 93 to 120 |
#' | [step()] from five terms, 100 rows | 36 ms | 1.1 |
#' | The same, 100,000 rows | 0.25 s | 38 |
#' | 2,000 bootstrap replicates of four inspection counts, 10^5 units | 37 ms | |
#' | The same, 10^9 units | 71 ms | |
#' | A profile bound on B10 from 60 units, Weibull | 21 us | |
#' | The same, SMPoG | 0.95 ms | |
#'
#' These are on one thread with AVX2.
#'
#' | Work | accelife | Beside |
#' |---|--:|---|
#' | The study of 4 estimators with a user's Gompertz | | 1.6 times as long as built in |
#' | A replicate of it with Chen's family | 59 us | 220 times faster than `optim()` |
#' | One censored fit of 150 units, gamma | 0.8 ms | 28 times faster |
#' | The same, generalised gamma | 2 ms | 16 times faster |
#' | The same, limited Weibull | 2 ms | 6 times faster |
#'
#' These took 2,000 replicates, on one thread with AVX2. The last column is their time over that of
#' a percentile bootstrap of the same quantity.
#'
#' | One bound | accelife | Bootstraps |
#' |---|--:|--:|
#' | Calibrated, on B10 from 15 or 60 units: Weibull | 40 or 52 ms | 3.5 to 4.4 |
#' | The same, lognormal | 37 or 100 ms | 2.8 to 3.5 |
#' | The same, Gompertz | 70 or 140 ms | 7.5 to 8.3 |
#' | The same, SMPoG | 1.0 or 2.9 s | 5.3 to 6.7 |
#' | Calibrated, on `R` from two Gompertz samples of 20 | 33 ms | 2.2 |
#' | The same, Weibull, where `R` is an integral | 4.5 s | 15 |
#' | Studentised, on B10 from 60 units | 16 ms | 1.1 |
#' | Chi-squared, on a FIT rate | 0.4 ms | |
#' | Both ends of a forecast, for 10 or 10,000 groups | 0.14 or 0.3 s | |
#'
#' A Bayesian fit has 4,000 draws. These are on one thread with AVX2.
#'
#' | Work | accelife | Beside |
#' |---|--:|---|
#' | The 40 motors, Weibull | 11 ms | |
#' | One effective draw of that | 3.3 us | 30 times faster than Stan |
#' | The motors, Gompertz | 15 ms | |
#' | The motors, gamma | 130 ms | |
#' | A study's replicate of 60 units, Weibull | 12 ms | |
#'
#' These are Weibull fits under a changing stress, on one thread with AVX2.
#'
#' | Work | accelife | Beside |
#' |---|--:|---|
#' | 3,000 units under a log of 3,000 steps, on time | 11 ms | 2 times as long as under 3 steps |
#' | The same, on the rate | 18 ms | 4 times as long |
#' | 1,000 units under a ramped cycle, a million times over | 18 ms | 1.1 times as long as once |
#' | 60 units on two ramps of temperature | 5 to 8 ms | 24 to 31 times faster than `optim()` |
#'
#' That peer calls [integrate()] for each unit. A fit to a year of hourly readings for each of 100
#' units peaks at 3.4 to 6.3 times the memory of its data. A refit under ramps or long logs takes a
#' millisecond or more, so a report with calibrated bounds on such a test takes a minute or two.
#'
#' These have batches or failure modes, on one thread with AVX2.
#'
#' | Work | accelife | Beside |
#' |---|--:|---|
#' | A lognormal with 20 batches of 10 | 1.9 ms | 4.3 times faster than `nlme::lme()` |
#' | The same, 2,000 batches of 10 or 20 of 1,000 | 65 ms | |
#' | Weibull, 2,000 batches of 10 | 0.2 s | |
#' | Two modes, 150 units, some causes unknown | 1.1 ms | 5.2 times faster than `optim()` |
#' | The same, 30,000 units | 27 ms | |
#'
#' Ten times the batches or units take at most 10.5 times as long. A calibrated bound takes some
#' seconds. With modes and batches together under read-outs or a changing stress, each batch's
#' integral holds further ones, and a profile or calibrated bound can take minutes.
#'
#' These are other estimators, designs and plans, on one thread with AVX2.
#'
#' | Work | accelife | Beside |
#' |---|--:|---|
#' | A refit of 60 units by `"ade"` or `"rtade"` | 16 us | 39 times faster than `optim()` |
#' | The same by `"rank"` | 18 us | 45 times faster than `lm()` |
#' | One fit of 300,000 units by `"ade"` or `"rtade"` | 75 ms | 22 times faster than `optim()` |
#' | The same by `"rank"` | 62 ms | 2.3 times faster than `lm()` |
#' | A one-shot Weibull, 12 or 300,000 rows | 0.6 or 120 ms | 2.2 or 6 times faster than `glm()` |
#' | A study under a hybrid or adaptive scheme | | 1.0 to 1.2 times as long as under type II |
#' | The same, binomial removals | | 1.3 to 1.5 times |
#' | The same, withdrawals at five inspections | | 0.5 to 1.2 times |
#' | One call of a [censor_by()] rule on 30 units | 53 us | |
#' | An optimum plan for two or three stresses | 39 or 120 ms | |
#' | A compromise for two | 73 ms | |
#' | An optimum for two, under [censor_failures()] | 0.25 s | |
#'
#' The studies have 30 or 200 units a level, of which about half fail. A plan for four or five
#' stresses takes seconds, as does one for two under [censor_binomial()]. Under steps, a refit by
#' `"rank"` takes some 30 times as long as one by `"lse"`, so a report on such a fit takes minutes.
#'
#' These are fits of degradation, on one thread with AVX2. Only the peers have starting values: the
#' true ones, or for a guess 1 for `c` and `power`, half the true `a`, and the true `initial`.
#'
#' | Work | accelife | Times faster |
#' |---|--:|---|
#' | Destructive, 90 readings | 0.44 ms | 3.1 than `nls()` from a guess, 2.3 from the truth |
#' | The same, 900 | 0.6 ms | 5.9 and 2.7 |
#' | The same, 90,000 | 17 ms | 12 and 5.3 |
#' | Paths of 30 units, read 5 times | 1.5 ms | 14 than `nlme::nlme()` |
#' | The same, Wiener or gamma | 0.7 ms | 16 or 22 than `optim()` |
#'
#' Ten times the readings take at most 10.9 times as long. Where the drift is faint, a band of
#' profile bounds on paths can take half a minute.
#'
#' [read_alt()] reads a million rows of times, statuses and stresses in 0.25 to 0.7 s, about 3 times
#' as fast as [utils::read.csv()]. Its memory peaks at under 5 times the file's size, and ten times
#' the rows take 5 to 7 times as long. A column with a different text in most rows, such as serial
#' numbers or times of which some are marked `+`, makes it 2 to 3 times slower than `read.csv()`.
#' That, or a row of totals, raises the peak to about 9 times the file. A workbook of 100,000 rows
#' and four columns takes about 12 s.
#'
#' Each use of a fit first checks its seal, which takes 2.5 ms for a million rows.
#'
#' @section Method:
#' `Rscript tools/benchmark.R`, in the package's sources, builds it afresh and prints these figures.
#' They come from R 4.2.2 and GCC 12 on two virtual cores of an AMD EPYC, with the `"avx512"` kernel
#' and one thread. The column "With AVX2" is from an EPYC without AVX-512, where Algorithm 1 misses
#' the script's floor of 50. The portable kernel is slower still. Ratios move by a fifth or more
#' between runs, so `tools/against.R` times two builds of the package in turn.
#'
#' The `optim()` peer is Nelder-Mead on vectorised objectives in plain R, started at the true
#' values. For the 144,000 fits it ran on 1% of them, and `survreg()` ran on 20 of the folds. In
#' Algorithm 1 most of the gain comes from the close start that Newton steps give each node: see
#' [alt_control()].
#'
#' Stan (rstan 2.21) is timed for its sampling alone, without compiling or warm-up, on a vectorised
#' model with a centred stress. Our time is that of the whole call. Each is divided by the least
#' bulk effective size, and the figure is the median of nine seeds.
#'
#' @name accelife-speed
NULL
