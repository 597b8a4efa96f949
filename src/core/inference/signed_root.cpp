#include "core/inference/signed_root.h"

namespace accelife {
namespace {

// A start further off than this says nothing of the profile's slope.
constexpr double kFarRoot = 4;

// A model with the link at the aim, on the line along which a quadratic likelihood would have the
// constrained fit. Its drop is an upper limit on that fit's, and is NaN if there is no such model.
ProfilePoint on_wald_line(JointLikelihood& likelihood, ConstrainedFit& fit, double aim) {
  constexpr int kMostSteps = 8;
  const Vector estimate = likelihood.working_of(likelihood.estimates());
  Vector gradient;
  const double whole = aim - fit.link_at(estimate, &gradient);
  const Vector way = likelihood.steepest_way(gradient);
  double length = 0;
  double miss = whole;
  double slope = dot(gradient, way);
  for (int step = 0; step < kMostSteps && slope > 0 && std::isfinite(miss); ++step) {
    const double stride = miss / slope;
    length += stride;
    Vector point = estimate;
    for (int i = 0; i < point.size(); ++i) point[i] += length * way[i];
    if (!likelihood.confine(point)) break;
    const double left = aim - fit.link_at(point);
    if (std::abs(left) < 1e-3 * std::abs(whole)) {
      const double drop = likelihood.value(point) - likelihood.least();
      return {aim, drop * square(whole / (whole - left)), 0, point};
    }
    slope = (miss - left) / stride;
    miss = left;
  }
  return {};
}

// The constrained fit from a start whose link is at the aim, `way` beyond the estimate's.
ProfilePoint fit_from(ConstrainedFit& fit, const ProfilePoint& start, double way) {
  if (!std::isfinite(way)) return fit.at(start.link, 0, 1, start.working);
  const double root = std::min(std::abs(signed_root(start.drop, way)), kFarRoot);
  return fit.at(start.link, square(root) / way, std::abs(way) / root, start.working);
}

// Follows the profile outwards from the estimate, in strides of about a standard error.
class Ridge {
 public:
  Ridge(JointLikelihood& observed, const JointLink& link)
      : observed_(observed), link_(link), fit_(observed, link) {
    Vector gradient;
    last_.working = observed.working_of(observed.estimates());
    last_.link = estimate_ = fit_.link_at(last_.working, &gradient);
    last_.drop = 0;
    error_ = std::sqrt(dot(gradient, observed.steepest_way(gradient)));
  }

  double error() const { return error_; }
  double link() const { return last_.link; }
  double root() const { return signed_root(last_.drop, last_.link - estimate_); }
  // The change in the link for a unit of the root.
  double pace() const { return last_.drop > 1e-6 ? root() / last_.slope : error_; }

  // Goes towards the aim, by one stride at most. False if it cannot.
  bool advance(double aim) {
    double stride = std::max(error_, std::abs(last_.link - estimate_) / 2);
    stride = std::min(stride, std::abs(aim - last_.link));
    for (int trial = 0; trial < 4; ++trial, stride /= 4) {
      const double next = std::clamp(aim, last_.link - stride, last_.link + stride);
      const ProfilePoint point =
          fit_.at(next, last_.slope, std::max(error_, stride), last_.working);
      if (!point.converged) continue;
      // The second search is for the coefficients, which the first leaves a little short.
      last_ = fit_.at(next, point.slope, std::max(error_, stride), point.working);
      if (!last_.converged) last_ = point;
      return true;
    }
    return false;
  }

  Hypothesis hypothesis() { return {link_, link(), observed_.models_at(last_.working), root()}; }

 private:
  JointLikelihood& observed_;
  const JointLink& link_;
  ConstrainedFit fit_;
  ProfilePoint last_;
  double estimate_;
  double error_;
};

constexpr int kMostStrides = 60;

}  // namespace

JointLink link_of(const Quantity& quantity, const Stresses& stresses, double sign) {
  return [evaluator = Evaluator(stresses), quantity, sign](const Models& models,
                                                           Vector* gradient) mutable {
    const double link = evaluator.link(models[0], quantity, gradient);
    for (int i = 0; gradient != nullptr && i < gradient->size(); ++i) (*gradient)[i] *= sign;
    return sign * or_without_rate(quantity, link);
  };
}

// That a share has failed by a time is to say that the time is that share's quantile, whose link is
// far straighter. Under a stress that swings it is the other way round.
Hypothesis hypothesis_of_model(const Quantity& quantity, const Stresses& stresses,
                               const Model& model) {
  const Models models = {model};
  JointLink link = link_of(quantity, stresses);
  if (Evaluator(stresses).is_staircase(quantity)) {
    const double time = std::exp(link(models, nullptr));
    link = link_of(quantity.as(Kind::kCumhaz, time), stresses, -1);
  } else if (is_at_a_time(quantity) && !History(stresses, quantity.index).swings() &&
             quantity.kind != Kind::kDensity && quantity.kind != Kind::kHazard) {
    const Quantity cdf = quantity.as(Kind::kCdf, quantity.at);
    const double share = from_link(cdf, model.layout(), Evaluator(stresses).link(model, cdf));
    const JointLink time = link_of(quantity.as(Kind::kQuantile, share), stresses, -1);
    // Far in a tail, the share has too few digits to give the time back.
    if (std::abs(time(models, nullptr) + std::log(quantity.at)) < 1e-8) link = time;
  }
  const double value = link(models, nullptr);
  return {std::move(link), value, models};
}

double root_in(JointLikelihood& likelihood, const JointLink& link, const Hypothesis& hypothesis,
               double side, double floor) {
  const double aim = hypothesis.value;
  const double way = aim - link(likelihood.estimates(), nullptr);
  if (way == 0 || (side * way < 0 && floor > 0)) return 0;
  const auto root = [&](double drop) { return signed_root(drop, side * way); };
  ConstrainedFit fit(likelihood, link);
  // With one free coefficient the hypothesis leaves no freedom.
  const bool settled = likelihood.free_coefficients() == 1;
  const ProfilePoint wald =
      std::isfinite(way) && !settled ? on_wald_line(likelihood, fit, aim) : ProfilePoint{};
  if (side * way > 0 && root(wald.drop) < floor) return root(wald.drop);

  ProfilePoint truth = {aim, 0, 0, likelihood.working_of(hypothesis.models)};
  likelihood.confine(truth.working);
  truth.drop = likelihood.value(truth.working) - likelihood.least();
  const bool wald_first = wald.drop < truth.drop;
  double drop = wald_first ? wald.drop : truth.drop;
  if (settled || drop < 1e-8) return root(drop);
  // Each drop is an upper limit, so a search that fails can only widen the bound.
  const ProfilePoint found = fit_from(fit, wald_first ? wald : truth, way);
  drop = std::fmin(drop, found.drop);
  const ProfilePoint& other = wald_first ? truth : wald;
  if ((!found.converged || likelihood.rugged()) && std::isfinite(other.drop)) {
    drop = std::fmin(drop, fit_from(fit, other, way).drop);
  }
  return root(drop);
}

Hypothesis hypothesis_of_value(JointLikelihood& observed, const JointLink& link, double value) {
  Ridge ridge(observed, link);
  for (int stride = 0; stride < kMostStrides && ridge.error() > 0; ++stride) {
    if (ridge.link() == value) return ridge.hypothesis();
    if (!ridge.advance(value)) break;
  }
  return {};
}

Hypothesis hypothesis_of_root(JointLikelihood& observed, const JointLink& link, double root,
                              double reach) {
  Ridge ridge(observed, link);
  if (ridge.error() == 0) return ridge.hypothesis();
  for (int stride = 0; stride < kMostStrides && ridge.error() > 0; ++stride) {
    const double short_by = root - ridge.root();
    if (std::abs(short_by) < 1e-5) return ridge.hypothesis();
    if (short_by * root > 0 && std::abs(ridge.link()) >= reach) {
      return {link, root * kInfinity, {}, root};
    }
    // Where the profile is flat, its slope may have either sign.
    const double aim = ridge.link() + short_by * std::abs(ridge.pace());
    if (!ridge.advance(std::clamp(aim, -reach, reach))) break;
  }
  return {};
}

}  // namespace accelife
