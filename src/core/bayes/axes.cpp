#include "core/bayes/axes.h"

#include "core/bayes/pivot.h"
#include "core/fit/walls.h"

namespace accelife {
namespace {

// The logarithm of log life's scatter, where a shape gives that and the pivot is a true one.
Affine log_scatter_of(const Mode& mode, const Pivot& pivot) {
  if (mode.traits().threshold >= 0 || mode.rate().linear) return {};
  for (const Predictor& shape : mode.shapes()) {
    const FarOut& far_out = shape.parameter->far_out;
    if (!far_out.scales_log_life) continue;
    return Affine().add(factor_at(shape, pivot.columns()).add_term(shape.intercept, 1),
                        far_out.scatter);
  }
  return {};
}

// A threshold lies below each history's age at its first failure, in the time of the intercept.
void add_threshold_ends(const Predictor& threshold, const Sample& sample, std::size_t mode,
                        bool several_modes, Axis& axis) {
  const Stresses& stresses = *sample.stresses;
  // There a threshold that has been passed may return.
  if (stresses.stepped() && threshold.has_slopes() && threshold.rate_power == 0) return;
  std::vector<double> first(stresses.histories, kInfinity);
  for (std::size_t i = 0; i < sample.rows; ++i) {
    double& own = first[sample.history_of(i)];
    // A failure without a cause may be another mode's.
    const bool is_own = !several_modes || sample.cause_of(i) == cause_for(mode);
    if (sample.status_of(i) != kSurvived && is_own) own = std::min(own, sample.last_seen(i));
  }
  for (std::size_t history = 0; history < first.size(); ++history) {
    if (first[history] == kInfinity) continue;
    End& age = axis.ceilings.emplace_back();
    History(stresses, history)
        .for_each_stress_met(first[history], [&](double length, const Vector& columns) {
          age.logs.push_back(Affine(std::log(length)).add(factor_at(threshold, columns), -1));
        });
  }
}

void add_walls(const Predictor& predictor, const Stresses& stresses, Axis& axis) {
  const Parameter& parameter = *predictor.parameter;
  const Range range = predictor.linear ? kPositive : parameter.links_of(parameter.bounds);
  for (const std::size_t row : extreme_rows(predictor, stresses)) {
    const Affine factor = factor_at(predictor, stresses, row);
    if (std::isfinite(range.lower))
      axis.floors.push_back({Affine(range.lower).add(factor, -1), {}});
    if (std::isfinite(range.upper))
      axis.ceilings.push_back({Affine(range.upper).add(factor, -1), {}});
  }
}

// The readings show the wear at the pivot, of which the log rate is the logarithm over the power.
void suit_to_readings(const Layout& layout, const Vector& near, Axis& axis) {
  const Degradation& own = *layout.degradation();
  const int i = axis.coefficient;
  const Affine inverse_power = Affine().add_term(own.power, -1);
  if (i == own.initial) {
    axis.origin = Curved(Affine(near[i]));
    axis.log_unit.add_constant(std::log(own.unit));
  } else if (layout[i].predictor->linear) {
    const double log_unit = std::log(own.unit);
    axis.log_unit.add_constant(-log_unit * std::exp(-near[own.power]));
    axis.log_unit.add_exponential(inverse_power, log_unit);
    axis.origin = {};
  } else if (i == own.rate) {
    const double log_wear = (near[i] - axis.origin.at(near)) * std::exp(near[own.power]);
    axis.origin.add_exponential(inverse_power, log_wear);
  }
}

// A shape without a unit comes before the rate, whose factor multiplies the others.
int stage_of(const Coefficient& coefficient) {
  const Predictor& predictor = *coefficient.predictor;
  if (!coefficient.is_intercept()) return predictor.is_rate() ? 2 : 0;
  return predictor.is_rate() || predictor.rate_power != 0 ? 3 : 1;
}

}  // namespace

std::vector<Axis> axes_of(const Coding& coding, const Sample& sample, const Box& support,
                          const std::vector<Prior>& priors, const Vector& near) {
  const Layout& layout = *coding.layout;
  const Stresses& stresses = *sample.stresses;
  std::vector<Pivot> pivots;
  for (std::size_t m = 0; m < layout.modes().size(); ++m) pivots.emplace_back(coding, sample, m);
  std::vector<Axis> axes;
  for (const int i : support.free()) {
    const Coefficient& coefficient = layout[i];
    const Predictor& predictor = *coefficient.predictor;
    Axis& axis = axes.emplace_back(Axis{i});
    if (std::isfinite(support.lower[i])) axis.floors.push_back({Affine(support.lower[i]), {}});
    if (std::isfinite(support.upper[i])) axis.ceilings.push_back({Affine(support.upper[i]), {}});
    if (coefficient.squared()) continue;
    const auto m = static_cast<std::size_t>(layout.mode_of(i));
    const Mode& mode = layout.modes()[m];
    const Pivot& pivot = pivots[m];
    if (predictor.linear) {
      const double rate = near[predictor.intercept] + factor_at(predictor, coding.centre).at(near);
      axis.log_unit.add_constant(rate > 0 ? std::log(rate) : -pivot.log_time());
    }
    if (!coefficient.is_intercept()) {
      axis.origin = Curved(Affine(near[i]));
      axis.log_unit.add_constant(-std::log(coding.scale[coefficient.column]));
    } else if (!predictor.linear) {
      (coefficient.logged ? axis.origin : axis.log_unit) = pivot.log_size(predictor);
    }
    if (coefficient.is_intercept() && (predictor.linear || predictor.has_walls())) {
      add_walls(predictor, stresses, axis);
    }
    if (mode.traits().threshold >= 0 && i == mode.predictors[mode.traits().threshold].intercept) {
      add_threshold_ends(predictor, sample, m, pivots.size() > 1, axis);
    }
    if (layout.degradation() != nullptr) suit_to_readings(layout, near, axis);
    // Under steps a slope shifts ages by no fixed amount, so the scatter is not its unit. Nor is it
    // the intercept's where batches differ.
    const bool shifts_log_life =
        predictor.is_rate() &&
        (coefficient.is_intercept() ? !layout.has_batches() : !stresses.stepped());
    if (shifts_log_life && priors[i].is_flat() && axis.sides() == 0) {
      axis.log_unit.add(log_scatter_of(mode, pivot), 1);
    }
  }
  std::stable_sort(axes.begin(), axes.end(), [&](const Axis& x, const Axis& y) {
    return stage_of(layout[x.coefficient]) < stage_of(layout[y.coefficient]);
  });
  return axes;
}

}  // namespace accelife
