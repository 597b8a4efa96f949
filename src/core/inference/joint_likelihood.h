// Minus the log-likelihood of one test, or of two independent ones whose working coefficients stand
// end to end, with its minimum and the region in which it may be searched.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "core/fit/fitter.h"
#include "core/inference/fitted.h"

namespace accelife {

using Models = std::vector<Model>;  // one for each test

// A quantity's link at these models, and its gradient if one is asked for. It may own working
// memory, so each thread takes a copy.
using JointLink = std::function<double(const Models&, Vector* gradient)>;

// One to a thread. Every test must be resumed or fitted before anything else is asked.
class JointLikelihood final : public Function {
 public:
  JointLikelihood(std::size_t tests, Executor& executor);

  // Takes up a fit by maximum likelihood, with its sample and its covariance.
  void resume(std::size_t test, const Fitted& fitted);
  // Fits another sample of that test. False if it has no estimate.
  bool refit(std::size_t test, const Fitted& fitted, const Sample& sample);

  double value(const Vector& working) override;
  void expand(const Vector& working, Expansion& result) override;

  double least() const;
  const Models& estimates() const { return estimates_; }
  const Fitter& fitter(std::size_t test) const { return tests_[test].fitter; }
  int free_coefficients() const;
  // May a constrained fit have several minima?
  bool rugged() const;

  // The working coefficients of models that may be coded otherwise.
  Vector working_of(const Models& models) const;
  // Valid until the next call.
  const Models& models_at(const Vector& working);

  // The covariance times a gradient: the way in which a link moves most for its drop.
  Vector steepest_way(const Vector& gradient);
  // Brings a point into the box. False if it still crosses another bound.
  bool confine(Vector& working) const;
  Minimum minimise(Function& function, const Vector& start, const Search& search) const;

 private:
  struct Test {
    explicit Test(Executor& executor) : fitter(executor) {}
    Fitter fitter;
    Estimate estimate;
    Covariance covariance;  // empty until it is needed
  };

  int size_of(std::size_t test) const { return estimates_[test].working.size(); }
  int offset_of(std::size_t test) const { return test == 0 ? 0 : size_of(0); }
  int size() const { return offset_of(tests_.size() - 1) + size_of(tests_.size() - 1); }
  Vector part_of(const Vector& working, std::size_t test) const;
  void add_mixed_bounds(std::size_t test, const Vector& working, Expansion& total) const;

  std::deque<Test> tests_;
  Models estimates_;
  Models models_;
};

}  // namespace accelife
