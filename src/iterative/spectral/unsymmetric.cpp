#include "iterative/spectral/unsymmetric.hpp"

#include "core/format.hpp"
#include "core/kernels.hpp"
#include "dense/routine.hpp"
#include "iterative/spectral/eigensolver.hpp"
#include "iterative/spectral/krylov_schur.hpp"
#include "iterative/spectral/outliers.hpp"
#include "iterative/spectral/sensitivity.hpp"
#include "orthant/dense/products.hpp"

namespace orthant::spectral {
namespace {

/// Of the QR algorithm with vectors, for each cube of the order.
constexpr double dense_flops = 25;
/// The search for an outlier may take this many times the products of the solve, or this many flops if that is more.
constexpr Index search_effort = 10;
constexpr double cheap_flops = 2e9;
/// Each round finds at least one more value that was missed.
constexpr int most_rounds = 8;

double magnitude_of(const Eigenpairs& pairs, Index k) { return std::hypot(pairs.values[k], pairs.imaginary_parts[k]); }

class CheckedSolve {
 public:
  CheckedSolve(const UnsymmetricProblem& problem, const EigsOptions& options, Stopwatch clock)
      : problem_(problem),
        options_(options),
        clock_(clock),
        tolerance_(options.tolerance.value_or(default_tolerance)),
        A_(counted(problem.A, extra_work_)),
        norm_(problem.norm),
        may_go_dense_(options.method == EigenMethod::automatic && A_.rows() <= largest_dense_order),
        restarts_(worthwhile_restarts()),
        random_(static_cast<std::uint64_t>(options.seed) + 1) {}

  Eigenpairs run(bool is_accurate) {
    EigsOptions first = options_;
    first.max_iterations = restarts_;
    pairs_ = problem_.solve(Transpose::no, first);
    if (options_.count == 0 || pairs_.values.empty()) return std::move(pairs_);
    pairs_.report.error_bounds = Vector(options_.count, infinity);
    const Status status = pairs_.report.status;
    const bool has_given_up =
        status == Status::inaccurate || (status == Status::iteration_limit && !options_.max_iterations);
    if (status != Status::converged && !(has_given_up && may_go_dense_ && !is_dense())) return std::move(pairs_);
    IterationLoop limits(Controls::limits_of(options_), clock_);
    if (limits.interruptibly([&] { check(is_accurate); })) limits.report_interruption(pairs_.report);
    pairs_.report.products += extra_work_.products;
    return std::move(pairs_);
  }

 private:
  void check(bool is_accurate) {
    if (norm_ == 0)
      norm_ = kernels::norm2(A_ * random_.uniform_vector(A_.rows())) / std::sqrt(static_cast<double>(A_.rows()) / 3);
    norm_ = std::max(norm_, magnitude_of(pairs_, 0));
    const bool has_converged = pairs_.report.converged();
    double doubt = has_converged ? look_for_missed_values() : infinity;
    if (!(doubt > 0 && may_go_dense_)) {
      bound_errors(tolerance_);
      // Without left vectors, only a second answer shows how much the first can be trusted.
      if (!is_dense() && (is_accurate || !problem_.has_left_pairs || worst_share() > tolerance_ * slack)) sharpen();
    }
    const bool is_unsettled = doubt > 0 || worst_share() > std::sqrt(tolerance_);
    if (is_unsettled && may_go_dense_ && !is_dense() && !is_interruption(pairs_.report.status) && go_dense()) doubt = 0;
    if (pairs_.report.converged()) give_verdict(doubt);
  }

  [[nodiscard]] double dense_work() const { return dense_flops * flops(A_.rows(), A_.rows(), A_.rows()); }

  /// Where all eigenvalues can be had, restarts are worth no more than those cost.
  [[nodiscard]] std::optional<Index> worthwhile_restarts() const {
    if (options_.max_iterations || !may_go_dense_) return options_.max_iterations;
    constexpr Index least_restarts = 100;
    const Index m = subspace_size(options_.count, options_.subspace);
    const double restart_work =
        static_cast<double>(m) * problem_.product_flops + dense_flops * flops(A_.rows() + m, m, m);
    return std::clamp(static_cast<Index>(dense_work() / restart_work), least_restarts, default_restarts);
  }

  [[nodiscard]] bool is_dense() const { return pairs_.report.method == "dense"; }

  /// The largest bound as a share of its value. A value that is 0 has no digits, and is held to the rounding of A.
  [[nodiscard]] double worst_share() const {
    const double least_magnitude = std::sqrt(epsilon) * norm_;
    double worst = 0;
    for (Index k = 0; k < options_.count; ++k) {
      const double bound = pairs_.report.error_bounds[k];
      if (bound > 0) worst = std::max(worst, bound / std::max(magnitude_of(pairs_, k), least_magnitude));
    }
    return worst;
  }

  /// A run that serves the check. The monitor sees it only as interim calls.
  Eigenpairs solve_again(Transpose side, double tolerance, ConstVectorView start, Index enlargement = 1) {
    EigsOptions options = options_;
    options.subspace = enlargement * subspace_size(options_.count, options_.subspace);
    options.max_iterations = restarts_;
    options.tolerance = tolerance;
    options.start = start;
    if (options_.monitor) {
      options.monitor = [this](const Progress& progress) {
        const double no_news = std::numeric_limits<double>::quiet_NaN();
        return options_.monitor({.iteration = pairs_.report.iterations,
                                 .measure = no_news,
                                 .seconds = progress.seconds,
                                 .x = {},
                                 .objective = no_news,
                                 .is_interim = true});
      };
    }
    Eigenpairs found = problem_.solve(side, options);
    pairs_.report.products += found.report.products;
    if (is_interruption(found.report.status)) pairs_.report.status = found.report.status;
    return found;
  }

  /// The sum of the vectors, as a start that holds them all.
  [[nodiscard]] Vector all_vectors() const {
    const Matrix basis = span_of(pairs_);
    return basis * Vector(basis.cols(), 1);
  }

  /// Takes the pairs of a later run, if their residuals meet the caller's tolerance.
  bool adopt(Eigenpairs other) {
    if (!pairs_.report.converged() || other.values.size() != options_.count) return false;
    SpectralReport report = pairs_.report;
    report.method = other.report.method;
    judge_pairs(report, other, norm_, tolerance_);
    if (!report.converged()) return false;
    other.report = std::move(report);
    pairs_ = std::move(other);
    return true;
  }

  /// Returns how far beyond the last value another may still lie: 0 if none does, and infinity if one seems to.
  double look_for_missed_values() {
    if (is_dense() || options_.shift || problem_.is_symmetric) return 0;
    const auto affordable = static_cast<Index>((may_go_dense_ ? dense_work() : cheap_flops) / problem_.product_flops);
    const Index most_products =
        may_go_dense_ ? affordable : std::max(search_effort * pairs_.report.products, affordable);
    const double radius = spectral_radius();
    const Index last = options_.count - 1;
    const auto last_score = [&](const Eigenpairs& pairs) {
      return score(options_.which, {pairs.values[last], pairs.imaginary_parts[last]});
    };
    for (int round = 0; round < most_rounds; ++round) {
      const double enough = tolerance_ * slack * magnitude_of(pairs_, last);
      Propagation search = search_for_outlier(A_, pairs_, options_.which, radius, enough, most_products, random_);
      if (search.finding == Propagation::Finding::none) return 0;
      if (search.finding == Propagation::Finding::undecided) return search.margin;
      kernels::axpy(1, all_vectors(), search.vector);
      Eigenpairs other = solve_again(Transpose::no, tolerance_, search.vector, 2);
      const bool is_better = other.values.size() == options_.count && last_score(other) > last_score(pairs_) + enough;
      if (!is_better || !adopt(std::move(other))) return infinity;
      if (is_dense()) return 0;
    }
    return infinity;
  }

  /// From the growth of a few powers, with a margin. It is often far below the norm.
  double spectral_radius() {
    constexpr int powers = 30;
    constexpr double margin = 1.25;
    Vector z = random_.uniform_vector(A_.rows());
    double radius = magnitude_of(pairs_, 0);
    double last_growth = 0;
    for (int k = 0; k < powers && kernels::norm2(z) > 0; ++k) {
      kernels::scale(1 / kernels::norm2(z), z);
      z = A_ * z;
      radius =
          std::max(radius, std::sqrt(kernels::norm2(z)) * std::sqrt(std::exchange(last_growth, kernels::norm2(z))));
    }
    return margin * radius;
  }

  void bound_errors(double tolerance) {
    Vector& bounds = pairs_.report.error_bounds;
    if (problem_.is_symmetric) {
      bounds = error_bounds_from(pairs_, pairs_, norm_);
    } else if (is_dense() || !problem_.has_left_pairs) {
      const Index steps = is_dense() ? A_.rows() : subspace_size(options_.count, options_.subspace);
      bounds = error_bounds_from(pairs_, projected_left_pairs(A_, pairs_, steps, random_), norm_);
    } else {
      const Eigenpairs left = solve_again(Transpose::yes, tolerance, all_vectors());
      bounds = left.values.empty() ? Vector(options_.count, infinity) : error_bounds_from(pairs_, left, norm_);
    }
    for (Index k = 0; k < options_.count; ++k) {
      for (const double exact : problem_.isolated_values) {
        const double distance = std::hypot(pairs_.values[k] - exact, pairs_.imaginary_parts[k]);
        if (distance <= tolerance_ * magnitude_of(pairs_, k)) bounds[k] = std::min(bounds[k], distance);
      }
    }
  }

  /// Takes the residuals to rounding level, which is all that can be done for an ill-conditioned value.
  void sharpen() {
    const Eigenpairs before = pairs_;
    if (!adopt(solve_again(Transpose::no, epsilon, all_vectors()))) return;
    bound_errors(epsilon);
    // A value that has moved by more than its bound has refuted the estimate, which is then no better now.
    for (Index k = 0; k < options_.count; ++k) {
      double move = infinity;
      for (Index j = 0; j < options_.count; ++j) {
        move = std::min(move, std::hypot(pairs_.values[j] - before.values[k],
                                         std::abs(pairs_.imaginary_parts[j]) - std::abs(before.imaginary_parts[k])));
      }
      const double understated = move / before.report.error_bounds[k];
      Vector& bounds = pairs_.report.error_bounds;
      if (understated > 1 && !problem_.has_left_pairs) {
        const bool is_defective = move > std::sqrt(before.residuals[k] * norm_);
        bounds[k] = std::max(bounds[k] * understated, is_defective ? move * static_cast<double>(A_.rows()) : 0);
      }
    }
  }

  bool go_dense() {
    const EigsOptions options{
        .count = options_.count, .which = options_.which, .shift = options_.shift, .tolerance = tolerance_};
    Eigenpairs all = Eigensolver(A_, false, {}, options, clock_).solve_whole();
    if (!all.report.converged()) return false;
    all.report.iterations = pairs_.report.iterations;
    all.report.products = pairs_.report.products;
    all.report.error_bounds = Vector(options_.count, infinity);
    pairs_ = std::move(all);
    bound_errors(epsilon);
    return true;
  }

  void give_verdict(double doubt) {
    constexpr double one_digit = 0.1;
    Report& report = pairs_.report;
    if (const double share = worst_share(); share > std::sqrt(tolerance_)) {
      const bool has_digit = share <= one_digit;
      if (!has_digit) report.status = Status::inaccurate;
      report.warnings.push_back(
          fmt::format("A is so far from normal, or so nearly defective, that rounding leaves a value with {}; see "
                      "error_bounds, and "
                      "choose variables in which A is nearer to symmetric",
                      has_digit ? "few digits" : "no digit"));
    }
    if (doubt == infinity) {
      report.status = Status::inaccurate;
      report.warnings.emplace_back(
          "A has a more wanted eigenvalue that the method does not reach; raise subspace, or give a shift");
    } else if (doubt > 0) {
      report.warnings.push_back(
          fmt::format("a more wanted eigenvalue, up to {:.1e} beyond the last one, could not be ruled out; raise "
                      "subspace, or give a shift near it",
                      doubt));
    }
  }

  /// A bound within this many tolerances is as good as a residual test ever promised.
  static constexpr double slack = 100;

  const UnsymmetricProblem& problem_;
  const EigsOptions& options_;
  Stopwatch clock_;
  double tolerance_;
  SpectralReport extra_work_;
  LinearOperator A_;
  double norm_;
  bool may_go_dense_;
  std::optional<Index> restarts_;
  Random random_;
  Eigenpairs pairs_;
};

}  // namespace

Eigenpairs checked_pairs(const UnsymmetricProblem& problem, const EigsOptions& options, Stopwatch clock,
                         bool is_accurate) {
  return CheckedSolve(problem, options, clock).run(is_accurate);
}

}  // namespace orthant::spectral
