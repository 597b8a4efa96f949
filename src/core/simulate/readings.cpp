#include "core/simulate/readings.h"

#include "core/numeric/variates.h"
#include "core/objective/readings.h"

namespace accelife {
namespace {

// Each increment has a stream, since a gamma variate takes more numbers under one model than under
// another. The variate of a greater shape is brought down by a uniform one (Stuart, 1962).
double gamma_rise(double log_wear, double log_sigma, std::uint64_t seed) {
  constexpr double kLogOfLeast = -600;
  Stream stream({seed});
  const double shape = std::exp(log_wear - 2 * log_sigma);
  const double lowered = stream.exponential() / shape;
  const double log_rise = log_gamma_variate(shape + 1, stream) - lowered + 2 * log_sigma;
  return std::exp(std::max(log_rise, kLogOfLeast));
}

}  // namespace

Sample draw_readings(const Model& model, const Sample& schedule, StreamKey key,
                     std::vector<double>& memory) {
  const Degradation& degradation = *model.layout().degradation();
  memory.resize(schedule.rows);
  schedule.for_each_series([&](std::size_t begin, std::size_t end) {
    key.level = begin;
    Stream stream(key);
    WearLaw law =
        wear_law(model.coding, model.working, *schedule.stresses, schedule.history_of(begin));
    if (degradation.spread >= 0)
      law.log_rate += model.working[degradation.spread] * normal_variate(stream);
    const double sigma = std::exp(law.log_sigma);
    for (std::size_t i = begin; i < end; ++i) {
      const double log_wear =
          log_wear_within(law, std::log(schedule.time[i]), log_span_of(schedule, i));
      double rise = std::exp(log_wear);
      if (degradation.process != Process::kGamma) {
        const double error = sigma * normal_variate(stream);
        rise += degradation.has_increments() ? error * std::sqrt(rise) : law.start + error;
      } else if (rise < kInfinity) {
        rise = gamma_rise(log_wear, law.log_sigma,
                          static_cast<std::uint64_t>(stream.uniform() * 0x1p53));
      }
      memory[i] = degradation.reading_at(rise);
    }
  });
  Sample drawn = schedule;
  drawn.reading = memory.data();
  return drawn;
}

}  // namespace accelife
