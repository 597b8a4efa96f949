// The ends of several searches of one objective, and which of them to believe.
#pragma once

#include <cstdint>

#include "core/fit/region.h"
#include "core/fit/starts.h"

namespace accelife {

class ModeFits;

enum class Verdict : std::uint8_t { kMemberIsBest, kLimitIsBetter, kOnlyLimit };

class Minima {
 public:
  // `modes` is for a compound layout.
  Minima(const Coding& coding, const Sample& sample, const ModeFits* modes = nullptr)
      : coding_(coding), sample_(sample), modes_(modes) {}

  void add(const Minimum& minimum);

  // The lowest minimum, unless a search that found none went lower. The likelihood has no bound
  // where a threshold meets a failure, so searches that end there do not count.
  const Minimum& best() const;

  // Takes up the lowest search that ran out of iterations.
  void go_on(Function& objective, const Region& region, const Search& search);

  // Does the family's limit, if it has one (see family.h), fit better than any minimum?
  Verdict compare_with_limit(Function& objective, const Region& region, const Starts& starts);

 private:
  const Mode& mode() const { return coding_.layout->mode(); }
  bool is_on_ridge(const Minimum& lost) const;
  double lowest_on_ridge(Function& objective, const Region& region, const Vector& from);
  bool is_lost_towards_limit(const Region& region) const;

  const Coding& coding_;
  const Sample& sample_;
  const ModeFits* modes_;
  Minimum found_;
  Minimum lost_;
  Minimum on_ridge_;  // lost on the way to the limit, or to the first failure
};

}  // namespace accelife
