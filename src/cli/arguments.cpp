// From arguments to an Invocation. The only file that includes CLI11.
#include <sys/stat.h>

#include <CLI/CLI.hpp>
#include <map>

#include "cli/describe.hpp"
#include "cli/paths.hpp"
#include "core/fail.hpp"
#include "io/csv/cells.hpp"
#include "io/text_source.hpp"
#include "orthant/core/system_info.hpp"
#include "orthant/io/matrix_market.hpp"

namespace orthant::cli {
namespace {

bool names_file(const std::string& text) {
  struct stat existing{};
  return text == standard_input || stat(text.c_str(), &existing) == 0;
}

/// Numbers with commas between them, or else the name of a file.
Vector array_from(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& cell : csv::split(text, ',').value_or(std::vector{text})) {
    const std::optional<double> number = csv::number_in(cell, DecimalMark::point);
    if (!number) return Vector(read_matrix(text).values());
    numbers.push_back(*number);
  }
  return numbers.empty() || names_file(text) ? Vector(read_matrix(text).values()) : Vector(ConstVectorView(numbers));
}

class Subcommand {
 public:
  Subcommand(CLI::App& program, const Command& command)
      : command_(command), app_(program.add_subcommand(command.name, command.summary)) {
    invocation_.operands.resize(command.operands.size());
    for (std::size_t i = 0; i < command.operands.size(); ++i) {
      const Operand& operand = command.operands[i];
      app_->add_option(operand.name, invocation_.operands[i], operand.help)->required(operand.required)->type_name("");
    }
    for (const FieldTable* table : command.options) {
      for (const Field& row : table->fields()) add_flag(row, table->title());
    }
    if (command.output_help != nullptr)
      app_->add_option("-o,--output", invocation_.output, command.output_help)->type_name("FILE");
    if (command.plot_help != nullptr)
      app_->add_option("--plot", invocation_.plot, command.plot_help)->type_name("FILE.svg");
    app_->add_flag("--json", invocation_.json, json_help);
  }

  [[nodiscard]] bool was_chosen() const { return app_->parsed(); }

  ExitCode run() {
    require_one_use_of_standard_input(inputs());
    if (command_.writes_files) check_paths();
    for (const auto& [name, flag] : flags_) {
      if (flag.option->count() == 0) continue;
      invocation_.settings.emplace_back(name, flag.is_array ? Value(array_from(flag.text)) : Value(flag.text));
    }
    return command_.run(invocation_);
  }

 private:
  struct Flag {
    CLI::Option* option = nullptr;
    std::string text;
    bool is_array = false;
  };

  [[nodiscard]] std::vector<NamedPath> inputs() const {
    std::vector<NamedPath> inputs;
    for (std::size_t i = 0; i < command_.operands.size(); ++i) {
      if (command_.operands[i].is_file) inputs.push_back({command_.operands[i].name, invocation_.operands[i]});
    }
    for (const auto& [name, flag] : flags_) {
      if (flag.is_array && names_file(flag.text)) inputs.push_back({flag_of(name), flag.text});
    }
    return inputs;
  }

  void check_paths() const {
    std::vector<NamedPath> outputs{{"--output", invocation_.output}, {"--plot", invocation_.plot}};
    for (const std::string_view name : command_.further_outputs)
      outputs.push_back({flag_of(name), flags_.at(std::string(name)).text});
    check_outputs(outputs, inputs());
  }

  void add_flag(const Field& row, std::string_view title) {
    if (!has_flag(row)) return;
    Flag& flag = flags_[std::string(row.name)];
    const std::string help = fmt::format("{}\n({})", row.help, values_of(row));
    if (flag.option != nullptr) {
      // Two tables of one command may give a name different meanings.
      if (flag.option->get_description().find(help) == std::string::npos)
        flag.option->description(fmt::format("{}\namong the {}: {}", flag.option->get_description(), title, help));
      return;
    }
    flag.is_array = row.is_array();
    if (row.kind == FieldKind::flag) {
      flag.option = app_->add_flag(flag_of(row.name), flag.text, help);
      return;
    }
    flag.option = app_->add_option(flag_of(row.name), flag.text, help)->type_name(row.is_array() ? "FILE" : "VALUE");
  }

  const Command& command_;
  CLI::App* app_;
  Invocation invocation_;
  std::map<std::string, Flag> flags_;
};

/// A hint for the first argument that looks like a mistyped command or flag.
std::string spelling_hint(const CLI::App& program) {
  const bool has_command = !program.get_subcommands().empty();
  const CLI::App& app = has_command ? *program.get_subcommands().front() : program;
  std::vector<std::string> known;
  for (const CLI::Option* option : app.get_options()) known.push_back(option->get_name());
  for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  const std::vector<std::string> unknown = app.remaining();
  if (unknown.empty() || (has_command && !unknown.front().starts_with("--"))) return "";
  return suggestion(unknown.front(), std::vector<std::string_view>(known.begin(), known.end()));
}

/// In the reversed order that CLI11 takes. A switch stands alone or has its value after "=", so "--switch false"
/// is joined.
std::vector<std::string> arguments_of(int argc, char** argv) {
  std::vector<std::string> arguments;
  for (const std::string_view argument : std::span(argv + 1, argv + std::max(argc, 1))) {
    const bool follows_flag =
        !arguments.empty() && arguments.back().starts_with("--") && arguments.back().find('=') == std::string::npos;
    if (follows_flag && (argument == "true" || argument == "false" || argument == "0" || argument == "1")) {
      arguments.back().append("=").append(argument);
    } else {
      arguments.emplace_back(argument);
    }
  }
  std::reverse(arguments.begin(), arguments.end());
  return arguments;
}

}  // namespace

ExitCode dispatch(const char* program_name, const std::vector<Command>& commands, int argc, char** argv) {
  CLI::App program(program_summary, program_name);
  program.set_version_flag("--version", fmt::format("{} {}", program_name, version()));
  program.require_subcommand(1);
  program.footer(fmt::format("Exit status: {}", exit_status_help));
  const auto add_text = [&](const char* flag, const char* help, std::string (*describe)(const std::vector<Command>&)) {
    const auto answer = [&commands, describe] { throw CLI::CallForVersion(describe(commands), 0); };
    // At once, or newer versions of CLI11 would first complain that there is no command.
    program.add_flag_callback(flag, answer, help)->trigger_on_parse();
  };
  if (std::string_view(program_name) == "orthant") {
    add_text("--man-page", "Print the man page and exit", manual_page);
    add_text("--bash-completion", "Print the completion for bash and exit", bash_completion);
  }
  std::vector<Subcommand> subcommands;
  subcommands.reserve(commands.size());  // CLI11 keeps pointers into each
  for (const Command& command : commands) subcommands.emplace_back(program, command);

  try {
    program.parse(arguments_of(argc, argv));
  } catch (const CLI::Success& request) {
    program.exit(request);
    return ExitCode::converged;
  } catch (const CLI::ParseError& error) {
    fail(ErrorCode::invalid_argument, "{0}{1}\nRun '{2} --help' or '{2} COMMAND --help' for usage.", error.what(),
         spelling_hint(program), program_name);
  }
  return std::find_if(subcommands.begin(), subcommands.end(), std::mem_fn(&Subcommand::was_chosen))->run();
}

}  // namespace orthant::cli
