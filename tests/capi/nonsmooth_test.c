/* Proximal operators and the nonsmooth methods from C. */
#include "check.h"

static int32_t absolute(void* user, const double* x, int64_t n, double* value, double* gradient) {
  if (user != NULL && --*(int*)user < 0) return 7;
  *value = 0;
  for (int64_t j = 0; j < n; ++j) {
    *value += fabs(x[j]);
    if (gradient != NULL) gradient[j] = x[j] < 0 ? -1 : 1;
  }
  return 0;
}

static int32_t shrink_one(void* user, int64_t j, double v, double step, double* result) {
  (void)user;
  *result = step == 0 ? fabs(v) : v - fmax(-step, fmin(v, step));
  return j == 1 || j == 2 ? 0 : 1;
}

static int32_t shrink(void* user, const double* v, int64_t n, double step, double* x) {
  for (int64_t j = 0; j < n; ++j) shrink_one(user, j + 1, v[j], step, &x[j]);
  return 0;
}

/* Of |x - (3, 0.5)|^2 / 2. */
static int32_t partial(void* user, const double* x, int64_t n, int64_t j, double* derivative) {
  (void)user;
  *derivative = x[j] - (j == 0 ? 3 : 0.5);
  return n == 2 ? 0 : 1;
}

static orthant_options* with_method(const char* method) {
  orthant_options* options = NULL;
  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, "method", method));
  return options;
}

static void operators(void) {
  orthant_options* parameters = NULL;
  orthant_proximal* g = NULL;
  orthant_proximal* dual = NULL;
  orthant_objective* smooth = NULL;
  orthant_matrix* a = dense(1, 2, (const double[]){1, 1});
  double x[2] = {3, -4};
  double value = 0;
  OK(orthant_options_create(&parameters));
  OK(orthant_options_set_real(parameters, "weight", 2.5));
  OK(orthant_proximal_create("l2", parameters, &g));
  OK(orthant_proximal_create_conjugate(g, &dual));
  OK(orthant_objective_create_envelope(g, 1, &smooth));
  OK(orthant_proximal_value(g, x, 2, &value));
  CHECK(value == 12.5);
  OK(orthant_proximal_destroy(g));
  OK(orthant_objective_evaluate(smooth, (const double[]){3, -4}, 2, &value, x));
  NEAR(x, 1.5, -2);
  OK(orthant_proximal_apply(dual, (const double[]){0, 9}, 2, 1, x));
  NEAR(x, 0, 2.5);
  OK(orthant_objective_destroy(smooth));

  OK(orthant_proximal_create_affine_set(a, (const double[]){0.5}, 1, &g));
  OK(orthant_proximal_apply(g, x, 2, 1, x));
  NEAR(x, -1, 1.5);
  OK(orthant_objective_create_smoothed(a, (const double[]){2}, 1, NULL, 0.1, &smooth));
  OK(orthant_objective_evaluate(smooth, x, 2, &value, NULL));
  CHECK(fabs(value + 1.5) < 1e-12);
  OK(orthant_proximal_destroy(g));
  FAILS(orthant_proximal_create("simplex", parameters, &g), INVALID_ARGUMENT, "no parameter 'weight'");
  FAILS(orthant_proximal_create("simplx", NULL, &g), INVALID_ARGUMENT, "simplex");
  FAILS(orthant_options_set_real(parameters, "weight", -1), INVALID_ARGUMENT, "weight");
  OK(orthant_objective_destroy(smooth));
  OK(orthant_proximal_destroy(dual));
  OK(orthant_matrix_destroy(a));
  OK(orthant_options_destroy(parameters));
}

static void methods(void) {
  const char* composite[] = {"proximal_gradient", "accelerated", "proximal_newton", "coordinate"};
  const double zeros[2] = {0, 0};
  orthant_matrix* identity = dense(2, 2, (const double[]){1, 0, 0, 1});
  orthant_objective* f = NULL;
  orthant_proximal* own = NULL;
  orthant_proximal* separable = NULL;
  orthant_result* result = NULL;
  OK(orthant_objective_create_least_squares(identity, (const double[]){3, 0.5}, 2, &f));
  OK(orthant_objective_set_partials(f, partial, 0));
  OK(orthant_proximal_create_custom(absolute, shrink, NULL, &own));
  OK(orthant_proximal_create_separable(shrink_one, 1, NULL, &separable));
  for (int k = 0; k < 4; ++k) {
    orthant_options* options = with_method(composite[k]);
    OK(orthant_minimize_composite(f, k < 3 ? own : separable, zeros, 2, options, &result));
    NEAR(array_of(result, "x"), 2, 0);
    CHECK(has_text(result, "method", composite[k]) && fabs(real_of(result, "objective") - 2.625) < 1e-9);
    OK(orthant_result_destroy(result));
    OK(orthant_options_destroy(options));
  }
  for (int k = 0; k < 3; ++k) { /* dual ascent needs both terms strongly convex, so f is on both sides */
    orthant_options* options = with_method((const char*[]){"admm", "multipliers", "dual_ascent"}[k]);
    OK(orthant_minimize_split(f, NULL, k < 2 ? NULL : f, own, NULL, NULL, zeros, 2, options, &result));
    NEAR(array_of(result, "z"), k < 2 ? 2 : 2.5, 0);
    OK(orthant_result_destroy(result));
    OK(orthant_options_destroy(options));
  }
  OK(orthant_minimize_consensus((const orthant_objective*[]){f, f}, NULL, 2, own, zeros, 2, NULL, &result));
  NEAR(array_of(result, "x"), 2.5, 0);
  OK(orthant_result_destroy(result));
  OK(orthant_proximal_destroy(own));
  OK(orthant_proximal_destroy(separable));
  OK(orthant_objective_destroy(f));
  OK(orthant_matrix_destroy(identity));
}

static void subgradients(void) {
  int calls_left = 1000;
  orthant_objective* f = NULL;
  orthant_program* constraints = NULL;
  orthant_proximal* set = NULL;
  orthant_result* result = NULL;
  double x[2] = {0, -3};
  OK(orthant_objective_create(absolute, 1, &calls_left, &f));
  OK(orthant_program_create((const double[]){0, 0}, 2, &constraints));
  OK(orthant_program_set_array(constraints, "lower", (const double[]){1, -5}, 2));
  OK(orthant_proximal_create_polyhedron(constraints, &set));
  OK(orthant_proximal_apply(set, x, 2, 1, x));
  NEAR(x, 1, -3);
  OK(orthant_minimize_convex(f, x, 2, constraints, NULL, &result));
  NEAR(array_of(result, "x"), 1, 0);
  CHECK(fabs(real_of(result, "lower_bound") - 1) < 1e-7);
  OK(orthant_result_destroy(result));
  for (int k = 0; k < 2; ++k) {
    orthant_options* options = with_method(k == 0 ? "cutting_plane" : "subgradient");
    OK(orthant_options_set_real(options, "optimum", 1));
    OK(orthant_minimize_convex(f, x, 2, constraints, options, &result));
    CHECK(fabs(array_of(result, "x")[0] - 1) + fabs(array_of(result, "x")[1]) < 1e-6);
    OK(orthant_result_destroy(result));
    OK(orthant_options_destroy(options));
  }
  calls_left = 1;
  OK(orthant_minimize_convex(f, x, 2, NULL, NULL, &result));
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_CALLBACK_FAILED && real_of(result, "objective") == 4);
  OK(orthant_result_destroy(result));
  OK(orthant_proximal_destroy(set));
  OK(orthant_program_destroy(constraints));
  OK(orthant_objective_destroy(f));
}

int main(void) {
  operators();
  methods();
  subgradients();
  return finish();
}
