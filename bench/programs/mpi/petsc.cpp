// PETSc on the ranks that mpirun starts. The method comes from PETSC_OPTIONS.
#include <petscksp.h>

#include <vector>

#include "measure.hpp"

namespace orthant::bench {
namespace {

/// This rank's rows of A and b.
class DistributedSystem {
 public:
  DistributedSystem(const SparseMatrix& A, const Vector& b) {
    const auto n = static_cast<PetscInt>(A.rows());
    PetscInt first = 0;
    PetscInt end = 0;
    VecCreateMPI(PETSC_COMM_WORLD, PETSC_DECIDE, n, &b_);
    VecGetOwnershipRange(b_, &first, &end);
    for (PetscInt i = first; i < end; ++i) VecSetValue(b_, i, b[i], INSERT_VALUES);
    VecAssemblyBegin(b_);
    VecAssemblyEnd(b_);
    VecDuplicate(b_, &x_);

    const Index skipped = A.row_offsets()[first];
    for (PetscInt i = first; i <= end; ++i) offsets_.push_back(static_cast<PetscInt>(A.row_offsets()[i] - skipped));
    columns_ = A.column_indices().data() + skipped;
    values_ = A.values().data() + skipped;
    size_ = n;
  }

  void assemble() {
    const auto own = static_cast<PetscInt>(offsets_.size() - 1);
    MatCreateMPIAIJWithArrays(PETSC_COMM_WORLD, own, own, size_, size_, offsets_.data(), columns_, values_, &A_);
  }

  /// Returns the number of iterations.
  PetscInt solve() {
    KSP solver = nullptr;
    PetscInt steps = 0;
    KSPCreate(PETSC_COMM_WORLD, &solver);
    KSPSetOperators(solver, A_, A_);
    KSPSetFromOptions(solver);
    KSPSolve(solver, b_, x_);
    KSPGetIterationNumber(solver, &steps);
    KSPDestroy(&solver);
    return steps;
  }

  [[nodiscard]] Vector whole_solution(Index size) const {
    VecScatter gather = nullptr;
    Vec whole = nullptr;
    const PetscScalar* entries = nullptr;
    VecScatterCreateToAll(x_, &gather, &whole);
    VecScatterBegin(gather, x_, whole, INSERT_VALUES, SCATTER_FORWARD);
    VecScatterEnd(gather, x_, whole, INSERT_VALUES, SCATTER_FORWARD);
    VecGetArrayRead(whole, &entries);
    return Vector(ConstVectorView(entries, size));
  }

 private:
  PetscInt size_ = 0;
  std::vector<PetscInt> offsets_;
  const PetscInt* columns_ = nullptr;
  const double* values_ = nullptr;
  // The process ends after one system, and takes these with it.
  Mat A_ = nullptr;
  Vec b_ = nullptr;
  Vec x_ = nullptr;
};

void iterate(benchmark::State& state, Index size) {
  PetscInitializeNoArguments();
  const SparseMatrix A = gallery::poisson3d(size);
  const Vector b = random_vector(A.rows());
  DistributedSystem system(A, b);
  MPI_Barrier(PETSC_COMM_WORLD);
  measure(
      state,
      [&] {
        system.assemble();
        return system.solve();
      },
      [&](PetscInt steps) {
        state.counters["steps"] = steps;
        return relative_error(times(A, system.whole_solution(A.rows())), b);
      });
  PetscFinalize();
}
ORTHANT_BENCHMARK("poisson", 1, iterate, 100);

}  // namespace
}  // namespace orthant::bench
