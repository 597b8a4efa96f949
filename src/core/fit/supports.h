// Which families, laws, data and estimators combine. All do, but for the pairs in one table.
// R/conflicts.R has their words, and shows them in the manual.
#pragma once

#include <vector>

#include "core/data/design.h"
#include "core/model/layout.h"
#include "core/objective/estimator.h"

namespace accelife {

// As much as is known of the data. Any of these may be null.
struct KnownData {
  const Stresses* stresses = nullptr;
  const Sample* sample = nullptr;
  const Design* design = nullptr;
};

struct Support {
  const char* conflict = nullptr;  // the name of the first pair that has no definition

  std::size_t mode = 0;

  explicit operator bool() const { return conflict == nullptr; }
};

Support supports(const Layout& layout, const KnownData& data = {}, const Estimator& estimator = {});

// The names of all such pairs.
std::vector<const char*> conflict_names();

}  // namespace accelife
