// Writes the manual page and the shells' completions from the command table.

#include <set>

#include "encodings/rectangles/encoding.hpp"
#include "engine/cli/commands.hpp"
#include "engine/output/files.hpp"
#include "engine/solve/methods.hpp"
#include "engine/version.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

std::string roff(const std::string& text) {
  return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq");
}

std::string manual_page() {
  std::string page = fmt::format(R"(.TH SNUG 1 "" "snug {}"
.SH NAME
snug \- place rectangles and shapes on sheets and rolls with the least material
.SH SYNOPSIS
.B snug
.I COMMAND
[\fIINPUT\fR...] [\fIFLAG\fR...]
.SH DESCRIPTION
Snug packs a job, verifies the layout, and says how good it is: proved optimal, or how far from a proved bound.
An input is a job file, a cut list, artwork, a drawing, a benchmark file, or a folder of those.
.SH COMMANDS
)",
                                 version());
  std::set<std::string> described;
  for (const Subcommand& command : subcommands()) {
    page += fmt::format(".SS {} {}\n{}\n.PP\n.EX\n{}\n.EE\n", command.name, command.inputs.type, roff(command.help),
                        roff("snug " + command.name + " " + command.example));
    std::vector<std::string> as_above;
    for (const Flag& flag : command.flags) {
      if (described.insert(flag.name + flag.help).second) {
        page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n",
                            roff((flag.letter.empty() ? "" : flag.letter + ", ") + flag.name), roff(flag.type),
                            roff(flag.help));
      } else {
        as_above.push_back(flag.name);
      }
    }
    if (!as_above.empty()) page += ".PP\nAs above: " + roff(joined(as_above, ", ")) + ".\n";
  }
  return page + R"(.SH EXIT STATUS
0: a layout was found, or is valid.
1: proved impossible, or invalid.
2: bad input or usage.
3: no answer within the budget.
4: a failure of the program or the machine.
.SH SEE ALSO
The manual in share/doc/snug, beside this page.
)";
}

template <class Table>
std::string names_in(const Table& table) {
  std::string names;
  for (const auto& row : table) names += (names.empty() ? "" : " ") + std::string(row.name);
  return names;
}

std::string bash_completion() {
  std::string cases;
  for (const Subcommand& command : subcommands())
    cases += fmt::format("      {}) words='{} --help' ;;\n", command.name, names_in(command.flags));
  return fmt::format(R"(_snug() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} words=
  if ((COMP_CWORD == 1)); then
    words='{} --help --version'
  elif [[ $before == --method ]]; then
    words='{}'
  elif [[ $before == --encoding ]]; then
    words='{}'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _snug snug
)",
                     names_in(subcommands()), names_in(methods()), names_in(encodings()), cases);
}

std::string zsh_completion() {
  const auto quoted = [](const std::string& text) {
    return replaced(replaced(replaced(replaced(text, "'", "'\\''"), "[", "\\["), "]", "\\]"), ":", "\\:");
  };
  std::string commands;
  std::string cases;
  for (const Subcommand& command : subcommands()) {
    commands += fmt::format(" '{}:{}'", command.name, quoted(command.help));
    cases += fmt::format("  {}) _arguments '*:file:_files'", command.name);
    for (const Flag& flag : command.flags) {
      const std::string values = flag.name == "--method"     ? "(" + names_in(methods()) + ")"
                                 : flag.name == "--encoding" ? "(" + names_in(encodings()) + ")"
                                                             : "_files";
      cases += fmt::format(" \\\n    '{}{}[{}]{}'", flag.repeated ? "*" : "", flag.name, quoted(flag.help),
                           flag.type.empty() ? "" : ":" + quoted(flag.type) + ":" + values);
    }
    cases += " ;;\n";
  }
  return fmt::format(
      "#compdef snug\nlocal -a commands=({} )\nif ((CURRENT == 2)); then\n  _describe command commands\n  return\nfi\n"
      "shift words\n((CURRENT--))\ncase $words[1] in\n{}esac\n",
      commands, cases);
}

}  // namespace
}  // namespace snug

int main() {
  snug::write_file("snug.1", snug::manual_page());
  snug::write_file("snug.bash", snug::bash_completion());
  snug::write_file("_snug", snug::zsh_completion());
}
