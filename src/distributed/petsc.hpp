// RAII for PETSc, and a matrix in its hands. Creating and destroying each of these is collective.
#pragma once

#include <petscksp.h>

#include <string>
#include <vector>

#include "distributed/ranks.hpp"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::distributed {

/// Throws with PETSc's own message, which a PetscSession has kept from being printed.
void check_petsc(PetscErrorCode code);

template <class Handle, PetscErrorCode (*Destroy)(Handle*)>
class PetscOwner {
 public:
  PetscOwner() = default;
  PetscOwner(const PetscOwner&) = delete;
  PetscOwner& operator=(const PetscOwner&) = delete;
  ~PetscOwner() {
    if (handle_ != nullptr) Destroy(&handle_);
  }

  operator Handle() const { return handle_; }
  [[nodiscard]] Handle* place() { return &handle_; }

 private:
  Handle handle_ = nullptr;
};

/// PETSc for the length of one call, with options and an error handler of its own. If the program has not started
/// PETSc, this starts and ends it, so that the program still can, on any communicator.
class PetscSession {
 public:
  explicit PetscSession(Ranks& ranks);
  PetscSession(const PetscSession&) = delete;
  PetscSession& operator=(const PetscSession&) = delete;
  ~PetscSession();

  /// Replaces all options. Of two values for one name, that of `chosen` counts.
  void set_options(const std::string& defaults, const std::string& chosen);
  /// The names in `chosen` that PETSc has not asked for.
  [[nodiscard]] std::vector<std::string> unused_among(const std::string& chosen) const;

 private:
  bool has_started_petsc_ = false;
  PetscOptions options_ = nullptr;
};

/// A square matrix, and two vectors that stand in for arrays of this rank's rows.
class PetscMatrix {
 public:
  explicit PetscMatrix(Ranks& ranks) : ranks_(ranks) {}

  /// Inside Ranks::together, like all that follows.
  void assemble(const SparseMatrix& own_rows, Index size, Index block_size);

  [[nodiscard]] Mat handle() const { return matrix_; }
  [[nodiscard]] Ranks& ranks() const { return ranks_; }

  /// Calls work(x, y) with these arrays as PETSc's vectors, without a copy.
  void with_vectors(ConstVectorView x, VectorView y, FunctionRef<PetscErrorCode(Vec, Vec)> work) const;
  /// From this rank's part of x to its part of A x.
  [[nodiscard]] LinearOperator as_operator() const;

 private:
  Ranks& ranks_;
  Index own_rows_ = 0;
  PetscOwner<Mat, MatDestroy> matrix_;
  PetscOwner<Vec, VecDestroy> input_;
  PetscOwner<Vec, VecDestroy> output_;
};

}  // namespace orthant::distributed
