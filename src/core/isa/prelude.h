// Everything that the _simd.h files use from outside themselves. It is included before the target
// is switched, so that no shared inline function is compiled with instructions that the processor
// may lack.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

// For the few instructions that clang finds by itself, and GCC does not.
#if defined(__x86_64__) && !defined(__clang__)
#include <immintrin.h>
#define ACCELIFE_INTRINSICS
#endif

#include "core/family/family.h"
#include "core/model/kernel.h"
#include "core/numeric/normal.h"
#include "core/numeric/scalar.h"
#include "core/numeric/series.h"
#include "core/numeric/special.h"

// GCC on Windows keeps wide registers on a stack that is not aligned for them. That is safe only if
// the assembler makes every move an unaligned one, which Makevars.win finds out.
#if defined(__x86_64__) && (!defined(_WIN32) || defined(ACCELIFE_UNALIGNED_MOVES))
#define ACCELIFE_AVX2_KERNEL
#endif
#if defined(__x86_64__) && !defined(_WIN32)
#define ACCELIFE_AVX512_KERNEL
#endif

namespace accelife {

// Call one only if the processor has its instructions.
const Kernel* portable_kernel();
const Kernel* avx2_kernel();
const Kernel* avx512_kernel();

}  // namespace accelife
