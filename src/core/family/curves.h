// A family's curves as expressions, and the tapes that evaluate them.
#pragma once

#include <functional>

#include "core/family/family.h"
#include "core/tape/derivative.h"
#include "core/tape/tape.h"

namespace accelife {

struct Variables {
  Expr time;
  std::vector<Expr> parameter;  // their values
};

struct Definition {
  Expr log_cumhaz;
  Expr log_hazard = {};  // if not given, it is derived
  // A user's formula as it was stated, with the values that it may take.
  Expr stated = {};
  Range allowed = kAnyNumber;
};

using Define = std::function<Definition(const Variables&)>;

// What is wanted of a few points. The first row is always log H.
enum class Probe : std::uint8_t {
  kTails,   // then log h
  kSearch,  // then the slope of log H in log t
  kCheck,   // then the logarithm of that slope, and the formula as stated
  kStart    // then the logarithm of that slope, and the derivatives of both in each link
};

// The points of one probe, and the distance between the rows of its result.
constexpr std::size_t kProbe = 32;

struct Probed {
  alignas(64) std::array<double, (2 + 2 * kMostParameters) * kProbe> rows;

  double at(int row, std::size_t point = 0) const { return rows[row * kProbe + point]; }
  double log_cumhaz(std::size_t point = 0) const { return at(0, point); }
  double second(std::size_t point = 0) const { return at(1, point); }
  double log_cumhaz_by(int k, std::size_t point = 0) const { return at(2 + 2 * k, point); }
  double second_by(int k, std::size_t point = 0) const { return at(3 + 2 * k, point); }
};

// It never changes, and so serves any number of threads.
class Curves {
 public:
  Curves(const TapeRunner& runner, const Traits& traits, const Define& define);

  const Traits& traits() const { return traits_; }
  // Do the signs of its terms show that H is defined and rises, whatever the parameters are?
  bool is_proven() const { return proven_; }
  Range allowed() const { return allowed_; }

  void fill(const FamilyBlock& block) const;
  int workspace_rows() const { return workspace_rows_; }

  void probe(Probe wanted, const Parameters& parameters, const double* log_time, std::size_t count,
             Probed& result) const;

 private:
  static int block_tape(Order order, bool with_hazard, bool by_clock) {
    return 4 * static_cast<int>(order) + 2 * static_cast<int>(with_hazard) +
           static_cast<int>(by_clock);
  }

  const TapeRunner& runner_;
  Traits traits_;
  bool proven_ = false;
  Range allowed_ = kAnyNumber;
  int workspace_rows_ = 0;
  std::array<Tape, 12> for_blocks_;
  std::array<Tape, 4> for_probes_;
};

}  // namespace accelife
