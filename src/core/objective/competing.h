// Minus the log-likelihood of units that share a batch, under failure modes that compete.
//
// A survivor, and a failure whose time and cause are known, give each mode terms of its own. Only
// the other failures need a sum over the modes or over time.
#pragma once

#include "core/objective/cause_integral.h"
#include "core/objective/terms.h"

namespace accelife {

// It keeps copies of all but the stresses' memory.
class CompetingModes {
 public:
  // Where one mode acts, every failure is its own.
  void set(const Coding& coding, const Stresses& stresses, ModeSet acting);
  // The rows must be under those stresses.
  void load(const Sample& rows);

  // About what an evaluation costs, in rows that have their times and causes.
  std::size_t work() const {
    std::size_t most = rows_;
    for (const Terms& terms : terms_) most = std::max(most, terms.work());
    return most + kWidestPack + 200 * windows_.size();
  }

  // Given the batch's effect. The result has the parts of this order.
  void evaluate(const Vector& working, double effect, Order order, Expansion& result);

 private:
  void add_row(const Observation& row);
  void add_mode(std::size_t m, const Vector& working, Order order, Expansion& result);

  const Layout* layout_ = nullptr;
  double batch_effect_ = 0;  // that the coding came with
  ModeSet acting_ = 0;
  std::vector<std::size_t> modes_;  // those that act
  std::vector<ModeView> views_;
  std::vector<Terms> terms_;  // of each mode
  ModeSums unknown_;          // failures without a cause
  std::size_t rows_ = 0;
  double constant_ = 0;
  std::vector<CauseWindow> windows_;  // failures with a cause and no time
  CauseIntegral integral_;
  Scratch scratch_;
};

}  // namespace accelife
