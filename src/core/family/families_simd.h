// The register of families: include a new one's file and add it to the list.
#pragma once

#include "core/family/expgompertz_simd.h"
#include "core/family/exponential_simd.h"
#include "core/family/gompertz_simd.h"
#include "core/family/loglogistic_simd.h"
#include "core/family/lognormal_simd.h"
#include "core/family/smpog_simd.h"
#include "core/family/weibull_simd.h"

namespace accelife::ACCELIFE_ISA {

template <class Formulas>
const Family* adapt(const Kernel& kernel) {
  static const Adapter<Formulas> family(kernel);
  return &family;
}

template <class... Formulas>
std::vector<const Family*> adapt_each(const Kernel& kernel) {
  return {adapt<Formulas>(kernel)...};
}

inline std::vector<const Family*> all_families(const Kernel& kernel) {
  return adapt_each<Gompertz, Smpog, Expgompertz, Weibull, Lognormal, Loglogistic, Exponential>(
      kernel);
}

}  // namespace accelife::ACCELIFE_ISA
