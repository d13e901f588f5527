#include "io/ratings_layout.hpp"

#include <set>

#include "core/fail.hpp"
#include "core/tables.hpp"

namespace orthant {
namespace {

using Words = std::span<const std::string_view>;
constexpr auto user_words = choice_names("user", "customer", "reviewer", "member", "person");
constexpr auto item_words =
    choice_names("item", "movie", "film", "product", "book", "business", "song", "isbn", "title");
constexpr auto rating_words = choice_names("rating", "stars", "score", "value", "overall", "grade");
constexpr std::array<Words, 3> roles{user_words, item_words, rating_words};
constexpr Index unknown = -1;

/// In lower case, without spaces and punctuation.
std::string key_of(const csv::Layout& layout, Index column) {
  std::string key = csv::in_lower_case(layout.names[static_cast<std::size_t>(column)]);
  std::erase_if(key, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
  return key;
}

/// A row number or a time, which is never what is wanted.
bool is_incidental(const std::string& key) {
  return key.empty() || key == "id" || key == "index" || key == "unnamed:0" || key.starts_with("time") ||
         key.starts_with("date") || key.ends_with("time") || key.ends_with("date");
}

/// "user_id" beats "user", which beats "user_age".
int likeness(const std::string& key, Words words) {
  int best = 0;
  for (const std::string_view word : words) {
    if (is_incidental(key) || (!key.starts_with(word) && !key.ends_with(word))) continue;
    best = std::max(best, key == std::string(word) + "id" ? 3 : (key == word ? 2 : 1));
  }
  return best;
}

/// For each role, the one column whose name suits it best.
std::array<Index, 3> match_names(const csv::Layout& layout) {
  std::array<Index, 3> found{unknown, unknown, unknown};
  for (std::size_t role = roles.size(); role-- > 0;) {
    int best = 0;
    for (Index j = 0; j < std::ssize(layout.names); ++j) {
      const int score = std::count(found.begin(), found.end(), j) > 0 ? 0 : likeness(key_of(layout, j), roles.at(role));
      if (score >= best && score > 0) found.at(role) = score > best ? j : unknown;
      best = std::max(best, score);
    }
  }
  return found;
}

/// What the first rows show of one column.
struct Sample {
  Index holes = 0;
  Index fractions = 0;
  bool repeats = false;

  Sample(const csv::Layout& layout, Index column) {
    std::set<std::string_view> seen;
    for (const csv::Line& row : layout.first_rows) {
      const std::string_view cell =
          column < std::ssize(row.cells) ? row.cells[static_cast<std::size_t>(column)] : std::string_view();
      const double number = csv::number_in(cell, layout.decimal.value_or(DecimalMark::point)).value_or(0);
      holes += csv::is_missing(cell) ? 1 : 0;
      fractions += number != std::floor(number) ? 1 : 0;
      repeats = !seen.insert(cell).second || repeats;
    }
  }
};

/// Ids are never missing and never fractions, and in a table each user comes once.
bool is_table(const csv::Layout& layout, const std::array<Index, 3>& named) {
  const auto has_text = [&](Index j) { return layout.contents[static_cast<std::size_t>(j)] == csv::Content::text; };
  if (layout.separator == ':' || layout.width() < 2 || std::count(named.begin(), named.end(), unknown) < 2)
    return false;
  const bool has_index = !layout.names.empty() && layout.width() > 2 && layout.names.front().empty();
  const Index first = has_index ? 1 : 0;
  if (has_text(first + 1) || (has_index && has_text(1))) return false;
  const Sample users(layout, first);
  const Sample items(layout, first + 1);
  if (users.fractions + items.fractions > 0 || 20 * (users.holes + items.holes) > std::ssize(layout.first_rows))
    return true;
  bool has_holes = false;
  for (Index j = 0; j < layout.width(); ++j) has_holes = has_holes || Sample(layout, j).holes > 0;
  const bool has_row_names = (has_index || has_text(0) || starts_with_ids(layout)) && !Sample(layout, 0).repeats;
  return layout.width() - first > 4 || (has_holes && has_row_names && layout.width() > 3);
}

/// Gives the roles without a name the remaining columns, in their order.
std::vector<Index> complete(const std::string& path, csv::Layout& layout, const std::array<Index, 3>& named) {
  std::vector<Index> spare;
  for (Index j = 0; j < layout.width(); ++j) {
    const bool is_wanted =
        layout.names.empty() || !is_incidental(key_of(layout, j)) || (layout.width() <= 3 && key_of(layout, j) == "id");
    if (is_wanted && std::count(named.begin(), named.end(), j) == 0) spare.push_back(j);
  }
  const Index open = std::count(named.begin(), named.end(), unknown);
  if (open > 0 && open < 3 && std::ssize(spare) > open)
    fail(ErrorCode::file_format,
         "{}: the header does not show which are the user, the item and the rating; name them as columns, or set "
         "layout to table",
         path);
  std::vector<Index> columns;
  auto next = spare.begin();
  for (const Index column : named) {
    if (column == unknown && next == spare.end()) break;
    columns.push_back(column != unknown ? column : *next++);
  }
  if (open > 1 && columns.size() == 3 && !layout.names.empty())
    layout.warnings.push_back(fmt::format("{} was taken for the user, {} for the item and {} for the rating",
                                          layout.describe(columns[0]), layout.describe(columns[1]),
                                          layout.describe(columns[2])));
  return columns;
}

}  // namespace

bool starts_with_ids(const csv::Layout& layout) {
  return !layout.names.empty() && (key_of(layout, 0) == "id" || likeness(key_of(layout, 0), user_words) > 1);
}

std::vector<Index> columns_of_list(const std::string& path, csv::Layout& layout, const DatasetOptions& options) {
  if (options.layout == RatingsLayout::table) return {};
  if (options.columns.empty()) {
    const std::array<Index, 3> named = match_names(layout);
    if (!options.layout && is_table(layout, named)) return {};
    std::vector<Index> columns = complete(path, layout, named);
    if (columns.empty()) fail(ErrorCode::file_format, "{}: there is no column of users", path);
    return columns;
  }
  if (options.columns.size() > 3)
    fail(ErrorCode::invalid_argument, "columns should name the user, the item and the rating, unless layout is table");
  std::vector<Index> columns;
  for (const std::string& name : options.columns) {
    columns.push_back(std::find(layout.names.begin(), layout.names.end(), name) - layout.names.begin());
    if (columns.back() == std::ssize(layout.names))
      fail(ErrorCode::file_format, "{}: there is no column {}", path, in_quotes(name));
  }
  return columns;
}

}  // namespace orthant
