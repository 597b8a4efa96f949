#include "core/objective/mode_sums.h"

namespace accelife {
namespace {

// A term with less of its sum adds nothing to the derivatives, and its own may have overflowed.
constexpr double kLeastShare = 1e-18;

}  // namespace

void Products::code(const std::vector<ModeView>& views) {
  modes_.resize(views.size());
  for (std::size_t m = 0; m < views.size(); ++m) {
    auto& [points, point, jets] = modes_[m];
    points.clear();
    points.reserve(size());
    point.assign(size(), -1);
    for (std::size_t k = 0; k < size(); ++k) {
      const Product& product = products_[k];
      // Time 0 stands for a new unit, even if a share fails at once.
      const bool survives = has_mode(product.surviving, m) && product.time > 0;
      const bool fails = has_mode(product.failing, m);
      if (!survives && !fails) continue;
      point[k] = static_cast<int>(points.count);
      points.add(product.time, product.history, survives ? -1 : 0, fails ? -1 : 0);
    }
    points.code(views[m].coded());
  }
}

void Products::evaluate(const std::vector<ModeView>& views, const Vector& working, Order order,
                        Scratch& scratch) {
  order_ = order;
  size_ = working.size();
  losses_.assign(size(), 0);
  for (std::size_t m = 0; m < views.size(); ++m) {
    auto& [points, point, jets] = modes_[m];
    if (points.count == 0) continue;
    const auto parts = static_cast<std::size_t>(jet_parts(views[m].size(), order));
    const CodedStresses coded = views[m].coded();
    grow(jets, points.count * parts);
    coded.kernel().at_points(coded, points, views[m].own(working), order, scratch, jets.data());
    for (std::size_t k = 0; k < size(); ++k) {
      if (point[k] >= 0) losses_[k] += jets[point[k] * parts];
    }
  }
}

void Products::expand(const std::vector<ModeView>& views, std::size_t k, Expansion& result) const {
  clear_to(order_, size_, result);
  result.value = losses_[k];
  for (std::size_t m = 0; m < views.size(); ++m) {
    if (modes_[m].point[k] < 0) continue;
    const int size = views[m].size();
    const int first = views[m].first;
    const auto parts = static_cast<std::size_t>(jet_parts(size, order_));
    const double* jet = &modes_[m].jets[modes_[m].point[k] * parts];
    for (int i = 0; i < size; ++i) {
      result.gradient[first + i] = jet[gradient_part(i)];
      for (int j = 0; order_ == Order::kHessian && j < size; ++j) {
        result.hessian(first + i, first + j) = jet[hessian_part(size, i, j)];
      }
    }
  }
}

void ModeSums::clear() {
  products_.clear();
  terms_.clear();
  sums_.clear();
}

void ModeSums::add(const Product& product, double log_weight) {
  terms_.push_back({products_.size(), log_weight, false});
  products_.add(product);
}

void ModeSums::add_gap(double from, double to, std::size_t history, ModeSet modes) {
  terms_.push_back({products_.size(), 0, true});
  products_.add({from, history, modes});
  products_.add({to, history, modes});
}

double ModeSums::log_of(const Term& term) const {
  const double loss = products_.loss(term.product);
  if (!term.gap || loss == kInfinity) return term.log_weight - loss;
  return log1mexp(std::min(loss - products_.loss(term.product + 1), 0.0)) - loss;
}

void ModeSums::expand(const std::vector<ModeView>& views, const Term& term,
                      Expansion& result) const {
  products_.expand(views, term.product, result);
  if (!term.gap) return;
  Expansion later;
  products_.expand(views, term.product + 1, later);
  const double odds = 1 / std::expm1(later.value - result.value);
  if (odds == 0) return;
  Vector change = later.gradient;
  for (int i = 0; i < change.size(); ++i) change[i] -= result.gradient[i];
  for (int i = 0; i < change.size(); ++i) {
    result.gradient[i] -= odds * change[i];
    for (int j = 0; j < result.hessian.size(); ++j) {
      result.hessian(i, j) += odds * change[i] * ((1 + odds) * change[j]) -
                              odds * (later.hessian(i, j) - result.hessian(i, j));
    }
  }
}

void ModeSums::add_to(Expansion& total, const std::vector<ModeView>& views, const Vector& working,
                      Order order, Scratch& scratch) {
  products_.evaluate(views, working, order, scratch);
  shares_.resize(terms_.size());
  LogSum derivatives;
  Expansion own;
  for (std::size_t s = 0; s < sums_.size(); ++s) {
    const auto [first, count] = sums_[s];
    const std::size_t end = s + 1 < sums_.size() ? sums_[s + 1].first : terms_.size();
    double greatest = -kInfinity;
    for (std::size_t k = first; k < end; ++k)
      greatest = std::max(greatest, shares_[k] = log_of(terms_[k]));
    double sum = 0;
    for (std::size_t k = first; k < end; ++k) sum += shares_[k] = std::exp(shares_[k] - greatest);
    total.value -= count * (std::isinf(greatest) ? greatest : greatest + std::log(sum));
    if (order == Order::kValue || std::isinf(greatest)) continue;
    derivatives.clear(order, working.size());
    for (std::size_t k = first; k < end; ++k) {
      if (shares_[k] < kLeastShare) continue;
      expand(views, terms_[k], own);
      derivatives.add(shares_[k] / sum, own);
    }
    derivatives.add_to(total, count);
  }
}

}  // namespace accelife
