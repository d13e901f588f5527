#include "io/file_kind.hpp"

#include "io/csv/cells.hpp"
#include "io/csv/records.hpp"
#include "io/dataset_readers.hpp"
#include "io/matrix/harwell_boeing.hpp"

namespace orthant {
namespace {

constexpr int telling_lines = 20;

/// The start of the file, up to well past the comments that open it.
std::string_view opening_of(LineReader& reader) {
  constexpr std::size_t usual_bytes = std::size_t{1} << 15U;  // within the reader's first block
  constexpr std::size_t most_bytes = std::size_t{1} << 24U;
  for (std::size_t bytes = usual_bytes;; bytes *= 2) {
    const std::string_view text = reader.peek(bytes);
    Scanner scanner(text);
    while (scanner.find_content('*') && scanner.rest().starts_with('#')) static_cast<void>(scanner.line());
    if (text.size() < bytes || bytes >= most_bytes || 2 * scanner.rest().size() >= usual_bytes) return text;
  }
}

std::optional<FileKind> kind_by_ending(std::string_view name) {
  const auto ends_with = [&](std::string_view ending) {
    return name.size() >= ending.size() && is_keyword(name.substr(name.size() - ending.size()), ending);
  };
  if (ends_with(".GZ")) name.remove_suffix(3);
  if (ends_with(".MTX")) return FileKind::matrix_market;
  if (std::ranges::any_of(std::array{".RB", ".HB", ".RUA", ".RSA", ".RRA", ".RZA", ".PUA", ".PSA", ".PRA"}, ends_with))
    return FileKind::harwell_boeing;
  if (ends_with(".MPS") || ends_with(".QPS")) return FileKind::mps;
  if (ends_with(".DAT-S") || ends_with(".SDPA")) return FileKind::sdpa;
  if (ends_with(".CSV") || ends_with(".TSV")) return FileKind::csv;
  if (ends_with(".LIBSVM") || ends_with(".SVM")) return FileKind::libsvm;
  return std::nullopt;
}

/// Also if the banner is not the first of the comments, since its body would pass for a table.
bool has_banner(std::string_view text) {
  for (Scanner scanner(text); scanner.find_content('#'); scanner.finish_line('\n')) {
    std::string line(scanner.line());
    std::erase_if(line, [](char c) { return c == ' ' || c == '\t' || c == '"'; });
    if (!line.starts_with('%') && !csv::is_fence(line)) return false;
    line.erase(0, line.find_first_not_of('%'));
    for (const std::string_view start : {"MATRIXMARKETMATRIX", "MATRIXMARKETVECTOR", "MATRIXMARKET,"}) {
      if (is_keyword(line.substr(0, start.size()), start)) return true;
    }
  }
  return false;
}

/// A table's header may start with NAME too, but ROWS stands alone on its line.
bool looks_like_mps(std::string_view text) {
  Scanner scanner(text);
  for (int lines = 0; lines < telling_lines && scanner.find_content('*'); ++lines, scanner.finish_line('\n')) {
    if (is_keyword(scanner.word(), "ROWS") && scanner.at_line_end()) return true;
    static_cast<void>(scanner.line());
  }
  return false;
}

/// Two lines of one count each, and later the five numbers of an entry.
bool looks_like_sdpa(std::string_view text) {
  constexpr int counts = 2;
  constexpr Index numbers_of_entry = 5;
  int lines = 0;
  for (Scanner scanner(text); scanner.find_content('"'); scanner.finish_line('\n')) {
    const bool is_comment = scanner.rest().starts_with('*');
    std::string line(scanner.line());
    if (is_comment) continue;
    std::ranges::replace_if(
        line, [](char c) { return std::string_view(",(){}=").find(c) != std::string_view::npos; }, ' ');
    Index numbers = 0;
    for (Scanner words(line); numbers < numbers_of_entry && csv::is_number(words.word());) ++numbers;
    if (++lines <= counts && numbers != 1) return false;
    if (numbers >= numbers_of_entry) return true;
  }
  return false;
}

/// On most of its first lines, an index:value follows the label.
bool looks_like_libsvm(std::string_view text, bool is_named_csv) {
  const auto is_entry = [](std::string_view word) {
    const std::size_t colon = word.find_first_not_of("0123456789");
    return colon > 0 && colon < word.size() && word[colon] == ':' &&
           word.find_first_of(":;", colon + 1) == std::string_view::npos;
  };
  Scanner scanner(text);
  int with_entries = 0;
  int others = 0;
  for (int lines = 0; lines < telling_lines && scanner.find_content('#'); ++lines, scanner.finish_line('#')) {
    const std::string_view line = scanner.line();
    if (csv::is_fence(line)) continue;
    Scanner words(line.substr(0, line.find('#')));
    const std::string_view label = words.word();
    std::string_view next = words.word();
    if (next.starts_with("qid:")) next = words.word();
    // "5,3 12:30" is more likely a table with a time of day.
    const bool is_time = next.size() > 3 && next.size() < 6 && next[next.size() - 3] == ':' &&
                         next[next.size() - 2] < '6' && next.find('.') == std::string_view::npos &&
                         Scanner(words.rest()).at_line_end();
    const bool has_several = is_label_list(label) && label.find('-', 1) == std::string_view::npos && !next.empty() &&
                             next.find(',') == std::string_view::npos && !is_named_csv && !is_time;
    const bool has_label = has_several || csv::number_in(label, DecimalMark::point);
    const bool has_entry = has_label ? is_entry(next)
                                     : (is_entry(label) && label.find(',') == std::string_view::npos) ||
                                           (is_entry(next) && is_entry(words.word()));
    if (!has_label || !next.empty()) ++(has_entry ? with_entries : others);
  }
  return with_entries > others && !(is_named_csv && others > 0);
}

}  // namespace

FileKind kind_of_data(LineReader& reader) {
  const std::string_view text = opening_of(reader);
  if (has_banner(text)) return FileKind::matrix_market;
  if (harwell_boeing::has_header(text)) return FileKind::harwell_boeing;
  const std::optional<FileKind> named = kind_by_ending(reader.path());
  if (named && (is_matrix_format(*named) || named == FileKind::libsvm)) return *named;
  return looks_like_libsvm(text, named == FileKind::csv) ? FileKind::libsvm : FileKind::csv;
}

FileKind kind_of_program(LineReader& reader) {
  if (const auto named = kind_by_ending(reader.path()); named == FileKind::mps || named == FileKind::sdpa)
    return *named;
  Scanner scanner(opening_of(reader));
  const bool is_sdpa = scanner.find_content('*') && scanner.word().find_first_of("\"0123456789") == 0;
  return is_sdpa ? FileKind::sdpa : FileKind::mps;
}

FileKind kind_of_file(LineReader& reader) {
  const FileKind as_data = kind_of_data(reader);
  if (as_data != FileKind::csv) return as_data;
  if (const std::optional<FileKind> named = kind_by_ending(reader.path())) return *named;
  if (looks_like_mps(reader.peek())) return FileKind::mps;
  return looks_like_sdpa(reader.peek()) ? FileKind::sdpa : FileKind::csv;
}

}  // namespace orthant
