// The ends of several searches of one objective, and which of them to believe.
#pragma once

#include <cstdint>

#include "core/fit/region.h"
#include "core/fit/starts.h"

namespace accelife {

enum class Verdict : std::uint8_t { kMemberIsBest, kLimitIsBetter, kOnlyLimit };

class Minima {
 public:
  Minima(const Coding& coding, const Sample& sample) : coding_(coding), sample_(sample) {}

  // For a plain layout.
  void add(const Minimum& minimum);
  // For any. A search is on a ridge if it was lost on the way to a limit, or to the first failure.
  void add(const Minimum& minimum, bool is_on_ridge);

  // The lowest minimum, unless a search that found none went lower. The likelihood has no bound
  // where a threshold meets a failure, so searches that end there do not count.
  const Minimum& best() const;

  // Takes up the lowest search that ran out of iterations.
  void go_on(Function& objective, const Region& region, const Search& search);

  // Does the family's limit, if it has one (see family.h), fit better than any minimum?
  Verdict compare_with_limit(Function& objective, const Region& region, const Starts& starts);

 private:
  const Mode& mode() const { return coding_.layout->mode(); }
  double lowest_on_ridge(Function& objective, const Region& region, const Vector& from);
  bool is_lost_towards_limit(const Region& region) const;

  const Coding& coding_;
  const Sample& sample_;
  Minimum found_;
  Minimum lost_;
  Minimum on_ridge_;
};

}  // namespace accelife
