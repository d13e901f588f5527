#include "robustness/properties.hpp"

#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "support/reference.hpp"

namespace orthant::testing {
namespace {

long setting(const char* name, long otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtol(text, nullptr, 10) : otherwise;
}

std::string words(const auto&... items) {
  std::ostringstream text;
  text.precision(1);
  (text << ... << items) << "; ";
  return text.str();
}

}  // namespace

WideVector widened(ConstVectorView x) { return {x.begin(), x.end()}; }

WideVector misfit(ConstMatrixView A, ConstVectorView x, ConstVectorView b) {
  WideVector r;
  for (Index i = 0; i < A.rows(); ++i) {
    Wide& sum = r.emplace_back(b.empty() ? 0 : -b[i]);
    for (Index j = 0; j < A.cols(); ++j) sum += Wide{A(i, j)} * x[j];
  }
  return r;
}

WideVector pulled_back(ConstMatrixView A, const WideVector& r) {
  WideVector sums;
  for (Index j = 0; j < A.cols(); ++j) {
    Wide& sum = sums.emplace_back(0);
    for (Index i = 0; i < A.rows(); ++i) sum += A(i, j) * r[static_cast<std::size_t>(i)];
  }
  return sums;
}

Wide length(const WideVector& x) {
  Wide sum = 0;
  for (const Wide entry : x) sum += entry * entry;
  return std::sqrt(sum);
}

Index Draw::size(Index largest) { return chance(0.1) ? below(2) : 1 + below(chance(0.5) ? 4 : largest); }

double Draw::scale() {
  return chance(0.5) ? 1 : std::pow(10.0, chance(0.3) ? among({-150.0, 150.0}) : uniform(-150, 150));
}

Vector Draw::vector(Index size, double scale) {
  story += words("vector at ", scale);
  Vector x = chance(0.03) ? Vector(size) : uniform_vector(size);
  for (double& entry : x) entry *= scale;
  return x;
}

Matrix Draw::matrix(Index rows, Index cols, double scale) {
  Matrix A = random_matrix(rows, cols, bits());
  const Index kind = below(9);
  story += words(rows, "x", cols, " of kind ", kind, " at ", scale);
  if (A.empty()) return A;
  const Index rank = below(std::min(rows, cols));
  if (kind == 0) A = times(random_matrix(rows, rank, bits()), random_matrix(rank, cols, bits()));
  const Index row = below(rows);
  const Index column = below(cols);
  for (Index j = 0; j < cols; ++j) {
    const double grade = std::pow(10.0, -uniform(0, 8));
    for (Index i = 0; i < rows; ++i) {
      double& entry = A(i, j);
      if (kind == 1 && i % 2 == 1) entry = A(i - 1, j);
      if (kind == 2 && j == column) entry = A(i, 0);
      if (kind == 3 && (i == row || j == column)) entry = 0;
      if (kind == 4) entry *= grade;
      if (kind == 5) entry = std::round(0.8 * entry);
    }
  }
  for (double& entry : A.values()) entry *= scale;
  return A;
}

Matrix Draw::symmetric(Index size, double scale) {
  const Matrix B = matrix(size, size, 1);
  story += words("made symmetric at ", scale);
  Matrix A = chance(0.6) ? times(transposed(B), B) : B;
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) A(j, i) = A(i, j) *= scale;
  }
  return A;
}

void for_many_problems(double least_share, const std::function<bool(Draw&)>& trial, long usual_count) {
  const long first = setting("ORTHANT_FIRST_SEED", 0);
  const long count = setting("ORTHANT_PROBLEMS", usual_count);
  long converged = 0;
  for (long seed = first; seed < first + count; ++seed) {
    Draw draw(Random(static_cast<std::uint64_t>(seed)).bits());
    INFO("seed ", seed, ": ", draw.story);
    try {
      converged += trial(draw) ? 1 : 0;
    } catch (const Error& error) {
      CHECK_MESSAGE(error.code() != ErrorCode::internal, std::string(error.what()));
    }
  }
  if (count >= usual_count) CHECK(static_cast<double>(converged) >= least_share * static_cast<double>(count));
}

bool converged_or_explained(const Report& report) {
  if (!report.converged())
    CHECK_MESSAGE(!report.warnings.empty(), report.method, " ended as ", to_string(report.status));
  return report.converged();
}

void judge_method(const std::string& name, Expectation expected, const std::function<Trial(Draw&)>& solve) {
  constexpr double clearly_right = 1e-3;
  const char* const only = std::getenv("ORTHANT_METHOD");
  if (only != nullptr && !name.starts_with(only)) return;
  INFO(name);
  long trials = 0;
  long converged = 0;
  long false_claims = 0;
  long disowned = 0;
  for_many_problems(
      expected.least_share,
      [&](Draw& draw) {
        const auto [report, error] = solve(draw);
        ++trials;
        converged += report.converged() ? 1 : 0;
        false_claims += report.converged() && !(error <= 1) ? 1 : 0;
        disowned += !report.converged() && error <= clearly_right ? 1 : 0;
        if (report.converged()) CHECK(error <= 1);
        if (!report.converged() && setting("ORTHANT_PROBLEMS", 0) > 0) {
          MESSAGE(std::string(error <= clearly_right ? "disowned: " : "unsolved: "), to_string(report.status),
                  " after ", report.iterations, " iterations, with an error of ", error);
        }
        return converged_or_explained(report);
      },
      expected.usual_count);
  CHECK(static_cast<double>(disowned) <= std::ceil(expected.most_disowned * static_cast<double>(trials)));
  if (setting("ORTHANT_PROBLEMS", 0) > 0) {
    std::printf("%-48s %6ld problems %6ld converged %4ld false %4ld disowned\n", name.c_str(), trials, converged,
                false_claims, disowned);
  }
}

}  // namespace orthant::testing
