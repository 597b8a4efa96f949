#include "core/inference/interval.h"

#include <optional>

#include "core/inference/bound_method.h"
#include "core/inference/trend.h"

namespace accelife {
namespace {

bool is_fixed(const Fitted& fitted, const Quantity& quantity) {
  return quantity.kind == Kind::kCoefficient &&
         fitted.bounds.fixed(static_cast<int>(quantity.index));
}

Estimated estimate(const Fitted& fitted, const Quantity& quantity, Evaluator& evaluator) {
  const Layout& layout = fitted.model.layout();
  const bool has_covariance = fitted.covariance.working.size() > 0;
  Vector gradient;
  const double link =
      evaluator.estimate(fitted.model, quantity, has_covariance ? &gradient : nullptr);
  double link_se = kNaN;
  if (has_covariance && !is_unending(quantity, link)) {
    link_se = standard_error(quantity, layout, fitted.covariance, gradient);
  }
  if (has_covariance && is_fixed(fitted, quantity)) link_se = 0;
  const double effect_error = has_covariance ? evaluator.effect_error(fitted.model, quantity) : 0;
  const double error = effect_error > 0 ? std::hypot(link_se, effect_error) : link_se;
  const double slope = error == 0 ? 0 : link_slope(quantity, layout, link);
  return {quantity,
          link,
          link_se,
          within_range(quantity, layout, fitted.bounds, link),
          std::abs(slope) * error,
          effect_error};
}

Interval interval_of(const Fitted& fitted, const Estimated& estimated,
                     const IntervalRequest& request, BoundMethod* method) {
  Interval result = {estimated.value, estimated.se, kNaN, kNaN, estimated.link};
  if (method == nullptr || std::isnan(estimated.link)) return result;
  const Quantity& quantity = estimated.quantity;
  const bool fixed = is_fixed(fitted, quantity);
  if (fixed) result.se = 0;
  if (!fixed) method->begin(estimated, result);
  if (request.method == IntervalMethod::kNone) return result;
  const auto end = [&](double side, double beyond) {
    if (beyond > 0 && !fixed) return method->bound(estimated, side, beyond);
    return within_range(quantity, fitted.model.layout(), fitted.bounds,
                        link_side(quantity, side) * kInfinity);
  };
  result.lower = end(-1, request.below);
  result.upper = end(1, request.above);
  return result;
}

// No search can follow a ratio of staircases. So it finds the bounds on the ratio of their trends,
// which are then scaled to the estimate. Empty if the quantity is no such ratio.
std::optional<Intervals> ratio_of_trends(const BoundContext& context, const Estimated& estimated,
                                         Evaluator& evaluator) {
  const Quantity& ratio = estimated.quantity;
  const IntervalMethod method = context.request.method;
  const bool searches = method == IntervalMethod::kProfile || method == IntervalMethod::kCalibrated;
  if (ratio.kind != Kind::kAcceleration || !searches || !std::isfinite(estimated.link)) return {};
  const Quantity tested = ratio.as(Kind::kQuantile, ratio.at);
  Quantity used = tested;
  used.index = ratio.reference;
  if (!evaluator.is_staircase(tested) && !evaluator.is_staircase(used)) return {};
  Trends trends;
  for (const Quantity& life : {tested, used}) {
    trends.add({context.stresses, life.index},
               std::exp(evaluator.link(context.fitted.model, life)));
  }
  Quantity of_trends = ratio;
  of_trends.index = 0;
  of_trends.reference = 1;
  Intervals found =
      intervals(context.fitted, trends.view(), {of_trends}, context.request, context.executor);
  Interval& own = found.of.front();
  const double scale = estimated.value / own.estimate;
  own = {estimated.value, estimated.se, own.lower * scale, own.upper * scale, estimated.link};
  return found;
}

}  // namespace

Intervals intervals(const Fitted& fitted, const Stresses& stresses,
                    const std::vector<Quantity>& quantities, const IntervalRequest& request,
                    Executor& executor, Resampled resampled) {
  Intervals result = {std::vector<Interval>(quantities.size())};
  std::optional<Bootstrap> own;
  if (request.resamples()) {
    if (resampled.draws == nullptr) {
      own.emplace(fitted, request.reps, request.key, executor, request.keeps());
      resampled = {&own->draws(), &*own};
    }
    result.failed_replicates = resampled.draws->missing();
  }
  std::vector<std::size_t> failed(quantities.size());
  const auto find = [&](std::size_t begin, std::size_t end, Executor& within) {
    Evaluator evaluator(stresses);
    const BoundContext context = {fitted, stresses, request, resampled, within};
    const auto method = make_bound_method(context);
    for (std::size_t i = begin; i < end; ++i) {
      const Estimated estimated = estimate(fitted, quantities[i], evaluator);
      if (const auto found = ratio_of_trends(context, estimated, evaluator)) {
        result.of[i] = found->of.front();
        failed[i] = found->failed_replicates;
        continue;
      }
      result.of[i] = interval_of(fitted, estimated, request, method.get());
      if (method) failed[i] = method->failed_replicates();
    }
  };
  // The threads go to whichever is the longer loop: the replicates of a bound, or the quantities.
  if (request.method == IntervalMethod::kCalibrated &&
      calibration_basis(fitted) == CalibrationBasis::kSimulation) {
    executor.run_in_turn(quantities.size(), [&](std::size_t i) { find(i, i + 1, executor); });
  } else {
    executor.run(quantities.size(), [&](std::size_t begin, std::size_t end) {
      NestedExecutor nested(executor);
      find(begin, end, nested);
    });
  }
  for (const std::size_t count : failed) {
    result.failed_replicates = std::max(result.failed_replicates, count);
  }
  return result;
}

}  // namespace accelife
