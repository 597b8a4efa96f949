#include "core/objective/rank_regression.h"

#include <algorithm>

namespace accelife {
namespace {

// So many terms are laid out at a time, which keeps their jets in the cache.
constexpr std::size_t kTermsAtOnce = 1024;

// The kernel has no derivatives in time, so this is a difference. If the hazard jumps on one side,
// the other is taken.
double bend_at(const Life& life, double time) {
  constexpr double kNudge = 1e-5;
  const double here = life.log_hazard(time);
  const double before = (here - life.log_hazard(time * std::exp(-kNudge))) / kNudge;
  const double after = (life.log_hazard(time * std::exp(kNudge)) - here) / kNudge;
  const double milder = std::abs(before) < std::abs(after) ? before : after;
  const bool smooth = std::abs(after - before) < 0.01 * (1 + std::abs(milder));
  return 1 + (smooth ? (before + after) / 2 : milder);
}

// The pieces of a ramp meet, and the rows of a mission all act at once.
bool stress_jumps(const History& history) {
  if (history.origin().is_mixed()) return false;
  Vector before;
  Vector after;
  for (std::size_t row = history.begin(); history.next_piece(row) < history.end();) {
    const std::size_t next = history.next_piece(row);
    history.columns_at({0, row, history.start_of(next)}, before);
    history.columns_at(history.start_of_piece(0, next), after);
    for (int j = 0; j < before.size(); ++j) {
      if (std::abs(after[j] - before[j]) > 1e-7 * (1 + std::abs(before[j]))) return true;
    }
    row = next;
  }
  return false;
}

}  // namespace

bool is_log_location_scale(const Family& family) {
  const Traits& traits = family.traits();
  const std::vector<const Family*>& compiled = family.kernel().families();
  return std::find(compiled.begin(), compiled.end(), &family) != compiled.end() &&
         (traits.shapes() == 0 ||
          (traits.shapes() == 1 && traits.parameters[1].far_out.scales_log_life));
}

bool RankRegression::is_steady(std::size_t history) const {
  return coded_.stresses->end(history) == coded_.stresses->begin(history) + 1;
}

void RankRegression::load(const CodedStresses& coded, const Ranks& ranks,
                          const Estimator& estimator, Executor& executor) {
  coded_ = coded;
  executor_ = &executor;
  terms_.clear();
  constant_ = 0;
  has_corners_ = false;
  life_ = {};
  for (const RankedLevel& level : ranks.levels()) {
    const std::size_t first = terms_.size();
    for (std::size_t i = level.begin; i < level.end; ++i) {
      const Tie& tie = ranks.ties()[i];
      for (std::int64_t k = 1; static_cast<double>(k) <= tie.failures; ++k) {
        const double rank = tie.rank_before + static_cast<double>(k) * tie.rank_step;
        const double cumhaz = -std::log1p(-estimator.position(rank, level.units));
        terms_.push_back({level.history, 1, std::log(tie.time), cumhaz});
      }
    }
    if (!is_steady(level.history)) {
      has_corners_ = has_corners_ || stress_jumps({*coded.stresses, level.history});
    } else if (terms_.size() > first + 2) {
      condense_from(first);
    }
  }
}

// At a constant stress the log quantile is a line in the standard variate. So a level's sum is
// that about its own best line, plus that of two points on the line which have the variates' mean
// and variance.
void RankRegression::condense_from(std::size_t first) {
  const Family& family = *coded_.mode->family;
  const Parameters standard = {0, {1}};
  const std::size_t history = terms_[first].history;
  const std::size_t count = terms_.size() - first;
  const auto failures = static_cast<double>(count);
  const Term* own = &terms_[first];
  variates_.resize(count);
  double mean = 0;
  double log_time = 0;
  for (std::size_t i = 0; i < count; ++i) {
    variates_[i] = std::log(family.quantile(standard, Probability::from_cumhaz(own[i].cumhaz)));
    mean += variates_[i] / failures;
    log_time += own[i].log_time / failures;
  }
  double squares = 0;
  double products = 0;
  for (std::size_t i = 0; i < count; ++i) {
    squares += square(variates_[i] - mean);
    products += (variates_[i] - mean) * (own[i].log_time - log_time);
  }
  const double slope = products / squares;
  for (std::size_t i = 0; i < count; ++i)
    constant_ += square(own[i].log_time - log_time - slope * (variates_[i] - mean));

  terms_.resize(first);
  const double deviation = std::sqrt(squares / failures);
  for (const double offset : {-deviation, deviation}) {
    const double cumhaz = -family.tails(standard, std::exp(mean + offset)).log_survival;
    terms_.push_back({history, failures / 2, log_time + slope * offset, cumhaz});
  }
}

// Returns the sum over the piece of the terms that starts at `begin`.
double RankRegression::find_quantiles(const Model& model, std::size_t begin, bool with_bends) {
  if (begin > 0) executor_->poll();
  quantiles_.clear();
  double sum = 0;
  for (std::size_t i = begin; i < std::min(begin + kTermsAtOnce, terms_.size()); ++i) {
    const Term& term = terms_[i];
    if (i == begin || term.history != terms_[i - 1].history)
      life_.assign(model, *coded_.stresses, term.history);
    if (!life_.valid()) return kInfinity;
    const double time = life_.time_at(Probability::from_cumhaz(term.cumhaz));
    if (!(time > 0 && time < kInfinity)) return kInfinity;
    quantiles_.push_back({time, with_bends && !is_steady(term.history) ? bend_at(life_, time) : 0});
    sum += term.weight * square(std::log(time) - term.log_time);
  }
  return sum;
}

// The log quantile y holds L = log S constant, and L falls with y at the rate t h. With g the
// gradient of log h and k the bend, differentiating that once and twice gives
//
//   y' = L' / (t h),   y'' = L'' / (t h) - g y' - y' g - k y' y'.
//
// At a constant stress t h depends on eta t alone, so k is g's entry for the rate's intercept.
void RankRegression::add_derivatives(const Vector& working, std::size_t begin, Expansion& total) {
  const int size = working.size();
  const auto parts = static_cast<std::size_t>(jet_parts(size));
  points_.clear();
  points_.reserve(2 * quantiles_.size());
  for (std::size_t i = 0; i < quantiles_.size(); ++i) {
    points_.add(quantiles_[i].time, terms_[begin + i].history, 1);
    points_.add(quantiles_[i].time, terms_[begin + i].history, 0, 1);
  }
  points_.code(coded_);
  grow(jets_, points_.count * parts);
  coded_.kernel().at_points(coded_, points_, working, Order::kHessian, scratch_, jets_.data());

  for (std::size_t i = 0; i < quantiles_.size(); ++i) {
    const Term& term = terms_[begin + i];
    const double* survival = &jets_[2 * i * parts];
    const double* hazard = survival + parts;
    const double* g = hazard + gradient_part(0);
    const double fall = std::exp(hazard[0] + points_.log_time[2 * i]);
    const double bend =
        is_steady(term.history) ? g[coded_.mode->rate().intercept] : quantiles_[i].bend;
    const double residual = std::log(quantiles_[i].time) - term.log_time;
    Vector slope(size);
    for (int a = 0; a < size; ++a) slope[a] = survival[gradient_part(a)] / fall;
    for (int a = 0; a < size; ++a) {
      total.gradient[a] += 2 * term.weight * residual * slope[a];
      for (int b = 0; b <= a; ++b) {
        const double curvature = survival[hessian_part(size, a, b)] / fall - g[a] * slope[b] -
                                 slope[a] * g[b] - bend * slope[a] * slope[b];
        total.hessian(a, b) += 2 * term.weight * (slope[a] * slope[b] + residual * curvature);
        total.hessian(b, a) = total.hessian(a, b);
      }
    }
  }
}

double RankRegression::value(const Vector& working) {
  const Model model = {*coded_.coding, working};
  double sum = constant_;
  for (std::size_t begin = 0; begin < terms_.size(); begin += kTermsAtOnce)
    sum += find_quantiles(model, begin, false);
  return sum;
}

void RankRegression::expand(const Vector& working, Expansion& result) {
  const Model model = {*coded_.coding, working};
  result.reset(working.size());
  result.value = constant_;
  for (std::size_t begin = 0; begin < terms_.size(); begin += kTermsAtOnce) {
    result.value += find_quantiles(model, begin, true);
    if (!std::isfinite(result.value)) return;
    add_derivatives(working, begin, result);
  }
}

}  // namespace accelife
