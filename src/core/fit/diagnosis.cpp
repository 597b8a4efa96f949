#include "core/fit/diagnosis.h"

namespace accelife {
namespace {

// Has the fitted distribution shrunk to a point at some failure's stress?
bool has_no_scatter(const Vector& working, const Coding& coding, const Sample& sample) {
  const Mode& mode = coding.layout->mode();
  const Family& family = *mode.family;
  for (std::size_t i = 0, tried = 0; i < sample.rows && tried < 20; ++i) {
    if (sample.status_of(i) == kSurvived) continue;
    ++tried;
    const std::size_t row = sample.stresses->row_at(sample.history_of(i), sample.time[i]);
    const Parameters parameters = coding.parameters(mode, working, *sample.stresses, row);
    const double early = family.quantile(parameters, Probability::from_cumhaz(0.3));
    const double late = family.quantile(parameters, Probability::from_cumhaz(1.4));
    if (late - early < 1e-5 * late) return true;
  }
  return false;
}

// The coefficient that moves most for its size. `a` follows any other, so it is the last resort.
Diagnosis blame(Problem problem, const Minimum& minimum, const Layout& layout) {
  const int a = layout.rate().intercept;
  Diagnosis result = {problem, a, 0};
  double most = -1;
  for (int i = 0; i < minimum.drift.size(); ++i) {
    const double motion =
        std::abs(minimum.drift[i]) / (1 + std::abs(minimum.at[i])) * (i == a ? 0.01 : 1);
    if (motion > most) {
      most = motion;
      result = {problem, i, minimum.drift[i] > 0 ? 1 : -1};
    }
  }
  return result;
}

}  // namespace

Diagnosis diagnose(const Minimum& minimum, const Coding& coding, const Sample& sample) {
  if (minimum.converged()) return {};
  if (minimum.stop == Stop::kNotFinite) return {Problem::kNotFinite};
  const Layout& layout = *coding.layout;
  if (has_no_scatter(minimum.at, coding, sample))
    return blame(Problem::kNoScatter, minimum, layout);
  if (minimum.stop == Stop::kRunaway) return blame(Problem::kRunaway, minimum, layout);
  if (minimum.stop == Stop::kFlat) return blame(Problem::kFlat, minimum, layout);
  return {Problem::kNotConverged};
}

const char* name_of(Problem problem) {
  constexpr std::array<const char*, 13> kNames = {
      "none",       "not_converged",  "no_failures", "collinear", "failures_collinear",
      "one_sided",  "too_few_points", "no_scatter",  "runaway",   "flat",
      "only_limit", "rate_lost",      "not_finite"};
  return kNames[static_cast<std::size_t>(problem)];
}

}  // namespace accelife
