// The built-in linear oracles.
#include "conic/polyhedron.hpp"
#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/kernels.hpp"
#include "core/permute.hpp"
#include "nonsmooth/proximal_model.hpp"
#include "orthant/constrained/sets.hpp"
#include "orthant/dense/svd.hpp"
#include "orthant/iterative/truncated_svd.hpp"

namespace orthant::oracle {
namespace {

auto inside(const ProximalOperator& set) {
  return [set](ConstVectorView x) { return set.value(x) == 0; };
}

/// Spends a budget on the variables in the order of their `worth`, on each up to its `room`.
void spend_greedily(Index size, double budget, const auto& worth, const auto& room, const auto& spend) {
  IndexVector order = natural_order(size);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return worth(a) > worth(b); });
  for (const Index j : order) {
    const double amount = std::clamp(budget, 0.0, std::max(room(j), 0.0));
    spend(j, amount);
    budget -= amount;
  }
}

void require_variables(ConstVectorView cost) {
  if (cost.empty()) fail(ErrorCode::invalid_argument, "the set needs at least one variable");
}

}  // namespace

LinearOracle box(Vector lower, Vector upper) {
  require_match("upper", upper.size(), "entries", "lower", lower.size(), "entries");
  require_finite("lower", lower);
  require_finite("upper", upper);
  const auto contains = inside(prox::box(lower, upper));
  const auto near = [lower = std::move(lower), upper = std::move(upper)](ConstVectorView cost, ConstVectorView centre,
                                                                         double radius, VectorView vertex) {
    require_match("x", cost.size(), "entries", "the box", lower.size(), "variables");
    for (Index j = 0; j < cost.size(); ++j)
      vertex[j] = cost[j] > 0 ? std::max(lower[j], centre[j] - radius) : std::min(upper[j], centre[j] + radius);
  };
  return {[near](ConstVectorView cost, VectorView vertex) { near(cost, cost, infinity, vertex); }, contains, near};
}

LinearOracle simplex(double total) {
  const auto minimize = [total](ConstVectorView cost, VectorView vertex) {
    require_variables(cost);
    kernels::fill(vertex, 0);
    vertex[std::min_element(cost.begin(), cost.end()) - cost.begin()] = total;
  };
  const auto near = [total](ConstVectorView cost, ConstVectorView centre, double radius, VectorView vertex) {
    for (Index j = 0; j < cost.size(); ++j) vertex[j] = std::max(centre[j] - radius, 0.0);
    spend_greedily(
        cost.size(), total - kernels::norm1(vertex), [&](Index j) { return -cost[j]; },
        [&](Index j) { return centre[j] + radius - vertex[j]; }, [&](Index j, double amount) { vertex[j] += amount; });
  };
  return {minimize, inside(prox::simplex(total)), near};
}

LinearOracle l1_ball(double radius) {
  const auto minimize = [radius](ConstVectorView cost, VectorView vertex) {
    require_variables(cost);
    const auto* steepest =
        std::max_element(cost.begin(), cost.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    kernels::fill(vertex, 0);
    vertex[steepest - cost.begin()] = std::copysign(radius, -*steepest);
  };
  // From the point of the box nearest to 0, each move against the cost uses up as much of the radius.
  const auto near = [radius](ConstVectorView cost, ConstVectorView centre, double reach, VectorView vertex) {
    for (Index j = 0; j < cost.size(); ++j) vertex[j] = std::clamp(0.0, centre[j] - reach, centre[j] + reach);
    const auto sign = [&](Index j) { return cost[j] > 0 ? -1.0 : 1.0; };
    spend_greedily(
        cost.size(), radius - kernels::norm1(vertex), [&](Index j) { return std::abs(cost[j]); },
        [&](Index j) { return sign(j) * (centre[j] - vertex[j]) + reach; },
        [&](Index j, double amount) { vertex[j] += sign(j) * amount; });
  };
  return {minimize, inside(prox::l1_ball(radius)), near};
}

LinearOracle nuclear_ball(Index rows, Index cols, double radius) {
  nonsmooth::require_weight("radius", radius);
  const auto minimize = [=](ConstVectorView cost, VectorView vertex) {
    require_variables(cost);
    require_match("x", cost.size(), "entries", "the matrix", rows * cols, "entries");
    const SingularTriplets top = truncated_svd(ConstMatrixView(cost.data(), rows, cols), {.count = 1});
    for (Index j = 0; j < cols; ++j)
      kernels::axpby(-radius * top.V(j, 0), top.U.column(0), 0, vertex.segment(j * rows, rows));
  };
  const auto contains = [radius, norm = prox::nuclear_norm(rows, cols)](ConstVectorView x) {
    return nonsmooth::is_at_most(norm.value(x), radius);
  };
  return {.minimize = minimize, .contains = contains};
}

LinearOracle polytope(const Polyhedron& set) {
  const auto contains = inside(prox::polyhedron(set));
  const auto near = [whole = completed(set, dimension_of(set).value_or(0))](
                        ConstVectorView cost, ConstVectorView centre, double radius, VectorView vertex) {
    require_match("x", cost.size(), "entries", "the polytope", whole.lower.size(), "variables");
    QuadraticProgram lp = program_over(whole, cost.size());
    lp.c = Vector(cost);
    for (Index j = 0; j < cost.size(); ++j) {
      lp.lower[j] = std::clamp(centre[j] - radius, whole.lower[j], whole.upper[j]);
      lp.upper[j] = std::clamp(centre[j] + radius, whole.lower[j], whole.upper[j]);
    }
    const auto [x, report] = solve_subproblem(lp);
    if (report.status == Status::dual_infeasible)
      fail(ErrorCode::invalid_argument, "the set is unbounded, and the method of Frank and Wolfe needs a bounded one");
    if (report.converged()) return kernels::copy(x, vertex);
    radius < infinity ? kernels::copy(centre, vertex) : kernels::fill(vertex, infinity);
  };
  return {[near](ConstVectorView cost, VectorView vertex) { near(cost, cost, infinity, vertex); }, contains, near};
}

}  // namespace orthant::oracle
