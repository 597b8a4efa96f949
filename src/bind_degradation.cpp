// Readings: their order, their drift, their fitted values, and simulated ones.
#include <numeric>

#include "bind/convert.h"
#include "core/fit/drift.h"
#include "core/objective/readings.h"
#include "core/simulate/readings.h"

using namespace accelife;
using Rcpp::Named;

namespace {

Sample readings_of(const FittedFromR& fit) {
  const Sample sample = fit.get().sample != nullptr ? *fit.get().sample : Sample();
  require(sample.reading != nullptr, "data");
  return sample;
}

}  // namespace

// The rows in order of their series, and within each of their times. Ties keep their order.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_series_order(Rcpp::IntegerVector series, Rcpp::NumericVector time) {
  const auto rows = static_cast<int>(series.size());
  const auto is_numbered = [rows](int number) { return number >= 1 && number <= rows; };
  require(time.size() == rows && std::all_of(series.begin(), series.end(), is_numbered), "data");
  std::vector<int> ends(rows > 0 ? *std::max_element(series.begin(), series.end()) + 1 : 1);
  for (const int number : series) ++ends[number];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Rcpp::IntegerVector order = Rcpp::no_init(rows);
  std::vector<int> next = ends;
  for (int i = 0; i < rows; ++i) order[next[series[i] - 1]++] = i + 1;
  const auto is_earlier = [at = time.begin()](int i, int j) { return at[i - 1] < at[j - 1]; };
  for (std::size_t k = 1; k < ends.size(); ++k) {
    int* const first = order.begin() + ends[k - 1];
    int* const last = order.begin() + ends[k];
    if (!std::is_sorted(first, last, is_earlier)) std::stable_sort(first, last, is_earlier);
  }
  return order;
}

// [[Rcpp::export(rng = false)]]
double core_drift(SEXP sample_list) {
  Sample sample;
  sample.rows = length_of(field(sample_list, "time"));
  constexpr int kAny = std::numeric_limits<int>::max();
  sample.time = numbers_field(sample_list, "time", sample.rows);
  sample.entry = numbers_field(sample_list, "entry", sample.rows);
  sample.reading = numbers_field(sample_list, "reading", sample.rows);
  sample.history = integers_field(sample_list, "level", sample.rows, 1, kAny);
  sample.unit = integers_field(sample_list, "unit", sample.rows, 1, kAny);
  require(sample.time != nullptr && sample.reading != nullptr, "data");
  return drift_score(sample);
}

// For each row of the fit's sample.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_expected_readings(SEXP fitted_list) {
  using Expected = ReadingsLikelihood::Expected;
  const FittedFromR fit(fitted_list);
  ReadingsLikelihood likelihood;
  likelihood.load(fit.get().model.coding, readings_of(fit));
  const std::vector<Expected> rows = likelihood.expected(fit.get().model.working);
  return Rcpp::List::create(Named("reading") = column_of(rows, &Expected::reading),
                            Named("effect") = column_of(rows, &Expected::effect));
}

// A row for each of the sample's, and a column for each test from the `first` on.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_simulate_readings(SEXP fitted_list, double seed, double first, int count) {
  const FittedFromR fit(fitted_list);
  const Sample schedule = readings_of(fit);
  require(count > 0 && static_cast<double>(schedule.rows) * count <= 1e8, "rows");
  Rcpp::NumericMatrix readings(static_cast<int>(schedule.rows), count);
  const StreamKey key = key_from(seed, first);
  std::vector<double> memory;
  for (int i = 0; i < count; ++i) {
    if (i % 64 == 0) Rcpp::checkUserInterrupt();
    draw_readings(fit.get().model, schedule, key.after(i), memory);
    std::copy(memory.begin(), memory.end(), readings.column(i).begin());
  }
  return readings;
}
