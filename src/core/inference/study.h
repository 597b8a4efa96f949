// Simulation studies: many estimators on common samples.
#pragma once

#include <vector>

#include "core/inference/interval.h"
#include "core/simulate/sampler.h"

namespace accelife {

struct Outcome {
  Problem problem = Problem::kNone;
  bool at_edge = false;
};

// Where results go. Each array has a row for each replicate and a column for each quantity, by
// columns, and is left as it was where there is no estimate.
struct Replicates {
  Outcome* outcome = nullptr;  // one column
  double* estimate = nullptr;
  double* se = nullptr;  // these three only with intervals
  double* lower = nullptr;
  double* upper = nullptr;
};

struct StudyInterval {
  IntervalRequest request;
  Replicates results;
};

// An estimator. Its intervals share each replicate's fit, and its bootstrap, which has one size.
struct StudyMethod {
  Options options;
  std::vector<StudyInterval> intervals;
};

// A model that is fitted to every sample.
struct Analysis {
  const Layout* layout;
  Box bounds;
  Design design;  // the study's own, with this model's stress columns
  Stresses conditions;
  std::vector<Quantity> quantities;  // at those conditions
  std::vector<StudyMethod> methods;
};

// Draws `count` replicates from key.replicate on, and fits each in every way.
void run_study(const Sampler& sampler, const std::vector<Analysis>& analyses, StreamKey key,
               std::size_t count, Executor& executor);

}  // namespace accelife
