#include "core/inference/bound_method.h"

#include <set>

#include "core/inference/calibration.h"
#include "core/inference/percentiles.h"
#include "core/inference/rate_bounds.h"
#include "core/numeric/normal.h"

namespace accelife {
namespace {

// A method that works on the link scale.
class OnLink : public BoundMethod {
 public:
  explicit OnLink(const Fitted& fitted) : fitted_(fitted) {}

  double bound(const Estimated& estimated, double side, double beyond) final {
    const Quantity& quantity = estimated.quantity;
    const double towards = link_side(quantity, side);
    double link = link_bound(estimated, towards, beyond);
    // The two doubts are independent, so their distances add in squares (Zou and Donner, 2008).
    if (estimated.effect_error > 0) {
      const double z = normal_deviate(beyond);
      link =
          estimated.link +
          std::copysign(std::hypot(link - estimated.link, z * estimated.effect_error), z * towards);
    }
    return within_range(quantity, fitted_.model.layout(), fitted_.bounds, link);
  }

 protected:
  virtual double link_bound(const Estimated& estimated, double side, double beyond) = 0;

 private:
  const Fitted& fitted_;
};

// Is the estimate infinite, with no room for another value on this side?
bool is_at_end(const Estimated& estimated, double side) {
  return std::isinf(estimated.link) &&
         (!is_unending(estimated.quantity, estimated.link) || side * estimated.link > 0);
}

class Wald final : public OnLink {
 public:
  explicit Wald(const BoundContext& context)
      : OnLink(context.fitted), model_(context.fitted.model), evaluator_(context.stresses) {}

 private:
  double link_bound(const Estimated& estimated, double side, double beyond) override {
    if (is_at_end(estimated, side)) return estimated.link;
    const double way = side * normal_deviate(beyond) * estimated.link_se;
    if (is_deviation(estimated.quantity, model_.layout()) && estimated.link > 0)
      return estimated.link * std::exp(way / estimated.link);
    const double moved = estimated.link + way;
    return evaluator_.from_trend(model_, estimated.quantity, estimated.link, moved);
  }

  const Model& model_;
  Evaluator evaluator_;
};

class PlainWald final : public BoundMethod {
 public:
  double bound(const Estimated& estimated, double side, double beyond) override {
    if (is_at_end(estimated, side)) return estimated.value;
    return estimated.value + side * normal_deviate(beyond) * estimated.se;
  }
};

class Profile : public OnLink {
 public:
  explicit Profile(const BoundContext& context)
      : OnLink(context.fitted), profile_(context.fitted, context.stresses, context.executor) {}

 protected:
  virtual double search(const Estimated& estimated, double side, double beyond) {
    return profile_.bound(estimated.quantity, side * normal_deviate(beyond)).link;
  }
  ProfileBounds& profile() { return profile_; }

 private:
  double link_bound(const Estimated& estimated, double side, double beyond) final {
    const Quantity& quantity = estimated.quantity;
    // What has underflowed or overflowed at a time may not have under a model nearby.
    if (is_at_end(estimated, side) && !is_at_a_time(quantity)) return estimated.link;
    if (std::isinf(estimated.link) && quantity.kind == Kind::kAcceleration) return kNaN;
    return search(estimated, side, beyond);
  }

  ProfileBounds profile_;
};

class Calibrated final : public Profile {
 public:
  explicit Calibrated(const BoundContext& context)
      : Profile(context),
        calibration_({&context.fitted}, context.request.reps, context.request.key,
                     context.executor) {}

  std::size_t failed_replicates() const override { return calibration_.failed_replicates(); }

 private:
  double search(const Estimated& estimated, double side, double beyond) override {
    // What `fixed` settles has no error. Nor has a link so far in a tail that it has lost its
    // slope.
    const bool in_tail = estimated.quantity.kind != Kind::kLevel &&
                         std::abs(estimated.link) >= kRangeOfLogarithms.upper;
    if (estimated.link_se == 0 && !in_tail) return estimated.link;
    // No root changes whether every unit fails in the end.
    if (std::isinf(estimated.link) && std::isinf(estimated.quantity.at)) {
      return Profile::search(estimated, side, beyond);
    }
    const auto at_root = [&](double root) {
      return profile_candidate(profile(), estimated.quantity, root);
    };
    return calibration_.link_bound(at_root, side, beyond);
  }

  Calibration calibration_;
};

class OfRateAlone final : public OnLink {
 public:
  explicit OfRateAlone(const BoundContext& context)
      : OnLink(context.fitted), evaluator_(context.stresses), rate_(context.fitted) {}

 private:
  double link_bound(const Estimated& estimated, double side, double beyond) override {
    return rate_.link_bound(evaluator_, estimated.quantity, side, beyond);
  }

  Evaluator evaluator_;
  RateBounds rate_;
};

class Studentised final : public OnLink {
 public:
  explicit Studentised(const BoundContext& context)
      : OnLink(context.fitted),
        bounds_(context.fitted.bounds),
        bootstrap_(*context.resampled.bootstrap),
        evaluator_(context.stresses) {}

  void begin(const Estimated& estimated, Interval& /*result*/) override {
    const Quantity& quantity = estimated.quantity;
    pivots_.clear();
    at_limit_ = {};
    if (!(estimated.link_se > 0) || std::isinf(estimated.link)) return;
    Model model = bootstrap_.draws().blank();
    for (std::size_t i = 0; i < bootstrap_.size(); ++i) {
      if (!bootstrap_.draws().load(i, model)) continue;
      Vector gradient;
      const double link =
          or_without_rate(quantity, evaluator_.link_on_trend(model, quantity, &gradient));
      const double error =
          standard_error(quantity, model.layout(), bootstrap_.covariance(i), gradient);
      const double pivot = studentised(link, estimated.link, error);
      if (!std::isnan(pivot)) pivots_.push_back(pivot);
      if (quantity.kind == Kind::kCoefficient) count_limits(static_cast<int>(quantity.index), link);
    }
    failed_ = std::max(failed_, bootstrap_.size() - pivots_.size());
  }

  std::size_t failed_replicates() const override { return failed_; }

 private:
  double link_bound(const Estimated& estimated, double side, double beyond) override {
    if (is_at_end(estimated, side) || estimated.link_se == 0) return estimated.link;
    // A bound rests on the opposite tail of the pivots, which a limit may have cut off.
    if (at_limit_[side < 0 ? 1 : 0] > beyond * static_cast<double>(pivots_.size())) return kNaN;
    return estimated.link - estimated.link_se * percentile(pivots_, side < 0 ? 1 - beyond : beyond);
  }

  void count_limits(int coefficient, double link) {
    const double rounding = 1e-9 * std::abs(link);
    if (link - rounding <= bounds_.lower[coefficient]) ++at_limit_[0];
    if (link + rounding >= bounds_.upper[coefficient]) ++at_limit_[1];
  }

  const Box& bounds_;
  const Bootstrap& bootstrap_;
  Evaluator evaluator_;
  std::vector<double> pivots_;
  std::array<double, 2> at_limit_ = {};  // replicates on the coefficient's lower and upper bounds
  std::size_t failed_ = 0;
};

std::unique_ptr<BoundMethod> make_calibrated(const BoundContext& context) {
  switch (calibration_basis(context.fitted)) {
    case CalibrationBasis::kRateAlone:
      return std::make_unique<OfRateAlone>(context);
    case CalibrationBasis::kProfile:
      return std::make_unique<Profile>(context);
    default:
      return std::make_unique<Calibrated>(context);
  }
}

// However many units there are, a few batches or a rare mode's failures are a small sample. So are
// a few paths, however often they are read.
bool is_large(const Layout& layout, const Sample& sample) {
  if (sample.failures() <= kMostCalibratedFailures) return false;
  if (layout.degradation() != nullptr && layout.degradation()->spread >= 0) {
    double units = 0;
    sample.for_each_series([&](std::size_t /*begin*/, std::size_t /*end*/) { ++units; });
    return units > kMostCalibratedGroup;
  }
  if (layout.is_plain()) return true;
  std::vector<double> by_cause(layout.modes().size() + 1);
  std::set<std::size_t> batches;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    if (sample.status_of(i) == kSurvived || sample.count_of(i) == 0) continue;
    by_cause[sample.cause_of(i)] += sample.count_of(i);
    if (layout.has_batches()) batches.insert(sample.stresses->batch_of(sample.history_of(i)));
  }
  const bool few_batches =
      layout.has_batches() && static_cast<double>(batches.size()) <= kMostCalibratedGroup;
  const bool rare_mode =
      layout.modes().size() > 1 &&
      *std::min_element(by_cause.begin() + 1, by_cause.end()) <= kMostCalibratedGroup;
  return !few_batches && !rare_mode;
}

}  // namespace

CalibrationBasis calibration_basis(const Fitted& fitted) {
  if (RateBounds(fitted).applies()) return CalibrationBasis::kRateAlone;
  return is_large(fitted.model.layout(), *fitted.sample) ? CalibrationBasis::kProfile
                                                         : CalibrationBasis::kSimulation;
}

std::unique_ptr<BoundMethod> make_bound_method(const BoundContext& context) {
  if (context.fitted.posterior != nullptr) return make_posterior_summary(context);
  switch (context.request.method) {
    case IntervalMethod::kWald:
      return std::make_unique<Wald>(context);
    case IntervalMethod::kWaldPlain:
      return std::make_unique<PlainWald>();
    case IntervalMethod::kProfile:
      return std::make_unique<Profile>(context);
    case IntervalMethod::kBootstrap:
      return make_percentiles(context);
    case IntervalMethod::kBootstrapT:
      return std::make_unique<Studentised>(context);
    case IntervalMethod::kCalibrated:
      return make_calibrated(context);
    default:
      return nullptr;
  }
}

}  // namespace accelife
