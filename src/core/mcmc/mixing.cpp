#include "core/mcmc/mixing.h"

#include "core/numeric/normal.h"
#include "core/numeric/sort.h"
#include "core/numeric/sum.h"

namespace accelife {
namespace {

// Each lag costs a pass. A correlation that lasts to this one is taken to last for ever.
constexpr std::size_t kMostLags = 1000;

// At Blom's position.
double normal_score(double rank, std::size_t count) {
  return -normal_deviate((rank - 0.375) / (static_cast<double>(count) + 0.25));
}

double greater(double x, double y) { return std::isnan(x) || x > y ? x : y; }

}  // namespace

MixingGauge::MixingGauge(std::size_t chains, std::size_t length)
    : chains_(chains),
      length_(length),
      half_(length / 2),
      scores_(2 * chains * half_),
      ranked_(scores_.size()),
      spare_(scores_.size()),
      series_(scores_.size()) {
  const std::size_t count = scores_.size();
  for (std::size_t i = 0; i < count / 2; ++i) {
    scores_[i] = normal_score(static_cast<double>(i + 1), count);
    scores_[count - 1 - i] = -scores_[i];
  }
}

// The middle draw of a chain of odd length is left out.
void MixingGauge::sort_halves(const double* draws) {
  for (std::size_t part = 0, place = 0; part < 2 * chains_; ++part) {
    const double* from = draws + part / 2 * length_ + part % 2 * (length_ - half_);
    for (std::size_t i = 0; i < half_; ++i, ++place) ranked_[place] = {from[i], place};
  }
  sort_by_time(ranked_.data(), spare_.data(), ranked_.size());
}

// From values in order to their distances from the median, in order.
void MixingGauge::fold() {
  const auto middle = ranked_.begin() + static_cast<std::ptrdiff_t>(ranked_.size() / 2);
  const double median = (middle[-1].time + middle[0].time) / 2;
  for (Ranked& each : ranked_) each.time = each.time == median ? 0 : std::abs(each.time - median);
  std::merge(std::make_reverse_iterator(middle), ranked_.rend(), middle, ranked_.end(),
             spare_.begin(), [](const Ranked& x, const Ranked& y) { return x.time < y.time; });
  ranked_.swap(spare_);
}

// Ties share their mean rank.
void MixingGauge::write_scores() {
  const std::size_t count = ranked_.size();
  for (std::size_t begin = 0, end = 0; begin < count; begin = end) {
    for (end = begin + 1; end < count && ranked_[end].time == ranked_[begin].time;) ++end;
    const double score = (end - begin) % 2 == 1
                             ? scores_[(begin + end) / 2]
                             : normal_score(static_cast<double>(begin + 1 + end) / 2, count);
    for (std::size_t i = begin; i < end; ++i) series_[ranked_[i].place] = score;
  }
}

void MixingGauge::write_indicators(double probability) {
  const auto last = static_cast<std::size_t>(probability * static_cast<double>(ranked_.size() - 1));
  for (const Ranked& each : ranked_) series_[each.place] = each.time <= ranked_[last].time ? 1 : 0;
}

MixingGauge::Variances MixingGauge::centre_series() {
  const auto length = static_cast<double>(half_);
  const auto parts = static_cast<double>(2 * chains_);
  double squares = 0;
  double sum_of_means = 0;
  double squared_means = 0;
  for (std::size_t part = 0; part < 2 * chains_; ++part) {
    double* x = &series_[part * half_];
    const double mean = sum_over(half_, [&](std::size_t i) { return x[i]; }) / length;
    for (std::size_t i = 0; i < half_; ++i) x[i] -= mean;
    squares += sum_over(half_, [&](std::size_t i) { return square(x[i]); });
    sum_of_means += mean;
    squared_means += square(mean);
  }
  const double between = (squared_means - square(sum_of_means) / parts) / (parts - 1);
  return {squares / (parts * (length - 1)), squares / (parts * length) + between};
}

// By Geyer's initial monotone sequence, whose terms are the sums of two correlations in turn.
double MixingGauge::effective_size(Variances variances) const {
  if (!(variances.total > 0)) return kNaN;
  const auto count = static_cast<double>(series_.size());
  const auto correlation = [&](std::size_t lag) {
    double products = 0;
    for (std::size_t part = 0; part < 2 * chains_; ++part) {
      const double* x = &series_[part * half_];
      products += sum_over(half_ - lag, [&](std::size_t i) { return x[i] * x[i + lag]; });
    }
    return 1 - (variances.within - products / count) / variances.total;
  };
  double time = -1;
  double least = kInfinity;
  for (std::size_t lag = 0;; lag += 2) {
    const double even = lag == 0 ? 1 : correlation(lag);
    const double pair = even + correlation(lag + 1);
    if (!(pair > 0) || lag + 5 >= half_) {
      time += std::max(even, 0.0);
      break;
    }
    least = std::min(least, pair);
    time += 2 * least;
    if (lag >= kMostLags) return count / (time + least * static_cast<double>(half_ - lag));
  }
  return count / std::max(time, 1 / std::log10(count));
}

Mixing MixingGauge::measure(const double* draws) {
  if (half_ < 6) return {};
  const auto rhat = [](Variances variances) {
    return std::sqrt(variances.total / variances.within);
  };
  const auto tail_size = [&](double probability) {
    write_indicators(probability);
    return effective_size(centre_series());
  };
  sort_halves(draws);
  const double tails = -greater(-tail_size(0.05), -tail_size(0.95));
  write_scores();
  const Variances bulk = centre_series();
  const double bulk_size = effective_size(bulk);
  fold();
  write_scores();
  return {greater(rhat(bulk), rhat(centre_series())), bulk_size, tails};
}

}  // namespace accelife
