// ARPACK through its C interface, with a parallel product.
#include <arpack/arpack.hpp>
#include <array>

#include "measure.hpp"

namespace orthant::bench {
namespace {

void largest_eigenvalues(benchmark::State& state, int subspace, double tolerance) {
  constexpr int count = 10;
  const SparseMatrix A = gallery::poisson3d(40);
  const auto n = static_cast<int>(A.rows());
  Vector values(count);
  Matrix basis(n, subspace);
  const auto work = [&] {
    Vector residual(n);
    Vector exchange(3 * A.rows());
    const int length = subspace * (subspace + 8);
    Vector space(length);
    BasicVector<int> selected(subspace);
    std::array<int, 11> parameters{1, 0, 1000, 1, 0, 0, 1};
    std::array<int, 14> pointers{};
    int request = 0;
    int info = 0;
    while (true) {
      arpack::saupd(request, arpack::bmat::identity, n, arpack::which::largest_algebraic, count, tolerance,
                    residual.data(), subspace, basis.data(), n, parameters.data(), pointers.data(), exchange.data(),
                    space.data(), length, info);
      if (request != 1 && request != -1) break;
      A.apply(exchange.segment(pointers[0] - 1, n), exchange.segment(pointers[1] - 1, n));
    }
    arpack::seupd(1, arpack::howmny::ritz_vectors, selected.data(), values.data(), basis.data(), n, 0.0,
                  arpack::bmat::identity, n, arpack::which::largest_algebraic, count, tolerance, residual.data(),
                  subspace, basis.data(), n, parameters.data(), pointers.data(), exchange.data(), space.data(), length,
                  info);
    return info;
  };
  measure(state, work, [&](int /*info*/) { return poisson_eigen_error(40, values, basis); });
}
ORTHANT_BENCHMARK("loose", 1, largest_eigenvalues, 40, 1e-8);
ORTHANT_BENCHMARK("tight", 1, largest_eigenvalues, 40, 1e-13);

}  // namespace
}  // namespace orthant::bench
