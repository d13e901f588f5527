#include "orthant/iterative/truncated_svd.hpp"

#include "core/checks.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "dense/entries.hpp"
#include "iterative/spectral/bidiagonalization.hpp"
#include "iterative/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/pair_product.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace {

using namespace spectral;

Svd<double> leading(const Svd<double>& parts, Index count) {
  return {.U = copy_of(parts.U.block(0, 0, parts.U.rows(), count)),
          .values = Vector(parts.values.segment(0, count)),
          .V = copy_of(parts.V.block(0, 0, parts.V.rows(), count))};
}

/// The length of each column of image - basis diag(values).
Vector gaps(Matrix image, const Matrix& basis, ConstVectorView values) {
  Vector lengths(values.size());
  for (Index j = 0; j < values.size(); ++j) {
    kernels::axpy(-values[j], basis.column(j), image.column(j));
    lengths[j] = kernels::norm2(image.column(j));
  }
  return lengths;
}

/// Works on an operator that is at least as tall as wide. A method that meets NaN or Inf returns nothing.
class TripletSolver {
 public:
  /// `rows` are those of A, if it is a sparse matrix.
  TripletSolver(const LinearOperator& A, const SparseMatrix* rows, const TruncatedSvdOptions& options, Stopwatch clock)
      : A_(counted(A, report_)),
        rows_(rows),
        options_(options),
        subspace_(std::min(subspace_size(options.count, options.subspace), A.cols() - 1)),
        loop_(Controls::from(options, default_tolerance, default_restarts), clock),
        random_(static_cast<std::uint64_t>(options.seed)) {}

  SingularTriplets solve() {
    const bool has_no_room = subspace_ < options_.count + 5;
    const bool is_small =
        has_no_room || options_.count == 0 || (options_.method == SvdMethod::automatic && A_.cols() <= 2 * subspace_);
    const bool sketches = options_.method == SvdMethod::randomized;
    report_.status = Status::converged;
    report_.method = is_small ? "dense" : (sketches ? "randomized" : "lanczos");
    if (has_no_room && options_.method != SvdMethod::automatic) report_.warnings.emplace_back(no_room_warning);
    std::optional<Svd<double>> parts;
    const auto find = [&] { parts = is_small ? whole() : (sketches ? by_sketching() : by_lanczos()); };
    if (loop_.interruptibly(find)) parts = std::move(last_sketch_);
    loop_.report_interruption(report_);
    report_.iterations = loop_.iterations();
    if (parts && parts->values.size() < options_.count) return without_estimate();
    if (!parts) {
      report_.status = Status::non_finite;
      report_.warnings.emplace_back("the operator produced NaN or Inf; check it, or scale it down");
      return {.U = {}, .values = {}, .V = {}, .residuals = {}, .report = report_};
    }
    Vector residuals = gaps(apply_to_columns(A_, parts->V), parts->U, parts->values);
    const Vector transposed = gaps(apply_to_columns(A_, parts->U, Transpose::yes), parts->V, parts->values);
    for (Index j = 0; j < residuals.size(); ++j) residuals[j] = std::hypot(residuals[j], transposed[j]);
    judge_residuals(report_, residuals, parts->values, kernels::norm_inf(parts->values), loop_.tolerance());
    report_.error_bounds = residuals;
    return {.U = std::move(parts->U),
            .values = std::move(parts->values),
            .V = std::move(parts->V),
            .residuals = std::move(residuals),
            .report = report_};
  }

 private:
  SingularTriplets without_estimate() {
    report_.relative_residual = infinity;
    report_.warnings.emplace_back(too_early_warning);
    return {.U = Matrix(A_.rows(), options_.count),
            .values = unknown_values(options_.count),
            .V = Matrix(A_.cols(), options_.count),
            .residuals = Vector(options_.count, infinity),
            .report = report_};
  }

  std::optional<Svd<double>> whole() {
    if (options_.count == 0) return Svd<double>{.U = Matrix(A_.rows(), 0), .values = {}, .V = Matrix(A_.cols(), 0)};
    const Matrix entries = apply_to_columns(A_, Matrix::identity(A_.cols()));
    if (find_non_finite(entries.values()) >= 0) return std::nullopt;
    return leading(svd(entries), options_.count);
  }

  /// Pairs take somewhat more products, but a pass over long rows serves two vectors almost as fast as one.
  [[nodiscard]] bool suits_pairs() const {
    return rows_ != nullptr && options_.count > 2 && options_.start.empty() && rows_->nonzeros() > 200'000 &&
           mean_row_length(*rows_) > 16 && A_.cols() > 2 * subspace_;
  }

  std::optional<Svd<double>> by_lanczos() {
    Matrix scratch;
    const auto multiply_pair = [&](ConstMatrixView V, ConstMatrixView known, MatrixView U, MatrixView W) {
      report_.products += 4;
      multiply_pair_and_return(*rows_, V, known, U, W, scratch);
    };
    const Index starts = suits_pairs() ? 2 : 1;
    RestartedBidiagonalization process(A_, starts == 2 ? multiply_pair : PairProduct(), subspace_, options_.start,
                                       random_);
    const auto threshold = [&](const RitzValues& ritz) {
      return relative_threshold(ritz, options_.count, loop_.tolerance());
    };
    report_.status = iterate_with_restarts(
        process, {options_.count, threshold, never, starts * random_starts(options_.start)}, loop_);
    return report_.status != Status::non_finite ? std::optional(process.triplets(options_.count)) : std::nullopt;
  }

  /// Q spans the image of the sketch, and the SVD of A^T Q gives triplets with A^T u = sigma v. The image of the new V
  /// both measures A v - sigma u and is the next sketch.
  std::optional<Svd<double>> by_sketching() {
    Matrix sketch(A_.cols(), subspace_);
    for (double& entry : sketch.values()) entry = random_.normal();
    if (!options_.start.empty()) kernels::copy(options_.start, sketch.column(0));
    Matrix image = apply_to_columns(A_, sketch);
    while (find_non_finite(image.values()) < 0) {
      const Matrix Q = DenseQr(std::move(image)).q();
      const Matrix preimage = apply_to_columns(A_, Q, Transpose::yes);
      if (find_non_finite(preimage.values()) >= 0) break;
      Svd<double> parts = svd(preimage);
      parts.V = std::exchange(parts.U, Q * parts.V);
      image = apply_to_columns(A_, parts.V);
      parts = leading(parts, options_.count);

      SpectralReport trial;
      judge_residuals(trial, gaps(image, parts.U, parts.values), parts.values, parts.values[0], loop_.tolerance());
      if (!loop_.limit_reached()) loop_.record(trial.relative_residual);
      if (trial.relative_residual <= 0.9 * std::max(loop_.tolerance(), epsilon)) return parts;
      if (const auto limit = loop_.limit_reached()) {
        report_.status = *limit;
        return parts;
      }
      last_sketch_ = std::move(parts);
    }
    return std::nullopt;
  }

  SpectralReport report_;
  LinearOperator A_;
  const SparseMatrix* rows_;
  const TruncatedSvdOptions& options_;
  Index subspace_;
  IterationLoop loop_;
  Random random_;
  Svd<double> last_sketch_;
};

class TransposedModel final : public detail::OperatorModel {
 public:
  explicit TransposedModel(const LinearOperator& A) : OperatorModel(A.cols(), A.rows()), A_(A.model()) {}

  void apply(ConstVectorView x, VectorView y) const override { A_.apply_transposed(x, y); }
  void apply_transposed(ConstVectorView x, VectorView y) const override { A_.apply(x, y); }
  void apply_to_block(ConstMatrixView X, MatrixView Y, Transpose transpose) const override {
    A_.apply_to_block(X, Y, transpose == Transpose::no ? Transpose::yes : Transpose::no);
  }

 private:
  const OperatorModel& A_;
};

SingularTriplets find_triplets(const LinearOperator& A, const SparseMatrix* rows, const TruncatedSvdOptions& options) {
  const Stopwatch clock;
  validate(options);
  const ScopedThreads threads(options.threads);
  const Index smaller = std::min(A.rows(), A.cols());
  if (options.count > smaller)
    fail(ErrorCode::invalid_argument, "count is {}, but A has only {} singular values", options.count, smaller);
  if (!A.has_transpose()) fail(ErrorCode::invalid_argument, "a truncated SVD needs the operator's apply_transposed");
  require_start(options.start, smaller);

  const bool is_wide = A.rows() < A.cols();
  SingularTriplets triplets = TripletSolver(is_wide ? LinearOperator(std::make_shared<TransposedModel>(A)) : A,
                                            is_wide ? nullptr : rows, options, clock)
                                  .solve();
  if (is_wide) std::swap(triplets.U, triplets.V);
  triplets.report.seconds = clock.seconds();
  explain(triplets.report);
  return triplets;
}

}  // namespace

SingularTriplets truncated_svd(const LinearOperator& A, const TruncatedSvdOptions& options) {
  return find_triplets(A, nullptr, options);
}

SingularTriplets truncated_svd(const SparseMatrix& A, const TruncatedSvdOptions& options) {
  require_finite("A", A);
  return find_triplets(as_operator(A), &A, options);
}

SingularTriplets truncated_svd(ConstMatrixView A, const TruncatedSvdOptions& options) {
  require_finite("A", A);
  return truncated_svd(as_operator(A), options);
}

}  // namespace orthant
