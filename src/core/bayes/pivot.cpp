#include "core/bayes/pivot.h"

namespace accelife {
namespace {

// A rough age is enough, and it is found again at each step of the sampler.
constexpr std::size_t kTypicalFailures = 4;
constexpr std::size_t kMostStretches = 6;

struct Failure {
  std::size_t history;
  double time;
  double count;
};

std::vector<Failure> failures_of(const Sample& sample, std::size_t mode) {
  std::vector<Failure> failures;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const double time = sample.time[i] / 2 + sample.last_seen(i) / 2;
    if (!sample.may_have_failed_by(i, mode) || time == 0 || sample.count_of(i) == 0) continue;
    failures.push_back({sample.history_of(i), time, sample.count_of(i)});
  }
  return failures;
}

}  // namespace

Pivot::Pivot(const Coding& coding, const Sample& sample, std::size_t mode)
    : columns_(coding.centre), log_time_(std::log(coding.time_scale)) {
  const Stresses& stresses = *sample.stresses;
  std::vector<Failure> failures = failures_of(sample, mode);
  double total = 0;
  for (const Failure& failure : failures) {
    total += failure.count;
    const double share = failure.count / total;
    const std::size_t row = History(stresses, failure.history).row_near(failure.time);
    log_time_ += share * (std::log(failure.time) - log_time_);
    for (int j = 0; j < columns_.size(); ++j)
      columns_[j] += share * (stresses.columns[j][row] - columns_[j]);
  }
  if (!stresses.stepped()) return;
  std::sort(failures.begin(), failures.end(), [](const Failure& x, const Failure& y) {
    return x.history != y.history ? x.history < y.history : x.time < y.time;
  });
  double passed = 0;
  for (const Failure& failure : failures) {
    passed += failure.count / total * kTypicalFailures;
    while (static_cast<double>(pasts_.size()) + 0.5 < passed)
      pasts_.push_back(past_of({stresses, failure.history}, failure.time));
  }
}

// A few steps each have a stretch. More share them, by equal parts of the time.
Pivot::Past Pivot::past_of(const History& history, double time) {
  const auto [first, end] = history.rows_between(0, time);
  const double shortest = end - first > kMostStretches ? time / kMostStretches : 0;
  Past past;
  history.for_each_stress_met(time, [&](double length, const Vector& columns) {
    if (past.empty() || past.back().duration > shortest)
      past.push_back({0, Vector(columns.size())});
    Stretch& stretch = past.back();
    stretch.duration += length;
    const double share = length / stretch.duration;
    for (int j = 0; j < columns.size(); ++j)
      stretch.columns[j] += share * (columns[j] - stretch.columns[j]);
  });
  return past;
}

// Under steps an age is a sum over the pieces, so its logarithm is not affine in the slopes.
Curved Pivot::log_size(const Predictor& predictor) const {
  const double power = predictor.parameter->time_power;
  if (pasts_.empty() || power == 0)
    return Curved(Affine(power * log_time_).add(factor_at(predictor, columns_), -1));
  Curved size;
  for (const Past& past : pasts_) {
    std::vector<Affine> ages;
    ages.reserve(past.size());
    for (const Stretch& stretch : past) {
      ages.push_back(Affine(std::log(stretch.duration))
                         .add(factor_at(predictor, stretch.columns), -1 / power));
    }
    size.add_log_sum(std::move(ages), power / static_cast<double>(pasts_.size()));
  }
  return size;
}

}  // namespace accelife
