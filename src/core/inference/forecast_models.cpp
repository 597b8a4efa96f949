#include "core/inference/forecast_models.h"

#include "core/inference/calibration.h"
#include "core/inference/rate_bounds.h"
#include "core/numeric/normal.h"

namespace accelife {
namespace {

// The chance beyond the bounds that the mixture is made for.
double tail_of(const IntervalRequest& request) {
  return std::min(std::max(request.below, request.above), 0.1);
}

// Evenly spaced normal deviates above 0, out to where next to none of that chance is left.
std::vector<double> deviates(const IntervalRequest& request, double spacing) {
  const double reach = normal_deviate(tail_of(request) / 200);
  std::vector<double> nodes(static_cast<std::size_t>(reach / spacing));
  for (std::size_t i = 0; i < nodes.size(); ++i)
    nodes[i] = (static_cast<double>(i) + 0.5) * spacing;
  return nodes;
}

double weight_at(double deviate) { return std::exp(-square(deviate) / 2); }

}  // namespace

Mixture bootstrap_models(const Fitted& fitted, const IntervalRequest& request, Executor& executor) {
  const Bootstrap bootstrap(fitted, request.reps, request.key, executor);
  return {bootstrap.draws(), bootstrap.failures()};
}

Mixture rate_models(const Fitted& fitted, const IntervalRequest& request, double side,
                    Executor& executor) {
  const RateBounds rate(fitted);
  Draws models(fitted.model.coding);
  for (const double z : deviates(request, 0.02)) {
    executor.poll();
    for (const double deviate : {-z, z}) {
      const double beyond = std::erfc(deviate / std::sqrt(2.0)) / 2;
      models.add(rate.model_at(side, beyond), weight_at(z));
    }
  }
  return {std::move(models)};
}

std::optional<Mixture> calibrated_models(const Fitted& fitted, const Stresses& stresses,
                                         const Quantity& quantity, const IntervalRequest& request,
                                         Executor& executor) {
  ProfileBounds profile(fitted, stresses, executor);
  const double tail = tail_of(request);
  const double normal = normal_deviate(tail);
  Mixture mixture = {Draws(fitted.model.coding)};
  std::array<double, 2> ends = {-normal, normal};
  if (calibration_basis(fitted) == CalibrationBasis::kSimulation) {
    Calibration calibration({&fitted}, request.reps, request.key, executor);
    for (double& end : ends) {
      // The last root that the search asks about is its answer.
      const auto candidate = [&](double root) {
        return profile_candidate(profile, quantity, end = root);
      };
      const double side = end < 0 ? -1 : 1;
      const double bound = calibration.link_bound(candidate, side, tail);
      if (std::isnan(bound)) return {};
      if (side * bound == kInfinity) end += 2 * side;  // it stopped short of an open side
    }
    mixture.failed_replicates = calibration.failed_replicates();
  }
  const double centre = std::clamp((ends[0] + ends[1]) / 2, -1.0, 1.0);
  for (const double end : ends) {
    Model model = fitted.model;
    for (const double z : deviates(request, 0.05)) {
      executor.poll();
      const double root = centre + (end - centre) * z / normal;
      const Extreme extreme = profile.bound(quantity, root);
      // Beyond the bound, the last model found is still beyond it.
      if (!std::isnan(extreme.link)) model.working = extreme.working;
      if (std::isnan(extreme.link) && z < normal + 0.1) return {};
      mixture.models.add(model, weight_at(z));
    }
  }
  return mixture;
}

}  // namespace accelife
