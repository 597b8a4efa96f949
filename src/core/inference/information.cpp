#include "core/inference/information.h"

#include <functional>

#include "core/inference/failure_count.h"
#include "core/model/kernel.h"
#include "core/model/unit_life.h"
#include "core/numeric/quadrature.h"

namespace accelife {
namespace {

// Adds weight g g' to the lower triangle.
void add_outer(double weight, const double* gradient, Matrix& sum) {
  for (int i = 0; i < sum.size(); ++i) {
    for (int j = 0; j <= i; ++j) sum(i, j) += weight * gradient[i] * gradient[j];
  }
}

// Gradients of log S or log h at some times under one history.
class Scores {
 public:
  Scores(const Model& model, const Stresses& stresses, std::size_t history)
      : model_(model), coded_(coded_stresses(model.coding, stresses)), history_(history) {}

  int size() const { return model_.working.size(); }
  const double* operator[](std::size_t point) const {
    return &jets_[point * parts() + gradient_part(0)];
  }

  void evaluate(const double* times, std::size_t count, bool of_hazard) {
    points_.clear();
    points_.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
      points_.add(times[i], history_, of_hazard ? 0 : 1, of_hazard ? 1 : 0);
    }
    points_.code(coded_);
    jets_.resize(count * parts());
    coded_.kernel().at_points(coded_, points_, model_.working, Order::kGradient, scratch_,
                              jets_.data());
  }

 private:
  std::size_t parts() const { return jet_parts(size(), Order::kGradient); }

  const Model& model_;
  CodedStresses coded_;
  std::size_t history_;
  Points points_;
  Scratch scratch_;
  std::vector<double> jets_;
};

// Each interval is a binomial trial of the units that reach it.
Matrix inspected_information(const Life& life, const std::vector<double>& times, double units,
                             Scores& scores) {
  scores.evaluate(times.data(), times.size(), false);
  Matrix sum(scores.size());
  Vector change(scores.size());
  double before = 0;
  for (std::size_t k = 0; k < times.size(); ++k) {
    const double cumhaz = life.cumhaz(times[k]);
    if (cumhaz > 700) break;
    if (cumhaz - before > 1e-280) {
      for (int i = 0; i < change.size(); ++i) {
        change[i] = scores[k][i] - (before > 0 ? scores[k - 1][i] : 0);
      }
      add_outer(units * std::exp(-cumhaz) / -std::expm1(before - cumhaz), change.begin(), sum);
    }
    before = cumhaz;
  }
  return sum;
}

// The expected units at risk, as a function of the cumulative hazard.
class RiskSet {
 public:
  RiskSet(double units, const std::vector<double>& at_risk, Executor& executor)
      : units_(units), counted_(at_risk, at_risk, executor) {
    if (at_risk.empty()) return;
    double mean = 0;
    double variance = 0;
    for (const double rate : at_risk) {
      failures_at_.push_back(mean += 1 / rate);
      variance += 1 / square(rate);
    }
    horizon_ = mean + 10 * std::sqrt(variance) + kTail / at_risk.back();
  }

  double at(double cumhaz) const {
    return failures_at_.empty() ? units_ * std::exp(-cumhaz) : counted_.at(cumhaz);
  }
  // Nothing happens later than the horizon, and the set is still whole well before the onset.
  double horizon() const { return horizon_; }
  double onset() const { return failures_at_.empty() ? 1 : failures_at_[0]; }

  // The widest panel in log H that resolves the set up to here. Withdrawals at failure j are
  // spread over at least 1 / sqrt(j).
  double resolution(double cumhaz) const {
    const auto failures =
        std::upper_bound(failures_at_.begin(), failures_at_.end(), cumhaz) - failures_at_.begin();
    return failures > 0 ? 8 / std::sqrt(static_cast<double>(failures)) : kInfinity;
  }

 private:
  static constexpr double kTail = 45;

  double units_;
  CountMean counted_;
  std::vector<double> failures_at_;  // the mean cumulative hazard at each
  double horizon_ = kTail;
};

// The integral of E[units at risk] grad(log h) grad(log h)' dH, by Gauss panels in log H that end
// at the change times and are halved until their diagonals settle.
class HazardIntegral {
 public:
  HazardIntegral(const Life& life, const RiskSet& risk, Scores& scores)
      : life_(life), risk_(risk), scores_(scores) {}

  Matrix up_to(double end) {
    const double last = std::min(life_.cumhaz(end), risk_.horizon());
    for (std::size_t step = 0; step < life_.steps(); ++step) {
      const double from = step == 0 ? life_.cumhaz_at_zero() : life_.cumhaz(life_.start_of(step));
      const double to = std::min(life_.cumhaz(end_of(step)), last);
      if (to > from && to > 1e-280) cover(step, from, to);
    }
    return refined();
  }

 private:
  static constexpr double kTolerance = 1e-10;
  // Bounds the work where rounding error keeps a diagonal from settling.
  static constexpr int kMostSplits = 2000;

  struct Panel {
    std::size_t step;
    double from, to;
    Vector diagonal = {};
    double failures = 0;
    double lost = 0;  // failures at times that a double cannot hold
  };

  double end_of(std::size_t step) const {
    return step + 1 < life_.steps() ? life_.start_of(step + 1) : kInfinity;
  }

  void cover(std::size_t step, double from, double to) {
    const double top = std::log(to);
    const double bottom = std::max(std::log(from), std::log(std::min(to, risk_.onset())) - 34);
    Matrix unused(scores_.size());
    for (double upper = top; upper > bottom;) {
      const double width = std::min(std::max(top - upper, 2.0), risk_.resolution(std::exp(upper)));
      const double lower = std::max(upper - width, bottom);
      pending_.push_back(integrate({step, lower, upper}, unused));
      upper = lower;
    }
  }

  Panel integrate(Panel panel, Matrix& sum) {
    const double earliest = std::nextafter(life_.start_of(panel.step), kInfinity);
    std::array<double, kGaussNodes> times{}, weights{};
    std::size_t count = 0;
    for_each_gauss_node(panel.from, panel.to, [&](double log_cumhaz, double weight) {
      const Probability node = Probability::from_log_cumhaz(log_cumhaz);
      const double time = life_.time_at(node);
      weight *= node.cumhaz() * risk_.at(node.cumhaz());
      const bool held = time > 1e-300 && time < 1e300;
      (held ? panel.failures : panel.lost) += weight;
      if (!held) return;
      times[count] = std::min(std::max(time, earliest), end_of(panel.step));
      weights[count++] = weight;
    });
    scores_.evaluate(times.data(), count, true);
    panel.diagonal.assign(sum.size());
    for (std::size_t k = 0; k < count; ++k) {
      const double* score = scores_[k];
      if (!std::all_of(score, score + sum.size(), [](double x) { return std::abs(x) < 1e150; })) {
        panel.lost += weights[k];
        continue;
      }
      add_outer(weights[k], score, sum);
      for (int i = 0; i < sum.size(); ++i) panel.diagonal[i] += weights[k] * square(score[i]);
    }
    return panel;
  }

  Matrix refined() {
    const int size = scores_.size();
    Vector allowed(size);
    for (const Panel& panel : pending_) {
      for (int i = 0; i < size; ++i) allowed[i] += kTolerance * panel.diagonal[i];
    }
    Matrix total(size);
    double failures = 0;
    double lost = 0;
    int splits = 0;
    for (std::size_t next = 0; next < pending_.size(); ++next) {
      const Panel whole = pending_[next];
      const double middle = (whole.from + whole.to) / 2;
      Matrix sum = total;
      const Panel left = integrate({whole.step, whole.from, middle}, sum);
      const Panel right = integrate({whole.step, middle, whole.to}, sum);
      bool settled = true;
      for (int i = 0; i < size; ++i) {
        settled &= std::abs(left.diagonal[i] + right.diagonal[i] - whole.diagonal[i]) <= allowed[i];
      }
      if (settled || ++splits > kMostSplits) {
        total = sum;
        failures += left.failures + right.failures;
        lost += left.lost + right.lost;
      } else {
        pending_.insert(pending_.end(), {left, right});
      }
    }
    return lost > 1e-9 * failures ? Matrix(size, kNaN) : total;
  }

  const Life& life_;
  const RiskSet& risk_;
  Scores& scores_;
  std::vector<Panel> pending_;
};

// The information on a threshold is finite only if H leaves it faster than the square of the age,
// and the integral reaches far enough only if it does so by a margin.
bool is_regular(const Life& life) {
  constexpr double kLeastPower = 2.5;
  const auto time_at = [&](double log_cumhaz) {
    return life.time_at(Probability::from_log_cumhaz(log_cumhaz));
  };
  const double early = time_at(-20) - time_at(-22);
  const double late = time_at(-18) - time_at(-20);
  return early > 0 && 2 / std::log(late / early) > kLeastPower * (1 - 1e-3);
}

}  // namespace

Model recoded(const Model& model, const Stresses& stresses) {
  const Vector link = model.coding.to_link(model.working);
  Model result = model;
  result.coding.centre_on(stresses);
  const auto rescale = [&](double time_scale) {
    if (time_scale > 1e-300 && time_scale < 1e300) result.coding.time_scale = time_scale;
    result.working = result.coding.to_working(link);
  };
  rescale(1);
  rescale(std::exp(-result.working[model.layout().rate().intercept]));
  if (const UnitLife life(result, stresses, 0); life.valid()) {
    rescale(life.time_at(Probability::from_cumhaz(std::min(life.cumhaz(kInfinity) / 2, 1.0))));
  }
  return result;
}

Matrix expected_information(const Model& model, const Design& design, const Cohort& cohort,
                            Executor& executor) {
  const UnitLife life(model, design.stresses, cohort.history);
  const double rate = model.working[model.layout().rate().intercept];
  if (!life.valid() || !std::isfinite(rate) ||
      !model.shapes_in_domain(design.stresses, cohort.history)) {
    return Matrix(model.working.size(), kNaN);
  }
  Scores scores(model, design.stresses, cohort.history);
  Matrix sum;
  if (cohort.inspections >= 0) {
    sum = inspected_information(life, design.inspections[cohort.inspections].times, cohort.units,
                                scores);
  } else if (model.layout().mode().traits().threshold >= 0 && !is_regular(life)) {
    return Matrix(model.working.size(), kNaN);
  } else {
    const RiskSet risk(cohort.units, units_at_risk(cohort), executor);
    sum = HazardIntegral(life, risk, scores).up_to(cohort.end);
    if (life.cumhaz_at_zero() > 0) {
      const Matrix at_zero = inspected_information(life, {kFirstInstant}, cohort.units, scores);
      std::transform(sum.begin(), sum.end(), at_zero.begin(), sum.begin(), std::plus<>());
    }
  }
  for (int i = 0; i < sum.size(); ++i) {
    for (int j = 0; j < i; ++j) sum(j, i) = sum(i, j);
  }
  return sum;
}

}  // namespace accelife
