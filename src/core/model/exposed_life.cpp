#include "core/model/exposed_life.h"

#include "core/model/steady_life.h"
#include "core/numeric/growth.h"

namespace accelife {

double ExposedLife::Age::time_under(double other_log_factor) const {
  const bool same = time == 0 || other_log_factor == log_factor;
  return same ? time : time * std::exp(log_factor - other_log_factor);
}

void ExposedLife::Age::add(Age more) {
  if (more.log_factor > log_factor) std::swap(*this, more);
  time += more.time < kInfinity ? more.time_under(log_factor) : kInfinity;
}

ExposedLife::ExposedLife(const Model& model, const Mode& mode, const History& history)
    : model_(model), mode_(mode), history_(history) {
  const Stresses& stresses = history.stresses();
  stresses.read_row(history.begin(), columns_);
  valid_ = model.has_rates(mode, history);
  Age age;
  for (std::size_t row = history.begin(); valid_; row = history.next_piece(row)) {
    const bool ends = row == history.end();
    const double own =
        model.coding.log_factor(mode.rate(), model.working, stresses, row - (ends ? 1 : 0));
    age.add({own, 0});
    const Parameters parameters = parameters_of(age);
    const double cumhaz =
        row > history.begin()
            ? -mode.family->tails(parameters, age.time / model.coding.time_scale).log_survival
            : 0;
    pieces_.push_back({row, age, own, parameters, cumhaz});
    const double end = ends ? kInfinity : history.start_of(history.next_piece(row));
    if (end == kInfinity) break;
    age.add(history.is_ramp(row) ? gain(row, end) : Age{own, end - history.start_of(row)});
  }
}

double ExposedLife::log_factor_at(const Vector& columns) const {
  return model_.coding.log_factor(mode_.rate(), model_.working, columns);
}

Parameters ExposedLife::parameters_of(Age age) const {
  return model_.coding.parameters(mode_, model_.working, columns_, age.log_factor);
}

double ExposedLife::cumhaz_of(Age age) const {
  return 0 -
         mode_.family->tails(parameters_of(age), age.time / model_.coding.time_scale).log_survival;
}

// From the start of a piece.
ExposedLife::Age ExposedLife::gain(std::size_t row, double phase) const {
  Age sum;
  history_.for_each_node_in_cycle(history_.start_of_piece(0, row), {0, row, phase},
                                  [&](const TimeNode& node) {
                                    sum.add({log_factor_at(node.columns), node.length});
                                  });
  return sum;
}

ExposedLife::Age ExposedLife::age_at(double time) const {
  const Place place = history_.place_at(time);
  const Age whole = pieces_.back().age;
  if (place.is_mixed()) return {whole.log_factor, whole.time * (time / history_.length())};
  const Piece& piece = *std::partition_point(pieces_.begin(), pieces_.end(),
                                             [&](const Piece& one) { return one.row < place.row; });
  Age age = piece.age;
  age.add(history_.is_held(place)
              ? Age{piece.log_factor, place.phase - history_.start_of(place.row)}
              : gain(place.row, place.phase));
  if (place.cycle > 0) age.add({whole.log_factor, whole.time * place.cycle});
  return age;
}

double ExposedLife::log_cumhaz(double time) const {
  const Age age = age_at(time);
  return log_cumhaz_of(*mode_.family, parameters_of(age), age.time / model_.coding.time_scale);
}

double ExposedLife::log_hazard(double time) const {
  const Place place = history_.place_at(time);
  const Age age = age_at(time);
  Vector columns;
  history_.columns_at(place, columns);
  const double log_speed = place.is_mixed() ? std::log(pieces_.back().age.time / history_.length())
                                            : log_factor_at(columns) - age.log_factor;
  const double unit = model_.coding.time_scale;
  return mode_.family->tails(parameters_of(age), age.time / unit).log_hazard + log_speed -
         std::log(unit);
}

// The phase at which an age is reached, in a piece of the first cycle.
double ExposedLife::time_in(const Piece& piece, Age age) const {
  const double start = history_.start_of(piece.row);
  const double longest = history_.start_of(history_.next_piece(piece.row)) - start;
  const Age ahead = {age.log_factor,
                     std::max(age.time - piece.age.time_under(age.log_factor), 0.0)};
  if (!history_.is_ramp(piece.row)) {
    return start + std::min(ahead.time_under(piece.log_factor), longest);
  }
  const auto gained = [&](double wait) {
    return gain(piece.row, start + wait).time_under(age.log_factor);
  };
  const double guess = std::clamp(ahead.time_under(piece.log_factor), 1e-12 * longest, longest);
  return start + wait_to_gain(ahead.time, longest, guess, gained(guess), gained);
}

double ExposedLife::time_of(Age age) const {
  double origin = 0;
  auto last = pieces_.end();
  if (history_.repeats()) {
    const Age whole = (--last)->age;
    const double cycles = age.time_under(whole.log_factor) / whole.time;
    if (!(cycles * history_.length() < history_.mixed_from())) return cycles * history_.length();
    const double done = std::floor(cycles);
    origin = done * history_.length();
    if (done > 0) age = {whole.log_factor, (cycles - done) * whole.time};
  }
  const auto is_passed = [&](const Piece& piece) {
    return piece.age.time_under(age.log_factor) < age.time;
  };
  return origin + time_in(*(std::partition_point(pieces_.begin() + 1, last, is_passed) - 1), age);
}

// The age is found at the greatest r that the unit will have met, where it is of a moderate size.
double ExposedLife::time_at(Probability probability) const {
  const auto is_passed = [&](const Piece& piece) { return piece.cumhaz < probability.cumhaz(); };
  const Piece& piece = *(std::partition_point(pieces_.begin() + 1, pieces_.end(), is_passed) - 1);
  const double life = std::max(mode_.family->quantile(piece.parameters, probability), 0.0);
  const Age age = {piece.age.log_factor, life * model_.coding.time_scale};
  return history_.repeats() || history_.is_ramp(piece.row) ? time_of(age) : time_in(piece, age);
}

Flaw ExposedLife::first_flaw(double until) const {
  if (!(until > 0)) return {};
  const double unit = model_.coding.time_scale;
  const Age age = age_at(until);
  Flaw flaw = mode_.family->first_flaw(parameters_of(age), age.time / unit);
  if (flaw) flaw.time = time_of({age.log_factor, flaw.time * unit});
  return flaw;
}

}  // namespace accelife
