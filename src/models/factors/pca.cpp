// The right singular vectors of Z come from the cheapest of several sources that passes the check on Z itself.
#include "core/checkpoint.hpp"
#include "core/iteration_loop.hpp"
#include "core/kernels.hpp"
#include "dense/entries.hpp"
#include "models/factors/centred_data.hpp"
#include "models/tables.hpp"
#include "orthant/core/threads.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/iterative/truncated_svd.hpp"

namespace orthant {
namespace models {
namespace {

class PcaSolver {
 public:
  PcaSolver(Features X, const PcaOptions& options)
      : options_(options),
        n_(static_cast<double>(X.rows())),
        p_(static_cast<double>(X.cols())),
        side_(std::min(X.rows(), X.cols())) {
    const DesignMatrix data(X.dense(), X.sparse());
    const DesignMatrix::Moments moments = plain_moments(data, options.center);
    if (options.components > side_)
      fail(ErrorCode::invalid_argument, "components is {}, but X is {} by {}", options.components.value_or(0), X.rows(),
           X.cols());
    PcaModel& model = fit_.model = {.features = X.cols(),
                                    .means = moments.means,
                                    .deviations = deviations_of(moments, X.rows(), options.standardize)};
    norms_ = Vector(X.cols());
    bool is_far = false;
    for (Index j = 0; j < X.cols(); ++j) {
      norms_[j] = std::sqrt(moments.squares[j]) / model.deviations[j];
      total_ += norms_[j] * norms_[j];
      offsets_ += n_ * std::pow(model.means[j] / model.deviations[j], 2);
      is_far = is_far ||
               n_ * model.means[j] * model.means[j] > 1e8 * moments.squares[j] + (moments.squares[j] > 0 ? 0 : 1e8);
    }
    is_dense_ = X.sparse() == nullptr;
    const auto count = static_cast<double>(first_count());
    is_small_ = n_ * p_ * static_cast<double>(side_) < 3e7 ||
                (4 * count > static_cast<double>(side_) && p_ > (is_dense_ ? n_ : 2500));
    Z_ = std::make_unique<CentredData>(X, model.means, model.deviations, is_small_ || (is_far && is_dense_));
    if (!Z_->copy().empty()) offsets_ = 0;
  }

  PcaFit run() {
    IterationLoop loop(Controls::limits_of(options_), clock_);
    if (loop.interruptibly([this] { factorize(); })) {
      if (fit_.model.components.empty()) adopt(is_small_ ? "svd" : "gram", coordinate_axes());
      loop.report_interruption(fit_.report);
    } else if (!is_small_ && !is_done_) {
      run_lanczos();
    }
    return std::move(fit_);
  }

 private:
  void factorize() {
    const bool suits_gram = !is_small_ && p_ <= (is_dense_ ? std::min(n_, 2500.0)
                                                           : std::max(500.0, 4 * static_cast<double>(first_count())));
    if (is_small_) adopt("svd", leading(svd(Z_->copy())));
    if (suits_gram && is_dense_ && n_ * p_ * p_ > 2e9 && p_ > 100 && tolerance() >= 1e-7)
      adopt("gram_single", leading_of_gram(Z_->rough_gram(norms_)));
    if (suits_gram && !is_done_) adopt("gram", leading_of_gram(Z_->gram()));
  }

  /// The components of a fit that is interrupted before it has any estimate.
  [[nodiscard]] Matrix coordinate_axes() const {
    Matrix V(norms_.size(), first_count());
    for (Index k = 0; k < V.cols(); ++k) V(k, k) = 1;
    return V;
  }

  [[nodiscard]] double tolerance() const { return options_.tolerance.value_or(1e-6); }
  [[nodiscard]] Index first_count() const {
    return options_.components.value_or(std::min<Index>(side_, options_.variance ? 16 : 100));
  }

  /// How many of these falling squares are wanted, or 0 if there are too few.
  [[nodiscard]] Index count_among(ConstVectorView squares) const {
    if (!options_.variance) return first_count();
    double sum = 0;
    for (Index k = 0; k < squares.size(); ++k) {
      sum += squares[k];
      if (sum >= (*options_.variance - 1e-13) * total_ || k + 1 == side_) return k + 1;
    }
    return 0;
  }

  [[nodiscard]] Matrix leading(auto parts) const {
    kernels::multiply(parts.values, parts.values, parts.values);
    return copy_of(parts.V.block(0, 0, parts.V.rows(), count_among(parts.values)));
  }

  [[nodiscard]] Matrix leading_of_gram(const Matrix& G) const {
    if (!options_.variance && 12 * first_count() < G.rows())
      return eigs(G, {.count = first_count(), .tolerance = tolerance() / 30, .accelerate = false}).vectors;
    SymmetricEigen<double> all = symmetric_eigen(G, Triangle::upper);
    std::reverse(all.values.begin(), all.values.end());
    Matrix V(G.rows(), count_among(all.values));
    for (Index k = 0; k < V.cols(); ++k) kernels::copy(all.vectors.column(G.cols() - 1 - k), V.column(k));
    return V;
  }

  void run_lanczos() {
    for (Index count = first_count();; count = std::min(2 * count, side_)) {
      const SingularTriplets found =
          truncated_svd(Z_->as_operator(), {.count = count,
                                            .tolerance = tolerance() / 4,
                                            .max_iterations = options_.max_iterations,
                                            .time_limit = std::max(options_.time_limit - clock_.seconds(), 0.0),
                                            .monitor = options_.monitor});
      fit_.report.iterations += found.report.iterations;
      const bool is_cut_short = !found.report.converged() && found.report.status != Status::inaccurate;
      Matrix V = is_cut_short ? found.V : leading(found);
      if (found.report.relative_residual == infinity) V = coordinate_axes();
      if (V.cols() == 0 && !is_cut_short) continue;
      adopt("lanczos", std::move(V));
      if (is_cut_short) fit_.report.status = found.report.status;
      return;
    }
  }

  /// Takes the variances from the scores, and checks each vector.
  void adopt(const char* method, Matrix V) {
    const Uninterrupted last_work;
    const Index count = V.cols();
    for (Index k = 0; k < count; ++k) kernels::scale(sign_of(V(blas::iamax(V.column(k)), k)), V.column(k));
    fit_.scores = Z_->times(V);
    Matrix residuals = Z_->transposed_times(fit_.scores);
    PcaReport& report = fit_.report;
    report.values = report.shares = report.singular_values = Vector(count);
    report.relative_residual = 0;
    const double divisor = std::max(n_ - 1, 1.0);
    const double rounding = 100 * epsilon * (total_ + offsets_) / std::max(tolerance(), epsilon);
    for (Index k = 0; k < count; ++k) {
      const double squared = std::pow(report.singular_values[k] = kernels::norm2(fit_.scores.column(k)), 2);
      report.values[k] = squared / divisor;
      report.shares[k] = total_ > 0 ? squared / total_ : 0;
      kernels::axpy(-squared, V.column(k), residuals.column(k));
      if (total_ > 0)
        report.relative_residual =
            max_or_nan(kernels::norm2(residuals.column(k)) / std::max(squared, rounding), report.relative_residual);
    }
    is_done_ = report.relative_residual <= tolerance();
    report.status = is_done_ ? Status::converged : Status::inaccurate;
    report.method = method;
    report.objective = count > 0 ? report.values[0] : 0;
    report.seconds = clock_.seconds();
    explain(report);
    fit_.model.components = std::move(V);
    fit_.model.variances = report.values;
    fit_.model.total_variance = total_ / divisor;
  }

  const PcaOptions& options_;
  Stopwatch clock_;
  double n_;
  double p_;
  Index side_;
  Vector norms_;        // of the columns of Z
  double total_ = 0;    // |Z|^2
  double offsets_ = 0;  // the same for the means that each product cancels
  bool is_dense_ = false;
  bool is_small_ = false;
  bool is_done_ = false;
  std::unique_ptr<CentredData> Z_;
  PcaFit fit_;
};

}  // namespace
}  // namespace models

PcaFit fit_pca(Features X, const PcaOptions& options) {
  validate(options);
  if (options.components && options.variance)
    fail(ErrorCode::invalid_argument, "components and variance both set the count; give one");
  const ScopedThreads threads(options.threads);
  return models::PcaSolver(X, options).run();
}

Matrix transform(const PcaModel& model, Features X) {
  models::check_model(model);
  models::require_samples_for(model.features, X);
  return models::CentredData(X, model.means, model.deviations, X.sparse() == nullptr).times(model.components);
}

Matrix inverse_transform(const PcaModel& model, ConstMatrixView scores) {
  models::check_model(model);
  Matrix X = models::samples_from(scores, model.components);
  for (Index j = 0; j < X.cols(); ++j) {
    for (double& entry : X.column(j)) entry = entry * model.deviations[j] + model.means[j];
  }
  return X;
}

}  // namespace orthant
