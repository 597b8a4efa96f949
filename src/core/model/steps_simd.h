// The jets of points under any stress history. Under steps, each is evaluated at the stress of its
// own piece, and given what Exposure carries into that piece.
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
    const bool stepped = !points_.pieces.empty();
    const bool ages = stepped && coded_.mode->on_time && own.value != nullptr;
    piece_ = stepped ? &points_.piece[begin] : nullptr;
    if (ages) factors[0] = mean_factor(times, own);
    JetRows jets = model_.jets_at(times, factors, arena_);
    if (ages && times.hazard_weight != nullptr) speed_hazard(jets, times, own, factors[0]);
    if (stepped && !coded_.mode->on_time) shift_survival(jets, times);
    return jets;
  }

 private:
  // It comes before the arena, since it may use the scratch rows itself.
  static const Exposure& accumulated(const CodedStresses& coded, const Points& points,
                                     const Vector& working, Scratch& scratch) {
    if (!points.pieces.empty()) {
      scratch.exposure.accumulate(coded, points.pieces, working, Wanted, scratch);
    }
    return scratch.exposure;
  }

  const std::vector<Slope>& slopes() const { return coded_.mode->rate().slopes; }
  int wanted_slopes() const {
    return Wanted == Order::kValue ? 0 : static_cast<int>(slopes().size());
  }

  // One part of what is carried into each point's piece.
  double* carried(int part) {
    double* row = arena_.row();
    for (std::size_t i = 0; i < count(); ++i) row[i] = exposure_.carried(piece_[i])[part];
    return row;
  }

  void shift_survival(JetRows jets, const BlockTimes& times) {
    for (int part = 0; part < parts(); ++part) {
      double* row = carried(part);
      ACCELIFE_EACH_PACK(i, count()) {
        store(row + i,
              load(jets[part] + i) + weigh(load(times.survival_weight + i), load(row + i)));
      }
      jets[part] = row;
    }
  }

  // Under cumulative exposure a unit is as one that had the mean of r all along.
  Factor mean_factor(const BlockTimes& times, const Factor& own) {
    const int size = wanted_slopes();
    const double per_unit = 1 / coded_.coding->time_scale;
    double* value = arena_.row();
    for (std::size_t i = 0; i < count(); ++i) value[i] = points_.pieces[piece_[i]].start * per_unit;
    double* older = carried(0);  // it becomes the share of the age that earlier pieces gave
    ACCELIFE_EACH_PACK(i, count()) {
      const Mask later = load(value + i) > 0;
      const Pack age = load(older + i) + (load(times.time + i) - load(value + i));
      store(value + i,
            load(own.value + i) + select(later, log(age / load(times.time + i)), Pack{}));
      store(older + i, select(later, load(older + i) / age, Pack{}));
    }
    const Factor mean = {value, arena_.list(size),
                         Wanted == Order::kHessian ? arena_.list(triangle(size, 0)) : nullptr};
    for (int j = 0; j < size; ++j) {
      mean.slope[j] = mix(carried(gradient_part(j)), own.slope[j], older);
      for (int k = 0; Wanted == Order::kHessian && k <= j; ++k) {
        double* row = carried(hessian_part(size, j, k));
        const double* curvature =
            own.curvature != nullptr ? own.curvature[triangle(j, k)] : nullptr;
        ACCELIFE_EACH_PACK(i, count()) {
          Pack now = load(own.slope[j] + i) * load(own.slope[k] + i);
          if (curvature != nullptr) now += load(curvature + i);
          store(row + i, now + load(older + i) * (load(row + i) - now) -
                             load(mean.slope[j] + i) * load(mean.slope[k] + i));
        }
        mean.curvature[triangle(j, k)] = row;
      }
    }
    return mean;
  }

  // Overwrites `earlier` with its weighted mean with `now`.
  const double* mix(double* earlier, const double* now, const double* weight) const {
    ACCELIFE_EACH_PACK(i, count()) {
      store(earlier + i, load(now + i) + load(weight + i) * (load(earlier + i) - load(now + i)));
    }
    return earlier;
  }

  // Its log hazard gains log(r now / the mean of r).
  void speed_hazard(JetRows jets, const BlockTimes& times, const Factor& own, const Factor& mean) {
    add_difference(jets[0], times.hazard_weight, own.value, mean.value);
    for (int j = 0; j < wanted_slopes(); ++j) {
      const int at = slopes()[j].coefficient;
      add_difference(jets[gradient_part(at)], times.hazard_weight, own.slope[j], mean.slope[j]);
      for (int k = 0; Wanted == Order::kHessian && k <= j; ++k) {
        add_difference(jets[hessian_part(model_.size(), at, slopes()[k].coefficient)],
                       times.hazard_weight,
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
  const int* piece_ = nullptr;  // of each point of the block
};

}  // namespace accelife::ACCELIFE_ISA
