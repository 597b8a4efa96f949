#include "core/inference/information.h"

#include <functional>

#include "core/inference/simulated_cohort.h"
#include "core/inference/survivor_count.h"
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
Matrix inspected_information(const Life& life, const std::vector<double>& times,
                             const Cohort& cohort, Scores& scores) {
  SurvivorCount survivors(cohort);
  scores.evaluate(times.data(), times.size(), false);
  Matrix sum(scores.size());
  Vector change(scores.size());
  double before = 0;
  for (std::size_t k = 0; k < times.size(); ++k) {
    const double cumhaz = life.cumhaz(times[k]);
    if (cumhaz > 700) break;
    survivors.age_by(cumhaz - before);
    if (cumhaz - before > 1e-280) {
      for (int i = 0; i < change.size(); ++i) {
        change[i] = scores[k][i] - (before > 0 ? scores[k - 1][i] : 0);
      }
      add_outer(survivors.mean() / -std::expm1(before - cumhaz), change.begin(), sum);
    }
    survivors.withdraw_at(k);
    before = cumhaz;
  }
  return sum;
}

// Under any rule that cannot foresee a failure, each failure adds the square of its hazard's score.
Matrix simulated_information(const Model& model, const Design& design, const Cohort& cohort,
                             Scores& scores, Executor& executor) {
  Matrix sum(scores.size());
  std::vector<double> times;
  for_each_simulated_run(model, design, cohort, executor, [&](const Sample& run, double weight) {
    times.clear();
    for (std::size_t i = 0; i < run.rows; ++i) {
      if (run.status_of(i) == kFailed && run.time[i] > 0) times.push_back(run.time[i]);
    }
    scores.evaluate(times.data(), times.size(), true);
    for (std::size_t i = 0; i < times.size(); ++i) add_outer(weight, scores[i], sum);
  });
  return sum;
}

// The integral of E[units at risk] grad(log h) grad(log h)' dH, by Gauss panels in log H that end
// at the change times and are halved until their diagonals settle.
class HazardIntegral {
 public:
  HazardIntegral(const Life& life, const History& history, const RiskSet& risk, Scores& scores)
      : life_(life), history_(history), risk_(risk), scores_(scores) {}

  Matrix up_to(double end) {
    last_ = std::min(life_.cumhaz(end), risk_.horizon());
    const auto cover_span = [&](double from, double to, double count) { cover({from, to, count}); };
    if (!history_.repeats()) {
      history_.for_each_smooth_span(0, end, cover_span);
    } else if (last_ > 1e-280) {
      // A few cycles can stand for many only while the risk set changes little.
      for_each_range(life_.cumhaz_at_zero(), last_, 4, [&](double lower, double upper) {
        const double from = life_.time_at(Probability::from_log_cumhaz(lower));
        const double to = std::min(life_.time_at(Probability::from_log_cumhaz(upper)), end);
        if (to > from) history_.for_each_smooth_span(from, to, cover_span);
      });
    }
    return refined();
  }

 private:
  static constexpr double kTolerance = 1e-10;
  // Bounds the work where rounding error keeps a diagonal from settling.
  static constexpr int kMostSplits = 2000;
  // Scores are found for so many panels at once, since each call goes along the whole history.
  static constexpr std::size_t kBatch = 1024;

  struct Span {
    double from, to;  // times
    double count;
  };

  struct Panel {
    Span span;
    double from, to;
    std::vector<double> diagonal = {};
    double lost = 0;  // failures at times that a double cannot hold
    std::size_t first_node = 0;
    std::size_t nodes = 0;
  };

  // Divides cumulative hazards into ranges of log H that widen downwards.
  template <class Visit>
  void for_each_range(double from, double to, double fineness, Visit visit) const {
    const double top = std::log(to);
    const double bottom = std::max(std::log(from), std::log(std::min(to, risk_.onset())) - 34);
    const double turn = std::log(risk_.turn());
    for (double upper = top; upper > bottom;) {
      const double width = std::min(std::max(top - upper, 2.0), risk_.resolution(std::exp(upper)));
      const double lower =
          std::max({upper - width / fineness, bottom, upper > turn ? turn : bottom});
      visit(lower, std::exchange(upper, lower));
    }
  }

  void cover(Span span) {
    const double from = span.from == 0 ? life_.cumhaz_at_zero() : life_.cumhaz(span.from);
    const double to = std::min(life_.cumhaz(span.to), last_);
    if (!(to > from && to > 1e-280)) return;
    for_each_range(from, to, 1, [&](double lower, double upper) {
      pending_.push_back({span, lower, upper});
    });
  }

  void find_scores(Panel* panels, std::size_t count) {
    times_.clear();
    weights_.clear();
    for (Panel* panel = panels; panel != panels + count; ++panel) {
      panel->first_node = times_.size();
      const double earliest = panel->span.from * (1 + 1e-14);
      for_each_gauss_node(panel->from, panel->to, [&](double log_cumhaz, double weight) {
        const Probability node = Probability::from_log_cumhaz(log_cumhaz);
        const double time = life_.time_at(node);
        weight *= panel->span.count * node.cumhaz() * risk_.at(node.cumhaz());
        if (!(time > 1e-300 && time < 1e300)) {
          panel->lost += weight;
          return;
        }
        times_.push_back(std::min(std::max(time, earliest), panel->span.to));
        weights_.push_back(weight);
      });
      panel->nodes = times_.size() - panel->first_node;
    }
    scores_.evaluate(times_.data(), times_.size(), true);
  }

  // Returns the panel's failures.
  double integrate(Panel& panel, Matrix& sum) const {
    double failures = 0;
    panel.diagonal.assign(sum.size(), 0);
    for (std::size_t k = panel.first_node; k < panel.first_node + panel.nodes; ++k) {
      const double* score = scores_[k];
      failures += weights_[k];
      if (!std::all_of(score, score + sum.size(), [](double x) { return std::abs(x) < 1e150; })) {
        panel.lost += weights_[k];
        continue;
      }
      add_outer(weights_[k], score, sum);
      for (int i = 0; i < sum.size(); ++i) panel.diagonal[i] += weights_[k] * square(score[i]);
    }
    return failures;
  }

  Vector allowed_errors() {
    Matrix rough(scores_.size());
    for (std::size_t next = 0; next < pending_.size(); ++next) {
      if (next % kBatch == 0)
        find_scores(&pending_[next], std::min(kBatch, pending_.size() - next));
      integrate(pending_[next], rough);
    }
    Vector allowed(rough.size());
    for (int i = 0; i < rough.size(); ++i) allowed[i] = kTolerance * rough(i, i);
    return allowed;
  }

  Matrix refined() {
    const int size = scores_.size();
    const Vector allowed = allowed_errors();
    Matrix total(size);
    double failures = 0;
    double lost = 0;
    int splits = 0;
    std::vector<Panel> halves;
    for (std::size_t next = 0; next < pending_.size();) {
      halves.clear();
      for (std::size_t k = next; k < pending_.size() && halves.size() < kBatch; ++k) {
        const Panel& whole = pending_[k];
        const double middle = (whole.from + whole.to) / 2;
        halves.insert(halves.end(),
                      {{whole.span, whole.from, middle}, {whole.span, middle, whole.to}});
      }
      find_scores(halves.data(), halves.size());
      for (std::size_t k = 0; k < halves.size(); k += 2, ++next) {
        Panel& left = halves[k];
        Panel& right = halves[k + 1];
        Matrix sum = total;
        double met = integrate(left, sum);
        met += integrate(right, sum);
        bool settled = true;
        for (int i = 0; i < size; ++i) {
          settled &= std::abs(left.diagonal[i] + right.diagonal[i] - pending_[next].diagonal[i]) <=
                     allowed[i];
        }
        if (settled || ++splits > kMostSplits) {
          total = sum;
          failures += met;
          lost += left.lost + right.lost;
        } else {
          pending_.insert(pending_.end(), {left, right});
        }
      }
    }
    return lost > 1e-9 * failures ? Matrix(size, kNaN) : total;
  }

  const Life& life_;
  History history_;
  const RiskSet& risk_;
  Scores& scores_;
  double last_ = 0;  // the cumulative hazard at which the integral ends
  std::vector<Panel> pending_;
  std::vector<double> times_, weights_;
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
                            RiskSet& risk, Executor& executor) {
  const UnitLife life(model, design.stresses, cohort.history);
  const double rate = model.working[model.layout().rate().intercept];
  if (!life.valid() || !std::isfinite(rate) ||
      !model.shapes_in_domain(design.stresses, cohort.history)) {
    return Matrix(model.working.size(), kNaN);
  }
  Scores scores(model, design.stresses, cohort.history);
  Matrix sum;
  if (cohort.inspections >= 0) {
    sum = inspected_information(life, design.inspections[cohort.inspections].times, cohort, scores);
  } else if (model.layout().mode().traits().threshold >= 0 && !is_regular(life)) {
    return Matrix(model.working.size(), kNaN);
  } else {
    if (is_simulated(cohort)) {
      sum = simulated_information(model, design, cohort, scores, executor);
    } else {
      risk.assign(cohort, life, executor);
      const History history = {design.stresses, cohort.history};
      sum = HazardIntegral(life, history, risk, scores).up_to(cohort.stop.end);
    }
    if (life.cumhaz_at_zero() > 0) {
      const Matrix at_zero = inspected_information(life, {kFirstInstant}, cohort, scores);
      std::transform(sum.begin(), sum.end(), at_zero.begin(), sum.begin(), std::plus<>());
    }
  }
  for (int i = 0; i < sum.size(); ++i) {
    for (int j = 0; j < i; ++j) sum(j, i) = sum(i, j);
  }
  return sum;
}

}  // namespace accelife
