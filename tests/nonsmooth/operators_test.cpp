#include <numeric>

#include "core/random.hpp"
#include "orthant/dense/eigen.hpp"
#include "orthant/dense/products.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/nonsmooth/proximal.hpp"
#include "support/check.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

constexpr Index n = 9;

double dot(ConstVectorView x, ConstVectorView y) { return std::inner_product(x.begin(), x.end(), y.begin(), 0.0); }

Vector combined(double a, ConstVectorView x, double b, ConstVectorView y) {
  Vector sum(x.size());
  for (Index j = 0; j < x.size(); ++j) sum[j] = a * x[j] + b * y[j];
  return sum;
}

/// The operator of a conjugate, written without Moreau's identity.
using Direct = std::function<Vector(Vector v, double step)>;

Direct entrywise(const std::function<double(Index j, double v, double step)>& apply) {
  return [apply](Vector v, double step) {
    for (Index j = 0; j < v.size(); ++j) v[j] = apply(j, v[j], step);
    return v;
  };
}

double shrunk(double v, double by) { return std::abs(v) > by ? v - std::copysign(by, v) : 0; }

/// The level with sum of max(v - level, 0) = total, by bisection.
double level_for(ConstVectorView v, double total) {
  double low = -1e4;
  double high = 1e4;
  for (int halving = 0; halving < 100; ++halving) {
    double sum = 0;
    for (const double entry : v) sum += std::max(entry - (low + high) / 2, 0.0);
    (sum > total ? low : high) = (low + high) / 2;
  }
  return high;
}

double magnitude_level(Vector v, double total) {
  for (double& entry : v) entry = std::abs(entry);
  return std::max(level_for(v, total), 0.0);
}

void limit_length(VectorView v, double most) {
  const double length = std::sqrt(dot(v, v));
  for (double& entry : v) entry *= std::min(1.0, most / length);
}

/// U diag(change(values)) V^T
Vector rebuilt(Matrix U, ConstVectorView values, const Matrix& V, const std::function<double(double)>& change) {
  for (Index k = 0; k < values.size(); ++k) {
    for (double& entry : U.column(k)) entry *= change(values[k]);
  }
  return Vector(product(U, V, Transpose::no, Transpose::yes).values());
}

struct Case {
  std::string name;
  ProximalOperator g;
  Direct conjugate;
};

std::vector<Case> functions() {
  const Vector weights{0, 1, 2, 0.5, 3, 1, 1, 0.1, 4};
  const auto clip = [](double most) {
    return entrywise([=](Index, double v, double) { return std::clamp(v, -most, most); });
  };
  return {
      {"zero", prox::zero(), clip(0)},
      {"l1", prox::l1(0.7), clip(0.7)},
      {"weighted l1", prox::weighted_l1(weights),
       entrywise([=](Index j, double v, double) { return std::clamp(v, -weights[j], weights[j]); })},
      {"l2", prox::l2(2), [](Vector v, double) { return limit_length(v, 2), v; }},
      {"squared l2", prox::squared_l2(3), entrywise([](Index, double v, double t) { return v / (1 + t / 3); })},
      {"elastic net", prox::elastic_net(0.5, 2),
       entrywise([](Index, double v, double t) { return v - shrunk(v, 0.5) * t / (t + 2); })},
      {"group l2", prox::group_l2({2, 3, 4}, 2, {1, 0, 0.5}),
       [](Vector v, double) {
         return limit_length(v.segment(0, 2), 2), limit_length(v.segment(2, 3), 0), limit_length(v.segment(5, 4), 1), v;
       }},
      {"l infinity", prox::l_infinity(2),
       [](const Vector& v, double) {
         return entrywise([level = magnitude_level(v, 2)](Index, double x, double) { return shrunk(x, level); })(v, 1);
       }},
      {"huber", prox::huber(0.5, 3),
       entrywise([](Index, double v, double t) { return std::clamp(v / (1 + t / 3), -1.5, 1.5); })},
      {"hinge", prox::hinge(2), entrywise([](Index, double v, double t) { return std::clamp(v - t, -2.0, 0.0); })},
      {"nuclear norm", prox::nuclear_norm(3, 3, 1.5),
       [](const Vector& v, double) {
         const auto [U, values, V] = svd(ConstMatrixView(v.data(), 3, 3));
         return rebuilt(U, values, V, [](double value) { return std::min(value, 1.5); });
       }},
      {"own",
       ProximalOperator::separable([](Index, double x) { return x * x; },
                                   [](Index, double v, double t) { return v / (1 + 2 * t); }),
       entrywise([](Index, double v, double t) { return v / (1 + t / 2); })},
  };
}

std::vector<Case> sets() {
  const Vector a{1, -2, 0, 3, 1, 1, 0, 0, 2};
  const auto along_a = [a](double least) {
    return
        [=](const Vector& v, double t) { return combined(std::max((dot(a, v) - 4 * t) / dot(a, a), least), a, 0, a); };
  };
  Matrix twice(2, n);
  for (Index j = 0; j < n; ++j) twice(1, j) = 2 * (twice(0, j) = a[j]);
  return {
      {"box", prox::box(Vector(n, -1), Vector(n, 2)),
       entrywise([](Index, double v, double t) { return v > 2 * t ? v - 2 * t : (v < -t ? v + t : 0); })},
      {"nonnegative", prox::nonnegative(), entrywise([](Index, double v, double) { return std::min(v, 0.0); })},
      {"simplex", prox::simplex(2),
       [](const Vector& v, double t) {
         return entrywise([level = level_for(v, 2 * t)](Index, double x, double) { return std::min(x, level); })(v, 1);
       }},
      {"l1 ball", prox::l1_ball(3),
       [](const Vector& v, double t) {
         return entrywise(
             [most = magnitude_level(v, 3 * t)](Index, double x, double) { return std::clamp(x, -most, most); })(v, 1);
       }},
      {"l2 ball", prox::l2_ball(2),
       [](const Vector& v, double t) { return combined(std::max(1 - 2 * t / std::sqrt(dot(v, v)), 0.0), v, 0, v); }},
      {"l infinity ball", prox::l_infinity_ball(0.5),
       entrywise([](Index, double v, double t) { return shrunk(v, t / 2); })},
      {"hyperplane", prox::hyperplane(a, 4), along_a(-inf)},
      {"half space", prox::half_space(a, 4), along_a(0)},
      {"affine set", prox::affine_set(twice, Vector{4, 8}), along_a(-inf)},
      {"polyhedron", prox::polyhedron({.A = twice, .row_upper = {4, 9}}), along_a(0)},
      {"second-order cone", prox::second_order_cone(),
       [](Vector v, double) {
         const double tail = std::sqrt(dot(v, v) - v[0] * v[0]);
         if (tail <= -v[0]) return v;
         v[0] = std::min((v[0] - tail) / 2, 0.0);
         return limit_length(v.segment(1, n - 1), -v[0]), v;
       }},
      {"semidefinite cone", prox::semidefinite_cone(3),
       [](const Vector& v, double) {
         const Vector symmetric = combined(0.5, v, 0.5, transpose(ConstMatrixView(v.data(), 3, 3)).values());
         const auto [values, vectors] = symmetric_eigen(ConstMatrixView(symmetric.data(), 3, 3));
         const Vector negative = rebuilt(vectors, values, vectors, [](double value) { return std::min(value, 0.0); });
         return combined(1, combined(1, v, -1, symmetric), 1, negative);
       }},
  };
}

void check_properties(const Case& tested, Random& random) {
  const ProximalOperator& g = tested.g;
  const double step = std::exp(random.uniform(-2, 2));
  const double size = std::exp(random.uniform(-2, 3));
  const Vector u = combined(size, random.uniform_vector(n), 0, Vector(n));
  const Vector v = combined(1, u, size * random.uniform(), random.uniform_vector(n));
  const Vector x = g(v, step);
  const Vector other = g(u, step);
  const Vector between = combined(1, x, -1, other);
  CHECK(dot(between, between) <= dot(between, combined(1, v, -1, u)) + 1e-9);

  // (v - x) / step is a subgradient at x, which makes x the minimiser.
  const Vector subgradient = combined(1 / step, v, -1 / step, x);
  REQUIRE(std::isfinite(g.value(x)));
  for (const Vector& point : {other, u, g(random.uniform_vector(n))})
    CHECK(g.value(point) >= g.value(x) + dot(subgradient, combined(1, point, -1, x)) - 1e-8);

  const Vector dual = tested.conjugate(combined(1 / step, v, 0, v), 1 / step);
  CHECK(distance(combined(1, x, step, dual), v) < 1e-9);
  CHECK(distance(prox::conjugate(g)(v, step), tested.conjugate(v, step)) < 1e-9);
  if (tested.name != "own")
    CHECK(g.value(x) + prox::conjugate(g).value(dual) == doctest::Approx(dot(x, dual)).epsilon(1e-7));

  Vector in_place = v;
  g.apply(in_place, step, in_place);
  CHECK(in_place == x);
  Vector gradient(n);
  const double envelope = moreau_envelope(g, step).value_and_gradient(v, gradient);
  CHECK(envelope == doctest::Approx(g.value(x) + step * dot(subgradient, subgradient) / 2));
  CHECK(distance(gradient, subgradient) < 1e-9);
}

}  // namespace

TEST_CASE("every operator is firmly nonexpansive, optimal, and obeys Moreau's identity") {
  Random random(1);
  for (const std::vector<Case>& cases : {functions(), sets()}) {
    for (const Case& tested : cases) {
      CAPTURE(tested.name);
      for (int trial = 0; trial < 40; ++trial) check_properties(tested, random);
    }
  }
  CHECK(check_derivatives(moreau_envelope(prox::l1(), 0.5), Vector{0.2, -3}).passed());
}

TEST_CASE("long vectors, ties and entries that dwarf the total [threads]") {
  Random random(2);
  const Vector v = random.uniform_vector(100'003);
  const Vector x = prox::simplex(50)(v);
  const double level = level_for(v, 50);
  CHECK(distance(x, entrywise([=](Index, double entry, double) { return std::max(entry - level, 0.0); })(v, 1)) <
        1e-12);
  CHECK(distance(prox::l1(0.5)(v), entrywise([](Index, double entry, double) { return shrunk(entry, 0.5); })(v, 1)) ==
        0);
  CHECK(prox::simplex()(Vector{1e20, 1e20, -1e20}) == Vector{0.5, 0.5, 0});
  CHECK(prox::l1_ball()(Vector{-1e20, 3}) == Vector{-1, 0});
  CHECK(prox::simplex(0)(Vector{1, 2}) == Vector{0, 0});
  CHECK(prox::l1_ball().value(Vector{0.7, 0.4}) == inf);
}

TEST_CASE("a plane contains its projections of points far away") {
  for (const double far : {1e7, 1e9, 1e13}) {
    for (const double offset : {1.0, 0.0}) {
      for (const ProximalOperator& set : {prox::hyperplane({1, 1, 1}, offset), prox::half_space({1, 1, 1}, offset)}) {
        for (const double spread : {0.0, 0.25}) {
          const Vector x = set(Vector{far + spread, far - spread, far});
          CHECK(set.value(x) == 0);
          CHECK(std::abs(x[0] + x[1] + x[2] - offset) < 1e-14);
          CHECK(distance(x, Vector{offset / 3 + spread, offset / 3 - spread, offset / 3}) < 1e-15 * far);
        }
      }
    }
  }
}

TEST_CASE("the nuclear norm's operator matches a full SVD, with or without a gap in the spectrum") {
  Random random(3);
  const auto gaussian = [&](Index rows, Index cols) {
    Matrix A(rows, cols);
    for (double& entry : A.values()) entry = random.normal();
    return A;
  };
  for (const Index rank : {5, 30}) {
    const Vector v =
        combined(1, (gaussian(420, rank) * gaussian(rank, 400)).values(), 0.01, gaussian(420, 400).values());
    const auto [U, values, V] = svd(ConstMatrixView(v.data(), 420, 400));
    for (const double level : {50.0, 1.01 * values[rank], 0.99 * values[rank], 1e4}) {
      const Vector expected = rebuilt(U, values, V, [=](double value) { return std::max(value - level, 0.0); });
      CHECK(distance(prox::nuclear_norm(420, 400)(v, level), expected) < 1e-10);
    }
  }
}

TEST_CASE("bad parameters and arguments are refused") {
  CHECK_ERROR(prox::l1(-1), invalid_argument, "weight is -1");
  CHECK_ERROR(prox::weighted_l1({1, -2}), invalid_argument, "weights[1]");
  CHECK_ERROR(prox::l2_ball(not_a_number), invalid_argument, "radius");
  CHECK_ERROR(prox::box({0, 2}, {1, 1}), invalid_argument, "variable 1");
  CHECK_ERROR(prox::hyperplane({0, 0}, 1), invalid_argument, "normal is zero");
  CHECK_ERROR(prox::affine_set(Matrix{{1, 1}, {2, 2}}, Vector{1, 3}), invalid_argument, "");
  CHECK_ERROR(prox::polyhedron({.A = Matrix{{1}}, .row_lower = {2}, .upper = {1}}), invalid_argument, "empty");
  CHECK_ERROR(prox::group_l2({2, 0}), invalid_argument, "group 1");
  CHECK_ERROR(prox::nuclear_norm(2, 2)(Vector(3)), size_mismatch, "v has 3");
  CHECK_ERROR(prox::l1()(Vector{1}, 0), invalid_argument, "step");
  CHECK_ERROR(prox::simplex()(Vector{inf}), non_finite, "v");
  CHECK_ERROR(prox::conjugate(ProximalOperator::set([](auto, auto) {})).value(Vector{1}), unsupported, "conjugate");
}
