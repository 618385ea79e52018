#include "instances/readers/input.hpp"

#include <filesystem>
#include <utility>

#include "instances/job/words.hpp"
#include "instances/readers/cut_list.hpp"
#include "instances/readers/job_file.hpp"
#include "instances/readers/packr.hpp"
#include "instances/readers/text_file.hpp"

namespace snug {
namespace {

Reading read_text(std::string_view text, bool named_json, Unit unit) {
  if (trimmed(text).empty()) refuse("the file is empty");
  if (named_json || trimmed(text).starts_with('{')) {
    const Json json = Json::parse(text);
    const Json* format = json.find("format");
    const bool is_result = format != nullptr && format->text().starts_with("snug-result/");
    if (is_result) check_format(json, "snug-result");
    const Json& source = is_result ? json.at("job") : json;
    Job job = read_job(source);
    if (source.find("unit") == nullptr) job.unit = unit;
    return {std::move(job), {}};
  }
  if (auto job = read_packr(text)) return {std::move(*job), {}};
  return read_cut_list(text, unit);
}

/// Everything but the items, as text that can be compared.
std::string settings_of(Job job) {
  job.items.clear();
  JsonWriter out;
  write_job(out, job);
  return out.finish();
}

Reading read_bytes_as(std::string_view bytes, const std::filesystem::path& path, const ReadOptions& options) {
  Reading reading = read_text(decoded_text(bytes), lowered(path.string()).ends_with(".json"), options.unit);
  locate_artwork(reading.job, path.parent_path().string(), options);
  if (!reading.job.items.empty()) validate(reading.job);
  return reading;
}

}  // namespace

Reading read_inputs(const std::vector<std::string>& paths, const ReadOptions& given) {
  ReadOptions options = given;
  Reading all{.job = {options.unit}, .files = paths};
  for (const std::string& path : paths) {
    const std::string name = options.upload_folder ? std::filesystem::path(path).filename().string() : path;
    Reading reading =
        in_file(path == "-" ? "standard input" : name, [&] { return read_bytes_as(read_bytes(path), path, options); });
    if (!std::exchange(options.unit_given, true)) all.job.unit = options.unit = reading.job.unit;
    Job job = converted(std::move(reading.job), options.unit);
    for (const std::string& note : reading.notes) all.notes.push_back(fmt::format("{}: {}", name, note));
    std::vector<Item> items = std::exchange(all.job.items, {});
    std::ranges::move(std::exchange(job.items, {}), std::back_inserter(items));
    const std::string plain = settings_of({options.unit});
    if (settings_of(all.job) == plain) {
      all.job = std::move(job);
    } else if (settings_of(job) != plain && settings_of(job) != settings_of(all.job)) {
      refuse("{}: its media or spacings differ from those of an earlier file", name);
    }
    all.job.items = std::move(items);
  }
  if (paths.size() > 1 && number_repeated_ids(all.job.items)) {
    all.notes.emplace_back("items that share an id were numbered");
  }
  return all;
}

Reading read_input(const std::string& path, Unit unit) { return read_inputs({path}, {unit}); }

Reading read_content(std::string_view bytes, const ReadOptions& options) {
  Reading reading = read_bytes_as(bytes, {}, options);
  if (options.unit_given) reading.job = converted(std::move(reading.job), options.unit);
  return reading;
}

void locate_artwork(Job& job, const std::string& folder, const ReadOptions& options) {
  for (Item& item : job.items) {
    if (!item.artwork) continue;
    const std::string& name = item.artwork->file;
    const std::filesystem::path path = options.upload_folder ? std::filesystem::path(*options.upload_folder) /
                                                                   name.substr(name.find_last_of("/\\") + 1)
                                                             : std::filesystem::path(folder) / name;
    item.artwork =
        std::make_shared<const Artwork>(Artwork{std::filesystem::absolute(path).string(), item.artwork->page});
  }
}

Job converted(Job job, Unit unit) {
  const Unit from = job.unit;
  job.unit = unit;
  if (from == unit || from == Unit::None || unit == Unit::None) return job;
  const auto change = [&](Decimal& length) { length = convert(length, from, unit); };
  const auto change_if_given = [&](std::optional<Decimal>& length) {
    if (length) change(*length);
  };
  for (Item& item : job.items) {
    change(item.width);
    change(item.height);
    change_if_given(item.bleed);
  }
  for (Medium& medium : job.media) {
    change(medium.width);
    change_if_given(medium.length);
  }
  Margins& margin = job.margin;
  for (Decimal* length :
       {&job.gap.x, &job.gap.y, &margin.left, &margin.right, &margin.bottom, &margin.top, &job.bleed}) {
    change(*length);
  }
  change_if_given(job.max_strip_height);
  if (!job.media.empty() && job.media.front().roll) change_if_given(job.setup_cost);
  return job;
}

}  // namespace snug
