#include "core/plan/criterion.h"

#include <cmath>
#include <numeric>

#include "core/inference/precision.h"
#include "core/numeric/cholesky.h"
#include "core/numeric/scalar.h"

namespace accelife {
namespace {

Information matrix_product(const Information& x, const Information& y, int size) {
  Information result(x.size());
  for (int i = 0; i < size; ++i) {
    for (int k = 0; k < size; ++k) {
      for (int j = 0; j < size; ++j) result[i * size + j] += x[i * size + k] * y[k * size + j];
    }
  }
  return result;
}

}  // namespace

double inner_product(const Information& x, const Information& y) {
  return std::inner_product(std::begin(x), std::end(x), std::begin(y), 0.0);
}

Tangent::Tangent(int size, Information inverse, Information pull, double spread)
    : size_(size),
      inverse_(std::move(inverse)),
      pull_(std::move(pull)),
      gradient_(-pull_ - spread * inverse_),
      spread_(spread) {}

Information Tangent::bend(const Information& change) const {
  const Information left = matrix_product(2.0 * pull_ + spread_ * inverse_, change, size_);
  return matrix_product(left, inverse_, size_) - inner_product(pull_, change) * pull_;
}

Criterion::Criterion(const Information& widest, std::vector<Vector> targets)
    : size_(static_cast<int>(std::lround(std::sqrt(widest.size())))), targets_(std::move(targets)) {
  const Matrix matrix = as_matrix(widest);
  Cholesky factors;
  for (int i = 0; i < size_; ++i) {
    Subset larger = part_;
    larger.add(i);
    if (factors.factor(matrix, larger, 1e-11)) part_ = larger;
  }
  attainable_ = has_targets() ? rank() > 0 && precision_of(matrix, targets_).variance < kInfinity
                              : rank() == size_;
}

Matrix Criterion::as_matrix(const Information& information) const {
  Matrix matrix(size_);
  std::copy(std::begin(information), std::end(information), matrix.begin());
  return matrix;
}

double Criterion::value(const Information& information) const {
  Cholesky factors;
  if (!factors.factor(as_matrix(information), part_)) return kInfinity;
  double log_determinant = 0;
  for (int k = 0; k < rank(); ++k) log_determinant += std::log(factors.pivot(k));
  double variance = has_targets() ? 0 : 1;
  for (const Vector& target : targets_) variance += dot(target, factors.solve(target));
  return std::log(variance) - spread() * log_determinant / rank();
}

bool Criterion::is_singular(const Information& information, const Information& sound) const {
  Cholesky factors;
  if (!factors.factor(as_matrix(information), part_)) return true;
  Matrix inverse;
  factors.invert(size_, inverse);
  return !(std::inner_product(inverse.begin(), inverse.end(), std::begin(sound), 0.0) < 1e5);
}

Tangent Criterion::tangent(const Information& information) const {
  Cholesky factors;
  factors.factor(as_matrix(information), part_);
  Matrix inverse;
  factors.invert(size_, inverse);
  Information pull(information.size());
  double variance = 0;
  for (const Vector& target : targets_) {
    const Vector solved = factors.solve(target);
    variance += dot(target, solved);
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) pull[i * size_ + j] += solved[i] * solved[j];
    }
  }
  if (has_targets()) pull /= variance;
  return {size_, Information(inverse.begin(), information.size()), pull, spread() / rank()};
}

}  // namespace accelife
