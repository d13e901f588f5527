// Writing a file so that a failure never damages an older one.
#pragma once

#include <string>
#include <string_view>

#include "core/format.hpp"

struct gzFile_s;

namespace orthant {

/// Text goes to a temporary file beside the target, which commit() renames. Without a commit it is removed.
/// A name that ends in .gz is compressed. A pipe or device is written directly.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  template <class... Args>
  void print(fmt::format_string<const Args&...> format, const Args&... arguments) {
    append(format_text(format), fmt::make_format_args(arguments...));
  }

  void commit();

  /// The file that is being written, unless that is the target itself.
  [[nodiscard]] const std::string& temporary() const { return temporary_; }

 private:
  void open_temporary(bool replaces, unsigned mode);
  void append(fmt::string_view format, fmt::format_args arguments);
  void flush();
  void discard() noexcept;
  [[noreturn]] void fail_to_write();

  std::string path_;
  std::string target_;     // the path with symbolic links followed
  std::string temporary_;  // empty when writing directly
  int descriptor_ = -1;
  gzFile_s* stream_ = nullptr;
  std::string pending_;
};

}  // namespace orthant
