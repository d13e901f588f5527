// The one place where files become text: gzip, byte-order marks and UTF-16 end here.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/function_ref.hpp"
#include "orthant/core/vector.hpp"

struct gzFile_s;

namespace orthant {

/// The path that stands for standard input.
inline constexpr std::string_view standard_input = "-";

/// Reads a file of any size in blocks of whole lines of UTF-8.
class TextSource {
 public:
  explicit TextSource(std::string path);

  /// The next block, valid until the call after the next, so that one can be parsed while another is read.
  /// Empty at the end of the file.
  [[nodiscard]] std::string_view next_block();
  /// The same, cut to usable_length(lines). While that is 0 more is read, as far as the file and the longest line
  /// allow.
  [[nodiscard]] std::string_view next_block(FunctionRef<std::size_t(std::string_view lines)> usable_length);
  /// Makes the next block start with the last bytes of this one.
  void take_back(Index bytes) { handed_out_ -= bytes; }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  enum class Encoding { unknown, utf8, utf16_little, utf16_big };
  struct Close {
    void operator()(gzFile_s* file) const;
  };

  /// Appends decoded text to the buffer until it is nearly full or the file ends.
  void fill();
  void detect_encoding();
  void fill_from_utf16();
  Index read_bytes(char* to, Index count);
  void grow();

  std::string path_;
  std::unique_ptr<gzFile_s, Close> file_;
  Encoding encoding_ = Encoding::unknown;
  BasicVector<char> buffer_;
  BasicVector<char> last_buffer_;
  Index filled_ = 0;
  Index handed_out_ = 0;
  Index bytes_read_ = 0;
  char32_t high_surrogate_ = 0;
  bool at_end_ = false;
};

}  // namespace orthant
