// orthant generate
#include "cli/print.hpp"
#include "core/fail.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/sparse/gallery.hpp"

namespace orthant::cli {
namespace {

struct Request {
  Index size = 0;
  std::optional<double> parameter{};
};

const Table<Request>& flags() {
  static const Table<Request> table(
      "generate options",
      {field<&Request::parameter>("parameter", "the ratio, contrast or velocity of a matrix that has one")});
  return table;
}

ExitCode run_generate(const Invocation& invocation) {
  if (invocation.json && invocation.output.empty()) {
    fail(ErrorCode::invalid_argument,
         "--json needs --output, or the matrix and the report would share standard output");
  }
  const Table<Request> operands("generate operands", {field<&Request::size>("SIZE", "", at_least(0))});
  const Index size = operands.make({{"SIZE", invocation.operands[1]}}).size;
  const SparseMatrix A = gallery::generate(invocation.operands[0], size, flags().make(invocation.settings).parameter);
  write_matrix_market(invocation.output.empty() ? "/dev/stdout" : invocation.output, A);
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
                       {.name = "SIZE", .help = "grid points along each side", .is_file = false}},
          .options = {&flags()},
          .output_help = "write the matrix here, not to standard output",
          .plot_help = nullptr,
          .run = run_generate};
}

}  // namespace orthant::cli
