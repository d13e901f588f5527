// A table is read as its writer meant, or refused with the line and the cause. A guess comes with a warning.
#include "orthant/core/threads.hpp"
#include "orthant/io/dataset.hpp"
#include "orthant/io/ratings.hpp"
#include "support/check.hpp"
#include "support/files.hpp"
#include "support/reference.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

using Names = std::vector<std::string>;

Dataset table(std::string_view text, const DatasetOptions& options = {}) {
  return read_dataset(ScratchFolder().write("data", text), options);
}

Dataset sample(const std::string& name, const DatasetOptions& options = {}) {
  return read_dataset(sample_path(name + ".txt"), options);
}

Ratings ratings_in(std::string_view text) { return read_ratings(ScratchFolder().write("data", text)); }

const Matrix& dense(const Dataset& data) { return std::get<Matrix>(data.X); }

bool warns_of(const auto& read, std::string_view words) {
  return std::ranges::any_of(read.warnings,
                             [&](const std::string& text) { return text.find(words) != std::string::npos; });
}

std::string lines_of(int count, const auto& line) {
  std::string text;
  for (int i = 0; i < count; ++i) text += line(std::to_string(i));
  return text;
}

}  // namespace

TEST_CASE("a space or a comma inside a cell is no separator") {
  const Dataset dates = sample("csv/space_dates", for_unsupervised());
  CHECK((dense(dates) == Matrix{{35}, {45}, {25}, {90}} && dates.warnings.empty()));
  for (const char* text :
       {"Sale Date,Net Sales\n1 Jan 2020,35\n2 Jan 2020,45\n", "1 Jan 2020,35\n2 Jan 2020,45\n",
        "Day,Sales\n2020 01 05,35\n2020 01 06,45\n", "Place,Sales\n1 High St 4,35\n22 Mill Lane Flat 7,45\n",
        "Day;Sales\n1 Jan 2020;35\n2 Jan 2020;45\n", "Day\tSales\n1 Jan 2020\t35\n2 Jan 2020\t45\n",
        "name sales\nann 35,0\nbob 45,0\n", "ann;x;35,0\nbob;y;45,0\n", "Sales, final\nann;35,0\nbob;45,0\n",
        "Day,Sales\n1 Jan 2020,35\n,\n2 Jan 2020,45\n,\n", "Monthly sales\nAnn Lee,35\nBob Ray,45\n"}) {
    CAPTURE(std::string(text));
    CHECK(dense(table(text, for_unsupervised())) == Matrix{{35}, {45}});
  }
  CHECK(warns_of(table("1 Jan 2020,35\n2 Jan 2020,45\n", for_unsupervised()), "spaces would do too"));
  CHECK(dense(table("1,5 2,5\n3,5 4,5\n", for_unsupervised())) == Matrix{{1.5, 2.5}, {3.5, 4.5}});
  CHECK(warns_of(table("Price\n1,5\n2,25\n7,1\n"), "decimal commas"));
}

TEST_CASE("numbers that name the columns are no sample") {
  const Dataset years = sample("csv/header_years");
  CHECK((dense(years) == Matrix{{1.5}, {-3.25}, {7.75}, {2.5}} && years.target_name == "2022" &&
         warns_of(years, "line 1")));
  for (const std::string header : {"town,2022,2021", "town,1990,2015", ",0,1", "town,2021,total",
                                   "Place,Sales,\ntown,2021,2022", "Place,,Sales\ntown,early,late"}) {
    CAPTURE(header);
    CHECK(table(header + "\nAsk,15,25\nBel,32,15\nCor,77,35\n").y == Vector{25, 15, 35});
  }
  CHECK(table("town,2021,2022\nAsk,1500,2500\nBel,3200,1800\nCor,900,2100\n").y.size() == 3);
  CHECK(table("code,2021,2022\n17,1.5,2\n12,3,1\n40,7,3\n").y.size() == 3);
  CHECK(table("town,2021\nAsk,1.5\nBel,3.5\nCor,2.5\n").y.size() == 3);
  CHECK(table("town,1,2,3\nAsk,1.5,0.2,4.1\nBel,3.5,1.2,0.3\n").y.size() == 2);
  CHECK(table("400.5,402.1,403.8,405.2,407.9\n.3,.1,.4,.1,.5\n.9,.2,.6,.5,.3\n").y.size() == 2);
  CHECK(dense(table(",0,1\n0,4,1\n1,1,3\n", for_unsupervised())) == Matrix{{4, 1}, {1, 3}});

  const Dataset reigns = table("Ann,1990,1991\nBob,1985,1999\nCy,1970,2004\n");
  CHECK((reigns.y.size() == 3 && reigns.warnings.empty()));
  const Dataset doses = table("town,100,250\nAsk,1.5,2.5\nBel,3.2,1.5\nCor,7.7,3.5\n");
  CHECK((doses.y.size() == 4 && warns_of(doses, "set header to true")));
}

TEST_CASE("a column that numbers the rows is left out if its name says so, and else kept with a warning") {
  const Dataset data = sample("csv/rownames");
  CHECK((data.feature_names == Names{"x"} && data.row_names.back() == "8" && warns_of(data, "left out")));
  const std::string rows = ",a,y\n1,3,2\n2,1,3\n3,4,5\n4,1,4\n";
  for (const std::string name : {"id", "Index", "X", "...1", "Unnamed: 0.1", "row.names", "No.", "#", "S.No",
                                 "row_number", "Obs", "PassengerId"}) {
    CAPTURE(name);
    const Dataset named = table(name + rows);
    CHECK((dense(named) == Matrix{{3}, {1}, {4}, {1}} && warns_of(named, "left out")));
  }
  for (const std::string name : {"day", "x", "acid"}) {
    const Dataset named = table(name + rows);
    CHECK((dense(named).cols() == 2 && warns_of(named, "is used as a feature")));
  }
  CHECK(table("rownames,a,y\n7,3,2\n2,1,3\n40,4,5\n").feature_names == Names{"a"});
  CHECK(table("a,id,y\n3,0,2\n1,1,3\n4,2,5\n").feature_names == Names{"a"});
  CHECK(table("id,y\n1,2\n2,3\n3,5\n").feature_names == Names{"id"});
  CHECK(table("id" + rows, {.columns = {"id", "a"}}).feature_names == Names{"id", "a"});
}

TEST_CASE("a first row of failed measurements is no header") {
  CHECK_ERROR(sample("csv/first_row_dirty"), file_format, "line 2: column 2 ('a') is '<0.1'");
  const std::string rows = "\nbob,1,2\ncy,3,3\ndee,4,7\n";
  for (const std::string row : {"ann,>5,~3", "ann,n.d.,n.d.", "ann,-,-", "ann,1.2*,3.4*", "ann,low,high",
                                "ann,about 5,about 6", "1 May,not done,not done", ",$5,$6", "ann,#DIV/0!,#REF!"}) {
    CAPTURE(row);
    CHECK_ERROR(table(("name,a,b\n" + row).append(rows)), file_format, "line 2: column 2 ('a')");
  }
  CHECK_ERROR(table("a,b\n<0.1,<0.2\n1,2\n3,3\n4,7\n"), file_format, "line 2: column 1 ('a') is '<0.1'");
  CHECK_ERROR(table("ann,<0.1,<0.1" + rows), file_format, "line 1: column 2 is '<0.1'");
  CHECK(warns_of(table("name,<18,>65" + rows), "line 1 was taken for the header"));
  for (const std::string units : {",mg/l,1/s", "unit,cm,cm", ",-,-", "-,%,kg", "Given name,Height (cm),Weight (kg)"})
    CHECK(table(("name,a,b\n" + units).append(rows)).y == Vector{2, 3, 7});
}

TEST_CASE("a column of text is left out, however empty it is and however late its text comes") {
  const Dataset notes = sample("csv/notes_sparse", for_unsupervised());
  CHECK((notes.feature_names == Names{"a", "b"} && dense(notes).rows() == 12 && warns_of(notes, "holds text")));
  const std::string rows = lines_of(30000, [](const std::string& i) { return "7," + i + ",\n"; });
  for (const std::string header : {"a,b,note\n", "a,b,\n", ""}) {
    CAPTURE(header);
    const Dataset late = table(header + rows + "7,5,checked\n", for_unsupervised());
    CHECK((dense(late).cols() == 2 && dense(late)(30000, 1) == 5 && warns_of(late, "holds text")));
  }
  const Dataset inner = table(
      "a,note,b\n1,42,2\n" + lines_of(300, [](const auto&) { return "3,NA,4\n"; }) + "5,odd,6\n", for_unsupervised());
  CHECK((inner.feature_names == Names{"a", "b"} && dense(inner)(301, 1) == 6));
  CHECK(table("a,b,note\n" + rows + "7,5,checked\n", {.skip_text = true}).target_name == "b");
  CHECK(warns_of(table("a,b,note\n" + rows, for_unsupervised()), "is empty"));
  CHECK_ERROR(table("a,b,c\n" + rows + "7,5,3\n", for_unsupervised()), file_format,
              "line 2: column 3 ('c') has a missing");
}

TEST_CASE("quoted cells of several lines are read at any size and thread count [threads]") {
  const ScratchFolder folder;
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    // The inner lines look like rows and comments, and the quotes of inches and of comments open nothing.
    const auto with_ends = [&](std::string_view lines) {
      std::string text;
      for (const char c : lines) c == '\n' ? text += end : text += c;
      return text;
    };
    const std::string after_name = with_ends("\n9,9,\"\"x\"\"\n\n# z\",5\" disc,");
    const std::string after_number = with_ends(", \"a\nb\"\n# so, \"it goes\n");
    const auto row = [&](const std::string& i) {
      return ("\"r" + i).append(after_name).append(i).append(after_number);
    };
    for (const int count : {3, 3000, 40000}) {
      const std::string text = "name,note,x,kind" + end + lines_of(count, row);
      const std::string path = folder.write("data.csv", text);
      for (const int threads : {1, 2, 7}) {
        CAPTURE(count);
        CAPTURE(threads);
        const ScopedThreads scope(threads);
        const Dataset data = read_csv(path, {.target = "kind", .skip_text = true});
        REQUIRE(dense(data).rows() == count);
        int wrong = 0;
        for (int i = 0; i < count; ++i)
          wrong += dense(data)(i, 0) != i || data.row_names[i] != "r" + std::to_string(i) + "\n9,9,\"x\"\n\n# z";
        CHECK((wrong == 0 && data.class_names == Names{"a\nb"}));
      }
      CHECK_ERROR(table(text + with_ends("\"last\none\",n,oops,a\n"), {.target = "kind", .skip_text = true}),
                  file_format, ("line " + std::to_string(6 * count + 2) + ": column 3").c_str());
    }
  }
  const std::string rows = lines_of(3000, [](const std::string& i) { return "r,1," + i + "\n"; });
  CHECK(table("n,a,y\n" + rows + '"' + rows + rows + rows + "\",2,3\n" + rows).y.size() == 6001);
  CHECK_ERROR(table("n,a,y\n" + rows + "\"open,1,2\n" + rows), file_format, "line 3002: column 1 ('n') opens a quote");
  CHECK_ERROR(table("n,a,y\n" + rows + "\"one,1,2\n\"two,1,2\n"), file_format,
              "line 3002: column 1 ('n') opens a quote");
  CHECK(table("n,a,y\nhe said \"hi,1,2\nx,3,4\n").y == Vector{2, 4});
  const Ratings films =
      ratings_in(lines_of(9000, [](const std::string& i) { return "u" + i + ",\"Up,\nand away\",4\n"; }));
  CHECK((films.values.size() == 9000 && films.item_names == Names{"Up,\nand away"}));
}

TEST_CASE("comments, fences and rules are no rows") {
  const Dataset octave = sample("table/octave");
  CHECK((dense(octave) == Matrix{{4.5, 1}, {1, 3}, {0, -1}, {2, 7}} && octave.y == Vector{0, -1.25, 2.5, 1.5}));
  CHECK((octave.feature_names.empty() && octave.warnings.empty()));
  for (const std::string& text : Names{
           "% made on 3 May, by hand\n% a b y\n1.5 2 3\n% 0 0 0\n4 5 6\n",
           "%made by a long script\n1.5 2 3\n%more\n#0 0 0\n4 5 6\n",
           "% sizes, weights, prices, and more\n1.5,2,3\n%a note, late\n4,5,6\n",
           "## one\n  # two\n1.5 2 3 # first\n4 5 6 % second\n",
           "Here are 2 rows:\n```text\na,b,y\n1.5,2,3\n4,5,6\n```\n",
           "| a | b | y |\n|:--|--:|---|\n| 1.5 | 2 | 3 |\n| 4 | 5 | 6 |\n", "A title of many words\n1.5 2 3\n4 5 6\n",
           lines_of(9000, [](const auto& i) { return "# remark " + i + "\n"; }) + "1.5,2,3\n4,5,6\n"}) {
    CAPTURE(text.substr(0, 60));
    const Dataset data = table(text);
    CHECK((dense(data) == Matrix{{1.5, 2}, {4, 5}} && data.y == Vector{3, 6}));
  }
  CHECK(table("% fat,b,y\n1,2,3\n4,5,6\n").feature_names == Names{"% fat", "b"});
  CHECK(table("n,a,y\nx,1,2\n% change,3,4\nz,5,6\n").row_names == Names{"x", "% change", "z"});
  CHECK_ERROR(table("y\n1\n2\n#DIV/0!\n3\n4\n5\n"), file_format, "line 4");

  const Ratings fenced = read_ratings(sample_path("ratings/fenced.txt"));
  CHECK((fenced.user_names == Names{"ann", "bob"} && fenced.values == Vector{5, 3, 4}));
  CHECK(ratings_in("```\nuser,Alien,Up,Heat\nann,5,,1\nbob,,3,2\n```\n").user_names == Names{"ann", "bob"});
  CHECK(ratings_in("| user | film | stars |\n|---|---|---|\n| ann | Up | 5 |\n| bob | Up | 3 |\n").values ==
        Vector{5, 3});
}

TEST_CASE("ids that differ only in their spelling get a warning") {
  CHECK(warns_of(read_ratings(sample_path("ratings/fenced.txt")), "'Alien' and 'ALIEN' were read as two items"));
  for (const char* text : {"ann,x,1\nAnn,y,2\n", "7,x,1\n007,y,2\n", "7.0,x,1\n7,y,2\n", "ann.,x,1\n\uFF41nn,y,2\n",
                           "Zo\u00EB,x,1\nZoe\u0308,y,2\n", "Åsa Li,x,1\nåsa  li,y,2\n"})
    CHECK(warns_of(ratings_in(std::string("user,item,rating\n") + text), "two users"));
  CHECK(ratings_in("Ann,Up,1\nBob,Up,2\nAnn,Heat,2\n").warnings.empty());
}

TEST_CASE("among text labels, 1.1 and 1.10 are two classes") {
  const std::string twins = lines_of(150, [](const auto&) { return "4,1.1\n2,1.10\n"; });
  for (const std::string& text : {"x,k\n5,abc\n" + twins, "x,k\n" + twins + "5,abc\n"})
    CHECK(table(text).class_names == Names{"1.1", "1.10", "abc"});
  CHECK(table("x,k\n5,01\n2,1\n3,abc\n4,1\n4,01\n9,1\n").class_names == Names{"01", "1", "abc"});
  const Dataset numbers = table(twins);
  CHECK((numbers.y == Vector(300, 1.1) && numbers.class_names.empty() && warns_of(numbers, "the same value")));

  const Model model{.kind = ModelKind::logistic,
                    .features = 1,
                    .coefficients = Matrix(1, 3),
                    .intercepts = Vector(3),
                    .classes = {0, 1, 2},
                    .class_names = {"1.1", "1.10", "abc"}};
  CHECK(read_dataset_for(model, ScratchFolder().write("new", "4,1.10\n2,1.1\n3,1.10\n")).y == Vector{1, 0, 1});
}

TEST_CASE("Fortran's exponents, and LIBSVM's comments and lists of labels") {
  CHECK(dense(table("0.1234-100,-1.5000+200,1\n")) == Matrix{{0.1234e-100, -1.5e200}});
  CHECK_ERROR(table("a,y\n1,1\n0.5-100,2\n3,3\n4,4\n5,5\n"), file_format, "line 3");
  const Dataset data = table("1 1:0.1234-100 2:3#note 3:9\n-1#a:b\n2 qid:4#x 1:1\n3 2:5#\n");
  CHECK((std::get<SparseMatrix>(data.X).to_dense() == Matrix{{0.1234e-100, 3}, {0, 0}, {0, 0}, {0, 5}} &&
         data.y == Vector{1, -1, 2, 3}));
  CHECK_ERROR(sample("libsvm/several_labels"), unsupported, "line 3: the row has several labels");
  CHECK_ERROR(table("1,2 1:4\n3,4,5 2:1\n"), unsupported, "line 1: the row has several labels");
  CHECK(table("5,3 12:30\n6,4 11:15\n").class_names.size() == 2);
  CHECK_ERROR(table("1,5 1:4,5 2:1\n"), file_format, "decimal point");
}
