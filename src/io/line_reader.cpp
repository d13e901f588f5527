#include "io/line_reader.hpp"

#include <optional>
#include <vector>

#include "core/fail.hpp"
#include "core/parallel.hpp"

namespace orthant {
namespace {

struct Piece {
  Index lines = 0;
  std::optional<LineError> error;
};

/// The start of the first line at or after an equal share's start. Text with CR alone stays in one piece.
std::size_t piece_begin(std::string_view block, int piece, int pieces) {
  if (piece == 0) return 0;
  const std::size_t line_end = block.find('\n', static_cast<std::size_t>(part_begin(std::ssize(block), piece, pieces)));
  return line_end == std::string_view::npos ? block.size() : line_end + 1;
}

}  // namespace

void LineReader::fail_at(Index line, ErrorCode code, std::string_view cause) const {
  fail(code, "{}: line {}: {}", source_.path(), line, cause);
}

void LineReader::fail_here(ErrorCode code, std::string_view cause) const {
  fail_at(std::max<Index>(lines_passed_ + (mid_line_ ? 1 : 0), 1), code, cause);
}

bool LineReader::read_line(char comment_mark, FunctionRef<void(Scanner&)> parse) {
  Scanner scanner(unread_);
  while (!scanner.find_content(comment_mark)) {
    lines_passed_ += scanner.lines_passed();
    unread_ = source_.next_block();
    if (unread_.empty()) return false;
    scanner = Scanner(unread_);
  }
  try {
    parse(scanner);
  } catch (const LineError& error) {
    fail_at(lines_passed_ + scanner.lines_passed() + 1, error.code(), error.what());
  }
  mid_line_ = scanner.rest().empty() && !unread_.ends_with('\n') && !unread_.ends_with('\r');
  lines_passed_ += scanner.lines_passed();
  unread_ = scanner.rest();
  return true;
}

void LineReader::read_rest(int slots, FunctionRef<void(Scanner&, int)> parse, FunctionRef<void(int)> collect) {
  std::vector<Piece> pieces(static_cast<std::size_t>(slots));
  if (unread_.empty()) unread_ = source_.next_block();
  for (; !unread_.empty(); unread_ = source_.next_block()) {
    const int count = std::min(slots, threads_for(static_cast<double>(unread_.size())));
    parallel_parts(count, [&](int slot) {
      Piece& piece = pieces[static_cast<std::size_t>(slot)];
      const std::size_t begin = piece_begin(unread_, slot, count);
      Scanner scanner(unread_.substr(begin, piece_begin(unread_, slot + 1, count) - begin));
      try {
        parse(scanner, slot);
      } catch (const LineError& error) {
        piece.error = error;
      }
      piece.lines = scanner.lines_passed();
    });
    for (int slot = 0; slot < count; ++slot) {
      const Piece& piece = pieces[static_cast<std::size_t>(slot)];
      lines_passed_ += piece.lines;
      if (piece.error) fail_at(lines_passed_ + 1, piece.error->code(), piece.error->what());
      mid_line_ = slot == count - 1 && !unread_.ends_with('\n') && !unread_.ends_with('\r');
      collect(slot);
    }
  }
}

}  // namespace orthant
