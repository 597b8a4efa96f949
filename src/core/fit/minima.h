// The ends of several searches of one objective, and which of them to believe.
#pragma once

#include <cstdint>
#include <map>

#include "core/fit/fitter.h"

namespace accelife {

enum class Verdict : std::uint8_t { kMemberIsBest, kLimitIsBetter, kOnlyLimit };

class Minima {
 public:
  explicit Minima(const Fitter& fitter) : fitter_(fitter) {}

  void add(const Minimum& minimum);

  // The lowest minimum, unless a search that found none went lower. The likelihood has no bound
  // where a threshold meets a failure, so searches that end there do not count.
  const Minimum& best() const;

  // Takes up the lowest search that ran out of iterations.
  void go_on(Function& objective, const Search& search);

  // Does the limit of mode `m`'s family, if it has one (see family.h), fit better than any minimum?
  Verdict compare_with_limit(std::size_t m, Function& objective);

 private:
  const std::vector<Mode>& modes() const { return fitter_.coding().layout->modes(); }
  double log_vanishing_shape(const Mode& mode, const Minimum& lost) const;
  std::size_t blamed_mode(const Minimum& lost) const;
  double lowest_on_ridge(const Mode& mode, Function& objective, const Vector& from);
  bool is_lost_towards_limit(const Mode& mode) const;

  const Fitter& fitter_;
  Minimum found_;
  Minimum lost_;
  Minimum on_ridge_;  // lost on the way to a limit, or to the first failure
  std::map<std::size_t, Minimum> towards_limit_;  // of the former, each mode's lowest
};

}  // namespace accelife
