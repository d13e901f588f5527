// Using a factorization handle.
#include "factorization.hpp"

#include "core/checks.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/cholesky.hpp"
#include "orthant/dense/ldlt.hpp"
#include "orthant/dense/lu.hpp"
#include "orthant/linear/block.hpp"
#include "orthant/sparse/qr.hpp"
#include "result.hpp"
#include "sparse/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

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
  if (const auto* sparse = dynamic_cast<const SparseLdlt*>(&factor)) return sparse->inertia();
  fail(ErrorCode::invalid_argument, "only an ldlt factorization knows its inertia");
}

auto with_qr(const Factorization& factor, const auto& use) {
  if (const auto* sparse = dynamic_cast<const SparseQr*>(&factor)) return use(*sparse);
  const auto* dense = dynamic_cast<const DenseQr<double>*>(&factor);
  if (dense == nullptr) fail(ErrorCode::invalid_argument, "this function takes a qr factorization");
  return use(*dense);
}

orthant_result describe(const Factorization& factor, const FactorizeOptions& options) {
  if (const auto* ldlt = dynamic_cast<const SparseLdlt*>(&factor); ldlt != nullptr && ldlt->is_factorized()) {
    return result_of(ldlt->cost()).with("replaced_pivots", ldlt->replaced_pivots()).with("uses_lu", ldlt->uses_lu());
  }
  if (const auto* block = dynamic_cast<const BlockElimination*>(&factor))
    return orthant_result{}.with("schur_complement", Matrix(block->schur_complement()));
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
  return with_factor(factorization, "any", [&](const Factorization& factor) {
    with_qr(factor, [&](const auto& qr) { qr.apply_q({b, rows, cols, leading_dimension}, to_transpose(transpose)); });
  });
}

int32_t orthant_factorization_solve_least_squares(const orthant_factorization* factorization, int32_t transpose,
                                                  const double* b, int64_t rows, int64_t cols,
                                                  int64_t leading_dimension, orthant_result** result) {
  const auto solve = [&](const auto& qr) {
    return qr.solve_least_squares(ConstMatrixView(b, rows, cols, leading_dimension), to_transpose(transpose));
  };
  return create(result, [&]() -> orthant_result {
    return orthant_result{}.with("x", with_qr(*content_of(factorization).factor, solve));
  });
}
