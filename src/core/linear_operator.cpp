#include "orthant/core/linear_operator.hpp"

#include <utility>

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "core/operator_model.hpp"

namespace orthant {
namespace {

class FunctionModel final : public detail::OperatorModel {
 public:
  FunctionModel(Index rows, Index cols, LinearOperator::Apply forward, LinearOperator::Apply transposed)
      : OperatorModel(rows, cols), forward_(std::move(forward)), transposed_(std::move(transposed)) {
    if (rows < 0 || cols < 0) fail(ErrorCode::invalid_argument, "an operator cannot be {} x {}", rows, cols);
    if (!forward_) fail(ErrorCode::invalid_argument, "apply is empty; an operator needs a function to call");
  }

  void apply(ConstVectorView x, VectorView y) const override { call_user(forward_, x, y); }
  void apply_transposed(ConstVectorView x, VectorView y) const override {
    transposed_ ? call_user(transposed_, x, y) : OperatorModel::apply_transposed(x, y);
  }
  [[nodiscard]] bool has_transpose() const noexcept override { return static_cast<bool>(transposed_); }

 private:
  LinearOperator::Apply forward_;
  LinearOperator::Apply transposed_;
};

class DiagonalModel final : public detail::OperatorModel {
 public:
  explicit DiagonalModel(Vector entries)
      : OperatorModel(entries.size(), entries.size()), entries_(std::move(entries)) {}

  void apply(ConstVectorView x, VectorView y) const override { kernels::multiply(entries_, x, y); }
  void apply_transposed(ConstVectorView x, VectorView y) const override { apply(x, y); }
  [[nodiscard]] ConstVectorView diagonal_entries() const override { return entries_; }

 private:
  Vector entries_;
};

}  // namespace

void detail::OperatorModel::apply_transposed(ConstVectorView /*x*/, VectorView /*y*/) const {
  fail(ErrorCode::invalid_argument, "the operator has no transpose; give it an apply_transposed function");
}

void detail::OperatorModel::apply_and_return(ConstVectorView v, double beta, ConstVectorView previous, VectorView u,
                                             VectorView w) const {
  apply(v, u);
  if (beta != 0) kernels::axpy(-beta, previous, u);
  apply_transposed(u, w);
}

void detail::OperatorModel::apply_to_block(ConstMatrixView X, MatrixView Y, Transpose transpose) const {
  for (Index j = 0; j < X.cols(); ++j)
    transpose == Transpose::no ? apply(X.column(j), Y.column(j)) : apply_transposed(X.column(j), Y.column(j));
}

double detail::OperatorModel::apply_and_dot(ConstVectorView x, VectorView y) const {
  apply(x, y);
  return kernels::dot(x, y);
}

LinearOperator::LinearOperator(std::shared_ptr<const detail::OperatorModel> model) : model_(std::move(model)) {}

LinearOperator::LinearOperator(Index rows, Index cols, Apply apply, Apply apply_transposed)
    : model_(std::make_shared<FunctionModel>(rows, cols, std::move(apply), std::move(apply_transposed))) {}

LinearOperator LinearOperator::diagonal(Vector entries) {
  require_finite("entries", entries);
  return LinearOperator(std::make_shared<DiagonalModel>(std::move(entries)));
}

Index LinearOperator::rows() const noexcept { return model_->rows(); }
Index LinearOperator::cols() const noexcept { return model_->cols(); }
bool LinearOperator::has_transpose() const noexcept { return model_->has_transpose(); }

void LinearOperator::apply(ConstVectorView x, VectorView y, Transpose transpose) const {
  require_product_operands(rows(), cols(), x, y, transpose);
  if (transpose == Transpose::no) {
    model_->apply(x, y);
  } else {
    model_->apply_transposed(x, y);
  }
}

Vector LinearOperator::operator*(ConstVectorView x) const {
  Vector y(rows());
  apply(x, y);
  return y;
}

}  // namespace orthant
