// What a unit carries into each piece of its history from the earlier ones. It is accumulated once
// along the history, so a point costs only its own piece. The kernels and Life both go on from it.
//
// Where stress acts on time (cumulative exposure), the unit's clock is shifted. It carries an
// *age*: the time at the piece's own stress that would have worn it as much. Where stress acts on
// the rate (a change of hazard), its log survival is shifted.
#pragma once

#include <vector>

#include "core/model/points.h"

namespace accelife {

struct Scratch;

class Exposure {
 public:
  void accumulate(const CodedStresses& coded, const std::vector<Piece>& pieces,
                  const Vector& working, Order order, Scratch& scratch);

  // What is carried into a piece, as the parts of a jet.
  // - On time: the age, in units of T, and then the derivatives of the integral of r so far in the
  //   rate's slopes, each over that integral.
  // - On the rate: the shift of log S, with its derivatives in all the coefficients.
  const double* carried(std::size_t piece) const { return &carried_[piece * parts_]; }

 private:
  void accumulate_age(const CodedStresses& coded, const std::vector<Piece>& pieces,
                      const Vector& working, Order order);
  void accumulate_shift(const CodedStresses& coded, const std::vector<Piece>& pieces,
                        const Vector& working, Order order, Scratch& scratch);

  std::size_t parts_ = 0;
  std::vector<double> carried_;
  Points changes_;  // each change time, at the stresses before and after it
  std::vector<double> at_changes_;
};

}  // namespace accelife
