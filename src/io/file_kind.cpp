#include "io/file_kind.hpp"

#include <sys/stat.h>

#include "io/line_reader.hpp"

namespace orthant {

std::optional<FileKind> kind_by_ending(std::string_view name) {
  const auto ends_with = [&](std::string_view ending) {
    return name.size() >= ending.size() && is_keyword(name.substr(name.size() - ending.size()), ending);
  };
  if (ends_with(".GZ")) name.remove_suffix(3);
  if (ends_with(".MTX")) return FileKind::matrix_market;
  if (ends_with(".MPS") || ends_with(".QPS")) return FileKind::mps;
  if (ends_with(".DAT-S") || ends_with(".SDPA")) return FileKind::sdpa;

  if (ends_with(".CSV") || ends_with(".TSV")) return FileKind::csv;
  if (ends_with(".LIBSVM") || ends_with(".SVM")) return FileKind::libsvm;
  return std::nullopt;
}

FileKind kind_of_file(const std::string& path, FileKind usual) {
  if (const auto named = kind_by_ending(path)) return *named;
  struct stat file{};
  FileKind kind = usual;
  if (stat(path.c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return kind;
  LineReader(path).read_line('*', [&](Scanner& scanner) {
    const std::string_view word = scanner.word();
    if (word.starts_with(usual == FileKind::csv ? "%%" : "%")) kind = FileKind::matrix_market;
    if (is_keyword(word, "NAME") || is_keyword(word, "ROWS") || is_keyword(word, "OBJSENSE")) kind = FileKind::mps;
    if (usual != FileKind::matrix_market && word.find_first_of("\"0123456789") == 0) kind = FileKind::sdpa;
  });
  return kind;
}

}  // namespace orthant
