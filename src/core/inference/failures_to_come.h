// The count of failures among units in service, within a horizon, under given models.
#pragma once

#include "core/inference/quantity.h"
#include "core/model/draws.h"
#include "core/numeric/count_distribution.h"
#include "core/numeric/stream.h"

namespace accelife {

// Where batches differ, the stresses give each history's. Those beyond the test's are new.
struct Fleet {
  const Stresses& stresses;
  const std::vector<Survivors>& units;
  ModeSet acting = kAllModes;
};

// The count under each of several models.
struct Counts {
  std::vector<CountDistribution> distribution;
  std::vector<double> mean;
};

// It keeps pointers to the fleet and to the test, which is needed only where batches differ.
class FailuresToCome {
 public:
  FailuresToCome(const Fleet& fleet, const Sample* test, double horizon)
      : fleet_(fleet), test_(test), horizon_(horizon) {}

  // NaN if the model gives some units no life.
  double expected_under(const Model& model) const;
  // Each model draws the batches' effects, which make their units fail together.
  Counts counts_under(const Draws& models, StreamKey key, Executor& executor) const;

 private:
  double chance_of(const Life& life, const Survivors& group) const;
  void assign_life(const Model& model, std::size_t history, UnitLife& life) const;
  std::vector<double> draw_effects(const Model& model, StreamKey key) const;
  double expected_in_batches(const Model& model) const;
  void parts_under(const Model& model, const std::vector<double>& effects,
                   std::vector<Binomial>& parts) const;

  const Fleet& fleet_;
  const Sample* test_;
  double horizon_;
};

}  // namespace accelife
