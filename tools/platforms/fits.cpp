// Fits seeded samples with each kernel that this processor can run, without R. Each line of output
// is a kernel, a case, a quantity and its value, with tabs between. tools/platforms.R compares
// them.
#include <cstdio>
#include <cstring>
#include <exception>
#include <string>
#include <thread>

#include "core/family/taped_families.h"
#include "core/family/wrapper.h"
#include "core/fit/fitter.h"
#include "core/inference/interval.h"
#include "core/simulate/sampler.h"

namespace accelife {
namespace {

constexpr std::array kLevels = {0.0, 0.5, 1.0, 0.0, 0.5, 1.0};
constexpr std::array kBatches = {1, 2, 3, 4, 5, 6};
// The levels as the steps of two histories.
constexpr std::array kFirstSteps = {0, 3, 6};
constexpr std::array kStepStarts = {0.0, 0.3, 0.6, 0.0, 0.6, 0.9};
constexpr double kUse = -0.5;
// More than one block of points, and no whole number of packs.
constexpr double kUnits = 306;
constexpr double kEnd = 1.5;
constexpr Sketch kTypicalLife = {0, 1.5, kEnd};
constexpr LawTerms kOneSlope = {1};

enum class Plan : std::uint8_t { kConstant, kInspected, kStepped, kInBatches };

struct Case {
  std::string name;
  std::vector<ModeTerms> modes;
  Plan plan = Plan::kConstant;
  Method method = Method::kMle;
  IntervalMethod bounds = IntervalMethod::kProfile;
};

// A new thread has the platform's own stack, and its own copy of what is thread_local.
class TwoThreads final : public Executor {
 public:
  void run(std::size_t tasks, const Work& work) override {
    if (tasks < 2) return work(0, tasks);
    std::thread other(work, 0, tasks / 2);
    work(tasks / 2, tasks);
    other.join();
  }
};

ModeTerms under_stress(SharedFamily family) { return {std::move(family), true, {kOneSlope}}; }

std::vector<SharedFamily> families_on(const Kernel& kernel) {
  std::vector<SharedFamily> families;
  for (const Family* family : kernel.families()) families.emplace_back(SharedFamily(), family);
  for (const BuiltInFormula& formula : built_in_formulas()) {
    families.push_back(formula.on({kernel, kernel}));
  }
  return families;
}

std::vector<Case> cases_on(const Kernel& kernel) {
  const std::vector<SharedFamily> families = families_on(kernel);
  const auto family = [&](const char* name) {
    return *std::find_if(families.begin(), families.end(), [&](const SharedFamily& each) {
      return std::strcmp(each->traits().name, name) == 0;
    });
  };
  const ModeTerms weibull = under_stress(family("weibull"));
  const ModeTerms lognormal = under_stress(family("lognormal"));
  const auto resampled = [](const char* name, const ModeTerms& mode, Method method) {
    return Case{name, {mode}, Plan::kConstant, method, IntervalMethod::kBootstrap};
  };
  std::vector<Case> cases = {
      {"inspections", {lognormal}, Plan::kInspected},
      {"steps", {weibull}, Plan::kStepped},
      {"batches", {weibull}, Plan::kInBatches},
      {"two modes", {weibull, lognormal}},
      {"shape with a law", {{family("weibull"), true, {kOneSlope, kOneSlope}}}},
      {"limited", {under_stress(limited(family("weibull")))}},
      {"shifted", {under_stress(shifted(family("lognormal")))}},
      resampled("gamma bootstrap", under_stress(family("gamma")), Method::kMle),
      resampled("lse", weibull, Method::kLse),
      resampled("wls", weibull, Method::kWls),
      resampled("mps", weibull, Method::kMps),
      resampled("cvm", weibull, Method::kCvm),
      resampled("pce", weibull, Method::kPce),
      resampled("ade", weibull, Method::kAde),
      resampled("rtade", weibull, Method::kRtade),
      resampled("rank", weibull, Method::kRank)};
  for (const SharedFamily& each : families) {
    cases.push_back({each->traits().name, {under_stress(each)}});
  }
  return cases;
}

// Every law has the same stress.
Stresses stresses_at(const double* levels, std::size_t count, const Layout& layout) {
  return {count, std::vector<const double*>(layout.columns(), levels), count};
}

Design design_for(Plan plan, const Layout& layout) {
  Design design;
  Stresses& stresses = design.stresses = stresses_at(kLevels.data(), kLevels.size(), layout);
  if (plan == Plan::kStepped) {
    stresses.histories = kFirstSteps.size() - 1;
    stresses.first = kFirstSteps.data();
    stresses.start = kStepStarts.data();
  } else if (plan == Plan::kInBatches) {
    stresses.batch = kBatches.data();
    stresses.batches = kBatches.size();
  } else if (plan == Plan::kInspected) {
    design.inspections.push_back({{0.2, 0.5, 1, kEnd}});
  }
  const double units = kUnits / static_cast<double>(stresses.histories);
  const int inspections = plan == Plan::kInspected ? 0 : -1;
  for (std::size_t history = 0; history < stresses.histories; ++history) {
    design.cohorts.push_back({history, units, 0, {kEnd}, inspections});
  }
  return design;
}

// A family's own starting values give it a life of about 1, so a new family needs no entry here.
Model truth_for(const Layout& layout) {
  Vector link(layout.size(), 0.5);
  for (const Mode& mode : layout.modes()) {
    const Parameters start = mode.family->start(kTypicalLife, 0);
    link[mode.rate().intercept] = start.log_rate;
    const double* value = start.shape.data();
    for (const Predictor& shape : mode.shapes()) {
      link[shape.intercept] = shape.parameter->link_of(*value++);
    }
  }
  return model_from_link(layout, link);
}

Box default_bounds(const Layout& layout) {
  Box box(layout.size());
  for (int i = 0; i < layout.size(); ++i) {
    const auto link = [&](double end) { return layout[i].logged ? std::log(end) : end; };
    box.narrow(i, link(layout[i].bounds().lower), link(layout[i].bounds().upper));
  }
  return box;
}

void print_fit(const Kernel& kernel, const Case& given) {
  const auto print = [&](const std::string& quantity, double value) {
    std::printf("%s\t%s\t%s\t%.17g\n", kernel.name(), given.name.c_str(), quantity.c_str(), value);
  };
  const Layout layout(given.modes, given.plan == Plan::kInBatches);
  const Design design = design_for(given.plan, layout);
  Draw memory;
  const Sample sample = Sampler(truth_for(layout), design).draw({1}, memory);

  Fitted fitted;
  fitted.bounds = default_bounds(layout);
  fitted.options.estimator.method = given.method;
  fitted.sample = &sample;
  fitted.design = &design;
  TwoThreads threads;
  Fitter fitter(threads);
  fitter.load(layout, sample, fitted.bounds);
  const Estimate estimate = fitter.fit(fitted.options);
  // The comparison accepts no NaN, so platforms cannot agree by failing alike.
  print("objective", estimate.converged() ? estimate.objective : kNaN);
  if (!estimate.converged()) return;

  fitted.model = fitter.model(estimate);
  const Vector link = fitted.model.coding.to_link(estimate.working);
  for (int i = 0; i < layout.size(); ++i) print("coefficient " + std::to_string(i), link[i]);
  if (fitted.options.maximises_likelihood()) {
    fitted.covariance = fitter.covariance(estimate);
    const Matrix& covariance = fitted.covariance.working;
    for (int i = 0; i < layout.size(); ++i) {
      print("log variance " + std::to_string(i), std::log(covariance(i, i)));
      for (int j = 0; j < i; ++j) {
        print("correlation " + std::to_string(i) + " " + std::to_string(j),
              covariance(i, j) / std::sqrt(covariance(i, i) * covariance(j, j)));
      }
    }
  }

  const IntervalRequest request = {given.bounds, 0.1, 0.1, 20, {2}};
  const Interval life = intervals(fitted, stresses_at(&kUse, 1, layout),
                                  {{Kind::kQuantile, 0, 0.25}}, request, threads)
                            .of[0];
  print("log lower quartile", std::log(life.estimate));
  print("log lower bound", std::log(life.lower));
  print("log upper bound", std::log(life.upper));
}

}  // namespace
}  // namespace accelife

int main() try {
  for (const accelife::Kernel* kernel : accelife::runnable_kernels()) {
    for (const accelife::Case& each : accelife::cases_on(*kernel)) {
      accelife::print_fit(*kernel, each);
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
