#include "core/family/taped_start.h"

#include <algorithm>

namespace accelife {
namespace {

constexpr int kNoShape = 0;
constexpr double kLongestStep = 2;
// The logarithm of the greatest share of H that a start leaves to a background hazard. A search
// that begins with either part near nothing has no slope to lead it to that part.
constexpr double kBackgroundShare = -0.7;

// Brings a family near a sketch: the rate gives it the sketch's H at time 1, and the shapes its
// slope there.
class Matcher {
 public:
  Matcher(const Curves& curves, const Sketch& sketch, const RoughShapes& shapes)
      : curves_(curves), table_(curves.traits().parameters), sketch_(sketch) {
    at_ = {0, shapes, curves.traits().has_clock ? sketch.log_clock : 0};
    // A formula that overflows at any rate may not at smaller shapes.
    for (int retreat = 0; !find_rate() && retreat < 12; ++retreat) {
      for (int k = 1; k < table_.size(); ++k) set_shape(k, at_.shape[k - 1] / 10);
    }
    match_background(/*raise=*/true);
    match_rate();
    try_rate_of_one();
  }

  const Parameters& parameters() const { return at_; }

  // By the shortest steps that the slope's gradient allows.
  void match_slope(int held) {
    constexpr double kLeastEffect = 0.1;
    for (int trial = 0; trial < 30 && std::abs(slope_miss()) > 0.1; ++trial) {
      const double miss = slope_miss();
      const std::size_t point = steepest_point();
      std::array<double, kMostParameters> effect = {};
      double size = 0;
      for (int k = 1; k < table_.size(); ++k) {
        if (k == held) continue;
        effect[k] = probed_.second_by(k, point) + probed_.second_by(0, point) * rate_shift(k);
        size += square(effect[k]);
      }
      size = std::sqrt(size);
      if (!(size > kLeastEffect * std::min(std::abs(miss), 1.0))) return;
      const double length = std::clamp(miss / size, -kLongestStep, kLongestStep);
      const Parameters before = at_;
      for (int k = 1; k < table_.size(); ++k) move_link(k, length * effect[k] / size);
      if (!settle(before)) return;
      if (!(std::abs(slope_miss()) < std::abs(miss) - 0.02)) {
        go_back(before);
        return;
      }
    }
  }

  void move_shape(int k, double distance) {
    const Parameters before = at_;
    const Range bounds = table_[k].bounds;
    const double value = at_.shape[k - 1];
    if (table_[k].logged() || (bounds.lower == 0 && value > 0)) {
      set_shape(k, value * std::exp(distance));
    } else {
      move_link(k, std::sinh(distance / 1.6));
    }
    settle(before);
  }

  // A formula in which life has an end must not reach that before the last time.
  void outlast_sketch() {
    constexpr double kStep = 0.4;
    const double step = curves_.traits().rate_hastens ? -kStep : kStep;
    const double matched = at_.log_rate;
    for (int trial = 0; trial < 25 && !(probed_.log_cumhaz(1) < kInfinity); ++trial) {
      at_.log_rate += step;
      look();
    }
    if (at_.log_rate != matched) {
      at_.log_rate = probed_.log_cumhaz(1) < kInfinity ? at_.log_rate + step : matched;
    }
  }

 private:
  void look() {
    const std::array<double, 2> log_times = {0, std::log(sketch_.longest)};
    curves_.probe(Probe::kStart, at_, log_times.data(), log_times.size(), probed_);
    if (!curves_.traits().has_background) return;
    const Parameters weak = with_weak_rate(at_, curves_.traits().rate_hastens);
    curves_.probe(Probe::kStart, weak, log_times.data(), 1, background_);
  }

  void go_back(const Parameters& before) {
    at_ = before;
    look();
  }

  // By how much the background exceeds its share.
  double background_excess() const {
    if (!curves_.traits().has_background) return 0;
    const double excess = background_.log_cumhaz() - kBackgroundShare - sketch_.log_cumhaz;
    return std::isfinite(excess) ? excess : 0;
  }

  // Beside a background that no shape can lower, eta still gets its share.
  double miss() const {
    return sketch_.log_cumhaz + std::max(background_excess(), 0.0) - probed_.log_cumhaz();
  }

  // Moves the shapes until the log H of `probed` has no `excess`, as far as they can.
  template <class Excess>
  void level_by_shapes(const Probed& probed, Excess excess) {
    for (int trial = 0; trial < 40 && std::abs(excess()) > 0.1; ++trial) {
      const Parameters before = at_;
      const double missed = excess();
      double size = 0;
      for (int k = 1; k < table_.size(); ++k) size += square(probed.log_cumhaz_by(k));
      size = std::sqrt(size);
      if (!(size > 1e-3 && size < kInfinity)) return;
      const double length = std::clamp(-missed / size, -kLongestStep, kLongestStep);
      for (int k = 1; k < table_.size(); ++k) move_link(k, length * probed.log_cumhaz_by(k) / size);
      look();
      if (!std::isfinite(miss()) || std::abs(excess()) > std::abs(missed) - 0.02) {
        go_back(before);
        return;
      }
    }
  }

  // With a clock, eta may be a pure number that cannot set the level of H, such as an exponent.
  void try_rate_of_one() {
    const auto misfit = [&] { return std::abs(miss()) + std::abs(slope_miss_at(0)); };
    if (!curves_.traits().has_clock || (std::abs(miss()) < 0.1 && misfit() < 3)) return;
    const Parameters before = at_;
    const double missed = misfit();
    at_.log_rate = 0;
    look();
    level_by_shapes(probed_, [&] { return -miss(); });
    if (!(misfit() < missed)) go_back(before);
  }

  // Lowers the background to its share, or may also raise it, and makes eta's part show beside it.
  void match_background(bool raise) {
    if (!curves_.traits().has_background) return;
    const double least = raise ? -kInfinity : 0;
    level_by_shapes(background_, [&] { return std::max(background_excess(), least); });
    for (int trial = 0; trial < 60 && probed_.log_cumhaz() < background_.log_cumhaz() + 0.1;
         ++trial) {
      at_.log_rate += curves_.traits().rate_hastens ? 1 : -1;
      look();
    }
  }

  // Where stress acts on the rate, a hazard that soars before the last time would swamp the fit.
  double slope_miss_at(std::size_t point) const {
    const double wanted = point == 0 ? sketch_.slope : 2 * sketch_.slope + 5;
    return std::log(wanted) - probed_.second(point);
  }
  std::size_t steepest_point() const {
    const bool may_soar = !curves_.traits().rate_scales_time() && sketch_.longest > 1;
    return may_soar && slope_miss_at(1) < slope_miss_at(0) ? 1 : 0;
  }
  double slope_miss() const { return slope_miss_at(steepest_point()); }

  // The change in the log rate that makes up for one in a shape's link.
  double rate_shift(int k) const { return -probed_.log_cumhaz_by(k) / probed_.log_cumhaz_by(0); }

  void set_shape(int k, double value) {
    at_.shape[k - 1] = std::clamp(value, table_[k].bounds.lower, table_[k].bounds.upper);
  }

  // A search that starts on a bound may be held there, so a shape goes only most of the way.
  void move_link(int k, double change) {
    const double before = at_.shape[k - 1];
    const double wanted = table_[k].logged() ? before * std::exp(change) : before + change;
    set_shape(k, wanted);
    if (at_.shape[k - 1] != wanted) set_shape(k, before + 0.9 * (at_.shape[k - 1] - before));
  }

  // Matches the rate to shapes that were moved, or else moves them back.
  bool settle(const Parameters& before) {
    look();
    const bool found = std::isfinite(miss()) || find_rate();
    if (found) {
      match_background(/*raise=*/false);
      match_rate();
    }
    if (found && std::abs(miss()) < 1) return true;
    go_back(before);
    return false;
  }

  // Some rate at which the formula has a value. With a clock, eta may be a rate, a time or neither.
  bool find_rate() {
    const double unit = at_.log_clock;
    double best = kNaN;
    double least = kInfinity;
    for (const double log_rate : {-unit, 0.0, unit, -unit - 3, -unit + 3, -2 * unit - 10,
                                  2 * unit + 10, -5 * unit - 30, 5 * unit + 30}) {
      at_.log_rate = log_rate;
      look();
      if (std::abs(miss()) < 5) return true;
      if (std::abs(miss()) < least) best = log_rate;
      least = std::min(least, std::abs(miss()));
    }
    at_.log_rate = std::isnan(best) ? -unit : best;
    look();
    return !std::isnan(best);
  }

  void match_rate() {
    double reach = 4;
    for (int trial = 0; trial < 80 && std::abs(miss()) > 0.05 && reach > 1e-3; ++trial) {
      const double before = at_.log_rate;
      const double missed = miss();
      const double step = std::clamp(missed / probed_.log_cumhaz_by(0), -reach, reach);
      if (std::isnan(step)) return;
      at_.log_rate += step;
      look();
      if (std::abs(miss()) < std::abs(missed) * (1 - 1e-6) - 1e-3) {
        reach *= 4;
      } else {
        at_.log_rate = before;
        look();
        reach = std::abs(step) / 4;
      }
    }
  }

  const Curves& curves_;
  const ParameterTable& table_;
  const Sketch& sketch_;
  Parameters at_;
  Probed probed_;
  Probed background_;  // at time 1, if the family has one
};

// In units of the typical life. A rough value that is far from 1 there was meant for another unit.
RoughShapes in_sketch_time(const ParameterTable& table, RoughShapes shapes, const Sketch& sketch,
                           bool as_given) {
  for (int k = 1; k < table.size(); ++k) {
    double& shape = shapes[k - 1];
    if (table[k].time_power == 0 || shape == 0) continue;
    const double log_size = std::log(std::abs(shape)) - table[k].time_power * sketch.log_clock;
    const bool credible = std::abs(log_size) < (as_given ? 25 : 3);
    shape = std::copysign(credible ? std::exp(log_size) : 0.5, shape);
  }
  return shapes;
}

}  // namespace

Parameters start_from_rough(const Curves& curves, const RoughShapes& rough, const Sketch& sketch,
                            int variant) {
  constexpr std::array<double, 4> kDistances = {-1.5, 1.5, -4, 4};
  const ParameterTable& table = curves.traits().parameters;
  Matcher matcher(curves, sketch, in_sketch_time(table, rough, sketch, variant == 1));
  if (variant != 1) matcher.match_slope(kNoShape);
  if (const int shapes = table.size() - 1; variant >= 2) {
    const int moved = 1 + (variant - 2) / 2 % shapes;
    matcher.move_shape(moved, kDistances[variant % 2 + 2 * ((variant - 2) / (2 * shapes))]);
    matcher.match_slope(moved);
  }
  matcher.outlast_sketch();
  return matcher.parameters();
}

}  // namespace accelife
