#include "core/numeric/normal_mean.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/numeric/scalar.h"

namespace accelife {
namespace {

constexpr double kFirstSpacing = 0.25;
constexpr double kNearTop = 8;  // a drop within which three points show the peak's curvature
constexpr double kStep = 0.6;   // in widths
// The nodes go down this far in the logarithm. Where the loss hardly moves the normal, derivatives
// in the variance are small differences of its moments, which need more of its tails.
constexpr double kDepth = 25;
constexpr double kDepthOfMoments = 38;
constexpr int kMostEvenSteps = 64;  // on each side
constexpr std::size_t kMostToHalve = 100;
// The rule with twice the step may be this far off, and this one is then off by about the square.
constexpr double kCoarseError = 5e-5;
constexpr double kLocalError = 1e-9;

constexpr int kPanelSteps = 16;
constexpr double kPanelError = 1e-8;  // of the rule with half the nodes
constexpr int kMostSplits = 100;

struct PanelNode {
  double at;  // from 0 to 1
  double weight;
  double coarse_weight;
};

double clenshaw_curtis_weight(int steps, int k) {
  double sum = 1;
  for (int j = 2; j <= steps; j += 2)
    sum -= (j == steps ? 1 : 2) * std::cos(j * k * kPi / steps) / (j * j - 1);
  return sum / steps / (k == 0 || k == steps ? 2 : 1);
}

// Clenshaw and Curtis's rule has nodes at both ends, so that no edge can hide between two panels.
std::array<PanelNode, kPanelSteps + 1> panel_rule() {
  std::array<PanelNode, kPanelSteps + 1> rule = {};
  for (int k = 0; k <= kPanelSteps; ++k) {
    rule[k] = {(1 - std::cos(k * kPi / kPanelSteps)) / 2, clenshaw_curtis_weight(kPanelSteps, k),
               k % 2 == 0 ? clenshaw_curtis_weight(kPanelSteps / 2, k / 2) : 0};
  }
  return rule;
}

}  // namespace

NormalMean::Probe NormalMean::probe(double at) const {
  const double height = -(*loss_)(at)-square(at) / (2 * variance_);
  return {at, std::isnan(height) ? -kInfinity : height};
}

NormalMean::Peak NormalMean::find_peak() const {
  constexpr int kMostTrials = 100;
  double spacing = std::min(std::sqrt(variance_), kFirstSpacing);
  Probe low = probe(-spacing);
  Probe top = probe(0);
  Probe high = probe(spacing);
  // Outwards, until the peak lies between them.
  for (int trial = 0; trial < kMostTrials; ++trial) {
    spacing *= 2;
    if (std::max(low.height, high.height) > top.height) {
      if (low.height > high.height) {
        high = std::exchange(top, std::exchange(low, probe(low.at - spacing)));
      } else {
        low = std::exchange(top, std::exchange(high, probe(high.at + spacing)));
      }
    } else if (top.height == -kInfinity && spacing < 1e4) {
      low = probe(-spacing);
      high = probe(spacing);
    } else {
      break;
    }
  }

  double curvature = 0;
  Probe vertex = top;
  for (int trial = 0; trial < kMostTrials && std::isfinite(top.height); ++trial) {
    const double left = top.at - low.at;
    const double right = high.at - top.at;
    const double rise = (top.height - low.height) / left;
    const double fall = (top.height - high.height) / right;
    curvature = 2 * (rise + fall) / (left + right);
    const double to_vertex = (rise * right - fall * left) / (left + right) / curvature;
    const double gain = curvature * square(to_vertex) / 2;
    vertex = {top.at + to_vertex, top.height + gain};
    const double drop = top.height - std::min(low.height, high.height);
    if (drop < kNearTop && !(gain > kNearTop / 4)) break;
    // A parabola is no guide beside a wall, so every other trial brings the lower side in.
    const bool by_parabola = gain > 1 && gain < kInfinity && (trial % 2 == 0 || drop < kNearTop);
    const double inwards = std::clamp(std::sqrt(2 / drop), 0.1, 0.5);
    const Probe next = probe(
        top.at + (by_parabola ? to_vertex : inwards * (low.height < high.height ? -left : right)));
    if (next.at == top.at) break;
    if (next.height > top.height) {
      (next.at < top.at ? high : low) = top;
      top = next;
    } else {
      (next.at < top.at ? low : high) = next;
    }
  }
  return {top, vertex, 1 / std::sqrt(std::max(curvature, 1 / variance_))};
}

// Leaves Gauss and Hermite's nodes as the probes, each with its weight, if that rule holds.
bool NormalMean::try_as_normal(const Peak& peak) {
  constexpr double kFar = 7;
  constexpr std::array<Node, 5> kRule = {{{-2.8569700138728056, 0.011257411327720689},
                                          {-1.3556261799742659, 0.22207592200561265},
                                          {0, 8.0 / 15},
                                          {1.3556261799742659, 0.22207592200561265},
                                          {2.8569700138728056, 0.011257411327720689}}};
  const double rounding = 1e-9 + 1e-13 * std::abs(peak.vertex.height);
  const auto lies_on_parabola = [&](double z, double weight) {
    Probe there = probe(peak.vertex.at + z * peak.width);
    there.height += square(z) / 2;
    if (weight > 0) probes_.push_back({there.at, there.height + std::log(weight)});
    return std::abs(there.height - peak.vertex.height) < rounding;
  };
  probes_.clear();
  return lies_on_parabola(kFar, 0) && lies_on_parabola(-kFar, 0) &&
         std::all_of(kRule.begin(), kRule.end(),
                     [&](Node node) { return lies_on_parabola(node.at, node.share); });
}

// Goes out until the integrand has died away. False if the steps had to grow to get there.
bool NormalMean::walk_from(Probe top, double step, double depth) {
  double highest = top.height;
  bool even = true;
  probes_.assign(1, top);
  for (const double side : {-step, step}) {
    std::reverse(probes_.begin(), probes_.end());
    for (double steps = 1; probes_.back().height > highest - depth;
         steps += steps < kMostEvenSteps ? 1 : steps) {
      probes_.push_back(probe(top.at + steps * side));
      highest = std::max(highest, probes_.back().height);
      even = even && steps <= kMostEvenSteps;
    }
  }
  return even;
}

// Returns the logarithm of the sum.
double NormalMean::share_out() {
  double highest = -kInfinity;
  for (const Probe& one : probes_) highest = std::max(highest, one.height);
  double sum = 0;
  nodes_.clear();
  for (const Probe& one : probes_) {
    sum += nodes_.emplace_back(Node{one.at, std::exp(one.height - highest)}).share;
  }
  for (Node& node : nodes_) node.share /= sum;
  return highest + std::log(sum);
}

// Two tests, since the first can pass by chance. By the second, each node errs as its share of a
// normal with the curvature there would.
bool NormalMean::is_resolved() const {
  double alternating = 0;
  for (const Node& node : nodes_) alternating = node.share - alternating;
  if (std::abs(alternating) > kCoarseError) return false;
  for (std::size_t k = 1; k + 1 < probes_.size(); ++k) {
    const double bend = 2 * probes_[k].height - probes_[k - 1].height - probes_[k + 1].height;
    if (bend > 1 && nodes_[k].share * std::exp(-2 * square(kPi) / bend) > kLocalError) return false;
  }
  return true;
}

void NormalMean::halve_step() {
  spare_.assign(1, probes_[0]);
  for (std::size_t k = 1; k < probes_.size(); ++k) {
    spare_.push_back(probe((probes_[k - 1].at + probes_[k].at) / 2));
    spare_.push_back(probes_[k]);
  }
  std::swap(probes_, spare_);
}

// Adds its nodes to the probes, each with its weight. `log_whole` is about the whole integral's.
void NormalMean::add_panel(Probe from, Probe to, double log_whole, int& splits_left) {
  static const auto rule = panel_rule();
  const double length = to.at - from.at;
  std::array<Probe, kPanelSteps + 1> own = {};
  double error = 0;
  for (int k = 0; k <= kPanelSteps; ++k) {
    own[k] = k == 0 ? from : k == kPanelSteps ? to : probe(from.at + rule[k].at * length);
    error +=
        (rule[k].weight - rule[k].coarse_weight) * length * std::exp(own[k].height - log_whole);
  }
  if (std::abs(error) > kPanelError && splits_left-- > 0) {
    add_panel(from, own[kPanelSteps / 2], log_whole, splits_left);
    return add_panel(own[kPanelSteps / 2], to, log_whole, splits_left);
  }
  for (int k = 0; k <= kPanelSteps; ++k)
    probes_.push_back({own[k].at, own[k].height + std::log(rule[k].weight * length)});
}

// The probes so far show where the integrand lies, and every so many of them end a panel.
double NormalMean::integrate_by_panels() {
  std::swap(probes_, spare_);
  probes_.clear();
  double log_whole = -kInfinity;
  for (std::size_t k = 1; k < spare_.size(); ++k) {
    log_whole = log_sum_exp(log_whole, std::log((spare_[k].at - spare_[k - 1].at) / 2) +
                                           std::max(spare_[k].height, spare_[k - 1].height));
  }
  int splits_left = kMostSplits;
  for (std::size_t from = 0, to = 0; to + 1 < spare_.size(); from = to) {
    to = std::min(from + std::size_t{2} * kPanelSteps, spare_.size() - 1);
    add_panel(spare_[from], spare_[to], log_whole, splits_left);
  }
  return share_out();
}

double NormalMean::integrate(const Loss& loss, double variance) {
  loss_ = &loss;
  variance_ = variance;
  nodes_.clear();
  const Peak peak = find_peak();
  const auto [top, vertex, width] = peak;
  if (!std::isfinite(top.height)) return top.height;
  // Rounding hides the shape of so low an integrand, and its peak is all that counts.
  if (std::abs(top.height) > 1e11 || !(width > 1e-13 * std::abs(top.at))) {
    nodes_.push_back({top.at, 1});
    return top.height;
  }

  const double depth = square(width) > 0.9 * variance ? kDepthOfMoments : kDepth;
  least_share_ = std::exp(-depth);
  if (try_as_normal(peak)) return share_out() + std::log(width / std::sqrt(variance));
  double step = kStep * width;
  const double log_normal = std::log(variance) / 2 + kLogRootTwoPi;
  for (const bool even = walk_from(top, step, depth); even; step /= 2) {
    const double log_sum = share_out();
    if (is_resolved()) return log_sum + std::log(step) - log_normal;
    if (probes_.size() > kMostToHalve) break;
    halve_step();
  }
  return integrate_by_panels() - log_normal;
}

}  // namespace accelife
