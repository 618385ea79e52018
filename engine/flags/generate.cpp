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
#include "instances/generators/suites.hpp"
#include "instances/job/words.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

/// The flags are short forms of parameters.
Settings::Values parameters_from(const Arguments& arguments, std::string_view kind) {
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
  const Parameters& known = find_generator(kind).parameters;
  for (const auto& [flag, name, value] : {std::array{"--guillotine", "guillotine", "on"},
                                          {"--rotate", "rotate", "on"},
                                          {"--no-rotate", "rotate", "off"}}) {
    if (arguments.has(flag) && std::ranges::count(known, name, &Parameter::name) != 0) values[name] = value;
  }
  return values;
}

/// Nothing if the arguments name a kind instead.
const Suite* suite_from(const Arguments& arguments) {
  const auto name = arguments.text("--suite");
  if (name.has_value() != arguments.inputs.empty()) refuse("give a kind or --suite NAME; snug generate lists them");
  return name ? &find_suite(*name) : nullptr;
}

Generated generated_by_seed(const Arguments& arguments, std::uint64_t seed) {
  const Suite* suite = suite_from(arguments);
  const std::string& kind = suite != nullptr ? suite->kind : arguments.inputs.front();
  Settings::Values values = parameters_from(arguments, kind);
  if (suite != nullptr) values.merge(suite->values_for(seed));
  Generated made = generate(kind, values, seed);
  made.job.guillotine = made.job.guillotine || arguments.has("--guillotine");
  if (made.job.guillotine && made.job.has_shapes())
    refuse("--guillotine: only rectangles can be cut from edge to edge");
  return made;
}

/// The planted layout, checked, with the bound that area alone gives.
Result solution_of(const Generated& made) {
  if (!made.solution) refuse("--solution: only exact-fit, orders, gangs and labels jobs are made with their layout");
  const Medium& medium = made.job.media.front();
  Result result{.job = made.job, .command = made.command, .method = "generate"};
  result.found_by = "generate";
  result.bound_by = "area";
  result.bound =
      made.command == Command::Fill ? medium.width * medium.length.value_or(Decimal()) : material_by_area(made.job);
  adopt_plan(result, *made.solution);
  if (result.settled()) result.stopped = Stopped::Proved;
  return result;
}

/// A case on each line.
std::string suite_text(const Arguments& arguments, const Suite& suite) {
  const int cases = static_cast<int>(arguments.whole("--cases", 1, 10'000).value_or(suite.cases));
  std::string text;
  for (int seed = 1; seed <= cases; ++seed) {
    const Generated made = generated_by_seed(arguments, seed);
    JsonWriter out;
    out.inline_object().key("name").string(fmt::format("{}-{:02}", suite.name, seed));
    out.key("command").string(name_of(made.command));
    write_job(out.key("job"), made.job);
    out.key("known").object().key("floor").number(material_by_area(made.job));
    if (made.solution) out.key("reached").number(*solution_of(made).value);
    text += out.end().end().finish();
  }
  return text;
}

std::string job_text(const Arguments& arguments) {
  const Generated made = generated_from(arguments);
  if (const auto path = arguments.text("--solution")) write_file(*path, result_json(solution_of(made)));
  JsonWriter out;
  write_job(out, made.job);
  return out.finish();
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
  text += "\nWhole sets, by --suite NAME:\n";
  for (const Suite& suite : suites())
    text += fmt::format("  {:<18} {} jobs: {}\n", suite.name, suite.cases, suite.help);
  return text;
}

Exit run_generate(const Arguments& arguments) {
  if (arguments.inputs.empty() && !arguments.has("--suite")) {
    print(kinds_text());
    return Exit::Success;
  }
  Arguments files{.values = {{"--output", arguments.all("--output")}}};
  for (const std::string& path : arguments.all("--solution")) {
    if (std::ranges::count(arguments.all("--output"), path) != 0) refuse("{}: -o and --solution name one file", path);
    files.values["--output"].push_back(path);
  }
  const Suite* suite = arguments.has("--seed") ? nullptr : suite_from(arguments);
  if (suite != nullptr && arguments.has("--solution")) refuse("--solution is for one job; choose it with --seed N");
  check_outputs(files, {suite != nullptr ? ".jsonl" : ".json"});
  const std::string text = suite != nullptr ? suite_text(arguments, *suite) : job_text(arguments);
  if (!arguments.has("--output")) print(text);
  for (const std::string& path : arguments.all("--output")) write_file(path, text);
  return Exit::Success;
}

}  // namespace

Generated generated_from(const Arguments& arguments) {
  if (suite_from(arguments) != nullptr && !arguments.has("--seed")) refuse("choose one job of the suite with --seed N");
  if (arguments.has("--cases")) refuse("--cases is for a whole --suite, without --seed");
  return generated_by_seed(arguments,
                           arguments.whole("--seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(1));
}

Subcommand generate_command() {
  return {"generate",
          "Make a job from a seed",
          "exact-fit --sheet 120x110 --count 60 --seed 7 -o job.json --solution layout.json",
          {"KIND", "Without one, the kinds and their parameters are listed", 0, 1},
          {{"--seed", "N", "The same seed gives the same job; the default is 1"},
           {"--suite", "NAME", "Instead of a kind: a whole set as JSON Lines, or with --seed that job of it"},
           {"--cases", "N", "How many jobs the suite has, with the seeds 1 to N"},
           {"--count", "N", "How many items"},
           {"--sheet", "WxH", "Sheets of this size"},
           {"--roll", "W[xLENGTH]", "A roll of this width"},
           {"--class", "N", "Which of the ten classes"},
           {"--guillotine", "", "The job asks for edge-to-edge cuts"},
           {"--rotate", "", "Items may turn"},
           {"--no-rotate", "", "No item may turn"},
           {"--set", "KEY=VALUE", "A parameter of the kind; may be repeated", kRepeated},
           output_flag("The job file, or a suite's .jsonl; the default is standard output"),
           {"--solution", "FILE", "Write the layout that the job was made from, as a result", false, "Output"}},
          run_generate};
}

}  // namespace snug
