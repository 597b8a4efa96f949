// An estimator's objective on a sample, as a function of the working coefficients.
#pragma once

#include <optional>

#include "core/numeric/executor.h"
#include "core/objective/compound.h"
#include "core/objective/estimators.h"
#include "core/objective/rank_regression.h"
#include "core/objective/readings.h"

namespace accelife {

// It keeps pointers to the coding, to the sample's memory and to the executor. A copy may run on
// another thread.
class Objective final : public Function {
 public:
  void set_likelihood(const Coding& coding, const Sample& sample, Executor& executor);
  void set_ranked(const Coding& coding, const Sample& sample, const Ranks& ranks,
                  const Estimator& estimator, Executor& executor);

  double value(const Vector& working) override;
  void expand(const Vector& working, Expansion& result) override;
  double value_and_gradient(const Vector& working, Vector& gradient) override;

  // The same, or the last expansion of a long sample if that was all but here.
  void expand_near(const Vector& working, Expansion& result);

  // Is it smooth only in pieces?
  bool has_corners() const { return regression_ && regression_->has_corners(); }

 private:
  // A longer likelihood is rebuilt in pieces of this many rows at each evaluation. That keeps
  // the terms in the cache, and the memory from growing with the sample.
  static constexpr std::size_t kPiece = 1024;
  static constexpr std::size_t kMostKept = 32 * kPiece;

  // What stands in for the terms, or null.
  Function* delegate();
  void load_rows(std::size_t begin, std::size_t end);
  template <class Visit>
  void for_each_piece(Visit visit);

  CodedStresses coded_{};
  Sample sample_;
  Executor* executor_ = nullptr;
  bool in_pieces_ = false;
  bool only_outcomes_ = false;
  std::size_t work_since_poll_ = 0;
  Terms terms_;
  std::optional<CompoundLikelihood> compound_;  // in place of the terms
  std::optional<RankRegression> regression_;    // likewise
  std::optional<ReadingsLikelihood> readings_;
  Scratch scratch_;
  Vector last_point_;
  Expansion last_expansion_;
};

}  // namespace accelife
