// What a fit is asked for, and what it returns.
#pragma once

#include <cstdint>
#include <vector>

#include "core/family/family.h"
#include "core/objective/estimator.h"
#include "core/objective/prior.h"
#include "core/optimize/function.h"

namespace accelife {

enum class Optimizer : std::uint8_t { kGlobal, kNewton, kNelderMead, kGrid };

struct Options {
  Estimator estimator;
  Optimizer optimizer = Optimizer::kGlobal;
  Convergence convergence;
  Vector start;  // on the link scale, NaN where the data are to say; or empty
  int gridded = -1;
  std::vector<double> grid;  // link values of that coefficient
  // For a Bayesian fit, which core/bayes makes. Its estimator is the likelihood's.
  std::vector<Prior> priors;  // one for each coefficient
  std::size_t chains = 0;
  std::size_t chain_length = 0;
  std::uint64_t seed = 0;  // of the chains, where no replicate's key stands in

  bool is_bayesian() const { return !priors.empty(); }
  bool maximises_likelihood() const { return !estimator.ranks() && !is_bayesian(); }
};

// With the first two there is an estimate.
enum class Problem : std::uint8_t {
  kNone,
  kNotConverged,
  kNoFailures,
  kCollinear,          // the stresses do not tell the culprit apart from the other coefficients
  kFailuresCollinear,  // nor do those with failures, and the method sees no others
  kOneSided,           // the culprit can change so that every censored unit gains and none loses
  kTooFewPoints,
  kNoScatter,  // the model can pass through every failure
  kRunaway,
  kFlat,
  kOnlyLimit,           // no member of the family fits as well as its limit, even locally
  kRateLost,            // a linear law's rate falls towards the rounding error of a + c S
  kNotFinite,           // the objective is infinite wherever it was tried
  kShapeUnseen,         // a shape's slope rests on stresses at which nothing failed
  kShapeRunaway,        // a shape that follows stress runs away at one of them
  kShapeAtZero,         // it is 0 at best, which leaves its slopes nothing to multiply
  kThresholdAtFailure,  // the fit improves all the way to the first failure
  kNoDistribution,      // a user's formula is none, where the search ended
  kBatchesAbsorbed      // the stress law can give each batch a rate of its own
};

// The name that R knows it by.
const char* name_of(Problem problem);

constexpr bool has_bit(std::uint64_t bits, int i) { return ((bits >> i) & 1U) != 0; }

struct Diagnosis {
  Problem problem = Problem::kNone;
  int culprit = -1;   // a coefficient
  int direction = 0;  // in which it runs, or under kShapeRunaway its shape does
  long row = -1;      // of the stresses, if the trouble lies at one
  Flaw flaw = {};
  int mode = -1;  // of a compound layout, if the trouble lies with one
};

// A shape that follows stress, where it is on one of its family's bounds at a tested stress.
struct ShapeOnWall {
  int coefficient = -1;  // its intercept; negative if there is none
  int side = 0;
  long row = -1;
};

struct Estimate {
  Diagnosis diagnosis;
  Vector working;
  double objective = kNaN;
  int iterations = 0;
  std::uint64_t on_lower = 0;  // a bit for each free coefficient on its bound
  std::uint64_t on_upper = 0;
  std::uint64_t on_grid_end = 0;
  long vanishing_row = -1;  // of the stresses, if a linear law's rate reaches 0 there
  ShapeOnWall shape_on_wall;
  bool limit_fits_better = false;
  std::size_t limited_mode = 0;  // whose family has that limit
  std::vector<double> grid_objective;

  bool exists() const { return diagnosis.problem <= Problem::kNotConverged; }
  bool converged() const { return diagnosis.problem == Problem::kNone; }
  // The coefficients that the search could take no further.
  std::uint64_t held() const {
    const int shape = shape_on_wall.coefficient;
    return on_lower | on_upper | on_grid_end | (shape < 0 ? 0 : std::uint64_t{1} << shape);
  }
  bool is_held(int i) const { return has_bit(held(), i); }
  bool at_edge() const { return held() != 0 || vanishing_row >= 0 || limit_fits_better; }
};

struct Covariance {
  Matrix working;
  // A bit for each coefficient whose variance the information does not give. The matrix is
  // conditional on those.
  std::uint64_t unknown = 0;

  bool lacks(int i) const { return has_bit(unknown, i); }

  // Of a quantity with this gradient. 0 if all but rounding cancels, as where `fixed` settles it.
  double variance(const Vector& gradient) const {
    double size = 0;
    for (int i = 0; i < gradient.size(); ++i) {
      if (gradient[i] != 0) size += square(gradient[i]) * working(i, i);
    }
    const double variance = quadratic_form(working, gradient);
    return variance < 1e-14 * size || variance < 0 ? 0 : variance;
  }

  // About its standard error, also where that is unknown. 0 if no free coefficient moves it.
  double rough_error(Vector gradient) const {
    double largest = 0;
    for (const double entry : gradient) largest = std::max(largest, std::abs(entry));
    if (largest == 0) return 0;
    for (double& entry : gradient) entry /= largest;  // or the squares might overflow
    double sum = variance(gradient);
    for (int i = 0; i < gradient.size(); ++i) sum += lacks(i) ? square(gradient[i]) : 0;
    return largest * std::sqrt(sum);
  }
};

}  // namespace accelife
