#include "check.h"

#define ORDER 200

/* Checks the first two "values", and destroys the result. */
static void expect(orthant_result* result, double first, double second) {
  NEAR(array_of(result, "values"), first, second);
  orthant_result_destroy(result);
}

/* The magnitude of the first entry; destroys the matrix. */
static double corner(orthant_matrix* matrix, int64_t cols) {
  double values[4] = {NAN};
  OK(orthant_matrix_get_dense(matrix, values, 2, cols, 2));
  orthant_matrix_destroy(matrix);
  return fabs(values[0]);
}

static void decompositions(orthant_matrix* a) { /* [9 12; 12 16] is 25 u u^T with u = (0.6, 0.8) */
  orthant_matrix* metric = dense(2, 2, (double[]){5, 0, 0, 5});
  orthant_matrix* m = NULL;
  orthant_result* result = NULL;
  const char* kind = "";
  int64_t rank = 0;
  double numbers[5];
  OK(orthant_svd(a, NULL, &result));
  CHECK(fabs(fabs(array_of(result, "u")[0]) - 0.6) < 1e-14);
  expect(result, 25, 0);
  OK(orthant_symmetric_eigen(a, metric, NULL, &result));
  expect(result, 0, 5);
  OK(orthant_eigen(a, NULL, &result));
  NEAR(array_of(result, "imaginary_parts"), 0, 0);
  expect(result, 0, 25);

  OK(orthant_rank(a, NULL, &rank));
  OK(orthant_definiteness(a, NULL, &kind));
  CHECK(rank == 1 && strcmp(kind, "positive_semidefinite") == 0);
  OK(orthant_range(a, NULL, &m));
  numbers[0] = corner(m, 1);
  OK(orthant_null_space(a, NULL, &m));
  numbers[1] = corner(m, 1);
  OK(orthant_pseudoinverse(a, NULL, &m));
  numbers[2] = corner(m, 2);
  OK(orthant_low_rank_approximation(a, 1, NULL, &m));
  numbers[3] = corner(m, 2);
  OK(orthant_matrix_norm(a, "one", &numbers[4]));
  NEAR(numbers, 0.6, 0.8, 9.0 / 625, 9, 28);
  FAILS(orthant_matrix_norm(a, "max", numbers), INVALID_ARGUMENT, "nuclear");
  orthant_matrix_destroy(metric);
  orthant_matrix_destroy(a);
}

static void reflector(void) {
  const double x[] = {3, 4};
  double image[] = {3, 4};
  double length = 0;
  orthant_result* result = NULL;
  OK(orthant_vector_norm(x, 2, 2, &length));
  OK(orthant_householder(x, 2, &result));
  OK(orthant_householder_apply(x, 2, "left", image, 2, 1, 2));
  NEAR(image, -length, 0);
  CHECK(real_of(result, "beta") == -5);
  orthant_result_destroy(result);
}

/* diag(1, ..., ORDER), or with a user pointer its inverse */
static int32_t diagonal(void* invert, const double* x, int64_t x_length, double* y, int64_t y_length) {
  for (int64_t i = 0; i < y_length; ++i) y[i] = invert ? x[i] / (double)(i + 1) : x[i] * (double)(i + 1);
  return x_length == ORDER ? 0 : 1;
}

static void matrix_free(void) {
  static const double start[ORDER] = {1, 1};
  orthant_matrix* a = NULL;
  orthant_matrix* inverse = NULL;
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  double estimates[2];
  OK(orthant_matrix_create_operator(ORDER, ORDER, diagonal, diagonal, NULL, &a));
  OK(orthant_matrix_create_operator(ORDER, ORDER, diagonal, diagonal, (void*)&a, &inverse));
  OK(orthant_options_create(&options));
  OK(orthant_options_set_integer(options, "count", 2));
  OK(orthant_eigs(a, options, &result));
  expect(result, ORDER, ORDER - 1);
  OK(orthant_truncated_svd(a, options, &result));
  expect(result, ORDER, ORDER - 1);
  OK(orthant_options_set_real(options, "shift", 0));
  OK(orthant_options_set_operator(options, "shifted_inverse", inverse));
  OK(orthant_eigs(a, options, &result));
  expect(result, 1, 2);

  OK(orthant_arnoldi(a, start, ORDER, 1, &result));
  NEAR(array_of(result, "h"), 1.5, 0.5);
  orthant_result_destroy(result);
  OK(orthant_lanczos(a, start, ORDER, 2, &result));
  NEAR(array_of(result, "diagonal"), 1.5, 1.5);
  orthant_result_destroy(result);
  OK(orthant_estimate_norm(a, 1e-14, &estimates[0]));
  OK(orthant_estimate_condition(a, inverse, 1e-14, &estimates[1]));
  NEAR(estimates, ORDER, ORDER);
  orthant_options_destroy(options);
  orthant_matrix_destroy(inverse);
  orthant_matrix_destroy(a);
}

static void preconditioners(void) {
  const char* const methods[] = {"ic", "ilu0", "ilut", "amg"};
  static const double b[ORDER] = {ORDER + 1}; /* the solution falls from ORDER to 1 */
  orthant_matrix* a = NULL;
  orthant_options* options = NULL;
  OK(orthant_matrix_generate("poisson1d", ORDER, NULL, &a));
  OK(orthant_options_create(&options));
  OK(orthant_options_set_real(options, "tolerance", 1e-13));
  for (int k = 0; k < 4; ++k) {
    orthant_matrix* m = NULL;
    orthant_result* result = NULL;
    OK(orthant_preconditioner_create(a, methods[k], NULL, &m));
    CHECK(orthant_preconditioner_refactor(m, a) == (k == 3 ? ORTHANT_OK : ORTHANT_ERROR_INVALID_ARGUMENT));
    if (orthant_preconditioner_describe(m, &result) == ORTHANT_OK) NEAR(array_of(result, "level_sizes"), ORDER);
    orthant_result_destroy(result);
    OK(orthant_options_set_operator(options, "custom_preconditioner", m));
    OK(orthant_solve(a, b, ORDER, 1, ORDER, options, &result));
    NEAR(array_of(result, "x"), ORDER, ORDER - 1);
    CHECK(integer_of(result, "iterations") < 20);
    orthant_result_destroy(result);
    orthant_matrix_destroy(m);
  }
  orthant_options_destroy(options);
  orthant_matrix_destroy(a);
}

int main(void) {
  decompositions(dense(2, 2, (double[]){9, 12, 12, 16}));
  decompositions(sparse(2, 2, (double[]){9, 12, 12, 16}));
  reflector();
  matrix_free();
  preconditioners();
  return finish();
}
