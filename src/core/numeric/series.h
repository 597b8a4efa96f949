// The coefficients of the vector functions' polynomials.
#pragma once

#include <array>
#include <cstddef>

namespace accelife::series {

constexpr double factorial(std::size_t n) {
  double product = 1;
  for (std::size_t i = 2; i <= n; ++i) product *= static_cast<double>(i);
  return product;
}

template <std::size_t N, class Term>
constexpr std::array<double, N> tabulate(Term term) {
  std::array<double, N> coefficients{};
  for (std::size_t i = 0; i < N; ++i) coefficients[i] = term(i);
  return coefficients;
}

// exp(x) less its terms below x^From, over x^From
template <std::size_t From>
constexpr auto kExpTail = tabulate<14 - From>([](std::size_t i) {
  return 1 / factorial(i + From);
});

// (atanh(s) / s - 1) / s^2, in powers of s^2
constexpr auto kAtanh =
    tabulate<10>([](std::size_t i) { return 1 / static_cast<double>(2 * i + 3); });

// Derivative `Order` of cos(x) (Shift 0) or sin(x) / x (Shift 1) as functions of x^2
template <std::size_t Shift, std::size_t Order>
constexpr auto kCircular = tabulate<10 - 2 * Order>([](std::size_t i) {
  const std::size_t power = i + Order;
  return (power % 2 == 0 ? 1 : -1) * factorial(power) / factorial(i) / factorial(2 * power + Shift);
});

// (hazard(z) - z) (z + 4) for the standard normal and z >= 0, in powers of (z - 4) / (z + 4).
// From tools/normal-tail.R.
constexpr std::array<double, 26> kNormalExcess = {
    1.804857155915768,       -1.1822045015192792,     0.40195670380644866,
    0.067517927922656623,    -0.13822449149106505,    0.033703667660857868,
    0.031656527751079556,    -0.020800454483315568,   -0.0044885928693817381,
    0.0079614131704047776,   -0.00037356575928000895, -0.0024858061982871871,
    0.00059476797862180746,  0.00066555725098223673,  -0.0002890349979157957,
    -0.0001505119796174784,  0.0001043747773562374,   2.5961055667509984e-05,
    -3.1005834010102298e-05, -1.9553370535132873e-06, 7.4640757335737727e-06,
    -6.6409763312501191e-07, -1.3026750419347125e-06, 2.8401601565679869e-07,
    1.2092741813969258e-07,  -3.9067129673285049e-08};

}  // namespace accelife::series
