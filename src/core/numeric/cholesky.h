// L D L' of part of a symmetric matrix. Written out because it runs at every Newton step on three
// or four coefficients, where Eigen's dynamic sizes cost more than the objective.
#pragma once

#include <cmath>

#include "core/numeric/dense.h"

namespace accelife {

class Cholesky {
 public:
  // A pivot this small beside its diagonal entry is rounding error.
  static constexpr double kSingular = 1e-13;

  // Factors the rows and columns in `part`. False unless they are positive definite.
  bool factor(const Matrix& a, const Subset& part, double singular = kSingular) {
    part_ = part;
    const int n = part.size();
    lower_.assign(n);
    inverse_pivot_.assign(n);
    least_pivot_ = 1;
    for (int i = 0; i < n; ++i) {
      // Above the diagonal, `lower_` keeps the entries of L D.
      const double diagonal = a(part[i], part[i]);
      double pivot = diagonal;
      for (int j = 0; j < i; ++j) {
        double entry = a(part[i], part[j]);
        for (int k = 0; k < j; ++k) entry -= lower_(k, i) * lower_(j, k);
        lower_(j, i) = entry;
        lower_(i, j) = entry * inverse_pivot_[j];
        pivot -= entry * lower_(i, j);
      }
      if (!(pivot > singular * std::abs(diagonal)) || pivot < 1e-300) return false;
      inverse_pivot_[i] = 1 / pivot;
      least_pivot_ = std::min(least_pivot_, pivot / diagonal);
    }
    return true;
  }

  // The smallest pivot beside its diagonal entry: near 0 if the matrix is nearly singular.
  double least_pivot() const { return least_pivot_; }

  // The pivot of the part's k-th member: its curvature once the earlier ones are free to follow.
  double pivot(int k) const { return 1 / inverse_pivot_[k]; }

  // The solution of A x = right within the part; zero outside it.
  Vector solve(const Vector& right) const {
    const int n = part_.size();
    Vector x(right.size());
    for (int i = 0; i < n; ++i) {
      double sum = right[part_[i]];
      for (int k = 0; k < i; ++k) sum -= lower_(i, k) * x[part_[k]];
      x[part_[i]] = sum;
    }
    for (int i = n - 1; i >= 0; --i) {
      double sum = x[part_[i]] * inverse_pivot_[i];
      for (int k = i + 1; k < n; ++k) sum -= lower_(k, i) * x[part_[k]];
      x[part_[i]] = sum;
    }
    return x;
  }

  // The lower triangle R with R R' = A, in the order of the part.
  Matrix root() const {
    Matrix result(part_.size());
    for (int j = 0; j < part_.size(); ++j) {
      result(j, j) = std::sqrt(pivot(j));
      for (int i = j + 1; i < part_.size(); ++i) result(i, j) = lower_(i, j) * result(j, j);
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
  Matrix lower_;
  Vector inverse_pivot_;
  double least_pivot_ = 1;
};

}  // namespace accelife
