#include "core/data/history.h"

namespace accelife {

History::History(const Stresses& stresses, std::size_t history)
    : stresses_(&stresses),
      begin_(stresses.begin(history)),
      end_(stresses.end(history)),
      period_(stresses.period != nullptr ? stresses.period[history] : kInfinity),
      faded_(stresses.faded != nullptr ? stresses.faded[history] : 0) {}

bool History::is_well_formed() const {
  for (std::size_t row = begin_; row < end_; row = next_piece(row)) {
    const std::size_t next = next_piece(row);
    if (next > end_ || !(start_of(next) >= start_of(row))) return false;
    for (std::size_t k = row; is_ramp(row) && k < next; ++k) {
      if (stresses_->node[k] != static_cast<int>(k - row) + 1) return false;
    }
  }
  return period_ >= 0 && (repeats() || !is_ramp(end_ - 1));
}

bool History::swings() const {
  if (repeats()) return period_ > 0 && end_ > begin_ + 1;
  for (const double* x : stresses_->columns) {
    int turns = 0;
    double way = 0;
    for (std::size_t row = begin_ + 1; row < end_; ++row) {
      const double change = x[row] - x[row - 1];
      // Where two pieces of a ramp meet, their nodes may differ by rounding.
      if (std::abs(change) <= 1e-12 * std::abs(x[row])) continue;
      if (change * std::exchange(way, change) < 0 && ++turns > 1) return true;
    }
  }
  return false;
}

std::size_t History::row_at_phase(double phase) const {
  if (end_ == begin_ + 1) return begin_;
  const double* start = stresses_->start;
  return std::lower_bound(start + begin_ + 1, start + end_, phase) - start - 1;
}

Place History::place_at(double time) const {
  if (!repeats()) return place_in_cycle(time);
  if (period_ == 0 || time > mixed_from()) return {kInfinity, begin_, time};
  // A change time in a later cycle is a sum, and may have been rounded up.
  const double early = time * (1 - 4 * std::numeric_limits<double>::epsilon());
  const double cycle = std::max(std::ceil(early / period_) - 1, 0.0);
  const double origin = cycle * period_;
  const std::size_t row = piece_of(row_at_phase(early - origin));
  return {cycle, row, std::clamp(time - origin, start_of(row), start_of(next_piece(row)))};
}

void History::columns_at(Place place, Vector& values) const {
  if (place.is_mixed() || !is_ramp(place.row)) return stresses_->read_row(place.row, values);
  const double from = start_of(place.row);
  const double to = start_of(next_piece(place.row));
  interpolate(*stresses_, place.row, (place.phase - from) / (to - from), values);
}

// Twelve nodes hold a whole piece, or a doubling of time, over which the integrand changes by a
// factor of exp(25). A part of that keeps as many digits with fewer.
int History::nodes_for(const Span& span) const {
  const double piece = start_of(next_piece(span.row)) - start_of(span.row);
  const double earlier = time_at({span.cycle, span.row, span.from});
  const double share = (span.to - span.from) / std::min(piece, 0.7 * earlier);
  return share > 0.3 ? kGaussNodes : share > 0.15 ? 8 : share > 0.08 ? 6 : share > 0.035 ? 5 : 4;
}

std::size_t History::row_near(double time) const {
  const Place place = place_at(time);
  return is_ramp(place.row) && !place.is_mixed() ? std::max(row_at_phase(place.phase), place.row)
                                                 : place.row;
}

std::pair<std::size_t, std::size_t> History::rows_between(double from, double to) const {
  if (end_ == begin_ + 1) return {begin_, end_};
  const Place first = place_at(from);
  const Place last = place_at(to);
  if (last.is_mixed() || last.cycle > first.cycle) return {begin_, end_};
  return {first.row, next_piece(last.row)};
}

}  // namespace accelife
