#include "core/objective/estimators.h"

namespace accelife {
namespace {

// Calls visit(time, history, weight, position) for each tie of failures. Anderson and Darling's
// terms are linear in the rank, so a tie has one term at its mean rank. Each term by itself is
// least where F is at its position, which is why a sum over failures alone suits censored data.
template <class Visit>
void for_each_mean_position(const Ranks& ranks, const Estimator& estimator, Visit visit) {
  for (const RankedLevel& level : ranks.levels()) {
    for (std::size_t i = level.begin; i < level.end; ++i) {
      const Tie& tie = ranks.ties()[i];
      if (tie.failures == 0) continue;
      const double rank = tie.rank_before + (tie.failures + 1) / 2 * tie.rank_step;
      visit(tie.time, level.history, 2 * tie.failures, estimator.position(rank, level.units));
    }
  }
}

double least_distance(const Ranks& ranks, const Estimator& estimator) {
  if (!estimator.anderson_darling()) return 0;
  double sum = 0;
  for_each_mean_position(ranks, estimator, [&](double, std::size_t, double weight, double p) {
    const double below = estimator.method == Method::kAde ? p * std::log(p) : p;
    sum -= weight * (below + (1 - p) * std::log(1 - p));
  });
  return sum;
}

double usual_excess(const Ranks& ranks, const Estimator& estimator) {
  double sum = 0;
  for (const RankedLevel& level : ranks.levels()) {
    const Tie& last = ranks.ties()[level.end - 1];
    const double reached = (last.rank_before + last.failures * last.rank_step) / level.units;
    if (estimator.method == Method::kWls) {
      sum += reached * level.units;
    } else if (estimator.method == Method::kPce) {
      sum += std::log1p(reached * level.units);
    } else if (estimator.anderson_darling()) {
      sum += estimator.method == Method::kAde ? reached : square(reached) / 2;
    } else {
      sum += square(reached) * (0.5 - reached / 3);
    }
  }
  return sum;
}

// The weight and the target are functions of a rank and its level's units.
template <class Weight, class Target>
void add_distances(const Ranks& ranks, Weight weight_of, Target target_of, Terms& terms) {
  for (const RankedLevel level : ranks.levels()) {
    const double n = level.units;
    for (std::size_t i = level.begin; i < level.end; ++i) {
      const Tie& tie = ranks.ties()[i];
      if (tie.failures <= 0) continue;
      // Tied failures make one term: their targets' weighted mean, and the scatter about it.
      double total = weight_of(tie.rank_before + tie.rank_step, n);
      double mean = target_of(tie.rank_before + tie.rank_step, n);
      for (std::int64_t k = 2; static_cast<double>(k) <= tie.failures; ++k) {
        const double rank = tie.rank_before + static_cast<double>(k) * tie.rank_step;
        const double weight = weight_of(rank, n);
        const double deviation = target_of(rank, n) - mean;
        terms.add_constant(weight * total / (total + weight) * square(deviation));
        total += weight;
        mean += deviation * weight / total;
      }
      terms.add_distance(tie.time, level.history, total, mean);
    }
  }
}

}  // namespace

void add_likelihood(const Observation& row, bool mass_at_zero, Terms& terms) {
  if (mass_at_zero && row.status != kSurvived && row.upper == 0) {
    terms.add_between(0, kFirstInstant, row.history, row.count);
  } else if (row.status <= kFailed) {
    terms.add_outcome(row.time, row.history, row.count, row.status == kFailed);
  } else {
    terms.add_between(row.last_working(), row.upper, row.history, row.count);
  }
  if (row.entry > 0) terms.add_outcome(row.entry, row.history, -row.count, false);
}

void likelihood_terms(const Sample& sample, std::size_t begin, std::size_t end, bool mass_at_zero,
                      Terms& terms) {
  terms.reset(2 * (end - begin), 2 * (end - begin), 0);
  for (std::size_t i = begin; i < end; ++i) {
    if (sample.count_of(i) != 0) add_likelihood(observation_of(sample, i), mass_at_zero, terms);
  }
}

void spacing_terms(const Ranks& ranks, Spacings spacings, bool mass_at_zero, Terms& terms) {
  const std::size_t ties = ranks.ties().size();
  terms.reset(3 * ties + ranks.levels().size(), 2 * ties, 0);
  for (const RankedLevel& level : ranks.levels()) {
    const double weight = spacings == Spacings::kWeighted ? 1 / (level.units + 1) : 1;
    double last_failure = 0;
    for (std::size_t i = level.begin; i < level.end; ++i) {
      const Tie& tie = ranks.ties()[i];
      const bool in_mass = mass_at_zero && tie.time == 0;
      if (tie.failures > 0) {
        const double time = in_mass ? kFirstInstant : tie.time;
        terms.add_between(last_failure, time, level.history, weight * (in_mass ? tie.failures : 1));
        last_failure = time;
      }
      if (tie.failures > 1 && !in_mass) {
        terms.add_outcome(tie.time, level.history, weight * (tie.failures - 1), true);
      }
      if (tie.survivors > 0) {
        terms.add_survival_after_gap(tie.time, level.history, weight * tie.survivors);
      }
    }
    if (spacings != Spacings::kNoTail && last_failure > 0) {
      terms.add_survival_after_gap(last_failure, level.history, weight);
    }
  }
}

void distance_terms(const Ranks& ranks, const Estimator& estimator, Terms& terms) {
  const auto position = [a = estimator.rank_offset()](double rank, double n) {
    return plotting_position(rank, n, a);
  };
  const auto log_position = [&](double rank, double n) { return std::log(position(rank, n)); };
  const auto alike = [](double /*rank*/, double /*n*/) { return 1.0; };
  const auto precision = [](double rank, double n) {
    return square(n + 1) * (n + 2) / (rank * (n - rank + 1));
  };
  terms.reset(0, 0, ranks.ties().size());
  terms.measure_distance_by(estimator.method == Method::kPce ? LossKind::kLogDistance
                                                             : LossKind::kDistance);
  if (estimator.method == Method::kPce) return add_distances(ranks, alike, log_position, terms);
  if (estimator.method == Method::kWls) return add_distances(ranks, precision, position, terms);
  add_distances(ranks, alike, position, terms);
}

void anderson_darling_terms(const Ranks& ranks, const Estimator& estimator, bool mass_at_zero,
                            Terms& terms) {
  const bool both_tails = estimator.method == Method::kAde;
  const std::size_t ties = ranks.ties().size();
  terms.reset(both_tails ? 2 * ties : 0, both_tails ? ties : 0, both_tails ? 0 : ties);
  terms.measure_distance_by(LossKind::kRightTail);
  const auto add = [&](double time, std::size_t history, double weight, double position) {
    if (mass_at_zero && time == 0) time = kFirstInstant;
    if (!both_tails) return terms.add_distance(time, history, weight, position);
    terms.add_between(0, time, history, weight * position);
    terms.add_survival_after_gap(time, history, weight * (1 - position));
  };
  for_each_mean_position(ranks, estimator, add);
}

double misfit_of(double distance, const Ranks& ranks, const Estimator& estimator) {
  if (estimator.method == Method::kRank) return 0;
  return (distance - least_distance(ranks, estimator)) / usual_excess(ranks, estimator);
}

}  // namespace accelife
