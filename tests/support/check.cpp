#include "support/check.hpp"

#include <algorithm>
#include <cmath>

namespace orthant::testing {

std::string unexpected_outcome(const std::function<void()>& action, ErrorCode code, std::string_view words) {
  try {
    action();
  } catch (const Error& error) {
    const std::string message = error.what();
    if (error.code() == code && message.find(words) != std::string::npos) return "";
    return "error " + std::to_string(static_cast<int>(error.code())) + ": " + message;
  }
  return "no error";
}

double distance(ConstVectorView x, ConstVectorView y) { return distance(as_column(x), as_column(y)); }

double distance(ConstMatrixView A, ConstMatrixView B) {
  if (A.rows() != B.rows() || A.cols() != B.cols()) return inf;
  double largest = 0;
  for (Index j = 0; j < A.cols(); ++j) {
    for (Index i = 0; i < A.rows(); ++i) {
      const double difference = std::abs(A(i, j) - B(i, j));
      largest = std::isnan(difference) ? inf : std::max(largest, difference);
    }
  }
  return largest;
}

}  // namespace orthant::testing
