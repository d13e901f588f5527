// orthant info
#include "cli/plots.hpp"
#include "cli/print.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/loaded_blas.hpp"
#include "core/tables.hpp"
#include "io/dataset_readers.hpp"
#include "io/matrix/read.hpp"
#include "io/program_readers.hpp"
#include "sparse/properties.hpp"

namespace orthant::cli {
namespace {

void describe_system(const Invocation& invocation) {
  if (!invocation.plot.empty()) fail(ErrorCode::invalid_argument, "--plot needs a FILE to draw");
  SystemInfo info = system_info();
  if (better_blas_kernels() != nullptr) info.warnings.back() += " (this program's own commands do, if it is unset)";
  print(table_of<SystemInfo>().record(info), invocation);
}

void describe_matrix(MatrixFile file, const std::string& path, const Invocation& invocation) {
  if (const auto* dense = std::get_if<Matrix>(&file.matrix)) file.matrix = SparseMatrix::from_dense(*dense);
  const auto& A = std::get<SparseMatrix>(file.matrix);
  if (!invocation.plot.empty()) plot_pattern(invocation.plot, path, A);
  const Bandwidth band = bandwidth(A);
  print({{"rows", A.rows()},
         {"cols", A.cols()},
         {"nonzeros", A.nonzeros()},
         {"symmetric", is_symmetric(A)},
         {"lower_bandwidth", band.lower},
         {"upper_bandwidth", band.upper},
         {"frobenius_norm", kernels::norm2(A.values())},
         {"warnings", file.warnings}},
        invocation);
}

void describe_quadratic(const MpsModel& model, const std::string& path, const Invocation& invocation) {
  const QuadraticProgram& program = model.program;
  if (!invocation.plot.empty()) plot_pattern(invocation.plot, path, program.A);
  print({{"rows", program.A.rows()},
         {"cols", program.A.cols()},
         {"nonzeros", program.A.nonzeros()},
         {"quadratic_nonzeros", program.Q.nonzeros()},
         {"maximize", program.maximize},
         {"warnings", model.warnings}},
        invocation);
}

void describe_semidefinite(LineReader& reader, const Invocation& invocation) {
  if (!invocation.plot.empty()) fail(ErrorCode::invalid_argument, "--plot cannot draw a semidefinite program");
  const SemidefiniteProgram program = read_sdpa(reader, {.relax = true});
  print({{"variables", program.c.size()},
         {"orders", IndexVector(ConstIndexView(program.blocks))},
         {"nonzeros", std::ssize(program.entries)}},
        invocation);
}

void describe_dataset(const Dataset& data, const std::string& path, const Invocation& invocation) {
  const Features X(data.X);
  if (!invocation.plot.empty())
    plot_pattern(invocation.plot, path, X.sparse() != nullptr ? *X.sparse() : SparseMatrix::from_dense(X.dense()));
  print({{"rows", X.rows()},
         {"features", X.cols()},
         {"feature_names", data.feature_names},
         {"target_name", data.target_name},
         {"class_names", data.class_names},
         {"warnings", data.warnings}},
        invocation);
}

void describe_file(const std::string& path, const Invocation& invocation) {
  LineReader reader(path);
  switch (const FileKind kind = kind_of_file(reader)) {
    case FileKind::matrix_market:
    case FileKind::harwell_boeing: return describe_matrix(read_matrix_file(reader, kind), path, invocation);
    case FileKind::mps: return describe_quadratic(read_mps(reader, {.relax = true}), path, invocation);
    case FileKind::sdpa: return describe_semidefinite(reader, invocation);
    case FileKind::csv:
    case FileKind::libsvm: return describe_dataset(read_dataset(reader, kind, {}), path, invocation);
  }
}

ExitCode run_info(const Invocation& invocation) {
  const std::string& path = invocation.operands[0];
  path.empty() ? describe_system(invocation) : describe_file(path, invocation);
  return ExitCode::converged;
}

}  // namespace

Command info_command() {
  return {.name = "info",
          .summary = "Show versions, the loaded BLAS, the SIMD level and threads; or summarise a file",
          .operands = {{"FILE", "a Matrix Market, Rutherford-Boeing, MPS, SDPA, CSV or LIBSVM file", false}},
          .options = {},
          .output_help = nullptr,
          .plot_help = "draw the file's sparsity pattern",
          .run = run_info};
}

}  // namespace orthant::cli
