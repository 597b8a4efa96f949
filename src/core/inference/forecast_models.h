// The models that a forecast mixes over, to allow for the error of the fit.
#pragma once

#include <optional>
#include <vector>

#include "core/inference/interval.h"

namespace accelife {

// Weighted models that share a layout and a coding of the stresses.
class WeightedModels {
 public:
  explicit WeightedModels(const Model& blank) : blank_(blank) {}

  void add(const Model& model, double weight);

  std::size_t size() const { return weights_.size(); }
  double weight(std::size_t i) const { return weights_[i]; }
  // A model to pass to load(), which makes it number i.
  const Model& blank() const { return blank_; }
  void load(std::size_t i, Model& model) const;

  std::size_t failed_replicates = 0;

 private:
  Model blank_;
  std::vector<double> weights_;
  std::vector<double> values_;  // for each, the time scale and the working coefficients
};

// The replicates of the bootstrap. They repeat the bias of a small test.
WeightedModels bootstrap_models(const Fitted& fitted, const IntervalRequest& request,
                                Executor& executor);

// Where RateBounds applies: its models for this side (1 or -1), at every confidence.
WeightedModels rate_models(const Fitted& fitted, const IntervalRequest& request, double side,
                           Executor& executor);

// For maximum likelihood: the models at the quantity's profile bounds of every confidence, with
// their roots stretched to pass through its calibrated bounds. Empty if those are not found.
std::optional<WeightedModels> calibrated_models(const Fitted& fitted, const Stresses& stresses,
                                                const Quantity& quantity,
                                                const IntervalRequest& request, Executor& executor);

}  // namespace accelife
