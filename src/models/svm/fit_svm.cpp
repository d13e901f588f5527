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

}  // namespace

Fit fit_support_vectors(const Task& task, double c, const Controls& controls, const Stopwatch& clock) {
  const FitOptions& options = task.options;
  Fit fit{.model = task.empty_model(), .report = {}};
  const Kernel kernel =
      fit.model.kernel = {.kind = options.kernel.value_or(KernelKind::linear),
                          .gamma = options.gamma.value_or(1 / static_cast<double>(std::max<Index>(task.X.cols(), 1))),
                          .degree = options.degree.value_or(3),
                          .offset = options.offset.value_or(1)};
  const bool is_linear = kernel.kind == KernelKind::linear;
  const Solver solver = choose_solver(task, kernel, c == infinity);
  const Vector scales = reciprocals(task.units);
  if (options.standardize && !is_linear) fit.model.feature_scales = scales;
  if (options.standardize && kernel.kind == KernelKind::polynomial)
    fit.model.feature_centers = polynomial_centres(task);
  const Vector centres = solver == Solver::interior_point ? Vector() : kernel_centres(fit.model, task.X);
  std::optional<KernelRows> samples;
  if (solver != Solver::interior_point) samples.emplace(kernel, task.X, centres, scales);
  Vector costs = task.weights;
  for (double& cost : costs) cost = cost > 0 ? cost * c : 0;
  const double radius = squared_radius(task, samples);

  std::vector<Machine> machines(static_cast<std::size_t>(task.outputs()));
  std::vector<FitReport> reports(machines.size());
  const auto solve = [&](Index output, const Controls& own) {
    const TwoClasses problem{
        .labels = task.target(output), .costs = costs, .is_hard = c == infinity, .squared_radius = radius};
    IterationLoop loop(own, clock);
    Machine& machine = machines[static_cast<std::size_t>(output)];
    if (!samples) machine = solve_by_interior_point(problem, task, loop);
    if (samples && solver == Solver::dual_descent) machine = solve_by_dual_descent(problem, *samples, loop);
    if (samples && solver == Solver::pairs)
      machine = solve_with_kernel(problem, *samples, options.cache_megabytes.value_or(200), loop);
    if (samples && is_linear) {
      if (solver == Solver::pairs)
        samples->rows().apply(machine.beta, machine.w = Vector(task.X.cols()), Transpose::yes);
      kernels::multiply(scales, machine.w, machine.w);
      machine.bias -= kernels::dot(centres, machine.w);
    }
    if (is_linear) kernels::copy(machine.w, fit.model.coefficients.column(output));
    fit.model.intercepts[output] = machine.bias;
    FitReport& report = reports[static_cast<std::size_t>(output)];
    report.method = solver_names[static_cast<std::size_t>(solver)];
    report.objective = machine.dual;
    report.duality_gap = machine.gap;
    conclude(report, machine.ending, loop);
  };
  // With a kernel, one machine at a time has the cache and the threads.
  for (Index output = 0; output < task.outputs() && solver == Solver::pairs; ++output) solve(output, controls);
  if (solver != Solver::pairs) for_each_part(task.outputs(), controls, solve);

  fit.report.margins = Vector(task.outputs());
  for (std::size_t output = 0; output < machines.size(); ++output) {
    merge_into(fit.report, reports[output]);
    fit.report.margins[static_cast<Index>(output)] = 1 / std::sqrt(machines[output].squared_norm);
  }
  gather_support(task, machines, fit);
  return fit;
}

}  // namespace orthant::models
