// Minus the log-likelihood under a compound layout: each batch's, with its effect integrated out.
// Without batches, the whole sample is one with no effect.
#pragma once

#include "core/numeric/executor.h"
#include "core/numeric/normal_mean.h"
#include "core/objective/competing.h"
#include "core/objective/ordered_function.h"

namespace accelife {

// A sample's rows in order of batch.
class BatchRows {
 public:
  // Rows that share their times, history and cause are merged if each takes an integral.
  void load(const Sample& sample, bool by_batch);
  std::size_t batches() const { return ends_.size(); }
  Sample of(std::size_t batch) const {
    return rows_.view(*stresses_, batch > 0 ? ends_[batch - 1] : 0, ends_[batch]);
  }

 private:
  const Stresses* stresses_ = nullptr;
  SampleStore rows_;
  std::vector<std::size_t> ends_, order_;
};

// What a batch's units say of its effect, given the coefficients.
struct BatchEffect {
  double mean = 0;
  double deviation = 0;
};

// It keeps a pointer to the sample's stresses. A copy may run on another thread.
class CompoundLikelihood final : public OrderedFunction {
 public:
  // Any executor is polled.
  void load(const Coding& coding, const Sample& sample, Executor* executor = nullptr);
  // Takes all the rows as batch 0, under some of the modes. Without `random`, it has no effect.
  void load_batch(const Coding& coding, const Sample& rows, ModeSet acting, bool random);

  // With the gradient of its mean, if one is asked for.
  BatchEffect effect_of(std::size_t batch, const Vector& working, Vector* gradient = nullptr);
  // The same as values with their chances.
  std::vector<NormalMean::Node> likely_effects(std::size_t batch, const Vector& working);

 private:
  void turn_to(std::size_t batch);
  void evaluate(const Vector& working, Order order, Expansion& total) override;
  void evaluate_at(const Vector& working, double effect, Order order, Expansion& result);
  double loss_at(const Vector& working, double effect);
  double integrate(const Vector& working);
  template <class Visit>
  void for_each_node(const Vector& working, Order order, Visit visit);
  double least_variance(const Vector& working);
  void add_integrated(const Vector& working, Order order, Expansion& total);
  void add_near_zero(const Vector& working, double least, Order order, Expansion& total);

  int variance_ = -1;  // its position
  Executor* executor_ = nullptr;
  std::size_t work_since_poll_ = 0;
  BatchRows rows_;
  std::size_t loaded_ = 0;  // the batch that `modes_` holds
  CompetingModes modes_;
  NormalMean quadrature_;
};

// The estimated effects of a sample's batches, or none if the model has no batches.
std::vector<BatchEffect> batch_effects(const Model& model, const Sample& sample);

// A model as the units of a sample had it: each history in its own batch, as that is estimated.
class ModelInBatches {
 public:
  ModelInBatches(const Model& model, const Sample& sample)
      : model_(model), stresses_(*sample.stresses), effects_(batch_effects(model, sample)) {}

  Model at(std::size_t history) const {
    return effects_.empty() ? model_ : model_.in_batch(effects_[stresses_.batch_of(history)].mean);
  }

 private:
  Model model_;
  const Stresses& stresses_;
  std::vector<BatchEffect> effects_;
};

}  // namespace accelife
