// The jets of points under any stress history. Where stress changes, each is evaluated at the
// stress of its own time, and given the sums of its past from Exposure.
#pragma once

#include "core/model/predictors_simd.h"

namespace accelife::ACCELIFE_ISA {

template <Order Wanted>
class PointJets {
 public:
  PointJets(const CodedStresses& coded, const Points& points, const Vector& working,
            Scratch& scratch)
      : coded_(coded),
        points_(points),
        model_(coded, points, working),
        exposure_(accumulated(coded, points, working, scratch)),
        empty_(scratch, model_.rows_needed()),
        arena_(empty_) {}

  int parts() const { return model_.parts(); }
  // Of the last block: its padded length, and the memory that it left free.
  std::size_t count() const { return model_.count(); }
  Arena& arena() { return arena_; }

  // The jets of the block that starts at this point. They last until the next call.
  JetRows of_block(std::size_t begin) {
    arena_ = empty_;
    const BlockTimes times = model_.turn_to(begin);
    Factors factors = model_.factors(arena_);
    const Factor own = factors[0];
    begin_ = begin;
    const Pasts& pasts = points_.pasts;
    const bool ages = !pasts.empty() && coded_.mode->on_time && own.value != nullptr;
    const bool switches = !pasts.empty() && !coded_.mode->on_time;
    BlockTimes at_own = times;
    if (ages) factors[0] = mean_factor(own);
    if (switches) at_own.survival_weight = &pasts.own_survival[begin];
    if (switches && pasts.has_mixed_hazard) at_own.hazard_weight = &pasts.own_hazard[begin];
    JetRows jets = model_.jets_at(at_own, factors, arena_);
    if (ages && times.hazard_weight != nullptr) speed_hazard(jets, own, factors[0]);
    if (switches) add_sums(jets, times.survival_weight, pasts.mark);
    if (switches && pasts.has_mixed_hazard) add_sums(jets, times.hazard_weight, pasts.hazard_mark);
    return jets;
  }

 private:
  // It comes before the arena, since it may use the scratch rows itself.
  static const Exposure& accumulated(const CodedStresses& coded, const Points& points,
                                     const Vector& working, Scratch& scratch) {
    if (!points.pasts.empty()) {
      scratch.exposure.accumulate(coded, points.pasts, working, Wanted, scratch);
    }
    return scratch.exposure;
  }

  const std::vector<Slope>& slopes() const { return coded_.mode->rate().slopes; }
  int wanted_slopes() const {
    return Wanted == Order::kValue ? 0 : static_cast<int>(slopes().size());
  }

  // One part of the sum at each point's mark.
  double* sums(int part, const BufferOf<int>& marks) {
    double* row = arena_.row();
    const double* from = exposure_.part(part);
    const int* mark = &marks[begin_];
    const std::size_t points = count();
    ACCELIFE_EACH_PACK(i, points) store(row + i, gathered(from, mark + i));
    return row;
  }

  void add_sums(JetRows jets, const double* weight, const BufferOf<int>& marks) {
    for (int part = 0; part < parts(); ++part) {
      double* row = sums(part, marks);
      ACCELIFE_EACH_PACK(i, count()) {
        store(row + i, load(jets[part] + i) + weigh(load(weight + i), load(row + i)));
      }
      jets[part] = row;
    }
  }

  // Under cumulative exposure a unit is as one that had the mean of r all along.
  Factor mean_factor(const Factor& own) {
    const Pasts& pasts = points_.pasts;
    const int size = wanted_slopes();
    double* value = sums(jet_parts(size, Wanted), pasts.mark);  // at first, the greatest log r
    const double* held = &pasts.held[begin_];
    const double* elapsed = &pasts.elapsed[begin_];
    // These two become the weights of the sums and of the point's own stress in a mean.
    double* on_sums = sums(0, pasts.mark);
    double* on_own = arena_.row();
    ACCELIFE_EACH_PACK(i, count()) {
      const Mask later = load(on_sums + i) != 0;
      const Pack rise = select(later, load(own.value + i) - load(value + i), Pack{});
      const Pack ratio = exp(-magnitude(rise));
      const Pack kept = select(rise > 0, ratio, broadcast(1));
      const Pack added = load(held + i) * select(rise > 0, broadcast(1), ratio);
      const Pack age = kept * load(on_sums + i) + added;
      const Pack inverse = 1 / age;
      const Pack greatest = select(rise > 0, load(own.value + i), load(value + i));
      store(value + i, select(later, greatest + log(age / load(elapsed + i)), load(own.value + i)));
      store(on_sums + i, select(later, kept * inverse, Pack{}));
      store(on_own + i, select(later, added * inverse, broadcast(1)));
    }
    const Factor mean = {value, arena_.list(size),
                         Wanted == Order::kHessian ? arena_.list(triangle(size, 0)) : nullptr};
    for (int j = 0; j < size; ++j) {
      double* slope = sums(gradient_part(j), pasts.mark);
      multiply_rows(slope, slope, on_sums, count());
      add_weighted(slope, on_own, own.slope[j], count());
      mean.slope[j] = slope;
      for (int k = 0; Wanted == Order::kHessian && k <= j; ++k) {
        double* row = sums(hessian_part(size, j, k), pasts.mark);
        const double* curvature =
            own.curvature != nullptr ? own.curvature[triangle(j, k)] : nullptr;
        ACCELIFE_EACH_PACK(i, count()) {
          Pack now = load(own.slope[j] + i) * load(own.slope[k] + i);
          if (curvature != nullptr) now += load(curvature + i);
          store(row + i, load(on_sums + i) * load(row + i) + load(on_own + i) * now -
                             load(mean.slope[j] + i) * load(mean.slope[k] + i));
        }
        mean.curvature[triangle(j, k)] = row;
      }
    }
    return mean;
  }

  // Its log hazard gains log(r now / the mean of r).
  void speed_hazard(JetRows jets, const Factor& own, const Factor& mean) {
    const double* weight = &points_.pasts.own_hazard[begin_];
    add_difference(jets[0], weight, own.value, mean.value);
    for (int j = 0; j < wanted_slopes(); ++j) {
      const int at = slopes()[j].coefficient;
      add_difference(jets[gradient_part(at)], weight, own.slope[j], mean.slope[j]);
      for (int k = 0; Wanted == Order::kHessian && k <= j; ++k) {
        add_difference(jets[hessian_part(model_.size(), at, slopes()[k].coefficient)], weight,
                       own.curvature != nullptr ? own.curvature[triangle(j, k)] : nullptr,
                       mean.curvature[triangle(j, k)]);
      }
    }
  }

  // Adds weight (x - y) to a row, where a null x is 0.
  void add_difference(const double*& row, const double* weight, const double* x, const double* y) {
    double* sum = arena_.row();
    ACCELIFE_EACH_PACK(i, count()) {
      const Pack difference = (x != nullptr ? load(x + i) : Pack{}) - load(y + i);
      store(sum + i, load(row + i) + weigh(load(weight + i), difference));
    }
    row = sum;
  }

  const CodedStresses& coded_;
  const Points& points_;
  BlockModel<Wanted> model_;
  const Exposure& exposure_;
  const Arena empty_;
  Arena arena_;
  std::size_t begin_ = 0;  // of the block
};

}  // namespace accelife::ACCELIFE_ISA
