#include "core/inference/forecast.h"

#include <optional>

#include "core/inference/rate_bounds.h"
#include "core/numeric/count_law.h"

namespace accelife {
namespace {

// The models to mix over: the bootstrap's, or, where `a` alone is free and has exact bounds, those
// bounds at evenly spread confidences. The bootstrap of a test without failures would never fail.
class Alternatives {
 public:
  Alternatives(const Fitted& fitted, const IntervalRequest& request, Executor& executor)
      : blank_(fitted.model), size_(request.reps) {
    const RateBounds rate(fitted);
    if (fitted.options.estimator.ranks() || !rate.applies()) {
      blank_ = bootstrap_.emplace(fitted, size_, request.key, executor).blank();
      return;
    }
    rates_.resize(2 * size_);
    executor.run(rates_.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        const double beyond = (static_cast<double>(i % size_) + 0.5) / static_cast<double>(size_);
        rates_[i] = rate.model_at(i < size_ ? -1 : 1, beyond).working[0];
      }
    });
  }

  std::size_t size() const { return size_; }
  std::size_t failures() const { return bootstrap_ ? bootstrap_->failures() : 0; }
  bool differ_by_side() const { return !bootstrap_; }
  const Model& blank() const { return blank_; }

  // Makes a blank model number i of those for this side's bound. False if there is none.
  bool load(std::size_t i, double side, Model& model) const {
    if (bootstrap_) return bootstrap_->load(i, model);
    model.working[0] = rates_[side < 0 ? i : size_ + i];
    return true;
  }

 private:
  Model blank_;
  std::size_t size_;
  std::optional<Bootstrap> bootstrap_;
  std::vector<double> rates_;
};

// The chance that each of the units fails within the horizon. False if a linear law has no positive
// rate for some, which then have none.
bool find_chances(const Model& model, const Stresses& stresses, const std::vector<Survivors>& units,
                  double horizon, std::vector<Binomial>& parts) {
  parts.clear();
  if (model.lacks_failures()) return true;
  bool valid = true;
  Life life;
  for (std::size_t i = 0; i < units.size(); ++i) {
    const auto& [history, age, count] = units[i];
    if (i == 0 || history != units[i - 1].history) life.assign(model, stresses, history);
    valid = valid && life.valid();
    if (!life.valid() || horizon == 0) continue;
    const double spent = life.cumhaz(age);
    // At an age that the model all but rules out, a unit fails at once.
    const double ahead = spent < 1e12 ? life.cumhaz(age + horizon) - spent : kInfinity;
    if (ahead > 0) parts.push_back({count, -std::expm1(-ahead)});
  }
  return valid;
}

class Mixture {
 public:
  Mixture(const Alternatives& alternatives, const Stresses& stresses,
          const std::vector<Survivors>& units)
      : alternatives_(alternatives), stresses_(stresses), units_(units) {
    for (const Survivors& group : units) total_ += group.count;
  }

  double total() const { return total_; }

  void mix(double horizon, double side, Executor& executor) {
    laws_.assign(alternatives_.size(), std::nullopt);
    executor.run(laws_.size(), [&](std::size_t begin, std::size_t end) {
      Model model = alternatives_.blank();
      std::vector<Binomial> parts;
      for (std::size_t i = begin; i < end; ++i) {
        if (!alternatives_.load(i, side, model)) continue;
        find_chances(model, stresses_, units_, horizon, parts);
        laws_[i].emplace(parts);
      }
    });
  }

  // The least count with at least this chance at or below it.
  double quantile(double chance) const {
    const auto kept = static_cast<double>(alternatives_.size() - alternatives_.failures());
    if (kept == 0) return kNaN;
    double low = -1;
    double high = total_;
    while (high - low > std::max(1.0, 1e-15 * high)) {
      const double middle = std::floor((low + high) / 2);
      double sum = 0;
      for (const std::optional<CountLaw>& law : laws_) sum += law ? law->cdf(middle) : 0;
      (sum < chance * kept ? low : high) = middle;
    }
    return high;
  }

 private:
  const Alternatives& alternatives_;
  const Stresses& stresses_;
  const std::vector<Survivors>& units_;
  double total_ = 0;
  std::vector<std::optional<CountLaw>> laws_;
};

}  // namespace

Intervals forecast(const Fitted& fitted, const Stresses& stresses,
                   const std::vector<Survivors>& units, const std::vector<double>& horizons,
                   const IntervalRequest& request, Executor& executor) {
  const Alternatives alternatives(fitted, request, executor);
  Intervals result = {std::vector<Interval>(horizons.size()), alternatives.failures()};
  Mixture mixture(alternatives, stresses, units);
  std::vector<Binomial> parts;
  executor.run_in_turn(horizons.size(), [&](std::size_t k) {
    if (!find_chances(fitted.model, stresses, units, horizons[k], parts)) return;
    Interval& interval = result.of[k] = {0, kNaN, 0, mixture.total()};
    for (const auto& [count, chance] : parts) interval.estimate += count * chance;
    if (request.below > 0) {
      mixture.mix(horizons[k], -1, executor);
      interval.lower = mixture.quantile(request.below);
    }
    if (request.above > 0) {
      if (request.below == 0 || alternatives.differ_by_side())
        mixture.mix(horizons[k], 1, executor);
      interval.upper = mixture.quantile(1 - request.above);
    }
  });
  return result;
}

}  // namespace accelife
