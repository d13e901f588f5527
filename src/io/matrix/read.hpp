// Reading a matrix in any format, from a file that is already open.
#pragma once

#include "io/file_kind.hpp"
#include "orthant/io/matrix_market.hpp"

namespace orthant {

/// The rows that a member of a team keeps: an equal share, in whole blocks.
struct RowShare {
  Team team{};
  Index block_size = 1;

  [[nodiscard]] RowRange of(Index rows) const {
    const Index unit = rows % block_size == 0 ? block_size : 1;
    const RowRange blocks = team.share_of(rows / unit);
    return {unit * blocks.first, unit * blocks.count};
  }
};

struct MatrixNotes {
  std::vector<std::string> guesses;  ///< Choices that changed the numbers.
  std::vector<std::string> doubts;   ///< The file was taken at its word, but may mean something else.
};

[[nodiscard]] MatrixFile read_matrix_file(LineReader& reader, FileKind kind, RowShare share = {});

/// Refuses a sparse matrix that is too empty for its size.
[[nodiscard]] Matrix as_dense(const std::string& path, DenseOrSparse content);

}  // namespace orthant
