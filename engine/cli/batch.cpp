#include "engine/cli/batch.hpp"

#include "engine/flags/inputs.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/search_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/lab/solver_flag.hpp"
#include "engine/output/result_file.hpp"
#include "engine/solve/methods.hpp"
#include "instances/error.hpp"
#include "instances/read/content.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/line_stream.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

void refuse_file_flags(const Arguments& arguments) {
  for (const Flag& flag : result_file_flags() + Flags{{"--trace"}, {"--proof"}, {"--pick"}}) {
    if (arguments.has(flag.name))
      refuse("--batch answers every line on standard output, so it does not go with {}", flag.name);
  }
}

class BatchRun {
 public:
  BatchRun(const Arguments& arguments, const std::atomic<bool>& stop)
      : arguments_(arguments),
        reading_(read_options(arguments)),
        options_(options_from(arguments)),
        solver_(solver_from(arguments)) {
    options_.statistics = arguments.has("--stats");
    options_.interrupt = &stop;
    // A wrong method or setting is told once, and not blamed on each line.
    if (!arguments.has("--solver")) setup_for(find_method(options_.method), parse_command(arguments.command), options_);
  }

  /// Nothing for a blank line.
  std::string answer(const LineStream::Line& line, const std::string& path, const std::string& shown) {
    const std::string place = fmt::format("{}: line {}", shown, line.number);
    JsonWriter out;
    out.inline_object().key("line").number(line.number);
    try {
      if (line.too_long) refuse("the line is longer than the limit of 1 GiB");
      const std::string text = decoded_text(line.bytes);
      if (trimmed(text).empty()) return "";
      const Json json = Json::parse_line(text);
      if (const Json* name = json.find("name"); name != nullptr && !name->text().empty())
        out.key("name").string(name->text());
      // A field that belongs in the job would be lost beside it. A result that is fed back has many of its own.
      if (json.find("job") != nullptr && json.find("status") == nullptr)
        check_fields(json, {"name", "command", "job", "known"});
      const Result result = solved(json, path, place);
      JsonWriter whole = out;
      write_result(whole, result);
      return whole.end().finish();
    } catch (const InputError& error) {
      return failed(Exit::BadInput, out, place, error.what(), error.path);
    } catch (const std::bad_alloc&) {
      return failed(Exit::Failure, out, place, "there is not enough memory");
    } catch (const std::exception& error) {
      return failed(Exit::Failure, out, place, error.what());
    }
  }

  [[nodiscard]] Exit exit() const { return exit_; }

 private:
  Result solved(const Json& json, const std::string& path, const std::string& place) {
    options_.start = Budget::Clock::now();
    Reading reading = read_case_of(json, path, reading_);
    if (reading_.unit_given) reading.job = converted(std::move(reading.job), reading_.unit);
    if (reading_.duplex) reading.job.duplex = reading_.duplex;
    reading = with_flags(arguments_, std::move(reading));
    for (const std::string& note : reading.notes) tell(fmt::format("Note: {}: {}\n", place, note));
    return solver_(reading.job, reading.command.value_or(parse_command(arguments_.command)), options_);
  }

  std::string failed(Exit exit, JsonWriter& out, const std::string& place, std::string_view cause,
                     const std::string& field = "") {
    exit_ = std::max(exit_, exit);
    out.key("status").string("error").key("error").inline_object();
    out.key("code").string(exit == Exit::BadInput ? "bad_input" : "failed");
    out.key("message").string(fmt::format("{}: {}", place, cause));
    if (!field.empty()) out.key("path").string(field);
    return out.end().end().finish();
  }

  const Arguments& arguments_;
  ReadOptions reading_;
  Options options_;
  std::function<Result(const Job&, Command, const Options&)> solver_;
  Exit exit_ = Exit::Success;
};

}  // namespace

Exit answer_batch(const Arguments& arguments, const std::atomic<bool>& stop,
                  const std::function<void(std::string_view)>& put) {
  refuse_file_flags(arguments);
  if (arguments.inputs.size() > 1) refuse("--batch reads one file, or standard input");
  const std::string path = arguments.inputs.empty() ? "-" : arguments.inputs.front();
  const std::string shown = path == "-" ? "standard input" : path;
  BatchRun batch(arguments, stop);
  at_place(shown, [&] {
    LineStream lines(path, stop);
    while (const auto line = lines.next()) {
      if (const std::string answer = batch.answer(*line, path, shown); !answer.empty()) put(answer);
    }
  });
  // Lines may be left without an answer, which no caller should take for success.
  return stop ? std::max(batch.exit(), Exit::NoAnswer) : batch.exit();
}

}  // namespace snug
