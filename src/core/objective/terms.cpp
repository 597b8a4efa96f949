#include "core/objective/terms.h"

#include "core/numeric/sum.h"

namespace accelife {
namespace {

void pad_with_zeros(Buffer& row, std::size_t count) {
  for (std::size_t i = count; i <= padded(count); ++i) row[i] = 0;
}

}  // namespace

void Terms::reset(std::size_t sums, std::size_t gaps, std::size_t distances) {
  gaps += gaps / (kBlock - 1) + 1;  // a link across two blocks repeats a point
  sums_.reserve(sums);
  gaps_.reserve(gaps);
  distances_.reserve(distances);
  for (Points* points : {&sums_, &gaps_, &distances_}) points->clear();
  for (Buffer* row : {&gap_weight_, &own_, &linked_}) grow(*row, padded(gaps) + 1);
  for (Buffer* row : {&distance_weight_, &target_}) grow(*row, padded(distances) + 1);
  constant_ = densities_ = 0;
}

void Terms::assign_outcomes(const Sample& sample, std::size_t begin, std::size_t end) {
  const Sample rows = sample;  // a copy, which the stores below cannot alias
  reset(end - begin, 0, 0);
  double* time = sums_.time.data();
  double* on_survival = sums_.survival_weight.data();
  double* on_hazard = sums_.hazard_weight.data();
  int* history = sums_.history.data();
  sums_.has_hazard = true;
  if (rows.count != nullptr || rows.status == nullptr) {
    // Units that leave with a failure share its point. There is no branch, since chance decides.
    std::size_t count = 0;
    double failures = 0;
    double last_time = kNaN;
    std::size_t last_history = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const bool same_time = std::exchange(last_time, rows.time[i]) == rows.time[i];
      const bool same_level = std::exchange(last_history, rows.history_of(i)) == rows.history_of(i);
      const bool joins = same_time & same_level;
      const double units = rows.count_of(i);
      const double failed = units * rows.status_of(i);
      on_survival[count] = on_hazard[count] = 0;
      count += !joins;
      time[count - 1] = last_time;
      history[count - 1] = static_cast<int>(last_history);
      on_survival[count - 1] -= units;
      on_hazard[count - 1] -= failed;
      failures += failed;
    }
    densities_ = failures;
    sums_.count = count;
    return;
  }
  const std::size_t count = sums_.count = end - begin;
  std::copy_n(rows.time + begin, count, time);
  int failures = 0;
  in_vectors(count, [&, status = rows.status + begin](std::size_t i) {
    on_survival[i] = -1;
    on_hazard[i] = -status[i];
    failures += status[i];
  });
  densities_ = failures;
  if (rows.history != nullptr) {
    std::copy_n(rows.history + begin, count, history);
  } else {
    in_vectors(count, [&](std::size_t i) { history[i] = static_cast<int>(begin + i); });
  }
}

void Terms::add_survival_after_gap(double time, std::size_t history, double weight) {
  if (gap_ends_at(time, history)) {
    own_[gaps_.count - 1] -= weight;
  } else {
    add_outcome(time, history, weight, false);
  }
}

void Terms::code(const CodedStresses& coded) {
  for (Points* points : {&sums_, &gaps_, &distances_}) points->code(coded);
  for (Buffer* row : {&gap_weight_, &own_, &linked_}) pad_with_zeros(*row, gaps_.count);
  for (Buffer* row : {&distance_weight_, &target_}) pad_with_zeros(*row, distances_.count);
  if (densities_ != 0) constant_ += densities_ * std::log(coded.coding->time_scale);
}

template <class Visit>
void Terms::for_each_loss(Visit visit) const {
  if (sums_.count > 0) visit(sums_, Loss{});
  if (gaps_.count > 0) {
    visit(gaps_, Loss{LossKind::kGap, gap_weight_.data(), nullptr, own_.data(), linked_.data()});
  }
  if (distances_.count > 0) {
    visit(distances_, Loss{distance_kind_, distance_weight_.data(), target_.data()});
  }
}

double Terms::value(const CodedStresses& coded, const Vector& working, Scratch& scratch) const {
  double sum = constant_;
  for_each_loss([&](const Points& points, const Loss& loss) {
    sum += coded.kernel().loss_value(coded, points, loss, working, scratch);
  });
  return sum;
}

double Terms::value_adding_gradient(Vector& gradient, const CodedStresses& coded,
                                    const Vector& working, Scratch& scratch) const {
  double sum = constant_;
  for_each_loss([&](const Points& points, const Loss& loss) {
    sum += coded.kernel().loss_adding_gradient(coded, points, loss, working, scratch, gradient);
  });
  return sum;
}

void Terms::add_to(Expansion& total, const CodedStresses& coded, const Vector& working,
                   Scratch& scratch) const {
  total.value += constant_;
  for_each_loss([&](const Points& points, const Loss& loss) {
    coded.kernel().add_loss(coded, points, loss, working, scratch, total);
  });
}

}  // namespace accelife
