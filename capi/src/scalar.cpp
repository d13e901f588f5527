// The C functions for problems in one variable.
#include "objective.hpp"
#include "options.hpp"
#include "result.hpp"
#include "smooth/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

std::function<double(double)> wrap(orthant_scalar_callback callback, void* user) {
  if (callback == nullptr) return {};
  return [callback, user](double x) {
    double value = std::numeric_limits<double>::quiet_NaN();
    call_back(callback, user, x, &value);
    return value;
  };
}

/// Calls solve with a start or with an Interval.
orthant_result solved_within(const double* where, Index length, const auto& solve) {
  if (length != 1 && length != 2)
    fail(ErrorCode::invalid_argument, "where has {} entries, but must be a start or the two ends of an interval",
         length);
  required(where, "where");
  return result_with_x(length == 1 ? solve(where[0]) : solve(Interval{.lower = where[0], .upper = where[1]}));
}

}  // namespace

int32_t orthant_bracket_minimum(orthant_scalar_callback f, void* user, double start, double step, double* lower,
                                double* upper) {
  return guarded([&] {
    constexpr double nothing = std::numeric_limits<double>::quiet_NaN();
    const Interval found = bracket_minimum({.value = wrap(f, user)}, start, step).value_or(Interval{nothing, nothing});
    required(lower, "lower") = found.lower;
    required(upper, "upper") = found.upper;
  });
}

int32_t orthant_minimize_scalar(orthant_scalar_callback f, orthant_scalar_callback derivative,
                                orthant_scalar_callback second_derivative, void* user, const double* where,
                                int64_t length, const orthant_options* options, orthant_result** result) {
  return create(result, [&] {
    const ScalarFunction function{wrap(f, user), wrap(derivative, user), wrap(second_derivative, user)};
    return solved_within(where, length, [&](auto place) {
      return minimize_scalar(function, place, options_from<ScalarOptions>(options));
    });
  });
}

int32_t orthant_find_root(orthant_scalar_callback f, orthant_scalar_callback derivative, void* user,
                          const double* where, int64_t length, const orthant_options* options,
                          orthant_result** result) {
  return create(result, [&] {
    const ScalarFunction function{wrap(f, user), wrap(derivative, user)};
    return solved_within(where, length,
                         [&](auto place) { return find_root(function, place, options_from<RootOptions>(options)); });
  });
}

int32_t orthant_fixed_point(orthant_scalar_callback g, void* user, double start, const orthant_options* options,
                            orthant_result** result) {
  return create(result,
                [&] { return result_with_x(fixed_point(wrap(g, user), start, options_from<RootOptions>(options))); });
}
