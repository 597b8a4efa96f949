#include "core/model/points.h"

#include "core/model/kernel.h"

namespace accelife {

void Points::pad() {
  for (std::size_t i = count; i < padded(count); ++i) {
    time[i] = time[0];
    history[i] = history[0];
    survival_weight[i] = hazard_weight[i] = 0;
  }
}

void Points::scale_times(const CodedStresses& coded) {
  coded.kernel().scale_times(time.data(), log_time.data(), padded(count),
                             1 / coded.coding->time_scale);
}

void Points::code_at_rows(const CodedStresses& coded) {
  pasts.marks.clear();
  if (count == 0) return;
  pad();
  scale_times(coded);
  const Coding& coding = *coded.coding;
  const std::size_t stride = padded(count);
  const int columns = coding.layout->columns();
  grow(stress, columns * stride);
  for (int j = 0; j < columns; ++j) {
    coded.kernel().gather(coded.stresses->columns[j], history.data(), stride, coding.centre[j],
                          1 / coding.scale[j], &stress[j * stride]);
  }
}

void Points::code(const CodedStresses& coded) {
  if (count == 0 || !coded.stresses->stepped()) return code_at_rows(coded);
  pad();
  lay_out_pasts(coded, *this);
  scale_times(coded);
}

}  // namespace accelife
