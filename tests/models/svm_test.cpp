#include "models/samples.hpp"
#include "support/allocations.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

double kernel_of(const Kernel& kernel, const Matrix& X, Index a, Index b) {
  double product = 0;
  double squared_distance = 0;
  for (Index j = 0; j < X.cols(); ++j) {
    product += X(a, j) * X(b, j);
    squared_distance += (X(a, j) - X(b, j)) * (X(a, j) - X(b, j));
  }
  if (kernel.kind == KernelKind::gaussian) return std::exp(-kernel.gamma * squared_distance);
  return kernel.kind == KernelKind::linear ? product : std::pow(kernel.gamma * product + kernel.offset, kernel.degree);
}

/// The multipliers are feasible, and the model's own outputs close the gap to their dual value.
void check_optimal(const Samples& data, const Fit& found, double c, ConstVectorView weights = {}) {
  const FitReport& report = found.report;
  const ConstVectorView beta = report.multipliers.column(0);
  const auto cost = [&](Index i) { return c * (weights.empty() ? 1 : weights[i]); };
  double squared = 0;
  double total = 0;
  double balance = 0;
  bool is_inside = true;
  for (Index a = 0; a < beta.size(); ++a) {
    const double alpha = beta[a] * data.y[report.support[a]];
    is_inside = is_inside && alpha > 0 && alpha <= cost(report.support[a]);
    total += alpha;
    balance += beta[a];
    for (Index b = 0; b <= a; ++b)
      squared += (a == b ? 1 : 2) * beta[a] * beta[b] *
                 kernel_of(found.model.kernel, data.X, report.support[a], report.support[b]);
  }
  const Matrix outputs = decision_values(found.model, data.X);
  const bool is_linear = found.model.kernel.kind == KernelKind::linear;
  double primal = (is_linear ? std::pow(two_norm(found.model.coefficients.column(0)), 2) : squared) / 2;
  for (Index i = 0; i < data.y.size(); ++i)
    primal += (c < inf ? cost(i) : total) * std::max(1 - data.y[i] * outputs(i, 0), 0.0);
  CHECK((report.converged() && is_inside && std::abs(balance) < 1e-10 * total));
  CHECK(report.objective == doctest::Approx(total - squared / 2).epsilon(1e-9));
  CHECK(primal == doctest::Approx(report.objective).epsilon(1e-6));
  CHECK(report.margins[0] == doctest::Approx(1 / std::sqrt(squared)).epsilon(1e-3));
}

}  // namespace

TEST_CASE("each kernel closes its gap, dense and sparse, under any cache [threads]") {
  const Samples data = two_classes(300, 7, 1);
  const SparseMatrix sparse = SparseMatrix::from_dense(data.X);
  Vector weights(300);
  for (Index i = 0; i < 300; ++i) weights[i] = static_cast<double>(i % 3);
  for (const KernelKind kernel : {KernelKind::linear, KernelKind::polynomial, KernelKind::gaussian}) {
    check_optimal(data, fit_svm(data.X, data.y, {.kernel = kernel}), 1);
    check_optimal(data, fit_svm(sparse, data.y, {.c = 30, .kernel = kernel, .weights = weights}), 30, weights);
    check_optimal(data, fit_svm(data.X, data.y, {.c = 0.01, .kernel = kernel, .cache_megabytes = 0.005}), 0.01);
  }
}

TEST_CASE("the three solvers of the linear kernel each close the gap") {
  for (const auto& [rows, cols, method] :
       {std::tuple{500, 5, "interior_point"}, {40, 400, "smo"}, {520, 530, "dual_coordinate"}}) {
    const Samples data = two_classes(rows, cols, 2);
    const Fit found = fit_svm(data.X, data.y, {.c = 0.5});
    CHECK(found.report.method == method);
    check_optimal(data, found, 0.5);
  }
}

TEST_CASE("the bias is not penalised, however far the data lie") {
  const Matrix X{{0, 1e6}, {2, 1e6}};
  const auto [model, report] = fit_svm(X, Vector{-1, 1}, {.c = 10});
  CHECK(distance(model.coefficients.column(0), Vector{1, 0}) < 1e-9);
  CHECK(model.intercepts[0] == doctest::Approx(-1).epsilon(1e-9));
  CHECK(distance(report.multipliers.column(0), Vector{-0.5, 0.5}) < 1e-9);
  const Fit squared = fit_svm(X, Vector{-1, 1}, {.c = 10, .kernel = KernelKind::polynomial, .degree = 2});
  CHECK(squared.report.iterations < 100);
  if (squared.report.converged()) CHECK(distance(predict(squared.model, X), Vector{-1, 1}) == 0);
}

TEST_CASE("a hard margin is the widest one, or is infeasible") {
  const Samples strip{Matrix{{0, 0}, {0, 1}, {-1, 5}, {3, 0}, {4, 2}}, Vector{-1, -1, -1, 1, 1}};
  const Fit widest = fit_svm(strip.X, strip.y, {.c = inf});
  CHECK(widest.report.margins[0] == doctest::Approx(1.5).epsilon(1e-6));
  const Samples wide = two_classes(30, 400, 3);
  check_optimal(wide, fit_svm(wide.X, wide.y, {.c = inf}), inf);

  const Samples crossed{Matrix{{0, 0}, {1, 1}, {0, 1}, {1, 0}}, Vector{-1, -1, 1, 1}};
  for (const Samples& data : {crossed, two_classes(200, 4, 4)}) {
    CHECK(fit_svm(data.X, data.y, {.c = inf}).report.status == Status::primal_infeasible);
    CHECK(fit_svm(data.X, data.y, {.c = inf, .kernel = KernelKind::polynomial, .degree = 1}).report.status ==
          Status::primal_infeasible);
    check_optimal(data, fit_svm(data.X, data.y, {.c = inf, .kernel = KernelKind::gaussian, .gamma = 5}), inf);
  }
  CHECK(fit_svm(Matrix{{1}, {1}, {2}}, Vector{0, 1, 1}, {.c = inf, .kernel = KernelKind::gaussian}).report.status ==
        Status::primal_infeasible);
}

TEST_CASE("the cache bounds the memory of a kernel") {
  const Samples data = two_classes(1500, 5, 5);
  const HeapUse use = measure_heap([&] {
    CHECK(fit_svm(data.X, data.y, {.kernel = KernelKind::gaussian, .cache_megabytes = 0.5}).report.converged());
  });
  CHECK(use.peak_bytes < 1'200'000);
}

TEST_CASE("validation finds that a ring needs a large c") {
  Samples ring{random_matrix(150, 2, 6), Vector(150)};
  for (Index i = 0; i < 150; ++i) ring.y[i] = std::hypot(ring.X(i, 0), ring.X(i, 1)) < 0.7 ? 1 : -1;
  const CrossValidation found = cross_validate(ModelKind::svm, ring.X, ring.y, {.kernel = KernelKind::gaussian});
  CHECK((found.errors[0] > 0.25 && found.best_lambda <= 1));
  check_optimal(ring, found.fit, 1 / found.best_lambda);
}
