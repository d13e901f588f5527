#include "check.h"

static const double entries[] = {4, 1, 1, 3};
static const double b[] = {6, 7};

/* Fails once its budget of calls is spent. */
static int32_t apply(void* user, const double* x, int64_t x_length, double* y, int64_t y_length) {
  int* budget = user;
  CHECK(x_length == 2 && y_length == 2 && *budget >= 0);
  y[0] = 4 * x[0] + x[1];
  y[1] = x[0] + 3 * x[1];
  return (*budget)-- > 0 ? 0 : 7;
}

static int32_t stop(void* user, int64_t iteration, double measure, const double* x, int64_t x_length) {
  CHECK(iteration == 1 && measure > 0 && x_length == 2);
  *(double*)user = x[0];
  return 1;
}

static void direct(orthant_matrix* a) {
  orthant_result* result = NULL;
  int32_t present = -1;
  double x[1];
  OK(orthant_solve(a, (double[]){6, 7, -1, 4, 1, -1}, 2, 2, 3, NULL, &result));
  NEAR(array_of(result, "x"), 1, 2, 1, 0);
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_CONVERGED && has_text(result, "status", "converged"));
  CHECK(has_text(result, "method", "cholesky") && real_of(result, "backward_error") < 1e-15);
  CHECK(fabs(real_of(result, "condition_estimate") - 25.0 / 11) < 1e-12);
  OK(orthant_result_has(result, "preconditioner", &present));
  CHECK(present == 0);
  FAILS(orthant_result_get_real(result, "backwards_error", x), INVALID_ARGUMENT, "did you mean 'backward_error'");
  FAILS(orthant_result_get_real(result, "method", x), INVALID_ARGUMENT, "not a number");
  FAILS(orthant_result_get_array(result, "x", x, 1), SIZE_MISMATCH, "x has 4");
  orthant_result_destroy(result);

  FAILS(orthant_solve(a, b, 1, 1, 1, NULL, &result), SIZE_MISMATCH, "b has 1");
  FAILS(orthant_solve(a, (double[]){1, INFINITY}, 2, 1, 2, NULL, &result), NON_FINITE, "b[1]");
  FAILS(orthant_solve(NULL, b, 2, 1, 2, NULL, &result), INVALID_ARGUMENT, "null");
  CHECK(result == NULL);
  orthant_matrix_destroy(a);
}

static void matrix_free(void) {
  int budget = 100;
  double seen = 0;
  orthant_matrix* stored = sparse(2, 2, entries);
  orthant_matrix* a = NULL;
  orthant_matrix* jacobi = NULL;
  orthant_options* options = NULL;
  orthant_workspace* workspace = NULL;
  orthant_result* result[3] = {NULL};
  OK(orthant_matrix_create_operator(2, 2, apply, NULL, &budget, &a));
  OK(orthant_preconditioner_create(stored, "jacobi", NULL, &jacobi));
  orthant_matrix_destroy(stored);
  OK(orthant_options_create(&options));
  OK(orthant_workspace_create(&workspace));
  OK(orthant_options_set_text(options, "method", "cg"));
  OK(orthant_options_set_operator(options, "custom_preconditioner", jacobi));
  OK(orthant_options_set_workspace(options, workspace));
  OK(orthant_solve(a, b, 2, 1, 2, options, &result[0]));
  NEAR(array_of(result[0], "x"), 1, 2);
  CHECK(integer_of(result[0], "iterations") == 2 && has_text(result[0], "preconditioner", "custom"));

  OK(orthant_options_set_array(options, "start", (double[]){1, 2}, 2));
  OK(orthant_solve(a, b, 2, 1, 2, options, &result[1]));
  CHECK(integer_of(result[1], "iterations") == 0);
  OK(orthant_options_unset(options, "start"));

  OK(orthant_options_set_monitor(options, stop, &seen));
  OK(orthant_solve(a, b, 2, 1, 2, options, &result[2]));
  CHECK(integer_of(result[2], "status") == ORTHANT_STATUS_STOPPED && array_of(result[2], "x")[0] == seen);
  for (int k = 0; k < 3; ++k) orthant_result_destroy(result[k]);

  budget = 0;
  FAILS(orthant_solve(a, b, 2, 1, 2, options, &result[0]), CALLBACK, "returned 7");
  orthant_options_destroy(options);
  orthant_workspace_destroy(workspace);
  orthant_matrix_destroy(jacobi);
  orthant_matrix_destroy(a);
}

static void options_and_warnings(void) {
  orthant_matrix* a = dense(2, 2, (double[]){1, 1, 1, 1 + 3e-16});
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  const char* warning = "";
  OK(orthant_options_create(&options));
  FAILS(orthant_options_set_real(options, "tolerence", 1e-3), INVALID_ARGUMENT, "did you mean 'tolerance'");
  FAILS(orthant_options_set_real(options, "tolerance", -1), INVALID_ARGUMENT, "tolerance is -1");
  FAILS(orthant_options_set_text(options, "method", "magic"), INVALID_ARGUMENT, "one of auto");
  FAILS(orthant_options_set_integer(options, NULL, 1), INVALID_ARGUMENT, "name is null");
  OK(orthant_options_set_integer(options, "mixed_precision", 0));
  OK(orthant_solve(a, (double[]){1, 1}, 2, 1, 2, options, &result));
  OK(orthant_result_get_item(result, "warnings", 0, &warning));
  CHECK(strstr(warning, "no digit") != NULL);
  FAILS(orthant_result_get_item(result, "warnings", 5, &warning), INVALID_ARGUMENT, "warnings");
  orthant_result_destroy(result);

  OK(orthant_options_set_text(options, "pivoting", "columns"));
  FAILS(orthant_solve(a, b, 2, 1, 2, options, &result), INVALID_ARGUMENT, "not among the solve options");
  orthant_options_destroy(options);
  orthant_matrix_destroy(a);
}

static void library(void) {
  orthant_result* info = NULL;
  int32_t threads = 0;
  OK(orthant_set_thread_count(1));
  OK(orthant_get_thread_count(&threads));
  OK(orthant_system_info(&info));
  CHECK(threads == 1 && integer_of(info, "threads") == 1);
  FAILS(orthant_set_thread_count(-1), INVALID_ARGUMENT, "threads is -1");
  orthant_result_destroy(info);
}

int main(void) {
  direct(dense(2, 2, entries));
  direct(sparse(2, 2, entries));
  matrix_free();
  options_and_warnings();
  library();
  return finish();
}
