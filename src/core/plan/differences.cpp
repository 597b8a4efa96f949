#include "core/plan/differences.h"

#include <algorithm>

namespace accelife {
namespace {

// Central differences of `unit`. Beside a limit the centre moves inwards, and the second
// derivatives carry the first back to the level.
class Stencil {
 public:
  // Adds the points that it needs to `probes`.
  Stencil(const PlanSpace& space, PlanLevel centre, const std::vector<int>& axes,
          PlanLevels& probes)
      : start_(probes.size()) {
    for (const int axis : axes) {
      const bool is_share = axis == space.stresses;
      if (is_share && space.proportional) break;
      double& x = along_axis(centre, axis);
      const double step = is_share ? 1e-3 * x : 1e-4;
      const double inside =
          is_share ? std::max(x, centre.least + step) : std::clamp(x, step, 1 - step);
      steps_.push_back(step);
      offsets_.push_back(x - inside);
      x = inside;
    }
    if (steps_.empty()) return;
    probes.push_back(centre);
    for (std::size_t a = 0; a < steps_.size(); ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        for (const double sign : {1.0, -1.0}) {
          PlanLevel& probe = probes.emplace_back(centre);
          along_axis(probe, axes[a]) += sign * steps_[a];
          if (b != a) along_axis(probe, axes[b]) += sign * steps_[b];
        }
      }
    }
  }

  void differentiate(const PlanLevels& probes, LevelSlopes& slopes) const {
    const auto ahead = [&](std::size_t a, std::size_t b) {
      return start_ + 1 + a * (a + 1) + 2 * b;
    };
    const auto bulge = [&](std::size_t a, std::size_t b) -> Information {
      return probes[ahead(a, b)].unit + probes[ahead(a, b) + 1].unit - 2.0 * probes[start_].unit;
    };
    for (std::size_t a = 0; a < steps_.size(); ++a) {
      slopes.first[a] = (probes[ahead(a, a)].unit - probes[ahead(a, a) + 1].unit) / (2 * steps_[a]);
      slopes.second[a][a] = bulge(a, a) / (steps_[a] * steps_[a]);
      for (std::size_t b = 0; b < a; ++b) {
        slopes.second[a][b] =
            (bulge(a, b) - bulge(a, a) - bulge(b, b)) / (2 * steps_[a] * steps_[b]);
        slopes.second[b][a] = slopes.second[a][b];
      }
    }
    for (std::size_t a = 0; a < steps_.size(); ++a) {
      for (std::size_t b = 0; b < steps_.size(); ++b) {
        slopes.first[a] += offsets_[b] * slopes.second[a][b];
      }
    }
  }

 private:
  std::size_t start_;
  std::vector<double> steps_, offsets_;
};

// The product rule, from the derivatives of `unit` to those of `share * unit`.
void multiply_by_share(const PlanLevel& level, int share_axis, LevelSlopes& slopes) {
  const std::size_t count = slopes.axes.size();
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = 0; b < count; ++b) {
      slopes.second[a][b] *= level.share;
      if (slopes.axes[a] == share_axis) slopes.second[a][b] += slopes.first[b];
      if (slopes.axes[b] == share_axis) slopes.second[a][b] += slopes.first[a];
    }
  }
  for (std::size_t a = 0; a < count; ++a) {
    slopes.first[a] *= level.share;
    if (slopes.axes[a] == share_axis) slopes.first[a] += level.unit;
  }
}

}  // namespace

void find_level_slopes(const PlanSpace& space, const PlanLevels& levels,
                       std::vector<LevelSlopes>& slopes) {
  PlanLevels probes;
  std::vector<Stencil> stencils;
  stencils.reserve(levels.size());
  for (std::size_t i = 0; i < levels.size(); ++i) {
    stencils.emplace_back(space, levels[i], slopes[i].axes, probes);
  }
  if (!probes.empty()) space.evaluate(probes);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    slopes[i].first.assign(slopes[i].axes.size(), Information(levels[i].unit.size()));
    slopes[i].second.assign(slopes[i].axes.size(), slopes[i].first);
    stencils[i].differentiate(probes, slopes[i]);
    multiply_by_share(levels[i], space.stresses, slopes[i]);
  }
}

}  // namespace accelife
