// The rule by which objects of format 1 were sealed. It must stay as it is.
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "bind/fingerprint.h"

using namespace accelife;

namespace format_1 {

// A longer vector is sampled.
constexpr R_xlen_t kMostEntries = 4096;

// The last digits are rounded off, since saveRDS(ascii = TRUE) and dput() do not keep them.
std::uint64_t word_of(double value) {
  if (std::isnan(value)) return 1;
  if (value == 0) return 0;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return (bits + 0x9e3779bU) >> 28U;  // an offset that no simple fraction ends in
}

// Text beyond ASCII counts as one value, since readRDS() may translate it.
std::uint64_t word_of(SEXP string) {
  if (string == NA_STRING) return 1;
  std::uint64_t hash = 2;
  for (const char letter : std::string_view(CHAR(string))) {
    if (static_cast<unsigned char>(letter) > 127) return 3;
    hash = mix(hash, static_cast<unsigned char>(letter));
  }
  return hash;
}

std::uint64_t fingerprint(SEXP x);

std::uint64_t word_at(SEXP x, R_xlen_t i) {
  switch (TYPEOF(x)) {
    case LGLSXP:
      return static_cast<std::uint32_t>(LOGICAL_ELT(x, i));
    case INTSXP:
      return static_cast<std::uint32_t>(INTEGER_ELT(x, i));
    case REALSXP:
      return word_of(REAL_ELT(x, i));
    case STRSXP:
      return word_of(STRING_ELT(x, i));
    case VECSXP:
      return fingerprint(VECTOR_ELT(x, i));
    default:
      return 0;
  }
}

// Of code, only the type and the length count.
std::uint64_t fingerprint(SEXP x) {
  R_CheckStack();
  const R_xlen_t length = Rf_isEnvironment(x) == TRUE ? 0 : Rf_xlength(x);
  std::uint64_t hash = mix(mix(kEmptyHash, TYPEOF(x)), length);
  if (Rf_isVector(x) == FALSE) return hash;
  const R_xlen_t stride = length / kMostEntries + 1;
  for (R_xlen_t i = 0; i < length; i += stride) hash = mix(hash, word_at(x, i));
  for (SEXP name : {R_NamesSymbol, R_DimSymbol, R_DimNamesSymbol, R_LevelsSymbol, R_ClassSymbol}) {
    SEXP attribute = Rf_getAttrib(x, name);
    if (attribute != R_NilValue) hash = mix(hash, fingerprint(attribute));
  }
  return hash;
}

}  // namespace format_1

// [[Rcpp::export(rng = false)]]
SEXP core_fingerprints_format_1(SEXP parts) {
  return fingerprint_each(parts, format_1::fingerprint);
}
