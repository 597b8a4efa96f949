#include "core/family/distribution.h"

namespace accelife {
namespace {

bool in_domain(const Traits& traits, const Parameters& parameters) {
  for (int k = 1; k < traits.parameters.size(); ++k) {
    const double shape = parameters.shape[k - 1];
    const Parameter& about = traits.parameters[k];
    // The slack admits a bound such as 1/e however it was computed.
    const bool inside = shape >= about.domain.lower * (1 - 1e-15) && shape <= about.domain.upper;
    if (!inside || std::isinf(shape) || (about.logged() && shape == 0)) return false;
  }
  return std::isfinite(parameters.log_rate);
}

double quantile(const Family& family, double p, const Parameters& parameters, Tail tail) {
  if (tail.log ? p > 0 : p < 0 || p > 1) return kNaN;
  const double log_p = tail.log ? p : std::log(p);
  return family.quantile(
      parameters, tail.lower ? Probability::from_log_cdf(log_p) : Probability::from_cumhaz(-log_p));
}

double logarithm(const Family& family, Curve curve, double time, const Parameters& parameters,
                 bool lower) {
  if (time < 0) return curve == Curve::kCdf && !lower ? 0 : -kInfinity;
  if (curve == Curve::kCdf && lower) return family.log_cdf(parameters, time);
  const LogTails tails = family.tails(parameters, time);
  switch (curve) {
    case Curve::kDensity:
      return tails.log_survival == -kInfinity ? -kInfinity : tails.log_hazard + tails.log_survival;
    case Curve::kHazard:
      return tails.log_hazard;
    case Curve::kCumhaz:
      return tails.log_survival < -1e-280 ? std::log(-tails.log_survival)
                                          : family.log_cdf(parameters, time);
    default:
      return time == 0 ? 0 : tails.log_survival;
  }
}

}  // namespace

double distribution(const Family& family, Curve curve, double x, const Parameters& parameters,
                    Tail tail) {
  if (!in_domain(family.traits(), parameters)) return kNaN;
  if (curve == Curve::kQuantile) return quantile(family, x, parameters, tail);
  const double result = logarithm(family, curve, x, parameters, tail.lower);
  return tail.log ? result : std::exp(result);
}

}  // namespace accelife
