// L D L' of part of a symmetric matrix. Written out because it runs at every Newton step on three
// or four coefficients, where Eigen's dynamic sizes cost more than the objective.
#pragma once

#include <cmath>

#include "core/numeric/dense.h"

namespace accelife {

class Cholesky {
 public:
  Cholesky() {}  // `= default` would zero every entry

  // A pivot this small beside its diagonal entry is rounding error.
  static constexpr double kSingular = 1e-13;

  // Factors the rows and columns in `part`. False unless they are positive definite.
  bool factor(const Matrix& a, const Subset& part, double singular = kSingular);

  // The smallest pivot beside its diagonal entry: near 0 if the matrix is nearly singular.
  double least_pivot() const { return least_pivot_; }

  // The pivot of the part's k-th member: its curvature once the earlier ones are free to follow.
  double pivot(int k) const { return factors_[k * part_.size() + k]; }

  // The solution of A x = right within the part; zero outside it.
  void solve(const Vector& right, Vector& result) const;
  Vector solve(const Vector& right) const {
    Vector result;
    solve(right, result);
    return result;
  }

  // The lower triangle R with R R' = A, in the order of the part.
  Matrix root() const {
    Matrix result(part_.size());
    for (int j = 0; j < part_.size(); ++j) {
      result(j, j) = std::sqrt(pivot(j));
      for (int i = j + 1; i < part_.size(); ++i) {
        result(i, j) = factors_[i * part_.size() + j] * result(j, j);
      }
    }
    return result;
  }

  // The inverse within the part; zero outside it.
  void invert(int size, Matrix& inverse) const {
    inverse.assign(size);
    for (const int j : part_) {
      Vector unit(size);
      unit[j] = 1;
      const Vector column = solve(unit);
      for (const int i : part_) inverse(i, j) = column[i];
    }
  }

 private:
  Subset part_;
  // By rows: L below the diagonal, D on it, and the transpose of L D above it.
  std::array<double, std::size_t{kMostCoefficients} * kMostCoefficients> factors_;
  std::array<double, kMostCoefficients> inverse_pivot_;
  double least_pivot_ = 1;
};

}  // namespace accelife
