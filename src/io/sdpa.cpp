#include "orthant/io/sdpa.hpp"

#include "io/program_readers.hpp"

namespace orthant {
namespace {

/// The header is four lists: m, the number of blocks, their orders, and c. Each may run over several lines, and
/// what follows its end on a line is a remark, as in "2 = mDIM".
class SdpaParser {
 public:
  explicit SdpaParser(const SdpaOptions& options) : relax_(options.relax) {}

  void take(std::string_view line) {
    text_ = line;
    std::replace_if(
        text_.begin(), text_.end(), [](char c) { return std::string_view(",(){}").find(c) != std::string_view::npos; },
        ' ');
    if (const std::size_t remark = text_.find('='); remark != std::string::npos) text_.resize(remark);
    Scanner scanner(text_);
    if (scanner.at_line_end() || scanner.rest().starts_with('"')) return;
    if (scanner.rest().starts_with('*')) {
      take_comment(Scanner(scanner.rest().substr(1)));
    } else if (variables_ < 0) {
      variables_ = count(scanner, "the number of variables");
    } else if (blocks_ < 0) {
      blocks_ = count(scanner, "the number of blocks");
    } else if (std::ssize(program_.blocks) < blocks_) {
      while (std::ssize(program_.blocks) < blocks_ && !scanner.at_line_end()) take_order(scanner);
      reject_further_number(scanner, "blocks");
    } else if (std::ssize(costs_) < variables_) {
      while (std::ssize(costs_) < variables_ && !scanner.at_line_end()) costs_.push_back(scanner.real("the cost"));
      reject_further_number(scanner, "costs");
    } else {
      take_entry(scanner);
    }
  }

  SemidefiniteProgram finish() && {
    if (blocks_ < 0 || std::ssize(program_.blocks) < blocks_ || std::ssize(costs_) < variables_)
      reject_line("the file ends inside its header");
    reject_mirrored_entries();
    program_.c = Vector(ConstVectorView(costs_));
    return std::move(program_);
  }

 private:
  static Index count(Scanner& scanner, const char* what) {
    const Index value = scanner.integer(what);
    if (value < 0) reject_line("{} is {}, but cannot be negative", what, value);
    return value;
  }

  static void reject_further_number(Scanner& scanner, const char* what) {
    if (!scanner.at_line_end() && scanner.rest().find_first_of("0123456789+-.") == 0)
      reject_line("there are more {} than the header says", what);
  }

  static Index position(Scanner& scanner, const char* what, Index first, Index last) {
    const Index value = scanner.integer(what);
    if (value < first || value > last) reject_line("{} is {}, but must be from {} to {}", what, value, first, last);
    return value - first;
  }

  /// SCIP-SDP lists integer variables and blocks of rank one in comments: a heading, and then a number on each line.
  void take_comment(Scanner scanner) {
    const std::string_view word = scanner.word();
    if (relax_ || variables_ < 0 || word.empty()) return;
    if (is_keyword(word, "INTEGER") && scanner.at_line_end()) listed_ = "an integer variable";
    if (is_keyword(word, "RANK1") && scanner.at_line_end()) listed_ = "a block of rank one";
    if (listed_.empty() || word.find_first_not_of("0123456789") != std::string_view::npos) return;
    throw LineError(ErrorCode::unsupported, fmt::format("this marks {}, and Orthant solves only continuous convex "
                                                        "problems; the option relax (--relax) drops such conditions",
                                                        listed_));
  }

  void take_order(Scanner& scanner) {
    const Index order = scanner.integer("the order of a block");
    if (order == 0) reject_line("a block has order 0");
    program_.blocks.push_back(order);
  }

  void take_entry(Scanner& scanner) {
    SdpEntry entry;
    entry.matrix = position(scanner, "the matrix", 0, variables_);
    entry.block = position(scanner, "the block", 1, blocks_);
    const Index order = program_.blocks[static_cast<std::size_t>(entry.block)];
    entry.row = position(scanner, "the row", 1, std::abs(order));
    entry.column = position(scanner, "the column", 1, std::abs(order));
    entry.value = scanner.real("the value");
    if (order < 0 && entry.row != entry.column) reject_line("the entry is off the diagonal of a diagonal block");
    if (!scanner.at_line_end() && !scanner.rest().starts_with('"')) scanner.finish_line('*');
    program_.entries.push_back(entry);
  }

  /// Summing both halves would double the matrix.
  void reject_mirrored_entries() const {
    std::vector<std::array<Index, 4>> below;
    for (const SdpEntry& entry : program_.entries) {
      if (entry.row > entry.column) below.push_back({entry.matrix, entry.block, entry.column, entry.row});
    }
    std::sort(below.begin(), below.end());
    for (const SdpEntry& entry : program_.entries) {
      if (std::binary_search(below.begin(), below.end(),
                             std::array{entry.matrix, entry.block, entry.row, entry.column})) {
        reject_line("matrix {} lists entry ({}, {}) of block {} on both sides of the diagonal; give one triangle",
                    entry.matrix, entry.row + 1, entry.column + 1, entry.block + 1);
      }
    }
  }

  bool relax_;
  std::string_view listed_;  // what the numbers in comments stand for
  std::string text_;
  Index variables_ = -1;
  Index blocks_ = -1;
  std::vector<double> costs_;
  SemidefiniteProgram program_;
};

}  // namespace

SemidefiniteProgram read_sdpa(const std::string& path, const SdpaOptions& options) {
  LineReader reader(path);
  return read_sdpa(reader, options);
}

SemidefiniteProgram read_sdpa(LineReader& reader, const SdpaOptions& options) {
  SdpaParser parser(options);
  while (reader.read_line('"', [&](Scanner& scanner) { parser.take(scanner.line()); })) {
  }
  try {
    return std::move(parser).finish();
  } catch (const LineError& error) {
    reader.fail_here(error.code(), error.what());
  }
}

}  // namespace orthant
