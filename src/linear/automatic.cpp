#include "linear/automatic.hpp"

#include "core/checks.hpp"
#include "linear/direct.hpp"
#include "linear/krylov_plan.hpp"
#include "sparse/fill_forecast.hpp"

namespace orthant {
namespace {

// In flops of a factorization, which run far faster than the memory-bound steps of an iteration.
constexpr double iteration_per_entry = 300;
constexpr double expected_iterations = 100;
/// Up to here, about a second, a factorization is worth its certainty and its condition estimate.
constexpr double always_affordable = 3e10;

/// Incomplete factorizations rarely work on such a matrix, and the forecast from A + A^T overstates its fill.
bool lacks_diagonal(const SparseMatrix& A) {
  const Vector diagonal = A.diagonal();
  return 2 * std::count(diagonal.begin(), diagonal.end(), 0.0) > A.rows();
}

}  // namespace

SolveReport solve_automatically(const SparseMatrix& A, ConstMatrixView B, MatrixView X, const SolveOptions& options,
                                Stopwatch clock) {
  const std::unique_ptr<SquareMatrix> matrix = inspect(A);
  const MatrixProfile& profile = matrix->profile();
  const double iteration = iteration_per_entry * static_cast<double>(A.nonzeros()) * static_cast<double>(B.cols());
  const double break_even = std::max(always_affordable, expected_iterations * iteration);
  const bool wants_factor = options.ordering != Ordering::automatic ||
                            std::min(profile.band.lower, profile.band.upper) == 0 ||
                            (!profile.symmetric && lacks_diagonal(A));
  const double flops = wants_factor ? 0 : forecast_flops(A, break_even) * (profile.symmetric ? 1 : 2);

  const auto iterate_with = [&](const SolveOptions& given) {
    return try_iterating([&] { return solve_iteratively(A, B, X, given, clock, Criterion::backward_error); });
  };
  IterationTrial trial;
  if (flops > break_even) {
    // The iteration may take about as long as the factorization would.
    SolveOptions limited = options;
    limited.max_iterations =
        options.max_iterations.value_or(static_cast<Index>(std::clamp(flops / std::max(iteration, 1.0), 200.0, 1e4)));
    trial = iterate_with(limited);
    if (trial.report && trial.is_final(options)) return *trial.report;
  }
  try {
    // If the factorization is interrupted, the iteration's point is the best there is.
    const Matrix reached = trial.report ? Matrix(X) : Matrix();
    SolveOptions resumed = options;
    if (trial.report && find_non_finite(reached.values()) < 0) resumed.start = reached.values();
    SolveReport report = solve_directly(*matrix, B, X, resumed, clock);
    if (!trial.failure.empty()) report.warnings.insert(report.warnings.begin(), trial.failure);
    return report;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::out_of_memory) throw;
    if (flops <= break_even) trial = iterate_with(options);
    if (!trial.report) throw;
    trial.report->warnings.emplace_back(std::string("a factorization was tried: ") + error.what());
    return *trial.report;
  }
}

}  // namespace orthant
