// Anything that can be estimated: a coefficient or a prediction. Each has a link, a scale without
// bounds on which it is differentiated, profiled and given Wald bounds.
#pragma once

#include <cstdint>
#include <map>

#include "core/fit/estimate.h"
#include "core/inference/product_life.h"

namespace accelife {

enum class Kind : std::uint8_t {
  kCoefficient,
  kQuantile,
  kReliability,
  kCdf,
  kDensity,
  kHazard,
  kCumhaz,
  kAverageHazard,
  kMean,
  kParameter,     // of the family, at the first stress of a history
  kAcceleration,  // the quantile under `reference` over that under `index`
  kShareToFail,   // of `units`, within the further time `at`
  kIncidence,     // the chance of failing from the scope's modes by a time, while all act
  kBatchFactor,   // what the scope's batch multiplies r by
  kLevel          // the mean reading at a time
};

// Like units in service.
struct Survivors {
  std::size_t history;
  double age;
  double count;
};

// Which units a quantity is about. Where batches differ, they are of a new one unless it is given.
struct Scope {
  ModeSet modes = kAllModes;
  const Sample* batch_rows = nullptr;  // those that were tested, and show its effect
  double deviate = 0;                  // of that effect from its estimate, in standard deviations
};

// The cumulative hazard that a unit of this age meets within the horizon. At an age that the life
// all but rules out, the unit fails at once.
inline double cumhaz_ahead(const Life& life, double age, double horizon) {
  if (horizon == 0) return 0;
  const double spent = life.cumhaz(age);
  return spent < 1e12 ? std::max(life.cumhaz(age + horizon) - spent, 0.0) : kInfinity;
}

struct Quantity {
  Kind kind = Kind::kCoefficient;
  std::size_t index = 0;  // a history, or a coefficient
  double at = 0;          // a probability or a time, on the clock that starts at 0
  double age = 0;         // the unit is known to have lasted so long
  std::size_t reference = 0;
  const std::vector<Survivors>* units = nullptr;
  int parameter = 0;  // the rate or a shape, of the scope's first mode
  Scope scope = {};

  // Another quantity of the same units, under the same history and at the same age.
  Quantity as(Kind other, double at_other) const {
    return {other, index, at_other, age, 0, nullptr, 0, scope};
  }
};

// The predictor of a coefficient or a parameter.
inline const Predictor& predictor_of(const Quantity& quantity, const Layout& layout) {
  if (quantity.kind == Kind::kCoefficient)
    return *layout[static_cast<int>(quantity.index)].predictor;
  return first_of(layout, quantity.scope.modes).predictors[quantity.parameter];
}

// Is its `index` a history?
inline bool has_history(const Quantity& quantity) {
  return quantity.kind != Kind::kCoefficient && quantity.kind != Kind::kShareToFail &&
         quantity.kind != Kind::kBatchFactor;
}

// Is its link its square?
inline bool is_squared(const Quantity& quantity, const Layout& layout) {
  return quantity.kind == Kind::kCoefficient && layout[static_cast<int>(quantity.index)].squared();
}

// Is it the standard deviation of an effect, which may be 0 and has Wald bounds on its logarithm?
inline bool is_deviation(const Quantity& quantity, const Layout& layout) {
  const Degradation* own = layout.degradation();
  return is_squared(quantity, layout) || (quantity.kind == Kind::kCoefficient && own != nullptr &&
                                          static_cast<int>(quantity.index) == own->spread);
}

// Is it its own link, as a coefficient or a parameter of either sign is?
bool is_signed(const Quantity& quantity, const Layout& layout);

// Is it taken at a time by which a unit may have failed?
inline bool is_at_a_time(const Quantity& quantity) {
  return quantity.kind >= Kind::kReliability && quantity.kind <= Kind::kAverageHazard &&
         quantity.at > quantity.age;
}

inline bool grows_with_life(const Quantity& quantity) {
  const Kind kind = quantity.kind;
  return kind == Kind::kQuantile || kind == Kind::kMean || kind == Kind::kAcceleration;
}

// An infinite life is infinite only under this model: nearby it may be finite. The ends of the
// support are the same for every model.
inline bool is_unending(const Quantity& quantity, double link) {
  if (quantity.kind == Kind::kQuantile && (quantity.at == 0 || quantity.at == 1)) return false;
  return grows_with_life(quantity) && std::isinf(link);
}

// A replicate whose linear law has no positive rate there stands for a rate of 0.
inline double or_without_rate(const Quantity& quantity, double link) {
  return !std::isnan(link) ? link : grows_with_life(quantity) ? kInfinity : -kInfinity;
}

// The side (1 or -1) of the link that gives this side of the quantity.
inline double link_side(const Quantity& quantity, double side) {
  return quantity.kind == Kind::kReliability ? -side : side;
}

// Of the link. NaN if the covariance lacks a coefficient that matters. To a prediction, a variance
// of the batches that is held at 0 does not.
double standard_error(const Quantity& quantity, const Layout& layout, const Covariance& covariance,
                      const Vector& gradient);

double from_link(const Quantity& quantity, const Layout& layout, double link);
// The derivative of the above.
double link_slope(const Quantity& quantity, const Layout& layout, double link);
// As from_link(), but kept within the coefficients' bounds and beyond a unit's age.
double within_range(const Quantity& quantity, const Layout& layout, const Box& bounds, double link);

// One to a thread. It keeps a pointer to the stresses.
class Evaluator {
 public:
  explicit Evaluator(const Stresses& stresses) : stresses_(stresses) {}

  // NaN where a linear law's rate is not positive. The gradient is in the working coefficients.
  double link(const Model& model, const Quantity& quantity, Vector* gradient = nullptr);

  // The same, but with the gradient that gives its error: see trend.h.
  double link_on_trend(const Model& model, const Quantity& quantity, Vector* gradient);
  // Where a link that has moved along that trend takes the quantity.
  double from_trend(const Model& model, const Quantity& quantity, double link, double moved);
  // Is it a quantile under a stress that swings?
  bool is_staircase(const Quantity& quantity) const {
    return quantity.kind == Kind::kQuantile && History(stresses_, quantity.index).swings();
  }

  // As link_on_trend(), but NaN also where a shape's law leaves its family's domain. link() holds
  // the shape at the end of it there, which suits a replicate or a profile and is no estimate.
  double estimate(const Model& model, const Quantity& quantity, Vector* gradient = nullptr);

  // What the doubt about a tested batch's effect adds to the link's standard error, in squares.
  double effect_error(const Model& model, Quantity quantity);

  double value(const Model& model, const Box& bounds, const Quantity& quantity) {
    return within_range(quantity, model.layout(), bounds, estimate(model, quantity));
  }

 private:
  // Each returns a link under `life_`, and adds the points at which it depends on log S and log h.
  double prediction(const Model& model, const Quantity& quantity, Vector* gradient);
  double log_quantile(const Model& model, const Quantity& quantity, double sign);
  double log_cumhaz(const Quantity& quantity);
  double log_hazard(const Quantity& quantity);
  double log_mean(const Quantity& quantity);
  double share_to_fail(const Model& model, const Quantity& quantity);

  double level(const Model& model, const Quantity& quantity, Vector* gradient);
  double incidence(const Quantity& quantity, Vector* gradient);
  double link_given_effect(const Model& model, const Quantity& quantity, Vector* gradient);
  double link_in_tested_batch(const Model& model, const Quantity& quantity, Vector* gradient);
  double link_without_failures(const Model& model, const Quantity& quantity);
  void choose_population(const Model& model, const Quantity& quantity);
  BatchEffect effect_in(const Model& model, const Scope& scope, Vector* gradient = nullptr);
  Model in_own_batch(const Model& model, const Scope& scope);
  void take_gradient(Vector& gradient);
  void add_point(double time, double on_survival, double on_hazard = 0);
  void divide_weights(double divisor);
  bool turn_to(const Model& model, std::size_t history);

  const Stresses& stresses_;
  ProductLife life_;
  Population population_;
  std::optional<CompoundLikelihood> tested_batch_;
  Model of_effects_;  // the model under which these were found, since many rows share each
  std::map<const Sample*, BatchEffect> effects_;
  std::size_t history_ = 0;
  bool wants_gradient_ = false;
  bool on_trend_ = false;
  Points points_;
};

}  // namespace accelife
