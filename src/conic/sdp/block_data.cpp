#include "conic/sdp/block_data.hpp"

#include <tuple>

#include "core/checks.hpp"
#include "core/fail.hpp"
#include "core/memory.hpp"

namespace orthant::sdp {
namespace {

void check_entry(const SemidefiniteProgram& program, std::size_t position) {
  const SdpEntry& entry = program.entries[position];
  const auto require_below = [&](const char* name, Index value, Index limit) {
    if (value < 0 || value >= limit)
      fail(ErrorCode::invalid_argument, "entry {} has {} {}, outside 0 to {}", position, name, value, limit - 1);
  };
  require_below("matrix", entry.matrix, program.c.size() + 1);
  require_below("block", entry.block, std::ssize(program.blocks));
  const Index order = program.blocks[static_cast<std::size_t>(entry.block)];
  require_below("row", entry.row, std::abs(order));
  require_below("column", entry.column, std::abs(order));
  if (order < 0 && entry.row != entry.column)
    fail(ErrorCode::invalid_argument, "entry {} is off the diagonal of a diagonal block", position);
  if (!std::isfinite(entry.value)) fail(ErrorCode::non_finite, "entry {} is {}", position, entry.value);
}

void check_program(const SemidefiniteProgram& program) {
  constexpr double matrices_per_block = 13;
  require_finite("c", program.c);
  double numbers = std::pow(static_cast<double>(program.c.size()), 2);
  for (const Index order : program.blocks) {
    if (order == 0) fail(ErrorCode::invalid_argument, "a block has order 0");
    if (order > max_sparse_dimension || order < -max_sparse_dimension)
      fail(ErrorCode::too_large, "a block has order {}, which is too large", order);
    numbers += matrices_per_block * static_cast<double>(order < 0 ? -order : order * order);
  }
  require_memory("the dense blocks and the Schur complement", numbers * sizeof(double));
  for (std::size_t position = 0; position < program.entries.size(); ++position) check_entry(program, position);
}

double frobenius_norm(std::span<const Term> terms) {
  long double sum = 0;
  for (const Term& term : terms) sum += (term.row == term.column ? 4.0L : 2.0L) * term.half * term.half;
  return static_cast<double>(std::sqrt(sum));
}

/// `entries` are those of one matrix in the block, sorted.
void add_matrix(BlockData& block, std::span<const SdpEntry> entries) {
  const Index matrix = entries.front().matrix;
  std::vector<Term>& terms = matrix == 0 ? block.constant : block.terms;
  const std::size_t begin = terms.size();
  for (const SdpEntry& entry : entries) {
    if (terms.size() == begin || terms.back().row != entry.row || terms.back().column != entry.column)
      terms.push_back({static_cast<std::int32_t>(entry.row), static_cast<std::int32_t>(entry.column), 0});
    terms.back().half += entry.row == entry.column ? entry.value / 2 : entry.value;
  }
  if (matrix > 0) block.pieces.push_back({.variable = matrix - 1, .begin = begin, .end = terms.size(), .norm = 0});
}

}  // namespace

void BlockData::update_norms() {
  constant_norm = frobenius_norm(constant);
  for (Piece& piece : pieces) piece.norm = frobenius_norm(terms_of(piece));
}

std::vector<BlockData> sort_into_blocks(const SemidefiniteProgram& program) {
  check_program(program);
  std::vector<SdpEntry> entries = program.entries;
  std::erase_if(entries, [](const SdpEntry& entry) { return entry.value == 0; });
  for (SdpEntry& entry : entries) {
    if (entry.row > entry.column) std::swap(entry.row, entry.column);
  }
  const auto key = [](const SdpEntry& entry) { return std::tie(entry.block, entry.matrix, entry.row, entry.column); };
  std::sort(entries.begin(), entries.end(), [&](const SdpEntry& a, const SdpEntry& b) { return key(a) < key(b); });

  std::vector<std::span<const SdpEntry>> matrices;
  for (auto begin = entries.begin(), end = begin; begin != entries.end(); begin = end) {
    while (end != entries.end() && end->block == begin->block && end->matrix == begin->matrix) ++end;
    matrices.emplace_back(begin, end);
  }
  std::stable_sort(matrices.begin(), matrices.end(), [](auto a, auto b) { return a.size() > b.size(); });
  std::vector<BlockData> blocks(program.blocks.size());
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    blocks[b].order = std::abs(program.blocks[b]);
    blocks[b].is_diagonal = program.blocks[b] <= 1;
    blocks[b].scale = Vector(blocks[b].order, 1);
  }
  for (const auto matrix : matrices) add_matrix(blocks[static_cast<std::size_t>(matrix.front().block)], matrix);
  for (BlockData& block : blocks) block.update_norms();
  return blocks;
}

}  // namespace orthant::sdp
