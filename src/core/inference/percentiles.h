// Bounds from a quantity's values under many models.
#pragma once

#include "core/inference/bound_method.h"

namespace accelife {

// Visits a quantity's link under each draw that is not missing.
template <class Visit>
void for_each_link(const Draws& draws, const Quantity& quantity, Evaluator& evaluator,
                   Visit visit) {
  Model model = draws.blank();
  for (std::size_t i = 0; i < draws.size(); ++i) {
    if (draws.load(i, model)) visit(or_without_rate(quantity, evaluator.link(model, quantity)));
  }
}

// Of the bootstrap.
std::unique_ptr<BoundMethod> make_percentiles(const BoundContext& context);

// The posterior's estimate under the request's loss, with equal-tailed or shortest intervals.
std::unique_ptr<BoundMethod> make_posterior_summary(const BoundContext& context);

}  // namespace accelife
