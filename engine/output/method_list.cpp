#include "engine/output/method_list.hpp"

#include "encodings/rectangles/encoding.hpp"
#include "engine/solve/methods.hpp"
#include "engine/solve/roster.hpp"
#include "instances/job/words.hpp"
#include "instances/model/constraints.hpp"

namespace snug {
namespace {

constexpr std::array<std::string_view, 6> kPhaseNames{"first", "bound", "opening", "improve", "prove", "closing"};

std::string roster_text() {
  std::string text =
      fmt::format("\nIts searches:\n  {:<18} {:<8} {:<11} {}\n", "name", "phase", "switch", "what it does");
  for (const RosterRow& row : roster()) {
    text += fmt::format("  {:<18} {:<8} {:<11} {}\n", row.name, kPhaseNames[static_cast<int>(row.phase)], row.setting,
                        row.summary);
    if (!row.keeps.empty()) text += fmt::format("{:42}keeps to {}\n", "", joined(names_of(row.keeps), ", "));
  }
  return text;
}

void write_roster(JsonWriter& out) {
  out.key("roster").array();
  for (const RosterRow& row : roster()) {
    out.inline_object().key("name").string(row.name).key("phase").string(kPhaseNames[static_cast<int>(row.phase)]);
    if (!row.setting.empty()) out.key("switch").string(row.setting);
    out.key("summary").string(row.summary).key("keeps").array();
    for (const std::string& name : names_of(row.keeps)) out.string(name);
    out.end().end();
  }
  out.end();
}

std::string describe(const Method& method) {
  std::vector<std::string> commands;
  commands.reserve(method.commands.size());
  for (const Command command : method.commands) commands.emplace_back(name_of(command));
  std::string text = fmt::format("{}: {}\nAnswers {}.\n", method.name, method.summary, joined(commands, ", "));
  for (const Parameter& parameter : method.parameters) {
    const std::string range = parameter.choices.empty() ? fmt::format("{} to {}", parameter.least, parameter.most)
                                                        : joined(parameter.choices, ", ");
    text += fmt::format("  {:<26} {} ({})\n", parameter.name + "=" + parameter.initial, parameter.help, range);
  }
  return method.alone ? text : text + roster_text();
}

}  // namespace

void write_parameter(JsonWriter& out, const Parameter& parameter) {
  out.inline_object()
      .key("name")
      .string(parameter.name)
      .key("default")
      .string(parameter.initial)
      .key("help")
      .string(parameter.help);
  if (parameter.choices.empty()) {
    out.key("min").real(parameter.least).key("max").real(parameter.most).key("whole").boolean(parameter.whole);
  } else {
    out.key("choices").array();
    for (const std::string& choice : parameter.choices) out.string(choice);
    out.end();
  }
  out.end();
}

std::string methods_text(const std::string& name) {
  if (!name.empty()) return describe(find_method(name));
  std::string text = "Methods (--method NAME)\n";
  for (const Method& method : methods()) {
    text += fmt::format("  {:<14} {}\n", method.name, method.summary);
    std::string line;
    for (const Parameter& parameter : method.parameters) {
      if (line.size() > 75) {
        text += fmt::format("{:<16}{}\n", "", line);
        line.clear();
      }
      line += fmt::format(" {}={}", parameter.name, parameter.initial);
    }
    if (!line.empty()) text += fmt::format("{:<16}{}\n", "", line);
  }
  text += "\nEncodings (--encoding NAME)\n";
  for (const Encoding& encoding : encodings()) text += fmt::format("  {:<14} {}\n", encoding.name, encoding.summary);
  return text + "\n`snug methods NAME` explains a method's parameters. Change one with --set KEY=VALUE.\n";
}

std::string methods_json() {
  JsonWriter out;
  out.object().key("methods").array();
  for (const Method& method : methods()) {
    out.object().key("name").string(method.name).key("summary").string(method.summary).key("commands").array();
    for (const Command command : method.commands) out.string(name_of(command));
    out.end().key("parameters").array();
    for (const Parameter& parameter : method.parameters) write_parameter(out, parameter);
    out.end();
    if (!method.alone) write_roster(out);
    out.end();
  }
  out.end().key("encodings").array();
  for (const Encoding& encoding : encodings())
    out.inline_object().key("name").string(encoding.name).key("summary").string(encoding.summary).end();
  return out.end().end().finish();
}

}  // namespace snug
