#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>

#include "core/numeric/scalar.h"
#include "core/plan/search.h"
#include "core/plan/settle.h"

namespace accelife {
namespace {

// Moves one level at a time to its best point of a grid, or lets two change places.
class Exchange {
 public:
  Exchange(const PlanSpace& space, PlanLevels given) : given_(std::move(given)) {
    space.evaluate(given_);
    widest_ = total_information(given_);
    for (std::size_t i = 0; i < given_.size(); ++i) {
      if (given_[i].pinned) continue;
      moving_.push_back(i);
      widest_ += grids_.try_emplace(given_[i].rule, space, given_[i]).first->second.mean;
    }
  }

  const Information& widest() const { return widest_; }

  // Where the exchanges end from many starts: distinct plans, the best first.
  std::vector<PlanLevels> ends(const Criterion& criterion) const {
    if (moving_.empty()) return {given_};
    std::map<double, Places> found;
    const std::size_t points = grids_.begin()->second.points.size();
    std::uint64_t state = 1;  // of Lehmer's generator: the starts need only be scattered
    for (std::size_t start = 0; start < std::max<std::size_t>(40 / moving_.size(), 3); ++start) {
      Places places(moving_.size());
      for (std::size_t& place : places) place = (state = state * 48271 % 2147483647) % points;
      double value = criterion.value(total_at(places));
      while (move_each(criterion, places, value) || swap_pairs(criterion, places, value)) continue;
      const auto same = found.lower_bound(value - kMargin);
      if (same == found.end() || same->first > value + kMargin) found.emplace(value, places);
    }
    std::vector<PlanLevels> plans;
    for (const auto& [value, places] : found) {
      PlanLevels& levels = plans.emplace_back(given_);
      for (std::size_t k = 0; k < places.size(); ++k) {
        levels[moving_[k]].position = grid_of(k)[places[k]].position;
      }
    }
    return plans;
  }

 private:
  using Places = std::vector<std::size_t>;  // on the grid, of each moving level

  static constexpr double kMargin = 1e-8;

  const PlanLevels& grid_of(std::size_t k) const {
    return grids_.at(given_[moving_[k]].rule).points;
  }

  // With a trace of every stress, so that a singular start can be improved.
  Information total_at(const Places& places, std::size_t without = SIZE_MAX) const {
    Information total = 1e-7 * widest_;
    for (const PlanLevel& level : given_) {
      if (level.pinned) total += level.share * level.unit;
    }
    for (std::size_t k = 0; k < places.size(); ++k) {
      if (k != without) total += given_[moving_[k]].share * grid_of(k)[places[k]].unit;
    }
    return total;
  }

  bool move_each(const Criterion& criterion, Places& places, double& value) const {
    const double before = value;
    for (std::size_t k = 0; k < places.size(); ++k) {
      const Information others = total_at(places, k);
      const PlanLevels& points = grid_of(k);
      for (std::size_t place = 0; place < points.size(); ++place) {
        const double tried =
            criterion.value(others + given_[moving_[k]].share * points[place].unit);
        if (!(tried < value - kMargin)) continue;
        value = tried;
        places[k] = place;
      }
    }
    return value < before;
  }

  bool swap_pairs(const Criterion& criterion, Places& places, double& value) const {
    const double before = value;
    for (std::size_t k = 1; k < places.size(); ++k) {
      for (std::size_t l = 0; l < k; ++l) {
        Places swapped = places;
        std::swap(swapped[k], swapped[l]);
        const double tried = criterion.value(total_at(swapped));
        if (!(tried < value - kMargin)) continue;
        value = tried;
        places = swapped;
      }
    }
    return value < before;
  }

  PlanLevels given_;
  std::vector<std::size_t> moving_;
  std::map<int, LevelGrid> grids_;  // for each rule
  Information widest_;
};

// Newton's method cannot start from a singular plan, so its levels move a little, each its own way.
void loosen_levels(const PlanSpace& space, PlanLevels& levels) {
  int count = 0;
  for (PlanLevel& level : levels) {
    if (level.pinned) continue;
    for (double& x : level.position) x += 0.1 * (std::fmod(std::sqrt(++count * 997.0), 1) - x);
  }
  space.evaluate(levels);
}

}  // namespace

FoundLevels best_given_levels(const PlanSpace& space, const PlanAim& aim, const PlanLevels& given) {
  constexpr std::size_t kMostTried = 4;
  const Exchange exchange(space, given);
  Criterion criterion(exchange.widest(), aim.targets);
  if (!criterion.attainable()) return {};
  const double first = std::max(aim.spread, 1e-2);
  criterion.set_spread(first);
  std::vector<PlanLevels> plans = exchange.ends(criterion);
  plans.resize(std::min(plans.size(), kMostTried));
  FoundLevels best;
  PlanLevels sound;  // the best plan before the second term fades
  double least = kInfinity;
  for (PlanLevels& levels : plans) {
    space.evaluate(levels);
    if (criterion.is_singular(total_information(levels), exchange.widest())) {
      loosen_levels(space, levels);
    }
    criterion.set_spread(first);
    settle_levels(space, criterion, {1e-10}, levels);
    const PlanLevels rough = levels;
    criterion.set_spread(std::max(aim.spread, 1e-4));
    const bool converged = settle_levels(space, criterion, {}, levels);
    const double value = criterion.value(total_information(levels));
    if (!(value < least - 1e-7)) continue;
    least = value;
    best = {levels, converged};
    sound = rough;
  }
  if (aim.spread > 0 || !criterion.has_targets() || best.levels.empty()) return best;
  if (!finish_levels(space, criterion, total_information(sound), best.levels)) best.levels = sound;
  return best;
}

}  // namespace accelife
