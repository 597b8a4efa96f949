#include "core/fit/existence.h"

#include "core/fit/confounding.h"
#include "core/fit/directions.h"
#include "core/fit/drift.h"
#include "core/fit/scatter.h"
#include "core/numeric/cholesky.h"
#include "core/objective/rank_regression.h"

namespace accelife {
namespace {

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
      if (same_time && sample.stresses->are_alike(seen[k].history, history)) return;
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
  const std::vector<Vector> loose = directions.unseen_by(Directions::Units::kTimedFailures);
  if (loose.empty()) return {};
  const std::vector<Vector> unseen = directions.unseen_by(Directions::Units::kAll);
  if (!unseen.empty()) return directions.blame(Problem::kCollinear, unseen[0]);
  // Under a linear law such a direction ends where a rate reaches 0. Where F need not rise with the
  // rate's predictor, the search must tell.
  const bool endless =
      !rate.linear && !rate.on_clock && coding.layout->mode().traits().rate_hastens;
  for (Vector direction : loose) {
    for (int sign = 0; sign < 2 && endless; ++sign) {
      if (directions.only_gains(direction)) return directions.blame(Problem::kOneSided, direction);
      for (double& entry : direction) entry = -entry;
    }
  }
  if (estimator.distance() && !sample.stresses->stepped()) {
    return directions.blame(Problem::kFailuresCollinear, loose[0]);
  }
  return {};
}

// Where every factor is 1, as at a factor's first level, a shape is its intercept alone.
int coefficient_at_fault(const Predictor& shape, const Diagnosis& found, const Stresses& stresses) {
  const auto is_idle = [&](Slope slope) { return stresses.columns[slope.column][found.row] == 0; };
  const bool bare =
      found.row >= 0 && std::all_of(shape.slopes.begin(), shape.slopes.end(), is_idle);
  return bare ? shape.intercept : found.culprit;
}

// Only failures show a shape.
Diagnosis examine_shape(const Predictor& shape, const Coding& coding, const Sample& sample,
                        const Box& bounds) {
  const Directions directions(shape, coding, sample, bounds);
  const std::vector<Vector> loose = directions.unseen_by(Directions::Units::kFailures);
  if (loose.empty()) return find_level_without_scatter(directions, coding, sample, bounds);
  const std::vector<Vector> unseen = directions.unseen_by(Directions::Units::kAll);
  if (!unseen.empty()) return directions.blame(Problem::kCollinear, unseen[0]);
  Diagnosis found = directions.blame(Problem::kShapeUnseen, loose[0]);
  double most = 0;
  for (std::size_t row = 0; row < sample.stresses->rows; ++row) {
    const double motion = std::abs(dot(loose[0], directions.design_row(row)));
    if (motion > most * (1 + 1e-9)) found.row = static_cast<long>(row);
    most = std::max(most, motion);
  }
  return found;
}

// If each unit was looked at once, and the free part of the law can match the log of every time,
// the rate can undo any change in the scale of log life. A search may take a dent in that ridge for
// a minimum.
bool law_absorbs_times(const Coding& coding, const Sample& sample, const Box& bounds) {
  const Mode& mode = coding.layout->mode();
  const Predictor& rate = mode.rate();
  if (mode.shapes().size() != 1 || rate.linear || sample.stresses->stepped()) return false;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const Observation row = observation_of(sample, i);
    const bool seen_once = row.status == kSurvived || row.status == kFailedBefore;
    if (row.count > 0 && (!seen_once || row.entry > 0)) return false;
  }
  const int shape = mode.shapes().begin()->intercept;
  if (!is_log_location_scale(*mode.family) || bounds.fixed(shape) || bounds.fixed(rate.intercept))
    return false;

  Vector known(coding.layout->size());
  Subset columns;
  for (const int i : rate.coefficients()) {
    if (!bounds.fixed(i)) columns.add(i);
    if (bounds.fixed(i)) known[i] = coding.working_alone(i, bounds.lower[i]);
  }
  columns.add(shape);
  Matrix gram(known.size());
  const Directions directions(rate, coding, sample, bounds);
  for (std::size_t i = 0; i < sample.rows; ++i) {
    if (sample.count_of(i) == 0 || sample.time[i] == 0) continue;
    const std::size_t row = sample.history_of(i);
    Vector x = directions.design_row(row);
    // The 1 keeps a column that is 0 but for rounding from being scaled up.
    x[shape] = 1 + std::log(sample.time[i] / coding.time_scale) +
               coding.combination(rate, known, *sample.stresses, row);
    for (const int a : columns) {
      for (const int b : columns) gram(a, b) += x[a] * x[b];
    }
  }
  return !Cholesky().factor(gram, columns, 1e-10);
}

}  // namespace

Diagnosis examine(const Coding& coding, const Sample& sample, const Box& bounds,
                  const Estimator& estimator) {
  const int free = bounds.free().size();
  if (free == 0) return {};
  if (sample.reading != nullptr) return examine_readings(coding, sample, bounds);
  std::size_t i = 0;
  while (i < sample.rows && (sample.status_of(i) == kSurvived || sample.count_of(i) == 0)) ++i;
  if (i == sample.rows) return {Problem::kNoFailures};

  const Diagnosis diagnosis = examine_stresses(coding, sample, bounds, estimator);
  if (diagnosis.problem != Problem::kNone) return diagnosis;
  for (const Predictor& shape : coding.layout->mode().shapes()) {
    if (!has_free_slope(shape, bounds)) continue;
    Diagnosis own = examine_shape(shape, coding, sample, bounds);
    own.culprit = coefficient_at_fault(shape, own, *sample.stresses);
    if (own.problem != Problem::kNone) return own;
  }
  if (!has_points(sample, estimator, free)) return {Problem::kTooFewPoints};
  if (law_absorbs_times(coding, sample, bounds))
    return {Problem::kShapeUnseen, coding.layout->mode().shapes().begin()->intercept};
  const int slope =
      sample.stresses->has_ramps_or_cycles() ? confounded_slope(coding, sample, bounds) : -1;
  return slope < 0 ? Diagnosis{} : Diagnosis{Problem::kCollinear, slope, 1};
}

}  // namespace accelife
