/* Solving and fitting on the ranks of an MPI communicator (C99): the separate library orthant_distributed.
 *
 * - The handles, options, results and errors are those of orthant.h.
 * - `communicator` is what MPI_Comm_c2f returns, which is the communicator itself in Fortran. Or it is ORTHANT_WORLD,
 *   which needs no mpi.h and starts MPI if the program has not.
 * - Every rank makes the same call with the same options, and gets the same report or the same error.
 * - A matrix has some consecutive rows, in the order of the ranks, and all columns. An array with an entry for each row
 *   has those of the same rows. A rank may have none.
 */
#ifndef ORTHANT_DISTRIBUTED_H
#define ORTHANT_DISTRIBUTED_H

#include "orthant.h"

#ifdef __cplusplus
extern "C" {
#endif
#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

#define ORTHANT_WORLD (-1)

/* This rank's equal share of so many rows. `base` is what the first row of all is called: 0 or 1. */
int32_t orthant_distributed_share(int32_t communicator, int64_t rows, int32_t base, int64_t* first, int64_t* count);

/* As orthant_solve. "x" has this rank's rows. `petsc_options` are as on PETSc's command line, or NULL. */
int32_t orthant_distributed_solve(int32_t communicator, const orthant_matrix* a, const double* b, int64_t rows,
                                  int64_t cols, int64_t leading_dimension, const orthant_options* options,
                                  const char* petsc_options, orthant_result** result);

/* As orthant_least_squares. Every rank gets all of "x". */
int32_t orthant_distributed_least_squares(int32_t communicator, const orthant_matrix* a, const double* b, int64_t rows,
                                          int64_t cols, int64_t leading_dimension, const orthant_options* options,
                                          orthant_result** result);

/* As orthant_fit, for "linear", "ridge", "lasso", "elastic_net", "logistic" and "kmeans". Every rank gets the whole
 * model, and the "labels" of its own rows. */
int32_t orthant_distributed_fit(int32_t communicator, const char* kind, const orthant_matrix* x, const double* y,
                                int64_t length, const orthant_options* options, orthant_model** model,
                                orthant_result** result);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
