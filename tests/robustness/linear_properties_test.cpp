#include "orthant/orthant.hpp"
#include "robustness/properties.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

TEST_CASE("property: solve") {
  for_many_problems(0.4, [](Draw& draw) {
    using enum SolveMethod;
    const SolveMethod method = draw.among(
        {automatic, automatic, automatic, cholesky, ldlt, lu, qr, banded, cg, minres, gmres, fgmres, bicgstab});
    const bool iterates = method >= cg;
    const Index n = draw.size();
    const bool is_symmetric =
        method == cholesky || method == ldlt || method == cg || method == minres || draw.chance(0.3);
    const Matrix A = is_symmetric ? draw.symmetric(n, draw.scale()) : draw.matrix(n, n, draw.scale());
    const Vector b = draw.vector(n, draw.scale());
    const SolveOptions options{.method = method,
                               .preconditioner = static_cast<Preconditioner>(iterates ? draw.below(7) : 0)};
    const auto [x, report] = draw.chance(0.5) ? solve(A, b, options) : solve(SparseMatrix::from_dense(A), b, options);
    if (!converged_or_explained(report)) return false;
    const Wide size = length(A.values()) * length(x) + length(b);
    CHECK_MESSAGE(length(misfit(A, x, b)) <= (iterates ? 1.01e-8 * length(b) + 1e-15 * size : 1e-13 * size),
                  report.method);
    return true;
  });
}

TEST_CASE("property: structured systems") {
  for_many_problems(0.5, [](Draw& draw) {
    const Index n = draw.size();
    const double scale = draw.scale();
    Matrix whole;
    Vector b = draw.vector(n, draw.scale());
    Solution found;
    if (const Index kind = draw.below(3); kind == 0) {
      const ToeplitzMatrix A(draw.matrix(n, 1, scale).values());
      whole = A.to_dense();
      found = solve(A, b);
    } else if (kind == 1) {
      const Matrix diagonal = draw.matrix(n, 1, scale);
      const Matrix B = draw.matrix(n, draw.size(3), scale);
      const Matrix C = draw.matrix(B.cols(), n, 1);
      whole = times(B, C);
      for (Index i = 0; i < n; ++i) whole(i, i) += diagonal(i, 0);
      found = solve(DiagonalPlusLowRank{diagonal.values(), B, C}, b);
    } else {
      const Index m = draw.below(n / 2 + 1);
      const Matrix H = draw.symmetric(n - m, scale);
      const Matrix A = draw.matrix(m, n - m, scale);
      whole = kkt_matrix(H, A);
      const KktSolution parts =
          solve_kkt(H, A, b.segment(0, n - m), b.segment(n - m, m), {.method = static_cast<KktMethod>(draw.below(5))});
      found = {Vector(n), parts.report};
      std::copy(parts.y.begin(), parts.y.end(), std::copy(parts.x.begin(), parts.x.end(), found.x.begin()));
    }
    if (!converged_or_explained(found.report)) return false;
    CHECK_MESSAGE(length(misfit(whole, found.x, b)) <= 1e-12 * (length(whole.values()) * length(found.x) + length(b)),
                  found.report.method);
    return true;
  });
}

TEST_CASE("property: least squares") {
  for_many_problems(0.7, [](Draw& draw) {
    const Index m = draw.size();
    const Matrix A = draw.matrix(m, draw.size(), draw.scale());
    const Vector b = draw.vector(m, draw.scale());
    const LeastSquaresOptions options{.method = static_cast<LeastSquaresMethod>(draw.below(6))};
    const auto [x, report] =
        draw.chance(0.5) ? least_squares(A, b, options) : least_squares(SparseMatrix::from_dense(A), b, options);
    if (!converged_or_explained(report)) return false;
    const Wide norm = length(A.values());
    const Wide tolerance = options.method >= LeastSquaresMethod::lsqr ? 1e-7 : 1e-12;
    CHECK_MESSAGE(length(pulled_back(A, misfit(A, x, b))) <= tolerance * norm * (norm * length(x) + length(b)),
                  report.method);
    return true;
  });
}

TEST_CASE("property: partial eigenvalues") {
  for_many_problems(0.7, [](Draw& draw) {
    const Matrix A = draw.symmetric(draw.size(60), draw.scale());
    const Index n = A.rows();
    const EigsOptions options{.count = 1 + draw.below(std::clamp<Index>(n, 1, 4)),
                              .which = draw.among({Which::largest, Which::smallest}),
                              .method = static_cast<EigenMethod>(draw.below(3))};
    const Eigenpairs pairs = eigs(SparseMatrix::from_dense(A), options);
    if (!converged_or_explained(pairs.report)) return false;
    const Vector all = symmetric_eigenvalues(A);
    for (Index k = 0; k < options.count; ++k) {
      const double expected = all[options.which == Which::largest ? n - 1 - k : k];
      CHECK_MESSAGE(std::abs(pairs.values[k] - expected) <= 1e-7 * std::abs(expected) + 1e-12 * length(A.values()),
                    pairs.report.method);
    }
    return true;
  });
}

TEST_CASE("property: truncated SVD") {
  for_many_problems(0.7, [](Draw& draw) {
    const Index m = draw.size(60);
    const Matrix A = draw.matrix(m, draw.size(60), draw.scale());
    const TruncatedSvdOptions options{.count = 1 + draw.below(std::clamp<Index>(std::min(m, A.cols()), 1, 4)),
                                      .method = static_cast<SvdMethod>(draw.below(3))};
    const SingularTriplets found = truncated_svd(SparseMatrix::from_dense(A), options);
    if (!converged_or_explained(found.report)) return false;
    const Vector all = singular_values(A);
    for (Index k = 0; k < options.count; ++k) {
      const Wide slack = 1e-7 * all[k] + 1e-12 * all[0];
      CHECK_MESSAGE(std::abs(found.values[k] - all[k]) <= slack, found.report.method);
      CHECK(std::abs(length(misfit(A, found.V.column(k))) - all[k]) <= slack);
    }
    return true;
  });
}
