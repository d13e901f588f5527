#include "orthant/sparse/gallery.hpp"

#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <set>

#include "orthant/core/threads.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/sparse/ldlt.hpp"
#include "orthant/sparse/ordering.hpp"
#include "support/check.hpp"
#include "support/sparse_reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {
namespace exhibits {

constexpr double pi_squared = std::numbers::pi * std::numbers::pi;
constexpr double steel_modulus = 210e9;
constexpr double steel_density = 7850;

double inner(ConstVectorView x, ConstVectorView y) { return std::inner_product(x.begin(), x.end(), y.begin(), 0.0); }
double total(ConstVectorView x) { return std::accumulate(x.begin(), x.end(), 0.0); }
double largest(ConstVectorView x) { return distance(x, Vector(x.size())); }
double energy(const SparseMatrix& A, ConstVectorView x) { return inner(x, times(A, x)); }
double deviation(double found, double expected) { return std::abs(found / expected - 1); }
Index row_length(const SparseMatrix& A, Index i) { return A.row_offsets()[i + 1] - A.row_offsets()[i]; }
Vector solution(const gallery::Problem& problem) { return SparseLu(problem.A).solve(problem.b); }

bool identical(const SparseMatrix& A, const SparseMatrix& B) {
  const auto same = [](auto x, auto y) { return std::equal(x.begin(), x.end(), y.begin(), y.end()); };
  return same(A.row_offsets(), B.row_offsets()) && same(A.column_indices(), B.column_indices()) &&
         same(A.values(), B.values());
}

/// By inverse iteration from the load.
double lowest_eigenvalue(const gallery::Problem& problem) {
  const SparseCholesky factor(problem.A);
  Vector x = factor.solve(problem.b);
  for (int step = 0; step < 8; ++step) x = factor.solve(times(problem.mass, x));
  return energy(problem.A, x) / energy(problem.mass, x);
}

bool is_network(std::string_view name) { return name == "circuit" || name == "power_law"; }

TEST_CASE("each problem of the gallery has its stated size, parts and symmetry") {
  const std::map<std::string_view, Index> unknowns{
      {"elasticity_bricks", 144}, {"elasticity_tetrahedra", 144}, {"plate", 378}, {"mesh2d", 4}, {"mesh3d", 8},
      {"rotated2d", 4}, {"neumann2d", 16}, {"neumann3d", 64}, {"helmholtz2d", 4}, {"helmholtz3d", 8}, {"wind2d", 4},
      {"wind3d", 8}, {"stokes2d", 65}, {"stokes3d", 438}, {"oseen2d", 65}, {"circuit", 303}, {"power_law", 299}};
  const std::set<std::string_view> unsymmetric{"convection2d", "convection3d", "wind2d", "wind3d", "oseen2d", "circuit"};
  for (const std::string_view name : gallery::names()) {
    CAPTURE(name);
    const Index size = is_network(name) ? 300 : 3;
    const gallery::Problem problem = gallery::problem(name, size);
    const Index n = problem.A.rows();
    if (unknowns.contains(name)) CHECK(n == unknowns.at(name));
    CHECK(problem.b.size() == n);
    CHECK(largest(problem.b) > 0);
    CHECK((problem.mass.rows() == 0 || problem.mass.rows() == n));
    CHECK((problem.modes.rows() == 0 || problem.modes.rows() == n));
    CHECK(identical(problem.A, gallery::generate(name, size)));
    CHECK(identical(problem.A, transpose(problem.A)) == !unsymmetric.contains(name));
    CHECK(identical(problem.mass, transpose(problem.mass)));
  }
}

TEST_CASE("the gallery gives the same bits on any number of threads [threads]") {
  const std::map<std::string_view, Index> sizes{
      {"elasticity_bricks", 7}, {"plate", 7}, {"neumann3d", 12}, {"wind2d", 60}, {"oseen2d", 16}, {"circuit", 20000}};
  for (const auto& [name, size] : sizes) {
    const auto made_by = [name = name, size = size](int threads) {
      const ScopedThreads scope(threads);
      return gallery::problem(name, size, {.shuffle = true});
    };
    const gallery::Problem one = made_by(1);
    const gallery::Problem three = made_by(3);
    CHECK(identical(one.A, three.A));
    CHECK(identical(one.mass, three.mass));
    CHECK(one.b == three.b);
  }
}

TEST_CASE("Poisson's problem on a mesh converges to its eigenvalue at second order") {
  for (const auto& [name, dimensions, size] : {std::tuple("mesh2d", 2, 16), {"mesh3d", 3, 5}}) {
    const double coarse = lowest_eigenvalue(gallery::problem(name, size)) / (dimensions * pi_squared) - 1;
    const double fine = lowest_eigenvalue(gallery::problem(name, Index{2} * size)) / (dimensions * pi_squared) - 1;
    CHECK(fine > 0);
    CHECK(deviation(coarse / fine, 4) < 0.15);
  }
  // The integral of the solution, from the series for the torsion of a square bar.
  const gallery::Problem square = gallery::problem("mesh2d", 32);
  CHECK(deviation(inner(square.b, solution(square)), 0.0351443) < 0.005);
  const gallery::Problem grid = gallery::problem("poisson2d", 31);
  CHECK(deviation(inner(grid.b, solution(grid)), 0.0351443) < 0.005);
}

TEST_CASE("the triangles are Delaunay's, and their vertices differ in degree") {
  // The entry of an inner edge is minus half the sum of the cotangents opposite it.
  const SparseMatrix A = gallery::generate("mesh2d", 30);
  CHECK(std::count_if(A.values().begin(), A.values().end(), [](double entry) { return entry > 0; }) == A.rows());
  std::map<Index, Index> degrees;
  for (Index i = 0; i < A.rows(); ++i) ++degrees[row_length(A, i) - 1];
  for (const Index degree : {4, 5, 6, 7, 8}) CHECK(degrees[degree] > 0);
  CHECK(degrees[6] < A.rows() / 2);
}

TEST_CASE("Neumann's problem has the constant as its null space, and a solution") {
  for (const auto& [name, size] : {std::pair("neumann2d", 20), {"neumann3d", 8}}) {
    gallery::Problem problem = gallery::problem(name, size);
    CHECK(largest(times(problem.A, problem.modes.column(0))) < 1e-13);
    CHECK(std::abs(total(problem.b)) < 1e-15);
    CHECK(deviation(total(problem.mass.values()), 1) < 1e-12);  // so no cell has turned over
    // With s = x - 1/2 the solution is s / 8 - s^3 / 6, whose integral against s is 1 / 120.
    problem.A.values()[0] += 1;
    CHECK(deviation(inner(problem.b, solution(problem)), 1.0 / 120) < 0.02);
  }
}

TEST_CASE("Helmholtz's matrix has a negative eigenvalue for each mode below its wavenumber") {
  // The modes are at pi^2 times 2, 5, 5, 8 in the square, and 3, 6, 6, 6 in the cube.
  CHECK(SparseLdlt(gallery::generate("helmholtz2d", 16, std::sqrt(6.5 * pi_squared))).inertia().negative == 3);
  CHECK(SparseLdlt(gallery::generate("helmholtz3d", 8, std::sqrt(4.5 * pi_squared))).inertia().negative == 1);
  const gallery::Problem waves = gallery::problem("helmholtz2d", 10);
  CHECK(largest(add(1, waves.A - gallery::generate("mesh2d", 10), 4 * pi_squared, waves.mass).values()) < 1e-13);
}

TEST_CASE("the rotated anisotropy has the tensor of 30 degrees") {
  // Against a bump v, the form of u = x^2 is -2 (cos^2 30 + ratio sin^2 30) times the integral of v. Neumann's load on
  // the same mesh is the mass matrix times x - 1/2, which gives the coordinates.
  constexpr Index size = 32;
  const gallery::Problem whole = gallery::problem("neumann2d", size);
  const Vector x = SparseCholesky(whole.mass).solve(whole.b);
  const gallery::Problem rotated = gallery::problem("rotated2d", size, {.parameter = 0.1});
  Vector u(rotated.b.size());
  Vector v(u.size());
  for (Index k = 0; k < u.size(); ++k) {
    const Index i = k % (size - 1);
    const Index j = k / (size - 1);
    u[k] = std::pow(x[i + 1 + (size + 1) * (j + 1)], 2);
    v[k] = static_cast<double>(i * (size - 2 - i) * j * (size - 2 - j));
  }
  CHECK(deviation(inner(v, times(rotated.A, u)), -2 * 0.775 * inner(v, rotated.b)) < 0.02);
  CHECK(largest((gallery::generate("rotated2d", 6, 1) - gallery::generate("mesh2d", 6)).values()) < 1e-13);
}

TEST_CASE("a rigid motion of a solid gives forces only beside the clamp") {
  for (const char* name : {"elasticity_bricks", "elasticity_tetrahedra", "plate"}) {
    CAPTURE(name);
    const gallery::Problem solid = gallery::problem(name, 4, {.shuffle = true});
    REQUIRE(solid.modes.cols() == 6);
    for (Index mode = 0; mode < 6; ++mode) {
      const Vector forces = times(solid.A, solid.modes.column(mode));
      double far = 0;
      for (Index i = 0; i < forces.size(); ++i) {
        const double x = solid.modes(i - i % 3 + 1, 5);  // a rotation about z moves a node by x along y
        if (x > 0.3) far = std::max(far, std::abs(forces[i]));
      }
      CHECK(far < 1e-13 * largest(solid.A.values()));
    }
  }
}

TEST_CASE("a solid has the weight and the inertia of steel") {
  for (const auto& [name, height] :
       {std::pair("elasticity_bricks", 1.0), {"elasticity_tetrahedra", 1.0}, {"plate", 0.005}}) {
    // The field x is 0 at the clamp, so the elements hold it exactly. Its integral is 1/2, and that of its square 1/3.
    const gallery::Problem solid = gallery::problem(name, 3);
    Vector lift(solid.b.size());
    for (Index i = 0; i < lift.size(); i += 3) lift[i + 2] = solid.modes(i + 1, 5);
    CHECK(deviation(inner(solid.b, lift), -9.81 * steel_density * height / 2) < 1e-12);
    CHECK(deviation(energy(solid.mass, lift), steel_density * height / 3) < 1e-12);
  }
}

TEST_CASE("a uniform solid has the moduli of steel, and the contrast bounds a varying one") {
  for (const char* name : {"elasticity_bricks", "elasticity_tetrahedra"}) {
    const gallery::Problem solid = gallery::problem(name, 6, {.parameter = 1});
    // Twice the energy of the displacement x along the first axis is lambda + 2 mu, and along the second mu.
    for (const auto& [axis, modulus] : {std::pair(0, 0.7 / (1.3 * 0.4)), {1, 1 / 2.6}}) {
      Vector u(solid.b.size());
      for (Index i = 0; i < u.size(); i += 3) u[i + axis] = solid.modes(i + 1, 5);
      CHECK(deviation(energy(solid.A, u), modulus * steel_modulus) < 1e-12);
    }
    Vector ratios = gallery::generate(name, 6, 1e4).diagonal();
    for (Index i = 0; i < ratios.size(); ++i) ratios[i] /= solid.A(i, i);
    const auto [least, most] = std::minmax_element(ratios.begin(), ratios.end());
    CHECK(*least >= 1e-4);
    CHECK(*most <= 1);
    CHECK(*most > 30 * *least);
  }
}

TEST_CASE("the plate vibrates at the frequency of a square cantilever") {
  // Kirchhoff's theory gives omega = 3.47 sqrt(D / (rho t)), where D = E t^3 / (12 (1 - nu^2)).
  constexpr double thickness = 0.02;
  const double omega = std::sqrt(lowest_eigenvalue(gallery::problem("plate", 10, {.parameter = thickness})));
  CHECK(deviation(omega, 3.47 * thickness * std::sqrt(steel_modulus / (12 * 0.91 * steel_density))) < 0.03);
}

TEST_CASE("Stokes's matrix has a positive eigenvalue for each velocity and a negative one for each pressure") {
  for (const auto& [name, size, velocities, pressures] :
       {std::tuple("stokes2d", 2, 18, 8), {"stokes2d", 4, 98, 24}, {"stokes3d", 2, 81, 26}}) {
    const Vector values = symmetric_eigenvalues(gallery::generate(name, size).to_dense());
    REQUIRE(values.size() == velocities + pressures);
    CHECK(values[pressures - 1] < -1e-8);
    CHECK(values[pressures] > 1e-8);
  }
}

TEST_CASE("the lid drives a flow that returns at a fifth of its speed") {
  const Vector x = solution(gallery::problem("stokes2d", 12));
  double slowest = 0;
  for (Index node = 0; node < Index{23} * 23; ++node) slowest = std::min(slowest, x[2 * node]);
  CHECK(deviation(slowest, -0.2) < 0.05);
}

TEST_CASE("the wind adds a skew-symmetric part to Stokes's matrix") {
  const Matrix stokes = gallery::generate("stokes2d", 3).to_dense();
  const Matrix oseen = gallery::generate("oseen2d", 3, 20).to_dense();
  constexpr Index velocities = 50;
  Matrix symmetric_part = oseen;
  for (Index j = 0; j < velocities; ++j) {
    for (Index i = 0; i < velocities; ++i) symmetric_part(i, j) = 20 * (oseen(i, j) + oseen(j, i)) / 2;
  }
  CHECK(distance(symmetric_part, stokes) < 1e-12);
  CHECK(distance(oseen, transposed(oseen)) > 0.1);
}

TEST_CASE("transport is diffusion when that is strong, and is stabilized when it is weak") {
  for (const auto& [wind, mesh] : {std::pair("wind2d", "mesh2d"), {"wind3d", "mesh3d"}}) {
    CHECK(largest(add(1e-9, gallery::generate(wind, 6, 1e9), -1, gallery::generate(mesh, 6)).values()) < 1e-9);
    // Without stabilization the diagonal would vanish with the diffusion.
    const SparseMatrix A = gallery::generate(wind, 6, 1e-12);
    const Vector diagonal = A.diagonal();
    CHECK(*std::min_element(diagonal.begin(), diagonal.end()) > 0.02 * largest(A.values()));
  }
  // In the limit the solution is constant along the streamlines psi = (1 - x^2)(1 - y^2) on [-1, 1]^2, and the flux
  // through each balances the source inside it. By quadrature along them, its peak is 0.0738 / diffusion.
  CHECK(deviation(largest(solution(gallery::problem("wind2d", 48, {.parameter = 0.01}))), 0.0738 / 0.01) < 0.02);
}

TEST_CASE("the circuit has a dense rail and sources that set their nodes' potentials") {
  constexpr Index nodes = 1000;
  const gallery::Problem circuit = gallery::problem("circuit", nodes);
  REQUIRE(circuit.A.rows() == nodes + 10);
  CHECK(row_length(circuit.A, 0) > nodes / 5);
  const Vector x = solution(circuit);
  CHECK(relative_residual(circuit.A, x, circuit.b) < 1e-12);
  for (Index source = 0; source < 10; ++source) {
    CHECK(circuit.A(nodes + source, nodes + source) == 0);
    CHECK(deviation(x[100 * source], circuit.b[nodes + source]) < 1e-12);
  }
  CHECK(solution(gallery::problem("circuit", 1)) == Vector{1, 0});
}

TEST_CASE("the degrees of the power-law graph have the tail of preferential attachment") {
  const SparseMatrix A = gallery::generate("power_law", 20000);
  const Vector degrees = A.diagonal();
  for (const double k : {3, 6, 12, 24}) {
    const auto count = std::count_if(degrees.begin(), degrees.end(), [k](double degree) { return degree >= k; });
    CHECK(deviation(static_cast<double>(count) / 20000, 12 / (k * (k + 1))) < 0.1);
  }
  CHECK(total(A.values()) == 3);  // the links to the ground
}

TEST_CASE("a shuffle renumbers all parts of a problem alike") {
  for (const std::string_view name : gallery::names()) {
    CAPTURE(name);
    const Index size = is_network(name) || name == "poisson1d" ? 30 : 4;
    const gallery::Problem plain = gallery::problem(name, size);
    const gallery::Problem mixed = gallery::problem(name, size, {.shuffle = true});
    // The order depends only on the number of nodes, and the distinct loads of a graph reveal it.
    const Index block = plain.block_size;
    const Index nodes = plain.A.rows() / block;
    const Vector before = gallery::problem("power_law", nodes + 1).b;
    const Vector after = gallery::problem("power_law", nodes + 1, {.shuffle = true}).b;
    IndexVector order(plain.A.rows());
    for (Index i = 0; i < order.size(); ++i) {
      order[i] = block * (std::find(before.begin(), before.end(), after[i / block]) - before.begin()) + i % block;
    }
    CHECK(!std::is_sorted(order.begin(), order.end()));
    CHECK(identical(mixed.A, permute(plain.A, order, order)));
    if (plain.mass.rows() > 0) CHECK(identical(mixed.mass, permute(plain.mass, order, order)));
    Index misplaced = 0;
    for (Index i = 0; i < order.size(); ++i) {
      misplaced += mixed.b[i] != plain.b[order[i]];
      for (Index j = 0; j < plain.modes.cols(); ++j) misplaced += mixed.modes(i, j) != plain.modes(order[i], j);
    }
    CHECK(misplaced == 0);
  }
  CHECK(gallery::problem("poisson2d", 0, {.shuffle = true}).A.rows() == 0);
}

TEST_CASE("the gallery refuses sizes and parameters that make no sense") {
  for (const std::string_view name : gallery::names()) {
    CHECK_ERROR(gallery::problem(name, -1), invalid_argument, "size is -1");
    CHECK_ERROR(gallery::problem(name, std::numeric_limits<Index>::max()), too_large, "unknowns");
  }
  CHECK_ERROR(gallery::problem("mesh2d", 1), invalid_argument, "at least 2");
  CHECK_ERROR(gallery::generate("stokes2d", 3, 1), invalid_argument, "takes no parameter");
  CHECK_ERROR(gallery::generate("plate", 3, 0), invalid_argument, "thickness is 0");
  CHECK_ERROR(gallery::generate("oseen2d", 3, not_a_number), invalid_argument, "Reynolds number is nan");
  CHECK_ERROR(gallery::generate("helmholtz2d", 3, 1e200), non_finite, "overflow");
}

}  // namespace exhibits
}  // namespace
