/* Constrained optimisation from C. */
#include "check.h"

/* |x - (3, 4)|^2 / 2, failing when the count that `user` points to runs out. */
static int32_t distance(void* user, const double* x, int64_t n, double* value, double* gradient) {
  if (n != 2 || (user != NULL && --*(int*)user < 0)) return 1;
  *value = ((x[0] - 3) * (x[0] - 3) + (x[1] - 4) * (x[1] - 4)) / 2;
  for (int j = 0; j < 2 && gradient != NULL; ++j) gradient[j] = x[j] - 3 - j;
  return 0;
}

static int32_t unit_hessian(void* user, const double* x, int64_t n, double* values, int64_t rows, int64_t cols) {
  (void)user, (void)x, (void)n, (void)cols;
  values[0] = values[rows + 1] = 1;
  return 0;
}

static int32_t squared_norm(void* user, const double* x, int64_t n, double* c, int64_t count) {
  (void)user, (void)n, (void)count;
  c[0] = x[0] * x[0] + x[1] * x[1];
  return 0;
}

static int32_t norm_jacobian(void* user, const double* x, int64_t n, double* values, int64_t rows, int64_t cols) {
  (void)user, (void)rows, (void)cols;
  for (int64_t j = 0; j < n; ++j) values[j] = 2 * x[j];
  return 0;
}

static int32_t norm_hessian(void* user, const double* x, int64_t n, const double* weights, int64_t count,
                            orthant_matrix** matrix) {
  (void)user, (void)x, (void)count;
  return orthant_matrix_create_dense((const double[]){2 * weights[0], 0, 0, 2 * weights[0]}, n, n, n, matrix);
}

static int32_t corner(void* user, const double* cost, int64_t n, double* vertex, int64_t length) {
  (void)user, (void)length;
  for (int64_t j = 0; j < n; ++j) vertex[j] = cost[j] > 0 ? 0 : 1;
  return 0;
}

static const double origin[2] = {0, 0};

static void nonlinear(void) {
  const char* methods[] = {"sqp", "interior_point", "barrier", "augmented_lagrangian"};
  int calls_left = 0;
  orthant_objective* f = NULL;
  orthant_residuals* c = NULL;
  orthant_nonlinear_program* program = NULL;
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  int64_t active = -1;
  OK(orthant_objective_create(distance, 1, &calls_left, &f));
  OK(orthant_objective_set_dense_hessian(f, unit_hessian));
  OK(orthant_residuals_create(1, squared_norm, NULL, &c));
  OK(orthant_residuals_set_dense_jacobian(c, norm_jacobian));
  OK(orthant_nonlinear_program_create(f, NULL, &program));
  OK(orthant_nonlinear_program_set_constraints(program, c, (const double[]){-HUGE_VAL}, (const double[]){1}, 1,
                                               norm_hessian));
  OK(orthant_options_create(&options));
  for (int k = 0; k < 4; ++k) {
    OK(orthant_options_set_text(options, "method", methods[k]));
    calls_left = 100000;
    OK(orthant_minimize_constrained(program, origin, 2, options, &result));
    NEAR(array_of(result, "x"), 0.6, 0.8);
    NEAR(array_of(result, "constraint_multipliers"), -2);
    CHECK(has_text(result, "method", methods[k]) && real_of(result, "stationarity") <= 1e-8);
    OK(orthant_result_destroy(result));
    calls_left = 3;
    OK(orthant_minimize_constrained(program, origin, 2, options, &result));
    CHECK(integer_of(result, "status") == ORTHANT_STATUS_CALLBACK_FAILED && calls_left == -1);
    CHECK(real_of(result, "objective") <= 12.5);
    OK(orthant_result_destroy(result));
  }
  calls_left = 10;
  OK(orthant_check_kkt(program, (const double[]){0.6, 0.8}, 2, (const double[]){0, 0, -2}, 3, &result));
  OK(orthant_result_get_indices(result, "active_constraints", &active, 1, 1));
  CHECK(active == 1 && real_of(result, "stationarity") < 1e-14);
  OK(orthant_result_destroy(result));
  FAILS(orthant_check_kkt(program, origin, 2, origin, 2, &result), SIZE_MISMATCH, "multipliers");
  OK(orthant_options_destroy(options));
  OK(orthant_nonlinear_program_destroy(program));
  OK(orthant_residuals_destroy(c));
  OK(orthant_objective_destroy(f));
}

static void check_solution(int32_t code, orthant_result** result, double first, double second) {
  OK(code);
  NEAR(array_of(*result, "x"), first, second);
  OK(orthant_result_destroy(*result));
}

/* All on x >= 0 with a sum of at most 3, or on a part of that. */
static void linear(void) {
  const char* methods[] = {"projected_gradient", "rosen", "frank_wolfe"};
  orthant_matrix* row = dense(1, 2, (const double[]){1, 1});
  orthant_matrix* identity = dense(2, 2, (const double[]){1, 0, 0, 1});
  orthant_objective* f = NULL;
  orthant_program* qp = NULL;
  orthant_nonlinear_program* program = NULL;
  orthant_proximal* set = NULL;
  orthant_oracle* oracles[3] = {NULL, NULL, NULL};
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  OK(orthant_objective_create(distance, 1, NULL, &f));
  OK(orthant_program_create((const double[]){-3, -4}, 2, &qp));
  OK(orthant_program_set_matrix(qp, "q", identity));
  OK(orthant_program_set_matrix(qp, "a", row));
  OK(orthant_program_set_array(qp, "row_upper", (const double[]){3}, 1));
  OK(orthant_program_set_array(qp, "lower", origin, 2));
  OK(orthant_nonlinear_program_create(f, qp, &program));
  OK(orthant_options_create(&options));
  for (int k = 0; k < 3; ++k) {
    OK(orthant_options_set_text(options, "method", methods[k]));
    check_solution(orthant_minimize_constrained(program, origin, 2, options, &result), &result, 1, 2);
  }
  check_solution(orthant_optimize_by_dual(qp, NULL, &result), &result, 1, 2);
  check_solution(orthant_minimize_separable((const orthant_objective*[]){f, f}, (const orthant_program*[]){qp, qp}, 2,
                                            (const double[]){6}, (const double[]){6}, 1, NULL, &result),
                 &result, 1, 2);
  orthant_options* start = NULL;
  OK(orthant_options_create(&start));
  OK(orthant_options_set_array(start, "start", (const double[]){5, 5}, 2));
  check_solution(orthant_minimize_separable((const orthant_objective*[]){f}, (const orthant_program*[]){qp}, 1,
                                            (const double[]){3}, (const double[]){3}, 1, start, &result),
                 &result, 1, 2);
  FAILS(orthant_optimize_by_dual(qp, start, &result), INVALID_ARGUMENT, "start");
  OK(orthant_options_destroy(start));
  OK(orthant_proximal_create("simplex", NULL, &set));
  check_solution(orthant_minimize_by_projection(f, set, origin, 2, NULL, &result), &result, 0, 1);
  OK(orthant_oracle_create("simplex", NULL, &oracles[0]));
  OK(orthant_oracle_create_custom(corner, NULL, &oracles[1]));
  OK(orthant_oracle_create_polytope(qp, &oracles[2]));
  for (int k = 0; k < 3; ++k) {
    check_solution(orthant_minimize_by_oracle(f, oracles[k], origin, 2, NULL, &result), &result, k > 0, 1 + (k == 2));
    OK(orthant_oracle_destroy(oracles[k]));
  }
  OK(orthant_proximal_destroy(set));
  OK(orthant_options_destroy(options));
  OK(orthant_nonlinear_program_destroy(program));
  OK(orthant_program_destroy(qp));
  OK(orthant_objective_destroy(f));
  OK(orthant_matrix_destroy(identity));
  OK(orthant_matrix_destroy(row));
}

int main(void) {
  nonlinear();
  linear();
  return finish();
}
