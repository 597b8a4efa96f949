// Expressions as a graph in which equal ones are one node. Each node knows what values it can take,
// which lets algebra.h rewrite it safely.
#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

#include "core/numeric/scalar.h"

namespace accelife {

// x, y and z are a node's arguments. Most of these are logarithms that hold their digits where the
// function itself would cancel, overflow or underflow.
enum class Op : std::uint8_t {
  kInput,
  kConstant,
  kAdd,
  kNegate,
  kMultiply,
  kWeigh,  // x y, where an x of 0 hides an infinite y, as the chain rule needs in a tail
  kReciprocal,
  kSelect,  // y where x < 0, otherwise z
  kExp,
  kExpm1,
  kLog,
  kLog1p,
  kLog1pExp,         // log(1 + exp(x))
  kLogLog1pExp,      // its logarithm
  kLogExpm1Exp,      // log(exp(exp(x)) - 1)
  kLogAddExp,        // log(exp(x) + exp(y))
  kOtherTail,        // log(-log(1 - p)), where x = log(-log(p))
  kLogGrowth,        // x + y, which is log((exp(z s) - 1) / z) for s = exp(x)
  kNormalLogCumhaz,  // of the standard normal
  kSin,
  kCos,
  kAsin,
  kAcos,
  kAtan,
  kTanh,
  kAsinh,
  // The derivatives of these are computed with them, and are nodes of a higher `order`.
  kLogExprel,     // log((exp(x) - 1) / x)
  kLog1pRel,      // log(1 + x) / x
  kExpRemainder,  // (exp(x) - 1 - x) / x^2
  kLgamma,
  kStirlingError,  // of the gamma function at 1 / x^2
  kNormalLogHazard,
  kLogGammaLogCumhaz,  // of the log-gamma distribution with q = x, at y
  // Only a tape has these.
  kSubtract,
  kWeighAdd
};

constexpr bool has_orders(Op op) { return op >= Op::kLogExprel && op <= Op::kLogGammaLogCumhaz; }

// A hazard takes one derivative, and its Hessian two more.
constexpr int kHighestOrder = 3;

using NodeId = int;
constexpr NodeId kNoNode = -1;

// What is known of a node's values.
struct Facts {
  Range range = {-kInfinity, kInfinity};
  bool closed = false;  // may it reach an end of its range?
  bool nonzero = false;
  bool defined = true;  // for all values of the inputs?

  // 1 or -1 if that is always its sign, and otherwise 0.
  int sign() const { return !nonzero ? 0 : range.lower >= 0 ? 1 : range.upper <= 0 ? -1 : 0; }
};

struct Node {
  Op op = Op::kConstant;
  NodeId x = kNoNode;
  NodeId y = kNoNode;
  NodeId z = kNoNode;
  int order = 0;             // of a derivative, or the number of an input
  double number = 0;         // a constant's
  std::uint32_t inputs = 0;  // a bit for each that it depends on
  Facts facts = {};
};

class Graph;

// A handle on a node.
struct Expr {
  Graph* graph = nullptr;
  NodeId id = kNoNode;

  const Node& node() const;
  Op op() const { return node().op; }
  Expr x() const { return {graph, node().x}; }
  Expr y() const { return {graph, node().y}; }
  Expr z() const { return {graph, node().z}; }
  int sign() const { return node().facts.sign(); }
  bool is_constant() const { return op() == Op::kConstant; }
  bool is(double value) const { return is_constant() && node().number == value; }
  bool is(Expr other) const { return id == other.id; }
  bool depends_on(Expr input) const { return (node().inputs & input.node().inputs) != 0; }
};

// A node's arguments come before it.
class Graph {
 public:
  // An input may reach the finite ends of its range.
  Expr input(Range range = {-kInfinity, kInfinity});
  Expr constant(double value);
  // Exactly this node: algebra.h has the constructors that simplify.
  Expr make(Op op, Expr x, Expr y = {}, Expr z = {}, int order = 0);

  int size() const { return static_cast<int>(nodes_.size()); }
  const Node& operator[](NodeId id) const { return nodes_[id]; }

  // Each result of a transformation is computed once.
  enum class Transform : std::uint8_t { kLog, kDerivative };
  template <class Compute>
  Expr remembered(Transform transform, Expr of, int detail, Compute compute) {
    const auto key = std::make_tuple(transform, of.id, detail);
    if (const auto known = results_.find(key); known != results_.end())
      return {this, known->second};
    const Expr result = compute();
    results_[key] = result.id;
    return result;
  }

 private:
  Expr intern(const Node& node);

  std::vector<Node> nodes_;
  int inputs_ = 0;
  std::map<std::tuple<Op, NodeId, NodeId, NodeId, int, std::uint64_t>, NodeId> known_;
  std::map<std::tuple<Transform, NodeId, int>, NodeId> results_;
};

// Valid until the graph grows.
inline const Node& Expr::node() const { return (*graph)[id]; }

}  // namespace accelife
