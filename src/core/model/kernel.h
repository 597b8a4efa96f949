// The vectorised work, compiled once for each instruction set (see isa/).
#pragma once

#include <cstdint>
#include <vector>

#include "core/model/exposure.h"
#include "core/tape/tape.h"

namespace accelife {

// What is summed over points, where L is a point's weighted log survival and log hazard.
enum class LossKind : std::uint8_t {
  kSum,          // L
  kGap,          // own L - weight log(1 - exp(L - the L before)), or - 0 if not `linked`
  kDistance,     // weight (F - target)^2, with F = 1 - exp(L)
  kLogDistance,  // weight (log F - target)^2
  kRightTail     // -weight (F + (1 - target) L), which is least at F = target too
};

// Each array is padded as the points are, with zeros. The first point of a block is never linked.
struct Loss {
  LossKind kind = LossKind::kSum;
  const double* weight = nullptr;
  const double* target = nullptr;
  const double* own = nullptr;
  const double* linked = nullptr;
};

// A kernel's working memory. One to a thread.
struct Scratch {
  Buffer rows;
  std::vector<const double*> parts;
  Exposure exposure;
};

class Kernel : public TapeRunner {
 public:
  virtual const char* name() const = 0;
  // The compiled ones.
  virtual const std::vector<const Family*>& families() const = 0;

  // Multiplies times by a factor and takes their logarithms. The count is padded.
  virtual void scale_times(double* time, double* log_time, std::size_t count,
                           double factor) const = 0;
  // (from[index] - centre) times a factor.
  virtual void gather(const double* from, const int* index, std::size_t padded_count, double centre,
                      double factor, double* to) const = 0;
  virtual void exponentiate(double* x, std::size_t padded_count) const = 0;

  virtual double loss_value(const CodedStresses& coded, const Points& points, const Loss& loss,
                            const Vector& working, Scratch& scratch) const = 0;
  virtual double loss_adding_gradient(const CodedStresses& coded, const Points& points,
                                      const Loss& loss, const Vector& working, Scratch& scratch,
                                      Vector& gradient) const = 0;
  virtual void add_loss(const CodedStresses& coded, const Points& points, const Loss& loss,
                        const Vector& working, Scratch& scratch, Expansion& total) const = 0;

  // Writes the jet of each point's L, one point after another.
  virtual void at_points(const CodedStresses& coded, const Points& points, const Vector& working,
                         Order order, Scratch& scratch, double* jets) const = 0;
};

// The kernels that this processor can run, fastest first.
const std::vector<const Kernel*>& runnable_kernels();

}  // namespace accelife
