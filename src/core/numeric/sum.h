// Loops over long columns, in a fixed order that is also fast.
#pragma once

#include <array>
#include <cstddef>

namespace accelife {

// Calls visit(i, lane) four at a time, which compilers turn into vector code. Work that is kept
// apart by lane need not wait for the call before.
template <class Visit>
[[gnu::always_inline]] inline void in_four_lanes(std::size_t count, Visit visit) {
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) visit(i, 0), visit(i + 1, 1), visit(i + 2, 2), visit(i + 3, 3);
  for (; i < count; ++i) visit(i, 0);
}

template <class Term>
double sum_over(std::size_t count, Term term) {
  std::array<double, 4> sums = {};
  in_four_lanes(count, [&](std::size_t i, int lane) { sums[lane] += term(i); });
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

}  // namespace accelife
