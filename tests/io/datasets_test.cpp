#include "orthant/io/dataset.hpp"
#include "orthant/io/ratings.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using Texts = std::vector<std::string>;

Dataset read(std::string_view text, const DatasetOptions& options = {}) {
  const ScratchFolder folder;
  return read_dataset(folder.write("data", text), options);
}

Matrix features_of(const Dataset& data) {
  const auto* sparse = std::get_if<SparseMatrix>(&data.X);
  return sparse != nullptr ? sparse->to_dense() : std::get<Matrix>(data.X);
}

std::string repeated(const std::string& line, int count) {
  std::string text;
  for (int k = 0; k < count; ++k) text += line;
  return text;
}

}  // namespace

TEST_CASE("one table reads the same however it was saved") {
  for (const std::string text : {
           "a,b,y\n1.5,-2000,3\n4,5.25,6\n7,8,9\n",
           "1.5,-2000,3\r4,5.25,6\r7,8,9",
           "\xEF\xBB\xBF\"a\",\"b, in \"\"cm\"\"\",\"y\"\r\n\"1.5\",\"-2,000\",\"3\"\r\n4,5.25,6\r\n7,8,9\r\n",
           "a;b;y\n1,5;-2.000;3\n4;5,25;6\n7;8;9\n",
           "a,b,y\n\"1,5\",-2000,3\n4,\"5,25\",6\n7,8,9\n",
           "1,5\t-2 000\t3\n4\t5,25\t6\n7\t8\t9\n",
           "sep=;\na;b;y\n1.5;-2e3;3\n4;5.25;6\n7;8;9\n",
           "Results of 2024,,\n,,\na,b,y\n1.5,-2000,3\n,,\n\n4,5.25,6\n7,8,9\n,,\n",
           "Sizes, weights, prices\nSource: a survey\n\na,b,y\ncm,cm,kg\n1.5,-2000,3\n4,5.25,6\n7,8,9\n",
           "A title\n1.5,-2000,3\n4,5.25,6\n7,8,9\n",
           "# made by hand\n# a b y\n  1.5  -2D3 +3\n4 5.25 6\n# 0 0 0\n7 8 9\n",
           "a | b | y\n1.5 | \u22122000 | 3\n4 | 5.25 | 6\n7 | 8 | 9\n",
           ",a,b,y\n0,1.5,-2000,3\n1,4,5.25,6\n2,7,8,9\n",
           "a,b,y\n\"1\",1.5,-2000,3\n\"2\",4,5.25,6\n\"3\",7,8,9\n",
           "name,a,b,y\n\"Smith, J\",1.5,-2000,3\nO'Hara;x,4,5.25,6\n#3,7,8,9\n",
           ",a,,b,y,\n,1.5,,-2000,3,\n,4,,5.25,6,\n,7,,8,9,\n",
           "\"a\nin cm\",b,y\n1.5,-2000,3\n4,5.25,6\n7,8,9\n",
           "2019,2020,2021\n1.5,-2000,3\n4,5.25,6\n7.0,8e0,9\n",
           "3 1:1.5 2:-2000\n6 qid:4 2:5.25 1:4 # a remark\n\n+9 1:7\t2:8",
       }) {
    CAPTURE(text);
    const Dataset data = read(text);
    CHECK(distance(features_of(data), Matrix{{1.5, -2000}, {4, 5.25}, {7, 8}}) == 0);
    CHECK(distance(data.y, Vector{3, 6, 9}) == 0);
  }
}

TEST_CASE("names, labels and the choice of columns") {
  const std::string text =
      "town,Gr\xF6\xDF"
      "e,kind,coastal,\x80\nK\xF6ln,1,red,FALSE,5\nKiel,2,blue,TRUE,6\nUlm,3, red ,FALSE,7\n";
  for (const char* target : {"kind", "KIND", "3"}) {
    const Dataset data = read(text, {.target = target});
    CHECK(distance(features_of(data), Matrix{{1, 0, 5}, {2, 1, 6}, {3, 0, 7}}) == 0);
    CHECK(distance(data.y, Vector{1, 0, 1}) == 0);
    CHECK((data.class_names == Texts{"blue", "red"} && data.feature_names == Texts{"Größe", "coastal", "€"}));
    CHECK((data.row_names == Texts{"Köln", "Kiel", "Ulm"} && data.target_name == "kind"));
    CHECK(data.warnings.size() == 2);  // of the code page, and of a feature that counts 1, 2, 3
  }
  CHECK(distance(features_of(read(text, {.columns = {"coastal", "Größe"}})), Matrix{{0, 1}, {1, 2}, {0, 3}}) == 0);
  CHECK(read("1,2\n3,4\n", {.target = ""}).y.empty());
  CHECK(read("1,2\n3,4\n", {.header = true}).target_name == "2");
  CHECK(read(repeated("1,cat\n2,dog\n", 10) + "3,dog.\n").warnings.at(0).find("misspelt") != std::string::npos);
  CHECK(read("a,1,2\nb,3,4\nTotal,4,6\n").warnings.at(0).find("last row") != std::string::npos);
  CHECK(read("1,2,cat\n3,4,dog\n").class_names == Texts{"cat", "dog"});
  CHECK(read("cat,1,2\ndog,3,4\n", {.target = "1"}).class_names == Texts{"cat", "dog"});
  CHECK(distance(features_of(read("1.5,2.25\n", {.target = ""})), Matrix{{1.5, 2.25}}) == 0);
  CHECK_ERROR(read(text), file_format, "line 2: column 3 ('kind') is 'red'");
  CHECK_ERROR(read(text, {.target = "kinds"}), file_format, "did you mean 'kind'");
}

TEST_CASE("a damaged or ambiguous table is refused with its line, column and cause") {
  CHECK_ERROR(read("a,b,y\n1,2,3\n4,,6\n7,8,9\n"), file_format, "line 3: column 2 ('b') has a missing value");
  CHECK_ERROR(read("a,b,y\n1,2,3\n4,5,6\n#N/A,8,9\n"), file_format,
              "line 4: column 1 ('a') has a missing value, '#N/A'");
  CHECK_ERROR(read("a,b,y\n1,2,cat\n4,5,NA\n7,8,dog\n"), file_format, "line 3: column 3 ('y') has a missing value");
  CHECK_ERROR(read("a,b,y\n1,2\n4,5,6\n7,8,9\n"), file_format, "line 2: column 3 ('y') has a missing value");
  CHECK_ERROR(read("1,2,\n4,5,6\n7,8,9\n"), file_format, "line 1: column 3 has a missing value");
  CHECK_ERROR(read("a,b,y\nNA,NA,NA\n4,5,6\n7,8,9\n"), file_format, "line 2: column 1 ('a') has a missing value");
  CHECK_ERROR(read("a,y\n1x,3\n4,6\n7,9\n"), file_format, "line 2: column 1 ('a') is '1x'");
  CHECK_ERROR(read("1,2x,3\n4,5,6\n7,8,9\n"), file_format, "line 1: column 2 is '2x'");
  CHECK_ERROR(read("a,b,y\n1,2,3\n4,5,6\n7,8,9,10\n1,2,3\n1,2,3\n1,2,3\n"), file_format, "line 4: column 4 is '10'");
  CHECK_ERROR(read("a,y\n1,3\n1e999,6\n"), non_finite, "line 3: column 1");
  CHECK_ERROR(read("a;y\n1.234;3\n4;6\n"), file_format, "line 2: column 1 ('a') is '1.234', which is ambiguous");
  CHECK(features_of(read("a;y\n1.234;3\n4;6\n", {.decimal = DecimalMark::comma}))(0, 0) == 1234);
  CHECK_ERROR(read("a;y\n1,5;3,5\n4.5;6\n"), file_format,
              "line 3: column 1 ('a') is '4.5', but the other numbers have a decimal comma");
  CHECK_ERROR(read("a,y\n\"1,3\n4,6\n"), file_format, "line 2: a quote opens");
  CHECK_ERROR(read(""), file_format, "no data");
  CHECK_ERROR(read("a,b,y\n"), file_format, "no data");
  CHECK_ERROR(read(std::string("PK\x03\x04\0\0", 6)), file_format, "not a text file");
}

TEST_CASE("a long table keeps its order, its late decimals and its line numbers") {
  std::string text = "name;a;b;kind\n";
  for (int i = 0; i < 60000; ++i)
    text += "r" + std::to_string(i) + ";" + std::to_string(i) + (i < 59999 ? ";1;low\n" : ";2,5;high\n");
  const Dataset data = read(text);
  const Matrix X = features_of(data);
  Vector counting(60000);
  for (Index i = 0; i < 60000; ++i) counting[i] = static_cast<double>(i);
  CHECK(distance(X.column(0), counting) == 0);
  CHECK((X(59999, 1) == 2.5 && data.y[59999] == 0 && data.y[59998] == 1 && data.row_names[43210] == "r43210"));
  CHECK_ERROR(read(text + "\nlast;1;;low\n"), file_format, "line 60003: column 3");
  CHECK_ERROR(read(repeated("1 1:2 5:3\n", 50000) + "1 1:2 5:x\n"), file_format, "line 50001: column 5");
}

TEST_CASE("LIBSVM indices count from where they are declared to") {
  const DatasetOptions declared{.features = 3, .zero_based = true};
  CHECK(distance(features_of(read("1 0:2 2:5\n", declared)), Matrix{{2, 0, 5}}) == 0);
  CHECK(distance(features_of(read("-1 1:7\n", declared)), Matrix{{0, 7, 0}}) == 0);
  CHECK(distance(features_of(read("1\n2 2:3\n3\n")), Matrix{{0, 0}, {0, 3}, {0, 0}}) == 0);
  CHECK(read("1:2 2:3\n2:4\n").y.empty());
  CHECK(read("1 1:2 9:3\n", {.features = 2}).warnings.size() == 1);
  CHECK_ERROR(read("1 0:2 2:5\n"), file_format,
              "line 1: '0:2' has an index below 1; if the file counts from 0, set zero_based");
  CHECK_ERROR(read("1 1:2\n1 2:5 2:6\n"), file_format, "line 2: feature 2 is given twice");
  CHECK_ERROR(read("1 1:2\n1 2:5 3\n"), file_format, "line 2: '3' should be index:value");
  CHECK_ERROR(read("1 1:2\n1 2:nan\n"), non_finite, "line 2: column 2");
  CHECK_ERROR(read("1 2000000000:1\n"), too_large, "features");
  CHECK_ERROR(read("1 9000000000:1\n"), too_large, "line 1");
}

TEST_CASE("for a model without a target, every numeric column is a feature") {
  const Dataset data = read("name,a,kind,b\nx,1,cat,2\ny,3,dog,4\n", for_unsupervised());
  CHECK((distance(features_of(data), Matrix{{1, 2}, {3, 4}}) == 0 && data.y.empty() && data.warnings.size() == 1));
  CHECK(distance(features_of(read("a,b\n1,2\n3,4\n", for_unsupervised({.target = "a"}))), Matrix{{2}, {4}}) == 0);
  CHECK(read("1 1:5\n", for_unsupervised()).y.empty());
  CHECK(features_of(read("%%MatrixMarket matrix array real general\n1 2\n3\n4\n"))(0, 1) == 4);
}

TEST_CASE("ratings read the same from lists, tables and Matrix Market") {
  const ScratchFolder folder;
  for (const std::string text : {
           "1::007::4.5::1365029107\n1::7::0::1365029108\n2::7::3::1365029109\n",
           "user,item,rating\nann,\"Heat, 1995\",1\nann,Up,0\n\nbob,Up,3\nann,\"Heat, 1995\",4.5\n",
           "ann;a:b;4,5\r\nann;c;0\r\nbob;c;3\r\n",
           "time\trating\tmovieId\tuserId\n9\t4.5\t5\t8\n9\t0\t6\t8\n9\t3\t6\t2\n",
           ",Heat,Up\nann,4.5,0\nbob,,3\n",
           "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 4.5\n1 2 0\n2 2 3\n",
       }) {
    CAPTURE(text);
    const SparseMatrix A = to_matrix(read_ratings(folder.write("data", text)));
    CHECK((A.nonzeros() == 3 && distance(A.to_dense(), Matrix{{4.5, 0}, {0, 3}}) == 0));
  }
  const Ratings holes = read_requests(folder.write("data", ",Heat,Up\nann,4.5,0\nbob,NA,3\n"));
  CHECK((holes.users.size() == 1 && holes.user_names[1] == "bob" && holes.users[0] == 1 && holes.items[0] == 0 &&
         holes.values.empty()));
  const Ratings pairs = read_requests(folder.write("data", "bob,Up\ncy,Heat\n"));
  CHECK(std::ranges::equal(positions_among({"ann", "bob"}, 2, pairs.user_names, pairs.users), std::array{1, -1}));
  CHECK_ERROR(to_matrix(pairs), invalid_argument, "no ratings");
  CHECK_ERROR(read_ratings(folder.write("data", "a,x,1\nb,y,good\nc,x,2\nd,x,3\n")), file_format,
              "line 2: column 3 is 'good'");
  CHECK_ERROR(read_ratings(folder.write("data", "1::2::3\n1::3::\n2::3::4\n")), file_format,
              "line 2: column 3 has a missing value");
}

TEST_CASE("a written table comes back whole, and holds no formula") {
  const ScratchFolder folder;
  const Dataset data{.X = random_matrix(4, 2, 1),
                     .y = {0, 1, 2, 3},
                     .feature_names = {"@a", "b, \"c\""},
                     .class_names = {"'-x", "-5", "=1+1", "plain"},
                     .row_names = {"+r", "# s", "t\nu", "v"},
                     .target_name = "kind"};
  write_csv(folder.path("out.csv"), data);
  const Dataset back = read_csv(folder.path("out.csv"));
  CHECK((distance(features_of(back), features_of(data)) == 0 && distance(back.y, data.y) == 0));
  CHECK((back.feature_names == data.feature_names && back.class_names == data.class_names &&
         back.row_names == data.row_names));
  const std::string text = read_file(folder.path("out.csv"));
  CHECK((text.starts_with(",'@a,") && text.find(",'=1+1\n") != std::string::npos &&
         text.find(",-5\n") != std::string::npos));
  CHECK_ERROR(write_csv(folder.path("out.csv"), {.X = Matrix(1, 1), .y = {1}, .class_names = {"a"}}), invalid_argument,
              "no position");
  CHECK(read_file(folder.path("out.csv")) == text);
}

TEST_CASE("nothing in a table is lost or taken for something else without a word") {
  const auto warns = [](const Dataset& data, const char* words) {
    return !data.warnings.empty() && data.warnings.back().find(words) != std::string::npos;
  };
  const std::string rows = "0.5,2,3.5\n1.5,1,7\n2.5,8,9\n";
  CHECK_ERROR(read("a,b,y\n$0.38,1,2\n$1.20,3,4\n"), file_format, "column 1 ('a') is '$0.38'");
  CHECK_ERROR(read("1.5,,\n" + rows), file_format, "line 1: column 2 has a missing value");
  const Dataset units = read("a,b,y\nm,kg,EUR\n" + rows);
  CHECK((units.feature_names == Texts{"a", "b"} && warns(units, "line 2")));
  CHECK(features_of(read("Survey, final\n" + rows)).cols() == 2);
  CHECK(read("400,410,420\n" + rows).feature_names == Texts{"400", "410"});
  CHECK(read("True,False,True\nFalse,False,True\nTrue,True,False\n").y.size() == 3);
  CHECK(warns(read("n,a,y\nx,1,2\nz,3,5\nGrand Total,4,7\n"), "Grand Total"));
  CHECK(warns(read("n,a,y\nx,1,2\nz,3,5\n# 3,4,7\nw,1,1\n"), "line 4"));
  CHECK(read("a,y\n" + repeated("1,1\n2,2\n3,3+\n", 4)).class_names == Texts{"1", "2", "3+"});
  CHECK(read("n,a,y\n" + repeated("x,1,2\n", 300) + "\"two\nlines\",3,4\nz,5,6\n").row_names[300] == "two\nlines");

  CHECK(read("name,a,y\nA1.2,1,2\nB3.4,3,4\nC5.6,5,7\n").row_names == Texts{"A1.2", "B3.4", "C5.6"});

  const ScratchFolder folder;
  Model model{.features = 2, .coefficients = Matrix(2, 1), .intercepts = Vector(1)};
  name_after(model, read("1 0:1 1:2\n", {.zero_based = true}));
  CHECK(features_of(read_dataset_for(model, folder.write("new", "1 1:7\n")))(0, 1) == 7);
}

TEST_CASE("a header tells the user, the item and the rating apart, and a list from a table") {
  const ScratchFolder folder;
  const auto ratings = [&](const std::string& text, const DatasetOptions& options = {}) {
    return read_ratings(folder.write("data", text), options);
  };
  for (const char* text : {"id,user,film,rating\n1,7,30,4\n2,7,31,5\n", "film,user,rating\n30,7,4\n31,7,5\n",
                           "user,item,timestamp,points\n7,30,999,4\n7,31,999,5\n",
                           "userId,movieId,rating_date,rating\n7,30,999,4\n7,31,999,5\n",
                           "user_age,user_id,product_kind,product_id,stars\n50,7,1,30,4\n50,7,1,31,5\n",
                           "user,30,x,31\n7,4,,5\n", ",30,33,31\n7,4,,5\n8,,,\n"}) {
    CAPTURE(text);
    const Ratings found = ratings(text, {.header = true});
    CHECK((found.user_names[0] == "7" && found.item_names[0] == "30" && distance(found.values, Vector{4, 5}) == 0));
  }
  CHECK(ratings("a,b,c\n5.1,3.5,\n4.9,3.0,1.4\n").values.size() == 5);
  CHECK(ratings("1,2,3\n4,5,\n6,7,8\n", {.layout = RatingsLayout::table}).values.size() == 8);
  CHECK_ERROR(ratings("user,item,a,b\n1,2,3,4\n"), file_format, "name them as columns");
  CHECK_ERROR(ratings("user,film,rating\nu,x,\nu,y,4\nv,x,3\n"), file_format,
              "line 2: column 3 ('rating') has a missing");
  CHECK(read_requests(folder.write("data", "user\nann\nbob\n")).user_names == Texts{"ann", "bob"});
}
