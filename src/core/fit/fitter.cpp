#include "core/fit/fitter.h"

#include "core/fit/batch_design.h"
#include "core/fit/corners.h"
#include "core/fit/diagnosis.h"
#include "core/fit/existence.h"
#include "core/fit/grid.h"
#include "core/fit/minima.h"
#include "core/fit/mode_fits.h"
#include "core/fit/ridge.h"
#include "core/fit/thin.h"

namespace accelife {
namespace {

constexpr std::size_t kHugeRows = 20000;
constexpr std::size_t kLeastPilot = 4000;
constexpr std::size_t kMostPilot = 30000;
// With more failures for each coefficient, the smoother objectives have shown one minimum.
constexpr double kFewFailures = 8;
// At 10, a distance still has a second, steeper minimum in about one sample in 1,500.
constexpr double kFewForDistance = 16;
// With fewer, a limit in which two shapes run away together may fit best.
constexpr double kFewForShapes = 25;
// A distance this many times the usual may belong to a minimum that outliers made.
constexpr double kMisfit = 2.5;
constexpr int kFirstIterations = 100;

bool is_plain_likelihood(const Options& options) {
  return !options.estimator.ranks() && options.start.size() == 0 &&
         options.convergence.tolerance == Convergence().tolerance &&
         options.convergence.iterations == Convergence().iterations;
}

}  // namespace

Fitter::Fitter(Executor& executor) : executor_(executor) {}

Fitter::~Fitter() = default;

void Fitter::sketch(const Sample& sample, const Box& bounds) {
  sample_ = sample;
  huge_ = sample.rows > kHugeRows && coding_.layout->is_plain() && sample.reading == nullptr;
  if (!coding_.layout->is_plain()) {
    if (!modes_) modes_ = std::make_unique<ModeFits>(executor_);
    coding_.time_scale = modes_->load(coding_, sample, bounds);
    starts_ = modes_.get();
    failures_ = sample.failures();
    return;
  }
  modes_.reset();
  if (sample.reading != nullptr) {
    wear_starter_.load(coding_, sample, bounds);
    starts_ = &wear_starter_;
    failures_ = static_cast<double>(sample.rows);
    return;
  }
  starts_ = &starter_;
  if (huge_) thin(sample, std::clamp(sample.rows / 40, kLeastPilot, kMostPilot), few_rows_);
  starter_.load(coding_, huge_ ? few_rows_.view(*sample.stresses) : sample);
  failures_ = starter_.failures();
}

void Fitter::prepare(const Box& bounds) {
  if (modes_) modes_->set_time_scale(coding_.time_scale);
  region_.set(coding_, *sample_.stresses, bounds);
  likelihood_.set_likelihood(coding_, sample_, executor_);
  if (huge_) pilot_.set_likelihood(coding_, few_rows_.view(*sample_.stresses), executor_);
  has_ranks_ = suits_any_estimator_ = false;
  most_likely_.reset();
}

void Fitter::load(const Layout& layout, const Sample& sample, const Box& bounds) {
  coding_.layout = &layout;
  coding_.centre_on(*sample.stresses);
  sketch(sample, bounds);
  prepare(bounds);
}

void Fitter::reload(const Coding& coding, const Sample& sample, const Box& bounds) {
  coding_ = coding;
  sketch(sample, bounds);
  coding_.time_scale = coding.time_scale;
  prepare(bounds);
}

Objective& Fitter::objective(const Estimator& estimator) {
  if (!estimator.ranks()) return likelihood_;
  if (!has_ranks_) ranks_.load(sample_);
  has_ranks_ = true;
  ranked_.set_ranked(coding_, sample_, ranks_, estimator, executor_);
  return ranked_;
}

bool Fitter::rugged(const Estimator& estimator) const {
  if (modes_) return modes_->rugged();
  const Mode& mode = coding_.layout->mode();
  const bool linear = mode.rate().linear;
  if (sample_.reading != nullptr) {
    return wear_starter_.is_faint() || region_.has_mixed_bounds() || linear;
  }
  const Landscape landscape = mode.traits().landscape;
  if (landscape == Landscape::kRugged || sample_.stresses->stepped() || sample_.entry != nullptr)
    return true;
  const bool several_shapes = mode.shapes().size() > 1;
  if (several_shapes && (landscape != Landscape::kSmooth || has_fewer_failures(kFewForShapes)))
    return true;
  // Where b is 0 its slopes have no effect, and nothing leads a search away from there.
  if (mode.has_shape_slopes() && !mode.traits().rate_scales_time()) return true;
  // A bound can hold a linear law far from the data.
  if (linear && region_.has_mixed_bounds()) return true;
  const bool concave = landscape == Landscape::kConcave && !estimator.distance() && !linear &&
                       !mode.has_varying_shape();
  return !concave && has_fewer_failures(estimator.distance() ? kFewForDistance : kFewFailures);
}

bool Fitter::has_fewer_failures(double per_coefficient) const {
  return failures_ < per_coefficient * coding_.layout->size();
}

Estimate Fitter::fit(const Options& options) {
  if (options.optimizer == Optimizer::kGlobal) {
    return is_plain_likelihood(options) ? most_likely() : search_widely(options);
  }
  if (options.optimizer == Optimizer::kGrid) return search_on_grid(options);
  // One search cannot tell that no estimate exists, so the wide search says whether one does.
  Options widely;
  widely.estimator = options.estimator;
  Estimate known = fit(widely);
  return known.exists() ? search_as_told(options, known) : known;
}

void Fitter::allow_no_failures(Estimate& estimate) {
  if (estimate.diagnosis.problem != Problem::kNoFailures) return;
  if (!only_rate_is_free(*coding_.layout, region_.bounds())) return;
  estimate = {};
  estimate.working = coding_.to_working(region_.bounds().lower);
  estimate.objective = model(estimate).lacks_failures() ? 0 : likelihood_.value(estimate.working);
  estimate.on_lower = std::uint64_t{1} << coding_.layout->rate().intercept;
}

const Estimate& Fitter::most_likely() {
  if (!most_likely_) most_likely_ = search_widely({});
  return *most_likely_;
}

Vector Fitter::first_start(const Options& options) {
  const bool borrow =
      options.estimator.ranks() && most_likely().converged() && most_likely().vanishing_row < 0;
  Vector first = borrow ? most_likely().working : start(0);
  if (options.start.size() > 0) region_.move_to(options.start, first);
  return first;
}

Minimum Fitter::descend(Objective& objective, Vector start, const Search& search) {
  const auto minimise = [&] {
    return objective.has_corners() && search.simplex == 0
               ? minimise_among_corners(objective, region_, start, search.convergence)
               : region_.minimise(objective, start, search);
  };
  Minimum minimum = minimise();
  // Where the objective overflows, falls back on a flat law, a low rate and mild shapes.
  for (int retreat = 1; retreat <= 8 && minimum.stop == Stop::kNotFinite; ++retreat) {
    for (double& coefficient : start) coefficient *= std::pow(0.3, retreat);
    minimum = minimise();
  }
  return minimum;
}

// Goes from one piece of an objective to the next, for as long as that leads to a lower minimum.
void Fitter::cross_corners(Objective& objective, const Search& search, Minima& minima) {
  double before = kInfinity;
  while (minima.best().converged() && clearly_below(minima.best().value, before)) {
    before = minima.best().value;
    for (const Vector& start : lower_across_corners(objective, region_, minima.best()))
      minima.add(descend(objective, start, search));
  }
}

// A minimum on a bound may have so narrow a basin that no free search enters it. So each start is
// also taken to its best with a coefficient held there: on a bound that the user gave the law, or
// on the bound of a shape that it starts from.
std::vector<Vector> Fitter::starts_on_bounds(Objective& objective, const Region& region,
                                             const Search& search) {
  const Box& bounds = region.bounds();
  std::vector<Vector> starts;
  for (const int i : bounds.free()) {
    const Coefficient& coefficient = (*coding_.layout)[i];
    const bool is_shape = coefficient.is_intercept() && !coefficient.predictor->is_rate();
    const Box& limits = is_shape ? region.box() : bounds;
    for (const double bound : {limits.lower[i], limits.upper[i]}) {
      if (std::isinf(bound) || (is_shape && !coefficient.logged)) continue;
      const Region held = is_shape ? region.pinned_at_centre(i, bound) : region.pinned(i, bound);
      for (int variant = 0; variant < starts_->common_variants(); ++variant) {
        const Vector start = starts_->start(variant);
        if (is_shape && std::abs(start[i] - bound) > 1e-9) continue;
        const Minimum minimum = held.minimise(objective, start, search);
        const auto same = [&](const Vector& earlier) { return are_near(earlier, minimum.at); };
        if (minimum.converged() && std::none_of(starts.begin(), starts.end(), same)) {
          starts.push_back(minimum.at);
        }
      }
    }
  }
  return starts;
}

// A free search may leap over an interior maximum, to where the likelihood has no bound. So each
// start is also taken to its best with the threshold held.
std::vector<Vector> Fitter::starts_along_threshold(Objective& objective, const Search& search) {
  const Mode& mode = coding_.layout->mode();
  if (mode.traits().threshold < 0) return {};
  const int i = mode.predictors[mode.traits().threshold].intercept;
  std::vector<Vector> starts;
  for (int variant = 0; variant < starts_->common_variants(); ++variant) {
    const Vector start = starts_->start(variant);
    const double threshold = region_.box().clamp(i, start[i]);
    Region held = region_;
    held.narrow(i, {threshold, threshold});
    const Minimum minimum = held.minimise(objective, start, search);
    if (minimum.converged()) starts.push_back(minimum.at);
  }
  return starts;
}

// The best fit with common shapes, so that freeing their slopes never gives a worse one.
std::vector<Vector> Fitter::starts_with_common_shapes(Objective& objective, const Search& search) {
  const Mode& mode = coding_.layout->mode();
  Box bounds = region_.bounds();
  for (const Predictor& shape : mode.shapes()) {
    for (const auto [j, column] : shape.slopes) bounds.fix(j, bounds.clamp(j, 0));
  }
  if (bounds.free().size() == region_.bounds().free().size()) return {};
  Region common;
  common.set(coding_, *sample_.stresses, bounds);
  std::vector<Vector> starts = starts_on_bounds(objective, common, search);
  for (int variant = 0; variant < starts_->common_variants(); ++variant) {
    starts.push_back(starts_->start(variant));
  }
  Minima minima(*this);
  for (const Vector& start : starts) minima.add(common.minimise(objective, start, search));
  if (!minima.best().converged()) return {};
  return {minima.best().at};
}

Diagnosis Fitter::examine_within(const Box& bounds, const Estimator& estimator) const {
  if (!modes_) return examine(coding_, sample_, bounds, estimator);
  const Diagnosis of_modes = modes_->examine(bounds);
  return of_modes.problem != Problem::kNone ? of_modes : examine_batches(coding_, sample_, bounds);
}

Estimate Fitter::search_from_modes(const Options& options) {
  Estimate apart = modes_->fit(options);
  if (modes_->separates() || is_final(apart.diagnosis.problem)) return apart;
  Estimate estimate;
  estimate.diagnosis = examine_batches(coding_, sample_, region_.bounds());
  if (!estimate.exists()) return estimate;

  Search search = {0, options.convergence};
  search.convergence.iterations = std::min(options.convergence.iterations, 2 * kFirstIterations);
  Minima minima(*this);
  const auto search_from = [&](const Vector& from) {
    minima.add(descend(likelihood_, from, search));
  };
  search_from(modes_->with_some_variance(apart.working));
  // Batches that do not differ may be a maximum of their own.
  region_.box().clamp(apart.working);
  if (coding_.layout->has_batches() &&
      clearly_below(likelihood_.value(apart.working), minima.best().value))
    search_from(apart.working);
  if (options.start.size() > 0) search_from(first_start(options));
  const bool widely = !minima.best().converged() || !apart.converged() || rugged({});
  for (int variant = 0; widely && variant < variants(); ++variant) search_from(start(variant));
  if (minima.best().converged()) {
    for (const Vector& from : modes_->starts_beside(minima.best().at)) search_from(from);
  }
  if (minima.best().stop == Stop::kOutOfIterations) {
    search.convergence.iterations = options.convergence.iterations - search.convergence.iterations;
    minima.go_on(likelihood_, search);
  }
  return conclude_beside_limits(minima, likelihood_);
}

Estimate Fitter::search_widely(const Options& options) {
  if (modes_) return search_from_modes(options);
  const Mode& mode = coding_.layout->mode();
  const Estimator& estimator = options.estimator;
  Estimate estimate;
  if (!suits_any_estimator_)
    estimate.diagnosis = examine(coding_, sample_, region_.bounds(), estimator);
  if (!estimate.exists()) return estimate;
  suits_any_estimator_ |= estimator.distance();  // which asks the most of a sample

  const Vector first = first_start(options);
  Objective& objective = this->objective(estimator);
  Search search = {0, options.convergence};
  search.convergence.iterations = std::min(options.convergence.iterations, kFirstIterations);
  Minima minima(*this);
  piloted_.clear();
  const auto search_from = [&](Vector start, bool pilot) {
    if (pilot) {
      const Minimum rough = descend(pilot_, start, search);
      if (rough.converged()) start = rough.at;
      const auto same = [&](const Vector& earlier) { return are_near(earlier, start); };
      if (std::any_of(piloted_.begin(), piloted_.end(), same)) return;
      piloted_.push_back(start);
    }
    minima.add(descend(objective, start, search));
  };
  const bool own_first = !estimator.ranks() && options.start.size() == 0;
  search_from(first, huge_ && own_first);
  const bool misfit =
      estimator.distance() && misfit_of(minima.best().value, ranks_, estimator) > kMisfit;
  if (!minima.best().converged() || misfit || rugged(estimator) || options.start.size() > 0) {
    for (int variant = own_first ? 1 : 0; variant < variants(); ++variant) {
      search_from(starts_->start(variant), huge_);
    }
    Objective& quick = huge_ ? pilot_ : objective;
    for (const Vector& start : starts_on_bounds(quick, region_, search)) search_from(start, huge_);
    for (const Vector& start : starts_along_threshold(quick, search)) search_from(start, huge_);
    for (const Vector& start : starts_with_common_shapes(quick, search)) search_from(start, huge_);
    int resistant = misfit || mode.shapes().size() > 1 ? 1 : 0;
    if (has_fewer_failures(kFewFailures)) resistant = 6 * coding_.layout->size();
    for (int variant = 0; estimator.distance() && variant < resistant; ++variant) {
      search_from(starter_.resistant_start(variant), false);
    }
  }
  if (objective.has_corners()) cross_corners(objective, search, minima);
  // A long curved valley takes many steps, so only the most promising search may go on.
  if (minima.best().stop == Stop::kOutOfIterations) {
    search.convergence.iterations = options.convergence.iterations - search.convergence.iterations;
    minima.go_on(objective, search);
  }
  return conclude_beside_limits(minima, objective);
}

Estimate Fitter::search_as_told(const Options& options, const Estimate& known) {
  const Vector start = first_start(options);
  Objective& objective = this->objective(options.estimator);
  Estimate estimate;
  estimate.limit_fits_better = known.limit_fits_better;
  estimate.limited_mode = known.limited_mode;
  // A simplex's position is only as good as the root of its values' agreement.
  const Search by_simplex = {kWideSimplex,
                             {options.convergence.tolerance / 100, options.convergence.iterations}};
  const bool simplex = options.optimizer == Optimizer::kNelderMead;
  return conclude(descend(objective, start, simplex ? by_simplex : Search{0, options.convergence}),
                  estimate);
}

Estimate Fitter::search_on_grid(const Options& options) {
  Box bounds = region_.bounds();
  bounds.fix(options.gridded, options.grid[0]);
  Estimate estimate;
  estimate.diagnosis = examine_within(bounds, options.estimator);
  if (!estimate.exists()) return estimate;
  Vector first = start(0);
  if (options.start.size() > 0) region_.move_to(options.start, first);
  const Minimum best = search_grid(objective(options.estimator), *coding_.layout, sample_.rows,
                                   region_, first, options, executor_, estimate);
  return conclude(best, estimate);
}

Diagnosis Fitter::diagnosis_of(const Minimum& minimum) const {
  return modes_ ? modes_->diagnose(minimum) : diagnose(minimum, coding_, sample_, region_.bounds());
}

bool Fitter::reaches_failure(const Minimum& lost) const {
  return modes_ ? modes_->threshold_reaches_failure(lost.at)
                : threshold_reaches_failure(lost.at, coding_, sample_);
}

Diagnosis Fitter::flaw_at(const Vector& working, double beyond) const {
  return modes_ ? modes_->find_flaw(working, beyond) : find_flaw(working, coding_, sample_, beyond);
}

Estimate Fitter::conclude_beside_limits(Minima& minima, Objective& objective) {
  const std::vector<Mode>& modes = coding_.layout->modes();
  Estimate estimate;
  Diagnosis only_limit;
  for (std::size_t m = 0; m < modes.size(); ++m) {
    const Verdict verdict = minima.compare_with_limit(m, objective);
    if (verdict == Verdict::kOnlyLimit) {
      only_limit = {Problem::kOnlyLimit, vanishing_shape(modes[m]), -1};
      if (modes_) only_limit.mode = static_cast<int>(m);
    } else if (verdict == Verdict::kLimitIsBetter) {
      estimate.limit_fits_better = true;
      estimate.limited_mode = m;
    }
  }
  estimate = conclude(minima.best(), estimate);
  if (only_limit.problem != Problem::kNone && estimate.diagnosis.problem != Problem::kNoScatter) {
    estimate.diagnosis = only_limit;
  }
  return estimate;
}

Estimate Fitter::conclude(const Minimum& minimum, Estimate estimate) const {
  estimate.diagnosis = diagnosis_of(minimum);
  // A search that a flaw stops ends just short of it.
  const double beyond = estimate.diagnosis.problem == Problem::kNotConverged ? 1.1 : 1;
  const Diagnosis flawed = flaw_at(minimum.at, beyond);
  if (flawed.flaw) estimate.diagnosis = flawed;
  estimate.working = minimum.at;
  estimate.objective = minimum.value;
  estimate.iterations = minimum.iterations;
  if (estimate.exists()) region_.mark_edges(estimate);
  if (estimate.vanishing_row >= 0 && !estimate.converged()) {
    estimate.diagnosis = {Problem::kRateLost};
  }
  return estimate;
}

}  // namespace accelife
