#include "core/numeric/normal_mean.h"

#include <algorithm>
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
constexpr std::size_t kMostNodes = 4096;
// The rule with twice the step may be this far off, and this one is then off by about the square.
constexpr double kCoarseError = 5e-5;
constexpr double kLocalError = 1e-9;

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
  for (int trial = 0; trial < kMostTrials && std::isfinite(top.height); ++trial) {
    const double left = top.at - low.at;
    const double right = high.at - top.at;
    const double rise = (top.height - low.height) / left;
    const double fall = (top.height - high.height) / right;
    curvature = 2 * (rise + fall) / (left + right);
    const double to_vertex = (rise * right - fall * left) / (left + right) / curvature;
    const double gain = curvature * square(to_vertex) / 2;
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
  return {top, 1 / std::sqrt(std::max(curvature, 1 / variance_))};
}

void NormalMean::walk_from(Probe top, double step, double depth) {
  double highest = top.height;
  probes_.assign(1, top);
  for (const double side : {-step, step}) {
    std::reverse(probes_.begin(), probes_.end());
    for (std::size_t k = 1; k < kMostNodes && probes_.back().height > highest - depth; ++k) {
      probes_.push_back(probe(top.at + static_cast<double>(k) * side));
      highest = std::max(highest, probes_.back().height);
    }
  }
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
  finer_.assign(1, probes_[0]);
  for (std::size_t k = 1; k < probes_.size(); ++k) {
    finer_.push_back(probe((probes_[k - 1].at + probes_[k].at) / 2));
    finer_.push_back(probes_[k]);
  }
  std::swap(probes_, finer_);
}

double NormalMean::integrate(const Loss& loss, double variance) {
  loss_ = &loss;
  variance_ = variance;
  nodes_.clear();
  const auto [top, width] = find_peak();
  if (!std::isfinite(top.height)) return top.height;
  // Rounding hides the shape of so low an integrand, and its peak is all that counts.
  if (std::abs(top.height) > 1e11 || !(width > 1e-13 * std::abs(top.at))) {
    nodes_.push_back({top.at, 1});
    return top.height;
  }

  const double depth = square(width) > 0.9 * variance ? kDepthOfMoments : kDepth;
  least_share_ = std::exp(-depth);
  double step = kStep * width;
  walk_from(top, step, depth);
  double log_sum = share_out();
  while (probes_.size() < kMostNodes / 2 && !is_resolved()) {
    halve_step();
    step /= 2;
    log_sum = share_out();
  }
  return log_sum + std::log(step / std::sqrt(variance)) - kLogRootTwoPi;
}

}  // namespace accelife
