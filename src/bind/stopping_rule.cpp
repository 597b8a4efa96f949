#include "bind/stopping_rule.h"

#include "bind/convert.h"
#include "bind/threads.h"

namespace accelife {
namespace {

UsersRule users_rule_of(SEXP function) {
  require(Rf_isFunction(function) == TRUE, "design");
  return [function, hold = std::make_shared<OnMainThread>()](
             std::vector<double>& times, std::vector<int>& failed, double seed) {
    const Rcpp::List seen = package_function("apply_users_rule")(function, times, seed);
    const double* time = numbers_field(seen, "time", times.size());
    const int* status = integers_field(seen, "status", times.size(), 0, 1);
    require(time != nullptr && status != nullptr, "design");
    std::copy_n(time, times.size(), times.begin());
    std::copy_n(status, times.size(), failed.begin());
  };
}

}  // namespace

StoppingRule stopping_rule_of(SEXP cohort) {
  StoppingRule rule;
  const auto read = [&](const char* name, double& value) {
    if (!Rf_isNull(field(cohort, name))) value = number_field(cohort, name);
  };
  read("end", rule.end);
  read("k", rule.group);
  read("least_time", rule.least_time);
  read("adapt_after", rule.adapt_after);
  read("leave_chance", rule.leave_chance);
  rule.removed = numbers_of(field(cohort, "removed"));
  rule.at_inspections = numbers_of(field(cohort, "at_inspections"));
  const std::vector<double> inspections = numbers_of(field(cohort, "inspections"));
  if (!inspections.empty()) rule.end = inspections.back();
  if (SEXP function = field(cohort, "users"); !Rf_isNull(function)) {
    rule.users = users_rule_of(function);
  }
  require(rule.end > 0 && rule.group >= 1 && rule.leave_chance >= 0 && rule.leave_chance <= 1 &&
              (rule.leave_chance == 0 || rule.awaits_failures()) &&
              (rule.at_inspections.empty() || rule.at_inspections.size() == inspections.size()),
          "design");
  return rule;
}

}  // namespace accelife
