#include "core/bayes/propriety.h"

#include "core/fit/existence.h"
#include "core/fit/mode_fits.h"
#include "core/optimize/newton.h"

namespace accelife {
namespace {

// A plateau lower than this, in log density, holds no mass under any prior that one would write.
constexpr double kNegligible = 20;
constexpr double kFarUnits = 30;

// The failures that are known to have lasted some time. Each loses as the scatter grows, unless
// every unit at its level entered late: a loose rate then takes those lives to a Pareto's.
double timed_failures(const Sample& sample, bool rate_is_loose) {
  std::vector<bool> seen_new(sample.stresses->histories, !rate_is_loose);
  for (std::size_t i = 0; i < sample.rows; ++i) {
    if (sample.entry_of(i) == 0 && sample.count_of(i) > 0) seen_new[sample.history_of(i)] = true;
  }
  return sum_over(sample.rows, [&](std::size_t i) {
    const int status = sample.status_of(i);
    const bool timed = status == kFailed || (status == kFailedBetween && sample.time[i] > 0);
    return timed && seen_new[sample.history_of(i)] ? sample.count_of(i) : 0;
  });
}

// As the scatter grows, each timed failure divides the likelihood by it, and each flat coefficient
// of the rate multiplies the room in which the likelihood holds. A linear law's slopes have walls.
Diagnosis examine_scatter(const Mode& mode, const Sample& sample, const Box& support,
                          const Box& flat, const std::vector<Prior>& priors) {
  int loose = 0;
  for (const int i : mode.rate().coefficients()) loose += flat.fixed(i) ? 0 : 1;
  if (mode.rate().linear) loose = std::min(loose, 1);
  for (const Predictor& shape : mode.shapes()) {
    const int side = shape.parameter->far_out.scatter;
    const int i = shape.intercept;
    const bool open = side != 0 && std::isinf(side > 0 ? support.upper[i] : support.lower[i]);
    if (!open || (side > 0 && !priors[i].is_flat())) continue;
    if (timed_failures(sample, loose > 0) + priors[i].order_at_zero() <= loose)
      return {Problem::kTooFewPoints, i, side};
  }
  return {};
}

// The least value with coordinate k held, since a plateau may suit other values of the rest.
double least_across(PosteriorDensity& density, const Vector& x, int k) {
  Box across(x.size());
  across.fix(k, x[k]);
  return newton(density, x, across, Box(x.size()), {1e-2, 30}).value;
}

// A coefficient with a proper prior is as good as known. So is one between bounds, and a rate above
// a bound where nothing failed.
Diagnosis examine_one_mode(const Coding& coding, const Sample& sample, const Box& support,
                           const std::vector<Prior>& priors, const Vector& near) {
  Box flat = support;
  for (const int i : support.free()) {
    const Coefficient& coefficient = (*coding.layout)[i];
    const bool falls = coefficient.is_intercept() && coefficient.predictor->is_rate() &&
                       coefficient.logged && sample.failures() == 0;
    const bool enclosed =
        std::isfinite(support.lower[i]) && (falls || std::isfinite(support.upper[i]));
    if (!priors[i].is_flat() || enclosed) flat.fix(i, near[i]);
  }
  Diagnosis found = examine(coding, sample, flat, {});
  if (found.problem == Problem::kNone)
    return examine_scatter(coding.layout->mode(), sample, support, flat, priors);
  if (found.culprit < 0 || flat.fixed(found.culprit)) {
    const Subset free = flat.free();
    found.culprit = free[found.problem == Problem::kNoFailures ? 0 : free.size() - 1];
  }
  return found;
}

}  // namespace

// The slopes of a shape without a logarithm can take it to 0, where they cease to matter.
bool needs_prior(const Coefficient& coefficient) {
  const Predictor& predictor = *coefficient.predictor;
  const bool levels_off = predictor.parameter->far_out.levels_off;
  if (coefficient.is_intercept()) return levels_off;
  return !predictor.is_rate() && (levels_off || !predictor.parameter->logged());
}

Diagnosis examine_flat_priors(const Fitter& fitter, const Box& support,
                              const std::vector<Prior>& priors, const Vector& near) {
  if (fitter.modes() == nullptr)
    return examine_one_mode(fitter.coding(), fitter.sample(), support, priors, near);
  for (std::size_t m = 0; m < fitter.modes()->parts().size(); ++m) {
    const ModeFits::Part& part = fitter.modes()->parts()[m];
    const ModeView& view = part.view;
    const auto first = priors.begin() + view.first;
    const Diagnosis own = examine_one_mode(view.coding, part.fitter.sample(), view.own(support),
                                           {first, first + view.size()}, view.own(near));
    if (own.problem != Problem::kNone) return part.in_whole(own, m);
  }
  return {};
}

Diagnosis examine_mode(PosteriorDensity& density, const std::vector<Prior>& priors,
                       const Minimum& mode) {
  Coordinates& coordinates = density.coordinates();
  const auto is_flat = [&](int k) { return priors[coordinates.coefficient(k)].is_flat(); };
  if (mode.stop == Stop::kRunaway) {
    int furthest = -1;
    for (int k = 0; k < coordinates.size(); ++k) {
      if (is_flat(k) && mode.drift[k] != 0) furthest = k;
    }
    if (furthest >= 0) return {Problem::kRunaway, coordinates.coefficient(furthest)};
  }
  for (int k = 0; k < coordinates.size(); ++k) {
    if (!is_flat(k)) continue;
    for (const int side : {-1, 1}) {
      const Vector link = density.link_at(mode.at);
      const double reach = side * kFarUnits * std::abs(coordinates.unit(k));
      Vector x;
      const auto value_at = [&](double reaches) {
        Vector far = link;
        far[coordinates.coefficient(k)] += reaches * reach;
        x = coordinates.of_link(far);
        const double missed =
            coordinates.link()[coordinates.coefficient(k)] - far[coordinates.coefficient(k)];
        return std::abs(missed) < 1e-3 * std::abs(reach) ? density.value(x) : kInfinity;
      };
      const double halfway = value_at(50);
      if (value_at(100) < halfway + 1 && least_across(density, x, k) < mode.value + kNegligible) {
        return {Problem::kFlat, coordinates.coefficient(k), side};
      }
    }
  }
  return {};
}

}  // namespace accelife
