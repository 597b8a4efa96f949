#include "core/inference/trend.h"

namespace accelife {

void Trends::add_row(double start, int node, const Vector& columns) {
  start_.push_back(start);
  node_.push_back(node);
  columns_.resize(columns.size());
  for (int j = 0; j < columns.size(); ++j) columns_[j].push_back(columns[j]);
}

void Trends::add(const History& history, double until) {
  const bool swings = history.swings();
  if (swings) {
    double passed = 0;
    history.for_each_stress_met(until, [&](double length, const Vector& columns) {
      add_row(std::min(passed / until, 1.0), 0, columns);
      passed += length;
    });
  } else {
    const Stresses& stresses = history.stresses();
    Vector columns;
    for (std::size_t row = history.begin(); row < history.end(); ++row) {
      stresses.read_row(row, columns);
      add_row(history.start_of(row), history.is_ramp(row) ? stresses.node[row] : 0, columns);
    }
  }
  first_.push_back(static_cast<int>(start_.size()));
  period_.push_back(swings || history.repeats() ? 0 : kInfinity);
  faded_.push_back(swings ? 0 : history.faded());
}

Stresses Trends::view() const {
  Stresses all = {start_.size(), {},           period_.size(), first_.data(),
                  start_.data(), node_.data(), period_.data(), faded_.data()};
  for (const std::vector<double>& column : columns_) all.columns.push_back(column.data());
  return all;
}

TrendLife::TrendLife(const Model& model, const History& history, double time, Population population)
    : time_(time) {
  trends_.add(history, time);
  stresses_ = trends_.view();
  life_.assign(model, stresses_, 0, population);
}

double TrendLife::log_slope() const {
  return std::log(time_) + life_.log_hazard(time_) - life_.log_cumhaz(time_);
}

}  // namespace accelife
