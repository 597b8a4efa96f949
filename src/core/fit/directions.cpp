#include "core/fit/directions.h"

#include "core/numeric/cholesky.h"
#include "core/numeric/spectrum.h"

namespace accelife {

namespace {

constexpr double kRankTolerance = 1e-11;

using RowRange = std::pair<std::size_t, std::size_t>;

// Leaves out rows that were given before, so that many units under one long history cost little.
class FreshRows {
 public:
  explicit FreshRows(const Stresses& stresses)
      : stresses_(stresses), given_(stresses.stepped() ? stresses.histories : 0) {}

  RowRange among(std::size_t history, RowRange rows) {
    if (std::exchange(last_, rows) == rows) return {};
    if (!stresses_.stepped() || rows.first != stresses_.begin(history)) return rows;
    rows.first = std::max(rows.first, given_[history]);
    given_[history] = std::max(given_[history], rows.second);
    return rows;
  }

 private:
  const Stresses& stresses_;
  RowRange last_;
  std::vector<std::size_t> given_;  // of each history, all rows before this one
};

}  // namespace

Directions::Directions(const Predictor& predictor, const Coding& coding, const Sample& sample,
                       const Box& bounds)
    : predictor_(predictor),
      coding_(coding),
      sample_(sample),
      bounds_(bounds),
      own_(predictor.coefficients()) {}

Matrix Directions::gram_of_fixed() const {
  Matrix gram(coding_.layout->size());
  for (const int i : own_) {
    if (bounds_.fixed(i)) add_outer(gram, held_by_fixing(i));
  }
  return gram;
}

// Adds every `stride`-th unit's rows to the gram matrix, until it has full rank.
bool Directions::reaches_full_rank(Units units, std::size_t stride, Matrix& gram) const {
  gram = gram_of_fixed();
  Cholesky factors;
  std::size_t added = 0;
  std::size_t next_check = own_.size();
  FreshRows fresh(*sample_.stresses);
  for (std::size_t i = 0; i < sample_.rows; i += stride) {
    if (sample_.count_of(i) == 0 || !is_among(i, units)) continue;
    const auto [first, end] = fresh.among(sample_.history_of(i), rows_of(i, units));
    for (std::size_t row = first; row < end; ++row) {
      add_outer(gram, design_row(row));
      if (++added < next_check) continue;
      if (factors.factor(gram, own_, 1e-6)) return true;
      next_check *= 2;
    }
  }
  return false;
}

std::vector<Vector> Directions::unseen_by(Units units) const {
  // Rows often come level by level, so a few that lie far apart are tried first.
  const std::size_t stride = sample_.rows / (1 + static_cast<std::size_t>(own_.size()));
  Matrix gram;
  if (stride > 1 && reaches_full_rank(units, stride, gram)) return {};
  if (reaches_full_rank(units, 1, gram)) return {};
  return null_directions(gram, own_, kRankTolerance);
}

bool Directions::only_gains(const Vector& direction) const {
  for (const int i : own_) {
    const double motion = dot(direction, held_by_fixing(i));
    const double bound = motion > 0 ? bounds_.upper[i] : bounds_.lower[i];
    if (std::abs(motion) > 1e-9 && std::isfinite(bound)) return false;
  }
  std::array fresh = {FreshRows(*sample_.stresses), FreshRows(*sample_.stresses)};
  for (std::size_t i = 0; i < sample_.rows; ++i) {
    if (sample_.count_of(i) == 0) continue;
    const double sign = failed_early(i) ? -1 : 1;
    const auto [first, end] =
        fresh[sign > 0 ? 1 : 0].among(sample_.history_of(i), rows_of(i, Units::kAll));
    for (std::size_t row = first; row < end; ++row) {
      if (sign * dot(direction, design_row(row)) > 1e-9) return false;
    }
  }
  return true;
}

// Known only to have failed by some time?
bool Directions::failed_early(std::size_t i) const {
  const int status = sample_.status_of(i);
  return status == kFailedBefore || (status == kFailedBetween && sample_.time[i] == 0);
}

Diagnosis Directions::blame(Problem problem, const Vector& direction) const {
  Diagnosis result = {problem, predictor_.intercept, 0};
  for (const int i : own_) {
    if (std::abs(direction[i]) > 1e-6) result = {problem, i, direction[i] > 0 ? 1 : -1};
  }
  return result;
}

bool Directions::is_among(std::size_t i, Units units) const {
  if (units == Units::kAll) return true;
  return sample_.status_of(i) != kSurvived && (units == Units::kFailures || !failed_early(i));
}

// The rows of the stresses on which a unit's outcome bears. Under a change of hazard, or with
// no shape to remember its age, a failure says of earlier steps only that it survived them.
std::pair<std::size_t, std::size_t> Directions::rows_of(std::size_t i, Units units) const {
  const Stresses& stresses = *sample_.stresses;
  const std::size_t history = sample_.history_of(i);
  if (!stresses.stepped()) return {history, history + 1};
  const Mode& mode = coding_.layout->mode();
  const bool forgets = units != Units::kAll && (!mode.on_time || mode.shapes().size() == 0);
  return History(stresses, history)
      .rows_between(forgets ? sample_.time[i] : 0, sample_.last_seen(i));
}

Vector Directions::design_row(std::size_t row) const {
  Vector x(coding_.layout->size());
  x[predictor_.intercept] = 1;
  for (const auto [j, column] : predictor_.slopes) {
    x[j] = coding_.coded(*sample_.stresses, row, column);
  }
  return x;
}

// Fixing the intercept holds the parameter at a stress of 0.
Vector Directions::held_by_fixing(int i) const {
  Vector x(coding_.layout->size());
  x[i] = 1;
  for (const auto [j, column] : predictor_.slopes) {
    if (i == predictor_.intercept) x[j] = -coding_.centre[column] / coding_.scale[column];
  }
  const double length = std::sqrt(dot(x, x));
  for (double& entry : x) entry /= length;
  return x;
}

void Directions::add_outer(Matrix& gram, const Vector& x) const {
  for (const int i : own_) {
    for (const int j : own_) gram(i, j) += x[i] * x[j];
  }
}

}  // namespace accelife
