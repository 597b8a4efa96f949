// What the seals of all formats share. Saved objects hold fingerprints, so none of this may change,
// and it must give the same on every machine.
#pragma once

#include <cstdint>

#include "bind/r.h"

namespace accelife {

constexpr std::uint64_t kEmptyHash = 0xcbf29ce484222325U;

// FNV-1a on whole words, with a shift that carries high bits back down.
inline std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x100000001b3U;
  return hash ^ (hash >> 29U);
}

// An integer for each element of a list, under its name.
template <class Rule>
SEXP fingerprint_each(SEXP parts, Rule fingerprint) {
  const R_xlen_t count = TYPEOF(parts) == VECSXP ? Rf_xlength(parts) : 0;
  Rcpp::IntegerVector result(count);
  for (R_xlen_t i = 0; i < count; ++i) {
    result[i] = static_cast<int>(fingerprint(VECTOR_ELT(parts, i)) & 0x7fffffffU);
  }
  if (count > 0) Rf_setAttrib(result, R_NamesSymbol, Rf_getAttrib(parts, R_NamesSymbol));
  return result;
}

}  // namespace accelife
