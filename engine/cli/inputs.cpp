#include "engine/cli/inputs.hpp"

#include "engine/cli/job_flags.hpp"
#include "engine/cli/terminal.hpp"
#include "instances/job/words.hpp"
#include "instances/readers/benchmarks/formats.hpp"
#include "instances/readers/lists/cut_list.hpp"
#include "instances/readers/input.hpp"

namespace snug {

Inputs job_inputs() { return {"FILE", "Job files or cut lists; - is standard input"}; }

Flags input_flags() {
  return grouped("Input",
                 {{"--unit", "UNIT", "Of the result, and of lengths that name none: mm, cm, m, in, pt or none"},
{"--format", "NAME", "What a benchmark file does not say: " + joined(format_names(), ", ")},
{"--pick", "NAME", "Which case of a benchmark set"}});
}

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options;
  options.unit_given = arguments.has("--unit");
  options.unit = at_place("--unit", [&] { return parse_unit(arguments.text("--unit").value_or("mm")); });
  options.format = arguments.text("--format").value_or("");
  at_place("--format", [&] { parse_format(options.format); });
  options.pick = arguments.text("--pick").value_or("");
  return options;
}

Reading assemble_job(const Arguments& arguments) {
  Reading reading = read_inputs(arguments.inputs, read_options(arguments));
  apply_job_flags(arguments, reading.job);
  if (reading.job.items.empty()) refuse("there are no items; give a cut list, a job file with items, or --item WxH");
  if (arguments.inputs.size() + arguments.all("--item").size() > 1 && number_repeated_ids(reading.job.items) &&
      !arguments.inputs.empty()) {
    reading.notes.emplace_back("items that share an id were numbered");
  }
  return reading;
}

Job job_from(const Arguments& arguments) {
  Reading reading = assemble_job(arguments);
  for (const std::string& note : reading.notes) tell("Note: " + note + "\n");
  return std::move(reading.job);
}

}  // namespace snug
