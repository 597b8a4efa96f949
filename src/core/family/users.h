// A family that a user gave as a formula, and what can be learnt about one by trying it.
#pragma once

#include "core/family/taped.h"
#include "core/tape/formula.h"

namespace accelife {

constexpr int kMostUsersShapes = 4;
constexpr int kMostTimePower = 3;

enum class StatedCurve : std::uint8_t { kCumhaz, kCdf, kSurvival };

struct UsersShape {
  std::string name;
  double start;
  Range bounds;
  bool logged;
};

struct UsersFormula {
  std::string label;
  StatedCurve curve;
  Formula formula;
  std::vector<UsersShape> shapes;
};

// A family object keeps these, since a fit's working coefficients depend on them.
struct Habits {
  bool has_clock = true;
  std::array<int, kMostUsersShapes> time_powers = {};
  bool fails_at_zero = false;
  bool mass_at_zero = false;
  bool rate_hastens = false;
  bool has_background = false;
};

// These two throw std::invalid_argument for tokens that make no formula.

SharedFamily users_family(Host host, const UsersFormula& given, const Habits& habits);

struct FormulaTrial {
  Habits habits;
  Flaw::Kind flaw;  // if the formula was a distribution nowhere
};

FormulaTrial try_formula(Host host, const UsersFormula& given);

}  // namespace accelife
