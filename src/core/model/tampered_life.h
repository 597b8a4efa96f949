// The life that one failure mode would give under a tampered failure rate: where stress changes and
// acts on the rate, so that the hazard is always that of the stress of the moment.
#pragma once

#include <deque>
#include <mutex>

#include "core/data/history.h"
#include "core/model/coding.h"
#include "core/model/life.h"

namespace accelife {

class TamperedLife final : public Life {
 public:
  TamperedLife(const Model& model, const Mode& mode, const History& history);

  bool valid() const override { return valid_; }
  double cumhaz(double time) const override;
  double cumhaz_beyond(Passed earlier, double time) const override;
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  Flaw first_flaw(double until) const override;

 private:
  // Where the cumulative hazard is known: each piece's start, and later ever fewer cycles' starts.
  struct Checkpoint {
    Place place;
    double cumhaz;
    bool one_step;          // does one step last until the next checkpoint? Then also:
    Parameters parameters;  // in that step,
    double shift;           // and what the cumulative hazard has beyond theirs
  };

  // The last checkpoint that passes a test, and the next if there is one.
  template <class Test>
  std::pair<const Checkpoint*, const Checkpoint*> around(Test is_passed) const;
  bool add_checkpoint() const;
  Checkpoint checkpoint_at(Place place, double cumhaz) const;
  const Checkpoint& checkpoint_before(Place place) const;
  bool fails_in_the_end() const;
  Parameters parameters_at(const Vector& columns) const;
  double cumhaz_of(const Parameters& parameters, double time) const;
  double gain(Place from, Place to) const;
  double cumhaz_after(const Checkpoint& known, Place place) const;

  Model model_;
  const Mode& mode_;
  History history_;
  bool valid_;
  // They are added when they are first needed, perhaps by one of several threads.
  mutable std::deque<Checkpoint> checkpoints_;
  mutable std::mutex mutex_;
};

}  // namespace accelife
