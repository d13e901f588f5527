// orthant-mpi solve
#include "cli/mpi/commands.hpp"
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "core/checks.hpp"
#include "io/in_team.hpp"
#include "linear/design_matrix.hpp"
#include "linear/tables.hpp"
#include "models/samples.hpp"

namespace orthant::cli::mpi {
namespace {

struct PetscFlags {
  std::string petsc;
};

const Table<PetscFlags>& petsc_table() {
  static const Table<PetscFlags> table(
      "PETSc options", {field<&PetscFlags::petsc>("petsc", "options for PETSc, as in --petsc='-pc_type asm'")});
  return table;
}

DenseOrSparse read_own_rows(const std::string& path, Index block_size, Invocation& invocation) {
  return keep_warnings(read_matrix_file(world().team(), path, block_size), invocation);
}

Matrix own_right_side(Features A, Index block_size, Invocation& invocation) {
  const Team team = world().team();
  const std::string& path = invocation.operands[1];
  if (path.empty()) return DesignMatrix(A.dense(), A.sparse()).times(Matrix(A.cols(), 1, 1));
  Matrix B = models::dense_copy_of(read_own_rows(path, block_size, invocation));
  const Index rows = team.count(B.rows());
  require_match(path, rows, "rows", "the matrix", team.count(A.rows()), "rows");
  return B;
}

/// On rank 0; empty on the others.
Matrix all_rows_of(ConstMatrixView own) {
  const Team team = world().team();
  const Vector rows = team.gather(static_cast<double>(own.rows()));
  std::vector<int> counts(rows.begin(), rows.end());
  std::vector<int> starts(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  Matrix whole(team.rank() == 0 ? starts.back() + counts.back() : 0, own.cols());
  world().roll_call();
  for (Index j = 0; j < own.cols(); ++j) {
    distributed::check_mpi(MPI_Gatherv(own.column(j).data(), static_cast<int>(own.rows()), MPI_DOUBLE,
                                       whole.column(j).data(), counts.data(), starts.data(), MPI_DOUBLE, 0,
                                       world().communicator()));
  }
  return whole;
}

template <class AnyReport>
ExitCode deliver(ConstMatrixView x, AnyReport report, const Invocation& invocation) {
  add_warnings(invocation.input_warnings, report);
  if (world().team().rank() == 0) write_solution(invocation, x, report);
  Record record = table_of<AnyReport>().record(report);
  record.emplace_back("ranks", Index{world().team().size()});
  print(record, invocation);
  return exit_code(report);
}

ExitCode run_solve(const Invocation& given) {
  world().roll_call();  // rank 0 may have refused the output
  Invocation invocation = given;
  const Team team = world().team();
  const std::string petsc = take_options(petsc_table(), invocation).petsc;
  const bool is_fit = asks_for_least_squares(invocation.settings);
  const Index block_size = is_fit ? 1 : table_of<SolveOptions>().make(invocation.settings).block_size;
  DenseOrSparse A = read_own_rows(invocation.operands[0], block_size, invocation);
  const Matrix B = own_right_side(A, block_size, invocation);
  Watch watch(invocation);
  if (team.count(B.rows()) != Features(A).cols() || is_fit) {
    if (!petsc.empty()) fail(ErrorCode::invalid_argument, "--petsc has no meaning for least squares");
    keep_own_rows(invocation.settings, "weights", B.rows());
    const auto [x, report] = distributed::least_squares(world(), A, B, watch.options<LeastSquaresOptions>());
    finish_on_all_ranks(watch);
    return deliver(x, report, invocation);
  }
  if (const auto* dense = std::get_if<Matrix>(&A)) A = SparseMatrix::from_dense(*dense);
  keep_own_rows(invocation.settings, "start", B.rows());
  keep_own_rows(invocation.settings, "near_null_space", B.rows());
  const auto [x, report] =
      distributed::solve(world(), std::get<SparseMatrix>(A), B, watch.options<SolveOptions>(), petsc);
  finish_on_all_ranks(watch);
  return deliver(invocation.output.empty() ? Matrix() : all_rows_of(x), report, invocation);
}

}  // namespace

Command solve_command() {
  Command command = cli::solve_command();
  command.options.push_back(&petsc_table());
  command.plot_help = nullptr;
  command.run = run_solve;
  return command;
}

}  // namespace orthant::cli::mpi
