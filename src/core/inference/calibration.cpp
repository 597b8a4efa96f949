#include "core/inference/calibration.h"

#include "core/numeric/normal.h"
#include "core/simulate/sampler.h"

namespace accelife {
namespace {

constexpr double kTie = 1e-4;         // between two roots; far above the error of either
constexpr double kExactWithin = 0.1;  // of the observed root, replicates get a constrained fit
constexpr double kStride = 0.5;       // in the root, where nothing says how far to go
constexpr double kLongestStride = 2;
constexpr double kFarthest = 8;  // beyond the normal quantile; a side still open there stays so
constexpr int kMostTrials = 60;

// Looks for the root at which rejection begins. The *shortfall* is how far a root lies within the
// critical value. It falls with a slope of about 1, and jumps where the data are discrete.
class RootSearch {
 public:
  explicit RootSearch(double tolerance) : tolerance_(tolerance) {}

  double rejected() const { return rejected_; }
  bool is_closed() const { return rejected_ - accepted_ < tolerance_; }

  // Takes in a result, and gives the next root to try.
  double next(double root, double shortfall) {
    const double width = rejected_ - accepted_;
    (shortfall < 0 ? rejected_ : accepted_) = root;
    const double fall = (last_shortfall_ - shortfall) / (root - last_root_);
    // Over a short way the slope is mostly noise.
    const bool measured = fall > 0 && std::abs(root - last_root_) > 10 * tolerance_;
    double step = shortfall / (measured ? std::clamp(fall, 0.3, 3.0) : 1);
    // A shortfall that does not shrink is on a plateau.
    if (shortfall * last_shortfall_ > 0 && shortfall / last_shortfall_ > 0.8) {
      step = std::copysign(std::max(std::abs(step), 2 * std::abs(root - last_root_)), step);
    }
    last_root_ = root;
    last_shortfall_ = shortfall;
    // Half a tolerance further, or the critical replicate of a pivot would tie.
    const double aim = root + std::clamp(step, -kLongestStride, kLongestStride) + tolerance_ / 2;
    slow_steps_ = rejected_ - accepted_ > 0.7 * width ? slow_steps_ + 1 : 0;
    const bool inside = aim > accepted_ && aim < rejected_;
    if (inside && slow_steps_ < 2) return aim;
    return std::isinf(accepted_) ? root - tolerance_ : (accepted_ + rejected_) / 2;
  }

 private:
  double tolerance_;
  double accepted_ = -kInfinity;
  double rejected_ = kInfinity;
  double last_root_ = kNaN;
  double last_shortfall_ = kNaN;
  int slow_steps_ = 0;
};

}  // namespace

Candidate profile_candidate(ProfileBounds& profile, const Quantity& quantity, double root) {
  const Extreme extreme = profile.bound(quantity, root);
  if (!std::isfinite(extreme.link)) return {extreme.link, {}};
  const Model model = {profile.fitted().model.coding, extreme.working};
  Hypothesis hypothesis = hypothesis_of_model(quantity, profile.stresses(), model);
  hypothesis.root = signed_root(profile.drop_at(extreme.working), root);
  return {extreme.link, std::move(hypothesis)};
}

void Calibration::simulate(const Hypothesis& hypothesis, double side) {
  std::fill(roots_.begin(), roots_.end(), kNaN);
  std::vector<Sampler> samplers;
  bool valid = true;
  for (std::size_t k = 0; k < tests_.size(); ++k) {
    const Design& design = *tests_[k]->design;
    valid =
        samplers.emplace_back(hypothesis.models[k], design, Streams::kByCohort).valid() && valid;
  }
  const double floor = side * hypothesis.root - kExactWithin;
  executor_.run(valid ? roots_.size() : 0, [&](std::size_t begin, std::size_t end) {
    NestedExecutor nested(executor_);
    JointLikelihood likelihood(tests_.size(), nested);
    const JointLink link = hypothesis.link;
    std::array<Draw, 2> memory;
    for (std::size_t i = begin; i < end; ++i) {
      bool fitted = true;
      for (std::size_t k = 0; k < tests_.size() && fitted; ++k) {
        StreamKey key = key_for(k, key_);
        key.replicate += i;
        fitted = likelihood.refit(k, *tests_[k], samplers[k].draw(key, memory[k]));
      }
      if (fitted) roots_[i] = root_in(likelihood, link, hypothesis, side, floor);
    }
  });
  last_failed_ =
      std::count_if(roots_.begin(), roots_.end(), [](double x) { return std::isnan(x); });
}

// The observed test counts as one more replicate, which makes the level exact for a pivot.
double Calibration::shortfall(const Hypothesis& hypothesis, double side, double beyond) {
  simulate(hypothesis, side);
  const auto kept = static_cast<double>(roots_.size() - last_failed_);
  const auto rank = static_cast<std::ptrdiff_t>(std::min(beyond * (kept + 1) * (1 + 1e-9), kept));
  if (rank == 0) return kLongestStride;
  for (double& root : roots_) {
    root -= side * hypothesis.root;
    if (std::isnan(root)) root = -kInfinity;
    if (std::abs(root) < kTie) root = kStride;  // at least as extreme, here and a way further on
  }
  std::nth_element(roots_.begin(), roots_.begin() + rank - 1, roots_.end(), std::greater<>());
  return roots_[rank - 1];
}

double Calibration::p_value(const Hypothesis& hypothesis) {
  simulate(hypothesis, hypothesis.root < 0 ? -1 : 1);
  const auto extreme = std::count_if(roots_.begin(), roots_.end(), [&](double root) {
    return root > std::abs(hypothesis.root) - kTie;
  });
  return static_cast<double>(1 + extreme) / static_cast<double>(1 + roots_.size() - last_failed_);
}

double Calibration::search_bound(const CandidateAt& candidate, double side, double beyond) {
  // A fifteenth of the Monte Carlo error at 95%.
  const double tolerance = std::max(0.15 / std::sqrt(static_cast<double>(roots_.size())), 1e-3);
  const double first = normal_deviate(beyond);
  RootSearch search(tolerance);
  double root = first;
  double open_from = kInfinity;  // the least root known to leave this side open
  for (int trial = 0; trial < kMostTrials && !search.is_closed(); ++trial) {
    if (root > first + kFarthest) return side * kInfinity;
    const Candidate found = candidate(side * root);
    if (std::isnan(found.bound)) return kNaN;
    if (std::isinf(found.bound)) {
      const bool open = side * found.bound > 0;
      if (open && root <= 0) return found.bound;  // so is the estimate
      if (open) open_from = root;
      if (!open && root + kLongestStride > first + kFarthest) return found.bound;
      root = search.next(root, open ? -kStride : kStride);
      continue;
    }
    const double reached = side * found.hypothesis.root;
    const double short_by = shortfall(found.hypothesis, side, beyond);
    if (std::abs(short_by) < tolerance) return candidate(side * (reached + short_by)).bound;
    // Rounding in a profile is far below this, so a limit holds the quantity.
    const bool held = std::abs(reached - root) > 0.01 * (1 + std::abs(root));
    if (held && short_by * (root - reached) > 0) return found.bound;
    if (reached + short_by > open_from) return side * kInfinity;
    root = search.next(held ? reached : root, short_by);
  }
  return search.is_closed() ? candidate(side * search.rejected()).bound : kNaN;
}

double Calibration::link_bound(const CandidateAt& candidate, double side, double beyond) {
  const double bound = search_bound(candidate, side, beyond);
  most_failed_ = std::max(most_failed_, last_failed_);
  return bound;
}

}  // namespace accelife
