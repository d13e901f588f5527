// docs/files.md describes the format. A change to it needs a new version, and a reader for each older one.
#include "orthant/io/model_file.hpp"

#include "core/fail.hpp"
#include "io/json_members.hpp"
#include "io/output_file.hpp"
#include "io/text_source.hpp"
#include "models/members.hpp"
#include "models/samples.hpp"

namespace orthant {
namespace {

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
  void write(std::convertible_to<std::string_view> auto const& text) { file_.print("{}", as_json_text(text)); }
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

[[noreturn]] void reject(std::string_view name, std::string_view should_be) {
  fail(ErrorCode::file_format, "\"{}\" should be {}", name, should_be);
}

template <class T>
const T& stored(const JsonMembers& object, const std::string& name, std::string_view should_be) {
  const auto found = object.find(name);
  if (found == object.end()) fail(ErrorCode::file_format, "\"{}\" is missing", name);
  if (!std::holds_alternative<T>(found->second)) reject(name, should_be);
  return std::get<T>(found->second);
}

Index whole_number(double number, const std::string& name) {
  if (number < 0 || number > 0x1p53 || number != std::floor(number)) reject(name, "a whole number of at least 0");
  return static_cast<Index>(number);
}

template <class T>
T member_of(const JsonMembers& object, const std::string& name) {
  if constexpr (std::is_same_v<T, SparseMatrix>) {
    const auto offsets = member_of<IndexVector>(object, name + ".row_offsets");
    if (offsets.size() != member_of<Index>(object, name + ".rows") + 1)
      reject(name, "a matrix with an offset for each row, and one more");
    return SparseMatrix::from_csr(offsets.size() - 1, member_of<Index>(object, name + ".cols"), offsets,
                                  member_of<IndexVector>(object, name + ".columns"),
                                  member_of<ConstVectorView>(object, name + ".values"));
  } else if constexpr (std::is_same_v<T, Matrix>) {
    const auto values = member_of<ConstVectorView>(object, name + ".values");
    const auto rows = member_of<Index>(object, name + ".rows");
    const auto cols = member_of<Index>(object, name + ".cols");
    if (std::max(rows, cols) > 0x7FFFFFFF || rows * cols != values.size())
      reject(name, "a matrix with a value for each row and column");
    return Matrix(ConstMatrixView(values.data(), rows, cols));
  } else if constexpr (std::is_same_v<T, IndexVector>) {
    const auto numbers = member_of<ConstVectorView>(object, name);
    IndexVector list(numbers.size());
    std::transform(numbers.begin(), numbers.end(), list.begin(),
                   [&](double number) { return whole_number(number, name); });
    return list;
  } else if constexpr (std::is_same_v<T, Vector> || std::is_same_v<T, ConstVectorView>) {
    return T(ConstVectorView(stored<std::vector<double>>(object, name, "a list of numbers")));
  } else if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    const bool is_empty = object.contains(name) && object.at(name) == JsonValue(std::vector<double>());
    return is_empty ? T() : T(stored<T>(object, name, "a list of texts"));
  } else if constexpr (std::is_same_v<T, Index>) {
    return whole_number(member_of<double>(object, name), name);
  } else {
    return stored<T>(object, name,
                     std::is_same_v<T, bool> ? "true or false" : (std::is_same_v<T, double> ? "a number" : "text"));
  }
}

AnyModel model_from(const JsonMembers& object) {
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

std::string text_of(const std::string& path) {
  TextSource source(path);
  std::string text;
  for (std::string_view block = source.next_block(); !block.empty(); block = source.next_block()) {
    text += block;
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    if (first != std::string::npos && text[first] != '{')
      fail(ErrorCode::file_format, "{}: this is not a model file, which is a JSON object", path);
  }
  while (text.ends_with('\x1A')) text.pop_back();
  return text;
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
  const auto blaming_the_file = [&](const auto& step) {
    try {
      return step();
    } catch (const Error& error) {
      if (error.code() == ErrorCode::out_of_memory) throw;
      fail(ErrorCode::file_format, "{}: the model is damaged: {}", path, error.what());
    }
  };
  const JsonMembers object = [&] {
    const std::string text = text_of(path);
    return blaming_the_file([&] { return parse_json_members(text); });
  }();
  const std::string* format = object.contains("format") ? std::get_if<std::string>(&object.at("format")) : nullptr;
  if (format == nullptr || *format != format_name)
    fail(ErrorCode::file_format, R"({}: this is not a model file, whose "format" is "{}")", path, format_name);
  const Index version = blaming_the_file([&] { return member_of<Index>(object, "version"); });
  if (version == 0) fail(ErrorCode::file_format, "{}: the model is damaged: there is no format version 0", path);
  if (version <= format_version) return blaming_the_file([&] { return model_from(object); });
  fail(ErrorCode::unsupported, "{}: the model has format version {}, but this release reads up to {}; use a later one",
       path, version, format_version);
}

}  // namespace orthant
