// Building objectives and residuals from C callbacks.
#include "objective.hpp"

#include "core/scalar.hpp"
#include "matrix.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

Matrix filled_by(orthant_dense_callback callback, void* user, ConstVectorView x, Index rows) {
  Matrix M(rows, x.size());
  call_back(callback, user, x.data(), x.size(), M.data(), rows, x.size());
  return M;
}

/// Sets one function of a handle to `call`, which is given the handle's `user` first. A null callback removes it.
template <class Handle, class Functions, class Function>
int32_t set(Handle* handle, Function Functions::* member, bool is_given, auto call) {
  return guarded([&] {
    void* user = required(handle, "the handle").user;
    handle->functions.*member = is_given ? Function(std::bind_front(call, user)) : Function();
  });
}

}  // namespace

SparseMatrix capi::created_by(FunctionRef<int32_t(orthant_matrix**)> callback) {
  orthant_matrix* created = nullptr;
  const int32_t code = callback(&created);
  const std::unique_ptr<orthant_matrix> owner(created);
  call_back([code] { return code; });
  return is_sparse(created) ? std::get<SparseMatrix>(std::move(created->content)) : sparse_copy(created);
}

int32_t orthant_objective_create(orthant_objective_callback callback, int32_t has_gradient, void* user,
                                 orthant_objective** objective) {
  return create(objective, [&]() -> orthant_objective {
    required(callback, "callback");
    const auto evaluate = [callback, user](ConstVectorView x, VectorView gradient = {}) {
      double value = infinity;
      call_back(callback, user, x.data(), x.size(), &value, gradient.empty() ? nullptr : gradient.data());
      return value;
    };
    Objective functions{.value = evaluate};
    if (has_gradient != 0) functions.value_and_gradient = evaluate;
    return {.functions = std::move(functions), .user = user};
  });
}

int32_t orthant_objective_create_quadratic(const orthant_matrix* h, const double* c, int64_t length,
                                           orthant_objective** objective) {
  return create(objective, [&]() -> orthant_objective {
    return {quadratic_objective(is_sparse(h) ? Hessian(sparse_copy(h)) : Hessian(dense_copy(h)),
                                Vector(array(c, length, "c")))};
  });
}

int32_t orthant_objective_destroy(orthant_objective* objective) { return destroy(objective); }

int32_t orthant_objective_set_dense_hessian(orthant_objective* objective, orthant_dense_callback callback) {
  return set(objective, &Objective::hessian, callback != nullptr,
             [callback](void* user, ConstVectorView x) { return filled_by(callback, user, x, x.size()); });
}

int32_t orthant_objective_set_sparse_hessian(orthant_objective* objective, orthant_sparse_callback callback) {
  return set(objective, &Objective::hessian, callback != nullptr, [callback](void* user, ConstVectorView x) {
    return created_by(std::bind_front(callback, user, x.data(), x.size()));
  });
}

int32_t orthant_objective_set_low_rank_hessian(orthant_objective* objective, orthant_low_rank_callback callback,
                                               int64_t rank) {
  if (rank < 0) return guarded([&] { fail(ErrorCode::invalid_argument, "rank is {}, but cannot be negative", rank); });
  return set(objective, &Objective::hessian, callback != nullptr, [callback, rank](void* user, ConstVectorView x) {
    LowRankHessian H{.diagonal = Vector(x.size()), .factor = Matrix(x.size(), rank)};
    call_back(callback, user, x.data(), x.size(), H.diagonal.data(), H.factor.data(), rank);
    return H;
  });
}

int32_t orthant_objective_set_hessian_product(orthant_objective* objective, orthant_hessian_product_callback callback) {
  return set(objective, &Objective::hessian_product, callback != nullptr,
             [callback](void* user, ConstVectorView x, ConstVectorView v, VectorView product) {
               call_back(callback, user, x.data(), x.size(), v.data(), product.data());
             });
}

int32_t orthant_objective_set_quadratic(orthant_objective* objective, int32_t is_quadratic) {
  return guarded([&] { required(objective, "objective").functions.is_quadratic = is_quadratic != 0; });
}

int32_t orthant_residuals_create(int64_t count, orthant_apply_callback callback, void* user,
                                 orthant_residuals** residuals) {
  return create(residuals, [&]() -> orthant_residuals {
    required(callback, "callback");
    if (count < 0) fail(ErrorCode::invalid_argument, "count is {}, but cannot be negative", count);
    const auto values = [callback, user](ConstVectorView x, VectorView r) {
      call_back(callback, user, x.data(), x.size(), r.data(), r.size());
    };
    return {.functions = {.count = count, .values = values}, .user = user};
  });
}

int32_t orthant_residuals_destroy(orthant_residuals* residuals) { return destroy(residuals); }

int32_t orthant_residuals_set_dense_jacobian(orthant_residuals* residuals, orthant_dense_callback callback) {
  const Index rows = residuals != nullptr ? residuals->functions.count : 0;
  return set(residuals, &Residuals::jacobian, callback != nullptr,
             [callback, rows](void* user, ConstVectorView x) { return filled_by(callback, user, x, rows); });
}

int32_t orthant_residuals_set_sparse_jacobian(orthant_residuals* residuals, orthant_sparse_callback callback) {
  return set(residuals, &Residuals::jacobian, callback != nullptr, [callback](void* user, ConstVectorView x) {
    return created_by(std::bind_front(callback, user, x.data(), x.size()));
  });
}
