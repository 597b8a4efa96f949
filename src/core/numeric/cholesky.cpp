#include "core/numeric/cholesky.h"

#include <type_traits>

namespace accelife {
namespace {

// Calls work(size), with a constant for the usual sizes, so that its loops unroll.
template <class Work>
[[gnu::always_inline]] inline auto with_known_size(int size, Work work) {
  switch (size) {
    case 2:
      return work(std::integral_constant<int, 2>());
    case 3:
      return work(std::integral_constant<int, 3>());
    case 4:
      return work(std::integral_constant<int, 4>());
    default:
      return work(size);
  }
}

}  // namespace

bool Cholesky::factor(const Matrix& a, const Subset& part, double singular) {
  part_ = part;
  least_pivot_ = 1;
  return with_known_size(
      part.size(), [&](auto size) __attribute__((always_inline)) {
        const int n = size;
#pragma GCC unroll 4
        for (int i = 0; i < n; ++i) {
          const double diagonal = a(part[i], part[i]);
          double pivot = diagonal;
#pragma GCC unroll 4
          for (int j = 0; j < i; ++j) {
            double entry = a(part[i], part[j]);
            for (int k = 0; k < j; ++k) entry -= factors_[k * n + i] * factors_[j * n + k];
            factors_[j * n + i] = entry;
            factors_[i * n + j] = entry * inverse_pivot_[j];
            pivot -= entry * factors_[i * n + j];
          }
          if (!(pivot > singular * std::abs(diagonal)) || pivot < 1e-300) return false;
          factors_[i * n + i] = pivot;
          inverse_pivot_[i] = 1 / pivot;
          least_pivot_ = std::min(least_pivot_, pivot / diagonal);
        }
        return true;
      });
}

void Cholesky::solve(const Vector& right, Vector& result) const {
  result.assign(right.size());
  with_known_size(
      part_.size(), [&](auto size) __attribute__((always_inline)) {
        const int n = size;
        std::array<double, kMostCoefficients> x;
#pragma GCC unroll 4
        for (int i = 0; i < n; ++i) {
          x[i] = right[part_[i]];
          for (int k = 0; k < i; ++k) x[i] -= factors_[i * n + k] * x[k];
        }
#pragma GCC unroll 4
        for (int i = n - 1; i >= 0; --i) {
          x[i] *= inverse_pivot_[i];
          for (int k = i + 1; k < n; ++k) x[i] -= factors_[k * n + i] * x[k];
          result[part_[i]] = x[i];
        }
      });
}

}  // namespace accelife
