#include "engine/web/worker/tasks.hpp"

#include <sys/prctl.h>

#include <algorithm>
#include <csignal>

#include "engine/certify/certify.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/formats.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/process_limits.hpp"
#include "engine/solve/methods.hpp"
#include "engine/verify/verify.hpp"
#include "engine/web/jobs/child.hpp"
#include "engine/web/jobs/limits.hpp"
#include "engine/web/worker/importing.hpp"
#include "engine/web/worker/live.hpp"
#include "engine/web/worker/picture.hpp"
#include "engine/web/worker/request.hpp"
#include "engine/web/worker/sent_job.hpp"
#include "instances/job/words.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/reading.hpp"
#include "instances/read/text_file.hpp"

namespace snug::web {
namespace {

Command command_of(const Json& request) {
  const Json* command = request.find("command");
  return command != nullptr ? parse_command(command->string()) : Command::Pack;
}

/// The answer is what the job's status says of it.
void accept(const Job& job, const std::string& command_line, const std::vector<std::string>& notes) {
  JsonWriter file;
  write_job(file, job);
  replace_file(shared(kJob), file.finish());
  JsonWriter out;
  out.inline_object().key("command_line").string(command_line).key("notes").array();
  for (const std::string& note : notes) out.string(without_folders(note));
  replace_file(shared(kAnswer), out.end().end().finish());
}

/// A saved result becomes a job that is done, if its layout is sound.
void take_result(const Json& request) {
  check_request(request, {"result"});
  Result result = at_place("result", [&] {
    try {
      return read_result(request.at("result"), std::nullopt);
    } catch (const StrangeLayout& strange) {
      refuse("{}", strange.what());
    }
  });
  if (const std::string fault = result.has_layout() ? find_fault(result) : ""; !fault.empty())
    refuse("the result is not valid: {}", fault);
  if (!result.has_layout()) result.plan = {};
  const std::vector<std::string> notes = name_within_upload(result.job);
  accept(result.job, fmt::format("snug verify {}", kResult), notes);
  LiveReport("..", Budget::Clock::now()).finish(result);
}

/// Refuses at the door what `solve` would refuse in the queue.
void check(const Json& request) {
  if (request.find("result") != nullptr) return take_result(request);
  check_request(request, {"command", "job", "typed", "options"});
  const Command command = command_of(request);
  Job job = job_of(request);
  std::vector<std::string> notes = name_within_upload(job);
  Arguments arguments = arguments_of(request, search_flags() + completing_flags());
  arguments.command = name_of(command);
  validate(job);
  std::ranges::move(complete_job(arguments, job), std::back_inserter(notes));
  validate(job, command);
  const Options options = options_from(arguments);
  // The layout depends on the threads, and another machine has another default.
  arguments.values["--threads"] = {std::to_string(setup_for(find_method(options.method), command, options).threads)};
  accept(job, fmt::format("snug {} {}{}", name_of(command), kJob, as_typed(arguments, search_flags())), notes);
}

void solve_job(const Json& request) {
  Options options = options_from(arguments_of(request, search_flags() + completing_flags()));
  options.interrupt = &catch_interrupts();
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  // The server and the browser must stay quick while every core searches.
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 2);
  LiveReport report("..", options.start);
  options.progress = [&](const Progress& progress) { report.update(progress); };
  report.finish(solve(read_job(Json::parse(read_bytes(shared(kJob)))), command_of(request), options));
}

/// As the value of a header: percent-encoded, between commas, and no longer than clients and proxies take.
std::string warnings_header(const std::vector<std::string>& warnings) {
  constexpr std::size_t kLongest = 3000;
  std::string header;
  for (int i = 0; i < size_of(warnings); ++i) {
    std::string encoded = i > 0 ? "," : "";
    for (const unsigned char letter : warnings[i]) {
      const bool plain = letter >= ' ' && letter <= '~' && letter != '%' && letter != ',';
      encoded += plain ? std::string(1, static_cast<char>(letter)) : fmt::format("%{:02X}", letter);
    }
    if (header.size() + encoded.size() > kLongest)
      return fmt::format("{}{}{} more warnings are left out", header, i > 0 ? "," : "", size_of(warnings) - i);
    header += encoded;
  }
  return header;
}

std::string certificate_of(const Result& result, const Json& request) {
  Flags budget = search_flags();
  std::erase_if(budget, [](const Flag& flag) { return !is_one_of(flag.name, "--time|--effort|--threads"); });
  Certificate certificate = certify(result, options_from(arguments_of(request, budget)));
  if (certificate.text.empty()) refuse("there is no certificate: {}", certificate.why_not);
  return std::move(certificate.text);
}

Output output_of(const Result& result, const Json& request) {
  const std::string& name = request.at("output").string();
  if (name == "picture.png") answer_with_picture(result.job, request);
  if (name == "certificate.txt") return {certificate_of(result, request)};
  const Arguments arguments = arguments_of(request, result_file_flags() + Flags{{"--nest", "N"}});
  if (name == "result.txt") return {summary(result)};
  if (!result.has_layout() || (name == "result.pdf" && result.plan.nests.empty())) refuse("the result holds no layout");
  if (name == "offcuts.json") return {stock_json(result)};
  OutputOptions options = output_options(arguments);
  if (const auto nest = arguments.whole("--nest", 1, result.plan.nests.size())) options.nest = *nest - 1;
  const auto kind = find_output_kind(name.substr(name.find('.') + 1));
  return result_output(result, kind && name != "report.pdf" ? *kind : OutputKind::Report, options);
}

void render(const Json& request) {
  const Output output = output_of(read_result(Json::parse(read_bytes(shared(kResult))), std::nullopt), request);
  replace_file(shared(kAnswer), output.bytes);
  replace_file(shared(kWarnings), warnings_header(output.warnings));
}

void confine(int megabytes) {
  confine_to(megabytes);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

/// The error's path as far as a field of the job, of an item or of a medium: `/items/3/at` for `/items/3/at/x`.
std::string pointer_of(const InputError& error) {
  const bool listed = error.path.starts_with("/items/") || error.path.starts_with("/media/");
  const std::size_t end = error.path.find('/', listed ? std::string_view("/items/").size() : 1);
  const bool in_field = listed && end != std::string::npos && error.path[end + 1] >= 'a' && error.path[end + 1] <= 'z';
  return error.path.substr(0, in_field ? error.path.find('/', end + 1) : end);
}

void write_place(JsonWriter& out, const InputError& error) {
  out.key("pointer").string(pointer_of(error)).key("path").string(error.path);
  out.key("cause").string(without_folders(error.cause));
}

void write_details(JsonWriter& out, const InputError& error, const Json& request) {
  if (const auto* cell = dynamic_cast<const CellError*>(&error)) {
    out.key("row").number(cell->row);
    if (cell->column > 0) out.key("column").number(cell->column);
    if (!cell->file.empty()) out.key("file").string(without_folders(cell->file));
  } else if (const auto* unknown = dynamic_cast<const UnknownResolutions*>(&error)) {
    out.key("images").array();
    for (const std::string& image : unknown->images) out.string(image);
    out.end();
  } else if (request.is(Json::Type::Object) && request.find("job") != nullptr) {
    if (!error.path.empty()) write_place(out, error);
    const std::vector<InputError> faults = cell_faults(request);
    if (faults.empty()) return;
    out.key("faults").array();
    for (const InputError& fault : faults) {
      write_place(out.object(), fault);
      out.end();
    }
    out.end();
  }
}

Exit report(Exit status, JsonWriter& error) {
  replace_file(shared(kError), error.end().finish());
  return status;
}

}  // namespace

Exit run_task(const std::string& task, int megabytes) {
  const std::map<std::string, void (*)(const Json&)> tasks{
      {"read", read_task}, {"generate", generate_task}, {"check", check}, {"solve", solve_job}, {"render", render}};
  if (!tasks.contains(task) || !std::filesystem::exists(shared(kRequest))) refuse("--task is for the server's own use");
  confine(megabytes);
  Json request;
  JsonWriter out;
  try {
    request = Json::parse(decoded_text(read_bytes(shared(kRequest))));
    tasks.at(task)(request);
    return Exit::Success;
  } catch (const InputError& error) {
    begin_error(out, "bad_input", without_folders(error.what()));
    write_details(out, error, request);
    return report(Exit::BadInput, out);
  } catch (const std::bad_alloc&) {
    return report(Exit::Failure,
                  begin_error(out, "failed", fmt::format("The work needed more than its {} MB of memory.", megabytes)));
  } catch (const std::exception& error) {
    return report(Exit::Failure, begin_error(out, "failed", without_folders(error.what())));
  }
}

}  // namespace snug::web
