#include <filesystem>

#include "engine/certify/certify.hpp"
#include "engine/cli/batch.hpp"
#include "engine/cli/commands.hpp"
#include "engine/cli/progress.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/job_flags.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/prepress_flags.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/lab/solver_flag.hpp"
#include "engine/output/files.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"

namespace snug {
namespace {

/// The result has been delivered by now, and its exit status stands whether or not there is a certificate.
void deliver_certificate(const Result& result, Options options, const std::string& path) {
  options.start = Budget::Clock::now();
  const Certificate certificate = certify(result, options);
  if (certificate.text.empty()) {
    const bool stale = std::filesystem::is_regular_file(path);
    return tell(printable(fmt::format("Did not write {}: {}.{}\n", path, certificate.why_not,
                                      stale ? " The file there is from an earlier run." : "")));
  }
  write_file(path, certificate.text);
  tell(printable(fmt::format("Wrote {}: a certificate that {}.\n", path, claim_text(result))));
}

Exit run_solve(const Arguments& arguments) {
  if (arguments.has("--batch")) return answer_batch(arguments, catch_interrupts(), print);
  Options options = options_from(arguments);
  const auto solver = solver_from(arguments);
  const auto trace = arguments.text("--trace");
  options.statistics = arguments.has("--stats");
  check_result_outputs(arguments);
  const Job job = job_from(arguments);
  options.interrupt = &catch_interrupts();
  const Result result = [&] {
    ProgressLine line(options.start, trace.has_value());
    options.progress = [&](const Progress& progress) { line.update(progress); };
    Result solved = solver(job, parse_command(arguments.command), options);
    if (trace) write_file(*trace, line.trace());
    return solved;
  }();
  const Exit exit = deliver(arguments, result);
  if (const auto path = arguments.text("--proof")) deliver_certificate(result, options, *path);
  return exit;
}

}  // namespace

Exit deliver(const Arguments& arguments, const Result& result) {
  write_outputs(arguments, result);
  print(arguments.has("--json") ? result_json(result) : summary(result));
  if (result.statistics && !arguments.has("--json")) print("\n" + statistics_text(*result.statistics));
  return result.has_layout() ? Exit::Success : result.status == Status::Infeasible ? Exit::Impossible : Exit::NoAnswer;
}

Flags all_job_flags() { return input_flags() + prepress_flags() + job_flags(); }

Flags delivery_flags() {
  return result_file_flags() + grouped("Output", {{"--json", "", "Print the result as JSON, and nothing else"}});
}

std::vector<Subcommand> solving_commands() {
  const Flags solving =
      all_job_flags() + search_flags() + delivery_flags() +
      grouped("Output",
              {{"--stats", "", "Report what each search spent and found, and each call of Z3"},
               {"--trace", "FILE", "Write the search's progress as JSON Lines"},
               {"--proof", "FILE", "Write a certificate of the bound or the \"no\"; it gets the same budget again"},
               {"--batch", "", "Read a job from each line of JSON, and print a result on a line for each"}});
  return {{"pack", "Place every item on the least material", "list.csv --roll 1600 --gap 5 -o layout.svg", job_inputs(),
           solving + solver_flags(), run_solve},
          {"fit", "Do all items fit on one sheet, and if not, why?", "--sheet A3 --item A5x3 --item 100x140x2",
           job_inputs(), solving + solver_flags(), run_solve},
          {"fill", "Give one sheet the highest value", "--sheet SRA3 --item 85x55xany --bleed 2", job_inputs(),
           solving + solver_flags(), run_solve},
          {"strips", "Plan a print run in strips and repeated nests", "stickers.csv --roll 1370x2000 --gap 3",
           job_inputs(), solving, run_solve}};
}

}  // namespace snug
