#include "engine/web/worker/tasks.hpp"

#include <sys/prctl.h>

#include <algorithm>
#include <csignal>

#include "engine/flags/generate.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/output/formats.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/process_limits.hpp"
#include "engine/solve/methods.hpp"
#include "engine/web/jobs/child.hpp"
#include "engine/web/jobs/limits.hpp"
#include "engine/web/worker/live.hpp"
#include "engine/web/worker/request.hpp"
#include "instances/job/overhangs.hpp"
#include "instances/job/words.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/text_file.hpp"

namespace snug::web {
namespace {

namespace fs = std::filesystem;

Path shared(std::string_view name) { return Path("..") / name; }

/// The client knows its files by their names alone.
std::string without_folders(std::string text) {
  return replaced(std::move(text), fs::current_path().string() + "/", "");
}

void answer_with_job(Job job, const std::vector<std::string>& notes, std::optional<Command> command) {
  keep_bare_names(job);
  JsonWriter out;
  out.object().key("notes").array();
  for (const std::string& note : notes) out.string(without_folders(note));
  out.end();
  if (command) out.key("command").string(name_of(*command));
  write_job(out.key("job"), job);
  replace_file(shared(kAnswer), out.end().finish());
}

void read(const Json& request) {
  check_request(request, {"files", "from_folder", "text", "job", "options"});
  ReadOptions options = read_options(arguments_of(request, input_flags()));
  options.upload_folder = fs::current_path();
  Reading reading;
  if (const Json* job = request.find("job")) {
    reading.job = job_of(*job);
    if (options.unit_given) reading.job = converted(std::move(reading.job), options.unit);
  } else if (const Json* text = request.find("text")) {
    reading = read_content(text->string(), options);
  } else {
    std::vector<std::string> paths;
    for (const Json& name : request.at("files").array()) {
      if (!is_bare_name(name.string()) || !fs::exists(name.string())) refuse("{}: it was not uploaded", name.string());
      paths.push_back(fs::absolute(name.string()));
    }
    const Json* from_folder = request.find("from_folder");
    const bool found = from_folder != nullptr && at_place("from_folder", [&] { return from_folder->boolean(); });
    reading = found ? read_folder_files(paths, options) : read_inputs(paths, options);
  }
  answer_with_job(std::move(reading.job), reading.notes, reading.command);
}

void generate_job(const Json& request) {
  check_request(request, {"kind", "options"});
  Arguments arguments = arguments_of(request, generate_command().flags);
  arguments.inputs = {request.at("kind").string()};
  Generated made = generated_from(arguments);
  answer_with_job(std::move(made.job), {}, made.command);
}

Command command_of(const Json& request) {
  const Json* command = request.find("command");
  return command != nullptr ? parse_command(command->string()) : Command::Pack;
}

/// Refuses at the door what `solve` would refuse in the queue. The answer is the command that does the same.
void check(const Json& request) {
  check_request(request, {"command", "job", "options"});
  const Command command = command_of(request);
  Job job = job_of(request.at("job"));
  keep_room_for_overhangs(job);
  validate(job, command);
  Arguments arguments = arguments_of(request, search_flags());
  const Options options = options_from(arguments);
  // The layout depends on the threads, and another machine has another default.
  arguments.values["--threads"] = {std::to_string(setup_for(find_method(options.method), command, options).threads)};
  JsonWriter out;
  write_job(out, job);
  replace_file(shared(kJob), out.finish());
  replace_file(shared(kAnswer),
               fmt::format("snug {} {}{}", name_of(command), kJob, as_typed(arguments, search_flags())));
}

void solve_job(const Json& request) {
  Options options = options_from(arguments_of(request, search_flags()));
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

void render(const Json& request) {
  const Result result = read_result(Json::parse(read_bytes(shared(kResult))), std::nullopt);
  const std::string& name = request.at("output").string();
  const Arguments arguments = arguments_of(request, result_file_flags() + Flags{{"--nest", "N"}});
  Output output;
  if (const auto kind = find_output_kind(name == "report.pdf" ? "report" : name.substr(name.find('.') + 1))) {
    if (!result.has_layout() || (kind == OutputKind::Pdf && result.plan.nests.empty()))
      refuse("the result holds no layout");
    OutputOptions options = output_options(arguments);
    if (const auto nest = arguments.whole("--nest", 1, result.plan.nests.size())) options.nest = *nest - 1;
    output = result_output(result, *kind, options);
  } else {
    output.bytes = summary(result);
  }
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

Exit report(Exit status, JsonWriter& error) {
  replace_file(shared(kError), error.end().finish());
  return status;
}

}  // namespace

Exit run_task(const std::string& task, int megabytes) {
  const std::map<std::string, void (*)(const Json&)> tasks{
      {"read", read}, {"generate", generate_job}, {"check", check}, {"solve", solve_job}, {"render", render}};
  if (!tasks.contains(task) || !fs::exists(shared(kRequest))) refuse("--task is for the server's own use");
  confine(megabytes);
  Json request;
  JsonWriter out;
  try {
    request = Json::parse(decoded_text(read_bytes(shared(kRequest))));
    tasks.at(task)(request);
    return Exit::Success;
  } catch (const InputError& error) {
    begin_error(out, "bad_input", without_folders(error.what()));
    if (const auto* cell = dynamic_cast<const CellError*>(&error)) {
      out.key("row").number(cell->row);
      if (cell->column > 0) out.key("column").number(cell->column);
      if (!cell->file.empty()) out.key("file").string(without_folders(cell->file));
    } else if (!error.path.empty() && request.find("job") != nullptr) {
      out.key("pointer").string(pointer_of(error)).key("path").string(error.path);
      out.key("cause").string(without_folders(error.cause));
    }
    return report(Exit::BadInput, out);
  } catch (const std::bad_alloc&) {
    return report(Exit::Failure,
                  begin_error(out, "failed", fmt::format("The work needed more than its {} MB of memory.", megabytes)));
  } catch (const std::exception& error) {
    return report(Exit::Failure, begin_error(out, "failed", without_folders(error.what())));
  }
}

}  // namespace snug::web
