#include "core/isa/prelude.h"

#ifdef ACCELIFE_AVX2_KERNEL

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#define ACCELIFE_ISA avx2
#define ACCELIFE_LANES 4
#include "core/isa/kernel_simd.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

const accelife::Kernel* accelife::avx2_kernel() {
  static const avx2::VectorKernel kernel("avx2");
  return &kernel;
}

#endif
