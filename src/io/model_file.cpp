// docs/files.md describes the format. A change to it needs a new version, and a reader for each older one.
#include "orthant/io/model_file.hpp"

#include <nlohmann/json.hpp>

#include "core/fail.hpp"
#include "io/output_file.hpp"
#include "io/scanner.hpp"
#include "io/text_source.hpp"
#include "models/solvers.hpp"
#include "models/tables.hpp"

namespace orthant {
namespace {

using Json = nlohmann::json;

constexpr std::string_view format_name = "orthant-model";
constexpr Index format_version = 1;

/// Members go straight to the file, since a tree of them would take several times the model's memory.
class Writer {
 public:
  explicit Writer(const std::string& path) : file_(path) {}

  void member(const char* name, const auto& value) {
    file_.print("{}\n  \"{}\": ", std::exchange(before_, ","), name);
    write(value);
  }
  void member_unless_empty(const char* name, const auto& value) {
    if (!value.empty()) member(name, value);
  }
  void commit() {
    file_.print("\n}}\n");
    file_.commit();
  }

 private:
  // A bare -0 would be read as the integer 0.
  void write(double value) { value == 0 && std::signbit(value) ? file_.print("-0.0") : file_.print("{}", value); }
  void write(std::integral auto value) { file_.print("{}", value); }
  void write(std::convertible_to<std::string_view> auto const& text) {
    file_.print("{}", Json(std::string(text)).dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  void write(const Matrix& A) {
    std::vector<ConstVectorView> columns;
    for (Index k = 0; k < A.cols(); ++k) columns.emplace_back(A.column(k));
    write(columns);
  }
  template <class List>
    requires(!std::convertible_to<List, std::string_view>) && requires(const List& list) { list.begin(); }
  void write(const List& list) {
    file_.print("[");
    for (auto item = list.begin(); item != list.end(); ++item) {
      if (item != list.begin()) file_.print(", ");
      write(*item);
    }
    file_.print("]");
  }

  OutputFile file_;
  const char* before_ = "{";
};

[[noreturn]] void reject(const char* name, std::string_view should_be) {
  fail(ErrorCode::file_format, "\"{}\" should be {}", name, should_be);
}

template <class T>
T value_of(const Json& item, const char* name) {
  if constexpr (std::is_same_v<T, std::string>) {
    if (!item.is_string()) reject(name, "text");
  } else if constexpr (std::is_same_v<T, Index>) {
    const double number = item.is_number() ? item.get<double>() : -1;
    if (number < 0 || number > 0x1p53 || number != std::floor(number)) reject(name, "a whole number of at least 0");
  } else if (!item.is_number()) {
    reject(name, "a number");
  }
  return item.get<T>();
}

template <class T>
std::vector<T> list_of(const Json& items, const char* name) {
  if (!items.is_array()) reject(name, "a list");
  std::vector<T> list;
  for (const Json& item : items) list.push_back(value_of<T>(item, name));
  return list;
}

class Members {
 public:
  explicit Members(const Json& object) : object_(object) {}

  template <class T>
  [[nodiscard]] T one(const char* name) const {
    return value_of<T>(at(name), name);
  }
  /// Empty if it is absent.
  template <class T>
  [[nodiscard]] std::vector<T> list(const char* name) const {
    return object_.contains(name) ? list_of<T>(at(name), name) : std::vector<T>();
  }
  [[nodiscard]] Vector numbers(const char* name) const {
    const std::vector<double> entries = list<double>(name);
    return Vector(ConstVectorView(entries));
  }

  [[nodiscard]] Matrix columns(const char* name) const {
    const Json& lists = at(name);
    const auto is_like_first = [&](const Json& column) {
      return column.is_array() && column.size() == lists.front().size();
    };
    if (!lists.is_array() || lists.empty() || !std::all_of(lists.begin(), lists.end(), is_like_first))
      reject(name, "lists of one length");
    Matrix A(std::ssize(lists.front()), std::ssize(lists));
    for (Index k = 0; k < A.cols(); ++k)
      std::ranges::copy(list_of<double>(lists[static_cast<std::size_t>(k)], name), A.column(k).begin());
    return A;
  }

  template <class Enumeration>
  [[nodiscard]] Enumeration choice(const char* name, std::span<const std::string_view> choices) const {
    const auto found = std::find(choices.begin(), choices.end(), one<std::string>(name));
    if (found == choices.end()) reject(name, "one of " + joined(choices));
    return static_cast<Enumeration>(found - choices.begin());
  }

 private:
  [[nodiscard]] const Json& at(const char* name) const {
    if (!object_.contains(name)) fail(ErrorCode::file_format, "\"{}\" is missing", name);
    return object_.at(name);
  }

  const Json& object_;
};

Model model_from(const Json& object) {
  const Members members(object);
  Model model{.kind = members.choice<ModelKind>("kind", model_kind_names),
              .features = members.one<Index>("features"),
              .intercepts = members.numbers("intercepts"),
              .classes = members.numbers("classes"),
              .feature_names = members.list<std::string>("feature_names"),
              .class_names = members.list<std::string>("class_names"),
              .target_name = object.contains("target_name") ? members.one<std::string>("target_name") : ""};
  if (object.contains("kernel")) model.kernel.kind = members.choice<KernelKind>("kernel", kernel_names);
  if (model.kernel.kind == KernelKind::linear) {
    model.coefficients = members.columns("coefficients");
  } else {
    model.kernel = {model.kernel.kind, members.one<double>("gamma"), members.one<Index>("degree"),
                    members.one<double>("offset")};
    model.multipliers = members.columns("multipliers");
    model.feature_scales = members.numbers("feature_scales");
    model.support_vectors =
        SparseMatrix::from_csr(model.multipliers.rows(), model.features, members.list<Index>("support_offsets"),
                               members.list<Index>("support_columns"), members.numbers("support_values"));
  }
  models::check_model(model);
  return model;
}

Json parse_file(const std::string& path) {
  TextSource source(path);
  std::string text;
  for (std::string_view block = source.next_block(); !block.empty(); block = source.next_block()) {
    text += block;
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    if (first != std::string::npos && text[first] != '{')
      fail(ErrorCode::file_format, "{}: this is not a model file, which is a JSON object", path);
  }
  while (text.ends_with('\x1A')) text.pop_back();
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    fail(ErrorCode::file_format, "{}: the model is damaged: {}", path,
         cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200)));
  }
}

}  // namespace

void write_model(const std::string& path, const Model& model) {
  models::check_model(model);
  Writer file(path);
  file.member("format", format_name);
  file.member("version", format_version);
  file.member("kind", name_of(model.kind, model_kind_names));
  file.member("features", model.features);
  file.member_unless_empty("feature_names", model.feature_names);
  file.member_unless_empty("target_name", model.target_name);
  file.member_unless_empty("classes", model.classes);
  file.member_unless_empty("class_names", model.class_names);
  file.member("intercepts", model.intercepts);
  if (model.kernel.kind == KernelKind::linear) {
    file.member("coefficients", model.coefficients);
    return file.commit();
  }
  file.member("kernel", name_of(model.kernel.kind, kernel_names));
  file.member("gamma", model.kernel.gamma);
  file.member("degree", model.kernel.degree);
  file.member("offset", model.kernel.offset);
  file.member_unless_empty("feature_scales", model.feature_scales);
  file.member("multipliers", model.multipliers);
  file.member("support_offsets", model.support_vectors.row_offsets());
  file.member("support_columns", model.support_vectors.column_indices());
  file.member("support_values", model.support_vectors.values());
  file.commit();
}

Model read_model(const std::string& path) {
  const Json object = parse_file(path);
  if (!object.contains("format") || object.at("format") != std::string(format_name))
    fail(ErrorCode::file_format, R"({}: this is not a model file, whose "format" is "{}")", path, format_name);
  Index version = 0;
  try {
    version = Members(object).one<Index>("version");
    if (version == 0) reject("version", "at least 1");
    if (version <= format_version) return model_from(object);
  } catch (const Error& error) {
    fail(ErrorCode::file_format, "{}: the model is damaged: {}", path, error.what());
  }
  fail(ErrorCode::unsupported, "{}: the model has format version {}, but this release reads up to {}; use a later one",
       path, version, format_version);
}

}  // namespace orthant
