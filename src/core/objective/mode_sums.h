// The terms of a likelihood in which failure modes do not separate: sums of products of their
// survivals and hazards.
#pragma once

#include <vector>

#include "core/model/kernel.h"
#include "core/model/mode_view.h"
#include "core/objective/log_sum.h"

namespace accelife {

// The survivals of some modes at a point, perhaps times the hazard of one.
struct Product {
  double time;
  std::size_t history;
  ModeSet surviving;
  ModeSet failing = 0;
};

// Minus the logarithms of many such products.
class Products {
 public:
  void clear() { products_.clear(); }
  std::size_t size() const { return products_.size(); }
  void add(const Product& product) { products_.push_back(product); }
  // Call once, after the last.
  void code(const std::vector<ModeView>& views);

  void evaluate(const std::vector<ModeView>& views, const Vector& working, Order order,
                Scratch& scratch);
  // These two are as last evaluated. Hazards are per unit of the working time.
  double loss(std::size_t k) const { return losses_[k]; }
  void expand(const std::vector<ModeView>& views, std::size_t k, Expansion& result) const;

 private:
  struct OfMode {
    Points points;
    std::vector<int> point;  // of each product; negative if the mode has no part in it
    std::vector<double> jets;
  };

  std::vector<Product> products_;
  std::vector<OfMode> modes_;
  std::vector<double> losses_;
  Order order_ = Order::kValue;
  int size_ = 0;
};

// For each of some rows, its count times minus the logarithm of a weighted sum.
class ModeSums {
 public:
  void clear();
  bool empty() const { return sums_.empty(); }

  // Begins a row's sum, to which the next two add.
  void open(double count) { sums_.push_back({terms_.size(), count}); }
  void add(const Product& product, double log_weight = 0);
  // The chance that the first failure among these modes comes between two times.
  void add_gap(double from, double to, std::size_t history, ModeSet modes);

  void code(const std::vector<ModeView>& views) { products_.code(views); }
  void add_to(Expansion& total, const std::vector<ModeView>& views, const Vector& working,
              Order order, Scratch& scratch);

 private:
  struct Term {
    std::size_t product;
    double log_weight;
    bool gap;  // is the next product taken from it?
  };
  struct Sum {
    std::size_t first;  // of its terms
    double count;
  };

  double log_of(const Term& term) const;
  void expand(const std::vector<ModeView>& views, const Term& term, Expansion& result) const;

  Products products_;
  std::vector<Term> terms_;
  std::vector<Sum> sums_;
  std::vector<double> shares_;
};

}  // namespace accelife
