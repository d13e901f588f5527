// Reading the lines "label index:value ..." of LIBSVM and SVMlight.
#include <charconv>

#include "core/chunked_list.hpp"
#include "core/fail.hpp"
#include "io/dataset_readers.hpp"
#include "sparse/csr.hpp"

namespace orthant {
namespace {

/// A fit needs several vectors of this length, so a short file must not be able to ask for much more.
constexpr Index always_allowed_features = 20'000'000;

struct Rows {
  std::vector<double> labels;
  std::vector<Index> lengths;
  std::vector<ColumnIndex> columns;
  std::vector<double> values;
  Index width = 0;
  Index dropped = 0;
};

void sort_last_row(Rows& rows, std::size_t first, Index base) {
  std::vector<std::pair<ColumnIndex, double>> entries;
  for (std::size_t k = first; k < rows.columns.size(); ++k) entries.emplace_back(rows.columns[k], rows.values[k]);
  std::sort(entries.begin(), entries.end());
  for (std::size_t k = 0; k < entries.size(); ++k) {
    if (k > 0 && entries[k].first == entries[k - 1].first)
      reject_line("feature {} is given twice", entries[k].first + base);
    std::tie(rows.columns[first + k], rows.values[first + k]) = entries[k];
  }
}

/// Cuts a word at a `#`, and leaves the scanner at the end of the line if it does.
std::string_view before_comment(std::string_view word, Scanner& line) {
  const std::size_t mark = word.find('#');
  if (mark != std::string_view::npos) static_cast<void>(line.line());
  return word.substr(0, mark);
}

/// A comma in a label is a decimal mark only if the values have one too.
void reject_several_labels(std::string_view word, Scanner line) {
  if (!is_label_list(word)) return;
  for (std::string_view next = line.word(); !next.empty() && !next.starts_with('#'); next = line.word()) {
    const std::string_view entry = before_comment(next, line);
    if (entry.find(':') < entry.find(',') && entry.find(',') != std::string_view::npos) return;
  }
  throw LineError(ErrorCode::unsupported,
                  fmt::format("the row has several labels, {}, but a model takes one for each row", in_quotes(word)));
}

double read_label(Scanner& line) {
  const std::string_view word = line.word();
  if (const std::optional<double> label = plain_number(word)) return *label;
  const std::string_view label = before_comment(word, line);
  reject_several_labels(label, line);
  return Scanner(label).real("the label");
}

[[gnu::noinline]] double unusual_value(std::string_view word, ColumnIndex index, Scanner& line) {
  try {
    return Scanner(before_comment(word, line)).real("the value");
  } catch (const LineError& cause) {
    throw LineError(cause.code(), fmt::format("column {}: {}", index, cause.what()));
  }
}

void parse_row(Scanner& line, const DatasetOptions& options, bool has_labels, Rows& rows) {
  const Index base = options.zero_based ? 0 : 1;
  const std::size_t first = rows.columns.size();
  bool is_sorted = true;
  if (has_labels) rows.labels.push_back(read_label(line));
  for (std::string_view word = line.word(); !word.empty() && !word.starts_with('#'); word = line.word()) {
    if (word.starts_with("qid:")) {
      before_comment(word, line);
      continue;
    }
    ColumnIndex index = 0;
    const auto [colon, error] = std::from_chars(word.begin(), word.end(), index);
    if (error == std::errc::result_out_of_range)
      throw LineError(ErrorCode::too_large, fmt::format("the index of {} is too large", in_quotes(word)));
    if (error != std::errc{} || colon == word.end() || *colon != ':') {
      if (!has_labels) reject_several_labels(word, line);
      reject_line("{} should be index:value", in_quotes(word));
    }
    if (index < base)
      reject_line("{} has an index below {}{}", in_quotes(word), base,
                  index == 0 ? "; if the file counts from 0, set zero_based" : "");
    const std::optional<double> plain = plain_number({colon + 1, word.end()});
    const double value = plain ? *plain : unusual_value({colon + 1, word.end()}, index, line);
    index -= static_cast<ColumnIndex>(base);
    if (options.features && index >= *options.features) {
      ++rows.dropped;
      continue;
    }
    is_sorted = is_sorted && (rows.columns.size() == first || rows.columns.back() < index);
    rows.width = std::max(rows.width, Index{index} + 1);
    rows.columns.push_back(index);
    rows.values.push_back(value);
  }
  if (!is_sorted) sort_last_row(rows, first, base);
  rows.lengths.push_back(static_cast<Index>(rows.columns.size() - first));
  static_cast<void>(line.line());
  line.finish_line('#');
}

/// The rows of all pieces of the file.
struct AllRows {
  ChunkedList<double> labels;
  ChunkedList<Index> lengths;
  ChunkedList<ColumnIndex> columns;
  ChunkedList<double> values;
  Index width = 0;
  Index dropped = 0;

  void take(Rows& rows) {
    const auto move_to = [](auto& all, auto& part) {
      all.append(part);
      part.clear();
    };
    move_to(labels, rows.labels);
    move_to(lengths, rows.lengths);
    move_to(columns, rows.columns);
    move_to(values, rows.values);
    width = std::max(width, rows.width);
    dropped += std::exchange(rows.dropped, 0);
  }

  [[nodiscard]] Dataset assemble() {
    Csr X = start_csr(lengths.size(), width);
    lengths.copy_to(X.offsets.data() + 1);
    allocate_entries(X);
    columns.copy_to(X.columns.data());
    values.copy_to(X.values.data());
    Dataset data{.X = SparseMatrix(std::move(X)), .y = Vector(labels.size())};
    labels.copy_to(data.y.data());
    return data;
  }
};

/// The first line shows whether there are labels. Every member of a team reads it, and the first keeps it.
void read_rows(LineReader& reader, const DatasetOptions& options, AllRows& all) {
  std::vector<Rows> slots(static_cast<std::size_t>(reader.slot_count()));
  bool has_labels = true;
  const auto parse_first = [&](Scanner& line) {
    const std::string_view first = Scanner(line.rest()).word();
    has_labels = first.substr(0, first.find('#')).find(':') == std::string_view::npos;
    parse_row(line, options, has_labels, slots[0]);
  };
  if (!reader.read_line('#', parse_first)) reader.fail_here(ErrorCode::file_format, "there is no data");
  if (reader.team().rank() > 0) slots[0] = {};
  all.take(slots[0]);
  const auto parse = [&](Scanner& line, int slot) {
    while (line.find_content('#')) parse_row(line, options, has_labels, slots[static_cast<std::size_t>(slot)]);
  };
  reader.read_rest(parse, [&](int slot) { all.take(slots[static_cast<std::size_t>(slot)]); });
}

}  // namespace

bool is_label_list(std::string_view word) {
  return word.find(',') != std::string_view::npos && !word.starts_with(',') &&
         word.find_first_not_of("0123456789,+-") == std::string_view::npos;
}

Dataset read_libsvm(LineReader& reader, const DatasetOptions& options) {
  if (!options.columns.empty() || !options.target.value_or("").empty())
    fail(ErrorCode::invalid_argument, "{}: a LIBSVM file has no named columns, and its target is the label",
         reader.path());
  AllRows all;
  read_rows(reader, options, all);
  const Team team = reader.team();
  const Index width = all.width =
      options.features.value_or(static_cast<Index>(team.max(static_cast<double>(all.width))));
  const Index dropped = team.count(all.dropped);
  if (const Index entries = team.count(all.values.size()); width > always_allowed_features + entries) {
    fail(
        ErrorCode::too_large,
        "{}: there are {} features for {} entries, and the limit is {} more than the entries; number them without gaps",
        reader.path(), width, entries, always_allowed_features);
  }
  Dataset data = all.assemble();
  if (options.target) data.y = {};
  for (Index j = 0; j < width && options.zero_based; ++j) data.feature_names.push_back(fmt::format("{}:", j));
  if (dropped > 0)
    data.warnings.push_back(fmt::format("{} entries beyond the first {} features were left out", dropped, width));
  return data;
}

}  // namespace orthant
