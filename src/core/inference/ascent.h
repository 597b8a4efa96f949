// The extreme of a quantity over one lobe of the region where the log-likelihood has dropped by at
// most a goal, z^2 / 2. It minimises
//
//   -side link / weight - log(goal + margin - drop),
//
// so it never meets the wild models that a far value of the quantity would call for. Whatever the
// weight, the solution lies on the profile, with a slope of (goal + margin - drop) / weight.
//
// While the profile is nearly a parabola, the barrier stands a margin beyond the goal, and the
// weight is adjusted until the drop is the goal (Polyak, 1992). Otherwise the margin is closed and
// the weight falls, which is slower but cannot overshoot.
#pragma once

#include <optional>

#include "core/fit/region.h"
#include "core/inference/fitted.h"
#include "core/inference/link.h"

namespace accelife {

// A link that has a limit moves by far less than this share of its way, as a shape changes e-fold
// at the edge of its plausible range.
constexpr double kStillMoving = 0.02;

struct Extreme {
  double link = kNaN;    // infinite only if a point of the region is at the end of the link's range
  Vector working;        // where it was found
  bool settled = false;  // if not, the true extreme may lie further
};

// Keeps whichever is further on the side of z. One that is unsettled must be clearly so.
inline void keep_further(Extreme& best, const Extreme& other, double z) {
  const double doubt =
      1e-4 * std::abs(best.link) * ((other.settled ? 0 : 1) - (best.settled ? 0 : 1));
  const double gain = z < 0 ? best.link - other.link : other.link - best.link;
  if (gain > doubt || std::isnan(best.link) || (gain > 0 && std::isinf(best.link))) best = other;
}

// A likelihood, as minus its logarithm, with its estimate and the bounds on its coefficients.
struct Likelihood {
  const Fitted& fitted;
  Function& objective;
  const Region& region;
  double least;
};

class Ascent final : private Function {
 public:
  // Towards the greatest link for z > 0, and the least for z < 0. Beyond `range` it is infinite.
  Ascent(const Likelihood& likelihood, const Link& link, double z, Range range);

  double goal() const { return goal_; }
  bool is_further(double link, double other) const { return side_ * link > side_ * other; }

  // From the estimate, or from `hint`, a point of the region, if the link is further there.
  Extreme begin(const Vector* hint = nullptr);

  // Was there anything to search for? If so, resume() may follow.
  bool has_begun() const { return slope_ > 0; }

  // From another point of the region, at first with coefficient `held` (or -1) kept as it is, and
  // throughout if that is below its plausible range. It gives up, unsettled, on a lobe that will
  // not pass `best`.
  Extreme resume(const Vector& start, int held, double best);

 private:
  double value(const Vector& working) override;
  void expand(const Vector& working, Expansion& result) override;
  double combine(double link, double drop, const Vector& working);

  double link_at(const Vector& working, Vector* gradient = nullptr);
  double drop_at(const Vector& working) {
    return likelihood_.objective.value(working) - likelihood_.least;
  }
  Minimum solve(const Region& region, const Vector& start);
  Vector wald_point(const Vector& gradient, double error);
  bool runs_away_at(const Vector& working, double link);
  Extreme climb(const Region& region, const Vector& start, double best);

  const Likelihood& likelihood_;
  const Link& link_;
  Model model_;
  LinkExpansion link_expansion_;
  double side_;
  double goal_;
  double end_;
  double near_;            // a drop this close to the goal gives the extreme by extrapolation
  double origin_ = 0;      // the link where the search began
  double resolution_ = 0;  // a change in the link that does not matter
  double slope_ = 0;       // of the profile at the goal, as far as is known
  double margin_ = 0;
  double weight_ = 0;
  std::optional<Vector> at_end_;  // a point of the region beyond the link's range
};

}  // namespace accelife
