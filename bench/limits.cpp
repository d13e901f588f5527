// How promptly long solves obey their limits: bench_limits [FILTER [SECONDS...]]
//
// Each solve runs under each time limit, and once more under a monitor that stops it at the last of those times.
#include <regex>

#include "core/format.hpp"
#include "core/random.hpp"
#include "core/stopwatch.hpp"
#include "orthant/orthant.hpp"
#include "problems.hpp"
#include "support/optimal_control.hpp"

namespace orthant::bench {
namespace {

struct Limits {
  double time_limit = std::numeric_limits<double>::infinity();
  Monitor monitor{};

  template <class Options>
  Options on(Options options) const {
    options.time_limit = time_limit;
    options.monitor = monitor;
    return options;
  }
};

using Solve = std::function<Report(const Limits&)>;

struct LongSolve {
  std::string name;
  std::function<Solve()> prepare;  ///< Makes the data, which is not timed.
};

/// Positive entries at random places, and `shift` on the diagonal.
SparseMatrix scattered(Index rows, Index cols, Index per_row, double shift = 0) {
  Random random(1);
  std::vector<SparseEntry> entries;
  for (Index i = 0; i < rows; ++i) {
    for (Index k = 0; k < per_row; ++k) entries.push_back({i, random.below(cols), random.uniform()});
    if (shift != 0 && i < cols) entries.push_back({i, i, shift});
  }
  return SparseMatrix::from_entries(rows, cols, entries);
}

Vector signs_of(Vector values) {
  for (double& value : values) value = value > 0 ? 1 : -1;
  return values;
}

QuadraticProgram packing_program(Index rows, Index cols) {
  return {.c = Vector(cols, -1),
          .A = scattered(rows, cols, 8),
          .row_upper = Vector(rows, 1),
          .lower = Vector(cols),
          .upper = Vector(cols, 1)};
}

/// Goemans and Williamson's bound on the largest cut of a random graph.
SemidefiniteProgram largest_cut(Index nodes) {
  SemidefiniteProgram program{.c = Vector(nodes, 1), .blocks = {nodes}};
  Random random(1);
  for (Index i = 0; i < nodes; ++i) {
    program.entries.push_back({i + 1, 0, i, i, 1});
    if (i > 0) program.entries.push_back({0, 0, random.below(i), i, -1});
  }
  return program;
}

/// `call(data, b, options)` on the matrix of `make`, with a random b.
template <class Options>
LongSolve with_right_side(std::string name, auto make, const Options& options, auto call) {
  return {std::move(name), [=]() -> Solve {
            auto A = make();
            const Vector b = random_vector(A.rows());
            return
                [=, A = std::move(A)](const Limits& limits) -> Report { return call(A, b, limits.on(options)).report; };
          }};
}

template <class Options>
LongSolve with_data(std::string name, auto make, const Options& options, auto call) {
  return {std::move(name), [=]() -> Solve {
            return [=, data = make()](const Limits& limits) -> Report { return call(data, limits.on(options)).report; };
          }};
}

#define CALL(function) [](const auto&... arguments) { return function(arguments...); }

constexpr auto cube(Index side) {
  return [=] { return gallery::poisson3d(side); };
}
constexpr auto flow(Index side) {
  return [=] { return gallery::convection3d(side); };
}
constexpr auto dense(Index rows, Index cols) {
  return [=] { return random_matrix(rows, cols); };
}
constexpr auto sparse(Index rows, Index cols, Index per_row, double shift = 0) {
  return [=] { return scattered(rows, cols, per_row, shift); };
}

std::vector<LongSolve> linear_solves() {
  const auto system = [](const char* name, auto make, const SolveOptions& options) {
    return with_right_side(name, make, options, CALL(solve));
  };
  const auto fitting = [](const char* name, auto make, const LeastSquaresOptions& options) {
    return with_right_side(name, make, options, CALL(least_squares));
  };
  using enum SolveMethod;
  return {
      system("dense lu", dense(8000, 8000), {.mixed_precision = false}),
      system("dense qr", dense(5000, 5000), {.method = qr}),
      system("cholesky", cube(70), {.method = cholesky}),
      system("cholesky plane", [] { return gallery::poisson2d(1500); }, {.method = cholesky}),
      system("ldlt", cube(70), {.method = ldlt}),
      system("lu", flow(50), {.method = lu}),
      system("lu scattered", sparse(15000, 15000, 5, 1), {.method = lu}),
      system("qr", flow(35), {.method = qr}),
      system("banded", flow(42), {.method = banded}),
      system("multigrid", cube(190), {.preconditioner = Preconditioner::amg}),
      system("ic", cube(190), {.preconditioner = Preconditioner::ic}),
      system("ilut", flow(130), {.preconditioner = Preconditioner::ilut, .drop_tolerance = 1e-5}),
      system("auto", flow(130), {}),
      fitting("least squares dense", dense(30000, 3000), {.method = LeastSquaresMethod::qr}),
      fitting("least squares svd", dense(4000, 2500), {.method = LeastSquaresMethod::svd}),
      fitting("least squares sparse", sparse(24000, 8000, 4), {.method = LeastSquaresMethod::qr}),
      with_data("eigs", cube(120), EigsOptions{.count = 20}, CALL(eigs)),
      with_data("eigs shifted", cube(65), EigsOptions{.count = 20, .shift = 0.5}, CALL(eigs)),
      with_data("eigs general", flow(100), EigsOptions{.count = 20}, CALL(eigs)),
      with_data("svd", flow(110), TruncatedSvdOptions{.count = 30}, CALL(truncated_svd)),
      with_data("svd randomized", dense(20000, 5000),
                TruncatedSvdOptions{.count = 200, .method = SvdMethod::randomized}, CALL(truncated_svd)),
  };
}

std::vector<LongSolve> optimisations() {
  return {
      with_data(
          "lp", [] { return packing_program(20000, 40000); }, QpOptions{}, CALL(optimize)),
      with_data(
          "lp active set", [] { return packing_program(2000, 4000); }, QpOptions{.method = QpMethod::active_set},
          CALL(optimize)),
      with_data(
          "sdp", [] { return largest_cut(2500); }, SdpOptions{}, CALL(optimize)),
      with_data(
          "control", [] { return testing::OptimalControl(500000); }, ConstrainedOptions{},
          [](const testing::OptimalControl& control, const ConstrainedOptions& options) {
            return minimize_constrained(control.program(), Vector(control.variables()), options);
          }),
      with_right_side("newton", dense(8000, 4000), MinimizeOptions{.method = MinimizeMethod::newton},
                      [](const Matrix& A, const Vector& b, const MinimizeOptions& options) {
                        return minimize(least_squares_objective(A, b), Vector(A.cols()), options);
                      }),
  };
}

std::vector<LongSolve> fits() {
  const auto model = [](const char* name, auto make, ModelKind kind, const FitOptions& options) {
    return with_right_side(name, make, options, [=](const auto& X, const Vector& b, const FitOptions& limited) {
      return fit(kind, X, signs_of(b), limited);
    });
  };
  return {
      model("ridge", dense(20000, 5000), ModelKind::ridge, {.lambda = 1}),
      model("lasso", dense(10000, 8000), ModelKind::lasso, {.lambda = 1}),
      model("logistic", dense(30000, 3000), ModelKind::logistic, {}),
      model("svm", dense(40000, 50), ModelKind::svm, {.kernel = KernelKind::gaussian}),
      model("svm linear", dense(200000, 300), ModelKind::svm, {.kernel = KernelKind::linear}),
      with_data("pca", dense(10000, 3000), PcaOptions{}, CALL(fit_pca)),
      with_data("nmf", sparse(300000, 50000, 30), NmfOptions{.components = 50}, CALL(fit_nmf)),
      with_data("robust pca", dense(3000, 2000), RobustPcaOptions{}, CALL(fit_robust_pca)),
      with_data("completion", sparse(100000, 20000, 30), CompletionOptions{}, CALL(fit_completion)),
      with_data("recommender", sparse(300000, 50000, 30), RecommenderOptions{.components = 100}, CALL(fit_recommender)),
      with_data("kmeans", dense(1000000, 50), KmeansOptions{.clusters = 500}, CALL(fit_kmeans)),
      with_data("hierarchical", dense(25000, 200), HierarchicalOptions{}, CALL(fit_hierarchical)),
  };
}

void measure(const LongSolve& job, const std::vector<double>& limits) {
  const Solve run = job.prepare();
  fmt::print("{:22}", job.name);
  for (const double limit : limits) {
    const Stopwatch clock;
    const Report report = run({.time_limit = limit});
    const bool is_declined = !report.warnings.empty() && report.warnings.back().ends_with("raise time_limit");
    fmt::print(" | limit {}: {:5.2f} s {:10}", limit, clock.seconds(),
               is_declined ? "declined" : to_string(report.status));
  }
  const Stopwatch clock;
  double last_call = 0;
  double silence = 0;
  const auto listen = [&] { silence = std::max(silence, clock.seconds() - std::exchange(last_call, clock.seconds())); };
  const Report report = run({.monitor = [&](const Progress&) {
    listen();
    return last_call < limits.back() ? Action::proceed : Action::stop;
  }});
  listen();
  fmt::print(" | monitor: {:5.2f} s {:10} longest silence {:.2f} s\n", last_call, to_string(report.status), silence);
  std::fflush(stdout);
}

}  // namespace
}  // namespace orthant::bench

int main(int argc, char** argv) try {
  using namespace orthant::bench;
  const std::regex filter(argc > 1 ? argv[1] : "");
  std::vector<double> limits;
  for (int k = 2; k < argc; ++k) limits.push_back(std::stod(argv[k]));
  if (limits.empty()) limits = {0.5, 3};
  for (const auto family : {linear_solves, optimisations, fits}) {
    for (const LongSolve& job : family()) {
      if (std::regex_search(job.name, filter)) measure(job, limits);
    }
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
