#include "core/fit/scatter.h"

#include <map>

#include "core/numeric/cholesky.h"

namespace accelife {
namespace {

// The units that share a value of the shape.
struct Group {
  std::size_t row;           // of the first
  double failure = kNaN;     // the time of the first
  double longest = 0;        // of a survivor
  bool has_scatter = false;  // or may have: it has other stresses, or failures that were not timed

  void add(const Sample& sample, std::size_t i) {
    const int status = sample.status_of(i);
    if (status == kSurvived) longest = std::max(longest, sample.time[i]);
    if (status == kFailed && std::isnan(failure)) failure = sample.time[i];
    has_scatter = status > kFailed || (status == kFailed && sample.time[i] != failure) ||
                  longest > failure || !sample.stresses->are_alike(row, sample.history_of(i));
  }
};

// Orders rows of the stresses by a predictor's columns.
struct ByColumns {
  const Predictor* predictor;
  const Stresses* stresses;

  bool operator()(std::size_t one, std::size_t other) const {
    for (const Slope slope : predictor->slopes) {
      const double* x = stresses->columns[slope.column];
      if (x[one] != x[other]) return x[one] < x[other];
    }
    return false;
  }
};

}  // namespace

Diagnosis find_level_without_scatter(const Directions& shape, const Coding& coding,
                                     const Sample& sample, const Box& bounds) {
  const Mode& mode = coding.layout->mode();
  const Predictor& rate = mode.rate();
  // With a shape in units of time, the rate must run away too, which the other groups resist.
  if (!mode.traits().rate_scales_time() || sample.stresses->stepped()) return {};
  if (mode.traits().landscape != Landscape::kConcave) return {};
  if (bounds.fixed(rate.intercept) && !has_free_slope(rate, bounds)) return {};

  std::map<std::size_t, Group, ByColumns> groups({&shape.predictor(), sample.stresses});
  Matrix gram = shape.gram_of_fixed();
  Cholesky factors;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    if (sample.count_of(i) == 0) continue;
    const std::size_t row = sample.history_of(i);
    Group& group = groups.try_emplace(row, Group{row}).first->second;
    if (group.has_scatter) continue;
    group.add(sample, i);
    if (!group.has_scatter) continue;
    shape.add_outer(gram, shape.design_row(row));
    if (factors.factor(gram, shape.coefficients(), 1e-6)) return {};
  }

  // A group's shape can move alone if its leverage among the groups with failures is 1.
  const auto is_bare = [](const Group& group) {
    return !group.has_scatter && !std::isnan(group.failure);
  };
  for (const auto& [row, group] : groups) {
    if (is_bare(group)) shape.add_outer(gram, shape.design_row(row));
  }
  if (!factors.factor(gram, shape.coefficients())) return {};
  for (const auto& [row, group] : groups) {
    if (!is_bare(group)) continue;
    const Vector x = shape.design_row(row);
    const Vector direction = factors.solve(x);
    const auto is_open = [&](int i) {
      return std::abs(direction[i]) < 1e-9 ||
             (std::isinf(bounds.lower[i]) && std::isinf(bounds.upper[i]));
    };
    const Subset& own = shape.coefficients();
    if (dot(x, direction) < 1 - 1e-7 || !std::all_of(own.begin() + 1, own.end(), is_open)) continue;
    Diagnosis found = shape.blame(Problem::kNoScatter, direction);
    found.row = static_cast<long>(row);
    return found;
  }
  return {};
}

}  // namespace accelife
