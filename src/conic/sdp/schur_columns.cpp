#include "conic/sdp/schur_columns.hpp"

#include "core/simd.hpp"
#include "dense/cblas.hpp"

namespace orthant::sdp {
namespace {

/// With the number of columns known when compiled, where it is small.
template <Index Rank>
void add_pairs(const BlockData& data, std::size_t first, const double* U, const double* V, Index rank, double* column) {
  const Index n = data.order;
  for (const Piece& other : std::span(data.pieces).subspan(first)) {
    double sum = 0;
    for (const auto [p, q, half] : data.terms_of(other)) {
      double both = 0;
      for (Index k = 0; k < (Rank > 0 ? Rank : rank); ++k)
        both += U[p + k * n] * V[q + k * n] + U[q + k * n] * V[p + k * n];
      sum += half * both;
    }
    column[other.variable] += sum;
  }
}

}  // namespace

SchurColumns::SchurColumns(const BlockData& data) : data_(data), local_terms_(data.terms) {
  const auto n = static_cast<double>(data.order);
  BasicVector<std::int32_t> place(data.order, -1);
  for (const Piece& piece : data.pieces) {
    Plan& plan = plans_.emplace_back();
    for (std::size_t t = piece.begin; t < piece.end; ++t) {
      for (std::int32_t* index : {&local_terms_[t].row, &local_terms_[t].column}) {
        if (place[*index] < 0) {
          place[*index] = static_cast<std::int32_t>(plan.rows.size());
          plan.rows.push_back(*index);
        }
        *index = place[*index];
      }
    }
    for (const std::int32_t row : plan.rows) place[row] = -1;
    const auto rank = static_cast<double>(plan.rows.size());
    const auto later_terms = static_cast<double>(data.terms.size() - piece.begin);
    const double entrywise = 2 * rank * later_terms;
    const double by_product = n * n * (rank + 8) / 16 + 2 * later_terms + 200;
    plan.forms_product = by_product < entrywise;
    work_ += std::min(entrywise, by_product) + n * static_cast<double>(piece.end - piece.begin);
  }
}

void SchurColumns::add(std::size_t index, const Matrix& slack_inverse, const Matrix& dual, double* column,
                       SchurScratch& scratch) const {
  const Index n = data_.order;
  const Piece& piece = data_.pieces[index];
  const Plan& plan = plans_[index];
  const Index rank = std::ssize(plan.rows);
  if (scratch.left.size() < n * rank) scratch.left = Vector::uninitialized(n * rank);
  if (scratch.right.size() < n * rank) scratch.right = Vector::uninitialized(n * rank);
  double* U = scratch.left.data();
  double* V = scratch.right.data();
  for (Index k = 0; k < rank; ++k) std::copy_n(&slack_inverse(0, plan.rows[static_cast<std::size_t>(k)]), n, U + k * n);
  std::fill_n(V, n * rank, 0.0);
  for (std::size_t t = piece.begin; t < piece.end; ++t) {
    const auto [p, q, half] = data_.terms[t];
    simd::axpby(p == q ? 2 * half : half, &dual(0, q), 1, V + local_terms_[t].row * n, n);
    if (p != q) simd::axpby(half, &dual(0, p), 1, V + local_terms_[t].column * n, n);
  }
  if (!plan.forms_product) {
    (rank == 1 ? add_pairs<1> : (rank == 2 ? add_pairs<2> : add_pairs<0>))(data_, index, U, V, rank, column);
    return;
  }
  if (scratch.product.size() < n * n) scratch.product = Vector::uninitialized(n * n);
  const int order = static_cast<int>(n);
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, order, order, static_cast<int>(rank), 1, U, order, V, order, 0,
              scratch.product.data(), order);
  for (const Piece& other : std::span(data_.pieces).subspan(index))
    column[other.variable] += trace_with(data_.terms_of(other), scratch.product.data(), n);
}

}  // namespace orthant::sdp
