#include "orthant/io/model_file.hpp"

#include "models/samples.hpp"
#include "orthant/io/dataset.hpp"
#include "support/files.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

// Format version 1. These files never change, since every release must open them.
const std::string linear_text = read_file(sample_path("model/linear.json"));
const std::string kernel_text = read_file(sample_path("model/kernel.json"));
const std::string pca_text = read_file(sample_path("model/pca.json"));
const std::string nmf_text = read_file(sample_path("model/nmf.json"));
const std::string robust_text = read_file(sample_path("model/robust.json"));
const std::string completion_text = read_file(sample_path("model/completion.json"));
const std::string recommender_text = read_file(sample_path("model/recommender.json"));
const std::string kmeans_text = read_file(sample_path("model/kmeans.json"));
const std::string tree_text = read_file(sample_path("model/tree.json"));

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
  for (std::size_t length = 0; length <= kernel_text.rfind('}'); length += 7)
    CHECK_ERROR(load(kernel_text.substr(0, length)), file_format, "model");
  CHECK_ERROR(load("a,b\n1,2\n"), file_format, "not a model file");
  CHECK_ERROR(load("{\"a\": " + std::string(100000, '[') + std::string(100000, ']') + "}"), file_format,
              "not a model file");
  CHECK_ERROR(load(linear_text, "\"version\": 1", "\"version\": 99"), unsupported, "version 99");
  CHECK_ERROR(load(linear_text, "logistic", "forest"), file_format, "kind must be one of");
  CHECK_ERROR(load(linear_text, "[1, -2]", "[1]"), file_format, "a value for each row and column");
  CHECK_ERROR(load(linear_text, "[1, -2]", "[1, null]"), file_format, "should be a list of numbers");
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
