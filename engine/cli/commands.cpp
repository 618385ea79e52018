#include "engine/cli/commands.hpp"

#include "engine/flags/generate.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/lab/bench.hpp"
#include "engine/output/files.hpp"
#include "engine/output/method_list.hpp"
#include "engine/web/serve.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

Exit run_convert(const Arguments& arguments) {
  check_outputs(arguments, {".json"});
  const Job job = job_from(arguments);
  validate(job);
  JsonWriter out;
  write_job(out, job);
  const std::string text = out.finish();
  if (!arguments.has("--output")) print(text);
  for (const std::string& path : arguments.all("--output")) write_file(path, text);
  return Exit::Success;
}

Exit run_methods(const Arguments& arguments) {
  print(arguments.has("--json") ? methods_json()
                                : methods_text(arguments.inputs.empty() ? "" : arguments.inputs.front()));
  return Exit::Success;
}

}  // namespace

std::vector<Subcommand> subcommands() {
  const Subcommand convert{"convert",
                           "Write any input as a job file",
                           "list.csv --roll 1600 -o job.json",
                           job_inputs(),
                           all_job_flags() + Flags{output_flag("The job file; the default is standard output")},
                           run_convert};
  const Subcommand methods{"methods",
                           "List the methods, encodings and parameters",
                           "skyline-sa",
                           {"NAME", "Explain this method", 0, 1},
                           {{"--json", "", "Print the whole table as JSON"}},
                           run_methods};
  std::vector<Subcommand> table;
  for (const std::vector<Subcommand>& rows : {solving_commands(),
                                              result_commands(),
                                              {convert, generate_command()},
                                              formula_commands(),
                                              {bench_command(), methods, serve_command()}})
    table.insert(table.end(), rows.begin(), rows.end());
  return table;
}

}  // namespace snug
