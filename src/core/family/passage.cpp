#include "core/family/passage.h"

#include "core/tape/formula.h"

namespace accelife {
namespace {

constexpr Parameter kInitial = {
    "initial", LinkFunction::kIdentity, 0, kAnyNumber, kAnyNumber, kAnyNumber, kFallsAway};
constexpr Parameter kPower = positive_shape("power", {0.01, 50}, kFallsAway);
constexpr Parameter kNoise = positive_shape("sigma", {1e-9, 1e5}, {false, 1});
constexpr Parameter kSpread = {"sd_unit", LinkFunction::kIdentity, 0, kPositive, kPositive,
                               {0, 100}};

struct Wear {
  Expr log_wear;
  Expr log_pace;  // of the log wear in time
  Expr distance;
  Expr sigma;
};

Wear wear_of(const Variables& x, bool rising) {
  return {x.parameter[2] * log_of(x.parameter[0] * x.time), log_of(x.parameter[2]) - log_of(x.time),
          rising ? -x.parameter[1] : x.parameter[1], x.parameter[3]};
}

// A replicate may start beyond the threshold, and then fails at once.
Expr log_distance(const Wear& wear) {
  constexpr double kNone = 1e-100;
  Graph& graph = *wear.distance.graph;
  return apply(Op::kLog, graph.make(Op::kSelect, wear.distance - kNone, graph.constant(kNone),
                                    wear.distance));
}

Definition normal_score(Expr z, Expr log_slope) {
  return {apply(Op::kNormalLogCumhaz, z), apply(Op::kNormalLogHazard, z) + log_slope};
}

template <bool Rising>
Definition reading_beyond(const Variables& x) {
  const Wear wear = wear_of(x, Rising);
  return normal_score((exp_of(wear.log_wear) - wear.distance) / wear.sigma,
                      wear.log_wear + wear.log_pace - log_of(wear.sigma));
}

template <bool Rising>
Definition path_passage(const Variables& x) {
  const Expr given = x.parameter[4];
  const Expr near_zero = kLeastSpread + kSlopeNearLeastSpread * given;
  const Expr spread = given.graph->make(Op::kSelect, given - near_zero, near_zero, given);
  const Expr log_age =
      log_of(x.parameter[0] * x.time) - log_distance(wear_of(x, Rising)) / x.parameter[2];
  return normal_score(log_age / spread, -(apply(Op::kLog, spread) + log_of(x.time)));
}

template <bool Rising>
Definition wiener_passage(const Variables& x) {
  const Wear wear = wear_of(x, Rising);
  const Expr log_mean = log_distance(wear);
  return inverse_gaussian_at(wear.log_wear - log_mean, log_mean - 2 * log_of(wear.sigma),
                             wear.log_pace);
}

// Time is in the shape of the gamma, and the unit has failed where that variate has survived.
template <bool Rising>
Definition gamma_passage(const Variables& x) {
  const Wear wear = wear_of(x, Rising);
  const Expr log_scale = 2 * log_of(wear.sigma);
  return {other_tail(
      gamma_log_cumhaz(exp_of(log_distance(wear) - log_scale), exp_of(wear.log_wear - log_scale)))};
}

struct Passage {
  const char* name;
  const char* label;
  const char* formula;
  Definition (*falling)(const Variables&);
  Definition (*rising)(const Variables&);
};

constexpr std::array<Passage, 4> kPassages = {{
    {"destructive degradation", "Destructive", "F(t) = pnorm((w - D) / sigma)",
     reading_beyond<false>, reading_beyond<true>},
    {"path degradation", "Random-path", "F(t) = pnorm(log(w / D) / (power * sd_unit))",
     path_passage<false>, path_passage<true>},
    {"wiener degradation", "Wiener-process",
     "w at failure is inverse Gaussian, with mean D and shape D^2 / sigma^2", wiener_passage<false>,
     wiener_passage<true>},
    {"gamma degradation", "Gamma-process", "R(t) = pgamma(D / sigma^2, w / sigma^2)",
     gamma_passage<false>, gamma_passage<true>},
}};

}  // namespace

BuiltInFormula passage_formula(Process process, bool rising) {
  const Passage& passage = kPassages[static_cast<std::size_t>(process)];
  Traits traits = {
      passage.name, passage.label, passage.formula, {kRate, kInitial, kPower, kNoise}, false, 1};
  if (process == Process::kPath) traits.parameters.add(kSpread);
  traits.fails_at_zero = traits.mass_at_zero = process == Process::kDestructive;
  traits.order = Order::kGradient;
  return {traits, rising ? passage.rising : passage.falling, {}};
}

}  // namespace accelife
