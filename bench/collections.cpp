#include "collections.hpp"

#include <fstream>
#include <numeric>
#include <sstream>

#include "core/scalar.hpp"
#include "orthant/io/mps.hpp"

namespace orthant::bench {
namespace {

double objective_error(const Instance& instance, double objective) {
  return std::abs(objective - instance.objective) / std::max(1.0, std::abs(instance.objective));
}

template <class T>
BasicVector<T> read_array(std::ifstream& file) {
  Index size = 0;
  file.read(reinterpret_cast<char*>(&size), sizeof size);
  BasicVector<T> array(size);
  file.read(reinterpret_cast<char*>(array.data()), size * Index{sizeof(T)});
  return array;
}

SparseMatrix read_rows(std::ifstream& file, Index cols) {
  const auto offsets = read_array<Index>(file);
  const auto columns = read_array<ColumnIndex>(file);
  return SparseMatrix::from_csr(offsets.size() - 1, cols, offsets, columns, read_array<double>(file));
}

}  // namespace

bool register_collection(const std::string& collection, void (*run)(benchmark::State&, const Instance&)) {
  const char* data = std::getenv("ORTHANT_DATA_DIR");
  const std::string folder =
      collection == "generated" ? input_file(collection) : std::string(data != nullptr ? data : ".") + "/" + collection;
  std::ifstream table(folder + "/expected.tsv");
  std::string line;
  std::getline(table, line);
  while (std::getline(table, line)) {
    Instance instance;
    std::istringstream(line) >> instance.name >> instance.status >> instance.objective;
    instance.path = folder + "/" + instance.name;
    benchmark::RegisterBenchmark((collection + "/" + instance.name).c_str(), run, instance)
        ->Iterations(1)
        ->UseRealTime()
        ->Unit(benchmark::kSecond);
  }
  return true;
}

// array_programs.py writes the arrays of a generated program.
QuadraticProgram load_program(const Instance& instance) {
  if (!instance.path.ends_with(".arrays")) return read_mps(instance.path).program;
  std::ifstream file(instance.path, std::ios::binary);
  QuadraticProgram program;
  for (Vector* vector : {&program.c, &program.row_lower, &program.row_upper, &program.lower, &program.upper})
    *vector = read_array<double>(file);
  program.constant = read_array<double>(file)[0];
  program.Q = read_rows(file, program.c.size());
  program.A = read_rows(file, program.c.size());
  return program;
}

double program_error(const Instance& instance, const QuadraticProgram& program, ConstVectorView x) {
  const Vector curvature = times(program.Q, x);
  const double objective = std::inner_product(x.begin(), x.end(), program.c.begin(), program.constant) +
                           std::inner_product(curvature.begin(), curvature.end(), x.begin(), 0.0) / 2;
  double error = objective_error(instance, objective);
  const auto add_violations = [&](ConstVectorView values, ConstVectorView lower, ConstVectorView upper) {
    double size = 1;
    for (const double value : values) size = std::max(size, std::abs(value));
    for (Index k = 0; k < values.size(); ++k)
      error = max_or_nan(std::max(lower[k] - values[k], values[k] - upper[k]) / size, error);
  };
  add_violations(x, program.lower, program.upper);
  add_violations(times(program.A, x), program.row_lower, program.row_upper);
  return error;
}

double semidefinite_error(const Instance& instance, Status status, double objective) {
  if (instance.status != "optimal") return to_string(status) == instance.status ? 0 : 1;
  const bool is_rough_assignment = instance.name.starts_with("qap") && !instance.name.starts_with("qap5");
  const double known_to = instance.name.starts_with("hinf") ? 5e-3 : (is_rough_assignment ? 1e-3 : 1e-6);
  return objective_error(instance, objective) * 1e-6 / known_to;
}

}  // namespace orthant::bench
