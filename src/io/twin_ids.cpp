#include "io/twin_ids.hpp"

#include <unordered_map>

#include "io/csv/cells.hpp"
#include "io/scanner.hpp"

namespace orthant {
namespace {

/// Removes the first character, and returns the ASCII one that it is a form of: nothing for a combining accent, and its
/// first byte, with the others left for later, if it is a form of none.
std::optional<char> take_plain_form(std::string_view& text) {
  constexpr std::string_view latin_1 =
      "aaaaaa?ceeeeiiii?nooooo?ouuuuy??aaaaaa?ceeeeiiii?nooooo?ouuuuy?y";  // from U+00C0
  constexpr unsigned payload = 0x3F;  // the bits of a character that each later byte of UTF-8 holds
  const auto bits = [&](std::size_t k) { return k < text.size() ? static_cast<unsigned char>(text[k]) & payload : 0; };
  const auto taken = [&](std::size_t length, std::optional<char> form) {
    text.remove_prefix(std::min(length, text.size()));
    return form;
  };
  if (text.starts_with('\xCC')) return taken(2, std::nullopt);
  if (text.starts_with('\xC3') && latin_1[bits(1)] != '?') return taken(2, latin_1[bits(1)]);
  // The full-width forms, from U+FF01, are in the order of ASCII.
  if (text.starts_with("\xEF\xBC")) return taken(3, static_cast<char>(' ' + bits(2)));
  if (text.starts_with("\xEF\xBD") && bits(2) < '~' - '`') return taken(3, static_cast<char>('`' + bits(2)));
  return taken(1, text.front() == '\t' || text.front() == '\n' ? ' ' : text.front());
}

std::string usual_spelling(std::string_view id) {
  constexpr std::string_view marks = ".*_`";
  if (id.ends_with(".0") && id.find_first_not_of("0123456789") == id.size() - 2) id.remove_suffix(2);
  const bool is_whole_number = id.find_first_not_of("0123456789") == std::string_view::npos;
  while (id.size() > 1 && (is_whole_number ? id.front() == '0' : id.find_first_of(marks) == 0)) id.remove_prefix(1);
  while (id.size() > 1 && marks.find(id.back()) != std::string_view::npos) id.remove_suffix(1);
  std::string usual;
  while (!id.empty()) {
    const std::optional<char> form = take_plain_form(id);
    if (form && (form != ' ' || !usual.ends_with(' '))) usual += *form;
  }
  return csv::in_lower_case(std::move(usual));
}

}  // namespace

void note_twins(const std::vector<std::string>& ids, const char* what, std::vector<std::string>& warnings) {
  // Most files spell every id in the usual way, and then this stays empty.
  std::unordered_map<std::string, const std::string*> unusual;
  for (const std::string& id : ids) {
    if (std::string usual = usual_spelling(id); usual != id) unusual.try_emplace(std::move(usual), &id);
  }
  if (unusual.empty()) return;
  for (const std::string& id : ids) {
    const auto twin = unusual.find(usual_spelling(id));
    if (twin == unusual.end() || *twin->second == id) continue;
    warnings.push_back(fmt::format("{} and {} were read as two {}, though they differ only in letter case or spelling",
                                   in_quotes(*twin->second), in_quotes(id), what));
    return;
  }
}

}  // namespace orthant
