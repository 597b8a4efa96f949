#include "core/fit/mode_fits.h"

#include "core/fit/diagnosis.h"
#include "core/fit/existence.h"

namespace accelife {
namespace {

// Of the variance of log life, the batches are first given this share.
constexpr double kFirstShare = 0.3;
constexpr double kFewKnownCauses = 10;

bool has_only_timed_causes(const Sample& sample) {
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const int status = sample.status_of(i);
    if (status == kSurvived || sample.count_of(i) == 0) continue;
    if (status != kFailed || sample.cause_of(i) == kUnknownCause) return false;
  }
  return true;
}

Parameters typical_parameters(const ModeView& view, const Vector& working) {
  return view.coding.parameters(view.coding.layout->mode(), view.own(working), view.coding.centre,
                                0);
}

// That of a mode's log life, at the centre of the stresses. For a lognormal it is sigma.
double scatter_of(const ModeView& view, const Vector& working) {
  const Family& family = *view.coding.layout->mode().family;
  const Parameters typical = typical_parameters(view, working);
  return std::log(family.quantile(typical, Probability::from_cumhaz(1.175)) /
                  family.quantile(typical, Probability::from_cumhaz(0.369)));
}

// Quadrature over an interval loses its digits as a mode's scatter vanishes, and that ends the
// search long before it would end in a plain model.
bool is_stopped_by_sharpness(const ModeView& view, const Minimum& minimum) {
  return !minimum.converged() && (minimum.stop == Stop::kStuck || minimum.iterations > 100) &&
         view.coding.layout->mode().shapes().size() > 0 && scatter_of(view, minimum.at) < 5e-3;
}

int gravity(Problem problem) {
  if (problem <= Problem::kNotConverged) return static_cast<int>(problem);
  return is_final(problem) ? 3 : 2;
}

void append(const Estimate& own, int first, Estimate& whole) {
  whole.objective += own.objective;
  whole.iterations = std::max(whole.iterations, own.iterations);
  whole.on_lower |= own.on_lower << first;
  whole.on_upper |= own.on_upper << first;
  whole.vanishing_row = std::max(whole.vanishing_row, own.vanishing_row);
  if (own.limit_fits_better) whole.limit_fits_better = true;
  if (own.shape_on_wall.coefficient < 0) return;
  whole.shape_on_wall = own.shape_on_wall;
  whole.shape_on_wall.coefficient += first;
}

}  // namespace

void cause_specific_rows(const Sample& sample, std::size_t mode, SampleStore& rows) {
  rows.clear();
  for (std::size_t i = 0; i < sample.rows; ++i) {
    Observation row = observation_of(sample, i);
    if (row.status != kSurvived && row.cause != cause_for(mode)) {
      row.time = row.upper = row.middle();
      row.status = kSurvived;
    }
    rows.add(row);
  }
}

Diagnosis ModeFits::Part::in_whole(Diagnosis diagnosis, std::size_t mode) const {
  if (diagnosis.culprit >= 0) diagnosis.culprit += view.first;
  diagnosis.mode = static_cast<int>(mode);
  return diagnosis;
}

double ModeFits::load(const Coding& coding, const Sample& sample, const Box& bounds) {
  layout_ = coding.layout;
  const std::size_t modes = layout_->modes().size();
  separates_ = !layout_->has_batches() && has_only_timed_causes(sample);
  while (parts_.size() > modes) parts_.pop_back();
  while (parts_.size() < modes) parts_.emplace_back(executor_);
  double typical_life = kInfinity;
  double unknown = sample.failures();
  double fewest = kInfinity;
  for (std::size_t m = 0; m < modes; ++m) {
    auto& [view, rows, fitter] = parts_[m];
    view.set(coding, *sample.stresses, m);
    Sample own = sample;
    own.stresses = &view.stresses;
    if (modes > 1) {
      cause_specific_rows(sample, m, rows);
      own = rows.view(view.stresses);
    }
    fitter.load(layout_->alone(m), own, view.own(bounds));
    typical_life = std::min(typical_life, fitter.coding().time_scale);
    const double known = own.failures();
    unknown -= known;
    fewest = std::min(fewest, known);
  }
  has_obscure_mode_ = fewest < std::min(unknown, kFewKnownCauses);
  return typical_life;
}

void ModeFits::set_time_scale(double time_scale) {
  for (Part& part : parts_) part.view.coding.time_scale = time_scale;
}

bool ModeFits::rugged() const {
  return std::any_of(parts_.begin(), parts_.end(),
                     [](const Part& part) { return part.fitter.rugged({}); });
}

int ModeFits::variants() const {
  int most = 0;
  for (const Part& part : parts_) most = std::max(most, part.fitter.variants());
  return most;
}

Vector ModeFits::start(int variant) const {
  Vector working(layout_->size());
  for (const auto& [view, rows, fitter] : parts_) {
    const Model own = {fitter.coding(), fitter.start(variant % fitter.variants())};
    view.add(view.coding.working_of(own), working);
  }
  return with_some_variance(working);
}

std::vector<Vector> ModeFits::starts_beside(const Vector& best) const {
  std::vector<Vector> starts;
  if (!has_obscure_mode_) return starts;
  for (const auto& [view, rows, fitter] : parts_) {
    for (int variant = 0; variant < fitter.variants(); ++variant) {
      const Vector own = view.coding.working_of({fitter.coding(), fitter.start(variant)});
      std::copy(own.begin(), own.end(), starts.emplace_back(best).begin() + view.first);
    }
  }
  return starts;
}

Vector ModeFits::with_some_variance(Vector working) const {
  if (!layout_->has_batches()) return working;
  double scatter = 1;
  for (const Part& part : parts_) {
    const ModeView& view = part.view;
    const Mode& mode = view.coding.layout->mode();
    const double own =
        scatter_of(view, working) *
        (mode.on_time ? 1 : mode.family->rate_gain(typical_parameters(view, working)));
    if (own > 0 && own < 100 && (own < scatter || &part == &parts_[0])) scatter = own;
  }
  working[layout_->batch_variance()] = kFirstShare * square(scatter);
  return working;
}

Estimate ModeFits::fit(const Options& options) {
  Estimate whole;
  whole.working.assign(layout_->size());
  whole.objective = 0;
  for (std::size_t m = 0; m < parts_.size(); ++m) {
    auto& [view, rows, fitter] = parts_[m];
    Options given;
    given.convergence = options.convergence;
    if (options.start.size() > 0) given.start = view.own(options.start);
    const Estimate own = fitter.fit(given);
    const Vector found = own.exists() ? own.working : fitter.start(0);
    view.add(view.coding.working_of({fitter.coding(), found}), whole.working);
    append(own, view.first, whole);
    if (own.limit_fits_better) whole.limited_mode = m;
    if (gravity(own.diagnosis.problem) > gravity(whole.diagnosis.problem)) {
      whole.diagnosis = parts_[m].in_whole(own.diagnosis, m);
    }
  }
  return whole;
}

template <class Find>
Diagnosis ModeFits::first_problem(Find find) const {
  Diagnosis first;
  for (std::size_t m = 0; m < parts_.size(); ++m) {
    const Diagnosis own = find(parts_[m].view, parts_[m].fitter);
    if (gravity(own.problem) > gravity(first.problem)) first = parts_[m].in_whole(own, m);
  }
  return first;
}

Diagnosis ModeFits::examine(const Box& bounds) const {
  return first_problem([&](const ModeView& view, const Fitter& fitter) {
    return accelife::examine(view.coding, fitter.sample(), view.own(bounds), {});
  });
}

// Only the mode whose coefficient drifts most is taken not to have settled.
Diagnosis ModeFits::diagnose(const Minimum& minimum) const {
  if (minimum.stop == Stop::kNotFinite) return {Problem::kNotFinite};
  const bool drifts = minimum.stop == Stop::kRunaway || minimum.stop == Stop::kFlat;
  const Diagnosis drifting =
      blame(minimum.stop == Stop::kFlat ? Problem::kFlat : Problem::kRunaway, minimum, *layout_);
  if (drifts && drifting.culprit == layout_->batch_variance()) return drifting;
  return first_problem([&](const ModeView& view, const Fitter& fitter) {
    if (is_stopped_by_sharpness(view, minimum)) {
      return Diagnosis{Problem::kNoScatter, view.coding.layout->mode().predictors[1].intercept};
    }
    Minimum own = minimum;
    own.at = view.own(minimum.at);
    if (minimum.drift.size() > 0) own.drift = view.own(minimum.drift);
    const int culprit = drifting.culprit - view.first;
    if (drifts && (culprit < 0 || culprit >= view.size())) own.stop = Stop::kConverged;
    return accelife::diagnose(own, view.coding, fitter.sample(), fitter.region().bounds());
  });
}

bool ModeFits::threshold_reaches_failure(const Vector& working) const {
  return std::any_of(parts_.begin(), parts_.end(), [&](const Part& part) {
    const auto& [view, rows, fitter] = part;
    return accelife::threshold_reaches_failure(view.own(working), view.coding, fitter.sample());
  });
}

Diagnosis ModeFits::find_flaw(const Vector& working, double beyond) const {
  return first_problem([&](const ModeView& view, const Fitter& fitter) {
    return accelife::find_flaw(view.own(working), view.coding, fitter.sample(), beyond);
  });
}

}  // namespace accelife
