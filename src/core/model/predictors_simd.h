// From the working coefficients to each point's parameters, and to the family's jets there.
#pragma once

#include "core/model/chain_simd.h"

namespace accelife::ACCELIFE_ISA {

struct BlockTimes {
  const double* time;
  const double* log_time;
  const double* survival_weight;
  const double* hazard_weight;
};

// Evaluates a model on one block of points after another.
template <Order Wanted>
class BlockModel {
 public:
  BlockModel(const CodedStresses& coded, const Points& points, const Vector& working)
      : mode_(*coded.mode),
        points_(points),
        working_(working),
        parameters_(static_cast<int>(mode_.predictors.size())),
        workspace_rows_(mode_.family->workspace_rows()) {
    block_.order = Wanted;
    for (int k = 0; k < parameters_; ++k) {
      if (!mode_.predictors[k].varies()) fill_constant(k);
    }
    block_.by_clock = mode_.rate().on_clock;
    if (!mode_.has_clock) return;
    store(log_unit_.data(), broadcast(coded.coding->log_clock(mode_)));
    block_.clock = {log_unit_.data(), nullptr, 0};
  }

  int size() const { return working_.size(); }
  int parts() const { return jet_parts(size(), Wanted); }
  // Enough for the most demanding path, and for a loss.
  int rows_needed() const {
    return 5 * parts() + 8 * size() + 6 * parameters_ * parameters_ + 48 + workspace_rows_;
  }
  std::size_t count() const { return block_.count; }

  // Turns to the block that starts at this point.
  BlockTimes turn_to(std::size_t begin) {
    begin_ = begin;
    block_.count = std::min(kBlock, (points_.count - begin + kLanes - 1) / kLanes * kLanes);
    return {&points_.time[begin], &points_.log_time[begin], &points_.survival_weight[begin],
            points_.has_hazard ? &points_.hazard_weight[begin] : nullptr};
  }

  // The factors at the points' own stresses.
  ACCELIFE_INLINE Factors factors(Arena& arena) const {
    Factors result;
    for (int k = 0; k < parameters_; ++k) {
      const Predictor& predictor = mode_.predictors[k];
      result[k] = predictor.has_slopes() ? factor_of(predictor, arena) : Factor{};
    }
    return result;
  }

  // The family's jets at these times and factors, in its parameters.
  ACCELIFE_INLINE double* family_jets(const BlockTimes& times, const Factors& factors,
                                      Arena& arena) {
    for (int k = 0; k < parameters_; ++k) {
      derivative_[k] = mode_.predictors[k].varies() ? fill_varying(k, factors, arena) : nullptr;
    }
    block_.time = times.time;
    block_.log_time = times.log_time;
    block_.survival_weight = times.survival_weight;
    block_.hazard_weight = times.hazard_weight;
    if (block_.by_clock) speed_clock(factors[0], arena);
    block_.result = arena.rows(jet_parts(parameters_ + static_cast<int>(block_.by_clock), Wanted));
    block_.workspace = arena.rows(workspace_rows_);
    mode_.family->fill(block_);
    return block_.result;
  }

  // The same in all the coefficients.
  ACCELIFE_INLINE JetRows jets_at(const BlockTimes& times, const Factors& factors, Arena& arena) {
    JetRows jets = arena.list(parts());
    jets[0] = family_jets(times, factors, arena);
    if constexpr (Wanted != Order::kValue) {
      ChainRule<Wanted> chain(mode_, block_.result, count());
      for (int k = 1; k < parameters_; ++k) {
        const Predictor& shape = mode_.predictors[k];
        if (derivative_[k] != nullptr && shape.parameter->logged()) {
          chain.rescale(k, derivative_[k]);
        } else if (derivative_[k] != nullptr) {
          chain.split_product(k, derivative_[k], block_.parameter[k].link, arena);
        }
        if (shape.rate_power != 0) chain.join_to_rate(k, shape.rate_power, arena);
      }
      chain.spread(factors, size(), jets, arena);
    }
    return jets;
  }

 private:
  void speed_clock(const Factor& factor, Arena& arena) {
    double* row = arena.row();
    ACCELIFE_EACH_PACK(i, count()) store(row + i, load(factor.value + i) + log_unit_[0]);
    block_.clock = {row, nullptr, kEachPoint};
  }

  void fill_constant(int k) {
    const Predictor& predictor = mode_.predictors[k];
    const double link = working_[predictor.intercept];
    double* pair = constants_[k].data();
    store(pair, broadcast(link));
    if (k > 0 && predictor.parameter->logged()) store(pair + kLanes, broadcast(std::exp(link)));
    block_.parameter[k] = {pair, pair + kLanes, 0};
  }

  // Returns the derivative of the parameter's link in its intercept, or null if that is 1.
  ACCELIFE_INLINE const double* fill_varying(int k, const Factors& factors, Arena& arena) {
    const std::size_t count = block_.count;
    const Predictor& predictor = mode_.predictors[k];
    const double intercept = working_[predictor.intercept];
    const double* log_factor = log_factors_of(k, factors, arena);
    double* link = arena.rows(2);
    double* beside = link + kRow;
    block_.parameter[k] = {link, beside, kEachPoint};
    if (!predictor.parameter->logged()) {
      ACCELIFE_EACH_PACK(i, count) {
        const Pack factor = exp(load(log_factor + i));
        store(beside + i, factor);
        store(link + i, weigh(broadcast(intercept), factor));
      }
      return beside;
    }
    ACCELIFE_EACH_PACK(i, count) store(link + i, load(log_factor + i) + intercept);
    if (k == 0) return nullptr;
    const Parameter& parameter = *predictor.parameter;
    const double* inside =
        parameter.has_ends() ? hold_within(parameter.domain, link, arena) : nullptr;
    ACCELIFE_EACH_PACK(i, count) store(beside + i, exp(load(link + i)));
    return inside;
  }

  // The logarithm of all that multiplies parameter k.
  ACCELIFE_INLINE const double* log_factors_of(int k, const Factors& factors, Arena& arena) const {
    const double power = mode_.predictors[k].rate_power;
    const double* own = factors[k].value;
    if (power == 0) return own;
    if (power == 1 && own == nullptr) return factors[0].value;
    double* sum = arena.row();
    scale_row(sum, factors[0].value, power, count());
    if (own != nullptr) add_row(sum, own, 1, count());
    return sum;
  }

  // As Coding::parameters() does. Returns 1 where a link was within the domain, and otherwise 0.
  const double* hold_within(Range domain, double* link, Arena& arena) const {
    const double least = std::log(domain.lower);
    const double most = std::log(domain.upper);
    double* inside = arena.row();
    ACCELIFE_EACH_PACK(i, count()) {
      const Pack held = at_most(at_least(load(link + i), least), most);
      store(inside + i, select(magnitude(held - load(link + i)) > kEndSlack, Pack{}, broadcast(1)));
      store(link + i, held);
    }
    return inside;
  }

  ACCELIFE_INLINE Factor factor_of(const Predictor& predictor, Arena& arena) const {
    const std::size_t count = block_.count;
    const int slopes = static_cast<int>(predictor.slopes.size());
    const double** z = arena.list(slopes);
    double* sum = arena.row();
    for (int j = 0; j < slopes; ++j) {
      z[j] = points_.column(predictor.slopes[j].column) + begin_;
      const double slope = working_[predictor.slopes[j].coefficient];
      if (j > 0) {
        add_row(sum, z[j], slope, count);
      } else if (predictor.offset >= 0) {
        combine_rows(sum, points_.column(predictor.offset) + begin_, z[j], slope, count);
      } else {
        scale_row(sum, z[j], slope, count);
      }
    }
    return predictor.linear ? linear_factor(sum, z, slopes, arena) : Factor{sum, z, nullptr};
  }

  Factor linear_factor(double* sum, const double** z, int slopes, Arena& arena) const {
    const std::size_t count = block_.count;
    const Factor factor = {sum, z,
                           Wanted == Order::kHessian ? arena.list(triangle(slopes, 0)) : nullptr};
    for (int j = 0; Wanted != Order::kValue && j < slopes; ++j) {
      double* slope = arena.row();
      ACCELIFE_EACH_PACK(i, count) store(slope + i, load(z[j] + i) / (1 + load(sum + i)));
      z[j] = slope;
      for (int k = 0; Wanted == Order::kHessian && k <= j; ++k) {
        double* curvature = arena.row();
        ACCELIFE_EACH_PACK(i, count) store(curvature + i, -load(slope + i) * load(z[k] + i));
        factor.curvature[triangle(j, k)] = curvature;
      }
    }
    ACCELIFE_EACH_PACK(i, count) store(sum + i, log(1 + load(sum + i)));
    return factor;
  }

  const Mode& mode_;
  const Points& points_;
  const Vector& working_;
  int parameters_;
  int workspace_rows_;
  std::size_t begin_ = 0;
  FamilyBlock block_;
  std::array<const double*, kMostParameters> derivative_;  // what fill_varying() returned
  // For each parameter that is the same at all points, a pack of its link and one of its value.
  std::array<std::array<double, std::size_t{2} * kLanes>, kMostParameters> constants_;
  std::array<double, kLanes> log_unit_;
};

}  // namespace accelife::ACCELIFE_ISA
