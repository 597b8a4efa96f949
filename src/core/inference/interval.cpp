#include "core/inference/interval.h"

#include <optional>

#include "core/inference/bootstrap.h"
#include "core/inference/profile_bounds.h"
#include "core/numeric/normal.h"

namespace accelife {
namespace {

double standard_deviation(const std::vector<double>& values) {
  const double count = static_cast<double>(values.size());
  double mean = 0;
  for (const double value : values) mean += value / count;
  double sum = 0;
  for (const double value : values) sum += square(value - mean);
  return count > 1 ? std::sqrt(sum / (count - 1)) : kNaN;
}

// One to a thread.
class Bounder {
 public:
  Bounder(const Fitted& fitted, const Stresses& stresses, const IntervalRequest& request,
          const Bootstrap* bootstrap, Executor& executor)
      : fitted_(fitted), request_(request), bootstrap_(bootstrap), evaluator_(stresses) {
    if (request.method == IntervalMethod::kProfile) profile_.emplace(fitted, stresses, executor);
  }

  Interval bound(const Quantity& quantity) {
    quantity_ = quantity;
    const bool has_covariance = fitted_.covariance.working.size() > 0;
    Vector gradient;
    link_ = evaluator_.link(fitted_.model, quantity, has_covariance ? &gradient : nullptr);
    link_se_ = has_covariance ? standard_error(gradient) : kNaN;
    const double slope = link_se_ == 0 ? 0 : link_slope(quantity, form(), link_);
    result_ = {on_user_scale(link_), std::abs(slope) * link_se_, kNaN, kNaN, link_};
    if (request_.method == IntervalMethod::kNone || std::isnan(link_)) return result_;

    if (bootstrap_ != nullptr) collect_replicates();
    result_.lower = end(request_.below, -1);
    result_.upper = end(request_.above, 1);
    return result_;
  }

 private:
  const Form& form() const { return fitted_.model.coding.form; }
  bool is_coefficient() const { return quantity_.kind == Kind::kCoefficient; }
  int coefficient() const { return static_cast<int>(quantity_.index); }
  bool is_fixed() const { return is_coefficient() && fitted_.bounds.fixed(coefficient()); }

  bool grows_with_life() const {
    const Kind kind = quantity_.kind;
    return kind == Kind::kQuantile || kind == Kind::kMean || kind == Kind::kAcceleration;
  }

  // An infinite life is infinite only at the estimate: nearby it may be finite. The ends of the
  // support are the same for every model.
  bool is_unending() const {
    if (quantity_.kind == Kind::kQuantile && (quantity_.at == 0 || quantity_.at == 1)) return false;
    return grows_with_life() && std::isinf(link_);
  }

  double on_user_scale(double link) const {
    return within_range(quantity_, form(), fitted_.bounds, link);
  }

  double standard_error(const Vector& gradient) const {
    if (is_fixed()) return 0;
    if (is_unending()) return kNaN;
    for (int i = 0; i < gradient.size(); ++i) {
      const bool matters = is_coefficient() ? i == coefficient() : gradient[i] != 0;
      if (matters && fitted_.covariance.lacks(i)) return kNaN;
    }
    return std::sqrt(fitted_.covariance.variance(gradient));
  }

  // A replicate whose linear law has no positive rate there stands for a rate of 0.
  void collect_replicates() {
    const double without_rate = grows_with_life() ? kInfinity : -kInfinity;
    values_.clear();
    Model model = bootstrap_->blank();
    for (std::size_t i = 0; i < bootstrap_->size(); ++i) {
      if (!bootstrap_->load(i, model)) continue;
      const double link = evaluator_.link(model, quantity_);
      values_.push_back(on_user_scale(std::isnan(link) ? without_rate : link));
    }
    result_.se = is_fixed() ? 0 : standard_deviation(values_);
  }

  // The end on this side (-1 or 1) with this chance beyond it.
  double end(double beyond, double side) {
    const double link_side = quantity_.kind == Kind::kReliability ? -side : side;
    if (beyond == 0 || is_fixed()) return on_user_scale(link_side * kInfinity);
    if (bootstrap_ != nullptr) return percentile(values_, side < 0 ? beyond : 1 - beyond);
    const double z = normal_deviate(beyond);
    if (std::isinf(link_) && !(profile_ && is_at_a_time(quantity_))) {
      if (!is_unending() || side * link_ > 0) return result_.estimate;
      if (!profile_ || quantity_.kind == Kind::kAcceleration) return kNaN;
    }
    if (request_.method == IntervalMethod::kWaldPlain) {
      return result_.estimate + side * z * result_.se;
    }
    return on_user_scale(profile_ ? profile_->link_bound(quantity_, link_side * z)
                                  : link_ + link_side * z * link_se_);
  }

  const Fitted& fitted_;
  const IntervalRequest& request_;
  const Bootstrap* bootstrap_;
  Evaluator evaluator_;
  std::optional<ProfileBounds> profile_;
  Quantity quantity_;
  double link_ = 0;
  double link_se_ = 0;
  Interval result_;
  std::vector<double> values_;
};

}  // namespace

Intervals intervals(const Fitted& fitted, const Stresses& stresses,
                    const std::vector<Quantity>& quantities, const IntervalRequest& request,
                    Executor& executor, const Bootstrap* bootstrap) {
  Intervals result = {std::vector<Interval>(quantities.size())};
  std::optional<Bootstrap> own;
  if (request.method == IntervalMethod::kBootstrap) {
    if (bootstrap == nullptr) bootstrap = &own.emplace(fitted, request.reps, request.key, executor);
    result.failed_replicates = bootstrap->failures();
  }
  executor.run(quantities.size(), [&](std::size_t begin, std::size_t end) {
    NestedExecutor nested(executor);
    Bounder bounder(fitted, stresses, request, bootstrap, nested);
    for (std::size_t i = begin; i < end; ++i) result.of[i] = bounder.bound(quantities[i]);
  });
  return result;
}

}  // namespace accelife
