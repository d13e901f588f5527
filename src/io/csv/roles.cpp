#include "io/csv/roles.hpp"

#include <charconv>
#include <deque>
#include <map>
#include <set>

#include "core/fail.hpp"
#include "core/field_table.hpp"
#include "io/csv/row_numbers.hpp"

namespace orthant::csv {
namespace {

using Kind = Role::Kind;

class Casting {
 public:
  Casting(const std::string& path, const Layout& layout, const DatasetOptions& options, Dataset& data)
      : path_(path), layout_(layout), options_(options), data_(data), roles_(layout.contents.size()) {
    for (std::size_t j = 0; j < roles_.size(); ++j) {
      const bool is_blank = std::all_of(layout.first_rows.begin(), layout.first_rows.end(),
                                        [j](const Line& row) { return j >= row.cells.size() || row.cells[j].empty(); });
      is_blank&& name(j).empty() ? void(roles_[j].kind = Kind::blank) : open_.push_back(j);
    }
  }

  std::vector<Role> run() {
    const bool is_by_name = !options_.columns.empty() && !(layout_.names.empty() && options_.features);
    if (is_by_name) take_named_features();
    const bool has_target = options_.target && take_named_target(*options_.target);
    take_row_names();
    if (!is_by_name && layout_.purpose != Purpose::ratings) leave_out_row_numbers(has_target || options_.target);
    if (options_.skip_text && !is_by_name) skip_text();
    const bool is_last_free =
        !open_.empty() && (is_by_name ? open_.back() + 1 == roles_.size() : options_.features != std::ssize(open_));
    const bool is_nameless = layout_.names.empty() && options_.features && options_.target != "";
    if (!has_target && is_last_free && (!options_.target || is_nameless)) {
      if (options_.target)
        data_.warnings.emplace_back("the file has no header, so its last column was taken for the target");
      take_target(open_.back());
    }
    open_.insert(open_.end(), empty_.begin(), empty_.end());
    std::ranges::sort(open_);
    while (!is_by_name && !open_.empty()) take_feature(open_.front());
    if (options_.features && features_ != options_.features)
      fail(ErrorCode::file_format, "{}: it has {} columns of features, but should have {}", path_, features_,
           *options_.features);
    return std::move(roles_);
  }

 private:
  [[nodiscard]] std::string name(std::size_t j) const { return layout_.names.empty() ? "" : layout_.names[j]; }
  [[nodiscard]] std::string describe(std::size_t j) const { return layout_.describe(static_cast<Index>(j)); }

  void take(std::size_t j, Role role) {
    roles_[j] = role;
    open_.erase(std::find(open_.begin(), open_.end(), j));
  }

  /// The first that is still open, so that repeated names match in their order.
  [[nodiscard]] std::optional<std::size_t> find_named(const std::string& wanted) const {
    auto found = std::find_if(open_.begin(), open_.end(), [&](std::size_t j) { return name(j) == wanted; });
    if (found == open_.end())
      found =
          std::find_if(open_.begin(), open_.end(), [&](std::size_t j) { return equal_but_for_case(name(j), wanted); });
    return found == open_.end() ? std::nullopt : std::optional(*found);
  }

  [[noreturn]] void fail_to_find(const std::string& wanted) const {
    const std::vector<std::string_view> known(layout_.names.begin(), layout_.names.end());
    if (std::find(known.begin(), known.end(), wanted) != known.end())
      fail(ErrorCode::invalid_argument, "{}: column {} is a feature already", path_, in_quotes(wanted));
    fail(ErrorCode::file_format, "{}: there is no column {}{}", path_, in_quotes(wanted),
         known.empty() ? fmt::format("; the file has {} columns and no header", roles_.size())
                       : suggestion(wanted, known));
  }

  /// The first row in which a column of text holds more than TRUE or FALSE.
  [[nodiscard]] const Line* first_word(std::size_t j) const {
    const auto is_word = [j](const Line& row) {
      return j < row.cells.size() && !is_number(row.cells[j]) && !truth_value(row.cells[j]) &&
             !is_missing(row.cells[j]);
    };
    const auto word = std::find_if(layout_.first_rows.begin(), layout_.first_rows.end(), is_word);
    return layout_.contents[j] != Content::numbers && word != layout_.first_rows.end() ? &*word : nullptr;
  }

  void skip_text() {
    std::erase_if(open_, [&](std::size_t j) {
      if (first_word(j) != nullptr && !options_.features)
        data_.warnings.push_back(describe(j) + " holds text, and was left out");
      if (first_word(j) != nullptr) return true;
      // An empty column is a feature until the rest of the file shows what it holds, but never the target.
      const bool is_empty = missing_in(j) == std::ssize(layout_.first_rows);
      if (is_empty && !options_.features) empty_.push_back(j);
      return is_empty && (!options_.features || (options_.target == "" && std::ssize(open_) > *options_.features));
    });
  }

  [[nodiscard]] Index missing_in(std::size_t j) const {
    return std::ranges::count_if(layout_.first_rows, [j](const Line& row) { return is_missing(row.cell(j)); });
  }

  /// A column that numbers the rows is left out if its name says so, and if a feature remains without it.
  void leave_out_row_numbers(bool is_target_settled) {
    const Index spare = is_target_settled ? 0 : 1;
    for (const std::size_t j : std::vector(open_.begin(), open_.end() - std::min(spare, std::ssize(open_)))) {
      const Numbering numbering = numbering_in(layout_, j);
      if (numbering == Numbering::certain && std::ssize(open_) > options_.features.value_or(1 + spare)) {
        data_.warnings.push_back(describe(j) +
                                 " only numbers the rows, and was left out; to use it, list it among the columns");
        const bool has_names = std::ranges::count(roles_, Kind::row_name, &Role::kind) > 0;
        take(j, {.kind = has_names ? Kind::ignored : Kind::row_name});
      } else if (numbering != Numbering::none && !options_.features && layout_.purpose == Purpose::samples) {
        data_.warnings.push_back(describe(j) +
                                 " is used as a feature; if it only numbers the rows, list the others as columns");
      }
    }
  }

  void take_feature(std::size_t j) {
    if (const Line* word = first_word(j)) {
      fail(ErrorCode::file_format,
           "{}: line {}: {} is {}, which is not a number; encode the column, make it the target, or list the others as "
           "columns",
           path_, word->number, describe(j), in_quotes(word->cells[j]));
    }
    if (!layout_.names.empty()) data_.feature_names.push_back(name(j));
    const bool may_skip = options_.skip_text && options_.columns.empty() && !options_.features;
    take(j, {.kind = Kind::feature,
             .feature = features_++,
             .is_undecided = may_skip && 2 * missing_in(j) > std::ssize(layout_.first_rows)});
  }

  void take_named_features() {
    for (const std::string& wanted : options_.columns) {
      const std::optional<std::size_t> j = find_named(wanted);
      j ? take_feature(*j) : fail_to_find(wanted);
    }
  }

  /// Also for a few labels such as 1, 2 and 3+. A word that comes only once is more likely a slip.
  [[nodiscard]] bool has_text_labels(std::size_t j) const {
    std::map<std::string, Index> counts;
    for (const Line& row : layout_.first_rows) counts[j < row.cells.size() ? row.cells[j] : ""] += 1;
    const auto is_word = [](const auto& item) {
      return item.second > 2 && !is_number(item.first) && !is_missing(item.first) && !item.first.starts_with('#') &&
             item.first.size() > 1;
    };
    return layout_.contents[j] == Content::text ||
           (counts.size() <= 20 && std::any_of(counts.begin(), counts.end(), is_word));
  }

  /// Such as 1.1 and 1.10, or 1 and 01, which are one number but may be two classes, in a column whose values recur.
  /// 1, +1 and 1.0 are only the habits of different writers.
  [[nodiscard]] bool has_twin_labels(std::size_t j) const {
    std::map<std::pair<double, bool>, std::set<std::string_view>> spellings;
    for (const Line& row : layout_.first_rows) {
      const std::string_view cell = row.cell(j);
      const std::optional<double> value = number_in(cell, DecimalMark::point);
      if (value && cell.find_first_not_of("0123456789.") == std::string_view::npos)
        spellings[{*value, cell.find('.') != std::string_view::npos}].insert(cell);
    }
    const bool has_points = layout_.decimal ? layout_.decimal == DecimalMark::point : layout_.separator == ',';
    return has_points && 2 * spellings.size() <= layout_.first_rows.size() &&
           std::ranges::any_of(spellings, [](const auto& entry) { return entry.second.size() > 1; });
  }

  void take_target(std::size_t j) {
    const bool is_unfilled = options_.features && layout_.contents[j] == Content::nothing;
    const bool is_text = layout_.has_text_labels || has_text_labels(j);
    const bool is_undecided = !is_text && has_twin_labels(j);
    take(j, {.kind = is_unfilled ? Kind::ignored : (is_text || is_undecided ? Kind::text_target : Kind::number_target),
             .is_undecided = is_undecided});
    data_.target_name = layout_.names.empty() && j + 1 < roles_.size() ? std::to_string(j + 1) : name(j);
  }

  bool take_named_target(const std::string& wanted) {
    if (wanted.empty()) return false;
    std::optional<std::size_t> j = find_named(wanted);
    if (j && std::count_if(open_.begin(), open_.end(), [&](std::size_t k) { return name(k) == name(*j); }) > 1)
      fail(ErrorCode::file_format, "{}: several columns are called {}; give the target's number", path_,
           in_quotes(wanted));
    std::size_t number = 0;
    const bool is_numeral =
        std::from_chars(wanted.data(), wanted.data() + wanted.size(), number).ptr == wanted.data() + wanted.size();
    const bool has_spare =
        features_ > 0 ||
        options_.features != std::ssize(open_) - (has_row_names() && number != open_.front() + 1 ? 1 : 0);
    if (!j && is_numeral && has_spare && std::find(open_.begin(), open_.end(), number - 1) != open_.end())
      j = number - 1;
    if (j) take_target(*j);
    if (!j && !options_.features) fail_to_find(wanted);
    return j.has_value();
  }

  /// The first column, if it holds text, or has the empty name that R and pandas give their index.
  [[nodiscard]] bool has_row_names() const {
    if (open_.empty() || std::any_of(roles_.begin(), roles_.begin() + static_cast<Index>(open_.front()),
                                     [](const Role& role) { return role.kind != Kind::blank; }))
      return false;
    const std::size_t j = open_.front();
    const auto& rows = layout_.first_rows;
    const auto is_truth = [j](const Line& row) { return j < row.cells.size() && truth_value(row.cells[j]); };
    const auto is_amount = [j](const Line& row) {
      return j < row.cells.size() && !is_number(row.cells[j]) && is_quantity(row.cells[j]);
    };
    if (layout_.contents[j] == Content::text)
      return std::none_of(rows.begin(), rows.end(), is_truth) &&
             2 * std::count_if(rows.begin(), rows.end(), is_amount) <= std::ssize(rows);
    return !layout_.names.empty() && (name(j).empty() || name(j) == "Unnamed: 0");
  }

  void take_row_names() {
    if (!has_row_names()) return;
    const std::size_t j = open_.front();
    const bool is_chosen = options_.columns.empty() && !options_.features;
    std::set<std::string> distinct;
    for (const Line& row : layout_.first_rows) distinct.insert(j < row.cells.size() ? row.cells[j] : "");
    if (is_chosen && 2 * distinct.size() <= layout_.first_rows.size())
      data_.warnings.push_back(
          describe(j) + " was taken for row names, though they repeat; if it holds the classes, make it the target");
    take(j, {.kind = Kind::row_name});
  }

  const std::string& path_;
  const Layout& layout_;
  const DatasetOptions& options_;
  Dataset& data_;
  std::vector<Role> roles_;
  std::deque<std::size_t> open_;    // the columns without a role
  std::vector<std::size_t> empty_;  // those held back until the target is chosen
  Index features_ = 0;
};

}  // namespace

std::vector<Role> assign_roles(const std::string& path, const Layout& layout, const DatasetOptions& options,
                               Dataset& data) {
  return Casting(path, layout, options, data).run();
}

}  // namespace orthant::csv
