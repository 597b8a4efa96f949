#include "bind/convert.h"

#include <cstring>

#include "bind/families.h"
#include "bind/stopping_rule.h"

namespace accelife {
namespace {

// R counts from 1.
std::size_t index_of(double position, std::size_t count, const char* what) {
  require(position >= 1 && position <= static_cast<double>(count), what);
  return static_cast<std::size_t>(position) - 1;
}

std::size_t count_field(SEXP list, const char* name, double most) {
  const double count = number_field(list, name);
  require(count >= 0 && count <= most, name);
  return static_cast<std::size_t>(count);
}

Covariance covariance_of(SEXP covariance, int size) {
  Covariance result;
  if (Rf_isNull(covariance)) return result;
  const auto entries = static_cast<std::size_t>(size) * size;
  const double* working = numbers_field(covariance, "working", entries);
  const int* unknown = integers_field(covariance, "unknown", size, 0, 1);
  require(working != nullptr && unknown != nullptr, "covariance");
  result.working.assign(size);
  std::copy_n(working, entries, result.working.begin());
  for (int i = 0; i < size; ++i) result.unknown |= static_cast<std::uint64_t>(unknown[i]) << i;
  return result;
}

// Sets a quantity's kind from its type in R, which may be the name of a shape.
void read_type(SEXP group, const Layout& layout, Quantity& quantity) {
  const ParameterTable& parameters = first_of(layout, quantity.scope.modes).traits().parameters;
  for (int k = 1; k < parameters.size(); ++k) {
    if (string_of(field(group, "type"), "type") != parameters[k].name) continue;
    quantity.kind = Kind::kParameter;
    quantity.parameter = k;
    return;
  }
  quantity.kind = static_cast<Kind>(choice_field(
      group, "type",
      {"coefficient", "quantile", "reliability", "cdf", "density", "hazard", "cumhaz",
       "average-hazard", "mean", "eta", "acceleration", "", "incidence", "batch", "level"}));
  require(quantity.kind != Kind::kShareToFail &&
              (quantity.kind != Kind::kLevel || layout.degradation() != nullptr),
          "type");
}

// A test or a design must say which batch each history is of.
void require_batches(const Stresses& stresses, const Layout& layout) {
  require(!layout.has_batches() || stresses.batch != nullptr, "batch");
}

ModeTerms mode_without_laws(SEXP mode) {
  const bool on_time = flag_field(mode, "on_time");
  SEXP readings = field(mode, "readings");
  if (Rf_isNull(readings)) {
    SEXP own = field(mode, "family");
    return {family_from(Rf_isNull(own) ? field(mode, "dist") : field(own, "recipe")), on_time};
  }
  const Degradation own = {static_cast<Process>(choice_field(
                               readings, "process", {"destructive", "path", "wiener", "gamma"})),
                           flag_field(readings, "rising") ? 1.0 : -1.0,
                           number_field(readings, "threshold"), number_field(readings, "unit"),
                           built_in("exponential")};
  require(own.unit > 0 && on_time && length_of(field(mode, "laws")) == 1, "form");
  return {passage_family(own.process, own.sign > 0), on_time, {}, own};
}

ModeTerms mode_of(SEXP mode) {
  ModeTerms result = mode_without_laws(mode);
  const ParameterTable& parameters = result.family->traits().parameters;
  for (int k = 0; k < parameters.size(); ++k) {
    const int* terms =
        integers_field(field(mode, "laws"), parameters[k].name, 4, 0, kMostCoefficients);
    if (terms == nullptr) continue;
    const LawTerms& law = result.laws[k] = {terms[0], terms[1] != 0, terms[2] != 0, terms[3] != 0};
    require(!law.linear || (!law.accelerated && !law.offset), "form");
    require(law.slopes > 0 || (!law.linear && !law.offset), "form");
  }
  return result;
}

void read_sampling(SEXP options, const Layout& layout, Options& result) {
  SEXP priors = field(options, "priors");
  require(TYPEOF(priors) == VECSXP && Rf_xlength(priors) == layout.size(), "priors");
  for (int i = 0; i < layout.size(); ++i) {
    SEXP prior = VECTOR_ELT(priors, i);
    const int kind =
        choice_field(prior, "kind", {"flat", "normal", "lognormal", "gamma", "beta", "uniform"});
    const double* values = numbers_field(prior, "values", kind == 0 ? 0 : 2);
    require(kind == 0 || values != nullptr, "priors");
    Prior& own = result.priors.emplace_back();
    if (kind != 0 && values != nullptr)
      own = {static_cast<Prior::Kind>(kind), values[0], values[1]};
  }
  SEXP sampler = field(options, "sampler");
  result.chains = count_field(sampler, "chains", 1e3);
  const std::size_t draws = count_field(sampler, "draws", 1e7);
  require(result.chains > 0 && draws >= result.chains, "sampler");
  result.chain_length = draws / std::max<std::size_t>(result.chains, 1);
  result.seed = key_of(number_field(sampler, "seed")).seed;
}

BayesLoss loss_of(SEXP loss) {
  if (Rf_isNull(loss)) return {};
  return {static_cast<BayesLoss::Kind>(
              choice_field(loss, "kind", {"usual", "squared", "absolute", "linex", "entropy"})),
          number_field(loss, "k")};
}

}  // namespace

Rcpp::Function package_function(const char* name) {
  return Rcpp::Environment::namespace_env("accelife")[name];
}

void require(bool condition, const char* what) {
  if (condition) return;
  package_function("abort_damaged")(what);
  throw std::logic_error(what);  // not reached: the call above unwinds
}

std::string_view string_of(SEXP x, const char* what) {
  require(TYPEOF(x) == STRSXP && length_of(x) == 1, what);
  return CHAR(STRING_ELT(x, 0));
}

SEXP field(SEXP list, const char* name) {
  if (Rf_isNull(list)) return R_NilValue;
  require(TYPEOF(list) == VECSXP, name);
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  if (Rf_isNull(names)) return R_NilValue;
  const SEXP* strings = STRING_PTR_RO(names);
  for (R_xlen_t i = 0, count = Rf_xlength(names); i < count; ++i) {
    const char* own = CHAR(strings[i]);
    if (own[0] == name[0] && std::strcmp(own, name) == 0) return VECTOR_ELT(list, i);
  }
  return R_NilValue;
}

double number_field(SEXP list, const char* name) {
  SEXP x = field(list, name);
  require(Rf_isNumeric(x) == TRUE && length_of(x) == 1, name);
  const double value = Rf_asReal(x);
  require(!std::isnan(value), name);
  return value;
}

bool flag_field(SEXP list, const char* name) { return number_field(list, name) != 0; }

int choice_field(SEXP list, const char* name, std::initializer_list<std::string_view> choices) {
  const auto* found = std::find(choices.begin(), choices.end(), string_of(field(list, name), name));
  require(found != choices.end(), name);
  return static_cast<int>(found - choices.begin());
}

const double* numbers_field(SEXP list, const char* name, std::size_t length) {
  SEXP x = field(list, name);
  if (Rf_isNull(x)) return nullptr;
  require(TYPEOF(x) == REALSXP && length_of(x) == length, name);
  return REAL_RO(x);
}

const int* integers_field(SEXP list, const char* name, std::size_t length, int least, int most) {
  SEXP x = field(list, name);
  if (Rf_isNull(x)) return nullptr;
  require((TYPEOF(x) == INTSXP || TYPEOF(x) == LGLSXP) && length_of(x) == length, name);
  const int* values = TYPEOF(x) == INTSXP ? INTEGER_RO(x) : LOGICAL_RO(x);
  int outside = 0;
  in_vectors(length,
             [&](std::size_t i) { outside |= int{values[i] < least} | int{values[i] > most}; });
  require(outside == 0, name);
  return values;
}

std::vector<double> numbers_of(SEXP numbers) {
  if (Rf_isNull(numbers)) return {};
  require(Rf_isNumeric(numbers) == TRUE, "numbers");
  return Rcpp::as<std::vector<double>>(numbers);
}

Vector vector_of(SEXP numbers, int size) {
  require(TYPEOF(numbers) == REALSXP && Rf_xlength(numbers) == size, "coefficients");
  Vector result(size);
  std::copy_n(REAL_RO(numbers), size, result.begin());
  return result;
}

Rcpp::NumericVector to_r(const Vector& vector) { return {vector.begin(), vector.end()}; }

Rcpp::NumericMatrix to_r(const Matrix& matrix) {
  return {matrix.size(), matrix.size(), transposed(matrix).begin()};
}

void require_support(const Layout& layout, const KnownData& data, SEXP options) {
  const Support support = supports(
      layout, data, Rf_isNull(options) ? Estimator{} : options_of(options, layout).estimator);
  if (support) return;
  const Rcpp::String label(layout.modes()[support.mode].traits().label, CE_UTF8);
  package_function("abort_conflict")(support.conflict, label, field(options, "method"));
  throw std::logic_error(support.conflict);  // not reached: the call above unwinds
}

OwnedLayout layout_of(SEXP form) {
  require(TYPEOF(form) == VECSXP && length_of(form) > 0 && length_of(form) <= kMostModes, "form");
  std::vector<ModeTerms> modes;
  for (R_xlen_t m = 0; m < Rf_xlength(form); ++m) modes.push_back(mode_of(VECTOR_ELT(form, m)));
  const bool batches = !Rf_isNull(field(VECTOR_ELT(form, 0), "batch"));
  const auto degrades = [](const ModeTerms& mode) { return mode.degradation.has_value(); };
  require((modes.size() == 1 && !batches) || std::none_of(modes.begin(), modes.end(), degrades),
          "form");
  auto layout = std::make_unique<const Layout>(modes, batches);
  require(layout->size() <= kMostCoefficients, "form");
  require_support(*layout);
  return layout;
}

ModelFromR::ModelFromR(SEXP model) : layout_(layout_of(field(model, "form"))) {
  SEXP coded = field(model, "coded");
  const int columns = layout_->columns();
  model_ = {{layout_.get(), number_field(coded, "time_scale"),
             vector_of(field(coded, "centre"), columns), vector_of(field(coded, "scale"), columns)},
            vector_of(field(coded, "working"), layout_->size())};
}

Rcpp::List to_r(const Model& model) {
  using Rcpp::Named;
  const Coding& coding = model.coding;
  return Rcpp::List::create(
      Named("time_scale") = coding.time_scale, Named("centre") = to_r(coding.centre),
      Named("scale") = to_r(coding.scale), Named("working") = to_r(model.working));
}

Rcpp::List to_r(const Diagnosis& diagnosis) {
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("problem") = name_of(diagnosis.problem), Named("culprit") = diagnosis.culprit + 1,
      Named("direction") = diagnosis.direction, Named("flaw") = to_r(diagnosis.flaw),
      Named("row") = static_cast<double>(diagnosis.row + 1), Named("mode") = diagnosis.mode + 1);
}

Rcpp::List to_r(const std::vector<Mixing>& mixing) {
  using Rcpp::Named;
  return Rcpp::List::create(Named("rhat") = column_of(mixing, &Mixing::rhat),
                            Named("ess_bulk") = column_of(mixing, &Mixing::bulk_size),
                            Named("ess_tail") = column_of(mixing, &Mixing::tail_size));
}

Box bounds_of(SEXP bounds, const Layout& layout) {
  Box box(layout.size());
  if (Rf_isNull(bounds)) return box;
  box.lower = vector_of(field(bounds, "lower"), layout.size());
  box.upper = vector_of(field(bounds, "upper"), layout.size());
  for (int i = 0; i < layout.size(); ++i) require(box.lower[i] <= box.upper[i], "bounds");
  return box;
}

Options options_of(SEXP options, const Layout& layout) {
  Options result;
  if (Rf_isNull(options)) return result;
  const bool bayesian = string_of(field(options, "method"), "method") == "bayes";
  if (bayesian) read_sampling(options, layout, result);
  result.estimator = {
      bayesian ? Method::kMle
               : static_cast<Method>(choice_field(
                     options, "method",
                     {"mle", "lse", "wls", "mps", "cvm", "pce", "ade", "rtade", "rank"})),
      static_cast<Spacings>(choice_field(options, "spacings", {"standard", "weighted", "no-tail"})),
      static_cast<Positions>(choice_field(options, "positions", {"mean", "blom", "hazen"}))};
  result.optimizer = static_cast<Optimizer>(
      choice_field(options, "optimizer", {"global", "newton", "nelder-mead", "grid"}));
  result.convergence = {number_field(options, "tol"),
                        static_cast<int>(count_field(options, "max_iter", 1e9))};
  if (SEXP start = field(options, "start"); !Rf_isNull(start)) {
    result.start = vector_of(start, layout.size());
  }
  if (result.optimizer == Optimizer::kGrid) {
    result.gridded =
        static_cast<int>(index_of(number_field(options, "gridded"), layout.size(), "grid"));
    result.grid = numbers_of(field(options, "grid"));
    require(!result.grid.empty(), "grid");
  }
  return result;
}

Stresses stresses_of(SEXP stresses, const Layout& layout) {
  Stresses result;
  result.histories = result.rows = count_field(stresses, "rows", 2e9);
  SEXP columns = field(stresses, "columns");
  require(TYPEOF(columns) == VECSXP && Rf_xlength(columns) == layout.columns(), "stresses");
  for (int j = 0; j < layout.columns(); ++j) {
    SEXP column = VECTOR_ELT(columns, j);
    require(TYPEOF(column) == REALSXP && length_of(column) == result.rows, "stresses");
    result.columns.push_back(REAL_RO(column));
  }
  const std::size_t ends = length_of(field(stresses, "first"));
  if (ends > 0) result.histories = ends - 1;
  if (layout.has_batches() && !Rf_isNull(field(stresses, "batch"))) {
    result.batches = count_field(stresses, "batches", 1e8);
    result.batch =
        integers_field(stresses, "batch", result.histories, 1, static_cast<int>(result.batches));
  }
  if (ends == 0) return result;
  result.first = integers_field(stresses, "first", ends, 0, static_cast<int>(result.rows));
  result.start = numbers_field(stresses, "start", result.rows);
  require(result.start != nullptr &&
              std::adjacent_find(result.first, result.first + ends, std::greater_equal<>()) ==
                  result.first + ends,
          "steps");
  result.node = integers_field(stresses, "node", result.rows, 0, kRampNodes);
  result.period = numbers_field(stresses, "period", result.histories);
  result.faded = numbers_field(stresses, "faded", result.histories);
  result.reached = numbers_field(stresses, "reached", result.histories);
  for (std::size_t h = 0; result.has_ramps_or_cycles() && h < result.histories; ++h) {
    require(History(result, h).is_well_formed(), "steps");
  }
  require_support(layout, {&result});
  return result;
}

ModeSet modes_of(SEXP modes, const Layout& layout) {
  if (Rf_isNull(modes)) return kAllModes;
  ModeSet set = 0;
  for (const double mode : numbers_of(modes))
    set |= only_mode(index_of(mode, layout.modes().size(), "modes"));
  require(set != 0, "modes");
  return set;
}

std::vector<Quantity> quantities_of(SEXP quantities, const Layout& layout, const Stresses& stresses,
                                    const std::vector<Sample>& batches) {
  std::vector<Quantity> result;
  require(TYPEOF(quantities) == VECSXP, "quantities");
  for (R_xlen_t k = 0; k < Rf_xlength(quantities); ++k) {
    SEXP group = VECTOR_ELT(quantities, k);
    Quantity quantity;
    quantity.scope.modes = modes_of(field(group, "modes"), layout);
    read_type(group, layout, quantity);
    std::size_t count = quantity.kind == Kind::kCoefficient ? layout.size() : stresses.histories;
    if (quantity.kind == Kind::kBatchFactor) count = batches.size();
    quantity.age = number_field(group, "age");
    if (quantity.kind == Kind::kAcceleration) {
      quantity.reference = index_of(number_field(group, "reference"), count, "quantities");
    }
    const std::vector<double> index = numbers_of(field(group, "index"));
    const std::vector<double> at = numbers_of(field(group, "at"));
    const std::vector<double> batch =
        numbers_of(field(group, quantity.kind == Kind::kBatchFactor ? "index" : "batch"));
    require(at.size() == index.size() && (batch.empty() || batch.size() == at.size()),
            "quantities");
    for (std::size_t i = 0; i < index.size(); ++i) {
      quantity.index = index_of(index[i], count, "quantities");
      quantity.at = at[i];
      if (!batch.empty())
        quantity.scope.batch_rows = &batches[index_of(batch[i], batches.size(), "batch")];
      result.push_back(quantity);
    }
  }
  return result;
}

StreamKey key_of(double seed) {
  require(std::abs(seed) < 9e18, "seed");
  return {static_cast<std::uint64_t>(static_cast<std::int64_t>(seed))};
}

StreamKey key_from(double seed, double first) {
  require(first >= 1 && first < 9e18, "first");
  StreamKey key = key_of(seed);
  key.replicate = static_cast<std::uint64_t>(first) - 1;
  return key;
}

IntervalRequest request_of(SEXP request) {
  return {static_cast<IntervalMethod>(
              choice_field(request, "method",
                           {"none", "wald", "wald-plain", "profile", "bootstrap", "bootstrap-t",
                            "calibrated", "equal-tailed", "hpd"})),
          number_field(request, "below"),
          number_field(request, "above"),
          count_field(request, "reps", 1e8),
          key_of(number_field(request, "seed")),
          loss_of(field(request, "loss"))};
}

void require_for(const IntervalRequest& request, const Fitted& fitted) {
  const bool calibrated = request.method == IntervalMethod::kCalibrated;
  const bool profiled = calibrated || request.method == IntervalMethod::kProfile;
  require(!profiled || (fitted.sample != nullptr && fitted.covariance.working.size() > 0), "data");
  const bool simulated = request.resamples() ||
                         (calibrated && calibration_basis(fitted) == CalibrationBasis::kSimulation);
  require(request.method < IntervalMethod::kEqualTailed || fitted.posterior != nullptr,
          "posterior");
  require(!simulated || (fitted.design != nullptr && request.reps > 0), "design");
}

SampleFromR::SampleFromR(SEXP sample, const Layout& layout)
    : stresses_(stresses_of(field(sample, "stresses"), layout)) {
  const std::size_t rows = length_of(field(sample, "time"));
  const double* upper = numbers_field(sample, "upper", rows);
  const int* level =
      integers_field(sample, "level", rows, 1, static_cast<int>(stresses_.histories));
  require(rows > 0 && (level != nullptr || stresses_.histories == rows), "data");
  for (std::size_t i = 0; level != nullptr && i < rows; ++i) history_.push_back(level[i] - 1);
  sample_ = {
      rows,
      numbers_field(sample, "time", rows),
      integers_field(sample, "status", rows, 0, upper != nullptr ? kFailedBetween : kFailedBefore),
      upper,
      numbers_field(sample, "entry", rows),
      numbers_field(sample, "count", rows),
      level != nullptr ? history_.data() : nullptr,
      &stresses_};
  if (const auto modes = static_cast<int>(layout.modes().size()); modes > 1) {
    sample_.cause = integers_field(sample, "cause", rows, kUnknownCause, modes);
  }
  require_batches(stresses_, layout);
  if (layout.degradation() == nullptr) return;
  sample_.reading = numbers_field(sample, "reading", rows);
  sample_.unit = integers_field(sample, "unit", rows, 1, std::numeric_limits<int>::max());
  if (sample_.reading == nullptr) require_support(layout, {nullptr, &sample_});
  require(!stresses_.stepped() && sample_.status == nullptr && sample_.count == nullptr, "data");
}

Design design_from(SEXP design, const Layout& layout) {
  Design result;
  result.stresses = stresses_of(field(design, "stresses"), layout);
  require_batches(result.stresses, layout);
  SEXP cohorts = field(design, "cohorts");
  // Unless `levels` says otherwise, each history has one cohort.
  const std::size_t count = length_of(cohorts);
  const int* levels =
      integers_field(design, "levels", count, 1, static_cast<int>(result.stresses.histories));
  require(TYPEOF(cohorts) == VECSXP && (levels != nullptr || count == result.stresses.histories),
          "design");
  result.ends_at_failures = true;
  for (std::size_t i = 0; i < count; ++i) {
    SEXP given = VECTOR_ELT(cohorts, static_cast<R_xlen_t>(i));
    Cohort& cohort = result.cohorts.emplace_back();
    cohort.history = levels != nullptr ? levels[i] - 1 : i;
    cohort.units = number_field(given, "units");
    require(cohort.units >= 0 && cohort.units < kInfinity, "design");
    cohort.stop = stopping_rule_of(given);
    if (std::vector<double> times = numbers_of(field(given, "inspections")); !times.empty()) {
      cohort.inspections = static_cast<int>(result.inspections.size());
      result.inspections.push_back({std::move(times)});
    }
    result.ends_at_failures = result.ends_at_failures && cohort.stop.always_ends_at_failure();
  }
  return result;
}

FittedFromR::FittedFromR(SEXP fitted) : model_(fitted) {
  fitted_.model = model_.get();
  fitted_.bounds = bounds_of(field(fitted, "bounds"), layout());
  fitted_.options = options_of(field(fitted, "options"), layout());
  fitted_.covariance = covariance_of(field(fitted, "covariance"), layout().size());
  if (SEXP sample = field(fitted, "sample"); !Rf_isNull(sample)) {
    sample_ = std::make_unique<SampleFromR>(sample, layout());
    fitted_.sample = &sample_->get();
    if (layout().has_batches()) batch_rows_.load(sample_->get(), true);
    for (std::size_t b = 0; b < batch_rows_.batches(); ++b) batches_.push_back(batch_rows_.of(b));
  }
  if (SEXP saved = field(field(fitted, "posterior"), "saved"); !Rf_isNull(saved)) {
    const std::size_t each = 1 + layout().size();
    require(TYPEOF(saved) == REALSXP && length_of(saved) % each == 0, "posterior");
    posterior_ =
        std::make_unique<Draws>(fitted_.model.coding, REAL_RO(saved), length_of(saved) / each);
    fitted_.posterior = posterior_.get();
  }
  SEXP design = field(fitted, "design");
  if (Rf_isNull(design)) return;
  // TRUE asks for the design that the sample shows.
  require(TYPEOF(design) == VECSXP || fitted_.sample != nullptr, "design");
  design_ = std::make_unique<Design>(TYPEOF(design) == VECSXP ? design_from(design, layout())
                                                              : design_of(*fitted_.sample));
  if (fitted_.sample != nullptr && layout().modes().size() > 1)
    design_->unknown_causes = shares_of_unknown_causes(*fitted_.sample);
  require(design_->unknown_causes.empty() ||
              design_->unknown_causes.size() == design_->stresses.histories,
          "design");
  fitted_.design = design_.get();
}

}  // namespace accelife
