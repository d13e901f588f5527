// docs/files.md describes the format. A change to it needs a new version, and a reader for each older one.
#include "orthant/io/model_file.hpp"

#include <nlohmann/json.hpp>

#include "core/fail.hpp"
#include "io/output_file.hpp"
#include "io/text_source.hpp"
#include "models/members.hpp"
#include "models/samples.hpp"

namespace orthant {
namespace {

using Json = nlohmann::json;
using Choices = std::span<const std::string_view>;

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
  void member(const char* name, auto choice, Choices choices) {
    member(name, choices[static_cast<std::size_t>(choice)]);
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
  template <class AnyMatrix>
    requires requires(const AnyMatrix& A) { A.cols(); }
  void write(const AnyMatrix& A) {
    file_.print(R"({{"rows": {}, "cols": {}, "values": )", A.rows(), A.cols());
    write(A.values());
    if constexpr (std::is_same_v<AnyMatrix, SparseMatrix>) {
      file_.print(R"(, "columns": )");
      write(A.column_indices());
      file_.print(R"(, "row_offsets": )");
      write(A.row_offsets());
    }
    file_.print("}}");
  }

  OutputFile file_;
  const char* before_ = "{";
};

[[noreturn]] void reject(const char* name, std::string_view should_be) {
  fail(ErrorCode::file_format, "\"{}\" should be {}", name, should_be);
}

template <class T>
T member_of(const Json& object, const char* name);

template <class T>
T value_of(const Json& item, const char* name) {
  if constexpr (std::is_same_v<T, SparseMatrix>) {
    const auto offsets = member_of<std::vector<Index>>(item, "row_offsets");
    if (std::ssize(offsets) != member_of<Index>(item, "rows") + 1)
      reject(name, "a matrix with an offset for each row, and one more");
    return SparseMatrix::from_csr(std::ssize(offsets) - 1, member_of<Index>(item, "cols"), offsets,
                                  member_of<std::vector<Index>>(item, "columns"), member_of<Vector>(item, "values"));
  } else if constexpr (std::is_same_v<T, Matrix>) {
    const auto values = member_of<Vector>(item, "values");
    const auto rows = member_of<Index>(item, "rows");
    const auto cols = member_of<Index>(item, "cols");
    if (std::max(rows, cols) > 0x7FFFFFFF || rows * cols != values.size())
      reject(name, "a matrix with a value for each row and column");
    return Matrix(ConstMatrixView(values.data(), rows, cols));
  } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, bool>) {
    if (!(std::is_same_v<T, bool> ? item.is_boolean() : item.is_string()))
      reject(name, std::is_same_v<T, bool> ? "true or false" : "text");
    return item.get<T>();
  } else if constexpr (std::is_arithmetic_v<T>) {
    if (!item.is_number()) reject(name, "a number");
    const auto number = item.get<double>();
    if (std::is_integral_v<T> && (number < 0 || number > 0x1p53 || number != std::floor(number)))
      reject(name, "a whole number of at least 0");
    return static_cast<T>(number);
  } else {
    if (!item.is_array()) reject(name, "a list");
    T list(static_cast<decltype(T().size())>(item.size()));
    std::transform(item.begin(), item.end(), list.begin(),
                   [name](const Json& entry) { return value_of<typename T::value_type>(entry, name); });
    return list;
  }
}

template <class T>
T member_of(const Json& object, const char* name) {
  if (!object.contains(name)) fail(ErrorCode::file_format, "\"{}\" is missing", name);
  return value_of<T>(object.at(name), name);
}

AnyModel model_from(const Json& object) {
  const auto read = [&]<class Member>(const char* name, Member& member, const auto&... choices) {
    if constexpr (sizeof...(choices) == 0) {
      member = member_of<Member>(object, name);
    } else {
      const Choices names(choices...);
      const auto found = std::find(names.begin(), names.end(), member_of<std::string>(object, name));
      if (found == names.end()) reject(name, "one of " + joined(names));
      member = static_cast<Member>(found - names.begin());
    }
  };
  AnyModel model = models::model_of_kind(member_of<std::string>(object, "kind"));
  std::visit([&](auto& fitted) { models::for_each_member(fitted, read); }, model);
  models::check_any_model(model);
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

void write_model(const std::string& path, const AnyModel& model) {
  models::check_any_model(model);
  Writer file(path);
  file.member("format", format_name);
  file.member("version", format_version);
  file.member("kind", models::kind_name(model));
  std::visit(
      [&](const auto& fitted) {
        models::for_each_member(fitted, [&](const auto&... described) { file.member(described...); });
      },
      model);
  file.commit();
}

AnyModel read_any_model(const std::string& path) {
  const Json object = parse_file(path);
  if (!object.contains("format") || object.at("format") != std::string(format_name))
    fail(ErrorCode::file_format, R"({}: this is not a model file, whose "format" is "{}")", path, format_name);
  Index version = 0;
  try {
    version = member_of<Index>(object, "version");
    if (version == 0) reject("version", "at least 1");
    if (version <= format_version) return model_from(object);
  } catch (const Error& error) {
    fail(ErrorCode::file_format, "{}: the model is damaged: {}", path, error.what());
  }
  fail(ErrorCode::unsupported, "{}: the model has format version {}, but this release reads up to {}; use a later one",
       path, version, format_version);
}

}  // namespace orthant
