// Families that are built around another, and have one more parameter after its own.
#pragma once

#include <string>

#include "core/family/family.h"

namespace accelife {

// F = fraction F0
SharedFamily limited(SharedFamily base);

// F = F0(t - threshold)
SharedFamily shifted(SharedFamily base);

class Wrapper : public Family {
 public:
  Wrapper(SharedFamily base, const char* adjective, const Parameter& own)
      : base_(std::move(base)),
        traits_(base_->traits()),
        own_(traits_.parameters.size()),
        label_(std::string(adjective) + " " + traits_.label) {
    traits_.name = traits_.formula = "";
    traits_.label = label_.c_str();
    traits_.parameters.add(own);
    traits_.power_hazard = traits_.proportional_hazard = false;
    traits_.landscape = Landscape::kRugged;
  }

  const Traits& traits() const final { return traits_; }
  const Kernel& kernel() const final { return base_->kernel(); }
  int workspace_rows() const final { return kOwnRows + base_->workspace_rows(); }
  double rate_gain(const Parameters& parameters) const final {
    return base_->rate_gain(parameters);
  }
  bool is_proven() const final { return base_->is_proven(); }

 protected:
  // A block's workspace starts with two jets of the base, and two rows.
  static constexpr int kJetRows = jet_parts(kMostParameters);
  static constexpr int kOwnRows = 2 * kJetRows + 2;

  static FamilyBlock for_base(FamilyBlock block, int jet) {
    block.result = block.workspace + std::size_t{kRow} * kJetRows * jet;
    block.workspace += kRow * kOwnRows;
    return block;
  }
  static double* spare_row(const FamilyBlock& block, int row) {
    return block.workspace + kRow * (2 * kJetRows + row);
  }

  // One point's part of a jet.
  static double& part(const FamilyBlock& block, int index, std::size_t point) {
    return block.result[index * kRow + point];
  }

  double own_value(const Parameters& parameters) const { return parameters.shape[own_ - 1]; }
  double own_link(const FamilyBlock& block, std::size_t point) const {
    return block.parameter[own_].link[point & block.parameter[own_].mask];
  }
  // Where one of the base's variables stands among this family's: the clock stays last.
  int outer(int variable) const { return variable < own_ ? variable : variable + 1; }

  SharedFamily base_;
  Traits traits_;
  int own_;  // the parameter that it adds

 private:
  std::string label_;
};

}  // namespace accelife
