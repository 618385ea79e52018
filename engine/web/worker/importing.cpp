#include "engine/web/worker/importing.hpp"

#include <set>

#include "engine/flags/generate.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/web/jobs/child.hpp"
#include "engine/web/worker/live.hpp"
#include "engine/web/worker/request.hpp"
#include "engine/web/worker/sent_job.hpp"
#include "instances/job/artwork.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"

namespace snug::web {
namespace {

void answer_with(Reading reading) {
  for (Item& item : reading.job.items) rename_files(item, without_folders);
  JsonWriter out;
  out.object().key("notes").array();
  for (const std::string& note : reading.notes) out.string(without_folders(note));
  out.end();
  if (reading.command) out.key("command").string(name_of(*reading.command));
  if (!reading.columns.empty()) {
    out.key("columns").array();
    for (const std::string& role : reading.columns) out.string(role);
    out.end();
  }
  write_job(out.key("job"), reading.job);
  replace_file(shared(kAnswer), out.end().finish());
}

Reading read_files(const Json& request, ReadOptions options) {
  std::vector<std::string> paths;
  for (const Json& name : request.at("files").array()) {
    if (!is_inner_path(name.string()) || !std::filesystem::exists(name.string()))
      refuse("{}: it was not uploaded", name.string());
    paths.push_back(std::filesystem::absolute(name.string()));
  }
  std::set<std::string> unknown;
  options.resolution_of = [&](const std::string& path) -> std::optional<Decimal> {
    const std::string name = without_folders(path);
    const Json* all = request.find("resolutions");
    if (const Json* own = all != nullptr ? all->find(name) : nullptr) {
      const auto dpi = Decimal::parse(trimmed(own->text()));
      if (!dpi || *dpi <= Decimal()) refuse("\"{}\" is no resolution", own->text());
      return dpi;
    }
    if (options.skip_unreadable && all == nullptr) return std::nullopt;
    // Any will do to read on, so that one answer can name all such images.
    unknown.insert(name);
    return Decimal::whole(300);
  };
  Reading reading = is_set(request, "from_folder") ? read_folder_files(paths, options) : read_inputs(paths, options);
  if (!unknown.empty()) throw UnknownResolutions({unknown.begin(), unknown.end()});
  return reading;
}

}  // namespace

UnknownResolutions::UnknownResolutions(std::vector<std::string> files)
    : InputError(files.front() + ": the image states no resolution; give --dpi, or its size in a cut list"),
      images(std::move(files)) {}

void read_task(const Json& request) {
  check_request(request, {"files", "from_folder", "resolutions", "text", "job", "typed", "options"});
  ReadOptions options = read_options(arguments_of(request, input_flags()));
  options.upload_folder = std::filesystem::current_path();
  if (request.find("job") != nullptr) {
    Job job = job_of(request);
    name_within_upload(job);
    return answer_with({options.unit_given ? converted(job, options.unit) : job});
  }
  const Json* text = request.find("text");
  answer_with(text != nullptr ? read_content(text->string(), options) : read_files(request, options));
}

void generate_task(const Json& request) {
  check_request(request, {"kind", "options"});
  Arguments arguments = arguments_of(request, generate_command().flags);
  arguments.inputs = {request.at("kind").string()};
  Generated made = generated_from(arguments);
  answer_with({.job = std::move(made.job), .command = made.command});
}

}  // namespace snug::web
