#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "orthant/core/matrix.hpp"
#include "support/check.hpp"

using namespace orthant;

namespace {

// The parts of Eigen's and Armadillo's interfaces that the views rely on.
template <int IsVector, int RowMajor>
struct EigenLike {
  static constexpr int IsVectorAtCompileTime = IsVector;
  static constexpr int IsRowMajor = RowMajor;
  std::array<double, 6> entries{1, 2, 3, 4, 5, 6};
  Index stride = 1;

  [[nodiscard]] const double* data() const { return entries.data(); }
  static Index size() { return 4; }
  static Index rows() { return 2; }
  static Index cols() { return 2; }
  static Index outerStride() { return 3; }
  [[nodiscard]] Index innerStride() const { return stride; }
};

struct ArmadilloLike {
  static constexpr bool is_col = false;
  static constexpr bool is_row = false;
  std::array<double, 2> entries{7, 8};
  std::uint64_t n_rows = 1;
  std::uint64_t n_cols = 2;

  [[nodiscard]] const double* memptr() const { return entries.data(); }
  static std::uint64_t size() { return 2; }
};

}  // namespace

static_assert(!std::is_convertible_v<const Vector&, VectorView>);
static_assert(!std::is_convertible_v<Matrix&, ConstVectorView>);
static_assert(!std::is_convertible_v<Vector&, ConstMatrixView>);
static_assert(!std::is_convertible_v<std::vector<float>&, ConstVectorView>);
static_assert(!std::is_convertible_v<EigenLike<1, 0>, ConstMatrixView>);
static_assert(!std::is_convertible_v<ArmadilloLike, ConstVectorView>);

TEST_CASE("vectors are aligned, and copies are deep") {
  Vector x{1, 2, 3};
  CHECK(reinterpret_cast<std::uintptr_t>(x.data()) % 64 == 0);
  const Vector copy = x;
  x[0] = 9;
  CHECK(copy == Vector{1, 2, 3});
  CHECK(Vector(2) == Vector{0, 0});
  CHECK(Vector(x.segment(1, 2)) == Vector{2, 3});
}

TEST_CASE("a matrix is written by rows and stored by columns") {
  Matrix A{{1, 2, 3}, {4, 5, 6}};
  CHECK(Vector(A.values()) == Vector{1, 4, 2, 5, 3, 6});
  A.block(1, 1, 1, 2)(0, 1) = 7;
  CHECK(Matrix(A.block(0, 1, 2, 2)) == Matrix{{2, 3}, {5, 7}});
  CHECK(Vector(A.column(2)) == Vector{3, 7});
  CHECK(Matrix::identity(2) == Matrix{{1, 0}, {0, 1}});
  CHECK(Matrix(0, 3).column(2).empty());
}

TEST_CASE("views borrow other libraries' memory") {
  std::vector<double> standard{1, 2};
  CHECK(VectorView(standard).data() == standard.data());
  CHECK(ConstVectorView(std::span(standard)).size() == 2);

  const EigenLike<0, 0> block;
  CHECK(Matrix(block) == Matrix{{1, 4}, {2, 5}});
  CHECK(ConstMatrixView(block).data() == block.data());
  CHECK(Matrix(ArmadilloLike{}) == Matrix{{7, 8}});
  CHECK_ERROR(ConstMatrixView(EigenLike<0, 1>{}), invalid_argument, "column-major");
  CHECK_ERROR(ConstVectorView(EigenLike<1, 0>{.stride = 2}), invalid_argument, "adjacent");
}

TEST_CASE("impossible shapes are refused before any memory is touched") {
  const Vector x(4);
  CHECK_ERROR(Vector(-1), invalid_argument, "-1");
  CHECK_ERROR(Vector(Index{1} << 61), out_of_memory, "GB");
  CHECK_ERROR(Matrix(Index{1} << 40, Index{1} << 40), too_large, "entries");
  CHECK_ERROR((Matrix{{1, 2}, {3}}), size_mismatch, "same length");
  CHECK_ERROR(x.segment(3, 2), invalid_argument, "segment");
  CHECK_ERROR(ConstMatrixView(x.data(), 2, 2, 1), invalid_argument, "leading dimension");
  CHECK_ERROR(ConstMatrixView(nullptr, 2, 2), invalid_argument, "null");
}
