// Reading a text file's header line by line and its body in parallel, with line numbers in every error.
#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "core/team.hpp"
#include "io/scanner.hpp"
#include "io/text_source.hpp"

namespace orthant {

/// Throws if the file is a pipe or the like, and the team has several members.
void require_readable_by(Team team, const std::string& path);

class LineReader {
 public:
  /// Finds, from a position on, the next stretch of a text that ties lines into one record, as a quoted cell with a
  /// line break does. It is empty if there is none, and reaches the end of the text if it is unfinished.
  using FindTie = std::function<std::string_view(std::string_view text, std::size_t from)>;

  explicit LineReader(std::string path);

  /// Every member still sees the same lines through read_line, but read_rest gives it the records that start in its
  /// share of the text.
  void share_among(Team team);
  /// From here on no block, piece or share ends inside a tie.
  void keep_together(FindTie find_tie);

  /// Calls parse(scanner) at the next line with content. False at the end of the file.
  bool read_line(char comment_mark, FunctionRef<void(Scanner&)> parse);

  /// Cuts the rest of the file into pieces of whole lines. parse(scanner, slot) runs on each in parallel, with `slot`
  /// below slot_count(); then collect(slot) runs on each in the order of the file.
  void read_rest(FunctionRef<void(Scanner&, int slot)> parse, FunctionRef<void(int slot)> collect);
  [[nodiscard]] int slot_count() const { return 2 * pieces_per_block_; }
  /// For `parse`: if not, each line of its piece is a record.
  [[nodiscard]] bool may_have_ties() const { return has_ties_; }

  /// Throws with the file's name and the number of the line last read.
  [[noreturn]] void fail_here(ErrorCode code, std::string_view cause) const;

  [[noreturn]] void fail_at(Index line, ErrorCode code, std::string_view cause) const;

  /// Some lines from the start of what is left, which stay unread.
  [[nodiscard]] std::string_view peek() { return unread_.empty() ? unread_ = next_block() : unread_; }
  /// The same with at least so many bytes, unless the file ends first. It takes no notice of ties.
  [[nodiscard]] std::string_view peek(std::size_t bytes);
  /// Passes over whole lines that have been peeked at.
  void skip(std::size_t bytes);
  [[nodiscard]] Index lines_passed() const { return lines_passed_; }
  [[nodiscard]] const std::string& path() const { return source_.path(); }
  [[nodiscard]] Team team() const { return team_; }

 private:
  [[nodiscard]] std::string_view next_block();
  void take_back_unread();
  void skip_to_share();
  /// Of a block that ends where the last one from the source did.
  [[nodiscard]] std::string_view before_offset(std::string_view block, Index offset) const;

  TextSource source_;
  Team team_;
  Index share_begin_ = 0;  // in bytes of UTF-8
  Index share_end_ = std::numeric_limits<Index>::max();
  Index bytes_seen_ = 0;
  int pieces_per_block_;
  std::string_view unread_;
  FindTie find_tie_;
  std::vector<std::string_view> ties_;  // those of the last block
  bool has_ties_ = false;               // the block that is being parsed does
  Index lines_passed_ = 0;
  bool mid_line_ = false;  // the last line has no line end
};

}  // namespace orthant
