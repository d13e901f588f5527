// Finite differences of second order that stay inside the bounds and the domain.
#pragma once

#include "core/function_ref.hpp"
#include "orthant/core/matrix.hpp"
#include "smooth/box.hpp"

namespace orthant::smooth {

/// Writes the function's values at x, of which any may be NaN or infinite outside its domain.
using VectorFunction = FunctionRef<void(ConstVectorView x, VectorView values)>;

/// Which derivative of the user's function is sought. For the second, the function is a gradient.
enum class Order { first, second };

/// Column j of `derivatives` becomes the derivative of the function along variable j, given its values at x.
///
/// Steps are in proportion to each variable, so that its units do not matter, but not below its `typical` size.
/// For a first derivative, on which a status rests, they grow where a value's change is lost in its rounding error.
/// An entry is NaN if no step stays in the domain.
void differentiate(VectorFunction function, ConstVectorView x, ConstVectorView values, ConstVectorView typical,
                   const Box& box, MatrixView derivatives, Order order = Order::first);

/// A tenth of each variable's magnitude at the start, and 1 where that is zero.
[[nodiscard]] Vector typical_sizes(ConstVectorView x0);

}  // namespace orthant::smooth
