#include "core/inference/crossvalidation.h"

#include <optional>

#include "core/data/distinct.h"
#include "core/inference/refit.h"
#include "core/model/unit_life.h"
#include "core/optimize/cubic.h"

namespace accelife {
namespace {

constexpr std::size_t kMostRefitted = 500;  // kinds of row
constexpr double kSeriesError = 5e-8;       // in a working coefficient
constexpr int kFewIterations = 20;

bool rate_vanishes(const Estimate& estimate, const Stresses& stresses, std::size_t history) {
  const auto row = static_cast<std::size_t>(estimate.vanishing_row);
  return estimate.vanishing_row >= 0 && row >= stresses.begin(history) &&
         row < stresses.end(history);
}

// The likelihood of all units but one, from the series of the whole.
class AllBut final : public Function {
 public:
  AllBut(Function& whole, Function& unit) : whole_(whole), unit_(unit) {}

  double value(const Vector& x) override { return whole_.value(x) - unit_.value(x); }

  void expand(const Vector& x, Expansion& result) override {
    whole_.expand(x, result);
    unit_.expand(x, own_);
    result.value -= own_.value;
    for (int i = 0; i < x.size(); ++i) {
      result.gradient[i] -= own_.gradient[i];
      for (int j = 0; j < x.size(); ++j) result.hessian(i, j) -= own_.hessian(i, j);
    }
  }

 private:
  Function& whole_;
  Function& unit_;
  Expansion own_;
};

// In a long sample few units move the estimate further than this series holds.
struct Neighbourhood {
  Region region;
  Cubic likelihood;
};

std::optional<Neighbourhood> neighbourhood_of(const Fitted& fitted, Executor& executor) {
  const Options& options = fitted.options;
  if (!options.maximises_likelihood() || options.optimizer == Optimizer::kGrid) return {};
  if (fitted.model.layout().has_batches()) return {};  // a unit's term is not its own
  Region region;
  region.set(fitted.model.coding, *fitted.sample->stresses, fitted.bounds);
  Objective likelihood;
  likelihood.set_likelihood(fitted.model.coding, *fitted.sample, executor);
  return Neighbourhood{region, Cubic(likelihood, fitted.model.working, region.box())};
}

// One to a thread.
class Validator {
 public:
  Validator(const Fitted& fitted, std::optional<Neighbourhood> near, Executor& executor)
      : fitted_(fitted), near_(std::move(near)), executor_(executor), fitter_(executor_) {}

  Fold leave_out(std::size_t row) {
    Observation unit = observation_of(*fitted_.sample, row);
    unit.count = 1;
    held_out_.clear();
    held_out_.add(unit);
    if (const std::optional<Estimate> estimate = near_ ? update() : std::nullopt) {
      return judge(*estimate, fitted_.model.coding, unit);
    }
    const Estimate estimate = fit_without(row);
    if (!estimate.converged()) return {estimate.diagnosis.problem};
    if (fitted_.model.layout().has_batches()) return judge_in_batch(estimate, row);
    return judge(estimate, fitter_.coding(), unit);
  }

 private:
  const Stresses& stresses() const { return *fitted_.sample->stresses; }

  // The estimate without the unit that is held out, if the series can be trusted to give it.
  std::optional<Estimate> update() {
    likelihood_.set_likelihood(fitted_.model.coding, held_out_.view(stresses()), executor_);
    AllBut others(near_->likelihood, likelihood_);
    const Minimum minimum =
        near_->region.minimise(others, fitted_.model.working, {0, {1e-7, kFewIterations}});
    if (!minimum.converged() || !near_->likelihood.holds_at(minimum.at, kSeriesError)) return {};
    Estimate estimate;
    estimate.working = minimum.at;
    near_->region.mark_edges(estimate);
    return estimate;
  }

  Estimate fit_without(std::size_t row) {
    Sample others = *fitted_.sample;
    for (std::size_t i = counts_.size(); i < others.rows; ++i)
      counts_.push_back(others.count_of(i));
    others.count = counts_.data();
    const double count = counts_[row];
    counts_[row] = count - 1;
    others_ = others;
    fitter_.load(fitted_.model.layout(), others, fitted_.bounds);
    Estimate estimate = refit(fitter_, fitted_.options, {fitted_.options.seed, row});
    counts_[row] = count;
    return estimate;
  }

  // A unit is judged by what the rest of its batch says of their effect.
  Fold judge_in_batch(const Estimate& estimate, std::size_t row) {
    const Model model = fitter_.model(estimate);
    const std::size_t history = others_.history_of(row);
    --counts_[row];
    const UnitLife life(ModelInBatches(model, others_).at(history), stresses(), history);
    ++counts_[row];
    if (!life.valid()) return {Problem::kNone, true};
    likelihood_.set_likelihood(model.coding, *fitted_.sample, executor_);
    return {Problem::kNone, false, life.time_at(Probability::from_cumhaz(kLog2)),
            estimate.objective - likelihood_.value(model.working)};
  }

  Fold judge(const Estimate& estimate, const Coding& coding, const Observation& unit) {
    const UnitLife life({coding, estimate.working}, stresses(), unit.history);
    // The search stops just short of a rate of 0, and how near must not decide a figure.
    const bool idle = rate_vanishes(estimate, stresses(), unit.history) && !stresses().stepped() &&
                      coding.layout->is_plain();
    if (idle && unit.status == kSurvived) return {Problem::kNone, false, kInfinity, 0};
    if (idle || !life.valid()) return {Problem::kNone, true};
    likelihood_.set_likelihood(coding, held_out_.view(stresses()), executor_);
    return {Problem::kNone, false, life.time_at(Probability::from_cumhaz(kLog2)),
            -likelihood_.value(estimate.working)};
  }

  const Fitted& fitted_;
  std::optional<Neighbourhood> near_;
  NestedExecutor executor_;
  Fitter fitter_;
  std::vector<double> counts_;
  Sample others_;  // with those counts
  SampleStore held_out_;
  Objective likelihood_;
};

}  // namespace

std::vector<Fold> leave_one_out(const Fitted& fitted, Executor& executor) {
  const DistinctRows rows = distinct_rows(*fitted.sample);
  std::vector<Fold> by_kind(rows.first.size());
  const std::optional<Neighbourhood> near =
      by_kind.size() > kMostRefitted ? neighbourhood_of(fitted, executor) : std::nullopt;
  executor.run(by_kind.size(), [&](std::size_t begin, std::size_t end) {
    Validator validator(fitted, near, executor);
    for (std::size_t k = begin; k < end; ++k) by_kind[k] = validator.leave_out(rows.first[k]);
  });
  std::vector<Fold> folds;
  folds.reserve(rows.kind.size());
  for (const std::size_t kind : rows.kind) folds.push_back(by_kind[kind]);
  return folds;
}

}  // namespace accelife
