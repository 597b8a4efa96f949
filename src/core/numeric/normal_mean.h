// The mean of exp(-loss(u)) over a normal u with mean 0, by adaptive quadrature.
//
// It takes the cheapest of three rules that passes its own test.
// - An integrand that is itself normal needs five of Gauss and Hermite's nodes.
// - Most others take even steps about the peak, whose error falls exponentially with the step.
// - Where a survivor cuts the normal off sharply, panels are halved towards that edge.
#pragma once

#include <functional>
#include <vector>

namespace accelife {

class NormalMean {
 public:
  struct Node {
    double at;
    double share;  // of the mean
  };
  using Loss = std::function<double(double)>;

  // Returns the logarithm of the mean. Where that is not finite there are no nodes.
  double integrate(const Loss& loss, double variance);
  const std::vector<Node>& nodes() const { return nodes_; }
  // Shares below this change neither the mean's digits nor its derivatives'.
  double least_share() const { return least_share_; }

 private:
  struct Probe {
    double at;
    double height;  // the logarithm of the integrand
  };
  struct Peak {
    Probe top;
    Probe vertex;  // of the parabola through it and two neighbours
    double width;  // the standard deviation of a normal with that curvature
  };

  Probe probe(double at) const;
  Peak find_peak() const;
  bool try_as_normal(const Peak& peak);
  bool walk_from(Probe top, double step, double depth);
  double share_out();
  bool is_resolved() const;
  void halve_step();
  void add_panel(Probe from, Probe to, double log_whole, int& splits_left);
  double integrate_by_panels();

  const Loss* loss_ = nullptr;
  double variance_ = 0;
  double least_share_ = 0;
  std::vector<Probe> probes_, spare_;
  std::vector<Node> nodes_;
};

}  // namespace accelife
