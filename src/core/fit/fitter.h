// Fits a model to a sample, by any estimator, or says why no estimate exists.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/fit/region.h"
#include "core/fit/start.h"
#include "core/fit/wear_start.h"
#include "core/objective/objective.h"

namespace accelife {

class Minima;
class ModeFits;

// One to a thread. It keeps its memory from sample to sample, and the estimators of one sample
// share its ranks and its likelihood's estimate. Only the executor makes it throw.
class Fitter {
 public:
  explicit Fitter(Executor& executor);
  Fitter(const Fitter&) = delete;
  Fitter& operator=(const Fitter&) = delete;
  ~Fitter();

  // The layout and the sample's memory must outlive the fits. `bounds` is on the link scale.
  void load(const Layout& layout, const Sample& sample, const Box& bounds);
  // The same under a given coding, to go on from an estimate made earlier.
  void reload(const Coding& coding, const Sample& sample, const Box& bounds);

  Estimate fit(const Options& options);
  // Where only `a` is free, a test without failures is likeliest with `a` on its lower bound, which
  // may be 0. Puts that in place of such a test's result. A study counts it as none.
  void allow_no_failures(Estimate& estimate);

  const Coding& coding() const { return coding_; }
  const Sample& sample() const { return sample_; }
  Executor& executor() const { return executor_; }
  const Region& region() const { return region_; }
  // Or readings.
  double failures() const { return failures_; }
  // Null for a plain layout.
  const ModeFits* modes() const { return modes_.get(); }
  int variants() const { return starts_->variants(); }
  Vector start(int variant) const { return starts_->start(variant); }
  Model model(const Estimate& estimate) const { return {coding_, estimate.working}; }

  Objective& likelihood() { return likelihood_; }
  // Valid until it is asked for another estimator.
  Objective& objective(const Estimator& estimator);

  // For an estimate by maximum likelihood.
  Covariance covariance(const Estimate& estimate) {
    if (failures_ == 0) return {Matrix(coding_.layout->size()), estimate.on_lower};
    Expansion there;
    likelihood_.expand_near(estimate.working, there);
    return region_.covariance(there, estimate);
  }

  // May the objective have several minima?
  bool rugged(const Estimator& estimator) const;

  // Why a search's end is no estimate, if it is none.
  Diagnosis diagnosis_of(const Minimum& minimum) const;
  // Has a threshold come up to a failure, in a search that found no minimum?
  bool reaches_failure(const Minimum& lost) const;
  // Where a user's formula is no distribution, up to `beyond` times each level's last time.
  Diagnosis flaw_at(const Vector& working, double beyond) const;

 private:
  void sketch(const Sample& sample, const Box& bounds);
  void prepare(const Box& bounds);

  bool has_fewer_failures(double per_coefficient) const;
  const Estimate& most_likely();
  Diagnosis examine_within(const Box& bounds, const Estimator& estimator) const;
  Estimate search_widely(const Options& options);
  Estimate search_from_modes(const Options& options);
  Estimate search_as_told(const Options& options, const Estimate& known);
  Estimate search_on_grid(const Options& options);
  Vector first_start(const Options& options);
  std::vector<Vector> starts_on_bounds(Objective& objective, const Region& region,
                                       const Search& search);
  std::vector<Vector> starts_along_threshold(Objective& objective, const Search& search);
  std::vector<Vector> starts_with_common_shapes(Objective& objective, const Search& search);
  Minimum descend(Objective& objective, Vector start, const Search& search);
  void cross_corners(Objective& objective, const Search& search, Minima& minima);
  Estimate conclude_beside_limits(Minima& minima, Objective& objective);
  Estimate conclude(const Minimum& minimum, Estimate estimate) const;

  Executor& executor_;
  Sample sample_;
  Coding coding_;
  Region region_;
  double failures_ = 0;
  Starter starter_;                  // for lives under a plain layout
  WearStarter wear_starter_;         // for readings
  std::unique_ptr<ModeFits> modes_;  // for a compound layout
  const Starts* starts_ = nullptr;   // one of those
  Objective likelihood_, ranked_;
  Ranks ranks_;
  bool has_ranks_ = false;
  bool suits_any_estimator_ = false;
  std::optional<Estimate> most_likely_;

  // A huge sample is first fitted on a few of its rows.
  bool huge_ = false;
  SampleStore few_rows_;
  Objective pilot_;
  std::vector<Vector> piloted_;
};

}  // namespace accelife
