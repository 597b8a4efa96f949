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
  const Kernel& kernel = coded.kernel();
  kernel.scale_times(time.data(), log_time.data(), stride, 1 / coding.time_scale);
  if (stresses.stepped()) return;

  const int columns = coding.layout->columns();
  grow(stress, columns * stride);
  for (int j = 0; j < columns; ++j) {
    kernel.gather(stresses.columns[j], history.data(), stride, coding.centre[j],
                  1 / coding.scale[j], &stress[j * stride]);
  }
}

}  // namespace accelife
