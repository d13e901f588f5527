#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "distributed/shares.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;
using enum SolveMethod;

namespace {

/// With all of x on every rank.
Solution solve_on_ranks(const SparseMatrix& A, ConstVectorView b, const SolveOptions& options = {},
                        bool has_gap = false, const std::string& petsc = "") {
  const distributed::Share own = own_share(A.rows(), has_gap);
  auto [x, report] = distributed::solve(MPI_COMM_WORLD, rows_of(A, own), rows_of(b, own), options, petsc);
  REQUIRE(x.size() == own.count);
  return {whole_of(x, own, A.rows()), report};
}

const SparseMatrix& poisson() {
  static const SparseMatrix A = gallery::poisson2d(24);
  return A;
}

SparseMatrix indefinite() { return poisson() - 0.3 * SparseMatrix::identity(poisson().rows()); }

}  // namespace

TEST_CASE("each iteration and preconditioner agrees with one machine") {
  using enum Preconditioner;
  const SparseMatrix convection = gallery::convection2d(24);
  const SparseMatrix shifted = indefinite();
  const Vector b = random_vector(poisson().rows(), 1);
  const std::vector<std::tuple<const SparseMatrix*, SolveMethod, Preconditioner>> runs{
      {&poisson(), cg, none},    {&poisson(), cg, jacobi},      {&poisson(), cg, ic},
      {&poisson(), cg, amg},     {&shifted, minres, jacobi},    {&convection, gmres, ilu0},
      {&convection, gmres, amg}, {&convection, fgmres, jacobi}, {&convection, bicgstab, ilu0}};
  for (const bool has_gap : {false, true}) {
    for (const auto& [A, method, preconditioner] : runs) {
      const SolveOptions options{.method = method, .preconditioner = preconditioner, .tolerance = 1e-10};
      const auto [x, report] = solve_on_ranks(*A, b, options, has_gap);
      const Solution alone = solve(*A, b, options);
      INFO(report.method, " with ", report.preconditioner.value_or(""));
      CHECK(report.converged());
      CHECK(report.method == alone.report.method);
      CHECK(report.preconditioner == alone.report.preconditioner);
      CHECK(relative_residual(*A, x, b) <= 1e-10);
      CHECK(report.relative_residual / relative_residual(*A, x, b) == doctest::Approx(1).epsilon(1e-2));
      CHECK(distance(x, alone.x) <= 1e-6 * two_norm(x));
      if (method == cg && preconditioner == jacobi) CHECK(std::abs(report.iterations - alone.report.iterations) <= 1);
      if (preconditioner == amg) CHECK(report.iterations < 40);
    }
  }
}

TEST_CASE("a factorization reaches a backward error of 1e-14") {
  const Vector b = random_vector(poisson().rows(), 2);
  const std::vector<std::tuple<SparseMatrix, SolveMethod, std::string>> runs{
      {poisson(), cholesky, "cholesky"},
      {indefinite(), automatic, "ldlt"},
      {random_sparse(b.size(), b.size(), 6, 3, 0.1), automatic, "lu"}};
  for (const bool has_gap : {false, true}) {
    for (const auto& [A, method, name] : runs) {
      const auto [x, report] = solve_on_ranks(A, b, {.method = method}, has_gap);
      CHECK(report.converged());
      CHECK(report.method == name);
      CHECK(backward_error(A, x, b) <= 1e-14);
    }
  }
  CHECK_ERROR(solve_on_ranks(indefinite(), b, {.method = cholesky}), not_positive_definite, "ldlt");
  CHECK_ERROR(solve_on_ranks(SparseMatrix::from_dense(Matrix{{1, 2}, {2, 4}}), Vector{1, 0}), singular, "singular");
}

TEST_CASE("the public matrices end as on one machine [collection]" * doctest::skip(no_data())) {
  for (const CollectionMatrix& entry : matrix_collection()) {
    if (entry.rows != entry.cols || entry.kind.find("complex") != std::string::npos) continue;
    INFO(entry.file);
    const SparseMatrix A = read_sparse_matrix(entry.path());
    const Vector b = times(A, Vector(A.rows(), 1));
    if (unexpected_outcome([&] { static_cast<void>(solve(A, b)); }, ErrorCode::singular, "").empty()) {
      CHECK_ERROR(solve_on_ranks(A, b), singular, "singular");
    } else if (solve(A, b).report.warnings.empty()) {
      const auto [x, report] = solve_on_ranks(A, b);
      CHECK((report.converged() && backward_error(A, x, b) <= 1e-14));
    }
  }
}

TEST_CASE("auto iterates on a large system, to the same backward error") {
  const SparseMatrix A = gallery::poisson3d(38);
  const Vector b = random_vector(A.rows(), 3);
  const auto [x, report] = solve_on_ranks(A, b);
  CHECK((report.converged() && report.method == "cg" && report.preconditioner == "amg"));
  CHECK(backward_error(A, x, b) <= 1e-14);
}

TEST_CASE("the ranks of a node share its processors") {
  static_cast<void>(rank_count());
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int ranks = 0;
  MPI_Comm_size(node, &ranks);
  MPI_Comm_free(&node);
  int used = 0;
  const Monitor count_threads = [&](const Progress& /*progress*/) {
    used = thread_count();
    return Action::proceed;
  };
  CHECK(solve_on_ranks(poisson(), Vector(poisson().rows(), 1), {.method = cg, .monitor = count_threads})
            .report.converged());
  CHECK(used >= 1);
  if (std::getenv("OMP_NUM_THREADS") == nullptr)
    CHECK(used * ranks <= std::max(ranks, static_cast<int>(std::thread::hardware_concurrency())));
}

TEST_CASE("tiny, scaled, zero and inconsistent systems") {
  const SparseMatrix A = SparseMatrix::from_dense(Matrix{{4, 1}, {1, 3}});
  for (const SolveMethod method : {automatic, cg, minres, gmres, bicgstab}) {
    for (const double scale : {1e-150, 1.0, 1e150}) {
      const auto [x, report] = solve_on_ranks(A, Vector{6 * scale, 7 * scale}, {.method = method});
      CHECK((report.converged() && distance(x, Vector{scale, 2 * scale}) <= 1e-7 * scale));
    }
    CHECK(solve_on_ranks(A, Vector(2), {.method = method}).x == Vector(2));
  }
  CHECK(solve_on_ranks(SparseMatrix(), Vector()).report.converged());
  const SparseMatrix singular = SparseMatrix::from_dense(Matrix{{1, 2}, {2, 4}});
  const auto [x, report] = solve_on_ranks(
      singular, Vector{1, 0}, {.method = gmres, .preconditioner = Preconditioner::none, .max_iterations = 200});
  CHECK_FALSE(report.converged());
  CHECK((report.relative_residual > 0.89 && report.relative_residual <= 1 && std::isfinite(two_norm(x))));
}

TEST_CASE("several right-hand sides, a start, and preconditioners of the caller's") {
  const Index n = poisson().rows();
  const distributed::Share own = own_share(n, true);
  const SparseMatrix rows = rows_of(poisson(), own);
  const Matrix B = random_matrix(n, 2, 4);
  const auto [X, report] = distributed::solve(MPI_COMM_WORLD, rows, rows_of(B, own), {.method = cg});
  for (Index j = 0; j < 2; ++j) CHECK(relative_residual(poisson(), whole_of(X.column(j), own, n), B.column(j)) <= 1e-8);

  const auto again = [&](const SolveOptions& options) {
    return solve_on_ranks(poisson(), B.column(0), options, true).report;
  };
  CHECK(again({.method = cg, .start = X.column(0)}).iterations == 0);
  CHECK(again({.method = cg, .custom_preconditioner = LinearOperator::diagonal(Vector(own.count, 0.25))}).iterations <=
        report.iterations);
  const SolveReport aggregated =
      again({.method = cg, .preconditioner = Preconditioner::amg, .near_null_space = Vector(own.count, 1)});
  CHECK((aggregated.converged() && aggregated.iterations < 30));
  const LinearOperator broken(own.count, own.count, [is_last = is_last_rank()](ConstVectorView x, VectorView y) {
    if (is_last) throw Error(ErrorCode::callback, "broken");
    std::copy(x.begin(), x.end(), y.begin());
  });
  CHECK_ERROR(again({.method = gmres, .custom_preconditioner = broken}), callback, "broken");
}

TEST_CASE("options pass through to PETSc") {
  const Vector b = random_vector(poisson().rows(), 5);
  const auto [x, report] =
      solve_on_ranks(poisson(), b, {.method = cg}, false, "-ksp_type pipecg -pc_type sor -pc_nonsense 1");
  CHECK((report.method == "pipecg" && report.preconditioner == "sor"));
  CHECK(report.warnings == std::vector<std::string>{"PETSc had no use for the option -pc_nonsense"});
  CHECK(relative_residual(poisson(), x, b) <= 1e-8);
  const SolveReport by_default = solve_on_ranks(poisson(), b, {}, false, "-pc_type sor").report;
  CHECK((by_default.converged() && by_default.method == "cg"));
  CHECK_ERROR(solve_on_ranks(poisson(), b, {.method = lu}, false, "-pc_type sor"), invalid_argument, "a factorization");
  CHECK_ERROR(
      solve_on_ranks(SparseMatrix::from_dense(Matrix{{0, 1}, {2, 0}}), Vector{1, 1}, {}, false, "-pc_type gamg"),
      singular, "diagonal");
  CHECK_ERROR(solve_on_ranks(poisson(), b, {}, false, "-pc_type nonsense"), invalid_argument, "nonsense");
  CHECK(solve_on_ranks(poisson(), b, {.method = cg}).report.method == "cg");
}

TEST_CASE("one rank's monitor or clock ends the solve on all") {
  const Vector b = random_vector(poisson().rows(), 6);
  const bool is_last = is_last_rank();
  const auto report_with = [&](const SolveOptions& of_last) {
    return solve_on_ranks(poisson(), b, is_last ? of_last : SolveOptions{.method = cg}).report;
  };
  const SolveReport stopped = report_with({.method = cg, .monitor = [](const Progress& now) {
                                             return now.iteration == 3 ? Action::stop : Action::proceed;
                                           }});
  CHECK((stopped.status == Status::stopped && stopped.iterations == 3));
  CHECK(report_with({.method = cg, .time_limit = 0}).status == Status::time_limit);
  const SolveReport limited = solve_on_ranks(poisson(), b, {.method = gmres, .max_iterations = 5}).report;
  CHECK((limited.status == Status::iteration_limit && limited.iterations == 5));

  const SolveOptions throwing{.method = cg,
                              .monitor = [](const Progress&) -> Action { throw std::domain_error("mine"); }};
  if (is_last) CHECK_THROWS_AS(report_with(throwing), std::domain_error);
  if (!is_last) CHECK_ERROR(report_with(throwing), callback, "mine");
}

TEST_CASE("a factorization for which one rank has no time is declined on all") {
  if (rank_count() < 3) return;  // the analysis is too slow to repeat for each count
  // Random entries fill in to a dense factor, here of more than 10^13 flops.
  constexpr Index n = 60'000;
  const SparseMatrix R = random_sparse(n, n, 8, 8, 20);
  const Vector b = random_vector(n, 9);
  const Vector start = random_vector(n, 10);
  const distributed::Share own = own_share(n, false);
  const char* minimum_degree = "-mat_mumps_icntl_7 6";  // the quickest to find
  for (const auto& [A, method] : {std::pair(R, lu), std::pair(R + transpose(R), cholesky)}) {
    const SolveOptions options{
        .method = method, .time_limit = is_last_rank() ? 10 : inf, .threads = 1, .start = rows_of(start, own)};
    const auto [x, report] = solve_on_ranks(A, b, options, false, minimum_degree);
    CHECK(report.status == Status::time_limit);
    REQUIRE(report.warnings.size() == 1);
    CHECK(report.warnings[0].starts_with("MUMPS's factorization cannot be interrupted"));
    CHECK(x == start);
    CHECK(report.relative_residual == doctest::Approx(relative_residual(A, x, b)));
  }
}

TEST_CASE("bad input on one rank is the same error on all") {
  const Index n = poisson().rows();
  const std::string where = rank_count() > 1 ? "rank " + std::to_string(rank_count() - 1) + ": " : "";
  Vector b(n, 1);
  SparseMatrix A = poisson();
  A.values()[A.nonzeros() - 2] = 7;
  CHECK_ERROR(solve_on_ranks(A, b, {.method = cg}), not_symmetric, "not symmetric");
  const distributed::Share own = own_share(n, false);
  SparseMatrix rows = rows_of(poisson(), own);
  CHECK_ERROR(distributed::solve(MPI_COMM_WORLD, rows, Vector(own.count + (is_last_rank() ? 1 : 0))), size_mismatch,
              where + "b has");
  if (is_last_rank()) rows.values()[0] = inf;
  CHECK_ERROR(distributed::solve(MPI_COMM_WORLD, rows, rows_of(b, own)), non_finite, where);
  CHECK_ERROR(solve_on_ranks(poisson(), b, {.tolerance = is_last_rank() ? -1 : 1e-8}), invalid_argument,
              where + "tolerance");
  CHECK_ERROR(solve_on_ranks(poisson(), b, {.method = qr}), unsupported, "across ranks");
  CHECK_ERROR(solve_on_ranks(random_sparse(n, n + 1, 3, 1), b), size_mismatch, "square");
  CHECK_ERROR(distributed::solve(MPI_COMM_NULL, rows, b), invalid_argument, "null");
  if (rank_count() > 1)
    CHECK_ERROR(solve_on_ranks(poisson(), b, {.method = is_last_rank() ? cg : gmres}), invalid_argument,
                "method is not the same");
  b[n - 1] = not_a_number;
  CHECK_ERROR(solve_on_ranks(poisson(), b), non_finite, where);
}

TEST_CASE("ranks of different communicators solve different systems") {
  const bool is_last = is_last_rank();
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, is_last ? 1 : 0, 0, &part);
  const SparseMatrix A = gallery::poisson1d(is_last ? 9 : 20);
  const Vector expected = random_vector(A.rows(), 7);
  const distributed::Share own = distributed::share_of(part, A.rows());
  CHECK(distance(distributed::solve(part, rows_of(A, own), rows_of(times(A, expected), own)).x,
                 rows_of(expected, own)) <= 1e-12);
  MPI_Comm_free(&part);
}
