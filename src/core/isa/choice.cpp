// Which kernels may be used: those that the processor can run and the compiler built rightly.
#include "core/isa/prelude.h"
#include "core/numeric/buffer.h"
#include "core/tape/derivative.h"

namespace accelife {
namespace {

#ifdef ACCELIFE_AVX2_KERNEL

// A family's jets of every order, with and without hazards, from its lower tail to its upper one.
std::vector<double> probe(const Family& family) {
  constexpr std::size_t kPoints = kWidestPack;
  const Buffer time = {1e-3, 0.1, 0.3, 0.6, 1, 2, 5, 12};
  const Buffer ones(kPoints, 1);
  Buffer log_time;
  for (const double each : time) log_time.push_back(std::log(each));
  FamilyBlock block = {};
  block.count = kPoints;
  block.time = time.data();
  block.log_time = log_time.data();
  block.survival_weight = ones.data();

  const ParameterTable& table = family.traits().parameters;
  const Parameters start = family.start({0, 1.5, 1}, 0);
  std::array<Buffer, kMostParameters> links, values;
  for (int k = 0; k < table.size(); ++k) {
    const double value = k == 0 ? 0.6 : start.shape[k - 1];
    values[k].assign(kPoints, value);
    links[k].assign(kPoints, table[k].logged() ? std::log(value) : value);
    block.parameter[k] = {links[k].data(), values[k].data(), 0};
  }
  std::vector<double> results;
  for (const double* on_hazard : {static_cast<const double*>(nullptr), ones.data()}) {
    for (const Order order : {Order::kValue, Order::kGradient, Order::kHessian}) {
      const std::size_t begin = results.size();
      results.resize(begin + jet_parts(table.size(), order) * kRow);
      block.hazard_weight = on_hazard;
      block.order = order;
      block.result = &results[begin];
      family.fill(block);
    }
  }
  return results;
}

// The functions that tapes compute on whole packs, with two derivatives.
std::vector<double> probe(const TapeRunner& runner) {
  Graph graph;
  const Expr x = graph.input();
  std::vector<Expr> outputs;
  for (const Op op : {Op::kExpm1, Op::kLog1pExp, Op::kLogLog1pExp, Op::kLogExpm1Exp, Op::kOtherTail,
                      Op::kNormalLogCumhaz, Op::kLogExprel, Op::kNormalLogHazard}) {
    const Expr value = graph.make(op, x);
    const Expr slope = derivative(value, x);
    outputs.insert(outputs.end(), {value, slope, derivative(slope, x)});
  }
  const Tape tape({x}, outputs);
  const Buffer points = {-45, -10, -1.5, -0.1, 0.2, 1, 2.5, 4};
  const TapeRow input = {points.data(), kEachPoint};
  Buffer results(outputs.size() * kWidestPack);
  Buffer workspace(tape.workspace(kWidestPack));
  runner.run(tape, {&input, kWidestPack, kWidestPack, results.data(), workspace.data()});
  return {results.begin(), results.end()};
}

template <class Probed>
bool agree(const Probed& wide, const Probed& plain) {
  const auto close = [](double x, double y) { return std::abs(x - y) <= 1e-7 * (1 + std::abs(y)); };
  const std::vector<double> found = probe(wide);
  return std::equal(found.begin(), found.end(), probe(plain).begin(), close);
}

// GCC 16.2 at -O2, for one, loses the sign of -(c == 0 ? e : a * b - 1) on AVX-512 vectors.
bool agrees_with_portable(const Kernel& kernel) {
  for (std::size_t i = 0; i < kernel.families().size(); ++i) {
    if (!agree(*kernel.families()[i], *portable_kernel()->families()[i])) return false;
  }
  return agree(kernel, *portable_kernel());
}

#endif

std::vector<const Kernel*> find_kernels() {
  std::vector<const Kernel*> found;
#ifdef ACCELIFE_AVX2_KERNEL
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#ifdef ACCELIFE_AVX512_KERNEL
  const bool avx512 =
      avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  if (avx512 && agrees_with_portable(*avx512_kernel())) found.push_back(avx512_kernel());
#endif
  if (avx2 && agrees_with_portable(*avx2_kernel())) found.push_back(avx2_kernel());
#endif
  found.push_back(portable_kernel());
  return found;
}

}  // namespace

const std::vector<const Kernel*>& runnable_kernels() {
  static const std::vector<const Kernel*> kernels = find_kernels();
  return kernels;
}

}  // namespace accelife
