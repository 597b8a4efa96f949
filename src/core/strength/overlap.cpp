#include "core/strength/overlap.h"

#include <algorithm>

#include "core/numeric/quadrature.h"

namespace accelife {
namespace {

// The variable of integration is the other life's log H, whose distribution is the same for every
// family. Beyond the first and the last of these knots, that distribution has no mass that a double
// can hold.
constexpr std::array<double, 19> kKnots = {-740, -512, -256, -128, -64, -32, -16, -8, -4,  -2,
                                           -1,   0,    1,    2,    3,   4,   5,   6,  6.61};
constexpr double kTolerance = 1e-11;
constexpr double kRefusedError = 1e-7;
constexpr std::size_t kMostPanels = 2000;

struct Sums {
  double above = 0;
  double below = 0;
};

struct Panel {
  double from;
  double to;
  Sums sums;
  Sums error;  // the change since the panel that it is half of
};

class Integrand {
 public:
  Integrand(const Life& life, const Life& other)
      : life_(life), other_(other), at_zero_(life.cumhaz_at_zero()) {}

  Sums over(double from, double to, std::vector<Overlap::Node>* nodes = nullptr) const {
    Sums sums;
    for_each_gauss_node(from, to, [&](double log_cumhaz, double weight) {
      const Probability probability = Probability::from_log_cumhaz(log_cumhaz);
      const double mass = weight * std::exp(log_cumhaz - probability.cumhaz());
      const double time = other_.time_at(probability);
      const double cumhaz =
          time < kInfinity ? life_.cumhaz(std::max(time, kFirstInstant)) : kInfinity;
      const double share = mass * std::exp(-cumhaz);
      sums.above += share;
      sums.below -= mass * std::expm1(-cumhaz);
      if (nodes != nullptr && share > 0 && (time > 0 || at_zero_ > 0))
        nodes->push_back({time, share});
    });
    return sums;
  }

  // The quantiles of both lives, so that neither can hide between two nodes.
  std::vector<double> knots() const {
    std::vector<double> knots(kKnots.begin(), kKnots.end());
    const auto add = [&](double time) {
      const double knot = other_.log_cumhaz(time);
      if (knot > kKnots.front() && knot < kKnots.back()) knots.push_back(knot);
    };
    for (const double knot : kKnots) add(life_.time_at(Probability::from_log_cumhaz(knot)));
    add(0);
    add(kInfinity);
    std::sort(knots.begin(), knots.end());
    knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
    return knots;
  }

  // The chance that both lives are too short, or both too long, to be told apart.
  double unresolved() const {
    const auto early = [](const Life& life) {
      return std::abs(std::expm1(life.cumhaz_at_zero() - life.cumhaz(1e-305)));
    };
    const auto late = [](const Life& life) {
      return std::exp(-life.cumhaz(1e305)) - std::exp(-life.cumhaz(kInfinity));
    };
    return early(life_) * early(other_) + late(other_) * std::exp(-life_.cumhaz(1e305));
  }

 private:
  const Life& life_;
  const Life& other_;
  double at_zero_;
};

void add_halves(const Integrand& integrand, const Panel& whole, std::vector<Panel>& panels) {
  const double middle = (whole.from + whole.to) / 2;
  const Sums left = integrand.over(whole.from, middle);
  const Sums right = integrand.over(middle, whole.to);
  const Sums error = {std::abs(left.above + right.above - whole.sums.above) / 2,
                      std::abs(left.below + right.below - whole.sums.below) / 2};
  panels.push_back({whole.from, middle, left, error});
  panels.push_back({middle, whole.to, right, error});
}

Sums total_of(const std::vector<Panel>& panels, Sums Panel::*part) {
  Sums total;
  for (const Panel& panel : panels) {
    total.above += (panel.*part).above;
    total.below += (panel.*part).below;
  }
  return total;
}

bool exceeds(Sums error, Sums total, double tolerance) {
  constexpr double kUnderflow = 1e-310;
  return error.above > tolerance * total.above + kUnderflow ||
         error.below > tolerance * total.below + kUnderflow;
}

std::vector<Panel> refined_panels(const Integrand& integrand) {
  const std::vector<double> knots = integrand.knots();
  std::vector<Panel> panels, finer;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const Sums sums = integrand.over(knots[i - 1], knots[i]);
    panels.push_back({knots[i - 1], knots[i], sums, {1e3 * sums.above, 1e3 * sums.below}});
  }
  while (panels.size() < kMostPanels) {
    const Sums total = total_of(panels, &Panel::sums);
    finer.clear();
    for (const Panel& panel : panels) {
      if (exceeds(panel.error, total, kTolerance)) {
        add_halves(integrand, panel, finer);
      } else {
        finer.push_back(panel);
      }
    }
    if (finer.size() == panels.size()) break;
    panels.swap(finer);
  }
  return panels;
}

}  // namespace

Overlap::Overlap(const Life& life, const Life& other) {
  const Integrand integrand(life, other);
  const std::vector<Panel> panels = refined_panels(integrand);
  const Sums total = total_of(panels, &Panel::sums);
  const Sums error = total_of(panels, &Panel::error);
  const double unresolved = integrand.unresolved();
  if (exceeds({error.above + unresolved, error.below + unresolved}, total, kRefusedError)) {
    above_ = below_ = kNaN;
    return;
  }
  above_ = total.above;
  below_ = total.below;
  for (const Panel& panel : panels) {
    if (panel.sums.above > 0) integrand.over(panel.from, panel.to, &nodes_);
  }
}

}  // namespace accelife
