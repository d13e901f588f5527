// The policy of sparse LDL^T: which numeric phase runs, how pivots are treated, refinement, and the turn to LU.
#include "orthant/sparse/ldlt.hpp"

#include <mutex>

#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "core/pivot_block.hpp"
#include "core/random.hpp"
#include "orthant/dense/ldlt.hpp"
#include "sparse/algebra.hpp"
#include "sparse/engine.hpp"
#include "sparse/ldlt/numeric.hpp"
#include "sparse/matrix_vector.hpp"
#include "sparse/properties.hpp"
#include "sparse/scaling.hpp"
#include "sparse/tables.hpp"

namespace orthant {
namespace {

using ldlt::PivotRule;

class LdltEngine final : public detail::SparseEngine {
 public:
  LdltEngine(const SparseMatrix& A, const SparseLdltOptions& options)
      : SparseEngine(A, pattern_options(options), Shape::symmetric), options_(options), signs_(options.signs) {
    validate(options);
    if (!signs_.empty()) require_match("signs", signs_.size(), "entries", "A", size(), "rows");
    if (size() > 0) cost_ = analyze(A, pattern_options(options), options.kind == SymmetricKind::indefinite);
  }

  void solve(MatrixView B, Transpose /*same either way*/) const override {
    if (!refines()) {
      substitute(B);
      return;
    }
    const Matrix right_sides(B);
    if (!factor_failed_) substitute(B);
    for (Index j = 0; j < B.cols(); ++j) {
      const ConstVectorView b = right_sides.column(j);
      if (!factor_failed_ && (refine(b, B.column(j)) || !options_.lu_fallback || find_non_finite(b) >= 0)) continue;
      kernels::copy(b, B.column(j));
      lu().solve_in_place(B.column(j));
    }
  }

  [[nodiscard]] LogDeterminant<double> log_determinant() const override {
    if (replaced_ > 0 && refines() && options_.lu_fallback) return SparseLu(whole_).log_determinant();
    LogDeterminant<double> determinant = determinant_of_pivots<double>(numeric_->diagonal(), numeric_->subdiagonal());
    for (const double factor : scale_) determinant.log_abs -= 2 * std::log(factor);
    return determinant;
  }

  [[nodiscard]] Inertia inertia() const {
    if (size() == 0) return {};
    if (!refines() || !options_.lu_fallback || refinement_contracts())
      return inertia_of_pivots<double>(numeric_->diagonal(), numeric_->subdiagonal());
    constexpr Index largest_dense_order = 10000;
    if (size() > largest_dense_order) {
      fail(ErrorCode::singular, "the factor is too far from A to give its inertia; shift A, or try another ordering");
    }
    const Vector scale = symmetric_scale(whole_);
    return DenseLdlt<double>(scaled(whole_, scale, scale).to_dense(), Triangle::lower).inertia();
  }
  [[nodiscard]] Index replaced_pivots() const { return replaced_; }
  [[nodiscard]] bool uses_lu() const {
    const std::lock_guard lock(lu_mutex_);
    return lu_.has_value();
  }

 private:
  static SparseFactorOptions pattern_options(const SparseLdltOptions& options) {
    return {.ordering = options.ordering, .custom_order = options.custom_order, .triangle = options.triangle};
  }

  [[nodiscard]] bool refines() const {
    return options_.kind != SymmetricKind::positive_definite && options_.max_refinements > 0;
  }

  FactorCost analyze(const SparseMatrix& A, const SparseFactorOptions& options, bool needs_supernodes) {
    const double supernodal_from = needs_supernodes ? 0 : 40;
    const Graph graph(A, triangle());
    ldlt::Analysis analysis =
        ldlt::prepare(A, triangle(), graph, analyze_symmetric(A, graph, options), supernodal_from);
    numeric_ = std::move(analysis.numeric);
    order_ = std::move(analysis.order);
    can_search_ = analysis.is_supernodal;
    return analysis.cost;
  }

  void factorize(const SparseMatrix& A) override {
    lu_.reset();
    scale_ = {};
    factor_failed_ = false;
    if (options_.kind == SymmetricKind::positive_definite) {
      replaced_ = numeric_->factorize(A.values(), {.mode = PivotRule::Mode::positive, .order = order_});
      return;
    }
    whole_ = options_.triangle ? symmetric_from(A, triangle()) : SparseMatrix(A);
    if (!factorize_with_known_signs(A)) factorize_with_search(A);

    // A singular matrix would hide behind its replaced pivots from every b in its range, but not from a random one.
    const bool may_turn_to_lu = refines() && options_.lu_fallback;
    factor_failed_ = may_turn_to_lu && (!numeric_->is_finite() || (replaced_ > 0 && !solves_random_system()));
    if (factor_failed_) {
      static_cast<void>(lu());
    } else if (!numeric_->is_finite()) {
      reject_overflow();
    }
  }

  /// Returns false if pivots have to be searched for after all.
  bool factorize_with_known_signs(const SparseMatrix& A) {
    if (options_.kind == SymmetricKind::indefinite) return false;
    const bool trial = options_.kind == SymmetricKind::automatic;
    const Vector diagonal = whole_.diagonal();
    if (trial && std::find(diagonal.begin(), diagonal.end(), 0.0) != diagonal.end()) return false;

    const Vector maxima = row_maxima(whole_);
    auto replacements = Vector::uninitialized(size());
    auto thresholds = Vector::uninitialized(size());
    for (Index k = 0; k < size(); ++k) {
      const Index row = order_[k];
      const double magnitude = options_.regularization * (maxima[row] > 0 ? maxima[row] : 1);
      replacements[k] = (signs_.empty() ? diagonal[row] : signs_[row]) > 0 ? magnitude : -magnitude;
      // A pivot that cancellation has taken below this has no correct digit; one that should be 0 has none at all.
      thresholds[k] = 4 * epsilon * (diagonal[row] != 0 ? std::abs(diagonal[row]) : maxima[row]);
    }
    replaced_ = numeric_->factorize(
        A.values(), {.mode = PivotRule::Mode::known_signs, .replacements = replacements, .thresholds = thresholds});
    return !trial || (replaced_ == 0 && numeric_->is_finite());
  }

  void factorize_with_search(const SparseMatrix& A) {
    if (!can_search_) analyze(A, {.custom_order = order_, .triangle = triangle()}, true);
    scale_ = symmetric_scale(whole_);
    replaced_ = numeric_->factorize(scaled(A, scale_, scale_).values(),
                                    {.mode = PivotRule::Mode::searching, .floor = options_.regularization});
  }

  void substitute(MatrixView B) const {
    auto permuted = Matrix::uninitialized(B.rows(), B.cols());
    const auto factor = [&](Index row) { return scale_.empty() ? 1 : scale_[row]; };
    for (Index j = 0; j < B.cols(); ++j) {
      for (Index k = 0; k < size(); ++k) permuted(k, j) = factor(order_[k]) * B(order_[k], j);
    }
    numeric_->solve(permuted);
    for (Index j = 0; j < B.cols(); ++j) {
      for (Index k = 0; k < size(); ++k) B(order_[k], j) = factor(order_[k]) * permuted(k, j);
    }
  }

  /// Improves x for as long as its backward error halves. Returns whether that reached rounding level.
  bool refine(ConstVectorView b, VectorView x) const {
    auto r = Vector::uninitialized(size());
    const double b_norm = kernels::norm_inf(b);
    const auto error_of = [&](ConstVectorView point) {
      residual(whole_, point, b, r);
      return backward_error(kernels::norm_inf(r), given_norm_, kernels::norm_inf(point), b_norm);
    };
    double error = error_of(x);
    for (Index step = 0; step < options_.max_refinements && error > epsilon; ++step) {
      Vector candidate = r;
      substitute(as_column(candidate));
      kernels::axpy(1, x, candidate);
      const double previous = std::exchange(error, std::min(error, error_of(candidate)));
      if (error < previous) kernels::copy(candidate, x);
      if (error > previous / 2 || error == infinity) break;
    }
    return error <= 32 * epsilon;
  }

  [[nodiscard]] bool solves_random_system() const {
    Random random(1);
    Vector b = row_maxima(whole_);
    for (double& entry : b) entry = (entry > 0 ? entry : 1) * random.uniform(-1, 1);
    Vector x = b;
    substitute(as_column(x));
    return refine(b, x);
  }

  /// If the spectral radius of I - (L D L^T)^-1 A is below 1, no matrix between the two is singular, so they share
  /// their inertia. The power method estimates it, in coordinates that make the rows alike.
  [[nodiscard]] bool refinement_contracts() const {
    constexpr int steps = 12;
    const Vector scale = symmetric_scale(whole_);
    Vector error = Random(1).uniform_vector(size());
    double length = kernels::norm2(error);
    for (int step = 0; step < steps; ++step) {
      kernels::scale(1 / length, error);
      Vector image = error;
      kernels::multiply(scale, image, image);
      image = whole_ * image;
      substitute(as_column(image));
      for (Index i = 0; i < size(); ++i) error[i] -= image[i] / scale[i];
      length = kernels::norm2(error);
      if (length < 1e-10) return true;
    }
    return length < 0.5;
  }

  const SparseLu& lu() const {
    const std::lock_guard lock(lu_mutex_);
    if (!lu_) lu_.emplace(whole_);
    return *lu_;
  }

  SparseLdltOptions options_;  // its views are not used after the constructor
  Vector signs_;
  IndexVector order_;
  std::unique_ptr<ldlt::Numeric> numeric_;
  bool can_search_ = false;

  SparseMatrix whole_;
  Vector scale_;  // empty unless pivots were searched for
  Index replaced_ = 0;
  bool factor_failed_ = false;
  mutable std::mutex lu_mutex_;
  mutable std::optional<SparseLu> lu_;
};

const LdltEngine& as_ldlt(const detail::SparseEngine& engine) { return static_cast<const LdltEngine&>(engine); }

}  // namespace

SparseLdlt::SparseLdlt(std::unique_ptr<detail::SparseEngine> engine) : SparseFactorization(std::move(engine)) {}

SparseLdlt SparseLdlt::analyze(const SparseMatrix& A, const SparseLdltOptions& options) {
  return SparseLdlt(std::make_unique<LdltEngine>(A, options));
}

SparseLdlt::SparseLdlt(const SparseMatrix& A, const SparseLdltOptions& options) : SparseLdlt(analyze(A, options)) {
  refactor(A);
}

Inertia SparseLdlt::inertia() const { return as_ldlt(factorized()).inertia(); }
Index SparseLdlt::replaced_pivots() const { return as_ldlt(factorized()).replaced_pivots(); }
bool SparseLdlt::uses_lu() const { return as_ldlt(factorized()).uses_lu(); }

template <>
const Table<SparseLdltOptions>& table_of() {
  static const Table<SparseLdltOptions> table("sparse LDL^T options", ldlt_fields<SparseLdltOptions>());
  return table;
}

}  // namespace orthant
