#include "core/family/users.h"

#include <algorithm>

#include "core/family/taped_start.h"

namespace accelife {
namespace {

Definition define(const UsersFormula& given, const Variables& x) {
  std::map<std::string, Expr> variables = {{"t", x.time}, {"eta", x.parameter[0]}};
  for (std::size_t k = 0; k < given.shapes.size(); ++k) {
    variables[given.shapes[k].name] = x.parameter[k + 1];
  }
  const Expr stated = translate(given.formula, variables, *x.time.graph);
  if (given.curve == StatedCurve::kCumhaz) return {log_of(stated), {}, stated, kPositive};
  const Expr survival = given.curve == StatedCurve::kCdf ? 1 - stated : stated;
  return {log_of(-log_of(survival)), {}, stated, {0, 1}};
}

std::shared_ptr<const TapedFamily> taped(Host host, const UsersFormula& given,
                                         const Habits& habits) {
  std::vector<std::string> words = {given.label};
  for (const UsersShape& shape : given.shapes) words.push_back(shape.name);
  Parameter rate = kRate;
  if (habits.has_clock) rate.time_power = 0;
  const int shapes = static_cast<int>(given.shapes.size());
  Traits traits = {"", words[0].c_str(), "", {rate}, habits.fails_at_zero, starts_for(shapes)};
  // With a clock, a shape may hold any power of the user's unit.
  const Range plausible = habits.has_clock ? Range{1e-150, 1e150} : Range{1e-12, 1e30};
  RoughShapes rough = {};
  for (int k = 0; k < shapes; ++k) {
    const UsersShape& shape = given.shapes[k];
    traits.parameters.add(
        {words[k + 1].c_str(), shape.logged ? LinkFunction::kLog : LinkFunction::kIdentity,
         habits.time_powers[k], shape.bounds, shape.bounds, shape.logged ? plausible : kAnyNumber});
    rough[k] = shape.start;
  }
  traits.landscape = shapes > 1 || habits.has_background ? Landscape::kRugged : Landscape::kSmooth;
  traits.limit.uncharted = true;
  traits.mass_at_zero = habits.mass_at_zero;
  traits.rate_hastens = habits.rate_hastens;
  traits.has_clock = habits.has_clock;
  traits.has_background = habits.has_background;
  const Define formula = [&](const Variables& x) { return define(given, x); };
  return std::make_shared<TapedFamily>(host, traits, formula, rough, std::move(words));
}

// A point among the lives, where a formula keeps its digits and rises.
struct Site {
  Parameters parameters;
  double log_time;
  double log_cumhaz;
  double slope;                                    // in log t
  std::array<double, kMostParameters> elasticity;  // the slopes in each parameter's logarithm
};

class Survey {
 public:
  Survey(const Curves& curves, const UsersFormula& given) : curves_(curves), given_(given) {
    for (const bool from_start : {true, false}) {
      for (const double log_rate : {0.2, -1.7, 2.1, -6.3, 5.9, -15.1, 14.3}) {
        visit(parameters_near(from_start, log_rate));
      }
    }
  }

  // The commonest, if there is no site.
  Flaw::Kind flaw() const {
    if (!sites_.empty() || rises_) return Flaw::Kind::kNone;
    const auto count = [&](Flaw::Kind kind) { return flaws_[static_cast<std::size_t>(kind)]; };
    if (count(Flaw::Kind::kFalling) > 0) return Flaw::Kind::kFalling;
    return count(Flaw::Kind::kOutOfRange) > 0 ? Flaw::Kind::kOutOfRange : Flaw::Kind::kUndefined;
  }

  Habits habits() const {
    Habits found;
    if (sites_.size() < kLeastSites) return found;
    found.has_clock = !find_time_powers(found.time_powers);
    if (found.has_clock) found.time_powers = {};
    found.rate_hastens = all([](const Site& site) { return site.elasticity[0] > 0; });
    found.has_background =
        !all([&](const Site& site) { return !has_background(site, found.rate_hastens); });
    found.mass_at_zero = !all([&](const Site& site) { return !has_mass_at_zero(site); });
    found.fails_at_zero =
        found.mass_at_zero || all([&](const Site& site) { return has_hazard_at_zero(site); });
    return found;
  }

 private:
  using Powers = std::array<int, kMostUsersShapes>;
  static constexpr std::size_t kLeastSites = 6;

  template <class Test>
  bool all(Test test) const {
    return std::all_of(sites_.begin(), sites_.end(), test);
  }

  // Each visit has other shapes, and none is a round number that could hide a term.
  Parameters parameters_near(bool from_start, double log_rate) {
    Parameters parameters = {log_rate, {}};
    for (std::size_t k = 0; k < given_.shapes.size(); ++k) {
      const UsersShape& shape = given_.shapes[k];
      turn_ = std::fmod(turn_ + 0.6180339887, 1);
      const double centre = from_start && shape.start != 0 ? shape.start
                            : shape.bounds.upper > 0       ? 1
                                                           : -1;
      const double wanted = centre * (0.6 + turn_);
      const double held = std::clamp(wanted, shape.bounds.lower, shape.bounds.upper);
      const double room = std::min(shape.bounds.upper - shape.bounds.lower, 1 + std::abs(held));
      parameters.shape[k] =
          held == wanted ? held : held + std::copysign(room * (0.1 + turn_ / 2), held - wanted);
    }
    return parameters;
  }

  void visit(const Parameters& parameters) {
    constexpr int kPasses = 8;
    for (int pass = 0; pass < kPasses; ++pass) {
      std::array<double, kProbe> log_times;
      for (std::size_t i = 0; i < kProbe; ++i) {
        log_times[i] = 0.21 * (static_cast<double>(pass * kProbe + i) - kPasses * kProbe / 2.0);
      }
      Probed checked, sloped;
      curves_.probe(Probe::kCheck, parameters, log_times.data(), kProbe, checked);
      curves_.probe(Probe::kStart, parameters, log_times.data(), kProbe, sloped);
      for (std::size_t i = 0; i < kProbe; ++i) {
        const Flaw::Kind kind = flaw_at(checked, i);
        ++flaws_[static_cast<std::size_t>(kind)];
        if (kind == Flaw::Kind::kNone) consider(parameters, log_times[i], sloped, i);
      }
    }
  }

  Flaw::Kind flaw_at(const Probed& probed, std::size_t i) const {
    const double stated = probed.at(2, i);
    const Range allowed = curves_.allowed();
    if (stated < allowed.lower || stated > allowed.upper) return Flaw::Kind::kOutOfRange;
    if (!std::isfinite(probed.log_cumhaz(i))) return Flaw::Kind::kUndefined;
    return std::isfinite(probed.second(i)) ? Flaw::Kind::kNone : Flaw::Kind::kFalling;
  }

  void consider(const Parameters& parameters, double log_time, const Probed& probed,
                std::size_t i) {
    rises_ = true;
    Site site = {parameters, log_time, probed.log_cumhaz(i), std::exp(probed.second(i)), {}};
    double sum = 0;
    for (std::size_t k = 0; k <= given_.shapes.size(); ++k) {
      const bool logged = k == 0 || given_.shapes[k - 1].logged;
      site.elasticity[k] =
          probed.log_cumhaz_by(static_cast<int>(k), i) * (logged ? 1 : parameters.shape[k - 1]);
      sum += site.elasticity[k];
    }
    const bool central = site.log_cumhaz > -7 && site.log_cumhaz < 1.5;
    if (central && site.slope > 1e-3 && std::isfinite(sum)) sites_.push_back(site);
  }

  Probed probe(const Parameters& parameters, std::initializer_list<double> log_times) const {
    Probed probed;
    curves_.probe(Probe::kTails, parameters, log_times.begin(), log_times.size(), probed);
    return probed;
  }

  bool has_background(const Site& site, bool rate_hastens) const {
    const Parameters weak = with_weak_rate(site.parameters, rate_hastens);
    const double left = probe(weak, {site.log_time}).log_cumhaz();
    const double last = probe(with_weak_rate(weak, rate_hastens), {site.log_time}).log_cumhaz();
    return left < site.log_cumhaz && std::abs(last - left) < 1e-3;
  }

  bool has_mass_at_zero(const Site& site) const {
    const Probed probed = probe(site.parameters, {-350, -700});
    return probed.log_cumhaz(0) > -25 &&
           std::abs(probed.log_cumhaz(1) - probed.log_cumhaz(0)) < 1e-9;
  }

  bool has_hazard_at_zero(const Site& site) const {
    const Probed probed = probe(site.parameters, {-120, -230});
    return std::abs(probed.second(1) - probed.second(0)) < 1e-6;
  }

  // Euler's identity for a function that a change of unit leaves as it is.
  static bool is_stationary(const Site& site, const Powers& powers) {
    double sum = site.slope - site.elasticity[0];
    double size = site.slope + std::abs(site.elasticity[0]);
    for (std::size_t k = 0; k < powers.size(); ++k) {
      sum += powers[k] * site.elasticity[k + 1];
      size += std::abs(powers[k] * site.elasticity[k + 1]);
    }
    return std::abs(sum) < 1e-6 * size;
  }

  // A term that is negligible in one unit may not be in another.
  bool is_invariant(const Site& site, const Powers& powers) const {
    for (const double log_unit : {-60.0, -20.0, 20.0, 60.0}) {
      Parameters scaled = site.parameters;
      scaled.log_rate -= log_unit;
      for (std::size_t k = 0; k < powers.size(); ++k)
        scaled.shape[k] *= std::exp(powers[k] * log_unit);
      const double found = probe(scaled, {site.log_time + log_unit}).log_cumhaz();
      if (!(std::abs(found - site.log_cumhaz) < 1e-6 * (1 + site.slope))) return false;
    }
    return true;
  }

  // Tries every choice of whole powers, the small ones first. A shape with a bound other than 0 or
  // infinity can have no unit.
  bool find_time_powers(Powers& powers, std::size_t k = 0) const {
    if (k == given_.shapes.size()) {
      return all([&](const Site& site) { return is_stationary(site, powers); }) &&
             all([&](const Site& site) { return is_invariant(site, powers); });
    }
    const int most = is_sign_only(given_.shapes[k].bounds) ? kMostTimePower : 0;
    for (int turn = 0; turn <= 2 * most; ++turn) {
      powers[k] = turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2;
      if (find_time_powers(powers, k + 1)) return true;
    }
    return false;
  }

  const Curves& curves_;
  const UsersFormula& given_;
  double turn_ = 0;
  bool rises_ = false;
  std::array<int, 4> flaws_ = {};  // how often each kind was met
  std::vector<Site> sites_;
};

}  // namespace

SharedFamily users_family(Host host, const UsersFormula& given, const Habits& habits) {
  return taped(host, given, habits);
}

FormulaTrial try_formula(Host host, const UsersFormula& given) {
  const std::shared_ptr<const TapedFamily> family = taped(host, given, {});
  const Survey survey(family->curves(), given);
  return {survey.habits(), survey.flaw()};
}

}  // namespace accelife
