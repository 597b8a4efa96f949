// A point is a time and a stress history. Every objective and prediction is made of weighted log
// survivals and log hazards at points, which are laid out here for the kernels.
#pragma once

#include "core/model/coding.h"
#include "core/numeric/buffer.h"

namespace accelife {

// The model that points are evaluated under, apart from its coefficients.
struct CodedStresses {
  const Coding* coding;
  const Stresses* stresses;

  const Layout& layout() const { return *coding->layout; }
  const Kernel& kernel() const { return layout().mode().family->kernel(); }
};

struct Points {
  std::size_t count = 0;
  bool has_hazard = false;
  Buffer time;  // on the user's scale until code() is called
  Buffer log_time;
  Buffer survival_weight;
  Buffer hazard_weight;
  BufferOf<int> history;
  Buffer stress;  // at constant stress: each coded column, padded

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
    has_hazard |= on_hazard != 0;
  }

  // Pads the points and puts them on the working scale.
  void code(const CodedStresses& coded);

  const double* column(int j) const { return stress.data() + j * padded(count); }
};

}  // namespace accelife
