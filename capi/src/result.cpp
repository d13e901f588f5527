#include "result.hpp"

#include "core/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

using Texts = std::vector<std::string>;

template <class T>
const T* find(const std::vector<std::pair<std::string, T>>& list, const char* name) {
  const std::string_view wanted = text(name, "name");
  const auto found = std::find_if(list.begin(), list.end(), [&](const auto& item) { return item.first == wanted; });
  return found == list.end() ? nullptr : &found->second;
}

const Matrix* find_matrix(const orthant_result* result, const char* name) {
  return find(required(result, "result").matrices, name);
}

/// The value of that name if it is a T. Null if it is something else; an error if there is none.
template <class T>
const T* find_as(const orthant_result* result, const char* name) {
  if (find_matrix(result, name) != nullptr) return nullptr;
  if (const Value* value = find(result->values, name)) return std::get_if<T>(value);
  std::vector<std::string_view> names;
  for (const auto& item : result->values) names.emplace_back(item.first);
  for (const auto& item : result->matrices) names.emplace_back(item.first);
  fail(ErrorCode::invalid_argument, "this result has no '{}'{}", name, suggestion(name, names));
}

template <class T>
const T& get_as(const orthant_result* result, const char* name, const char* kind) {
  const T* value = find_as<T>(result, name);
  if (value == nullptr) fail(ErrorCode::invalid_argument, "'{}' is not {}", name, kind);
  return *value;
}

Index integer(const orthant_result* result, const char* name) {
  if (const auto* flag = find_as<bool>(result, name)) return *flag ? 1 : 0;
  if (text(name, "name") == "status")
    return choice_of(get_as<std::string>(result, name, "text").c_str(), name, status_names);
  return get_as<Index>(result, name, "an integer");
}

std::pair<Index, Index> shape(const orthant_result* result, const char* name) {
  if (const Matrix* matrix = find_matrix(result, name)) return {matrix->rows(), matrix->cols()};
  if (const auto* texts = find_as<Texts>(result, name)) return {std::ssize(*texts), 1};
  if (const auto* indices = find_as<IndexVector>(result, name)) return {indices->size(), 1};
  return {get_as<Vector>(result, name, "an array or a list").size(), 1};
}

}  // namespace

orthant_result&& orthant_result::with(const char* name, Value value) && {
  values.emplace_back(name, std::move(value));
  return std::move(*this);
}

int32_t orthant_result_destroy(orthant_result* result) { return destroy(result); }

int32_t orthant_result_has(const orthant_result* result, const char* name, int32_t* present) {
  return guarded([&] {
    required(present, "present") =
        find_matrix(result, name) != nullptr || find(result->values, name) != nullptr ? 1 : 0;
  });
}

int32_t orthant_result_get_integer(const orthant_result* result, const char* name, int64_t* value) {
  return guarded([&] { required(value, "value") = integer(result, name); });
}

int32_t orthant_result_get_real(const orthant_result* result, const char* name, double* value) {
  return guarded([&] {
    const auto* count = find_as<Index>(result, name);
    required(value, "value") =
        count != nullptr ? static_cast<double>(*count) : get_as<double>(result, name, "a number");
  });
}

int32_t orthant_result_get_text(const orthant_result* result, const char* name, const char** text) {
  return guarded([&] { required(text, "text") = get_as<std::string>(result, name, "text").c_str(); });
}

int32_t orthant_result_get_item(const orthant_result* result, const char* name, int64_t position, const char** text) {
  return guarded([&] {
    const auto& items = get_as<Texts>(result, name, "a list of texts");
    detail::check_range(name, position, 1, std::ssize(items));
    required(text, "text") = items[static_cast<std::size_t>(position)].c_str();
  });
}

int32_t orthant_result_get_shape(const orthant_result* result, const char* name, int64_t* rows, int64_t* cols) {
  return guarded([&] { std::tie(required(rows, "rows"), required(cols, "cols")) = shape(result, name); });
}

int32_t orthant_result_get_array(const orthant_result* result, const char* name, double* values, int64_t length) {
  return guarded([&] {
    const Matrix* matrix = find_matrix(result, name);
    copy_out(matrix != nullptr ? matrix->values() : get_as<Vector>(result, name, "an array of numbers").view(), values,
             length, name);
  });
}

int32_t orthant_result_get_indices(const orthant_result* result, const char* name, int64_t* indices, int64_t length,
                                   int32_t base) {
  return guarded(
      [&] { copy_out(get_as<IndexVector>(result, name, "an array of indices"), indices, length, base, name); });
}
