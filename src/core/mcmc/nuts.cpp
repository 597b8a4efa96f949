#include "core/mcmc/nuts.h"

#include "core/numeric/cholesky.h"

namespace accelife {
namespace {

constexpr int kMostDoublings = 10;
constexpr double kDivergentEnergy = 1000;
// Only far from the bulk can the energy fall by more, and a weight must not overflow there.
constexpr double kMostLogWeight = 500;
constexpr double kStartSpread = 1.5;

// The mean and the scatter of points, by Welford's method.
class Scatter {
 public:
  explicit Scatter(int size) : mean_(size), squares_(size) {}

  void add(Vector x) {
    ++count_;
    for (int i = 0; i < x.size(); ++i) mean_[i] += (x[i] -= mean_[i]) / count_;
    for (int i = 0; i < x.size(); ++i) {
      for (int j = 0; j < x.size(); ++j) squares_(i, j) += x[i] * x[j] * (1 - 1 / count_);
    }
  }

  // A covariance that was known before counts as a few points for each dimension.
  void revise(Matrix& covariance) const {
    const double known = 4.0 * covariance.size();
    const double* squares = squares_.begin();
    for (double& entry : covariance) entry = (known * entry + *squares++) / (known + count_);
  }

 private:
  double count_ = 0;
  Vector mean_;
  Matrix squares_;
};

}  // namespace

Matrix root_with_ridge(Matrix a) {
  Subset all;
  for (int i = 0; i < a.size(); ++i) all.add(i);
  Cholesky factors;
  for (double ridge = 1e-12; !factors.factor(a, all); ridge *= 10) {
    if (ridge > 1e12) a.assign(a.size());  // it has no usable entries
    for (const int i : all) a(i, i) = a(i, i) == 0 ? 1 : std::abs(a(i, i)) * (1 + ridge);
  }
  return factors.root();
}

Chain::Chain(Function& target, const Gaussian& guess, StreamKey key)
    : target_(target),
      stream_(key),
      covariance_(guess.covariance),
      root_(root_with_ridge(covariance_)),
      step_(std::pow(guess.centre.size(), -0.25)) {
  start_near(guess.centre);
}

// Marsaglia's polar method.
Vector Chain::standard_normals() {
  Vector z(size());
  for (int i = 0; i < size();) {
    const double x = 2 * stream_.uniform() - 1;
    const double y = 2 * stream_.uniform() - 1;
    const double radius = x * x + y * y;
    if (radius >= 1) continue;
    const double factor = std::sqrt(-2 * std::log(radius) / radius);
    z[i++] = x * factor;
    if (i < size()) z[i++] = y * factor;
  }
  return z;
}

void Chain::evaluate(Point& point) {
  ++evaluations_;
  Vector& gradient = point.gradient;
  gradient.assign(size());
  point.potential = target_.value_and_gradient(point.position, gradient);
  for (int j = 0; j < size(); ++j) {
    gradient[j] *= root_(j, j);
    for (int i = j + 1; i < size(); ++i) gradient[j] += root_(i, j) * gradient[i];
  }
}

void Chain::start_near(const Vector& centre) {
  draw_.position = centre;
  evaluate(draw_);
  const Vector z = standard_normals();
  // Where the guess is far too wide, a start must not be lost in a tail.
  const double highest = draw_.potential + 10 + 2 * square(kStartSpread) * size();
  for (int halvings = 0; halvings < 40; ++halvings) {
    Point start = draw_;
    for (int i = 0; i < size(); ++i) {
      for (int j = 0; j <= i; ++j) {
        start.position[i] += std::ldexp(kStartSpread, -halvings) * root_(i, j) * z[j];
      }
    }
    evaluate(start);
    if (start.potential < highest && std::isfinite(dot(start.gradient, start.gradient))) {
      draw_ = start;
      return;
    }
  }
}

void Chain::leap(Tip& tip, double step) {
  Point& point = tip.point;
  for (int i = 0; i < size(); ++i) {
    tip.momentum[i] -= step / 2 * point.gradient[i];
    double velocity = 0;
    for (int j = 0; j <= i; ++j) velocity += root_(i, j) * tip.momentum[j];
    point.position[i] += step * velocity;
  }
  evaluate(point);
  for (int i = 0; i < size(); ++i) tip.momentum[i] -= step / 2 * point.gradient[i];
}

// False if the whole has turned back, or either part has with the other's nearest point.
bool Chain::join(Stretch& earlier, const Stretch& later) {
  const auto goes_on = [](const Vector& one, const Vector& other, const Vector& from,
                          const Vector& to) {
    double at_start = 0;
    double at_end = 0;
    for (int i = 0; i < one.size(); ++i) {
      at_start += (one[i] + other[i]) * from[i];
      at_end += (one[i] + other[i]) * to[i];
    }
    return at_start > 0 && at_end > 0;
  };
  const bool straight = goes_on(earlier.sum, later.sum, earlier.first, later.last) &&
                        goes_on(earlier.sum, later.first, earlier.first, later.first) &&
                        goes_on(earlier.last, later.sum, earlier.last, later.last);
  for (int i = 0; i < earlier.sum.size(); ++i) earlier.sum[i] += later.sum[i];
  earlier.last = later.last;
  earlier.weight += later.weight;
  return straight;
}

// Takes 2^depth leaps. False if they diverge or turn back, which rules all of them out.
bool Chain::grow(Tip& tip, double step, int depth, Stretch& stretch) {
  if (depth == 0) {
    leap(tip, step);
    ++leaps_;
    const double error = tip.point.potential + dot(tip.momentum, tip.momentum) / 2 - energy_;
    diverged_ = !(error < kDivergentEnergy) || std::isinf(error);
    if (diverged_) return false;
    stretch.first = stretch.last = stretch.sum = tip.momentum;
    stretch.weight = std::exp(std::min(-error, kMostLogWeight));
    stretch.draw = tip.point;
    accepted_ += std::min(stretch.weight, 1.0);
    return true;
  }
  Stretch later;
  if (!grow(tip, step, depth - 1, stretch) || !grow(tip, step, depth - 1, later)) return false;
  if (!join(stretch, later)) return false;
  if (stream_.uniform() * stretch.weight < later.weight) stretch.draw = later.draw;
  return true;
}

bool Chain::advance() {
  std::array<Tip, 2> tips;
  tips[0].point = tips[1].point = draw_;
  tips[0].momentum = tips[1].momentum = standard_normals();
  energy_ = draw_.potential + dot(tips[0].momentum, tips[0].momentum) / 2;
  accepted_ = 0;
  leaps_ = 0;
  Stretch whole;
  whole.sum = tips[0].momentum;
  whole.weight = 1;
  double coins = stream_.uniform();  // a bit for the direction of each doubling
  for (int depth = 0; depth < kMostDoublings; ++depth) {
    const int side = static_cast<int>(coins *= 2);
    coins -= side;
    whole.first = tips[1 - side].momentum;
    whole.last = tips[side].momentum;
    Stretch added;
    if (!grow(tips[side], side == 1 ? step_ : -step_, depth, added)) break;
    // The new half is favoured, which moves a draw further from the last.
    if (added.weight >= whole.weight || stream_.uniform() * whole.weight < added.weight) {
      draw_ = added.draw;
    }
    if (!join(whole, added)) break;
  }
  return !diverged_;
}

// By the method of Robbins and Monro, on the logarithm of the step, averaged over the later half.
void Chain::tune_step(std::size_t iterations, double acceptance, bool learn_metric) {
  Scatter scatter(size());
  double log_step = std::log(step_);
  double settled = 0;
  double later = 0;
  for (std::size_t i = 0; i < iterations; ++i) {
    advance();
    log_step += 2 / std::sqrt(static_cast<double>(i) + 4) * (accepted_ / leaps_ - acceptance);
    step_ = std::exp(log_step);
    if (2 * (i + 1) > iterations) settled += (log_step - settled) / ++later;
    if (learn_metric) scatter.add(draw_.position);
  }
  if (later > 0) step_ = std::exp(settled);
  if (!learn_metric) return;
  scatter.revise(covariance_);
  root_ = root_with_ridge(covariance_);
  evaluate(draw_);
}

void Chain::warm_up(std::size_t iterations, double acceptance) {
  tune_step(iterations / 10, acceptance, false);
  tune_step(iterations / 5, acceptance, true);
  tune_step(iterations * 2 / 5, acceptance, true);
  tune_step(iterations * 3 / 10, acceptance, false);
}

}  // namespace accelife
