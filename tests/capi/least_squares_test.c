#include "check.h"

/* Checks the first two entries of "x", and destroys the result. */
static void expect(orthant_result* result, double first, double second) {
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_CONVERGED);
  NEAR(array_of(result, "x"), first, second);
  orthant_result_destroy(result);
}

static void underdetermined(orthant_matrix* a) {
  const double b[] = {25};
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  OK(orthant_least_squares(a, b, 1, 1, 1, NULL, &result));
  CHECK(integer_of(result, "rank") == 1);
  expect(result, 3, 4);

  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, "method", "lsmr"));
  OK(orthant_options_set_real(options, "lambda", 50));
  OK(orthant_options_set_array(options, "weights", (double[]){2}, 1));
  OK(orthant_least_squares(a, b, 1, 1, 1, options, &result));
  expect(result, 1.5, 2);
  orthant_options_destroy(options);

  OK(orthant_tikhonov_path(a, b, 1, (double[]){25, 0}, 2, NULL, &result));
  NEAR(array_of(result, "solution_norms"), 2.5, 5);
  expect(result, 1.5, 2);
  OK(orthant_general_solution(a, b, 1, NULL, &result));
  CHECK(fabs(fabs(array_of(result, "null_space")[0]) - 0.8) < 1e-14);
  expect(result, 3, 4);
  orthant_matrix_destroy(a);
}

static void structured_solves(void) {
  orthant_matrix* column = dense(2, 1, (double[]){1, 1});
  orthant_matrix* row = dense(1, 2, (double[]){1, 1});
  orthant_matrix* h = sparse(2, 2, (double[]){2, 0, 0, 1});
  orthant_result* result = NULL;
  OK(orthant_fit_polynomial((double[]){0, 1, 2}, (double[]){1, 3, 5}, 3, 1, NULL, &result));
  expect(result, 1, 2);
  OK(orthant_solve_toeplitz((double[]){4, 1}, (double[]){4, 2}, (double[]){8, 9}, 2, NULL, &result));
  expect(result, 1, 2);
  OK(orthant_solve_low_rank((double[]){3, 2}, column, row, (double[]){6, 7}, 2, NULL, &result));
  expect(result, 1, 2);
  OK(orthant_solve_kkt(h, row, (double[]){7, 7}, 2, (double[]){3}, 1, NULL, &result));
  NEAR(array_of(result, "y"), 5);
  expect(result, 1, 2);
  FAILS(orthant_solve_kkt(h, column, (double[]){7, 7}, 2, (double[]){3}, 1, NULL, &result), SIZE_MISMATCH,
        "A has 1 columns");
  orthant_matrix_destroy(h);
  orthant_matrix_destroy(row);
  orthant_matrix_destroy(column);
}

/* Expects that the factorization takes b to (1, 2, ...), and destroys it. */
static void expect_solves(orthant_factorization* factor, double* b, int64_t size) {
  OK(orthant_factorization_solve(factor, ORTHANT_NO_TRANSPOSE, b, size, 1, size));
  CHECK(near(b, (double[]){1, 2, 3}, (size_t)size));
  orthant_factorization_destroy(factor);
}

static void structured_factorizations(void) {
  const char* const methods[] = {"banded_lu", "banded_cholesky", "tridiagonal"};
  orthant_matrix* m[6] = {dense(2, 1, (double[]){1, 1}), dense(1, 2, (double[]){1, 1}), dense(1, 1, (double[]){1})};
  orthant_factorization* leading = NULL;
  orthant_factorization* factor = NULL;
  orthant_factorization* updated = NULL;
  orthant_result* result = NULL;
  double y[3];
  OK(orthant_matrix_create_banded((double[]){NAN, 4, 1, 1, 3, NAN}, 1, 1, 2, 3, &m[3]));
  for (int k = 0; k < 3; ++k) {
    OK(orthant_factorization_create(m[3], methods[k], NULL, &factor));
    expect_solves(factor, (double[]){6, 7}, 2);
  }
  OK(orthant_factorization_create(m[3], "cholesky", NULL, &leading));
  OK(orthant_factorization_create_block(leading, m[0], m[1], m[2], &factor));
  OK(orthant_factorization_create_low_rank(leading, m[0], m[1], &updated));
  orthant_factorization_destroy(leading);
  OK(orthant_factorization_describe(factor, &result));
  NEAR(array_of(result, "schur_complement"), 6.0 / 11);
  orthant_result_destroy(result);
  expect_solves(factor, (double[]){9, 10, 6}, 3);
  expect_solves(updated, (double[]){9, 10}, 2);

  OK(orthant_matrix_create_kkt(m[3], m[1], &m[4]));
  OK(orthant_matrix_apply(m[4], ORTHANT_NO_TRANSPOSE, (double[]){1, 2, 3}, 3, y, 3));
  OK(orthant_factorization_create_kkt(m[3], m[1], NULL, &factor));
  expect_solves(factor, y, 3);
  OK(orthant_factorization_create_permutation((int64_t[]){3, 1, 2}, 3, 1, &factor));
  expect_solves(factor, (double[]){3, 1, 2}, 3);
  OK(orthant_matrix_create_toeplitz((double[]){4, 1}, (double[]){4, 2}, 2, &m[5]));
  OK(orthant_matrix_apply(m[5], ORTHANT_NO_TRANSPOSE, (double[]){1, 2}, 2, y, 2));
  NEAR(y, 8, 9);

  OK(orthant_factorization_create(m[0], "qr", NULL, &factor));
  OK(orthant_factorization_solve_least_squares(factor, ORTHANT_NO_TRANSPOSE, (double[]){1, 3}, 2, 1, 2, &result));
  NEAR(array_of(result, "x"), 2);
  orthant_result_destroy(result);
  orthant_factorization_destroy(factor);
  for (int k = 0; k < 6; ++k) orthant_matrix_destroy(m[k]);
}

int main(void) {
  underdetermined(dense(1, 2, (double[]){3, 4}));
  underdetermined(sparse(1, 2, (double[]){3, 4}));
  structured_solves();
  structured_factorizations();
  return finish();
}
