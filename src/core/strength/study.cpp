#include "core/strength/study.h"

#include "core/fit/fitter.h"

namespace accelife {
namespace {

// One to a thread.
class Replicator {
 public:
  Replicator(const StrengthStudy& study, Executor& executor)
      : study_(study), executor_(executor), fitter_(executor_), comparison_(study.forms) {}

  StrengthReplicate run(StreamKey key) {
    draw(key);
    StrengthReplicate result;
    for (std::size_t k = 0; k < comparison_.size(); ++k) {
      Fitted& fitted = comparison_[k].fitted;
      fitted.bounds = study_.forms[k].fitted.bounds;
      fitted.sample = &samples_[k];
      if (!fit(fitted, result)) return result;
      if (!study_.plug_in) continue;
      const int b = common_shape_at(fitted.model.layout());
      const double estimate = fitted.model.coding.link(b, fitted.model.working);
      fitted.bounds.fix(b, fitted.bounds.clamp(b, estimate));
      if (!fit(fitted, result)) return result;
    }
    StrengthAnalysis analysis = study_.analysis;
    analysis.key = analysis.request.key = {key.seed, 0, key.replicate + 1};
    result.of = analyse(comparison_, analysis, executor_).intervals.of;
    if (std::isnan(result.of.front().estimate)) return {Problem::kNotFinite, false, {}};
    return result;
  }

 private:
  // A joint fit takes both samples as its two histories.
  void draw(StreamKey key) {
    const bool joint = comparison_.size() == 1;
    for (SampleStore& store : stores_) store.clear();
    for (std::size_t side = 0; side < 2; ++side) {
      const Sample drawn = study_.samplers[side]->draw(key_for(side, key), memory_);
      for (std::size_t i = 0; i < drawn.rows; ++i) {
        Observation row = observation_of(drawn, i);
        row.history = joint ? side : 0;
        stores_[joint ? 0 : side].add(row);
      }
    }
    for (std::size_t k = 0; k < comparison_.size(); ++k) {
      samples_[k] = stores_[k].view(comparison_[k].conditions);
    }
  }

  bool fit(Fitted& fitted, StrengthReplicate& result) {
    fitter_.load(fitted.model.layout(), *fitted.sample, fitted.bounds);
    const Estimate estimate = fitter_.fit(fitted.options);
    result.problem = estimate.diagnosis.problem;
    result.at_edge = estimate.converged() && (result.at_edge || estimate.at_edge());
    if (!estimate.converged()) return false;
    fitted.model = fitter_.model(estimate);
    fitted.covariance = fitter_.covariance(estimate);
    return true;
  }

  const StrengthStudy& study_;
  NestedExecutor executor_;
  Fitter fitter_;
  Comparison comparison_;
  Draw memory_;
  std::array<SampleStore, 2> stores_;
  std::array<Sample, 2> samples_;
};

}  // namespace

std::vector<StrengthReplicate> run_study(const StrengthStudy& study, std::size_t reps,
                                         StreamKey key, Executor& executor) {
  std::vector<StrengthReplicate> replicates(reps);
  executor.run(reps, [&](std::size_t begin, std::size_t end) {
    Replicator replicator(study, executor);
    for (std::size_t i = begin; i < end; ++i) replicates[i] = replicator.run({key.seed, i});
  });
  return replicates;
}

}  // namespace accelife
