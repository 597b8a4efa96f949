// Simulated tests, the replicates of a study, and their sums.
#include "bind/convert.h"
#include "bind/families.h"
#include "bind/threads.h"
#include "core/inference/refit.h"
#include "core/inference/simulated_cohort.h"
#include "core/inference/study.h"
#include "core/inference/tally.h"
#include "core/simulate/table.h"

using namespace accelife;
using Rcpp::Named;

namespace {

template <class Part>
const Part* present(const Part* part, const char* what) {
  require(part != nullptr, what);
  if (part == nullptr) throw std::logic_error(what);  // not reached, which an analyser cannot see
  return part;
}

Sampler sampler_of(const Fitted& truth) {
  Sampler sampler(truth.model, *present(truth.design, "design"));
  require(sampler.valid(), "coefficients");
  require_distribution(truth.model, *truth.design);
  return sampler;
}

Rcpp::NumericMatrix missing_matrix(int rows, std::size_t columns) {
  Rcpp::NumericMatrix matrix = Rcpp::no_init(rows, static_cast<int>(columns));
  std::fill(matrix.begin(), matrix.end(), NA_REAL);
  return matrix;
}

// An analysis without its methods.
Analysis analysis_of(SEXP given, const Layout& layout) {
  const Stresses conditions = stresses_of(field(given, "conditions"), layout);
  return {&layout,
          bounds_of(field(given, "bounds"), layout),
          design_from(field(given, "design"), layout),
          conditions,
          quantities_of(field(given, "quantities"), layout, conditions),
          {}};
}

// R's memory for the replicates of one method with one interval.
class Results {
 public:
  Results(int count, std::size_t terms, bool intervals)
      : outcomes_(count), estimate_(missing_matrix(count, terms)) {
    for (int i = 0; intervals && i < 3; ++i) spread_.push_back(missing_matrix(count, terms));
  }

  Replicates view() {
    if (spread_.empty()) return {outcomes_.data(), estimate_.begin()};
    return {outcomes_.data(), estimate_.begin(), spread_[0].begin(), spread_[1].begin(),
            spread_[2].begin()};
  }

  Rcpp::List to_r() const {
    const auto count = static_cast<R_xlen_t>(outcomes_.size());
    Rcpp::CharacterVector problem(count);
    Rcpp::LogicalVector at_bound(count);
    for (R_xlen_t i = 0; i < count; ++i) {
      const Problem own = outcomes_[i].problem;
      SET_STRING_ELT(problem, i, own == Problem::kNone ? NA_STRING : Rf_mkChar(name_of(own)));
      at_bound[i] = static_cast<int>(outcomes_[i].at_edge);
    }
    const auto spread = [&](int i) { return spread_.empty() ? R_NilValue : SEXP(spread_[i]); };
    return Rcpp::List::create(Named("estimate") = estimate_, Named("se") = spread(0),
                              Named("lower") = spread(1), Named("upper") = spread(2),
                              Named("problem") = problem, Named("at_bound") = at_bound);
  }

 private:
  std::vector<Outcome> outcomes_;
  Rcpp::NumericMatrix estimate_;
  std::vector<Rcpp::NumericMatrix> spread_;  // se, lower and upper
};

}  // namespace

// `count` tests of `table$rows` rows each. A row that was not needed has level 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_simulate(SEXP truth_list, SEXP table_list, double seed, double first, int count) {
  const FittedFromR truth(truth_list);
  const Sampler sampler = sampler_of(truth.get());
  const double each = number_field(table_list, "rows");
  require(count > 0 && each > 0 && each * count <= 1e8, "rows");
  const auto rows = static_cast<std::size_t>(each);
  const auto size = static_cast<R_xlen_t>(rows) * count;
  const bool late = flag_field(table_list, "entry");
  const bool causes = truth.layout().modes().size() > 1;
  Rcpp::IntegerVector level(size), cause(causes ? size : 0);
  Rcpp::NumericVector left(size), right(size), entry(late ? size : 0);
  const Table table = {static_cast<ResponseColumns>(choice_field(
                           table_list, "layout", {"status", "progressive", "interval"})),
                       level.begin(),
                       left.begin(),
                       right.begin(),
                       late ? entry.begin() : nullptr,
                       causes ? cause.begin() : nullptr};
  Threads threads;
  for_each_replicate(sampler, key_from(seed, first), count, threads,
                     [&](std::size_t place, const Sample& sample, Fitter& /*fitter*/) {
                       table.write(sample, place * rows, (place + 1) * rows);
                     });
  return Rcpp::List::create(Named("level") = level, Named("first") = left, Named("second") = right,
                            Named("entry") = entry, Named("cause") = cause);
}

// The runs of each cohort from which its expectations are simulated, or 0 if they are integrated.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_simulated_runs(SEXP form, SEXP design_list) {
  const OwnedLayout layout = layout_of(form);
  const Design design = design_from(design_list, *layout);
  std::vector<double> runs;
  runs.reserve(design.cohorts.size());
  for (const Cohort& cohort : design.cohorts) {
    runs.push_back(is_simulated(cohort) ? static_cast<double>(simulated_runs(cohort)) : 0);
  }
  return runs;
}

// Refuses an estimator that has no definition for a form under a design.
// [[Rcpp::export(rng = false)]]
void core_require_support(SEXP form, SEXP design_list, SEXP options) {
  const OwnedLayout layout = layout_of(form);
  const Design design = design_from(design_list, *layout);
  require_support(*layout, {nullptr, nullptr, &design}, options);
}

// The replicates of every interval of every method of every analysis, in one list.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_study(SEXP truth_list, Rcpp::List analysis_lists, double seed, double first,
                      int count) {
  const FittedFromR truth(truth_list);
  const Sampler sampler = sampler_of(truth.get());
  require(count > 0, "reps");
  std::vector<OwnedLayout> layouts;
  std::vector<Analysis> analyses;
  std::vector<std::unique_ptr<Results>> results;
  for (SEXP given : analysis_lists) {
    const Layout& layout = *layouts.emplace_back(layout_of(field(given, "form")));
    Analysis& analysis = analyses.emplace_back(analysis_of(given, layout));
    require(layout.modes().size() == 1 || layout.modes().size() == truth.layout().modes().size(),
            "form");
    require(analysis.design.cohorts.size() == truth.get().design->cohorts.size(), "design");
    for (SEXP method : Rcpp::List(field(given, "compiled"))) {
      analysis.methods.push_back({options_of(field(method, "options"), layout), {}});
      for (SEXP wanted : Rcpp::List(field(method, "requests"))) {
        const IntervalRequest request = request_of(wanted);
        results.push_back(std::make_unique<Results>(count, analysis.quantities.size(),
                                                    request.method != IntervalMethod::kNone));
        analysis.methods.back().intervals.push_back({request, results.back()->view()});
      }
    }
  }
  Threads threads;
  run_study(sampler, analyses, key_from(seed, first), count, threads);
  Rcpp::List found(results.size());
  for (R_xlen_t k = 0; k < found.size(); ++k) found[k] = results[k]->to_r();
  return found;
}

// An analysis's quantities under each row of link coefficients, where those are all finite.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_study_terms(SEXP analysis_list, Rcpp::NumericMatrix links) {
  const OwnedLayout layout = layout_of(field(analysis_list, "form"));
  const Analysis analysis = analysis_of(analysis_list, *layout);
  require(links.ncol() == layout->size(), "coefficients");
  Rcpp::NumericMatrix values = missing_matrix(links.nrow(), analysis.quantities.size());
  Evaluator evaluator(analysis.conditions);
  Vector link(links.ncol());
  for (int i = 0; i < links.nrow(); ++i) {
    for (int j = 0; j < link.size(); ++j) link[j] = links(i, j);
    if (!std::all_of(link.begin(), link.end(), [](double x) { return std::isfinite(x); })) continue;
    const Model model = model_from_link(*layout, link);
    for (int k = 0; k < values.ncol(); ++k) {
      values(i, k) = evaluator.value(model, analysis.bounds, analysis.quantities[k]);
    }
  }
  return values;
}

// A row for each term; a column for each member of Tally; and layers of counts, sums and squares.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_tally(SEXP replicates, Rcpp::NumericVector truth) {
  const Rcpp::LogicalVector at_bound(field(replicates, "at_bound"));
  const R_xlen_t count = at_bound.size();
  const R_xlen_t terms = truth.size();
  const auto part = [&](const char* name) {
    return numbers_field(replicates, name, count * terms);
  };
  const double *estimate = present(part("estimate"), "estimate"), *se = part("se");
  const double *lower = part("lower"), *upper = part("upper");
  constexpr std::array kMembers = {&Tally::estimate, &Tally::squared_error, &Tally::variance,
                                   &Tally::covered,  &Tally::lower,         &Tally::upper,
                                   &Tally::at_bound};
  const R_xlen_t layer = terms * static_cast<R_xlen_t>(kMembers.size());
  Rcpp::NumericVector sums(3 * layer);
  const int* flags = at_bound.begin();
  for (R_xlen_t term = 0; term < terms; ++term) {
    Tally tally;
    const double true_value = truth[term];
    for (R_xlen_t i = 0, cell = term * count; i < count; ++i, ++cell) {
      if (std::isnan(estimate[cell])) continue;
      tally.add(estimate[cell], true_value, flags[i] == TRUE);
      if (lower == nullptr || upper == nullptr) continue;
      tally.add_interval(
          {estimate[cell], se != nullptr ? se[cell] : kNaN, lower[cell], upper[cell]}, true_value);
    }
    R_xlen_t at = term;
    for (const auto member : kMembers) {
      sums[at] = (tally.*member).count();
      sums[at + layer] = (tally.*member).sum();
      sums[at + 2 * layer] = (tally.*member).squares();
      at += terms;
    }
  }
  return sums;
}
