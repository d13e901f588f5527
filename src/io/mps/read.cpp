// The sections of an MPS file, and telling its two formats apart.
#include "io/mps/builder.hpp"
#include "io/program_readers.hpp"

namespace orthant {
namespace mps {
namespace {

struct Section {
  std::string_view keyword;
  void (Builder::*take)(const Fields&);  ///< Null if the section has no lines.
  bool has_argument = false;
  bool is_supported = true;
};

constexpr std::array<Section, 19> sections{{
    {"NAME", nullptr, true},
    {"OBJSENSE", &Builder::sense, true},
    {"OBJSENS", &Builder::sense, true},
    {"OBJNAME", &Builder::objective_name, true},
    {"ROWS", &Builder::row},
    {"LAZYCONS", &Builder::row},
    {"USERCUTS", &Builder::row},
    {"COLUMNS", &Builder::column},
    {"RHS", &Builder::right_side},
    {"RANGES", &Builder::range},
    {"BOUNDS", &Builder::bound},
    {"QUADOBJ", &Builder::triangle_entry},
    {"QSECTION", &Builder::triangle_entry, true},
    {"QMATRIX", &Builder::matrix_entry},
    {"SOS", &Builder::discrete},
    {"SETS", &Builder::discrete},
    {"QCMATRIX", nullptr, true, false},
    {"CSECTION", nullptr, true, false},
    {"INDICATORS", nullptr, false, false},
}};

const Section* section_named(std::string_view word) {
  const auto* found = std::find_if(sections.begin(), sections.end(),
                                   [&](const Section& section) { return is_keyword(word, section.keyword); });
  return found == sections.end() ? nullptr : found;
}

class Parser {
 public:
  explicit Parser(const MpsOptions& options) : builder_(options) {}

  [[nodiscard]] bool has_ended() const { return has_ended_; }
  [[nodiscard]] bool wants_more() const { return wants_more_; }
  [[nodiscard]] MpsModel finish() && { return std::move(builder_).finish(); }

  void take(std::string_view line) {
    if (section_ == nullptr && line.starts_with("*SENSE:Maximize")) builder_.maximize_by_comment();
    if (line.starts_with('*')) return;
    const Fields fields = Fields::free(line);
    if (has_ended_ && !resumes(fields)) return;
    if (starts_section(fields, fields[0].data() == line.data())) return;
    try {
      take_data(line, fields);
    } catch (const LineError&) {
      if (!fields[0].starts_with('*')) throw;  // or else it was an indented comment
    }
  }

 private:
  /// Some writers append Q to a finished LP, as a file of its own.
  bool resumes(const Fields& fields) {
    if (fields[0].starts_with('*') || is_keyword(fields[0], "NAME") || is_keyword(fields[0], "ENDATA")) return false;
    const Section* section = section_named(fields[0]);
    wants_more_ = section != nullptr && section->keyword.starts_with('Q') && fields.size() <= 2;
    has_ended_ = !wants_more_;
    if (has_ended_)
      builder_.warn_once(fmt::format("the text after ENDATA, from {} on, is not read", in_quotes(fields[0])));
    return wants_more_;
  }

  /// In free format a line of data may start in the first column too, and with any name.
  bool starts_section(Fields fields, bool is_in_first_column) {
    if (fields.size() > 2 && (!is_in_first_column || section_ != nullptr)) return false;
    has_ended_ = is_keyword(fields[0], "ENDATA") && fields.size() == 1;
    const Section* found = section_named(fields[0]);
    if (found == nullptr || (fields.size() > 1 && !found->has_argument)) return has_ended_;
    if (!found->is_supported) {
      throw LineError(ErrorCode::unsupported,
                      fmt::format("{} states constraints that are not linear, which are not read", found->keyword));
    }
    if (found->keyword == "QSECTION" && fields.size() > 1 && !builder_.is_objective(fields[1])) {
      throw LineError(ErrorCode::unsupported, fmt::format("QSECTION names {}, but only the objective may be quadratic; "
                                                          "constraints that are not linear are not read",
                                                          in_quotes(fields[1])));
    }
    section_ = found;
    if (found->keyword == "NAME") builder_.set_name(fields[1]);
    if (found->keyword.starts_with("OBJ") && fields.size() > 1) (builder_.*found->take)(Fields::free(fields[1]));
    return true;
  }

  /// A member of a special ordered set may lack its weight, or have it after a colon.
  [[nodiscard]] bool takes_lone_word(std::string_view line, std::string_view word) const {
    if (section_->take != &Builder::discrete) return section_->keyword.starts_with("OBJ");
    return word.data() != line.data() || builder_.is_column(word.substr(0, word.rfind(':')));
  }

  /// Each line is read as free, and failing that as fixed. Once a file has needed that, fixed comes first.
  void take_data(std::string_view line, const Fields& free) {
    if (section_ == nullptr || section_->take == nullptr || (free.size() == 1 && !takes_lone_word(line, free[0])))
      reject_line("{} is not a section of an MPS file", in_quotes(free[0]));
    const auto take_fields = [&](const Fields& fields) { (builder_.*section_->take)(fields); };
    if (is_fixed_) {
      take_fields(Fields::fixed(line).value_or(free));
      return;
    }
    try {
      take_fields(free);
    } catch (const LineError& as_free) {
      const std::optional<Fields> fixed = Fields::fixed(line);
      if (!fixed || fixed->size() >= free.size()) throw;
      try {
        take_fields(*fixed);
      } catch (const LineError&) {
        throw as_free;
      }
      is_fixed_ = true;
    }
  }

  Builder builder_;
  const Section* section_ = nullptr;
  bool is_fixed_ = false;
  bool has_ended_ = false;
  bool wants_more_ = true;
};

}  // namespace
}  // namespace mps

MpsModel read_mps(const std::string& path, const MpsOptions& options) {
  LineReader reader(path);
  return read_mps(reader, options);
}

MpsModel read_mps(LineReader& reader, const MpsOptions& options) {
  mps::Parser parser(options);
  while (parser.wants_more() && reader.read_line('\n', [&](Scanner& scanner) { parser.take(scanner.line()); })) {
  }
  if (!parser.has_ended()) reader.fail_here(ErrorCode::file_format, "the file ends without ENDATA");
  try {
    return std::move(parser).finish();
  } catch (const LineError& error) {
    reader.fail_here(error.code(), error.what());
  }
}

}  // namespace orthant
