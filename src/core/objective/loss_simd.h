// Sums a loss over a block of points, with its derivatives if they are wanted.
#pragma once

#include "core/model/chain_simd.h"

namespace accelife::ACCELIFE_ISA {

// A loss's gradient is the sum of `first` times the gradient of L. Its Hessian is likewise, plus
// (left D)(right D)', where D is the gradient of the loss's argument. The second derivative comes
// in two factors because their product may overflow where the whole term does not.
struct LossRows {
  double* first;
  double* left;
  double* right;
};

// L, less the L before it where the two are linked.
ACCELIFE_INLINE Pack difference(const double* row, const double* linked) {
  return load(row) - select(load(linked) != 0, load(row - 1), Pack{});
}

template <bool Derivatives>
ACCELIFE_INLINE double gap_loss(const double* value, const Loss& loss, std::size_t begin,
                                std::size_t count, const LossRows& rows) {
  Pack sum{};
  // The logarithms have a loop of their own, since a processor overlaps short turns better.
  std::array<double, kBlock> gaps;
  ACCELIFE_EACH_PACK(i, count) {
    const Pack weight = load(loss.weight + begin + i);
    const Complement gap = complement_of_exp(difference(value + i, loss.linked + begin + i));
    sum += weigh(load(loss.own + begin + i), load(value + i)) - weigh(weight, gap.rounding);
    store(&gaps[i], gap.value);
    if constexpr (Derivatives) {
      const Pack left = weigh(weight, gap.odds);
      store(rows.left + i, left);
      store(rows.right + i, select(left != 0, 1 + gap.odds, Pack{}));
    }
  }
  ACCELIFE_EACH_PACK(i, count) sum -= weigh(load(loss.weight + begin + i), log(load(&gaps[i])));
  if constexpr (Derivatives) {
    rows.left[count] = 0;
    ACCELIFE_EACH_PACK(i, count) {
      const Pack next = weigh(load(loss.linked + begin + i + 1), load(rows.left + i + 1));
      store(rows.first + i, load(loss.own + begin + i) + (load(rows.left + i) - next));
    }
  }
  return sum_lanes(sum);
}

template <bool Derivatives, bool Logarithmic>
ACCELIFE_INLINE double distance_loss(const double* value, const Loss& loss, std::size_t begin,
                                     std::size_t count, const LossRows& rows) {
  Pack sum{};
  ACCELIFE_EACH_PACK(i, count) {
    Pack fitted;
    Pack slope;
    Pack curvature_over_slope;
    if constexpr (Logarithmic) {
      const Complement cdf = complement_of_exp(load(value + i));
      fitted = cdf.logarithm();
      slope = -cdf.odds;
      curvature_over_slope = 1 + cdf.odds;
    } else {
      const Pack survival = exp(load(value + i));
      fitted = 1 - survival;
      slope = -survival;
      curvature_over_slope = broadcast(1);
    }
    const Pack weight = load(loss.weight + begin + i);
    const Pack residual = fitted - load(loss.target + begin + i);
    sum += weigh(weight, residual * residual);
    if constexpr (Derivatives) {
      const Pack left = weigh(weight, 2 * slope);
      store(rows.first + i, weigh(left, residual));
      store(rows.left + i, left);
      store(rows.right + i, select(left != 0, slope + residual * curvature_over_slope, Pack{}));
    }
  }
  return sum_lanes(sum);
}

template <bool Derivatives>
ACCELIFE_INLINE double right_tail_loss(const double* value, const Loss& loss, std::size_t begin,
                                       std::size_t count, const LossRows& rows) {
  Pack sum{};
  ACCELIFE_EACH_PACK(i, count) {
    const Pack weight = load(loss.weight + begin + i);
    const Pack beyond = 1 - load(loss.target + begin + i);
    const Pack survival = exp(load(value + i));
    sum += weigh(weight, (survival - 1) - beyond * load(value + i));
    if constexpr (Derivatives) {
      const Pack left = weigh(weight, survival);
      store(rows.first + i, weigh(weight, survival - beyond));
      store(rows.left + i, left);
      store(rows.right + i, select(left != 0, broadcast(1), Pack{}));
    }
  }
  return sum_lanes(sum);
}

template <bool Derivatives>
ACCELIFE_INLINE double loss_of_block(const double* value, const Loss& loss, std::size_t begin,
                                     std::size_t count, const LossRows& rows) {
  switch (loss.kind) {
    case LossKind::kGap:
      return gap_loss<Derivatives>(value, loss, begin, count, rows);
    case LossKind::kDistance:
      return distance_loss<Derivatives, false>(value, loss, begin, count, rows);
    case LossKind::kLogDistance:
      return distance_loss<Derivatives, true>(value, loss, begin, count, rows);
    case LossKind::kRightTail:
      return right_tail_loss<Derivatives>(value, loss, begin, count, rows);
    default:
      return sum_row(value, count);
  }
}

ACCELIFE_INTERLEAVE inline double loss_with_rows(const double* value, const Loss& loss,
                                                 std::size_t begin, std::size_t count,
                                                 const LossRows& rows) {
  // Copies, which no store of a pack can alias.
  return loss_of_block<true>(value, Loss(loss), begin, count, LossRows(rows));
}

// Adds the derivatives of a pack of points' loss to `sums`, a jet in as many variables as `jets`
// has. `right` has room for one pack to each.
template <bool Plain, class Jets>
ACCELIFE_INLINE void add_pack(Jets jets, int size, const LossRows& rows, const double* linked,
                              std::size_t i, Pack* sums, Pack* right) {
  const Pack first = Plain ? Pack{} : load(rows.first + i);
  ACCELIFE_UNROLL_KNOWN
  for (int a = 0; a < size; ++a) {
    const double* slope = jets[gradient_part(a)] + i;
    sums[gradient_part(a)] += Plain ? load(slope) : weigh(first, load(slope));
    Pack left{};
    if constexpr (!Plain) {
      const Pack change = linked != nullptr ? difference(slope, linked + i) : load(slope);
      left = weigh(load(rows.left + i), change);
      right[a] = weigh(load(rows.right + i), change);
    }
    ACCELIFE_UNROLL_KNOWN
    for (int b = 0; b <= a; ++b) {
      const Pack curvature = load(jets[hessian_part(size, a, b)] + i);
      sums[hessian_part(size, a, b)] +=
          Plain ? curvature : weigh(first, curvature) + left * right[b];
    }
  }
}

// Adds a loss's derivatives to the gradient and the Hessian's lower triangle. Where the number of
// coefficients is `Known` when compiling, the sums stay in registers; 0 stands for any number.
template <int Known, bool Plain>
void add_derivatives(JetRows jets, const LossRows& rows, const double* linked, std::size_t count,
                     Arena& arena, Expansion& total) {
  const int size = Known > 0 ? Known : total.gradient.size();
  const int parts = jet_parts(size);
  Pack own[jet_parts(Known) + Known];
  Pack* sums = Known > 0 ? own : arena.packs(parts + size);
  Pack* right = sums + parts;
  ACCELIFE_UNROLL
  for (int part = 1; part < parts; ++part) sums[part] = Pack{};
  ACCELIFE_EACH_PACK(i, count) add_pack<Plain>(jets, size, rows, linked, i, sums, right);
  ACCELIFE_UNROLL_KNOWN
  for (int a = 0; a < size; ++a) {
    total.gradient[a] += sum_lanes(sums[gradient_part(a)]);
    ACCELIFE_UNROLL_KNOWN
    for (int b = 0; b <= a; ++b) total.hessian(a, b) += sum_lanes(sums[hessian_part(size, a, b)]);
  }
}

template <bool Plain>
ACCELIFE_INLINE void add_derivatives(JetRows jets, const LossRows& rows, const double* linked,
                                     std::size_t count, Arena& arena, Expansion& total) {
  switch (total.gradient.size()) {
    case 3:
      return add_derivatives<3, Plain>(jets, rows, linked, count, arena, total);
    case 4:
      return add_derivatives<4, Plain>(jets, rows, linked, count, arena, total);
    default:
      return add_derivatives<0, Plain>(jets, rows, linked, count, arena, total);
  }
}

// Returns the loss.
inline double block_adding_gradient(JetRows jets, const Loss& loss, std::size_t begin,
                                    std::size_t count, Arena& arena, Vector& gradient) {
  const LossRows rows = {arena.row(), arena.row(), arena.row()};
  const double value = loss_with_rows(jets[0], loss, begin, count, rows);
  for (int a = 0; a < gradient.size(); ++a) {
    const double* slope = jets[gradient_part(a)];
    if (loss.kind == LossKind::kSum) {
      gradient[a] += sum_row(slope, count);
      continue;
    }
    Pack sum{};
    ACCELIFE_EACH_PACK(i, count) sum += weigh(load(rows.first + i), load(slope + i));
    gradient[a] += sum_lanes(sum);
  }
  return value;
}

inline void add_block(JetRows jets, const Loss& loss, std::size_t begin, std::size_t count,
                      Arena& arena, Expansion& total) {
  const LossRows rows = {arena.row(), arena.row(), arena.row()};
  total.value += loss_with_rows(jets[0], loss, begin, count, rows);
  const double* linked = loss.linked != nullptr ? loss.linked + begin : nullptr;
  if (loss.kind == LossKind::kSum) {
    add_derivatives<true>(jets, rows, linked, count, arena, total);
  } else {
    add_derivatives<false>(jets, rows, linked, count, arena, total);
  }
}

}  // namespace accelife::ACCELIFE_ISA
