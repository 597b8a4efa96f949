// The sums of some points' Pasts, with their derivatives, under given coefficients.
//
// Where stress acts on time (cumulative exposure), a unit's age is the integral of r. Where it acts
// on the rate (a change of hazard), its log survival is minus the integral of the hazard.
#pragma once

#include <vector>

#include "core/model/points.h"

namespace accelife {

struct Scratch;

class Exposure {
 public:
  void accumulate(const CodedStresses& coded, const Pasts& pasts, const Vector& working,
                  Order order, Scratch& scratch);

  // One part of a jet, for each mark.
  // - On time: the integral of r, in the rate's slopes, over the greatest r so far. One more part
  //   is the logarithm of that r.
  // - On the rate: log S, or a mixed history's log h, in all the coefficients.
  const double* part(std::size_t part) const { return &sums_[part * marks_]; }

 private:
  // The nodes of a block that lead to one mark, and what the sum before them is multiplied by.
  struct Run {
    std::size_t end;
    double kept;
  };

  void accumulate_ages(const CodedStresses& coded, const Pasts& pasts, const Vector& working,
                       Order order);
  void find_log_factors(const Predictor& rate, const Points& block, const Vector& working);
  std::size_t weigh_nodes(const Kernel& kernel, const Pasts& pasts, std::size_t first,
                          std::size_t mark);
  void repeat_cycles(const Pasts& pasts);
  void accumulate_hazards(const CodedStresses& coded, const Pasts& pasts, const Vector& working,
                          Order order, Scratch& scratch);

  double* row(std::size_t part) { return &sums_[part * marks_]; }

  std::size_t parts_ = 0;
  std::size_t marks_ = 0;
  std::vector<double> sums_;
  // Of the block at hand.
  Buffer jets_, weight_, log_factor_;
  std::vector<Run> runs_;
  std::vector<double> running_;
  double greatest_ = 0;
};

}  // namespace accelife
