// What a module gives to bench/sides. Each has peer_version, and those of the others that it can do.
#pragma once

#include <cstdint>

namespace orthant::bench {
class Factor;
struct NonlinearProblem;
}  // namespace orthant::bench

#pragma GCC visibility push(default)
extern "C" {

const char* peer_version();

/// `kind` is "cholesky", "ldlt" or "lu". The matrix comes by columns, and is only its lower half unless the kind is
/// "lu". It must outlive the factor. A failure shows as a wrong solution.
orthant::bench::Factor* peer_factorize(std::int64_t n, int* offsets, int* rows, double* values, const char* kind,
                                       const char* variant);
void peer_refactor(orthant::bench::Factor* factor);
/// Overwrites `count` columns.
void peer_solve(orthant::bench::Factor* factor, double* b, std::int64_t count);
void peer_release(orthant::bench::Factor* factor);

/// With Jacobi's preconditioner, for a matrix by rows.
void peer_conjugate_gradients(std::int64_t n, const int* offsets, const int* columns, const double* values,
                              const double* b, double tolerance, double* x);

/// Solves the same system `runs` times.
void peer_solve_dense(std::int64_t n, const double* a, const double* b, std::int64_t is_definite, std::int64_t runs,
                      double* x);

/// Solves `runs` times from the problem's start, for x and the y of the Lagrangian f + y^T c. Returns 0 if it disowns
/// them.
int peer_minimize(orthant::bench::NonlinearProblem* problem, double tolerance, const char* variant, std::int64_t runs,
                  double* x, double* y);

/// A comes by columns. `bounds` holds the lower and the upper ones of x, and then those of A x.
int peer_solve_linear_program(std::int64_t m, std::int64_t n, const int* offsets, const int* rows, const double* values,
                              const double* c, const double* bounds, const char* variant, double time_limit, double* x);

/// Reads an SDPA file, and gives the time of the solve alone. Returns 0, or 1 if it is infeasible and 2 if its dual is.
int peer_solve_semidefinite(char* path, double* x, double* seconds);
}
#pragma GCC visibility pop

#define ORTHANT_TEXT(token) #token
/// "1.2.3" from three macros.
#define ORTHANT_VERSION_TEXT(major, minor, patch) ORTHANT_TEXT(major) "." ORTHANT_TEXT(minor) "." ORTHANT_TEXT(patch)
