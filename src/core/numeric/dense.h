// Vectors and square matrices over a model's coefficients. They live on the stack, and copy only
// the entries in use, so that a fit of a few microseconds allocates nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

namespace accelife {

constexpr int kMostCoefficients = 50;

template <int Capacity>
class Entries {
 public:
  Entries() {}  // `= default` would zero every entry
  Entries(const Entries& other) { *this = other; }
  Entries& operator=(const Entries& other) {
    if (this == &other) return *this;
    used_ = other.used_;
    if (used_ <= kFew) {
      std::memcpy(entries_.data(), other.entries_.data(), kFew * sizeof(double));
    } else {
      std::copy_n(other.entries_.data(), used_, entries_.data());
    }
    return *this;
  }
  ~Entries() = default;

  double* begin() { return entries_.data(); }
  double* end() { return begin() + used_; }
  const double* begin() const { return entries_.data(); }
  const double* end() const { return begin() + used_; }

 protected:
  void fill(int used, double value) {
    used_ = used;
    if (used <= kFew) {
      fill_first(value, std::make_index_sequence<kFew>());
    } else {
      std::fill_n(entries_.data(), used, value);
    }
  }

  int used_ = 0;
  std::array<double, Capacity> entries_;

 private:
  // The entries for four coefficients. Writing them all costs less than a call of the library.
  static constexpr int kFew = Capacity > kMostCoefficients + 1 ? 16 : 4;

  template <std::size_t... Index>
  void fill_first(double value, std::index_sequence<Index...> /*unused*/) {
    ((entries_[Index] = value), ...);
  }
};

// One more than the coefficients, since stress columns may carry an offset.
class Vector : public Entries<kMostCoefficients + 1> {
 public:
  Vector() {}
  explicit Vector(int size, double value = 0) { fill(size, value); }
  void assign(int size, double value = 0) { fill(size, value); }
  int size() const { return used_; }
  double& operator[](int i) { return entries_[i]; }
  double operator[](int i) const { return entries_[i]; }
};

class Matrix : public Entries<kMostCoefficients * kMostCoefficients> {
 public:
  Matrix() {}
  explicit Matrix(int size, double value = 0) { assign(size, value); }
  void assign(int size, double value = 0) {
    size_ = size;
    fill(size * size, value);
  }
  int size() const { return size_; }
  double& operator()(int row, int column) { return entries_[row * size_ + column]; }
  double operator()(int row, int column) const { return entries_[row * size_ + column]; }

 private:
  int size_ = 0;
};

// Some of the coefficients, by position.
class Subset {
 public:
  void add(int index) { indices_[size_++] = static_cast<std::uint16_t>(index); }
  void clear() { size_ = 0; }
  int size() const { return size_; }
  int operator[](int i) const { return indices_[i]; }
  const std::uint16_t* begin() const { return indices_.data(); }
  const std::uint16_t* end() const { return begin() + size_; }

 private:
  int size_ = 0;
  std::array<std::uint16_t, kMostCoefficients> indices_;  // short, since it is copied often
};

inline bool operator==(const Vector& x, const Vector& y) {
  return std::equal(x.begin(), x.end(), y.begin(), y.end());
}

inline double dot(const Vector& x, const Vector& y) {
  double sum = 0;
  for (int i = 0; i < x.size(); ++i) sum += x[i] * y[i];
  return sum;
}

// x' A x. A zero in x hides its row and column, which may be NaN.
inline double quadratic_form(const Matrix& a, const Vector& x) {
  double sum = 0;
  for (int i = 0; i < x.size(); ++i) {
    for (int j = 0; j < x.size(); ++j) {
      if (x[i] != 0 && x[j] != 0) sum += x[i] * a(i, j) * x[j];
    }
  }
  return sum;
}

inline Matrix transposed(const Matrix& a) {
  Matrix result(a.size());
  for (int i = 0; i < a.size(); ++i) {
    for (int j = 0; j < a.size(); ++j) result(i, j) = a(j, i);
  }
  return result;
}

// J A J' for a symmetric A. A zero in either matrix hides an infinity in the other.
inline void sandwich(const Matrix& j, const Matrix& a, Matrix& result) {
  const auto product = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
  const int n = a.size();
  result.assign(n);
  for (int row = 0; row < n; ++row) {
    Vector left(n);
    for (int k = 0; k < n; ++k) {
      for (int l = 0; l < n; ++l) left[l] += product(j(row, k), a(k, l));
    }
    for (int column = 0; column <= row; ++column) {
      for (int l = 0; l < n; ++l) result(row, column) += product(left[l], j(column, l));
      result(column, row) = result(row, column);
    }
  }
}

}  // namespace accelife
