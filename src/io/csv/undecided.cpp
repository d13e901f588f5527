#include "io/csv/undecided.hpp"

#include <algorithm>

namespace orthant::csv {
namespace {

void reject_first_missing(const LineReader& reader, const Layout& layout, Index column) {
  for (const Line& row : layout.first_rows) {
    try {
      static_cast<void>(layout.number(std::string(row.cell(static_cast<std::size_t>(column))), column));
    } catch (const LineError& error) {
      reader.fail_at(row.number, error.code(), error.what());
    }
  }
}

void keep_features(const std::vector<Index>& kept, Dataset& data) {
  const Matrix& all = std::get<Matrix>(data.X);
  if (std::ssize(kept) == all.cols()) return;
  auto X = Matrix::uninitialized(all.rows(), std::ssize(kept));
  std::vector<std::string> names;
  Index next = 0;
  for (const Index feature : kept) {
    std::ranges::copy(all.column(feature), X.column(next++).begin());
    if (!data.feature_names.empty()) names.push_back(data.feature_names[static_cast<std::size_t>(feature)]);
  }
  data.X = std::move(X);
  data.feature_names = std::move(names);
}

}  // namespace

void leave_out_late_text(const LineReader& reader, const Layout& layout, std::span<const Role> roles,
                         const std::set<Index>& with_text, bool allows_missing, Dataset& data) {
  const Team team = reader.team();
  const Matrix& X = std::get<Matrix>(data.X);
  std::vector<Index> kept;
  for (Index j = 0; j < layout.padded_width; ++j) {
    const Role role = j < layout.width() ? roles[static_cast<std::size_t>(j)] : Role{.kind = Role::Kind::blank};
    const bool is_undecided = role.kind == Role::Kind::feature && role.is_undecided;
    if ((is_undecided || role.kind == Role::Kind::blank) && team.any(with_text.contains(j))) {
      data.warnings.push_back(layout.describe(j) + " holds text, and was left out");
    } else if (is_undecided && !allows_missing) {
      if (team.any(std::ranges::any_of(X.column(role.feature), [](double value) { return !std::isnan(value); })))
        reject_first_missing(reader, layout, j);
      data.warnings.push_back(layout.describe(j) + " is empty, and was left out");
    } else if (role.kind == Role::Kind::feature) {
      kept.push_back(role.feature);
    }
  }
  std::ranges::sort(kept);
  keep_features(kept, data);
}

bool turn_labels_into_numbers(Dataset& data) {
  std::vector<double> numbers;
  for (const std::string& label : data.class_names) {
    const std::optional<double> number = number_in(label, DecimalMark::point);
    if (!number || !std::isfinite(*number)) return false;
    numbers.push_back(*number);
  }
  for (double& label : data.y) label = numbers[static_cast<std::size_t>(label)];
  data.class_names.clear();
  return true;
}

}  // namespace orthant::csv
