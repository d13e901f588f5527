// orthant eigs, and orthant svd
#include "cli/print.hpp"
#include "cli/watch.hpp"
#include "core/scalar.hpp"
#include "iterative/tables.hpp"
#include "orthant/io/matrix_market.hpp"

namespace orthant::cli {
namespace {

/// Without --count, no more than the matrix has.
template <class Options>
Options options_for(Watch& watch, const Invocation& invocation, Index available) {
  auto options = watch.options<Options>();
  const auto is_count = [](const auto& setting) { return setting.first == "count"; };
  if (std::none_of(invocation.settings.begin(), invocation.settings.end(), is_count))
    options.count = std::min(options.count, available);
  return options;
}

Record describe(const SpectralReport& report, const Vector& values, const Vector& residuals) {
  Record record = table_of<SpectralReport>().record(report);
  record.emplace_back("values", values);
  record.emplace_back("residuals", residuals);
  return record;
}

/// If not, an older file is left as it is.
bool has_vectors(const SpectralReport& report) {
  return report.status != Status::non_finite && report.relative_residual < infinity;
}

void write_vectors(const std::string& path, const Eigenpairs& pairs, bool is_real) {
  if (is_real) {
    write_matrix_market(path, pairs.vectors);
    return;
  }
  BasicMatrix<std::complex<double>> vectors(pairs.vectors.rows(), pairs.vectors.cols());
  for (Index k = 0; k < vectors.values().size(); ++k)
    vectors.values()[k] = {pairs.vectors.values()[k], pairs.imaginary_vectors.values()[k]};
  write_matrix_market(path, vectors);
}

ExitCode run_eigs(const Invocation& invocation) {
  const MatrixFile file = read_matrix_file(invocation.operands[0]);
  Watch watch(invocation);
  Eigenpairs pairs = std::visit(
      [&](const auto& A) { return eigs(A, options_for<EigsOptions>(watch, invocation, A.rows())); }, file.matrix);
  watch.finish(pairs.report, "relative residual", pairs.report.relative_residual);
  add_warnings(file.warnings, pairs.report);
  const bool is_real =
      std::all_of(pairs.imaginary_parts.begin(), pairs.imaginary_parts.end(), [](double part) { return part == 0; });
  if (!invocation.output.empty() && has_vectors(pairs.report)) write_vectors(invocation.output, pairs, is_real);

  Record record = describe(pairs.report, pairs.values, pairs.residuals);
  if (!pairs.imaginary_parts.empty()) record.emplace(record.end() - 1, "imaginary_parts", pairs.imaginary_parts);
  print(record, invocation);
  return exit_code(pairs.report);
}

ExitCode run_svd(const Invocation& invocation) {
  const MatrixFile file = read_matrix_file(invocation.operands[0]);
  Watch watch(invocation);
  const auto decompose = [&](const auto& A) {
    return truncated_svd(A, options_for<TruncatedSvdOptions>(watch, invocation, std::min(A.rows(), A.cols())));
  };
  SingularTriplets triplets = std::visit(decompose, file.matrix);
  watch.finish(triplets.report, "relative residual", triplets.report.relative_residual);
  add_warnings(file.warnings, triplets.report);
  if (!invocation.output.empty() && has_vectors(triplets.report)) write_matrix_market(invocation.output, triplets.V);
  print(describe(triplets.report, triplets.values, triplets.residuals), invocation);
  return exit_code(triplets.report);
}

}  // namespace

Command eigs_command() {
  return {.name = "eigs",
          .summary = "Find a few eigenvalues",
          .operands = {{"A", "the matrix, in a Matrix Market or Rutherford-Boeing file or a plain table"}},
          .options = {&table_of<EigsOptions>()},
          .output_help = "write the eigenvectors as the columns of a Matrix Market array",
          .plot_help = "draw the convergence history",
          .run = run_eigs};
}

Command svd_command() {
  return {.name = "svd",
          .summary = "Find the largest singular values",
          .operands = {{"A", "the matrix, in a Matrix Market or Rutherford-Boeing file or a plain table"}},
          .options = {&table_of<TruncatedSvdOptions>()},
          .output_help = "write the right singular vectors V as a Matrix Market array; the left are A V / values",
          .plot_help = "draw the convergence history",
          .run = run_svd};
}

}  // namespace orthant::cli
