#include "core/strength/logit_distribution.h"

#include "core/numeric/quadrature.h"
#include "core/strength/comparison.h"

namespace accelife {
namespace {

constexpr double kNegligible = -60;  // a log density, against that at the mode

// The root of a rising function with these values at the ends, by the Illinois method.
template <class Rising>
double find_root(Rising rising, Both ends, Both values) {
  const double tolerance = 1e-12 * (ends[1] - ends[0]);
  double x = ends[0];
  int last = -1;
  for (int step = 0; step < 100; ++step) {
    const double before = x;
    x = ends[0] - values[0] * (ends[1] - ends[0]) / (values[1] - values[0]);
    if (!(x > ends[0] && x < ends[1])) x = (ends[0] + ends[1]) / 2;
    const double value = rising(x);
    if (value == 0 || std::abs(x - before) < tolerance) break;
    const int side = value > 0 ? 1 : 0;
    if (side == last) values[1 - side] /= 2;
    ends[side] = x;
    values[side] = value;
    last = side;
  }
  return x;
}

}  // namespace

double length_between(const Both& logits) {
  return logits[0] > 0 ? logistic(-logits[0]) - logistic(-logits[1])
                       : logistic(logits[1]) - logistic(logits[0]);
}

PosteriorMoments moments_of(const std::vector<Shift>& logits) {
  PosteriorMoments moments = {0, 0, 0};
  for (const auto& [logit, weight] : logits) {
    moments.mean += weight * logistic(logit);
    moments.complement += weight * logistic(-logit);
  }
  const double sign = moments.mean < moments.complement ? 1 : -1;
  const double smaller = std::min(moments.mean, moments.complement);
  (sign > 0 ? moments.complement : moments.mean) = 1 - smaller;
  double variance = 0;
  for (const auto& [logit, weight] : logits) {
    variance += weight * square(logistic(sign * logit) - smaller);
  }
  moments.sd = std::sqrt(variance);
  return moments;
}

LogitDistribution::LogitDistribution(const Both& shapes, std::vector<Shift> shifts)
    : shapes_(shapes),
      shifts_(std::move(shifts)),
      mode_(std::log(shapes[1] / shapes[0])),
      width_(2 * logit_spread(shapes)) {
  std::sort(shifts_.begin(), shifts_.end(),
            [](const Shift& x, const Shift& y) { return x.value < y.value; });
  reach_ = {mode_, mode_};
  while (log_kernel(reach_[0]) > kNegligible) reach_[0] -= width_;
  while (log_kernel(reach_[1]) > kNegligible) reach_[1] += width_;
  from_ = shifts_.front().value + reach_[0];

  double total = 0;
  cdf_.push_back(0);
  for (std::size_t i = 0; edge(i) < shifts_.back().value + reach_[1]; ++i) {
    for_each_gauss_node(edge(i), edge(i + 1), [&](double logit, double weight) {
      nodes_.push_back({logit, weight * density(logit)});
      total += nodes_.back().weight;
    });
    cdf_.push_back(total);
  }
  total_ = total;
  for (double& value : cdf_) value /= total;
  for (Shift& node : nodes_) node.weight /= total;
}

// Written about the mode, so that large shapes lose no digits.
double LogitDistribution::log_kernel(double u) const {
  const double sum = shapes_[0] + shapes_[1];
  const std::size_t lesser = shapes_[0] < shapes_[1] ? 0 : 1;
  const double step = lesser == 1 ? u - mode_ : mode_ - u;
  return shapes_[lesser] * step - sum * std::log1p(shapes_[lesser] / sum * std::expm1(step));
}

double LogitDistribution::density(double logit) const {
  auto shift = std::partition_point(shifts_.begin(), shifts_.end(),
                                    [&](const Shift& x) { return logit - x.value > reach_[1]; });
  double sum = 0;
  for (; shift != shifts_.end() && logit - shift->value >= reach_[0]; ++shift) {
    sum += shift->weight * std::exp(log_kernel(logit - shift->value));
  }
  return sum / total_;
}

double LogitDistribution::mass_between(double from, double to) const {
  double mass = 0;
  for_each_gauss_node(from, to, [&](double x, double weight) { mass += weight * density(x); });
  return mass;
}

double LogitDistribution::quantile(double probability) const {
  if (probability <= 0) return -kInfinity;
  if (probability >= 1) return kInfinity;
  const std::size_t i = std::upper_bound(cdf_.begin(), cdf_.end(), probability) - cdf_.begin() - 1;
  const double short_by = probability - cdf_[i];
  return find_root([&](double logit) { return mass_between(edge(i), logit) - short_by; },
                   {edge(i), edge(i + 1)}, {-short_by, cdf_[i + 1] - probability});
}

// The density of R is equal at the two ends, unless one of them is 0 or 1.
Both LogitDistribution::shortest(double probability) const {
  const double left = 1 - probability;
  const auto leaving = [&](double below) {
    return Both{quantile(below), quantile(1 - (left - below))};
  };
  const auto log_height = [&](double logit) {
    return std::log(density(logit)) + log1pexp(logit) + log1pexp(-logit);
  };
  const auto imbalance = [&](double below) {
    const Both ends = leaving(below);
    return log_height(ends[0]) - log_height(ends[1]);
  };
  const double margin = std::max(1e-9 * left, 1e-15);  // so that 1 - margin is not 1
  const Both range = {margin, left - margin};
  Both best = leaving(0);
  const auto consider = [&](const Both& ends) {
    if (length_between(ends) < length_between(best)) best = ends;
  };
  consider(leaving(left));
  const Both values = {imbalance(range[0]), imbalance(range[1])};
  if (values[0] < 0 && values[1] > 0) consider(leaving(find_root(imbalance, range, values)));
  return best;
}

}  // namespace accelife
