// The chance of failing from one mode within a window of time, while the others act: the integral
// of its hazard times every mode's survival.
//
// Each window is cut into panels in log time, and those are halved until Gauss's rule holds on them
// under the coefficients at hand. The nodes then become the terms of a sum.
#pragma once

#include "core/objective/mode_sums.h"

namespace accelife {

struct CauseWindow {
  double from;
  double to;
  std::size_t history;
  std::size_t mode;
  double count;
};

class CauseIntegral {
 public:
  // Adds each window's count times minus the logarithm of its chance.
  void add_to(Expansion& total, const CauseWindow* windows, std::size_t count,
              const std::vector<ModeView>& views, ModeSet acting, const Vector& working,
              Order order, Scratch& scratch);

 private:
  // A part of a window in which the hazards are smooth. Each is refined by its own mass: beside
  // another's, a panel whose nodes all miss the failures would pass for empty.
  struct Span {
    std::size_t window;
    double from;
    double repeats;
    double log_most = 0;  // a bound on its mass
    double log_settled = -kInfinity;
    double log_total = -kInfinity;
    int splits = 0;
  };
  struct Panel {
    std::size_t span;
    double start;
    double log_length;     // of its end over its start
    double earliest;       // of the times before it that no panel has yet; else its start
    double log_mass = 0;   // these three once it has been tried
    double log_first = 0;  // what its first node adds to that
    double roughness = 0;  // the size of the integrand's last two Legendre terms, over the mass
  };

  static Panel last_panel(std::size_t span, Range times, double log_length);
  void add_spans(std::size_t index, const CauseWindow& window, const Stresses& stresses);
  void measure(Panel& panel, std::size_t first_product) const;
  void add_up();
  void settle_or_split();

  Products trial_;
  ModeSums sums_;
  std::vector<double> weights_;  // of the trial's products
  std::vector<Panel> open_, next_, settled_;
  std::vector<Span> spans_;
  std::vector<double> log_chances_;  // of the windows, as far as they are known
};

}  // namespace accelife
