#include "core/fit/existence.h"

#include <utility>

#include "core/numeric/cholesky.h"
#include "core/numeric/spectrum.h"

namespace accelife {
namespace {

constexpr double kRankTolerance = 1e-11;

// Looks at the directions in which one predictor's coefficients can move. A failure holds the rate
// at its stress; a survivor would have it fall, and a left-censored unit would have it rise.
class Directions {
 public:
  Directions(const Predictor& predictor, const Coding& coding, const Sample& sample,
             const Box& bounds)
      : predictor_(predictor), coding_(coding), sample_(sample), bounds_(bounds) {
    own_.add(predictor.intercept);
    for (const Slope slope : predictor.slopes) own_.add(slope.coefficient);
  }

  enum class Units : std::uint8_t { kFailures, kAll };

  // The directions that leave the fixed coefficients and these units' parameter as they are.
  std::vector<Vector> unseen_by(Units units) const {
    Matrix gram(coding_.layout->size());
    for (const int i : own_) {
      if (bounds_.fixed(i)) add_outer(gram, held_by_fixing(i));
    }
    Cholesky factors;
    std::size_t added = 0;
    std::size_t next_check = own_.size();
    std::size_t last = sample_.stresses->rows;
    for (std::size_t i = 0; i < sample_.rows; ++i) {
      const bool holds = sample_.status_of(i) != kSurvived && !failed_early(i);
      if (sample_.count_of(i) == 0 || (units == Units::kFailures && !holds)) continue;
      const auto [first, end] = rows_of(i, units);
      for (std::size_t row = first; row < end; ++row) {
        if (row == last) continue;
        add_outer(gram, design_row(last = row));
        if (++added < next_check) continue;
        if (factors.factor(gram, own_, 1e-6)) return {};
        next_check *= 2;
      }
    }
    return null_directions(gram, own_, kRankTolerance);
  }

  // Does every censored unit gain, or stay as it is, along the direction?
  bool only_gains(const Vector& direction) const {
    for (const int i : own_) {
      const double motion = dot(direction, held_by_fixing(i));
      const double bound = motion > 0 ? bounds_.upper[i] : bounds_.lower[i];
      if (std::abs(motion) > 1e-9 && std::isfinite(bound)) return false;
    }
    for (std::size_t i = 0; i < sample_.rows; ++i) {
      if (sample_.count_of(i) == 0) continue;
      const double sign = failed_early(i) ? -1 : 1;
      const auto [first, end] = rows_of(i, Units::kAll);
      for (std::size_t row = first; row < end; ++row) {
        if (sign * dot(direction, design_row(row)) > 1e-9) return false;
      }
    }
    return true;
  }

  // Known only to have failed by some time?
  bool failed_early(std::size_t i) const {
    const int status = sample_.status_of(i);
    return status == kFailedBefore || (status == kFailedBetween && sample_.time[i] == 0);
  }

  // The last slope that a direction moves, or else the intercept.
  Diagnosis blame(Problem problem, const Vector& direction) const {
    Diagnosis result = {problem, predictor_.intercept, 0};
    for (const int i : own_) {
      if (std::abs(direction[i]) > 1e-6) result = {problem, i, direction[i] > 0 ? 1 : -1};
    }
    return result;
  }

 private:
  // The rows of the stresses on which a unit's outcome bears. Under a change of hazard, or with
  // no shape to remember its age, a failure says of earlier steps only that it survived them.
  std::pair<std::size_t, std::size_t> rows_of(std::size_t i, Units units) const {
    const Stresses& stresses = *sample_.stresses;
    const std::size_t history = sample_.history_of(i);
    if (!stresses.stepped()) return {history, history + 1};
    const Mode& mode = coding_.layout->mode();
    const bool forgets = units == Units::kFailures && (!mode.on_time || mode.shapes().size() == 0);
    return {forgets ? stresses.row_at(history, sample_.time[i]) : stresses.begin(history),
            stresses.row_at(history, sample_.last_seen(i)) + 1};
  }

  Vector design_row(std::size_t row) const {
    Vector x(coding_.layout->size());
    x[predictor_.intercept] = 1;
    for (const auto [j, column] : predictor_.slopes) {
      x[j] = coding_.coded(*sample_.stresses, row, column);
    }
    return x;
  }

  // Fixing the intercept holds the parameter at a stress of 0.
  Vector held_by_fixing(int i) const {
    Vector x(coding_.layout->size());
    x[i] = 1;
    for (const auto [j, column] : predictor_.slopes) {
      if (i == predictor_.intercept) x[j] = -coding_.centre[column] / coding_.scale[column];
    }
    const double length = std::sqrt(dot(x, x));
    for (double& entry : x) entry /= length;
    return x;
  }

  void add_outer(Matrix& gram, const Vector& x) const {
    for (const int i : own_) {
      for (const int j : own_) gram(i, j) += x[i] * x[j];
    }
  }

  const Predictor& predictor_;
  const Coding& coding_;
  const Sample& sample_;
  const Box& bounds_;
  Subset own_;
};

// Where rows are not grouped into levels, each has a history of its own.
bool same_stress(const Stresses& stresses, std::size_t one, std::size_t other) {
  if (one == other || stresses.stepped()) return one == other;
  return std::all_of(stresses.columns.begin(), stresses.columns.end(),
                     [&](const double* x) { return x[one] == x[other]; });
}

// Do the data give at least `wanted` values of the distribution function or its slope?
bool has_points(const Sample& sample, const Estimator& estimator, int wanted) {
  struct Seen {
    std::size_t history;
    double time;
    bool slope;
  };
  std::array<Seen, kMostCoefficients + 2> seen;
  int found = 0;
  const auto see = [&](std::size_t history, double time, bool slope) {
    if (time == 0 && !slope) return;
    for (int k = 0; k < found; ++k) {
      const bool same_time = seen[k].time == time && seen[k].slope == slope;
      if (same_time && same_stress(*sample.stresses, seen[k].history, history)) return;
    }
    seen[found++] = {history, time, slope};
  };
  for (std::size_t i = 0; i < sample.rows && found < wanted; ++i) {
    if (sample.count_of(i) == 0) continue;
    const bool exact = sample.status_of(i) == kFailed;
    if (exact) see(sample.history_of(i), sample.time[i], true);
    if (estimator.ranks()) continue;
    see(sample.history_of(i), sample.time[i], false);
    see(sample.history_of(i), sample.last_seen(i), false);
  }
  return found >= wanted;
}

Diagnosis examine_stresses(const Coding& coding, const Sample& sample, const Box& bounds,
                           const Estimator& estimator) {
  const Predictor& rate = coding.layout->rate();
  const Directions directions(rate, coding, sample, bounds);
  const std::vector<Vector> loose = directions.unseen_by(Directions::Units::kFailures);
  if (loose.empty()) return {};
  const std::vector<Vector> unseen = directions.unseen_by(Directions::Units::kAll);
  if (!unseen.empty()) return directions.blame(Problem::kCollinear, unseen[0]);
  // Under a linear law such a direction ends where a rate reaches 0.
  for (Vector direction : loose) {
    for (int sign = 0; sign < 2 && !rate.linear; ++sign) {
      if (directions.only_gains(direction)) return directions.blame(Problem::kOneSided, direction);
      for (double& entry : direction) entry = -entry;
    }
  }
  if (estimator.distance() && !sample.stresses->stepped()) {
    return directions.blame(Problem::kFailuresCollinear, loose[0]);
  }
  return {};
}

}  // namespace

Diagnosis examine(const Coding& coding, const Sample& sample, const Box& bounds,
                  const Estimator& estimator) {
  const int free = bounds.free().size();
  if (free == 0) return {};
  std::size_t i = 0;
  while (i < sample.rows && (sample.status_of(i) == kSurvived || sample.count_of(i) == 0)) ++i;
  if (i == sample.rows) return {Problem::kNoFailures};

  const Diagnosis diagnosis = examine_stresses(coding, sample, bounds, estimator);
  if (diagnosis.problem != Problem::kNone) return diagnosis;
  return has_points(sample, estimator, free) ? Diagnosis{} : Diagnosis{Problem::kTooFewPoints};
}

}  // namespace accelife
