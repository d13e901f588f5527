// Crossing between C and C++: exceptions become codes, and raw arguments become checked views.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "core/fail.hpp"
#include "core/function_ref.hpp"
#include "orthant.h"
#include "orthant/sparse/sparse_matrix.hpp"

namespace orthant::capi {

/// Runs the body of a C function. No exception gets past it.
std::int32_t guarded(FunctionRef<void()> body) noexcept;

/// What a pointer argument points to.
template <class T>
T& required(T* pointer, const char* name) {
  if (pointer == nullptr) fail(ErrorCode::invalid_argument, "{} is null", name);
  return *pointer;
}

inline std::string_view text(const char* pointer, const char* name) { return &required(pointer, name); }

template <class T>
BasicVectorView<T> array(T* pointer, Index length, const char* name) {
  if (length < 0) fail(ErrorCode::invalid_argument, "the length of {} is {}, but cannot be negative", name, length);
  if (length > 0) required(pointer, name);
  return {pointer, length};
}

/// The body of a function that creates a handle from what make() returns.
template <class Handle>
std::int32_t create(Handle** handle, const auto& make) noexcept {
  return guarded([&] {
    required(handle, "the place for the new handle") = nullptr;
    *handle = new Handle{make()};  // NOLINT(bugprone-unhandled-exception-at-new): guarded handles it
  });
}

template <class Handle>
std::int32_t destroy(Handle* handle) noexcept {
  delete handle;
  return ORTHANT_OK;
}

[[nodiscard]] Transpose to_transpose(std::int32_t transpose);
[[nodiscard]] IndexBase to_base(std::int32_t base);

/// What the first position is called, after a check.
[[nodiscard]] inline Index offset_of(std::int32_t base) { return to_base(base) == IndexBase::one ? 1 : 0; }
/// A copy of the caller's indices that counts from 0, where none may be below `least`.
[[nodiscard]] IndexVector indices_from(const Index* indices, Index length, std::int32_t base, const char* name,
                                       Index least = 0);
void copy_out(ConstVectorView from, double* to, Index length, const char* name);
void copy_out(IndexArray from, Index* to, Index length, std::int32_t base, const char* name);

/// The position of a text argument among its `choices`.
[[nodiscard]] int choice_of(const char* pointer, const char* name, std::span<const std::string_view> choices);

}  // namespace orthant::capi
