#include "engine/flags/inputs.hpp"

#include "engine/flags/advice.hpp"
#include "engine/flags/angle_flag.hpp"
#include "engine/flags/job_flags.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/prepress_flags.hpp"
#include "engine/flags/rule_flags.hpp"
#include "engine/flags/terminal.hpp"
#include "instances/job/overhangs.hpp"
#include "instances/job/sides.hpp"
#include "instances/job/words.hpp"
#include "instances/read/benchmarks/formats.hpp"
#include "instances/read/input.hpp"
#include "instances/read/lists/columns.hpp"
#include "instances/read/lists/cut_list.hpp"

namespace snug {

namespace {

/// In millimetres. One below 0 lies within the image.
double parse_contour_offset(std::string_view text, Unit unit) {
  constexpr double kLargestOffset = 1000;
  const bool inwards = text.starts_with('-');
  const Decimal offset = parse_spacing(text.substr(inwards ? 1 : 0), unit);
  const double millimetres = offset.to_double() * millimetres_per(unit);
  if (millimetres > kLargestOffset) refuse("the offset is at most {} mm", kLargestOffset);
  return inwards ? -millimetres : millimetres;
}

}  // namespace

Inputs job_inputs() {
  return {"FILE", "Job files, cut lists, artwork, drawings, benchmark files or folders; - is standard input"};
}

Flags input_flags() {
  return grouped(
             "Input",
             {{"--unit", "UNIT", "Of the result, and of lengths that name none: mm, cm, m, in, pt or none"},
              {"--columns", "ROLES", "What a cut list's columns mean, as in width=B,height=Length"},
              {"--decimal", "SIGN", "A cut list's decimal sign, if its numbers do not show it: point or comma"},
              {"--pick", "NAME", "Which worksheet of a workbook (or all), or which case of a benchmark set"},
              {"--format", "NAME", "What a benchmark file does not say: " + joined(format_names(), ", ")},
              {"--rotate", "", "Every item may turn, whatever its file says"},
              {"--dpi", "N", "The resolution of images that state none"},
              {"--svg-dpi", "N", "How many pixels of an SVG drawing make an inch"},
              {"--cut", "PEN", "A layer, colour or ink that cuts through; may be repeated", kRepeated},
              {"--mark", "PEN", "One that only scores, engraves or prints; may be repeated", kRepeated},
              {"--omit", "PEN", "One that is left out; may be repeated", kRepeated},
              {"--cut-ink", "NAME", "Another spot ink in which PDFs draw their cut lines; may be repeated", kRepeated},
              {"--frame", "stock|part", "What a rectangle around a drawing's parts is"},
              {"--read-as", "0.1", "Read files as that version did"},
              {"--tolerance", "LENGTH", "How far a drawing's polygons may stand off its curves"},
              {"--skip-unreadable", "", "Go on without the files that cannot be read, and list them"}}) +
         grouped("Prepress",
                 {{"--duplex", "long-edge|short-edge",
                   "Pages 1 and 2, 3 and 4 and so on are front and back, and the sheet turns about this edge"},
                  {"--contour", "OFFSET", "Cut transparent images out, so far outside of what they show"}});
}

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options;
  const auto take = [&](std::string_view flag, const auto& use) {
    if (const auto text = arguments.text(flag)) at_place(flag, [&] { use(*text); });
  };
  options.unit_given = arguments.has("--unit");
  take("--unit", [&](const std::string& text) { options.unit = parse_unit(text); });
  take("--columns", [&](const std::string& text) { parse_column_choices(options.columns = text); });
  take("--format", [&](const std::string& text) { parse_format(options.format = text); });
  take("--decimal", [&](const std::string& text) {
    if (text != "point" && text != "comma" && text != "." && text != ",")
      refuse("\"{}\" is neither point nor comma", text);
    options.decimal_mark = text == "point" || text == "." ? '.' : ',';
  });
  take("--tolerance",
       [&](const std::string& text) { options.tolerance = checked_size(parse_measure(text).in(options.unit)); });
  if (const auto dpi = arguments.positive("--dpi")) options.dpi = Decimal::parse(fmt::format("{}", *dpi));
  if (const auto dpi = arguments.positive("--svg-dpi")) options.svg_dpi = Decimal::parse(fmt::format("{}", *dpi));
  options.pens = {arguments.all("--cut"), arguments.all("--mark"), arguments.all("--omit")};
  options.cut_inks = arguments.all("--cut-ink");
  take("--frame", [&](const std::string& text) {
    if (!is_one_of(text, "stock|part")) refuse("\"{}\" is neither stock nor part", text);
    options.frames = is_one_of(text, "stock") ? FrameUse::Stock : FrameUse::Part;
  });
  take("--read-as", [&](const std::string& text) {
    if (!is_one_of(text, "0.1|0.1.0")) refuse("the one earlier version is 0.1");
    options.first_release = true;
  });
  take("--duplex", [&](const std::string& text) { options.duplex = parse_turning_edge(text); });
  take("--contour", [&](const std::string& text) { options.contour = parse_contour_offset(text, options.unit); });
  options.dates = stated_date_order(arguments);
  options.pick = arguments.text("--pick").value_or("");
  options.skip_unreadable = arguments.has("--skip-unreadable");
  options.rotate = arguments.has("--rotate");
  if (options.rotate && arguments.has("--no-rotate")) refuse("give --rotate or --no-rotate, not both");
  return options;
}

void take_stock(Reading& reading) {
  if (!reading.job.media.empty() || reading.stock.empty()) return;
  const Medium& first = reading.stock.front();
  if (!std::ranges::all_of(reading.stock,
                           [&](const Medium& one) { return one.width == first.width && one.length == first.length; }))
    return;
  reading.job.media = {first};
  reading.notes.emplace_back("no --sheet or --roll was given, so the frame is the sheet");
}

Reading assemble_job(const Arguments& arguments) {
  return with_flags(arguments, read_inputs(arguments.inputs, read_options(arguments)));
}

Reading with_flags(const Arguments& arguments, Reading reading) {
  apply_job_flags(arguments, reading.job);
  if (reading.job.items.empty()) {
    refuse("there are no items; give a cut list, artwork, a job file with items, or --item WxH{}{}",
           reading.notes.empty() ? "" : "\n", joined(reading.notes, "\n"));
  }
  if (arguments.has("--item") && number_repeated_ids(reading.job.items) && !arguments.inputs.empty()) {
    reading.notes.emplace_back("items that share an id were numbered");
  }
  take_stock(reading);
  std::ranges::move(complete_job(arguments, reading.job), std::back_inserter(reading.notes));
  return reading;
}

std::vector<std::string> complete_job(const Arguments& arguments, Job& job) {
  std::vector<std::string> notes = keep_room_for_overhangs(job, arguments.has("--bleed"));
  for (const auto apply : {apply_angle_flag, apply_rule_flags, apply_prepress_flags})
    std::ranges::move(apply(arguments, job), std::back_inserter(notes));
  std::ranges::move(advice_on(arguments, job), std::back_inserter(notes));
  return notes;
}

Job job_from(const Arguments& arguments) {
  Reading reading = assemble_job(arguments);
  for (const std::string& note : reading.notes) tell("Note: " + note + "\n");
  check_outputs_for(arguments, reading.job, reading.files);
  return std::move(reading.job);
}

}  // namespace snug
