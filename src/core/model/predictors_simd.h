// From the working coefficients to each point's parameters, and the chain rule back. Only this
// file and steps_simd.h know how linear laws, steps and acts_on enter an objective.
//
// The law gives a point log r, a function of the slopes. The family's jets in its own parameters
// become jets in (w0, log r, shapes), and these become jets in all the coefficients.
#pragma once

#include "core/model/rows_simd.h"

namespace accelife::ACCELIFE_ISA {

// A jet for each point of a block: row `part` of jet_parts(). Without derivatives, row 0 alone.
using JetRows = const double**;

// log r for a block, with its derivatives in the slopes.
struct Factor {
  const double* value;
  const double** slope;
  const double** curvature;  // the lower triangle of the Hessian; null where that is zero
};

struct BlockTimes {
  const double* time;
  const double* log_time;
  const double* survival_weight;
  const double* hazard_weight;
};

constexpr int triangle(int j, int k) { return j * (j + 1) / 2 + k; }

template <Order Wanted>
class BlockModel {
  static constexpr bool Derivatives = Wanted != Order::kValue;

 public:
  BlockModel(const CodedStresses& coded, const Points& points, const Vector& working)
      : mode_(coded.layout().mode()),
        rate_(mode_.rate()),
        points_(points),
        working_(working),
        columns_(static_cast<int>(rate_.slopes.size())),
        size_(working.size()),
        scales_shape_(mode_.has_varying_shape()) {
    for (int k = 0; k < mode_.shapes().size(); ++k) {
      const int i = place(1 + k);
      constants_[k].fill(working[i]);
      if (coded.layout()[i].logged)
        std::fill_n(&constants_[k][kLanes], kLanes, std::exp(working[i]));
      block_.parameter[1 + k] = {constants_[k].data(), &constants_[k][kLanes], 0};
    }
  }

  int parts() const { return jet_parts(size_, Wanted); }
  // Enough for the most demanding path, and for a loss.
  int rows_needed() const { return 5 * jet_parts(Derivatives ? size_ : 0) + 8 * size_ + 48; }
  std::size_t count() const { return count_; }

  std::size_t begin() const { return begin_; }

  // Turns to the block that starts at this point.
  BlockTimes turn_to(std::size_t begin) {
    begin_ = begin;
    count_ = std::min(kBlock, (points_.count - begin + kLanes - 1) / kLanes * kLanes);
    return {&points_.time[begin], &points_.log_time[begin], &points_.survival_weight[begin],
            points_.has_hazard ? &points_.hazard_weight[begin] : nullptr};
  }

  JetRows at_constant_stress(const BlockTimes& times, Arena& arena) {
    const double** z = arena.list(columns_ + 1);
    for (int j = 0; j <= columns_; ++j) z[j] = points_.column(j) + begin_;
    return lift(times, factor_of(z, arena), arena);
  }

  // z lists the coded columns and then the offset.
  ACCELIFE_INLINE Factor factor_of(const double** z, Arena& arena) const {
    const std::size_t count = count_;
    double* sum = fill_row(arena.row(), 0, count);
    if (rate_.offset >= 0) add_row(sum, z[columns_], 1, count);
    for (int j = 0; j < columns_; ++j)
      add_row(sum, z[j], working_[rate_.slopes[j].coefficient], count);
    return rate_.linear ? linear_factor(sum, z, arena) : Factor{sum, z, nullptr};
  }

  // The family's jets at these times and factors, in all the coefficients.
  ACCELIFE_INLINE JetRows lift(const BlockTimes& times, const Factor& factor, Arena& arena) {
    const std::size_t count = count_;
    const int own = 1 + mode_.shapes().size();
    double* log_rate = arena.row();
    const double w0 = working_[0];
    ACCELIFE_EACH_PACK(i, count) store(log_rate + i, load(factor.value + i) + w0);
    double* ratio = scales_shape_ ? arena.rows(2) : nullptr;
    if (scales_shape_) {
      ACCELIFE_EACH_PACK(i, count) {
        const Pack r = exp(load(factor.value + i));
        store(ratio + i, r);
        store(ratio + kRow + i, weigh(broadcast(constants_[0][0]), r));
      }
    }
    block_.count = count;
    block_.time = times.time;
    block_.log_time = times.log_time;
    block_.survival_weight = times.survival_weight;
    block_.hazard_weight = times.hazard_weight;
    block_.order = Wanted;
    block_.parameter[0] = {log_rate, nullptr, ~std::size_t{0}};
    if (scales_shape_) block_.parameter[1] = {ratio + kRow, nullptr, ~std::size_t{0}};
    double* jet = block_.result = arena.rows(Derivatives ? jet_parts(own) : 1);
    JetRows jets = arena.list(jet_parts(Derivatives ? size_ : 0));
    jets[0] = jet;
    if constexpr (Derivatives) {
      mode_.family->fill(block_);
      InFactor in = {jet + gradient_part(0) * kRow, jet + hessian_part(own, 0, 0) * kRow, {}};
      for (int a = 0; a < own; ++a) in.with[a] = jet + hessian_part(own, a, 0) * kRow;
      if (scales_shape_) in = scale_shape(jet, ratio, arena);
      spread(jet, in, factor, jets, arena);
    } else {
      mode_.family->fill(block_);
    }
    return jets;
  }

 private:
  Factor linear_factor(double* sum, const double** z, Arena& arena) const {
    const std::size_t count = count_;
    Factor factor = {sum, nullptr, nullptr};
    if constexpr (Derivatives) {
      factor.slope = arena.list(columns_);
      factor.curvature = arena.list(triangle(columns_, 0));
      for (int j = 0; j < columns_; ++j) {
        double* slope = arena.row();
        ACCELIFE_EACH_PACK(i, count) store(slope + i, load(z[j] + i) / (1 + load(sum + i)));
        factor.slope[j] = slope;
        for (int k = 0; k <= j; ++k) {
          double* curvature = arena.row();
          ACCELIFE_EACH_PACK(i, count)
          store(curvature + i, -load(slope + i) * load(factor.slope[k] + i));
          factor.curvature[triangle(j, k)] = curvature;
        }
      }
    }
    ACCELIFE_EACH_PACK(i, count) store(sum + i, log(1 + load(sum + i)));
    return factor;
  }

  // The derivatives of a family's jet that involve log r.
  struct InFactor {
    const double* first;
    const double* second;
    std::array<const double*, kMostParameters> with;  // w0, then each shape
  };

  // When the per-time shape is B = beta r: rewrites the jet in beta, and finds its terms in log r.
  InFactor scale_shape(double* jet, const double* ratio, Arena& arena) const {
    const std::size_t count = count_;
    const int own = 1 + mode_.shapes().size();
    double* out = arena.rows(2 + own);
    const double* by_rate = jet + gradient_part(0) * kRow;
    double* by_shape = jet + gradient_part(1) * kRow;
    ACCELIFE_EACH_PACK(i, count) {
      const Pack r = load(ratio + i);
      const Pack b = load(ratio + kRow + i);
      for (int a = 0; a < own; ++a) {
        double* with_shape = jet + hessian_part(own, a, 1) * kRow + i;
        Pack with = load(jet + hessian_part(own, a, 0) * kRow + i) + b * load(with_shape);
        if (a == 1) with += load(by_shape + i);
        store(out + (2 + a) * kRow + i, with);
      }
      store(out + i, load(by_rate + i) + b * load(by_shape + i));
      store(out + kRow + i, load(out + 2 * kRow + i) + b * load(out + 3 * kRow + i));
      store(out + 3 * kRow + i, r * load(out + 3 * kRow + i));
      store(by_shape + i, r * load(by_shape + i));
      for (int a = 0; a < own; ++a) {
        double* with_shape = jet + hessian_part(own, a, 1) * kRow + i;
        store(with_shape, load(with_shape) * (a == 1 ? r * r : r));
      }
    }
    return {out, out + kRow, {out + 2 * kRow, out + 3 * kRow, out + 4 * kRow}};
  }

  ACCELIFE_INLINE void spread(const double* jet, const InFactor& in, const Factor& factor,
                              JetRows jets, Arena& arena) const {
    const std::size_t count = count_;
    const int own = 1 + mode_.shapes().size();
    for (int a = 0; a < own; ++a) {
      jets[gradient_part(place(a))] = jet + gradient_part(a) * kRow;
      for (int b = 0; b <= a; ++b) {
        jets[hessian_part(size_, place(a), place(b))] = jet + hessian_part(own, a, b) * kRow;
      }
    }
    for (int j = 0; j < columns_; ++j) {
      const int at = rate_.slopes[j].coefficient;
      const double* slope = factor.slope[j];
      jets[gradient_part(at)] = multiply_rows(arena.row(), in.first, slope, count);
      for (int a = 0; a < own; ++a) {
        jets[hessian_part(size_, at, place(a))] =
            multiply_rows(arena.row(), in.with[a], slope, count);
      }
      for (int k = 0; k <= j; ++k) {
        double* row = arena.row();
        const double* other = factor.slope[k];
        ACCELIFE_EACH_PACK(i, count) {
          store(row + i, load(in.second + i) * load(slope + i) * load(other + i));
        }
        if (factor.curvature != nullptr)
          add_weighted(row, in.first, factor.curvature[triangle(j, k)], count);
        jets[hessian_part(size_, at, rate_.slopes[k].coefficient)] = row;
      }
    }
  }

  // The position among the coefficients of w0 (0) or a shape (1, 2).
  int place(int own) const { return mode_.predictors[own].intercept; }

  const Mode& mode_;
  const Predictor& rate_;
  const Points& points_;
  const Vector& working_;
  int columns_;
  int size_;
  bool scales_shape_;
  std::size_t begin_ = 0;
  std::size_t count_ = 0;
  std::array<std::array<double, 2 * kLanes>, kMostParameters - 1> constants_;
  FamilyBlock block_{};
};

}  // namespace accelife::ACCELIFE_ISA
