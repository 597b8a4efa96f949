#include "core/inference/trend.h"

namespace accelife {

Trend::Trend(const Model& model, const History& history, double time)
    : time_(time), columns_(history.stresses().columns.size()) {
  double passed = 0;
  history.for_each_stress_met(time, [&](double length, const Vector& columns) {
    start_.push_back(std::min(passed / time, 1.0));
    passed += length;
    for (int j = 0; j < columns.size(); ++j) columns_[j].push_back(columns[j]);
  });
  first_[1] = static_cast<int>(start_.size());
  mission_ = {start_.size(), {}, 1, first_.data(), start_.data(), nullptr, &period_};
  for (const std::vector<double>& column : columns_) mission_.columns.push_back(column.data());
  life_.assign(model, mission_, 0);
}

double Trend::log_slope() const {
  return std::log(time_) + life_.log_hazard(time_) - life_.log_cumhaz(time_);
}

}  // namespace accelife
