#include "core/tape/derivative.h"

#include <stdexcept>

namespace accelife {
namespace {

// The slope of log H = f, given the log density.
Expr log_cumhaz_slope(Expr f, Expr log_density) { return exp_of((log_density + exp_of(f)) - f); }

// The slope of a function in its first argument.
Expr first_slope(Expr f) {
  const Expr x = f.x();
  const int order = f.node().order;
  if (has_orders(f.op())) {
    if (order == kHighestOrder) throw std::logic_error("A derivative is of too high an order.");
    return f.graph->make(f.op(), x, f.y(), {}, order + 1);
  }
  switch (f.op()) {
    case Op::kMultiply:
      return f.y();
    case Op::kReciprocal:
      return -square(f);
    case Op::kExp:
      return f;
    case Op::kExpm1:
      return exp_of(x);
    case Op::kLog:
      return reciprocal(x);
    case Op::kLog1p:
      return exp_of(-f);
    case Op::kLog1pExp:
      return exp_of(x - f);
    case Op::kLogLog1pExp:
      return exp_of((x - exp_of(f)) - f);
    case Op::kLogExpm1Exp:
      return exp_of(x + (exp_of(x) - f));
    case Op::kLogAddExp:
      return exp_of(x - f);
    case Op::kOtherTail:
      return -exp_of(-(apply(Op::kLogExprel, exp_of(x)) + f));
    case Op::kNormalLogCumhaz:
      return log_cumhaz_slope(f, -0.5 * square(x) - kLogRootTwoPi);
    case Op::kSin:
      return apply(Op::kCos, x);
    case Op::kCos:
      return -apply(Op::kSin, x);
    case Op::kAsin:
      return exp_of(-0.5 * log_of(1 - square(x)));
    case Op::kAcos:
      return -exp_of(-0.5 * log_of(1 - square(x)));
    case Op::kAtan:
      return exp_of(-log_of(1 + square(x)));
    case Op::kTanh:
      return 4 * exp_of(2 * x - 2 * apply(Op::kLog1pExp, 2 * x));
    case Op::kAsinh:
      return exp_of(-0.5 * log_of(1 + square(x)));
    default:
      throw std::logic_error("A function has no derivative.");
  }
}

// The slope in w of the log-gamma's log H, or of its derivative in q. Time comes first, so no
// derivative in w follows two in q.
Expr log_gamma_slope(Expr f) {
  Graph& graph = *f.graph;
  const Expr q = f.x();
  const Expr w = f.y();
  const Expr plain = graph.make(f.op(), q, w);
  const Expr remainder = apply(Op::kExpRemainder, q * w);
  const Expr stirling = apply(Op::kStirlingError, q);
  const Expr slope = log_cumhaz_slope(plain, -(square(w) * remainder) - stirling - kLogRootTwoPi);
  if (f.node().order == 0) return slope;
  if (f.node().order > 1) throw std::logic_error("A derivative is of too high an order.");
  const Expr of_density = -(square(w) * w * first_slope(remainder)) - first_slope(stirling);
  return weigh(slope, of_density + expm1_of(plain) * f);
}

Expr second_slope(Expr f) {
  if (f.op() == Op::kLogAddExp) return exp_of(f.y() - f);
  return f.op() == Op::kLogGammaLogCumhaz ? log_gamma_slope(f) : f.x();
}

Expr by_chain_rule(Expr f, Expr input) {
  const auto of = [&](Expr argument) { return derivative(argument, input); };
  switch (f.op()) {
    case Op::kInput:
      return f.graph->constant(1);
    case Op::kNegate:
      return -of(f.x());
    case Op::kWeigh:
      return weigh(of(f.x()), f.y()) + weigh(f.x(), of(f.y()));
    case Op::kSelect:
      return f.graph->make(Op::kSelect, f.x(), of(f.y()), of(f.z()));
    case Op::kLogGrowth:
      // The two terms' slopes in time cancel where the growth levels off.
      if (!f.z().depends_on(input)) return weigh(exp_of(f.x() + (f.y().x() - f)), of(f.x()));
      return of(f.x()) + of(f.y());
    case Op::kAdd:
      return of(f.x()) + of(f.y());
    default:
      break;
  }
  Expr sum = f.graph->constant(0);
  if (f.x().depends_on(input)) sum = weigh(first_slope(f), of(f.x()));
  if (f.node().y != kNoNode && f.y().depends_on(input))
    sum = sum + weigh(second_slope(f), of(f.y()));
  return sum;
}

}  // namespace

Expr derivative(Expr of, Expr input) {
  if (!of.depends_on(input)) return of.graph->constant(0);
  return of.graph->remembered(Graph::Transform::kDerivative, of, input.id,
                              [&] { return by_chain_rule(of, input); });
}

}  // namespace accelife
