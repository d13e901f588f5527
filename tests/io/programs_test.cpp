// MPS and SDPA files.
#include "support/programs.hpp"
#include "orthant/io/mps.hpp"
#include "orthant/io/sdpa.hpp"
#include "support/check.hpp"
#include "support/files.hpp"

using namespace orthant;
using namespace orthant::testing;

namespace {

MpsModel from_mps(std::string_view text, MpsOptions options = {}) {
  return read_mps(ScratchFolder().write("model.mps", text), options);
}

SemidefiniteProgram from_sdpa(std::string_view text) { return read_sdpa(ScratchFolder().write("model.dat-s", text)); }

/// A row and two columns, and then these sections.
std::string small(const std::string& sections) {
  return "NAME\nROWS\n N cost\n G r\nCOLUMNS\n x cost 1 r 1\n y r 1\n" + sections + "ENDATA\n";
}

void check_same(const QuadraticProgram& a, const QuadraticProgram& b) {
  CHECK(a.c == b.c);
  CHECK(a.constant == b.constant);
  CHECK(a.maximize == b.maximize);
  CHECK(a.A.to_dense() == b.A.to_dense());
  CHECK(a.Q.to_dense() == b.Q.to_dense());
  CHECK((a.lower == b.lower && a.upper == b.upper));
  CHECK((a.row_lower == b.row_lower && a.row_upper == b.row_upper));
}

constexpr std::string_view everything = R"(* a comment
NAME demo and more words
objsense
    maximize
ROWS
 N profit
 L less
 G more
 E up
 e down
 N ignored
 E plain
COLUMNS
 a profit 1 less 2
 a ignored 9
b more +3D0 up 4
 c down 5 plain 6  $ a remark

 d less 1
 e less 1
 f less 1
 a plain -1
RHS
 first profit 7 less 10
 first more 1 up 2
 first down 3
 second less 99
RANGES
 less -4 more -5
 up 1 down -1
BOUNDS
 UP set a -2
 MI set b
 UP set b 1e30
 FX set c 3
 FR set d
 LO set e -1
 UP set e 4
 PL set e
 lo set f -Inf
 UP other f 1
QUADOBJ
 a a -2
 b a 1
 b b -3
ENDATA
)";

}  // namespace

TEST_CASE("every section of free MPS") {
  const MpsModel model = from_mps(everything);
  check_same(
      model.program,
      {.Q = SparseMatrix::from_entries(6, 6, {{0, 0, -2}, {0, 1, 1}, {1, 0, 1}, {1, 1, -3}}),
       .c = {1, 0, 0, 0, 0, 0},
       .constant = -7,
       .A = Matrix{{2, 0, 0, 1, 1, 1}, {0, 3, 0, 0, 0, 0}, {0, 4, 0, 0, 0, 0}, {0, 0, 5, 0, 0, 0}, {-1, 0, 6, 0, 0, 0}},
       .row_lower = {6, 1, 2, 2, 0},
       .row_upper = {10, 6, 3, 3, 0},
       .lower = {-inf, -inf, 3, -inf, -1, -inf},
       .upper = {-2, inf, 3, inf, inf, inf},
       .maximize = true});
  CHECK(model.name == "demo");
  CHECK(model.row_names == std::vector<std::string>{"less", "more", "up", "down", "plain"});
  CHECK(model.warnings.size() == 3);
}

TEST_CASE("fixed MPS with spaces in names and no names for its sets") {
  const MpsModel model = from_mps(
      "NAME          FIXED\r\nROWS\r\n N  COST\r\n  L MY ROW\r\nCOLUMNS\r\n"
      "    X         COST                1.\r\n"
      "    X 1       COST                2.   MY ROW              3.\r\n"
      "RHS\r\n              MY ROW              4.\r\nBOUNDS\r\n FR           X 1\r\nENDATA");
  CHECK(model.column_names == std::vector<std::string>{"X", "X 1"});
  check_same(model.program, {.c = {1, 2},
                             .A = Matrix{{0, 3}},
                             .row_lower = {-inf},
                             .row_upper = {4},
                             .lower = {0, -inf},
                             .upper = {inf, inf}});
}

TEST_CASE("QMATRIX has both halves, and QUADOBJ one") {
  check_same(from_mps(small("QMATRIX\n x x 2\n x y 1\n y x 1\n")).program,
             from_mps(small("QUADOBJ\n x x 2\n y x 1\n")).program);
  CHECK_ERROR(from_mps(small("QUADOBJ\n x y 1\n y x 1\n")), file_format, "QMATRIX");
  CHECK(from_mps("OBJSENSE MAX\nOBJNAME\n b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nENDATA").program.c == Vector{2});
}

TEST_CASE("integers are refused unless relaxed") {
  for (const char* sections :
       {" m 'MARKER' 'INTORG'\n z r 1\n m 'MARKER' 'INTEND'\nBOUNDS\n PL b z\n", "BOUNDS\n BV b x\n",
        "BOUNDS\n UI b x 3\n", "BOUNDS\n SC b x 3\n", "SOS\n S1 SOS s 1\n x 1\n", "BOUNDS\n SI b x 3\n",
        "BOUNDS\n SC b x\n", "SOS\n S2 s\n x\ny:2\n", " S1 s 'MARKER' 'SOSORG'\n z r 1\n e 'MARKER' 'SOSEND'\n"}) {
    CHECK_ERROR(from_mps(small(sections)), unsupported, "--relax");
    CHECK(from_mps(small(sections), {.relax = true}).warnings.size() == 1);
  }
  const QuadraticProgram relaxed = from_mps(small("BOUNDS\n BV b x\n LO b y 2\n SC b y 5\n"), {.relax = true}).program;
  CHECK((relaxed.lower == Vector{0, 0} && relaxed.upper == Vector{1, 5}));
}

TEST_CASE("a marked integer that BOUNDS does not name lies from 0 to 1") {
  const MpsModel model = from_mps(small(" m 'MARKER' 'INTORG'\n a r 1\n b r 1\n c r 1\n m 'MARKER' 'INTEND'\n d r 1\n"
                                        "BOUNDS\n LO s b 2\n UP s c 7\n SI s x 5\n SC s y\n"),
                                  {.relax = true});
  CHECK(model.program.upper == Vector{5, inf, 1, inf, 7, inf});
  CHECK(model.warnings.back().find("from 0 to 1") != std::string::npos);
  CHECK_ERROR(from_mps(small(" m 'MARKER' 'INTORF'\n"), {.relax = true}), file_format, "line 8: the marker is");
  CHECK_ERROR(from_mps(small("SOS\n S1 s\n x\nBONDS\n"), {.relax = true}), file_format, "'BONDS' is not a section");
}

TEST_CASE("a blank name continues the set before it") {
  CHECK(from_mps(small("RHS\n first cost 1\n r 5\n")).program.row_lower == Vector{5});
  CHECK(from_mps(small("RHS\n first r 1\n second cost 1\n r 5\n")).program.row_lower == Vector{1});
  CHECK(from_mps(small("BOUNDS\n UP set x 1\n UP y 2\n")).program.upper == Vector{1, 2});
}

TEST_CASE("a relaxed semicontinuous variable may be zero, whatever the order of its bounds") {
  for (const char* bounds : {"BOUNDS\n SC b x 5\n LO b x 2\n", "BOUNDS\n LO b x 2\n SC b x 5\n"}) {
    const QuadraticProgram program = from_mps(small(bounds), {.relax = true}).program;
    CHECK(program.lower[0] == 0);
    CHECK(program.upper[0] == 5);
  }
}

TEST_CASE("QSECTION belongs to the objective alone") {
  CHECK(from_mps(small("QSECTION cost\n x x 4\n")).program.Q.to_dense() == Matrix{{4, 0}, {0, 0}});
  CHECK_THROWS_AS(from_mps(small("QSECTION unknown\n x x 4\n")), Error);
}

TEST_CASE("the comment with which PuLP states the sense") {
  CHECK(from_mps("*SENSE:Maximize\n" + small("")).program.maximize);
  CHECK_FALSE(from_mps("*SENSE:Minimize\n" + small("")).program.maximize);
}

TEST_CASE("a Q after the first ENDATA is read, and anything else there gets a warning") {
  const MpsModel appended = from_mps(small("") + "* Q\nNAME again\nQUADOBJ\n x x 10\nENDATA\n");
  CHECK(appended.program.Q.to_dense() == Matrix{{10, 0}, {0, 0}});
  CHECK(appended.warnings.empty());
  CHECK_ERROR(from_mps(small("") + "QMATRIX\n x x 10\n"), file_format, "without ENDATA");
  CHECK_ERROR(from_mps(small("") + "QCMATRIX r\n x x 1\nENDATA\n"), unsupported, "not linear");
  for (const std::string& rest : {small("QUADOBJ\n x x 1\n"), std::string("BOUNDS\n UP b x 1\n")}) {
    const MpsModel model = from_mps(small("") + rest);
    check_same(model.program, from_mps(small("")).program);
    CHECK(model.warnings.at(0).find("after ENDATA") != std::string::npos);
  }
}

TEST_CASE("a QMATRIX with one triangle gets a warning") {
  const MpsModel model = from_mps(small("QMATRIX\n x x 10\n x y 4\n y y 10\n"));
  CHECK(model.program.Q.to_dense() == Matrix{{10, 2}, {2, 10}});
  CHECK(model.warnings.at(0).find("QUADOBJ") != std::string::npos);
  CHECK(from_mps(small("QMATRIX\n x y 1\n y x 4\n x y 3\n")).warnings.empty());
}

TEST_CASE("a dollar sign starts a comment in every section, unless it starts a name") {
  check_same(from_mps("ROWS\n N cost $ a b c d\n G $r $ c\nCOLUMNS\n $x cost 1 $r 2 $ c\n y $r 1\nRHS\n b $r 3 $c\n"
                      "BOUNDS\n UP b $x 4 $ c\n MI b y $ c\nQUADOBJ\n $x $x 5 $ c\nQMATRIX\n y y 6 $ c\nENDATA")
                 .program,
             {.Q = Matrix{{5, 0}, {0, 6}},
              .c = {1, 0},
              .A = Matrix{{2, 1}},
              .row_lower = {3},
              .row_upper = {inf},
              .lower = {0, -inf},
              .upper = {4, inf}});
}

TEST_CASE("a blank name in fixed format continues the column before it") {
  const MpsModel model = from_mps(small(" x cost 2\n              r         5\n"));
  CHECK(model.program.A.to_dense() == Matrix{{6, 1}});
  CHECK_ERROR(from_mps(small(" r 5\n")), file_format, "should hold a name");
  CHECK_ERROR(from_mps("ROWS\n G r\nCOLUMNS\n              r         5\nENDATA"), file_format, "should hold a name");
}

TEST_CASE("lazy constraints and cuts are rows") {
  const QuadraticProgram program =
      from_mps("ROWS\n N c\nUSERCUTS\n G u\nLAZYCONS\n L q\nCOLUMNS\n x u 2 q 3\nRHS\n b q 4\nENDATA").program;
  CHECK(program.A.to_dense() == Matrix{{2}, {3}});
  CHECK(program.row_upper == Vector{inf, 4});
}

TEST_CASE("objectives with priorities and weights") {
  const std::string text =
      "ROWS\n N low 1 1 0 0\n N a 2 3 0 0\n N b 2 -1 0 0\nCOLUMNS\n x low 100 a 2\n x b 1\nRHS\n r a 1 b 7\nENDATA";
  const MpsModel model = from_mps(text);
  CHECK(model.program.c == Vector{3 * 2 - 1});
  CHECK(model.program.constant == 7 - 3);
  CHECK(model.warnings.at(0).find("priority") != std::string::npos);
  CHECK(from_mps("OBJNAME low\n" + text).program.c == Vector{100});
}

TEST_CASE("a lone star is a comment, but in COLUMNS it can be a name") {
  CHECK(from_mps(small("RHS\n  * r 7\n b r 1\n")).program.row_lower == Vector{1});
  const MpsModel model = from_mps(small(" * r 5\n  * note r 7\n"));
  CHECK(model.program.A.to_dense() == Matrix{{1, 1, 5}});
  CHECK(model.warnings.size() == 1);
}

TEST_CASE("integer variables and ranks in an SDPA file are refused unless relaxed") {
  const std::string text = "1\n1\n-1\n1\n0 1 1 1 1.5\n1 1 1 1 1\n";
  CHECK_ERROR(from_sdpa(text + "*INTEGER\n*1\n"), unsupported, "line 8: this marks an integer");
  CHECK_ERROR(from_sdpa(text + "*rank1\n* 1\n"), unsupported, "--relax");
  CHECK(from_sdpa(text + "* integer data\n* 1\n*INTEGER\n").entries.size() == 2);
  CHECK(read_sdpa(ScratchFolder().write("model.dat-s", text + "*INTEGER\n*1\n"), {.relax = true}).entries.size() == 2);
}

TEST_CASE("an error in an MPS file names its line") {
  CHECK_ERROR(from_mps(small(" y q 1\n")), file_format, "line 8: 'q' is not among the ROWS");
  CHECK_ERROR(from_mps(small(" y r 1,5\n")), file_format, "decimal point");
  CHECK_ERROR(from_mps(small(" y r nan\n")), non_finite, "line 8");
  CHECK_ERROR(from_mps(small(" y r\n")), file_format, "line 8");
  CHECK_ERROR(from_mps(small("BOUNDS\n UP b z 1\n")), file_format, "'z' is not among the COLUMNS");
  CHECK_ERROR(from_mps(small("BOUNDS\n UP b x\n")), file_format, "missing");
  CHECK_ERROR(from_mps(small("BOUNDS\n XX b x 1\n")), file_format, "'XX'");
  CHECK_ERROR(from_mps(small("BONDS\n")), file_format, "'BONDS' is not a section");
  CHECK_ERROR(from_mps(small("QCMATRIX r\n x x 1\n")), unsupported, "not linear");
  CHECK_ERROR(from_mps("ROWS\n N a\n L a\nENDATA"), file_format, "already a row 'a'");
  CHECK_ERROR(from_mps("ROWS\n N a\nCOLUMNS\n x a 1\n"), file_format, "without ENDATA");
}

TEST_CASE("a written model reads back the same") {
  const ScratchFolder folder;
  MpsModel model = from_mps(everything);
  model.column_names = {"a b", "a_b", "", "RHS", "*", "1"};
  model.row_names[0] = "OBJ";
  write_mps(folder.path("copy.mps.gz"), model);
  check_same(read_mps(folder.path("copy.mps.gz")).program, model.program);

  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    QuadraticProgram program = planted_program(random, 8, 6, 8).program;
    program.c = random.uniform_vector(8);
    write_mps(folder.path("random.mps"), {.program = program});
    check_same(read_mps(folder.path("random.mps")).program, program);
  }
  CHECK_ERROR(write_mps(folder.path("bad.mps"), {.program = {.c = {1}}, .column_names = {"x", "y"}}), size_mismatch,
              "column_names");
}

TEST_CASE("SDPA files") {
  const SemidefiniteProgram program = from_sdpa(
      "\"a title\n* a remark\n2 =m\n2 =blocks\n{2,-1}\n{+1.0,+1.0}\n0 1 1 2 -2\n0 2 1 1 3\n1 1 1 1 1\n1 1 2 2 1\n2 2 1 "
      "1 1\n");
  const auto [x, report] = optimize(program);
  CHECK(distance(x, Vector{2, 3}) < 1e-6);
  CHECK(report.objective == doctest::Approx(5));
  CHECK(from_sdpa("2\n1\n(2) = bLOCKsTRUCT\n1\n2D0\n").c == Vector{1, 2});

  CHECK_ERROR(from_sdpa("1\n1\n2\n1\n1 1 3 1 1\n"), file_format, "line 5: the row is 3");
  CHECK_ERROR(from_sdpa("1\n1\n2\n1\n2 1 1 1 1\n"), file_format, "the matrix is 2");
  CHECK_ERROR(from_sdpa("1\n1\n-2\n1\n1 1 1 2 1\n"), file_format, "diagonal block");
  CHECK_ERROR(from_sdpa("1\n1\n2\n1\n1 1 1 2 1\n1 1 2 1 1\n"), file_format, "one triangle");
  CHECK_ERROR(from_sdpa("2\n1\n2\n1\n0 1 1 1 1\n"), file_format, "more costs");
  CHECK_ERROR(from_sdpa("999999999999\n1\n2\n1\n"), file_format, "ends inside its header");
}
