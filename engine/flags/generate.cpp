#include "engine/flags/generate.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "engine/flags/outputs.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/output/files.hpp"
#include "engine/output/result_file.hpp"
#include "engine/verify/verify.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

/// The flags are short forms of parameters.
Settings::Values parameters_from(const Arguments& arguments) {
  Settings::Values values = settings_from(arguments);
  if (arguments.has("--sheet") && arguments.has("--roll")) refuse("give --sheet or --roll, not both");
  for (const std::string media : {"sheet", "roll"}) {
    const auto text = arguments.text("--" + media);
    if (!text) continue;
    const std::vector<Measure> sides = at_place("--" + media, [&] { return parse_dimensions(*text); });
    if (sides.size() > 2 || (media == "sheet" && sides.size() < 2)) refuse("--{}: expected WIDTHxHEIGHT", media);
    values["media"] = media;
    values["width"] = sides[0].in(Unit::Millimetre).text();
    if (sides.size() == 2) values["height"] = sides[1].in(Unit::Millimetre).text();
  }
  for (const std::string name : {"count", "class"}) {
    if (const auto text = arguments.text("--" + name)) values[name] = *text;
  }
  const Parameters& known = find_generator(arguments.inputs.front()).parameters;
  for (const auto& [flag, name, value] : {std::array{"--guillotine", "guillotine", "on"},
                                          {"--rotate", "rotate", "on"},
                                          {"--no-rotate", "rotate", "off"}}) {
    if (arguments.has(flag) && std::ranges::count(known, name, &Parameter::name) != 0) values[name] = value;
  }
  return values;
}

/// A layout without waste is optimal: area alone is its bound.
Result solution_of(const Generated& made) {
  if (!made.solution) refuse("--solution: only exact-fit jobs are made with their layout");
  const Medium& medium = made.job.media.front();
  Result result{.job = made.job, .command = made.command, .stopped = Stopped::Proved, .method = "generate"};
  result.found_by = "generate";
  result.bound_by = "area";
  result.bound = medium.roll ? made.solution->nests.front().length : medium.width * medium.length.value_or(Decimal());
  adopt_plan(result, *made.solution);
  return result;
}

std::string kinds_text() {
  std::string text;
  for (const Generator& generator : generators()) {
    text += fmt::format("{}{}: {}\n", text.empty() ? "" : "\n", generator.name, generator.help);
    for (const Parameter& parameter : generator.parameters) {
      const std::string choices = parameter.choices.empty() ? "" : " (" + joined(parameter.choices, ", ") + ")";
      text += fmt::format("  {:<18} {}{}\n", parameter.name + "=" + parameter.initial, parameter.help, choices);
    }
  }
  return text;
}

Exit run_generate(const Arguments& arguments) {
  if (arguments.inputs.empty()) {
    print(kinds_text());
    return Exit::Success;
  }
  Arguments files{.values = {{"--output", arguments.all("--output")}}};
  for (const std::string& path : arguments.all("--solution")) {
    if (std::ranges::count(arguments.all("--output"), path) != 0) refuse("{}: -o and --solution name one file", path);
    files.values["--output"].push_back(path);
  }
  check_outputs(files, {".json"});
  const Generated made = generated_from(arguments);
  if (const auto path = arguments.text("--solution")) write_file(*path, result_json(solution_of(made)));
  JsonWriter out;
  write_job(out, made.job);
  const std::string text = out.finish();
  if (!arguments.has("--output")) print(text);
  for (const std::string& path : arguments.all("--output")) write_file(path, text);
  return Exit::Success;
}

}  // namespace

Generated generated_from(const Arguments& arguments) {
  if (arguments.inputs.empty()) refuse("give a kind; snug generate lists them");
  const std::uint64_t seed = arguments.whole("--seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(1);
  Generated made = generate(arguments.inputs.front(), parameters_from(arguments), seed);
  made.job.guillotine = made.job.guillotine || arguments.has("--guillotine");
  return made;
}

Subcommand generate_command() {
  return {"generate",
          "Make a job from a seed",
          "exact-fit --sheet 120x110 --count 60 --seed 7 -o job.json --solution layout.json",
          {"KIND", "Without one, the kinds and their parameters are listed", 0, 1},
          {{"--seed", "N", "The same seed gives the same job; the default is 1"},
           {"--count", "N", "How many items"},
           {"--sheet", "WxH", "Sheets of this size"},
           {"--roll", "W[xLENGTH]", "A roll of this width"},
           {"--class", "N", "Which of the ten classes"},
           {"--guillotine", "", "The job asks for edge-to-edge cuts"},
           {"--rotate", "", "Items may turn"},
           {"--no-rotate", "", "No item may turn"},
           {"--set", "KEY=VALUE", "A parameter of the kind; may be repeated", kRepeated},
           output_flag("The job file; the default is standard output"),
           {"--solution", "FILE", "Write the layout that the pieces were cut from, as a result", false, "Output"}},
          run_generate};
}

}  // namespace snug
