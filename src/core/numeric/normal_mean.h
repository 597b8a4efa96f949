// The mean of exp(-loss(u)) over a normal u with mean 0, by adaptive quadrature.
//
// The nodes are evenly spaced about the integrand's peak, and go out until it has died away. On a
// smooth integrand that rule's error falls exponentially with the step, and unlike Gauss and
// Hermite's it can be refined, as it must be where a survivor cuts the normal off sharply.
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
    double width;  // the standard deviation of a normal with its curvature
  };

  Probe probe(double at) const;
  Peak find_peak() const;
  void walk_from(Probe top, double step, double depth);
  double share_out();
  bool is_resolved() const;
  void halve_step();

  const Loss* loss_ = nullptr;
  double variance_ = 0;
  double least_share_ = 0;
  std::vector<Probe> probes_, finer_;
  std::vector<Node> nodes_;
};

}  // namespace accelife
