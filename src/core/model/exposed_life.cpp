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
    : model_(model), mode_(mode), history_(history), valid_(model.has_rates(mode, history)) {
  history.stresses().read_row(history.begin(), columns_);
  for (std::size_t row = history.begin(), next = row; valid_ && row < history.end(); row = next) {
    do {
      next = history.next_piece(next);
    } while (next < history.end() && 32 * history.start_of(next) < history.faded());
    add_stage(row, next);
  }
}

void ExposedLife::add_stage(std::size_t row, std::size_t next) {
  const Place from = history_.start_of_piece(0, row);
  const double end = history_.start_of(next);
  const bool faded = next > history_.next_piece(row);
  const double own = model_.coding.log_factor(mode_.rate(), model_.working, history_.stresses(),
                                              faded ? next - 1 : row);
  const Age reckoned = {std::max(own, whole_.log_factor),
                        whole_.time_under(std::max(own, whole_.log_factor))};
  const Parameters parameters = parameters_of(reckoned);
  const double cumhaz =
      stages_.empty()
          ? 0
          : -mode_.family->tails(parameters, reckoned.time / model_.coding.time_scale).log_survival;
  stages_.push_back({from, end - from.phase, next == row + 1, whole_, cumhaz, own, parameters});
  if (end < kInfinity) whole_.add(gain(stages_.back(), history_.place_in_cycle(end)));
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

ExposedLife::Age ExposedLife::gain(const Stage& stage, Place to) const {
  if (stage.one_step) return {stage.log_factor, to.phase - stage.from.phase};
  Age sum;
  history_.for_each_node_in_cycle(stage.from, to, [&](const TimeNode& node) {
    sum.add({log_factor_at(node.columns), node.length});
  });
  return sum.time > 0 ? sum
                      : Age{model_.coding.log_factor(mode_.rate(), model_.working,
                                                     history_.stresses(), stage.from.row),
                            0};
}

ExposedLife::Age ExposedLife::age_at(double time) const {
  const Place place = history_.place_at(time);
  if (place.is_mixed()) return {whole_.log_factor, whole_.time * (time / history_.length())};
  const auto is_reached = [&](const Stage& stage) { return stage.from.row <= place.row; };
  const Stage& stage = *(std::partition_point(stages_.begin() + 1, stages_.end(), is_reached) - 1);
  Age age = gain(stage, place);
  age.add(stage.age);
  if (place.cycle > 0) age.add({whole_.log_factor, whole_.time * place.cycle});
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
  const double log_speed = place.is_mixed() ? std::log(whole_.time / history_.length())
                                            : log_factor_at(columns) - age.log_factor;
  const double unit = model_.coding.time_scale;
  return mode_.family->tails(parameters_of(age), age.time / unit).log_hazard + log_speed -
         std::log(unit);
}

// The phase at which an age is reached.
double ExposedLife::time_in(const Stage& stage, Age age) const {
  const double start = stage.from.phase;
  const Age ahead = {age.log_factor,
                     std::max(age.time - stage.age.time_under(age.log_factor), 0.0)};
  const double even = std::min(ahead.time_under(stage.log_factor), stage.length);
  if (stage.one_step) return start + even;
  const auto gained = [&](double wait) {
    return gain(stage, history_.place_in_cycle(start + wait)).time_under(age.log_factor);
  };
  const double guess = std::max(even, 1e-12 * stage.length);
  return start + wait_to_gain(ahead.time, stage.length, guess, gained(guess), gained);
}

double ExposedLife::time_of(Age age) const {
  double origin = 0;
  if (history_.repeats()) {
    const double cycles = age.time_under(whole_.log_factor) / whole_.time;
    if (!(cycles * history_.length() < history_.mixed_from())) return cycles * history_.length();
    const double done = std::floor(cycles);
    origin = done * history_.length();
    if (done > 0) age = {whole_.log_factor, (cycles - done) * whole_.time};
  }
  const auto is_passed = [&](const Stage& stage) {
    return stage.age.time_under(age.log_factor) < age.time;
  };
  return origin +
         time_in(*(std::partition_point(stages_.begin() + 1, stages_.end(), is_passed) - 1), age);
}

// The age is found at the greatest r that the unit will have met, where it is of a moderate size.
double ExposedLife::time_at(Probability probability) const {
  const auto is_passed = [&](const Stage& stage) { return stage.cumhaz < probability.cumhaz(); };
  const Stage& stage = *(std::partition_point(stages_.begin() + 1, stages_.end(), is_passed) - 1);
  const double life = std::max(mode_.family->quantile(stage.parameters, probability), 0.0);
  const Age age = {std::max(stage.log_factor, stage.age.log_factor),
                   life * model_.coding.time_scale};
  return history_.repeats() ? time_of(age) : time_in(stage, age);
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
