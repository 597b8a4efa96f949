// The parametric bootstrap: the test is run again under the fitted model, and refitted alike.
#pragma once

#include <vector>

#include "core/inference/fitted.h"
#include "core/numeric/executor.h"
#include "core/numeric/statistics.h"
#include "core/numeric/stream.h"

namespace accelife {

// The coding of the stresses that every refit will have.
Coding coding_of_replicates(const Fitted& fitted);

class Bootstrap {
 public:
  enum class Keep : std::uint8_t { kEstimates, kCovariances };

  Bootstrap(const Fitted& fitted, std::size_t reps, StreamKey key, Executor& executor,
            Keep keep = Keep::kEstimates);

  // A replicate without an estimate is missing from them.
  const Draws& draws() const { return draws_; }
  std::size_t size() const { return outcomes_.size(); }
  Problem problem(std::size_t i) const { return outcomes_[i].problem; }
  bool at_edge(std::size_t i) const { return outcomes_[i].at_edge; }
  std::size_t failures() const { return draws_.missing(); }

  // Of a replicate that has an estimate, if they were kept.
  Covariance covariance(std::size_t i) const;

 private:
  struct Outcome {
    Problem problem = Problem::kNotFinite;
    bool at_edge = false;
    std::uint64_t unknown = 0;  // as in Covariance
  };

  Draws draws_;
  std::vector<Outcome> outcomes_;
  std::vector<double> covariances_;
};

// A replicate's error over its standard error. An infinite error needs none.
inline double studentised(double link, double truth, double error) {
  return std::isinf(link) || link == truth ? link - truth : (link - truth) / error;
}

}  // namespace accelife
