// The dual active-set method. It needs a positive definite Q. Otherwise it solves a sequence of proximal problems,
// each adding weight |x - centre|^2 / 2 and starting from the last one's working set; for an LP that is finite.
#include "conic/qp/methods.hpp"
#include "conic/qp/working_set.hpp"
#include "core/kernels.hpp"

namespace orthant::qp {
namespace {

/// To about three digits, which a step that curvature shortens does not keep.
bool repeats(ConstVectorView v, ConstVectorView last) {
  constexpr double likeness = 1e-3;
  Vector difference(v);
  kernels::axpy(-1, last, difference);
  return kernels::norm_inf(difference) < likeness * kernels::norm_inf(v);
}

class ActiveSet {
 public:
  ActiveSet(Attempt& attempt, ConstVectorView start)
      : attempt_(attempt), program_(attempt.program()), set_(program_), centre_(program_.n()), move_(program_.n()) {
    if (!start.empty()) kernels::copy(start, set_.x);
    set_.propose(start.empty() ? std::nullopt : std::optional(1e-6));
  }

  Ending run() {
    constexpr int most_rounds = 200;
    for (weight_ = 0; !factorize(); weight_ = std::max(1e-3, 100 * weight_)) {
      if (weight_ > 1e12) return end(Status::inaccurate);
    }
    double last_error = infinity;
    // Along an edge whose cost is tiny, even the lightest proximal steps creep. The centre then runs ahead of them.
    constexpr double creeping_stretch = 16;
    double stretch = 0;
    Vector stride(program_.n());
    for (int round = 0, idle = 0; round < most_rounds && idle < 8; ++round) {
      if (const auto limit = attempt_.limit_reached()) return end(*limit);
      const Vector before = set_.x;
      kernels::copy(before, centre_);
      kernels::axpy(stretch, stride, centre_);
      if (const auto failure = solve_proximal_problem()) return end(*failure);
      kernels::subtract(set_.x, centre_, move_);
      const double error = submit(weight_ * kernels::norm_inf(move_));
      attempt_.record(error, set_.x);
      if (error <= 1e-5 * attempt_.tolerance() || (attempt_.is_solved() && error > last_error / 2)) break;
      if (weight_ > 0 && attempt_.submit_unboundedness(move_)) return {Status::dual_infeasible};
      const bool is_slow = error > std::exchange(last_error, error) / 10;
      const bool is_creeping = is_slow && !lighten();
      const Vector last_stride = stride;
      kernels::subtract(set_.x, before, stride);
      const bool gains_speed =
          is_creeping && (stretch == 0 ? repeats(stride, last_stride)
                                       : kernels::norm_inf(stride) > stretch / 2 * kernels::norm_inf(last_stride));
      stretch = gains_speed ? creeping_stretch : 0;
      if (is_creeping && !gains_speed) idle += error > 0.99 * attempt_.error() ? 1 : 0;
    }
    return gave_up(attempt_);
  }

 private:
  Ending end(Status status) {
    submit(infinity);
    const bool has_reason = !attempt_.certificate().empty() || (status != Status::inaccurate && !attempt_.is_solved());
    return has_reason ? Ending{status} : gave_up(attempt_);
  }

  double submit(double own_error) {
    Point point{.x = set_.x, .multipliers = Vector(program_.lower.size())};
    set_.copy_multipliers(point.multipliers);
    return attempt_.submit(point, own_error);
  }

  /// A lighter proximal term takes longer steps.
  bool lighten() {
    if (weight_ <= 1e-9) return false;
    weight_ /= 100;
    if (factorize()) return true;
    weight_ *= 100;
    static_cast<void>(factorize());
    return false;
  }

  bool factorize() {
    Matrix H = program_.Q.to_dense();
    for (Index j = 0; j < H.rows(); ++j) H(j, j) += weight_;
    return set_.factorize(H);
  }

  std::optional<Status> solve_proximal_problem() {
    const auto gradient = [&](ConstVectorView x, VectorView g) {
      program_.Q.apply(x, g);
      for (Index j = 0; j < x.size(); ++j) g[j] += program_.c[j] + weight_ * (x[j] - centre_[j]);
    };
    set_.minimize(gradient);
    set_.skip_none();
    const Index most_changes = 50 * (program_.lower.size() + 2);
    for (Index changes = 0; const auto violated = set_.most_violated(); ++changes) {
      if (const auto limit = attempt_.limit_reached()) return limit;
      if (changes == most_changes) return Status::inaccurate;
      if (!set_.bring_in(violated->side)) {
        const Vector weights = set_.contradiction(violated->side);
        if (attempt_.submit_infeasibility(weights.segment(program_.n(), program_.m()), set_.x))
          return Status::primal_infeasible;
        set_.skip(violated->side);  // the working set implies it but for rounding
        set_.minimize(gradient);
      }
      attempt_.record(violated->amount, set_.x);
    }
    set_.polish(gradient);
    return std::nullopt;
  }

  Attempt& attempt_;
  const Program& program_;
  WorkingSet set_;
  double weight_ = 0;
  Vector centre_;
  Vector move_;
};

}  // namespace

Ending active_set(Attempt& attempt, ConstVectorView start) { return ActiveSet(attempt, start).run(); }

}  // namespace orthant::qp
