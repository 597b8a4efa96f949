#include "core/model/tampered_life.h"

#include "core/model/steady_life.h"
#include "core/numeric/growth.h"

namespace accelife {
namespace {

constexpr double kCyclesWrittenOut = 128;

}  // namespace

TamperedLife::TamperedLife(const Model& model, const Mode& mode, const History& history)
    : model_(model), mode_(mode), history_(history), valid_(model.has_rates(mode, history)) {
  checkpoints_.push_back(checkpoint_at(history.origin(), 0));
}

TamperedLife::Checkpoint TamperedLife::checkpoint_at(Place place, double cumhaz) const {
  if (place.cycle >= kCyclesWrittenOut || !history_.is_held(place))
    return {place, cumhaz, false, {}, 0};
  const Parameters own =
      model_.coding.parameters(mode_, model_.working, history_.stresses(), place.row);
  return {place, cumhaz, true, own, cumhaz - cumhaz_of(own, history_.time_at(place))};
}

// False if the last one holds for ever.
bool TamperedLife::add_checkpoint() const {
  const Checkpoint& last = checkpoints_.back();
  if (last.place.is_mixed() || !(last.cumhaz < kInfinity)) return false;
  const double cycle = last.place.cycle;
  const std::size_t row = history_.next_piece(last.place.row);
  const bool written_out = cycle < kCyclesWrittenOut;
  Place next = history_.start_of_piece(cycle, row);
  if (!written_out || row == history_.end()) {
    if (!history_.repeats()) return false;
    next = history_.start_of_piece(written_out ? cycle + 1 : std::floor(1.25 * cycle),
                                   history_.begin());
    if (history_.time_at(next) >= history_.mixed_from())
      next = {kInfinity, history_.begin(), history_.mixed_from()};
  }
  checkpoints_.push_back(checkpoint_at(next, cumhaz_after(last, next)));
  return true;
}

template <class Test>
std::pair<const TamperedLife::Checkpoint*, const TamperedLife::Checkpoint*> TamperedLife::around(
    Test is_passed) const {
  const std::lock_guard lock(mutex_);
  while ((checkpoints_.size() == 1 || is_passed(checkpoints_.back())) && add_checkpoint()) continue;
  const auto next = std::partition_point(checkpoints_.begin() + 1, checkpoints_.end(), is_passed);
  return {&*(next - 1), next != checkpoints_.end() ? &*next : nullptr};
}

const TamperedLife::Checkpoint& TamperedLife::checkpoint_before(Place place) const {
  return *around([&](const Checkpoint& known) { return !(place < known.place); }).first;
}

// Does every unit fail in the end, as it would at some stress of a cycle?
bool TamperedLife::fails_in_the_end() const {
  for (std::size_t row = history_.begin(); history_.repeats() && row < history_.end(); ++row) {
    const Parameters own =
        model_.coding.parameters(mode_, model_.working, history_.stresses(), row);
    if (history_.share_of(row) > 0 && cumhaz_of(own, kInfinity) == kInfinity) return true;
  }
  return false;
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
  if (time == kInfinity && fails_in_the_end()) return kInfinity;
  const Place place = history_.place_at(time);
  return cumhaz_after(checkpoint_before(place), place);
}

double TamperedLife::cumhaz_beyond(Passed earlier, double time) const {
  const Place from = history_.place_at(earlier.time);
  const Place to = history_.place_at(time);
  const Checkpoint& known = checkpoint_before(to);
  const bool helps =
      known.place.cycle >= kCyclesWrittenOut && !to.is_mixed() && known.place < from && from < to;
  return helps ? earlier.cumhaz + gain(from, to) : cumhaz_after(known, to);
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
  if (goal == kInfinity) return kInfinity;
  const auto [last, next] = around([&](const Checkpoint& known) { return known.cumhaz < goal; });
  const Checkpoint& known = *last;
  const double start = history_.time_at(known.place);
  const double unit = model_.coding.time_scale;
  if (known.one_step) {
    if (known.shift != 0) probability = Probability::from_cumhaz(goal - known.shift);
    return std::max(mode_.family->quantile(known.parameters, probability) * unit, start);
  }
  if (start == 0 && goal <= cumhaz_at_zero()) return 0;
  const auto gained = [&](double wait) {
    return gain(known.place, history_.place_at(start + wait));
  };
  if (next == nullptr) {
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
