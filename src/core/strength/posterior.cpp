#include "core/strength/posterior.h"

#include "core/numeric/quadrature.h"
#include "core/strength/comparison.h"

namespace accelife {
namespace {

constexpr double kNegligibleFall = 50;  // a fall in the log density of b
constexpr int kMostSteps = 20000;

// Can one Gauss panel follow the density of b, and the distribution of logit R as it moves with b?
bool is_smooth(const Conditional& from, const Conditional& middle, const Conditional& to,
               double spread) {
  const double curvature = from.log_density + to.log_density - 2 * middle.log_density;
  const double travel = std::abs(middle.shift - from.shift) + std::abs(to.shift - middle.shift);
  return std::abs(curvature) < 2 && std::abs(to.log_density - from.log_density) < 16 &&
         travel < 3 * spread;
}

}  // namespace

RatePosterior::RatePosterior(const TimeOnTest& exposure, const RatePrior& prior, double b,
                             bool known)
    : exposure_(exposure), prior_(prior), b_mean_(b) {
  const Both& failures = exposure.failures();
  if (prior.empirical) prior_.shape = {1, 1};
  for (std::size_t side = 0; side < 2; ++side) {
    shapes_[side] = failures[side] + prior_.shape[side];
    log_prior_rate_[side] = prior.empirical
                                ? exposure.log_totals(b)[side] - std::log(failures[side])
                                : std::log(prior.rate[side]);
  }
  if (!known) {
    integrate_b();
  } else if (const double shift = given(b).shift; std::isfinite(shift)) {
    shifts_ = {{shift, 1}};
  }
}

Conditional RatePosterior::given(double b) const {
  const Both totals = exposure_.log_totals(b);
  const Both rates = {log_sum_exp(totals[0], log_prior_rate_[0]),
                      log_sum_exp(totals[1], log_prior_rate_[1])};
  return {b, b * exposure_.failure_time() - shapes_[0] * rates[0] - shapes_[1] * rates[1],
          rates[0] - rates[1]};
}

// The log density is concave, so once it has fallen far it stays down.
bool RatePosterior::walk(double direction, std::vector<Conditional>& nodes) const {
  Conditional from = given(b_mean_);
  double peak = from.log_density;
  double width = 1 / (exposure_.longest() * std::sqrt(shapes_[0] + shapes_[1]));
  for (int step = 0; step < kMostSteps; ++step) {
    if (from.log_density < peak - kNegligibleFall || (direction < 0 && from.b == 0)) return true;
    const Conditional to = given(std::max(from.b + direction * width, 0.0));
    if (!is_smooth(from, given((from.b + to.b) / 2), to, logit_spread(shapes_))) {
      width /= 2;
      continue;
    }
    for_each_gauss_node(std::min(from.b, to.b), std::max(from.b, to.b), [&](double b, double w) {
      nodes.push_back(given(b));
      nodes.back().log_density += std::log(w);
    });
    from = to;
    peak = std::max(peak, from.log_density);
    width *= 2;
  }
  return false;
}

void RatePosterior::integrate_b() {
  std::vector<Conditional> nodes;
  if (!walk(-1, nodes) || !walk(1, nodes)) return;
  double peak = -kInfinity;
  for (const Conditional& node : nodes) peak = std::max(peak, node.log_density);
  double total = 0, offset = 0, squares = 0;
  for (const Conditional& node : nodes) {
    if (node.log_density < peak - kNegligibleFall) continue;
    const double weight = std::exp(node.log_density - peak);
    shifts_.push_back({node.shift, weight});
    total += weight;
    offset += weight * (node.b - b_mean_);
    squares += weight * square(node.b - b_mean_);
  }
  b_sd_ = std::sqrt(squares / total - square(offset / total));
  b_mean_ += offset / total;
}

PosteriorMoments RatePosterior::lindley() const {
  const Both& failures = exposure_.failures();
  const Both totals = exposure_.log_totals(b_mean_);
  Both pull = {};  // of each prior on its log rate, at the estimate
  for (std::size_t side = 0; side < 2; ++side) {
    pull[side] =
        prior_.shape[side] - failures[side] * std::exp(log_prior_rate_[side] - totals[side]);
  }
  const double logit = std::log(failures[1] / failures[0]) + totals[0] - totals[1];
  const double r = logistic(logit);
  const double p = logistic(-logit);
  const double change = r * p * ((p - pull[0]) / failures[0] + (pull[1] - r) / failures[1]);
  return {r + change, p - change};
}

}  // namespace accelife
