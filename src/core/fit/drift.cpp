#include "core/fit/drift.h"

#include "core/fit/directions.h"
#include "core/numeric/cholesky.h"

namespace accelife {
namespace {

struct Trend {
  double along = 0;
  double length = 0;
  double squares = 0;
  double spare = -1;

  // A series' own length is the unit of its time, so that a short one at a high stress counts too.
  void add(const Sample& sample, std::size_t begin, std::size_t end) {
    const std::size_t count = end - begin;
    const auto [first, last] = std::minmax_element(sample.time + begin, sample.time + end);
    if (*first == *last) return;
    const auto mean_of = [&](const double* x) {
      return sum_over(count, [&](std::size_t i) { return x[begin + i] - x[begin]; }) /
             static_cast<double>(count);
    };
    const double time = mean_of(sample.time);
    const double reading = mean_of(sample.reading);
    for (std::size_t i = begin; i < end; ++i) {
      const double x = (sample.time[i] - sample.time[begin] - time) / (*last - *first);
      const double y = sample.reading[i] - sample.reading[begin] - reading;
      along += x * y;
      length += square(x);
      squares += square(y);
    }
    spare += static_cast<double>(count - 1);
  }

  double score() const {
    if (along == 0 || spare <= 0) return 0;
    const double explained = square(along) / length;
    return std::copysign(std::sqrt(spare * explained / std::max(squares - explained, 0.0)), along);
  }
};

// The distinct pairs of level and time, up to `wanted`. At time 0 all levels are one.
int count_cells(const Sample& sample, int wanted) {
  std::vector<std::size_t> firsts;
  for (std::size_t i = 0; i < sample.rows && static_cast<int>(firsts.size()) < wanted; ++i) {
    const auto is_alike = [&](std::size_t j) {
      return sample.time[j] == sample.time[i] &&
             (sample.time[i] == 0 ||
              sample.stresses->are_alike(sample.history_of(i), sample.history_of(j)));
    };
    if (std::none_of(firsts.begin(), firsts.end(), is_alike)) firsts.push_back(i);
  }
  return static_cast<int>(firsts.size());
}

// If the law can match the log of every time, it can undo any change in the power.
bool law_absorbs_power(const Directions& rate, const Sample& aged, int power, double time_scale) {
  Subset columns = rate.coefficients();
  columns.add(power);
  Matrix gram = rate.gram_of_fixed();
  for (std::size_t i = 0; i < aged.rows; ++i) {
    if (aged.time[i] == 0) continue;
    Vector x = rate.design_row(aged.history_of(i));
    x[power] = 20 + std::log(aged.time[i] / time_scale);  // a column of zeros would be scaled up
    for (const int a : columns) {
      for (const int b : columns) gram(a, b) += x[a] * x[b];
    }
    if (i % 16 == 15 && Cholesky().factor(gram, columns, 1e-6)) return false;
  }
  return !Cholesky().factor(gram, columns, 1e-12);
}

}  // namespace

double drift_score(const Sample& sample) {
  Trend trend;
  if (sample.entry != nullptr) {
    for (std::size_t i = 0; i < sample.rows; ++i) {
      trend = {trend.along + sample.reading[i], trend.length + 1,
               trend.squares + square(sample.reading[i]), trend.spare + 1};
    }
    return trend.score();
  }
  sample.for_each_series(
      [&](std::size_t begin, std::size_t end) { trend.add(sample, begin, end); });
  if (trend.length == 0 && sample.rows > 0) trend.add(sample, 0, sample.rows);
  return trend.score();
}

Diagnosis examine_readings(const Coding& coding, const Sample& sample, const Box& bounds) {
  const Degradation& own = *coding.layout->degradation();
  const Predictor& rate = coding.layout->rate();
  // A reading at time 0 says nothing of its stress.
  std::vector<double> counts(sample.rows);
  for (std::size_t i = 0; i < sample.rows; ++i) counts[i] = sample.time[i] > 0 ? 1 : 0;
  Sample aged = sample;
  aged.count = counts.data();
  const Directions directions(rate, coding, aged, bounds);
  const std::vector<Vector> unseen = directions.unseen_by(Directions::Units::kAll);
  if (!unseen.empty()) return directions.blame(Problem::kCollinear, unseen[0]);

  const Subset free = bounds.free();
  const auto count_free = [&](auto chosen) {
    return static_cast<int>(std::count_if(free.begin(), free.end(), chosen));
  };
  const bool free_law = count_free([&](int i) { return (*coding.layout)[i].predictor == &rate; }) ==
                        rate.coefficients().size();
  if (free_law && !rate.linear && !bounds.fixed(own.power) &&
      law_absorbs_power(directions, aged, own.power, coding.time_scale)) {
    return {Problem::kShapeUnseen, own.power};
  }
  const int of_mean = count_free([&](int i) { return i != own.sigma && i != own.spread; });
  if (count_cells(sample, of_mean) < of_mean) return {Problem::kTooFewPoints};
  return {};
}

bool has_lost_scatter(const Minimum& minimum, const Degradation& degradation, const Box& bounds) {
  constexpr double kRounding = 1e-6;  // of the wear in the test
  const int i = degradation.sigma;
  return !minimum.converged() && !bounds.fixed(i) && minimum.at[i] < std::log(kRounding);
}

}  // namespace accelife
