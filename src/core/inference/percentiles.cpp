#include "core/inference/percentiles.h"

namespace accelife {
namespace {

class Percentiles : public BoundMethod {
 public:
  Percentiles(const BoundContext& context, const Draws& draws)
      : fitted_(context.fitted), draws_(draws), evaluator_(context.stresses) {}

  void begin(const Estimated& estimated, Interval& result) override {
    const Quantity& quantity = estimated.quantity;
    values_.clear();
    for_each_link(draws_, quantity, evaluator_, [&](double link) {
      values_.push_back(within_range(quantity, fitted_.model.layout(), fitted_.bounds, link));
    });
    result.se = standard_deviation(values_);
  }

  double bound(const Estimated& /*estimated*/, double side, double beyond) override {
    return percentile(values_, side < 0 ? beyond : 1 - beyond);
  }

 protected:
  std::vector<double>& values() { return values_; }

 private:
  const Fitted& fitted_;
  const Draws& draws_;
  Evaluator evaluator_;
  std::vector<double> values_;
};

class PosteriorSummary final : public Percentiles {
 public:
  explicit PosteriorSummary(const BoundContext& context)
      : Percentiles(context, *context.fitted.posterior),
        request_(context.request),
        executor_(context.executor) {}

  void begin(const Estimated& estimated, Interval& result) override {
    executor_.poll();
    Percentiles::begin(estimated, result);
    const bool usual = request_.loss.kind == BayesLoss::Kind::kUsual;
    if (!usual || estimated.quantity.kind != Kind::kCoefficient) {
      const BayesEstimate found = minimise_loss(values(), request_.loss);
      result.estimate = found.value;
      result.unsteady = found.unsteady;
    }
    if (is_shortest()) shortest_ = shortest_interval(values(), 1 - request_.below - request_.above);
  }

  double bound(const Estimated& estimated, double side, double beyond) override {
    if (!is_shortest()) return Percentiles::bound(estimated, side, beyond);
    return side < 0 ? shortest_.lower : shortest_.upper;
  }

 private:
  // A one-sided bound is a percentile under either method.
  bool is_shortest() const {
    return request_.method == IntervalMethod::kHighestDensity && request_.below > 0 &&
           request_.above > 0;
  }

  const IntervalRequest& request_;
  Executor& executor_;
  Range shortest_ = {};
};

}  // namespace

std::unique_ptr<BoundMethod> make_percentiles(const BoundContext& context) {
  return std::make_unique<Percentiles>(context, *context.resampled.draws);
}

std::unique_ptr<BoundMethod> make_posterior_summary(const BoundContext& context) {
  return std::make_unique<PosteriorSummary>(context);
}

}  // namespace accelife
