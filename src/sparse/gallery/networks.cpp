// Matrices of random networks, whose rows differ widely in length and in scale.
#include <cmath>
#include <vector>

#include "core/random.hpp"
#include "sparse/gallery/problems.hpp"

namespace orthant::gallery {
namespace {

constexpr std::uint64_t network_seed = 3;

/// Kirchhoff's current law at each node. The node after the last is the ground, and has no row.
class NodalMatrix {
 public:
  explicit NodalMatrix(Index nodes) : diagonal_(nodes) {}

  [[nodiscard]] Index ground() const { return diagonal_.size(); }

  void add_conductance(Index from, Index to, double conductance) {
    diagonal_[from] += conductance;
    if (to == ground()) return;
    diagonal_[to] += conductance;
    add(from, to, -conductance);
    add(to, from, -conductance);
  }

  void add(Index row, Index column, double value) { entries_.push_back({row, column, value}); }

  [[nodiscard]] SparseMatrix finish(Index order) {
    for (Index node = 0; node < ground(); ++node) add(node, node, diagonal_[node]);
    return SparseMatrix::from_entries(order, order, entries_);
  }

 private:
  Vector diagonal_;
  std::vector<SparseEntry> entries_;
};

}  // namespace

// Modified nodal analysis (Ho, Ruehli and Brennan, IEEE Trans. Circuits Syst. 22, 1975): [G E; E^T 0], for the
// potentials and then the currents of the voltage sources. Every net hangs on the rail, which a source holds, and every
// amplifier is passive. So G + G^T is positive definite on the null space of E^T, and the matrix is nonsingular.
Problem circuit(const Specification& given) {
  constexpr Index rail = 0;
  constexpr double rail_volts = 1;
  constexpr Index nodes_per_source = 100;
  constexpr Index amplifier_reach = 200;  // how many nodes back its input may lie
  constexpr double new_net_share = 0.05;
  constexpr double loop_share = 0.3;
  constexpr double pull_up_share = 0.2;
  constexpr double amplifier_share = 0.3;
  constexpr double least_exponent = -6;  // of a conductance in siemens

  Random random(network_seed);
  const auto any_conductance = [&] { return std::pow(10.0, random.uniform(least_exponent, 0)); };
  const auto weak_conductance = [&] { return std::pow(10.0, random.uniform(least_exponent, least_exponent / 2)); };
  NodalMatrix matrix(given.size);
  Index net = 1;  // the first node of the current one
  for (Index node = 1; node < given.size; ++node) {
    const auto wire_within_net = [&] {
      const Index other = net + random.below(node - net);
      matrix.add_conductance(node, other, any_conductance());
    };
    if (random.uniform() < new_net_share) net = node;
    if (node == net || random.uniform() < pull_up_share) matrix.add_conductance(node, rail, weak_conductance());
    if (node > net) wire_within_net();
    if (node > net && random.uniform() < loop_share) wire_within_net();
    if (random.uniform() < amplifier_share) {
      // It draws the current g_m v(input) from this node, and is passive because g_m^2 < 4 g_in g_out.
      const Index input = node - 1 - random.below(std::min(node, amplifier_reach));
      const double g_in = weak_conductance();
      const double g_out = weak_conductance();
      matrix.add_conductance(input, matrix.ground(), g_in);
      matrix.add_conductance(node, matrix.ground(), g_out);
      matrix.add(node, input, std::sqrt(g_in * g_out));
    }
  }
  Vector b(given.size + (given.size + nodes_per_source - 1) / nodes_per_source);
  for (Index node = rail, row = given.size; row < b.size(); node += nodes_per_source, ++row) {
    matrix.add(node, row, 1);
    matrix.add(row, node, 1);
    b[row] = node == rail ? rail_volts : random.uniform(0, rail_volts);
  }
  return {.A = matrix.finish(b.size()), .b = std::move(b)};
}

// Barabasi and Albert, Emergence of scaling in random networks, Science 286 (1999): each new node is joined to m others,
// chosen in proportion to their degrees. The share of nodes of degree k or more tends to m (m + 1) / (k (k + 1)).
// The last node is the ground, and the load is a random current into each of the others.
Problem power_law(const Specification& given) {
  constexpr Index links_per_node = 3;
  Random random(network_seed);
  NodalMatrix matrix(given.size - 1);
  std::vector<Index> ends;  // each node as often as its degree
  std::vector<Index> chosen;
  for (Index node = 1; node < given.size; ++node) {
    chosen.clear();
    while (std::ssize(chosen) < std::min(node, links_per_node)) {
      const Index other = node <= links_per_node ? std::ssize(chosen)
                                                 : ends[static_cast<std::size_t>(random.below(std::ssize(ends)))];
      if (std::find(chosen.begin(), chosen.end(), other) == chosen.end()) chosen.push_back(other);
    }
    for (const Index other : chosen) {
      matrix.add_conductance(other, node, 1);
      ends.insert(ends.end(), {other, node});
    }
  }
  return {.A = matrix.finish(given.size - 1), .b = random.uniform_vector(given.size - 1)};
}

}  // namespace orthant::gallery
