#include <math.h>
#include <orthant.h>
#include <stdio.h>

int main(void) {
  /* [4 1; 1 3] x = [6; 7] */
  const int32_t rows[] = {0, 0, 1, 1};
  const int32_t columns[] = {0, 1, 0, 1};
  const double values[] = {4, 1, 1, 3};
  const double b[] = {6, 7};
  double x[] = {0, 0};
  int64_t status = -1;

  orthant_matrix* a = NULL;
  orthant_options* options = NULL;
  orthant_result* result = NULL;
  if (orthant_matrix_create_coo32(2, 2, rows, columns, values, 4, 0, &a) || orthant_options_create(&options) ||
      orthant_options_set_text(options, "method", "cg") || orthant_options_set_real(options, "tolerance", 1e-12) ||
      orthant_solve(a, b, 2, 1, 2, options, &result) || orthant_result_get_integer(result, "status", &status) ||
      orthant_result_get_array(result, "x", x, 2)) {
    printf("error: %s\n", orthant_last_error());
  }
  orthant_result_destroy(result);
  orthant_options_destroy(options);
  orthant_matrix_destroy(a);

  printf("x = (%g, %g)\n", x[0], x[1]);
  return status == ORTHANT_STATUS_CONVERGED && fabs(x[0] - 1) + fabs(x[1] - 2) < 1e-10 ? 0 : 1;
}
