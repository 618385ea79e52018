#include "engine/cli/commands.hpp"

#include <algorithm>
#include <csignal>
#include <cstring>
#include <ctime>

#include "engine/cli/job_flags.hpp"
#include "engine/cli/progress.hpp"
#include "engine/exchange.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/files.hpp"
#include "engine/output/method_list.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/output/svg.hpp"
#include "engine/verify.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/readers/input.hpp"
#include "instances/readers/job_file.hpp"
#include "instances/readers/text_file.hpp"

namespace snug {
namespace {

std::atomic<bool> interrupted = false;

/// The first Ctrl-C ends the search with the best layout so far, and a later one ends the program. One that follows
/// at once does not count, since `timeout` and some shells send every signal twice.
void on_interrupt(int signal) {
  static std::atomic<std::time_t> first = 0;
  std::time_t earlier = 0;
  const std::time_t now = std::time(nullptr);
  if (!first.compare_exchange_strong(earlier, now) && now - earlier > 1) std::_Exit(128 + signal);
  interrupted = true;
}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::runtime_error(fmt::format("standard output cannot be written: {}", std::strerror(errno)));
  }
}

void tell(std::string_view text) { std::fputs(printable(text).c_str(), stderr); }

void check_outputs(const Arguments& arguments, const std::vector<std::string>& extensions) {
  std::vector<std::string> inputs = arguments.inputs;
  inputs.push_back(arguments.model);
  for (const std::string& path : arguments.outputs) {
    const std::string extension = extension_of(path);
    if (std::ranges::count(extensions, extension) == 0) {
      const bool planned = extension == ".pdf" || extension == ".dxf";
      refuse("{}: {}; use {}", path, planned ? extension + " is not supported yet" : "the extension is not known",
             joined(extensions, ", "));
    }
    check_writable(path, inputs);
  }
  if (arguments.trace) check_writable(*arguments.trace, inputs);
}

void check_result_outputs(const Arguments& arguments) { check_outputs(arguments, {".json", ".csv", ".svg"}); }

Job job_from(const Arguments& arguments) {
  Reading reading = assemble_job(arguments);
  for (const std::string& note : reading.notes) tell("Note: " + note + "\n");
  return std::move(reading.job);
}

Settings::Values settings_from(const Arguments& arguments) {
  Settings::Values values;
  for (const std::string& setting : arguments.settings) {
    const auto equals = setting.find('=');
    if (equals == std::string::npos) refuse("--set {}: expected KEY=VALUE", setting);
    values[setting.substr(0, equals)] = setting.substr(equals + 1);
  }
  return values;
}

/// Without a layout only the JSON is written, so that no earlier drawing is replaced by an empty one.
void write_outputs(const Arguments& arguments, const Result& result) {
  for (const std::string& path : arguments.outputs) {
    const std::string extension = extension_of(path);
    if (extension != ".json" && !result.has_layout()) {
      tell(fmt::format("Did not write {}: there is no layout.\n", path));
      continue;
    }
    write_file(path, extension == ".json"  ? result_json(result)
                     : extension == ".csv" ? result_csv(result)
                                           : result_svg(result));
    if (!arguments.json) tell(fmt::format("Wrote {}\n", path));
  }
}

Exit deliver(const Arguments& arguments, const Result& result) {
  write_outputs(arguments, result);
  print(arguments.json ? result_json(result) : summary(result));
  if (result.solver_calls && !arguments.json) print("\n" + solver_table(*result.solver_calls));
  return result.has_layout() ? Exit::Success : result.status == Status::Infeasible ? Exit::Impossible : Exit::NoAnswer;
}

Exit run_solve(const Arguments& arguments) {
  Options options{arguments.method,  arguments.encoding, settings_from(arguments), arguments.effort, arguments.time,
                  arguments.threads, arguments.seed};
  options.statistics = arguments.stats;
  options.interrupt = &interrupted;
  check_result_outputs(arguments);
  const Job job = job_from(arguments);
  catch_interrupts();
  const Result result = [&] {
    ProgressLine line(options.start, arguments.trace.has_value());
    options.progress = [&](const Progress& progress) { line.update(progress); };
    Result solved = solve(job, parse_command(arguments.command), options);
    if (arguments.trace) write_file(*arguments.trace, line.trace());
    return solved;
  }();
  return deliver(arguments, result);
}

Result saved_result(const Arguments& arguments) {
  const std::string& path = arguments.inputs.back();
  const Json json = at_place(path, [&] { return Json::parse(decoded_text(read_bytes(path))); });
  const auto unit = at_place(path, [&] {
    return json.find("unit") != nullptr ? std::optional(parse_unit(json.at("unit").string())) : std::nullopt;
  });
  std::optional<Job> job;
  if (arguments.inputs.size() == 2) {
    job = read_input(arguments.inputs.front(), unit.value_or(Unit::Millimetre)).job;
    if (unit) job = converted(std::move(*job), *unit);
    // A cut list names no media or spacings, so those are the result's own.
    if (job->media.empty() && json.find("job") != nullptr) {
      Job own = at_place(path, [&] { return read_job(json.at("job")); });
      own.items = std::move(job->items);
      job = std::move(own);
    }
  }
  return at_place(path, [&] { return read_result(json, std::move(job)); });
}

Exit run_verify_or_render(const Arguments& arguments) {
  const bool render = arguments.command == "render";
  if (render && arguments.outputs.empty()) refuse("render needs -o FILE");
  check_result_outputs(arguments);
  std::string fault;
  try {
    const Result result = saved_result(arguments);
    if (!result.has_layout()) refuse("{}: the result holds no layout", arguments.inputs.back());
    fault = find_fault(result);
    if (fault.empty()) {
      write_outputs(arguments, result);
      if (!render) print(printable("Valid. The result says: " + headline(result) + "\n"));
      return Exit::Success;
    }
  } catch (const StrangeLayout& strange) {
    fault = strange.what();
  }
  print(printable("Invalid: " + fault + ".\n"));
  return Exit::Impossible;
}

Exit run_convert(const Arguments& arguments) {
  check_outputs(arguments, {".json"});
  const Job job = job_from(arguments);
  validate(job);
  JsonWriter out;
  write_job(out, job);
  const std::string text = out.finish();
  if (arguments.outputs.empty()) print(text);
  for (const std::string& path : arguments.outputs) write_file(path, text);
  return Exit::Success;
}

Query query_from(const Arguments& arguments, const Job& job) {
  const bool roll = !job.media.empty() && job.media.front().roll;
  Query query{roll && !job.media.front().length ? Command::Pack : Command::Fit,
              {},
              arguments.encoding,
              settings_from(arguments)};
  if (arguments.question) query.command = at_place("--question", [&] { return parse_command(*arguments.question); });
  if (arguments.limit) query.limit = at_place("--limit", [&] { return parse_measure(*arguments.limit).in(job.unit); });
  return query;
}

Exit run_encode(const Arguments& arguments) {
  check_outputs(arguments, {".smt2", ".cnf"});
  const Job job = job_from(arguments);
  const auto text = [&](bool dimacs) {
    return encode(job, query_from(arguments, job), dimacs ? FormulaFormat::Dimacs : FormulaFormat::SmtLib);
  };
  if (arguments.outputs.empty()) print(text(arguments.dimacs));
  for (const std::string& path : arguments.outputs) write_file(path, text(extension_of(path) == ".cnf"));
  return Exit::Success;
}

Exit run_decode(const Arguments& arguments) {
  check_result_outputs(arguments);
  const Job job = job_from(arguments);
  const std::string answer = at_place(arguments.model, [&] { return decoded_text(read_bytes(arguments.model)); });
  return deliver(arguments, decode(job, query_from(arguments, job), answer));
}

}  // namespace

Exit run_command(const Arguments& arguments) {
  const std::string& command = arguments.command;
  if (command == "verify" || command == "render") return run_verify_or_render(arguments);
  if (command == "convert") return run_convert(arguments);
  if (command == "encode") return run_encode(arguments);
  if (command == "decode") return run_decode(arguments);
  if (command != "methods") return run_solve(arguments);
  print(arguments.json ? methods_json() : methods_text(arguments.inputs.empty() ? "" : arguments.inputs.front()));
  return Exit::Success;
}

}  // namespace snug
