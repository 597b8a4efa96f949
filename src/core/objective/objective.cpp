#include "core/objective/objective.h"

namespace accelife {

void Objective::set_likelihood(const Coding& coding, const Sample& sample, Executor& executor) {
  regression_.reset();
  in_pieces_ = false;
  if (sample.reading != nullptr) {
    if (!readings_) readings_.emplace();
    return readings_->load(coding, sample, &executor);
  }
  readings_.reset();
  if (!coding.layout->is_plain()) {
    if (!compound_) compound_.emplace();
    return compound_->load(coding, sample, &executor);
  }
  compound_.reset();
  coded_ = coded_stresses(coding, *sample.stresses);
  sample_ = sample;
  executor_ = &executor;
  // Each piece would go along the histories again.
  in_pieces_ = sample.rows > kMostKept && !sample.stresses->stepped();
  only_outcomes_ = sample.has_only_outcomes() && !coded_.mode->traits().mass_at_zero;
  last_point_ = {};
  if (!in_pieces_) load_rows(0, sample.rows);
}

Function* Objective::delegate() {
  if (readings_) return &*readings_;
  if (compound_) return &*compound_;
  return regression_ ? &*regression_ : nullptr;
}

void Objective::load_rows(std::size_t begin, std::size_t end) {
  if (only_outcomes_) {
    terms_.assign_outcomes(sample_, begin, end);
  } else {
    likelihood_terms(sample_, begin, end, coded_.mode->traits().mass_at_zero, terms_);
  }
  terms_.code(coded_);
}

void Objective::set_ranked(const Coding& coding, const Sample& sample, const Ranks& ranks,
                           const Estimator& estimator, Executor& executor) {
  coded_ = coded_stresses(coding, *sample.stresses);
  sample_ = sample;
  executor_ = &executor;
  in_pieces_ = false;
  if (estimator.method == Method::kRank) {
    if (!regression_) regression_.emplace();
    return regression_->load(coded_, ranks, estimator, executor);
  }
  regression_.reset();
  const bool mass_at_zero = coded_.mode->traits().mass_at_zero;
  if (estimator.anderson_darling()) {
    anderson_darling_terms(ranks, estimator, mass_at_zero, terms_);
  } else if (estimator.distance()) {
    distance_terms(ranks, estimator, terms_);
  } else {
    spacing_terms(ranks, estimator.spacings, mass_at_zero, terms_);
  }
  terms_.code(coded_);
}

template <class Visit>
void Objective::for_each_piece(Visit visit) {
  const std::size_t length = in_pieces_ ? kPiece : sample_.rows;
  for (std::size_t begin = 0; begin < sample_.rows; begin += length) {
    if (in_pieces_) load_rows(begin, std::min(begin + length, sample_.rows));
    visit();
    work_since_poll_ += terms_.work();
    // A point costs about as much as its Hessian has entries.
    const auto size = static_cast<std::size_t>(coded_.coding->layout->size());
    if (work_since_poll_ * size * size > 2000000) {
      work_since_poll_ = 0;
      executor_->poll();
    }
  }
}

double Objective::value(const Vector& working) {
  if (Function* other = delegate()) return other->value(working);
  double sum = 0;
  for_each_piece([&] { sum += terms_.value(coded_, working, scratch_); });
  return sum;
}

void Objective::expand(const Vector& working, Expansion& result) {
  if (Function* other = delegate()) return other->expand(working, result);
  result.reset(working.size());
  for_each_piece([&] { terms_.add_to(result, coded_, working, scratch_); });
  if (!in_pieces_) return;
  last_point_ = working;
  last_expansion_ = result;
}

double Objective::value_and_gradient(const Vector& working, Vector& gradient) {
  if (Function* other = delegate()) return other->value_and_gradient(working, gradient);
  double sum = 0;
  gradient.assign(working.size());
  for_each_piece([&] { sum += terms_.value_adding_gradient(gradient, coded_, working, scratch_); });
  return sum;
}

void Objective::expand_near(const Vector& working, Expansion& result) {
  bool near = in_pieces_ && last_point_.size() == working.size();
  for (int i = 0; near && i < working.size(); ++i)
    near = std::abs(working[i] - last_point_[i]) < 1e-7;
  if (near) {
    result = last_expansion_;
  } else {
    expand(working, result);
  }
}

}  // namespace accelife
