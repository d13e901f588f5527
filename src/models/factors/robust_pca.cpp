// ADMM. With the threshold t = 1 / penalty and the multiplier Y, one matrix T = S + t Y holds both: t Y is T clipped to
// lambda t, and S is the rest. So Y is always feasible in its entries, and only its 2-norm needs a check.
#include "core/blas_scope.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "core/memory.hpp"
#include "dense/entries.hpp"
#include "models/factors/leading_subspace.hpp"
#include "models/samples.hpp"
#include "models/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/products.hpp"

namespace orthant {
namespace models {
namespace {

struct Sums {
  double misfit = 0;      // |X - L - S|^2
  double move = 0;        // of S, squared
  double multiplier = 0;  // |t Y|^2
  double absolute = 0;    // |X - L|_1
  double pairing = 0;     // of t Y with X

  Sums operator+(const Sums& b) const {
    return {misfit + b.misfit, move + b.move, multiplier + b.multiplier, absolute + b.absolute, pairing + b.pairing};
  }
};

class RobustPcaSolver {
 public:
  RobustPcaSolver(ConstMatrixView X, const RobustPcaOptions& options, double norm)
      : X_(X),
        partial_(options.partial_svd),
        norm_(norm),
        T_(X.rows(), X.cols()),
        W_(copy_of(X)),
        subspace_(X.rows(), X.cols(), 12) {
    report_.method = "admm";
    report_.lambda = options.lambda.value_or(1 / std::sqrt(static_cast<double>(std::max(X.rows(), X.cols()))));
    report_.duality_gap = report_.primal_residual = norm > 0 ? 1 : 0;
    L_ = {Matrix(X.rows(), 0), Vector(), Matrix(X.cols(), 0)};
    if (norm > 0) threshold_ = 0.8 * spectral_norm(as_operator(X), 0.1);
  }

  RobustPcaFit run(IterationLoop& loop) {
    Ending ending{Status::converged};
    double growth = 1 / 1.5;
    for (Index next_check = 0; norm_ > 0;) {
      if (const auto limit = loop.limit_reached()) {
        ending = {*limit};
        if (loop.iterations() > 0) certify(1e-3);
        break;
      }
      const auto times = [&](ConstMatrixView B, Transpose transpose) { return product(W_, B, transpose); };
      const auto shrink = [&] {
        L_ = partial_ ? subspace_.shrink(times, threshold_, X_.cols()) : shrunk(svd(W_), threshold_);
      };
      if (loop.interruptibly(shrink)) continue;
      const Sums sums = update(growth);
      report_.primal_residual = std::sqrt(sums.misfit) / norm_;
      report_.objective = kernels::norm1(L_.values) + report_.lambda * sums.absolute;
      dual_ = sums.pairing / threshold_;
      threshold_ *= growth;
      const double error = std::max(report_.primal_residual, 1 - dual_ / report_.objective);
      const double dual_residual = sums.move > 0 ? std::sqrt(sums.move / sums.multiplier) : 0;
      loop.record(std::max(error, dual_residual), {}, report_.objective);
      if (error <= loop.tolerance() && dual_residual <= 30 * loop.tolerance() && loop.iterations() >= next_check) {
        if (certify(loop.tolerance() / 4) <= loop.tolerance()) break;
        next_check = loop.iterations() + 2 + loop.iterations() / 16;
      }
      growth = next_growth(std::sqrt(sums.misfit) / balance_scale(), dual_residual, loop.iterations());
    }
    report_.values = L_.values;
    conclude(report_, ending, loop);
    return {.model = {.features = X_.cols(), .components = L_.V, .scores = scaled_left(L_), .outliers = outliers()},
            .report = report_};
  }

 private:
  [[nodiscard]] double level() const { return report_.lambda * threshold_; }
  [[nodiscard]] double balance_scale() const {
    return L_.values.empty() ? 0 : std::min(norm_, kernels::norm2(L_.values));
  }

  /// The penalty follows the larger residual, ever less often, so that in the end it is as good as fixed.
  static double next_growth(double primal, double dual, Index iterations) {
    if (iterations > 30 && iterations % (iterations < 300 ? 5 : 50) != 0) return 1;
    return !(30 * primal < dual) ? 1 / 1.5 : (300 * primal < dual ? 1.5 : 1);
  }

  /// The steps in S and Y, and the next matrix to shrink, for a threshold that then grows by this factor.
  Sums update(double growth) {
    blas::gemm(1.0, scaled_left(L_), L_.V, 0.0, W_, Transpose::no, Transpose::yes);
    const double bound = level();
    return parallel_reduce(X_.cols(), 4 * X_.rows(), [&](Index begin, Index end) {
      double misfit = 0;
      double move = 0;
      double multiplier = 0;
      double absolute = 0;
      double pairing = 0;
      for (Index j = begin; j < end; ++j) {
        const double* x = &X_(0, j);
        double* t = &T_(0, j);
        double* w = &W_(0, j);
#pragma omp simd reduction(+ : misfit, move, multiplier, absolute, pairing)
        for (Index i = 0; i < X_.rows(); ++i) {
          const double before = std::min(std::max(t[i], -bound), bound);
          const double sum = x[i] - w[i] + before;
          const double after = std::min(std::max(sum, -bound), bound);
          const double change = (sum - after) - (t[i] - before);
          misfit += (after - before) * (after - before);
          move += change * change;
          multiplier += after * after;
          absolute += std::abs(x[i] - w[i]);
          pairing += after * x[i];
          t[i] = (sum - after) + growth * after;
          w[i] = x[i] - (sum - after) + growth * after;
        }
      }
      return Sums{misfit, move, multiplier, absolute, pairing};
    });
  }

  /// W holds t Y for the time being.
  double certify(double accuracy) {
    const auto fill = [&](double of_data) {
      parallel_for(X_.cols(), 2 * X_.rows(), [&, bound = level()](Index begin, Index end) {
        for (Index j = begin; j < end; ++j) {
          for (Index i = 0; i < X_.rows(); ++i) {
            const double clipped = std::clamp(T_(i, j), -bound, bound);
            W_(i, j) = of_data * (X_(i, j) - (T_(i, j) - clipped)) + clipped;
          }
        }
      });
    };
    fill(0);
    const double length = spectral_norm(as_operator(W_), accuracy) / threshold_;
    fill(1);
    return report_.duality_gap = std::abs(1 - dual_ / std::max(length, 1.0) / report_.objective);
  }

  /// Entries within rounding of the bound are no outliers.
  [[nodiscard]] SparseMatrix outliers() const {
    const double bound = level();
    const SparseMatrix by_columns(build_by_rows(X_.cols(), X_.rows(), X_.rows(), [&](Index j, const auto& emit) {
      for (Index i = 0; i < X_.rows(); ++i) {
        if (std::abs(T_(i, j)) > (1 + 4 * epsilon) * bound) emit(i, T_(i, j) - std::copysign(bound, T_(i, j)));
      }
    }));
    return transpose(by_columns);
  }

  ConstMatrixView X_;
  bool partial_;
  double norm_;
  double threshold_ = 0;
  double dual_ = 0;
  Matrix T_;
  Matrix W_;
  Svd<double> L_;
  LeadingSubspace subspace_;
  LowRankReport report_;
};

/// ADMM for the least |x - V c|_1, where V is orthonormal.
Vector least_absolute_scores(const Matrix& V, const Vector& x) {
  Vector scores = product(V, x, Transpose::yes);
  Vector state(x.size());
  Vector clean = product(V, scores);
  kernels::subtract(x, clean, state);
  const double bound = 0.1 * kernels::norm1(state) / static_cast<double>(x.size());
  kernels::fill(state, 0);
  for (int steps = 0; steps < 5000; ++steps) {
    double moved = 0;
    for (Index j = 0; j < x.size(); ++j) {
      const double next = x[j] - clean[j] + std::clamp(state[j], -bound, bound);
      moved = std::max(moved, std::abs(next - std::exchange(state[j], next)));
      clean[j] = x[j] - next + 2 * std::clamp(next, -bound, bound);
    }
    if (moved <= 1e-9 * bound + 8 * epsilon * kernels::norm_inf(x)) break;
    blas::gemv(1.0, V, clean, 0.0, scores, Transpose::yes);
    blas::gemv(1.0, V, scores, 0.0, clean);
  }
  return scores;
}

}  // namespace
}  // namespace models

RobustPcaFit fit_robust_pca(Features X, const RobustPcaOptions& options) {
  validate(options);
  IterationLoop loop(Controls::from(options, 1e-7, 20'000));
  const ScopedThreads threads(options.threads);
  require_memory("the dense matrices of robust PCA",
                 32 * static_cast<double>(X.rows()) * static_cast<double>(X.cols()));
  const double norm =
      std::sqrt(kernels::norm1(models::plain_moments(DesignMatrix(X.dense(), X.sparse()), false).squares));
  const Matrix copy = X.sparse() != nullptr ? X.sparse()->to_dense() : Matrix();
  return models::RobustPcaSolver(X.sparse() != nullptr ? copy.view() : X.dense(), options, norm).run(loop);
}

Matrix transform(const RobustPcaModel& model, Features X) {
  models::check_model(model);
  models::require_samples_for(model.features, X);
  const DesignMatrix data(X.dense(), X.sparse());
  Matrix scores(X.rows(), model.components.cols());
  reserve_blas_buffers(thread_count());
  parallel_for(scores.empty() ? 0 : X.rows(), 100 * model.components.values().size(), [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      Vector x(X.cols());
      data.for_row(i, [&](Index j, double entry) { x[j] = entry; });
      const Vector found = models::least_absolute_scores(model.components, x);
      for (Index c = 0; c < found.size(); ++c) scores(i, c) = found[c];
    }
  });
  return scores;
}

Matrix inverse_transform(const RobustPcaModel& model, ConstMatrixView scores) {
  models::check_model(model);
  return models::samples_from(scores, model.components);
}

}  // namespace orthant
