// Each mode of a compound layout fitted by itself: without batches, and with every failure that is
// not known to be its own taken as a survivor. Where the likelihood separates, that is the whole
// fit. Elsewhere it starts the search, and says which mode's failures cannot support its law.
#pragma once

#include <deque>

#include "core/fit/fitter.h"

namespace accelife {

// The rows as one mode sees them.
void cause_specific_rows(const Sample& sample, std::size_t mode, SampleStore& rows);

class ModeFits final : public Starts {
 public:
  struct Part {
    explicit Part(Executor& executor) : fitter(executor) {}

    ModeView view;  // under the whole model's coding
    SampleStore rows;
    Fitter fitter;

    // What was found of this mode, as it is said of the whole model.
    Diagnosis in_whole(Diagnosis diagnosis, std::size_t mode) const;
  };

  explicit ModeFits(Executor& executor) : executor_(executor) {}

  // Returns the typical life of the weakest mode.
  double load(const Coding& coding, const Sample& sample, const Box& bounds);
  // Must follow, once the coding has its time scale.
  void set_time_scale(double time_scale);

  const std::deque<Part>& parts() const { return parts_; }
  bool separates() const { return separates_; }
  bool rugged() const;
  int variants() const override;
  Vector start(int variant) const override;
  // Where unknown causes outnumber a mode's few known ones, it may claim the early ones or the
  // late, and each way is a maximum. These are `best` with one mode at a time started afresh.
  std::vector<Vector> starts_beside(const Vector& best) const;

  // The modes' estimates end to end, with the batches' variance at 0. A mode without one has its
  // starting values there, and the diagnosis is the gravest.
  Estimate fit(const Options& options);
  // Gives these a variance of the batches to start from.
  Vector with_some_variance(Vector working) const;

  // As their namesakes for a plain layout.
  Diagnosis examine(const Box& bounds) const;
  Diagnosis diagnose(const Minimum& minimum) const;
  bool threshold_reaches_failure(const Vector& working) const;
  Diagnosis find_flaw(const Vector& working, double beyond) const;

 private:
  template <class Find>
  Diagnosis first_problem(Find find) const;

  Executor& executor_;
  const Layout* layout_ = nullptr;
  bool separates_ = false;
  bool has_obscure_mode_ = false;
  std::deque<Part> parts_;
};

// Would no search of the whole likelihood get past a mode's problem?
constexpr bool is_final(Problem problem) {
  return (problem >= Problem::kNoFailures && problem <= Problem::kNoScatter) ||
         problem == Problem::kShapeUnseen;
}

}  // namespace accelife
