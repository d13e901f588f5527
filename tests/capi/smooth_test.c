/* Smooth optimisation from C. Most cases minimise (x - 3)^2 + (y + 1)^2. */
#include "check.h"

static const double origin[] = {0, 0};

/* `user` counts down to a failure, if it is given. */
static int32_t bowl(void* user, const double* x, int64_t n, double* value, double* gradient) {
  *value = pow(x[0] - 3, 2) + pow(x[1] + 1, 2);
  if (gradient != NULL) {
    gradient[0] = 2 * (x[0] - 3);
    gradient[1] = 2 * (x[1] + 1);
  }
  return n != 2 || (user != NULL && --*(int*)user == 0);
}

static int32_t twice_identity(void* user, const double* x, int64_t n, double* values, int64_t rows, int64_t cols) {
  values[0] = values[rows * cols - 1] = 2;
  return user != NULL || x == NULL || n != cols;
}

static int32_t sparse_twice_identity(void* user, const double* x, int64_t n, orthant_matrix** matrix) {
  *matrix = sparse(n, n, (const double[]){2, 0, 0, 2});
  return user != NULL || x == NULL;
}

static int32_t low_rank(void* user, const double* x, int64_t n, double* diagonal, double* factor, int64_t rank) {
  diagonal[0] = factor[0] = 1;
  diagonal[n - 1] = 2;
  return user != NULL || x == NULL || rank != 1;
}

static int32_t doubled(void* user, const double* x, int64_t n, const double* v, double* product) {
  for (int64_t i = 0; i < n; ++i) product[i] = 2 * v[i];
  return user != NULL || x == NULL;
}

static int32_t offsets(void* user, const double* x, int64_t n, double* r, int64_t count) {
  r[0] = 2 * (x[0] - 3);
  r[1] = 2 * (x[1] + 1);
  return user != NULL || n != count;
}

static int32_t resistor(void* user, int64_t arc, double flow, double* value, double* slope, double* curvature) {
  *curvature = (double)arc;
  *slope = *curvature * flow;
  *value = *slope * flow / 2;
  return user != NULL;
}

static int32_t distance_to_terms(void* user, const double* x, int64_t n, const int64_t* terms, int64_t count,
                                 double* value, double* gradient) {
  *value = gradient[0] = 0;
  for (int64_t k = 0; k < count; ++k) {
    *value += pow(x[0] - (double)terms[k], 2) / 2 / (double)count;
    gradient[0] += (x[0] - (double)terms[k]) / (double)count;
  }
  return user != NULL || n != 1;
}

static int32_t cosine(void* user, double x, double* value) {
  *value = cos(x);
  return user != NULL;
}

static orthant_result* result = NULL;

/* The place for a new result. */
static orthant_result** next(void) {
  orthant_result_destroy(result);
  return &result;
}

static void check_minimum(const orthant_objective* f, const orthant_options* options, const char* method) {
  OK(orthant_minimize(f, origin, 2, options, next()));
  CHECK(has_text(result, "method", method));
  NEAR(array_of(result, "x"), 3, -1);
}

static void test_minimize(void) {
  orthant_objective* f = NULL;
  orthant_options* options = NULL;
  orthant_matrix* row = dense(1, 2, (const double[]){1, 1});
  orthant_matrix* h = dense(2, 2, (const double[]){2, 0, 0, 2});
  OK(orthant_options_create(&options));
  OK(orthant_objective_create(bowl, 1, NULL, &f));
  check_minimum(f, NULL, "lbfgs");
  OK(orthant_objective_set_hessian_product(f, doubled));
  check_minimum(f, NULL, "steihaug");
  OK(orthant_objective_set_dense_hessian(f, twice_identity));
  check_minimum(f, NULL, "newton");
  OK(orthant_objective_set_sparse_hessian(f, sparse_twice_identity));
  check_minimum(f, NULL, "newton");
  OK(orthant_objective_set_low_rank_hessian(f, low_rank, 1));
  OK(orthant_objective_set_quadratic(f, 1));
  check_minimum(f, NULL, "newton");
  OK(orthant_check_derivatives(f, origin, 2, next()));
  CHECK(real_of(result, "hessian_error") < 1e-6);
  OK(orthant_minimize_with_equalities(f, origin, 2, row, origin, 1, NULL, next()));
  NEAR(array_of(result, "x"), 2, -2);
  NEAR(array_of(result, "multipliers"), 2);

  OK(orthant_options_set_array(options, "lower", origin, 2));
  OK(orthant_minimize(f, origin, 2, options, next()));
  NEAR(array_of(result, "x"), 3, 0);
  OK(orthant_options_unset(options, "lower"));
  OK(orthant_objective_destroy(f));

  OK(orthant_objective_create_quadratic(h, (const double[]){-6, 2}, 2, &f));
  OK(orthant_options_set_text(options, "method", "steepest_quadratic"));
  OK(orthant_options_set_operator(options, "inverse_metric", h));
  check_minimum(f, options, "steepest_quadratic");
  FAILS(orthant_minimize(NULL, origin, 2, NULL, next()), INVALID_ARGUMENT, "objective is null");
  FAILS(orthant_objective_set_low_rank_hessian(f, low_rank, -1), INVALID_ARGUMENT, "rank");
  OK(orthant_objective_destroy(f));
  OK(orthant_options_destroy(options));
  OK(orthant_matrix_destroy(row));
  OK(orthant_matrix_destroy(h));
}

static void test_failing_callback(void) {
  for (int32_t has_gradient = 0; has_gradient < 2; ++has_gradient) {
    int calls_left = 2;
    orthant_objective* f = NULL;
    OK(orthant_objective_create(bowl, has_gradient, &calls_left, &f));
    OK(orthant_minimize(f, origin, 2, NULL, next()));
    CHECK(integer_of(result, "status") == ORTHANT_STATUS_CALLBACK_FAILED);
    NEAR(array_of(result, "x"), 0, 0);
    CHECK(real_of(result, "objective") == 10);
    CHECK(calls_left == 0);
    OK(orthant_objective_destroy(f));
  }
}

static void test_residuals(void) {
  orthant_residuals* r = NULL;
  OK(orthant_residuals_create(2, offsets, NULL, &r));
  OK(orthant_residuals_set_dense_jacobian(r, twice_identity));
  OK(orthant_nonlinear_least_squares(r, origin, 2, NULL, next()));
  NEAR(array_of(result, "x"), 3, -1);
  OK(orthant_residuals_set_sparse_jacobian(r, sparse_twice_identity));
  OK(orthant_solve_nonlinear(r, origin, 2, NULL, next()));
  NEAR(array_of(result, "x"), 3, -1);
  OK(orthant_residuals_destroy(r));
}

static void test_ready_made(void) {
  orthant_matrix* ends = dense(2, 1, (const double[]){1, -1});
  orthant_matrix* row = sparse(1, 2, (const double[]){1, 2});
  orthant_matrix* weights = dense(2, 2, (const double[]){1, 0, 0, 2});
  orthant_options* options = NULL;
  OK(orthant_analytic_center(ends, (const double[]){5, -1}, 2, NULL, next()));
  NEAR(array_of(result, "x"), 3);
  OK(orthant_equality_center(row, (const double[]){4}, 1, NULL, next()));
  NEAR(array_of(result, "x"), 2, 1);
  OK(orthant_matrix_center((const orthant_matrix* const[]){weights}, (const double[]){4}, 1, NULL, next()));
  NEAR(array_of(result, "x"), 2, 0, 0, 1);
  OK(orthant_minimize_flow((const int64_t[]){1, 1}, (const int64_t[]){2, 2}, 2, 1, (const double[]){3, -3}, 2, resistor,
                           NULL, NULL, next()));
  NEAR(array_of(result, "x"), 2, 1);
  OK(orthant_options_create(&options));
  OK(orthant_options_set_real(options, "step_size", 1));
  OK(orthant_minimize_sum(5, 1, distance_to_terms, NULL, origin, 1, options, next()));
  NEAR(array_of(result, "x"), 3);
  OK(orthant_options_destroy(options));
  OK(orthant_matrix_destroy(ends));
  OK(orthant_matrix_destroy(row));
  OK(orthant_matrix_destroy(weights));
}

static void test_one_variable(void) {
  const double pi = acos(-1);
  double found[2];
  OK(orthant_bracket_minimum(cosine, NULL, 1, 0.5, &found[0], &found[1]));
  CHECK(found[0] < pi && pi < found[1]);
  OK(orthant_minimize_scalar(cosine, NULL, NULL, NULL, found, 2, NULL, next()));
  CHECK(fabs(real_of(result, "x") - pi) < 1e-7);
  OK(orthant_find_root(cosine, NULL, NULL, (const double[]){1.5}, 1, NULL, next()));
  CHECK(fabs(real_of(result, "x") - pi / 2) < 1e-11);
  OK(orthant_fixed_point(cosine, NULL, 1, NULL, next()));
  CHECK(fabs(real_of(result, "x") - 0.7390851332) < 1e-10);
  OK(orthant_fixed_point(cosine, found, 1, NULL, next()));
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_CALLBACK_FAILED);
  FAILS(orthant_find_root(cosine, NULL, NULL, found, 3, NULL, next()), INVALID_ARGUMENT, "where");
  OK(orthant_convergence_order((const double[]){1e-1, 1e-2, 1e-4, 1e-8}, 4, found));
  NEAR(found, 2);
}

int main(void) {
  test_minimize();
  test_failing_callback();
  test_residuals();
  test_ready_made();
  test_one_variable();
  orthant_result_destroy(result);
  return finish();
}
