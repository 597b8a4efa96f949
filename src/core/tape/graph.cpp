#include "core/tape/graph.h"

#include <algorithm>
#include <cstring>

namespace accelife {
namespace {

constexpr Range kAboveZero = {0, kInfinity};

Range product_of(Range x, Range y) {
  const auto times = [](double one, double other) {
    return one == 0 || other == 0 ? 0 : one * other;
  };
  const auto [least, most] = std::minmax({times(x.lower, y.lower), times(x.lower, y.upper),
                                          times(x.upper, y.lower), times(x.upper, y.upper)});
  return {least, most};
}

Range reciprocal_of(Range x) {
  if (x.lower >= 0) return {1 / x.upper, 1 / std::abs(x.lower)};
  if (x.upper <= 0) return {-1 / std::abs(x.upper), 1 / x.lower};
  return {-kInfinity, kInfinity};
}

// By interval arithmetic, as far as a sign can depend on it.
Range range_of(const Node& node, Range x, Range y) {
  const auto rising = [&](double (*function)(double), double least = -kInfinity,
                          double most = kInfinity) {
    return Range{function(std::clamp(x.lower, least, most)),
                 function(std::clamp(x.upper, least, most))};
  };
  switch (node.op) {
    case Op::kAdd:
      return {x.lower + y.lower, x.upper + y.upper};
    case Op::kNegate:
      return {-x.upper, -x.lower};
    case Op::kMultiply:
    case Op::kWeigh:
      return product_of(x, y);
    case Op::kReciprocal:
      return reciprocal_of(x);
    case Op::kExp:
      return rising(std::exp);
    case Op::kExpm1:
      return rising(std::expm1);
    case Op::kLog:
      return rising(std::log, 0);
    case Op::kLog1p:
      return rising(std::log1p, -1);
    case Op::kLog1pExp:
      return rising(log1pexp);
    case Op::kAtan:
      return rising(std::atan);
    case Op::kTanh:
      return rising(std::tanh);
    case Op::kAsin:
      return rising(std::asin, -1, 1);
    case Op::kAsinh:
      return rising(std::asinh);
    case Op::kSin:
    case Op::kCos:
      return {-1, 1};
    case Op::kLog1pRel:
    case Op::kExpRemainder:
      return node.order == 0 ? kAboveZero : Facts().range;
    default:
      return Facts().range;
  }
}

bool is_nonzero(Op op, const Facts& own, const Facts& x, const Facts& y) {
  if (op == Op::kExp || op == Op::kLog1pExp) return true;
  if (op == Op::kNegate || op == Op::kReciprocal || op == Op::kExpm1) {
    if (x.nonzero) return true;
  }
  if ((op == Op::kMultiply || op == Op::kWeigh) && x.nonzero && y.nonzero) return true;
  if (op == Op::kAdd && (x.nonzero || y.nonzero)) {
    if (std::min(x.range.lower, y.range.lower) >= 0) return true;
    if (std::max(x.range.upper, y.range.upper) <= 0) return true;
  }
  const Range range = own.range;
  return own.closed ? range.lower > 0 || range.upper < 0 : range.lower >= 0 || range.upper <= 0;
}

bool is_in_domain(Op op, const Facts& x) {
  switch (op) {
    case Op::kReciprocal:
      return x.nonzero;
    case Op::kLog:
    case Op::kLgamma:
      return x.sign() > 0;
    case Op::kLog1p:
    case Op::kLog1pRel:
      return x.range.lower > -1;
    case Op::kAsin:
    case Op::kAcos:
      return x.range.lower >= -1 && x.range.upper <= 1;
    default:
      return true;
  }
}

}  // namespace

Expr Graph::intern(const Node& node) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &node.number, sizeof bits);
  const auto [place, is_new] =
      known_.try_emplace({node.op, node.x, node.y, node.z, node.order, bits}, size());
  if (is_new) nodes_.push_back(node);
  return {this, place->second};
}

Expr Graph::input(Range range) {
  Node node = {Op::kInput};
  node.order = inputs_++;
  node.inputs = std::uint32_t{1} << node.order;
  node.facts = {range, std::isfinite(range.lower) || std::isfinite(range.upper),
                range.lower > 0 || range.upper < 0};
  return intern(node);
}

Expr Graph::constant(double value) {
  Node node;
  node.number = value + 0.0;  // makes -0 into 0
  node.facts.defined = std::isfinite(value);
  if (node.facts.defined) node.facts = {{value, value}, value == 0, value != 0};
  return intern(node);
}

Expr Graph::make(Op op, Expr x, Expr y, Expr z, int order) {
  Node node = {op, x.id, y.id, z.id, order};
  Facts& facts = node.facts;
  facts.closed = op == Op::kSin || op == Op::kCos;
  for (const Expr argument : {x, y, z}) {
    if (argument.id == kNoNode) continue;
    node.inputs |= argument.node().inputs;
    facts.closed = facts.closed || argument.node().facts.closed;
    facts.defined = facts.defined && argument.node().facts.defined;
  }
  const Facts first = x.node().facts;
  const Facts second = y.id == kNoNode ? Facts() : y.node().facts;
  const Range range = range_of(node, first.range, second.range);
  if (range.lower <= range.upper) facts.range = range;
  facts.nonzero = is_nonzero(op, facts, first, second);
  facts.defined = facts.defined && is_in_domain(op, first);
  return intern(node);
}

}  // namespace accelife
