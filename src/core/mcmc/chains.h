// Runs chains side by side, and runs them again with more care if they have not mixed.
#pragma once

#include <vector>

#include "core/mcmc/mixing.h"
#include "core/mcmc/nuts.h"
#include "core/numeric/executor.h"

namespace accelife {

// Minus a log density. Each chain has its own, which only one thread uses at a time.
class Target : public Function {
 public:
  // What is kept of a draw, and judged for its mixing: a number for each coordinate.
  virtual Vector variables(const Vector& position) { return position; }
  // A variable on the scale on which its spread is to be judged, by an increasing function.
  virtual double judged(int /*variable*/, double value) const { return value; }
};

struct ChainStart {
  Target* target;
  const Gaussian* guess;
};

// What chains must reach to count as mixed. Fewer draws are held to less, down to 100.
struct MixingStandard {
  explicit MixingStandard(std::size_t draws)
      : least_size(std::clamp(static_cast<double>(draws) / 10, 100.0, 400.0)),
        most_rhat(1 + 4 / least_size),
        most_divergences(draws / 1000) {}

  double least_size;
  double most_rhat;
  std::size_t most_divergences;
};

struct Chains {
  std::vector<std::vector<double>> variables;  // the draws of each, one chain after another
  std::vector<Mixing> mixing;                  // of each
  std::size_t divergences = 0;                 // draws with one since the draw before
  std::size_t thinning = 1;                    // iterations for each draw
  std::size_t evaluations = 0;                 // of the target, in the run that was kept
  bool mixed = false;
};

// The key's level is not used. The result does not depend on the executor's threads.
Chains run_chains(const std::vector<ChainStart>& starts, std::size_t length, StreamKey key,
                  Executor& executor);

}  // namespace accelife
