/* Models and their files from C. */
#include "check.h"

static void fit_lasso_along_a_path(orthant_matrix* x) {
  const double y[] = {-1, 1, 3};
  orthant_options* grid = NULL;
  orthant_model* model = NULL;
  orthant_result* result = NULL;
  OK(orthant_fit("lasso", x, y, 3, NULL, &model, &result));
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_CONVERGED && real_of(result, "duality_gap") < 1e-8);
  OK(orthant_result_destroy(result));
  OK(orthant_predict(model, x, y, 3, &result));
  NEAR(array_of(result, "predictions"), -0.5, 1, 2.5);
  CHECK(fabs(real_of(result, "r_squared") - 0.9375) < 1e-12);
  OK(orthant_result_destroy(result));
  FAILS(orthant_predict(model, x, y, 2, &result), SIZE_MISMATCH, "y has 2");
  OK(orthant_model_destroy(model));

  OK(orthant_options_create(&grid));
  OK(orthant_options_set_array(grid, "lambdas", (const double[]){1, 4, 2}, 3));
  OK(orthant_regularization_path("lasso", x, y, 3, NULL, grid, &result));
  NEAR(array_of(result, "lambdas"), 4, 2, 1);
  NEAR(array_of(result, "coefficients"), 0, 0, 1, 0, 1.5, 0);
  OK(orthant_result_destroy(result));
  OK(orthant_options_set_integer(grid, "folds", 3));
  OK(orthant_cross_validate("lasso", x, y, 3, NULL, grid, &model, &result));
  CHECK(real_of(result, "best_lambda") == 1);
  NEAR(array_of(result, "validation_errors"), 6);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));

  FAILS(orthant_fit("laso", x, y, 3, NULL, &model, &result), INVALID_ARGUMENT, "lasso");
  FAILS(orthant_fit("lasso", x, y, 3, grid, &model, &result), INVALID_ARGUMENT, "fit options");
  CHECK(model == NULL && result == NULL);
  FAILS(orthant_fit("lasso", x, y, 3, NULL, NULL, &result), INVALID_ARGUMENT, "null");
  FAILS(orthant_fit("lasso", NULL, y, 3, NULL, &model, &result), INVALID_ARGUMENT, "null");
  FAILS(orthant_predict(NULL, x, NULL, 0, &result), INVALID_ARGUMENT, "null");
  OK(orthant_options_destroy(grid));
  OK(orthant_matrix_destroy(x));
}

/* Two points at a distance of 2 have the multipliers 1 / (1 - exp(-4)). */
static void go_from_a_file_to_a_saved_model_and_back(void) {
  const char* label = "";
  const orthant_matrix* x = NULL;
  orthant_matrix* vectors = NULL;
  orthant_dataset* data = NULL;
  orthant_options* options = NULL;
  orthant_model* model = NULL;
  orthant_result* result = NULL;
  FILE* file = fopen("models_test.csv", "w");
  CHECK(file != NULL && fputs("kind;size\nsmall;0,5\nlarge;2,5\n", file) >= 0 && fclose(file) == 0);
  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, "target", "kind"));
  OK(orthant_options_set_text(options, "columns", "size"));
  OK(orthant_dataset_read("models_test.csv", NULL, options, &data));
  OK(orthant_options_destroy(options));
  OK(orthant_dataset_borrow_matrix(data, &x));
  OK(orthant_dataset_describe(data, &result));
  NEAR(array_of(result, "y"), 1, 0);
  OK(orthant_result_destroy(result));

  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, "kernel", "gaussian"));
  OK(orthant_options_set_real(options, "c", HUGE_VAL));
  OK(orthant_fit("svm", x, (const double[]){1, 0}, 2, options, &model, &result));
  NEAR(array_of(result, "multipliers"), 1 / (1 - exp(-4)), -1 / (1 - exp(-4)));
  OK(orthant_result_destroy(result));
  OK(orthant_model_name_after(model, data));
  OK(orthant_model_write(model, "models_test.json"));
  OK(orthant_dataset_write_csv(data, "models_test.csv"));
  OK(orthant_model_destroy(model));
  OK(orthant_dataset_destroy(data));

  OK(orthant_model_read("models_test.json", &model));
  OK(orthant_model_describe(model, &result));
  OK(orthant_result_get_item(result, "class_names", 1, &label));
  CHECK(strcmp(label, "small") == 0 && has_text(result, "kernel", "gaussian"));
  OK(orthant_result_destroy(result));
  OK(orthant_model_get_matrix(model, "support_vectors", &vectors));
  OK(orthant_predict(model, vectors, NULL, 0, &result));
  NEAR(array_of(result, "decision_values"), 1, -1);
  OK(orthant_result_destroy(result));
  OK(orthant_dataset_read("models_test.csv", model, NULL, &data));
  OK(orthant_dataset_borrow_matrix(data, &x));
  OK(orthant_predict(model, x, (const double[]){1, 1}, 2, &result));
  CHECK(real_of(result, "accuracy") == 0.5);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));
  FAILS(orthant_model_read("models_test.csv", &model), FILE_FORMAT, "not a model");
  OK(orthant_dataset_destroy(data));
  OK(orthant_matrix_destroy(vectors));
  OK(orthant_options_destroy(options));
  CHECK(remove("models_test.csv") == 0 && remove("models_test.json") == 0);
}

int main(void) {
  fit_lasso_along_a_path(dense(3, 2, (const double[]){-1, 0, 1, 5, 5, 5}));
  fit_lasso_along_a_path(sparse(3, 2, (const double[]){-1, 0, 1, 5, 5, 5}));
  go_from_a_file_to_a_saved_model_and_back();
  return finish();
}
