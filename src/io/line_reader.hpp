// Reading a text file's header line by line and its body in parallel, with line numbers in every error.
#pragma once

#include <string>

#include "core/function_ref.hpp"
#include "io/scanner.hpp"
#include "io/text_source.hpp"

namespace orthant {

class LineReader {
 public:
  explicit LineReader(std::string path);

  /// Calls parse(scanner) at the next line with content. False at the end of the file.
  bool read_line(char comment_mark, FunctionRef<void(Scanner&)> parse);

  /// Cuts the rest of the file into pieces of whole lines. parse(scanner, slot) runs on each in parallel, with `slot`
  /// below slot_count(); then collect(slot) runs on each in the order of the file.
  void read_rest(FunctionRef<void(Scanner&, int slot)> parse, FunctionRef<void(int slot)> collect);
  [[nodiscard]] int slot_count() const { return 2 * pieces_per_block_; }

  /// Throws with the file's name and the number of the line last read.
  [[noreturn]] void fail_here(ErrorCode code, std::string_view cause) const;

  [[noreturn]] void fail_at(Index line, ErrorCode code, std::string_view cause) const;

  /// Some lines from the start of what is left, which stay unread.
  [[nodiscard]] std::string_view peek() { return unread_.empty() ? unread_ = source_.next_block() : unread_; }
  [[nodiscard]] Index lines_passed() const { return lines_passed_; }
  [[nodiscard]] const std::string& path() const { return source_.path(); }

 private:
  TextSource source_;
  int pieces_per_block_;
  std::string_view unread_;
  Index lines_passed_ = 0;
  bool mid_line_ = false;  // the last line has no line end
};

}  // namespace orthant
