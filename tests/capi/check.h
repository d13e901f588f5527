/* Assertions for the tests in C. Each program returns finish(). */
#ifndef ORTHANT_TESTS_CHECK_H
#define ORTHANT_TESTS_CHECK_H

#include <math.h>
#include <orthant.h>
#include <stdio.h>
#include <string.h>

static int checks = 0;
static int failures = 0;

static inline void check(int passed, const char* text, int line) {
  ++checks;
  if (passed) return;
  ++failures;
  printf("line %d: %s\n  last error: %s\n", line, text, orthant_last_error());
}

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == ORTHANT_OK)
#define FAILS(call, code, words) CHECK((call) == ORTHANT_ERROR_##code && strstr(orthant_last_error(), words) != NULL)
/* NEAR(x, 1, 2) holds when x starts with 1 and 2. */
#define NEAR(array, ...) \
  CHECK(near(array, (const double[]){__VA_ARGS__}, sizeof((const double[]){__VA_ARGS__}) / sizeof(double)))

static inline int near(const double* x, const double* expected, size_t length) {
  for (size_t i = 0; i < length; ++i) {
    if (!(fabs(x[i] - expected[i]) <= 1e-7)) return 0;
  }
  return 1;
}

/* A small array of a result, valid until the next call. */
static inline const double* array_of(const orthant_result* result, const char* name) {
  static double values[1024];
  int64_t rows = 0;
  int64_t cols = 0;
  OK(orthant_result_get_shape(result, name, &rows, &cols));
  OK(orthant_result_get_array(result, name, values, rows * cols <= 1024 ? rows * cols : 0));
  return values;
}

static inline int64_t integer_of(const orthant_result* result, const char* name) {
  int64_t value = -1;
  OK(orthant_result_get_integer(result, name, &value));
  return value;
}

static inline double real_of(const orthant_result* result, const char* name) {
  double value = NAN;
  OK(orthant_result_get_real(result, name, &value));
  return value;
}

static inline int has_text(const orthant_result* result, const char* name, const char* expected) {
  const char* text = "";
  OK(orthant_result_get_text(result, name, &text));
  return strcmp(text, expected) == 0;
}

/* The matrix with these entries, listed column after column. */
static inline orthant_matrix* dense(int64_t rows, int64_t cols, const double* values) {
  orthant_matrix* matrix = NULL;
  OK(orthant_matrix_create_dense(values, rows, cols, rows, &matrix));
  return matrix;
}

static inline orthant_matrix* sparse(int64_t rows, int64_t cols, const double* values) {
  int64_t row_indices[64];
  int64_t column_indices[64];
  orthant_matrix* matrix = NULL;
  for (int64_t k = 0; k < rows * cols; ++k) {
    row_indices[k] = k % rows;
    column_indices[k] = k / rows;
  }
  OK(orthant_matrix_create_coo64(rows, cols, row_indices, column_indices, values, rows * cols, 0, &matrix));
  return matrix;
}

static inline int finish(void) {
  printf("%d checks, %d of them failed\n", checks, failures);
  return failures == 0 ? 0 : 1;
}

#endif
