#include "core/strength/logit_bounds.h"

#include "core/numeric/normal.h"

namespace accelife {
namespace {

// Beyond this logit, R or 1 - R is lost to underflow.
constexpr double kReach = 600;

std::vector<const Fitted*> fits_of(const Comparison& comparison) {
  std::vector<const Fitted*> fits;
  for (const Source& source : comparison) {
    if (!source.known) fits.push_back(&source.fitted);
  }
  return fits;
}

std::size_t invert_ratio_test(const Comparison& comparison, const IntervalRequest& request,
                              Executor& executor, Interval& logit) {
  const std::vector<const Fitted*> fits = fits_of(comparison);
  JointLikelihood observed(fits.size(), executor);
  bool simulated = false;
  for (std::size_t k = 0; k < fits.size(); ++k) {
    observed.resume(k, *fits[k]);
    simulated = simulated || fits[k]->sample->failures() <= kMostCalibratedFailures;
  }
  simulated = simulated && request.method == IntervalMethod::kCalibrated && logit.se != 0;
  const JointLink link = logit_link(comparison);
  const auto candidate = [&](double root) {
    Hypothesis hypothesis = hypothesis_of_root(observed, link, root, kReach);
    return Candidate{hypothesis.value, std::move(hypothesis)};
  };
  Calibration calibration(fits, request.reps, request.key, executor);
  executor.run_in_turn(2, [&](std::size_t upper) {
    const double side = upper == 1 ? 1 : -1;
    const double beyond = upper == 1 ? request.above : request.below;
    if (beyond == 0) return;
    (upper == 1 ? logit.upper : logit.lower) = simulated
                                                   ? calibration.link_bound(candidate, side, beyond)
                                                   : candidate(side * normal_deviate(beyond)).bound;
  });
  return calibration.failed_replicates();
}

std::size_t studentise(const Comparison& comparison, const IntervalRequest& request,
                       Executor& executor, Interval& logit) {
  if (logit.se == 0) return 0;
  const std::vector<const Fitted*> fits = fits_of(comparison);
  std::vector<Bootstrap> refits;
  refits.reserve(fits.size());
  for (std::size_t k = 0; k < fits.size(); ++k) {
    refits.emplace_back(*fits[k], request.reps, key_for(k, request.key), executor, request.keeps());
  }
  std::vector<double> pivots(request.reps, kNaN);
  executor.run(request.reps, [&](std::size_t begin, std::size_t end) {
    Comparison replicate = comparison;
    for (std::size_t i = begin; i < end; ++i) {
      auto refit = refits.begin();
      bool found = true;
      for (Source& source : replicate) {
        if (source.known) continue;
        source.fitted.model = refit->draws().blank();
        found = refit->draws().load(i, source.fitted.model) && found;
        source.fitted.covariance = refit++->covariance(i);
      }
      if (!found) continue;
      const Interval own = wald_logit(replicate, {});
      pivots[i] = studentised(own.estimate, logit.estimate, own.se);
    }
  });
  pivots.erase(std::remove_if(pivots.begin(), pivots.end(), [](double x) { return std::isnan(x); }),
               pivots.end());
  const auto bound = [&](double share) {
    return logit.estimate - logit.se * percentile(pivots, share);
  };
  if (request.below > 0) logit.lower = bound(1 - request.below);
  if (request.above > 0) logit.upper = bound(request.above);
  return request.reps - pivots.size();
}

}  // namespace

std::size_t refine_logit(const Comparison& comparison, const IntervalRequest& request,
                         Executor& executor, Interval& logit) {
  if (!std::isfinite(logit.estimate)) return 0;
  switch (request.method) {
    case IntervalMethod::kProfile:
    case IntervalMethod::kCalibrated:
      return invert_ratio_test(comparison, request, executor, logit);
    case IntervalMethod::kBootstrapT:
      return studentise(comparison, request, executor, logit);
    default:
      return 0;
  }
}

}  // namespace accelife
