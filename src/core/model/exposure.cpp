#include "core/model/exposure.h"

#include "core/model/kernel.h"

namespace accelife {
namespace {

using Sum = Pasts::Sum;

// Below this a ratio is as good as 0, and would be subnormal, which is slow.
constexpr double kLeastLogRatio = -600;

// Goes through a block's nodes, from the mark that they lead to. It calls restart() before a new
// sum, add(begin, end) for the nodes up to each mark, and take(mark) there. Returns the next mark.
template <class Restart, class Add, class Take>
std::size_t walk(const Pasts& pasts, std::size_t first, std::size_t mark, Restart restart, Add add,
                 Take take) {
  const std::size_t last = std::min(first + Pasts::kNodesInBlock, pasts.nodes);
  for (; mark < pasts.marks.size(); ++mark) {
    const std::size_t from = pasts.marks[mark - 1].nodes;
    const std::size_t to = pasts.marks[mark].nodes;
    if (pasts.marks[mark].sum != Sum::kGoesOn && from >= first) restart();
    add(std::max(from, first) - first, std::min(to, last) - first);
    if (to > last) break;
    take(mark);
  }
  return mark;
}

// Takes a weighted hazard from a sum, where `jet` is that weight times its logarithm.
void subtract_hazard(const double* jet, double weight, int size, Order order, double* sum) {
  const double inverse = 1 / weight;
  const double hazard = std::exp(jet[0] * inverse);
  if (hazard == 0) return;
  sum[0] -= weight * hazard;
  for (int i = 0; order != Order::kValue && i < size; ++i) {
    sum[gradient_part(i)] -= hazard * jet[gradient_part(i)];
    for (int j = 0; order == Order::kHessian && j <= i; ++j) {
      const int both = hessian_part(size, i, j);
      sum[both] -= hazard * (jet[both] + jet[gradient_part(i)] * inverse * jet[gradient_part(j)]);
    }
  }
}

// From minus a hazard to its logarithm.
void take_logarithm(double* jet, int size, Order order) {
  for (int part = 1; part < jet_parts(size, order); ++part) jet[part] /= jet[0];
  jet[0] = std::log(-jet[0]);
  for (int i = 0; order == Order::kHessian && i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      jet[hessian_part(size, i, j)] -= jet[gradient_part(i)] * jet[gradient_part(j)];
    }
  }
}

}  // namespace

void Exposure::accumulate(const CodedStresses& coded, const Pasts& pasts, const Vector& working,
                          Order order, Scratch& scratch) {
  const bool on_time = coded.mode->on_time;
  const int slopes = static_cast<int>(coded.mode->rate().slopes.size());
  parts_ = jet_parts(on_time ? slopes : working.size(), order);
  marks_ = pasts.marks.size() + pasts.repeats.size();
  sums_.assign(marks_ * (parts_ + 1), 0);
  running_.assign(parts_, 0);
  if (on_time) {
    accumulate_ages(coded, pasts, working, order);
    repeat_cycles(pasts);
  } else {
    accumulate_hazards(coded, pasts, working, order, scratch);
  }
}

void Exposure::find_log_factors(const Predictor& rate, const Points& block, const Vector& working) {
  const std::size_t count = padded(block.count);
  double* own = log_factor_.data();
  for (std::size_t j = 0; j < rate.slopes.size(); ++j) {
    const double slope = working[rate.slopes[j].coefficient];
    const double* z = block.column(rate.slopes[j].column);
    const double* rest = j > 0 ? own : rate.offset >= 0 ? block.column(rate.offset) : nullptr;
    if (rest != nullptr) {
      in_vectors(count, [=](std::size_t i) { own[i] = rest[i] + slope * z[i]; });
    } else {
      in_vectors(count, [=](std::size_t i) { own[i] = slope * z[i]; });
    }
  }
  for (std::size_t i = 0; rate.linear && i < count; ++i) own[i] = std::log1p(own[i]);
}

// Sums are in units of the greatest r up to their mark, so nothing overflows where r itself would.
// This gives each node its length times its r in that unit, and lists the runs of nodes.
std::size_t Exposure::weigh_nodes(const Kernel& kernel, const Pasts& pasts, std::size_t first,
                                  std::size_t mark) {
  const Points& block = pasts.blocks[first / Pasts::kNodesInBlock];
  const double* own = log_factor_.data();
  double* weight = weight_.data();
  runs_.clear();
  const auto add = [&](std::size_t begin, std::size_t end) {
    double greatest = greatest_;
    for (std::size_t i = begin; i < end; ++i) greatest = std::max(greatest, own[i]);
    for (std::size_t i = begin; i < end; ++i)
      weight[i] = std::max(own[i] - greatest, kLeastLogRatio);
    const double kept = greatest_ == -kInfinity ? 0
                        : greatest == greatest_ ? 1
                                                : std::exp(greatest_ - greatest);
    runs_.push_back({end, kept});
    greatest_ = greatest;
  };
  const std::size_t next = walk(
      pasts, first, mark, [&] { greatest_ = -kInfinity; }, add,
      [&](std::size_t at) { row(parts_)[at] = greatest_; });
  const std::size_t count = padded(block.count);
  std::fill(weight + block.count, weight + count, 0);
  kernel.exponentiate(weight, count);
  in_vectors(count,
             [=, length = block.hazard_weight.data()](std::size_t i) { weight[i] *= length[i]; });
  return next;
}

void Exposure::accumulate_ages(const CodedStresses& coded, const Pasts& pasts,
                               const Vector& working, Order order) {
  const Predictor& rate = coded.mode->rate();
  if (!rate.has_slopes()) return;
  const int slopes = order == Order::kValue ? 0 : static_cast<int>(rate.slopes.size());
  for (Buffer* row : {&weight_, &log_factor_}) grow(*row, Pasts::kNodesInBlock);
  const double* weight = weight_.data();
  for (std::size_t first = 0, mark = 1; first < pasts.nodes; first += Pasts::kNodesInBlock) {
    const Points& block = pasts.blocks[first / Pasts::kNodesInBlock];
    find_log_factors(rate, block, working);
    const std::size_t next = weigh_nodes(coded.kernel(), pasts, first, mark);
    // A run that the block cuts short is written too, and again when the next block ends it.
    const auto add_up = [&](int part, auto term) {
      double* sums = row(part) + mark;
      double sum = running_[part];
      std::size_t i = 0;
      for (const auto [end, kept] : runs_) {
        double own = 0;
        for (; i < end; ++i) own += term(i);
        *sums++ = sum = (kept == 0 ? 0 : kept * sum) + own;
      }
      running_[part] = sum;
    };
    add_up(0, [=](std::size_t i) { return weight[i]; });
    // A linear law's r has the slope z in place of r z, and no curvature.
    for (std::size_t i = 0; rate.linear && i < block.count; ++i) {
      weight_[i] *= std::exp(-log_factor_[i]);
    }
    for (int j = 0; j < slopes; ++j) {
      const double* z = block.column(rate.slopes[j].column);
      add_up(gradient_part(j), [=](std::size_t i) { return weight[i] * z[i]; });
      for (int k = 0; order == Order::kHessian && !rate.linear && k <= j; ++k) {
        const double* other = block.column(rate.slopes[k].column);
        add_up(hessian_part(slopes, j, k),
               [=](std::size_t i) { return weight[i] * z[i] * other[i]; });
      }
    }
    mark = next;
  }
}

void Exposure::repeat_cycles(const Pasts& pasts) {
  std::size_t mark = pasts.marks.size();
  double* log_greatest = row(parts_);
  for (const auto [within, whole, cycles] : pasts.repeats) {
    const double ratio =
        row(0)[within] == 0 ? 0 : std::exp(log_greatest[within] - log_greatest[whole]);
    for (std::size_t part = 0; part < parts_; ++part) {
      row(part)[mark] = cycles * row(part)[whole] + ratio * row(part)[within];
    }
    log_greatest[mark++] = log_greatest[whole];
  }
}

void Exposure::accumulate_hazards(const CodedStresses& coded, const Pasts& pasts,
                                  const Vector& working, Order order, Scratch& scratch) {
  double* sum = running_.data();
  const auto restart = [&] { std::fill_n(sum, parts_, 0); };
  const auto take = [&](std::size_t mark) {
    if (pasts.marks[mark].sum == Sum::kMixedHazard) take_logarithm(sum, working.size(), order);
    for (std::size_t part = 0; part < parts_; ++part) row(part)[mark] = sum[part];
  };
  for (std::size_t first = 0, mark = 1; first < pasts.nodes; first += Pasts::kNodesInBlock) {
    const Points& block = pasts.blocks[first / Pasts::kNodesInBlock];
    grow(jets_, block.count * parts_);
    coded.kernel().at_points(coded, block, working, order, scratch, jets_.data());
    const auto add = [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        const double* jet = &jets_[i * parts_];
        if (const double weight = block.hazard_weight[i]; weight != 0) {
          subtract_hazard(jet, weight, working.size(), order, sum);
        } else {
          for (std::size_t part = 0; part < parts_; ++part) sum[part] += jet[part];
        }
      }
    };
    mark = walk(pasts, first, mark, restart, add, take);
  }
}

}  // namespace accelife
