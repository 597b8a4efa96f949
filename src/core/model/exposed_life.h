// The life that one failure mode would give under cumulative exposure: where stress changes and
// acts on time.
#pragma once

#include <vector>

#include "core/data/history.h"
#include "core/model/coding.h"
#include "core/model/life.h"

namespace accelife {

class ExposedLife final : public Life {
 public:
  ExposedLife(const Model& model, const Mode& mode, const History& history);

  bool valid() const override { return valid_; }
  double cumhaz(double time) const override { return time > 0 ? cumhaz_of(age_at(time)) : 0; }
  double log_cumhaz(double time) const override;
  double log_hazard(double time) const override;
  double time_at(Probability probability) const override;
  Flaw first_flaw(double until) const override;

 private:
  // An integral of r, as a time at the greatest r in it, so that nothing overflows.
  struct Age {
    double log_factor = -kInfinity;
    double time = 0;

    void add(Age more);
    double time_under(double other_log_factor) const;
  };

  // A piece of the first cycle, and after those one that stands for its end.
  struct Piece {
    std::size_t row;
    Age age;                // at its start, in terms of an r that is at least that of its first row
    double log_factor;      // of that row
    Parameters parameters;  // at the age's r
    double cumhaz;          // at its start
  };

  double log_factor_at(const Vector& columns) const;
  Parameters parameters_of(Age age) const;
  double cumhaz_of(Age age) const;
  Age gain(std::size_t row, double phase) const;
  Age age_at(double time) const;
  double time_of(Age age) const;
  double time_in(const Piece& piece, Age age) const;

  Model model_;
  const Mode& mode_;
  History history_;
  Vector columns_;  // of the first row, whose shapes hold throughout
  bool valid_ = true;
  std::vector<Piece> pieces_;
};

}  // namespace accelife
