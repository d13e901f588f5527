#include "orthant/sparse/factorization.hpp"

#include "core/checks.hpp"
#include "sparse/engine.hpp"
#include "sparse/ordering.hpp"
#include "sparse/properties.hpp"
#include "sparse/tables.hpp"

namespace orthant {
namespace detail {

SparseEngine::SparseEngine(const SparseMatrix& A, const SparseFactorOptions& options, Shape shape)
    : cost_{.ordering = ordering_name(leaves_order_open(options) ? SparseFactorOptions{Ordering::natural} : options)},
      size_(A.cols()),
      offsets_(A.row_offsets()),
      columns_(A.column_indices()),
      shape_(shape),
      triangle_(options.triangle) {
  if (shape != Shape::tall) require_square("A", A.rows(), A.cols());
  if (A.rows() < A.cols())
    fail(ErrorCode::size_mismatch, "A is {} x {}, wider than tall; factorize its transpose", A.rows(), A.cols());
  if (shape != Shape::symmetric && triangle_) {
    fail(ErrorCode::invalid_argument, "triangle is set, but this factorization reads the whole matrix");
  }
}

void SparseEngine::refactor(const SparseMatrix& A) {
  const auto same = [](const auto& kept, auto given) {
    return std::equal(kept.begin(), kept.end(), given.begin(), given.end());
  };
  if (A.cols() != size() || !same(offsets_, A.row_offsets()) || !same(columns_, A.column_indices())) {
    fail(ErrorCode::pattern_changed,
         "A ({} x {}, {} entries) does not have the analysed pattern ({} x {}, {} entries); make a new factorization",
         A.rows(), A.cols(), A.nonzeros(), rows(), size(), columns_.size());
  }
  require_finite("A", A);
  const bool whole_symmetric = shape_ == Shape::symmetric && !triangle_;
  if (whole_symmetric) require_symmetric("A", A);
  given_norm_ = whole_symmetric ? infinity_norm(A) : one_norm(A, triangle_);

  norm_.reset();
  if (size() > 0) factorize(A);
  norm_ = given_norm_;
}

}  // namespace detail

SparseFactorization::SparseFactorization(std::unique_ptr<detail::SparseEngine> engine) : engine_(std::move(engine)) {}
SparseFactorization::SparseFactorization(SparseFactorization&&) noexcept = default;
SparseFactorization& SparseFactorization::operator=(SparseFactorization&&) noexcept = default;
SparseFactorization::~SparseFactorization() = default;

detail::SparseEngine& SparseFactorization::engine() const {
  if (!engine_) fail(ErrorCode::invalid_argument, "the factorization has been moved from");
  return *engine_;
}

const detail::SparseEngine& SparseFactorization::factorized() const {
  if (!is_factorized()) fail(ErrorCode::invalid_argument, "there is an analysis but no factorization; call refactor");
  return engine();
}

void SparseFactorization::refactor(const SparseMatrix& A) { engine().refactor(A); }
bool SparseFactorization::is_factorized() const { return engine().norm().has_value(); }
const FactorCost& SparseFactorization::cost() const { return engine().cost(); }
Index SparseFactorization::size() const {
  require_square("A", engine().rows(), engine().size());
  return engine().size();
}
double SparseFactorization::matrix_norm() const { return factorized().norm().value_or(0); }
void SparseFactorization::apply_inverse(MatrixView B, Transpose transpose) const { factorized().solve(B, transpose); }

LogDeterminant<double> SparseFactorization::log_determinant() const {
  return size() == 0 ? LogDeterminant<double>{} : factorized().log_determinant();
}

template <>
const Table<FactorCost>& table_of() {
  static const Table<FactorCost> table(
      "cost of a sparse factorization",
      {
          field<&FactorCost::ordering>("ordering", "the ordering that was used"),
          field<&FactorCost::nonzeros>("nonzeros", "entries of the factors"),
          field<&FactorCost::flops>("flops", "floating-point operations to compute them"),
      });
  return table;
}

}  // namespace orthant
