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

// Calls visit(i) in runs of a fixed length, which compilers turn into vector code even at -O2. No
// call may depend on what an earlier one stored.
template <class Visit>
[[gnu::always_inline]] inline void in_vectors(std::size_t count, Visit visit) {
  constexpr std::size_t kRun = 16;
  std::size_t begin = 0;
  for (; begin + kRun <= count; begin += kRun) {
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (std::size_t i = 0; i < kRun; ++i) visit(begin + i);
  }
  for (; begin < count; ++begin) visit(begin);
}

template <class Term>
double sum_over(std::size_t count, Term term) {
  std::array<double, 4> sums = {};
  in_four_lanes(count, [&](std::size_t i, int lane) { sums[lane] += term(i); });
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

}  // namespace accelife
