#include "orthant/smooth/residuals.hpp"

#include <map>
#include <numbers>
#include <sstream>

#include "examples.hpp"
#include "orthant/sparse/gallery.hpp"
#include "support/files.hpp"
#include "support/mgh.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using Complex = std::complex<double>;
/// Of the parameters, which count from 1, and of one or two predictors.
using Model = std::function<Complex(const Complexes& b, double x, double x2)>;

std::map<std::string, Model> nist_models() {
  using B = const Complexes&;
  const Model saturating = [](B b, double x, double) { return b[1] * (1.0 - exp(-b[2] * x)); };
  const Model gauss = [](B b, double x, double) {
    const auto peak = [&](std::size_t k) {
      return b[k] * exp(-(x - b[k + 1]) * (x - b[k + 1]) / (b[k + 2] * b[k + 2]));
    };
    return b[1] * exp(-b[2] * x) + peak(3) + peak(6);
  };
  const Model cubics = [](B b, double x, double) {
    return (b[1] + x * (b[2] + x * (b[3] + x * b[4]))) / (1.0 + x * (b[5] + x * (b[6] + x * b[7])));
  };
  const Model lanczos = [](B b, double x, double) {
    return b[1] * exp(-b[2] * x) + b[3] * exp(-b[4] * x) + b[5] * exp(-b[6] * x);
  };
  const Model enso = [](B b, double x, double) {
    const auto wave = [&](Complex period, std::size_t k) {
      return b[k] * cos(2 * std::numbers::pi * x / period) + b[k + 1] * sin(2 * std::numbers::pi * x / period);
    };
    return b[1] + wave(12, 2) + wave(b[4], 5) + wave(b[7], 8);
  };
  return {{"Bennett5", [](B b, double x, double) { return b[1] * pow(b[2] + x, -1.0 / b[3]); }},
          {"BoxBOD", saturating},
          {"Chwirut2", [](B b, double x, double) { return exp(-b[1] * x) / (b[2] + b[3] * x); }},
          {"DanWood", [](B b, double x, double) { return b[1] * pow(x, b[2]); }},
          {"ENSO", enso},
          {"Gauss1", gauss},
          {"Gauss3", gauss},
          {"Hahn1", cubics},
          {"Lanczos1", lanczos},
          {"Lanczos3", lanczos},
          {"MGH10", [](B b, double x, double) { return b[1] * exp(b[2] / (x + b[3])); }},
          {"MGH17", [](B b, double x, double) { return b[1] + b[2] * exp(-x * b[4]) + b[3] * exp(-x * b[5]); }},
          {"Misra1a", saturating},
          {"Misra1c", [](B b, double x, double) { return b[1] * (1.0 - 1.0 / sqrt(1.0 + 2 * x * b[2])); }},
          {"Misra1d", [](B b, double x, double) { return b[1] * b[2] * x / (1.0 + b[2] * x); }},
          {"Nelson", [](B b, double x, double x2) { return b[1] - b[2] * x * exp(-b[3] * x2); }},
          {"Rat42", [](B b, double x, double) { return b[1] / (1.0 + exp(b[2] - b[3] * x)); }},
          {"Thurber", cubics}};
}

struct NistSet {
  std::array<std::vector<double>, 4> columns;  // two starts, the certified values and their deviations
  std::vector<std::array<double, 3>> data;

  explicit NistSet(const std::string& name) {
    std::istringstream text(read_file(data_path("nist/" + name + ".dat")));
    std::string line;
    for (int number = 1; std::getline(text, line); ++number) {
      std::istringstream fields(number < 61 ? line.substr(line.find('=') + 1) : line);
      if (number >= 41 && number < 61 && line.find('=') != std::string::npos) {
        for (auto& column : columns) fields >> column.emplace_back();
      } else if (double y = 0; number >= 61 && fields >> y) {
        data.push_back({name == "Nelson" ? std::log(y) : y, 0, 0});
        fields >> data.back()[1] >> data.back()[2];
      }
    }
  }

  /// With an imaginary step in one parameter, which counts from 1.
  [[nodiscard]] Complex residual(const Model& model, ConstVectorView x, Index row, std::size_t stepped) const {
    Complexes b{0};
    b.insert(b.end(), x.begin(), x.end());
    b[stepped] += Complex(0, 1e-60);
    const auto& [y, first, second] = data[static_cast<std::size_t>(row)];
    return model(b, first, second) - y;
  }
};

double largest_relative_gap(ConstVectorView x, ConstVectorView expected) {
  Vector ratios(x);
  for (Index i = 0; i < x.size(); ++i) ratios[i] /= expected[i];
  return distance(ratios, Vector(expected.size(), 1));
}

/// The Bratu equation A u = exp(u) / 1000.
Residuals bratu(const SparseMatrix& A) {
  const auto values = [&A](ConstVectorView u, VectorView r) {
    const Vector image = times(A, u);
    for (Index i = 0; i < u.size(); ++i) r[i] = image[i] - std::exp(u[i]) / 1000;
  };
  const auto jacobian = [&A](ConstVectorView u) {
    SparseMatrix D = SparseMatrix::identity(u.size());
    for (Index i = 0; i < u.size(); ++i) D.values()[i] = -std::exp(u[i]) / 1000;
    return A + D;
  };
  return {.count = A.rows(), .values = values, .jacobian = jacobian};
}

}  // namespace

TEST_CASE("NIST's nonlinear sets reach six certified digits from both starts" * doctest::skip(no_data())) {
  for (const std::string form : {"dense", "sparse", "differences"}) {
    std::string missed;
    int misses = 0;
    for (const auto& entry : nist_models()) {
      const NistSet set(entry.first);
      const auto rows = static_cast<Index>(set.data.size());
      Residuals problem{.count = rows, .values = [&](ConstVectorView x, VectorView r) {
                          for (Index i = 0; i < rows; ++i) r[i] = set.residual(entry.second, x, i, 0).real();
                        }};
      const auto jacobian = [&](ConstVectorView x) {
        Matrix J(rows, x.size());
        for (Index k = 0; k < rows * x.size(); ++k)
          J.values()[k] = set.residual(entry.second, x, k % rows, static_cast<std::size_t>(k / rows + 1)).imag() * 1e60;
        return form == "dense" ? Jacobian(J) : Jacobian(SparseMatrix::from_dense(J));
      };
      if (form != "differences") problem.jacobian = jacobian;
      for (const auto& start : {set.columns[0], set.columns[1]}) {
        const auto [x, report] = nonlinear_least_squares(problem, start);
        if (!report.converged() || largest_relative_gap(x, set.columns[2]) > 1e-6) {
          missed += " " + entry.first + ":" + std::string(to_string(report.status));
          ++misses;
        } else if (entry.first != "Lanczos1") {  // whose residual is rounding error
          CHECK_MESSAGE(largest_relative_gap(report.standard_errors, set.columns[3]) < 1e-4, entry.first);
        }
      }
    }
    CHECK_MESSAGE(misses <= 1, form, missed);
  }
}

TEST_CASE("Levenberg-Marquardt solves the More-Garbow-Hillstrom problems, large residuals included") {
  for (const MghProblem& problem : mgh_problems()) {
    CAPTURE(problem.name);
    const auto at = [&](ConstVectorView x) { return problem.residuals(Complexes(x.begin(), x.end())); };
    const auto values = [&](ConstVectorView x, VectorView r) {
      const Complexes found = at(x);
      std::transform(found.begin(), found.end(), r.begin(), [](Complex z) { return z.real(); });
    };
    Vector r(std::ssize(at(problem.start)));
    const auto [x, report] = nonlinear_least_squares({r.size(), values}, problem.start);
    values(x, r);
    CHECK(report.converged());
    CHECK(problem.is_solved_by(dot(r, r)));
  }
}

TEST_CASE("least squares within bounds, and with a variable that the data leave open") {
  const auto offsets = [](ConstVectorView x, VectorView r) {
    r[0] = x[0] - 2;
    r[1] = x[1] + 1;
  };
  const auto [x, report] =
      nonlinear_least_squares({2, offsets}, Vector(2), {.lower = Vector(2), .upper = Vector(2, 5)});
  CHECK(report.converged());
  CHECK(distance(x, Vector{2, 0}) < 1e-9);
  CHECK(std::abs(report.objective - 0.5) < 1e-12);

  const auto mean = [](ConstVectorView z, VectorView r) {
    for (Index i = 0; i < 3; ++i) r[i] = z[0] - static_cast<double>(i);
  };
  const auto open = nonlinear_least_squares({3, mean}, Vector(2));
  CHECK(std::abs(open.x[0] - 1) < 1e-9);
  CHECK(open.report.standard_errors[1] == inf);
}

TEST_CASE("a large sparse system, by Newton and by least squares") {
  const SparseMatrix A = gallery::poisson2d(50);
  for (const auto& [u, report] :
       {solve_nonlinear(bratu(A), Vector(2500)), nonlinear_least_squares(bratu(A), Vector(2500))}) {
    Vector r(2500);
    bratu(A).values(u, r);
    CHECK(report.converged());
    CHECK(report.iterations < 15);
    CHECK(two_norm(r) < 1e-11);
  }
}

TEST_CASE("Newton for equations shortens its steps, and admits when there is no root") {
  const auto one = [](auto f) { return Residuals{1, [f](ConstVectorView x, VectorView r) { r[0] = f(x[0]); }}; };
  CHECK(std::abs(solve_nonlinear(one([](double x) { return std::atan(x); }), Vector{10}).x[0]) < 1e-10);
  CHECK(std::abs(solve_nonlinear(one([](double x) { return std::log(x); }), Vector{10}).x[0] - 1) < 1e-10);
  CHECK_FALSE(solve_nonlinear(one([](double x) { return x * x + 1; }), Vector{3}).report.converged());
  CHECK(nonlinear_least_squares(one([](double) { return not_a_number; }), Vector{3}).report.status ==
        Status::non_finite);
  CHECK_ERROR(solve_nonlinear(one([](double x) { return x; }), Vector(2)), size_mismatch, "x0");
  CHECK_ERROR(nonlinear_least_squares({}, Vector(2)), invalid_argument, "values");
}
