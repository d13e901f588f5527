#include "iterative/spectral/restarts.hpp"

#include "core/checkpoint.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"

namespace orthant::spectral {
namespace {

class CountingModel final : public detail::OperatorModel {
 public:
  CountingModel(const LinearOperator& A, Index& products)
      : OperatorModel(A.rows(), A.cols()), A_(A), products_(products) {}

  void apply(ConstVectorView x, VectorView y) const override { count(1).apply(x, y); }
  void apply_transposed(ConstVectorView x, VectorView y) const override { count(1).apply_transposed(x, y); }
  void apply_and_return(ConstVectorView v, double beta, ConstVectorView previous, VectorView u,
                        VectorView w) const override {
    count(2).apply_and_return(v, beta, previous, u, w);
  }
  void apply_to_block(ConstMatrixView X, MatrixView Y, Transpose transpose) const override {
    count(X.cols()).apply_to_block(X, Y, transpose);
  }

 private:
  [[nodiscard]] const OperatorModel& count(Index products) const {
    checkpoint();
    products_ += products;
    return A_.model();
  }

  LinearOperator A_;
  Index& products_;
};

/// What a round since the last locking has shown so far.
enum class Verdict { undecided, found_better, found_nothing };

Verdict examine(const RitzValues& ritz, ConstVectorView locked, Index count, double threshold) {
  for (Index i = 0; i < count; ++i) {
    if (ritz.scores[i] > locked[i] + 4 * threshold) return Verdict::found_better;
  }
  // The best newcomer has to be well separated from the wanted values, or to have converged.
  constexpr double share_of_gap = 0.05;
  Index newcomer = locked.size();
  while (newcomer + 1 < ritz.scores.size() && ritz.scores[newcomer] > locked[locked.size() - 1] + 4 * threshold)
    ++newcomer;
  const double gap = locked[count - 1] - ritz.scores[newcomer];
  const double residual = kernels::norm_inf(ritz.residuals.segment(0, newcomer + 1));
  return residual <= std::max(threshold, share_of_gap * gap) ? Verdict::found_nothing : Verdict::undecided;
}

/// Whether a value before the last wanted one has turned up as often as the starts allow.
bool may_hide_copies(const RitzValues& ritz, const RestartRules& rules, double threshold) {
  if (rules.random_starts == 0) return true;
  for (Index first = 0, last = rules.random_starts - 1; last + 1 < rules.count; ++first, ++last) {
    if (!(ritz.scores[first] - ritz.scores[last] > 1e4 * threshold)) return true;
  }
  return false;
}

}  // namespace

Status iterate_with_restarts(RestartedProcess& process, const RestartRules& rules, IterationLoop& loop) {
  Vector locked;
  const auto finish = [&](Status status) {
    process.truncate(rules.count);
    return status;
  };
  while (true) {
    std::optional<RitzValues> ritz;
    // A cycle only adds to the vectors that the last one kept, so those outlast an interruption.
    if (const auto limit = loop.interruptibly([&] { ritz = process.expand(); })) return *limit;
    if (!ritz) return Status::non_finite;
    const double threshold = rules.threshold(*ritz);
    const double worst = kernels::norm_inf(ritz->residuals.segment(0, rules.count));
    const Verdict verdict = locked.empty() ? Verdict::found_better : examine(*ritz, locked, rules.count, threshold);
    // A copy that is missing may be slow to show, so only a full basis can say that there is none.
    if (!process.is_full() && (worst > threshold || verdict != Verdict::found_better)) continue;

    if (!loop.limit_reached()) loop.record(worst == 0 ? 0 : loop.tolerance() * worst / threshold);
    if (worst <= threshold && (verdict == Verdict::found_nothing || !may_hide_copies(*ritz, rules, threshold)))
      return finish(Status::converged);
    if (const auto limit = loop.limit_reached()) return finish(*limit);

    if (worst <= threshold && verdict == Verdict::found_better) {
      locked = Vector(ritz->scores.segment(0, process.truncate(rules.count)));
      process.reseed();
    } else if (locked.empty() && rules.abandon(*ritz)) {
      return finish(Status::stalled);
    } else {
      const Index spare = ritz->scores.size() - rules.count;
      process.truncate(rules.count + std::max<Index>(spare * 2 / 5, 2));
    }
  }
}

double relative_threshold(const RitzValues& ritz, Index count, double tolerance) {
  const double smallest = *std::min_element(ritz.magnitudes.begin(), ritz.magnitudes.begin() + count);
  return std::max(tolerance * smallest / 4, 4 * epsilon * kernels::norm_inf(ritz.magnitudes));
}

Index subspace_size(Index count, std::optional<Index> given) {
  constexpr Index least_spare = 5;
  if (given && *given < count + least_spare) {
    fail(ErrorCode::invalid_argument, "subspace is {}, but must be at least count + {} = {}", *given, least_spare,
         count + least_spare);
  }
  return given.value_or(std::max(2 * count + 4, count + 20));
}

void judge_residuals(SpectralReport& report, ConstVectorView residuals, ConstVectorView magnitudes, double norm,
                     double tolerance) {
  tolerance = std::max(tolerance, epsilon);
  report.relative_residual = 0;
  for (Index i = 0; i < residuals.size(); ++i) {
    if (residuals[i] == 0) continue;
    report.relative_residual =
        max_or_nan(report.relative_residual, residuals[i] / std::max(magnitudes[i], rounding_level(norm) / tolerance));
  }
  if (report.converged() && !(report.relative_residual <= tolerance)) report.status = Status::inaccurate;
  if (report.status == Status::iteration_limit && report.relative_residual <= tolerance)
    report.warnings.emplace_back(
        "the pairs meet the tolerance, but the search for more wanted ones was cut short; raise the limit");
}

void judge_pairs(SpectralReport& report, const Eigenpairs& pairs, double norm, double tolerance) {
  Vector magnitudes(pairs.values.size());
  for (Index k = 0; k < magnitudes.size(); ++k)
    magnitudes[k] = std::hypot(pairs.values[k], pairs.imaginary_parts.empty() ? 0 : pairs.imaginary_parts[k]);
  judge_residuals(report, pairs.residuals, magnitudes, norm, tolerance);
}

LinearOperator counted(const LinearOperator& A, SpectralReport& report) {
  return LinearOperator(std::make_shared<CountingModel>(A, report.products));
}

}  // namespace orthant::spectral
