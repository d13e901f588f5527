// Convex network flow. The costs are separable, so the Hessian is diagonal, and eliminating the flows from Newton's
// equations leaves the graph's weighted Laplacian. One node of each connected part is grounded to make that regular.
#include <vector>

#include "core/permute.hpp"
#include "smooth/centering_call.hpp"
#include "smooth/equality.hpp"

namespace orthant {
namespace {

using namespace smooth;

SparseMatrix incidence_matrix(const Network& network) {
  const Index nodes = network.supplies.size();
  require_match("heads", network.heads.size(), "entries", "tails", network.tails.size(), "entries");
  std::vector<SparseEntry> entries;
  for (Index arc = 0; arc < network.tails.size(); ++arc) {
    const auto [low, high] = std::minmax(network.tails[arc], network.heads[arc]);
    if (low < 0 || high >= nodes) {
      fail(ErrorCode::invalid_argument, "arc {} joins the nodes {} and {}, but there are supplies for 0 to {}", arc,
           network.tails[arc], network.heads[arc], nodes - 1);
    }
    entries.push_back({network.tails[arc], arc, 1});
    entries.push_back({network.heads[arc], arc, -1});
  }
  return SparseMatrix::from_entries(nodes, network.tails.size(), entries);
}

/// All nodes but one of each connected part, by union and find.
IndexVector ungrounded_nodes(const Network& network) {
  IndexVector leader = natural_order(network.supplies.size());
  const auto find = [&](Index node) {
    while (leader[node] != node) node = leader[node] = leader[leader[node]];
    return node;
  };
  for (Index arc = 0; arc < network.tails.size(); ++arc) {
    const Index tail = find(network.tails[arc]);
    leader[tail] = find(network.heads[arc]);
  }
  std::vector<Index> nodes;
  for (Index node = 0; node < leader.size(); ++node) {
    if (leader[node] != node) nodes.push_back(node);
  }
  return IndexVector(nodes);
}

}  // namespace

Minimum minimize_flow(const Network& network, const CenteringOptions& options) {
  const CenteringCall call(options);
  if (!network.cost) fail(ErrorCode::invalid_argument, "the network needs a cost");
  require_finite("supplies", network.supplies);
  const SparseMatrix A = incidence_matrix(network);

  const auto value_and_gradient = [&](ConstVectorView flows, VectorView gradient) {
    double total = 0;
    for (Index arc = 0; arc < flows.size(); ++arc) {
      const ArcCost cost = network.cost(arc, flows[arc]);
      total += cost.value;
      gradient[arc] = cost.slope;
    }
    return total;
  };
  const auto hessian = [&](ConstVectorView flows) {
    SparseMatrix H = SparseMatrix::identity(flows.size());
    for (Index arc = 0; arc < flows.size(); ++arc) H.values()[arc] = network.cost(arc, flows[arc]).curvature;
    return H;
  };
  Minimum result =
      newton_on_rows({.value_and_gradient = value_and_gradient, .hessian = hessian}, call.start_or(Vector(A.cols())), A,
                     network.supplies, {A, network.supplies, ungrounded_nodes(network)}, call.newton, call.clock);
  if (result.report.status == Status::primal_infeasible)
    result.report.warnings = {
        "the supplies of a connected part do not sum to zero; add a node that takes up the difference"};
  result.report.method = "laplacian_newton";
  return result;
}

}  // namespace orthant
