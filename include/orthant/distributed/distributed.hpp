// Solving and fitting on the ranks of an MPI communicator, each of which holds some consecutive rows.
// This is the separate library Orthant::distributed, which orthant.hpp does not include.
//
//     const auto [first, count] = distributed::share_of(comm, n);
//     auto [x, report] = distributed::solve(comm, my_rows, my_b);
//
// Every rank makes the same call with the same options, and gets the same report or the same Error. Whatever has an
// entry for each row, such as b, y and `weights`, is the rank's own part. A rank may have no rows.
// If the program has not started MPI, the first call does, and MPI ends with the program.
#pragma once

#include <mpi.h>

#include <string>

#include "orthant/linear/least_squares.hpp"
#include "orthant/linear/solve.hpp"
#include "orthant/models/fit.hpp"
#include "orthant/models/kmeans.hpp"

namespace orthant::distributed {

struct Share {
  Index first = 0;
  Index count = 0;
};

/// This rank's equal share of so many rows. Any other split in the order of the ranks does as well.
[[nodiscard]] ORTHANT_API Share share_of(MPI_Comm communicator, Index rows);

/// A x = b by PETSc. A has this rank's rows and all columns; x and `start` have the same rows as b.
/// A `custom_preconditioner` acts on this rank's part alone. `petsc_options` are as on PETSc's command line.
[[nodiscard]] ORTHANT_API Solution solve(MPI_Comm communicator, const SparseMatrix& A, ConstVectorView b,
                                         const SolveOptions& options = {}, const std::string& petsc_options = {});
[[nodiscard]] ORTHANT_API BlockSolution solve(MPI_Comm communicator, const SparseMatrix& A, ConstMatrixView B,
                                              const SolveOptions& options = {}, const std::string& petsc_options = {});

/// By TSQR, for many rows and up to a few thousand columns. Every rank gets all of x.
[[nodiscard]] ORTHANT_API LeastSquaresSolution least_squares(MPI_Comm communicator, Features A, ConstVectorView b,
                                                             const LeastSquaresOptions& options = {});
[[nodiscard]] ORTHANT_API LeastSquaresBlockSolution least_squares(MPI_Comm communicator, Features A, ConstMatrixView B,
                                                                  const LeastSquaresOptions& options = {});

/// Any kind but `svm`. Every rank gets the whole model.
[[nodiscard]] ORTHANT_API Fit fit(MPI_Comm communicator, ModelKind kind, Features X, ConstVectorView y,
                                  const FitOptions& options = {});

/// Every rank gets the whole model, and the labels of its own rows.
[[nodiscard]] ORTHANT_API KmeansFit fit_kmeans(MPI_Comm communicator, Features X, const KmeansOptions& options = {});

}  // namespace orthant::distributed
