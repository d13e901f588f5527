// Reading the rows of a CSV file, in parallel.
#include <map>
#include <numeric>
#include <set>

#include "core/fail.hpp"
#include "core/parallel.hpp"
#include "dense/entries.hpp"
#include "io/csv/roles.hpp"
#include "io/csv/undecided.hpp"
#include "io/dataset_readers.hpp"
#include "io/utf8.hpp"

namespace orthant {
namespace csv {
namespace {

using Kind = Role::Kind;

/// Some consecutive rows.
struct Block {
  Index rows = 0;
  std::vector<double> features;  // row after row
  std::vector<double> targets;
  std::vector<std::string> labels;
  std::vector<std::string> names;
  std::set<Index> with_text;  // the columns that turned out to hold some
};

class RowParser {
 public:
  RowParser(const Layout& layout, std::vector<Role> roles, const DatasetOptions& options)
      : layout_(layout),
        roles_(std::move(roles)),
        allows_missing_(options.allow_missing),
        skips_text_(options.skip_text) {
    features_ =
        std::count_if(roles_.begin(), roles_.end(), [](const Role& role) { return role.kind == Kind::feature; });
    // A mark that could mean something else is left to the careful path, by naming one that never occurs.
    const char mark = layout.decimal == DecimalMark::comma ? ',' : '.';
    format_.decimal_point = mark == layout.separator || (!layout.decimal && layout.separator == ';') ? '\n' : mark;
  }

  [[nodiscard]] Index features() const { return features_; }

  void parse(std::string_view line, Block& block) const {
    if (layout_.skips(line) || is_empty(line)) return;
    block.features.resize(block.features.size() + static_cast<std::size_t>(features_));
    double* features = block.features.data() + features_ * block.rows++;
    for (Index j = 0; j < layout_.width(); ++j) {
      const Role& role = roles_[static_cast<std::size_t>(j)];
      if (role.kind == Kind::feature) {
        features[role.feature] = take_number(line, j, block);
      } else if (role.kind == Kind::number_target) {
        block.targets.push_back(take_number(line, j, block));
      } else {
        std::string cell = take_text(line, j);
        if (role.kind == Kind::text_target && is_missing(cell)) layout_.reject_missing(cell, j);
        if (role.kind == Kind::blank && !cell.empty() && !skips(cell, j, block))
          reject_line("{} is {}, but is empty in the rows above", layout_.describe(j), in_quotes(cell));
        if (role.kind == Kind::text_target || role.kind == Kind::row_name)
          (role.kind == Kind::row_name ? block.names : block.labels).push_back(std::move(cell));
      }
    }
    for (Index j = layout_.width(); !line.empty(); ++j) {
      const std::string cell = take_text(line, j);
      if (starts_trailing_comment(cell, Scanner(line).word(), layout_.separator)) return;
      if (!cell.empty() && !skips(cell, j, block))
        reject_line("column {} is {}, but the other rows have {} columns", j + 1, in_quotes(cell), layout_.width());
    }
  }

 private:
  /// Whether the cell is text in a column that was empty so far, and may be left out.
  bool skips(const std::string& cell, Index j, Block& block) const {
    if (!skips_text_ || j >= layout_.padded_width || is_number(cell) || truth_value(cell)) return false;
    block.with_text.insert(j);
    return true;
  }

  [[nodiscard]] bool is_empty(std::string_view line) const {
    return std::all_of(line.begin(), line.end(), [&](char c) {
      return c == layout_.separator || c == ' ' || c == '"' || c == '\t' || c == '\x1A';
    });
  }

  std::string take_text(std::string_view& line, Index j) const {
    bool is_closed = true;
    std::string cell = take_cell(line, layout_.separator, is_closed);
    if (!is_closed) reject_line("{} opens a quote that does not close at the end of a cell", layout_.describe(j));
    return cell;
  }

  double take_number(std::string_view& line, Index j, Block& block) const {
    double value = 0;
    const char* begin = line.data();
    const char* end = begin + line.size();
    const auto [stop, error] = fast_float::from_chars_advanced(begin, end, value, format_);
    if (error != std::errc{} || (stop != end && *stop != plain_separator_) || !std::isfinite(value))
      return unusual_number(line, j, block);
    line = {stop != end ? stop + 1 : end, end};
    return value;
  }

  /// Some writers quote every cell.
  std::optional<double> take_quoted_number(std::string_view& line) const {
    if (!line.starts_with('"') || format_.decimal_point == '\n') return std::nullopt;
    double value = 0;
    const auto [stop, error] = fast_float::from_chars_advanced(line.begin() + 1, line.end(), value, format_);
    const std::string_view rest(stop, line.end());
    if (error != std::errc{} || !std::isfinite(value) || !rest.starts_with('"') ||
        (rest.size() > 1 && rest[1] != plain_separator_))
      return std::nullopt;
    line = rest.substr(std::min<std::size_t>(rest.size(), 2));
    return value;
  }

  [[gnu::noinline]] double unusual_number(std::string_view& line, Index j, Block& block) const {
    if (const std::optional<double> value = take_quoted_number(line)) return *value;
    const std::string cell = take_text(line, j);
    const Role& role = roles_[static_cast<std::size_t>(j)];
    const bool may_lack = role.kind == Kind::feature && (allows_missing_ || role.is_undecided);
    return may_lack && (is_missing(cell) || (role.is_undecided && skips(cell, j, block)))
               ? std::numeric_limits<double>::quiet_NaN()
               : layout_.number(cell, j);
  }

  const Layout& layout_;
  std::vector<Role> roles_;
  bool allows_missing_;
  bool skips_text_;
  char plain_separator_ = layout_.separator == ':' ? '\n' : layout_.separator;
  Index features_ = 0;
  fast_float::parse_options format_;
};

std::vector<Block> read_blocks(LineReader& reader, const Layout& layout, const RowParser& parser) {
  std::vector<Block> blocks(1);
  if (reader.team().rank() == 0)
    for_each_first_row(reader, layout, [&](std::string_view line) { parser.parse(line, blocks.front()); });
  std::vector<Block> slots(static_cast<std::size_t>(reader.slot_count()));
  const auto parse = [&](Scanner& scanner, int slot) {
    Records records(scanner, layout.separator, reader.may_have_ties());
    while (const auto record = records.next()) parser.parse(*record, slots[static_cast<std::size_t>(slot)]);
  };
  // A copy of the exact size is kept, and the slot's own memory, which is in the cache, is used again.
  reader.read_rest(parse, [&](int slot) {
    Block& block = slots[static_cast<std::size_t>(slot)];
    blocks.push_back({std::exchange(block.rows, 0), block.features, block.targets, std::exchange(block.labels, {}),
                      std::exchange(block.names, {}), std::exchange(block.with_text, {})});
    block.features.clear();
    block.targets.clear();
  });
  return blocks;
}

/// From this member's rows of each label to the whole team's. Returns their sum.
double pool_counts(std::map<std::string, double>& rows, Team team) {
  std::vector<std::string> own(rows.size());
  std::transform(rows.begin(), rows.end(), own.begin(), [](const auto& entry) { return entry.first; });
  for (std::string& label : team.gather(std::move(own))) rows.try_emplace(std::move(label), 0);
  Vector counts(std::ssize(rows));
  std::transform(rows.begin(), rows.end(), counts.begin(), [](const auto& entry) { return entry.second; });
  team.add_up(counts);
  Index next = 0;
  for (auto& [label, count] : rows) count = counts[next++];
  return std::reduce(counts.begin(), counts.end());
}

void warn_of_summary_row(const std::string& last_name, Dataset& data) {
  const std::string words = " " + in_lower_case(last_name) + " ";
  for (const char* summary : {"total", "sum", "mean", "average"}) {
    if (words.find(fmt::format(" {} ", summary)) != std::string::npos || words == fmt::format(" {}s ", summary))
      data.warnings.push_back(
          fmt::format("the last row is called {}, and was read as a sample like the others", in_quotes(last_name)));
  }
}

/// Numbers the labels in alphabetical order. Says whether any was in a legacy code page.
bool number_classes(std::vector<Block>& blocks, Team team, Dataset& data) {
  bool is_legacy = false;
  std::map<std::string, double> numbers;  // first of rows, and then the class's own
  for (Block& block : blocks) {
    for (std::string& label : block.labels) {
      is_legacy |= convert_legacy_text(label);
      ++numbers[label];
    }
  }
  const auto rows = static_cast<std::size_t>(pool_counts(numbers, team));
  for (auto& [label, number] : numbers) {
    const auto is_alike = [&wanted = label](const std::string& other) { return equal_but_for_case(wanted, other); };
    const bool is_twin = numbers.size() <= 1000 && label.size() > 1 &&
                         std::any_of(data.class_names.begin(), data.class_names.end(), is_alike);
    if ((is_twin || (number == 1 && rows > 5 * numbers.size())) && data.warnings.size() < 10) {
      data.warnings.push_back(fmt::format("the label {} is a class of its own, though it {}; is it misspelt?",
                                          in_quotes(label),
                                          is_twin ? "differs from another only in letter case" : "has only one row"));
    }
    number = static_cast<double>(data.class_names.size());
    data.class_names.push_back(label);
  }
  for (Block& block : blocks) {
    for (const std::string& label : block.labels) block.targets.push_back(numbers.at(label));
  }
  return is_legacy;
}

void assemble(std::vector<Block>& blocks, Index features, Dataset& data) {
  std::vector<Index> starts{0};
  for (const Block& block : blocks) starts.push_back(starts.back() + block.rows);
  auto X = Matrix::uninitialized(starts.back(), features);
  const bool has_target =
      std::any_of(blocks.begin(), blocks.end(), [](const Block& block) { return !block.targets.empty(); });
  data.y = Vector(has_target ? X.rows() : 0);
  parallel_for(std::ssize(blocks), 1 + X.rows() * features / std::ssize(blocks), [&](Index begin, Index end) {
    for (auto k = static_cast<std::size_t>(begin); k < static_cast<std::size_t>(end); ++k) {
      const Block& block = blocks[k];
      if (!block.features.empty())
        transpose_entries(ConstMatrixView(block.features.data(), features, block.rows),
                          X.block(starts[k], 0, block.rows, features));
      if (has_target) std::copy(block.targets.begin(), block.targets.end(), data.y.begin() + starts[k]);
    }
  });
  data.X = std::move(X);
  for (Block& block : blocks) std::move(block.names.begin(), block.names.end(), std::back_inserter(data.row_names));
}

void require_announced_rows(const LineReader& reader, const Layout& layout, Index own_rows) {
  if (!layout.announced_rows) return;
  if (const Index rows = reader.team().count(own_rows); rows != *layout.announced_rows)
    fail(ErrorCode::file_format, "{}: there are {} rows, but its opening comment announces {}", reader.path(), rows,
         *layout.announced_rows);
}

}  // namespace

Dataset read_table(LineReader& reader, const Layout& layout, const DatasetOptions& options) {
  bool is_legacy = layout.is_legacy;
  Dataset data{.warnings = layout.warnings};
  const std::vector<Role> roles = assign_roles(reader.path(), layout, options, data);
  const RowParser parser(layout, roles, options);
  std::vector<Block> blocks = read_blocks(reader, layout, parser);
  const auto warnings_so_far = data.warnings.size();
  is_legacy |= number_classes(blocks, reader.team(), data);
  assemble(blocks, parser.features(), data);
  require_announced_rows(reader, layout, std::get<Matrix>(data.X).rows());
  const auto is_undecided_target = [](const Role& role) { return role.kind == Kind::text_target && role.is_undecided; };
  if (std::ranges::any_of(roles, is_undecided_target) && turn_labels_into_numbers(data)) {
    data.warnings.resize(warnings_so_far);
    data.warnings.emplace_back(
        "the target spells one number in several ways, as 1.1 and 1.10 do; they were read as the same value");
  }
  if (options.skip_text) {
    std::set<Index> with_text;
    for (Block& block : blocks) with_text.merge(block.with_text);
    leave_out_late_text(reader, layout, roles, with_text, options.allow_missing, data);
  }
  for (std::string& name : data.row_names) is_legacy |= convert_legacy_text(name);
  const std::vector<std::string> last_names =
      reader.team().gather({data.row_names.end() - (data.row_names.empty() ? 0 : 1), data.row_names.end()});
  if (!last_names.empty()) warn_of_summary_row(last_names.back(), data);
  if (reader.team().any(is_legacy))
    data.warnings.emplace_back("the file is not UTF-8, so its names were read as Windows-1252");
  return data;
}

}  // namespace csv

Dataset read_csv(LineReader& reader, const DatasetOptions& options, bool has_text_labels) {
  csv::Layout layout = csv::find_layout(reader, options);
  layout.has_text_labels = has_text_labels;
  return csv::read_table(reader, layout, options);
}

}  // namespace orthant
