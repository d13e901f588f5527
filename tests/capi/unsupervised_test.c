/* The models without a target, from C. Each goes through a file before it is used. */
#include "check.h"

static orthant_result* result = NULL;

static orthant_model* fitted(const char* kind, const orthant_matrix* x, const char* option, const char* value) {
  orthant_options* options = NULL;
  orthant_model* model = NULL;
  OK(orthant_options_create(&options));
  OK(orthant_options_set_text(options, option, value));
  OK(orthant_fit(kind, x, NULL, 0, options, &model, &result));
  CHECK(integer_of(result, "status") == ORTHANT_STATUS_CONVERGED);
  OK(orthant_model_write(model, "unsupervised_test.json"));
  OK(orthant_model_destroy(model));
  OK(orthant_model_read("unsupervised_test.json", &model));
  OK(orthant_options_destroy(options));
  OK(orthant_result_destroy(result));
  CHECK(remove("unsupervised_test.json") == 0);
  return model;
}

static void reduce_and_restore(const char* kind, const char* option, const char* value) {
  double restored[6] = {0};
  orthant_matrix* x = dense(3, 2, (const double[]){3, 6, 9, 4, 8, 12});
  orthant_matrix* back = NULL;
  orthant_model* model = fitted(kind, x, option, value);
  OK(orthant_predict(model, x, NULL, 0, &result));
  orthant_matrix* scores = dense(3, 1, array_of(result, "scores"));
  OK(orthant_inverse_transform(model, scores, &back));
  OK(orthant_matrix_get_dense(back, restored, 3, 2, 3));
  NEAR(restored, 3, 6, 9, 4, 8, 12);
  OK(orthant_result_destroy(result));
  FAILS(orthant_recommend(model, 0, 1, 0, &result), INVALID_ARGUMENT, "does not take");
  FAILS(orthant_model_get_matrix(model, "centers", &(orthant_matrix*){NULL}), INVALID_ARGUMENT, "no matrix");
  OK(orthant_model_destroy(model));
  FAILS(orthant_fit(kind, x, restored, 3, NULL, &model, &result), INVALID_ARGUMENT, "takes no y");
  OK(orthant_matrix_destroy(back));
  OK(orthant_matrix_destroy(scores));
  OK(orthant_matrix_destroy(x));
}

static void cluster(void) {
  int64_t labels[4] = {0};
  orthant_matrix* x = sparse(4, 1, (const double[]){0, 10, 1, 13});
  orthant_model* model = fitted("kmeans", x, "clusters", "2");
  OK(orthant_predict(model, x, NULL, 0, &result));
  OK(orthant_result_get_indices(result, "labels", labels, 4, 0));
  OK(orthant_result_destroy(result));
  OK(orthant_model_describe(model, &result));
  CHECK(array_of(result, "centers")[labels[3]] == 11.5 && labels[0] == labels[2] && labels[0] != labels[1]);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));

  model = fitted("hierarchical", x, "linkage", "complete");
  OK(orthant_model_describe(model, &result));
  NEAR(array_of(result, "merges") + 6, 1, 3, 13);
  OK(orthant_result_destroy(result));
  OK(orthant_cut_tree(model, NULL, &result));
  OK(orthant_result_get_indices(result, "labels", labels, 4, 1));
  CHECK(labels[0] == 1 && labels[1] == 2 && labels[2] == 1 && labels[3] == 2);
  OK(orthant_result_destroy(result));
  FAILS(orthant_predict(model, x, NULL, 0, &result), INVALID_ARGUMENT, "does not take a hierarchical model");
  OK(orthant_model_destroy(model));
  OK(orthant_matrix_destroy(x));
}

static void complete_and_recommend(void) {
  int64_t item = 0;
  const char* name = "";
  const orthant_matrix* x = NULL;
  orthant_dataset* data = NULL;
  FILE* file = fopen("unsupervised_test.csv", "w");
  CHECK(file != NULL && fputs("ann,a,4\nann,b,2\nbob,a,2\n", file) >= 0 && fclose(file) == 0);
  OK(orthant_dataset_read_ratings("unsupervised_test.csv", NULL, &data));
  OK(orthant_dataset_borrow_matrix(data, &x));
  orthant_model* model = fitted("completion", x, "method", "sdp");
  OK(orthant_predict_entries(model, (const int64_t[]){2, 0}, (const int64_t[]){2, 1}, 2, 1, &result));
  CHECK(fabs(array_of(result, "predictions")[0] - 1) < 1e-3 && array_of(result, "predictions")[1] == 0);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));

  model = fitted("recommender", x, "method", "user_user");
  OK(orthant_model_name_after(model, data));
  OK(orthant_recommend(model, 1, 5, 0, &result));
  OK(orthant_result_get_indices(result, "items", &item, 1, 0));
  OK(orthant_result_destroy(result));
  OK(orthant_model_describe(model, &result));
  OK(orthant_result_get_item(result, "item_names", item, &name));
  CHECK(strcmp(name, "b") == 0);
  OK(orthant_result_destroy(result));
  OK(orthant_model_destroy(model));
  OK(orthant_dataset_destroy(data));
  CHECK(remove("unsupervised_test.csv") == 0);
}

int main(void) {
  reduce_and_restore("pca", "components", "1");
  reduce_and_restore("nmf", "components", "1");
  reduce_and_restore("robust_pca", "lambda", "2");
  cluster();
  complete_and_recommend();
  return finish();
}
