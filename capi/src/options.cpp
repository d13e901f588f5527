#include "options.hpp"

#include <exception>

#include "catalog.hpp"
#include "core/tables.hpp"

using namespace orthant;
using namespace orthant::capi;

namespace {

/// The fields of that name in every table; at least one.
std::vector<const Field*> fields_named(std::string_view name) {
  std::vector<const Field*> found;
  std::vector<std::string_view> all_names;
  for (const FieldTable* table : option_tables()) {
    for (const Field& row : table->fields()) {
      all_names.push_back(row.name);
      if (row.name == name) found.push_back(&row);
    }
  }
  if (found.empty()) fail(ErrorCode::invalid_argument, "there is no option '{}'{}", name, suggestion(name, all_names));
  return found;
}

void require_admitted_somewhere(std::string_view name, const Value& value) {
  std::exception_ptr first_refusal;
  for (const Field* row : fields_named(name)) {
    try {
      static_cast<void>(row->convert(value));
      return;
    } catch (const Error&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  std::rethrow_exception(first_refusal);
}

void remove(Record& settings, std::string_view name) {
  std::erase_if(settings, [&](const auto& setting) { return setting.first == name; });
}

int32_t set(orthant_options* options, const char* name, FunctionRef<Value()> make_value) {
  return guarded([&] {
    Record& settings = required(options, "options").settings;
    Record::value_type setting(text(name, "name"), make_value());
    require_admitted_somewhere(name, setting.second);
    remove(settings, name);
    settings.push_back(std::move(setting));
  });
}

}  // namespace

int32_t orthant_options_create(orthant_options** options) {
  return create(options, [] { return orthant_options{}; });
}

int32_t orthant_options_destroy(orthant_options* options) { return destroy(options); }

int32_t orthant_options_set_integer(orthant_options* options, const char* name, int64_t value) {
  return set(options, name, [&] { return value; });
}

int32_t orthant_options_set_real(orthant_options* options, const char* name, double value) {
  return set(options, name, [&] { return value; });
}

int32_t orthant_options_set_text(orthant_options* options, const char* name, const char* value) {
  return set(options, name, [&] { return std::string(text(value, "value")); });
}

int32_t orthant_options_set_array(orthant_options* options, const char* name, const double* values, int64_t length) {
  return set(options, name, [&] { return Vector(array(values, length, "values")); });
}

int32_t orthant_options_set_indices(orthant_options* options, const char* name, const int64_t* indices, int64_t length,
                                    int32_t base) {
  return set(options, name, [&] { return indices_from(indices, length, base, "indices"); });
}

int32_t orthant_options_unset(orthant_options* options, const char* name) {
  return guarded(
      [&] { remove(required(options, "options").settings, fields_named(text(name, "name")).front()->name); });
}

int32_t orthant_options_set_monitor(orthant_options* options, orthant_monitor_callback monitor, void* user) {
  const auto call = [monitor, user](const Progress& state) {
    return monitor(user, state.iteration, state.measure, state.x.data(), state.x.size()) == 0 ? Action::proceed
                                                                                              : Action::stop;
  };
  return guarded([&] { required(options, "options").monitor = monitor != nullptr ? Monitor(call) : Monitor(); });
}

int32_t orthant_options_set_operator(orthant_options* options, const char* name, const orthant_matrix* matrix) {
  return guarded([&] {
    required(options, "options").operators.at(static_cast<std::size_t>(choice_of(name, "name", operator_options))) =
        matrix;
  });
}

int32_t orthant_options_set_workspace(orthant_options* options, orthant_workspace* workspace) {
  return guarded([&] { required(options, "options").workspace = workspace; });
}

int32_t orthant_workspace_create(orthant_workspace** workspace) {
  return create(workspace, [] { return Workspace(); });
}

int32_t orthant_workspace_destroy(orthant_workspace* workspace) { return destroy(workspace); }
