#include "models/task.hpp"

#include <atomic>
#include <chrono>
#include <mutex>
#include <shared_mutex>
#include <thread>

#include "core/blas_scope.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "models/tables.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::models {

void check_options(ModelKind kind, const FitOptions& options) {
  using enum ModelKind;
  validate(options);
  if (kind < linear || kind > svm) fail(ErrorCode::invalid_argument, "the kind of model is unknown");
  const auto allow = [&](const char* name, bool is_given, bool belongs, const char* condition = "") {
    if (is_given && !belongs)
      fail(ErrorCode::invalid_argument, "{} is not an option of {}{}", name, name_of(kind, model_kind_names),
           condition);
  };
  const bool is_penalised = kind != linear && kind != svm && options.penalty != Penalty::none;
  const KernelKind kernel = options.kernel.value_or(KernelKind::linear);
  const char* without = kind == logistic ? " without a penalty" : "";
  const char* with_kernel = kind == svm ? " with this kernel" : "";
  allow("penalty", options.penalty.has_value(), kind == logistic);
  allow("lambda", options.lambda.value_or(0) > 0, is_penalised, without);
  allow("penalty_weights", !options.penalty_weights.empty(), is_penalised, without);
  allow("l1_ratio", options.l1_ratio.has_value(), kind == elastic_net);
  allow("method", options.method.has_value(), kind == lasso || kind == elastic_net);
  allow("c", options.c.has_value(), kind == svm);
  allow("kernel", options.kernel.has_value(), kind == svm);
  allow("cache_megabytes", options.cache_megabytes.has_value(), kind == svm);
  allow("gamma", options.gamma.has_value(), kernel != KernelKind::linear, with_kernel);
  allow("degree", options.degree.has_value(), kernel == KernelKind::polynomial, with_kernel);
  allow("offset", options.offset.has_value(), kernel == KernelKind::polynomial, with_kernel);
  allow("intercept = false", !options.intercept, kind != svm);
}

namespace {

void require_weights_for(const char* name, ConstVectorView weights, Index count, const char* unit) {
  if (!weights.empty()) require_match(name, weights.size(), "entries", "X", count, unit);
  nonsmooth::require_weights(name, weights);
}

constexpr Index most_classes = 1000;

/// Adds to a rising list that ends in infinities. A full list takes no more.
void add_distinct(VectorView list, ConstVectorView values) {
  double* end = std::lower_bound(list.begin(), list.end(), infinity);
  for (const double value : values) {
    double* place = std::lower_bound(list.begin(), end, value);
    if (end == list.end() || value == infinity) return;
    if (*place == value) continue;
    std::copy_backward(place, end, end + 1);
    *place = value;
    ++end;
  }
}

Vector distinct_values(ConstVectorView y, Team team) {
  Vector list(most_classes + 1, infinity);
  add_distinct(list, y);
  team.fold(list, [](VectorView earlier, ConstVectorView later) { add_distinct(earlier, later); });
  if (list[most_classes] < infinity)
    fail(ErrorCode::invalid_argument, "y has more than {} classes; is it a quantity, to be fitted by a regression?",
         most_classes);
  return Vector(list.segment(0, std::find(list.begin(), list.end(), infinity) - list.begin()));
}

}  // namespace

Task::Task(ModelKind model_kind, const DesignMatrix& data, ConstVectorView y, const FitOptions& given,
           Vector row_weights)
    : kind(model_kind), X(data), options(given), weights(std::move(row_weights)), y_(y) {
  if (X.all_rows() == 0) fail(ErrorCode::invalid_argument, "X has no rows");
  require_match("y", y.size(), "entries", "X", X.rows(), "rows");
  orthant::require_finite("y", y);
  require_weights_for("weights", options.weights, X.rows(), "rows");
  require_weights_for("penalty_weights", options.penalty_weights, X.cols(), "columns");
  if (weights.empty()) weights = options.weights.empty() ? Vector(X.rows(), 1) : Vector(options.weights);
  total_weight = team.sum(kernels::norm1(weights));
  if (total_weight == 0) fail(ErrorCode::invalid_argument, "every row has a weight of 0");
  if (is_classifier(kind)) {
    classes = distinct_values(y, team);
    if (classes.size() < 2)
      fail(ErrorCode::invalid_argument, "y has only one class, so there is nothing to tell apart");
    Vector class_weights(classes.size());
    for (Index i = 0; i < y.size(); ++i)
      class_weights[std::lower_bound(classes.begin(), classes.end(), y[i]) - classes.begin()] += weights[i];
    team.add_up(class_weights);
    for (Index k = 0; k < classes.size(); ++k) {
      if (class_weights[k] == 0)
        fail(ErrorCode::invalid_argument, "class {} has no row with a weight to be fitted to", classes[k]);
    }
  }
  DesignMatrix::Moments moments = X.checked_moments(weights, options.intercept);
  means = std::move(moments.means);
  squares = std::move(moments.squares);
  units = Vector(X.cols(), 1);
  for (Index j = 0; j < X.cols() && options.standardize; ++j)
    units[j] = squares[j] > 0 ? std::sqrt(squares[j] / total_weight) : 1;
}

Vector Task::target(Index output) const {
  Vector target(y_);
  if (classes.empty()) return target;
  const double positive = classes[classes.size() == 2 ? 1 : output];
  for (double& entry : target) entry = entry == positive ? 1 : -1;
  return target;
}

double Task::l1_share() const {
  if (kind == ModelKind::elastic_net) return options.l1_ratio.value_or(0.5);
  return kind == ModelKind::lasso || options.penalty == Penalty::l1 ? 1 : 0;
}

double Task::lambda() const {
  return kind == ModelKind::linear || options.penalty == Penalty::none ? 0 : options.lambda.value_or(1);
}

Controls Task::controls(Index default_iterations) const {
  return Controls::from(options, kind == ModelKind::svm ? 1e-6 : 1e-8, default_iterations);
}

Model Task::empty_model() const {
  const bool is_linear = options.kernel.value_or(KernelKind::linear) == KernelKind::linear;
  return {.kind = kind,
          .features = X.cols(),
          .coefficients = is_linear ? Matrix(X.cols(), outputs()) : Matrix(),
          .intercepts = Vector(outputs()),
          .classes = classes};
}

std::optional<Status> Task::interruptibly(IterationLoop& loop, FunctionRef<void()> work, ConstVectorView start) const {
  if (team.is_alone()) return loop.interruptibly(work, start);
  work();
  return std::nullopt;
}

// A monitor is called only on the caller's thread, so the other threads' fits just heed its verdict. Once that thread
// has run out of parts, it stays to make the interim calls.
void for_each_part(Index parts, const Controls& controls, const Stopwatch& clock,
                   FunctionRef<void(Index, const Controls&)> body, bool one_by_one) {
  if (parts == 1) return body(0, controls);
  std::atomic<bool> is_stopped = controls.is_stopped;
  Controls shared = controls;
  if (controls.monitor) {
    shared.monitor = [&, caller = std::this_thread::get_id()](const Progress& progress) {
      if (!is_stopped && std::this_thread::get_id() == caller) is_stopped = controls.monitor(progress) == Action::stop;
      return is_stopped ? Action::stop : Action::proceed;
    };
  }
  const int workers = one_by_one ? 1 : static_cast<int>(std::clamp<Index>(parts, 1, thread_count()));
  reserve_blas_buffers(workers);
  std::atomic<Index> next = 0;
  std::shared_timed_mutex at_work;
  parallel_parts(workers, [&](int worker) {
    try {
      const std::shared_lock working(at_work);
      for (Index part = next++; part < parts; part = next++) {
        Controls own = shared;
        own.is_stopped = is_stopped;
        body(part, own);
      }
    } catch (...) {
      next = parts;
      throw;
    }
    if (worker > 0 || !controls.monitor) return;
    constexpr std::chrono::milliseconds between_looks(100);
    IterationLoop waiting({.monitor = shared.monitor}, clock);
    while (!std::unique_lock(at_work, between_looks).owns_lock()) static_cast<void>(waiting.must_break_off());
  });
}

void merge_into(FitReport& all, const FitReport& part) {
  if (all.method.empty() || all.converged()) all.status = part.status;
  all.method = part.method;
  all.iterations += part.iterations;
  all.objective += part.objective;
  for (const auto measure : {&FitReport::duality_gap, &FitReport::gradient_norm}) {
    if (const std::optional<double> value = part.*measure)
      all.*measure = max_or_nan(*value, (all.*measure).value_or(0));
  }
  for (const std::string& warning : part.warnings) {
    if (std::find(all.warnings.begin(), all.warnings.end(), warning) == all.warnings.end())
      all.warnings.push_back(warning);
  }
}

}  // namespace orthant::models
