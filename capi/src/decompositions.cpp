#include "decompositions.hpp"

#include "options.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/householder.hpp"
#include "orthant/dense/norms.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/sparse/norms.hpp"
#include "result.hpp"
#include "sparse/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

template <>
const Table<DecompositionOptions>& orthant::table_of() {
  using Self = DecompositionOptions;
  static const Table<Self> table(
      "decomposition options",
      {
          field<&Self::vectors>("vectors", "compute the vectors too"),
          field<&Self::extent>("extent", "the size of the orthogonal factors of an SVD", extent_names),
          triangle_field<Self>(),
          field<&Self::rank_tolerance>("rank_tolerance", "the share of the largest value that counts as zero",
                                       from_to(0, 1)),
          threads_field<Self>(),
      });
  return table;
}

namespace {

/// Calls use(A, options) with a dense view of the matrix.
auto decompose(const orthant_matrix* a, const orthant_options* options, const auto& use) {
  const auto settings = options_from<DecompositionOptions>(options);
  const ScopedThreads threads(settings.threads);
  return is_sparse(a) ? use(dense_copy(a).view(), settings) : use(dense_of(a), settings);
}

template <class Handle>
int32_t create_from(Handle** handle, const orthant_matrix* a, const orthant_options* options, const auto& use) {
  return create(handle, [&] { return decompose(a, options, use); });
}

using Settings = const DecompositionOptions&;

Matrix part_of(BasicMatrixView<const std::complex<double>> Z, bool imaginary) {
  Matrix part(Z.rows(), Z.cols());
  for (Index j = 0; j < Z.cols(); ++j) {
    for (Index i = 0; i < Z.rows(); ++i) part(i, j) = imaginary ? Z(i, j).imag() : Z(i, j).real();
  }
  return part;
}

}  // namespace

int32_t orthant_svd(const orthant_matrix* a, const orthant_options* options, orthant_result** result) {
  return create_from(result, a, options, [](ConstMatrixView A, Settings settings) -> orthant_result {
    if (!settings.vectors) return orthant_result{}.with("values", singular_values(A));
    auto [U, values, V] = svd(A, settings.extent);
    return orthant_result{}.with("values", values).with("u", std::move(U)).with("v", std::move(V));
  });
}

int32_t orthant_symmetric_eigen(const orthant_matrix* a, const orthant_matrix* b, const orthant_options* options,
                                orthant_result** result) {
  return create_from(result, a, options, [b](ConstMatrixView A, Settings settings) -> orthant_result {
    const auto solve = [&](const auto&... metric) -> orthant_result {
      if (!settings.vectors)
        return orthant_result{}.with("values", symmetric_eigenvalues(A, metric..., settings.triangle));
      auto [values, vectors] = symmetric_eigen(A, metric..., settings.triangle);
      return orthant_result{}.with("values", values).with("vectors", std::move(vectors));
    };
    return b == nullptr ? solve() : solve(dense_copy(b));
  });
}

int32_t orthant_eigen(const orthant_matrix* a, const orthant_options* options, orthant_result** result) {
  return create_from(result, a, options, [](ConstMatrixView A, Settings settings) -> orthant_result {
    const auto [values, vectors] = settings.vectors ? eigen(A) : GeneralEigen<double>{eigenvalues(A), {}};
    orthant_result parts = orthant_result{}
                               .with("values", part_of(as_column(values), false))
                               .with("imaginary_parts", part_of(as_column(values), true));
    if (!settings.vectors) return parts;
    return std::move(parts).with("vectors", part_of(vectors, false)).with("imaginary_vectors", part_of(vectors, true));
  });
}

int32_t orthant_rank(const orthant_matrix* a, const orthant_options* options, int64_t* rank) {
  const auto count = [](ConstMatrixView A, Settings settings) { return orthant::rank(A, settings.rank_tolerance); };
  return guarded([&] { required(rank, "rank") = decompose(a, options, count); });
}

int32_t orthant_range(const orthant_matrix* a, const orthant_options* options, orthant_matrix** basis) {
  return create_from(basis, a, options,
                     [](ConstMatrixView A, Settings settings) { return range(A, settings.rank_tolerance); });
}

int32_t orthant_null_space(const orthant_matrix* a, const orthant_options* options, orthant_matrix** basis) {
  return create_from(basis, a, options,
                     [](ConstMatrixView A, Settings settings) { return null_space(A, settings.rank_tolerance); });
}

int32_t orthant_pseudoinverse(const orthant_matrix* a, const orthant_options* options, orthant_matrix** inverse) {
  return create_from(inverse, a, options,
                     [](ConstMatrixView A, Settings settings) { return pseudoinverse(A, settings.rank_tolerance); });
}

int32_t orthant_low_rank_approximation(const orthant_matrix* a, int64_t rank, const orthant_options* options,
                                       orthant_matrix** approximation) {
  return create_from(approximation, a, options,
                     [rank](ConstMatrixView A, Settings /*settings*/) { return low_rank_approximation(A, rank); });
}

int32_t orthant_definiteness(const orthant_matrix* a, const orthant_options* options, const char** definiteness) {
  static constexpr std::array names{"positive_definite", "positive_semidefinite", "indefinite", "negative_semidefinite",
                                    "negative_definite"};
  const auto classify = [](ConstMatrixView A, Settings settings) {
    return orthant::definiteness(A, settings.rank_tolerance);
  };
  return guarded([&] {
    required(definiteness, "definiteness") = names.at(static_cast<std::size_t>(decompose(a, options, classify)));
  });
}

int32_t orthant_vector_norm(const double* x, int64_t length, double p, double* norm) {
  return guarded([&] { required(norm, "norm") = orthant::norm(array(x, length, "x"), p); });
}

int32_t orthant_matrix_norm(const orthant_matrix* a, const char* kind, double* norm) {
  return guarded([&] {
    const auto chosen = static_cast<MatrixNorm>(
        choice_of(kind, "kind", choice_names("one", "two", "infinity", "frobenius", "nuclear")));
    required(norm, "norm") = with_entries(a, [&](const auto& A) { return orthant::norm(A, chosen); });
  });
}

int32_t orthant_householder(const double* x, int64_t length, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    const Householder reflector(array(x, length, "x"));
    return orthant_result{}
        .with("v", Vector(reflector.v()))
        .with("tau", reflector.tau())
        .with("beta", reflector.beta());
  });
}

int32_t orthant_householder_apply(const double* x, int64_t length, const char* side, double* b, int64_t rows,
                                  int64_t cols, int64_t leading_dimension) {
  return guarded([&] {
    const auto chosen = static_cast<Side>(choice_of(side, "side", choice_names("left", "right")));
    Householder(array(x, length, "x")).apply({b, rows, cols, leading_dimension}, chosen);
  });
}
