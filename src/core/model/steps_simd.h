// Stress histories with steps, built from evaluations at constant stress.
#pragma once

#include "core/model/predictors_simd.h"

namespace accelife::ACCELIFE_ISA {

template <Order Wanted>
class SteppedBlock {
  static constexpr bool Derivatives = Wanted != Order::kValue;

 public:
  SteppedBlock(const CodedStresses& coded, const Points& points, BlockModel<Wanted>& block)
      : coding_(*coded.coding),
        rate_(coded.layout().rate()),
        stresses_(*coded.stresses),
        points_(points),
        block_(block),
        columns_(static_cast<int>(rate_.slopes.size())),
        size_(coded.layout().size()),
        count_(block.count()) {}

  // Stress on the rate: log S is summed over the steps, each at its own rate.
  JetRows by_hazard(const BlockTimes& times, Arena& arena) {
    double* total = zero_jets(block_.parts(), arena);
    for (std::size_t index = 0;; ++index) {
      Arena local = arena;
      const Step step = gather_step(index, local);
      const double* on_survival =
          multiply_rows(step.reached, step.reached, times.survival_weight, count_);
      const double* on_hazard =
          times.hazard_weight != nullptr
              ? multiply_rows(step.current, step.current, times.hazard_weight, count_)
              : nullptr;
      for (int end = 0; end < (index == 0 ? 1 : 2); ++end) {
        Arena inner = local;
        const double* time = end == 0 ? step.to : step.from;
        double* log_time = inner.row();
        ACCELIFE_EACH_PACK(i, count_)
        store(log_time + i, at_least(log(load(time + i)), kLogOfZero));
        const BlockTimes at = {time, log_time, on_survival, end == 0 ? on_hazard : nullptr};
        add_jets(total, block_.jets_at(at, {step.factor}, inner), end == 0 ? 1 : -1);
      }
      if (!step.any_later) return list_rows(total, block_.parts(), arena);
    }
  }

  // Stress on time: one point with r averaged so far, and log h gains log(r now / average r).
  JetRows by_exposure(const BlockTimes& times, Arena& arena) {
    const int slopes = Derivatives ? columns_ : 0;
    double* total = zero_jets(block_.parts(), arena);
    double* mean = zero_jets(jet_parts(slopes), arena);
    double* weight = arena.row();
    for (std::size_t index = 0;; ++index) {
      Arena local = arena;
      const Step step = gather_step(index, local);
      ACCELIFE_EACH_PACK(i, count_) {
        const Pack time = load(times.time + i);
        const Pack share = (load(step.to + i) - load(step.from + i)) / time;
        store(weight + i, weigh(select(time > 0, share, load(step.reached + i)),
                                exp(load(step.factor.value + i))));
      }
      add_exposure(mean, weight, step.factor, local);
      if (times.hazard_weight != nullptr) {
        add_factor(total, multiply_rows(weight, step.current, times.hazard_weight, count_),
                   step.factor);
      }
      if (!step.any_later) break;
    }
    const Factor average = logarithm_of(mean, arena);
    add_jets(total, block_.jets_at(times, {average}, arena), 1);
    if (times.hazard_weight != nullptr) {
      add_row(fill_row(weight, 0, count_), times.hazard_weight, -1, count_);
      add_factor(total, weight, average);
    }
    return list_rows(total, block_.parts(), arena);
  }

 private:
  // Step `index` of each point's history, as far as the point lives through it. Where it does not,
  // `from` and `to` are equal.
  struct Step {
    Factor factor;
    double* from;
    double* to;
    double* reached;  // 1 or 0
    double* current;  // 1 if the point lies in this step
    bool any_later;
  };

  Step gather_step(std::size_t index, Arena& arena) const {
    Step step = {{}, arena.row(), arena.row(), arena.row(), arena.row(), false};
    double* z = arena.rows(columns_ + 1);
    const double per_unit = 1 / coding_.time_scale;
    for (std::size_t i = 0; i < count_; ++i) {
      const std::size_t history = points_.history[block_.begin() + i];
      const double time = points_.time[block_.begin() + i];
      const std::size_t last = stresses_.end(history) - 1;
      std::size_t row = stresses_.begin(history) + index;
      const bool reached = index == 0 || (row <= last && stresses_.start[row] * per_unit < time);
      const bool passed = reached && row < last && stresses_.start[row + 1] * per_unit < time;
      step.from[i] = reached ? stresses_.start[row] * per_unit : time;
      step.to[i] = passed ? stresses_.start[row + 1] * per_unit : time;
      step.reached[i] = reached ? 1 : 0;
      step.current[i] = reached && !passed ? 1 : 0;
      step.any_later = step.any_later || passed;
      if (!reached) row = stresses_.begin(history);
      for (int j = 0; j < coding_.layout->columns(); ++j) {
        z[j * kRow + i] = coding_.coded(stresses_, row, j);
      }
    }
    step.factor = block_.factors_of(z, kRow, arena)[0];
    if (columns_ == 0) step.factor.value = fill_row(arena.row(), 0, count_);
    return step;
  }

  double* zero_jets(int parts, Arena& arena) const {
    double* rows = arena.rows(parts);
    for (int part = 0; part < parts; ++part) fill_row(rows + part * kRow, 0, count_);
    return rows;
  }

  JetRows list_rows(const double* rows, int count, Arena& arena) const {
    JetRows jets = arena.list(count);
    for (int part = 0; part < count; ++part) jets[part] = rows + part * kRow;
    return jets;
  }

  // Adds weight times a factor's jet to the slopes' rows of a jets.
  void add_factor(double* total, const double* weight, const Factor& factor) const {
    add_weighted(total, weight, factor.value, count_);
    for (int j = 0; Derivatives && j < columns_; ++j) {
      const int at = rate_.slopes[j].coefficient;
      add_weighted(total + gradient_part(at) * kRow, weight, factor.slope[j], count_);
      for (int k = 0; Wanted == Order::kHessian && factor.curvature != nullptr && k <= j; ++k) {
        add_weighted(total + hessian_part(size_, at, rate_.slopes[k].coefficient) * kRow, weight,
                     factor.curvature[triangle(j, k)], count_);
      }
    }
  }

  void add_jets(double* total, JetRows jets, double sign) const {
    for (int part = 0; part < block_.parts(); ++part)
      add_row(total + part * kRow, jets[part], sign, count_);
  }

  // Adds a step's share of r, given as `weight`, to a jet in the slopes.
  void add_exposure(double* mean, const double* weight, const Factor& factor, Arena arena) const {
    add_row(mean, weight, 1, count_);
    double* product = arena.row();
    for (int j = 0; Derivatives && j < columns_; ++j) {
      add_weighted(mean + gradient_part(j) * kRow, weight, factor.slope[j], count_);
      // Under a linear law r has no curvature.
      for (int k = 0; !rate_.linear && k <= j; ++k) {
        add_weighted(mean + hessian_part(columns_, j, k) * kRow, weight,
                     multiply_rows(product, factor.slope[j], factor.slope[k], count_), count_);
      }
    }
  }

  Factor logarithm_of(double* mean, Arena& arena) const {
    const int slopes = Derivatives ? columns_ : 0;
    ACCELIFE_EACH_PACK(i, count_) {
      const Pack inverse = 1 / load(mean + i);
      store(mean + i, log(load(mean + i)));
      for (int j = 0; j < slopes; ++j) {
        double* slope = mean + gradient_part(j) * kRow + i;
        store(slope, load(slope) * inverse);
        for (int k = 0; k <= j; ++k) {
          double* curvature = mean + hessian_part(slopes, j, k) * kRow + i;
          store(curvature,
                load(curvature) * inverse - load(slope) * load(mean + gradient_part(k) * kRow + i));
        }
      }
    }
    JetRows rows = list_rows(mean, jet_parts(slopes), arena);
    return {mean, rows + 1, rows + 1 + slopes};
  }

  const Coding& coding_;
  const Predictor& rate_;
  const Stresses& stresses_;
  const Points& points_;
  BlockModel<Wanted>& block_;
  int columns_;
  int size_;
  std::size_t count_;
};

// The jets of the block that starts at point `begin`, under any stress history.
template <Order Wanted>
JetRows evaluate(const CodedStresses& coded, const Points& points, BlockModel<Wanted>& block,
                 std::size_t begin, Arena& arena) {
  const BlockTimes times = block.turn_to(begin);
  if (!coded.stresses->stepped()) return block.jets_at(times, block.factors(arena), arena);
  SteppedBlock<Wanted> stepped(coded, points, block);
  return coded.layout().mode().on_time ? stepped.by_exposure(times, arena)
                                       : stepped.by_hazard(times, arena);
}

}  // namespace accelife::ACCELIFE_ISA
