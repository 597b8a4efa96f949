#include "core/inference/failures_to_come.h"

#include "core/numeric/variates.h"

namespace accelife {
namespace {

double expected_count(const std::vector<Binomial>& parts) {
  double sum = 0;
  for (const auto& [trials, chance] : parts) sum += trials * chance;
  return sum;
}

}  // namespace

// Without a rate, units cannot fail.
double FailuresToCome::chance_of(const Life& life, const Survivors& group) const {
  return life.valid() ? -std::expm1(-cumhaz_ahead(life, group.age, horizon_)) : 0;
}

void FailuresToCome::assign_life(const Model& model, std::size_t history, UnitLife& life) const {
  life.assign(model, fleet_.stresses, history,
              model.with_rates(fleet_.acting, {fleet_.stresses, history}));
}

void FailuresToCome::parts_under(const Model& model, const std::vector<double>& effects,
                                 std::vector<Binomial>& parts) const {
  parts.clear();
  UnitLife life;
  for (std::size_t i = 0; i < fleet_.units.size() && !model.lacks_failures(); ++i) {
    const Survivors& group = fleet_.units[i];
    if (i == 0 || group.history != fleet_.units[i - 1].history) {
      const double effect = effects.empty() ? 0 : effects[fleet_.stresses.batch_of(group.history)];
      assign_life(model.in_batch(effect), group.history, life);
    }
    parts.push_back({group.count, chance_of(life, group)});
  }
}

// A tested batch's effect is taken to be normal about its estimate.
std::vector<double> FailuresToCome::draw_effects(const Model& model, StreamKey key) const {
  if (!model.layout().has_batches()) return {};
  std::vector<BatchEffect> known = batch_effects(model, *test_);
  known.resize(fleet_.stresses.batches,
               {0, std::sqrt(model.working[model.layout().batch_variance()])});
  Stream stream(key);
  std::vector<double> effects;
  effects.reserve(known.size());
  for (const auto [mean, deviation] : known)
    effects.push_back(mean + deviation * normal_variate(stream));
  return effects;
}

double FailuresToCome::expected_in_batches(const Model& model) const {
  CompoundLikelihood tested;
  tested.load(model.coding, *test_);
  ProductLife in_new_batch;
  UnitLife life;
  double sum = 0;
  for (const Survivors& group : fleet_.units) {
    const std::size_t batch = fleet_.stresses.batch_of(group.history);
    if (batch >= test_->stresses->batches) {
      in_new_batch.assign(model, fleet_.stresses, group.history, {fleet_.acting, true});
      sum += group.count * chance_of(in_new_batch, group);
      continue;
    }
    for (const auto [effect, share] : tested.likely_effects(batch, model.working)) {
      assign_life(model.in_batch(effect), group.history, life);
      sum += share * group.count * chance_of(life, group);
    }
  }
  return sum;
}

double FailuresToCome::expected_under(const Model& model) const {
  if (model.lacks_failures()) return 0;
  UnitLife life;
  for (std::size_t i = 0; i < fleet_.units.size(); ++i) {
    const std::size_t history = fleet_.units[i].history;
    if (i > 0 && history == fleet_.units[i - 1].history) continue;
    life.assign(model, fleet_.stresses, history, fleet_.acting);
    if (!life.valid() || !model.shapes_in_domain(fleet_.stresses, history, fleet_.acting))
      return kNaN;
  }
  if (model.layout().has_batches()) return expected_in_batches(model);
  std::vector<Binomial> parts;
  parts_under(model, {}, parts);
  return expected_count(parts);
}

Counts FailuresToCome::counts_under(const Draws& models, StreamKey key, Executor& executor) const {
  key.level = std::uint64_t{1} << 42U;  // which no simulated test has
  Counts counts = {std::vector<CountDistribution>(models.size()),
                   std::vector<double>(models.size())};
  executor.run(models.size(), [&](std::size_t begin, std::size_t end) {
    Model model = models.blank();
    std::vector<Binomial> parts;
    for (std::size_t i = begin; i < end; ++i) {
      if (!models.load(i, model)) continue;
      parts_under(model, draw_effects(model, key.after(i)), parts);
      counts.distribution[i] = CountDistribution(parts);
      counts.mean[i] = expected_count(parts);
    }
  });
  return counts;
}

}  // namespace accelife
