// The result handle: a report's record, and the dense matrices that came with it.
#pragma once

#include "boundary.hpp"
#include "core/field_table.hpp"

struct orthant_result {
  orthant::Record values;
  std::vector<std::pair<std::string, orthant::Matrix>> matrices;

  orthant_result&& with(const char* name, orthant::Matrix matrix) && {
    matrices.emplace_back(name, std::move(matrix));
    return std::move(*this);
  }
  orthant_result&& with(const char* name, orthant::Value value) &&;
};

namespace orthant::capi {

template <class Described>
orthant_result result_of(const Described& report) {
  return {.values = table_of<Described>().record(report), .matrices = {}};
}

/// It moves x out of the answer.
template <class Answer>
orthant_result result_with_x(Answer&& answer) {
  return result_of(answer.report).with("x", std::move(answer.x));
}

}  // namespace orthant::capi
