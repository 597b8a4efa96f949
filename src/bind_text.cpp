// Passes over a text file's bytes, which prepare it for data.table's fread(). See
// R/read-cells-text.R.
#include <string>
#include <string_view>

#include "bind/convert.h"

using namespace accelife;

namespace {

// Text has no such control characters, so they can stand for what a quoted cell holds.
constexpr char kMaskedSeparator = 1;
constexpr char kMaskedLineEnd = 2;

std::string_view view_of(const Rcpp::RawVector& bytes) {
  return {reinterpret_cast<const char*>(RAW(bytes)), static_cast<std::size_t>(bytes.size())};
}

// The mark that closes the cell quoted from `open`, or null. Only marks that enclose a whole cell
// quote it, so the inch mark in `5" pipe` swallows no rows.
char* closing_quote(char* open, char* end, char separator) {
  char* close = std::find(open + 1, end, '"');
  while (end - close > 1 && close[1] == '"') close = std::find(close + 2, end, '"');
  if (close == end) return nullptr;
  const char* next = std::find_if(close + 1, end, [](char c) { return c != ' ' && c != '\r'; });
  return next == end || *next == separator || *next == '\n' ? close : nullptr;
}

// Replaces a quoted cell with its masked content, and spaces up to the same length.
void unquote_cell(char* open, char* close, char separator) {
  char* to = open;
  for (const char* from = open + 1; from < close; ++from) {
    if (*from == '"') ++from;
    if (*from == '\r') continue;
    *to++ = *from == separator ? kMaskedSeparator : *from == '\n' ? kMaskedLineEnd : *from;
  }
  std::fill(to, close + 1, ' ');
}

// What a column's cells have shown so far.
struct ColumnSurvey {
  bool plain = true;  // each is empty, or a number that fread() and read_numbers() read alike
  bool whole = true;  // and has only digits, few enough for an integer
  char mark = 0;
  std::string example;  // a number whose mark cannot be one that sets off thousands

  void add(std::string_view cell) {
    while (!cell.empty() && cell.front() == ' ') cell.remove_prefix(1);
    while (!cell.empty() && cell.back() == ' ') cell.remove_suffix(1);
    if (cell.empty()) return;
    std::size_t at = 0;
    const auto take = [&](char one, char other) {
      const bool found = at < cell.size() && (cell[at] == one || cell[at] == other);
      at += std::size_t{found};
      return found;
    };
    const auto take_digits = [&](std::size_t most) {
      const std::size_t first = at;
      while (at < cell.size() && cell[at] >= '0' && cell[at] <= '9') ++at;
      plain &= at > first && at - first <= most;
      return at - first;
    };
    take('-', '-');
    // Leading zeros, and digits beyond a double's fifteen, are part of a label.
    const bool zero = at < cell.size() && cell[at] == '0';
    const std::size_t digits = take_digits(zero ? 1 : 15);
    whole &= digits == cell.size() && digits < 10;
    if (take('.', ',')) {
      plain &= mark == 0 || mark == cell[at - 1];
      mark = cell[at - 1];
      const bool sure = take_digits(30) != 3 || zero || digits > 3;
      if (sure && plain && example.empty()) example = cell.substr(0, at);
    }
    if (take('e', 'E')) {
      take('+', '-');
      take_digits(2);
    }
    plain &= at == cell.size();
  }
};

}  // namespace

// Which of the 256 values occur among some bytes.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector core_bytes_seen(const Rcpp::RawVector& bytes) {
  std::array<int, 256> seen = {};
  for (const Rbyte byte : bytes) seen[byte] = 1;
  return Rcpp::LogicalVector(seen.begin(), seen.end());
}

// At most `size` bytes after the first `skip`, in which every separator ends a cell and every line
// feed a row. Each row keeps its length.
// [[Rcpp::export(rng = false)]]
Rcpp::RawVector core_unquote(const Rcpp::RawVector& bytes, char separator, double skip,
                             double size) {
  require(skip >= 0 && skip <= static_cast<double>(bytes.size()) && size >= 0, "text");
  const std::string_view text =
      view_of(bytes).substr(static_cast<std::size_t>(skip), static_cast<std::size_t>(size));
  Rcpp::RawVector result = Rcpp::no_init(static_cast<R_xlen_t>(text.size()));
  char* const begin = reinterpret_cast<char*>(RAW(result));
  char* const end = std::copy(text.begin(), text.end(), begin);
  // Old Macs end lines with a return alone.
  for (char* at = begin; (at = std::find(at, end, '\r')) != end; ++at) {
    if (at + 1 == end || at[1] != '\n') *at = '\n';
  }
  const char* settled = begin;
  for (char* at = begin; (at = std::find(at, end, '"')) != end; ++at) {
    const char* first = at;
    while (first > settled && first[-1] == ' ') --first;
    const bool opens = first == begin || first[-1] == separator || first[-1] == '\n';
    if (char* const close = opens ? closing_quote(at, end, separator) : nullptr) {
      unquote_cell(at, close, separator);
      at = close;
    }
    settled = at + 1;
  }
  // fread() loses count of the lines where a return follows a line feed.
  std::replace(begin, end, '\r', ' ');
  return result;
}

// The number of `fields` on each line of unquoted text. Also, for each of the first `width`
// columns, the members of a `ColumnSurvey`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_survey_text(const Rcpp::RawVector& bytes, char separator, int width) {
  require(width >= 0, "text");
  const std::string_view text = view_of(bytes);
  Rcpp::IntegerVector fields(std::count(text.begin(), text.end(), '\n') + 1);
  std::vector<ColumnSurvey> columns(width);
  int* line = fields.begin();
  std::size_t first = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    const char byte = at < text.size() ? text[at] : '\n';
    if (byte != separator && byte != '\n') continue;
    if (*line < width && columns[*line].plain) columns[*line].add(text.substr(first, at - first));
    ++*line;
    first = at + 1;
    if (byte == '\n') ++line;
  }
  Rcpp::LogicalVector plain(width);
  Rcpp::LogicalVector whole(width);
  Rcpp::LogicalVector marked(width);
  Rcpp::CharacterVector example(width);
  for (int j = 0; j < width; ++j) {
    plain[j] = int{columns[j].plain};
    whole[j] = int{columns[j].whole};
    marked[j] = int{columns[j].mark != 0};
    example[j] = columns[j].example;
  }
  return Rcpp::List::create(Rcpp::Named("fields") = fields, Rcpp::Named("plain") = plain,
                            Rcpp::Named("whole") = whole, Rcpp::Named("marked") = marked,
                            Rcpp::Named("example") = example);
}
