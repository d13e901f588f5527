// The C functions about the library as a whole.
#include "core/tables.hpp"
#include "orthant/core/threads.hpp"
#include "result.hpp"

using namespace orthant;
using namespace orthant::capi;

static_assert(static_cast<int>(ErrorCode::invalid_argument) == ORTHANT_ERROR_INVALID_ARGUMENT);
static_assert(static_cast<int>(ErrorCode::internal) == ORTHANT_ERROR_INTERNAL);
static_assert(static_cast<int>(Status::converged) == ORTHANT_STATUS_CONVERGED);
static_assert(static_cast<int>(Status::dual_infeasible) == ORTHANT_STATUS_DUAL_INFEASIBLE);

int32_t orthant_system_info(orthant_result** result) {
  return create(result, [] { return result_of(system_info()); });
}

int32_t orthant_set_thread_count(int32_t threads) {
  return guarded([&] { set_thread_count(threads); });
}

int32_t orthant_get_thread_count(int32_t* threads) {
  return guarded([&] { required(threads, "threads") = thread_count(); });
}
