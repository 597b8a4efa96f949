// Jets for a block of points, with a row of numbers for each part. Working a row at a time keeps
// the loops tight although the number of coefficients is known only at run time.
#pragma once

#include "core/numeric/jet_simd.h"

#define ACCELIFE_EACH_PACK(i, count) for (std::size_t i = 0; (i) < (count); (i) += kLanes)

namespace accelife::ACCELIFE_ISA {

// Hands out rows and lists of rows from a Scratch. A copy gives back what was taken from it.
// The entry before a row may be read.
class Arena {
 public:
  Arena(Scratch& scratch, int rows) {
    grow(scratch.rows, (rows + 1) * kRow);
    grow(scratch.parts, rows);
    next_row_ = scratch.rows.data() + (kRow - kBlock);
    next_part_ = scratch.parts.data();
  }

  double* rows(int count) { return std::exchange(next_row_, next_row_ + count * kRow); }
  double* row() { return rows(1); }
  Pack* packs(int count) {
    return reinterpret_cast<Pack*>(rows(1 + count * kLanes / static_cast<int>(kRow)));
  }
  const double** list(int count) { return std::exchange(next_part_, next_part_ + count); }

 private:
  double* next_row_;
  const double** next_part_;
};

ACCELIFE_INLINE void scale_row(double* to, const double* x, double factor, std::size_t count) {
  ACCELIFE_EACH_PACK(i, count) store(to + i, factor * load(x + i));
}

ACCELIFE_INLINE double* multiply_rows(double* to, const double* x, const double* y,
                                      std::size_t count) {
  ACCELIFE_EACH_PACK(i, count) store(to + i, load(x + i) * load(y + i));
  return to;
}

// Adds weight times x, where a weight of zero hides anything.
ACCELIFE_INLINE void add_weighted(double* to, const double* weight, const double* x,
                                  std::size_t count) {
  ACCELIFE_EACH_PACK(i, count) store(to + i, load(to + i) + weigh(load(weight + i), load(x + i)));
}

ACCELIFE_INLINE void add_row(double* to, const double* x, double factor, std::size_t count) {
  ACCELIFE_EACH_PACK(i, count) store(to + i, load(to + i) + factor * load(x + i));
}

// x + factor y.
ACCELIFE_INLINE void combine_rows(double* to, const double* x, const double* y, double factor,
                                  std::size_t count) {
  ACCELIFE_EACH_PACK(i, count) store(to + i, load(x + i) + factor * load(y + i));
}

ACCELIFE_INLINE double sum_row(const double* x, std::size_t count) {
  Pack sum{};
  ACCELIFE_EACH_PACK(i, count) sum += load(x + i);
  return sum_lanes(sum);
}

}  // namespace accelife::ACCELIFE_ISA
