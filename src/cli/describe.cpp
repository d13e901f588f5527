#include "cli/describe.hpp"

#include <map>
#include <set>

#include "core/format.hpp"
#include "orthant/core/system_info.hpp"

namespace orthant::cli {
namespace {

struct Flag {
  bool takes_value = true;
  std::set<std::string> meanings;  // two tables of one command may share a name
  std::set<std::string_view> choices;
};

std::map<std::string, Flag> flags_of(const Command& command) {
  std::map<std::string, Flag> flags{{"--json", {false, {json_help}, {}}}, {"--help", {false, {"list the flags"}, {}}}};
  if (command.output_help != nullptr) flags["--output"].meanings = {command.output_help};
  if (command.plot_help != nullptr) flags["--plot"].meanings = {command.plot_help};
  for (const FieldTable* table : command.options) {
    for (const Field& row : table->fields()) {
      if (!has_flag(row)) continue;
      Flag& flag = flags[flag_of(row.name)];
      flag.takes_value = row.kind != FieldKind::flag;
      flag.meanings.insert(fmt::format("{} ({})", row.help, values_of(row)));
      flag.choices.insert(row.choices.begin(), row.choices.end());
    }
  }
  return flags;
}

/// A line of text for roff, to which a leading dot or apostrophe would be a request.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '-' ? "\\-" : (c == '\\' ? "\\e" : std::string(1, c));
  return escaped + '\n';
}

std::string words(const auto& items) {
  std::string text;
  for (const auto& item : items) text += fmt::format("{}{}", text.empty() ? "" : " ", item);
  return text;
}

constexpr std::string_view completion_head = R"(# Completion of orthant(1) for bash.
_orthant() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=
  case $COMP_CWORD:${COMP_WORDS[1]}:$before:$word in
)";

constexpr std::string_view completion_tail = R"(  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _orthant orthant
)";

}  // namespace

std::string flag_of(std::string_view name) {
  std::string flag = "--" + std::string(name);
  std::replace(flag.begin(), flag.end(), '_', '-');
  return flag;
}

std::string values_of(const Field& row) {
  return row.is_array() ? "the file of a matrix, or numbers with commas between them" : row.admitted();
}

std::string manual_page(const std::vector<Command>& commands) {
  std::string page = fmt::format(".TH ORTHANT 1 \"\" \"Orthant {}\"\n.SH NAME\northant \\- {}\n.SH SYNOPSIS\n.nf\n",
                                 version(), program_summary);
  for (const Command& command : commands) {
    std::string line = fmt::format("orthant {}", command.name);
    for (const Operand& operand : command.operands)
      line += operand.required ? fmt::format(" {}", operand.name) : fmt::format(" [{}]", operand.name);
    page += roff(line + " [FLAGS]");
  }
  page += ".fi\n.SH COMMANDS\n";
  for (const Command& command : commands) {
    page += fmt::format(".SS {}\n{}", command.name, roff(command.summary));
    for (const Operand& operand : command.operands)
      page += fmt::format(".TP\n.I {}\n{}", operand.name, roff(operand.help));
    for (const auto& [name, flag] : flags_of(command)) {
      page += ".TP\n.B " + roff(flag.takes_value ? name + " VALUE" : name);
      for (const std::string& meaning : flag.meanings)
        page += (meaning == *flag.meanings.begin() ? "" : ".br\n") + roff(meaning);
    }
  }
  return page + ".SH EXIT STATUS\n" + roff(exit_status_help);
}

std::string bash_completion(const std::vector<Command>& commands) {
  std::vector<std::string_view> names{"--help", "--version"};
  std::string cases;
  const auto offer = [&](const std::string& pattern, const auto& items) {
    cases += fmt::format("    {}) words='{}' ;;\n", pattern, words(items));
  };
  for (const Command& command : commands) names.emplace_back(command.name);
  offer("1:*", names);
  for (const Command& command : commands) {
    std::vector<std::string> flag_names;
    for (const auto& [name, flag] : flags_of(command)) {
      flag_names.push_back(name);
      if (!flag.choices.empty()) offer(fmt::format("*:{}:{}:*", command.name, name), flag.choices);
    }
    offer(fmt::format("*:{}:*:-*", command.name), flag_names);
    if (!command.operands.front().choices.empty())
      offer(fmt::format("2:{}:*", command.name), command.operands.front().choices);
  }
  return fmt::format("{}{}{}", completion_head, cases, completion_tail);
}

}  // namespace orthant::cli
