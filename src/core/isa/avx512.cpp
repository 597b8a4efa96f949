#include "core/isa/prelude.h"

#ifdef ACCELIFE_AVX512_KERNEL

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,avx2,fma"))), \
                             apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512dq,avx2,fma")
#endif

#define ACCELIFE_ISA avx512
#define ACCELIFE_LANES 8
#include "core/isa/kernel_simd.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

const accelife::Kernel* accelife::avx512_kernel() {
  static const avx512::VectorKernel kernel("avx512");
  return &kernel;
}

#endif
