// Stress-strength reliability.
#include <deque>

#include "bind/convert.h"
#include "bind/families.h"
#include "bind/threads.h"
#include "core/strength/study.h"

using namespace accelife;
using Rcpp::Named;

namespace {

// One or two models or fits, each with `conditions`, `terms` and `known`.
class ComparisonFromR {
 public:
  explicit ComparisonFromR(SEXP sources) {
    const R_xlen_t count = Rf_xlength(sources);
    require(TYPEOF(sources) == VECSXP && (count == 1 || count == 2), "models");
    for (R_xlen_t k = 0; k < count; ++k) {
      SEXP source = VECTOR_ELT(sources, k);
      const FittedFromR& fit = fits_.emplace_back(source);
      const Stresses conditions = stresses_of(field(source, "conditions"), fit.layout());
      require(conditions.histories == (count == 1 ? 2 : 1) && !conditions.stepped(), "at");
      for (std::size_t history = 0; history < conditions.histories; ++history) {
        require_distribution(fit.get().model, conditions, history, kInfinity);
      }
      comparison_.push_back({fit.get(), flag_field(source, "known"), conditions,
                             quantities_of(field(source, "terms"), fit.layout(), conditions)});
    }
  }

  const Comparison& get() const { return comparison_; }

  void require_designs() const {
    for (const Source& source : comparison_) {
      require(source.known || source.fitted.design != nullptr, "design");
    }
  }

  void require_for(const IntervalRequest& request) const {
    for (const Source& source : comparison_) {
      if (!source.known) accelife::require_for(request, source.fitted);
    }
  }

  // For the coefficients of all the fits in one likelihood.
  void require_room() const {
    int size = 0;
    for (const Source& source : comparison_)
      size += source.known ? 0 : source.fitted.model.working.size();
    require(size > 0 && size <= kMostCoefficients, "models");
  }

 private:
  std::deque<FittedFromR> fits_;
  Comparison comparison_;
};

Both both_field(SEXP list, const char* name) {
  const Vector values = vector_of(field(list, name), 2);
  for (int i = 0; i < 2; ++i) require(values[i] >= 0 && values[i] <= 1e300, name);
  return {values[0], values[1]};
}

StrengthAnalysis analysis_of(SEXP settings, SEXP request, const ComparisonFromR& comparison) {
  StrengthAnalysis analysis;
  analysis.request = request_of(request);
  if (analysis.request.reps > 0) comparison.require_designs();
  if (analysis.request.method == IntervalMethod::kProfile ||
      analysis.request.method == IntervalMethod::kCalibrated) {
    comparison.require_room();
  }
  analysis.exact = static_cast<Exact>(
      choice_field(request, "exact", {"none", "f", "f-paper", "equal-tailed", "hpd"}));
  analysis.of_failure = flag_field(request, "of_failure");
  analysis.bayes = choice_field(settings, "method", {"mle", "bayes"}) == 1;
  require(!analysis.needs_sample() || comparison.get().size() == 1, "models");
  if (!analysis.bayes) return analysis;
  SEXP prior = field(settings, "prior");
  analysis.prior = {both_field(prior, "shape"), both_field(prior, "rate"),
                    choice_field(prior, "kind", {"jeffreys", "empirical", "gamma"}) == 1};
  require(std::max(analysis.prior.shape[0], analysis.prior.shape[1]) <= 1e12, "prior");
  analysis.compute =
      static_cast<Compute>(choice_field(settings, "compute", {"exact", "lindley", "mc", "mh"}));
  const double draws = number_field(settings, "draws");
  require(draws >= 1 && draws <= 1e8, "draws");
  analysis.draws = static_cast<std::size_t>(draws);
  analysis.key = key_of(number_field(settings, "seed"));
  return analysis;
}

void require_two_samples(const Sample* sample, Executor& executor) {
  const bool paired =
      sample != nullptr && sample->history != nullptr && sample->stresses->histories == 2;
  const Both failures = paired ? TimeOnTest(*sample, executor).failures() : Both{};
  require(failures[0] >= 1 && failures[1] >= 1 && failures[0] + failures[1] < kInfinity, "data");
}

Rcpp::List columns_to_r(const std::vector<Interval>& intervals) {
  const auto column = [&](double Interval::*part) { return column_of(intervals, part); };
  return Rcpp::List::create(
      Named("estimate") = column(&Interval::estimate), Named("se") = column(&Interval::se),
      Named("lower") = column(&Interval::lower), Named("upper") = column(&Interval::upper));
}

// With the density of logit R on a grid over all but 0.01% of each tail.
Rcpp::List posterior_to_r(const LogitDistribution& distribution, const Findings& findings) {
  constexpr int kGrid = 401;
  const double from = distribution.quantile(1e-4);
  const double step = (distribution.quantile(1 - 1e-4) - from) / (kGrid - 1);
  Rcpp::NumericVector logit(kGrid), density(kGrid);
  for (int i = 0; i < kGrid; ++i) density[i] = distribution.density(logit[i] = from + i * step);
  std::vector<double> draws = findings.draws.logits;
  return Rcpp::List::create(
      Named("p_fail") = or_missing(findings.moments.complement),
      Named("median") =
          logistic(draws.empty() ? distribution.quantile(0.5) : percentile(draws, 0.5)),
      Named("logit") = logit, Named("density") = density, Named("draws") = findings.draws.logits,
      Named("acceptance") = or_missing(findings.draws.acceptance),
      Named("ess") = or_missing(findings.draws.effective_size));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double core_strength_logit(SEXP sources) { return logit_of(ComparisonFromR(sources).get()); }

// [[Rcpp::export(rng = false)]]
Rcpp::List core_strength(SEXP sources, SEXP settings, SEXP request) {
  const ComparisonFromR comparison(sources);
  const StrengthAnalysis analysis = analysis_of(settings, request, comparison);
  comparison.require_for(analysis.request);
  Threads threads;
  if (analysis.needs_sample()) require_two_samples(comparison.get()[0].fitted.sample, threads);
  const Findings findings = analyse(comparison.get(), analysis, threads);
  Rcpp::List result = columns_to_r(findings.intervals.of);
  result["failed"] = static_cast<double>(findings.intervals.failed_replicates);
  if (findings.distribution) result["posterior"] = posterior_to_r(*findings.distribution, findings);
  return result;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_strength_covariance(SEXP sources) {
  return covariance_of(ComparisonFromR(sources).get());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_strength_bootstrap(SEXP sources, SEXP request) {
  const ComparisonFromR comparison(sources);
  comparison.require_designs();
  Threads threads;
  return Rcpp::wrap(bootstrap_of(comparison.get(), request_of(request), threads));
}

// The columns hold the first `terms` results of one replicate after another.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_strength_study(SEXP strength, SEXP stress, SEXP sources, SEXP settings,
                               SEXP request, int terms, int reps, double seed) {
  const std::array<FittedFromR, 2> truths = {FittedFromR(strength), FittedFromR(stress)};
  std::vector<Sampler> samplers;
  for (const FittedFromR& truth : truths) {
    const Design* design = truth.get().design;
    require(design != nullptr && samplers.emplace_back(truth.get().model, *design).valid(),
            "design");
  }
  require(reps > 0 && terms > 0, "reps");
  const ComparisonFromR forms(sources);
  const StrengthStudy study = {{&samplers.front(), &samplers.back()},
                               forms.get(),
                               flag_field(settings, "plug_in"),
                               analysis_of(settings, request, forms)};
  Threads threads;
  const std::vector<StrengthReplicate> replicates = run_study(study, reps, key_of(seed), threads);

  std::vector<Interval> intervals;
  Rcpp::CharacterVector problem(reps);
  Rcpp::LogicalVector at_edge(reps);
  for (int i = 0; i < reps; ++i) {
    std::vector<Interval> own = replicates[i].of;
    own.resize(terms);
    intervals.insert(intervals.end(), own.begin(), own.end());
    problem[i] = name_of(replicates[i].problem);
    at_edge[i] = static_cast<int>(replicates[i].at_edge);
  }
  Rcpp::List result = columns_to_r(intervals);
  result["problem"] = problem;
  result["at_bound"] = at_edge;
  return result;
}
