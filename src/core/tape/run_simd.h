// Runs a tape. An instruction whose arguments are the same at all points works on one pack.
#pragma once

#include "core/tape/primitives_simd.h"

namespace accelife::ACCELIFE_ISA {

class TapeMachine {
 public:
  TapeMachine(const Tape& tape, const TapeRun& run)
      : tape_(tape),
        run_(run),
        first_shared_(tape.inputs() + tape.outputs()),
        // The table of slots follows the rows.
        slots_(new (run.workspace + (tape.slots() - first_shared_) * run.stride)
                   TapeRow[tape.slots()]) {
    for (int k = 0; k < tape.inputs(); ++k) slots_[k] = run.inputs[k];
  }

  void run() {
    for (const Instruction& instruction : tape_.instructions()) execute(instruction);
    for (int k = 0; k < tape_.outputs(); ++k) {
      const TapeRow source = slots_[tape_.source_of(k)];
      double* to = run_.outputs + k * run_.stride;
      if (source.values == to && source.mask != 0) continue;
      for (std::size_t i = 0; i < run_.count; i += kLanes) store(to + i, at(source, i));
    }
  }

 private:
  ACCELIFE_INLINE static Pack at(TapeRow row, std::size_t i) {
    return load(row.values + (i & row.mask));
  }

  ACCELIFE_INLINE double* claim(int slot, std::size_t mask) {
    double* row = slot < first_shared_ ? run_.outputs + (slot - tape_.inputs()) * run_.stride
                                       : run_.workspace + (slot - first_shared_) * run_.stride;
    slots_[slot] = {row, mask};
    return row;
  }

  template <Pack (*Function)(Pack)>
  ACCELIFE_INLINE void unary(const Instruction& instruction) {
    const TapeRow x = slots_[instruction.from[0]];
    double* to = claim(instruction.to[0], x.mask);
    const std::size_t count = x.mask != 0 ? run_.count : 1;
    for (std::size_t i = 0; i < count; i += kLanes) store(to + i, Function(load(x.values + i)));
  }

  template <Pack (*Function)(Pack, Pack, Pack), int Arguments = 2>
  ACCELIFE_INLINE void combine(const Instruction& instruction) {
    const TapeRow x = slots_[instruction.from[0]];
    const TapeRow y = slots_[instruction.from[1]];
    const TapeRow z = slots_[instruction.from[Arguments - 1]];
    const std::size_t mask = x.mask | y.mask | z.mask;
    double* to = claim(instruction.to[0], mask);
    const std::size_t count = mask != 0 ? run_.count : 1;
    for (std::size_t i = 0; i < count; i += kLanes) {
      store(to + i, Function(at(x, i), at(y, i), at(z, i)));
    }
  }

  template <primitive::Orders (*Function)(Pack, Pack)>
  void with_orders(const Instruction& instruction) {
    const TapeRow x = slots_[instruction.from[0]];
    const TapeRow y = instruction.from[1] < 0 ? x : slots_[instruction.from[1]];
    const std::size_t mask = x.mask | y.mask;
    std::array<double*, kHighestOrder + 1> to = {};
    for (int k = 0; k <= kHighestOrder; ++k) {
      if (instruction.to[k] >= 0) to[k] = claim(instruction.to[k], mask);
    }
    const std::size_t count = mask != 0 ? run_.count : 1;
    for (std::size_t i = 0; i < count; i += kLanes) {
      const primitive::Orders orders = Function(at(x, i), at(y, i));
      ACCELIFE_UNROLL
      for (int k = 0; k <= kHighestOrder; ++k) {
        if (to[k] != nullptr) store(to[k] + i, orders.of[k]);
      }
    }
  }

  ACCELIFE_INLINE void execute(const Instruction& instruction) {
    using namespace primitive;
    switch (instruction.op) {
      case Op::kConstant:
        return store(claim(instruction.to[0], 0), broadcast(instruction.number));
      case Op::kAdd:
        return combine<add>(instruction);
      case Op::kSubtract:
        return combine<subtract>(instruction);
      case Op::kMultiply:
        return combine<multiply>(instruction);
      case Op::kWeigh:
        return combine<weighed>(instruction);
      case Op::kWeighAdd:
        return combine<weigh_and_add, 3>(instruction);
      case Op::kNegate:
        return unary<negate>(instruction);
      case Op::kExp:
        return unary<exp>(instruction);
      default:
        return execute_rarer(instruction);
    }
  }

  void execute_rarer(const Instruction& instruction) {
    using namespace primitive;
    switch (instruction.op) {
      case Op::kReciprocal:
        return unary<primitive::reciprocal>(instruction);
      case Op::kSelect:
        return combine<choose, 3>(instruction);
      case Op::kExpm1:
        return unary<exp_minus_one>(instruction);
      case Op::kLog:
        return unary<lenient_log>(instruction);
      case Op::kLog1p:
        return unary<log_one_plus>(instruction);
      case Op::kLog1pExp:
        return unary<log_one_plus_exp>(instruction);
      case Op::kLogLog1pExp:
        return unary<log_log_one_plus_exp>(instruction);
      case Op::kLogExpm1Exp:
        return unary<log_expm1_exp>(instruction);
      case Op::kLogAddExp:
        return combine<log_add_exp>(instruction);
      case Op::kOtherTail:
        return unary<primitive::other_tail>(instruction);
      case Op::kNormalLogCumhaz:
        return unary<normal_log_cumhaz>(instruction);
      case Op::kSin:
        return unary<by_lanes<::sin>>(instruction);
      case Op::kCos:
        return unary<by_lanes<::cos>>(instruction);
      case Op::kAsin:
        return unary<by_lanes<::asin>>(instruction);
      case Op::kAcos:
        return unary<by_lanes<::acos>>(instruction);
      case Op::kAtan:
        return unary<by_lanes<::atan>>(instruction);
      case Op::kTanh:
        return unary<by_lanes<::tanh>>(instruction);
      case Op::kAsinh:
        return unary<by_lanes<::asinh>>(instruction);
      case Op::kLogExprel:
        if (instruction.highest == 0) return with_orders<log_exprel<0>>(instruction);
        if (instruction.highest <= 2) return with_orders<log_exprel<2>>(instruction);
        return with_orders<log_exprel<kHighestOrder>>(instruction);
      case Op::kLog1pRel:
        return with_orders<orders_by_lanes<log1p_relative>>(instruction);
      case Op::kExpRemainder:
        return with_orders<orders_by_lanes<exp_remainder>>(instruction);
      case Op::kLgamma:
        return with_orders<orders_by_lanes<log_gamma_function>>(instruction);
      case Op::kStirlingError:
        return with_orders<orders_by_lanes<stirling_error>>(instruction);
      case Op::kNormalLogHazard:
        return with_orders<normal_log_hazard>(instruction);
      default:
        return with_orders<log_gamma_by_lanes>(instruction);
    }
  }

  const Tape& tape_;
  const TapeRun run_;
  const int first_shared_;
  TapeRow* const slots_;
};

}  // namespace accelife::ACCELIFE_ISA
