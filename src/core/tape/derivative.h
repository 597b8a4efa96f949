// Exact derivatives of expressions, as expressions.
#pragma once

#include "core/tape/algebra.h"

namespace accelife {

// A positive slope is written as the exponential of a sum, so that log_of() takes it apart again.
Expr derivative(Expr of, Expr input);

}  // namespace accelife
