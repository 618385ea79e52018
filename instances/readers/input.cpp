#include "instances/readers/input.hpp"

#include <filesystem>
#include <utility>

#include "instances/job/words.hpp"
#include "instances/readers/lists/cut_list.hpp"
#include "instances/readers/job_file.hpp"
#include "instances/readers/benchmarks/cases.hpp"
#include "instances/readers/benchmarks/formats.hpp"
#include "instances/readers/text_file.hpp"

namespace snug {
namespace {

Reading read_json(const Json& json, const Format& format, const ReadOptions& options) {
  const Json* family = json.find("format");
  if (family != nullptr && family->text().starts_with("snug-result/")) check_format(json, "snug-result");
  if (auto reading = read_jagua(json)) return std::move(*reading);
  if (auto reading = read_or_datasets(json, format)) return std::move(*reading);
  return read_case(json, options);
}

Reading read_text(std::string_view text, bool named_json, const ReadOptions& options) {
  if (trimmed(text).empty()) refuse("the file is empty");
  const Format format = parse_format(options.format);
  if (is_json_lines(text)) return read_picked_case(text, options);
  if (named_json || trimmed(text).starts_with('{')) return read_json(Json::parse(text), format, options);
  if (auto reading = read_esicup(text)) return std::move(*reading);
  if (auto reading = read_packr(text)) return std::move(*reading);
  if (auto reading = read_number_table(text, format)) return std::move(*reading);
  if (auto reading = read_vertex_list(text, options.unit, format)) return std::move(*reading);
  return read_cut_list(text, options.unit);
}

/// Everything but the items, as text that can be compared.
std::string settings_of(Job job) {
  job.items.clear();
  JsonWriter out;
  write_job(out, job);
  return out.finish();
}

Reading read_bytes_as(std::string_view bytes, const std::filesystem::path& path, const ReadOptions& options) {
  Reading reading = read_text(decoded_text(bytes), lowered(path.string()).ends_with(".json"), options);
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
    if (!all.command) all.command = reading.command;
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
    if (options.upload_folder == "") refuse("the file \"{}\" was not uploaded", item.artwork->file);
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
