/* The C interface, in a program that runs MPI and PETSc itself. */
#include <orthant_distributed.h>
#include <petscksp.h>

#include "capi/check.h"

enum { order = 5 };
static const double table[order * 2] = {1, 1, 1, 1, 1, 0, 1, 2, 3, 4};
static const double line[order] = {1, 3, 5, 7, 9};

static int32_t world(void) { return MPI_Comm_c2f(MPI_COMM_WORLD); }

static void solves_a_diagonal_system(const char* method) {
  int64_t first = 0;
  int64_t count = 0;
  OK(orthant_distributed_share(world(), order, 0, &first, &count));
  const int64_t offsets[order + 1] = {0, 1, 2, 3, 4, 5};
  orthant_matrix* a = NULL;
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  OK(orthant_matrix_create_csr64(count, order, offsets, offsets + first, line + first, count, 0, &a));
  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, "method", method));
  OK(orthant_distributed_solve(world(), a, table, count, 1, count, options, NULL, &result));
  CHECK(has_text(result, "status", "converged") && has_text(result, "method", method));
  for (int64_t i = 0; i < count; ++i) CHECK(fabs(array_of(result, "x")[i] * line[first + i] - 1) < 1e-8);
  OK(orthant_result_destroy(result));

  FAILS(orthant_distributed_solve(world(), first == 0 ? NULL : a, table, count, 1, count, options, NULL, &result),
        INVALID_ARGUMENT, "null");
  CHECK(result == NULL);
  FAILS(orthant_distributed_solve(world(), a, table, count, 1, count, options, "", first == 0 ? NULL : &result),
        INVALID_ARGUMENT, "null");
  FAILS(orthant_distributed_solve(12345, a, table, count, 1, count, options, "", &result), INVALID_ARGUMENT,
        "communicator");
  OK(orthant_options_destroy(options));
  OK(orthant_matrix_destroy(a));
}

static void fits_a_line(void) {
  int64_t first = 0;
  int64_t count = 0;
  orthant_matrix* a = NULL;
  orthant_matrix* slope = NULL;
  orthant_model* model = NULL;
  orthant_result* result = NULL;
  FAILS(orthant_distributed_share(ORTHANT_WORLD, order, 2, &first, &count), INVALID_ARGUMENT, "base");
  OK(orthant_distributed_share(ORTHANT_WORLD, order, 0, &first, &count));
  OK(orthant_matrix_borrow_dense(table + first, count, 2, order, &a));
  OK(orthant_distributed_least_squares(world(), a, line + first, count, 1, count, NULL, &result));
  NEAR(array_of(result, "x"), 1, 2);
  OK(orthant_result_destroy(result));

  OK(orthant_matrix_borrow_dense(table + order + first, count, 1, order, &slope));
  OK(orthant_distributed_fit(world(), "linear", slope, line + first, count, NULL, &model, &result));
  OK(orthant_result_destroy(result));
  OK(orthant_model_describe(model, &result));
  NEAR(array_of(result, "coefficients"), 2);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));
  OK(orthant_distributed_fit(world(), "kmeans", slope, NULL, 0, NULL, &model, &result));
  CHECK(fabs(array_of(result, "inertias")[0] - 10) < 1e-12);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));

  FAILS(orthant_distributed_fit(world(), "pca", slope, NULL, 0, NULL, &model, &result), UNSUPPORTED, "across ranks");
  FAILS(orthant_distributed_fit(world(), "ridge", slope, line, first == 0 ? -1 : count, NULL, &model, &result),
        INVALID_ARGUMENT, "negative");
  CHECK(model == NULL && result == NULL);
  OK(orthant_matrix_destroy(slope));
  OK(orthant_matrix_destroy(a));
}

/* One centred feature with the sum of squares 10 has closed forms. */
static void fits_with_a_penalty(const char* kind, const double* y, double lambda, double expected) {
  int64_t first = 0;
  int64_t count = 0;
  orthant_matrix* x = NULL;
  orthant_options* options = NULL;
  orthant_model* model = NULL;
  orthant_result* result = NULL;
  OK(orthant_distributed_share(ORTHANT_WORLD, order, 0, &first, &count));
  OK(orthant_matrix_borrow_dense(table + order + first, count, 1, order, &x));
  OK(orthant_options_create(&options));
  OK(orthant_options_set_real(options, "lambda", lambda));
  OK(orthant_distributed_fit(world(), kind, x, y + first, count, options, &model, &result));
  CHECK(has_text(result, "status", "converged"));
  OK(orthant_result_destroy(result));
  OK(orthant_model_describe(model, &result));
  CHECK(fabs(array_of(result, "coefficients")[0] - expected) < 1e-6);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));
  OK(orthant_options_destroy(options));
  OK(orthant_matrix_destroy(x));
}

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  solves_a_diagonal_system("lu");
  CHECK(!PetscInitializeCalled);

  /* The program's PETSc still spans all ranks, and its options and Orthant's do not meet. */
  int relation = MPI_UNEQUAL;
  PetscBool is_set = PETSC_TRUE;
  CHECK(PetscInitializeNoArguments() == 0);
  MPI_Comm_compare(PETSC_COMM_WORLD, MPI_COMM_WORLD, &relation);
  CHECK(relation == MPI_IDENT);
  PetscOptionsSetValue(NULL, "-ksp_type", "nonsense");
  solves_a_diagonal_system("cg");
  solves_a_diagonal_system("minres");
  fits_a_line();
  fits_with_a_penalty("ridge", line, 10, 1);
  fits_with_a_penalty("lasso", line, 5, 1.5);
  /* The labels are symmetric about the mean of x, so the slope is 0. */
  fits_with_a_penalty("logistic", (const double[]){0, 1, 1, 1, 0}, 1, 0);
  PetscOptionsHasName(NULL, NULL, "-pc_type", &is_set);
  CHECK(PetscInitializeCalled && !is_set);
  PetscOptionsClear(NULL);
  CHECK(PetscFinalize() == 0);

  solves_a_diagonal_system("gmres");
  MPI_Finalize();
  int64_t unused = 0;
  FAILS(orthant_distributed_share(ORTHANT_WORLD, order, 0, &unused, &unused), INVALID_ARGUMENT, "already ended");
  return finish();
}
