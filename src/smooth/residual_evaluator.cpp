#include "smooth/residual_evaluator.hpp"

#include "core/checkpoint.hpp"
#include "core/checks.hpp"
#include "core/kernels.hpp"
#include "orthant/dense/products.hpp"
#include "smooth/differences.hpp"

namespace orthant::smooth {

ResidualEvaluator::ResidualEvaluator(const Residuals& residuals, ConstVectorView x0, Box box, ResidualReport& report)
    : residuals_(residuals), box_(box), report_(report), typical_(typical_sizes(x0)) {
  if (!residuals.values || residuals.count < 0)
    fail(ErrorCode::invalid_argument, "the residuals need their values, and a count of at least 0");
  require_finite("x0", x0);
  // The start of a fit is often orders of magnitude from its end, so it is a poor guide to the size of a variable.
  for (Index j = 0; j < x0.size(); ++j) typical_[j] *= x0[j] != 0 ? 1e-3 : 1;
}

void ResidualEvaluator::evaluate(ResidualPoint& point) {
  if (point.r.size() != residuals_.count) point.r = Vector(residuals_.count);
  ++report_.residual_evaluations;
  call_user(residuals_.values, point.x, point.r);
  point.norm = kernels::norm2(point.r);
  if (std::isnan(point.norm)) point.norm = infinity;
}

std::optional<Jacobian> ResidualEvaluator::jacobian(const ResidualPoint& point) {
  ++report_.jacobian_evaluations;
  Jacobian J = residuals_.jacobian ? call_user(residuals_.jacobian, point.x) : Matrix(residuals_.count, point.x.size());
  if (!residuals_.jacobian) {
    const auto values = [this](ConstVectorView x, VectorView r) {
      ++report_.residual_evaluations;
      call_user(residuals_.values, x, r);
    };
    differentiate(values, point.x, point.r, typical_, box_, std::get<Matrix>(J));
  }
  const auto is_usable = [&](const auto& matrix) {
    require_match("the Jacobian", matrix.rows(), "rows", "the residual", residuals_.count, "entries");
    require_match("the Jacobian", matrix.cols(), "columns", "x", point.x.size(), "entries");
    return find_non_finite(matrix.values()) < 0;
  };
  return std::visit(is_usable, J) ? std::optional(std::move(J)) : std::nullopt;
}

LinearOperator as_operator(const Jacobian& J) {
  return std::visit([](const auto& matrix) { return orthant::as_operator(matrix); }, J);
}

}  // namespace orthant::smooth
