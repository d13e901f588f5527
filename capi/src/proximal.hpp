// The handle of a proximal operator, and the parameters from which a built-in one is made.
#pragma once

#include "options.hpp"
#include "orthant/nonsmooth/proximal.hpp"

struct orthant_proximal {
  orthant::ProximalOperator function;
};

namespace orthant {

struct ProximalParameters {
  double weight = 1;
  ConstVectorView weights{};
  double l2_weight = 1;
  double width = 1;
  double radius = 1;
  double total = 1;
  ConstVectorView lower{};
  ConstVectorView upper{};
  ConstVectorView normal{};
  double offset = 0;
  ConstIndexView group_sizes{};
  Index rows = 0;
  Index cols = 0;
};

template <>
const Table<ProximalParameters>& table_of();

namespace capi {

template <class Made>
struct BuiltIn {
  std::string_view name;
  std::array<std::string_view, 3> parameters;
  Made (*make)(const ProximalParameters&);
};

/// A parameter that the named one does not have is an error, not ignored.
template <class Made, std::size_t Count>
Made make_built_in(const std::array<BuiltIn<Made>, Count>& built_ins, const char* name,
                   const orthant_options* options) {
  std::array<std::string_view, Count> names;
  std::transform(built_ins.begin(), built_ins.end(), names.begin(), std::mem_fn(&BuiltIn<Made>::name));
  const BuiltIn<Made>& chosen = built_ins.at(static_cast<std::size_t>(choice_of(name, "name", names)));
  for (std::size_t k = 0; options != nullptr && k < options->settings.size(); ++k) {
    const std::string& given = options->settings[k].first;
    if (std::find(chosen.parameters.begin(), chosen.parameters.end(), given) == chosen.parameters.end())
      fail(ErrorCode::invalid_argument, "{} has no parameter '{}'", chosen.name, given);
  }
  return chosen.make(options_from<ProximalParameters>(options));
}

inline const ProximalOperator& proximal_of(const orthant_proximal* handle) {
  return required(handle, "the proximal operator").function;
}

}  // namespace capi
}  // namespace orthant
