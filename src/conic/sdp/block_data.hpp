// The entries of a semidefinite program, sorted by block and by matrix.
#pragma once

#include <span>
#include <vector>

#include "orthant/conic/semidefinite_program.hpp"

namespace orthant::sdp {

/// It adds `half` at (row, column) and again at (column, row), so the diagonal is no special case.
struct Term {
  std::int32_t row;
  std::int32_t column;
  double half;
};

/// What one F has in one block.
struct Piece {
  Index variable;  ///< The i of x[i].
  std::size_t begin;
  std::size_t end;
  double norm;
};

struct BlockData {
  Index order = 0;
  bool is_diagonal = false;
  std::vector<Piece> pieces;  ///< Those with the most terms first.
  std::vector<Term> terms;    ///< In the order of the pieces.
  std::vector<Term> constant;
  double constant_norm = 0;
  Vector scale;  ///< An entry here is the caller's times the scales of its row and its column.

  void update_norms();
  [[nodiscard]] std::span<const Term> terms_of(const Piece& piece) const {
    return std::span(terms).subspan(piece.begin, piece.end - piece.begin);
  }
};

/// Checks the caller's program.
[[nodiscard]] std::vector<BlockData> sort_into_blocks(const SemidefiniteProgram& program);

}  // namespace orthant::sdp
