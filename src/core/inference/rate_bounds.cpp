#include "core/inference/rate_bounds.h"

#include "core/fit/region.h"
#include "core/numeric/poisson.h"

namespace accelife {
namespace {

// In standard errors. A 95% bound that is so much too low misses at most 6.5% of the time.
constexpr double kMostShift = 0.085;

// The greatest link between two models that differ in their rates, where it has one peak.
double peak_between(Evaluator& evaluator, const Quantity& quantity, Model model, double low,
                    double high) {
  const auto link = [&](double rate) {
    model.working[model.layout().rate().intercept] = rate;
    return evaluator.link(model, quantity);
  };
  for (low = std::max(low, high - 100); high - low > 1e-9;) {
    const double third = (high - low) / 3;
    // A tie is where the density has underflowed, at too high a rate.
    if (link(low + third) < link(high - third)) {
      low += third;
    } else {
      high -= third;
    }
  }
  return link(high);
}

}  // namespace

RateBounds::RateBounds(const Fitted& fitted)
    : fitted_(fitted),
      a_(fitted.model.layout().modes()[0].rate().intercept),
      failures_(fitted.sample->failures()) {}

RateBounds::TotalHazard RateBounds::exposure_under(const Model& model) const {
  const Sample& sample = *fitted_.sample;
  TotalHazard sums;
  UnitLife life;
  std::size_t history = sample.stresses->histories;
  for (const std::size_t i : rows_by_history(sample)) {
    const Observation row = observation_of(sample, i);
    if (std::exchange(history, row.history) != row.history) {
      life.assign(model, *sample.stresses, history);
    }
    if (row.count == 0) continue;
    const double last = life.cumhaz(row.upper);
    sums.total += row.count * (last - life.cumhaz(row.entry));
    if (row.status <= kFailed) continue;
    sums.unseen += row.count * (last - life.cumhaz(row.status == kFailedBefore ? 0 : row.time));
  }
  return sums;
}

// A failure found at a read-out is credited with the time up to it, and lived about half of the
// last interval. That lowers the upper bound, and with most units failed takes it below the
// estimate.
bool RateBounds::applies() const {
  const Layout& layout = fitted_.model.layout();
  if (!only_rate_is_free(layout, fitted_.bounds)) return false;
  if (failures_ == 0) return true;
  // With shapes that differ, the exposure is no single power of `a`.
  if (!layout.mode().traits().power_hazard || layout.mode().has_shape_slopes()) return false;
  const TotalHazard exposure = exposure_under(fitted_.model);
  return std::sqrt(failures_ + 1) * exposure.unseen / 2 < kMostShift * exposure.total;
}

// The logarithm of the exposure is a line in that of a power of `a`, and bends little otherwise.
Model RateBounds::model_at(double side, double beyond) const {
  const bool open_ended = fitted_.design == nullptr || !fitted_.design->ends_at_failures;
  const double count = side > 0 && (open_ended || failures_ == 0) ? failures_ : failures_ - 1;
  const double goal = std::log(poisson_mean(count, std::pow(beyond / (1 - beyond), side)));
  Model model = fitted_.model;
  double& rate = model.working[a_];
  if (std::isinf(rate)) rate = 0;
  Range bracket = {-kInfinity, kInfinity};
  double last_rate = kNaN;
  double last_miss = kNaN;
  for (int trial = 0; trial < 200 && goal > -kInfinity; ++trial) {
    const double miss = goal - std::log(exposure_under(model).total);
    (miss > 0 ? bracket.lower : bracket.upper) = rate;
    if (std::abs(miss) < 1e-12 || bracket.upper - bracket.lower < 1e-13) break;
    double next = rate + miss * (rate - last_rate) / (last_miss - miss);
    if (!(next > bracket.lower && next < bracket.upper)) next = (bracket.lower + bracket.upper) / 2;
    last_rate = rate;
    last_miss = miss;
    rate = std::clamp(next, rate - 1 - trial, rate + 1 + trial);
  }
  if (goal == -kInfinity) rate = goal;
  const double link = model.coding.link(a_, model.working);
  if (const double allowed = fitted_.bounds.clamp(a_, link); allowed != link) {
    Vector held = fitted_.bounds.lower;
    held[a_] = allowed;
    rate = model.coding.to_working(held)[a_];
  }
  return model;
}

double RateBounds::link_bound(Evaluator& evaluator, const Quantity& quantity, double side,
                              double beyond) const {
  const Model low = model_at(-1, beyond);
  const Model high = model_at(1, beyond);
  // Under a confidence of one half, the bounds change places.
  const double towards = low.working[a_] <= high.working[a_] ? side : -side;
  const double at_low = evaluator.link(low, quantity);
  const double at_high = evaluator.link(high, quantity);
  if (std::isnan(at_low + at_high) && !std::isinf(at_low)) return kNaN;
  if (towards < 0) return std::min(at_low, at_high);
  const double further = std::max(at_low, at_high);
  if (quantity.kind != Kind::kDensity || side < 0) return further;
  return std::max(further,
                  peak_between(evaluator, quantity, high, low.working[a_], high.working[a_]));
}

}  // namespace accelife
