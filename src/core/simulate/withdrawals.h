// The survivors that leave with each failure, in one run of a rule that awaits failures.
#pragma once

#include <optional>

#include "core/data/stopping_rule.h"
#include "core/numeric/variates.h"

namespace accelife {

class Withdrawals {
 public:
  // Only a rule that leaves them to chance draws from the key's stream.
  Withdrawals(const StoppingRule& rule, double units, StreamKey key) : rule_(rule) {
    if (rule.leave_chance == 0) return;
    stream_.emplace(key);
    spare_ = rule.spare_groups(units);
    gap_per_wait_ = -1 / std::log1p(-rule.leave_chance);
    staying_ = next_gap(*stream_);
  }

  // At a failure before the last, counted from 0.
  double at(std::size_t failure, bool adapted) {
    const double groups = stream_ ? by_chance(*stream_) : adapted ? 0 : rule_.removed[failure];
    return rule_.group * (groups + 1) - 1;
  }

 private:
  static constexpr double kMostSkipped = 64;

  double next_gap(Stream& stream) const { return std::floor(stream.exponential() * gap_per_wait_); }

  // Skipping from one leaver to the next takes a draw for each leaver, and not for each trial.
  double by_chance(Stream& stream) {
    double leavers = 0;
    if (spare_ * rule_.leave_chance > kMostSkipped) {
      leavers = binomial_variate(spare_, rule_.leave_chance, stream);
    } else {
      double trials = spare_;
      while (staying_ < trials) {
        trials -= staying_ + 1;
        staying_ = next_gap(stream);
        ++leavers;
      }
      staying_ -= trials;
    }
    spare_ -= leavers;
    return leavers;
  }

  const StoppingRule& rule_;
  std::optional<Stream> stream_;
  double spare_ = 0;
  double gap_per_wait_ = 0;
  double staying_ = 0;  // the trials before the next leaver
};

}  // namespace accelife
