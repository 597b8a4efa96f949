#include "core/inference/failure_count.h"

#include <algorithm>
#include <numeric>

namespace accelife {
namespace {

// A stretch lasts for this many expected jumps at its fastest rate. More than kMostJumps of them
// have a chance below 1e-19.
constexpr double kMeanJumps = 64;
constexpr int kMostJumps = 150;

// No state that the band can reach is left faster.
double fastest_rate(const FailureChain& chain, const Band& band) {
  const auto first = chain.at_risk.begin() + static_cast<std::ptrdiff_t>(band.first);
  return chain.moves.empty() ? *first : *std::max_element(first, chain.at_risk.end());
}

// The band after a Poisson number of jumps. It is shown to `visit` after each number in turn.
template <class Visit>
Band after_jumps(const FailureChain& chain, Band band, double mean_jumps, Visit visit) {
  const double rate = fastest_rate(chain, band);
  Band later;
  double poisson = std::exp(-mean_jumps);
  for (int jumps = 1; jumps <= kMostJumps; ++jumps) {
    visit(band);
    later.add(band, poisson);
    chain.jump(band, rate);
    poisson *= mean_jumps / jumps;
  }
  later.trim();
  return later;
}

Band states_at(const FailureChain& chain, double cumhaz, Executor& executor) {
  Band band = chain.start;
  while (!band.chance.empty() && cumhaz > 0) {
    executor.poll();
    const double rate = fastest_rate(chain, band);
    const double step = std::min(cumhaz, kMeanJumps / rate);
    band = after_jumps(chain, band, rate * step, [](const Band& /*band*/) {});
    cumhaz -= step;
  }
  return band;
}

std::vector<double> values_in(const FailureChain& chain, const StateMean::Value& value,
                              double group = 1) {
  std::vector<double> values(chain.at_risk.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = value(group * chain.at_risk[j], chain.to_come[j]);
  }
  return values;
}

}  // namespace

CountMean::CountMean(const FailureChain& chain, std::vector<double> values, Executor& executor)
    : at_risk_(chain.at_risk), values_(std::move(values)) {
  if (at_risk_.empty()) return;
  if (!chain.moves.empty() ||
      at_risk_.front() - at_risk_.back() > static_cast<double>(at_risk_.size()) - 0.5) {
    uniformise(chain, executor);
    return;
  }
  long double sum = 0;
  for (const double units : at_risk_) {
    log_choose_.push_back(static_cast<double>(sum));
    sum += std::log(units / static_cast<double>(log_choose_.size()));
  }
}

void CountMean::uniformise(const FailureChain& chain, Executor& executor) {
  double start = 0;
  for (Band band = chain.start; !band.chance.empty();) {
    executor.poll();
    Stretch stretch = {start, fastest_rate(chain, band), {}};
    band = after_jumps(chain, band, kMeanJumps, [&](const Band& now) {
      stretch.terms.push_back(
          std::inner_product(now.chance.begin(), now.chance.end(), &values_[now.first], 0.0));
    });
    start += kMeanJumps / stretch.rate;
    stretches_.push_back(std::move(stretch));
  }
  stretches_.push_back({start, 0, {}});
}

// Sums outwards from the likeliest count, until the terms no longer matter.
double CountMean::binomial_mean(double cumhaz) const {
  const double likeliest = -std::expm1(-cumhaz) * at_risk_[0];
  const auto peak =
      static_cast<std::size_t>(std::min(likeliest, static_cast<double>(at_risk_.size() - 1)));
  const double odds = std::expm1(std::min(cumhaz, 700.0));
  const auto ratio_after = [&](std::size_t j) {
    return odds * at_risk_[j] / static_cast<double>(j + 1);
  };
  double sum = values_[peak];
  double term = 1;
  for (std::size_t j = peak; j > 0 && term > kNegligibleChance; --j) {
    term /= ratio_after(j - 1);
    sum += term * values_[j - 1];
  }
  term = 1;
  for (std::size_t j = peak + 1; j < values_.size() && term > kNegligibleChance; ++j) {
    term *= ratio_after(j - 1);
    sum += term * values_[j];
  }
  return sum * std::exp(log_choose_[peak] + static_cast<double>(peak) * log1mexp(-cumhaz) -
                        at_risk_[peak] * cumhaz);
}

double CountMean::at(double cumhaz) const {
  if (values_.empty() || cumhaz == kInfinity) return 0;
  if (stretches_.empty()) return cumhaz > 0 ? binomial_mean(cumhaz) : values_[0];
  const Stretch& stretch =
      *(std::partition_point(stretches_.begin() + 1, stretches_.end(),
                             [&](const Stretch& later) { return later.start < cumhaz; }) -
        1);
  const double mean_jumps = stretch.rate * (cumhaz - stretch.start);
  double poisson = std::exp(-mean_jumps);
  double sum = 0;
  int jumps = 0;
  for (const double term : stretch.terms) {
    sum += poisson * term;
    poisson *= mean_jumps / ++jumps;
    if (jumps > mean_jumps && poisson < kNegligibleChance) break;
  }
  return sum;
}

StateMean::StateMean(const Cohort& cohort, double adapts_at, const Value& value, Executor& executor)
    : StateMean(chain_of(cohort), value, executor, cohort.stop.group, adapts_at) {}

// Once the rule has adapted, the groups that are left are a type II test of their own.
StateMean::StateMean(const FailureChain& chain, const Value& value, Executor& executor,
                     double group, double adapts_at)
    : planned_(chain, values_in(chain, value), executor), group_(group), adapts_at_(adapts_at) {
  if (adapts_at == kInfinity || chain.at_risk.empty()) return;
  const Band found = states_at(chain, adapts_at, executor);
  for (std::size_t j = found.first; j < found.end(); ++j) {
    const std::vector<double> none(static_cast<std::size_t>(chain.to_come[j]));
    const FailureChain rest = chain_of_scheme(chain.at_risk[j] / group, 1, none);
    branches_.push_back(
        {found.chance[j - found.first], CountMean(rest, values_in(rest, value, group), executor)});
  }
}

double StateMean::at(double cumhaz) const {
  if (cumhaz <= adapts_at_) return planned_.at(cumhaz);
  double sum = 0;
  for (const Branch& branch : branches_) {
    sum += branch.chance * branch.mean.at(group_ * (cumhaz - adapts_at_));
  }
  return sum;
}

}  // namespace accelife
