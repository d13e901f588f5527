#include "core/field_table.hpp"

#include "core/iteration_loop.hpp"
#include "core/tables.hpp"
#include "support/check.hpp"

using namespace orthant;

namespace {

enum class Colour { red, green };
constexpr auto colour_names = choice_names("red", "green");

struct Options {
  Colour colour = Colour::red;
  bool flag = false;
  std::optional<double> tolerance{};
  std::optional<Index> max_iterations{};
  double time_limit = infinity;
  int threads = 0;
  Monitor monitor{};
};

const Table<Options>& table() {
  static const Table<Options> rows(
      "test options", {field<&Options::colour>("colour", "", colour_names), field<&Options::flag>("flag", "")},
      control_fields<Options>(""));
  return rows;
}

Options with(const char* name, const Value& value) { return table().make({{name, value}}); }

}  // namespace

TEST_CASE("a table sets fields from typed values and from text") {
  CHECK(with("colour", "green").colour == Colour::green);
  CHECK(with("flag", "true").flag);
  CHECK(with("flag", Index{1}).flag);
  CHECK(with("tolerance", "1e-3").tolerance.value_or(0) == 1e-3);
  CHECK(with("time_limit", Index{2}).time_limit == 2);
  CHECK(with("max_iterations", "1e6").max_iterations.value_or(0) == 1000000);

  const Record record = table().record({.colour = Colour::green});
  CHECK(record.size() == 4);
  CHECK(to_text(record.front().second) == "green");
}

TEST_CASE("a table's errors name the field, the value and the remedy") {
  CHECK_ERROR(with("tolerence", 1.0), invalid_argument, "did you mean 'tolerance'?");
  CHECK_ERROR(with("colour", "blue"), invalid_argument, "colour is 'blue', but must be one of red, green");
  CHECK_ERROR(with("max_iterations", 2.5), invalid_argument, "an integer of at least 0");
  CHECK_ERROR(with("tolerance", "1e-3x"), invalid_argument, "'1e-3x'");
  CHECK_ERROR(table().validate({.tolerance = testing::not_a_number}), invalid_argument, "tolerance is nan");
  CHECK_ERROR(table().validate({.threads = -1}), invalid_argument, "threads is -1");
}

TEST_CASE("the iteration loop ends for each of its three reasons") {
  const auto run = [](const Options& options) {
    IterationLoop loop(Controls::from(options, 1e-8, 5));
    while (!loop.limit_reached()) loop.record(1);
    return std::pair(loop.limit_reached().value_or(Status::converged), loop.iterations());
  };
  const auto stop_at_two = [](const Progress& state) { return state.iteration == 2 ? Action::stop : Action::proceed; };
  CHECK(run({}) == std::pair<Status, Index>(Status::iteration_limit, 5));
  CHECK(run({.time_limit = 0}) == std::pair<Status, Index>(Status::time_limit, 0));
  CHECK(run({.monitor = stop_at_two}) == std::pair<Status, Index>(Status::stopped, 2));
}
