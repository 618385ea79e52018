#include "instances/readers/input.hpp"

#include "instances/error.hpp"
#include "instances/job/words.hpp"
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

}  // namespace

Reading read_input(const std::string& path, Unit unit) {
  return at_place(path == "-" ? "standard input" : path, [&] {
    Reading reading = read_text(decoded_text(read_bytes(path)), lowered(path).ends_with(".json"), unit);
    if (!reading.job.items.empty()) validate(reading.job);
    return reading;
  });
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
