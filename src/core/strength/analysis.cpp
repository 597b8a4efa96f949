#include "core/strength/analysis.h"

#include "core/numeric/statistics.h"

namespace accelife {
namespace {

struct CommonShape {
  double b = 0;
  bool known = true;
};

CommonShape shape_of(const Fitted& fitted) {
  const int at = common_shape_at(fitted.model.layout());
  if (at < 0) return {};
  return {fitted.bounds.clamp(at, fitted.model.coding.link(at, fitted.model.working)),
          fitted.bounds.fixed(at)};
}

// 2 a B is chi-squared on 2 r degrees of freedom, or on 2 r - 2 without the first spacing.
Both f_bounds(const Fitted& fitted, const StrengthAnalysis& analysis, Executor& executor) {
  const TimeOnTest exposure(*fitted.sample, executor);
  const bool dropped = analysis.exact == Exact::kFPaper;
  const Both totals =
      exposure.log_totals(shape_of(fitted).b, dropped ? exposure.first_failure() : Both{});
  Both shapes = exposure.failures();
  if (dropped) shapes = {shapes[0] - 1, shapes[1] - 1};
  const double shift = totals[0] - totals[1];
  if (std::min(shapes[0], shapes[1]) < 1 || !std::isfinite(shift)) return {kNaN, kNaN};
  const LogitDistribution pivot(shapes, {{shift, 1}});
  return {pivot.quantile(analysis.request.below), pivot.quantile(1 - analysis.request.above)};
}

Both credible_bounds(const LogitDistribution& distribution, std::vector<double> draws,
                     const StrengthAnalysis& analysis) {
  const double below = analysis.request.below;
  const double above = analysis.request.above;
  if (analysis.exact == Exact::kHpd && below > 0 && above > 0) {
    const double level = 1 - below - above;
    return draws.empty() ? distribution.shortest(level) : shortest_among(std::move(draws), level);
  }
  const auto quantile = [&](double p) {
    return draws.empty() || p == 0 || p == 1 ? distribution.quantile(p) : percentile(draws, p);
  };
  return {quantile(below), quantile(1 - above)};
}

PosteriorMoments moments_of(const LogitDraws& draws) {
  std::vector<Shift> logits;
  logits.reserve(draws.logits.size());
  const double weight = 1 / static_cast<double>(draws.logits.size());
  for (const double logit : draws.logits) logits.push_back({logit, weight});
  return moments_of(logits);
}

// Returns the bounds on logit R.
Both find_posterior(const Fitted& fitted, const StrengthAnalysis& analysis, Executor& executor,
                    Findings& findings) {
  const TimeOnTest exposure(*fitted.sample, executor);
  const CommonShape shape = shape_of(fitted);
  const RatePosterior posterior(exposure, analysis.prior, shape.b, shape.known);
  if (!posterior.valid()) return {kNaN, kNaN};
  const LogitDistribution& distribution =
      findings.distribution.emplace(posterior.shapes(), posterior.shifts());
  findings.moments = distribution.moments();
  if (analysis.compute == Compute::kLindley) {
    const PosteriorMoments means = posterior.lindley();
    const bool in_range = means.mean >= 0 && means.complement >= 0;
    findings.moments.mean = in_range ? means.mean : kNaN;
    findings.moments.complement = in_range ? means.complement : kNaN;
  } else if (analysis.compute != Compute::kExact) {
    const auto sample = analysis.compute == Compute::kMonteCarlo ? monte_carlo : metropolis;
    findings.draws = sample(posterior, analysis.draws, analysis.key, executor);
    findings.moments = moments_of(findings.draws);
  }
  if (analysis.exact == Exact::kNone) return {kNaN, kNaN};
  return credible_bounds(distribution, findings.draws.logits, analysis);
}

}  // namespace

Findings analyse(const Comparison& comparison, StrengthAnalysis analysis, Executor& executor) {
  if (analysis.of_failure) std::swap(analysis.request.below, analysis.request.above);
  const Fitted& joint = comparison.front().fitted;
  Findings findings;
  findings.intervals = analysis.bayes ? Intervals{std::vector<Interval>(1)}
                                      : intervals_of(comparison, analysis.request, executor);
  Interval logit = findings.intervals.of.front();
  if (analysis.needs_sample()) {
    const Both ends = analysis.bayes ? find_posterior(joint, analysis, executor, findings)
                                     : f_bounds(joint, analysis, executor);
    logit.lower = ends[0];
    logit.upper = ends[1];
  }
  if (analysis.of_failure) logit = {-logit.estimate, logit.se, -logit.upper, -logit.lower};
  Interval& chance = findings.intervals.of.front() = as_chance(logit, analysis.request);
  if (analysis.bayes) {
    chance.estimate = analysis.of_failure ? findings.moments.complement : findings.moments.mean;
    chance.se = findings.moments.sd;
  }
  return findings;
}

}  // namespace accelife
