// Arithmetic on expressions. It folds constants and drops zeros, and it rewrites what would lose
// digits if it were taken literally: 1 - exp(x), log(1 + x), (exp(b t) - 1) / b and their kin.
// Logarithms are carried inwards, through all that is known to be positive, so that a probability
// keeps both of its tails.
#pragma once

#include "core/tape/graph.h"

namespace accelife {

Expr operator-(Expr x);
Expr operator+(Expr x, Expr y);
Expr operator-(Expr x, Expr y);
Expr operator*(Expr x, Expr y);
Expr operator/(Expr x, Expr y);
Expr weigh(Expr weight, Expr x);
Expr reciprocal(Expr x);
Expr power(Expr x, Expr exponent);

inline Expr operator+(double x, Expr y) { return y.graph->constant(x) + y; }
inline Expr operator-(double x, Expr y) { return y.graph->constant(x) - y; }
inline Expr operator-(Expr x, double y) { return x - x.graph->constant(y); }
inline Expr operator*(double x, Expr y) { return y.graph->constant(x) * y; }
inline Expr square(Expr x) { return x * x; }
inline Expr sqrt_of(Expr x) { return power(x, x.graph->constant(0.5)); }

Expr exp_of(Expr x);
Expr expm1_of(Expr x);
Expr log_of(Expr x);
// log(-log(1 - p)) from log(-log(p)).
Expr other_tail(Expr x);

// A function that has no rewriting of its own.
inline Expr apply(Op op, Expr x) { return x.graph->make(op, x); }

// A sum without its terms that cancel.
Expr collected(Expr sum);

}  // namespace accelife
