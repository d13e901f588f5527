#include "io/line_reader.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>
#include <span>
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

using Ties = std::span<const std::string_view>;

/// Just after the first line end at or after a position.
std::size_t after_line_end(std::string_view block, std::size_t position) {
  const std::size_t line_end = block.find_first_of("\r\n", position);
  if (line_end == std::string_view::npos) return block.size();
  return line_end + (block.substr(line_end).starts_with("\r\n") ? 2 : 1);
}

/// From the start of a line to that of the first record at or after it.
std::size_t record_begin(std::string_view block, Ties ties, std::size_t line_begin) {
  const auto is_passed = [&](std::string_view tie) { return tie.end() <= block.begin() + line_begin; };
  for (auto tie = std::partition_point(ties.begin(), ties.end(), is_passed);
       tie != ties.end() && tie->begin() < block.begin() + line_begin; ++tie)
    line_begin = after_line_end(block, static_cast<std::size_t>(tie->end() - block.begin()));
  return line_begin;
}

/// The length of the lines without a last record that is unfinished.
std::size_t whole_records(std::string_view lines, Ties ties) {
  std::size_t length = lines.size();
  for (auto tie = ties.rbegin(); tie != ties.rend() && tie->end() >= lines.begin() + length; ++tie)
    length = lines.find_last_of("\r\n", static_cast<std::size_t>(tie->begin() - lines.begin())) + 1;
  return length;
}

/// The start of the first record at or after an equal share's start. Text with CR alone stays in one piece.
std::size_t piece_begin(std::string_view block, Ties ties, int piece, int pieces) {
  if (piece == 0) return 0;
  const std::size_t line_end = block.find('\n', static_cast<std::size_t>(part_begin(std::ssize(block), piece, pieces)));
  return line_end == std::string_view::npos ? block.size() : record_begin(block, ties, line_end + 1);
}

Index text_length(const std::string& path) {
  Index length = 0;
  TextSource source(path);
  for (std::string_view block = source.next_block(); !block.empty(); block = source.next_block())
    length += std::ssize(block);
  return length;
}

Index count_lines(std::string_view text) {
  Index lines = std::count(text.begin(), text.end(), '\n');
  for (std::size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1))
    lines += text.substr(at).starts_with("\r\n") ? 0 : 1;
  return lines;
}

}  // namespace

void require_readable_by(Team team, const std::string& path) {
  std::error_code ignored;
  if (!team.is_alone() && (path == standard_input || std::filesystem::is_other(path, ignored)))
    fail(ErrorCode::file_access, "{}: several ranks need a regular file, which each can read", path);
}

LineReader::LineReader(std::string path) : source_(std::move(path)), pieces_per_block_(6 * thread_count()) {}

void LineReader::share_among(Team team) {
  team_ = team;
  if (team.is_alone()) return;
  const RowRange bytes = team.share_of(team.count(team.rank() == 0 ? text_length(source_.path()) : 0));
  share_begin_ = bytes.first;
  share_end_ = bytes.first + bytes.count;
}

void LineReader::keep_together(FindTie find_tie) {
  take_back_unread();
  find_tie_ = std::move(find_tie);
}

void LineReader::take_back_unread() {
  source_.take_back(std::ssize(unread_));
  bytes_seen_ -= std::ssize(unread_);
  unread_ = {};
}

std::string_view LineReader::next_block() {
  const std::string_view block = source_.next_block([&](std::string_view lines) {
    if (!find_tie_) return lines.size();
    ties_.clear();
    for (std::string_view tie = find_tie_(lines, 0); !tie.empty();
         tie = find_tie_(lines, static_cast<std::size_t>(tie.end() - lines.begin())))
      ties_.push_back(tie);
    return whole_records(lines, ties_);
  });
  bytes_seen_ += std::ssize(block);
  return block;
}

std::string_view LineReader::peek(std::size_t bytes) {
  if (unread_.size() >= bytes) return unread_;
  take_back_unread();
  unread_ = source_.next_block([&](std::string_view lines) { return lines.size() < bytes ? 0 : lines.size(); });
  bytes_seen_ += std::ssize(unread_);
  return unread_;
}

void LineReader::skip(std::size_t bytes) {
  const std::string_view skipped = unread_.substr(0, bytes);
  lines_passed_ += count_lines(skipped);
  mid_line_ = !skipped.empty() && !skipped.ends_with('\n') && !skipped.ends_with('\r');
  unread_.remove_prefix(skipped.size());
}

std::string_view LineReader::before_offset(std::string_view block, Index offset) const {
  if (offset >= bytes_seen_) return block;
  const Index length = std::ssize(block) - (bytes_seen_ - offset);
  if (length <= 0) return {};
  return block.substr(0, record_begin(block, ties_, after_line_end(block, static_cast<std::size_t>(length - 1))));
}

void LineReader::skip_to_share() {
  while (!peek().empty()) {
    skip(before_offset(unread_, share_begin_).size());
    if (!unread_.empty()) return;
  }
}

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
    unread_ = next_block();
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
  const auto parse_piece = [&](std::string_view block, Ties ties, int index, int slot) {
    const std::size_t begin = piece_begin(block, ties, index, count);
    const std::string_view text = block.substr(begin, piece_begin(block, ties, index + 1, count) - begin);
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

  skip_to_share();
  unread_ = before_offset(unread_, share_end_);
  std::optional<int> uncollected;
  while (!unread_.empty()) {
    const std::string_view block = unread_;
    const std::vector<std::string_view> ties = std::exchange(ties_, {});
    has_ties_ = !ties.empty();
    const int first_slot = uncollected == 0 ? count : 0;
    parallel_tasks(count + 1, threads_for(static_cast<double>(block.size())), [&](Index task, int /*worker*/) {
      const int index = static_cast<int>(task) - 1;
      if (index >= 0) {
        parse_piece(block, ties, index, first_slot + index);
        return;
      }
      if (uncollected) collect_block(*uncollected);
      unread_ = before_offset(next_block(), share_end_);
    });
    uncollected = first_slot;
  }
  if (uncollected) collect_block(*uncollected);
}

}  // namespace orthant
