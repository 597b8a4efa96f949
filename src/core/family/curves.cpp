#include "core/family/curves.h"

#include <algorithm>

#include "core/numeric/buffer.h"

namespace accelife {
namespace {

// A density at time 0 is taken at this time, where logarithms still cancel to 13 digits.
constexpr double kNearZero = 1e-100;

// The parts of a jet, in the order of jet_parts().
std::vector<Expr> jet_of(Expr value, const std::vector<Expr>& variables, Order order) {
  std::vector<Expr> parts = {value};
  const int size = static_cast<int>(variables.size());
  for (int i = 0; order != Order::kValue && i < size; ++i) {
    parts.push_back(derivative(value, variables[i]));
  }
  for (int i = 0; order == Order::kHessian && i < size; ++i) {
    for (int j = 0; j <= i; ++j) parts.push_back(derivative(parts[gradient_part(i)], variables[j]));
  }
  return parts;
}

}  // namespace

Curves::Curves(const TapeRunner& runner, const Traits& traits, const Define& define)
    : runner_(runner), traits_(traits) {
  Graph graph;
  const Expr log_time = graph.input();
  const Expr log_clock = graph.input();
  Variables variables = {exp_of(traits.has_clock ? log_time + log_clock : log_time), {}};
  std::vector<Expr> links;
  for (const Parameter& parameter : traits.parameters) {
    links.push_back(graph.input(parameter.links_of(parameter.domain)));
    variables.parameter.push_back(parameter.logged() ? exp_of(links.back()) : links.back());
  }
  const Definition definition = define(variables);
  const Expr log_cumhaz = definition.log_cumhaz;
  const Expr slope = derivative(log_cumhaz, log_time);
  const Expr log_slope = log_of(slope);
  const Expr log_hazard = definition.log_hazard.id != kNoNode
                              ? definition.log_hazard
                              : collected(log_cumhaz + log_slope - log_time);
  const bool is_stated = definition.stated.id != kNoNode;
  proven_ = !is_stated ||
            (log_cumhaz.node().facts.defined && slope.sign() > 0 && log_slope.node().facts.defined);
  allowed_ = definition.allowed;

  std::vector<Expr> inputs = {log_time, log_clock};
  inputs.insert(inputs.end(), links.begin(), links.end());
  std::vector<Expr> for_start = {log_cumhaz, log_slope};
  for (const Expr link : links) {
    for_start.insert(for_start.end(), {derivative(log_cumhaz, link), derivative(log_slope, link)});
  }
  for_probes_ = {Tape(inputs, {log_cumhaz, log_hazard}), Tape(inputs, {log_cumhaz, slope}),
                 Tape(inputs, {log_cumhaz, log_slope, is_stated ? definition.stated : log_cumhaz}),
                 Tape(inputs, for_start)};

  // A block brings its weights, and the exponentials of what it has.
  const Expr survival_weight = graph.input();
  const Expr hazard_weight = graph.input();
  inputs.insert(inputs.end(), {survival_weight, hazard_weight, exp_of(log_time)});
  for (int k = 1; k < traits.parameters.size(); ++k) {
    if (traits.parameters[k].logged()) inputs.push_back(variables.parameter[k]);
  }
  const Expr on_survival = -weigh(survival_weight, exp_of(log_cumhaz));
  const Expr on_both = on_survival + weigh(hazard_weight, log_hazard);
  for (int by_clock = 0; by_clock <= static_cast<int>(traits.has_clock); ++by_clock) {
    if (by_clock != 0) links.push_back(log_clock);
    for (const Order order : {Order::kValue, Order::kGradient, Order::kHessian}) {
      if (order > traits.order) break;
      for (const bool with_hazard : {false, true}) {
        Tape& tape = for_blocks_[block_tape(order, with_hazard, by_clock != 0)];
        tape = Tape(inputs, jet_of(with_hazard ? on_both : on_survival, links, order));
        // The first two are for times near 0.
        workspace_rows_ =
            std::max(workspace_rows_, 3 + static_cast<int>(tape.workspace(kRow) / kRow));
      }
    }
  }
}

void Curves::fill(const FamilyBlock& block) const {
  const double* time = block.time;
  const double* log_time = block.log_time;
  const bool with_hazard = block.hazard_weight != nullptr;
  if (traits_.fails_at_zero && with_hazard &&
      std::find(time, time + block.count, 0.0) != time + block.count) {
    for (std::size_t i = 0; i < block.count; ++i) {
      block.workspace[i] = time[i] == 0 ? kNearZero : time[i];
      block.workspace[kRow + i] = time[i] == 0 ? std::log(kNearZero) : log_time[i];
    }
    time = block.workspace;
    log_time = block.workspace + kRow;
  }
  std::array<TapeRow, kMostTapeInputs> inputs;
  TapeRow* next = inputs.data();
  *next++ = {log_time, kEachPoint};
  *next++ = traits_.has_clock ? TapeRow{block.clock.link, block.clock.mask} : TapeRow{};
  const int size = traits_.parameters.size();
  for (int k = 0; k < size; ++k) *next++ = {block.parameter[k].link, block.parameter[k].mask};
  for (const double* row : {block.survival_weight, block.hazard_weight, time}) {
    *next++ = {row, kEachPoint};
  }
  for (int k = 1; k < size; ++k) {
    if (traits_.parameters[k].logged())
      *next++ = {block.parameter[k].value, block.parameter[k].mask};
  }
  runner_.run(for_blocks_[block_tape(block.order, with_hazard, block.by_clock)],
              {inputs.data(), block.count, kRow, block.result, block.workspace + 2 * kRow});
}

void Curves::probe(Probe wanted, const Parameters& parameters, const double* log_time,
                   std::size_t count, Probed& result) const {
  alignas(64) std::array<double, kProbe> times;
  for (std::size_t i = 0; i < padded(count); ++i) times[i] = log_time[std::min(i, count - 1)];
  std::array<TapeRow, kMostTapeInputs> inputs;
  inputs[0] = {times.data(), kEachPoint};
  alignas(64) std::array<std::array<double, kWidestPack>, 1 + kMostParameters> constants;
  for (int k = 0; k <= traits_.parameters.size(); ++k) {
    constants[k].fill(k == 0   ? parameters.log_clock
                      : k == 1 ? parameters.log_rate
                               : traits_.parameters[k - 1].link_of(parameters.shape[k - 2]));
    inputs[1 + k] = {constants[k].data(), 0};
  }
  const Tape& tape = for_probes_[static_cast<std::size_t>(wanted)];
  alignas(64) std::array<double, 64 * kProbe> small;
  Buffer large(tape.workspace(kProbe) > small.size() ? tape.workspace(kProbe) : 0);
  runner_.run(tape, {inputs.data(), count, kProbe, result.rows.data(),
                     large.empty() ? small.data() : large.data()});
}

}  // namespace accelife
