// What the lines of each section of an MPS file mean.
#pragma once

#include <unordered_map>

#include "io/mps/fields.hpp"
#include "io/mps/objectives.hpp"
#include "orthant/io/mps.hpp"

namespace orthant::mps {

/// Each function for a line throws a LineError before it changes anything, so the line can be tried in the other
/// format.
class Builder {
 public:
  explicit Builder(const MpsOptions& options) : relax_(options.relax) {}

  void set_name(std::string_view name) { model_.name = name; }
  void sense(const Fields& fields);
  /// PuLP states the sense in a comment alone.
  void maximize_by_comment();
  void objective_name(const Fields& fields);
  void row(const Fields& given);
  void column(const Fields& fields);
  void right_side(const Fields& fields);
  void range(const Fields& fields);
  void bound(const Fields& given);
  void triangle_entry(const Fields& given);
  void matrix_entry(const Fields& given);
  /// For a line of a section that only integer programs have.
  void discrete(const Fields& fields);

  void warn_once(const std::string& warning);
  [[nodiscard]] bool is_objective(std::string_view name) const;
  [[nodiscard]] bool is_column(std::string_view name) const { return column_positions_.contains(name); }
  [[nodiscard]] MpsModel finish() &&;

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  using Positions = std::unordered_map<std::string, Index, Hash, std::equal_to<>>;

  struct Row {
    char type;
    double right_side = 0;
    std::optional<double> range{};
  };
  struct Column {
    double cost = 0;
    std::optional<double> lower{};
    double upper = std::numeric_limits<double>::infinity();
    bool is_semicontinuous = false;
    bool is_binary_by_default = false;  ///< It stands between integer markers, and BOUNDS has not named it.
  };
  struct Sets {
    std::optional<std::string> first;
    bool is_in_first = true;
  };
  /// One or two of a row and a value, which end a line.
  struct Pairs {
    std::array<std::pair<Index, double>, 2> items;
    std::string_view owner;
  };

  [[nodiscard]] Pairs parse_pairs(Fields fields, bool is_in_columns) const;
  [[nodiscard]] SparseEntry parse_curvature(const Fields& fields) const;
  /// Only the first set of a section counts. A blank name continues the set before it.
  bool is_first_set(Sets& sets, std::string_view name, const char* section);
  /// False if the line is no marker.
  bool take_marker(const Fields& fields);
  void allow_discrete(std::string_view what);
  [[nodiscard]] SparseMatrix quadratic_term();

  bool relax_;
  MpsModel model_;
  std::string objective_name_;
  Objectives objectives_;
  Positions row_positions_;
  Positions column_positions_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  Index current_column_ = -1;
  bool is_among_integers_ = false;
  std::vector<SparseEntry> entries_;
  std::vector<SparseEntry> triangle_entries_;
  std::vector<SparseEntry> matrix_entries_;
  Sets right_side_sets_;
  Sets range_sets_;
  Sets bound_sets_;
};

}  // namespace orthant::mps
