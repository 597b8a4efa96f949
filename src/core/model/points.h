// A point is a time and a stress history. Every objective and prediction is made of weighted log
// survivals and log hazards at points, which are laid out here for the kernels.
#pragma once

#include <vector>

#include "core/model/coding.h"
#include "core/model/pasts.h"
#include "core/numeric/buffer.h"

namespace accelife {

// What points are evaluated under, apart from the coefficients.
struct CodedStresses {
  const Coding* coding = nullptr;
  const Stresses* stresses = nullptr;
  const Mode* mode = nullptr;

  const Kernel& kernel() const { return mode->family->kernel(); }
};

// For a plain layout.
inline CodedStresses coded_stresses(const Coding& coding, const Stresses& stresses) {
  return {&coding, &stresses, &coding.layout->mode()};
}

struct Points {
  std::size_t count = 0;
  bool has_hazard = false;
  Buffer time;  // on the user's scale until code() is called
  Buffer log_time;
  Buffer survival_weight;
  Buffer hazard_weight;
  BufferOf<int> history;
  Buffer stress;  // each coded column at the points' own times, padded
  Pasts pasts;    // empty at constant stress

  void clear() {
    count = 0;
    has_hazard = false;
  }

  // Makes room for this many points in all. add() does not check.
  void reserve(std::size_t points) {
    if (time.size() >= padded(points)) return;
    for (Buffer* row : {&time, &log_time, &survival_weight, &hazard_weight}) {
      row->resize(padded(points));
    }
    history.resize(padded(points));
  }

  void add(double at, std::size_t of_history, double on_survival, double on_hazard = 0) {
    time[count] = at;
    history[count] = static_cast<int>(of_history);
    survival_weight[count] = on_survival;
    hazard_weight[count++] = on_hazard;
    if (on_hazard != 0) has_hazard = true;
  }

  // Pads the points and puts them on the working scale.
  void code(const CodedStresses& coded);
  // The same, where `history` names rows of the stresses, each held from time 0.
  void code_at_rows(const CodedStresses& coded);

  const double* column(int j) const { return stress.data() + j * padded(count); }

 private:
  void pad();
  void scale_times(const CodedStresses& coded);
};

}  // namespace accelife
