// A family that is given by an expression for its log H. Everything else is derived or searched
// for.
#pragma once

#include <string>

#include "core/family/curves.h"

namespace accelife {

// Where a family runs: the kernel is also the runner.
struct Host {
  const Kernel& kernel;
  const TapeRunner& runner;
};

// Rough values of the shapes, in the user's time.
using RoughShapes = std::array<double, kMostParameters - 1>;

class TapedFamily final : public Family {
 public:
  // `words` holds any text that the traits point to.
  TapedFamily(Host host, const Traits& traits, const Define& define, const RoughShapes& rough,
              std::vector<std::string> words = {})
      : kernel_(host.kernel),
        words_(std::move(words)),
        curves_(host.runner, traits, define),
        rough_(rough) {}

  const Traits& traits() const override { return curves_.traits(); }
  const Kernel& kernel() const override { return kernel_; }
  const Curves& curves() const { return curves_; }

  void fill(const FamilyBlock& block) const override { curves_.fill(block); }
  int workspace_rows() const override { return curves_.workspace_rows(); }

  LogTails tails(const Parameters& parameters, double time) const override;
  double log_cdf(const Parameters& parameters, double time) const override;
  double quantile(const Parameters& parameters, Probability probability) const override;
  void quantiles(const Parameters& parameters, double* values, std::size_t count) const override;

  Parameters start(const Sketch& sketch, int variant) const override;
  double rate_gain(const Parameters& parameters) const override;

  bool is_proven() const override { return curves_.is_proven(); }
  Flaw first_flaw(const Parameters& parameters, double until) const override;

 private:
  LogTails at_infinity(const Parameters& parameters) const;
  double hazard_limit(const Parameters& parameters, std::array<double, 2> log_times,
                      double tolerance) const;
  // Turns at most kProbe values of log H into times, in place.
  void invert(const Parameters& parameters, double* values, std::size_t count) const;

  const Kernel& kernel_;
  std::vector<std::string> words_;
  Curves curves_;
  RoughShapes rough_;
};

}  // namespace accelife
