// The Kernel for one instruction set. Each .cpp file in this folder includes prelude.h, switches
// the compiler's target, names a namespace (ACCELIFE_ISA) and a width (ACCELIFE_LANES), and then
// includes this file. So a _simd.h file includes only other _simd.h files, and has no lambda,
// which clang would compile for the default target.
#pragma once

#include "core/family/families_simd.h"
#include "core/model/histories_simd.h"
#include "core/objective/rate_law_simd.h"
#include "core/tape/run_simd.h"

namespace accelife::ACCELIFE_ISA {

class VectorKernel final : public Kernel {
 public:
  explicit VectorKernel(const char* name) : name_(name), families_(all_families(*this)) {}

  const char* name() const override { return name_; }
  const std::vector<const Family*>& families() const override { return families_; }

  void run(const Tape& tape, const TapeRun& run) const override { TapeMachine(tape, run).run(); }

  void scale_times(double* time, double* log_time, std::size_t count,
                   double factor) const override {
    ACCELIFE_EACH_PACK(i, count) {
      const Pack scaled = load(time + i) * factor;
      store(time + i, scaled);
      store(log_time + i, at_least(log(scaled), kLogOfZero));
    }
  }

  void gather(const double* from, const int* index, std::size_t padded_count, double centre,
              double factor, double* to) const override {
    // A long column comes from main memory, and the processor does not look far enough ahead.
    constexpr std::size_t kAhead = 256;
    ACCELIFE_EACH_PACK(i, padded_count) {
      if (i + kAhead < padded_count) __builtin_prefetch(from + index[i + kAhead]);
      store(to + i, (gathered(from, index + i) - centre) * factor);
    }
  }

  void exponentiate(double* x, std::size_t padded_count) const override {
    ACCELIFE_EACH_PACK(i, padded_count) store(x + i, exp(load(x + i)));
  }

  double loss_value(const CodedStresses& coded, const Points& points, const Loss& loss,
                    const Vector& working, Scratch& scratch) const override {
    PointJets<Order::kValue> blocks(coded, points, working, scratch);
    double sum = 0;
    for (std::size_t begin = 0; begin < points.count; begin += kBlock) {
      const double* value = blocks.of_block(begin)[0];
      sum += loss_of_block<false>(value, loss, begin, blocks.count(), {});
    }
    return sum;
  }

  double loss_adding_gradient(const CodedStresses& coded, const Points& points, const Loss& loss,
                              const Vector& working, Scratch& scratch,
                              Vector& gradient) const override {
    PointJets<Order::kGradient> blocks(coded, points, working, scratch);
    double sum = 0;
    for (std::size_t begin = 0; begin < points.count; begin += kBlock) {
      JetRows jets = blocks.of_block(begin);
      sum += block_adding_gradient(jets, loss, begin, blocks.count(), blocks.arena(), gradient);
    }
    return sum;
  }

  void add_loss(const CodedStresses& coded, const Points& points, const Loss& loss,
                const Vector& working, Scratch& scratch, Expansion& total) const override {
    if (!add_loss_through_rate(coded, points, loss, working, scratch, total)) {
      PointJets<Order::kHessian> blocks(coded, points, working, scratch);
      for (std::size_t begin = 0; begin < points.count; begin += kBlock) {
        JetRows jets = blocks.of_block(begin);
        add_block(jets, loss, begin, blocks.count(), blocks.arena(), total);
      }
    }
    for (int a = 0; a < working.size(); ++a) {
      for (int b = 0; b < a; ++b) total.hessian(b, a) = total.hessian(a, b);
    }
  }

  void at_points(const CodedStresses& coded, const Points& points, const Vector& working,
                 Order order, Scratch& scratch, double* jets) const override {
    switch (order) {
      case Order::kValue:
        return copy_out<Order::kValue>(coded, points, working, scratch, jets);
      case Order::kGradient:
        return copy_out<Order::kGradient>(coded, points, working, scratch, jets);
      default:
        return copy_out<Order::kHessian>(coded, points, working, scratch, jets);
    }
  }

 private:
  template <Order Wanted>
  static void copy_out(const CodedStresses& coded, const Points& points, const Vector& working,
                       Scratch& scratch, double* to) {
    PointJets<Wanted> blocks(coded, points, working, scratch);
    for (std::size_t begin = 0; begin < points.count; begin += kBlock) {
      JetRows jets = blocks.of_block(begin);
      for (std::size_t i = 0; i < kBlock && begin + i < points.count; ++i) {
        for (int part = 0; part < blocks.parts(); ++part) *to++ = jets[part][i];
      }
    }
  }

  const char* name_;
  std::vector<const Family*> families_;
};

}  // namespace accelife::ACCELIFE_ISA
