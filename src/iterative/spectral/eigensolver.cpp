#include "iterative/spectral/eigensolver.hpp"

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "iterative/spectral/chebyshev.hpp"
#include "iterative/spectral/krylov_schur.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::spectral {
namespace {

/// The `count` most wanted eigenpairs of a small dense matrix.
Eigenpairs wanted_pairs(const Matrix& H, bool symmetric, const EigsOptions& options) {
  const Index m = H.rows();
  const SymmetricEigen<double> real = symmetric ? symmetric_eigen(H, Triangle::lower) : SymmetricEigen<double>();
  const GeneralEigen<double> general = symmetric ? GeneralEigen<double>() : eigen(H);
  const auto value = [&](Index i) { return symmetric ? real.values[i] : general.values[i]; };
  const auto rank = [&](Index i) {
    return std::tuple(options.shift ? -std::abs(value(i) - *options.shift) : score(options.which, value(i)),
                      value(i).imag(), i);
  };
  IndexVector order = natural_order(m);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) { return rank(a) > rank(b); });

  Eigenpairs pairs;
  pairs.values = Vector(options.count);
  pairs.vectors = Matrix(m, options.count);
  pairs.imaginary_parts = Vector(symmetric ? 0 : options.count);
  pairs.imaginary_vectors = symmetric ? Matrix() : pairs.vectors;
  for (Index k = 0; k < options.count; ++k) {
    pairs.values[k] = value(order[k]).real();
    for (Index i = 0; i < m; ++i)
      pairs.vectors(i, k) = symmetric ? real.vectors(i, order[k]) : general.vectors(i, order[k]).real();
    if (symmetric) continue;
    pairs.imaginary_parts[k] = value(order[k]).imag();
    for (Index i = 0; i < m; ++i) pairs.imaginary_vectors(i, k) = general.vectors(i, order[k]).imag();
  }
  return pairs;
}

}  // namespace

Eigensolver::Eigensolver(const LinearOperator& A, bool symmetric, Vector row_sums, const EigsOptions& options,
                         Stopwatch clock)
    : A_(counted(A, report_)),
      symmetric_(symmetric),
      row_sums_(std::move(row_sums)),
      norm_(kernels::norm_inf(row_sums_)),
      options_(options),
      subspace_(std::min(subspace_size(options.count, options.subspace), A.rows() - 1)),
      loop_(Controls::from(options, default_tolerance, default_restarts), clock),
      random_(static_cast<std::uint64_t>(options.seed)) {}

bool Eigensolver::is_small() const {
  const bool has_no_room = subspace_ < options_.count + 5;
  return options_.count == 0 || has_no_room ||
         (options_.method == EigenMethod::automatic && A_.rows() <= 2 * subspace_);
}

Eigenpairs Eigensolver::fail_as_non_finite(const std::string& method) {
  Eigenpairs nothing;
  nothing.report = report_;
  nothing.report.status = Status::non_finite;
  nothing.report.method = method;
  nothing.report.warnings.emplace_back("the operator produced NaN or Inf; check it, or scale it down");
  return nothing;
}

Eigenpairs Eigensolver::without_estimate(const std::string& method) const {
  Eigenpairs pairs;
  pairs.values = unknown_values(options_.count);
  pairs.vectors = Matrix(A_.rows(), options_.count);
  pairs.imaginary_parts = Vector(symmetric_ ? 0 : options_.count);
  pairs.imaginary_vectors = symmetric_ ? Matrix() : pairs.vectors;
  pairs.residuals = Vector(options_.count, infinity);
  pairs.report = report_;
  pairs.report.method = method;
  pairs.report.relative_residual = infinity;
  conclude(pairs.report, {Status::time_limit, too_early_warning}, loop_);
  return pairs;
}

Eigenpairs Eigensolver::solve_by(FunctionRef<Eigenpairs()> route) {
  Eigenpairs pairs;
  if (!loop_.interruptibly([&] { pairs = route(); })) return pairs;
  return without_estimate(is_small() ? "dense" : (options_.shift ? "shift_invert_" : "") + krylov_name());
}

Eigenpairs Eigensolver::interrupted_by(const IterationLoop& loop) const {
  Eigenpairs pairs = without_estimate(krylov_name());
  loop.report_interruption(pairs.report);
  return pairs;
}

Eigenpairs Eigensolver::finish(ConstMatrixView basis, Status status, const std::string& method) {
  if (is_interruption(status) && basis.cols() < options_.count) return without_estimate(method);
  const Uninterrupted last_work;
  return extract(basis, status, method);
}

Eigenpairs Eigensolver::extract(ConstMatrixView basis, Status status, const std::string& method) {
  if (status == Status::non_finite) return fail_as_non_finite(method);
  const Matrix image = apply_to_columns(A_, basis);
  if (find_non_finite(image.values()) >= 0) return fail_as_non_finite(method);
  for (Index j = 0; j < image.cols(); ++j) norm_ = std::max(norm_, kernels::norm2(image.column(j)));

  Eigenpairs pairs = wanted_pairs(product(basis, image, Transpose::yes), symmetric_, options_);
  Matrix real_gap = image * pairs.vectors;
  Matrix imaginary_gap = symmetric_ ? Matrix() : image * pairs.imaginary_vectors;
  pairs.vectors = product(basis, pairs.vectors);
  if (!symmetric_) pairs.imaginary_vectors = product(basis, pairs.imaginary_vectors);

  pairs.residuals = Vector(options_.count);
  for (Index k = 0; k < options_.count; ++k) {
    const double imaginary = symmetric_ ? 0 : pairs.imaginary_parts[k];
    kernels::axpy(-pairs.values[k], pairs.vectors.column(k), real_gap.column(k));
    if (!symmetric_) {
      kernels::axpy(imaginary, pairs.imaginary_vectors.column(k), real_gap.column(k));
      kernels::axpy(-pairs.values[k], pairs.imaginary_vectors.column(k), imaginary_gap.column(k));
      kernels::axpy(-imaginary, pairs.vectors.column(k), imaginary_gap.column(k));
    }
    pairs.residuals[k] =
        std::hypot(kernels::norm2(real_gap.column(k)), symmetric_ ? 0 : kernels::norm2(imaginary_gap.column(k)));
  }
  pairs.report = report_;
  pairs.report.status = status;
  pairs.report.method = method;
  pairs.report.iterations = loop_.iterations();
  judge_pairs(pairs.report, pairs, norm_, loop_.tolerance());
  check_local_rounding(pairs);
  return pairs;
}

// Rounding level of A excuses a residual only as far as the vector has to do with A's large rows.
void Eigensolver::check_local_rounding(Eigenpairs& pairs) const {
  if (!symmetric_ || row_sums_.empty() || !pairs.report.converged()) return;
  for (Index k = 0; k < options_.count; ++k) {
    if (pairs.residuals[k] <= std::max(loop_.tolerance(), 1e-4) * std::abs(pairs.values[k])) continue;
    double local_norm = 0;
    for (Index i = 0; i < A_.rows(); ++i)
      local_norm = std::hypot(local_norm, (row_sums_[i] > 0 ? row_sums_[i] : norm_) * pairs.vectors(i, k));
    if (pairs.residuals[k] <= std::sqrt(epsilon) * local_norm) continue;
    pairs.report.status = Status::inaccurate;
    pairs.report.relative_residual = pairs.residuals[k] / std::abs(pairs.values[k]);
    pairs.report.warnings.emplace_back("rounding in the largest rows of A drowns these values; try a shift");
    return;
  }
}

Eigenpairs Eigensolver::solve_whole() {
  if (options_.method != EigenMethod::automatic && options_.count > 0) report_.warnings.emplace_back(no_room_warning);
  return extract(options_.count == 0 ? Matrix(A_.rows(), 0) : Matrix::identity(A_.rows()), Status::converged, "dense");
}

Eigenpairs Eigensolver::solve_plain() {
  KrylovSchur process(A_, symmetric_, options_.which, subspace_, options_.start, random_);
  const auto threshold = [&](const RitzValues& ritz) {
    return relative_threshold(ritz, options_.count, loop_.tolerance());
  };
  const Status status =
      iterate_with_restarts(process, {options_.count, threshold, never, random_starts(options_.start)}, loop_);
  norm_ = std::max(norm_, process.norm());
  return finish(process.basis(), status, krylov_name());
}

// Each stage runs until its Ritz values allow a much sharper filter, and hands its vectors to the next as a start.
Eigenpairs Eigensolver::solve_filtered(const SparseMatrix& matrix) {
  ChebyshevFilter filter(matrix, options_.which);
  Vector start(options_.start);
  while (true) {
    KrylovSchur process(filter.as_operator(report_), true, Which::largest, subspace_, start, random_);
    ChebyshevFilter sharper = filter;
    int cycles = 0;
    double last_residual = 0;
    const auto threshold = [&](const RitzValues& ritz) {
      return filter.threshold(ritz, options_.count, loop_.tolerance());
    };
    const auto abandon = [&](const RitzValues& ritz) {
      sharper = filter.sharpened(ritz, options_.count);
      // A new stage starts from one vector, so a stage that is closing in fast is worth more.
      const double residual = kernels::norm_inf(ritz.residuals.segment(0, options_.count));
      const bool is_closing_in = std::exchange(last_residual, residual) > 30 * residual && filter.degree() > 1;
      return ++cycles >= 2 && !is_closing_in && 2 * sharper.degree() >= 4 * filter.degree() + 2;
    };
    const Status status =
        iterate_with_restarts(process, {options_.count, threshold, abandon, random_starts(options_.start)}, loop_);
    if (status != Status::stalled) {
      Eigenpairs pairs = finish(process.basis(), status, krylov_name());
      return pairs.report.status == Status::inaccurate && filter.degree() > 1 ? solve_plain() : std::move(pairs);
    }
    start = product(process.basis(), Vector(process.basis().cols(), 1));
    filter = sharper;
  }
}

// A residual in the inverse hides errors along the large eigenvalues of A. Applying the inverse once more removes them.
Eigenpairs Eigensolver::solve_inverted(const LinearOperator& inverse) {
  constexpr int most_purifications = 4;
  const LinearOperator transformed = counted(inverse, report_);
  const std::string method = "shift_invert_" + krylov_name();
  KrylovSchur process(transformed, symmetric_, Which::magnitude, subspace_, options_.start, random_);
  const auto threshold = [&](const RitzValues& ritz) {
    return relative_threshold(ritz, options_.count, loop_.tolerance() / 1000);
  };
  const Status status =
      iterate_with_restarts(process, {options_.count, threshold, never, random_starts(options_.start)}, loop_);
  if (status == Status::non_finite) return fail_as_non_finite(method);

  const Uninterrupted last_work;
  const Vector probe = random_.uniform_vector(A_.rows());
  norm_ = std::max(norm_, kernels::norm2(A_ * probe) / kernels::norm2(probe));
  Matrix basis(process.basis());
  for (int purifications = 0;; ++purifications) {
    Eigenpairs pairs = finish(basis, status, method);
    if (pairs.report.status != Status::inaccurate || purifications == most_purifications) return pairs;
    Matrix image = apply_to_columns(transformed, basis);
    if (find_non_finite(image.values()) >= 0) return fail_as_non_finite(method);
    // Unlike reflections, Gram-Schmidt keeps the tiny entries that belong to huge rows.
    basis = std::move(image);
    Orthogonalizer orthogonalizer(basis.cols(), 4 * epsilon);
    Vector discarded(basis.cols());
    for (Index j = 0; j < basis.cols(); ++j) {
      const ConstMatrixView earlier = basis.block(0, 0, basis.rows(), j);
      if (orthogonalizer.extend(earlier, basis.column(j), discarded) == 0)
        orthogonalizer.extend_randomly(earlier, basis.column(j), random_);
    }
  }
}

}  // namespace orthant::spectral
