#include "linear/automatic.hpp"

#include "linear/direct.hpp"
#include "linear/iterative.hpp"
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

/// Whether an iteration ended in a way that leaves nothing for a factorization to try.
bool is_final(Status status, const SolveOptions& options) {
  return status == Status::converged || status == Status::stopped || status == Status::time_limit ||
         (options.max_iterations && status == Status::iteration_limit);
}

/// Nothing if a preconditioner cannot be built for this matrix. Sets `failure` to what there is to say if it fails.
std::optional<SolveReport> try_iterating(const SparseMatrix& A, ConstMatrixView B, MatrixView X,
                                         const SolveOptions& options, Stopwatch clock, std::string& failure) {
  try {
    SolveReport report = solve_iteratively(A, B, X, options, clock, Criterion::backward_error);
    // A huge x makes the backward error small even where A x = b has no solution.
    if (report.converged() && report.relative_residual > largest_credible_residual &&
        report.backward_error <= default_backward_error) {
      report.status = Status::inaccurate;
    }
    failure = describe_failure(report);
    return report;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::singular && error.code() != ErrorCode::non_finite) throw;
    failure = std::string("an iteration was tried: ") + error.what();
    return std::nullopt;
  }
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

  std::optional<SolveReport> iterated;
  std::string failure;
  if (flops > break_even) {
    // The iteration may take about as long as the factorization would.
    SolveOptions limited = options;
    limited.max_iterations =
        options.max_iterations.value_or(static_cast<Index>(std::clamp(flops / std::max(iteration, 1.0), 200.0, 1e4)));
    iterated = try_iterating(A, B, X, limited, clock, failure);
    if (iterated && is_final(iterated->status, options)) return *iterated;
  }
  try {
    SolveReport report = solve_directly(*matrix, B, X, options, clock);
    if (!failure.empty()) report.warnings.insert(report.warnings.begin(), failure);
    return report;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::out_of_memory) throw;
    if (flops <= break_even) iterated = try_iterating(A, B, X, options, clock, failure);
    if (!iterated) throw;
    iterated->warnings.emplace_back(std::string("a factorization was tried: ") + error.what());
    return *iterated;
  }
}

}  // namespace orthant
