#include "check.h"

/* Checks a 2 x 2 matrix, column after column, and destroys it. */
static void expect(orthant_matrix* matrix, double a, double b, double c, double d) {
  double values[4] = {0};
  OK(orthant_matrix_get_dense(matrix, values, 2, 2, 2));
  NEAR(values, a, b, c, d);
  OK(orthant_matrix_destroy(matrix));
}

/* [1 2; 0 3] by every route */
static void assembly(void) {
  const double values[] = {1, 2, 3};
  const double padded[] = {1, 0, -1, 2, 3, -1};
  orthant_matrix* m[7] = {NULL};
  OK(orthant_matrix_create_coo32(2, 2, (int32_t[]){1, 1, 2}, (int32_t[]){1, 2, 2}, values, 3, 1, &m[0]));
  OK(orthant_matrix_create_csr32(2, 2, (int32_t[]){0, 2, 3}, (int32_t[]){0, 1, 1}, values, 3, 0, &m[1]));
  OK(orthant_matrix_create_csr64(2, 2, (int64_t[]){1, 3, 4}, (int64_t[]){1, 2, 2}, values, 3, 1, &m[2]));
  OK(orthant_matrix_create_csc32(2, 2, (int32_t[]){1, 2, 4}, (int32_t[]){1, 1, 2}, values, 3, 1, &m[3]));
  OK(orthant_matrix_create_csc64(2, 2, (int64_t[]){0, 1, 3}, (int64_t[]){0, 0, 1}, values, 3, 0, &m[4]));
  OK(orthant_matrix_create_dense(padded, 2, 2, 3, &m[5]));
  OK(orthant_matrix_borrow_dense(padded, 2, 2, 3, &m[6]));
  for (int k = 0; k < 7; ++k) expect(m[k], 1, 0, 2, 3);

  FAILS(orthant_matrix_create_coo32(2, 2, (int32_t[]){0}, (int32_t[]){2}, values, 1, 0, &m[0]), INVALID_ARGUMENT,
        "column_indices[0] is 2");
  CHECK(m[0] == NULL);
  FAILS(orthant_matrix_create_coo32(2, 2, NULL, NULL, values, 1, 0, &m[0]), INVALID_ARGUMENT, "indices is null");
  FAILS(orthant_matrix_create_coo32(2, 2, NULL, NULL, NULL, 0, 2, &m[0]), INVALID_ARGUMENT, "base is 2");
  FAILS(orthant_matrix_create_dense(padded, 2, 2, 1, &m[0]), INVALID_ARGUMENT, "leading dimension");
  FAILS(orthant_matrix_create_dense(padded, 2, 2, 2, NULL), INVALID_ARGUMENT, "null");
  FAILS(orthant_matrix_create_dense(padded, 1 << 30, 1 << 20, 1 << 30, &m[0]), OUT_OF_MEMORY, "GB");
  OK(orthant_matrix_destroy(NULL));
}

static void algebra(orthant_matrix* a, orthant_matrix* b) {
  orthant_matrix* c = NULL;
  double y[2];
  OK(orthant_matrix_apply(a, ORTHANT_TRANSPOSE, (double[]){1, 1}, 2, y, 2));
  NEAR(y, 1, 5);
  FAILS(orthant_matrix_apply(a, ORTHANT_NO_TRANSPOSE, (double[]){1}, 1, y, 2), SIZE_MISMATCH, "x has 1");
  OK(orthant_matrix_transpose(a, &c));
  expect(c, 1, 2, 0, 3);
  OK(orthant_matrix_add(3, a, -1, b, &c));
  expect(c, 2, 0, 4, 6);
  OK(orthant_matrix_multiply(a, b, &c));
  expect(c, 1, 0, 8, 9);
  OK(orthant_matrix_permute(a, (int64_t[]){2, 1}, 2, NULL, 0, 1, &c));
  expect(c, 0, 1, 3, 2);
  orthant_matrix_destroy(a);
  orthant_matrix_destroy(b);
}

static void files_and_entries(void) {
  orthant_matrix* a = NULL;
  orthant_matrix* copy = NULL;
  int64_t offsets[3];
  int64_t columns[4];
  int64_t count = 0;
  int32_t kind = -1;
  double values[4];
  OK(orthant_matrix_generate("poisson1d", 2, NULL, &a));
  OK(orthant_matrix_get_nonzeros(a, &count));
  OK(orthant_matrix_get_csr(a, offsets, 3, columns, values, count, 1));
  CHECK(offsets[2] == 5 && columns[3] == 2);
  NEAR(values, 2, -1, -1, 2);
  OK(orthant_matrix_compute_ordering(a, "natural", columns, 2, 1));
  CHECK(columns[0] == 1 && columns[1] == 2);

  OK(orthant_matrix_set_values(a, (double[]){1, 2, 3, 4}, 4));
  FAILS(orthant_matrix_set_values(a, (double[]){9, 9, 9, NAN}, 4), NON_FINITE, "values[3]");
  OK(orthant_matrix_write(a, "capi_matrix_test.mtx"));
  OK(orthant_matrix_read("capi_matrix_test.mtx", &copy));
  CHECK(remove("capi_matrix_test.mtx") == 0);
  OK(orthant_matrix_get_kind(copy, &kind));
  OK(orthant_matrix_get_shape(copy, &offsets[0], &offsets[1]));
  CHECK(kind == ORTHANT_MATRIX_SPARSE && offsets[0] == 2 && offsets[1] == 2);
  expect(copy, 1, 3, 2, 4);
  FAILS(orthant_matrix_read("capi_matrix_test.mtx", &copy), FILE_ACCESS, "cannot open");
  orthant_matrix_destroy(a);
}

static void other_formats(void) {
  const char* texts[] = {"1 2\n3 4\n", "Title\n3 1 1 1\nRUA 2 2 4 0\n(3I1) (4I1) (4F3.1)\n135\n1212\n1.03.02.04.0\n"};
  for (int k = 0; k < 2; ++k) {
    orthant_matrix* a = NULL;
    FILE* file = fopen("capi_matrix_test.txt", "w");
    CHECK(file != NULL && fputs(texts[k], file) >= 0 && fclose(file) == 0);
    CHECK(freopen("capi_matrix_test.txt", "r", stdin) != NULL);
    OK(orthant_matrix_read(k == 0 ? "-" : "capi_matrix_test.txt", &a));
    expect(a, 1, 3, 2, 4);
  }
  CHECK(remove("capi_matrix_test.txt") == 0);
}

static void gallery_problem(void) {
  orthant_options* options = NULL;
  orthant_matrix* a = NULL;
  orthant_matrix* b = NULL;
  orthant_matrix* mass = NULL;
  orthant_matrix* modes = NULL;
  int64_t rows = 0;
  int64_t cols = 0;
  double values[54];
  double weight = 0;
  OK(orthant_options_create(&options));
  OK(orthant_options_set_real(options, "parameter", 0.1));
  OK(orthant_options_set_integer(options, "shuffle", 1));
  OK(orthant_matrix_generate_problem("plate", 1, options, &a, &b, &mass, &modes));
  OK(orthant_matrix_get_shape(mass, &rows, &cols));
  CHECK(rows == 54 && cols == 54);
  OK(orthant_matrix_get_shape(modes, &rows, &cols));
  CHECK(rows == 54 && cols == 6);
  OK(orthant_matrix_get_dense(b, values, 54, 1, 54));
  for (int i = 2; i < 54; i += 3) weight -= values[i];
  /* The shape functions of the clamped face hold a sixth of the plate. */
  CHECK(fabs(weight / (7850 * 9.81 * 0.1) - 5.0 / 6) < 1e-12);
  OK(orthant_matrix_destroy(a));
  OK(orthant_matrix_destroy(b));
  OK(orthant_matrix_destroy(mass));
  OK(orthant_matrix_destroy(modes));

  FAILS(orthant_matrix_generate_problem("circuit", 9, NULL, &a, &b, &mass, NULL), INVALID_ARGUMENT, "no mass matrix");
  CHECK(a == NULL && b == NULL && mass == NULL);
  OK(orthant_options_destroy(options));
}

int main(void) {
  const double entries[] = {1, 0, 2, 3};
  assembly();
  algebra(dense(2, 2, entries), dense(2, 2, entries));
  algebra(sparse(2, 2, entries), sparse(2, 2, entries));
  algebra(sparse(2, 2, entries), dense(2, 2, entries));
  files_and_entries();
  other_formats();
  gallery_problem();
  return finish();
}
