#include "conic/sdp/balance.hpp"

#include <bit>

#include "core/scalar.hpp"

namespace orthant::sdp {
namespace {

double exponent_of(double value) {
  return static_cast<double>(static_cast<int>(std::bit_cast<std::uint64_t>(std::abs(value)) >> 52U) - 1023);
}

/// The binary exponent of an entry of F_0 or of another F. Rows are counted through all blocks.
struct Magnitude {
  Index matrix;  // F_0 comes last
  Index row;
  Index column;
  double exponent;
};

std::vector<Magnitude> magnitudes_of(const std::vector<BlockData>& blocks, Index variables) {
  std::vector<Magnitude> entries;
  std::size_t count = 0;
  for (const BlockData& block : blocks) count += block.terms.size() + block.constant.size();
  entries.reserve(count);
  Index first = 0;
  for (const BlockData& block : blocks) {
    const auto add = [&](Index k, std::span<const Term> terms) {
      for (const auto [p, q, half] : terms) {
        if (half != 0) entries.push_back({k, first + p, first + q, exponent_of(half) + (p == q ? 1 : 0)});
      }
    };
    add(variables, block.constant);
    for (const Piece& piece : block.pieces) add(piece.variable, block.terms_of(piece));
    first += block.order;
  }
  return entries;
}

/// The exponent of the largest minus that of the smallest, among those that are finite.
double spread_of(ConstVectorView exponents) {
  double least = infinity;
  double most = -infinity;
  for (const double exponent : exponents) {
    if (std::isfinite(exponent)) least = std::min(least, exponent);
    most = std::max(most, exponent);
  }
  return std::max(most - least, 0.0);
}

/// An entry that is tiny beside the largest of its matrix, even for its row and column, is rounding noise or the like,
/// and says nothing about the units. Returns the exponent of each row's largest entry beside its matrix's.
Vector drop_noise(std::vector<Magnitude>& entries, Index variables, Index order) {
  Vector matrices(variables + 1, -infinity);
  for (const Magnitude& entry : entries) matrices[entry.matrix] = std::max(matrices[entry.matrix], entry.exponent);
  Vector rows(order, -infinity);
  for (const auto& [k, p, q, exponent] : entries) {
    for (const Index row : {p, q}) rows[row] = std::max(rows[row], exponent - matrices[k]);
  }
  std::erase_if(entries, [&](const Magnitude& entry) {
    // The diagonal of F_0 holds the bounds, which a far one can dwarf.
    const bool is_bound = entry.matrix == variables && entry.row == entry.column;
    const double exponent = entry.exponent - matrices[entry.matrix] - (rows[entry.row] + rows[entry.column]) / 2;
    return exponent < (is_bound ? -45 : -20);
  });
  return rows;
}

struct Mean {
  double sum = 0;
  double count = 0;

  void add(double term) {
    sum += term;
    ++count;
  }
  [[nodiscard]] double value() const { return count > 0 ? sum / count : 0; }
};

/// Curtis and Reid's scaling: the exponents of D, of a factor for each F, and of one for c, that bring those of all
/// entries nearest to 0 in least squares. Returns those of D.
Vector fit_exponents(const std::vector<Magnitude>& entries, ConstVectorView c, Index order) {
  constexpr int most_sweeps = 30;
  Vector rows(order);
  Vector levels(c.size() + 1);
  BasicVector<Mean> matrices(c.size() + 1);
  BasicVector<Mean> errors(order);
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    std::fill(matrices.begin(), matrices.end(), Mean{});
    for (const auto& [k, p, q, exponent] : entries) matrices[k].add(exponent + rows[p] + rows[q]);
    Mean cost;
    for (Index k = 0; k < c.size(); ++k) {
      if (c[k] != 0 && matrices[k].count > 0) cost.add(exponent_of(c[k]) - matrices[k].value());
    }
    for (Index k = 0; k <= c.size(); ++k) {
      if (k < c.size() && c[k] != 0) matrices[k].add(exponent_of(c[k]) - cost.value());
      levels[k] = matrices[k].value();
    }
    for (const auto& [k, p, q, exponent] : entries) {
      for (const Index row : {p, q}) errors[row].add(exponent + rows[p] + rows[q] - levels[k]);
    }
    double largest = 0;
    for (Index p = 0; p < order; ++p) {
      const double change = std::exchange(errors[p], {}).value() / 2;
      rows[p] -= change;
      largest = std::max(largest, std::abs(change));
    }
    if (largest < 0.25) break;
  }
  return rows;
}

}  // namespace

Balance find_balance(const std::vector<BlockData>& blocks, ConstVectorView c) {
  Index order = 0;
  for (const BlockData& block : blocks) order += block.order;
  std::vector<Magnitude> entries = magnitudes_of(blocks, c.size());
  Balance balance;
  balance.disparity = std::exp2(spread_of(drop_noise(entries, c.size(), order)));
  balance.exponents = fit_exponents(entries, c, order);
  balance.change = std::exp2(2 * spread_of(balance.exponents));
  return balance;
}

void apply(const Balance& balance, std::vector<BlockData>& blocks) {
  constexpr double largest_exponent = 200;
  const double* next = balance.exponents.data();
  for (BlockData& block : blocks) {
    for (double& entry : block.scale)
      entry = std::exp2(std::round(std::clamp(*next++, -largest_exponent, largest_exponent)));
    for (auto* terms : {&block.terms, &block.constant}) {
      for (Term& term : *terms) term.half *= block.scale[term.row] * block.scale[term.column];
    }
    block.update_norms();
  }
}

}  // namespace orthant::sdp
