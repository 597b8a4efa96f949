// Draws tests from a model and a design.
#pragma once

#include <vector>

#include "core/data/design.h"
#include "core/model/unit_life.h"
#include "core/numeric/stream.h"

namespace accelife {

// A thread's memory for drawing, and the sample last drawn.
struct Draw {
  SampleStore store;
  std::vector<double> failures;
  std::vector<double> leaving;  // with each failure
  std::vector<double> scheme;   // where chance decides it
  std::vector<double> effects;  // of the batches
  std::vector<double> readings;
  UnitLife in_batch;
};

// What has a random stream of its own. By cohort, a change in the model cannot pass one cohort's
// numbers on to the next, so the samples under two models that are close stay close.
enum class Streams : std::uint8_t { kByHistory, kByCohort };

// Threads may share one. It keeps a pointer to the design.
class Sampler {
 public:
  // The model's rate must be positive throughout the design: see valid().
  Sampler(const Model& model, const Design& design, Streams streams = Streams::kByHistory);

  bool valid() const;

  // Each history has its own stream, so levels and scenarios do not disturb each other. A cohort's
  // failures come in order, each followed by the units withdrawn with it. Units that never fail
  // are censored at their cohort's last failure, unless it has an end.
  // Causes, the choices of a rule and the batches' effects have streams of their own, and every
  // test has new batches.
  // Throws std::bad_alloc before it starts, if there is no room for the rows to be expected.
  Sample draw(StreamKey key, Draw& memory) const;

 private:
  struct Window {
    double at_entry;  // cumulative hazards
    double at_end;
    double at_least_time;
    double at_adapting;
  };

  // A cohort as it is being drawn.
  struct Source {
    const Cohort& cohort;
    const UnitLife& life;
    Window window;
    Stream& stream;
    Stream* causes;  // null if there is one mode
    StreamKey of_rule;
  };

  static Window window_of(const Cohort& cohort, const UnitLife& life);
  // Are there so many failures to be found at inspections that they are drawn as counts?
  static bool is_counted(const Source& source);
  static double expected_failures(const Cohort& cohort, Window window);

  void draw_effects(StreamKey key, Draw& memory) const;
  void draw_cohort(const Source& source, Draw& memory) const;
  double draw_cumhazes(const Source& source, Draw& memory) const;
  void add_failures(const Source& source, const double* times, std::size_t count, double end,
                    SampleStore& store) const;
  void draw_in_order(const Source& source, Draw& memory) const;
  void draw_for_users_rule(const Source& source, Draw& memory) const;
  void draw_between_withdrawals(const Source& source, Draw& memory) const;
  void draw_with_ends(const Source& source, Draw& memory) const;
  void draw_counts(const Source& source, double units, double end, Draw& memory) const;
  void draw_counts_with_ends(const Source& source, Draw& memory) const;
  Observation as_seen(const Cohort& cohort, double time, double end) const;
  Observation failure_at(const Source& source, double time, double end) const;

  Model model_;
  const Design& design_;
  Streams streams_;
  double earliest_ = kFirstInstant;  // at which a unit can fail
  std::vector<UnitLife> lives_;
  std::vector<Window> windows_;
  double expected_rows_ = 0;
};

}  // namespace accelife
