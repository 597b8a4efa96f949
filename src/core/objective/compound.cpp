#include "core/objective/compound.h"

#include "core/data/distinct.h"

namespace accelife {
namespace {

// Derivatives in a smaller variance may be lost in rounding.
constexpr double kSafeVariance = 1e-5;

bool has_untimed_cause(const Sample& sample) {
  for (std::size_t i = 0; sample.cause != nullptr && i < sample.rows; ++i) {
    if (sample.status_of(i) > kFailed && sample.cause[i] != kUnknownCause) return true;
  }
  return false;
}

}  // namespace

void BatchRows::load(const Sample& sample, bool by_batch) {
  stresses_ = sample.stresses;
  const bool merges = sample.rows > 1 && has_untimed_cause(sample);
  const SampleStore merged = merges ? merged_rows(sample) : SampleStore();
  const Sample rows = merges ? merged.view(*stresses_) : sample;
  const auto batch_of = [&](std::size_t i) {
    return by_batch ? stresses_->batch_of(rows.history_of(i)) : 0;
  };

  // A counting sort, after which each batch's start has moved up to its end.
  ends_.assign(by_batch ? stresses_->batches : 1, 0);
  for (std::size_t i = 0; i < rows.rows; ++i) ++ends_[batch_of(i)];
  std::size_t passed = 0;
  for (std::size_t& end : ends_) passed += std::exchange(end, passed);
  order_.resize(rows.rows);
  for (std::size_t i = 0; i < rows.rows; ++i) order_[ends_[batch_of(i)]++] = i;
  rows_.clear();
  for (const std::size_t i : order_) rows_.add(observation_of(rows, i));
}

void CompoundLikelihood::load(const Coding& coding, const Sample& sample, Executor* executor) {
  variance_ = coding.layout->batch_variance();
  executor_ = executor;
  rows_.load(sample, variance_ >= 0);
  modes_.set(coding, *sample.stresses, kAllModes);
  loaded_ = rows_.batches();
}

void CompoundLikelihood::load_batch(const Coding& coding, const Sample& rows, ModeSet acting,
                                    bool random) {
  variance_ = random ? coding.layout->batch_variance() : -1;
  rows_.load(rows, false);
  modes_.set(coding, *rows.stresses, acting);
  loaded_ = rows_.batches();
}

// Laying a batch out again costs less than one of its nodes, and saves the memory of them all.
void CompoundLikelihood::turn_to(std::size_t batch) {
  if (std::exchange(loaded_, batch) != batch) modes_.load(rows_.of(batch));
}

void CompoundLikelihood::evaluate_at(const Vector& working, double effect, Order order,
                                     Expansion& result) {
  work_since_poll_ += modes_.work();
  if (executor_ != nullptr && work_since_poll_ > 200000) {
    work_since_poll_ = 0;
    executor_->poll();
  }
  modes_.evaluate(working, effect, order, result);
}

double CompoundLikelihood::loss_at(const Vector& working, double effect) {
  Expansion there;
  evaluate_at(working, effect, Order::kValue, there);
  return there.value;
}

double CompoundLikelihood::integrate(const Vector& working) {
  return -quadrature_.integrate([&](double effect) { return loss_at(working, effect); },
                                working[variance_]);
}

// With the effect held at a node, the variance enters through its normal density alone.
template <class Visit>
void CompoundLikelihood::for_each_node(const Vector& working, Order order, Visit visit) {
  const double variance = working[variance_];
  Expansion there;
  for (const NormalMean::Node& node : quadrature_.nodes()) {
    if (node.share < quadrature_.least_share()) continue;
    evaluate_at(working, node.at, order, there);
    const double squared = square(node.at) / variance;
    there.gradient[variance_] = (1 - squared) / (2 * variance);
    if (order == Order::kHessian)
      there.hessian(variance_, variance_) = (squared - 0.5) / square(variance);
    visit(node, there);
  }
}

void CompoundLikelihood::add_integrated(const Vector& working, Order order, Expansion& total) {
  total.value += integrate(working);
  if (order == Order::kValue) return;
  LogSum sum;
  sum.clear(order, working.size());
  for_each_node(working, order, [&](const NormalMean::Node& node, const Expansion& there) {
    sum.add(node.share, there);
  });
  sum.add_to(total, 1);
}

// One so small that the batch's loss is all but straight in it, and yet safe from rounding.
double CompoundLikelihood::least_variance(const Vector& working) {
  const double variance = working[variance_];
  if (variance >= kSafeVariance) return kSafeVariance;
  const double middle = loss_at(working, 0);
  double least = kSafeVariance;
  while (least > std::max(variance, 1e-30)) {
    const double below = loss_at(working, -std::sqrt(least)) - middle;
    const double above = loss_at(working, std::sqrt(least)) - middle;
    if (std::abs(below + above) < 1e-3 && std::abs(below - above) < 0.06) break;
    least /= 10;
  }
  return least;
}

// A parabola in the variance, from the exact loss at 0 and the derivatives at the least variance.
void CompoundLikelihood::add_near_zero(const Vector& working, double least, Order order,
                                       Expansion& total) {
  const int v = variance_;
  const double variance = working[v];
  Expansion exact;
  evaluate_at(working, 0, order, exact);
  total.value += exact.value;
  if (variance == 0 && order == Order::kValue) return;

  Vector beside = working;
  beside[v] = least;
  Expansion there;
  there.reset(working.size());
  add_integrated(beside, Order::kHessian, there);
  const double slope = there.gradient[v] - least * there.hessian(v, v);
  total.value += variance * (slope + variance * there.hessian(v, v) / 2);
  for (int i = 0; i < exact.gradient.size(); ++i) {
    total.gradient[i] += (i == v ? slope : exact.gradient[i]) + variance * there.hessian(i, v);
    for (int j = 0; j < exact.hessian.size(); ++j) {
      total.hessian(i, j) += i == v || j == v ? there.hessian(i, j) : exact.hessian(i, j);
    }
  }
}

void CompoundLikelihood::evaluate(const Vector& working, Order order, Expansion& total) {
  if (variance_ < 0) {
    turn_to(0);
    return evaluate_at(working, 0, order, total);
  }
  clear_to(order, working.size(), total);
  if (!(working[variance_] >= 0)) total.value = kInfinity;
  for (std::size_t batch = 0; batch < rows_.batches() && total.value < kInfinity; ++batch) {
    if (rows_.of(batch).rows == 0) continue;
    turn_to(batch);
    if (const double least = least_variance(working); working[variance_] < least) {
      add_near_zero(working, least, order, total);
    } else {
      add_integrated(working, order, total);
    }
  }
}

// The mean's gradient is minus the effect's covariance with the gradient of the loss. Below the
// least variance, the mean and the effect's own variance are in proportion to it.
BatchEffect CompoundLikelihood::effect_of(std::size_t batch, const Vector& working,
                                          Vector* gradient) {
  turn_to(batch);
  Vector safe = working;
  safe[variance_] = std::max(working[variance_], least_variance(working));
  if (!std::isfinite(integrate(safe))) return {kNaN, kNaN};
  double mean = 0;
  double spread = 0;
  for (const auto [at, share] : quadrature_.nodes()) mean += share * at;
  for (const auto [at, share] : quadrature_.nodes()) spread += share * square(at - mean);
  const double part = working[variance_] / safe[variance_];
  if (gradient != nullptr) {
    gradient->assign(working.size());
    for_each_node(safe, Order::kGradient,
                  [&](const NormalMean::Node& node, const Expansion& there) {
                    for (int i = 0; i < working.size(); ++i)
                      (*gradient)[i] -= part * node.share * (node.at - mean) * there.gradient[i];
                  });
    if (part < 1) (*gradient)[variance_] = mean / safe[variance_];
  }
  return {part * mean, std::sqrt(part * spread)};
}

std::vector<NormalMean::Node> CompoundLikelihood::likely_effects(std::size_t batch,
                                                                 const Vector& working) {
  const double mean = effect_of(batch, working).mean;
  if (working[variance_] < least_variance(working)) return {{mean, 1}};
  return quadrature_.nodes();
}

std::vector<BatchEffect> batch_effects(const Model& model, const Sample& sample) {
  if (!model.layout().has_batches()) return {};
  CompoundLikelihood likelihood;
  likelihood.load(model.coding, sample);
  std::vector<BatchEffect> effects(sample.stresses->batches);
  for (std::size_t batch = 0; batch < effects.size(); ++batch)
    effects[batch] = likelihood.effect_of(batch, model.working);
  return effects;
}

}  // namespace accelife
