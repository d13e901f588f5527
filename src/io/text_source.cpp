#include "io/text_source.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "core/fail.hpp"
#include "io/utf8.hpp"

namespace orthant {
namespace {

// Blocks start small, for small files, and double up to a size that stays in cache and still feeds every thread.
constexpr Index first_block = Index{1} << 16;
constexpr Index usual_block = Index{1} << 21;
constexpr Index longest_line = Index{1} << 26;

// Numbers compress about 3 to 20 times. Far more, at this size, is a decompression bomb.
constexpr Index always_allowed_bytes = Index{1} << 25;
constexpr Index greatest_expansion = 200;

/// Where the last complete line ends, or 0. A final CR may be the first half of a CR LF, so it does not count.
Index end_of_last_line(std::string_view text) {
  if (text.ends_with('\r')) text.remove_suffix(1);
  const auto last = std::find_if(text.rbegin(), text.rend(), [](char c) { return c == '\n' || c == '\r'; });
  return text.rend() - last;
}

/// zlib closes what it is given, so it gets a copy of standard input.
gzFile open_for_reading(const std::string& path) {
  if (path != standard_input) return gzopen(path.c_str(), "rbe");
  const int copy = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
  gzFile file = gzdopen(copy, "rb");
  if (file == nullptr && copy >= 0) close(copy);
  return file;
}

}  // namespace

void TextSource::Close::operator()(gzFile_s* file) const { gzclose(file); }

TextSource::TextSource(std::string path) : path_(std::move(path)), file_(open_for_reading(path_)) {
  if (!file_) fail(ErrorCode::file_access, "{}: cannot open: {}", path_, std::generic_category().message(errno));
}

Index TextSource::read_bytes(char* to, Index count) {
  const int got = gzread(file_.get(), to, static_cast<unsigned>(count));
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO)
    fail(ErrorCode::file_access, "{}: cannot read: {}", path_, std::generic_category().message(errno));
  if (status == Z_MEM_ERROR) fail(ErrorCode::out_of_memory, "{}: out of memory while decompressing", path_);
  if (status != Z_OK) {
    fail(ErrorCode::file_format, "{}: the gzip data is {}", path_, status == Z_BUF_ERROR ? "truncated" : "corrupt");
  }
  at_end_ = got < count;
  bytes_read_ += got;
  const bool measurable = bytes_read_ > always_allowed_bytes && gzdirect(file_.get()) == 0 && gzoffset(file_.get()) > 0;
  if (measurable && bytes_read_ / greatest_expansion > gzoffset(file_.get())) {
    fail(ErrorCode::too_large, "{}: the gzip data expands more than {} times; if that is right, decompress it first",
         path_, greatest_expansion);
  }
  return got;
}

/// By the byte-order mark, or else by the zero byte that UTF-16 puts beside an ASCII character.
void TextSource::detect_encoding() {
  filled_ = read_bytes(buffer_.data(), 2);
  const std::string_view start(buffer_.data(), static_cast<std::size_t>(filled_));
  encoding_ = Encoding::utf8;
  if (start == "\xEF\xBB") {
    read_bytes(buffer_.data(), 1);
    filled_ = 0;
  } else if (start == "\xFF\xFE" || start == "\xFE\xFF") {
    encoding_ = start[0] == '\xFF' ? Encoding::utf16_little : Encoding::utf16_big;
    filled_ = 0;
  } else if (filled_ == 2 && (start[0] == 0) != (start[1] == 0)) {
    encoding_ = start[1] == 0 ? Encoding::utf16_little : Encoding::utf16_big;
    buffer_[0] = static_cast<char>(start[0] + start[1]);
    filled_ = 1;
  }
}

void TextSource::fill_from_utf16() {
  std::array<char, 4096> units{};
  const std::size_t low = encoding_ == Encoding::utf16_little ? 0 : 1;
  while (!at_end_ && buffer_.size() - filled_ >= 2 * std::ssize(units)) {
    const auto got = static_cast<std::size_t>(read_bytes(units.data(), std::ssize(units)));
    if (got % 2 != 0) fail(ErrorCode::file_format, "{}: the UTF-16 text is truncated", path_);
    for (std::size_t k = 0; k < got; k += 2) {
      char32_t code =
          static_cast<unsigned char>(units[k + low]) + 256U * static_cast<unsigned char>(units[k + 1 - low]);
      const char32_t high = std::exchange(high_surrogate_, code >= 0xD800 && code < 0xDC00 ? code : 0);
      if (high_surrogate_ != 0) continue;
      if (high != 0 && code >= 0xDC00 && code < 0xE000) code = 0x10000 + ((high - 0xD800) << 10U) + (code - 0xDC00);
      filled_ += encode_utf8(code, buffer_.data() + filled_);
    }
  }
}

void TextSource::fill() {
  if (encoding_ == Encoding::unknown) detect_encoding();
  if (encoding_ != Encoding::utf8) {
    fill_from_utf16();
  } else if (!at_end_) {
    filled_ += read_bytes(buffer_.data() + filled_, buffer_.size() - filled_);
  }
}

void TextSource::grow() {
  if (buffer_.size() >= longest_line)
    fail(ErrorCode::too_large, "{}: a line is longer than {} MB", path_, longest_line >> 20U);
  auto larger = BasicVector<char>::uninitialized(std::max(first_block, 2 * buffer_.size()));
  std::copy_n(buffer_.data(), filled_, larger.data());
  buffer_ = std::move(larger);
}

std::string_view TextSource::next_block() {
  return next_block([](std::string_view lines) { return lines.size(); });
}

std::string_view TextSource::next_block(FunctionRef<std::size_t(std::string_view)> usable_length) {
  std::swap(buffer_, last_buffer_);
  if (buffer_.size() < last_buffer_.size()) buffer_ = BasicVector<char>::uninitialized(last_buffer_.size());
  std::copy(last_buffer_.data() + handed_out_, last_buffer_.data() + filled_, buffer_.data());
  filled_ -= handed_out_;
  if (!at_end_ && buffer_.size() < usual_block && buffer_.size() <= bytes_read_ / 32) grow();
  while (true) {
    fill();
    const std::string_view text(buffer_.data(), static_cast<std::size_t>(filled_));
    const Index lines = at_end_ ? filled_ : end_of_last_line(text);
    handed_out_ = static_cast<Index>(usable_length(text.substr(0, static_cast<std::size_t>(lines))));
    if (at_end_ || (handed_out_ == 0 && buffer_.size() >= longest_line)) handed_out_ = lines;
    if (at_end_ || handed_out_ > 0) return text.substr(0, static_cast<std::size_t>(handed_out_));
    grow();
  }
}

}  // namespace orthant
