#include "programs.hpp"

#include <fstream>
#include <sstream>

#include "check.hpp"
#include "files.hpp"

namespace orthant::testing {
namespace {

/// op(A) x, and the sums of its terms' magnitudes. An empty A gives `size` zeros.
std::pair<Vector, Vector> sums(const SparseMatrix& A, ConstVectorView x, Index size, bool transposed = false) {
  std::pair<Vector, Vector> result{Vector(size), Vector(size)};
  for (Index i = 0; i < A.rows(); ++i) {
    for (Index k = A.row_offsets()[i]; k < A.row_offsets()[i + 1]; ++k) {
      const Index j = A.column_indices()[k];
      const double term = A.values()[k] * x[transposed ? i : j];
      result.first[transposed ? j : i] += term;
      result.second[transposed ? j : i] += std::abs(term);
    }
  }
  return result;
}

/// The lower bound for a positive `side`, and otherwise the upper.
double bound(const Vector& lower, const Vector& upper, Index k, double side) {
  if (side > 0) return lower.empty() ? -inf : lower[k];
  return upper.empty() ? inf : upper[k];
}

double excess(ConstVectorView values, const Vector& lower, const Vector& upper) {
  double worst = 0;
  for (Index k = 0; k < values.size(); ++k) {
    const double allowed = std::clamp(values[k], bound(lower, upper, k, 1), bound(lower, upper, k, -1));
    worst = std::isfinite(values[k]) ? std::max(worst, std::abs(values[k] - allowed) / (1 + std::abs(allowed))) : inf;
  }
  return worst;
}

double whole(Random& random, Index most) { return static_cast<double>(random.below(2 * most + 1) - most); }

/// Sets the bounds around a value, and returns a multiplier that suits them.
double plant_bounds(Random& random, double value, double& lower, double& upper) {
  const auto slack = [&] { return random.below(2) == 0 ? inf : static_cast<double>(1 + random.below(4)); };
  const Index kind = random.below(7);
  lower = kind < 2 || kind == 4 ? value : value - slack();
  upper = kind >= 2 && kind <= 4 ? value : value + slack();
  const double multiplier = whole(random, 3);
  if (lower == upper) return multiplier;
  return lower == value ? std::abs(multiplier) : (upper == value ? -std::abs(multiplier) : 0);
}

}  // namespace

double objective_at(const QuadraticProgram& program, ConstVectorView x) {
  const Vector curvature = sums(program.Q, x, x.size()).first;
  double value = program.constant;
  for (Index j = 0; j < x.size(); ++j) value += x[j] * (program.c[j] + curvature[j] / 2);
  return value;
}

double violation(const QuadraticProgram& program, ConstVectorView x) {
  return std::max(excess(x, program.lower, program.upper),
                  excess(sums(program.A, x, program.A.rows()).first, program.row_lower, program.row_upper));
}

double optimality_error(const QuadraticProgram& program, const QpSolution& answer) {
  const Vector& x = answer.x;
  const Vector& y = answer.report.row_multipliers;
  const Vector& z = answer.report.bound_multipliers;
  const auto [curvature, curvature_size] = sums(program.Q, x, x.size());
  const auto [pull, pull_size] = sums(program.A, y, x.size(), true);
  const Vector rows = sums(program.A, x, y.size()).first;
  const double sense = program.maximize ? -1 : 1;
  double worst = 0;
  double slackness = 0;
  for (Index j = 0; j < x.size(); ++j) {
    const double size = 1 + std::abs(program.c[j]) + curvature_size[j] + pull_size[j];
    worst = std::max(worst, std::abs(curvature[j] + program.c[j] - pull[j] - z[j]) / size);
    if (z[j] != 0) slackness += z[j] * (x[j] - bound(program.lower, program.upper, j, sense * z[j]));
  }
  for (Index i = 0; i < y.size(); ++i) {
    if (y[i] != 0) slackness += y[i] * (rows[i] - bound(program.row_lower, program.row_upper, i, sense * y[i]));
  }
  return std::isfinite(slackness) ? std::max(worst, std::abs(slackness) / (1 + std::abs(objective_at(program, x))))
                                  : inf;
}

bool is_farkas_certificate(const QuadraticProgram& program, ConstVectorView y) {
  if (y.size() != program.A.rows()) return false;
  const auto [pull, size] = sums(program.A, y, program.c.size(), true);
  double demanded = 0;
  double possible = 0;
  for (Index i = 0; i < y.size(); ++i) {
    if (y[i] != 0) demanded += y[i] * bound(program.row_lower, program.row_upper, i, y[i]);
  }
  for (Index j = 0; j < pull.size(); ++j) {
    const double best = bound(program.lower, program.upper, j, -pull[j]);
    if (std::isfinite(best) || std::abs(pull[j]) > 1e-9 * size[j]) possible += pull[j] * best;
  }
  return demanded > possible;
}

bool is_improving_ray(const QuadraticProgram& program, ConstVectorView d) {
  if (d.size() != program.c.size()) return false;
  const auto [curvature, curvature_size] = sums(program.Q, d, d.size());
  const auto [rows, row_size] = sums(program.A, d, program.A.rows());
  double slope = 0;
  for (Index j = 0; j < d.size(); ++j) {
    if (std::abs(curvature[j]) > 1e-9 * curvature_size[j]) return false;
    if (d[j] != 0 && std::isfinite(bound(program.lower, program.upper, j, -d[j]))) return false;
    slope += program.c[j] * d[j];
  }
  for (Index i = 0; i < rows.size(); ++i) {
    const bool is_limited = std::isfinite(bound(program.row_lower, program.row_upper, i, -rows[i]));
    if (is_limited && std::abs(rows[i]) > 1e-9 * row_size[i]) return false;
  }
  return program.maximize ? slope > 0 : slope < 0;
}

PlantedProgram planted_program(Random& random, Index n, Index m, Index rank) {
  Matrix A(m, n);
  Matrix root(rank, n);
  for (Matrix* matrix : {&A, &root}) {
    for (double& entry : matrix->values()) entry = random.below(n) < 3 ? whole(random, 4) : 0;
  }
  for (Index j = 0; j < n && m > 2; ++j) A(m - 1, j) = A(0, j) - 2 * A(1, j);
  Matrix Q(n, n);
  for (Index k = 0; k < rank * n * n; ++k) Q(k % n, k / n % n) += root(k / n / n, k % n) * root(k / n / n, k / n % n);

  PlantedProgram planted{.program = {.Q = Q, .c = Vector(n), .A = A}, .x = Vector(n)};
  QuadraticProgram& program = planted.program;
  program.lower = program.upper = Vector(n);
  program.row_lower = program.row_upper = Vector(m);
  for (Index j = 0; j < n; ++j) {
    planted.x[j] = whole(random, 5);
    program.c[j] = plant_bounds(random, planted.x[j], program.lower[j], program.upper[j]);
  }
  Vector y = sums(program.A, planted.x, m).first;
  for (Index i = 0; i < m; ++i) y[i] = plant_bounds(random, y[i], program.row_lower[i], program.row_upper[i]);
  const Vector pull = sums(program.A, y, n, true).first;
  const Vector curvature = sums(program.Q, planted.x, n).first;
  for (Index j = 0; j < n; ++j) program.c[j] += pull[j] - curvature[j];
  return planted;
}

std::vector<ExpectedRow> expected_rows(const std::string& collection) {
  std::ifstream table(data_path(collection + "/expected.tsv"));
  std::vector<ExpectedRow> rows;
  std::string line;
  std::getline(table, line);
  while (std::getline(table, line)) {
    std::string file;
    std::string status;
    std::string objective;
    std::istringstream(line) >> file >> status >> objective;
    rows.push_back({data_path(collection).append("/").append(file), status, std::stod(objective)});
  }
  return rows;
}

}  // namespace orthant::testing
