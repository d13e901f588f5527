#include "io/mps/builder.hpp"

#include "core/scalar.hpp"
#include "io/scanner.hpp"
#include "sparse/csr.hpp"

namespace orthant::mps {
namespace {

enum class BoundType { lo, up, fx, fr, mi, pl, bv, li, ui, sc, si };
constexpr std::array<std::string_view, 11> bound_types{"LO", "UP", "FX", "FR", "MI", "PL",
                                                       "BV", "LI", "UI", "SC", "SI"};

Index position_of(const auto& positions, std::string_view name, const char* section) {
  const auto found = positions.find(name);
  if (found == positions.end()) reject_line("{} is not among the {}", in_quotes(name), section);
  return found->second;
}

void require_fields(const Fields& fields, std::size_t count, const char* content) {
  if (fields.size() != count) reject_line("the line should hold {}", content);
}

}  // namespace

void Builder::warn_once(const std::string& warning) {
  if (std::find(model_.warnings.begin(), model_.warnings.end(), warning) == model_.warnings.end())
    model_.warnings.push_back(warning);
}

void Builder::allow_discrete(std::string_view what) {
  if (!relax_) {
    throw LineError(ErrorCode::unsupported,
                    fmt::format("{}, and Orthant solves only continuous problems; the option relax (--relax) drops "
                                "such conditions",
                                what));
  }
  warn_once("the conditions of integrality were dropped");
}

void Builder::discrete(const Fields& /*fields*/) { allow_discrete("this is a special ordered set"); }

bool Builder::is_first_set(Sets& sets, std::string_view name, const char* section) {
  if (name == "*") return false;  // an indented comment
  if (!sets.first) sets.first = name;
  if (!name.empty()) sets.is_in_first = sets.first == name;
  if (!sets.is_in_first) warn_once(fmt::format("{} has several sets, and only the first is used", section));
  return sets.is_in_first;
}

bool Builder::is_objective(std::string_view name) const {
  const auto found = row_positions_.find(name);
  return found != row_positions_.end() && objectives_.share(found->second) == 1;
}

void Builder::sense(const Fields& fields) {
  const auto is = [&](std::string_view stem) {
    const std::string_view ending = fields[0].substr(std::min(stem.size(), fields[0].size()));
    return fields.size() == 1 && is_keyword(fields[0].substr(0, stem.size()), stem) &&
           (ending.empty() || is_keyword(ending, "IMIZE") || is_keyword(ending, "IMISE"));
  };
  if (!is("MAX") && !is("MIN")) reject_line("the sense is {}, but must be MIN or MAX", in_quotes(fields[0]));
  model_.program.maximize = is("MAX");
}

void Builder::maximize_by_comment() {
  model_.program.maximize = true;
  warn_once("the comment *SENSE:Maximize was taken as the sense");
}

void Builder::objective_name(const Fields& fields) {
  require_fields(fields, 1, "the name of a row");
  if (!objectives_.empty()) reject_line("OBJNAME must come before ROWS");
  objective_name_ = fields[0];
}

void Builder::row(const Fields& given) {
  Fields fields = given;
  fields.drop_comment(Positions());
  std::optional<Objectives::Rank> rank;
  if (fields.size() == 6 && is_keyword(fields[0], "N")) {  // the last two are tolerances for the lower priorities
    rank = {.priority = parse_number(fields[2], "the priority"), .weight = parse_number(fields[3], "the weight")};
    fields.keep_first(2);
  }
  require_fields(fields, 2, "a type and a name");
  constexpr std::string_view types = "NLGE";
  const auto* type =
      std::find_if(types.begin(), types.end(), [&](const char& c) { return is_keyword(fields[0], {&c, 1}); });
  if (type == types.end()) reject_line("the row's type is {}, but must be N, L, G or E", in_quotes(fields[0]));
  if (row_positions_.contains(fields[1])) reject_line("there is already a row {}", in_quotes(fields[1]));
  if (*type == 'N') {
    row_positions_.emplace(fields[1], objectives_.add(rank, objective_name_ == fields[1]));
    return;
  }
  row_positions_.emplace(fields[1], std::ssize(rows_));
  rows_.push_back({.type = *type});
  model_.row_names.emplace_back(fields[1]);
}

Builder::Pairs Builder::parse_pairs(Fields fields, bool is_in_columns) const {
  fields.drop_comment(row_positions_);
  const std::size_t first = fields.size() % 2;
  const bool needs_owner = is_in_columns && (columns_.empty() || !fields.lacks_first_name());
  if (fields.size() < 2 || fields.size() > 5 || (needs_owner && first == 0))
    reject_line("the line should hold a name, and then one or two pairs of a row and a value");
  Pairs pairs{.items = {{{Objectives::no_row, 0}, {Objectives::no_row, 0}}}, .owner = first == 1 ? fields[0] : ""};
  for (std::size_t k = first; k < fields.size(); k += 2) {
    pairs.items[k / 2] = {position_of(row_positions_, fields[k], "ROWS"),
                          (is_in_columns ? parse_number : parse_bound)(fields[k + 1], "the value")};
  }
  return pairs;
}

bool Builder::take_marker(const Fields& fields) {
  // The marker of a special ordered set may have the set's type before its name.
  const std::size_t position = is_keyword(fields[2], "'MARKER'") ? 2 : 1;
  const auto is = [](std::string_view field, std::string_view keyword) {
    const bool is_quoted = field.size() > 2 && (field[0] == '\'' || field[0] == '"') && field.back() == field[0];
    return is_keyword(is_quoted ? field.substr(1, field.size() - 2) : field, keyword);
  };
  if (!is(fields[position], "MARKER") || row_positions_.contains(fields[position])) return false;
  const std::string_view kind = fields[position + 1];
  const bool is_set = is(kind, "SOSORG") || is(kind, "SOSEND");
  if (!is_set && !is(kind, "INTORG") && !is(kind, "INTEND"))
    reject_line("the marker is {}, but must be 'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'", in_quotes(kind));
  allow_discrete(is_set ? "this marks a special ordered set" : "this marks integer variables");
  if (!is_set) is_among_integers_ = is(kind, "INTORG");
  return true;
}

void Builder::column(const Fields& fields) {
  if (take_marker(fields)) return;
  const Pairs pairs = parse_pairs(fields, true);
  Index& j = current_column_;
  if (j < 0 || (!pairs.owner.empty() && model_.column_names[static_cast<std::size_t>(j)] != pairs.owner))
    j = column_positions_.emplace(pairs.owner, std::ssize(columns_)).first->second;
  if (j == std::ssize(columns_)) {
    columns_.push_back({.is_binary_by_default = is_among_integers_});
    model_.column_names.emplace_back(pairs.owner);
    if (pairs.owner == "*") warn_once("an indented line that starts with * was taken as a column, not as a comment");
  }
  for (const auto& [i, value] : pairs.items) {
    if (i < 0) columns_[static_cast<std::size_t>(j)].cost += objectives_.share(i) * value;
    if (i >= 0) entries_.push_back({.row = i, .column = j, .value = value});
  }
}

void Builder::right_side(const Fields& fields) {
  const Pairs pairs = parse_pairs(fields, false);
  if (!is_first_set(right_side_sets_, pairs.owner, "RHS")) return;
  for (const auto& [i, value] : pairs.items) {
    if (i < 0) objectives_.set_right_side(i, value);
    if (i >= 0) rows_[static_cast<std::size_t>(i)].right_side = value;
  }
}

void Builder::range(const Fields& fields) {
  const Pairs pairs = parse_pairs(fields, false);
  if (!is_first_set(range_sets_, pairs.owner, "RANGES")) return;
  for (const auto& [i, value] : pairs.items) {
    if (i >= 0) rows_[static_cast<std::size_t>(i)].range = value;
  }
}

void Builder::bound(const Fields& given) {
  using enum BoundType;
  Fields fields = given;
  fields.drop_comment(column_positions_);
  const auto* found =
      std::find_if(bound_types.begin(), bound_types.end(), [&](auto name) { return is_keyword(fields[0], name); });
  if (found == bound_types.end())
    reject_line("the bound's type is {}, but must be LO, UP, FX, FR, MI, PL, BV, LI, UI, SC or SI",
                in_quotes(fields[0]));
  const auto type = static_cast<BoundType>(found - bound_types.begin());
  const bool is_semicontinuous = type == sc || type == si;
  const bool is_open_ended = is_semicontinuous && fields.size() < 4 && is_column(fields[fields.size() - 1]) &&
                             (fields.size() == 2 || !is_column(fields[1]));
  const bool needs_value = type != fr && type != mi && type != pl && type != bv && !is_open_ended;
  if (fields.size() < (needs_value ? 3 : 2) || fields.size() > 4)
    reject_line("the line should hold a type, a set's name, a column{}", needs_value ? " and a value" : "");
  const bool has_set = fields.size() == 4 || (fields.size() == 3 && column_positions_.contains(fields[2]) &&
                                              (!needs_value || !column_positions_.contains(fields[1])));
  const std::string_view name = fields[has_set ? 2 : 1];
  Column& column = columns_[static_cast<std::size_t>(position_of(column_positions_, name, "COLUMNS"))];
  const double value = needs_value ? parse_bound(fields[has_set ? 3 : 2], "the bound") : 0;
  if (type >= bv)
    allow_discrete(fmt::format("{} is {}", in_quotes(name), type == sc ? "semicontinuous" : "an integer"));
  if (!is_first_set(bound_sets_, has_set ? fields[1] : "", "BOUNDS")) return;

  column.is_binary_by_default = false;
  if (type == lo || type == li || type == fx || type == bv) column.lower = value;
  if (type == up || type == ui || type == fx || is_semicontinuous) column.upper = value;
  if (type == fr || type == mi) column.lower = -infinity;
  if (type == fr || type == pl || is_open_ended) column.upper = infinity;
  if (type == bv) column.upper = 1;
  if (is_semicontinuous) column.is_semicontinuous = true;
}

SparseEntry Builder::parse_curvature(const Fields& fields) const {
  require_fields(fields, 3, "two columns and a value");
  return {.row = position_of(column_positions_, fields[0], "COLUMNS"),
          .column = position_of(column_positions_, fields[1], "COLUMNS"),
          .value = parse_number(fields[2], "the value")};
}

void Builder::triangle_entry(const Fields& given) {
  Fields fields = given;
  fields.drop_comment(column_positions_);
  if (fields.size() != 5) {
    triangle_entries_.push_back(parse_curvature(fields));
    return;
  }
  Fields first = fields;
  first.keep_first(3);
  const SparseEntry entry = parse_curvature(first);
  const SparseEntry second{entry.row, position_of(column_positions_, fields[3], "COLUMNS"),
                           parse_number(fields[4], "the value")};
  triangle_entries_.insert(triangle_entries_.end(), {entry, second});
}

void Builder::matrix_entry(const Fields& given) {
  Fields fields = given;
  fields.drop_comment(column_positions_);
  matrix_entries_.push_back(parse_curvature(fields));
}

// QMATRIX states the form x^T Q x, which only the symmetric part of Q affects.
SparseMatrix Builder::quadratic_term() {
  const Index n = std::ssize(columns_);
  const SparseMatrix half = SparseMatrix::from_entries(n, n, triangle_entries_);
  std::vector<SparseEntry> entries;
  for (const auto& [i, j, value] : triangle_entries_) {
    if (i != j && value != 0 && CsrView(half).at(j, i) != 0) {
      reject_line("QUADOBJ lists {} with {} in both orders; for both halves of Q use QMATRIX",
                  in_quotes(model_.column_names[static_cast<std::size_t>(i)]),
                  in_quotes(model_.column_names[static_cast<std::size_t>(j)]));
    }
    entries.push_back({i, j, value});
    if (i != j) entries.push_back({j, i, value});
  }
  const SparseMatrix whole = SparseMatrix::from_entries(n, n, matrix_entries_);
  bool is_symmetric = true;
  for (const auto& [i, j, value] : matrix_entries_) {
    entries.insert(entries.end(), {{i, j, value / 2}, {j, i, value / 2}});
    const double entry = CsrView(whole).at(i, j);
    is_symmetric = is_symmetric && std::abs(entry - CsrView(whole).at(j, i)) <= 1e-9 * std::abs(entry);
  }
  if (!is_symmetric)
    warn_once("QMATRIX is not symmetric, so each pair of entries was averaged; for one triangle of Q use QUADOBJ");
  return SparseMatrix::from_entries(n, n, entries);
}

MpsModel Builder::finish() && {
  if (!objective_name_.empty() && !objectives_.has_named())
    reject_line("{} is not an N row", in_quotes(objective_name_));
  if (objectives_.omits_a_priority()) warn_once("only the objectives of the highest priority are used");
  QuadraticProgram& program = model_.program;
  program.constant = objectives_.constant();
  const Index m = std::ssize(rows_);
  const Index n = std::ssize(columns_);
  program.A = SparseMatrix::from_entries(m, n, entries_);
  if (!triangle_entries_.empty() || !matrix_entries_.empty()) program.Q = quadratic_term();
  program.c = program.lower = program.upper = Vector(n);
  if (const auto count = std::ranges::count(columns_, true, &Column::is_binary_by_default); count > 0) {
    warn_once(
        fmt::format("integer variables without bounds were taken to lie from 0 to 1 ({} of them); "
                    "a bound of type PL lifts that",
                    count));
  }
  for (Index j = 0; j < n; ++j) {
    const auto& [cost, lower, upper, is_semicontinuous, is_binary] = columns_[static_cast<std::size_t>(j)];
    if (!lower && upper < 0) warn_once("a negative upper bound without a lower one removes the lower bound of 0");
    program.c[j] = cost;
    program.lower[j] = lower.value_or(upper < 0 ? -infinity : 0);
    program.upper[j] = is_binary ? 1 : upper;
    if (is_semicontinuous) {  // it may also be 0
      program.lower[j] = std::min(program.lower[j], 0.0);
      program.upper[j] = std::max(upper, 0.0);
    }
  }
  program.row_lower = program.row_upper = Vector(m);
  for (Index i = 0; i < m; ++i) {
    const auto& [type, right_side, range] = rows_[static_cast<std::size_t>(i)];
    const double width = range ? std::abs(*range) : (type == 'E' ? 0 : infinity);
    const bool extends_down = type == 'L' || (type == 'E' && range < 0);
    const double other = width == infinity ? infinity : (extends_down ? width - right_side : right_side + width);
    program.row_lower[i] = extends_down ? 0 - other : right_side;
    program.row_upper[i] = extends_down ? right_side : other;
  }
  return std::move(model_);
}

}  // namespace orthant::mps
