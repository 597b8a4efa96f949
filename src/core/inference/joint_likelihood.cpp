#include "core/inference/joint_likelihood.h"

#include "core/optimize/newton.h"

namespace accelife {
namespace {

// Holds a coefficient to about a thousandth of its working scale.
constexpr double kBoundStiffness = 1e5;

// A function plus terms that a callback adds.
template <class Add>
class WithTerms final : public Function {
 public:
  WithTerms(Function& inner, Add add) : inner_(inner), add_(add) {}

  double value(const Vector& x) override {
    Expansion terms;
    terms.reset(x.size());
    add_(x, terms);
    return inner_.value(x) + terms.value;
  }

  void expand(const Vector& x, Expansion& result) override {
    inner_.expand(x, result);
    add_(x, result);
  }

 private:
  Function& inner_;
  Add add_;
};

}  // namespace

JointLikelihood::JointLikelihood(std::size_t tests, Executor& executor)
    : estimates_(tests), models_(tests) {
  for (std::size_t test = 0; test < tests; ++test) tests_.emplace_back(executor);
}

void JointLikelihood::resume(std::size_t test, const Fitted& fitted) {
  Test& own = tests_[test];
  own.fitter.reload(fitted.model.coding, *fitted.sample, fitted.bounds);
  own.estimate.objective = own.fitter.likelihood().value(fitted.model.working);
  own.covariance = fitted.covariance;
  models_[test] = estimates_[test] = fitted.model;
}

bool JointLikelihood::refit(std::size_t test, const Fitted& fitted, const Sample& sample) {
  Test& own = tests_[test];
  own.fitter.load(fitted.model.layout(), sample, fitted.bounds);
  own.estimate = own.fitter.fit({});
  if (tests_.size() == 1) own.fitter.allow_no_failures(own.estimate);
  if (!own.estimate.converged()) return false;
  own.covariance.working.assign(0);
  models_[test] = estimates_[test] = own.fitter.model(own.estimate);
  return true;
}

Vector JointLikelihood::part_of(const Vector& working, std::size_t test) const {
  Vector part(size_of(test));
  std::copy_n(working.begin() + offset_of(test), part.size(), part.begin());
  return part;
}

double JointLikelihood::value(const Vector& working) {
  double sum = 0;
  for (std::size_t test = 0; test < tests_.size(); ++test) {
    sum += tests_[test].fitter.likelihood().value(part_of(working, test));
  }
  return sum;
}

void JointLikelihood::expand(const Vector& working, Expansion& result) {
  if (tests_.size() == 1) return tests_[0].fitter.likelihood().expand(working, result);
  result.reset(size());
  Expansion own;
  for (std::size_t test = 0; test < tests_.size(); ++test) {
    tests_[test].fitter.likelihood().expand(part_of(working, test), own);
    const int offset = offset_of(test);
    result.value += own.value;
    for (int i = 0; i < size_of(test); ++i) {
      result.gradient[offset + i] = own.gradient[i];
      for (int j = 0; j < size_of(test); ++j) {
        result.hessian(offset + i, offset + j) = own.hessian(i, j);
      }
    }
  }
}

double JointLikelihood::least() const {
  double sum = 0;
  for (const Test& test : tests_) sum += test.estimate.objective;
  return sum;
}

int JointLikelihood::free_coefficients() const {
  int count = 0;
  for (const Test& test : tests_) count += test.fitter.region().bounds().free().size();
  return count;
}

bool JointLikelihood::rugged() const {
  return std::any_of(tests_.begin(), tests_.end(),
                     [](const Test& test) { return test.fitter.rugged({}); });
}

Vector JointLikelihood::working_of(const Models& models) const {
  Vector working(size());
  for (std::size_t test = 0; test < tests_.size(); ++test) {
    const Vector own = estimates_[test].coding.working_of(models[test]);
    std::copy(own.begin(), own.end(), working.begin() + offset_of(test));
  }
  return working;
}

const Models& JointLikelihood::models_at(const Vector& working) {
  for (std::size_t test = 0; test < tests_.size(); ++test) {
    std::copy_n(working.begin() + offset_of(test), size_of(test), models_[test].working.begin());
  }
  return models_;
}

Vector JointLikelihood::steepest_way(const Vector& gradient) {
  Vector way(size());
  for (std::size_t test = 0; test < tests_.size(); ++test) {
    Test& own = tests_[test];
    if (own.covariance.working.size() == 0) own.covariance = own.fitter.covariance(own.estimate);
    const int offset = offset_of(test);
    for (int i = 0; i < size_of(test); ++i) {
      // Without a variance, the working scale's unit stands in.
      if (own.covariance.lacks(i)) way[offset + i] = gradient[offset + i];
      for (int j = 0; j < size_of(test); ++j) {
        way[offset + i] += own.covariance.working(i, j) * gradient[offset + j];
      }
    }
  }
  return way;
}

bool JointLikelihood::confine(Vector& working) const {
  bool allowed = true;
  for (std::size_t test = 0; test < tests_.size(); ++test) {
    const Region& region = tests_[test].fitter.region();
    Vector own = part_of(working, test);
    region.box().clamp(own);
    allowed = allowed && region.allows(own);
    std::copy(own.begin(), own.end(), working.begin() + offset_of(test));
  }
  return allowed;
}

// A penalty on crossing a bound that the box leaves out, and an infinite one beyond a wall.
void JointLikelihood::add_mixed_bounds(std::size_t test, const Vector& working,
                                       Expansion& total) const {
  const Region& region = tests_[test].fitter.region();
  const Coding& coding = estimates_[test].coding;
  const int offset = offset_of(test);
  total.value += region.walls().barrier(part_of(working, test), 0);
  for (const int k : region.mixed()) {
    Vector gradient;
    coding.link(k, estimates_[test].working, &gradient);
    const double stiffness = kBoundStiffness / dot(gradient, gradient);
    const double link = coding.link(k, part_of(working, test), &gradient);
    const double excess = link - region.bounds().clamp(k, link);
    if (excess == 0 && !region.bounds().fixed(k)) continue;
    total.value += stiffness / 2 * square(excess);
    for (int i = 0; i < gradient.size(); ++i) {
      total.gradient[offset + i] += stiffness * excess * gradient[i];
      for (int j = 0; j < gradient.size(); ++j) {
        total.hessian(offset + i, offset + j) += stiffness * gradient[i] * gradient[j];
      }
    }
  }
}

Minimum JointLikelihood::minimise(Function& function, const Vector& start,
                                  const Search& search) const {
  if (tests_.size() == 1) return tests_[0].fitter.region().minimise(function, start, search);
  Box box(size());
  for (std::size_t test = 0; test < tests_.size(); ++test) {
    const Box& own = tests_[test].fitter.region().box();
    std::copy(own.lower.begin(), own.lower.end(), box.lower.begin() + offset_of(test));
    std::copy(own.upper.begin(), own.upper.end(), box.upper.begin() + offset_of(test));
  }
  WithTerms bounded(function, [&](const Vector& working, Expansion& total) {
    for (std::size_t test = 0; test < tests_.size(); ++test) add_mixed_bounds(test, working, total);
  });
  return newton(bounded, start, box, Box(size()), search.convergence);
}

}  // namespace accelife
