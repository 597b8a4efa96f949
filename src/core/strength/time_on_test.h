// What two Gompertz samples with a common b >= 0 say of their rates. With only failures, survivors
// and late entry, a sample's likelihood is a^r exp(-a B(b)) times exp(b t) for each failure.
#pragma once

#include <algorithm>
#include <array>

#include "core/data/sample.h"
#include "core/numeric/executor.h"

namespace accelife {

using Both = std::array<double, 2>;  // the strength's, then the stress's

// It keeps the sample's memory, in which history 0 is the strength and 1 the stress.
class TimeOnTest {
 public:
  TimeOnTest(const Sample& sample, Executor& executor) : sample_(sample), executor_(executor) {
    for (std::size_t i = 0; i < sample.rows; ++i) {
      if (sample.count_of(i) == 0) continue;
      const std::size_t side = sample.history_of(i);
      longest_[side] = std::max(longest_[side], sample.time[i]);
      if (sample.status_of(i) != kFailed) continue;
      failures_[side] += sample.count_of(i);
      failure_time_ += sample.count_of(i) * sample.time[i];
      first_failure_[side] = std::min(first_failure_[side], sample.time[i]);
    }
  }

  const Both& failures() const { return failures_; }
  const Both& first_failure() const { return first_failure_; }
  double failure_time() const { return failure_time_; }  // summed over both samples
  double longest() const { return std::max(longest_[0], longest_[1]); }

  // log B: the integral of exp(b t) over the time that the units spent under test after `from`.
  Both log_totals(double b, const Both& from = {}) const {
    if ((rows_since_poll_ += sample_.rows) > kRowsToPoll) {
      rows_since_poll_ = 0;
      executor_.poll();
    }
    Both sums = {};
    for (std::size_t i = 0; i < sample_.rows; ++i) {
      const std::size_t side = sample_.history_of(i);
      const double span = sample_.time[i] - std::max(sample_.entry_of(i), from[side]);
      if (span <= 0 || sample_.count_of(i) == 0) continue;
      sums[side] += sample_.count_of(i) * std::exp(b * (sample_.time[i] - longest_[side])) * span *
                    exprel(-b * span);
    }
    return {std::log(sums[0]) + b * longest_[0], std::log(sums[1]) + b * longest_[1]};
  }

 private:
  static constexpr std::size_t kRowsToPoll = 1 << 20;

  Sample sample_;
  Executor& executor_;
  Both failures_ = {};
  Both longest_ = {};
  Both first_failure_ = {kInfinity, kInfinity};
  double failure_time_ = 0;
  mutable std::size_t rows_since_poll_ = 0;
};

}  // namespace accelife
