#include "core/family/taped_families.h"

#include "core/family/taped_start.h"
#include "core/tape/formula.h"

namespace accelife {
namespace {

Expr age_of(const Variables& x) { return x.parameter[0] * x.time; }

Definition gamma_family(const Variables& x) {
  return {gamma_log_cumhaz(age_of(x), x.parameter[1])};
}

Definition generalised_gamma(const Variables& x) {
  const Expr w = log_of(age_of(x)) / x.parameter[1];
  return {w.graph->make(Op::kLogGammaLogCumhaz, x.parameter[2], w)};
}

Definition birnbaum_saunders(const Variables& x) {
  const Expr root = sqrt_of(age_of(x));
  return {apply(Op::kNormalLogCumhaz, (root - exp_of(-log_of(root))) / x.parameter[1])};
}

Definition inverse_gaussian(const Variables& x) {
  const Expr log_age = log_of(age_of(x));
  return inverse_gaussian_at(log_age, log_of(x.parameter[1]), -log_of(x.time));
}

Definition normal_family(const Variables& x) {
  const Expr z = (x.time - reciprocal(x.parameter[0])) / x.parameter[1];
  return {apply(Op::kNormalLogCumhaz, z), apply(Op::kNormalLogHazard, z) - log_of(x.parameter[1])};
}

BuiltInFormula built_in(const char* name, const char* label, const char* formula,
                        const ParameterTable& parameters, Definition (*define)(const Variables&),
                        const RoughShapes& rough) {
  Traits traits = {name, label, formula, parameters, false, starts_for(parameters.size() - 1)};
  traits.landscape = Landscape::kSmooth;
  traits.limit.uncharted = true;
  return {traits, define, rough};
}

BuiltInFormula with_mass_at_zero(BuiltInFormula family) {
  family.traits.fails_at_zero = family.traits.mass_at_zero = true;
  return family;
}

constexpr Parameter kSkew = {"q", LinkFunction::kIdentity, 0, kAnyNumber, kAnyNumber, {-25, 25}};
constexpr Parameter kDeviation = {"sigma",   LinkFunction::kLog, 1,         kPositive,
                                  kPositive, {1e-12, 1e9},       {false, 1}};
// The normal's likelihood levels off as its mean falls to 0.
constexpr Parameter kInverseMean = {"eta", LinkFunction::kLog, -1, kPositive, kPositive, kPositive};

}  // namespace

// Each tail is the normal density at `inner` times a sum or a difference of Mills' ratios.
Definition inverse_gaussian_at(Expr log_age, Expr log_shape, Expr log_pace) {
  const Expr log_scale = 0.5 * (log_shape - log_age);
  const Expr inner = exp_of(log_scale) * expm1_of(log_age);
  const Expr outer = exp_of(log_scale) * (1 + exp_of(log_age));
  const auto log_mills = [](Expr z) { return -apply(Op::kNormalLogHazard, z); };
  const Expr log_normal = -0.5 * square(inner) - kLogRootTwoPi;
  const Expr log_cdf = log_normal + log_of(exp_of(log_mills(-inner)) + exp_of(log_mills(outer)));
  const Expr log_ratio =
      log_mills(inner) + apply(Op::kLog, 1 - exp_of(log_mills(outer) - log_mills(inner)));
  const Expr early = other_tail(log_of(-log_cdf));
  const Expr log_factor = log_scale + log_pace;  // of the density over the normal's
  Graph& graph = *log_age.graph;
  return {graph.make(Op::kSelect, log_age, early, log_of(-(log_normal + log_ratio))),
          log_factor + graph.make(Op::kSelect, log_age, log_normal + exp_of(early), -log_ratio)};
}

const std::vector<BuiltInFormula>& built_in_formulas() {
  static const std::vector<BuiltInFormula> families = {
      built_in("gamma", "Gamma", "R(t) = 1 - pgamma(eta * t, shape)",
               {kRate, positive_shape("shape", {1e-4, 1e14}, {false, -1})}, gamma_family, {2}),
      built_in("gengamma", "Generalised gamma",
               "(eta * t)^(q / sigma) / q^2 is gamma with shape 1 / q^2",
               {kRate, scale_shape("sigma", {1e-9, 1e3}, 1), kSkew}, generalised_gamma, {0.5, 0.5}),
      built_in("birnbaum", "Birnbaum-Saunders",
               "R(t) = 1 - pnorm((sqrt(eta * t) - 1 / sqrt(eta * t)) / shape)",
               {kRate, positive_shape("shape", {1e-9, 1e5})}, birnbaum_saunders, {0.5}),
      built_in("invgauss", "Inverse Gaussian", "eta * t is inverse Gaussian, with mean 1 and shape",
               {kRate, positive_shape("shape", {1e-7, 1e18})}, inverse_gaussian, {2}),
      with_mass_at_zero(built_in("normal", "Normal", "R(t) = 1 - pnorm((t - 1 / eta) / sigma)",
                                 {kInverseMean, kDeviation}, normal_family, {0.3}))};
  return families;
}

}  // namespace accelife
