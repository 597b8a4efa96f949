// A model without its coefficients, as a table. It is a list of failure modes, a mode is a family
// with a predictor for each parameter, and a constant shape is a predictor without columns.
//
// A predictor is its intercept times a *factor*, exp(slopes . columns + offset). Where stress acts
// on time, a shape with a unit of time is also multiplied by the rate's factor r, as r^-time_power.
// In a family with a clock, r then multiplies the clock in place of eta.
//
// Only this table knows where a coefficient stands. In each mode the order is a, its slopes, each
// shape followed by its own slopes, and accel, on the user's scale and on the working one alike.
// Where batches differ, the variance of their effects on log r comes last. Users see its root.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/model/degradation.h"

namespace accelife {

// A stress law, as R describes it. Its columns come in the order of these members.
struct LawTerms {
  int slopes = 0;
  bool accelerated = false;  // a column of 0 and 1, whose slope is the logarithm of a factor
  bool offset = false;       // a column whose slope is 1
  bool linear = false;       // intercept + slopes . columns, in place of a product
};

struct ModeTerms {
  SharedFamily family;
  bool on_time = false;  // stress divides life, in place of multiplying the rate alone
  std::array<LawTerms, kMostParameters> laws = {};
  std::optional<Degradation> degradation = {};  // if the family is the life that readings give
};

// A bit for each failure mode.
using ModeSet = std::uint32_t;
constexpr ModeSet kAllModes = ~ModeSet{0};
constexpr int kMostModes = 20;
constexpr ModeSet only_mode(std::size_t mode) { return ModeSet{1} << mode; }
constexpr bool has_mode(ModeSet modes, std::size_t mode) { return (modes & only_mode(mode)) != 0; }

struct Slope {
  int coefficient;
  int column;
};

struct Predictor {
  const Parameter* parameter = nullptr;
  int intercept = 0;
  std::vector<Slope> slopes;  // accel's is the last
  int offset = -1;            // a column, if not negative
  bool linear = false;
  const Predictor* rate = nullptr;  // of its mode
  double rate_power = 0;            // the power of the rate's factor that also multiplies it
  double batch_power = 0;           // likewise of a batch's factor
  bool centred = false;             // does the working scale mix others into the intercept?
  bool on_clock = false;            // does its factor go to the clock? Its columns are not centred

  bool is_rate() const { return rate == this; }
  bool has_slopes() const { return !slopes.empty(); }
  bool varies() const { return (has_slopes() && !on_clock) || rate_power != 0; }
  // Could its own law take it past an end of its family's range?
  bool has_walls() const { return has_slopes() && parameter->has_ends(); }

  // Its intercept, and then its slopes.
  Subset coefficients() const {
    Subset own;
    own.add(intercept);
    for (const Slope slope : slopes) own.add(slope.coefficient);
    return own;
  }

  // Visits each predictor whose factor multiplies this parameter, with the power that it has.
  template <class Visit>
  void for_each_factor(Visit visit) const {
    if (!on_clock) visit(*this, 1.0);
    if (rate_power != 0) visit(*rate, rate_power);
  }

  template <class Visit>
  void for_each_slope(Visit visit) const {
    for_each_factor([&](const Predictor& factor, double power) {
      for (const Slope slope : factor.slopes) visit(slope, power);
    });
  }
};

// The predictors of a mode's shapes.
struct ShapePredictors {
  const Predictor* first;
  const Predictor* last;

  const Predictor* begin() const { return first; }
  const Predictor* end() const { return last; }
  int size() const { return static_cast<int>(last - first); }
};

struct Mode {
  SharedFamily family;
  bool on_time = false;
  bool has_clock = false;
  std::vector<Predictor> predictors;  // in the order of the family's parameters
  int first_column = 0;

  const Traits& traits() const { return family->traits(); }
  const Predictor& rate() const { return predictors.front(); }
  ShapePredictors shapes() const {
    return {predictors.data() + 1, predictors.data() + predictors.size()};
  }
  // Has a shape a law of its own?
  bool has_shape_slopes() const;
  // Does a shape differ between stresses, for that reason or because stress acts on time?
  bool has_varying_shape() const {
    for (const Predictor& shape : shapes()) {
      if (shape.varies()) return true;
    }
    return false;
  }
};

enum class Role : std::uint8_t { kIntercept, kSlope, kAcceleration, kOffset };

struct Coefficient {
  const Predictor* predictor = nullptr;
  Role role = Role::kIntercept;
  int column = -1;      // of a slope
  bool logged = false;  // is it positive, with its logarithm for a link?

  bool is_intercept() const { return role == Role::kIntercept; }
  // Is its link its square? The batches' variance has a slope at 0, where its root has none.
  bool squared() const { return predictor->rate == nullptr; }
  // The widest bounds that a user may set, and the default ones.
  Range domain() const;
  Range bounds() const;
};

// It is built once for a call, never changes, and is shared by pointer.
class Layout {
 public:
  explicit Layout(const std::vector<ModeTerms>& modes, bool batches = false);
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;
  ~Layout() = default;

  const std::vector<Mode>& modes() const { return modes_; }
  // Has it one mode, and no batches? Any other layout is *compound*.
  bool is_plain() const { return alone_.empty(); }
  // For work that is defined for a plain layout. Throws std::logic_error for any other.
  const Mode& mode() const {
    if (!is_plain()) refuse_compound();
    return modes_.front();
  }
  const Predictor& rate() const { return mode().rate(); }
  // The plain layout of one mode.
  const Layout& alone(std::size_t mode) const { return is_plain() ? *this : *alone_[mode]; }
  // The mode that a coefficient belongs to. The batches' variance has none, and gives -1.
  int mode_of(int coefficient) const;

  bool has_batches() const { return batches_.parameter != nullptr; }
  int batch_variance() const { return has_batches() ? batches_.intercept : -1; }

  // Null unless the response is readings. Such a layout is plain.
  const Degradation* degradation() const { return degradation_ ? &*degradation_ : nullptr; }
  // Then this has the same rate, and the age under a history for its cumulative hazard.
  const Layout& ageing() const { return *ageing_; }
  // A shape's working value as a link, where neither slopes nor the unit of time enter it.
  double unscaled(int i, double working) const {
    return degradation_ ? degradation_->unscaled(i, working) : working;
  }

  // Those of every mode, and that of the batches' variance, which is as a constant shape's.
  const std::vector<const Predictor*>& shapes() const { return shapes_; }
  // The same with the rates'.
  const std::vector<const Predictor*>& predictors() const { return predictors_; }

  int size() const { return static_cast<int>(coefficients_.size()); }
  const Coefficient& operator[](int i) const { return coefficients_[i]; }

  int columns() const { return static_cast<int>(columns_.size()); }
  Role role_of(int column) const { return columns_[column]; }

 private:
  [[noreturn]] static void refuse_compound();
  void add_mode(const ModeTerms& terms, Mode& mode);
  void add_degradation(const ModeTerms& terms);
  void add_slope(Predictor& predictor, Role role, int column);
  int add_columns(int count, Role role);

  std::vector<Mode> modes_;
  std::vector<Coefficient> coefficients_;
  std::vector<Role> columns_;
  Predictor batches_;
  std::vector<const Predictor*> shapes_, predictors_;
  std::vector<std::unique_ptr<const Layout>> alone_;  // empty if this is plain
  std::optional<Degradation> degradation_;
  std::unique_ptr<const Layout> ageing_;
};

// The first of some modes, of which the layout must have one.
inline const Mode& first_of(const Layout& layout, ModeSet modes) {
  std::size_t first = 0;
  while (!has_mode(modes, first)) ++first;
  return layout.modes()[first];
}

}  // namespace accelife
