// Each rank makes only its own rows. An entry depends on its position alone, so any number of ranks has the same data.
#include "core/parallel.hpp"
#include "core/random.hpp"
#include "core/scalar.hpp"
#include "problems.hpp"
#include "sparse/csr.hpp"
#include "suite/cases.hpp"

namespace orthant::bench {
namespace {

/// In [-1, 1).
double entry_at(Index i, Index j) {
  return Random(Random(static_cast<std::uint64_t>(j)).bits() + static_cast<std::uint64_t>(i)).uniform(-1, 1);
}

Matrix own_table(RowRange rows, Index cols) {
  auto X = Matrix::uninitialized(rows.count, cols);
  parallel_for(cols, rows.count, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) {
      for (Index i = 0; i < rows.count; ++i) X(i, j) = entry_at(rows.first + i, j);
    }
  });
  return X;
}

/// From the first ten columns, and noise.
Vector own_target(RowRange rows, ConstMatrixView X) {
  Vector y = times(X.block(0, 0, rows.count, 10), random_vector(10));
  for (Index i = 0; i < rows.count; ++i) y[i] += entry_at(rows.first + i, -1);
  return y;
}

/// X^T r, over all rows.
Vector correlations(Team team, ConstMatrixView X, ConstVectorView r) {
  Vector sums(X.cols());
  for (Index j = 0; j < X.cols(); ++j) {
    for (Index i = 0; i < X.rows(); ++i) sums[j] += X(i, j) * r[i];
  }
  team.add_up(sums);
  return sums;
}

/// Seven points on a cube, with upwind convection of this strength. The error is that from a planted solution.
Measurement diffusion(const Setting& setting, double standard_side, double convection, const SolveOptions& options) {
  const Index side = setting.dimension(standard_side, 3);
  const Index n = side * side * side;
  require_sparse_shape(n, n);
  const RowRange rows = setting.team.share_of(n);
  const SparseMatrix A(build_by_rows(rows.count, n, 7, [&](Index own, const auto& emit) {
    const Index i = rows.first + own;
    for (const Index stride : {side * side, side, Index{1}}) {
      if (i / stride % side > 0) emit(i - stride, -1 - convection);
    }
    emit(i, 6 + 3 * convection);
    for (const Index stride : {Index{1}, side, side * side}) {
      if (i / stride % side < side - 1) emit(i + stride, -1.0);
    }
  }));
  Vector b(rows.count);
  for (Index i = 0; i < rows.count; ++i)
    CsrView(A).for_row(i, [&](Index j, double entry) { b[i] += entry * entry_at(j, 0); });
  return setting.time(
      n, [&] { return setting.solvers.solve(A, b, options); },
      [&](const Solution& found) {
        double squares = 0;
        for (Index i = 0; i < rows.count; ++i) squares += std::pow(found.x[i] - entry_at(rows.first + i, 0), 2);
        return std::sqrt(3 * setting.team.sum(squares) / static_cast<double>(n));
      });
}

Measurement cg(const Setting& setting) {
  return diffusion(setting, 100, 0, {.method = SolveMethod::cg, .preconditioner = Preconditioner::jacobi});
}
Measurement multigrid(const Setting& setting) {
  return diffusion(setting, 100, 0, {.method = SolveMethod::cg, .preconditioner = Preconditioner::amg});
}
Measurement gmres(const Setting& setting) {
  return diffusion(setting, 80, 1.2, {.method = SolveMethod::gmres, .preconditioner = Preconditioner::ilu0});
}

Measurement tall_least_squares(const Setting& setting) {
  const Index n = std::max<Index>(setting.dimension(200'000), 200);
  const RowRange rows = setting.team.share_of(n);
  const Matrix A = own_table(rows, 100);
  const Vector b = own_target(rows, A);
  return setting.time(
      n, [&] { return setting.solvers.least_squares(A, b); },
      [&](const LeastSquaresSolution& found) {
        return relative_error(correlations(setting.team, A, times(A, found.x)), correlations(setting.team, A, b));
      });
}

/// The error is the largest violation of the optimality conditions, for each row.
Measurement penalised(const Setting& setting, ModelKind kind, double standard_rows, Index cols) {
  const Index n = std::max<Index>(setting.dimension(standard_rows), 200);
  const bool is_lasso = kind == ModelKind::lasso;
  const double lambda = is_lasso ? 1e-3 * static_cast<double>(n) : 1;
  const RowRange rows = setting.team.share_of(n);
  const Matrix X = own_table(rows, cols);
  Vector y = own_target(rows, X);
  for (double& value : y) value = is_lasso ? value : std::copysign(1.0, value);
  return setting.time(
      n, [&] { return setting.solvers.fit(kind, X, y, {.lambda = lambda}); },
      [&](const Fit& found) {
        const ConstVectorView w = found.model.coefficients.column(0);
        Vector r = times(X, w);
        for (Index i = 0; i < rows.count; ++i) {
          const double output = r[i] + found.model.intercepts[0];
          r[i] = is_lasso ? y[i] - output : y[i] / (1 + std::exp(y[i] * output));
        }
        const Vector pull = correlations(setting.team, X, r);
        double worst = 0;
        for (Index j = 0; j < cols; ++j) {
          const double balance = is_lasso ? std::copysign(lambda, w[j]) : lambda * w[j];
          worst = max_or_nan(worst, is_lasso && w[j] == 0 ? std::abs(pull[j]) - lambda : std::abs(pull[j] - balance));
        }
        return worst / static_cast<double>(n);
      });
}

Measurement lasso(const Setting& setting) { return penalised(setting, ModelKind::lasso, 100'000, 500); }
Measurement logistic(const Setting& setting) { return penalised(setting, ModelKind::logistic, 1'000'000, 100); }

/// The error is how far the reported inertia is from that of each sample's nearest centre.
Measurement kmeans(const Setting& setting) {
  constexpr Index clusters = 100;
  const Index n = setting.dimension(200'000);
  const RowRange rows = setting.team.share_of(n);
  Matrix X = own_table(rows, 32);
  for (Index j = 0; j < X.cols(); ++j) {
    for (Index i = 0; i < rows.count; ++i) X(i, j) += 2 * entry_at((rows.first + i) % clusters, -2 - j);
  }
  const KmeansOptions options{.clusters = std::min(clusters, n / 2), .starts = 1};
  return setting.time(
      n, [&] { return setting.solvers.fit_kmeans(X, options); },
      [&](const KmeansFit& found) {
        const Matrix& centres = found.model.centers;
        double inertia = 0;
        for (Index i = 0; i < rows.count; ++i) {
          Vector squares(centres.rows());
          for (Index j = 0; j < X.cols(); ++j) {
            for (Index c = 0; c < centres.rows(); ++c)
              squares[c] += (X(i, j) - centres(c, j)) * (X(i, j) - centres(c, j));
          }
          inertia += *std::min_element(squares.begin(), squares.end());
        }
        return std::abs(setting.team.sum(inertia) / found.report.objective - 1);
      });
}

}  // namespace

std::vector<Case> partitioned_cases() {
  return {{"cg", "CG with Jacobi, Poisson 100^3", 1e-3, cg},
          {"multigrid", "multigrid CG, Poisson 100^3", 1e-3, multigrid},
          {"gmres", "GMRES(30) with ILU(0), convection 80^3", 1e-3, gmres},
          {"least_squares", "least squares, 200000 x 100", 1e-11, tall_least_squares},
          {"lasso", "lasso, 100000 x 500", 1e-5, lasso},
          {"logistic", "logistic regression, 10^6 x 100", 1e-5, logistic},
          {"kmeans", "k-means, 200000 x 32, k = 100", 1e-9, kmeans}};
}

}  // namespace orthant::bench
