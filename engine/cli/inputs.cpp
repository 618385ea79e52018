#include "engine/cli/inputs.hpp"

#include <algorithm>
#include <utility>

#include "engine/cli/job_flags.hpp"
#include "engine/cli/terminal.hpp"
#include "instances/error.hpp"
#include "instances/readers/input.hpp"
#include "instances/readers/job_file.hpp"

namespace snug {
namespace {

/// Everything but the items, as text that can be compared.
std::string settings_of(Job job) {
  job.items.clear();
  JsonWriter out;
  write_job(out, job);
  return out.finish();
}

/// The first file's unit stands, unless one is given. So do the media and spacings of the one file that has any.
Reading read_files(const std::vector<std::string>& paths, std::optional<Unit> unit) {
  Reading all;
  for (const std::string& path : paths) {
    Reading reading = read_input(path, unit.value_or(Unit::Millimetre));
    if (!unit) unit = reading.job.unit;
    all.job.unit = *unit;
    Job job = converted(std::move(reading.job), *unit);
    for (const std::string& note : reading.notes) all.notes.push_back(fmt::format("{}: {}", path, note));
    std::vector<Item> items = std::exchange(all.job.items, {});
    std::ranges::move(std::exchange(job.items, {}), std::back_inserter(items));
    const std::string plain = settings_of({*unit});
    if (settings_of(all.job) == plain) {
      all.job = std::move(job);
    } else if (settings_of(job) != plain && settings_of(job) != settings_of(all.job)) {
      refuse("{}: its media or spacings differ from those of an earlier file", path);
    }
    all.job.items = std::move(items);
  }
  all.job.unit = unit.value_or(Unit::Millimetre);
  return all;
}

}  // namespace

Inputs job_inputs() { return {"FILE", "Job files or cut lists; - is standard input"}; }

Flags input_flags() {
  return grouped("Input",
                 {{"--unit", "UNIT", "Of the result, and of lengths that name none: mm, cm, m, in, pt or none"}});
}

Reading assemble_job(const Arguments& arguments) {
  std::optional<Unit> unit;
  if (const auto text = arguments.text("--unit")) unit = at_place("--unit", [&] { return parse_unit(*text); });
  Reading reading = read_files(arguments.inputs, unit);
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
