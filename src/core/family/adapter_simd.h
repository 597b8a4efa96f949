// Makes a Family of a struct with these static members:
//
//   kTraits                            names, parameters and the number of starting values
//   tails(point)                       log S and log h, as formulas on jets
//   quantile(parameters, probability)  on plain numbers
//   log_cdf(parameters, time)          on plain numbers; asked only where F is below 1e-280
//   start(sketch, variant)             starting values
//   time_at(parameters, cumhaz)        optional: the quantile on packs, for drawing. It may go
//                                      wrong where H or the answer is beyond 1e-100 to 1e100
#pragma once

#include "core/numeric/special_simd.h"

namespace accelife::ACCELIFE_ISA {

// A pack of times, and the parameters there.
template <int K>
struct Point {
  Pack time;
  Pack log_time;
  Jet<K> log_rate;
  Jet<K> shape[kMostParameters - 1];
  Jet<K> log_shape[kMostParameters - 1];  // logged shapes only
};

template <int K>
struct Tails {
  Jet<K> log_survival;
  Jet<K> log_hazard;
};

template <class Formulas, class = void>
constexpr bool kDrawsPacks = false;
template <class Formulas>
constexpr bool kDrawsPacks<Formulas, decltype(void(&Formulas::time_at))> = true;

template <class Formulas>
class Adapter final : public Family {
 public:
  explicit Adapter(const Kernel& kernel) : kernel_(kernel) {}

  const Traits& traits() const override { return Formulas::kTraits; }
  const Kernel& kernel() const override { return kernel_; }

  void fill(const FamilyBlock& block) const override {
    switch (block.order) {
      case Order::kValue:
        return fill_to<Order::kValue>(block);
      case Order::kGradient:
        return fill_to<Order::kGradient>(block);
      default:
        return fill_to<Order::kHessian>(block);
    }
  }

  LogTails tails(const Parameters& parameters, double time) const override {
    if (time < kInfinity) return finite_tails(parameters, time);
    // A finite time stands in for infinity; it shows the share that never fails.
    const LogTails last = finite_tails(parameters, 1e10 * kEndOfTime);
    const LogTails earlier = finite_tails(parameters, kEndOfTime);
    const bool all_fail = quantile(parameters, Probability::from_cumhaz(1e-300)) == kInfinity ||
                          !(last.log_survival >= earlier.log_survival * (1 + 1e-9));
    const double trend = last.log_hazard - earlier.log_hazard;
    return {all_fail ? -kInfinity : last.log_survival,
            std::abs(trend) > 1e-9 ? trend * kInfinity : last.log_hazard};
  }

  double log_cdf(const Parameters& parameters, double time) const override {
    if (time == 0) return -kInfinity;
    const double log_survival = tails(parameters, time).log_survival;
    return log_survival < -1e-280 ? log1mexp(log_survival) : Formulas::log_cdf(parameters, time);
  }

  double quantile(const Parameters& parameters, Probability probability) const override {
    if (probability.cumhaz() == kInfinity) return kInfinity;
    if (probability.cumhaz() == 0 && probability.log_cumhaz() == -kInfinity) return 0;
    return Formulas::quantile(parameters, probability);
  }

  void quantiles(const Parameters& parameters, double* values, std::size_t count) const override {
    for (std::size_t begin = 0; begin < count; begin += kBlock) {
      quantiles_of_block(parameters, values + begin, std::min(kBlock, count - begin));
    }
  }

  Parameters start(const Sketch& sketch, int variant) const override {
    return Formulas::start(sketch, variant);
  }

  // A compiled family whose rate does not scale time is built on the Gompertz.
  double rate_gain(const Parameters& parameters) const override {
    return Formulas::kTraits.rate_scales_time() ? 1 : 1 / exprel(-parameters.shape[0]);
  }

 private:
  static constexpr int kShapes = Formulas::kTraits.shapes();

  static bool is_usual(double x) { return x > 1e-100 && x < 1e100; }

  static void quantiles_of_block(const Parameters parameters, double* values, std::size_t count) {
    std::array<double, kBlock> times;
    if constexpr (kDrawsPacks<Formulas>) {
      for (std::size_t i = 0; i < padded(count); ++i) times[i] = values[std::min(i, count - 1)];
      for (std::size_t i = 0; i < count; i += kLanes) {
        store(&times[i], Formulas::time_at(parameters, load(&times[i])));
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      const bool drawn = kDrawsPacks<Formulas> && is_usual(values[i]) && is_usual(times[i]);
      values[i] =
          drawn ? times[i] : Formulas::quantile(parameters, Probability::from_cumhaz(values[i]));
    }
  }

  template <int K>
  ACCELIFE_INLINE static Point<K> point_at(const FamilyBlock& block, std::size_t i) {
    Point<K> point;
    point.time = load(block.time + i);
    point.log_time = load(block.log_time + i);
    const ParameterRow& rate = block.parameter[0];
    point.log_rate = Jet<K>::variable(0, load(rate.link + (i & rate.mask)));
    ACCELIFE_UNROLL
    for (int k = 1; k <= kShapes; ++k) {
      const ParameterRow& row = block.parameter[k];
      const Jet<K> link = Jet<K>::variable(k, load(row.link + (i & row.mask)));
      if (Formulas::kTraits.parameters[k].logged()) {
        point.shape[k - 1] = Jet<K>::exponential(k, load(row.value + (i & row.mask)));
        point.log_shape[k - 1] = link;
      } else {
        point.shape[k - 1] = link;
      }
    }
    return point;
  }

  // The compiler drops the work for the parts that an order does not store.
  template <Order Wanted, bool WithHazard, int K>
  ACCELIFE_INLINE static void store_sums(const FamilyBlock& block, std::size_t i,
                                         const Tails<K>& tails) {
    const Pack survival_weight = load(block.survival_weight + i);
    const Pack hazard_weight = WithHazard ? load(block.hazard_weight + i) : Pack{};
    constexpr int kParts = jet_parts(K, Wanted);
    ACCELIFE_UNROLL
    for (int part = 0; part < kParts; ++part) {
      Pack sum = weigh(survival_weight, tails.log_survival.part[part]);
      if constexpr (WithHazard) sum += weigh(hazard_weight, tails.log_hazard.part[part]);
      store(block.result + part * kRow + i, sum);
    }
  }

  // A formula is one long chain of operations, so two packs go side by side if registers allow.
  template <Order Wanted, bool WithHazard>
  ACCELIFE_INTERLEAVE static void fill_rows(const FamilyBlock block) {
    constexpr int K = Wanted == Order::kValue ? 0 : 1 + kShapes;
    constexpr std::size_t kPacks = K < 3 ? 2 : 1;
    for (std::size_t i = 0; i < block.count; i += kPacks * kLanes) {
      const Tails<K> tails = Formulas::tails(point_at<K>(block, i));
      if constexpr (kPacks == 2) {
        const std::size_t next = std::min(i + kLanes, block.count - kLanes);
        store_sums<Wanted, WithHazard>(block, next, Formulas::tails(point_at<K>(block, next)));
      }
      store_sums<Wanted, WithHazard>(block, i, tails);
    }
  }

  template <Order Wanted>
  static void fill_to(const FamilyBlock& block) {
    if (block.hazard_weight != nullptr) {
      fill_rows<Wanted, true>(block);
    } else {
      fill_rows<Wanted, false>(block);
    }
  }

  static LogTails finite_tails(const Parameters& parameters, double time) {
    Point<0> point;
    point.time = broadcast(time);
    point.log_time = broadcast(time > 0 ? std::log(time) : kLogOfZero);
    point.log_rate = Jet<0>::constant(broadcast(parameters.log_rate));
    for (int k = 0; k < kShapes; ++k) {
      point.shape[k] = Jet<0>::constant(broadcast(parameters.shape[k]));
      point.log_shape[k] = log(point.shape[k]);
    }
    const Tails<0> tails = Formulas::tails(point);
    const double log_hazard = tails.log_hazard.value()[0];
    const bool unbounded = time == 0 && std::abs(log_hazard) > 1e50;
    return {tails.log_survival.value()[0], unbounded ? log_hazard * kInfinity : log_hazard};
  }

  const Kernel& kernel_;
};

// For each variant of `start`, the factor on the sketch's slope.
constexpr std::array<double, 3> kSlopeVariants = {1, 0.35, 3};

}  // namespace accelife::ACCELIFE_ISA
