// One table describes each options or report struct: every field's name, range and help line. Validation, the names
// of the C ABI, the flags and JSON keys of the command line and the reference page all come from it.
#pragma once

#include <array>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "orthant/core/vector.hpp"

namespace orthant {

/// A field's value. An enumeration is its name, and an unset std::optional is std::monostate.
using Value =
    std::variant<std::monostate, bool, Index, double, std::string, std::vector<std::string>, Vector, IndexVector>;

/// Named values in order: the options that a user chose, or the content of a report.
using Record = std::vector<std::pair<std::string, Value>>;

enum class FieldKind { flag, integer, real, choice, text, text_list, real_list, index_list };

/// The numbers that a field admits. NaN is in no range.
struct Range {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool excludes_lowest = false;
};

constexpr Range at_least(double lowest) { return {.lowest = lowest}; }
constexpr Range above(double lowest) { return {.lowest = lowest, .excludes_lowest = true}; }
constexpr Range from_to(double lowest, double highest) { return {.lowest = lowest, .highest = highest}; }

/// Finite, too.
inline constexpr Range positive_numbers{
    .lowest = 0, .highest = std::numeric_limits<double>::max(), .excludes_lowest = true};

struct Field {
  std::string_view name;
  std::string_view help;
  FieldKind kind = FieldKind::flag;
  Range range;
  std::span<const std::string_view> choices;  ///< The names of an enumeration, in its order.

  /// Access to the member, with an enumeration as its number.
  Value (*load)(const void* object) = nullptr;
  void (*store)(void* object, const Value& value) = nullptr;

  [[nodiscard]] bool is_array() const { return kind == FieldKind::real_list || kind == FieldKind::index_list; }

  /// What the field admits, in words: "a number above 0", "one of auto, lu".
  [[nodiscard]] std::string admitted() const;

  /// `value` in this field's own type, or an error. Text is parsed, and an integer may stand for a real.
  [[nodiscard]] Value convert(const Value& value) const;
};

/// What a Table knows without knowing its struct.
class FieldTable {
 public:
  FieldTable(std::string_view title, std::vector<Field> fields, const void* default_object)
      : title_(title), fields_(std::move(fields)), defaults_(record_object(default_object)) {}

  /// Such as "solve options".
  [[nodiscard]] std::string_view title() const { return title_; }
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] const Record& defaults() const { return defaults_; }
  /// Null when there is no such field.
  [[nodiscard]] const Field* find(std::string_view name) const;

 protected:
  void validate_object(const void* object) const;
  void assign_object(void* object, const Record& settings) const;
  [[nodiscard]] Record record_object(const void* object) const;

 private:
  std::string_view title_;
  std::vector<Field> fields_;
  Record defaults_;
};

/// A Field that belongs to Struct.
template <class Struct>
struct FieldOf : Field {};

template <class Struct>
class Table : public FieldTable {
 public:
  /// The groups, such as report_fields() and the struct's own rows, follow one another.
  using Rows = std::vector<FieldOf<Struct>>;
  Table(std::string_view title, const Rows& first, const Rows& second = {}, const Rows& third = {},
        const Struct& initial = {})
      : FieldTable(title, join({&first, &second, &third}), &initial) {}

  /// Throws when a field is out of range.
  void validate(const Struct& object) const { validate_object(&object); }

  /// The defaults with `settings` applied, whose arrays it borrows. A name that is not in the table is an error that
  /// suggests the nearest.
  [[nodiscard]] Struct make(const Record& settings) const {
    Struct object{};
    assign_object(&object, settings);
    return object;
  }

  /// Every field that is set.
  [[nodiscard]] Record record(const Struct& object) const { return record_object(&object); }

 private:
  static std::vector<Field> join(std::initializer_list<const Rows*> groups) {
    std::vector<Field> fields;
    for (const Rows* rows : groups) fields.insert(fields.end(), rows->begin(), rows->end());
    return fields;
  }
};

/// Each module declares the specializations for its structs in its tables.hpp.
template <class Struct>
const Table<Struct>& table_of();

template <class Options>
void validate(const Options& options) {
  table_of<Options>().validate(options);
}

/// A value as people write it; reals keep every digit.
[[nodiscard]] std::string to_text(const Value& value);

/// "; did you mean 'tolerance'?" for the candidate nearest to `name`, or nothing when none is near.
[[nodiscard]] std::string suggestion(std::string_view name, std::span<const std::string_view> candidates);

namespace detail {

/// How a member of type T travels in a Value.
template <class T>
struct Carried {
  using Type = std::conditional_t<(std::is_integral_v<T> && !std::is_same_v<T, bool>) || std::is_enum_v<T>, Index, T>;

  static constexpr FieldKind kind = std::is_same_v<T, bool>          ? FieldKind::flag
                                    : std::is_enum_v<T>              ? FieldKind::choice
                                    : std::is_integral_v<T>          ? FieldKind::integer
                                    : std::is_same_v<T, double>      ? FieldKind::real
                                    : std::is_same_v<T, std::string> ? FieldKind::text
                                    : std::is_same_v<T, Vector>      ? FieldKind::real_list
                                    : std::is_same_v<T, IndexVector> ? FieldKind::index_list
                                                                     : FieldKind::text_list;

  static Value pack(const T& member) { return Value(std::in_place_type<Type>, static_cast<Type>(member)); }
  static T unpack(const Value& value) { return static_cast<T>(std::get<Type>(value)); }
};

template <class T>
struct Carried<std::optional<T>> : Carried<T> {
  static Value pack(const std::optional<T>& member) { return member ? Carried<T>::pack(*member) : Value{}; }
};

/// An array option borrows the memory of the Value that it was set from.
template <class T>
struct Carried<BasicVectorView<const T>> {
  static constexpr FieldKind kind = std::is_same_v<T, double> ? FieldKind::real_list : FieldKind::index_list;

  static Value pack(BasicVectorView<const T> /*member*/) { return {}; }
  static BasicVectorView<const T> unpack(const Value& value) { return std::get<BasicVector<T>>(value); }
};

/// Becomes a row of whichever table it is put in, so a member of a base class is reached through the right type.
template <auto Member>
struct Row {
  Field description;

  template <class Struct>
  operator FieldOf<Struct>() const {
    using Carrier = Carried<std::remove_cvref_t<decltype(std::declval<Struct>().*Member)>>;
    FieldOf<Struct> row{description};
    row.kind = Carrier::kind;
    row.load = [](const void* object) { return Carrier::pack(static_cast<const Struct*>(object)->*Member); };
    row.store = [](void* object, const Value& value) {
      static_cast<Struct*>(object)->*Member = Carrier::unpack(value);
    };
    return row;
  }
};

}  // namespace detail

template <auto Member>
detail::Row<Member> field(std::string_view name, std::string_view help, Range range = {}) {
  return {{.name = name, .help = help, .range = range, .choices = {}}};
}

template <auto Member>
detail::Row<Member> field(std::string_view name, std::string_view help, std::span<const std::string_view> choices) {
  return {{.name = name, .help = help, .range = {}, .choices = choices}};
}

}  // namespace orthant
