#include "engine/flags/cutting_flags.hpp"

#include "engine/flags/job_flags.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/words.hpp"
#include "instances/read/input.hpp"

namespace snug {
namespace {

CutWay parse_first_cut(const std::string& text, const Job& job) {
  const std::vector<std::string> words{"rip", "crosscut", "vertical", "horizontal"};
  if (std::ranges::count(words, text) == 0) refuse("it is not known{}", hint(text, words));
  if (text != "rip" && text != "crosscut") return parse_cut_way(text);
  if (job.media.empty()) refuse("its direction depends on the media; give them, or say vertical or horizontal");
  return (text == "rip") == (way_of_rips(job) == CutWay::Vertical) ? CutWay::Vertical : CutWay::Horizontal;
}

OffcutSize parse_offcut_size(const std::string& text, Unit unit) {
  const std::vector<Measure> sides = parse_dimensions(text);
  if (sides.size() > 2) refuse("expected a length, or two as in 300x600");
  return {checked_size(sides.front().in(unit)), checked_size(sides.back().in(unit))};
}

std::string_view kind_of_media(const Job& job) {
  return job.bars ? "bars" : job.media.front().roll ? "rolls" : "sheets";
}

}  // namespace

Flags cutting_flags() {
  return grouped("Cutting",
                 {{"--guillotine", "", "Every nest comes apart by edge-to-edge cuts"},
                  {"--stages", "N", "As --guillotine, in at most so many rounds of parallel cuts"},
                  {"--first-cut", "rip|crosscut", "As --guillotine, with these cuts first; or vertical or horizontal"},
                  {"--kerf", "LENGTH", "What the blade takes, if not the whole gap; 0 for a knife"},
                  {"--bar", "LENGTH[xCOUNT]",
                   "Bars for a list of lengths; may be repeated, and take :cost=, :material= and :id=", kRepeated},
                  {"--min-offcut", "WxH", "List the offcuts of at least this size"},
                  {"--stock", "FILE", "Add the media of this file, such as offcuts; may be repeated", kRepeated}});
}

std::vector<Medium> read_stock(const Arguments& arguments, Job& job) {
  std::vector<Medium> media;
  std::string_view kind = arguments.has("--sheet") ? "sheets" : arguments.has("--roll") ? "rolls" : "";
  if (kind.empty() && (job.bars || !job.media.empty())) kind = kind_of_media(job);
  for (const std::string& path : arguments.all("--stock")) {
    const Reading reading = read_inputs({path}, {.unit = job.unit, .unit_given = true});
    const Job& stock = reading.job;
    if (reading.from_result) {
      refuse("{0}: it is a result, whose media are used; {1} gives what is left of them", path,
             stock.min_offcut ? fmt::format("snug render {} --offcuts FILE.json", path)
                              : "solving that job with --min-offcut WxH --offcuts FILE.json");
    }
    if (stock.media.empty() && !stock.items.empty()) refuse("{}: it lists items, and no media for --stock", path);
    if (stock.media.empty()) continue;
    if (kind.empty()) kind = kind_of_media(stock);
    if (kind != kind_of_media(stock))
      refuse("{}: it holds {}, which cannot serve a job on {}", path, kind_of_media(stock), kind);
    job.bars = job.bars || stock.bars;
    media.insert(media.end(), stock.media.begin(), stock.media.end());
  }
  return media;
}

void apply_cutting_flags(const Arguments& arguments, Job& job) {
  const auto apply = [&](std::string_view flag, const auto& change) {
    if (const auto text = arguments.text(flag)) at_place(fmt::format("{} {}", flag, *text), [&] { change(*text); });
  };
  for (const std::string_view flag : {"--guillotine", "--stages", "--first-cut"})
    job.guillotine = job.guillotine || arguments.has(flag);
  apply("--first-cut", [&](const std::string& text) { job.first_cut = parse_first_cut(text, job); });
  apply("--min-offcut", [&](const std::string& text) { job.min_offcut = parse_offcut_size(text, job.unit); });
  apply("--kerf", [&](const std::string& text) {
    const Decimal kerf = *(job.kerf = parse_spacing(text, job.unit));
    if (!arguments.has("--gap")) job.gap = {std::max(job.gap.x, kerf), std::max(job.gap.y, kerf)};
  });
  if (!job.bars) return;
  // One margin is for both ends, and a length cannot turn.
  if (arguments.has("--margin") && job.margin.left == job.margin.bottom && job.margin.right == job.margin.top)
    job.margin.left = job.margin.right = Decimal();
  for (Item& item : job.items) item.rotate = false;
}

}  // namespace snug
