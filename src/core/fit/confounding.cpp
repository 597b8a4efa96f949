#include "core/fit/confounding.h"

#include "core/model/kernel.h"

namespace accelife {
namespace {

// Quadrature leaves under 1e-9 of an effect that the others explain.
constexpr double kLeastOwnPart = 5e-8;

using Column = std::vector<double>;

// The rank is the same at almost all coefficients, but slopes of 0 may be an exception.
Vector ordinary_model(const Coding& coding, const Stresses& stresses) {
  const Mode& mode = coding.layout->mode();
  const Parameters start =
      mode.family->start({-1, 1.3, 1, 0.01, 0.8, std::log(coding.time_scale)}, 0);
  Vector working(coding.layout->size());
  working[mode.rate().intercept] = start.log_rate;
  const double* value = start.shape.data();
  for (const Predictor& shape : mode.shapes())
    working[shape.intercept] = shape.parameter->link_of(*value++);
  for (const auto [j, column] : mode.rate().slopes) {
    double reach = 1;
    for (std::size_t row = 0; mode.rate().linear && row < stresses.rows; ++row) {
      reach = std::max(reach, std::abs(coding.coded(stresses, row, column)));
    }
    working[j] = 0.3 / (j * reach);
  }
  return working;
}

// For each link coefficient, how it changes log H at every time and log h at every failure.
std::vector<Column> effects_of(const Coding& coding, const Sample& sample) {
  Points points;
  points.reserve(2 * sample.rows);
  for (std::size_t i = 0; i < sample.rows; ++i) {
    if (sample.count_of(i) == 0) continue;
    const bool exact = sample.status_of(i) == kFailed;
    points.add(sample.last_seen(i), sample.history_of(i), 1);
    if (sample.status_of(i) != kSurvived)
      points.add(sample.time[i], sample.history_of(i), exact ? 0 : 1, exact ? 1 : 0);
  }
  const CodedStresses coded = coded_stresses(coding, *sample.stresses);
  const Vector working = ordinary_model(coding, *sample.stresses);
  const int size = working.size();
  std::vector<double> jets(points.count * (1 + size));
  Scratch scratch;
  points.code(coded);
  coded.kernel().at_points(coded, points, working, Order::kGradient, scratch, jets.data());

  Matrix jacobian;
  coding.jacobian(coding.to_link(working), jacobian);
  std::vector<Column> effects(size);
  for (std::size_t i = 0; i < points.count; ++i) {
    const double* jet = &jets[i * (1 + size)];
    // Each point counts alike, so that one far in a tail does not hide the rest.
    double length = 0;
    for (int k = 0; k < size; ++k) length += std::abs(jet[gradient_part(k)]);
    for (int j = 0; j < size && length > 0 && length < kInfinity; ++j) {
      double& effect = effects[j].emplace_back(0);
      for (int k = 0; k < size; ++k) effect += jet[gradient_part(k)] / length * jacobian(k, j);
    }
  }
  return effects;
}

double product(const Column& x, const Column& y) {
  return sum_over(x.size(), [&](std::size_t i) { return x[i] * y[i]; });
}

// Gram-Schmidt: adds what a column has beyond a basis to it, unless that is next to nothing.
bool extends(std::vector<Column>& basis, Column column) {
  const double whole = product(column, column);
  for (const Column& known : basis) {
    const double share = product(column, known) / product(known, known);
    for (std::size_t i = 0; i < column.size(); ++i) column[i] -= share * known[i];
  }
  if (product(column, column) <= square(kLeastOwnPart) * whole) return false;
  basis.push_back(std::move(column));
  return true;
}

}  // namespace

int confounded_slope(const Coding& coding, const Sample& sample, const Box& bounds) {
  const Predictor& rate = coding.layout->rate();
  if (!has_free_slope(rate, bounds)) return -1;
  std::vector<Column> effects = effects_of(coding, sample);
  std::vector<Column> basis;
  const auto is_slope = [&](int i) {
    return (*coding.layout)[i].predictor == &rate && i != rate.intercept;
  };
  for (const bool slopes : {false, true}) {
    for (const int i : bounds.free()) {
      if (is_slope(i) != slopes || effects[i].empty()) continue;
      if (!extends(basis, std::move(effects[i])) && slopes) return i;
    }
  }
  return -1;
}

}  // namespace accelife
