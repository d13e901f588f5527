#include "io/csv/octave.hpp"

namespace orthant::csv {

std::optional<Index> rows_announced_by_octave(const LineReader& reader, std::span<const Line> lines) {
  const auto value_of = [](const Line& line, std::string_view key) {
    return line.text.starts_with(key)
               ? std::optional(line.text.substr(key.size(), line.text.find_last_not_of(" \t") + 1 - key.size()))
               : std::nullopt;
  };
  std::optional<Index> rows;
  bool has_variable = false;
  for (std::size_t k = 1; k + 1 < lines.size(); ++k) {
    const std::optional<std::string> type = value_of(lines[k], "# type: ");
    if (!type || !value_of(lines[k - 1], "# name: ")) continue;
    const std::optional<std::string> count = value_of(lines[k + 1], "# rows: ");
    const bool is_shaped = count || value_of(lines[k + 1], "# ndims: ") || value_of(lines[k + 1], "# nnz: ");
    if (!is_shaped && !type->ends_with("scalar") && !type->ends_with("range")) continue;
    if (std::exchange(has_variable, true))
      reader.fail_at(lines[k - 1].number, ErrorCode::file_format,
                     "a second variable starts; save each in a file of its own");
    if (type == "scalar") continue;
    if (!count || (type != "matrix" && type != "float matrix")) {
      reader.fail_at(
          lines[k].number, ErrorCode::unsupported,
          fmt::format("Octave's {} is not laid out as a table; save it as a full real matrix of two dimensions",
                      in_quotes(*type)));
    }
    try {
      rows = Scanner(*count).integer("the number of rows");
    } catch (const LineError& error) {
      reader.fail_at(lines[k + 1].number, error.code(), error.what());
    }
  }
  return rows;
}

}  // namespace orthant::csv
