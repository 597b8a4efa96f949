// One chain of the No-U-Turn sampler (Hoffman and Gelman, 2014), in the multinomial form of
// Betancourt (2017), with a dense metric. It knows nothing of lifetimes.
#pragma once

#include "core/numeric/stream.h"
#include "core/optimize/function.h"

namespace accelife {

// A first guess at a distribution, such as Laplace's approximation.
struct Gaussian {
  Vector centre;
  Matrix covariance;
};

// The lower triangle R with R R' = A, after as small a ridge as makes A positive definite.
Matrix root_with_ridge(Matrix a);

class Chain {
 public:
  // The target is minus a log density. It must outlive the chain, and be finite at the guess's
  // centre. The chain starts further from there than most draws will lie.
  Chain(Function& target, const Gaussian& guess, StreamKey key);

  // Learns the metric, and the step that gives this mean chance of acceptance.
  void warm_up(std::size_t iterations, double acceptance);

  // Moves to the next draw. False if the trajectory diverged.
  bool advance();

  const Vector& position() const { return draw_.position; }
  // Evaluations of the target so far, which are what a chain costs.
  std::size_t evaluations() const { return evaluations_; }

 private:
  struct Point {
    Vector position;
    Vector gradient;  // in the coordinates that the metric makes standard, as momenta are
    double potential = 0;
  };

  // An end of the trajectory.
  struct Tip {
    Point point;
    Vector momentum;
  };

  // A stretch of it, by the momenta at its ends in the order of their making, and by their sum.
  struct Stretch {
    Vector first;
    Vector last;
    Vector sum;
    double weight = 0;
    Point draw;
  };

  int size() const { return draw_.position.size(); }
  Vector standard_normals();
  void evaluate(Point& point);
  void start_near(const Vector& centre);
  void leap(Tip& tip, double step);
  bool grow(Tip& tip, double step, int depth, Stretch& stretch);
  static bool join(Stretch& earlier, const Stretch& later);
  void tune_step(std::size_t iterations, double acceptance, bool learn_metric);

  Function& target_;
  Stream stream_;
  Matrix covariance_;
  Matrix root_;
  double step_;
  Point draw_;
  std::size_t evaluations_ = 0;

  // Of the trajectory in hand.
  double energy_ = 0;
  double accepted_ = 0;
  int leaps_ = 0;
  bool diverged_ = false;
};

}  // namespace accelife
