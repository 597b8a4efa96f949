#include "core/strength/comparison.h"

#include <optional>

#include "core/numeric/normal.h"
#include "core/strength/logit_bounds.h"
#include "core/strength/overlap.h"

namespace accelife {
namespace {

using Gradients = std::array<Vector, 2>;  // in each source's working coefficients

struct Side {
  const Model& model;
  const Stresses& conditions;
  std::size_t history;
  std::size_t source;

  UnitLife life() const { return {model, conditions, history}; }
};

// Are the two hazards in a fixed ratio, and so far from falling that every unit fails in the end?
bool proportional(const Model& model) {
  const Mode& mode = model.layout().mode();
  const int b = common_shape_at(model.layout());
  return mode.traits().proportional_hazard && !mode.has_varying_shape() &&
         (b < 0 || model.working[b] >= 0);
}

// Then logit R is the log of that ratio.
double log_rate_ratio(const Side& strength, Gradients* gradients) {
  Evaluator evaluator(strength.conditions);
  Vector own;
  const bool wanted = gradients != nullptr;
  const double logit =
      evaluator.link(strength.model, {Kind::kParameter, 1}, wanted ? gradients->data() : nullptr) -
      evaluator.link(strength.model, {Kind::kParameter, 0}, wanted ? &own : nullptr);
  for (int i = 0; i < own.size(); ++i) (*gradients)[0][i] -= own[i];
  return logit;
}

// Adds the gradient of the sum of share * log S over the nodes, divided by `divisor`.
void add_gradient(const Side& side, const std::vector<Overlap::Node>& nodes, double divisor,
                  Gradients& gradients) {
  Points points;
  points.reserve(nodes.size());
  for (const Overlap::Node& node : nodes) {
    // A time this late stands in for infinity, as it does in Family::tails().
    points.add(node.time < kInfinity ? node.time : kEndOfTime, side.history, node.share / divisor);
  }
  const CodedStresses coded = coded_stresses(side.model.coding, side.conditions);
  points.code(coded);
  Scratch scratch;
  Vector own(side.model.working.size());
  coded.kernel().loss_adding_gradient(coded, points, {}, side.model.working, scratch, own);
  for (int i = 0; i < own.size(); ++i) gradients[side.source][i] += own[i];
}

double integrated_logit(const Side& strength, const Side& stress, Gradients* gradients) {
  const UnitLife strong = strength.life();
  const UnitLife load = stress.life();
  if (!strong.valid() || !load.valid()) return kNaN;
  const Overlap overlap(strong, load);
  const double logit = std::log(overlap.above()) - std::log(overlap.below());
  if (gradients == nullptr) return logit;

  const double start = std::isfinite(logit) ? 0 : kNaN;
  for (const Side* side : {&strength, &stress}) {
    (*gradients)[side->source].assign(side->model.working.size(), start);
  }
  if (!std::isfinite(logit)) return logit;
  // R is the mean of the strength's survival, and 1 - R that of the stress's.
  const double spread = overlap.above() * overlap.below();
  add_gradient(strength, overlap.nodes(), spread, *gradients);
  std::vector<Overlap::Node> nodes = Overlap(load, strong).nodes();
  // No stress is below a strength of 0.
  const auto at_zero = [](const Overlap::Node& node) { return node.time == 0; };
  nodes.erase(std::remove_if(nodes.begin(), nodes.end(), at_zero), nodes.end());
  const double tie = std::exp(-strong.cumhaz(kInfinity) - load.cumhaz(kInfinity));
  if (tie > 0) nodes.push_back({kInfinity, tie});
  add_gradient(stress, nodes, -spread, *gradients);
  return logit;
}

double logit_under(const Comparison& comparison, const Model& first, const Model& last,
                   Gradients* gradients) {
  const std::size_t second = comparison.size() - 1;
  const Side strength = {first, comparison.front().conditions, 0, 0};
  const Side stress = {last, comparison.back().conditions, 1 - second, second};
  return second == 0 && proportional(first) ? log_rate_ratio(strength, gradients)
                                            : integrated_logit(strength, stress, gradients);
}

double logit_with(const Comparison& comparison, Gradients* gradients) {
  for (const Source& source : comparison) {
    for (std::size_t history = 0; history < source.conditions.histories; ++history) {
      if (!source.fitted.model.shapes_in_domain(source.conditions, history)) return kNaN;
    }
  }
  return logit_under(comparison, comparison.front().fitted.model, comparison.back().fitted.model,
                     gradients);
}

// x' V y, which is NaN if the information gives no variance for a coefficient that matters.
double covariance_between(const Source& source, const Vector& x, const Vector& y) {
  if (source.known) return 0;
  const Covariance& covariance = source.fitted.covariance;
  if (covariance.working.size() == 0) return kNaN;
  double sum = 0;
  for (int i = 0; i < x.size(); ++i) {
    for (int j = 0; j < y.size(); ++j) {
      if (x[i] == 0 || y[j] == 0) continue;
      if (covariance.lacks(i) || covariance.lacks(j)) return kNaN;
      sum += x[i] * covariance.working(i, j) * y[j];
    }
  }
  return sum;
}

// Refits under a prior would leave out the doubt that it states, so a posterior's own draws stand
// in. They are picked at random, since the chains of two fits may share a seed.
Draws resample(const Fitted& fitted, std::size_t reps, StreamKey key, Executor& executor) {
  if (fitted.posterior == nullptr) return Bootstrap(fitted, reps, key, executor).draws();
  Model model = fitted.posterior->blank();
  Draws picked(model.coding, reps);
  Stream stream(key);
  const auto size = static_cast<double>(fitted.posterior->size());
  for (std::size_t i = 0; i < reps; ++i) {
    fitted.posterior->load(static_cast<std::size_t>(std::min(size * stream.uniform(), size - 1)),
                           model);
    picked.set(i, model.coding.time_scale, model.working);
  }
  return picked;
}

std::size_t count_columns(const Comparison& comparison) {
  std::size_t columns = 1;
  for (const Source& source : comparison) columns += source.terms.size();
  return columns;
}

}  // namespace

Interval wald_logit(const Comparison& comparison, const IntervalRequest& request) {
  Gradients gradients;
  Interval logit = {logit_with(comparison, &gradients)};
  double variance = 0;
  for (std::size_t k = 0; k < comparison.size(); ++k) {
    variance += covariance_between(comparison[k], gradients[k], gradients[k]);
  }
  logit.se = std::sqrt(variance);
  if (request.method == IntervalMethod::kNone) return logit;
  const auto end = [&](double beyond, double side) {
    if (beyond == 0) return side * kInfinity;
    return logit.estimate + side * normal_deviate(beyond) * logit.se;
  };
  logit.lower = end(request.below, -1);
  logit.upper = end(request.above, 1);
  return logit;
}

double logit_of(const Comparison& comparison) { return logit_with(comparison, nullptr); }

JointLink logit_link(const Comparison& comparison) {
  return [&comparison](const Models& models, Vector* gradient) {
    const Source& first = comparison.front();
    const Source& last = comparison.back();
    Gradients own;
    const double logit = logit_under(comparison, first.known ? first.fitted.model : models.front(),
                                     last.known ? last.fitted.model : models.back(),
                                     gradient != nullptr ? &own : nullptr);
    if (gradient == nullptr) return logit;
    int size = 0;
    for (const Model& model : models) size += model.working.size();
    gradient->assign(size, kNaN);
    double* next = gradient->begin();
    for (std::size_t k = 0; k < comparison.size(); ++k) {
      if (!comparison[k].known) next = std::copy(own[k].begin(), own[k].end(), next);
    }
    return logit;
  };
}

std::vector<double> covariance_of(const Comparison& comparison) {
  const std::size_t size = count_columns(comparison);
  std::vector<double> result(size * size);
  Gradients of_logit;
  logit_with(comparison, &of_logit);
  std::size_t next = 1;
  for (std::size_t k = 0; k < comparison.size(); ++k) {
    const Source& source = comparison[k];
    const Model& model = source.fitted.model;
    Evaluator evaluator(source.conditions);
    std::vector<std::pair<std::size_t, Vector>> rows = {{0, of_logit[k]}};
    for (const Quantity& term : source.terms) {
      Vector gradient;
      const double slope = link_slope(term, model.layout(), evaluator.link(model, term, &gradient));
      const bool fixed = term.kind == Kind::kCoefficient &&
                         source.fitted.bounds.fixed(static_cast<int>(term.index));
      for (double& entry : gradient) entry = fixed ? 0 : entry * slope;
      rows.emplace_back(next++, gradient);
    }
    for (const auto& [i, x] : rows) {
      for (const auto& [j, y] : rows) result[i * size + j] += covariance_between(source, x, y);
    }
  }
  return result;
}

std::vector<std::vector<double>> bootstrap_of(const Comparison& comparison,
                                              const IntervalRequest& request, Executor& executor) {
  std::array<std::optional<Draws>, 2> refits;
  for (std::size_t k = 0; k < comparison.size(); ++k) {
    if (comparison[k].known) continue;
    refits[k] = resample(comparison[k].fitted, request.reps, key_for(k, request.key), executor);
  }
  std::vector<std::vector<double>> columns(count_columns(comparison),
                                           std::vector<double>(request.reps, kNaN));
  const auto fill = [&](std::size_t i, std::vector<Model>& models) {
    std::size_t column = 1;
    for (std::size_t k = 0; k < comparison.size(); ++k) {
      if (const auto& refit = refits[k]; refit && !refit->load(i, models[k])) return;
      Evaluator evaluator(comparison[k].conditions);
      for (const Quantity& term : comparison[k].terms) {
        columns[column++][i] = evaluator.value(models[k], comparison[k].fitted.bounds, term);
      }
    }
    columns[0][i] = logit_under(comparison, models.front(), models.back(), nullptr);
  };
  executor.run(request.reps, [&](std::size_t begin, std::size_t end) {
    std::vector<Model> models;
    for (std::size_t k = 0; k < comparison.size(); ++k) {
      const auto& refit = refits[k];
      models.push_back(refit ? refit->blank() : comparison[k].fitted.model);
    }
    for (std::size_t i = begin; i < end; ++i) fill(i, models);
  });

  std::size_t kept = 0;
  for (std::size_t i = 0; i < request.reps; ++i) {
    if (std::isnan(columns[0][i])) continue;
    for (std::vector<double>& column : columns) column[kept] = column[i];
    ++kept;
  }
  for (std::vector<double>& column : columns) column.resize(kept);
  return columns;
}

Intervals intervals_of(const Comparison& comparison, const IntervalRequest& request,
                       Executor& executor) {
  // The bootstrap keeps the Wald standard errors, and the limit of a side that is left open.
  const bool resampled = request.method == IntervalMethod::kBootstrap;
  IntervalRequest own = request;
  if (resampled) own.method = IntervalMethod::kWald;
  Intervals result = {{wald_logit(comparison, own)}};
  result.failed_replicates = refine_logit(comparison, request, executor, result.of.front());
  for (const Source& source : comparison) {
    if (source.terms.empty()) continue;
    const Intervals terms =
        intervals(source.fitted, source.conditions, source.terms, own, executor);
    result.of.insert(result.of.end(), terms.of.begin(), terms.of.end());
    result.failed_replicates = std::max(result.failed_replicates, terms.failed_replicates);
  }
  if (!resampled) return result;

  std::vector<std::vector<double>> columns = bootstrap_of(comparison, request, executor);
  result.failed_replicates = request.reps - columns[0].size();
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (request.below > 0) result.of[j].lower = percentile(columns[j], request.below);
    if (request.above > 0) result.of[j].upper = percentile(columns[j], 1 - request.above);
  }
  return result;
}

Interval as_chance(const Interval& logit, const IntervalRequest& request) {
  const double estimate = logistic(logit.estimate);
  const double slope = estimate * logistic(-logit.estimate);
  const auto end = [&](double at) {
    const bool plain = request.method == IntervalMethod::kWaldPlain && std::isfinite(at);
    return plain ? estimate + slope * (at - logit.estimate) : logistic(at);
  };
  return {estimate, slope * logit.se, end(logit.lower), end(logit.upper)};
}

}  // namespace accelife
