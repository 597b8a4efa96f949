#include "core/tape/tape.h"

#include <algorithm>
#include <stdexcept>

namespace accelife {
namespace {

// An instruction while it still refers to nodes.
using Step = Instruction;

class Compiler {
 public:
  Compiler(const std::vector<Expr>& inputs, const std::vector<Expr>& outputs)
      : graph_(*outputs.front().graph),
        uses_(graph_.size()),
        slot_(graph_.size(), -1),
        done_(graph_.size()),
        slots_(static_cast<int>(inputs.size() + outputs.size())),
        first_shared_(slots_) {
    int slot = 0;
    for (const Expr input : inputs) {
      slot_[input.id] = slot++;
      done_[input.id] = true;
    }
    for (const Expr output : outputs) {
      count_use(output.id);
      if (slot_[output.id] < 0) slot_[output.id] = slot;
      ++slot;
    }
    for (const Expr output : outputs) schedule(output.id);
    assign_slots();
  }

  const std::vector<Instruction>& instructions() const { return steps_; }
  int slot_of(Expr node) const { return slot_[node.id]; }
  int slots() const { return slots_; }

 private:
  static std::array<NodeId, 3> arguments_of(const Node& node) {
    return {node.x, node.y, node.op == Op::kLogGrowth ? kNoNode : node.z};
  }

  void count_use(NodeId id) {
    if (uses_[id]++ > 0 || done_[id]) return;
    const Node& node = graph_[id];
    if (node.op == Op::kInput) throw std::logic_error("A tape lacks an input.");
    if (has_orders(node.op)) orders_[{node.op, node.x, node.y}].push_back(id);
    for (const NodeId argument : arguments_of(node)) {
      if (argument != kNoNode) count_use(argument);
    }
  }

  // A sum takes in a negation or a product that nothing else needs.
  Step step_for(NodeId id) {
    const Node& node = graph_[id];
    Step step = {node.op == Op::kLogGrowth ? Op::kAdd : node.op, 0, arguments_of(node)};
    step.number = node.number;
    if (has_orders(node.op)) {
      for (const NodeId sibling : orders_[{node.op, node.x, node.y}]) {
        step.to[graph_[sibling].order] = sibling;
        step.highest = std::max(step.highest, graph_[sibling].order);
      }
      return step;
    }
    step.to[0] = id;
    for (int side = 0; side < 2 && step.op == Op::kAdd; ++side) {
      const NodeId taken = step.from[side];
      const NodeId other = step.from[1 - side];
      const Node& term = graph_[taken];
      if (done_[taken]) continue;
      if (term.op == Op::kNegate) {
        step.op = Op::kSubtract;
        step.from = {other, term.x, kNoNode};
      } else if (term.op == Op::kWeigh && uses_[taken] == 1) {
        step.op = Op::kWeighAdd;
        step.from = {term.x, term.y, other};
      }
    }
    return step;
  }

  void schedule(NodeId id) {
    if (done_[id]) return;
    const Step step = step_for(id);
    for (const NodeId argument : step.from) {
      if (argument != kNoNode) schedule(argument);
    }
    for (const NodeId result : step.to) {
      if (result != kNoNode) done_[result] = true;
    }
    steps_.push_back(step);
  }

  // Results take their slots before the arguments give theirs up, since a row that is the same at
  // all points is read again for each pack.
  void assign_slots() {
    std::vector<int> reads(graph_.size());
    for (const Step& step : steps_) {
      for (const NodeId argument : step.from) {
        if (argument != kNoNode) ++reads[argument];
      }
    }
    std::vector<int> vacant;
    for (Step& step : steps_) {
      for (int& result : step.to) {
        if (result == kNoNode) continue;
        if (slot_[result] < 0) {
          if (vacant.empty()) vacant.push_back(slots_++);
          slot_[result] = vacant.back();
          vacant.pop_back();
        }
        result = slot_[result];
      }
      for (int& argument : step.from) {
        if (argument == kNoNode) continue;
        const int slot = slot_[argument];
        if (--reads[argument] == 0 && slot >= first_shared_) vacant.push_back(slot);
        argument = slot;
      }
    }
  }

  const Graph& graph_;
  std::vector<int> uses_;
  std::vector<int> slot_;
  std::vector<bool> done_;
  std::map<std::tuple<Op, NodeId, NodeId>, std::vector<NodeId>> orders_;
  std::vector<Step> steps_;
  int slots_;
  int first_shared_;
};

}  // namespace

Tape::Tape(const std::vector<Expr>& inputs, const std::vector<Expr>& outputs)
    : inputs_(static_cast<int>(inputs.size())) {
  const Compiler compiler(inputs, outputs);
  instructions_ = compiler.instructions();
  slots_ = compiler.slots();
  for (const Expr output : outputs) sources_.push_back(compiler.slot_of(output));
}

}  // namespace accelife
