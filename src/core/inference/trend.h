// Under a stress that swings, a quantile is a staircase in the coefficients, and its slope says
// only where in a swing it landed. Its error is then measured on the *trend*: the life under the
// mission of all the stresses that were met on the way.
#pragma once

#include "core/data/history.h"
#include "core/inference/product_life.h"

namespace accelife {

// Owns the trends of some histories.
class Trends {
 public:
  // Up to a finite time above 0. A history that does not swing is its own trend.
  void add(const History& history, double until);
  // It lasts as long as this does, and until the next is added.
  Stresses view() const;

 private:
  void add_row(double start, int node, const Vector& columns);

  std::vector<std::vector<double>> columns_;
  std::vector<int> first_ = {0};
  std::vector<int> node_;
  std::vector<double> start_, period_, faded_;
};

// The life on one history's trend, about a time.
class TrendLife {
 public:
  TrendLife(const Model& model, const History& history, double time, Population population);
  TrendLife(const TrendLife&) = delete;
  TrendLife& operator=(const TrendLife&) = delete;
  ~TrendLife() = default;

  // The logarithm of the slope of log H against log t.
  double log_slope() const;
  // What log H gains from that time to another.
  double log_growth_to(double other) const {
    return life_.log_cumhaz(other) - life_.log_cumhaz(time_);
  }

 private:
  double time_;
  Trends trends_;
  Stresses stresses_;
  ProductLife life_;
};

}  // namespace accelife
