#include "bind/families.h"

#include <map>

#include "bind/convert.h"
#include "core/family/taped_families.h"
#include "core/family/wrapper.h"
#include "core/model/unit_life.h"

namespace accelife {
namespace {

// Making tapes takes longer than a fit, so the families last used are kept. Only the main thread
// comes here, and a layout shares the ownership of its own.
template <class Make>
SharedFamily kept(const Kernel& kernel, const std::string& key, Make make) {
  constexpr std::size_t kMostKept = 64;
  static std::map<std::pair<const Kernel*, std::string>, SharedFamily> families;
  if (const auto found = families.find({&kernel, key}); found != families.end())
    return found->second;
  if (families.size() == kMostKept) families.clear();
  const SharedFamily family = make();
  return families[{&kernel, key}] = family;
}

SEXP column(SEXP list, const char* name, int type, std::size_t length) {
  SEXP x = field(list, name);
  require(TYPEOF(x) == type && length_of(x) == length, "family");
  return x;
}

Habits habits_of(SEXP list, std::size_t shapes) {
  Habits habits = {flag_field(list, "has_clock"),     {},
                   flag_field(list, "fails_at_zero"), flag_field(list, "mass_at_zero"),
                   flag_field(list, "rate_hastens"),  flag_field(list, "has_background")};
  const int* powers = INTEGER_RO(column(list, "time_powers", INTSXP, shapes));
  for (std::size_t k = 0; k < shapes; ++k) {
    require(powers[k] >= -kMostTimePower && powers[k] <= kMostTimePower, "family");
    habits.time_powers[k] = powers[k];
  }
  return habits;
}

// All that makes a user's family what it is.
std::string key_of(const UsersFormula& given, const Habits& habits) {
  std::string key;
  const auto add = [&](const std::string& word, std::initializer_list<double> numbers) {
    key.append(word).push_back('\0');
    key.append(reinterpret_cast<const char*>(numbers.begin()), numbers.size() * sizeof(double));
  };
  const auto number = [](auto x) { return static_cast<double>(x); };
  add(given.label, {number(given.curve), number(given.shapes.size()), number(habits.has_clock),
                    number(habits.fails_at_zero), number(habits.mass_at_zero),
                    number(habits.rate_hastens), number(habits.has_background)});
  for (std::size_t k = 0; k < given.shapes.size(); ++k) {
    const UsersShape& shape = given.shapes[k];
    add(shape.name, {shape.start, shape.bounds.lower, shape.bounds.upper, number(shape.logged),
                     number(habits.time_powers[k])});
  }
  for (const Token& token : given.formula) add(token.word, {token.number});
  return key;
}

SharedFamily from_formula(SEXP recipe) {
  const UsersFormula given = users_formula_of(recipe);
  const Habits habits = habits_of(field(recipe, "habits"), given.shapes.size());
  const Kernel& kernel = chosen_kernel();
  SharedFamily family;
  try {
    family = kept(kernel, key_of(given, habits), [&] {
      return users_family({kernel, kernel}, given, habits);
    });
  } catch (const std::logic_error&) {
    family = nullptr;
  }
  require(family != nullptr, "family");
  return family;
}

SharedFamily unwrapped(SEXP recipe, int wrappers) {
  if (TYPEOF(recipe) == STRSXP) return built_in(string_of(recipe, "dist"));
  const int kind = choice_field(recipe, "kind", {"formula", "limited", "shifted"});
  if (kind == 0) return from_formula(recipe);
  require(wrappers < 2, "family");
  SharedFamily base = unwrapped(field(recipe, "base"), wrappers + 1);
  return kind == 1 ? limited(std::move(base)) : shifted(std::move(base));
}

// The last time that a quantity depends on.
double reach_of(const Quantity& quantity, const Life& life) {
  switch (quantity.kind) {
    case Kind::kMean:
      return kInfinity;
    case Kind::kQuantile:
    case Kind::kAcceleration: {
      const double cumhaz = life.cumhaz(quantity.age) - std::log1p(-quantity.at);
      if (std::isnan(cumhaz)) return quantity.age;
      // A search that a flaw stops ends just short of it.
      return std::max(life.time_at(Probability::from_cumhaz(cumhaz)) * (1 + 1e-9), kFirstInstant);
    }
    default:
      return quantity.at;
  }
}

bool is_proven(const Model& model) {
  const std::vector<Mode>& modes = model.layout().modes();
  return model.lacks_failures() || std::all_of(modes.begin(), modes.end(), [](const Mode& mode) {
           return mode.family->is_proven();
         });
}

}  // namespace

const Kernel& chosen_kernel() {
  static SEXP option = Rf_install("accelife.kernel");
  SEXP wanted = Rf_GetOption1(option);
  for (const Kernel* kernel : runnable_kernels()) {
    if (Rf_isNull(wanted) || (Rf_isString(wanted) == TRUE && length_of(wanted) == 1 &&
                              string_of(wanted, "kernel") == kernel->name())) {
      return *kernel;
    }
  }
  package_function("abort_unknown_kernel")();
  throw std::logic_error("kernel");  // not reached: the call above unwinds
}

SharedFamily built_in(std::string_view name) {
  const Kernel& kernel = chosen_kernel();
  for (const Family* family : kernel.families()) {
    if (name == family->traits().name) return {SharedFamily(), family};  // it is never freed
  }
  const std::vector<BuiltInFormula>& formulas = built_in_formulas();
  const auto found = std::find_if(formulas.begin(), formulas.end(), [&](const BuiltInFormula& one) {
    return name == one.traits.name;
  });
  require(found != formulas.end(), "dist");
  return kept(kernel, std::string(name), [&] { return found->on({kernel, kernel}); });
}

SharedFamily passage_family(Process process, bool rising) {
  const Kernel& kernel = chosen_kernel();
  const BuiltInFormula formula = passage_formula(process, rising);
  return kept(kernel, std::string(formula.traits.name) + (rising ? '+' : '-'), [&] {
    return formula.on({kernel, kernel});
  });
}

SharedFamily family_from(SEXP recipe) { return unwrapped(recipe, 0); }

UsersFormula users_formula_of(SEXP recipe) {
  UsersFormula given = {
      Rf_translateCharUTF8(STRING_ELT(column(recipe, "label", STRSXP, 1), 0)),
      static_cast<StatedCurve>(choice_field(recipe, "curve", {"cumhaz", "cdf", "survival"})),
      {},
      {}};
  const std::size_t tokens = length_of(field(recipe, "words"));
  SEXP words = column(recipe, "words", STRSXP, tokens);
  const double* numbers = REAL_RO(column(recipe, "numbers", REALSXP, tokens));
  for (std::size_t i = 0; i < tokens; ++i) {
    given.formula.push_back({CHAR(STRING_ELT(words, static_cast<R_xlen_t>(i))), numbers[i]});
  }
  const std::size_t shapes = length_of(field(recipe, "shapes"));
  require(shapes <= kMostUsersShapes, "family");
  SEXP names = column(recipe, "shapes", STRSXP, shapes);
  for (std::size_t k = 0; k < shapes; ++k) {
    const auto number = [&](const char* name) {
      return REAL_RO(column(recipe, name, REALSXP, shapes))[k];
    };
    const UsersShape shape = {CHAR(STRING_ELT(names, static_cast<R_xlen_t>(k))),
                              number("start"),
                              {number("lower"), number("upper")},
                              LOGICAL_RO(column(recipe, "logged", LGLSXP, shapes))[k] != 0};
    require(shape.bounds.lower < shape.bounds.upper && (!shape.logged || shape.bounds.lower >= 0),
            "family");
    given.shapes.push_back(shape);
  }
  return given;
}

Rcpp::List to_r(const Flaw& flaw) {
  constexpr std::array kKinds = {"none", "undefined", "out_of_range", "falling"};
  return Rcpp::List::create(Rcpp::Named("kind") = kKinds[static_cast<std::size_t>(flaw.kind)],
                            Rcpp::Named("time") = flaw.time);
}

void require_distribution(const Model& model, const Stresses& stresses, std::size_t history,
                          double until) {
  if (is_proven(model)) return;
  for (std::size_t m = 0; m < model.layout().modes().size(); ++m) {
    const Flaw flaw = UnitLife(model, stresses, history, only_mode(m)).first_flaw(until);
    if (!flaw) continue;
    package_function("abort_flaw")(to_r(flaw),
                                   Rcpp::String(model.layout().modes()[m].traits().label, CE_UTF8));
  }
}

void require_distribution(const Model& model, const Design& design) {
  std::vector<double> ends(design.stresses.histories);
  for (const Cohort& cohort : design.cohorts) {
    const bool drawn = cohort.end_distribution >= 0;
    const double end =
        drawn ? design.end_distributions[cohort.end_distribution].times.back() : cohort.stop.end;
    ends[cohort.history] = std::max(ends[cohort.history], end);
  }
  for (std::size_t history = 0; history < ends.size(); ++history) {
    require_distribution(model, design.stresses, history, ends[history]);
  }
}

void require_distribution(const Model& model, const Stresses& stresses,
                          const std::vector<Quantity>& quantities) {
  if (is_proven(model)) return;
  std::map<std::size_t, double> ends;
  for (const Quantity& quantity : quantities) {
    if (!has_history(quantity) || quantity.kind == Kind::kParameter) continue;
    const bool ratio = quantity.kind == Kind::kAcceleration;
    for (const std::size_t history :
         {quantity.index, ratio ? quantity.reference : quantity.index}) {
      const UnitLife life(model, stresses, history);
      if (life.valid()) ends[history] = std::max(ends[history], reach_of(quantity, life));
    }
  }
  for (const auto& [history, end] : ends) require_distribution(model, stresses, history, end);
}

}  // namespace accelife
