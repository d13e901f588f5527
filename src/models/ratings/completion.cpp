// Accelerated proximal gradient (Toh and Yun). An iterate is its factors and its values at the known entries, so the
// matrix to shrink is sparse plus low rank. Lambda falls in stages, which keeps the rank low on the way.
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"
#include "core/short_vectors.hpp"
#include "dense/entries.hpp"
#include "models/factors/leading_subspace.hpp"
#include "models/samples.hpp"
#include "models/tables.hpp"
#include "orthant/conic/semidefinite_program.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/products.hpp"

namespace orthant {
namespace models {
namespace {

Svd<double> zero_like(const SparseMatrix& known) {
  return {Matrix(known.rows(), 0), Vector(), Matrix(known.cols(), 0)};
}

struct Iterate {
  Svd<double> factors;
  Vector misfits;  // the known entries less its own

  Iterate(Svd<double> triplets, const SparseMatrix& known) : factors(std::move(triplets)), misfits(known.values()) {
    const Index rank = factors.values.size();
    if (rank == 0) return;
    const Matrix left = transpose(scaled_left(factors));
    const Matrix right = transpose(factors.V);
    const CsrView X(known);
    parallel_rows(X, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) {
        for (Index k = X.offsets[i]; k < X.offsets[i + 1]; ++k)
          misfits[k] -= brief::dot(&left(0, i), &right(0, X.columns[k]), rank);
      }
    });
  }

  [[nodiscard]] double objective(double lambda) const {
    return kernels::dot(misfits, misfits) / 2 + lambda * kernels::norm1(factors.values);
  }
};

/// The Frobenius norm of a combination, without the cancellation of inner products.
double norm_of_sum(std::initializer_list<std::pair<double, const Svd<double>*>> terms) {
  Index width = 0;
  for (const auto& term : terms) width += term.first != 0 ? term.second->values.size() : 0;
  if (width == 0) return 0;
  auto left = Matrix::uninitialized(terms.begin()->second->U.rows(), width);
  auto right = Matrix::uninitialized(terms.begin()->second->V.rows(), width);
  width = 0;
  for (const auto& [weight, term] : terms) {
    for (Index k = 0; k < term->values.size() && weight != 0; ++k, ++width) {
      kernels::axpby(weight * term->values[k], term->U.column(k), 0, left.column(width));
      kernels::copy(term->V.column(k), right.column(width));
    }
  }
  return kernels::norm2(product(left, DenseQr<double>(std::move(right)).r(), Transpose::no, Transpose::yes).values());
}

class CompletionSolver {
 public:
  CompletionSolver(const SparseMatrix& known, const CompletionOptions& options)
      : known_(known),
        options_(options),
        slopes_(known),
        now_(zero_like(known), known),
        before_(now_),
        subspace_(known.rows(), known.cols(), 8) {
    longest_step_ =
        static_cast<double>(known.rows()) * static_cast<double>(known.cols()) / static_cast<double>(known.nonzeros());
    step_ = std::sqrt(longest_step_);
  }

  CompletionFit run(IterationLoop& loop) {
    const double top = kernels::norm_inf(known_.values()) > 0 ? spectral_norm(as_operator(known_), 1e-3) : 1;
    double goal = options_.lambda.value_or(1e-4 * top);
    lambda_ = std::max(0.7 * top, goal);
    Ending ending{Status::converged};
    double gap = infinity;
    for (Index at_stage = 0, next_check = 0;; ++at_stage) {
      if (const auto limit = loop.limit_reached()) {
        ending = {*limit};
        break;
      }
      std::optional<double> error;
      if (loop.interruptibly([&] { error = step(); })) continue;
      if (!error && (options_.lambda || lambda_ >= top)) {
        ending = {Status::stalled, "the rank would exceed its limit; raise components, or lambda"};
        break;
      }
      if (!error) {
        goal = lambda_ = lambda_ < 0.999 * top ? std::min(1.2 * lambda_, (lambda_ + top) / 2) : 1.01 * top;
        continue;
      }
      loop.record(std::max(*error, 1 - goal / lambda_), {}, now_.objective(goal));
      if (lambda_ > goal && (*error < 0.1 || (at_stage >= 30 && cuts_ == 0))) {
        lambda_ = std::max(0.6 * lambda_, goal);
        at_stage = 0;
      } else if (lambda_ <= goal && *error <= 3 * loop.tolerance() && loop.iterations() >= next_check) {
        gap = duality_gap(goal, loop.tolerance() / 4);
        if (gap <= loop.tolerance()) break;
        next_check = loop.iterations() + 3 + at_stage / 8;
      }
    }
    LowRankReport report;
    report.method = "accelerated";
    report.lambda = goal;
    report.objective = now_.objective(goal);
    report.duality_gap = ending.status == Status::converged ? gap : duality_gap(goal, 1e-3);
    if (!options_.lambda && goal > 1e-4 * top)
      report.warnings.push_back(
          fmt::format("lambda stopped at {:.3g}, to keep the rank within {}", goal, options_.components));
    if (!options_.lambda && now_.factors.values.size() == std::min(known_.rows(), known_.cols()))
      report.warnings.emplace_back(
          "the result has full rank, so its unknown entries mean little; raise lambda, or standardize the columns");
    conclude(report, ending, loop);
    return conclusion(known_, std::move(now_), std::move(report));
  }

  static CompletionFit conclusion(const SparseMatrix& known, Iterate last, LowRankReport report) {
    const double misfit = kernels::norm2(last.misfits);
    report.primal_residual = misfit > 0 ? misfit / kernels::norm2(known.values()) : 0;
    report.values = last.factors.values;
    return {{std::move(last.factors.U), std::move(last.factors.values), std::move(last.factors.V)}, std::move(report)};
  }

 private:
  /// Returns the length of the gradient mapping over lambda, or nothing if the rank is too high. Few known entries
  /// allow a step far above 1, which is found by trial.
  std::optional<double> step() {
    const double momentum = static_cast<double>(run_) / static_cast<double>(run_ + 3);
    const VectorView slopes = slopes_.values();
    kernels::axpby(1 + momentum, now_.misfits, 0, slopes);
    kernels::axpy(-momentum, before_.misfits, slopes);
    const auto times = [&](ConstMatrixView B, Transpose transpose) {
      auto image = Matrix::uninitialized(transpose == Transpose::no ? known_.rows() : known_.cols(), B.cols());
      as_operator(slopes_).model().apply_to_block(B, image, transpose);
      kernels::scale(step_, image.values());
      add_image(1 + momentum, now_.factors, B, transpose, image);
      add_image(-momentum, before_.factors, B, transpose, image);
      return image;
    };
    for (;; step_ = std::max(step_ / 2, 1.0)) {
      Svd<double> factors = subspace_.shrink(times, step_ * lambda_, options_.components);
      // The rank swells for a few steps after each fall of lambda, so for a while it is only cut back.
      const Index most = options_.components;
      if (factors.values.size() > most && step_ > 1) continue;
      cuts_ = factors.values.size() > most ? cuts_ + 1 : 0;
      if (cuts_ > 12) {
        run_ = cuts_ = 0;
        return std::nullopt;
      }
      if (cuts_ > 0)
        factors = {Matrix(factors.U.block(0, 0, known_.rows(), most)), Vector(factors.values.segment(0, most)),
                   Matrix(factors.V.block(0, 0, known_.cols(), most))};
      Iterate next(std::move(factors), known_);
      const double move =
          norm_of_sum({{1, &next.factors}, {-1 - momentum, &now_.factors}, {momentum, &before_.factors}});
      double seen = 0;
      for (Index k = 0; k < slopes.size(); ++k) seen += (next.misfits[k] - slopes[k]) * (next.misfits[k] - slopes[k]);
      if (step_ > 1 && step_ * seen > move * move) continue;
      const double error = cuts_ > 0 ? 1 : move / step_ / lambda_;
      if (1.2 * step_ * seen < move * move) step_ = std::min(1.1 * step_, longest_step_);
      run_ = next.objective(lambda_) > now_.objective(lambda_) ? 0 : run_ + 1;
      before_ = std::exchange(now_, std::move(next));
      return error;
    }
  }

  static void add_image(double weight, const Svd<double>& A, ConstMatrixView B, Transpose transpose, Matrix& image) {
    if (weight == 0 || A.values.empty()) return;
    Matrix inner = product(transpose == Transpose::no ? A.V : A.U, B, Transpose::yes);
    for (Index k = 0; k < inner.cols(); ++k) kernels::multiply(A.values, inner.column(k), inner.column(k));
    blas::gemm(weight, transpose == Transpose::no ? A.U : A.V, inner, 1.0, image);
  }

  /// The misfits are feasible for the dual once their 2-norm is scaled down to lambda.
  double duality_gap(double lambda, double accuracy) {
    const Vector& r = now_.misfits;
    if (now_.objective(lambda) == 0) return 0;
    kernels::copy(r, slopes_.values());
    const double share = std::min(1.0, lambda / spectral_norm(as_operator(slopes_), accuracy));
    return std::abs(1 - share * (kernels::dot(r, known_.values()) - share * kernels::dot(r, r) / 2) /
                            now_.objective(lambda));
  }

  const SparseMatrix& known_;
  const CompletionOptions& options_;
  SparseMatrix slopes_;
  Iterate now_;
  Iterate before_;
  LeadingSubspace subspace_;
  double lambda_ = 0;
  double step_ = 1;
  double longest_step_ = 1;
  Index run_ = 0;   // steps since the momentum was dropped
  Index cuts_ = 0;  // steps in a row whose rank was over the limit
};

/// The least half trace of a semidefinite [A L; L^T B] is the nuclear norm of L (Fazel). That matrix is the dual's Y.
CompletionFit complete_by_sdp(const SparseMatrix& known, const CompletionOptions& options) {
  constexpr Index most_entries = 5000;
  const Index m = known.rows();
  const Index order = m + known.cols();
  if (options.lambda)
    fail(ErrorCode::invalid_argument, "lambda is not an option of sdp, which matches the known entries exactly");
  if (known.nonzeros() > most_entries || order > most_entries)
    fail(ErrorCode::too_large, "sdp takes up to {} known entries, and as many rows and columns; use accelerated",
         most_entries);
  const double scale = unit_scale(kernels::norm_inf(known.values()));
  SemidefiniteProgram program{.c = Vector(known.values()), .blocks = {order}};
  kernels::scale(scale, program.c);
  for (Index i = 0; i < order; ++i) program.entries.push_back({0, 0, i, i, -0.5});
  for (Index i = 0, k = 0; i < m; ++i)
    CsrView(known).for_row(i, [&](Index j, double /*value*/) { program.entries.push_back({++k, 0, i, m + j, 0.5}); });
  const SdpReport solved = optimize(program, {.tolerance = options.tolerance,
                                              .max_iterations = options.max_iterations,
                                              .time_limit = options.time_limit,
                                              .monitor = options.monitor})
                               .report;
  Svd<double> whole = svd(solved.dual_blocks.at(0).block(0, m, m, known.cols()));
  const double noise = 1e-6 * whole.values[0];
  whole = shrunk(whole, noise);
  for (double& value : whole.values) value = (value + noise) / scale;
  LowRankReport report;
  static_cast<Report&>(report) = solved;
  report.method = "sdp";
  report.objective = kernels::norm1(whole.values);
  report.duality_gap = solved.duality_gap;
  return CompletionSolver::conclusion(known, Iterate(std::move(whole), known), std::move(report));
}

}  // namespace
}  // namespace models

CompletionFit fit_completion(const SparseMatrix& known, const CompletionOptions& options) {
  validate(options);
  IterationLoop loop(Controls::from(options, 1e-5, 10'000));
  const ScopedThreads threads(options.threads);
  if (known.nonzeros() == 0) fail(ErrorCode::invalid_argument, "no entry is known");
  if (!(kernels::norm2(known.values()) < 1e150))
    fail(ErrorCode::non_finite, "a known entry is NaN or infinite, or too large to square");
  return options.method == CompletionMethod::sdp ? models::complete_by_sdp(known, options)
                                                 : models::CompletionSolver(known, options).run(loop);
}

Vector predict(const CompletionModel& model, ConstIndexView rows, ConstIndexView columns) {
  models::check_model(model);
  require_match("rows", rows.size(), "entries", "columns", columns.size(), "entries");
  models::require_positions("rows", rows, model.U.rows());
  models::require_positions("columns", columns, model.V.rows());
  Vector entries(rows.size());
  for (Index c = 0; c < model.values.size(); ++c) {
    for (Index k = 0; k < rows.size(); ++k)
      entries[k] +=
          rows[k] >= 0 && columns[k] >= 0 ? model.U(rows[k], c) * model.values[c] * model.V(columns[k], c) : 0;
  }
  return entries;
}

}  // namespace orthant
