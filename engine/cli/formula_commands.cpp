#include "engine/cli/commands.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/output/files.hpp"
#include "engine/solve/exchange.hpp"
#include "instances/error.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

Query query_from(const Arguments& arguments, const Job& job) {
  const bool roll = !job.media.empty() && job.media.front().roll;
  Query query{roll && !job.media.front().length ? Command::Pack : Command::Fit,
              {},
              arguments.text("--encoding").value_or("auto"),
              settings_from(arguments)};
  if (const auto question = arguments.text("--question"))
    query.command = at_place("--question", [&] { return parse_command(*question); });
  if (const auto limit = arguments.text("--limit"))
    query.limit = at_place("--limit", [&] { return parse_measure(*limit).in(job.unit); });
  return query;
}

Exit run_encode(const Arguments& arguments) {
  check_outputs(arguments, formula_extensions());
  const Job job = job_from(arguments);
  const Query query = query_from(arguments, job);
  const std::vector<std::string>& paths = arguments.all("--output");
  if (paths.empty())
    print(encode(job, query, arguments.has("--dimacs") ? FormulaFormat::Dimacs : FormulaFormat::SmtLib));
  // If one format refuses the job, no file is written.
  std::vector<std::string> texts;
  texts.reserve(paths.size());
  for (const std::string& path : paths) texts.push_back(encode(job, query, formula_format(extension_of(path))));
  for (int index = 0; index < size_of(paths); ++index) write_file(paths[index], texts[index]);
  return Exit::Success;
}

Exit run_decode(const Arguments& arguments) {
  const std::string model = arguments.text("--model").value_or("");
  if (model.empty()) refuse("decode needs --model FILE");
  check_result_outputs(arguments);
  const Job job = job_from(arguments);
  const std::string answer = at_place(model, [&] { return decoded_text(read_bytes(model)); });
  const Result result = decode(job, query_from(arguments, job), answer, model == "-" ? "standard input" : model);
  if (result.has_layout() && !result.reason.empty()) tell("Note: " + result.reason + "\n");
  return deliver(arguments, result);
}

}  // namespace

std::vector<Subcommand> formula_commands() {
  const Flags query =
      all_job_flags() + encoding_flags() +
      grouped("Search", {{"--question", "COMMAND", "fit, pack or fill; the default is fit, or pack on an endless roll"},
                         {"--limit", "AMOUNT",
                          "The most length or sheets, or the least value; the default is a greedy layout's"}});
  return {
      {"encode", "Write a question for another solver", "job.json --encoding order -o job.cnf", job_inputs(),
       query + grouped("Output", {output_flag("Write .smt2, .cnf, .wcnf, .opb or .mzn; the default is standard output"),
                                  {"--dimacs", "", "Print DIMACS instead of SMT-LIB"}}),
       run_encode},
      {"decode", "Turn a solver's model into a verified layout", "job.json --encoding order --model answer.txt",
       job_inputs(),
       query + grouped("Input", {{"--model", "FILE", "What the solver printed; - is standard input"}}) +
           delivery_flags(),
       run_decode}};
}

}  // namespace snug
