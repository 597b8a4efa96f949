// Fingerprints, by which a stored object is known to be as it was made. They cover every entry of
// every vector, and code. They leave out only what saving and reading may change.
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "bind/fingerprint.h"
#include "core/numeric/sum.h"

// After Rcpp, which sets up R's headers.
#include <R_ext/Riconv.h>
#include <Rversion.h>

using namespace accelife;

namespace {

// A polynomial in each of four lanes, which keeps up with the memory that it reads.
template <class Word>
std::uint64_t hash_words(R_xlen_t count, Word word_at) {
  std::array<std::uint64_t, 4> lanes = {};
  in_four_lanes(count, [&](std::size_t i, int lane) {
    lanes[lane] = lanes[lane] * 0x9e3779b97f4a7c15U + word_at(i);
  });
  std::uint64_t hash = kEmptyHash;
  for (const std::uint64_t lane : lanes) hash = mix(hash, lane);
  return hash;
}

// Six digits count. saveRDS(ascii = TRUE) and dput() change the last ones, and among millions of
// numbers that must hardly ever carry into those that count.
std::uint64_t word_of(double value) {
  value += 0.0;  // makes -0 into 0
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  constexpr std::uint64_t kOffset = 0x9e3779b9U;  // no simple fraction ends in it
  return std::isnan(value) ? 1 : (bits + kOffset) >> 32U;
}

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](char letter) { return static_cast<unsigned char>(letter) < 128; });
}

std::uint64_t hash_bytes(std::string_view bytes) {
  std::uint64_t hash = 2;
  for (const char byte : bytes) hash = mix(hash, static_cast<unsigned char>(byte));
  return hash;
}

// readRDS() translates text, so it is taken in UTF-8. Bytes that are no text are taken as they are.
std::uint64_t hash_text(SEXP string) {
  const std::string_view bytes = CHAR(string);
  const cetype_t encoding = Rf_getCharCE(string);
  if (encoding == CE_UTF8 || encoding == CE_BYTES || is_ascii(bytes)) return hash_bytes(bytes);
  std::string utf8(4 * bytes.size(), '\0');
  void* converter = Riconv_open("UTF-8", encoding == CE_LATIN1 ? "CP1252" : "");
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return hash_bytes(bytes);
  const char* from = bytes.data();
  char* to = utf8.data();
  std::size_t unread = bytes.size();
  std::size_t room = utf8.size();
  Riconv(converter, &from, &unread, &to, &room);
  Riconv_close(converter);
  return hash_bytes(unread > 0 ? bytes : std::string_view(utf8.data(), utf8.size() - room));
}

// R keeps one copy of each string, and a column of levels has few, so those seen last are kept.
std::uint64_t hash_strings(SEXP x) {
  constexpr R_xlen_t kKept = 61;
  const SEXP* strings = STRING_PTR_RO(x);
  const auto hash_of = [=](std::size_t i) {
    return strings[i] == NA_STRING ? 1 : hash_text(strings[i]);
  };
  if (Rf_xlength(x) < kKept) return hash_words(Rf_xlength(x), hash_of);
  std::array<std::pair<SEXP, std::uint64_t>, kKept> seen = {};
  return hash_words(Rf_xlength(x), [&](std::size_t i) {
    auto& [string, hash] = seen[reinterpret_cast<std::uintptr_t>(strings[i]) % seen.size()];
    if (string != strings[i]) {
      string = strings[i];
      hash = hash_of(i);
    }
    return hash;
  });
}

// In a locale that lacks its letters, readRDS() respells a name with escapes such as <U+00F6>.
std::uint64_t hash_name(SEXP symbol) {
  const std::string_view name = CHAR(PRINTNAME(symbol));
  return is_ascii(name) && name.find("<U+") == std::string_view::npos ? hash_bytes(name) : 3;
}

std::uint64_t fingerprint(SEXP x);

bool is_call_of(SEXP x, const char* name) {
  return TYPEOF(x) == LANGSXP && CAR(x) == Rf_install(name);
}

// dput() writes a value within a call, such as the knots of a spline, as calls of c(), list() and
// minus. So those count by their entries alone, as the value does.
std::uint64_t add_code(std::uint64_t hash, SEXP x) {
  R_CheckStack();
  if (TYPEOF(x) == REALSXP || TYPEOF(x) == VECSXP) {
    for (R_xlen_t i = 0; i < Rf_xlength(x); ++i) {
      hash = TYPEOF(x) == VECSXP ? add_code(hash, VECTOR_ELT(x, i))
                                 : mix(hash, word_of(REAL_ELT(x, i)));
    }
    return hash;
  }
  if (TYPEOF(x) != LANGSXP && TYPEOF(x) != LISTSXP) return mix(hash, fingerprint(x));
  if (is_call_of(x, "-") && Rf_length(x) == 2 && TYPEOF(CADR(x)) == REALSXP) {
    return mix(hash, word_of(-Rf_asReal(CADR(x))));
  }
  const bool is_value = is_call_of(x, "c") || is_call_of(x, "list");
  // The last part of a function's definition only says where it was written.
  const int parts = is_call_of(x, "function") ? 3 : Rf_length(x);
  for (int i = 0; i < parts && x != R_NilValue; ++i, x = CDR(x)) {
    if (!is_value) hash = mix(hash, fingerprint(TAG(x)));
    if (!is_value || i > 0) hash = add_code(hash, CAR(x));
  }
  return is_value ? hash : mix(hash, parts);
}

// Its code as written, compiled or not. Its variables are left out, since it may change them.
std::uint64_t hash_function(SEXP x) {
  const Rcpp::Environment base = Rcpp::Environment::base_env();
  const Rcpp::Function as_list = base["as.list.function"];
  return add_code(kEmptyHash, Rcpp::RObject(as_list(x)));
}

// An object within another counts by the elements that its own seal guards.
std::uint64_t hash_guarded(SEXP x, SEXP guarded) {
  SEXP names = Rf_getAttrib(x, R_NamesSymbol);
  std::uint64_t hash = kEmptyHash;
  for (R_xlen_t k = 0; k < Rf_xlength(guarded); ++k) {
    R_xlen_t i = 0;
    while (i < Rf_xlength(names) && STRING_ELT(names, i) != STRING_ELT(guarded, k)) ++i;
    hash = mix(hash, i < Rf_xlength(names) ? fingerprint(VECTOR_ELT(x, i)) : 0);
  }
  return mix(hash, fingerprint(Rf_getAttrib(x, R_ClassSymbol)));
}

std::uint64_t hash_entries(SEXP x) {
  const R_xlen_t count = Rf_xlength(x);
  const auto integers = [count](const int* values) {
    return hash_words(count, [=](std::size_t i) { return static_cast<std::uint32_t>(values[i]); });
  };
  switch (TYPEOF(x)) {
    case LGLSXP:
      return integers(LOGICAL_RO(x));
    case INTSXP:
      return integers(INTEGER_RO(x));
    case REALSXP:
      return hash_words(count, [values = REAL_RO(x)](std::size_t i) { return word_of(values[i]); });
    case STRSXP:
      return hash_strings(x);
    case VECSXP:
    case EXPRSXP:
      return hash_words(count, [x](std::size_t i) {
        return fingerprint(VECTOR_ELT(x, static_cast<R_xlen_t>(i)));
      });
    default:
      return 0;
  }
}

bool has_attributes(SEXP x) {
#if R_VERSION >= R_Version(4, 5, 0)
  return ANY_ATTRIB(x) != 0;
#else
  return ATTRIB(x) != R_NilValue;
#endif
}

std::uint64_t fingerprint(SEXP x) {
  static SEXP seal_symbol = Rf_install("seal");
  static SEXP units_symbol = Rf_install("units");
  static SEXP course_symbol = Rf_install("course");
  R_CheckStack();
  std::uint64_t hash = mix(kEmptyHash, TYPEOF(x));
  if (TYPEOF(x) == SYMSXP) return mix(hash, hash_name(x));
  if (TYPEOF(x) == LANGSXP || TYPEOF(x) == LISTSXP) return add_code(kEmptyHash, x);
  if (TYPEOF(x) == CLOSXP) return mix(hash, hash_function(x));
  if (Rf_isVector(x) == FALSE) return hash;
  SEXP seal = TYPEOF(x) == VECSXP ? Rf_getAttrib(x, seal_symbol) : R_NilValue;
  if (TYPEOF(seal) == INTSXP) {
    return mix(hash, hash_guarded(x, Rf_getAttrib(seal, R_NamesSymbol)));
  }
  hash = mix(mix(hash, Rf_xlength(x)), hash_entries(x));
  if (!has_attributes(x)) return hash;
  for (SEXP name : {R_NamesSymbol, R_DimSymbol, R_DimNamesSymbol, R_LevelsSymbol, R_ClassSymbol,
                    units_symbol, course_symbol}) {
    SEXP attribute = Rf_getAttrib(x, name);
    if (attribute != R_NilValue) hash = mix(hash, fingerprint(attribute));
  }
  return hash;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP core_fingerprints(SEXP parts) { return fingerprint_each(parts, fingerprint); }
