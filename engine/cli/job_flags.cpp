#include "engine/cli/job_flags.hpp"

#include <algorithm>
#include <utility>

#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/readers/input.hpp"
#include "instances/readers/job_file.hpp"

namespace snug {
namespace {

/// Everything but the items, as text that can be compared.
std::string settings_of(Job job) {
  job.items.clear();
  JsonWriter out;
  write_job(out, job);
  return out.finish();
}

/// The first file's unit stands, unless one is given. So do the media and spacings of the one file that has any.
Reading read_files(const std::vector<std::string>& paths, std::optional<Unit> unit) {
  Reading all;
  for (const std::string& path : paths) {
    Reading reading = read_input(path, unit.value_or(Unit::Millimetre));
    if (!unit) unit = reading.job.unit;
    all.job.unit = *unit;
    Job job = converted(std::move(reading.job), *unit);
    for (const std::string& note : reading.notes) all.notes.push_back(fmt::format("{}: {}", path, note));
    std::vector<Item> items = std::exchange(all.job.items, {});
    std::ranges::move(std::exchange(job.items, {}), std::back_inserter(items));
    const std::string plain = settings_of({*unit});
    if (settings_of(all.job) == plain) {
      all.job = std::move(job);
    } else if (settings_of(job) != plain && settings_of(job) != settings_of(all.job)) {
      refuse("{}: its media or spacings differ from those of an earlier file", path);
    }
    all.job.items = std::move(items);
  }
  all.job.unit = unit.value_or(Unit::Millimetre);
  return all;
}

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

void apply_flags(const Arguments& arguments, Job& job) {
  const auto apply = [](std::string_view flag, const Arguments::Text& text, const auto& change) {
    if (text) at_place(fmt::format("{} {}", flag, *text), [&] { change(*text); });
  };
  const auto spacing = [&](const std::string& text) { return checked_spacing(parse_measure(text).in(job.unit)); };
  if (arguments.guillotine) refuse("--guillotine is not supported yet");
  if (!arguments.sheets.empty() || !arguments.rolls.empty()) job.media.clear();
  for (const std::string& sheet : arguments.sheets)
    apply("--sheet", sheet, [&](auto& text) { job.media.push_back(parse_medium(text, false, job.unit)); });
  for (const std::string& roll : arguments.rolls)
    apply("--roll", roll, [&](auto& text) { job.media.push_back(parse_medium(text, true, job.unit)); });
  for (const std::string& item : arguments.items)
    apply("--item", item, [&](auto& text) { job.items.push_back(parse_item(text, job.unit)); });
  apply("--gap", arguments.gap, [&](auto& text) { job.gap.x = job.gap.y = spacing(text); });
  apply("--margin", arguments.margin, [&](auto& text) {
    job.margin = {spacing(text), spacing(text), spacing(text), spacing(text)};
  });
  apply("--bleed", arguments.bleed, [&](auto& text) { job.bleed = spacing(text); });
  apply("--sheets", arguments.sheet_count, [&](auto& text) { job.sheets = checked_count(plain_number(text)); });
  apply("--overrun", arguments.overrun, [&](auto& text) { job.overrun = plain_number(replaced(text, "%", "")); });
  apply("--max-strip-height", arguments.max_strip_height,
        [&](auto& text) { job.max_strip_height = checked_size(spacing(text)); });
  apply("--setup-cost", arguments.setup_cost, [&](auto& text) {
    job.setup_cost = !job.media.empty() && job.media.front().roll ? spacing(text) : plain_number(text);
  });
  for (Item& item : job.items) item.rotate = item.rotate && !arguments.no_rotate;
}

}  // namespace

Reading assemble_job(const Arguments& arguments) {
  std::optional<Unit> unit;
  if (arguments.unit) unit = at_place("--unit", [&] { return parse_unit(*arguments.unit); });
  Reading reading = read_files(arguments.inputs, unit);
  apply_flags(arguments, reading.job);
  if (reading.job.items.empty()) refuse("there are no items; give a cut list, a job file with items, or --item WxH");
  if (arguments.inputs.size() + arguments.items.size() > 1 && number_repeated_ids(reading.job.items) &&
      !arguments.inputs.empty()) {
    reading.notes.emplace_back("items that share an id were numbered");
  }

  return reading;
}

}  // namespace snug
