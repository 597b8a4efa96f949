// Minus the log-likelihood of a sample of degradation: the sum over its series, with each unit's
// effect integrated out as a batch's is.
#pragma once

#include "core/model/coding.h"
#include "core/numeric/executor.h"
#include "core/numeric/normal_mean.h"
#include "core/objective/ordered_function.h"
#include "core/objective/series_loss.h"

namespace accelife {

// A sample of degradation on the working scale of its readings, in the user's time. It keeps
// pointers to the sample's memory.
class Readings {
 public:
  void load(const Degradation& degradation, const Sample& sample);

  const Sample& sample() const { return sample_; }
  Series series(std::size_t begin, std::size_t end) const {
    return {end - begin, &rise_[begin], &log_time_[begin], &log_span_[begin]};
  }

 private:
  Sample sample_;
  std::vector<double> rise_, log_time_, log_span_;
};

inline double log_span_of(const Sample& sample, std::size_t i) {
  const double earlier = sample.entry_of(i);
  return earlier > 0 ? std::log1p((sample.time[i] - earlier) / earlier) : kInfinity;
}

// At a row of the stresses, in the user's time.
WearLaw wear_law(const Coding& coding, const Vector& working, const Stresses& stresses,
                 std::size_t row);

// It keeps pointers to the coding and to any executor. A copy may run on another thread.
class ReadingsLikelihood final : public OrderedFunction {
 public:
  void load(const Coding& coding, const Sample& sample, Executor* executor = nullptr);

  // What each row is expected to hold. A path is that of the row's own unit, given its readings.
  struct Expected {
    double reading;
    double effect;  // the unit's, on its log rate
  };
  std::vector<Expected> expected(const Vector& working);

 private:
  void evaluate(const Vector& working, Order order, Expansion& total) override;
  double integrate(double spread);
  void expand_unit(double spread, Order order, Expansion& result);
  void add_series(const Expansion& own, const Vector& working, std::size_t row,
                  Expansion& total) const;

  const Coding* coding_ = nullptr;
  Executor* executor_ = nullptr;
  std::size_t work_since_poll_ = 0;
  Readings readings_;
  PathLoss path_;
  NormalMean quadrature_;
};

}  // namespace accelife
