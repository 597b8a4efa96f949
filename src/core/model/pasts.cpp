#include "core/model/pasts.h"

#include "core/model/points.h"

namespace accelife {
namespace {

using Sum = Pasts::Sum;
using Wanted = Pasts::Wanted;

bool comes_before(const Wanted& x, const Wanted& y) {
  return x.history != y.history ? x.history < y.history : x.place < y.place;
}

// Writes nodes and marks.
class NodeWriter {
 public:
  NodeWriter(const CodedStresses& coded, Pasts& pasts) : coded_(coded), pasts_(pasts) {
    const std::size_t width = coded.stresses->columns.size();
    grow(pasts.columns, width * Pasts::kNodesInBlock);
    staged_.columns.resize(width);
    for (std::size_t j = 0; j < width; ++j) {
      staged_.columns[j] = &pasts.columns[j * Pasts::kNodesInBlock];
    }
    pasts.nodes = 0;
    pasts.marks.assign(1, {0, Sum::kStarts});
    pasts.repeats.clear();
  }

  void add(double time, const Vector& columns, double on_survival, double on_hazard) {
    const std::size_t at = pasts_.nodes % Pasts::kNodesInBlock;
    if (at == 0) open_block();
    block_->add(time, at, on_survival, on_hazard);
    for (int j = 0; j < columns.size(); ++j) {
      pasts_.columns[j * Pasts::kNodesInBlock + at] = columns[j];
    }
    ++pasts_.nodes;
  }

  int add_mark(Sum sum) {
    pasts_.marks.push_back({pasts_.nodes, sum});
    return static_cast<int>(pasts_.marks.size()) - 1;
  }

  void close_block() {
    if (block_ != nullptr) block_->code_at_rows({coded_.coding, &staged_, coded_.mode});
  }

 private:
  void open_block() {
    close_block();
    const std::size_t index = pasts_.nodes / Pasts::kNodesInBlock;
    grow(pasts_.blocks, index + 1);
    block_ = &pasts_.blocks[index];
    block_->clear();
    block_->reserve(Pasts::kNodesInBlock);
  }

  const CodedStresses& coded_;
  Pasts& pasts_;
  Stresses staged_;  // of the open block
  Points* block_ = nullptr;
};

class PastsBuilder {
 public:
  PastsBuilder(const CodedStresses& coded, Points& points)
      : coded_(coded), points_(points), pasts_(points.pasts), writer_(coded, points.pasts) {}

  void build() {
    const std::size_t stride = padded(points_.count);
    grow(points_.stress, coded_.stresses->columns.size() * stride);
    grow(pasts_.mark, stride);
    for (Buffer* row : {&pasts_.held, &pasts_.elapsed, &pasts_.own_survival, &pasts_.own_hazard}) {
      grow(*row, stride);
    }
    std::vector<Wanted>& wanted = pasts_.wanted;
    wanted.resize(stride);
    for (std::size_t i = 0; i < stride; ++i) wanted[i] = place_point(i);
    // The padding repeats the first point, and would spoil an order that the points often have.
    wanted.resize(points_.count);
    if (!std::is_sorted(wanted.begin(), wanted.end(), comes_before)) {
      std::sort(wanted.begin(), wanted.end(), comes_before);
    }
    for (auto first = wanted.cbegin(), last = first; first != wanted.cend(); first = last) {
      while (last != wanted.cend() && last->history == first->history) ++last;
      follow(History(*coded_.stresses, first->history), first, last);
    }
    if (coded_.mode->on_time) number_repeats();
    add_mixed_hazards();
    writer_.close_block();
    std::fill(&pasts_.mark[points_.count - 1] + 1, &pasts_.mark[stride - 1] + 1, pasts_.mark[0]);
  }

 private:
  using Run = std::vector<Wanted>::const_iterator;

  Wanted place_point(std::size_t i) {
    const History history(*coded_.stresses, points_.history[i]);
    const double time = points_.time[i];
    const Place place = history.place_at(time);
    history.columns_at(place, columns_);
    const Coding& coding = *coded_.coding;
    for (int j = 0; j < columns_.size(); ++j) {
      points_.stress[j * padded(points_.count) + i] =
          (columns_[j] - coding.centre[j]) * (1 / coding.scale[j]);
    }
    const bool held = history.is_held(place);
    Place mark = held ? history.start_of_piece(place.cycle, place.row) : place;
    pasts_.held[i] = place.phase - mark.phase;
    pasts_.elapsed[i] = time;
    pasts_.own_survival[i] = held ? points_.survival_weight[i] : 0;
    pasts_.own_hazard[i] = place.is_mixed() ? 0 : points_.hazard_weight[i];
    if (coded_.mode->on_time) {
      // Only the mean of r matters, and a mixed history has that of one cycle.
      if (place.is_mixed()) pasts_.elapsed[i] = history.length();
      mark = place.is_mixed() ? history.end_of_cycle(0) : Place{0, mark.row, mark.phase};
    }
    return {points_.history[i], static_cast<int>(i), mark};
  }

  void follow(const History& history, Run first, Run last) {
    const bool on_time = coded_.mode->on_time;
    Place reached = on_time ? history.start_of_piece(0, history.begin()) : history.origin();
    int mark = -1;
    const auto go_to = [&](Place place) {
      if (mark >= 0 && !(reached < place)) return mark;
      if (on_time) {
        add_lengths(history, reached, place);
      } else {
        add_hazards(history, reached, place, mark >= 0 && history.is_held(reached));
      }
      reached = place;
      return mark = writer_.add_mark(mark < 0 ? Sum::kStarts : Sum::kGoesOn);
    };
    for (Run one = first; one != last; ++one) pasts_.mark[one->point] = go_to(one->place);
    for (Run one = first; on_time && history.repeats() && one != last; ++one) {
      const Place place = history.place_at(points_.time[one->point]);
      if (place.cycle == 0 || place.is_mixed()) continue;
      pasts_.repeats.push_back(
          {pasts_.mark[one->point], go_to(history.end_of_cycle(0)), place.cycle});
      pasts_.mark[one->point] = -static_cast<int>(pasts_.repeats.size());
    }
  }

  void add_lengths(const History& history, Place from, Place to) {
    history.for_each_node_in_cycle(
        from, to, [&](const TimeNode& node) { writer_.add(1, node.columns, 0, node.length); });
  }

  // A step adds its log survival at its end, less that at its start. A mark in a step has taken the
  // latter away already, so that a point there adds only its own.
  void add_hazards(const History& history, Place from, Place to, bool entered) {
    const double per_unit = 1 / coded_.coding->time_scale;
    history.for_each_node(from, to, [&](const TimeNode& node) {
      if (std::exchange(entered, false)) {
        return writer_.add(history.time_at(end_of_step(history, from)), node.columns, 1, 0);
      }
      if (node.is_instant()) return writer_.add(node.to, node.columns, 0, node.length * per_unit);
      if (node.from > 0) writer_.add(node.from, node.columns, -node.count, 0);
      writer_.add(node.to, node.columns, node.count, 0);
    });
    if (const double start = history.time_at(to); start > 0 && history.is_held(to)) {
      history.columns_at(to, columns_);
      writer_.add(start, columns_, -1, 0);
    }
  }

  static Place end_of_step(const History& history, Place place) {
    return {place.cycle, place.row, history.start_of(place.row + 1)};
  }

  void number_repeats() {
    const int marks = static_cast<int>(pasts_.marks.size());
    for (std::size_t i = 0; !pasts_.repeats.empty() && i < points_.count; ++i) {
      if (pasts_.mark[i] < 0) pasts_.mark[i] = marks - 1 - pasts_.mark[i];
    }
  }

  void add_mixed_hazards() {
    pasts_.has_mixed_hazard = false;
    for (std::size_t i = 0; !coded_.mode->on_time && i < points_.count; ++i) {
      if (pasts_.own_hazard[i] == points_.hazard_weight[i]) continue;
      if (!std::exchange(pasts_.has_mixed_hazard, true)) {
        pasts_.hazard_mark.assign(padded(points_.count), 0);
      }
      const History history(*coded_.stresses, points_.history[i]);
      for (std::size_t row = history.begin(); row < history.end(); ++row) {
        coded_.stresses->read_row(row, columns_);
        writer_.add(points_.time[i], columns_, 0, history.share_of(row));
      }
      pasts_.hazard_mark[i] = writer_.add_mark(Sum::kMixedHazard);
    }
  }

  const CodedStresses& coded_;
  Points& points_;
  Pasts& pasts_;
  NodeWriter writer_;
  Vector columns_;
};

}  // namespace

void lay_out_pasts(const CodedStresses& coded, Points& points) {
  PastsBuilder(coded, points).build();
}

}  // namespace accelife
