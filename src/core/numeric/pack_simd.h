// A pack is as many doubles as one register holds. See isa/kernel_simd.h for how files that end in
// _simd.h are compiled.
#pragma once

#define ACCELIFE_INLINE inline __attribute__((always_inline))
#define ACCELIFE_UNROLL _Pragma("GCC unroll 21")
// For a loop that has at most four turns if their number is known.
#define ACCELIFE_UNROLL_KNOWN _Pragma("GCC unroll 4")
// Has independent work interleaved, which GCC does not do for x86 unless it is asked.
#if defined(__x86_64__) && !defined(__clang__)
#define ACCELIFE_INTERLEAVE __attribute__((optimize("schedule-insns", "sched-pressure")))
#else
#define ACCELIFE_INTERLEAVE
#endif

namespace accelife::ACCELIFE_ISA {

constexpr int kLanes = ACCELIFE_LANES;

using Pack = double __attribute__((vector_size(kLanes * sizeof(double))));
using Bits = std::uint64_t __attribute__((vector_size(kLanes * sizeof(double))));
using Mask = decltype(Pack{} < Pack{});
// Clang ignores a lowered alignment in a `using` alias.
typedef double UnalignedPack __attribute__((vector_size(sizeof(Pack)), aligned(sizeof(double))));
static_assert(alignof(UnalignedPack) == alignof(double));

ACCELIFE_INLINE Pack broadcast(double x) { return x - Pack{}; }
ACCELIFE_INLINE Pack load(const double* from) {
  return *reinterpret_cast<const UnalignedPack*>(from);
}
ACCELIFE_INLINE void store(double* to, Pack x) { *reinterpret_cast<UnalignedPack*>(to) = x; }

ACCELIFE_INLINE Pack gathered(const double* from, const int* index) {
  Pack values{};
  ACCELIFE_UNROLL
  for (int lane = 0; lane < kLanes; ++lane) values[lane] = from[index[lane]];
  return values;
}

ACCELIFE_INLINE Bits bits_of(Pack x) { return reinterpret_cast<Bits>(x); }
ACCELIFE_INLINE Pack from_bits(Bits x) { return reinterpret_cast<Pack>(x); }

ACCELIFE_INLINE Pack select(Mask mask, Pack yes, Pack no) {
#if ACCELIFE_LANES > 2
  return mask ? yes : no;
#else  // SSE2 cannot compare 64-bit integers, which the conditional needs
  const Bits bits = reinterpret_cast<Bits>(mask);
  return from_bits((bits_of(yes) & bits) | (bits_of(no) & ~bits));
#endif
}

// Both keep a NaN in x.
#if defined(ACCELIFE_INTRINSICS) && ACCELIFE_LANES == 8
ACCELIFE_INLINE Pack at_most(Pack x, double most) {
  return _mm512_maskz_min_pd(0xFF, broadcast(most), x);
}
ACCELIFE_INLINE Pack at_least(Pack x, double least) {
  return _mm512_maskz_max_pd(0xFF, broadcast(least), x);
}
#elif defined(ACCELIFE_INTRINSICS) && ACCELIFE_LANES == 4
ACCELIFE_INLINE Pack at_most(Pack x, double most) { return _mm256_min_pd(broadcast(most), x); }
ACCELIFE_INLINE Pack at_least(Pack x, double least) { return _mm256_max_pd(broadcast(least), x); }
#elif defined(ACCELIFE_INTRINSICS)
ACCELIFE_INLINE Pack at_most(Pack x, double most) { return _mm_min_pd(broadcast(most), x); }
ACCELIFE_INLINE Pack at_least(Pack x, double least) { return _mm_max_pd(broadcast(least), x); }
#else
ACCELIFE_INLINE Pack at_most(Pack x, double most) { return select(x > most, broadcast(most), x); }
ACCELIFE_INLINE Pack at_least(Pack x, double least) {
  return select(x < least, broadcast(least), x);
}
#endif

ACCELIFE_INLINE Pack magnitude(Pack x) { return from_bits(bits_of(x) & 0x7FFFFFFFFFFFFFFFULL); }

// weight * x, where a weight of zero hides an infinity or a NaN.
ACCELIFE_INLINE Pack weigh(Pack weight, Pack x) { return select(weight != 0, weight * x, Pack{}); }

ACCELIFE_INLINE double sum_lanes(Pack x) {
  using Two = double __attribute__((vector_size(2 * sizeof(double))));
#if ACCELIFE_LANES == 8
  using Four = double __attribute__((vector_size(4 * sizeof(double))));
  const Four four = Four{x[0], x[1], x[2], x[3]} + Four{x[4], x[5], x[6], x[7]};
  const Two two = Two{four[0], four[1]} + Two{four[2], four[3]};
#elif ACCELIFE_LANES == 4
  const Two two = Two{x[0], x[1]} + Two{x[2], x[3]};
#else
  const Two two = x;
#endif
  return two[0] + two[1];
}

// The polynomial with these coefficients, lowest first. It is one in x^4, whose own coefficients
// do not wait for each other: a chain of dependent operations is what limits the kernels.
template <std::size_t N>
ACCELIFE_INLINE Pack polynomial(Pack x, const std::array<double, N>& coefficients) {
  static_assert(N % 2 == 0);
  const Pack x2 = x * x;
  const Pack x4 = x2 * x2;
  Pack sum{};
  ACCELIFE_UNROLL
  for (std::size_t groups = (N + 2) / 4; groups > 0; --groups) {
    const double* c = &coefficients[4 * (groups - 1)];
    Pack group = c[0] + c[1] * x;
    if (4 * groups <= N) group += (c[2] + c[3] * x) * x2;
    sum = 4 * groups >= N ? group : group + sum * x4;
  }
  return sum;
}

}  // namespace accelife::ACCELIFE_ISA
