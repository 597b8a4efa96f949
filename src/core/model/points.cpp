#include "core/model/points.h"

#include "core/model/kernel.h"

namespace accelife {

void Points::code(const CodedStresses& coded) {
  if (count == 0) return;
  const Coding& coding = *coded.coding;
  const Stresses& stresses = *coded.stresses;
  const std::size_t stride = padded(count);
  for (std::size_t i = count; i < stride; ++i) {
    time[i] = time[0];
    history[i] = history[0];
    survival_weight[i] = hazard_weight[i] = 0;
  }
  coding.form.kernel->scale_times(time.data(), log_time.data(), stride, 1 / coding.time_scale);
  if (stresses.stepped()) return;

  const int columns = coding.form.columns();
  grow(stress, (columns + 1) * stride);
  const auto gather = [&](int j, const double* from, double centre, double factor) {
    coding.form.kernel->gather(from, history.data(), stride, centre, factor, &stress[j * stride]);
  };
  for (int j = 0; j < columns; ++j) {
    gather(j, stresses.columns[j], coding.centre[j], 1 / coding.scale[j]);
  }
  if (stresses.offset != nullptr) gather(columns, stresses.offset, coding.offset_centre, 1);
}

}  // namespace accelife
