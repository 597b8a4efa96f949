#include "core/tape/algebra.h"

#include <algorithm>
#include <optional>

namespace accelife {
namespace {

// Shared nodes could make a sum or a product exponentially long when it is written out.
constexpr std::size_t kMostParts = 64;

using Parts = std::vector<Expr>;

bool is_product(Expr x) { return x.op() == Op::kMultiply || x.op() == Op::kWeigh; }
bool is_negation(Expr x) { return x.op() == Op::kNegate; }
bool is_negative(Expr x) { return is_negation(x) || (x.is_constant() && x.node().number < 0); }

// The order of the arguments does not matter, so one is chosen.
Expr commuting(Op op, Expr x, Expr y) {
  return x.id < y.id ? x.graph->make(op, x, y) : x.graph->make(op, y, x);
}

// Signs move outwards, where they cancel.
Expr product(Op op, Expr x, Expr y) {
  if (x.is_constant() && y.is_constant())
    return x.graph->constant(x.node().number * y.node().number);
  if (x.is(0) || y.is(1)) return x;
  if (y.is(0) || x.is(1)) return y;
  if (is_negative(x)) return -product(op, -x, y);
  if (is_negative(y)) return -product(op, x, -y);
  if (op == Op::kWeigh && !x.is_constant()) return x.graph->make(op, x, y);
  return commuting(Op::kMultiply, x, y);
}

void add_factors(Expr x, Parts& factors, int depth = 0) {
  if (x.op() != Op::kMultiply || factors.size() + depth >= kMostParts) return factors.push_back(x);
  add_factors(x.x(), factors, depth + 1);
  add_factors(x.y(), factors, depth + 1);
}

Expr product_without(const Parts& factors, std::size_t one, std::size_t other) {
  Expr result = factors.front().graph->constant(1);
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (i != one && i != other) result = product(Op::kMultiply, result, factors[i]);
  }
  return result;
}

// x / divisor, if that is one of its factors.
std::optional<Expr> without_factor(Expr x, Expr divisor) {
  Parts factors;
  add_factors(is_negation(x) ? -x : x, factors);
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (!factors[i].is(divisor)) continue;
    const Expr rest = product_without(factors, i, i);
    return is_negation(x) ? -rest : rest;
  }
  return {};
}

// (exp(b s) - 1) / b
Expr growth(Expr b, Expr s) {
  if (s.sign() < 0) return -growth(-b, -s);
  const Expr relative = apply(Op::kLogExprel, b * s);
  if (s.sign() == 0) return s * exp_of(relative);
  return exp_of(b.graph->make(Op::kLogGrowth, log_of(s), relative, b));
}

// x / b, if x vanishes with b in a way that has a primitive.
std::optional<Expr> smooth_quotient(Expr x, Expr b) {
  if (x.op() != Op::kExpm1 && x.op() != Op::kLog1p) return {};
  const std::optional<Expr> s = without_factor(x.x(), b);
  if (!s) return {};
  return x.op() == Op::kExpm1 ? growth(b, *s) : *s * apply(Op::kLog1pRel, x.x());
}

Expr without_removable_poles(Expr x) {
  if (is_negation(x)) return -without_removable_poles(-x);
  Parts factors;
  add_factors(x, factors);
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (factors[i].op() != Op::kReciprocal) continue;
    for (std::size_t j = 0; j < factors.size(); ++j) {
      const std::optional<Expr> quotient = smooth_quotient(factors[j], factors[i].x());
      if (quotient) return product_without(factors, i, j) * *quotient;
    }
  }
  return x;
}

Expr plain_sum(Expr x, Expr y) {
  if (is_negation(x) && is_negation(y)) return -commuting(Op::kAdd, -x, -y);
  return commuting(Op::kAdd, x, y);
}

Expr one_plus(Expr x) {
  const Expr one = x.graph->constant(1);
  if (x.op() == Op::kExpm1) return exp_of(x.x());
  if (!is_negation(x)) return plain_sum(one, x);
  const Expr taken = -x;
  if (taken.op() == Op::kAdd && taken.x().is(1)) return -taken.y();
  if (taken.op() == Op::kAdd && taken.y().is(1)) return -taken.x();
  if (taken.op() == Op::kTanh) return 2 * exp_of(-apply(Op::kLog1pExp, 2 * taken.x()));
  if (taken.sign() > 0 && taken.op() != Op::kAdd) return -expm1_of(log_of(taken));
  return plain_sum(one, x);
}

// x - log(1 + exp(x)) is the logarithm of odds over 1 plus the odds.
bool is_log_share(Expr x, Expr y) {
  return is_negation(y) && y.x().op() == Op::kLog1pExp && y.x().x().is(x);
}

Expr signed_log(Expr x, int sign);

Expr log_of_sum(Expr x, Expr y, int sign) {
  if (y.is_constant()) std::swap(x, y);
  if (x.sign() == sign && y.sign() == sign) {
    const Expr one = signed_log(x, sign);
    const Expr other = signed_log(y, sign);
    if (one.is_constant()) return one + apply(Op::kLog1pExp, other - one);
    return commuting(Op::kLogAddExp, one, other);
  }
  if (x.is(sign)) return apply(Op::kLog1p, sign * y);
  return apply(Op::kLog, sign * plain_sum(x, y));
}

Expr rewritten_log(Expr x, int sign) {
  if (x.is_constant()) return x.graph->constant(std::log(sign * x.node().number));
  if (is_negation(x)) return signed_log(-x, -sign);
  if (is_product(x)) {
    const int first = x.x().sign() != 0 ? x.x().sign() : sign * x.y().sign();
    if (first != 0) return signed_log(x.x(), first) + signed_log(x.y(), sign * first);
  }
  if (x.op() == Op::kReciprocal) return -signed_log(x.x(), sign);
  if (x.op() == Op::kAdd) return log_of_sum(x.x(), x.y(), sign);
  if (x.op() == Op::kExpm1) {
    const Expr inner = signed_log(x.x(), sign);
    return sign > 0 ? apply(Op::kLogExpm1Exp, inner) : -exp_of(other_tail(inner));
  }
  if (sign > 0 && x.op() == Op::kExp) return x.x();
  if (sign > 0 && x.op() == Op::kLog1pExp) return apply(Op::kLogLog1pExp, x.x());
  return apply(Op::kLog, sign * x);
}

// log(sign x)
Expr signed_log(Expr x, int sign) {
  return x.graph->remembered(Graph::Transform::kLog, x, sign,
                             [&] { return rewritten_log(x, sign); });
}

Expr whole_power(Expr x, int exponent) {
  if (exponent < 0) return reciprocal(whole_power(x, -exponent));
  if (exponent == 0) return x.graph->constant(1);
  const Expr even = square(whole_power(x, exponent / 2));
  return exponent % 2 == 0 ? even : even * x;
}

void add_terms(Expr x, bool negated, Parts& terms, std::size_t& budget) {
  if (is_negation(x)) return add_terms(-x, !negated, terms, budget);
  if (x.op() == Op::kAdd && budget > 0) {
    --budget;
    add_terms(x.x(), negated, terms, budget);
    return add_terms(x.y(), negated, terms, budget);
  }
  const Expr opposite = negated ? x : -x;
  const auto found =
      std::find_if(terms.begin(), terms.end(), [&](Expr term) { return term.is(opposite); });
  if (found == terms.end()) {
    terms.push_back(-opposite);
  } else {
    terms.erase(found);
  }
}

}  // namespace

Expr operator-(Expr x) {
  if (x.is_constant()) return x.graph->constant(-x.node().number);
  return is_negation(x) ? x.x() : apply(Op::kNegate, x);
}

Expr operator+(Expr x, Expr y) {
  if (x.is_constant() && y.is_constant())
    return x.graph->constant(x.node().number + y.node().number);
  if (y.is_constant()) std::swap(x, y);
  if (x.is(0)) return y;
  if (x.is(1)) return one_plus(y);
  if (x.is(-1)) return -one_plus(-y);
  if ((is_negation(x) && x.x().is(y)) || (is_negation(y) && y.x().is(x)))
    return x.graph->constant(0);
  if (is_log_share(x, y)) return -apply(Op::kLog1pExp, -x);
  return plain_sum(x, y);
}

Expr operator-(Expr x, Expr y) { return x + -y; }
Expr operator*(Expr x, Expr y) { return without_removable_poles(product(Op::kMultiply, x, y)); }
Expr operator/(Expr x, Expr y) { return x * reciprocal(y); }
Expr weigh(Expr weight, Expr x) { return product(Op::kWeigh, weight, x); }

Expr reciprocal(Expr x) {
  if (x.is_constant()) return x.graph->constant(1 / x.node().number);
  if (is_negation(x)) return -reciprocal(-x);
  if (x.op() == Op::kReciprocal) return x.x();
  // Each factor of a divisor may be a removable pole.
  if (x.op() == Op::kMultiply && !x.x().is(x.y())) {
    return product(Op::kMultiply, reciprocal(x.x()), reciprocal(x.y()));
  }
  return apply(Op::kReciprocal, x);
}

Expr power(Expr x, Expr exponent) {
  const double number = exponent.node().number;
  const bool whole =
      exponent.is_constant() && number == std::round(number) && std::abs(number) < 1e3;
  if (whole && (x.sign() <= 0 || std::abs(number) <= 1))
    return whole_power(x, static_cast<int>(number));
  return exp_of(exponent * log_of(x));
}

Expr exp_of(Expr x) {
  if (x.is_constant()) return x.graph->constant(std::exp(x.node().number));
  if (x.op() == Op::kLog) return x.x();
  if (x.op() == Op::kLogLog1pExp) return apply(Op::kLog1pExp, x.x());
  return apply(Op::kExp, x);
}

Expr expm1_of(Expr x) {
  return x.is_constant() ? x.graph->constant(std::expm1(x.node().number)) : apply(Op::kExpm1, x);
}

Expr log_of(Expr x) { return signed_log(x, 1); }

Expr other_tail(Expr x) {
  switch (x.op()) {
    case Op::kOtherTail:
      return x.x();
    case Op::kLogLog1pExp:
    case Op::kNormalLogCumhaz:
      return apply(x.op(), -x.x());
    case Op::kLogGammaLogCumhaz:
      return x.graph->make(x.op(), -x.x(), -x.y());
    default:
      return apply(Op::kOtherTail, x);
  }
}

Expr collected(Expr sum) {
  Parts terms;
  std::size_t budget = kMostParts;
  add_terms(sum, false, terms, budget);
  Expr result = sum.graph->constant(0);
  for (const Expr term : terms) result = result.is(0) ? term : plain_sum(result, term);
  return result;
}

}  // namespace accelife
