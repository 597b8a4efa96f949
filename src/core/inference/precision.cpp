#include "core/inference/precision.h"

#include "core/numeric/scalar.h"

namespace accelife {

// Symmetric elimination that passes over a direction without information. A target must then have
// nothing left in that direction.
Precision precision_of(const Matrix& information, std::vector<Vector> targets) {
  constexpr double kSingular = 1e-11;
  const int size = information.size();
  Matrix rest = information;
  Precision result = {0, 0};
  for (int k = 0; k < size; ++k) {
    const double pivot = rest(k, k);
    const double noise = kSingular * information(k, k);
    double left = 0;
    for (const Vector& target : targets) left += square(target[k]);
    if (!(pivot > noise)) {
      if (!(left <= noise * result.variance)) return {-kInfinity, kInfinity};
      result.log_determinant = -kInfinity;
      continue;
    }
    result.log_determinant += std::log(pivot);
    result.variance += left / pivot;
    for (int i = k + 1; i < size; ++i) {
      const double factor = rest(i, k) / pivot;
      for (int j = k + 1; j < size; ++j) rest(i, j) -= factor * rest(k, j);
      for (Vector& target : targets) target[i] -= factor * target[k];
    }
  }
  return result;
}

}  // namespace accelife
