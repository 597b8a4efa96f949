// The chain rule, from a family's jets in its parameters to jets in the coefficients.
//
// It takes two stages. The first changes the family's few variables, so that each intercept and
// each predictor's log factor is one of them; for a logarithmic link those two are the same
// variable. The second multiplies by the factors' derivatives in their slopes, for every pair of
// predictors.
#pragma once

#include "core/model/rows_simd.h"

namespace accelife::ACCELIFE_ISA {

// A jet for each point of a block, as a row for each of its parts.
using JetRows = const double**;

// A predictor's log factor for a block, with its derivatives in that predictor's slopes.
struct Factor {
  const double* value;
  const double** slope;
  const double** curvature;  // the lower triangle of the Hessian; null where that is zero
};

using Factors = std::array<Factor, kMostParameters>;

constexpr int triangle(int j, int k) { return j * (j + 1) / 2 + k; }

template <Order Wanted>
class ChainRule {
 public:
  // It changes the family's rows in place.
  ACCELIFE_INLINE ChainRule(const Mode& mode, double* family_jets, std::size_t count)
      : predictors_(mode.predictors.data()),
        parameters_(static_cast<int>(mode.predictors.size())),
        variables_(parameters_ + static_cast<int>(mode.rate().on_clock)),
        count_(count) {
    for (int k = 0; k < parameters_; ++k) of_factor_[k] = k;
    if (mode.rate().on_clock) of_factor_[0] = parameters_;
    for (int k = 0; k < variables_; ++k) {
      first_[k] = family_jets + gradient_part(k) * kRow;
      for (int l = 0; kSecond && l <= k; ++l) {
        second_[k][l] = second_[l][k] = family_jets + hessian_part(variables_, k, l) * kRow;
      }
    }
  }

  // Replaces variable k by one in which it has this derivative, and no curvature.
  void rescale(int k, const double* derivative) {
    multiply_rows(first_[k], first_[k], derivative, count_);
    for (int x = 0; kSecond && x < variables_; ++x) {
      multiply_rows(second_[k][x], second_[k][x], derivative, count_);
    }
    if constexpr (kSecond) multiply_rows(second_[k][k], second_[k][k], derivative, count_);
  }

  // Parameter k has no logarithm, so its `value` is its intercept times its `factor`.
  void split_product(int k, const double* factor, const double* value, Arena& arena) {
    const int added = of_factor_[k] = add_variable(arena);
    for (int x = 0; kSecond && x < added; ++x) {
      if (x != k) split_row(second_[k][x], second_[added][x], factor, value);
    }
    if constexpr (kSecond) {
      const double* first = first_[k];
      double* own = second_[k][k];
      double* mixed = second_[added][k];
      double* by_factor = second_[added][added];
      ACCELIFE_EACH_PACK(i, count_) {
        const Pack ratio = load(factor + i);
        const Pack common = load(value + i) * load(own + i) + load(first + i);
        store(mixed + i, ratio * common);
        store(by_factor + i, load(value + i) * common);
        store(own + i, load(own + i) * (ratio * ratio));
      }
    }
    split_row(first_[k], first_[added], factor, value);
  }

  // The rate's factor, to this power, also multiplies parameter k.
  void join_to_rate(int k, double power, Arena& arena) {
    const int rate = of_factor_[0];
    const int shape = of_factor_[k];
    const int added = of_factor_[0] = add_variable(arena);
    combine_rows(first_[added], first_[rate], first_[shape], power, count_);
    for (int x = 0; kSecond && x <= added; ++x) {
      combine_rows(second_[added][x], second_[rate][x], second_[shape][x], power, count_);
    }
  }

  // Writes the derivatives' rows of a jet in `size` coefficients.
  ACCELIFE_INLINE void spread(const Factors& factors, int size, JetRows jets, Arena& arena) const {
    for (int k = 0; k < parameters_; ++k) {
      const int intercept = predictors_[k].intercept;
      jets[gradient_part(intercept)] = first_[k];
      for (int l = 0; kSecond && l <= k; ++l) {
        jets[hessian_part(size, intercept, predictors_[l].intercept)] = second_[k][l];
      }
      for (int j = 0; j < slopes_of(k); ++j) spread_slope(factors, k, j, size, jets, arena);
    }
  }

 private:
  static constexpr bool kSecond = Wanted == Order::kHessian;
  static constexpr int kMostVariables = 3 * kMostParameters;

  int slopes_of(int k) const { return static_cast<int>(predictors_[k].slopes.size()); }

  int add_variable(Arena& arena) {
    const int added = variables_++;
    first_[added] = arena.row();
    for (int x = 0; kSecond && x <= added; ++x) second_[added][x] = second_[x][added] = arena.row();
    return added;
  }

  // From a derivative in a product to those in its intercept and in its log factor.
  ACCELIFE_INLINE void split_row(double* own, double* by_factor, const double* factor,
                                 const double* value) const {
    const std::size_t count = count_;
    ACCELIFE_EACH_PACK(i, count) {
      const Pack derivative = load(own + i);
      store(by_factor + i, load(value + i) * derivative);
      store(own + i, load(factor + i) * derivative);
    }
  }

  // Slope j of predictor k: alone, with every intercept, and with the slopes up to itself.
  ACCELIFE_INLINE void spread_slope(const Factors& factors, int k, int j, int size, JetRows jets,
                                    Arena& arena) const {
    const std::size_t count = count_;
    const int at = predictors_[k].slopes[j].coefficient;
    const int variable = of_factor_[k];
    const double* slope = factors[k].slope[j];
    jets[gradient_part(at)] = multiply_rows(arena.row(), first_[variable], slope, count);
    for (int l = 0; kSecond && l < parameters_; ++l) {
      jets[hessian_part(size, at, predictors_[l].intercept)] =
          multiply_rows(arena.row(), second_[variable][l], slope, count);
      const int others = l < k ? slopes_of(l) : l == k ? j + 1 : 0;
      for (int m = 0; m < others; ++m) {
        double* row = arena.row();
        const double* second = second_[variable][of_factor_[l]];
        const double* other = factors[l].slope[m];
        ACCELIFE_EACH_PACK(i, count) {
          store(row + i, load(second + i) * load(slope + i) * load(other + i));
        }
        if (l == k && factors[k].curvature != nullptr) {
          add_weighted(row, first_[variable], factors[k].curvature[triangle(j, m)], count);
        }
        jets[hessian_part(size, at, predictors_[l].slopes[m].coefficient)] = row;
      }
    }
  }

  const Predictor* predictors_;
  int parameters_;
  int variables_;  // the first are the intercepts
  std::size_t count_;
  std::array<int, kMostParameters> of_factor_;  // the variable that is each predictor's log factor
  std::array<double*, kMostVariables> first_;
  std::array<std::array<double*, kMostVariables>, kMostVariables> second_;
};

}  // namespace accelife::ACCELIFE_ISA
