#include "core/model/tampered_life.h"

#include "core/model/steady_life.h"
#include "core/numeric/growth.h"

namespace accelife {
namespace {

// Checkpoints go on until no unit is left.
constexpr double kSpentCumhaz = 750;
constexpr double kCyclesWrittenOut = 128;

}  // namespace

TamperedLife::TamperedLife(const Model& model, const Mode& mode, const History& history)
    : model_(model), mode_(mode), history_(history), valid_(model.has_rates(mode, history)) {
  if (!valid_) return;
  for (double cycle = 0; true;) {
    const Place start = history.start_of_piece(cycle, history.begin());
    if (history.time_at(start) >= history.mixed_from()) {
      add_checkpoint({kInfinity, history.begin(), history.mixed_from()}, false);
      return;
    }
    const bool spent = cycle > 0 && !(checkpoints_.back().cumhaz < kSpentCumhaz);
    if (spent || cycle >= kCyclesWrittenOut) {
      add_checkpoint(start, false);
      if (spent) return;
      cycle = std::floor(1.25 * cycle);
      continue;
    }
    for (std::size_t row = history.begin(); row < history.end(); row = history.next_piece(row)) {
      add_checkpoint(history.start_of_piece(cycle, row), true);
    }
    if (!history.repeats()) return;
    ++cycle;
  }
}

void TamperedLife::add_checkpoint(Place place, bool one_piece) {
  const double cumhaz = checkpoints_.empty() ? 0 : cumhaz_after(checkpoints_.back(), place);
  Checkpoint& added = checkpoints_.emplace_back(
      Checkpoint{place, cumhaz, one_piece && history_.is_held(place), {}, 0});
  if (!added.one_step) return;
  added.parameters =
      model_.coding.parameters(mode_, model_.working, history_.stresses(), place.row);
  added.shift = cumhaz - cumhaz_of(added.parameters, history_.time_at(place));
}

Parameters TamperedLife::parameters_at(const Vector& columns) const {
  const Coding& coding = model_.coding;
  return coding.parameters(mode_, model_.working, columns,
                           coding.log_factor(mode_.rate(), model_.working, columns));
}

double TamperedLife::cumhaz_of(const Parameters& parameters, double time) const {
  if (time == 0) return 0;
  return 0 - mode_.family->tails(parameters, time / model_.coding.time_scale).log_survival;
}

double TamperedLife::gain(Place from, Place to) const {
  const double unit = model_.coding.time_scale;
  double sum = 0;
  history_.for_each_node(from, to, [&](const TimeNode& node) {
    if (sum == kInfinity) return;
    const Parameters parameters = parameters_at(node.columns);
    if (node.is_instant()) {
      sum +=
          node.length / unit * std::exp(mode_.family->tails(parameters, node.to / unit).log_hazard);
      return;
    }
    const double reached = cumhaz_of(parameters, node.to);
    sum +=
        reached < kInfinity ? node.count * (reached - cumhaz_of(parameters, node.from)) : reached;
  });
  return sum;
}

double TamperedLife::cumhaz_after(const Checkpoint& known, Place place) const {
  if (known.cumhaz == kInfinity) return kInfinity;
  if (!known.one_step) return known.cumhaz + gain(known.place, place);
  const double own = cumhaz_of(known.parameters, history_.time_at(place));
  return own < kInfinity ? known.shift + own : own;
}

double TamperedLife::cumhaz(double time) const {
  if (!(time > 0)) return 0;
  const Place place = history_.place_at(time);
  const auto is_passed = [&](const Checkpoint& known) { return !(place < known.place); };
  return cumhaz_after(
      *(std::partition_point(checkpoints_.begin() + 1, checkpoints_.end(), is_passed) - 1), place);
}

double TamperedLife::log_cumhaz(double time) const {
  const bool at_once = time == 0 && mode_.traits().mass_at_zero;
  const double plain = cumhaz(at_once ? kFirstInstant : time);
  const Place place = history_.place_at(time);
  if (plain > 1e-280 || !history_.is_held(place)) return std::log(plain);
  const Parameters own =
      model_.coding.parameters(mode_, model_.working, history_.stresses(), place.row);
  // Earlier steps that left no trace have left none in the logarithm either.
  return plain == cumhaz_of(own, time)
             ? log_cumhaz_of(*mode_.family, own, time / model_.coding.time_scale)
             : std::log(plain);
}

double TamperedLife::log_hazard(double time) const {
  const double unit = model_.coding.time_scale;
  const Place place = history_.place_at(time);
  Vector columns;
  const auto own = [&] {
    return mode_.family->tails(parameters_at(columns), time / unit).log_hazard;
  };
  history_.columns_at(place, columns);
  if (!place.is_mixed()) return own() - std::log(unit);
  double sum = -kInfinity;
  for (std::size_t row = history_.begin(); row < history_.end(); ++row) {
    history_.stresses().read_row(row, columns);
    sum = log_sum_exp(sum, own() + std::log(history_.share_of(row)));
  }
  return sum - std::log(unit);
}

double TamperedLife::time_at(Probability probability) const {
  const double goal = probability.cumhaz();
  const auto next =
      std::partition_point(checkpoints_.begin() + 1, checkpoints_.end(),
                           [&](const Checkpoint& known) { return known.cumhaz < goal; });
  const Checkpoint& known = *(next - 1);
  const double start = history_.time_at(known.place);
  const double unit = model_.coding.time_scale;
  if (known.one_step) {
    if (known.shift != 0) probability = Probability::from_cumhaz(goal - known.shift);
    return std::max(mode_.family->quantile(known.parameters, probability) * unit, start);
  }
  if (goal == kInfinity) return kInfinity;
  if (start == 0 && goal <= cumhaz_at_zero()) return 0;
  const auto gained = [&](double wait) {
    return gain(known.place, history_.place_at(start + wait));
  };
  if (next == checkpoints_.end()) {
    const double guess = std::max(start, unit);
    return start + wait_to_gain(goal - known.cumhaz, kInfinity, guess, gained(guess), gained);
  }
  const double longest = history_.time_at(next->place) - start;
  return start +
         wait_to_gain(goal - known.cumhaz, longest, longest, next->cumhaz - known.cumhaz, gained);
}

Flaw TamperedLife::first_flaw(double until) const {
  const double unit = model_.coding.time_scale;
  for (std::size_t row = history_.begin(); row < history_.end(); ++row) {
    const double start = history_.mixed_from() > 0 ? history_.start_of(row) : 0;
    if (start >= until) break;
    const double end = history_.repeats() ? until : std::min(history_.start_of(row + 1), until);
    Flaw flaw = mode_.family->first_flaw(
        model_.coding.parameters(mode_, model_.working, history_.stresses(), row), end / unit);
    flaw.time = std::max(flaw.time * unit, start);
    if (flaw) return flaw;
  }
  return {};
}

}  // namespace accelife
