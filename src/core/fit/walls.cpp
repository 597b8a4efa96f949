#include "core/fit/walls.h"

#include <numeric>

namespace accelife {
namespace {

// A shape's walls stand this far beyond its bounds, so that it may lie on them.
constexpr double kBeyondBound = 1e-12;

}  // namespace

void Walls::set(const Coding& coding, const Stresses& stresses) {
  coding_ = &coding;
  stresses_ = &stresses;
  walls_.clear();
  for (const Predictor* each : coding.layout->predictors()) {
    if (each->linear) walls_.push_back({each, -1, -1, &stresses, extreme_rows(*each, stresses)});
    if (each->has_walls())
      add_ends(*each, each->parameter->bounds, stresses, extreme_rows(*each, stresses));
  }
  tested_ = walls_.size();
}

void Walls::add_ends(const Predictor& shape, Range range, const Stresses& stresses,
                     const std::vector<std::size_t>& rows) {
  for (const int side : {-1, 1}) {
    const double level = std::log(side < 0 ? range.lower : range.upper) + side * kBeyondBound;
    if (std::isfinite(level)) walls_.push_back({&shape, side, level, &stresses, rows});
  }
}

void Walls::extend_to(const Stresses& stresses, std::initializer_list<std::size_t> histories) {
  walls_.resize(tested_);
  for (const Predictor* each : coding_->layout->shapes()) {
    const Predictor& shape = *each;
    if (!shape.has_walls()) continue;
    std::vector<std::size_t> rows;
    for (const std::size_t history : histories) {
      for (std::size_t row = stresses.begin(history); row < stresses.end(history); ++row) {
        rows.push_back(row);
      }
    }
    if (!rows.empty()) add_ends(shape, shape.parameter->domain, stresses, rows);
  }
}

std::vector<std::size_t> extreme_rows(const Predictor& predictor, const Stresses& stresses) {
  if (predictor.slopes.size() == 1 && predictor.offset < 0) {
    const double* x = stresses.columns[predictor.slopes[0].column];
    const auto [least, most] = std::minmax_element(x, x + stresses.rows);
    return {static_cast<std::size_t>(least - x), static_cast<std::size_t>(most - x)};
  }
  std::vector<std::size_t> rows(stresses.rows);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

double Walls::slack(const Wall& wall, const Vector& working, std::size_t row) const {
  const Predictor& predictor = *wall.predictor;
  const double own = coding_->combination(predictor, working, *wall.stresses, row);
  return wall.side * (wall.level - (predictor.linear ? own : working[predictor.intercept] + own));
}

Walls::Slack Walls::least_slack(const Predictor& predictor, const Vector& working) const {
  Slack least;
  for (const Wall& wall : walls_) {
    if (wall.predictor != &predictor) continue;
    for (const std::size_t row : wall.rows) {
      const double room = slack(wall, working, row);
      if (!(room >= least.room)) least = {room, row, wall.side};
    }
  }
  return least;
}

bool Walls::enclose(const Vector& working) const { return barrier(working, 0) < kInfinity; }

double Walls::barrier(const Vector& working, double height) const {
  double sum = 0;
  for (const Wall& wall : walls_) {
    const double weight = height / static_cast<double>(wall.rows.size());
    for (const std::size_t row : wall.rows) {
      const double room = slack(wall, working, row);
      if (!(room > 0)) return kInfinity;
      if (weight > 0) sum -= weight * std::log(room);
    }
  }
  return sum;
}

void Walls::add_barrier_derivatives(const Vector& working, double height, Expansion& total) const {
  for (const Wall& wall : walls_) {
    const Predictor& predictor = *wall.predictor;
    const double weight = height / static_cast<double>(wall.rows.size());
    Subset moving;
    if (!predictor.linear) moving.add(predictor.intercept);
    for (const Slope slope : predictor.slopes) moving.add(slope.coefficient);
    Vector relative(working.size());  // the gradient of the log slack
    for (const std::size_t row : wall.rows) {
      const double inverse = -wall.side / slack(wall, working, row);
      relative[predictor.intercept] = inverse;
      for (const auto [j, column] : predictor.slopes) {
        relative[j] = inverse * coding_->coded(*wall.stresses, row, column);
      }
      for (const int i : moving) {
        total.gradient[i] -= weight * relative[i];
        for (const int j : moving) total.hessian(i, j) += weight * relative[i] * relative[j];
      }
    }
  }
}

Range Walls::room_for_intercept(const Predictor& shape, Vector working) const {
  working[shape.intercept] = 0;
  Range room = kAnyNumber;
  for (const Wall& wall : walls_) {
    if (wall.predictor != &shape) continue;
    for (const std::size_t row : wall.rows) {
      const double way = slack(wall, working, row) - kBeyondBound;
      if (wall.side < 0) room.lower = std::max(room.lower, -way);
      if (wall.side > 0) room.upper = std::min(room.upper, way);
    }
  }
  return room;
}

void Walls::narrow(Box& box) const {
  for (const Predictor* each : coding_->layout->shapes()) {
    const Predictor& shape = *each;
    const auto is_fixed = [&](Slope slope) { return box.fixed(slope.coefficient); };
    if (!shape.has_walls() || !std::all_of(shape.slopes.begin(), shape.slopes.end(), is_fixed)) {
      continue;
    }
    const Range room = room_for_intercept(shape, box.lower);
    const int i = shape.intercept;
    if (room.lower > std::min(room.upper, box.upper[i]) || room.upper < box.lower[i]) continue;
    box.narrow(i, room.lower, room.upper);
  }
}

void Walls::step_inside(Vector& working, const Box& box, double margin) const {
  constexpr int kMostTrials = 60;
  for (const Predictor* each : coding_->layout->shapes()) {
    const Predictor& shape = *each;
    if (!shape.has_walls()) continue;
    box.clamp(working);
    Range room = room_for_intercept(shape, working);
    double& intercept = working[shape.intercept];
    // The slopes give way only if the intercept cannot.
    for (int trial = 0; trial < kMostTrials; ++trial) {
      const double lower = std::max(room.lower + margin, box.lower[shape.intercept]);
      const double upper = std::min(room.upper - margin, box.upper[shape.intercept]);
      if (lower <= upper) {
        intercept = std::clamp(intercept, lower, upper);
        break;
      }
      for (const Slope slope : shape.slopes) {
        const int j = slope.coefficient;
        working[j] = box.clamp(j, working[j] * (trial < 4 ? 0.99 : 0.7));
      }
      room = room_for_intercept(shape, working);
    }
  }
}

double BehindBarrier::value(const Vector& working) {
  const double barrier = walls_.barrier(working, height_);
  return barrier < kInfinity ? barrier + inner_.value(working) : barrier;
}

void BehindBarrier::expand(const Vector& working, Expansion& result) {
  const double barrier = walls_.barrier(working, height_);
  if (barrier < kInfinity) {
    inner_.expand(working, result);
  } else {
    result.reset(working.size());
  }
  result.value += barrier;
  if (height_ > 0) walls_.add_barrier_derivatives(working, height_, result);
}

}  // namespace accelife
