// The fuzz target of every parser. ORTHANT_FUZZ_FORMAT names a folder of tests/samples, and so the parser.
// Any input must give either a result whose parts fit together or an Error that blames the input.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <map>
#include <stdexcept>

#include "orthant/io/dataset.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/io/model_file.hpp"
#include "orthant/io/mps.hpp"
#include "orthant/io/ratings.hpp"
#include "orthant/io/sdpa.hpp"

using namespace orthant;

namespace {

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

void check(Features X, bool may_lack_values = false) {
  const auto is_allowed = [&](double value) { return std::isfinite(value) || (may_lack_values && std::isnan(value)); };
  const SparseMatrix* A = X.sparse();
  const ConstVectorView values = A != nullptr ? A->values() : ConstVectorView(X.dense().data(), X.rows() * X.cols());
  expect(std::all_of(values.begin(), values.end(), is_allowed), "a value is not finite");
  if (A == nullptr) return;
  expect(A->row_offsets()[A->rows()] == A->nonzeros(), "the rows do not hold all entries");
  for (const ColumnIndex j : A->column_indices()) expect(j >= 0 && j < A->cols(), "a column is out of range");
}

void check(const Dataset& data, bool may_lack_values = false) {
  const Features X = data.X;
  check(X, may_lack_values);
  expect(data.y.empty() || data.y.size() == X.rows(), "y does not fit X");
  expect(data.row_names.empty() || std::ssize(data.row_names) == X.rows(), "the row names do not fit X");
  expect(data.feature_names.empty() || std::ssize(data.feature_names) == X.cols(), "the feature names do not fit X");
}

void check(const MpsModel& model) {
  const QuadraticProgram& program = model.program;
  check(program.A);
  check(program.Q);
  expect(std::ssize(model.column_names) == program.c.size() && std::ssize(model.row_names) == program.row_lower.size(),
         "the names do not fit the program");
}

/// A model that was accepted is safe to use.
void use(const auto& model) {
  if constexpr (requires { model.features; }) {
    if (model.features > 100) return;
    const Matrix X(2, model.features, 0.5);
    if constexpr (requires { predict(model, X); }) {
      static_cast<void>(predict(model, X));
    } else {
      static_cast<void>(transform(model, X));
    }
  } else if constexpr (requires { model.samples; }) {
    if (model.samples <= 1000) static_cast<void>(cut_tree(model));
  } else {
    static_cast<void>(predict(model, IndexVector{-1, 0}, IndexVector{0, 0}));
  }
}

/// The length of the input picks among a reader's options.
using Parse = void (*)(const std::string& path, std::size_t choice);
const std::map<std::string, Parse> parsers{
    {"matrix_market",
     [](const std::string& path, std::size_t choice) {
       choice % 4 == 0 ? void(read_complex_matrix(path)) : check(read_matrix_market(path));
     }},
    {"rutherford_boeing",
     [](const std::string& path, std::size_t /*choice*/) { check(read_matrix_file(path).matrix); }},
    {"table",
     [](const std::string& path, std::size_t choice) {
       choice % 4 == 0 ? void(read_vector(path)) : check(read_matrix_file(path).matrix);
     }},
    {"mps", [](const std::string& path, std::size_t choice) { check(read_mps(path, {.relax = choice % 4 > 0})); }},
    {"sdpa",
     [](const std::string& path, std::size_t choice) {
       const SemidefiniteProgram program = read_sdpa(path, {.relax = choice % 4 > 0});
       for (const SdpEntry& entry : program.entries)
         expect(entry.matrix <= program.c.size() &&
                    entry.row < std::abs(program.blocks.at(static_cast<std::size_t>(entry.block))),
                "an entry is out of range");
     }},
    {"libsvm",
     [](const std::string& path, std::size_t choice) { check(read_libsvm(path, {.zero_based = choice % 2 == 0})); }},
    {"csv",
     [](const std::string& path, std::size_t choice) {
       const DatasetOptions options{.allow_missing = choice % 2 == 0};
       check(read_dataset(path, choice % 3 == 0 ? for_unsupervised(options) : options), options.allow_missing);
     }},
    {"ratings",
     [](const std::string& path, std::size_t choice) {
       choice % 4 == 0 ? void(read_requests(path)) : check(to_matrix(read_ratings(path)));
     }},
    {"model", [](const std::string& path,
                 std::size_t /*choice*/) { std::visit([](const auto& model) { use(model); }, read_any_model(path)); }},
};

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int file = memfd_create("input", 0);
  const char* format = std::getenv("ORTHANT_FUZZ_FORMAT");
  expect(format != nullptr && ftruncate(file, 0) == 0 && pwrite(file, data, size, 0) == static_cast<ssize_t>(size),
         "the input cannot be set up");
  try {
    parsers.at(format)("/proc/self/fd/" + std::to_string(file), size);
  } catch (const Error& error) {
    expect(error.code() != ErrorCode::internal, error.what());
  }
  return 0;
}
