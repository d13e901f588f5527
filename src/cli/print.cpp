#include "cli/print.hpp"
#include "core/fail.hpp"

#include <nlohmann/json.hpp>

namespace orthant::cli {
namespace {

using Json = nlohmann::ordered_json;

struct ToJson {
  Json operator()(std::monostate /*unset*/) const { return nullptr; }
  template <class T>
  Json operator()(const BasicVector<T>& list) const {
    return std::vector<T>(list.begin(), list.end());
  }
  Json operator()(const auto& value) const { return value; }
};

void print_json(const Record& record) {
  Json object = Json::object();
  for (const auto& [name, value] : record) object[name] = std::visit(ToJson{}, value);
  fmt::print("{}\n", object.dump(-1, ' ', false, Json::error_handler_t::replace));
}

std::string for_people(std::string_view name, const Value& value) {
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{:.3g}", *real);
  if (const auto* list = std::get_if<Vector>(&value))
    return joined(*list, "  ", name == "residuals" ? "{:.1e}" : "{:.12g}");
  return to_text(value);
}

void print_list(const Record& record) {
  std::size_t width = 0;
  for (const auto& item : record) width = std::max(width, item.first.size());
  std::vector<std::string> warnings;
  for (auto [name, value] : record) {
    if (name == "warnings") {
      warnings = std::get<std::vector<std::string>>(value);
      continue;
    }
    std::replace(name.begin(), name.end(), '_', ' ');
    fmt::print("{:{}}  {}\n", name, width, for_people(name, value));
  }
  for (const std::string& warning : warnings) fmt::print("warning: {}\n", warning);
}

}  // namespace

void print(const Record& record, const Invocation& invocation) {
  invocation.json ? print_json(record) : print_list(record);
}

}  // namespace orthant::cli
