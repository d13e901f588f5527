#include <locale>

#include "orthant/io/dataset.hpp"
#include "orthant/io/matrix_market.hpp"
#include "orthant/io/model_file.hpp"
#include "orthant/io/mps.hpp"
#include "orthant/io/ratings.hpp"
#include "orthant/io/sdpa.hpp"
#include "support/check.hpp"
#include "support/files.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

struct DecimalComma : std::numpunct<char> {
  [[nodiscard]] char do_decimal_point() const override { return ','; }
};

}  // namespace

TEST_CASE("every format has decimal points under a locale with commas, and leaves that locale in place") {
  const std::locale with_commas(std::locale(), new DecimalComma);
  const std::locale previous = std::locale::global(with_commas);
  const ScratchFolder folder;
  const std::string out = folder.path("out");
  const auto has_points = [&] {
    const std::string text = read_file(out);
    return text.find("1.5") != std::string::npos && text.find("2.25") != std::string::npos;
  };

  const Dataset table = read_csv(folder.write("a.csv", "1.5,2.25\n"));
  CHECK(table.y == Vector{2.25});
  write_csv(out, table);
  CHECK(has_points());

  const Vector column =
      read_vector(folder.write("a.mtx", "%%MatrixMarket matrix array real general\n2 1\n1.5\n2.25\n"));
  CHECK(column == Vector{1.5, 2.25});
  write_matrix_market(out, column);
  CHECK(has_points());

  write_mps(out, read_mps(folder.write("a.mps", "NAME\nROWS\n N cost\nCOLUMNS\n x cost 1.5\n y cost 2.25\nENDATA\n")));
  CHECK(has_points());

  write_model(out, Model{.features = 1, .coefficients = Matrix{{1.5}}, .intercepts = Vector{2.25}});
  CHECK(has_points());
  CHECK(read_model(out).intercepts == Vector{2.25});

  CHECK(read_libsvm(folder.write("a.svm", "2.25 1:1.5\n")).y == Vector{2.25});
  CHECK(read_sdpa(folder.write("a.dat-s", "2\n1\n1\n{1.5,2.25}\n1 1 1 1 1\n2 1 1 1 1\n")).c == Vector{1.5, 2.25});
  CHECK(to_matrix(read_ratings(folder.write("r.csv", "user,item,rating\na,b,1.5\n"))).values()[0] == 1.5);
  CHECK(std::locale::global(previous) == with_commas);
}
