#include "core/bayes/density.h"

namespace accelife {

// A flat prior is flat on the working scale, so that no unit or origin of a stress can move the
// posterior. That is flat in the link too, but in two cases: an intercept without a logarithm is
// flat at the centre of the stresses, and a linear law is flat in the logarithm of its rate there
// and in its slopes over that rate.
PosteriorDensity::PosteriorDensity(const Coding& coding, const Sample& sample,
                                   const std::vector<Prior>& priors, Coordinates coordinates,
                                   Executor& executor)
    : coding_(coding), priors_(priors), coordinates_(std::move(coordinates)) {
  likelihood_.set_likelihood(coding, sample, executor);
  walls_.set(coding, *sample.stresses);
  for (int k = 0; k < coordinates_.size(); ++k) {
    const int i = coordinates_.coefficient(k);
    const Coefficient& coefficient = (*coding.layout)[i];
    const Predictor& predictor = *coefficient.predictor;
    if (!priors[i].is_flat()) continue;
    Affine factor = factor_at(predictor, coding.centre);
    if (predictor.linear) {
      linear_rate_ = factor.add_term(predictor.intercept, 1);
      ++flat_linear_;
    } else if (coefficient.is_intercept() && !coefficient.logged) {
      log_flat_density_.add(factor, 1);
    }
  }
}

Vector PosteriorDensity::link_at(const Vector& x) {
  coordinates_.move_to(x);
  return coordinates_.link();
}

// Takes its gradient from `by_link`.
double PosteriorDensity::log_prior(const Vector& link, Vector& by_link) const {
  double sum = log_flat_density_.at(link);
  log_flat_density_.add_gradient(-1, by_link);
  if (flat_linear_ > 0) {
    const double rate = linear_rate_.at(link);
    sum -= flat_linear_ * std::log(rate);
    linear_rate_.add_gradient(flat_linear_ / rate, by_link);
  }
  for (int k = 0; k < coordinates_.size(); ++k) {
    const int i = coordinates_.coefficient(k);
    if (priors_[i].is_flat()) continue;
    double slope = 0;
    sum += priors_[i].log_density(link[i], scale_of((*coding_.layout)[i]), slope);
    by_link[i] -= slope;
  }
  return sum;
}

double PosteriorDensity::value_and_gradient(const Vector& x, Vector& gradient) {
  gradient.assign(x.size());
  const double log_jacobian = coordinates_.move_to(x);
  const Vector& link = coordinates_.link();
  const Vector working = coding_.to_working(link);
  if (!std::isfinite(log_jacobian + dot(working, working))) return kInfinity;
  if (!walls_.empty() && !walls_.enclose(working)) return kInfinity;
  Vector by_working;
  const double misfit = likelihood_.value_and_gradient(working, by_working);
  Matrix derivative;
  coding_.jacobian(link, derivative);
  Vector by_link(link.size());
  for (int i = 0; i < link.size(); ++i) {
    for (int j = 0; j < link.size(); ++j) by_link[j] += by_working[i] * derivative(i, j);
  }
  const double value = misfit - log_prior(link, by_link) - log_jacobian;
  coordinates_.pull_back(by_link, gradient);
  return std::isfinite(value) ? value : kInfinity;
}

double PosteriorDensity::value(const Vector& x) {
  Vector gradient;
  return value_and_gradient(x, gradient);
}

void PosteriorDensity::expand(const Vector& x, Expansion& result) {
  result.reset(x.size());
  result.value = value_and_gradient(x, result.gradient);
  for (int i = 0; i < x.size() && std::isfinite(result.value); ++i) {
    const double step = 1e-6 + 1e-10 * std::abs(x[i]);
    for (const double side : {-1.0, 1.0}) {
      Vector beside = x;
      beside[i] += side * step;
      Vector gradient;
      if (!std::isfinite(value_and_gradient(beside, gradient))) continue;
      for (int j = 0; j < x.size(); ++j) {
        const double part = side * (gradient[j] - result.gradient[j]) / (4 * step);
        result.hessian(i, j) += part;
        result.hessian(j, i) += part;
      }
    }
  }
}

Vector PosteriorDensity::variables(const Vector& x) {
  coordinates_.move_to(x);
  Vector links(x.size());
  for (int k = 0; k < x.size(); ++k) links[k] = coordinates_.link()[coordinates_.coefficient(k)];
  return links;
}

double PosteriorDensity::judged(int variable, double link) const {
  const int i = coordinates_.coefficient(variable);
  return (*coding_.layout)[i].logged ? std::exp(std::clamp(link - typical_[i], -700.0, 700.0))
                                     : link;
}

}  // namespace accelife
