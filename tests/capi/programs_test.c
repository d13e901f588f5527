/* Linear, quadratic and semidefinite programs from C. */
#include "check.h"

static void solve_change_and_solve_again(void) {
  orthant_program* program = NULL;
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  orthant_matrix* a = dense(3, 2, (const double[]){1, 0, 3, 0, 2, 2});
  OK(orthant_program_create((const double[]){3, 5}, 2, &program));
  OK(orthant_program_set_matrix(program, "a", a));
  OK(orthant_program_set_array(program, "row_upper", (const double[]){4, 12, 18}, 3));
  OK(orthant_program_set_array(program, "lower", (const double[]){0, 0}, 2));
  OK(orthant_program_set_constant(program, 1));
  OK(orthant_program_set_maximize(program, 1));
  OK(orthant_optimize(program, NULL, &result));
  NEAR(array_of(result, "x"), 2, 6);
  NEAR(array_of(result, "row_multipliers"), 0, 1.5, 1);
  CHECK(fabs(real_of(result, "objective") - 37) < 1e-7 && has_text(result, "method", "active_set"));
  OK(orthant_result_destroy(result));

  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, "method", "interior_point"));
  OK(orthant_options_set_real(options, "tolerance", 1e-10));
  OK(orthant_program_solve(program, options, &result));
  CHECK(integer_of(result, "analyses") == 1);
  OK(orthant_result_destroy(result));
  OK(orthant_program_set_array(program, "c", (const double[]){5, 1}, 2));
  OK(orthant_program_solve(program, options, &result));
  CHECK(integer_of(result, "analyses") == 0);
  NEAR(array_of(result, "x"), 4, 3);
  OK(orthant_result_destroy(result));

  OK(orthant_program_set_array(program, "lower", (const double[]){5, 0}, 2));
  OK(orthant_program_solve(program, options, &result));
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_PRIMAL_INFEASIBLE && array_of(result, "certificate")[0] < 0);
  OK(orthant_result_destroy(result));

  FAILS(orthant_program_set_array(program, "lowr", NULL, 0), INVALID_ARGUMENT, "lower");
  OK(orthant_program_set_matrix(program, "q", a));
  FAILS(orthant_optimize(program, NULL, &result), SIZE_MISMATCH, "Q");
  FAILS(orthant_program_solve(NULL, NULL, &result), INVALID_ARGUMENT, "null");
  OK(orthant_options_destroy(options));
  OK(orthant_matrix_destroy(a));
  OK(orthant_program_destroy(program));
}

static void write_and_read(void) {
  orthant_program* program = NULL;
  orthant_result* result = NULL;
  orthant_matrix* q = sparse(2, 2, (const double[]){2, 1, 1, 2});
  const char* name = NULL;
  OK(orthant_program_create((const double[]){-3, -3}, 2, &program));
  OK(orthant_program_set_matrix(program, "q", q));
  OK(orthant_program_set_array(program, "upper", (const double[]){0, HUGE_VAL}, 2));
  OK(orthant_program_write_mps(program, "programs_test.mps"));
  OK(orthant_program_destroy(program));
  OK(orthant_matrix_destroy(q));

  FAILS(orthant_program_read_sdpa("programs_test.mps", NULL, &program), FILE_FORMAT, "line 1");
  OK(orthant_program_read_mps("programs_test.mps", NULL, &program));
  CHECK(remove("programs_test.mps") == 0);
  OK(orthant_program_describe(program, &result));
  NEAR(array_of(result, "c"), -3, -3);
  OK(orthant_result_get_item(result, "column_names", 1, &name));
  CHECK(strcmp(name, "C2") == 0);
  OK(orthant_result_destroy(result));
  OK(orthant_program_get_matrix(program, "q", &q));
  OK(orthant_program_set_matrix(program, "q", q));
  OK(orthant_optimize(program, NULL, &result));
  NEAR(array_of(result, "x"), 0, 1.5);
  CHECK(has_text(result, "method", "projected_newton"));
  OK(orthant_result_destroy(result));
  OK(orthant_matrix_destroy(q));
  OK(orthant_program_destroy(program));
}

/* The least t for which t I - [0 2; 2 0] is semidefinite. */
static void semidefinite(void) {
  orthant_program* program = NULL;
  orthant_result* result = NULL;
  OK(orthant_program_create_semidefinite((const double[]){1}, 1, (const int64_t[]){2}, 1, (const int64_t[]){0, 1, 1},
                                         (const int64_t[]){1, 1, 1}, (const int64_t[]){1, 1, 2},
                                         (const int64_t[]){2, 1, 2}, (const double[]){2, 1, 1}, 3, 1, &program));
  OK(orthant_program_solve(program, NULL, &result));
  NEAR(array_of(result, "x"), 2);
  NEAR(array_of(result, "dual_block_1"), 0.5, 0.5, 0.5, 0.5);
  FAILS(orthant_program_set_constant(program, 1), INVALID_ARGUMENT, "semidefinite");
  OK(orthant_result_destroy(result));
  OK(orthant_program_destroy(program));
}

/* The point of x + y = 2 nearest to 0. */
static void equalities_alone(void) {
  orthant_program* program = NULL;
  orthant_result* result = NULL;
  orthant_matrix* q = dense(2, 2, (const double[]){1, 0, 0, 1});
  orthant_matrix* a = dense(1, 2, (const double[]){1, 1});
  OK(orthant_program_create((const double[]){0, 0}, 2, &program));
  OK(orthant_program_set_matrix(program, "q", q));
  OK(orthant_program_set_matrix(program, "a", a));
  OK(orthant_program_set_array(program, "row_lower", (const double[]){2}, 1));
  OK(orthant_program_set_array(program, "row_upper", (const double[]){2}, 1));
  OK(orthant_optimize(program, NULL, &result));
  NEAR(array_of(result, "x"), 1, 1);
  CHECK(has_text(result, "method", "kkt"));
  OK(orthant_result_destroy(result));
  OK(orthant_matrix_destroy(q));
  OK(orthant_matrix_destroy(a));
  OK(orthant_program_destroy(program));
}

/* x >= 2 and -x >= -1 add up to 0 >= 1. */
static void semidefinite_certificate(void) {
  orthant_program* program = NULL;
  orthant_result* result = NULL;
  const int64_t places[] = {0, 1, 0, 1};
  OK(orthant_program_create_semidefinite((const double[]){0}, 1, (const int64_t[]){-2}, 1,
                                         (const int64_t[]){0, 0, 1, 1}, (const int64_t[]){0, 0, 0, 0}, places, places,
                                         (const double[]){2, -1, 1, -1}, 4, 0, &program));
  OK(orthant_optimize(program, NULL, &result));
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_PRIMAL_INFEASIBLE);
  NEAR(array_of(result, "dual_block_1"), 1, 1);
  OK(orthant_result_destroy(result));
  OK(orthant_program_destroy(program));
}

int main(void) {
  solve_change_and_solve_again();
  write_and_read();
  equalities_alone();
  semidefinite();
  semidefinite_certificate();
  return finish();
}
