// Creating factorization handles, and giving them new values.
#include "factorization.hpp"
#include "linear/tables.hpp"
#include "linear/tridiagonal.hpp"
#include "options.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/ldlt.hpp"
#include "orthant/linear/block.hpp"
#include "orthant/linear/permutation.hpp"
#include "orthant/sparse/qr.hpp"
#include "sparse/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

template <>
const Table<FactorizeOptions>& orthant::table_of() {
  using Self = FactorizeOptions;
  static constexpr auto pivoting_names = choice_names("none", "columns");
  static const Table<Self> table(
      "factorization options",
      {
          ordering_field<Self>(),
          field<&Self::custom_order>("custom_order", "an order of your own, in place of `ordering`"),
          triangle_field<Self>(),
          field<&Self::pivoting>("pivoting", "for dense QR; with columns it reveals the rank", pivoting_names),
          field<&Self::extent>("extent", "for dense QR, the size of the factors that are described", extent_names),
          threads_field<Self>(),
      },
      ldlt_fields<Self>());
  return table;
}

namespace {

enum class Method { lu, cholesky, ldlt, qr, banded_lu, banded_cholesky, tridiagonal };

Method method_of(const char* name, const FactorizeOptions& options) {
  constexpr auto names = choice_names("lu", "cholesky", "ldlt", "qr", "banded_lu", "banded_cholesky", "tridiagonal");
  const auto method = static_cast<Method>(choice_of(name, "method", names));
  if (options.triangle && method != Method::cholesky && method != Method::ldlt) {
    fail(ErrorCode::invalid_argument, "triangle is set, but {} reads the whole matrix", name);
  }
  return method;
}

std::unique_ptr<Factorization> factorize_at_once(const orthant_matrix* a, Method method,
                                                 const FactorizeOptions& options) {
  switch (method) {
    case Method::lu: return std::make_unique<DenseLu<double>>(dense_of(a));
    case Method::cholesky: return std::make_unique<DenseCholesky<double>>(dense_of(a), options.triangle);
    case Method::ldlt: return std::make_unique<DenseLdlt<double>>(dense_of(a), options.triangle);
    case Method::qr: return std::make_unique<DenseQr<double>>(dense_of(a), options.pivoting);
    case Method::banded_lu: return std::make_unique<BandedLu>(BandedMatrix(sparse_copy(a)));
    case Method::banded_cholesky: return std::make_unique<BandedCholesky>(BandedMatrix(sparse_copy(a)));
    case Method::tridiagonal: break;
  }
  return factorize_tridiagonal(BandedMatrix(sparse_copy(a)));
}

std::unique_ptr<SparseFactorization> analyze_sparse(const SparseMatrix& A, Method method,
                                                    const FactorizeOptions& options) {
  const SparseFactorOptions common{
      .ordering = options.ordering, .custom_order = options.custom_order, .triangle = options.triangle};
  switch (method) {
    case Method::lu: return std::make_unique<SparseLu>(SparseLu::analyze(A, common));
    case Method::cholesky: return std::make_unique<SparseCholesky>(SparseCholesky::analyze(A, common));
    case Method::qr: return std::make_unique<SparseQr>(SparseQr::analyze(A, common));
    case Method::ldlt: break;
    default: fail(ErrorCode::invalid_argument, "a banded factorization has no analysis");
  }
  return std::make_unique<SparseLdlt>(SparseLdlt::analyze(A, {.ordering = options.ordering,
                                                              .custom_order = options.custom_order,
                                                              .triangle = options.triangle,
                                                              .kind = options.kind,
                                                              .signs = options.signs,
                                                              .regularization = options.regularization,
                                                              .max_refinements = options.max_refinements,
                                                              .lu_fallback = options.lu_fallback}));
}

void refactor(SharedFactorization& content, const orthant_matrix* a) {
  const ScopedThreads threads(content.options.threads);
  if (content.remake) {
    content.factor = content.remake(a);
  } else if (auto* sparse = dynamic_cast<SparseFactorization*>(content.factor.get())) {
    sparse->refactor(sparse_of(a));
  } else {
    fail(ErrorCode::invalid_argument, "a factorization made from blocks cannot be refactored; create a new one");
  }
}

}  // namespace

int32_t orthant_factorization_create(const orthant_matrix* a, const char* method, const orthant_options* options,
                                     orthant_factorization** factorization) {
  return create(factorization, [&] {
    const auto settings = options_from<FactorizeOptions>(options);
    const Method kind = method_of(method, settings);
    SharedFactorization content{.factor = nullptr, .options = settings};
    if (is_sparse(a) && kind <= Method::qr) {
      content.factor = analyze_sparse(sparse_of(a), kind, settings);
    } else {
      content.remake = [kind, settings](const orthant_matrix* values) {
        return factorize_at_once(values, kind, settings);
      };
    }
    refactor(content, a);
    return content;
  });
}

int32_t orthant_factorization_analyze(const orthant_matrix* a, const char* method, const orthant_options* options,
                                      orthant_factorization** factorization) {
  return create(factorization, [&] {
    const auto settings = options_from<FactorizeOptions>(options);
    return SharedFactorization{.factor = analyze_sparse(sparse_of(a), method_of(method, settings), settings),
                               .options = settings};
  });
}

int32_t orthant_factorization_refactor(orthant_factorization* factorization, const orthant_matrix* a) {
  return guarded([&] { refactor(content_of(factorization), a); });
}

int32_t orthant_factorization_destroy(orthant_factorization* factorization) { return destroy(factorization); }

int32_t orthant_factorization_create_block(const orthant_factorization* a, const orthant_matrix* b,
                                           const orthant_matrix* c, const orthant_matrix* d,
                                           orthant_factorization** factorization) {
  return create(factorization, [&] {
    const std::shared_ptr<const Factorization> leading = content_of(a).factor;
    return SharedFactorization{
        .factor = std::make_shared<BlockElimination>(*leading, dense_of(b), dense_of(c), dense_of(d)),
        .borrowed = leading};
  });
}

int32_t orthant_factorization_create_low_rank(const orthant_factorization* a, const orthant_matrix* b,
                                              const orthant_matrix* c, orthant_factorization** factorization) {
  return create(factorization, [&] {
    const std::shared_ptr<const Factorization> base = content_of(a).factor;
    return SharedFactorization{.factor = std::make_shared<LowRankUpdate>(*base, dense_of(b), dense_of(c)),
                               .borrowed = base};
  });
}

int32_t orthant_factorization_create_kkt(const orthant_matrix* h, const orthant_matrix* a,
                                         const orthant_options* options, orthant_factorization** factorization) {
  const auto factorize = [&](const auto& H, const auto& A) {
    return factorize_kkt(H, A, options_from<KktOptions>(options));
  };
  return create(factorization, [&] { return SharedFactorization{.factor = with_pair(h, a, factorize)}; });
}

int32_t orthant_factorization_create_permutation(const int64_t* order, int64_t length, int32_t base,
                                                 orthant_factorization** factorization) {
  return create(factorization, [&] {
    return SharedFactorization{.factor = std::make_shared<Permutation>(indices_from(order, length, base, "order"))};
  });
}
