// Minus the log-likelihood of one series of readings, on the working scale and without constants,
// with its derivatives in the few variables that the series knows.
#pragma once

#include <array>
#include <vector>

#include "core/objective/log_sum.h"

namespace accelife {

// Those variables. The initial reading is turned, as the others are, so that wear raises it.
enum SeriesVariable : std::uint8_t { kLogRate, kStart, kLogPower, kLogSigma, kUnitSpread };
constexpr int kSeriesVariables = 5;

struct Series {
  std::size_t count;
  const double* rise;      // see Degradation::rise_of()
  const double* log_time;  // minus infinity at time 0
  const double* log_span;  // of increments: the logarithm of the time over that of the last reading
};

struct WearLaw {
  double log_rate;
  double start;
  double power;
  double log_sigma;
};

// Readings with normal errors about a path. An effect on the log rate multiplies all the wear by
// one factor, so a few sums give the loss at any effect without another pass over the readings.
class PathLoss {
 public:
  // Without `effects`, only an effect of 0 may be asked for.
  void load(const Series& series, const WearLaw& law, bool effects);

  double value(double effect) const;
  // The result has the parts of this order.
  void expand(double effect, Order order, Expansion& result) const;

 private:
  double squares(double factor) const;

  WearLaw law_ = {};
  double count_ = 0;
  double precision_ = 0;
  std::vector<double> wear_;
  // Residuals are about the path with this factor, which fits best and so spares them cancellation.
  double best_factor_ = 1;
  double residuals_ = 0;
  double squared_residuals_ = 0;
  // The sums of w, w^2 and w times the residual, each times (log w)^k.
  std::array<double, 3> by_one_ = {}, by_wear_ = {}, by_residual_ = {};
};

// Independent increments with the mean dw and the variance sigma^2 dw, which are normal or gamma.
void expand_increments(const Series& series, const WearLaw& law, bool gamma, Order order,
                       Expansion& result);

// The logarithm of an increment's dw, or of all the wear if the span is infinite.
inline double log_wear_within(const WearLaw& law, double log_time, double log_span) {
  return law.power * (law.log_rate + log_time) + log1mexp(-law.power * log_span);
}

}  // namespace accelife
