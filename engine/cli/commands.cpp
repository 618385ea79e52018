#include "engine/cli/commands.hpp"

#include <filesystem>
#include <set>

#include "engine/certify/certify.hpp"
#include "engine/cli/progress.hpp"
#include "engine/flags/generate.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/job_flags.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/prepress_flags.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/lab/bench.hpp"
#include "engine/lab/solver_flag.hpp"
#include "engine/output/files.hpp"
#include "engine/output/method_list.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/exchange.hpp"
#include "engine/verify/verify.hpp"
#include "engine/web/serve.hpp"
#include "instances/error.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/sides.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/rule_file.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

Exit deliver(const Arguments& arguments, const Result& result) {
  write_outputs(arguments, result);
  print(arguments.has("--json") ? result_json(result) : summary(result));
  if (result.statistics && !arguments.has("--json")) print("\n" + statistics_text(*result.statistics));
  return result.has_layout() ? Exit::Success : result.status == Status::Infeasible ? Exit::Impossible : Exit::NoAnswer;
}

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

/// A certificate is about these terms, so whoever checks it must see them.
void tell_borrowed_terms(const std::string& path, Job job) {
  job.items.clear();
  job.rules.clear();
  JsonWriter out;
  write_job(out, job);
  print(printable(fmt::format("{} names no media, so all but its items and rules is taken from the result: {}\n", path,
                              with_single_blanks(out.finish()))));
}

/// A layout is as valid without the backs, or with the sheet turned the other way, so the verifier would not object.
void check_same_sides(const Job& given, const Job& solved) {
  std::set<std::string> two_sided;
  for (const Item& item : solved.items) {
    if (has_back(item)) two_sided.insert(item.id);
  }
  for (const Item& item : given.items) {
    if (!has_back(item) && two_sided.contains(item.id))
      refuse("\"{}\" has a back here, but none in the job; give the result alone, or the same --duplex", item.id);
  }
  if (given.duplex && solved.duplex && given.duplex != solved.duplex) {
    refuse("its sheets turn {}, but the job says {}; say which with --duplex", name_of(*solved.duplex),
           name_of(*given.duplex));
  }
}

/// The sheet turns as the flag says, or else the job, or else the result. A wrong guess would spoil every back.
void settle_turning_edge(const Arguments& arguments, const Json& saved, Job& job) {
  const Json* own = saved.find("job") != nullptr ? saved.at("job").find("duplex") : nullptr;
  if (own != nullptr && arguments.command == "render" && arguments.inputs.size() == 2) {
    Job solved = read_job(saved.at("job"));
    if (arguments.has("--duplex")) solved.duplex.reset();
    check_same_sides(job, solved);
  }
  if (!job.duplex && own != nullptr) job.duplex = parse_turning_edge(own->string());
  if (const auto edge = read_options(arguments).duplex) {
    if (!turning_edge_of(job)) refuse("no item has a back; solve the job again with --duplex");
    job.duplex = edge;
  }
  // A certificate is about the job as it was solved.
  if (arguments.has("--proof")) job.margin = margins_on_both_sides(job);
}

Result saved_result(const Arguments& arguments) {
  const std::string& path = arguments.inputs.back();
  const Json json = at_place(path, [&] { return Json::parse(decoded_text(read_bytes(path))); });
  const auto unit = at_place(path, [&] {
    return json.find("unit") != nullptr ? std::optional(parse_unit(json.at("unit").string())) : std::nullopt;
  });
  std::optional<Job> job;
  if (arguments.inputs.size() == 2) {
    ReadOptions options = read_options(arguments);
    if (unit && !options.unit_given) options.unit = *unit;
    Reading reading = read_inputs({arguments.inputs.front()}, options);
    check_outputs_for(arguments, {}, std::move(reading.files));
    job = std::move(reading.job);
    if (unit) job = converted(std::move(*job), *unit);
    // A cut list names no media or spacings, so those are the result's own.
    if (job->media.empty() && json.find("job") != nullptr) {
      Job own = at_place(path, [&] { return read_job(json.at("job")); });
      if (arguments.has("--proof")) tell_borrowed_terms(arguments.inputs.front(), own);
      own.items = std::move(job->items);
      add_missing_rules(own.rules, job->rules);
      job = std::move(own);
    }
  }
  Result result = at_place(path, [&] { return read_result(json, std::move(job)); });
  at_place(path, [&] { settle_turning_edge(arguments, json, result.job); });
  locate_artwork(result.job, std::filesystem::path(path).parent_path().string(), {});
  return result;
}

Exit invalid(const std::string& fault) {
  print(printable("Invalid: " + fault + ".\n"));
  return Exit::Impossible;
}

/// Runs `step` on a saved result, unless its layout has a fault.
Exit with_checked_result(const Arguments& arguments, const std::function<Exit(const Result&)>& step) {
  std::optional<Result> result;
  try {
    result = saved_result(arguments);
  } catch (const StrangeLayout& strange) {
    return invalid(strange.what());
  }
  const std::string fault = result->has_layout() ? find_fault(*result) : "";
  return fault.empty() ? step(*result) : invalid(fault);
}

Exit run_render(const Arguments& arguments) {
  if (!arguments.has("--output") && !arguments.has("--report") && !arguments.has("--offcuts"))
    refuse("render needs -o FILE, --report FILE.pdf or --offcuts FILE.json");
  check_result_outputs(arguments);
  return with_checked_result(arguments, [&](const Result& result) {
    if (!result.has_layout()) refuse("{}: the result holds no layout", arguments.inputs.back());
    check_outputs_for(arguments, result.job, {});
    write_outputs(arguments, result);
    return Exit::Success;
  });
}

Exit run_verify(const Arguments& arguments) {
  const auto path = arguments.text("--proof");
  return with_checked_result(arguments, [&](const Result& result) {
    const bool checkable_refusal = path && result.status == Status::Infeasible;
    if (!result.has_layout() && !checkable_refusal)
      refuse("{}: the result holds no layout{}", arguments.inputs.back(),
             result.status == Status::Infeasible ? "; its \"no\" can be checked with --proof FILE" : "");
    if (path) {
      const std::string certificate = at_place(*path, [&] { return decoded_text(read_bytes(*path)); });
      if (const auto fault = certificate_fault(result, certificate))
        return invalid(fmt::format("{} does not prove that {}: {}", *path, claim_text(result), *fault));
    }
    print(printable(
        fmt::format("Valid. The result says: {}\n{}", headline(result), trust_lines(result, path.has_value()))));
    return Exit::Success;
  });
}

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

Exit run_methods(const Arguments& arguments) {
  print(arguments.has("--json") ? methods_json()
                                : methods_text(arguments.inputs.empty() ? "" : arguments.inputs.front()));
  return Exit::Success;
}

}  // namespace

std::vector<Subcommand> subcommands() {
  const Flags job = input_flags() + prepress_flags() + job_flags();
  const Flags result =
      result_file_flags() + grouped("Output", {{"--json", "", "Print the result as JSON, and nothing else"}});
  const Flags solving =
      job + search_flags() + result +
      grouped("Output",
              {{"--stats", "", "Report what each search spent and found, and each call of Z3"},
               {"--trace", "FILE", "Write the search's progress as JSON Lines"},
               {"--proof", "FILE", "Write a certificate of the bound or the \"no\"; it gets the same budget again"}});
  const Flags query =
      job + encoding_flags() +
      grouped("Search", {{"--question", "COMMAND", "fit, pack or fill; the default is fit, or pack on an endless roll"},
                         {"--limit", "AMOUNT",
                          "The most length or sheets, or the least value; the default is a greedy layout's"}});
  const Inputs saved{"[JOB] RESULT", "The result, after its job if it is to be checked against that", 1, 2};
  return {
      {"pack", "Place every item on the least material", "list.csv --roll 1600 --gap 5 -o layout.svg", job_inputs(),
       solving + solver_flags(), run_solve},
      {"fit", "Do all items fit on one sheet, and if not, why?", "--sheet A3 --item A5x3 --item 100x140x2",
       job_inputs(), solving + solver_flags(), run_solve},
      {"fill", "Give one sheet the highest value", "--sheet SRA3 --item 85x55xany --bleed 2", job_inputs(),
       solving + solver_flags(), run_solve},
      {"strips", "Plan a print run in strips and repeated nests", "stickers.csv --roll 1370x2000 --gap 3", job_inputs(),
       solving, run_solve},
      {"verify", "Check a saved result", "result.json", saved,
       input_flags() +
           grouped("Input", {{"--proof", "FILE", "Check the bound or the \"no\" too, by this certificate"}}),
       run_verify},
      {"render", "Draw or impose a saved result", "result.json -o nests.pdf", saved,
       input_flags() + result_file_flags(), run_render},
      {"convert", "Write any input as a job file", "list.csv --roll 1600 -o job.json", job_inputs(),
       job + Flags{output_flag("The job file; the default is standard output")}, run_convert},
      generate_command(),
      {"encode", "Write a question for another solver", "job.json --encoding order -o job.cnf", job_inputs(),
       query + grouped("Output", {output_flag("Write .smt2, .cnf, .wcnf, .opb or .mzn; the default is standard output"),
                                  {"--dimacs", "", "Print DIMACS instead of SMT-LIB"}}),
       run_encode},
      {"decode", "Turn a solver's model into a verified layout", "job.json --encoding order --model answer.txt",
       job_inputs(),
       query + grouped("Input", {{"--model", "FILE", "What the solver printed; - is standard input"}}) + result,
       run_decode},
      bench_command(),
      {"methods",
       "List the methods, encodings and parameters",
       "skyline-sa",
       {"NAME", "Explain this method", 0, 1},
       {{"--json", "", "Print the whole table as JSON"}},
       run_methods},
      serve_command()};
}

}  // namespace snug
