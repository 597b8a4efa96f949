// The best fit in which a quantity q has a given value. Whatever minimises the objective plus
// K (q - target)^2 / 2 lies on the profile, so no quantity has to be made a coefficient.
#pragma once

#include "core/inference/joint_likelihood.h"
#include "core/inference/link.h"

namespace accelife {

// How much stiffer the penalty is than the likelihood.
constexpr double kStiffness = 200;

struct ProfilePoint {
  double link = kNaN;
  double drop = kNaN;  // in the log-likelihood, from the estimate
  double slope = 0;    // of the drop
  Vector working;
  bool converged = false;
};

// It keeps pointers to both.
class ConstrainedFit final : private Function {
 public:
  ConstrainedFit(JointLikelihood& likelihood, const JointLink& link)
      : likelihood_(likelihood), link_(link) {}

  double link_at(const Vector& working, Vector* gradient = nullptr) {
    return link_(likelihood_.models_at(working), gradient);
  }

  // A point of the profile near the aim, where its slope is expected to be `slope`.
  ProfilePoint near(double aim, double slope, double stiffness, const Vector& start);

  // The point at the aim, by the method of multipliers. `scale` is about the link's standard error.
  // The drop is good to about 1e-5, and the coefficients to a three-hundredth of `scale`.
  ProfilePoint at(double aim, double slope, double scale, Vector start);

 private:
  double value(const Vector& working) override;
  void expand(const Vector& working, Expansion& result) override;

  JointLikelihood& likelihood_;
  const JointLink& link_;
  LinkExpansion own_;
  double target_ = 0;
  double stiffness_ = 0;
};

}  // namespace accelife
