// One stress history, and the quadrature along it that every integral over a unit's past uses.
//
// A history is a list of *pieces*, each a step or a stretch of a ramp, and may repeat as a cycle.
// A mission is *mixed*: all its rows act at once, each by its share of the time. So is a cycle that
// has repeated so often that a double no longer tells the times within it apart.
#pragma once

#include <tuple>
#include <utility>

#include "core/data/ramp.h"
#include "core/numeric/long_sum.h"
#include "core/numeric/scalar.h"

namespace accelife {

// A moment of a history. Unlike a time, it cannot be rounded into another piece.
struct Place {
  double cycle;     // the whole ones before it; infinite where the history is mixed
  std::size_t row;  // the first of its piece
  double phase;     // the time since the cycle began; if mixed, since time 0

  bool is_mixed() const { return cycle == kInfinity; }
  bool operator<(const Place& other) const {
    return std::tie(cycle, row, phase) < std::tie(other.cycle, other.row, other.phase);
  }
};

// A term of an integral over time: a span at one stress, or on a ramp the integrand at an instant.
struct TimeNode {
  double from;
  double to;      // the same, for an instant
  double length;  // of the time that it stands for
  double count;   // how often its span counts: a mission's share, or the cycles of a long sum
  Vector columns;

  bool is_instant() const { return from == to; }
};

class History {
 public:
  History(const Stresses& stresses, std::size_t history);

  // Are its ramps whole and its times in order? Nothing else may be asked if not.
  bool is_well_formed() const;

  const Stresses& stresses() const { return *stresses_; }
  std::size_t begin() const { return begin_; }
  std::size_t end() const { return end_; }
  bool repeats() const { return period_ < kInfinity; }
  // Is it a cycle, or does a stress turn round more than once?
  bool swings() const;
  // The time after which it is mixed.
  double mixed_from() const { return kMostCycles * period_; }
  // If it starts with a ramp from 0, the time before which that has only halves of halves.
  double faded() const { return faded_; }
  // Of one cycle. A mission's shares add up to 1.
  double length() const { return period_ > 0 ? period_ : 1; }

  bool is_ramp(std::size_t row) const {
    return stresses_->node != nullptr && stresses_->node[row] > 0;
  }
  std::size_t next_piece(std::size_t row) const { return row + (is_ramp(row) ? kRampNodes : 1); }
  // When a row starts within its cycle. After the last, that is when the cycle ends.
  double start_of(std::size_t row) const {
    return row == begin_ ? 0 : row < end_ ? stresses_->start[row] : length_or_never();
  }
  double share_of(std::size_t row) const { return (start_of(row + 1) - start_of(row)) / length(); }

  // A change time belongs to the earlier piece.
  Place place_at(double time) const;
  Place place_in_cycle(double phase) const { return {0, piece_of(row_at_phase(phase)), phase}; }
  Place start_of_piece(double cycle, std::size_t row) const { return {cycle, row, start_of(row)}; }
  Place origin() const { return {period_ > 0 ? 0 : kInfinity, begin_, 0}; }
  Place end_of_cycle(double cycle) const { return {cycle, piece_of(end_ - 1), length()}; }
  double time_at(Place place) const {
    return place.cycle == 0 || place.is_mixed() ? place.phase : place.cycle * period_ + place.phase;
  }
  // Is the stress there that of a step?
  bool is_held(Place place) const { return !place.is_mixed() && !is_ramp(place.row); }
  // Where it is mixed, those of the first row.
  void columns_at(Place place, Vector& values) const;

  // The row whose stresses are about those at a time.
  std::size_t row_near(double time) const;
  // The first row of those that act between two times, and the one after the last.
  std::pair<std::size_t, std::size_t> rows_between(double from, double to) const;

  // Calls visit(TimeNode) in order. The integrand may depend on time, but must do so smoothly.
  template <class Visit>
  void for_each_node(Place from, Place to, Visit visit) const;

  // The same within the first cycle, whose rows are a mission's too, for an integrand that depends
  // on the stresses alone.
  template <class Visit>
  void for_each_node_in_cycle(Place from, Place to, Visit visit) const;

  // Calls visit(length, columns) for an integral from time 0 that depends on the stresses alone.
  template <class Visit>
  void for_each_stress_met(double until, Visit visit) const;

  // Calls visit(from, to, count) for the spans between two times within which the hazard is smooth.
  // Among very many cycles, a few stand for the rest.
  template <class Visit>
  void for_each_smooth_span(double from, double to, Visit visit) const;

 private:
  static constexpr double kMostCycles = 0x1p32;

  // A part of one piece in one cycle.
  struct Span {
    double cycle;
    double count;
    std::size_t row;
    double from, to;  // phases
  };

  double length_or_never() const { return repeats() ? length() : kInfinity; }
  std::size_t piece_of(std::size_t row) const {
    return is_ramp(row) ? row + 1 - stresses_->node[row] : row;
  }
  std::size_t row_at_phase(double phase) const;

  template <class Visit>
  void for_each_span_in_cycle(double cycle, double count, Place from, Place to, Visit visit) const;
  // It leaves out the mixed part.
  template <class Visit>
  void for_each_span(Place from, Place to, Visit visit) const;
  int nodes_for(const Span& span) const;
  // For a part of a ramp from 0 that ends at this share of the way.
  static int nodes_for_faded(double share) { return share > 0x1p-14 ? 5 : share > 0x1p-24 ? 2 : 1; }

  // These visit a span's nodes: itself at its middle stress, Gauss's, and those for a hazard.
  template <class Visit>
  void take(const Span& span, TimeNode& node, Visit& visit) const;
  template <class Visit>
  void integrate(const Span& span, int nodes, TimeNode& node, Visit& visit) const;
  template <class Visit>
  void nodes_of(const Span& span, TimeNode& node, Visit& visit) const;

  const Stresses* stresses_;
  std::size_t begin_;
  std::size_t end_;
  double period_;
  double faded_;
};

template <class Visit>
void History::for_each_span_in_cycle(double cycle, double count, Place from, Place to,
                                     Visit visit) const {
  for (std::size_t row = from.row; row <= to.row; row = next_piece(row)) {
    const Span span = {cycle, count, row, row == from.row ? from.phase : start_of(row),
                       row == to.row ? to.phase : start_of(next_piece(row))};
    if (span.to > span.from) visit(span);
  }
}

template <class Visit>
void History::for_each_span(Place from, Place to, Visit visit) const {
  if (from.is_mixed()) return;
  if (to.is_mixed()) to = end_of_cycle(kMostCycles - 1);
  if (from.cycle == to.cycle) return for_each_span_in_cycle(to.cycle, 1, from, to, visit);
  const Place first = start_of_piece(0, begin_);
  const Place last = end_of_cycle(0);
  for_each_span_in_cycle(from.cycle, 1, from, last, visit);
  for_each_sampled_term(from.cycle + 1, to.cycle, [&](double cycle, double count) {
    for_each_span_in_cycle(cycle, count, first, last, visit);
  });
  for_each_span_in_cycle(to.cycle, 1, first, to, visit);
}

template <class Visit>
void History::take(const Span& span, TimeNode& node, Visit& visit) const {
  const double origin = time_at({span.cycle, span.row, 0});
  node.from = origin + span.from;
  node.to = origin + span.to;
  node.count = span.count;
  node.length = span.count * (span.to - span.from);
  columns_at({span.cycle, span.row, (span.from + span.to) / 2}, node.columns);
  visit(std::as_const(node));
}

template <class Visit>
void History::integrate(const Span& span, int nodes, TimeNode& node, Visit& visit) const {
  const double origin = time_at({span.cycle, span.row, 0});
  const double length = span.to - span.from;
  node.count = span.count;
  for (const auto [at, weight] : gauss_rule(nodes)) {
    const double phase = span.from + at * length;
    node.from = node.to = origin + phase;
    node.length = span.count * weight * length;
    columns_at({span.cycle, span.row, phase}, node.columns);
    visit(std::as_const(node));
  }
}

template <class Visit>
void History::for_each_node_in_cycle(Place from, Place to, Visit visit) const {
  TimeNode node;
  const double reach = std::min(to.phase, faded_);
  for_each_span_in_cycle(0, 1, from, to, [&](Span span) {
    if (!is_ramp(span.row)) return take(span, node, visit);
    if (4 * span.to <= reach) return integrate(span, nodes_for_faded(span.to / reach), node, visit);
    // A ramp may be far longer than any life, and r then grows most on the way to a unit's time.
    if (span.to > 2 * span.from) {
      integrate({0, 1, span.row, span.from, span.to / 2}, kGaussNodes, node, visit);
      span.from = span.to / 2;
    }
    integrate(span, nodes_for(span), node, visit);
  });
}

template <class Visit>
void History::nodes_of(const Span& span, TimeNode& node, Visit& visit) const {
  if (!is_ramp(span.row)) {
    // A difference of two cumulative hazards would lose more digits than its middle does.
    const bool brief = span.cycle > 0 && span.to - span.from < 1e-5 * span.cycle * period_;
    return brief ? integrate(span, 1, node, visit) : take(span, node, visit);
  }
  if (span.cycle > 0 || span.to <= 2 * span.from)
    return integrate(span, nodes_for(span), node, visit);
  // A hazard may be singular at time 0, so the parts shrink towards it.
  Span part = span;
  part.to = std::max(span.from, 0x1p-24 * span.to);
  if (part.to > part.from) take(part, node, visit);
  for (int halvings = 22; halvings >= 0; halvings -= halvings > 2 ? 2 : 1) {
    part.from = part.to;
    part.to = std::max(part.from, std::ldexp(span.to, -halvings));
    if (part.to > part.from) integrate(part, kGaussNodes, node, visit);
  }
}

template <class Visit>
void History::for_each_node(Place from, Place to, Visit visit) const {
  TimeNode node;
  for_each_span(from, to, [&](const Span& span) { nodes_of(span, node, visit); });
  node.from = from.is_mixed() ? from.phase : mixed_from();
  node.to = to.phase;
  for (std::size_t row = begin_; to.is_mixed() && node.to > node.from && row < end_; ++row) {
    node.count = share_of(row);
    node.length = node.count * (node.to - node.from);
    stresses_->read_row(row, node.columns);
    if (node.count > 0) visit(std::as_const(node));
  }
}

template <class Visit>
void History::for_each_stress_met(double until, Visit visit) const {
  const auto repeated = [&](double times, Place from, Place to) {
    if (times == 0) return;
    for_each_node_in_cycle(from, to,
                           [&](const TimeNode& node) { visit(times * node.length, node.columns); });
  };
  const Place first = start_of_piece(0, begin_);
  const Place place = place_at(until);
  if (place.is_mixed()) return repeated(until / length(), first, end_of_cycle(0));
  repeated(place.cycle + 1, first, place);
  repeated(place.cycle, place, end_of_cycle(0));
}

template <class Visit>
void History::for_each_smooth_span(double from, double to, Visit visit) const {
  const Place first = place_at(from);
  const Place last = place_at(to);
  for_each_span(first, last, [&](const Span& span) {
    const double origin = time_at({span.cycle, span.row, 0});
    visit(origin + span.from, origin + span.to, span.count);
  });
  if (last.is_mixed()) visit(std::max(from, mixed_from()), to, 1.0);
}

}  // namespace accelife
