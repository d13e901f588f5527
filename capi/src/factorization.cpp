#include "factorization.hpp"

#include "core/checks.hpp"
#include "options.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/ldlt.hpp"
#include "orthant/dense/lu.hpp"
#include "result.hpp"
#include "sparse/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

template <>
const Table<FactorizeOptions>& orthant::table_of() {
  using Self = FactorizeOptions;
  static constexpr auto pivoting_names = choice_names("none", "columns");
  static constexpr auto extent_names = choice_names("thin", "full");
  static const Table<Self> table(
      "factorization options",
      {
          ordering_field<Self>(),
          field<&Self::custom_order>("custom_order", "an order of your own, in place of `ordering`"),
          triangle_field<Self>(),
          field<&Self::pivoting>("pivoting", "for dense QR; with columns it reveals the rank", pivoting_names),
          field<&Self::extent>("extent", "for dense QR, the size of the factors that are described", extent_names),
          threads_field<Self>(),
      });
  return table;
}

namespace {

enum class Method { lu, cholesky, ldlt, qr };

Method method_of(const char* name, const FactorizeOptions& options) {
  const auto method = static_cast<Method>(choice_of(name, "method", choice_names("lu", "cholesky", "ldlt", "qr")));
  if (options.triangle && (method == Method::lu || method == Method::qr)) {
    fail(ErrorCode::invalid_argument, "triangle is set, but {} reads the whole matrix", name);
  }
  return method;
}

std::unique_ptr<Factorization> factorize_dense(ConstMatrixView A, Method method, const FactorizeOptions& options) {
  switch (method) {
    case Method::lu: return std::make_unique<DenseLu<double>>(A);
    case Method::cholesky: return std::make_unique<DenseCholesky<double>>(A, options.triangle);
    case Method::ldlt: return std::make_unique<DenseLdlt<double>>(A, options.triangle);
    case Method::qr: break;
  }
  return std::make_unique<DenseQr<double>>(A, options.pivoting);
}

std::unique_ptr<SparseFactorization> analyze_sparse(const SparseMatrix& A, Method method,
                                                    const FactorizeOptions& options) {
  const SparseFactorOptions sparse{
      .ordering = options.ordering, .custom_order = options.custom_order, .triangle = options.triangle};
  switch (method) {
    case Method::lu: return std::make_unique<SparseLu>(SparseLu::analyze(A, sparse));
    case Method::cholesky: return std::make_unique<SparseCholesky>(SparseCholesky::analyze(A, sparse));
    default: fail(ErrorCode::unsupported, "this method takes a dense matrix");
  }
}

SharedFactorization& content_of(const orthant_factorization* handle) {
  return *required(handle, "factorization").shared;
}

void refactor(SharedFactorization& content, const orthant_matrix* a) {
  const ScopedThreads threads(content.options.threads);
  if (auto* sparse = dynamic_cast<SparseFactorization*>(content.factor.get())) {
    sparse->refactor(sparse_of(a));
  } else if (content.remake) {
    content.factor = content.remake(dense_of(a));
  } else {
    fail(ErrorCode::invalid_argument, "a structured factorization cannot be refactored; create a new one");
  }
}

/// The body of a function that works on a factorization of type Kind.
template <class Kind = Factorization>
int32_t with_factor(const orthant_factorization* handle, const char* kind, const auto& use) {
  return guarded([&] {
    const SharedFactorization& content = content_of(handle);
    auto* factor = dynamic_cast<Kind*>(content.factor.get());
    if (factor == nullptr) fail(ErrorCode::invalid_argument, "this function takes {} factorization", kind);
    const ScopedThreads threads(content.options.threads);
    use(*factor);
  });
}

Inertia inertia_of(const Factorization& factor) {
  if (const auto* dense = dynamic_cast<const DenseLdlt<double>*>(&factor)) return dense->inertia();
  fail(ErrorCode::invalid_argument, "only an ldlt factorization knows its inertia");
}

orthant_result describe(const Factorization& factor, const FactorizeOptions& options) {
  if (const auto* sparse = dynamic_cast<const SparseFactorization*>(&factor)) return result_of(sparse->cost());
  if (const auto* cholesky = dynamic_cast<const DenseCholesky<double>*>(&factor))
    return orthant_result{}.with("lower", cholesky->lower());
  if (const auto* lu = dynamic_cast<const DenseLu<double>*>(&factor)) {
    return orthant_result{}.with("lower", lu->lower()).with("upper", lu->upper()).with("row_order", lu->row_order());
  }
  const auto* qr = dynamic_cast<const DenseQr<double>*>(&factor);
  if (qr == nullptr) return {};
  orthant_result parts = orthant_result{}.with("q", qr->q(options.extent)).with("r", qr->r(options.extent));
  parts.values.emplace_back("column_order", IndexVector(qr->column_order()));
  if (options.pivoting == Pivoting::columns) parts.values.emplace_back("rank", qr->rank());
  return parts;
}

}  // namespace

int32_t orthant_factorization_create(const orthant_matrix* a, const char* method, const orthant_options* options,
                                     orthant_factorization** factorization) {
  return create(factorization, [&] {
    const auto settings = options_from<FactorizeOptions>(options);
    const Method kind = method_of(method, settings);
    SharedFactorization content{.factor = nullptr, .options = settings};
    if (is_sparse(a)) {
      content.factor = analyze_sparse(sparse_of(a), kind, settings);
    } else {
      content.remake = [kind, settings](ConstMatrixView A) { return factorize_dense(A, kind, settings); };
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

int32_t orthant_factorization_solve(const orthant_factorization* factorization, int32_t transpose, double* b,
                                    int64_t rows, int64_t cols, int64_t leading_dimension) {
  return with_factor(factorization, "any", [&](const Factorization& factor) {
    const MatrixView B(b, rows, cols, leading_dimension);
    require_right_side(B, factor.size());
    factor.solve_in_place(B, to_transpose(transpose));
  });
}

int32_t orthant_factorization_log_determinant(const orthant_factorization* factorization, double* log_abs,
                                              double* sign) {
  return with_factor(factorization, "any", [&](const Factorization& factor) {
    const LogDeterminant<double> determinant = factor.log_determinant();
    required(log_abs, "log_abs") = determinant.log_abs;
    required(sign, "sign") = determinant.sign;
  });
}

int32_t orthant_factorization_condition_estimate(const orthant_factorization* factorization, double* condition) {
  return with_factor(factorization, "any", [&](const Factorization& factor) {
    required(condition, "condition") = factor.condition_estimate();
  });
}

int32_t orthant_factorization_inertia(const orthant_factorization* factorization, int64_t* positive, int64_t* negative,
                                      int64_t* zero) {
  return with_factor(factorization, "any", [&](const Factorization& factor) {
    const Inertia inertia = inertia_of(factor);
    required(positive, "positive") = inertia.positive;
    required(negative, "negative") = inertia.negative;
    required(zero, "zero") = inertia.zero;
  });
}

int32_t orthant_factorization_describe(const orthant_factorization* factorization, orthant_result** result) {
  return create(result, [&] { return describe(*content_of(factorization).factor, content_of(factorization).options); });
}

int32_t orthant_factorization_inverse(const orthant_factorization* factorization, orthant_matrix** inverse) {
  return create(inverse, [&] {
    const Index size = content_of(factorization).factor->size();
    const auto solver = [&](Transpose transpose) {
      return [shared = factorization->shared, transpose](ConstVectorView b, VectorView x) {
        std::copy(b.begin(), b.end(), x.begin());
        shared->factor->solve_in_place(x, transpose);
      };
    };
    return LinearOperator(size, size, solver(Transpose::no), solver(Transpose::yes));
  });
}

int32_t orthant_factorization_update(orthant_factorization* factorization, const double* x, int64_t length) {
  return with_factor<DenseCholesky<double>>(factorization, "a dense cholesky",
                                            [&](auto& factor) { factor.update(array(x, length, "x")); });
}

int32_t orthant_factorization_downdate(orthant_factorization* factorization, const double* x, int64_t length) {
  return with_factor<DenseCholesky<double>>(factorization, "a dense cholesky",
                                            [&](auto& factor) { factor.downdate(array(x, length, "x")); });
}

int32_t orthant_factorization_apply_q(const orthant_factorization* factorization, int32_t transpose, double* b,
                                      int64_t rows, int64_t cols, int64_t leading_dimension) {
  return with_factor<DenseQr<double>>(factorization, "a dense qr", [&](const auto& factor) {
    factor.apply_q({b, rows, cols, leading_dimension}, to_transpose(transpose));
  });
}
