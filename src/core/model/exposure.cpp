#include "core/model/exposure.h"

#include "core/model/kernel.h"

namespace accelife {

void Exposure::accumulate(const CodedStresses& coded, const std::vector<Piece>& pieces,
                          const Vector& working, Order order, Scratch& scratch) {
  const bool on_time = coded.mode->on_time;
  const int slopes = static_cast<int>(coded.mode->rate().slopes.size());
  parts_ = jet_parts(on_time ? slopes : working.size(), order);
  carried_.assign(pieces.size() * parts_, 0);
  if (on_time) {
    accumulate_age(coded, pieces, working, order);
  } else {
    accumulate_shift(coded, pieces, working, order, scratch);
  }
}

// Only ratios of r enter, so nothing overflows where r itself would.
void Exposure::accumulate_age(const CodedStresses& coded, const std::vector<Piece>& pieces,
                              const Vector& working, Order order) {
  const Coding& coding = *coded.coding;
  const Predictor& rate = coded.mode->rate();
  const int slopes = order == Order::kValue ? 0 : static_cast<int>(rate.slopes.size());
  Vector slope(slopes);
  double log_factor = 0;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const double log_earlier = log_factor;
    log_factor = coding.log_factor(rate, working, *coded.stresses, pieces[k].row);
    if (pieces[k].is_first()) continue;
    const Piece& earlier = pieces[k - 1];
    const double* before = carried(k - 1);
    double* now = &carried_[k * parts_];
    const double lived = before[0] + (pieces[k].start - earlier.start) / coding.time_scale;
    now[0] = lived * std::exp(log_earlier - log_factor);

    // The derivatives are means, weighted by the exposure before the last piece and within it.
    const double older = before[0] / lived;
    for (int i = 0; i < slopes; ++i) {
      slope[i] = coding.coded(*coded.stresses, earlier.row, rate.slopes[i].column);
      if (rate.linear) slope[i] *= std::exp(-log_earlier);
      now[gradient_part(i)] = older * before[gradient_part(i)] + (1 - older) * slope[i];
      // Under a linear law r has no curvature.
      for (int j = 0; order == Order::kHessian && !rate.linear && j <= i; ++j) {
        const int both = hessian_part(slopes, i, j);
        now[both] = older * before[both] + (1 - older) * slope[i] * slope[j];
      }
    }
  }
}

void Exposure::accumulate_shift(const CodedStresses& coded, const std::vector<Piece>& pieces,
                                const Vector& working, Order order, Scratch& scratch) {
  changes_.clear();
  changes_.reserve(2 * pieces.size());
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    if (pieces[k].is_first()) continue;
    changes_.add(pieces[k].start, pieces[k - 1].row, 1);
    changes_.add(pieces[k].start, pieces[k].row, -1);
  }
  if (changes_.count == 0) return;
  changes_.code_at_rows(coded);
  grow(at_changes_, changes_.count * parts_);
  coded.kernel().at_points(coded, changes_, working, order, scratch, at_changes_.data());

  const double* change = at_changes_.data();
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    if (pieces[k].is_first()) continue;
    for (std::size_t part = 0; part < parts_; ++part) {
      carried_[k * parts_ + part] = carried(k - 1)[part] + (change[part] + change[parts_ + part]);
    }
    change += 2 * parts_;
  }
}

}  // namespace accelife
