#include "orthant/io/ratings.hpp"

#include <unordered_map>

#include "core/checks.hpp"
#include "core/chunked_list.hpp"
#include "io/csv/layout.hpp"
#include "io/dataset_readers.hpp"
#include "io/file_kind.hpp"
#include "io/ratings_layout.hpp"
#include "io/tables.hpp"
#include "io/twin_ids.hpp"
#include "io/utf8.hpp"
#include "sparse/csr.hpp"

namespace orthant {
namespace {

using Texts = std::vector<std::string>;

/// Numbers ids in the order in which they first come.
struct Ids {
  std::unordered_map<std::string, Index> positions;
  Texts names;
  ChunkedList<Index> listed;

  void add(std::string& id) {
    convert_legacy_text(id);
    const auto [place, is_new] = positions.try_emplace(id, std::ssize(names));
    if (is_new) names.push_back(id);
    listed.push_back(place->second);
  }
};

template <class T>
BasicVector<T> gathered(const ChunkedList<T>& list) {
  auto all = BasicVector<T>::uninitialized(list.size());
  list.copy_to(all.data());
  return all;
}

Texts numbered(Texts names, Index count) {
  for (Index k = std::ssize(names); k < count; ++k) names.push_back(std::to_string(k + 1));
  return names;
}

Ratings from_matrix(const SparseMatrix& A) {
  Ratings ratings{IndexVector(A.nonzeros()), IndexVector(A.nonzeros()), Vector(A.values()), numbered({}, A.rows()),
                  numbered({}, A.cols())};
  for (Index i = 0; i < A.rows(); ++i)
    std::fill(ratings.users.begin() + A.row_offsets()[i], ratings.users.begin() + A.row_offsets()[i + 1], i);
  std::ranges::copy(A.column_indices(), ratings.items.begin());
  return ratings;
}

Ratings from_table(const Matrix& X, const Dataset& table, bool wants_missing) {
  Ratings ratings =
      from_matrix(SparseMatrix(build_by_rows(X.rows(), X.cols(), X.cols(), [&](Index i, const auto& emit) {
        for (Index j = 0; j < X.cols(); ++j) {
          if (std::isnan(X(i, j)) == wants_missing) emit(j, X(i, j));
        }
      })));
  if (wants_missing) ratings.values = {};
  if (!table.row_names.empty()) ratings.user_names = table.row_names;
  if (!table.feature_names.empty()) ratings.item_names = table.feature_names;
  ratings.warnings = table.warnings;
  return ratings;
}

Ratings read_triples(LineReader& reader, const csv::Layout& layout, const std::vector<Index>& columns) {
  std::array<Ids, 2> ids;
  ChunkedList<double> values;
  const auto parse = [&](std::string_view line) {
    if (layout.skips(line)) return;
    std::optional<Texts> cells = csv::split(line, layout.separator);
    if (!cells) reject_line("a quote opens that does not close at the end of a cell");
    if (cells->empty()) return;
    if (std::ssize(*cells) > layout.width())
      reject_line("there are {} columns, but the other rows have {}", cells->size(), layout.width());
    cells->resize(static_cast<std::size_t>(layout.width()));
    for (std::size_t k = 0; k < columns.size(); ++k) {
      std::string& cell = (*cells)[static_cast<std::size_t>(columns[k])];
      if (k < 2 ? cell.empty() : csv::is_missing(cell))
        reject_line("{} has a missing value; remove the line, or if this is a table with holes, set layout to table",
                    layout.describe(columns[k]));
      k < 2 ? ids.at(k).add(cell) : values.push_back(layout.number(cell, columns[k]));
    }
  };
  csv::for_each_first_row(reader, layout, parse);
  const auto parse_next = [&](Scanner& scanner) {
    csv::Records records(scanner, layout.separator);
    while (const auto record = records.next()) parse(*record);
  };
  while (reader.read_line('\n', parse_next)) continue;
  return {gathered(ids[0].listed), gathered(ids[1].listed), gathered(values),
          std::move(ids[0].names), std::move(ids[1].names), layout.warnings};
}

Ratings read_entries(const std::string& path, const DatasetOptions& options, bool wants_missing) {
  validate(options);
  LineReader reader(path);
  const FileKind kind = kind_of_data(reader);
  if (is_matrix_format(kind)) {
    const Dataset entries = read_dataset(reader, kind, {});
    if (const auto* dense = std::get_if<Matrix>(&entries.X)) return from_table(*dense, entries, false);
    Ratings ratings = from_matrix(std::get<SparseMatrix>(entries.X));
    ratings.warnings = entries.warnings;
    return ratings;
  }
  if (kind == FileKind::libsvm)
    return from_matrix(std::get<SparseMatrix>(read_libsvm(reader, for_unsupervised(options)).X));
  csv::Layout layout = csv::find_layout(reader, options, csv::Purpose::ratings);
  const std::vector<Index> columns = columns_of_list(path, layout, options);
  if (columns.size() == 1 && !wants_missing)
    fail(ErrorCode::file_format, "{}: each line should have a user, an item and a rating", path);
  if (!columns.empty() && !options.target.value_or("").empty())
    fail(ErrorCode::invalid_argument, "{}: a list of ratings has no target; columns picks among its columns", path);
  if (!columns.empty()) return read_triples(reader, layout, columns);
  if (starts_with_ids(layout)) layout.contents.front() = csv::Content::text;
  const Dataset table = csv::read_table(
      reader, layout, {.target = options.target.value_or(""), .columns = options.columns, .allow_missing = true});
  Ratings ratings = from_table(std::get<Matrix>(table.X), table, wants_missing);
  if (ratings.users.size() == (wants_missing ? 0 : std::get<Matrix>(table.X).values().size()))
    ratings.warnings.emplace_back(
        "the file was read as a table, in which no cell is missing; if it lists ratings, name their columns or set "
        "layout to list");
  return ratings;
}

Ratings with_twins_noted(Ratings ratings) {
  note_twins(ratings.user_names, "users", ratings.warnings);
  note_twins(ratings.item_names, "items", ratings.warnings);
  return ratings;
}

}  // namespace

Ratings read_ratings(const std::string& path, const DatasetOptions& options) {
  return with_twins_noted(read_entries(path, options, false));
}

Ratings read_requests(const std::string& path, const DatasetOptions& options) {
  return with_twins_noted(read_entries(path, options, true));
}

SparseMatrix to_matrix(const Ratings& ratings) {
  const Index count = ratings.users.size();
  if (count > 0 && ratings.values.empty())
    fail(ErrorCode::invalid_argument, "there are users and items, but no ratings");
  require_match("items", ratings.items.size(), "entries", "users", count, "entries");
  require_match("values", ratings.values.size(), "entries", "users", count, "entries");
  require_finite("values", ratings.values);
  SparseMatrix A = SparseMatrix::from_coo(std::ssize(ratings.user_names), std::ssize(ratings.item_names), ratings.users,
                                          ratings.items, ratings.values);
  const CsrView view(A);
  for (Index k = 0; k < count && A.nonzeros() < count; ++k)
    A.values()[view.lower_bound(ratings.users[k], ratings.items[k])] = ratings.values[k];
  return A;
}

IndexVector positions_among(const Texts& known, Index count, const Texts& names, ConstIndexView listed) {
  const Texts numbers = numbered({}, known.empty() ? count : 0);
  std::unordered_map<std::string_view, Index> positions;
  for (const std::string& name : known.empty() ? numbers : known)
    positions.try_emplace(name, &name - (known.empty() ? numbers : known).data());
  IndexVector found(listed.size());
  for (Index k = 0; k < listed.size(); ++k) {
    if (listed[k] < 0 || listed[k] >= std::ssize(names))
      fail(ErrorCode::invalid_argument, "listed holds {}, but there are {} names", listed[k], names.size());
    const auto place = positions.find(names[static_cast<std::size_t>(listed[k])]);
    found[k] = place != positions.end() ? place->second : -1;
  }
  return found;
}

}  // namespace orthant
