// Writing free-format MPS.
#include <unordered_set>

#include "conic/qp/program.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "io/output_file.hpp"
#include "orthant/io/mps.hpp"

namespace orthant {
namespace {

std::string without_blanks(std::string name) {
  std::replace_if(name.begin(), name.end(), [](unsigned char c) { return c <= ' '; }, '_');
  return name;
}

/// Distinct names that free format can hold.
class Names {
 public:
  Names(const char* what, const std::vector<std::string>& given, Index count, char letter) {
    if (!given.empty()) require_match(what, std::ssize(given), "entries", "the program", count, "of them");
    for (Index k = 0; k < count; ++k) {
      const bool is_named = !given.empty() && !given[static_cast<std::size_t>(k)].empty();
      add(is_named ? without_blanks(given[static_cast<std::size_t>(k)]) : fmt::format("{}{}", letter, k + 1));
    }
  }

  const std::string& add(std::string name) {
    while (!used_.insert(name).second) name += fmt::format("_{}", names_.size() + 1);
    return names_.emplace_back(std::move(name));
  }
  const std::string& operator[](Index k) const { return names_[static_cast<std::size_t>(k)]; }

 private:
  std::vector<std::string> names_;
  std::unordered_set<std::string> used_;
};

/// A range is added to or taken from the right side, so that is the bound from which the other comes out better.
char row_type(double lower, double upper) {
  if (lower == upper) return 'E';
  return lower == -infinity || (upper < infinity && std::abs(upper) < std::abs(lower)) ? 'L' : 'G';
}

void write_row_bounds(OutputFile& file, const qp::Program& program, const Names& rows) {
  const Index n = program.n();
  for (Index i = 0; i < program.m(); ++i) {
    const double lower = program.lower[n + i];
    const double upper = program.upper[n + i];
    if (lower > upper) fail(ErrorCode::invalid_argument, "MPS cannot hold row {}, whose bounds cross", i);
    const double right_side = row_type(lower, upper) == 'L' ? std::min(upper, 1e30) : lower;
    if (right_side != 0) file.print("    RHS  {}  {}\n", rows[i], right_side);
  }
  const char* heading = "RANGES\n";
  for (Index i = 0; i < program.m(); ++i) {
    const double width = program.upper[n + i] - program.lower[n + i];
    if (width > 0 && width < infinity) file.print("{}    RNG  {}  {}\n", std::exchange(heading, ""), rows[i], width);
  }
}

void write_bounds(OutputFile& file, const qp::Program& program, const Names& columns) {
  file.print("BOUNDS\n");
  for (Index j = 0; j < program.n(); ++j) {
    const double lower = program.lower[j];
    const double upper = program.upper[j];
    if (lower == -infinity) {
      file.print(" {} BND  {}\n", upper == infinity ? "FR" : "MI", columns[j]);
    } else if (lower != 0 || upper <= 0) {
      file.print(" {} BND  {}  {}\n", lower == upper ? "FX" : "LO", columns[j], lower);
    }
    if (upper < infinity && lower != upper) file.print(" UP BND  {}  {}\n", columns[j], upper);
  }
}

}  // namespace

void write_mps(const std::string& path, const MpsModel& model) {
  const qp::Program program = qp::standard_form(model.program);
  const double sense = model.program.maximize ? -1 : 1;
  const Index n = program.n();
  Names rows("row_names", model.row_names, program.m(), 'R');
  const Names columns("column_names", model.column_names, n, 'C');
  const std::string objective = rows.add("OBJ");

  OutputFile file(path);
  file.print("NAME {}\n{}ROWS\n N  {}\n", without_blanks(model.name), sense < 0 ? "OBJSENSE\n    MAX\n" : "",
             objective);
  for (Index i = 0; i < program.m(); ++i)
    file.print(" {}  {}\n", row_type(program.lower[n + i], program.upper[n + i]), rows[i]);
  file.print("COLUMNS\n");
  const SparseMatrix by_column = transpose(program.A);
  const CsrView entries(by_column);
  for (Index j = 0; j < n; ++j) {
    if (program.c[j] != 0 || entries.length(j) == 0)
      file.print("    {}  {}  {}\n", columns[j], objective, sense * program.c[j]);
    entries.for_row(j, [&](Index i, double value) { file.print("    {}  {}  {}\n", columns[j], rows[i], value); });
  }
  file.print("RHS\n");
  if (program.constant != 0) file.print("    RHS  {}  {}\n", objective, -sense * program.constant);
  write_row_bounds(file, program, rows);
  write_bounds(file, program, columns);
  if (!program.is_linear()) file.print("QUADOBJ\n");
  for (Index j = 0; j < n; ++j) {
    CsrView(program.Q).for_row(j, [&](Index i, double value) {
      if (i >= j) file.print("    {}  {}  {}\n", columns[j], columns[i], sense * value);
    });
  }
  file.print("ENDATA\n");
  file.commit();
}

}  // namespace orthant
