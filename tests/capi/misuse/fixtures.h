/* A sound argument of each type, for the calls that write_calls.py makes. Every length is 2. */
#ifndef ORTHANT_TESTS_FIXTURES_H
#define ORTHANT_TESTS_FIXTURES_H

#include "capi/check.h"

enum { room = 64, most_handles = 64 };

/* Each array has room for a length that is too long. */
#define REALS(...) ((double[room]){__VA_ARGS__})
#define INDICES(...) ((int64_t[room]){__VA_ARGS__})
#define NARROW(...) ((int32_t[room]){__VA_ARGS__})

/* HANDLE(matrix) gives new_matrix(), a place for one, and free_matrix(), which destroys those in all places. */
#define HANDLE(type)                                                                   \
  static orthant_##type* all_##type[most_handles];                                     \
  static int count_##type = 0;                                                         \
  static inline orthant_##type** new_##type(void) {                                    \
    all_##type[count_##type] = NULL;                                                   \
    return &all_##type[count_##type++];                                                \
  }                                                                                    \
  static inline orthant_##type* last_##type(int32_t code) {                            \
    OK(code);                                                                          \
    return all_##type[count_##type - 1];                                               \
  }                                                                                    \
  static inline orthant_##type* disown_##type(orthant_##type* last) {                  \
    --count_##type;                                                                    \
    return last;                                                                       \
  }                                                                                    \
  static inline void free_##type(void) {                                               \
    while (count_##type > 0) OK(orthant_##type##_destroy(all_##type[--count_##type])); \
  }

HANDLE(options)
HANDLE(result)
HANDLE(matrix)
HANDLE(factorization)
HANDLE(workspace)
HANDLE(objective)
HANDLE(residuals)
HANDLE(program)
HANDLE(proximal)
HANDLE(oracle)
HANDLE(nonlinear_program)
HANDLE(dataset)
HANDLE(model)

static inline int32_t identity(void* user, const double* x, int64_t n, double* y, int64_t length) {
  for (int64_t i = 0; i < length; ++i) y[i] = i < n ? x[i] : 0;
  return 0;
}

static inline int32_t bowl(void* user, const double* x, int64_t n, double* value, double* gradient) {
  *value = 0;
  for (int64_t i = 0; i < n; ++i) *value += x[i] * x[i] / 2;
  return gradient != NULL ? identity(user, x, n, gradient, n) : 0;
}

static inline int32_t batch(void* user, const double* x, int64_t n, const int64_t* terms, int64_t count, double* value,
                            double* gradient) {
  return bowl(user, x, n, value, gradient);
}

static inline int32_t arc(void* user, int64_t which, double flow, double* value, double* slope, double* curvature) {
  *curvature = 1;
  return bowl(user, &flow, 1, value, slope);
}

static inline int32_t cosine(void* user, double x, double* value) {
  *value = cos(x);
  return 0;
}

static inline int32_t stay(void* user, const double* v, int64_t n, double step, double* x) {
  return identity(user, v, n, x, n);
}

static inline int32_t stay_one(void* user, int64_t j, double v, double step, double* result) {
  *result = step > 0 ? v : 0;
  return 0;
}

static inline orthant_options* an_options(void) { return last_options(orthant_options_create(new_options())); }

static inline orthant_options* options_with(const char* name, const char* value) {
  orthant_options* options = an_options();
  OK(orthant_options_set_text(options, name, value));
  return options;
}

static inline orthant_workspace* a_workspace(void) { return last_workspace(orthant_workspace_create(new_workspace())); }

static inline orthant_matrix* a_matrix(void) {
  return last_matrix(orthant_matrix_create_dense(REALS(4, 1, 1, 3), 2, 2, 2, new_matrix()));
}

static inline orthant_matrix* another_matrix(void) {
  return last_matrix(orthant_matrix_create_dense(REALS(9, 0, 0, 9), 2, 2, 2, new_matrix()));
}

static inline orthant_matrix* a_sparse_matrix(void) {
  return last_matrix(
      orthant_matrix_create_csr64(2, 2, INDICES(0, 1, 2), INDICES(0, 1), REALS(4, 3), 2, 0, new_matrix()));
}

static inline orthant_matrix* a_multigrid(void) {
  const orthant_matrix* a = a_sparse_matrix();
  return last_matrix(orthant_preconditioner_create(a, "amg", NULL, new_matrix()));
}

static inline orthant_result* a_result(void) {
  return last_result(orthant_solve(a_matrix(), REALS(1, 2), 2, 1, 2, NULL, new_result()));
}

static inline orthant_factorization* factorization_by(const char* method) {
  return last_factorization(orthant_factorization_create(a_matrix(), method, NULL, new_factorization()));
}

static inline orthant_factorization* a_factorization(void) { return factorization_by("cholesky"); }
static inline orthant_objective* an_objective(void) {
  return last_objective(orthant_objective_create(bowl, 1, NULL, new_objective()));
}
static inline orthant_residuals* a_residuals(void) {
  return last_residuals(orthant_residuals_create(2, identity, NULL, new_residuals()));
}

static inline orthant_program* a_program(void) {
  orthant_program* program = last_program(orthant_program_create(REALS(1, 2), 2, new_program()));
  OK(orthant_program_set_matrix(program, "q", a_matrix()));
  OK(orthant_program_set_matrix(program, "a", a_matrix()));
  OK(orthant_program_set_array(program, "lower", REALS(-9, -9), 2));
  OK(orthant_program_set_array(program, "upper", REALS(9, 9), 2));
  return program;
}

static inline orthant_proximal* a_proximal(void) {
  return last_proximal(orthant_proximal_create("l2_ball", NULL, new_proximal()));
}
static inline orthant_oracle* an_oracle(void) {
  return last_oracle(orthant_oracle_create("simplex", NULL, new_oracle()));
}

static inline orthant_nonlinear_program* a_nonlinear_program(void) {
  return last_nonlinear_program(orthant_nonlinear_program_create(an_objective(), NULL, new_nonlinear_program()));
}

static inline const char* file_with(const char* content) {
  FILE* file = fopen("misuse.input", "w");
  CHECK(file != NULL && fputs(content, file) >= 0 && fclose(file) == 0);
  return "misuse.input";
}

static inline const char* a_table(void) { return file_with("u,v,y\n4,1,1\n1,3,2\n"); }
static inline orthant_dataset* a_dataset(void) {
  return last_dataset(orthant_dataset_read(a_table(), NULL, NULL, new_dataset()));
}

static const char* const kinds[] = {"linear", "ridge",      "lasso",  "elastic_net",  "logistic",   "svm",        "pca",
                                    "nmf",    "robust_pca", "kmeans", "hierarchical", "completion", "recommender"};
enum { supervised_kinds = 6, dense_kinds = 11, all_kinds = 13 };
static int model_kind = 0;

static inline orthant_model* a_model(void) {
  const orthant_matrix* x = model_kind < dense_kinds ? a_matrix() : a_sparse_matrix();
  const int64_t length = model_kind < supervised_kinds ? 2 : 0;
  const orthant_options* options = strcmp(kinds[model_kind], "robust_pca") == 0 ? options_with("lambda", "9") : NULL;
  return last_model(orthant_fit(kinds[model_kind], x, REALS(1, 2), length, options, new_model(), new_result()));
}

static inline const char* a_model_file(void) {
  OK(orthant_model_write(a_model(), "misuse.input"));
  return "misuse.input";
}

static inline orthant_result* some_labels(void) {
  return last_result(orthant_fit("kmeans", a_matrix(), NULL, 0, NULL, new_model(), new_result()));
}
static inline orthant_result* some_names(void) {
  return last_result(orthant_dataset_describe(a_dataset(), new_result()));
}

#endif
