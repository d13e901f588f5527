#include "boundary.hpp"

#include <new>

#include "core/checks.hpp"
#include "last_error.hpp"

namespace orthant::capi {

std::int32_t guarded(FunctionRef<void()> body) noexcept {
  try {
    body();
    return ORTHANT_OK;
  } catch (const Error& error) {
    return detail::remember_error(error.code(), error.what());
  } catch (const std::bad_alloc&) {
    return detail::remember_error(ErrorCode::out_of_memory, "out of memory");
  } catch (const std::exception& error) {
    return detail::remember_error(ErrorCode::internal, error.what());
  } catch (...) {
    return detail::remember_error(ErrorCode::callback, "a callback threw an exception");
  }
}

Transpose to_transpose(std::int32_t transpose) {
  if (transpose != ORTHANT_NO_TRANSPOSE && transpose != ORTHANT_TRANSPOSE) {
    fail(ErrorCode::invalid_argument, "transpose is {}, but must be ORTHANT_NO_TRANSPOSE or ORTHANT_TRANSPOSE",
         transpose);
  }
  return transpose == ORTHANT_TRANSPOSE ? Transpose::yes : Transpose::no;
}

IndexBase to_base(std::int32_t base) {
  if (base != 0 && base != 1) fail(ErrorCode::invalid_argument, "base is {}, but must be 0 or 1", base);
  return base == 1 ? IndexBase::one : IndexBase::zero;
}

IndexVector indices_from(const Index* indices, Index length, std::int32_t base, const char* name, Index least) {
  const Index offset = offset_of(base);
  IndexVector shifted(array(indices, length, name));
  for (Index& index : shifted) {
    if (index < offset + least)
      fail(ErrorCode::invalid_argument, "{} holds {}, which is below the base {}", name, index, base);
    index -= offset;
  }
  return shifted;
}

void copy_out(ConstVectorView from, double* to, Index length, const char* name) {
  require_match("the array", length, "entries", name, from.size(), "entries");
  std::copy(from.begin(), from.end(), array(to, length, "the array").begin());
}

void copy_out(IndexArray from, Index* to, Index length, std::int32_t base, const char* name) {
  const Index offset = offset_of(base);
  require_match("the array", length, "entries", name, from.size(), "entries");
  const BasicVectorView<Index> target = array(to, length, "the array");
  for (Index i = 0; i < length; ++i) target[i] = from[i] + offset;
}

int choice_of(const char* pointer, const char* name, std::span<const std::string_view> choices) {
  const auto found = std::find(choices.begin(), choices.end(), text(pointer, name));
  if (found == choices.end()) {
    fail(ErrorCode::invalid_argument, "{} is '{}', but must be one of {}", name, pointer, joined(choices));
  }
  return static_cast<int>(found - choices.begin());
}

}  // namespace orthant::capi
