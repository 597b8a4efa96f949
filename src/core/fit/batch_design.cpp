#include "core/fit/batch_design.h"

#include "core/fit/directions.h"
#include "core/numeric/cholesky.h"

namespace accelife {
namespace {

// Does a regression of each batch's indicator on the rate's free columns leave nothing?
bool absorbs_batches(const Directions& rate, const Stresses& stresses,
                     const std::vector<bool>& tested) {
  Matrix gram = rate.gram_of_fixed();
  std::vector<Vector> sums(stresses.batches, Vector(gram.size()));
  std::vector<double> rows(stresses.batches);
  for (std::size_t history = 0; history < stresses.histories; ++history) {
    const std::size_t batch = stresses.batch_of(history);
    for (std::size_t row = stresses.begin(history); tested[history] && row < stresses.end(history);
         ++row) {
      const Vector x = rate.design_row(row);
      rate.add_outer(gram, x);
      for (const int i : rate.coefficients()) sums[batch][i] += x[i];
      ++rows[batch];
    }
  }
  Cholesky factors;
  if (!factors.factor(gram, rate.coefficients())) return false;
  for (std::size_t batch = 0; batch < stresses.batches; ++batch) {
    if (dot(sums[batch], factors.solve(sums[batch])) < rows[batch] * (1 - 1e-9)) return false;
  }
  return true;
}

}  // namespace

Diagnosis examine_batches(const Coding& coding, const Sample& sample, const Box& bounds) {
  const int variance = coding.layout->batch_variance();
  const Stresses& stresses = *sample.stresses;
  if (variance < 0 || bounds.fixed(variance) || stresses.batches > kMostCoefficients) return {};
  std::vector<bool> tested(stresses.histories);
  for (std::size_t i = 0; i < sample.rows; ++i) {
    if (sample.count_of(i) > 0) tested[sample.history_of(i)] = true;
  }
  for (const Mode& mode : coding.layout->modes()) {
    if (!absorbs_batches({mode.rate(), coding, sample, bounds}, stresses, tested)) return {};
  }
  return {Problem::kBatchesAbsorbed, variance};
}

}  // namespace accelife
