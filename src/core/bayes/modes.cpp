#include "core/bayes/modes.h"

#include "core/numeric/cholesky.h"
#include "core/optimize/newton.h"

namespace accelife {
namespace {

constexpr double kLeastLogShare = -5;
// No proper posterior has a mode so many working units out.
constexpr double kRunaway = 1e9;
constexpr Convergence kRoughly = {1e-4, 200};

Minimum descend(PosteriorDensity& density, const Vector& link) {
  Vector start = density.coordinates().of_link(link);
  // Where the density underflows, falls back on the middle of every axis.
  for (int retreat = 1; retreat <= 8 && !std::isfinite(density.value(start)); ++retreat) {
    for (double& entry : start) entry *= std::pow(0.3, retreat);
  }
  return newton(density, start, Box(start.size()), Box(start.size(), kRunaway), kRoughly);
}

// Within a standard deviation in every coordinate?
bool is_on(const Peak& peak, const Vector& x) {
  for (int i = 0; i < x.size(); ++i) {
    if (square(x[i] - peak.guess.centre[i]) > peak.guess.covariance(i, i)) return false;
  }
  return true;
}

}  // namespace

std::vector<Vector> starting_links(const Fitter& fitter, const Options& options,
                                   const Estimate& likeliest, const Box& support) {
  const Coding& coding = fitter.coding();
  Vector favoured(coding.layout->size(), kNaN);
  for (int i = 0; i < favoured.size(); ++i) {
    const Prior& prior = options.priors[i];
    if (!prior.is_flat())
      favoured[i] = support.clamp(i, prior.centre(scale_of((*coding.layout)[i])));
    if (support.fixed(i)) favoured[i] = support.lower[i];
  }
  std::vector<Vector> links;
  const auto add = [&](Vector working, const Vector& targets) {
    fitter.region().move_to(targets, working);
    Vector link = coding.to_link(working);
    support.clamp(link);
    links.push_back(link);
  };
  const Vector first = likeliest.converged() ? likeliest.working : fitter.start(0);
  add(first, {});
  if (options.start.size() > 0) add(first, options.start);
  const bool informed = std::any_of(options.priors.begin(), options.priors.end(),
                                    [](const Prior& prior) { return !prior.is_flat(); });
  if (informed) add(first, favoured);
  if (likeliest.converged() && !fitter.rugged({})) return links;
  for (int variant = 0; variant < fitter.variants(); ++variant) {
    add(fitter.start(variant), {});
    if (informed) add(fitter.start(variant), favoured);
  }
  return links;
}

Gaussian laplace(Function& density, const Vector& x) {
  Expansion there;
  density.expand(x, there);
  Matrix identity(x.size());
  for (int i = 0; i < x.size(); ++i) identity(i, i) = 1;
  Matrix precision;
  sandwich(root_with_ridge(there.hessian), identity, precision);
  Gaussian guess = {x, identity};
  Cholesky factors;
  if (factors.factor(precision, Box(x.size()).free(), 0))
    factors.invert(x.size(), guess.covariance);
  return guess;
}

std::vector<Peak> find_peaks(PosteriorDensity& density, const std::vector<Vector>& starting_links) {
  std::vector<Minimum> modes;
  for (const Vector& link : starting_links) {
    const Minimum mode = descend(density, link);
    if (std::isfinite(mode.value) && std::isfinite(density.value(mode.at))) modes.push_back(mode);
  }
  std::stable_sort(modes.begin(), modes.end(),
                   [](const Minimum& x, const Minimum& y) { return x.value < y.value; });
  std::vector<Peak> peaks;
  for (const Minimum& mode : modes) {
    const auto holds_it = [&](const Peak& peak) { return is_on(peak, mode.at); };
    // A search that gave up has found no second peak.
    if (!peaks.empty() && (!mode.converged() || std::any_of(peaks.begin(), peaks.end(), holds_it)))
      continue;
    Peak peak = {mode, laplace(density, mode.at), -mode.value};
    const Matrix root = root_with_ridge(peak.guess.covariance);
    for (int i = 0; i < root.size(); ++i) peak.log_mass += std::log(root(i, i));
    if (peaks.empty() || peak.log_mass > peaks[0].log_mass + kLeastLogShare) peaks.push_back(peak);
  }
  return peaks;
}

}  // namespace accelife
