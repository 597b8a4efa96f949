// Bounds from a quantity's values under many models.
#pragma once

#include "core/inference/bound_method.h"
#include "core/numeric/normal.h"

namespace accelife {

// Normal deviates that spread evenly, by the golden ratio, however many are taken.
inline double even_deviate(std::size_t i) {
  const double turn = 0.5 + 0.6180339887498949 * static_cast<double>(i);
  return normal_deviate(turn - std::floor(turn));
}

// Visits a quantity's link under each draw that is not missing. Each draws a tested batch's
// effect too.
template <class Visit>
void for_each_link(const Draws& draws, Quantity quantity, Evaluator& evaluator, Visit visit) {
  Model model = draws.blank();
  for (std::size_t i = 0; i < draws.size(); ++i) {
    if (!draws.load(i, model)) continue;
    if (quantity.scope.batch_rows != nullptr) quantity.scope.deviate = even_deviate(i);
    visit(or_without_rate(quantity, evaluator.link(model, quantity)));
  }
}

// Of the bootstrap.
std::unique_ptr<BoundMethod> make_percentiles(const BoundContext& context);

// The posterior's estimate under the request's loss, with equal-tailed or shortest intervals.
std::unique_ptr<BoundMethod> make_posterior_summary(const BoundContext& context);

}  // namespace accelife
