// Many models that share a layout and a coding of the stresses: a bootstrap's replicates, a
// posterior's draws, or the weighted models of a forecast.
#pragma once

#include <vector>

#include "core/model/coding.h"

namespace accelife {

class Draws {
 public:
  Draws() = default;
  // So many, each of them missing until it is set.
  explicit Draws(const Coding& coding, std::size_t count = 0)
      : coding_(coding), each_(1 + coding.layout->size()), values_(count * each_, kNaN) {}
  // Takes up what saved() gave.
  Draws(const Coding& coding, const double* saved, std::size_t count) : Draws(coding) {
    values_.assign(saved, saved + count * each_);
  }

  // For each, its time scale (NaN if it is missing) and its working coefficients.
  const std::vector<double>& saved() const { return values_; }

  // Different draws may be set on different threads.
  void set(std::size_t i, double time_scale, const Vector& working) {
    values_[i * each_] = time_scale;
    std::copy(working.begin(), working.end(), &values_[i * each_ + 1]);
  }
  void add(const Model& model, double weight) {
    weights_.resize(size(), 1);
    weights_.push_back(weight);
    values_.resize(values_.size() + each_);
    set(size() - 1, model.coding.time_scale, model.working);
  }

  std::size_t size() const { return values_.size() / each_; }
  double weight(std::size_t i) const { return weights_.empty() ? 1 : weights_[i]; }
  bool has(std::size_t i) const { return !std::isnan(values_[i * each_]); }
  std::size_t missing() const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < size(); ++i) count += has(i) ? 0 : 1;
    return count;
  }

  // A model to pass to load().
  Model blank() const { return {coding_, Vector(coding_.layout->size())}; }
  // Makes it draw i. False if that is missing.
  bool load(std::size_t i, Model& model) const {
    model.coding.time_scale = values_[i * each_];
    std::copy_n(&values_[i * each_ + 1], model.working.size(), model.working.begin());
    return has(i);
  }

 private:
  Coding coding_;
  std::size_t each_ = 1;
  std::vector<double> values_;
  std::vector<double> weights_;  // empty if they are equal
};

}  // namespace accelife
