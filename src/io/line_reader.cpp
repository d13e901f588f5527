#include "io/line_reader.hpp"

#include <optional>
#include <vector>

#include "core/fail.hpp"
#include "core/parallel.hpp"
#include "orthant/core/threads.hpp"

namespace orthant {
namespace {

struct Piece {
  Index lines = 0;
  bool ends_mid_line = false;
  std::optional<LineError> error;
};

/// The start of the first line at or after an equal share's start. Text with CR alone stays in one piece.
std::size_t piece_begin(std::string_view block, int piece, int pieces) {
  if (piece == 0) return 0;
  const std::size_t line_end = block.find('\n', static_cast<std::size_t>(part_begin(std::ssize(block), piece, pieces)));
  return line_end == std::string_view::npos ? block.size() : line_end + 1;
}

}  // namespace

LineReader::LineReader(std::string path) : source_(std::move(path)), pieces_per_block_(6 * thread_count()) {}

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

// While the other threads parse a block, one collects the block before it and reads the block after it.
void LineReader::read_rest(FunctionRef<void(Scanner&, int)> parse, FunctionRef<void(int)> collect) {
  const int count = pieces_per_block_;
  std::vector<Piece> pieces(static_cast<std::size_t>(slot_count()));
  const auto parse_piece = [&](std::string_view block, int index, int slot) {
    const std::size_t begin = piece_begin(block, index, count);
    const std::string_view text = block.substr(begin, piece_begin(block, index + 1, count) - begin);
    Piece& piece = pieces[static_cast<std::size_t>(slot)];
    Scanner scanner(text);
    try {
      parse(scanner, slot);
    } catch (const LineError& error) {
      piece.error = error;
    }
    piece.lines = scanner.lines_passed();
    piece.ends_mid_line = !text.empty() && !text.ends_with('\n') && !text.ends_with('\r');
  };
  const auto collect_block = [&](int first_slot) {
    for (int slot = first_slot; slot < first_slot + count; ++slot) {
      const Piece& piece = pieces[static_cast<std::size_t>(slot)];
      lines_passed_ += piece.lines;
      mid_line_ = mid_line_ || piece.ends_mid_line;
      if (piece.error) fail_at(lines_passed_ + 1, piece.error->code(), piece.error->what());
      collect(slot);
    }
  };

  if (unread_.empty()) unread_ = source_.next_block();
  std::optional<int> uncollected;
  while (!unread_.empty()) {
    const std::string_view block = unread_;
    const int first_slot = uncollected == 0 ? count : 0;
    parallel_tasks(count + 1, threads_for(static_cast<double>(block.size())), [&](Index task, int /*worker*/) {
      const int index = static_cast<int>(task) - 1;
      if (index >= 0) {
        parse_piece(block, index, first_slot + index);
        return;
      }
      if (uncollected) collect_block(*uncollected);
      unread_ = source_.next_block();
    });
    uncollected = first_slot;
  }
  if (uncollected) collect_block(*uncollected);
}

}  // namespace orthant
