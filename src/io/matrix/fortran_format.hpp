// Lines of numbers laid out by a Fortran format such as (16I5) or (1P,4E20.12).
#pragma once

#include <string_view>
#include <vector>

#include "orthant/core/types.hpp"

namespace orthant {

/// Each function throws a LineError.
class FortranFormat {
 public:
  FortranFormat() = default;
  explicit FortranFormat(std::string_view text);

  /// The numbers of a line: as many as the format has fields, or `most` if that is less. Numbers that touch are told
  /// apart by their columns. Numbers that keep to no columns, as SciPy writes them, are told apart by blanks.
  void parse(std::string_view line, Index most, std::vector<double>& numbers);

  /// Whether a number under E, D or G lacked its decimal point, which no Fortran program writes, and was scaled.
  [[nodiscard]] bool has_implied_a_point() const { return has_implied_a_point_; }

 private:
  struct Field {
    std::size_t begin;
    std::size_t width;
    char letter;
    int decimals;  ///< Implied, in a number without a point.
    int scale;     ///< A number without an exponent was multiplied by this power of ten.
  };

  void take_list(std::string_view& text, int depth);
  void take_field(std::string_view& text, int repeats);
  [[nodiscard]] bool parse_words(std::string_view line, bool must_fit, std::vector<double>& numbers);
  [[nodiscard]] bool parse_columns(std::string_view line, std::size_t count, std::vector<double>& numbers);
  [[nodiscard]] bool append(std::string_view word, const Field& field, bool is_in_columns,
                            std::vector<double>& numbers);

  std::vector<Field> fields_;
  std::size_t next_column_ = 0;
  int scale_ = 0;
  bool has_implied_a_point_ = false;
};

}  // namespace orthant
