// The parametric bootstrap: the test is run again under the fitted model, and refitted alike.
#pragma once

#include <vector>

#include "core/inference/fitted.h"
#include "core/numeric/executor.h"
#include "core/numeric/stream.h"

namespace accelife {

class Bootstrap {
 public:
  enum class Keep : std::uint8_t { kEstimates, kCovariances };

  Bootstrap(const Fitted& fitted, std::size_t reps, StreamKey key, Executor& executor,
            Keep keep = Keep::kEstimates);
  // Takes up what saved() gave for the same fit, without the reasons or the edges.
  Bootstrap(const Fitted& fitted, std::size_t reps, const double* saved);

  // For each replicate, its time scale (NaN without an estimate) and its working coefficients.
  std::vector<double> saved() const;

  std::size_t size() const { return outcomes_.size(); }
  Problem problem(std::size_t i) const { return outcomes_[i].problem; }
  bool at_edge(std::size_t i) const { return outcomes_[i].at_edge; }
  std::size_t failures() const;

  // A model to pass to load().
  Model blank() const { return {coding_, Vector(coding_.layout->size())}; }
  // Makes it replicate i's estimate. False if that replicate has none.
  bool load(std::size_t i, Model& model) const;
  // Of a replicate that has an estimate, if they were kept.
  Covariance covariance(std::size_t i) const;

 private:
  struct Outcome {
    Problem problem = Problem::kNotFinite;
    bool at_edge = false;
    double time_scale = 1;
    std::uint64_t unknown = 0;  // as in Covariance
  };

  Bootstrap(const Fitted& fitted, std::size_t reps);

  Coding coding_;
  std::vector<Outcome> outcomes_;
  std::vector<double> working_;
  std::vector<double> covariances_;
};

// A replicate's error over its standard error. An infinite error needs none.
inline double studentised(double link, double truth, double error) {
  return std::isinf(link) || link == truth ? link - truth : (link - truth) / error;
}

// The quantile of type 7 in Hyndman and Fan (1996). Reorders the values.
double percentile(std::vector<double>& values, double probability);

}  // namespace accelife
