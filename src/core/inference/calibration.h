// Bounds that hold their level in small tests. A value of a quantity is rejected if its signed root
// r is beyond the needed quantile of r among tests simulated from the best fit that has this value.
// The bound is where rejection begins.
//
// That quantile changes slowly with the value, and not at all where r is a pivot. So the search is
// on r itself, and its first step, from the normal quantile, all but ends it. Every value sees the
// same random numbers.
#pragma once

#include "core/inference/profile_bounds.h"
#include "core/inference/signed_root.h"
#include "core/numeric/stream.h"

namespace accelife {

// With more failures than this in every test, r is taken to be normal.
constexpr double kMostCalibratedFailures = 1000;
// That also takes more batches than this, and more failures by each mode.
constexpr double kMostCalibratedGroup = 100;

// The second test's streams, which must differ from the first's.
inline StreamKey key_for(std::size_t test, StreamKey key) {
  if (test > 0) key.seed = ~key.seed;
  return key;
}

// A profile bound, and the hypothesis that the quantity is at it.
struct Candidate {
  double bound = kNaN;  // of the quantity's link; NaN if it was not found
  Hypothesis
      hypothesis;  // only if the bound is finite; its root falls short where a limit holds it
};

using CandidateAt = std::function<Candidate(double root)>;

Candidate profile_candidate(ProfileBounds& profile, const Quantity& quantity, double root);

class Calibration {
 public:
  // It keeps pointers to the fits, which need their designs, and to the executor.
  Calibration(std::vector<const Fitted*> tests, std::size_t reps, StreamKey key, Executor& executor)
      : tests_(std::move(tests)), key_(key), executor_(executor), roots_(reps) {}

  // The link's bound on this side (1 or -1) with this chance beyond it. `candidate` gives the
  // profile bound at a signed root.
  double link_bound(const CandidateAt& candidate, double side, double beyond);

  // The chance of a root at least as far from 0 as the observed one, and on its side.
  double p_value(const Hypothesis& hypothesis);

  // The most replicates that had no estimate at any of the bounds so far.
  std::size_t failed_replicates() const { return most_failed_; }

 private:
  double search_bound(const CandidateAt& candidate, double side, double beyond);
  void simulate(const Hypothesis& hypothesis, double side);
  double shortfall(const Hypothesis& hypothesis, double side, double beyond);

  std::vector<const Fitted*> tests_;
  StreamKey key_;
  Executor& executor_;
  std::vector<double> roots_;  // of the last simulation, towards its side; NaN without an estimate
  std::size_t last_failed_ = 0;
  std::size_t most_failed_ = 0;
};

}  // namespace accelife
