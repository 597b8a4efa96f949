// One failure mode of a model, as a plain model of its own. The kernel sees only these.
#pragma once

#include "core/model/points.h"

namespace accelife {

struct ModeView {
  Coding coding;
  Stresses stresses;
  int first = 0;  // its first coefficient in the whole model

  void set(const Coding& whole, const Stresses& all, std::size_t mode) {
    const Layout& own = whole.layout->alone(mode);
    const int column = whole.layout->modes()[mode].first_column;
    first = whole.layout->modes()[mode].rate().intercept;
    coding = {&own, whole.time_scale, part(whole.centre, column, own.columns()),
              part(whole.scale, column, own.columns()), whole.batch_effect};
    stresses = all;
    stresses.columns.assign(all.columns.begin() + column,
                            all.columns.begin() + column + own.columns());
  }

  int size() const { return coding.layout->size(); }
  CodedStresses coded() const { return coded_stresses(coding, stresses); }

  // Its own part of something that the whole model has for each coefficient.
  Vector own(const Vector& whole) const { return part(whole, first, size()); }
  Box own(const Box& whole) const {
    Box box;
    box.lower = own(whole.lower);
    box.upper = own(whole.upper);
    return box;
  }

  void add(const Vector& own, Vector& whole) const {
    for (int i = 0; i < size(); ++i) whole[first + i] += own[i];
  }
  void add(const Matrix& own, Matrix& whole) const {
    for (int i = 0; i < size(); ++i) {
      for (int j = 0; j < size(); ++j) whole(first + i, first + j) += own(i, j);
    }
  }

 private:
  static Vector part(const Vector& whole, int first, int size) {
    Vector own(size);
    for (int i = 0; i < size; ++i) own[i] = whole[first + i];
    return own;
  }
};

}  // namespace accelife
