#include "check.h"

static const double definite[] = {4, 1, 1, 3};
static const double doubled[] = {8, 2, 2, 6};

static void solve_and_refactor(const char* method, orthant_matrix* (*make)(int64_t, int64_t, const double*)) {
  orthant_matrix* a = make(2, 2, definite);
  orthant_matrix* twice = make(2, 2, doubled);
  orthant_matrix* inverse = NULL;
  orthant_factorization* factor = NULL;
  double x[] = {6, 7};
  double measures[3];
  OK(orthant_factorization_create(a, method, NULL, &factor));
  OK(orthant_factorization_solve(factor, ORTHANT_TRANSPOSE, x, 2, 1, 2));
  NEAR(x, 1, 2);
  OK(orthant_factorization_log_determinant(factor, &measures[0], &measures[1]));
  OK(orthant_factorization_condition_estimate(factor, &measures[2]));
  NEAR(measures, log(11), 1, 25.0 / 11);
  FAILS(orthant_factorization_solve(factor, 2, x, 2, 1, 2), INVALID_ARGUMENT, "transpose is 2");

  OK(orthant_factorization_inverse(factor, &inverse));
  OK(orthant_factorization_refactor(factor, twice));
  OK(orthant_factorization_destroy(factor));
  OK(orthant_matrix_apply(inverse, ORTHANT_NO_TRANSPOSE, (double[]){6, 7}, 2, x, 2));
  NEAR(x, 0.5, 1);
  orthant_matrix_destroy(inverse);
  orthant_matrix_destroy(twice);
  orthant_matrix_destroy(a);
}

static void analysis(void) {
  /* An arrow fills completely if its shaft goes first, and not at all if it goes last. */
  const int32_t rows[] = {0, 1, 2, 1, 2};
  const int32_t columns[] = {0, 0, 0, 1, 2};
  orthant_matrix* a = NULL;
  orthant_options* options = NULL;
  OK(orthant_matrix_create_coo32(3, 3, rows, columns, (double[]){9, 1, 1, 9, 9}, 5, 0, &a));
  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, "triangle", "lower"));
  for (int shaft_first = 0; shaft_first < 2; ++shaft_first) {
    orthant_factorization* factor = NULL;
    orthant_result* cost = NULL;
    OK(orthant_options_set_indices(options, "custom_order", shaft_first ? (int64_t[]){1, 2, 3} : (int64_t[]){3, 2, 1},
                                   3, 1));
    OK(orthant_factorization_analyze(a, "cholesky", options, &factor));
    OK(orthant_factorization_describe(factor, &cost));
    CHECK(real_of(cost, "nonzeros") == 5 + shaft_first);
    orthant_result_destroy(cost);
    orthant_factorization_destroy(factor);
  }
  orthant_options_destroy(options);
  orthant_matrix_destroy(a);
}

static void dense_parts(void) {
  orthant_matrix* a = dense(2, 2, (double[]){0, 3, 3, 4});
  orthant_matrix* four = dense(1, 1, (double[]){4});
  orthant_factorization* f[4] = {NULL};
  orthant_result* parts[2] = {NULL};
  int64_t counts[3];
  double column[] = {0, 3};
  FAILS(orthant_factorization_create(a, "cholesky", NULL, &f[0]), NOT_POSITIVE_DEFINITE, "pivot");
  FAILS(orthant_factorization_create(a, "svd", NULL, &f[0]), INVALID_ARGUMENT, "one of lu");

  OK(orthant_factorization_create(a, "ldlt", NULL, &f[0]));
  OK(orthant_factorization_inertia(f[0], &counts[0], &counts[1], &counts[2]));
  CHECK(counts[0] == 1 && counts[1] == 1 && counts[2] == 0);
  FAILS(orthant_factorization_update(f[0], column, 2), INVALID_ARGUMENT, "dense cholesky");

  OK(orthant_factorization_create(a, "lu", NULL, &f[1]));
  OK(orthant_factorization_describe(f[1], &parts[0]));
  NEAR(array_of(parts[0], "upper"), 3, 0, 4, 3);
  OK(orthant_result_get_indices(parts[0], "row_order", counts, 2, 1));
  CHECK(counts[0] == 2 && counts[1] == 1);

  OK(orthant_factorization_create(a, "qr", NULL, &f[2]));
  OK(orthant_factorization_apply_q(f[2], ORTHANT_TRANSPOSE, column, 2, 1, 2));
  NEAR(column, copysign(3, column[0]), 0);

  OK(orthant_factorization_create(four, "cholesky", NULL, &f[3]));
  OK(orthant_factorization_update(f[3], (double[]){3}, 1));
  OK(orthant_factorization_downdate(f[3], (double[]){2}, 1));
  OK(orthant_factorization_describe(f[3], &parts[1]));
  NEAR(array_of(parts[1], "lower"), 3);

  for (int k = 0; k < 4; ++k) orthant_factorization_destroy(f[k]);
  for (int k = 0; k < 2; ++k) orthant_result_destroy(parts[k]);
  orthant_matrix_destroy(four);
  orthant_matrix_destroy(a);
}

int main(void) {
  const char* const methods[] = {"lu", "cholesky", "ldlt", "qr"};
  for (int k = 0; k < 4; ++k) {
    solve_and_refactor(methods[k], dense);
    solve_and_refactor(methods[k], sparse);
  }
  analysis();
  dense_parts();
  return finish();
}
