#include "core/model/points.h"

#include "core/model/kernel.h"

namespace accelife {

void add_pieces(const Stresses& stresses, std::size_t history, std::size_t last_row,
                std::vector<Piece>& pieces) {
  const std::size_t first = stresses.begin(history);
  pieces.push_back({first, 0});
  for (std::size_t row = first + 1; row <= last_row; ++row)
    pieces.push_back({row, stresses.start[row]});
}

void Points::pad() {
  for (std::size_t i = count; i < padded(count); ++i) {
    time[i] = time[0];
    history[i] = history[0];
    survival_weight[i] = hazard_weight[i] = 0;
  }
}

// The work grows with the points and the pieces that they reach, however many histories there are.
void Points::find_pieces(const Stresses& stresses) {
  const std::size_t stride = padded(count);
  grow(rows_, stride);
  grow(piece, stride);
  if (of_history_.size() < stresses.histories) of_history_.resize(stresses.histories, -1);
  reached_.clear();
  // At first `of_history_` is a history's last row, and then what takes its rows to its pieces.
  for (std::size_t i = 0; i < stride; ++i) {
    rows_[i] = static_cast<int>(stresses.row_at(history[i], time[i]));
    int& last_row = of_history_[history[i]];
    if (last_row < 0) reached_.push_back(history[i]);
    last_row = std::max(last_row, rows_[i]);
  }
  for (const int one : reached_) {
    add_pieces(stresses, one, of_history_[one], pieces);
    of_history_[one] = static_cast<int>(pieces.size()) - 1 - of_history_[one];
  }
  for (std::size_t i = 0; i < stride; ++i) piece[i] = rows_[i] + of_history_[history[i]];
  for (const int one : reached_) of_history_[one] = -1;
}

void Points::scale_and_gather(const CodedStresses& coded, const int* rows) {
  const Coding& coding = *coded.coding;
  const Kernel& kernel = coded.kernel();
  const std::size_t stride = padded(count);
  kernel.scale_times(time.data(), log_time.data(), stride, 1 / coding.time_scale);
  const int columns = coding.layout->columns();
  grow(stress, columns * stride);
  for (int j = 0; j < columns; ++j) {
    kernel.gather(coded.stresses->columns[j], rows, stride, coding.centre[j], 1 / coding.scale[j],
                  &stress[j * stride]);
  }
}

void Points::code_at_rows(const CodedStresses& coded) {
  pieces.clear();
  if (count == 0) return;
  pad();
  scale_and_gather(coded, history.data());
}

void Points::code(const CodedStresses& coded) {
  if (count == 0 || !coded.stresses->stepped()) return code_at_rows(coded);
  pad();
  pieces.clear();
  find_pieces(*coded.stresses);
  scale_and_gather(coded, rows_.data());
}

}  // namespace accelife
