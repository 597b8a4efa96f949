// A loss with its Hessian where stress is constant and moves the rate alone, as in most refits.
//
// Linked points then share their factor, so the loss can come before the chain rule. It works on
// the family's few parameters, and the slopes' derivatives go straight into the sums.
#pragma once

#include "core/model/predictors_simd.h"
#include "core/objective/loss_simd.h"

namespace accelife::ACCELIFE_ISA {

struct FamilyRows {
  const double* first;

  ACCELIFE_INLINE const double* operator[](int part) const { return first + part * kRow; }
};

struct RateLawBlock {
  FamilyRows jets;
  Factor factor;
  LossRows rows;
  const double* linked;
  std::size_t count;
};

// The derivatives of a pack of points' loss in the family's parameters.
template <int K, bool Plain>
ACCELIFE_INLINE Jet<K> loss_in_parameters(const RateLawBlock& block, std::size_t i) {
  Jet<K> jet;
  ACCELIFE_UNROLL
  for (Pack& part : jet.part) part = -Pack{};  // unlike one to 0, a sum with -0 compiles to nothing
  Pack right[K];
  add_pack<Plain>(block.jets, K, block.rows, block.linked, i, jet.part, right);
  return jet;
}

// Adds to the gradient and the Hessian's lower triangle. The slopes follow the K parameters.
template <int K, int Slopes, bool Plain>
void add_through_rate(const Mode& mode, const RateLawBlock& block, Expansion& total) {
  constexpr int kSize = K + Slopes;
  Jet<kSize> sums = Jet<kSize>::constant(Pack{});
  const Factor& factor = block.factor;
  ACCELIFE_EACH_PACK(i, block.count) {
    const Jet<K> loss = loss_in_parameters<K, Plain>(block, i);
    ACCELIFE_UNROLL
    for (int k = 0; k < K; ++k) {
      sums.part[gradient_part(k)] += loss.part[gradient_part(k)];
      ACCELIFE_UNROLL
      for (int l = 0; l <= k; ++l) {
        sums.part[hessian_part(kSize, k, l)] += loss.part[hessian_part(K, k, l)];
      }
    }
    ACCELIFE_UNROLL
    for (int j = 0; j < Slopes; ++j) {
      const Pack z = load(factor.slope[j] + i);
      sums.part[gradient_part(K + j)] += loss.part[gradient_part(0)] * z;
      ACCELIFE_UNROLL
      for (int k = 0; k < K; ++k) {
        sums.part[hessian_part(kSize, K + j, k)] += loss.part[hessian_part(K, k, 0)] * z;
      }
      ACCELIFE_UNROLL
      for (int m = 0; m <= j; ++m) {
        Pack& sum = sums.part[hessian_part(kSize, K + j, K + m)];
        sum += loss.part[hessian_part(K, 0, 0)] * (z * load(factor.slope[m] + i));
        if (factor.curvature == nullptr) continue;
        sum += weigh(loss.part[gradient_part(0)], load(factor.curvature[triangle(j, m)] + i));
      }
    }
  }
  std::array<int, kSize> at;
  ACCELIFE_UNROLL
  for (int a = 0; a < kSize; ++a) {
    at[a] = a < K ? mode.predictors[a].intercept : mode.rate().slopes[a - K].coefficient;
    total.gradient[at[a]] += sum_lanes(sums.part[gradient_part(a)]);
    ACCELIFE_UNROLL
    for (int b = 0; b <= a; ++b) {
      total.hessian(std::max(at[a], at[b]), std::min(at[a], at[b])) +=
          sum_lanes(sums.part[hessian_part(kSize, a, b)]);
    }
  }
}

using AddThroughRate = void (*)(const Mode&, const RateLawBlock&, Expansion&);

// Null unless the model is of this kind, and of a usual size.
template <bool Plain>
ACCELIFE_INLINE AddThroughRate sums_through_rate(const Mode& mode, const Points& points) {
  if (!points.pasts.empty() || mode.rate().on_clock || mode.has_varying_shape()) return nullptr;
  const std::size_t slopes = mode.rate().slopes.size();
  switch (mode.predictors.size()) {
    case 1:
      return slopes == 1 ? add_through_rate<1, 1, Plain> : nullptr;
    case 2:
      return slopes == 0   ? add_through_rate<2, 0, Plain>
             : slopes == 1 ? add_through_rate<2, 1, Plain>
             : slopes == 2 ? add_through_rate<2, 2, Plain>
                           : nullptr;
    case 3:
      return slopes == 1 ? add_through_rate<3, 1, Plain> : nullptr;
    default:
      return nullptr;
  }
}

// False, having added nothing, for any other model.
inline bool add_loss_through_rate(const CodedStresses& coded, const Points& points,
                                  const Loss& loss, const Vector& working, Scratch& scratch,
                                  Expansion& total) {
  const Mode& mode = *coded.mode;
  const bool plain = loss.kind == LossKind::kSum;
  const AddThroughRate add =
      plain ? sums_through_rate<true>(mode, points) : sums_through_rate<false>(mode, points);
  if (add == nullptr) return false;
  BlockModel<Order::kHessian> model(coded, points, working);
  const Arena empty(scratch, model.rows_needed());
  for (std::size_t begin = 0; begin < points.count; begin += kBlock) {
    Arena arena = empty;
    const BlockTimes times = model.turn_to(begin);
    const Factors factors = model.factors(arena);
    const RateLawBlock block = {{model.family_jets(times, factors, arena)},
                                factors[0],
                                {arena.row(), arena.row(), arena.row()},
                                loss.linked != nullptr ? loss.linked + begin : nullptr,
                                model.count()};
    total.value += loss_with_rows(block.jets[0], loss, begin, block.count, block.rows);
    add(mode, block, total);
  }
  return true;
}

}  // namespace accelife::ACCELIFE_ISA
