// Restarted GMRES (Saad and Schultz) for any square A: each step minimises |b - A x| over a Krylov space one
// dimension larger. The preconditioner acts on the right, so that is the true residual. One rotation a step keeps the
// QR factorization of the Hessenberg matrix, and with it the residual's length.
//
// The flexible form (Saad) stores each preconditioned vector, so the preconditioner may change from step to step.
//
// A basis too large for the cache is compressed to single precision (Aliaga, Anzt, Gruetzmacher, Quintana-Orti and
// Tomas) once a cycle looks set to be long. Such a cycle can gain six digits. If the true residual after it falls
// short of its estimate, A is too ill-conditioned for that, and the later cycles are not compressed.
#include "core/kernels.hpp"
#include "iterative/basis.hpp"
#include "iterative/krylov.hpp"

namespace orthant {
namespace {

constexpr Index trial_steps = 4;
constexpr Index least_compressed_entries = 4'000'000;

class Gmres final : public KrylovMethod {
 public:
  Gmres(Index size, Index restart, bool flexible, WorkspaceLease& memory)
      : V_(memory.matrix(size, restart + 1)),
        Z_(memory.matrix(size, flexible ? restart : 1)),
        R_(memory.matrix(restart + 1, restart)),
        projected_(memory.vector(restart + 1)),
        rotations_(restart),
        orthogonalizer_(restart, 1e-10),
        flexible_(flexible),
        may_compress_(restart > 3 * trial_steps && size * restart >= least_compressed_entries) {}

  std::optional<Ending> run(const Cycle& cycle) override {
    if (is_compressed() && cycle.loop.iterations() > 0 && cycle.r_norm * cycle.scale > 1.05 * estimate_)
      may_compress_ = false;
    compressed_ = {};
    kernels::axpby(1 / cycle.r_norm, cycle.r, 0, V_.column(0));
    projected_[0] = cycle.r_norm;
    std::optional<Ending> ending;
    Index steps = 0;
    for (bool done = false; !done && steps < R_.cols() && !cycle.loop.limit_reached();) {
      const double length = extend_basis(cycle, steps);
      if (!std::isfinite(length)) {
        ending = met_non_finite;
        break;
      }
      const bool independent = triangularize(steps);
      if (independent) ++steps;
      const double residual = std::abs(projected_[steps]);
      cycle.loop.record(cycle.measure(residual));
      // A length of zero is the lucky breakdown: the space is invariant, and holds the solution.
      done = !independent || length == 0 || cycle.meets_target(residual) ||
             (is_compressed() && residual < 1e-6 * cycle.r_norm);
      estimate_ = std::max(residual, 2e-6 * cycle.r_norm) * cycle.scale;
      if (may_compress_ && !done && steps == trial_steps && residual > 0.01 * cycle.r_norm) compress();
    }
    return update_solution(cycle, steps) ? ending : met_non_finite;
  }

 private:
  [[nodiscard]] bool is_compressed() const { return compressed_.cols() > 0; }

  /// The basis moves into the unused columns of V, and only its two newest vectors stay in double precision.
  void compress() {
    compressed_ = {reinterpret_cast<float*>(&V_(0, trial_steps + 1)), V_.rows(), V_.cols()};
    for (Index j = 0; j <= trial_steps; ++j) scale_and_compress(1, V_.column(j), compressed_.column(j));
  }

  [[nodiscard]] VectorView basis_vector(Index step) const {
    return V_.column(is_compressed() ? trial_steps - (step - trial_steps) % 2 : step);
  }

  double extend_basis(const Cycle& cycle, Index step) {
    const VectorView h = R_.column(step);
    const VectorView next = basis_vector(step + 1);
    cycle.A.apply(cycle.precondition(basis_vector(step), Z_.column(flexible_ ? step : 0)), next);
    std::fill(h.begin(), h.end(), 0.0);
    return h[step + 1] = is_compressed()
                             ? orthogonalizer_.extend_compressed(compressed_.block(0, 0, V_.rows(), step + 2), next, h)
                             : orthogonalizer_.extend(V_.block(0, 0, V_.rows(), step + 1), next, h);
  }

  /// Rotates the new column into R. False if it depends on the others, as it will when A is singular.
  bool triangularize(Index step) {
    const VectorView h = R_.column(step);
    const double length = kernels::norm2(h);
    for (Index i = 0; i < step; ++i) rotations_[i].apply(h[i], h[i + 1]);
    rotations_[step] = givens(h[step], h[step + 1]);
    if (rotations_[step].length <= 4 * epsilon * length) return false;
    h[step] = rotations_[step].length;
    projected_[step + 1] = 0;
    rotations_[step].apply(projected_[step], projected_[step + 1]);
    return true;
  }

  /// About what the rounding of the basis adds to the residual, given the solved coefficients.
  [[nodiscard]] double compression_error(Index steps) const {
    double error = 0;
    for (Index j = 0; j < steps; ++j)
      error = std::hypot(error, projected_[j] * kernels::norm2(R_.column(j).segment(0, j + 1)));
    return std::numeric_limits<float>::epsilon() * error;
  }

  /// False, with x unchanged, if the correction is not finite. One that compression has spoilt is left out.
  bool update_solution(const Cycle& cycle, Index steps) {
    for (Index j = steps - 1; j >= 0; --j) {
      projected_[j] /= R_(j, j);
      for (Index i = 0; i < j; ++i) projected_[i] -= R_(i, j) * projected_[j];
    }
    if (is_compressed() && compression_error(steps) > cycle.r_norm / 2) {
      may_compress_ = false;
      return true;
    }
    const bool stored = flexible_ && cycle.preconditioner != nullptr;
    kernels::fill(cycle.r, 0);
    if (is_compressed() && !stored) {
      add_combination(compressed_.block(0, 0, V_.rows(), steps), projected_, cycle.r);
    } else {
      add_combination((stored ? Z_ : V_).block(0, 0, V_.rows(), steps), projected_, cycle.r);
    }
    const ConstVectorView correction = stored ? cycle.r : cycle.precondition(cycle.r, Z_.column(0));
    if (!std::isfinite(kernels::norm_inf(correction))) return false;
    kernels::axpy(cycle.scale, correction, cycle.x);
    return true;
  }

  MatrixView V_;
  MatrixView Z_;
  MatrixView R_;
  VectorView projected_;
  BasicVector<Givens> rotations_;
  Orthogonalizer orthogonalizer_;
  bool flexible_;
  bool may_compress_;
  BasicMatrixView<float> compressed_;
  double estimate_ = 0;  // of the residual's length after the last cycle
};

}  // namespace

std::unique_ptr<KrylovMethod> make_gmres(Index size, Index restart, bool flexible, WorkspaceLease& memory) {
  return std::make_unique<Gmres>(size, std::min(restart, size), flexible, memory);
}

}  // namespace orthant
