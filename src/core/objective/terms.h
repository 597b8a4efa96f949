// An objective as losses at points. The estimators differ only in the terms that they add.
#pragma once

#include "core/model/kernel.h"

namespace accelife {

class Terms {
 public:
  // Empties the terms, and makes room for this many of each kind.
  void reset(std::size_t sums, std::size_t gaps, std::size_t distances);

  // Replaces the terms with add_outcome() of each row, by copying whole columns. Only for a sample
  // that has_only_outcomes().
  void assign_outcomes(const Sample& sample, std::size_t begin, std::size_t end);

  // Each of these adds minus `weight` times the logarithm of a probability or density.

  // The density if the unit failed, otherwise its survival.
  void add_outcome(double time, std::size_t history, double weight, bool failed) {
    const double on_hazard = weight * static_cast<double>(failed);
    sums_.add(time, history, -weight, -on_hazard);
    densities_ += on_hazard;
  }
  // Counts as a sum and two gaps. Where the two ends are too close for a difference to keep its
  // digits, the density stands in.
  [[gnu::always_inline]] void add_between(double lower, double upper, std::size_t history,
                                          double weight);
  // A survival, at no cost if the last gap ended at this point.
  void add_survival_after_gap(double time, std::size_t history, double weight);

  // Adds weight (F - target)^2, or another loss that measures a distance.
  void add_distance(double time, std::size_t history, double weight, double target) {
    distance_weight_[distances_.count] = weight;
    target_[distances_.count] = target;
    distances_.add(time, history, 1);
  }
  void add_constant(double value) { constant_ += value; }
  void measure_distance_by(LossKind kind) { distance_kind_ = kind; }

  // Call once, after the last term.
  void code(const CodedStresses& coded);

  // About what an evaluation costs, in points.
  std::size_t work() const {
    const auto of = [](const Points& points) {
      return points.count + (points.pasts.empty() ? 0 : points.pasts.nodes);
    };
    return of(sums_) + of(gaps_) + of(distances_);
  }

  double value(const CodedStresses& coded, const Vector& working, Scratch& scratch) const;
  double value_adding_gradient(Vector& gradient, const CodedStresses& coded, const Vector& working,
                               Scratch& scratch) const;
  void add_to(Expansion& total, const CodedStresses& coded, const Vector& working,
              Scratch& scratch) const;

 private:
  bool gap_ends_at(double time, std::size_t history) const;
  void add_gap_point(double time, std::size_t history, double weight, bool linked);

  template <class Visit>
  void for_each_loss(Visit visit) const;

  Points sums_, gaps_, distances_;
  Buffer gap_weight_, own_, linked_;
  Buffer distance_weight_, target_;
  LossKind distance_kind_ = LossKind::kDistance;
  double constant_ = 0;
  double densities_ = 0;  // each changes by the log of the time scale when coded
};

inline bool Terms::gap_ends_at(double time, std::size_t history) const {
  return gaps_.count > 0 && gaps_.time[gaps_.count - 1] == time &&
         static_cast<std::size_t>(gaps_.history[gaps_.count - 1]) == history;
}

inline void Terms::add_gap_point(double time, std::size_t history, double weight, bool linked) {
  gap_weight_[gaps_.count] = weight;
  own_[gaps_.count] = 0;
  linked_[gaps_.count] = linked ? 1 : 0;
  gaps_.add(time, history, 1);
}

inline void Terms::add_between(double lower, double upper, std::size_t history, double weight) {
  if (upper - lower <= 1e-6 * upper) {
    add_outcome((lower + upper) / 2, history, weight, true);
    if (upper > lower) constant_ -= weight * std::log(upper - lower);
    return;
  }
  if (lower > 0) {
    if (!gap_ends_at(lower, history)) add_gap_point(lower, history, 0, false);
    if (gaps_.count % kBlock == 0) add_gap_point(lower, history, 0, false);
    own_[gaps_.count - 1] -= weight;
  }
  add_gap_point(upper, history, weight, lower > 0);
}

}  // namespace accelife
