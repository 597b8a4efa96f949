#include "core/bayes/posterior.h"

#include "core/bayes/modes.h"
#include "core/bayes/propriety.h"
#include "core/data/distinct.h"
#include "core/fit/diagnosis.h"
#include "core/numeric/statistics.h"

namespace accelife {
namespace {

constexpr std::size_t kDrawsCompared = 50;

// The user's bounds, within what the priors allow.
Box support_of(const Layout& layout, Box bounds, const std::vector<Prior>& priors) {
  for (const int i : bounds.free()) {
    const Range range = priors[i].support(scale_of(layout[i]));
    bounds.narrow(i, range.lower, range.upper);
  }
  return bounds;
}

// The mean of the links. A shape without a logarithm is averaged at the centre of the stresses,
// since at a stress of 0 its mean would be as far from the bulk as that of `a` is.
Vector mean_model(const Coding& coding, const Box& support, const Vector& mean_link,
                  const Vector& mean_working) {
  Vector link = mean_link;
  for (const Predictor* each : coding.layout->shapes()) {
    const Predictor& shape = *each;
    if (!shape.parameter->logged())
      link[shape.intercept] = coding.link(shape.intercept, mean_working);
  }
  support.clamp(link);
  return coding.to_working(link);
}

// The medians on the working scale, whose coefficients depend least on each other.
Vector median_model(const Draws& draws, const Box& support) {
  Model model = draws.blank();
  Vector medians = model.working;
  std::vector<double> values(draws.size());
  for (int i = 0; i < medians.size(); ++i) {
    for (std::size_t draw = 0; draw < draws.size(); ++draw) {
      draws.load(draw, model);
      values[draw] = model.working[i];
    }
    medians[i] = percentile(values, 0.5);
  }
  Vector link = model.coding.to_link(medians);
  support.clamp(link);
  return model.coding.to_working(link);
}

// With two failures and flat priors the log rate is as heavy-tailed as a Cauchy. The mean of its
// draws then falls anywhere, and fits the data far worse than the draws do.
void replace_stray_mean(Fitter& fitter, const Box& support, Posterior& posterior) {
  const Draws& draws = posterior.draws;
  Model model = draws.blank();
  std::vector<double> misfits(std::min(draws.size(), kDrawsCompared));
  for (std::size_t k = 0; k < misfits.size(); ++k) {
    draws.load(k * draws.size() / misfits.size(), model);
    misfits[k] = fitter.likelihood().value(model.working);
  }
  const double of_mean = fitter.likelihood().value(posterior.estimate.working);
  if (of_mean <= percentile(misfits, 0.9) + 1) return;
  const Vector medians = median_model(draws, support);
  if (!fitter.region().allows(medians) || fitter.likelihood().value(medians) >= of_mean) return;
  posterior.estimate.working = medians;
  posterior.by_medians = true;
}

void keep_draws(const Chains& chains, const Coordinates& coordinates, const Coding& coding,
                const Box& support, Posterior& posterior) {
  const std::size_t count = chains.variables[0].size();
  Vector link = support.lower;
  Vector mean_link(link.size());
  Vector mean_working(link.size());
  double mean_root = 0;  // of the batches' variance
  posterior.draws = Draws(coding, count);
  for (std::size_t draw = 0; draw < count; ++draw) {
    for (int k = 0; k < coordinates.size(); ++k)
      link[coordinates.coefficient(k)] = chains.variables[k][draw];
    const Vector working = coding.to_working(link);
    posterior.draws.set(draw, coding.time_scale, working);
    for (int i = 0; i < link.size(); ++i) {
      if ((*coding.layout)[i].squared())
        mean_root += std::sqrt(link[i]) / static_cast<double>(count);
      mean_link[i] += link[i] / static_cast<double>(count);
      mean_working[i] += working[i] / static_cast<double>(count);
    }
  }
  if (const int i = coding.layout->batch_variance(); i >= 0) mean_working[i] = square(mean_root);
  posterior.estimate.working = mean_model(coding, support, mean_link, mean_working);
  if (!chains.mixed) posterior.estimate.diagnosis = {Problem::kNotConverged};
  for (int k = 0; k < coordinates.size(); ++k)
    posterior.mixing[coordinates.coefficient(k)] = chains.mixing[k];
  posterior.divergences = chains.divergences;
  posterior.thinning = chains.thinning;
}

// Leaves the estimate without working coefficients if there is no posterior.
void draw(Fitter& fitter, const Options& options, const Box& support, StreamKey key,
          Posterior& posterior) {
  const Coding& coding = fitter.coding();
  const std::vector<Prior>& priors = options.priors;
  Diagnosis& diagnosis = posterior.estimate.diagnosis;
  const Estimate likeliest = fitter.fit({});
  const int tight = likeliest.diagnosis.culprit;
  // Where the scatter can vanish, a mode elsewhere would hide that the mass there has no bound.
  if (likeliest.diagnosis.problem == Problem::kNoScatter && tight >= 0 && priors[tight].is_flat()) {
    diagnosis = likeliest.diagnosis;
    return;
  }
  const std::vector<Vector> starts = starting_links(fitter, options, likeliest, support);
  diagnosis = examine_flat_priors(fitter, support, priors, starts[0]);
  if (diagnosis.problem != Problem::kNone) return;

  const Sample& given = fitter.sample();
  const SampleStore rows = given.reading == nullptr ? merged_rows(given) : SampleStore();
  const Sample sample = given.reading == nullptr ? rows.view(*given.stresses) : given;
  NestedExecutor nested(fitter.executor());
  const auto density_near = [&](const Vector& link) {
    return PosteriorDensity(coding, sample, priors,
                            {axes_of(coding, sample, support, priors, link), support.lower},
                            nested);
  };
  PosteriorDensity rough = density_near(starts[0]);
  const std::vector<Peak> found = find_peaks(rough, starts);
  diagnosis =
      found.empty() ? Diagnosis{Problem::kNotFinite} : examine_mode(rough, priors, found[0].mode);
  if (diagnosis.problem != Problem::kNone) return;

  // With the mode known, the coordinates can be suited to it.
  std::vector<Vector> modes;
  modes.reserve(found.size());
  for (const Peak& peak : found) modes.push_back(rough.link_at(peak.mode.at));
  PosteriorDensity density = density_near(modes[0]);
  density.judge_about(modes[0]);
  Coordinates& coordinates = density.coordinates();
  coordinates.bend_to(laplace(density, coordinates.of_link(modes[0])));
  const std::vector<Peak> peaks = find_peaks(density, modes);
  if (peaks.empty()) {
    diagnosis = {Problem::kNotFinite};
    return;
  }

  // Chains that start on different peaks show whether they can cross between them.
  std::vector<PosteriorDensity> targets(options.chains, density);
  std::vector<ChainStart> chains;
  for (std::size_t k = 0; k < options.chains; ++k)
    chains.push_back({&targets[k], &peaks[k % peaks.size()].guess});
  keep_draws(run_chains(chains, options.chain_length, key, fitter.executor()), coordinates, coding,
             support, posterior);
  replace_stray_mean(fitter, support, posterior);
}

}  // namespace

Posterior sample_posterior(Fitter& fitter, const Options& options, StreamKey key) {
  const Coding& coding = fitter.coding();
  const Box support = support_of(*coding.layout, fitter.region().bounds(), options.priors);
  Posterior posterior;
  Estimate& estimate = posterior.estimate;
  posterior.mixing.resize(coding.layout->size());
  if (support.free().size() > 0) {
    draw(fitter, options, support, key, posterior);
  } else {
    estimate = fitter.fit({});
    posterior.draws = Draws(coding, options.chains * options.chain_length);
    for (std::size_t i = 0; i < posterior.draws.size(); ++i) {
      posterior.draws.set(i, coding.time_scale, estimate.working);
    }
  }
  if (!estimate.exists()) return posterior;
  estimate.objective = fitter.likelihood().value(estimate.working);
  const Diagnosis flawed = fitter.flaw_at(estimate.working, 1);
  if (flawed.flaw) estimate.diagnosis = flawed;
  return posterior;
}

}  // namespace accelife
