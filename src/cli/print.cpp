#include "cli/print.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "orthant/io/matrix_market.hpp"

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

void print_json(const Record& record, const NamedMatrices& matrices) {
  Json object = Json::object();
  for (const auto& [name, value] : record) object[name] = std::visit(ToJson{}, value);
  for (const auto& [name, A] : matrices) {
    Json& columns = object[name] = Json::array();
    for (Index k = 0; k < A.cols(); ++k) columns.push_back(ToJson{}(Vector(A.column(k))));
  }
  fmt::print("{}\n", object.dump(-1, ' ', false, Json::error_handler_t::replace));
}

bool is_score(std::string_view name) {
  return name == "accuracy" || name == "best lambda" || name.find("squared") != std::string_view::npos;
}

std::string for_people(std::string_view name, const Value& value) {
  if (const auto* real = std::get_if<double>(&value))
    return fmt::format("{:.{}g}", *real,
                       name.ends_with("objective") || name == "intercept" ? 10 : (is_score(name) ? 6 : 3));
  if (const auto* list = std::get_if<Vector>(&value))
    return joined(*list, "  ", name == "residuals" ? "{:.1e}" : (name == "values" ? "{:.12g}" : "{:.6g}"));
  return printable(to_text(value));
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

std::string printable(std::string text) {
  std::replace_if(text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return text;
}

void print_table(const Record& columns) {
  auto names = std::get<std::vector<std::string>>(columns.front().second);
  if (names.empty()) return;
  std::size_t width = columns.front().first.size();
  for (std::string& name : names) width = std::max(width, (name = printable(name)).size());
  const auto numbers = std::span(columns).subspan(1);
  fmt::print("\n{:{}}", columns.front().first, width);
  for (const auto& column : numbers) fmt::print("  {:>17}", printable(column.first));
  for (std::size_t k = 0; k < names.size(); ++k) {
    fmt::print("\n{:{}}", names[k], width);
    for (const auto& column : numbers) fmt::print("  {:17.10g}", std::get<Vector>(column.second).data()[k] + 0.0);
  }
  fmt::print("\n");
}

void write_solution(const Invocation& invocation, ConstMatrixView x, Report& report) {
  if (invocation.output.empty()) return;
  for (Index j = 0; j < x.cols(); ++j) {
    if (find_non_finite(x.column(j)) < 0) continue;
    report.warnings.emplace_back("x is not finite, so it was not written");
    return;
  }
  write_matrix_market(invocation.output, x);
}

void print(const Record& record, const Invocation& invocation, const NamedMatrices& matrices) {
  invocation.json ? print_json(record, matrices) : print_list(record);
}

}  // namespace orthant::cli
