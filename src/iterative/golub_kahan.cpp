#include "iterative/golub_kahan.hpp"

#include "core/kernels.hpp"

namespace orthant {
namespace {

double normalize(VectorView x) {
  const double length = kernels::norm2(x);
  if (length >= std::numeric_limits<double>::min()) kernels::scale(1 / length, x);
  return length >= std::numeric_limits<double>::min() || std::isnan(length) ? length : 0;
}

}  // namespace

Bidiagonalization::Bidiagonalization(const LinearOperator& A, double damping, WorkspaceLease& memory)
    : A_(A.model()),
      damping_(damping),
      u_(memory.vector(A.rows() + (damping > 0 ? A.cols() : 0))),
      v_(memory.vector(A.cols())),
      image_(memory.vector(A.rows())),
      preimage_(memory.vector(A.cols())) {}

double Bidiagonalization::start(ConstVectorView b, ConstVectorView x) {
  const VectorView top = u_.segment(0, b.size());
  A_.apply(x, top);
  kernels::axpby(1, b, -1, top);
  const double residual = kernels::norm2(top);
  if (damping_ > 0) kernels::axpby(-damping_, x, 0, u_.segment(b.size(), x.size()));
  kernels::fill(v_, 0);
  normalize_u_and_update_v();
  norm_ = std::max(norm_, alpha_);
  return residual;
}

void Bidiagonalization::step() {
  A_.apply(v_, image_);
  kernels::axpby(1, image_, -alpha_, u_.segment(0, image_.size()));
  if (damping_ > 0) kernels::axpby(damping_, v_, -alpha_, u_.segment(image_.size(), v_.size()));
  const double previous_alpha = alpha_;
  normalize_u_and_update_v();
  norm_ = std::max({norm_, std::hypot(previous_alpha, beta_), std::hypot(beta_, alpha_)});
}

void Bidiagonalization::normalize_u_and_update_v() {
  beta_ = normalize(u_);
  A_.apply_transposed(u_.segment(0, image_.size()), preimage_);
  kernels::axpby(1, preimage_, -beta_, v_);
  if (damping_ > 0) kernels::axpy(damping_, u_.segment(image_.size(), v_.size()), v_);
  alpha_ = normalize(v_);
}

GolubKahanOutcome GolubKahanSolver::solve(GolubKahanMethod method, ConstVectorView b, VectorView x,
                                          IterationLoop& loop) {
  const GolubKahanCycle cycle{
      .process = process_, .x = x, .directions = directions_, .b_norm = kernels::norm2(b), .loop = loop};
  if (cycle.b_norm == 0) kernels::fill(x, 0);
  std::optional<Ending> ending;
  CycleJudge progress;
  while (true) {
    const double residual = process_.start(b, x);
    const double measure =
        process_.is_finite() ? cycle.measure(process_.beta(), process_.alpha() * process_.beta()) : infinity;
    ending = measure <= loop.tolerance() ? Ending{Status::converged} : progress.verdict(measure, loop, ending);
    if (ending) {
      const double angle = cycle.b_norm == 0 ? 0 : std::asin(std::min(1.0, process_.beta() / cycle.b_norm));
      return {.ending = *ending, .backward_error = measure, .residual_norm = residual, .angle = angle};
    }
    ending = method(cycle);
  }
}

}  // namespace orthant
