// The fields of a line of an MPS file, in either format.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace orthant::mps {

/// Those that are not blank, in order. Their number tells whether the optional name of a set is among them.
class Fields {
 public:
  /// Separated by blanks.
  [[nodiscard]] static Fields free(std::string_view line);
  /// By the columns of the fixed format, in which names may hold spaces. Nothing if the line does not keep to them.
  [[nodiscard]] static std::optional<Fields> fixed(std::string_view line);

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Empty past the end.
  std::string_view operator[](std::size_t i) const { return i < size_ ? items_[i] : std::string_view(); }
  void keep_first(std::size_t count) { size_ = count; }
  /// From the third field on, a dollar sign starts a comment, unless the field is among the names.
  void drop_comment(const auto& names) {
    for (std::size_t k = 2; k < size_; ++k) {
      if (items_[k].starts_with('$') && !names.contains(items_[k])) size_ = k;
    }
  }
  /// Whether the line is blank up to the end of the fixed format's first name.
  [[nodiscard]] bool lacks_first_name() const { return lacks_first_name_; }

 private:
  explicit Fields(std::string_view line) : lacks_first_name_(line.starts_with("            ")) {}

  std::array<std::string_view, 7> items_{};  // one more than any line may have
  std::size_t size_ = 0;
  bool lacks_first_name_ = false;
};

/// A finite number.
[[nodiscard]] double parse_number(std::string_view field, const char* what);
/// Also Inf and Infinity; from 1e20 on a number counts as infinite.
[[nodiscard]] double parse_bound(std::string_view field, const char* what);

}  // namespace orthant::mps
