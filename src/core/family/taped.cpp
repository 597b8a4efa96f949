#include "core/family/taped.h"

#include <algorithm>

#include "core/family/taped_start.h"

namespace accelife {
namespace {

constexpr Range kLogTimes = {-745, 709};

// Beyond this H, a formula as papers print it may have rounded S to nothing.
constexpr double kLogLastTrusted = 3.4;
// Below this, it may have rounded F to nothing.
constexpr double kLogFirstTrusted = -25;

double typical_log_time(const Traits& traits, const Parameters& parameters) {
  return traits.has_clock ? 0 : std::clamp(-parameters.log_rate, -600.0, 600.0);
}

// Newton's method on log H against log t, kept within a bracket. A time at which the formula has no
// value is taken to be beyond the last life.
class Inversion {
 public:
  Inversion() = default;
  Inversion(double goal, double log_time) : goal_(goal), log_time_(log_time) {
    if (!std::isfinite(goal)) finish(goal);
  }

  bool done() const { return done_; }
  double log_time() const { return log_time_; }

  void advance(double reached, double slope) {
    const bool early = reached < goal_;
    (early ? bracket_.lower : bracket_.upper) = log_time_;
    double step = (goal_ - reached) / slope;
    if (std::abs(goal_ - reached) < 1e-8 * (1 + std::abs(goal_)) && std::abs(step) < 1e-8) {
      return finish(log_time_ + step);
    }
    if (log_time_ == (early ? kLogTimes.upper : kLogTimes.lower)) {
      return finish(early ? kInfinity : -kInfinity);
    }
    const double width = bracket_.upper - bracket_.lower;
    const bool inside = log_time_ + step > bracket_.lower && log_time_ + step < bracket_.upper;
    if (width == kInfinity) {
      // Steps that do not shrink are on an exponential slope, or on a plateau.
      const bool slow = std::abs(step) > 0.7 * last_step_;
      if (!inside || slow || std::abs(step) > reach_) step = (early ? 1 : -1) * (reach_ *= 2) / 2;
    } else if (!inside || std::abs(step) > last_step_ / 2) {
      step = bracket_.lower + width / 2 - log_time_;
    }
    if (log_time_ + step == log_time_ || width < 1e-16) return finish(log_time_);
    last_step_ = std::abs(step);
    log_time_ = std::clamp(log_time_ + step, kLogTimes.lower, kLogTimes.upper);
  }

 private:
  void finish(double log_time) {
    log_time_ = log_time;
    done_ = true;
  }

  double goal_ = 0;
  double log_time_ = 0;
  Range bracket_ = kAnyNumber;
  double reach_ = 4;
  double last_step_ = kInfinity;
  bool done_ = false;
};

// Follows a formula through rising times, to the first at which it is no distribution.
class Inspection {
 public:
  Inspection(const Curves& curves, const Parameters& parameters)
      : curves_(curves), parameters_(parameters) {}

  // Of the last time that was looked at.
  double log_time() const { return log_time_; }

  template <class LogTime>
  Flaw along(std::size_t points, LogTime log_time_of) {
    double highest = -kInfinity;
    for (std::size_t begin = 0; begin < points; begin += kProbe) {
      std::array<double, kProbe> log_times;
      for (std::size_t i = 0; i < kProbe; ++i) {
        log_times[i] =
            log_time_of(static_cast<double>(begin + i + 1) / static_cast<double>(points));
      }
      Probed probed;
      curves_.probe(Probe::kCheck, parameters_, log_times.data(), kProbe, probed);
      for (std::size_t i = 0; i < kProbe; ++i) {
        log_time_ = log_times[i];
        const Flaw::Kind kind = flaw_at(probed, i, highest);
        if (kind != Flaw::Kind::kNone) return {kind, std::exp(log_time_)};
        highest = std::max(highest, probed.log_cumhaz(i));
        if (highest > kLogLastTrusted && probed.log_cumhaz(i) >= highest && !falls(probed, i))
          return {};
      }
    }
    return {};
  }

 private:
  // Far below any slope that matters, rounding decides the sign.
  static bool falls(const Probed& probed, std::size_t i) {
    return std::isnan(probed.second(i)) && std::isfinite(probed.log_cumhaz(i)) &&
           probed.log_cumhaz(i) > kLogFirstTrusted;
  }

  Flaw::Kind flaw_at(const Probed& probed, std::size_t i, double highest) const {
    constexpr double kRounding = 1e-13;
    const double stated = probed.at(2, i);
    const Range allowed = curves_.allowed();
    if (stated < allowed.lower - kRounding || stated > allowed.upper + kRounding) {
      return Flaw::Kind::kOutOfRange;
    }
    if (std::isnan(probed.log_cumhaz(i))) return Flaw::Kind::kUndefined;
    const bool fell =
        highest > kLogFirstTrusted &&
        std::exp(highest) - std::exp(probed.log_cumhaz(i)) > 1e-9 * std::exp(highest) + kRounding;
    return fell || falls(probed, i) ? Flaw::Kind::kFalling : Flaw::Kind::kNone;
  }

  const Curves& curves_;
  const Parameters& parameters_;
  double log_time_ = 0;
};

}  // namespace

// A hazard that still changes between these times goes on to 0 or infinity.
double TapedFamily::hazard_limit(const Parameters& parameters, std::array<double, 2> log_times,
                                 double tolerance) const {
  Probed probed;
  curves_.probe(Probe::kTails, parameters, log_times.data(), log_times.size(), probed);
  const double trend = probed.second(1) - probed.second(0);
  return std::abs(trend) > tolerance ? trend * kInfinity : probed.second(1);
}

// A finite time stands in for infinity; it shows the share that never fails.
LogTails TapedFamily::at_infinity(const Parameters& parameters) const {
  std::array<double, 2> log_times = {std::log(kEndOfTime), std::log(1e10 * kEndOfTime)};
  Probed probed;
  curves_.probe(Probe::kTails, parameters, log_times.data(), log_times.size(), probed);
  const double last = probed.log_cumhaz(1);
  if (std::abs(last - probed.log_cumhaz(0)) < 1e-9) return {-std::exp(last), -kInfinity};
  // A derived hazard loses digits as H grows.
  for (std::size_t i = 0; i < log_times.size(); ++i) {
    const Probability far = Probability::from_cumhaz(i == 0 ? 1e5 : 1e7);
    log_times[i] = std::min(log_times[i], std::log(quantile(parameters, far)));
  }
  return {-kInfinity, hazard_limit(parameters, log_times, 1e-3)};
}

LogTails TapedFamily::tails(const Parameters& parameters, double time) const {
  if (time == kInfinity) return at_infinity(parameters);
  if (time == 0 && !traits().mass_at_zero) return {0, hazard_limit(parameters, {-230, -460}, 1e-9)};
  const double log_time = std::log(std::max(time, std::numeric_limits<double>::denorm_min()));
  Probed probed;
  curves_.probe(Probe::kTails, parameters, &log_time, 1, probed);
  const double log_cumhaz = probed.log_cumhaz();
  // Before the first possible failure, the slope of log H has no value.
  return {-std::exp(log_cumhaz),
          log_cumhaz == -kInfinity && std::isnan(probed.second()) ? -kInfinity : probed.second()};
}

double TapedFamily::log_cdf(const Parameters& parameters, double time) const {
  if (time == 0 && !traits().mass_at_zero) return -kInfinity;
  if (time == kInfinity) return log1mexp(at_infinity(parameters).log_survival);
  const double log_time = std::log(std::max(time, std::numeric_limits<double>::denorm_min()));
  Probed probed;
  curves_.probe(Probe::kSearch, parameters, &log_time, 1, probed);
  return log_cdf_from_log_cumhaz(probed.log_cumhaz());
}

void TapedFamily::invert(const Parameters& parameters, double* values, std::size_t count) const {
  constexpr int kMostTrials = 200;
  std::array<Inversion, kProbe> searches;
  const double first = typical_log_time(traits(), parameters);
  for (std::size_t i = 0; i < count; ++i) searches[i] = {values[i], first};
  Probed probed;
  for (int trial = 0; trial < kMostTrials; ++trial) {
    std::array<Inversion*, kProbe> open;
    std::array<double, kProbe> log_times;
    std::size_t size = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (searches[i].done()) continue;
      open[size] = &searches[i];
      log_times[size++] = searches[i].log_time();
    }
    if (size == 0) break;
    // All start from one time.
    curves_.probe(Probe::kSearch, parameters, log_times.data(), trial == 0 ? 1 : size, probed);
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t point = trial == 0 ? 0 : i;
      open[i]->advance(probed.log_cumhaz(point), probed.second(point));
    }
  }
  for (std::size_t i = 0; i < count; ++i) values[i] = std::exp(searches[i].log_time());
}

double TapedFamily::quantile(const Parameters& parameters, Probability probability) const {
  double value = probability.log_cumhaz();
  invert(parameters, &value, 1);
  return value;
}

void TapedFamily::quantiles(const Parameters& parameters, double* values, std::size_t count) const {
  for (std::size_t i = 0; i < count; ++i) values[i] = std::log(values[i]);
  for (std::size_t begin = 0; begin < count; begin += kProbe) {
    invert(parameters, values + begin, std::min(kProbe, count - begin));
  }
}

Parameters TapedFamily::start(const Sketch& sketch, int variant) const {
  return start_from_rough(curves_, rough_, sketch, variant);
}

double TapedFamily::rate_gain(const Parameters& parameters) const {
  if (traits().rate_scales_time()) return 1;
  const double log_time = 0;
  Probed probed;
  curves_.probe(Probe::kStart, parameters, &log_time, 1, probed);
  const double gain = std::exp(probed.second()) / probed.log_cumhaz_by(0);
  return std::isnan(gain) ? 1 : std::clamp(gain, -200.0, 200.0);
}

// One pass over many orders of magnitude finds where the lives lie, and another goes through those
// in even steps.
Flaw TapedFamily::first_flaw(const Parameters& parameters, double until) const {
  constexpr double kSpan = 40;
  if (is_proven() || !(until > 0)) return {};
  const double typical = typical_log_time(traits(), parameters);
  const double last = std::min(std::log(until), typical + kSpan);
  const double first = std::min(last, typical) - kSpan;
  Inspection inspection(curves_, parameters);
  const Flaw coarse =
      inspection.along(4 * kProbe, [&](double share) { return first + share * (last - first); });
  const double end = inspection.log_time();
  const Flaw fine =
      inspection.along(4 * kProbe, [&](double share) { return end + std::log(share); });
  // A coarse step may pass from the last lives to where rounding spoils the formula.
  return fine || inspection.log_time() < end ? fine : coarse;
}

}  // namespace accelife
