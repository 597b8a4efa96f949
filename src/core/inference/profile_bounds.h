// Profile-likelihood bounds on any quantity. A side is infinite only where a model of the
// likelihood region takes the quantity to the end of its range. A search that fails gives NaN.
#pragma once

#include "core/inference/likelihood_region.h"
#include "core/inference/quantity.h"

namespace accelife {

// One to a thread. It keeps pointers to the fit and the stresses.
class ProfileBounds {
 public:
  ProfileBounds(const Fitted& fitted, const Stresses& stresses, Executor& executor)
      : fitted_(fitted), stresses_(stresses), evaluator_(stresses), region_(fitted, executor) {}

  // The link at which the signed root of twice the drop in the log-likelihood reaches z, and the
  // model there.
  Extreme bound(const Quantity& quantity, double z);

  const Fitted& fitted() const { return fitted_; }
  const Stresses& stresses() const { return stresses_; }
  double drop_at(const Vector& working) { return region_.drop_at(working); }

 private:
  bool lacks_rate(const Model& model, std::size_t history, ModeSet acting) const;
  bool ends_without_rate(const Quantity& quantity, const Model& model, double z) const;
  void keep_defined(const Quantity& quantity);
  Range range_of_parameter(const Predictor& predictor) const;
  Range range_of(const Quantity& quantity) const;
  Extreme extreme_of(const Quantity& quantity, double z, const Vector* hint = nullptr);
  Extreme extreme_of_staircase(const Quantity& quantile, double z);
  Range endless_errors(const Quantity& quantity, double estimate, double error) const;
  Extreme extreme_of_signed(const Quantity& quantity, double z);
  Extreme extreme_at_time(const Quantity& quantity, double z);
  Extreme extreme_of_share(const Quantity& share, double z);
  Extreme least_mean(const Quantity& mean, double z);
  void try_each_mode(const Quantity& quantity, double z, Extreme& best);
  Extreme invert_share(const Quantity& quantile, double z);

  const Fitted& fitted_;
  const Stresses& stresses_;
  Evaluator evaluator_;
  LikelihoodRegion region_;
};

}  // namespace accelife
