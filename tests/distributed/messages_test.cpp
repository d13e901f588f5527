// The table of messages in docs/distributed.md, as the middle one of three ranks counts them. An iteration's are the
// difference between two calls, of which the second may take one more. The counts are printed too.
#include <petscversion.h>

#include <iostream>

#include "distributed/message_counter.hpp"
#include "distributed/shares.hpp"
#include "models/samples.hpp"
#include "orthant/sparse/gallery.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

constexpr Index cube_side = 18;
constexpr long plane = 8 * cube_side * cube_side;  // the bytes that go to each neighbour
constexpr long p = 23;                             // columns
const Messages::key_type sum{"reduce", 64};
/// The manual's counts for PETSc's methods are those of this version.
constexpr bool is_other_petsc = PETSC_VERSION_MAJOR != 3 || PETSC_VERSION_MINOR != 18;

bool is_middle_rank() {
  REQUIRE(rank_count() == 3);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank == 1;
}

void show(const std::string& title, const Messages& messages) {
  if (!is_middle_rank()) return;
  std::cout << title << ':';
  for (const auto& [message, count] : messages)
    std::cout << "  " << count << ' ' << message.first << '(' << message.second << ')';
  std::cout << '\n';
}

/// Element 0 has the messages of call(first), and each further one what another iteration adds.
std::vector<Messages> count_by_iteration(const std::string& name, Index first, Index last, const auto& call) {
  std::vector<Messages> found;
  Messages before;
  for (Index iterations = first; iterations <= last; ++iterations) {
    take_messages();
    const Report report = call(iterations);
    const Messages whole = take_messages();
    REQUIRE(report.iterations == iterations);
    Messages added = whole;
    for (const auto& [message, count] : std::exchange(before, whole)) added[message] -= count;
    std::erase_if(added, [](const auto& entry) { return entry.second == 0; });
    show(name + (iterations == first ? ", up to iteration " : ", iteration ") + std::to_string(iterations), added);
    found.push_back(added);
  }
  return found;
}

std::vector<Messages> count_solve(const std::string& name, Index last, SolveOptions options) {
  const SparseMatrix A = gallery::poisson3d(cube_side);
  const SparseMatrix rows = rows_of(A, own_share(A.rows(), false));
  return count_by_iteration(name, 1, last, [&](Index iterations) {
    options.max_iterations = iterations;
    return distributed::solve(MPI_COMM_WORLD, rows, Vector(rows.rows(), 1), options).report;
  });
}

std::vector<Messages> count_fit(const std::string& name, Index last, ModelKind kind, const Samples& data) {
  const distributed::Share own = own_share(data.X.rows(), false);
  return count_by_iteration(name, 0, last, [&](Index iterations) {
    FitOptions options{.lambda = 1};
    options.tolerance = 1e-14;
    options.max_iterations = iterations;
    return distributed::fit(MPI_COMM_WORLD, kind, rows_of(data.X, own), rows_of(data.y, own), options).report;
  });
}

/// Takes the count of this message out of the list.
long take(Messages& messages, const Messages::key_type& message) {
  const auto entry = messages.extract(message);
  return entry ? entry.mapped() : 0;
}

}  // namespace

TEST_CASE("a Krylov iteration exchanges planes and reduces a few numbers" * doctest::may_fail(is_other_petsc)) {
  using enum SolveMethod;
  const auto with_jacobi = [](const char* name, SolveMethod method) {
    return count_solve(name, 2, {.method = method, .preconditioner = Preconditioner::jacobi})[1];
  };
  const long neighbours = is_middle_rank() ? 2 : 1;
  CHECK(with_jacobi("CG", cg) == Messages{{{"reduce", 8}, 3}, {{"send", plane}, neighbours}});
  CHECK(with_jacobi("MINRES", minres) == Messages{{{"reduce", 8}, 2}, {{"send", plane}, neighbours}});
  CHECK(with_jacobi("BiCGStab", bicgstab) ==
        Messages{{{"reduce", 8}, 3}, {{"reduce", 16}, 1}, {{"send", plane}, 2 * neighbours}});
  for (const auto& [name, method] : {std::pair("GMRES", gmres), std::pair("FGMRES", fgmres)}) {
    const auto steps = count_solve(name, 4, {.method = method, .restart = 3});
    CHECK(steps[1] == Messages{{{"reduce", 8}, 1}, {{"reduce", 16}, 1}, {{"send", plane}, neighbours}});
    CHECK(steps[2] == Messages{{{"reduce", 8}, 1}, {{"reduce", 24}, 1}, {{"send", plane}, neighbours}});
    CHECK(steps[3] == Messages{{{"reduce", 8}, 3}, {{"send", plane}, 2 * neighbours}});
  }
  Messages multigrid = count_solve("multigrid CG", 2, {.method = cg, .preconditioner = Preconditioner::amg})[1];
  CHECK(take(multigrid, {"reduce", 8}) == 3);
  CHECK(take(multigrid, {"send", plane}) == (1 + 3) * neighbours);
  for (const auto& [message, count] : multigrid) CHECK((message.first == "send" && message.second < plane));
}

TEST_CASE("a limit adds one sum to each iteration") {
  Messages limited = count_solve("CG with a limit", 2, {.method = SolveMethod::cg, .time_limit = 1e6})[1];
  CHECK(take(limited, sum) == 1);
  CHECK(limited == count_solve("CG without", 2, {.method = SolveMethod::cg})[1]);
}

TEST_CASE("TSQR sends its triangle once, and a gradient for each refinement") {
  const Samples data = regression_samples(1200, p, 1);
  const distributed::Share own = own_share(data.X.rows(), false);
  auto steps = count_by_iteration("TSQR", 0, 1, [&](Index iterations) {
    const LeastSquaresOptions options{.tolerance = 1e-30, .max_iterations = iterations};
    return distributed::least_squares(MPI_COMM_WORLD, rows_of(data.X, own), rows_of(data.y, own), options).report;
  });
  CHECK(take(steps[0], {"broadcast", 8 * p * (p + 1)}) == 1);
  if (is_middle_rank()) CHECK(take(steps[0], {"send", 8 * p * (p + 1)}) == 1);
  if (is_middle_rank())
    CHECK(steps[1] == Messages{{{"send", 16 * p}, 1}, {{"broadcast", 16 * p}, 1}, {{"reduce", 8}, 2}, {sum, 6}});
}

TEST_CASE("a quadratic loss reduces its Gram matrix once, and the logistic one in each iteration") {
  const Messages::key_type gradient{"reduce", 8 * p};
  const Messages::key_type gram{"reduce", 8 * (p + 1) * (p + 1)};
  const Samples data = regression_samples(1200, p, 2);
  CHECK(count_fit("ridge", 1, ModelKind::ridge, data)[1] == Messages{{gram, 1}, {sum, 7}});

  // Its working set lacks one column at first.
  auto lasso = count_fit("lasso", 2, ModelKind::lasso, data);
  CHECK(take(lasso[0], gradient) == 4);
  CHECK(lasso[1] == Messages{{{"reduce", 8 * p * p}, 1}, {sum, 7}});
  CHECK(lasso[2] == Messages{{gradient, 1}, {{"reduce", 8 * (p + 1) * 2}, 1}, {sum, 11}});

  auto logistic = count_fit("logistic", 4, ModelKind::logistic, two_classes(1200, p, 3));
  CHECK(take(logistic[0], gradient) == 4);
  for (Messages& step : std::span(logistic).subspan(2)) {
    CHECK(take(step, sum) <= 2 + 9);
    CHECK(step == Messages{{gradient, 1}, {gram, 1}});
  }
}

TEST_CASE("k-means reduces the centres and their sizes") {
  constexpr long k = 9;
  const Matrix X = random_matrix(1200, p, 4);
  auto steps = count_by_iteration("k-means", 1, 2, [&](Index iterations) {
    KmeansOptions options{.clusters = k, .starts = 1};
    options.max_iterations = iterations;
    return distributed::fit_kmeans(MPI_COMM_WORLD, rows_of(X, own_share(X.rows(), false)), options).report;
  });
  constexpr long candidates = 4;  // 2 + ln k
  CHECK(take(steps[0], {"reduce", 8 * candidates * p}) == k - 1);
  CHECK(steps[1] == Messages{{{"reduce", 8 * k * p}, 1}, {{"reduce", 8 * k}, 1}, {sum, 3}});
}
