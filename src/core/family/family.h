// What the engine knows of a lifetime family. A family's own file (weibull_simd.h is a short one)
// holds its formulas; adapter_simd.h turns them into this interface.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>

#include "core/numeric/scalar.h"

namespace accelife {

class Kernel;

// The rate, four shapes of a family's own, a fraction and a threshold.
constexpr int kMostParameters = 7;

// The points that one virtual call handles, and the distance between rows of its results.
constexpr std::size_t kBlock = 128;
constexpr std::size_t kRow = kBlock + 8;

// Stands for log(0): a product with it is 0 or huge, as the limit is, and never NaN.
constexpr double kLogOfZero = -1e100;

// Stands for an infinite time, where a formula must be evaluated there.
constexpr double kEndOfTime = 1e140;

// Stands for a time just after 0.
constexpr double kFirstInstant = std::numeric_limits<double>::min();

// The scale on which a parameter is differentiated and searched for.
enum class LinkFunction : std::uint8_t { kLog, kIdentity };

// What the likelihood does towards the ends of a parameter's range, which a flat prior reaches.
struct FarOut {
  bool levels_off = true;  // so that only a proper prior gives a posterior
  int scatter = 0;         // 1 if lives scatter without limit as it grows, -1 as it falls to 0
  bool scales_log_life = false;  // is log life's scatter this parameter to that power?
};

constexpr FarOut kFallsAway = {false};

struct Parameter {
  const char* name;
  LinkFunction link;
  int time_power;   // its unit: -1 for a rate, 0 for a pure number and 1 for a time
  Range domain;     // the widest bounds that a user may set
  Range bounds;     // the default ones
  Range plausible;  // an estimate that leaves this range is running away
  FarOut far_out = {};

  constexpr bool logged() const { return link == LinkFunction::kLog; }
  // Is it kept within a range that its link does not ensure?
  constexpr bool has_ends() const {
    return logged() && (bounds.lower > 0 || bounds.upper < kInfinity);
  }
  double link_of(double value) const { return logged() ? std::log(value) : value; }
  Range links_of(Range values) const { return {link_of(values.lower), link_of(values.upper)}; }
  Range plausible_links() const { return links_of(plausible); }
};

// A link that passes an end of its range by less than this is on that end.
constexpr double kEndSlack = 1e-9;

constexpr Range kPositive = {0, kInfinity};
constexpr Range kAnyNumber = {-kInfinity, kInfinity};

// Does a positive factor keep a value within this range?
constexpr bool is_sign_only(Range range) {
  return (range.lower == 0 || range.lower == -kInfinity) &&
         (range.upper == 0 || range.upper == kInfinity);
}

// The first parameter of every family.
constexpr Parameter kRate = {"eta",     LinkFunction::kLog, -1,        kPositive,
                             kPositive, kPositive,          kFallsAway};

// A pure number above 0 with no other bound.
constexpr Parameter positive_shape(const char* name, Range plausible, FarOut far_out = {}) {
  return {name, LinkFunction::kLog, 0, kPositive, kPositive, plausible, far_out};
}

// One whose `power`, 1 or -1, is the scale of log life.
constexpr Parameter scale_shape(const char* name, Range plausible, int power) {
  return positive_shape(name, plausible, {false, power, true});
}

class ParameterTable {
 public:
  constexpr ParameterTable(std::initializer_list<Parameter> rows) {
    for (const Parameter& row : rows) add(row);
  }
  constexpr void add(const Parameter& row) { rows_[size_++] = row; }

  constexpr int size() const { return size_; }
  constexpr const Parameter& operator[](int k) const { return rows_[k]; }
  const Parameter* begin() const { return rows_.data(); }
  const Parameter* end() const { return begin() + size_; }

 private:
  std::array<Parameter, kMostParameters> rows_ = {};
  int size_ = 0;
};

// A limit that the family approaches as one parameter falls to 0, while the log rate and another
// parameter grow in proportion. It may fit better than any member does.
struct Limit {
  int vanishing = -1;  // there is no such limit if negative
  int growing = -1;
  const char* simpler = "";
  bool uncharted = false;  // may it have other limits, which only a search can find?
};

// What is known of a family's likelihood, and so how widely a fit must search.
enum class Landscape : std::uint8_t {
  kConcave,  // in some coefficients, or close to it; and a shape can take all the scatter away
  kSmooth,   // with enough failures it has one maximum
  kRugged
};

// How far a result is differentiated.
enum class Order : std::uint8_t { kValue, kGradient, kHessian };

struct Traits {
  const char* name;
  const char* label;
  const char* formula;  // in terms of t and the parameters
  ParameterTable parameters;
  bool fails_at_zero;  // has a failure at time 0 always a positive and finite likelihood?
  int starts;          // how many starting values `start` offers
  Limit limit = {};
  bool power_hazard = false;         // is the cumulative hazard a power of eta t?
  bool proportional_hazard = false;  // is it eta times a function of t?
  Landscape landscape = Landscape::kConcave;
  bool mass_at_zero = false;  // has a share failed by time 0?
  bool rate_hastens = true;   // does F rise with eta, at all times?
  // Can no change in the parameters make up for a change in the unit of time? Such a family reads
  // time from a *clock*, which runs in the user's unit and which stress may speed up.
  bool has_clock = false;
  bool has_background = false;    // does some hazard remain however weak eta is?
  int threshold = -1;             // the parameter before which nothing fails, if not negative
  Order order = Order::kHessian;  // the highest: a life that is only predicted needs no Hessian

  constexpr int shapes() const { return parameters.size() - 1; }

  // Does F depend on eta and t through eta t alone?
  constexpr bool rate_scales_time() const {
    for (int k = 1; k < parameters.size(); ++k) {
      if (parameters[k].time_power != 0) return false;
    }
    return !has_clock;
  }
};

struct Parameters {
  double log_rate = 0;
  std::array<double, kMostParameters - 1> shape = {};
  double log_clock = 0;  // what the clock shows at time 1
};

// A rough Weibull view of the data, in units of a typical life.
struct Sketch {
  double log_cumhaz;     // at time 1
  double slope;          // of log H against log t
  double longest;        // the last time that the family will be asked about
  double earliest = 0;   // failure, if the family has a threshold
  double failed = 1;     // the share of the units
  double log_clock = 0;  // the typical life, in the user's unit
};

// Where a user's formula is no distribution.
struct Flaw {
  enum class Kind : std::uint8_t { kNone, kUndefined, kOutOfRange, kFalling };
  Kind kind = Kind::kNone;
  double time = kNaN;

  explicit operator bool() const { return kind != Kind::kNone; }
};

// A probability by its cumulative hazard, which keeps the digits of both tails.
class Probability {
 public:
  static Probability from_cumhaz(double cumhaz) { return {cumhaz, kNaN}; }
  static Probability from_log_cdf(double log_cdf) {
    return {-log1mexp(log_cdf), log_cumhaz_from_log_cdf(log_cdf)};
  }
  static Probability from_log_cumhaz(double log_cumhaz) {
    return {std::exp(log_cumhaz), log_cumhaz};
  }

  double cumhaz() const { return cumhaz_; }
  double log_cumhaz() const { return std::isnan(log_cumhaz_) ? std::log(cumhaz_) : log_cumhaz_; }
  double log_cdf() const { return cumhaz_ < 1e-20 ? log_cumhaz() : log1mexp(-cumhaz_); }

 private:
  Probability(double cumhaz, double log_cumhaz) : cumhaz_(cumhaz), log_cumhaz_(log_cumhaz) {}

  double cumhaz_;
  double log_cumhaz_;  // NaN where the logarithm of the above will do
};

struct LogTails {
  double log_survival;
  double log_hazard;
};

// The parts of a jet in n variables: the value, the gradient, then the Hessian's lower triangle.
constexpr int jet_parts(int n, Order order = Order::kHessian) {
  return 1 + (order >= Order::kGradient ? n : 0) + (order == Order::kHessian ? n * (n + 1) / 2 : 0);
}
constexpr int gradient_part(int i) { return 1 + i; }
constexpr int hessian_part(int n, int i, int j) {
  return i >= j ? 1 + n + i * (i + 1) / 2 + j : 1 + n + j * (j + 1) / 2 + i;
}

// One parameter at the points of a block. Point i is at entry `i & mask`, so a parameter that is
// the same at all has a mask of 0 and fills a single pack.
struct ParameterRow {
  const double* link;
  const double* value;  // only for a shape with a logarithmic link
  std::size_t mask;
};

// The result is survival_weight log S + hazard_weight log h at each point, as the rows of a jet in
// the parameters' links, and after those in the clock's if `by_clock`.
struct FamilyBlock {
  std::size_t count;
  const double* time;
  const double* log_time;
  const double* survival_weight;
  const double* hazard_weight;  // null if no hazard is wanted
  std::array<ParameterRow, kMostParameters> parameter;
  Order order;
  double* result;
  ParameterRow clock;  // if the family has one
  bool by_clock;
  double* workspace;
};

class Family {
 public:
  virtual ~Family() = default;

  virtual const Traits& traits() const = 0;
  // The kernel whose instruction set this copy of the family was compiled for.
  virtual const Kernel& kernel() const = 0;

  virtual void fill(const FamilyBlock& block) const = 0;
  // The rows that a block's workspace must have.
  virtual int workspace_rows() const { return 0; }

  // For any time from 0 to infinity.
  virtual LogTails tails(const Parameters& parameters, double time) const = 0;
  // Right also where F underflows.
  virtual double log_cdf(const Parameters& parameters, double time) const = 0;
  virtual double quantile(const Parameters& parameters, Probability probability) const = 0;
  // Turns cumulative hazards into times, in place.
  virtual void quantiles(const Parameters& parameters, double* values, std::size_t count) const = 0;

  // Variant 0 is the best guess; the others lie in other basins.
  virtual Parameters start(const Sketch& sketch, int variant) const = 0;
  // The change in the log rate that shortens log life by 1, near time 1.
  virtual double rate_gain(const Parameters& parameters) const = 0;

  // Is it a distribution whatever its parameters are? If not, the next says where it is none.
  virtual bool is_proven() const { return true; }
  virtual Flaw first_flaw(const Parameters& /*parameters*/, double /*until*/) const { return {}; }
};

using SharedFamily = std::shared_ptr<const Family>;

}  // namespace accelife
