#include "io/tables.hpp"

namespace orthant {

template <>
const Table<MpsOptions>& table_of() {
  static const Table<MpsOptions> table(
      "MPS and SDPA options",
      {field<&MpsOptions::relax>(
          "relax", "take integer and semicontinuous variables as continuous, and drop conditions of rank 1")});
  return table;
}

template <>
const Table<DatasetOptions>& table_of() {
  using Self = DatasetOptions;
  static constexpr auto separator_names = choice_names("tab", "semicolon", "comma", "bar", "space", "double_colon");
  static constexpr auto layout_names = choice_names("list", "table");
  static constexpr auto decimal_names = choice_names("point", "comma");
  static const Table<Self> table(
      "dataset options",
      {
          field<&Self::target>(
              "target",
              "its name, or its column counted from 1; empty for none; unset, the last if the model needs one"),
          field<&Self::columns>("columns", "the names of the features to take, with commas between them (all)"),
          field<&Self::header>("header", "whether a line names the columns; unset, the file shows it"),
          field<&Self::separator>("separator", "between cells; unset, the file shows it", separator_names),
          field<&Self::decimal>("decimal", "the decimal mark; unset, the file shows it", decimal_names),
          field<&Self::skip_text>("skip_text", "leave out columns of text, in place of refusing them"),
          field<&Self::allow_missing>("allow_missing", "a missing feature is NaN, in place of an error"),
          field<&Self::features>("features", "how many there are; the target may then be absent", from_to(0, 2e9)),
          field<&Self::zero_based>("zero_based", "the first feature of a LIBSVM file is 0, not 1"),
          field<&Self::layout>(
              "layout", "of ratings: a line for each, or a row for each user; unset, the file shows it", layout_names),
      });
  return table;
}

}  // namespace orthant
