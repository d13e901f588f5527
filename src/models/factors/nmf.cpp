// The iterations of NMF. Each returns the objective and the stationarity of the pair that it leaves.
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/memory.hpp"
#include "dense/entries.hpp"
#include "models/factors/nmf_start.hpp"
#include "models/factors/nmf_sweeps.hpp"
#include "models/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/products.hpp"
#include "sparse/properties.hpp"

namespace orthant {
namespace models {
namespace {

Matrix gram_of(const Matrix& F) { return product(F, F, Transpose::yes); }

/// The x >= 0 that minimises x^4 / 4 + a x^2 / 2 + b x. It is 0 or the largest root of the derivative, on which
/// Newton's method closes from above.
double minimize_quartic(double a, double b) {
  double x = std::sqrt(std::max(-a, 0.0)) + std::cbrt(std::max(-b, 0.0));
  if (a > 0) x = std::min(x, -b / a);
  for (int steps = 0; steps < 60 && x > 0 && 3 * x * x + a > 0; ++steps) {
    const double step = ((x * x + a) * x + b) / (3 * x * x + a);
    if (!(step > epsilon * x)) break;
    x -= step;
  }
  return x > 0 && (x * x / 4 + a / 2) * x + b < 0 ? x : 0;
}

/// What |X|^2 would be if no column were far larger than the median one.
double typical_total(const Vector& squares) {
  const double most = 100 * column_sizes(squares).median;
  double total = 0;
  for (const double size : squares) total += std::min(size, most);
  return total;
}

class NmfSolver {
 public:
  NmfSolver(const DesignMatrix& X, const NmfOptions& options, const Vector& squares, FactorPair start)
      : X_(X),
        options_(options),
        squared_norm_(kernels::norm1(squares)),
        typical_(typical_total(squares)),
        at_(std::move(start)) {
    if (options.method == NmfMethod::symmetric) at_.V = at_.U;
  }

  NmfFit run(IterationLoop& loop) {
    Ending ending{Status::converged};
    // The iterations only estimate the measure, so the verdict is the check's.
    for (double estimate = squared_norm_ > 0 ? infinity : 0;
         estimate > loop.tolerance() || check() > loop.tolerance();) {
      if (const auto limit = loop.limit_reached()) {
        ending = {check() <= loop.tolerance() ? Status::converged : *limit};
        break;
      }
      const NmfMethod method = options_.method;
      estimate = relative(method == NmfMethod::symmetric
                              ? step_symmetric()
                              : (method == NmfMethod::alternating_hals ? step_by_columns() : step_by_factors()));
      loop.record(estimate, {}, objective_);
    }
    NmfFit fit{.model = {.features = X_.cols()}, .scores = {}, .report = {}};
    fit.report.method = name_of(options_.method, nmf_method_names);
    fit.report.gradient_norm = measure_;
    fit.report.objective =
        objective_ > 1e-6 * squared_norm_ || X_.rows() * X_.cols() > std::max<Index>(4 * X_.entries(), 1 << 24)
            ? objective_
            : summed_objective();
    fit.report.relative_error = squared_norm_ > 0 ? std::sqrt(2 * fit.report.objective / squared_norm_) : 0;
    for (Index c = 0; c < at_.V.cols() && options_.method != NmfMethod::symmetric; ++c) {
      const double length = kernels::norm2(at_.V.column(c));
      kernels::scale(length, at_.U.column(c));
      if (length > 0) kernels::scale(1 / length, at_.V.column(c));
    }
    fit.model.components = std::move(at_.V);
    fit.scores = std::move(at_.U);
    conclude(fit.report, ending, loop);
    return fit;
  }

 private:
  /// Beside |X| itself, the gradient would look small as soon as one huge column was fitted.
  [[nodiscard]] double reference() const { return std::max(typical_, std::min(2 * objective_, squared_norm_)); }
  [[nodiscard]] double relative(double squared) const {
    return squared > 0 ? std::sqrt(squared / reference()) : squared;
  }

  /// From the pull on a factor, and both Gram matrices.
  [[nodiscard]] double objective_of(const Matrix& pull, const Matrix& F, const Matrix& G,
                                    const Matrix& other_gram) const {
    return std::max(
        (squared_norm_ + kernels::dot(G.values(), other_gram.values())) / 2 - kernels::dot(pull.values(), F.values()),
        0.0);
  }

  /// Without the cancellation that spoils a small one.
  [[nodiscard]] double summed_objective() const {
    double sum = 0;
    for (Index j = 0; j < X_.cols(); ++j) {
      Vector errors = product(at_.U, Vector(transpose(at_.V.block(j, 0, 1, at_.V.cols())).values()));
      X_.add_column(j, -1, errors);
      sum += kernels::dot(errors, errors) / 2;
    }
    return sum;
  }

  double check() { return measure_ = relative(squared_check()); }

  double squared_check() {
    const Matrix of_u = gram_of(at_.U);
    const Matrix of_v = gram_of(at_.V);
    const Matrix pull = X_.times(at_.V);
    objective_ = std::min(objective_, objective_of(pull, at_.U, of_u, of_v));
    return squared_stationarity(of_v, pull, at_.U) + squared_stationarity(of_u, X_.times(at_.U, Transpose::yes), at_.V);
  }

  static void extrapolate(const Matrix& before, const Matrix& now, double momentum, Matrix& ahead) {
    if (ahead.empty()) ahead = Matrix::uninitialized(now.rows(), now.cols());
    parallel_for(now.values().size(), 2, [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k)
        ahead.data()[k] = std::max(now.data()[k] + momentum * (now.data()[k] - before.data()[k]), 0.0);
    });
  }

  // V is fitted to a U ahead of the last, and U to a V ahead of that one (Ang and Gillis). The pair counts only if it
  // lowers the objective; otherwise the step is taken again without momentum, which cannot raise it.
  double step_by_factors() {
    const Index block = options_.method == NmfMethod::arknls ? options_.block_size : 1;
    const int sweeps = options_.accelerate
                           ? std::clamp(static_cast<int>(X_.entries() / ((X_.rows() + X_.cols()) * at_.U.cols())), 2, 8)
                           : 1;
    while (true) {
      const bool is_plain = ahead_.empty();
      const Matrix& lead = is_plain ? at_.U : ahead_;
      const Matrix lead_gram = gram_of(lead);
      Matrix V = copy_of(at_.V);
      sweep_factor(lead_gram, X_.times(lead, Transpose::yes), V, block, sweeps, 0.2);
      FactorPair next{copy_of(lead), {}};
      extrapolate(is_plain ? V : last_v_, V, momentum_, next.V);
      const Matrix G = gram_of(next.V);
      const Matrix pull = X_.times(next.V);
      sweep_factor(G, pull, next.U, block, sweeps, 0.2);
      const Matrix other_gram = gram_of(next.U);
      const double objective = objective_of(pull, next.U, other_gram, G);
      if (!is_plain && objective > objective_) {
        ceiling_ = momentum_;
        momentum_ /= 1.5;
        ahead_ = {};
        continue;
      }
      const double estimate = squared_move(at_.U, next.U, G) + squared_move(at_.V, next.V, other_gram);
      if (options_.accelerate) extrapolate(at_.U, next.U, momentum_, ahead_);
      momentum_ = std::min(1.05 * momentum_, ceiling_ = std::min(1.01 * ceiling_, 1.0));
      last_v_ = std::move(V);
      at_ = std::move(next);
      objective_ = std::min(objective_, objective);
      // With momentum the moves are far longer than the gradient.
      return options_.accelerate && ++steps_ % 10 == 0 ? squared_check() : estimate;
    }
  }

  static double squared_move(const Matrix& before, const Matrix& now, const Matrix& G) {
    return parallel_reduce(now.cols(), now.rows(), [&](Index begin, Index end) {
      double total = 0;
      for (Index c = begin; c < end; ++c) {
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (Index i = 0; i < now.rows(); ++i) sum += (now(i, c) - before(i, c)) * (now(i, c) - before(i, c));
        total += G(c, c) * sum;
      }
      return total;
    });
  }

  /// Sets column c of F to its minimiser, given that column's pull. Returns the squared move.
  static double update_column(Matrix& F, const Matrix& partner, Index c, Vector pull) {
    const Vector overlaps = product(partner, partner.column(c), Transpose::yes);
    blas::gemv(-1.0, F, overlaps, 1.0, pull);
    double moved = 0;
    for (Index i = 0; i < F.rows() && overlaps[c] > 0; ++i) {
      const double change = std::max(pull[i] / overlaps[c], -F(i, c));
      F(i, c) += change;
      moved += overlaps[c] * change * change;
    }
    return moved;
  }

  // A column of U has not changed when its turn comes, so the pulls on V take one product.
  double step_by_columns() {
    const Matrix pulls_on_v = X_.times(at_.U, Transpose::yes);
    Matrix pulls(X_.rows(), at_.U.cols());
    double moved = 0;
    for (Index c = 0; c < at_.U.cols(); ++c) {
      moved += update_column(at_.V, at_.U, c, Vector(pulls_on_v.column(c)));
      X_.multiply(at_.V.column(c), pulls.column(c));
      moved += update_column(at_.U, at_.V, c, Vector(pulls.column(c)));
    }
    objective_ = std::min(objective_, objective_of(pulls, at_.U, gram_of(at_.U), gram_of(at_.V)));
    return moved;
  }

  // Exact coordinate descent (Vandaele, Gillis, Lei, Zhong and Dhillon).
  double step_symmetric() {
    Matrix& U = at_.U;
    Matrix G = gram_of(U);
    for (Index i = 0; i < U.rows(); ++i) {
      double diagonal = 0;
      X_.for_column(i, [&](Index row, double entry) { diagonal += row == i ? entry : 0; });
      for (Index c = 0; c < U.cols(); ++c) {
        const double old = U(i, c);
        double a = G(c, c) - 2 * old * old - diagonal;
        double b = -X_.column_dot(i, U.column(c));
        for (Index d = 0; d < U.cols(); ++d) {
          a += U(i, d) * U(i, d);
          b += U(i, d) * G(d, c);
        }
        U(i, c) = minimize_quartic(a, b - (old * old + a) * old);
        for (Index d = 0; d < U.cols(); ++d) G(c, d) = G(d, c) += (U(i, c) - old) * (d == c ? U(i, c) + old : U(i, d));
      }
    }
    at_.V = U;
    const Matrix pull = X_.times(U);
    G = gram_of(U);
    objective_ = std::min(objective_, objective_of(pull, U, G, G));
    return 2 * squared_stationarity(G, pull, U);
  }

  const DesignMatrix& X_;
  const NmfOptions& options_;
  double squared_norm_;
  double typical_;
  FactorPair at_;
  double objective_ = infinity;
  double measure_ = infinity;
  Matrix ahead_;
  Matrix last_v_;
  double momentum_ = 0.5;
  double ceiling_ = 1;
  Index steps_ = 0;
};

/// Returns the sum of the entries.
double require_nonnegative(Features features, const DesignMatrix& X) {
  const auto is_negative = [](double entry) { return entry < 0; };
  const bool may_be = features.sparse() == nullptr || std::ranges::any_of(features.sparse()->values(), is_negative);
  double total = features.sparse() != nullptr ? kernels::norm1(features.sparse()->values()) : 0;
  for (Index j = 0; j < X.cols() && may_be; ++j) {
    double sum = 0;
    X.for_column(j, [&](Index i, double entry) {
      if (entry < 0)
        fail(ErrorCode::invalid_argument,
             "X has the negative entry {} in row {} and column {} (from 0); NMF needs none", entry, i, j);
      sum += entry;
    });
    total += sum;
  }
  return total;
}

}  // namespace
}  // namespace models

NmfFit fit_nmf(Features X, const NmfOptions& options) {
  using namespace models;
  validate(options);
  IterationLoop loop(Controls::from(options, 1e-5, 10'000));
  const ScopedThreads threads(options.threads);
  const DesignMatrix data(X.dense(), X.sparse());
  const Vector squares = plain_moments(data, false).squares;
  const double squared_norm = kernels::norm1(squares);
  const double mean = require_nonnegative(X, data) / static_cast<double>(X.rows()) / static_cast<double>(X.cols());
  if (mean > 0 && !(squared_norm > 1e-150 && squared_norm < 1e150))
    fail(ErrorCode::invalid_argument, "the norm of X is beyond 1e-75 to 1e75; rescale it");
  if (options.method == NmfMethod::symmetric) {
    require_square("X", X.rows(), X.cols());
    if (X.sparse() == nullptr) require_symmetric("X", X.dense());
    if (X.sparse() != nullptr && !is_symmetric(*X.sparse())) fail(ErrorCode::not_symmetric, "X is not symmetric");
  }
  require_memory("the factors", 48 * static_cast<double>((X.rows() + X.cols()) * options.components));
  FactorPair start;
  if (loop.interruptibly([&] { start = first_factors(data, mean, options); }))
    start = first_factors(data, mean, {.components = options.components, .initial = NmfStart::random});
  return NmfSolver(data, options, squares, std::move(start)).run(loop);
}

Matrix transform(const NmfModel& model, Features X) {
  models::check_model(model);
  models::require_samples_for(model.features, X);
  const DesignMatrix data(X.dense(), X.sparse());
  static_cast<void>(models::require_nonnegative(X, data));
  Matrix scores(X.rows(), model.components.cols());
  if (!scores.empty())
    models::sweep_factor(models::gram_of(model.components), data.times(model.components), scores, 3, 100'000, 1e-12);
  return scores;
}

Matrix inverse_transform(const NmfModel& model, ConstMatrixView scores) {
  models::check_model(model);
  return models::samples_from(scores, model.components);
}

}  // namespace orthant
