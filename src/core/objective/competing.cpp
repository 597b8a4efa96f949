#include "core/objective/competing.h"

#include "core/objective/estimators.h"

namespace accelife {
namespace {

// So many windows are laid out at a time, which keeps their nodes in the cache.
constexpr std::size_t kWindowsAtOnce = 64;

bool has_mass_at_zero(const ModeView& view) { return view.coded().mode->traits().mass_at_zero; }

}  // namespace

void CompetingModes::set(const Coding& coding, const Stresses& stresses, ModeSet acting) {
  layout_ = coding.layout;
  batch_effect_ = coding.batch_effect;
  acting_ = acting;
  views_.resize(layout_->modes().size());
  terms_.resize(views_.size());
  modes_.clear();
  for (std::size_t m = 0; m < views_.size(); ++m) {
    views_[m].set(coding, stresses, m);
    if (has_mode(acting, m)) modes_.push_back(m);
  }
}

void CompetingModes::add_row(const Observation& row) {
  const bool timed = row.status <= kFailed;
  const bool unknown = row.status != kSurvived && row.cause == kUnknownCause;
  const auto has_atom = [&](std::size_t m) { return has_mass_at_zero(views_[m]); };
  const bool in_atom =
      unknown && row.upper == 0 && std::any_of(modes_.begin(), modes_.end(), has_atom);

  for (const std::size_t m : modes_) {
    Observation own = row;
    if (row.cause != cause_for(m)) own.status = kSurvived;
    if (timed && !in_atom) {
      add_likelihood(own, has_atom(m), terms_[m]);
    } else if (row.entry > 0) {
      terms_[m].add_outcome(row.entry, row.history, -row.count, false);
    }
  }
  if (!unknown) {
    if (timed) return;
    const auto mode = static_cast<std::size_t>(row.cause - 1);
    return windows_.push_back({row.last_working(), row.upper, row.history, mode, row.count});
  }
  unknown_.open(row.count);
  if (!timed || in_atom) {
    const double upper = std::max(row.upper, kFirstInstant);
    return unknown_.add_gap(row.last_working(), upper, row.history, acting_);
  }
  for (const std::size_t m : modes_) unknown_.add({row.time, row.history, 0, only_mode(m)});
  constant_ += row.count * std::log(views_[0].coding.time_scale);
}

void CompetingModes::load(const Sample& rows) {
  unknown_.clear();
  windows_.clear();
  rows_ = rows.rows;
  constant_ = 0;
  if (modes_.size() == 1) {
    likelihood_terms(rows, 0, rows.rows, has_mass_at_zero(views_[modes_[0]]), terms_[modes_[0]]);
  } else {
    for (const std::size_t m : modes_) {
      terms_[m].reset(2 * rows.rows, has_mass_at_zero(views_[m]) ? 2 * rows.rows : 0, 0);
    }
    for (std::size_t i = 0; i < rows.rows; ++i) {
      if (rows.count_of(i) != 0) add_row(observation_of(rows, i));
    }
  }
  for (const std::size_t m : modes_) terms_[m].code(views_[m].coded());
  if (!unknown_.empty()) unknown_.code(views_);
}

void CompetingModes::add_mode(std::size_t m, const Vector& working, Order order,
                              Expansion& result) {
  const ModeView& view = views_[m];
  if (order == Order::kValue) {
    result.value += terms_[m].value(view.coded(), view.own(working), scratch_);
    return;
  }
  Expansion own;
  clear_to(order, view.size(), own);
  if (order == Order::kGradient) {
    own.value =
        terms_[m].value_adding_gradient(own.gradient, view.coded(), view.own(working), scratch_);
  } else {
    terms_[m].add_to(own, view.coded(), view.own(working), scratch_);
    view.add(own.hessian, result.hessian);
  }
  result.value += own.value;
  view.add(own.gradient, result.gradient);
}

void CompetingModes::evaluate(const Vector& working, double effect, Order order,
                              Expansion& result) {
  Vector moved = working;
  move_into_batch(*layout_, effect, moved);
  for (ModeView& view : views_) view.coding.batch_effect = batch_effect_ + effect;

  clear_to(order, working.size(), result);
  result.value = constant_;
  for (const std::size_t m : modes_) add_mode(m, moved, order, result);
  if (!unknown_.empty()) unknown_.add_to(result, views_, moved, order, scratch_);
  for (std::size_t first = 0; first < windows_.size(); first += kWindowsAtOnce) {
    integral_.add_to(result, &windows_[first], std::min(kWindowsAtOnce, windows_.size() - first),
                     views_, acting_, moved, order, scratch_);
  }
  if (order != Order::kValue) pull_out_of_batch(*layout_, effect, result.gradient, result.hessian);
}

}  // namespace accelife
