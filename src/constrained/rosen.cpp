// Rosen's gradient projection: steepest descent within the face of the working constraints. One is dropped when its
// multiplier is more negative than the projected gradient is long, and one is added when it blocks the step. The
// working set holds only independent normals, so repeated and degenerate constraints do no harm.
#include "conic/qp/working_set.hpp"
#include "constrained/run.hpp"
#include "core/kernels.hpp"
#include "smooth/line_search.hpp"
#include "sparse/scaling.hpp"

namespace orthant::constrained {
namespace {

class Rosen {
 public:
  Rosen(Run& run, Point start)
      : run_(run),
        problem_(run.problem),
        limits_(problem_.bounds()),
        at_(std::move(start)),
        next_(problem_.n()),
        set_(limits_),
        norms_(column_norms(transpose(limits_.A))),
        bounds_(qp::inequalities_of(limits_)),
        direction_(problem_.n()),
        multipliers_(limits_.lower.size()) {
    set_.x = at_.x;
    set_.propose(1e-12);
    static_cast<void>(set_.factorize(Matrix::identity(problem_.n())));
  }

  Ending run() {
    double length = (1 + kernels::norm2(at_.x)) / (kernels::norm2(at_.gradient) + std::numeric_limits<double>::min());
    for (bool is_start = true;; is_start = false) {
      const double longest = find_direction();
      if (const auto ending = run_.arrive(at_, multipliers_, is_start)) return *ending;
      const double slope = -kernels::dot(direction_, direction_);
      const smooth::SearchRequest request{
          .rule = LineSearch::wolfe, .first_step = std::min(length, longest), .longest_step = longest};
      const double step = slope < 0 && longest > 0
                              ? smooth::search_line(problem_.objective(), at_, direction_, slope, request, next_)
                              : 0;
      if (step == 0) return no_progress;
      // The next first step is Barzilai and Borwein's.
      const double bend = kernels::dot(direction_, next_.gradient) - kernels::dot(direction_, at_.gradient);
      length = bend > 0 ? step * -slope / bend : 4 * length;
      std::swap(static_cast<smooth::Iterate&>(at_), next_);
      set_.x = at_.x;
      if (!problem_.evaluate_rows(at_)) return no_progress;
    }
  }

 private:
  [[nodiscard]] double norm_of(Index k) const { return k < problem_.n() ? 1 : norms_[k - problem_.n()]; }

  /// Settles the working set, and returns how far the direction can go.
  double find_direction() {
    for (Index changes = 0; changes < 20 * (limits_.lower.size() + 1); ++changes) {
      set_.find_step(at_.gradient, direction_, false);
      set_.copy_multipliers(multipliers_);
      const Index worst = set_.worst_multiplier();
      const double size = kernels::norm2(direction_);
      if (worst >= 0 && -set_.multiplier(worst) * norm_of(set_.sides()[static_cast<std::size_t>(worst)].k) > size) {
        set_.drop(worst);
        continue;
      }
      const Vector rates = limits_.A * direction_;
      double longest = infinity;
      std::optional<qp::Side> touching;
      for (const auto [k, sign, value] : bounds_) {
        const double rate = -sign * (k < problem_.n() ? direction_[k] : rates[k - problem_.n()]);
        if (rate <= 1e-10 * size * norm_of(k)) continue;
        const double room = -set_.shortfall({k, sign});
        if (room > 1e-12 * (std::abs(value) + norm_of(k) * kernels::norm_inf(at_.x))) {
          longest = std::min(longest, room / rate);
        } else if (!touching && set_.add({k, sign})) {
          touching = qp::Side{k, sign};
        }
      }
      if (!touching) return longest;
    }
    return 0;
  }

  Run& run_;
  Problem& problem_;
  const qp::Program& limits_;
  Point at_;
  smooth::Iterate next_;
  qp::WorkingSet set_;
  Vector norms_;
  std::vector<qp::Bound> bounds_;
  Vector direction_;
  Vector multipliers_;
};

}  // namespace

Ending rosen(Run& run, ConstVectorView x) {
  std::optional<Point> start = run.problem.start_at(x);
  return start ? Rosen(run, std::move(*start)).run() : no_finite_start;
}

}  // namespace orthant::constrained
