#include "orthant/io/model_file.hpp"

#include "models/samples.hpp"
#include "orthant/io/dataset.hpp"
#include "support/files.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

// Format version 1. These texts never change, since every release must open them.
const std::string linear_text = R"({"format": "orthant-model", "version": 1, "kind": "logistic", "features": 2,
  "feature_names": ["a", "b"], "target_name": "kind", "classes": [0, 1], "class_names": ["no", "yes"],
  "intercepts": [0.5], "coefficients": {"rows": 2, "cols": 1, "values": [1, -2]}})";
const std::string kernel_text = R"({"format": "orthant-model", "version": 1, "kind": "svm", "features": 2,
  "feature_names": [], "target_name": "", "classes": [-1, 1], "class_names": [], "intercepts": [-1],
  "coefficients": {"rows": 0, "cols": 0, "values": []}, "kernel": "polynomial", "gamma": 0.5, "degree": 2, "offset": 1,
  "feature_centers": [], "feature_scales": [2, 1], "multipliers": {"rows": 2, "cols": 1, "values": [3, -3]},
  "support_vectors": {"rows": 2, "cols": 2, "values": [1, 4], "columns": [0, 1], "row_offsets": [0, 1, 2]}})";
const std::string pca_text = R"({"format": "orthant-model", "version": 1, "kind": "pca", "features": 2,
  "feature_names": [], "components": {"rows": 2, "cols": 1, "values": [0, 1]}, "deviations": [1, 2], "means": [5, 1],
  "variances": [3], "total_variance": 4})";
const std::string nmf_text = R"({"format": "orthant-model", "version": 1, "kind": "nmf", "features": 2,
  "feature_names": [], "components": {"rows": 2, "cols": 1, "values": [0, 1]}})";
const std::string robust_text = R"({"format": "orthant-model", "version": 1, "kind": "robust_pca", "features": 1,
  "feature_names": [], "components": {"rows": 1, "cols": 1, "values": [1]}, "scores": {"rows": 1, "cols": 1, "values": [2]},
  "outliers": {"rows": 1, "cols": 1, "values": [7], "columns": [0], "row_offsets": [0, 1]}})";
const std::string completion_text = R"({"format": "orthant-model", "version": 1, "kind": "completion", "user_names": [],
  "item_names": [], "u": {"rows": 1, "cols": 1, "values": [1]}, "values": [5], "v": {"rows": 2, "cols": 1, "values": [0.6, 0.8]}})";
const std::string recommender_text = R"({"format": "orthant-model", "version": 1, "kind": "recommender",
  "user_names": ["u"], "item_names": ["a", "b"], "method": "als", "similarity": "centered_cosine", "neighbors": 30,
  "threshold": 0, "weighted": true, "mean": 3, "user_biases": [0.5], "item_biases": [-1, 1],
  "user_factors": {"rows": 1, "cols": 1, "values": [2]}, "item_factors": {"rows": 1, "cols": 2, "values": [0.125, 0]},
  "ratings": {"rows": 1, "cols": 2, "values": [1, 5], "columns": [0, 1], "row_offsets": [0, 2]}})";
const std::string kmeans_text = R"({"format": "orthant-model", "version": 1, "kind": "kmeans", "features": 1,
  "feature_names": [], "deviations": [1], "centers": {"rows": 2, "cols": 1, "values": [0, 10]}})";
const std::string tree_text = R"({"format": "orthant-model", "version": 1, "kind": "hierarchical", "samples": 3,
  "row_names": [], "merges": {"rows": 2, "cols": 4, "values": [0, 1, 2, 3, 1, 5, 2, 3]}})";

template <class Fitted = Model>
Fitted load(std::string text, const std::string& old_part = "", const std::string& new_part = "") {
  const ScratchFolder folder;
  return read_model<Fitted>(folder.write("model.json", text.replace(text.find(old_part), old_part.size(), new_part)));
}

}  // namespace

TEST_CASE("files of format version 1 predict what their formulas say") {
  CHECK(decision_values(load(linear_text), Matrix{{3, 1}})(0, 0) == 1.5);
  CHECK(class_name(load(linear_text), 1) == "yes");
  CHECK(decision_values(load(kernel_text), Matrix{{1, 2}})(0, 0) == 3 * 9 - 3 * 25 - 1);
  CHECK(transform(load<PcaModel>(pca_text), Matrix{{0, 7}})(0, 0) == 3);
  CHECK(transform(load<NmfModel>(nmf_text), Matrix{{1, 7}})(0, 0) == 7);
  CHECK(load<RobustPcaModel>(robust_text).outliers(0, 0) == 7);
  CHECK(predict(load<CompletionModel>(completion_text), IndexVector{0}, IndexVector{1})[0] == 4);
  CHECK(predict(load<RecommenderModel>(recommender_text), IndexVector{0}, IndexVector{0})[0] == 2.75);
  CHECK(predict(load<KmeansModel>(kmeans_text), Matrix{{6}})[0] == 1);
  CHECK(cut_tree(load<HierarchicalModel>(tree_text))[1] == 1);
}

TEST_CASE("a saved model predicts the same bits") {
  const ScratchFolder folder;
  Samples data = regression_samples(80, 5, 1);
  for (double& label : data.y) label = std::clamp(std::round(label), 0.0, 2.0);
  const std::vector<Fit> fits{fit_linear(data.X, data.y),
                              fit_elastic_net(data.X, data.y),
                              fit_logistic(data.X, data.y),
                              fit_svm(data.X, data.y),
                              fit_svm(data.X, data.y, {.kernel = KernelKind::polynomial, .degree = 2}),
                              fit_svm(data.X, data.y, {.kernel = KernelKind::gaussian, .standardize = true})};
  for (const Fit& found : fits) {
    Model model = found.model;
    model.feature_names = {"\"", "é", "</svg>", "a\nb", ""};
    write_model(folder.path("model.json.gz"), model);
    const Model loaded = read_model(folder.path("model.json.gz"));
    CHECK(distance(decision_values(loaded, data.X), decision_values(model, data.X)) == 0);
    CHECK((loaded.kind == model.kind && loaded.feature_names == model.feature_names &&
           distance(loaded.classes, model.classes) == 0));
  }
}

TEST_CASE("a damaged model file is refused with the cause") {
  for (std::size_t length = 0; length < kernel_text.size(); length += 7)
    CHECK_ERROR(load(kernel_text.substr(0, length)), file_format, "model");
  CHECK_ERROR(load("a,b\n1,2\n"), file_format, "not a model file");
  CHECK_ERROR(load("{\"a\": " + std::string(100000, '[') + std::string(100000, ']') + "}"), file_format,
              "not a model file");
  CHECK_ERROR(load(linear_text, "\"version\": 1", "\"version\": 99"), unsupported, "version 99");
  CHECK_ERROR(load(linear_text, "logistic", "forest"), file_format, "kind must be one of");
  CHECK_ERROR(load(linear_text, "[1, -2]", "[1]"), file_format, "a value for each row and column");
  CHECK_ERROR(load(linear_text, "[1, -2]", "[1, null]"), file_format, "should be a number");
  CHECK_ERROR(load(linear_text, "0.5", "1e999"), file_format, "overflow");
  CHECK_ERROR(load(linear_text, "[0, 1]", "[1, 1]"), file_format, "classes do not rise");
  CHECK_ERROR(load(linear_text, "\"intercepts\"", "\"other\""), file_format, "intercepts");
  CHECK_ERROR(load(kernel_text, "[0, 1], ", "[0, 7], "), file_format, "damaged");
  CHECK_ERROR(load(kernel_text, "\"features\": 2", "\"features\": 1e15"), file_format, "damaged");
  CHECK_ERROR(load(kernel_text, "0.5", "-1"), file_format, "gamma");
  CHECK_ERROR(load(pca_text), invalid_argument, "another kind");
  CHECK_ERROR(load(pca_text, "[1, 2]", "[1, 0]"), file_format, "deviations");
  CHECK_ERROR(load(recommender_text, "[-1, 1]", "[1]"), file_format, "biases");
  CHECK_ERROR(load(tree_text, "[0, 1, 2, 3", "[0, 1, 2, 4"), file_format, "do not form a tree");
}

TEST_CASE("data for a model is matched by name, and by label") {
  const ScratchFolder folder;
  const Model model = load(linear_text);
  const auto read = [&](const char* text) { return read_dataset_for(model, folder.write("data", text)); };
  for (const char* text : {"kind,note,b,a\nyes,x,2,1\nyes,y,4,3\n", "1,2,yes\n3,4,yes\n"}) {
    const Dataset data = read(text);
    CHECK(distance(std::get<Matrix>(data.X), Matrix{{1, 2}, {3, 4}}) == 0);
    CHECK(distance(data.y, Vector{1, 1}) == 0);
  }
  for (const char* text : {"b,a\n2,1\n", "1,2\n", "a,b,kind\n1,2,\n", "a,b,other\n1,2,3\n", "first,1,2\n"}) {
    CAPTURE(text);
    const Dataset data = read(text);
    CHECK((data.y.empty() && distance(std::get<Matrix>(data.X), Matrix{{1, 2}}) == 0));
  }
  const Dataset unknown = read("a,b,kind\n1,2,maybe\n3,4,no\n");
  CHECK((distance(unknown.y, Vector{2, 0}) == 0 && unknown.class_names.back() == "maybe" &&
         unknown.warnings.size() == 1));
  CHECK_ERROR(read("a,c\n1,2\n"), file_format, "there is no column 'b'");
  CHECK_ERROR(read("1,2,3,4\n"), file_format, "3 columns of features, but should have 2");
}
