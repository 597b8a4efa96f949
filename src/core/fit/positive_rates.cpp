#include "core/fit/positive_rates.h"

#include "core/fit/walls.h"
#include "core/optimize/newton.h"

namespace accelife {
namespace {

// The sum over rows of u - log u, where u is the rate over the rate that is wanted: an exponential
// likelihood. Below `knee` it goes on as a parabola, so that it is convex and finite everywhere.
class RateMismatch final : public Function {
 public:
  // Each row's u is the product of its `design` and x.
  RateMismatch(const std::vector<Vector>& design, double knee) : design_(design), knee_(knee) {}

  double value(const Vector& x) override {
    Expansion there;
    expand(x, there);
    return there.value;
  }

  void expand(const Vector& x, Expansion& result) override {
    result.reset(x.size());
    for (const Vector& row : design_) {
      const double u = dot(row, x);
      const double at = std::max(u, knee_);
      const double shortfall = u / at - 1;
      result.value += u - std::log(at) - shortfall + square(shortfall) / 2;
      for (int i = 0; i < x.size(); ++i) {
        result.gradient[i] += row[i] * (1 + (shortfall - 1) / at);
        for (int j = 0; j < x.size(); ++j) result.hessian(i, j) += row[i] * row[j] / square(at);
      }
    }
  }

 private:
  const std::vector<Vector>& design_;
  double knee_;
};

}  // namespace

void mend_rates(const Predictor& rate, const Coding& coding, const Stresses& stresses,
                const Box& bounds, const Vector& working, Vector& link) {
  constexpr double kLeastWanted = 0.02;  // of the rate at the centre
  // The search is in the rate's own coefficients: its intercept, and then its slopes.
  const Subset own = rate.coefficients();
  const int size = own.size();
  Vector unit(size, coding.rate_at_centre(rate, working));
  for (int j = 1; j < size; ++j) unit[j] /= coding.scale[rate.slopes[j - 1].column];

  std::vector<Vector> design;
  for (const std::size_t row : extreme_rows(rate, stresses)) {
    const double wanted =
        std::max(1 + coding.combination(rate, working, stresses, row), kLeastWanted);
    Vector& entries = design.emplace_back(size, 1 / wanted);
    for (int j = 1; j < size; ++j) {
      const int column = rate.slopes[j - 1].column;
      entries[j] *= stresses.columns[column][row] / coding.scale[column];
    }
  }
  Vector x(size);
  Box box(size);
  for (int i = 0; i < size; ++i) {
    x[i] = coding.link(own[i], working) / unit[i];
    box.lower[i] = bounds.lower[own[i]] / unit[i];
    box.upper[i] = bounds.upper[own[i]] / unit[i];
  }
  const auto positive = [&](const Vector& row) { return dot(row, x) > 0; };
  for (const double knee : {1e-1, 1e-3, 1e-5, 1e-7, 1e-9}) {
    RateMismatch mismatch(design, knee);
    x = newton(mismatch, x, box, Box(size), {1e-6, 100}).at;
    if (std::all_of(design.begin(), design.end(), positive)) break;
  }
  for (int i = 0; i < size; ++i) link[own[i]] = x[i] * unit[i];
  bounds.clamp(link);
}

}  // namespace accelife
