/* Each method and ordering that is chosen by its name gives the right answer from C. */
#include "check.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static orthant_options* options = NULL;
static orthant_result* result = NULL;

/* Starts a call with only this option set. */
static void choose(const char* name, const char* value) {
  orthant_options_destroy(options);
  orthant_result_destroy(result);
  result = NULL;
  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, name, value));
}

static int32_t parabola(void* user, double x, double* value) {
  *value = x * x - 2 * x;
  return user != NULL;
}

static void test_linear(const orthant_matrix* a) {
  const double b[] = {6, 7};
  const char* const krylov[] = {"cg", "minres", "gmres", "fgmres", "bicgstab"};
  const char* const fits[] = {"qr", "normal", "svd", "lsqr", "lsmr"};
  const char* const orderings[] = {"natural", "rcm", "amd", "colamd", "nested_dissection"};
  for (size_t k = 0; k < COUNT(krylov); ++k) {
    choose("method", krylov[k]);
    OK(orthant_solve(a, b, 2, 1, 2, options, &result));
    NEAR(array_of(result, "x"), 1, 2);
  }
  for (size_t k = 0; k < COUNT(fits); ++k) {
    choose("method", fits[k]);
    OK(orthant_least_squares(a, b, 2, 1, 2, options, &result));
    NEAR(array_of(result, "x"), 1, 2);
  }
  for (size_t k = 0; k < COUNT(orderings); ++k) {
    choose("ordering", orderings[k]);
    OK(orthant_solve(a, b, 2, 1, 2, options, &result));
    CHECK(has_text(result, "ordering", orderings[k]));
    NEAR(array_of(result, "x"), 1, 2);
  }
}

static void test_spectra(void) {
  const double largest = 4 + 4 * cos(acos(-1) / 9);
  orthant_matrix* a = NULL;
  OK(orthant_matrix_generate("poisson2d", 8, NULL, &a));
  choose("method", "krylov_schur");
  OK(orthant_eigs(a, options, &result));
  CHECK(has_text(result, "method", "krylov_schur"));
  NEAR(array_of(result, "values"), largest);
  choose("method", "randomized");
  OK(orthant_truncated_svd(a, options, &result));
  CHECK(has_text(result, "method", "randomized"));
  NEAR(array_of(result, "values"), largest);
  OK(orthant_matrix_destroy(a));
}

static void test_minimize(const orthant_matrix* h) {
  const char* const methods[] = {"gradient_descent", "steepest_l1", "heavy_ball", "nesterov", "fletcher_reeves",
                                 "polak_ribiere",    "hager_zhang", "bfgs",       "dfp",      "lbfgs",
                                 "lbfgsb",           "newton",      "newton_cg",  "dogleg",   "steihaug",
                                 "trust_exact"};
  const char* const searches[] = {"fixed", "exact", "armijo", "goldstein", "wolfe", "strong_wolfe"};
  orthant_objective* f = NULL;
  OK(orthant_objective_create_quadratic(h, (const double[]){-6, -7}, 2, &f));
  for (size_t k = 0; k < COUNT(methods) + COUNT(searches); ++k) {
    const char* method = k < COUNT(methods) ? methods[k] : "gradient_descent";
    choose("method", method);
    if (k >= COUNT(methods)) OK(orthant_options_set_text(options, "line_search", searches[k - COUNT(methods)]));
    OK(orthant_options_set_real(options, "lipschitz", 5));
    OK(orthant_options_set_real(options, "strong_convexity", 2));
    OK(orthant_minimize(f, (const double[]){0, 0}, 2, options, &result));
    CHECK(has_text(result, "method", method));
    NEAR(array_of(result, "x"), 1, 2);
  }
  OK(orthant_objective_destroy(f));
}

static void test_one_variable(void) {
  const char* const minima[] = {"golden_section", "bisection", "brent", "cubic", "newton", "branch_and_bound"};
  const char* const roots[] = {"bisection", "brent", "newton"};
  const double interval[] = {0.5, 3};
  for (size_t k = 0; k < COUNT(minima); ++k) {
    choose("method", minima[k]);
    OK(orthant_options_set_real(options, "lipschitz", 4));
    OK(orthant_minimize_scalar(parabola, NULL, NULL, NULL, interval, 2, options, &result));
    CHECK(fabs(real_of(result, "value") + 1) < 1e-5);
  }
  for (size_t k = 0; k < COUNT(roots); ++k) {
    choose("method", roots[k]);
    OK(orthant_find_root(parabola, NULL, NULL, interval, 2, options, &result));
    CHECK(fabs(real_of(result, "x") - 2) < 1e-11);
  }
}

int main(void) {
  orthant_matrix* a = sparse(2, 2, (const double[]){4, 1, 1, 3});
  test_linear(a);
  test_spectra();
  test_minimize(a);
  test_one_variable();
  orthant_matrix_destroy(a);
  orthant_options_destroy(options);
  orthant_result_destroy(result);
  return finish();
}
