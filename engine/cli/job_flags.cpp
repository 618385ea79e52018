#include "engine/cli/job_flags.hpp"

#include <algorithm>
#include <utility>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

Decimal plain_number(std::string_view text) {
  const auto number = Decimal::parse(trimmed(text));
  if (!number) refuse("\"{}\" is not a number", text);
  return *number;
}

Medium parse_medium(const std::string& text, bool roll, Unit unit) {
  const std::vector<Measure> sides = parse_dimensions(text);
  if (sides.size() > 2 || (!roll && sides.size() < 2))
    refuse("expected {}", roll ? "WIDTH or WIDTHxMAXLENGTH" : "WIDTHxHEIGHT");
  // In 1600x5m the width is not in metres, as it would be in a sheet's 1x2m.
  const Measure width = roll ? parse_dimensions(text.substr(0, text.find_first_of("xX*\xC3"))).front() : sides[0];
  Medium medium{
      roll ? "roll" : "sheet", roll,
      checked_size((sides[0].unit == Unit::Metre && width.amount > Decimal::whole(20) ? width : sides[0]).in(unit))};
  if (sides.size() == 2) medium.length = checked_size(sides[1].in(unit));
  return medium;
}

Item parse_item(const std::string& text, Unit unit) {
  Item item;
  std::string size = replaced(replaced(lowered(text), "×", "x"), "*", "x");
  const bool paper = !size.empty() && std::isalpha(static_cast<unsigned char>(size[0])) != 0;
  if (std::ranges::count(size, 'x') == (paper ? 1 : 2)) {
    const std::string quantity = size.substr(size.rfind('x') + 1);
    item.quantity = quantity == "any" ? std::nullopt : std::optional(checked_count(plain_number(quantity)));
    size.resize(size.rfind('x'));
  }
  const std::vector<Measure> sides = parse_dimensions(size);
  if (sides.size() != 2) refuse("expected WIDTHxHEIGHT or WIDTHxHEIGHTxQUANTITY");
  item.width = checked_size(sides[0].in(unit));
  item.height = checked_size(sides[1].in(unit));
  item.id = paper ? text.substr(0, size.size()) : size;
  return item;
}

}  // namespace

Flags job_flags() {
  return grouped("Job", {{"--sheet", "WxH", "Sheets of this size, such as 700x1000, 48x96in or A3", kRepeated},
                         {"--roll", "W[xMAXLENGTH]", "A roll, and the longest nest on it", kRepeated},
                         {"--item", "WxH[xQUANTITY]", "An item; may be repeated", kRepeated},
                         {"--gap", "LENGTH", "The least distance between two items"},
                         {"--margin", "LENGTH", "Kept clear at each edge"},
                         {"--bleed", "LENGTH", "Added on all sides of each item"},
                         {"--sheets", "N", "How many sheets or nests fit and fill may use"},
                         {"--overrun", "PERCENT", "Extra copies that are allowed if they save set-ups"},
                         {"--max-strip-height", "LENGTH", "The highest strip of a print run"},
                         {"--setup-cost", "AMOUNT", "The length, or the sheets, that one distinct nest fewer is worth"},
                         {"--no-rotate", "", "No item may turn"},
                         {"--guillotine", "", "Every nest comes apart by edge-to-edge cuts"}});
}

void apply_job_flags(const Arguments& arguments, Job& job) {
  const auto apply = [&](std::string_view flag, const auto& change) {
    for (const std::string& text : arguments.all(flag))
      at_place(fmt::format("{} {}", flag, text), [&] { change(text); });
  };
  const auto spacing = [&](const std::string& text) { return checked_spacing(parse_measure(text).in(job.unit)); };
  job.guillotine = job.guillotine || arguments.has("--guillotine");
  if (arguments.has("--sheet") || arguments.has("--roll")) job.media.clear();
  apply("--sheet", [&](auto& text) { job.media.push_back(parse_medium(text, false, job.unit)); });
  apply("--roll", [&](auto& text) { job.media.push_back(parse_medium(text, true, job.unit)); });
  apply("--item", [&](auto& text) { job.items.push_back(parse_item(text, job.unit)); });
  apply("--gap", [&](auto& text) { job.gap.x = job.gap.y = spacing(text); });
  apply("--margin", [&](auto& text) { job.margin = {spacing(text), spacing(text), spacing(text), spacing(text)}; });
  apply("--bleed", [&](auto& text) { job.bleed = spacing(text); });
  apply("--sheets", [&](auto& text) { job.sheets = checked_count(plain_number(text)); });
  apply("--overrun", [&](auto& text) { job.overrun = plain_number(replaced(text, "%", "")); });
  apply("--max-strip-height", [&](auto& text) { job.max_strip_height = checked_size(spacing(text)); });
  apply("--setup-cost", [&](auto& text) {
    job.setup_cost = !job.media.empty() && job.media.front().roll ? spacing(text) : plain_number(text);
  });
  if (!arguments.has("--no-rotate")) return;
  for (Item& item : job.items) {
    item.rotate = false;
    item.angles.clear();
  }
}

}  // namespace snug
