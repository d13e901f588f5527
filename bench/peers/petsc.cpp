// PETSc on the ranks that mpirun starts. The method comes from PETSC_OPTIONS.
#include <petscksp.h>

#include <vector>

#include "problems.hpp"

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
    std::vector<PetscInt> offsets;
    for (PetscInt i = first; i <= end; ++i) offsets.push_back(static_cast<PetscInt>(A.row_offsets()[i] - skipped));
    MatCreateMPIAIJWithArrays(PETSC_COMM_WORLD, end - first, end - first, n, n, offsets.data(),
                              A.column_indices().data() + skipped, A.values().data() + skipped, &A_);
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
  // The process ends after one system, and takes these with it.
  Mat A_ = nullptr;
  Vec b_ = nullptr;
  Vec x_ = nullptr;
};

void iterate(benchmark::State& state, const char* matrix, Index size) {
  PetscInitializeNoArguments();
  const SparseMatrix A = gallery::generate(matrix, size);
  const Vector b = random_vector(A.rows());
  DistributedSystem system(A, b);
  MPI_Barrier(PETSC_COMM_WORLD);
  measure(
      state, [&] { return system.solve(); },
      [&](PetscInt steps) {
        state.counters["steps"] = steps;
        return relative_error(times(A, system.whole_solution(A.rows())), b);
      });
  PetscFinalize();
}
ORTHANT_BENCHMARK("poisson", 1, iterate, "poisson3d", 100);
ORTHANT_BENCHMARK("jumping", 1, iterate, "jumping3d", 100);
ORTHANT_BENCHMARK("convection", 1, iterate, "convection3d", 80);

}  // namespace
}  // namespace orthant::bench
