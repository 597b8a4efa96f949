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

std::vector<Failure> failures_of(const Sample& sample) {
  std::vector<Failure> failures;
  for (std::size_t i = 0; i < sample.rows; ++i) {
    const double time = sample.time[i] / 2 + sample.last_seen(i) / 2;
    if (sample.status_of(i) == kSurvived || time == 0 || sample.count_of(i) == 0) continue;
    failures.push_back({sample.history_of(i), time, sample.count_of(i)});
  }
  return failures;
}

}  // namespace

Pivot::Pivot(const Coding& coding, const Sample& sample)
    : columns_(coding.centre), log_time_(std::log(coding.time_scale)) {
  const Stresses& stresses = *sample.stresses;
  std::vector<Failure> failures = failures_of(sample);
  double total = 0;
  for (const Failure& failure : failures) {
    total += failure.count;
    const double share = failure.count / total;
    const std::size_t row = stresses.row_at(failure.history, failure.time);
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
      pasts_.push_back(past_of(stresses, failure.history, failure.time));
  }
}

Pivot::Past Pivot::past_of(const Stresses& stresses, std::size_t history, double time) {
  const std::size_t first = stresses.begin(history);
  const std::size_t pieces = stresses.row_at(history, time) - first + 1;
  const int width = static_cast<int>(stresses.columns.size());
  Past past(std::min(pieces, kMostStretches), {0, Vector(width)});
  for (std::size_t k = 0; k < pieces; ++k) {
    const std::size_t row = first + k;
    const double duration = (k + 1 < pieces ? stresses.start[row + 1] : time) - stresses.start[row];
    Stretch& stretch = past[k * past.size() / pieces];
    stretch.duration += duration;
    const double share = duration / stretch.duration;
    for (int j = 0; j < width; ++j)
      stretch.columns[j] += share * (stresses.columns[j][row] - stretch.columns[j]);
  }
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
