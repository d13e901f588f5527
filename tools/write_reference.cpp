// Prints docs/reference.md from the option and report tables. With an argument, it lists their names for abi.py.

#include "catalog.hpp"
#include "core/format.hpp"

using namespace orthant;

namespace {

std::string cell(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '|' ? std::string("\\|") : std::string(1, c);
  return escaped;
}

void print_table(const FieldTable& table, bool with_defaults) {
  fmt::print("\n### {}{}\n\n", static_cast<char>(table.title().front() & ~' '), table.title().substr(1));
  fmt::print("| name | values |{} meaning |\n|---|---|{}---|\n", with_defaults ? " default |" : "",
             with_defaults ? "---|" : "");

  for (const Field& row : table.fields()) {
    std::string initial = "unset";
    for (const auto& [name, value] : table.defaults()) {
      if (name == row.name) initial = to_text(value);
    }
    fmt::print("| `{}` | {} |{} {} |\n", row.name, row.admitted(), with_defaults ? " " + initial + " |" : "",
               cell(row.help));
  }
}

void list_names(const std::vector<const FieldTable*>& tables) {
  for (const FieldTable* table : tables) {
    for (const Field& row : table->fields()) {
      fmt::print("{}: {}\n", table->title(), row.name);
      for (const std::string_view choice : row.choices) {
        if (row.name != "status" || table == tables.front())
          fmt::print("{}: {} = {}\n", table->title(), row.name, choice);
      }
    }
  }
}

}  // namespace

int main(int argc, char** /*argv*/) try {
  if (argc > 1) {
    list_names(capi::option_tables());
    list_names(capi::report_tables());
    return 0;
  }
  fmt::print(
      "# Options and reports\n\n"
      "Written from the tables in the source by `./dev format`. A name here is the field in C++, the string in C, the\n"
      "key in JSON and, with dashes, the flag on the command line. In C++ the choice `auto` is spelled `automatic`.\n"
      "\n## Options\n");
  for (const FieldTable* table : capi::option_tables()) print_table(*table, true);
  fmt::print("\n## Reports\n\nA value that does not apply to a method is left out.\n");
  for (const FieldTable* table : capi::report_tables()) print_table(*table, false);
  return 0;
} catch (...) {
  return 1;
}
