// A formula as data, and its translation into an expression.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/tape/algebra.h"

namespace accelife {

// A number, a variable or a function, which follows its arguments.
struct Token {
  std::string word;  // empty for a number
  double number = 0;
};

using Formula = std::vector<Token>;

// R states a lower limit, on the formula as it is written.
constexpr std::size_t kMostTokens = 1000;

// Throws std::invalid_argument for tokens that make no formula.
Expr translate(const Formula& formula, const std::map<std::string, Expr>& variables, Graph& graph);

// log H of a gamma distribution with a scale of 1, at x.
Expr gamma_log_cumhaz(Expr x, Expr shape);

}  // namespace accelife
