#include "core/tape/formula.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>

namespace accelife {
namespace {

template <Op Primitive>
Expr primitive(Expr x) {
  return apply(Primitive, x);
}

Expr cdf_from_log_cumhaz(Expr log_cumhaz) { return exp_of(-exp_of(other_tail(log_cumhaz))); }

struct Unary {
  std::string_view word;
  Expr (*of)(Expr);
};

// The words that R can send. An operator's is no name, and neither is a function's once it has its
// bracket, so no shape can be mistaken for one.
constexpr std::array<Unary, 22> kUnary = {{
    {"-(", [](Expr x) { return -x; }},
    {"exp(", exp_of},
    {"expm1(", expm1_of},
    {"log(", log_of},
    {"log1p(", [](Expr x) { return log_of(1 + x); }},
    {"sqrt(", sqrt_of},
    {"sin(", primitive<Op::kSin>},
    {"cos(", primitive<Op::kCos>},
    {"tan(", [](Expr x) { return apply(Op::kSin, x) / apply(Op::kCos, x); }},
    {"asin(", primitive<Op::kAsin>},
    {"acos(", primitive<Op::kAcos>},
    {"atan(", primitive<Op::kAtan>},
    {"sinh(", [](Expr x) { return -0.5 * (exp_of(x) * expm1_of(-2 * x)); }},
    {"cosh(", [](Expr x) { return 0.5 * (exp_of(x) + exp_of(-x)); }},
    {"tanh(", primitive<Op::kTanh>},
    {"asinh(", primitive<Op::kAsinh>},
    {"acosh(", [](Expr x) { return log_of(x + sqrt_of(square(x) - 1)); }},
    {"atanh(", [](Expr x) { return 0.5 * (log_of(1 + x) - log_of(1 - x)); }},
    {"gamma(", [](Expr x) { return exp_of(apply(Op::kLgamma, x)); }},
    {"lgamma(", primitive<Op::kLgamma>},
    {"pnorm(", [](Expr x) { return cdf_from_log_cumhaz(apply(Op::kNormalLogCumhaz, x)); }},
    {"plogis(", [](Expr x) { return cdf_from_log_cumhaz(apply(Op::kLogLog1pExp, x)); }},
}};

struct Binary {
  std::string_view word;
  Expr (*of)(Expr, Expr);
};

constexpr std::array<Binary, 6> kBinary = {{
    {"+", [](Expr x, Expr y) { return x + y; }},
    {"-", [](Expr x, Expr y) { return x - y; }},
    {"*", [](Expr x, Expr y) { return x * y; }},
    {"/", [](Expr x, Expr y) { return x / y; }},
    {"^", power},
    {"pgamma(", [](Expr x, Expr y) { return cdf_from_log_cumhaz(gamma_log_cumhaz(x, y)); }},
}};

template <class Table>
const typename Table::value_type* find_word(const Table& table, std::string_view word) {
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const auto& row) { return row.word == word; });
  return found == table.end() ? nullptr : &*found;
}

}  // namespace

Expr gamma_log_cumhaz(Expr x, Expr shape) {
  const Expr log_shape = log_of(shape);
  return x.graph->make(Op::kLogGammaLogCumhaz, exp_of(-0.5 * log_shape),
                       exp_of(0.5 * log_shape) * (log_of(x) - log_shape));
}

Expr translate(const Formula& formula, const std::map<std::string, Expr>& variables, Graph& graph) {
  if (formula.size() > kMostTokens) throw std::invalid_argument("formula");
  std::vector<Expr> stack;
  const auto pop = [&] {
    if (stack.empty()) throw std::invalid_argument("formula");
    const Expr top = stack.back();
    stack.pop_back();
    return top;
  };
  for (const Token& token : formula) {
    if (token.word.empty()) {
      stack.push_back(graph.constant(token.number));
    } else if (const auto variable = variables.find(token.word); variable != variables.end()) {
      stack.push_back(variable->second);
    } else if (const Unary* unary = find_word(kUnary, token.word)) {
      stack.push_back(unary->of(pop()));
    } else if (const Binary* binary = find_word(kBinary, token.word)) {
      const Expr second = pop();
      stack.push_back(binary->of(pop(), second));
    } else {
      throw std::invalid_argument("formula");
    }
  }
  if (stack.size() != 1) throw std::invalid_argument("formula");
  return stack.front();
}

}  // namespace accelife
