#include "io/csv/records.hpp"

#include "io/csv/cells.hpp"

namespace orthant::csv {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_line_break(char c) { return c == '\n' || c == '\r'; }

/// As in take_cell, a quote means something only as the first character of a cell, after any padding.
bool opens_cell(std::string_view text, std::size_t quote, char separator) {
  std::size_t k = quote;
  while (k > 0 && (text[k - 1] == ' ' || (text[k - 1] == '\t' && separator != '\t' && separator != any_separator))) --k;
  if (k == 0 || is_line_break(text[k - 1])) return true;
  if (separator == ' ') return k < quote;
  if (separator == ':') return text.substr(0, k).ends_with("::");
  return separator == any_separator ? std::string_view("\t;,|").find(text[k - 1]) != nowhere : text[k - 1] == separator;
}

/// The position of the quote that closes a cell, or else of a line break inside it if that is asked for.
std::size_t find_closing(std::string_view text, std::size_t k, bool stops_at_break) {
  for (; k < text.size(); ++k) {
    if (text[k] > '"') continue;
    if (stops_at_break && is_line_break(text[k])) return k;
    if (text[k] != '"') continue;
    if (k + 1 == text.size() || text[k + 1] != '"') return k;
    ++k;
  }
  return nowhere;
}

std::string_view without_indent(std::string_view line, char separator) {
  return line.substr(std::min(line.find_first_not_of(separator == '\t' ? " " : " \t"), line.size()));
}

/// Such as |---|:-:| under a header. A dash or two would stand for a missing value.
bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=:|+ \t") == nowhere && (line.find("---") != nowhere || line.find("===") != nowhere ||
                                                           line.find("-:") != nowhere || line.find(":-") != nowhere);
}

}  // namespace

bool is_fence(std::string_view line) {
  line = without_indent(line, any_separator);
  return (line.starts_with("```") || line.starts_with("~~~")) && line.find_first_of(",;|\t") == nowhere;
}

bool is_remark(std::string_view line, char separator) {
  if (!may_be_remark(line)) return false;
  line = without_indent(line, separator);
  if (!line.starts_with('#') && !line.starts_with('%')) return is_rule(line) || is_fence(line);
  const std::string_view rest = line.substr(std::min(line.find_first_not_of(line.front()), line.size()));
  if (rest.starts_with(' ') || (rest.starts_with('\t') && separator != '\t')) return true;
  const bool is_percentage = line.starts_with('%') && is_number(rest);
  return line.find(separator) == nowhere && !is_missing(line) && !is_spreadsheet_error(line) && !is_percentage;
}

[[gnu::flatten]] std::string_view next_broken_cell(std::string_view text, std::size_t from, char separator) {
  for (std::size_t quote = text.find('"', from); quote != nowhere;) {
    const std::size_t stop = opens_cell(text, quote, separator) ? find_closing(text, quote + 1, true) : quote;
    if (stop == nowhere) return text.substr(quote);
    const std::size_t line_begin = text[stop] != '"' ? text.find_last_of("\r\n", quote) + 1 : nowhere;
    if (line_begin != nowhere &&
        (line_begin < from || !is_remark(text.substr(line_begin, stop - line_begin), separator))) {
      const std::size_t closing = find_closing(text, stop, false);
      return text.substr(quote, closing == nowhere ? nowhere : closing + 1 - quote);
    }
    quote = text.find('"', stop + 1);
  }
  return {};
}

std::string_view Records::with_further_lines(std::string_view line) {
  while (!broken_.empty() && broken_.begin() < record_end_) {
    const auto cell_end = static_cast<std::size_t>(broken_.end() - text_.begin());
    is_unfinished_ = find_closing(broken_, 1, false) == nowhere;
    record_end_ = std::find_if(broken_.end(), text_.end(), is_line_break);
    broken_ = next_broken_cell(text_, cell_end, separator_);
  }
  return {line.begin(), record_end_};
}

}  // namespace orthant::csv
