#include "core/objective/cause_integral.h"

#include <algorithm>

#include "core/numeric/quadrature.h"

namespace accelife {
namespace {

// Gauss's rule misses about the square of a panel's roughness, times its mass.
constexpr double kTolerance = 1e-9;
constexpr double kLogOfNegligible = -32;
// Only rounding, under coefficients that fit no data, asks for more.
constexpr int kMostSplits = 200;

// At each node, what gives the Legendre coefficients of the two highest degrees that the rule sees.
using LastTerms = std::array<std::array<double, 2>, kGaussNodes>;

LastTerms last_legendre_terms() {
  LastTerms terms = {};
  for (int k = 0; k < kGaussNodes; ++k) {
    const double x = 2 * gauss_rule(kGaussNodes)[k].at - 1;
    double value = 1;
    double lower = 0;
    for (int j = 1; j < kGaussNodes; ++j) {
      lower = std::exchange(value, ((2 * j - 1) * x * value - (j - 1) * lower) / j);
    }
    terms[k] = {(2 * kGaussNodes - 3) * lower, (2 * kGaussNodes - 1) * value};
  }
  return terms;
}

}  // namespace

CauseIntegral::Panel CauseIntegral::last_panel(std::size_t span, Range times, double log_length) {
  const double start = std::max(times.lower, times.upper * std::exp(-log_length));
  return {span, start, std::log1p((times.upper - start) / start), times.lower};
}

void CauseIntegral::add_spans(std::size_t index, const CauseWindow& window,
                              const Stresses& stresses) {
  const auto add_span = [&](double from, double to, double repeats) {
    from = std::max(from, std::max(1e-280 * to, kFirstInstant));
    if (!(to > from)) return;
    open_.push_back(last_panel(spans_.size(), {from, to}, 2));
    spans_.push_back({index, from, repeats});
  };
  if (!stresses.stepped()) return add_span(window.from, window.to, 1);
  History(stresses, window.history).for_each_smooth_span(window.from, window.to, add_span);
}

void CauseIntegral::measure(Panel& panel, std::size_t first_product) const {
  static const LastTerms last_terms = last_legendre_terms();
  double least = kInfinity;
  for (int k = 0; k < kGaussNodes; ++k) least = std::min(least, trial_.loss(first_product + k));
  double mass = 0;
  std::array<double, 2> last = {};
  for (int k = 0; k < kGaussNodes && least < kInfinity; ++k) {
    const double term =
        weights_[first_product + k] * std::exp(least - trial_.loss(first_product + k));
    mass += term;
    if (k == 0) panel.log_first = std::log(weights_[first_product]) - trial_.loss(first_product);
    last = {last[0] + term * last_terms[k][0], last[1] + term * last_terms[k][1]};
  }
  if (!(mass > 0)) panel.log_first = -kInfinity;
  panel.log_mass = mass > 0 ? std::log(mass) - least : -kInfinity;
  panel.roughness = mass > 0 ? (std::abs(last[0]) + std::abs(last[1])) / mass : 0;
}

void CauseIntegral::add_up() {
  for (Span& span : spans_) span.log_total = span.log_settled;
  for (const Panel& panel : open_) {
    double& log_total = spans_[panel.span].log_total;
    log_total = log_sum_exp(log_total, panel.log_mass);
  }
  std::fill(log_chances_.begin(), log_chances_.end(), -kInfinity);
  for (const Span& span : spans_)
    log_chances_[span.window] = log_sum_exp(log_chances_[span.window], span.log_total);
}

void CauseIntegral::settle_or_split() {
  next_.clear();
  for (const Panel& panel : open_) {
    Span& span = spans_[panel.span];
    if (span.log_most < log_chances_[span.window] + kLogOfNegligible) continue;
    // Towards time 0 the panels double in length, until the integrand has died away.
    if (panel.earliest < panel.start && !(panel.log_first < span.log_total + kLogOfNegligible)) {
      next_.push_back(last_panel(panel.span, {panel.earliest, panel.start}, 2 * panel.log_length));
    }
    const double error = square(panel.roughness) * std::exp(panel.log_mass - span.log_total);
    if (error > kTolerance && span.splits < kMostSplits) {
      ++span.splits;
      const double half = panel.log_length / 2;
      for (const double start : {panel.start, panel.start * std::exp(half)})
        next_.push_back({panel.span, start, half, start});
    } else {
      span.log_settled = log_sum_exp(span.log_settled, panel.log_mass);
      settled_.push_back(panel);
    }
  }
  std::swap(open_, next_);
}

void CauseIntegral::add_to(Expansion& total, const CauseWindow* windows, std::size_t count,
                           const std::vector<ModeView>& views, ModeSet acting,
                           const Vector& working, Order order, Scratch& scratch) {
  const double unit = views[0].coding.time_scale;
  const auto for_each_node = [&](const Panel& panel, auto visit) {
    const Span& span = spans_[panel.span];
    const CauseWindow& window = windows[span.window];
    for (const auto [at, weight] : gauss_rule(kGaussNodes)) {
      const double time = panel.start * std::exp(at * panel.log_length);
      visit(Product{time, window.history, acting, only_mode(window.mode)},
            span.repeats * weight * panel.log_length * (time / unit));
    }
  };

  open_.clear();
  settled_.clear();
  spans_.clear();
  log_chances_.resize(count);
  for (std::size_t w = 0; w < count; ++w) add_spans(w, windows[w], views[0].stresses);
  if (views[0].stresses.stepped()) {
    // No more can fail in a span than reach it.
    trial_.clear();
    for (const Span& span : spans_) trial_.add({span.from, windows[span.window].history, acting});
    trial_.code(views);
    trial_.evaluate(views, working, Order::kValue, scratch);
    for (std::size_t s = 0; s < spans_.size(); ++s)
      spans_[s].log_most = std::log(spans_[s].repeats) - trial_.loss(s);
  }
  while (!open_.empty()) {
    trial_.clear();
    weights_.clear();
    for (const Panel& panel : open_) {
      for_each_node(panel, [&](const Product& product, double weight) {
        trial_.add(product);
        weights_.push_back(weight);
      });
    }
    trial_.code(views);
    trial_.evaluate(views, working, Order::kValue, scratch);
    for (std::size_t p = 0; p < open_.size(); ++p) measure(open_[p], p * kGaussNodes);
    add_up();
    settle_or_split();
  }
  add_up();

  std::stable_sort(settled_.begin(), settled_.end(),
                   [](const Panel& x, const Panel& y) { return x.span < y.span; });
  sums_.clear();
  auto panel = settled_.begin();
  for (std::size_t w = 0; w < count; ++w) {
    const CauseWindow& window = windows[w];
    sums_.open(window.count);
    if (window.from == 0 && views[window.mode].coded().mode->traits().mass_at_zero) {
      sums_.add_gap(0, kFirstInstant, window.history, only_mode(window.mode));
    }
    // The value is known by now, as one term without factors.
    if (order == Order::kValue) sums_.add({0, window.history, 0}, log_chances_[w]);
    for (; panel != settled_.end() && spans_[panel->span].window == w; ++panel) {
      if (order == Order::kValue || !(panel->log_mass > log_chances_[w] + kLogOfNegligible))
        continue;
      for_each_node(*panel, [&](const Product& product, double weight) {
        sums_.add(product, std::log(weight));
      });
    }
  }
  sums_.code(views);
  sums_.add_to(total, views, working, order, scratch);
}

}  // namespace accelife
