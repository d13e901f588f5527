// Choosing an SVM's solver, and putting its machines together as a model.
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "models/solvers.hpp"
#include "models/svm/machine.hpp"

namespace orthant::models {
namespace {

enum class Solver { pairs, interior_point, dual_descent };
constexpr std::array solver_names{"smo", "interior_point", "dual_coordinate"};

/// A few features that dwarf the typical one slow every method but the interior point.
bool is_badly_scaled(const Task& task) {
  const ColumnSizes sizes = column_sizes(task.squares, task.units);
  return sizes.largest > 10 * static_cast<double>(sizes.count) * sizes.median;
}

/// Unlike the others, a polynomial kernel changes with the origin. A feature whose mean exceeds its deviation is
/// nonzero in most rows, so centring it keeps sparse data sparse.
Vector polynomial_centres(const Task& task) { return far_centres({task.means, task.squares}, task.total_weight, 1); }

/// An interior-point iteration forms and factorizes a matrix of the features' order.
Solver choose_solver(const Task& task, const Kernel& kernel, bool is_hard) {
  if (kernel.kind != KernelKind::linear) return Solver::pairs;
  const auto p = static_cast<double>(task.X.cols());
  const auto entries = static_cast<double>(task.X.entries());
  if (p <= 300 || (p <= 2000 && p * p * p < 1000 * entries && task.X.cols() < task.X.rows()))
    return Solver::interior_point;
  if (p <= 4000 && is_badly_scaled(task)) return Solver::interior_point;
  return is_hard || task.X.rows() <= 500 ? Solver::pairs : Solver::dual_descent;
}

double squared_radius(const Task& task, const std::optional<KernelRows>& samples) {
  double found = 0;
  for (Index i = 0; i < task.X.rows() && samples; ++i) found = std::max(found, samples->diagonal(i));
  for (Index j = 0; j < task.X.cols() && !samples; ++j) found += task.squares[j] / std::pow(task.units[j], 2);
  if (!std::isfinite(found))
    fail(ErrorCode::non_finite, "the kernel overflows; standardize, or lower gamma or the degree");
  return samples ? found : found / kernels::norm1(task.weights);
}

void gather_support(const Task& task, const std::vector<Machine>& machines, Fit& fit) {
  std::vector<Index> support;
  for (Index i = 0; i < task.X.rows(); ++i) {
    if (std::any_of(machines.begin(), machines.end(), [i](const Machine& machine) { return machine.beta[i] != 0; }))
      support.push_back(i);
  }
  const ConstIndexView rows = fit.report.support = IndexVector(ConstIndexView(support));
  Matrix& multipliers = fit.report.multipliers = Matrix(rows.size(), task.outputs());
  for (Index output = 0; output < task.outputs(); ++output) {
    for (Index k = 0; k < rows.size(); ++k)
      multipliers(k, output) = machines[static_cast<std::size_t>(output)].beta[rows[k]];
  }
  if (fit.model.kernel.kind == KernelKind::linear) return;
  fit.model.multipliers = multipliers;
  fit.model.support_vectors = SparseMatrix(build_by_rows(rows.size(), task.X.cols(), 8, [&](Index k, const auto& emit) {
    task.X.for_row(rows[k], [&](Index j, double entry) {
      if (entry != 0) emit(j, entry);
    });
  }));
}

/// With its kernel and its view of the samples, but no machine.
Model blank_model(const Task& task) {
  const FitOptions& options = task.options;
  Model model = task.empty_model();
  model.kernel = {.kind = options.kernel.value_or(KernelKind::linear),
                  .gamma = options.gamma.value_or(1 / static_cast<double>(std::max<Index>(task.X.cols(), 1))),
                  .degree = options.degree.value_or(3),
                  .offset = options.offset.value_or(1)};
  if (options.standardize && model.kernel.kind != KernelKind::linear) model.deviations = task.units;
  if (options.standardize && model.kernel.kind == KernelKind::polynomial) model.means = polynomial_centres(task);
  return model;
}

/// What the machines of all outputs share.
class Trainer {
 public:
  Trainer(const Task& task, const Model& model, double c)
      : task_(task),
        is_linear_(model.kernel.kind == KernelKind::linear),
        is_hard_(c == infinity),
        solver_(choose_solver(task, model.kernel, is_hard_)),
        scales_(reciprocals(task.units)),
        costs_(task.weights) {
    if (solver_ != Solver::interior_point) {
      centres_ = kernel_centres(model, task.X);
      samples_.emplace(model.kernel, task.X, centres_, scales_);
    }
    for (double& cost : costs_) cost = cost > 0 ? cost * c : 0;
    squared_radius_ = squared_radius(task, samples_);
  }

  [[nodiscard]] Solver solver() const { return solver_; }

  /// A linear machine comes in the data's own units.
  [[nodiscard]] Machine train(Index output, IterationLoop& loop) const {
    const TwoClasses problem{
        .labels = task_.target(output), .costs = costs_, .is_hard = is_hard_, .squared_radius = squared_radius_};
    if (!samples_) return solve_by_interior_point(problem, task_, loop);
    Machine machine = solver_ == Solver::pairs
                          ? solve_with_kernel(problem, *samples_, task_.options.cache_megabytes.value_or(200), loop)
                          : solve_by_dual_descent(problem, *samples_, loop);
    if (!is_linear_) return machine;
    if (solver_ == Solver::pairs)
      samples_->rows().apply(machine.beta, machine.w = Vector(task_.X.cols()), Transpose::yes);
    kernels::multiply(scales_, machine.w, machine.w);
    machine.bias -= kernels::dot(centres_, machine.w);
    return machine;
  }

 private:
  const Task& task_;
  bool is_linear_;
  bool is_hard_;
  Solver solver_;
  Vector scales_;
  Vector centres_;
  Vector costs_;
  std::optional<KernelRows> samples_;
  double squared_radius_ = 0;
};

}  // namespace

Fit fit_support_vectors(const Task& task, double c, const Controls& controls, const Stopwatch& clock) {
  Fit fit{.model = blank_model(task), .report = {}};
  const Trainer trainer(task, fit.model, c);
  const Solver solver = trainer.solver();
  std::vector<Machine> machines(static_cast<std::size_t>(task.outputs()));
  std::vector<FitReport> reports(machines.size());
  const auto solve = [&](Index output, const Controls& own) {
    IterationLoop loop(own, clock);
    const Machine& machine = machines[static_cast<std::size_t>(output)] = trainer.train(output, loop);
    if (fit.model.kernel.kind == KernelKind::linear) kernels::copy(machine.w, fit.model.coefficients.column(output));
    fit.model.intercepts[output] = machine.bias;
    FitReport& report = reports[static_cast<std::size_t>(output)];
    report.method = solver_names[static_cast<std::size_t>(solver)];
    report.objective = machine.dual;
    report.duality_gap = machine.gap;
    conclude(report, machine.ending, loop);
  };
  // With a kernel, one machine at a time has the cache and the threads.
  for_each_part(task.outputs(), controls, clock, solve, solver == Solver::pairs);

  fit.report.margins = Vector(task.outputs());
  for (std::size_t output = 0; output < machines.size(); ++output) {
    merge_into(fit.report, reports[output]);
    fit.report.margins[static_cast<Index>(output)] = 1 / std::sqrt(machines[output].squared_norm);
  }
  gather_support(task, machines, fit);
  return fit;
}

}  // namespace orthant::models
