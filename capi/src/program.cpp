// The C functions for linear, quadratic and semidefinite programs.
#include "program.hpp"

#include "conic/tables.hpp"
#include "io/tables.hpp"
#include "options.hpp"
#include "orthant/io/sdpa.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

constexpr auto array_names = choice_names("c", "row_lower", "row_upper", "lower", "upper");
constexpr std::array arrays{&QuadraticProgram::c, &QuadraticProgram::row_lower, &QuadraticProgram::row_upper,
                            &QuadraticProgram::lower, &QuadraticProgram::upper};

auto& matrix_named(auto& program, const char* name) {
  return choice_of(name, "name", choice_names("q", "a")) == 0 ? program.Q : program.A;
}

orthant_result solve_semidefinite(const SemidefiniteProgram& program, const orthant_options* options) {
  SdpSolution answer = optimize(program, options_from<SdpOptions>(options));
  orthant_result result = result_with_x(answer);
  for (Matrix& block : answer.report.dual_blocks)
    result.matrices.emplace_back(fmt::format("dual_block_{}", result.matrices.size() + 1), std::move(block));
  return result;
}

}  // namespace

int32_t orthant_program_create(const double* c, int64_t length, orthant_program** program) {
  return create(program, [&]() -> orthant_program { return {QpSolver({.c = Vector(array(c, length, "c"))})}; });
}

int32_t orthant_program_create_semidefinite(const double* c, int64_t length, const int64_t* orders, int64_t block_count,
                                            const int64_t* matrices, const int64_t* blocks, const int64_t* rows,
                                            const int64_t* columns, const double* values, int64_t count, int32_t base,
                                            orthant_program** program) {
  return create(program, [&]() -> orthant_program {
    const ConstIndexView given_orders = array(orders, block_count, "orders");
    SemidefiniteProgram made{.c = Vector(array(c, length, "c")), .blocks = {given_orders.begin(), given_orders.end()}};
    const IndexVector block = indices_from(blocks, count, base, "blocks");
    const IndexVector row = indices_from(rows, count, base, "rows");
    const IndexVector column = indices_from(columns, count, base, "columns");
    const ConstIndexView matrix = array(matrices, count, "matrices");
    const ConstVectorView value = array(values, count, "values");
    for (Index k = 0; k < count; ++k) made.entries.push_back({matrix[k], block[k], row[k], column[k], value[k]});
    return {std::move(made)};
  });
}

int32_t orthant_program_read_mps(const char* path, const orthant_options* options, orthant_program** program) {
  return create(program, [&]() -> orthant_program {
    MpsModel model = read_mps(std::string(text(path, "path")), options_from<MpsOptions>(options));
    QpSolver solver(std::move(model.program));
    return {.content = std::move(solver), .source = std::move(model)};
  });
}

int32_t orthant_program_read_sdpa(const char* path, const orthant_options* options, orthant_program** program) {
  return create(program, [&]() -> orthant_program {
    return {read_sdpa(std::string(text(path, "path")), {.relax = options_from<MpsOptions>(options).relax})};
  });
}

int32_t orthant_program_destroy(orthant_program* program) { return destroy(program); }

int32_t orthant_program_set_array(orthant_program* program, const char* name, const double* values, int64_t length) {
  return guarded([&] {
    const auto member = arrays.at(static_cast<std::size_t>(choice_of(name, "name", array_names)));
    quadratic_of(program).*member = Vector(array(values, length, name));
  });
}

int32_t orthant_program_set_matrix(orthant_program* program, const char* name, const orthant_matrix* matrix) {
  return guarded(
      [&] { matrix_named(quadratic_of(program), name) = matrix != nullptr ? sparse_copy(matrix) : SparseMatrix(); });
}

int32_t orthant_program_set_constant(orthant_program* program, double constant) {
  return guarded([&] { quadratic_of(program).constant = constant; });
}

int32_t orthant_program_set_maximize(orthant_program* program, int32_t maximize) {
  return guarded([&] { quadratic_of(program).maximize = maximize != 0; });
}

int32_t orthant_program_get_matrix(const orthant_program* program, const char* name, orthant_matrix** matrix) {
  return create(matrix, [&]() -> orthant_matrix { return {SparseMatrix(matrix_named(quadratic_of(program), name))}; });
}

int32_t orthant_program_describe(const orthant_program* program, orthant_result** result) {
  return create(result, [&]() -> orthant_result {
    if (const auto* semidefinite = std::get_if<SemidefiniteProgram>(&required(program, "program").content))
      return {{{"c", semidefinite->c}, {"orders", IndexVector(ConstIndexView(semidefinite->blocks))}}, {}};
    const QuadraticProgram& quadratic = quadratic_of(program);
    const MpsModel& source = program->source;
    Record values{
        {"constant", quadratic.constant}, {"maximize", quadratic.maximize},      {"name", source.name},
        {"row_names", source.row_names},  {"column_names", source.column_names}, {"warnings", source.warnings}};
    for (std::size_t k = 0; k < arrays.size(); ++k) values.emplace_back(array_names[k], quadratic.*arrays[k]);
    return {std::move(values), {}};
  });
}

int32_t orthant_program_write_mps(const orthant_program* program, const char* path) {
  return guarded([&] {
    MpsModel model = required(program, "program").source;
    model.program = quadratic_of(program);
    write_mps(std::string(text(path, "path")), model);
  });
}

int32_t orthant_optimize(const orthant_program* program, const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    if (const auto* semidefinite = std::get_if<SemidefiniteProgram>(&required(program, "program").content))
      return solve_semidefinite(*semidefinite, options);
    return result_with_x(optimize(quadratic_of(program), options_from<QpOptions>(options)));
  });
}

int32_t orthant_program_solve(orthant_program* program, const orthant_options* options, orthant_result** result) {
  auto* solver = program != nullptr ? std::get_if<QpSolver>(&program->content) : nullptr;
  if (solver == nullptr) return orthant_optimize(program, options, result);
  return create(result, [&] { return result_with_x(solver->solve(options_from<QpOptions>(options))); });
}
