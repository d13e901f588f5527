#include "io/json_members.hpp"

#include <nlohmann/json.hpp>

#include "core/fail.hpp"

namespace orthant {
namespace {

using Json = nlohmann::json;

/// The events of nlohmann's parser. Each returns true to go on.
class Collector {
 public:
  JsonMembers members;

  bool null() { return put(std::monostate()); }
  bool binary(const Json::binary_t& /*bytes*/) { return null(); }
  bool boolean(bool value) { return put(value); }
  bool number_integer(std::int64_t value) { return put(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return put(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*text*/) { return put(value); }
  bool string(std::string& text) { return put(std::move(text)); }

  bool key(const std::string& name) {
    if (ignored_depth_ > 0) return true;
    if (object_depth_ == 1) outer_name_ = name;
    current_ = &(members[object_depth_ == 1 ? name : outer_name_ + "." + name] = {});
    return true;
  }

  bool start_object(std::size_t /*size*/) {
    if (ignored_depth_ > 0 || is_in_list_ || object_depth_ == 2) return ignore();
    ++object_depth_;
    return true;
  }
  bool end_object() {
    --(ignored_depth_ > 0 ? ignored_depth_ : object_depth_);
    return true;
  }
  bool start_array(std::size_t /*size*/) {
    if (ignored_depth_ > 0 || is_in_list_) return ignore();
    put(std::vector<double>());
    return is_in_list_ = true;
  }
  bool end_array() {
    ignored_depth_ > 0 ? void(--ignored_depth_) : void(is_in_list_ = false);
    return true;
  }

  static bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    fail(ErrorCode::file_format, "{}", cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200)));
  }

 private:
  bool ignore() {
    null();
    ++ignored_depth_;
    return true;
  }

  template <class T>
  bool put(T value) {
    if (ignored_depth_ > 0 || current_ == nullptr) return true;
    if (!is_in_list_) {
      *current_ = std::move(value);
      return true;
    }
    if constexpr (std::is_same_v<T, double> || std::is_same_v<T, std::string>) {
      if (const auto* fresh = std::get_if<std::vector<double>>(current_); fresh != nullptr && fresh->empty())
        *current_ = std::vector<T>();
      if (auto* list = std::get_if<std::vector<T>>(current_)) {
        list->push_back(std::move(value));
        return true;
      }
    }
    *current_ = {};
    return true;
  }

  JsonValue* current_ = nullptr;
  std::string outer_name_;
  std::size_t object_depth_ = 0;
  std::size_t ignored_depth_ = 0;
  bool is_in_list_ = false;
};

}  // namespace

JsonMembers parse_json_members(std::string_view text) {
  Collector collector;
  Json::sax_parse(text, &collector);
  return std::move(collector.members);
}

std::string as_json_text(std::string_view text) {
  return Json(std::string(text)).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace orthant
