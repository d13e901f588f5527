// orthant generate
#include "cli/print.hpp"
#include "core/fail.hpp"
#include "orthant/io/matrix_market.hpp"
#include "sparse/gallery/catalog.hpp"

namespace orthant::cli {
namespace {

struct Request {
  Index size = 0;
};

struct ProblemFiles {
  std::string rhs;
  std::string mass;
  std::string modes;
};

const Table<ProblemFiles>& problem_files_table() {
  static const Table<ProblemFiles> table(
      "output options",
      {field<&ProblemFiles::rhs>("rhs", "write the load b to this file"),
       field<&ProblemFiles::mass>("mass", "write the mass matrix to this file"),
       field<&ProblemFiles::modes>("modes", "write the near null space to this file, as columns")});
  return table;
}

ExitCode run_generate(const Invocation& given) {
  Invocation invocation = given;
  if (invocation.json && invocation.output.empty()) {
    fail(ErrorCode::invalid_argument,
         "--json needs --output, or the matrix and the report would share standard output");
  }
  const Table<Request> operands("generate operands", {field<&Request::size>("SIZE", "", at_least(0))});
  const Index size = operands.make({{"SIZE", invocation.operands[1]}}).size;
  const ProblemFiles files = take_options(problem_files_table(), invocation);
  const gallery::Problem problem =
      gallery::make_problem(invocation.operands[0], size, take_options(table_of<gallery::ProblemOptions>(), invocation),
                            {.mass = !files.mass.empty(), .modes = !files.modes.empty()});
  const SparseMatrix& A = problem.A;
  write_matrix_market(invocation.output.empty() ? "/dev/stdout" : invocation.output, A);
  if (!files.rhs.empty()) write_matrix_market(files.rhs, problem.b);
  if (!files.mass.empty()) write_matrix_market(files.mass, problem.mass);
  if (!files.modes.empty()) write_matrix_market(files.modes, problem.modes);
  if (!invocation.output.empty())
    print({{"rows", A.rows()}, {"cols", A.cols()}, {"nonzeros", A.nonzeros()}}, invocation);
  return ExitCode::converged;
}

}  // namespace

Command generate_command() {
  const auto known = gallery::names();
  const std::vector<std::string_view> choices(known.begin(), known.end());
  static const std::string names = joined(choices);
  return {.name = "generate",
          .summary = "Write a matrix of the gallery",
          .operands = {{"NAME", names.c_str(), true, choices},
                       {.name = "SIZE", .help = "grid points or cells along each side, or the nodes of a network", .is_file = false}},
          .options = {&table_of<gallery::ProblemOptions>(), &problem_files_table()},
          .output_help = "write the matrix here, not to standard output",
          .plot_help = nullptr,
          .run = run_generate,
.further_outputs = {"rhs", "mass", "modes"}};
}

}  // namespace orthant::cli
