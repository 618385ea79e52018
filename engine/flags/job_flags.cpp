#include "engine/flags/job_flags.hpp"

#include <algorithm>
#include <span>

#include "engine/flags/cutting_flags.hpp"
#include "engine/flags/rule_flags.hpp"
#include "instances/error.hpp"
#include "instances/job/costs.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

Decimal plain_number(std::string_view text) {
  const auto number = Decimal::parse(trimmed(text));
  if (!number) refuse("\"{}\" is not a number", text);
  return *number;
}

Decimal parse_percent(const std::string& text) { return plain_number(replaced(text, "%", "")); }

Overrun parse_overrun(const std::string& text) {
  return is_one_of(text, "any") ? Overrun{.any = true} : Overrun{parse_percent(text)};
}

/// Takes the count off the end of `WxHxN` or `A3xN`, or with one side, of `LxN`.
std::optional<std::string> take_count(std::string& size, int sides = 2) {
  size = replaced(replaced(lowered(size), "×", "x"), "*", "x");
  const bool paper = !size.empty() && std::isalpha(static_cast<unsigned char>(size[0])) != 0;
  if (std::ranges::count(size, 'x') != (paper ? 1 : sides)) return std::nullopt;
  std::string count = size.substr(size.rfind('x') + 1);
  size.resize(size.rfind('x'));
  return count;
}

using Traits = std::map<std::string, std::function<void(const std::string&)>>;

/// Reads the `:name=value` parts that follow a size.
void read_traits(const std::vector<std::string_view>& parts, const Traits& traits) {
  for (const std::string_view part : std::span(parts).subspan(1)) {
    const std::string name(part.substr(0, part.find('=')));
    if (const auto trait = traits.find(name); trait != traits.end() && name.size() + 1 < part.size()) {
      at_place(name, [&] { trait->second(std::string(part.substr(name.size() + 1))); });
      continue;
    }
    std::vector<std::string> names;
    for (const auto& trait : traits) names.push_back(":" + trait.first + "=");
    refuse("\"{}\" is not understood; after the size may come {}, each with a value", part, joined(names, ", "));
  }
}

Defect parse_defect(const std::string& text, Unit unit) {
  const std::vector<std::string_view> parts = split(text, ',');
  if (parts.size() != 4) refuse("expected X,Y,WIDTH,HEIGHT");
  return {parse_spacing(parts[0], unit), parse_spacing(parts[1], unit), checked_size(parse_spacing(parts[2], unit)),
          checked_size(parse_spacing(parts[3], unit))};
}

Pin parse_pin(const std::string& text, Unit unit) {
  const std::vector<std::string_view> parts = split(text, ',');
  const std::string angle(parts.size() == 3 ? parts[2] : "0");
  if (parts.size() < 2 || parts.size() > 3 || (angle != "0" && angle != "90" && angle != "180" && angle != "270"))
    refuse("expected X,Y or X,Y,ROTATION with a rotation of 0, 90, 180 or 270");
  return {parse_spacing(parts[0], unit), parse_spacing(parts[1], unit), std::stoi(angle)};
}

Gap parse_gap(const std::string& text, Unit unit) {
  if (text.find_first_of("xX*\xC3") == std::string::npos) return {parse_spacing(text, unit), parse_spacing(text, unit)};
  const std::vector<Measure> sides = parse_dimensions(text);
  if (sides.size() != 2) refuse("expected a length, or two as in 3x5");
  return {checked_spacing(sides[0].in(unit)), checked_spacing(sides[1].in(unit))};
}

Margins parse_margins(const std::string& text, Unit unit) {
  std::vector<std::string_view> sides = split(text, ',');
  if (sides.size() > 2 && sides.size() != 4) refuse("expected a length, or LEFT,RIGHT,BOTTOM,TOP");
  if (sides.size() != 4) sides.assign(4, text);  // a single comma is a decimal one
  return {parse_spacing(sides[0], unit), parse_spacing(sides[1], unit), parse_spacing(sides[2], unit),
          parse_spacing(sides[3], unit)};
}

/// `id`, or with a number if something in the list has it already.
template <class List>
std::string unused_id(const std::string& id, const List& list) {
  std::string unused = id;
  for (int number = 2; std::ranges::count(list, unused, &List::value_type::id) > 0; ++number)
    unused = fmt::format("{}-{}", id, number);
  return unused;
}

Medium parse_medium_size(const std::string& text, bool roll, Unit unit) {
  const std::vector<Measure> sides = parse_dimensions(text);
  if (sides.size() > 2 || (!roll && sides.size() < 2))
    refuse("expected {}", roll ? "WIDTH or WIDTHxMAXLENGTH" : "WIDTHxHEIGHT or WIDTHxHEIGHTxCOUNT");
  // In 1600x5m the width is not in metres, as it would be in a sheet's 1x2m.
  const Measure width = roll ? parse_dimensions(text.substr(0, text.find_first_of("xX*\xC3"))).front() : sides[0];
  Medium medium{
      roll ? "roll" : "sheet", roll,
      checked_size((sides[0].unit == Unit::Metre && width.amount > Decimal::whole(20) ? width : sides[0]).in(unit))};
  if (sides.size() == 2) medium.length = checked_size(sides[1].in(unit));
  return medium;
}

/// In lower case, and with blanks only between digits.
std::string material_key(const std::string& name) {
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  const std::string lower = lowered(name);
  std::string key;
  for (const std::string_view word : split(lower, ' ')) {
    if (!key.empty() && !word.empty() && is_digit(key.back()) && is_digit(word.front())) key += ' ';
    key += word;
  }
  return key;
}

/// As the items spell it: `oak 18mm` is a cut list's `Oak 18 mm`.
std::string known_material(const std::string& name, const Job& job) {
  std::vector<std::string> alike = materials_of(job);
  std::erase_if(alike, [&](const std::string& other) { return material_key(other) != material_key(name); });
  return alike.size() == 1 ? alike.front() : name;
}

Traits medium_traits(Medium& medium, const Job& job) {
  Traits traits{{"id", [&](auto& value) { medium.id = value; }},
                {"cost", [&](auto& value) { medium.cost = parse_cost(value, medium, job); }},
                {"material", [&](auto& value) { medium.material = value; }}};
  if (!medium.roll) traits["count"] = [&](auto& value) { medium.quantity = checked_count(plain_number(value)); };
  return traits;
}

/// One of several is named after its length.
Medium parse_bar(const std::string& text, bool several, const Job& job) {
  const std::vector<std::string_view> parts = split(text, ':');
  std::string size(parts[0]);
  const std::optional<std::string> count = take_count(size, 1);
  Medium medium{several ? unused_id(size, job.media) : "bar", false, bar_width(),
                checked_size(parse_spacing(size, job.unit))};
  Traits traits = medium_traits(medium, job);
  if (count) traits["count"](*count);
  read_traits(parts, traits);
  return medium;
}

/// One of several is named after its size.
Medium parse_medium(const std::string& text, bool roll, bool several, const Job& job) {
  const std::vector<std::string_view> parts = split(text, ':');
  std::string size(parts[0]);
  const std::optional<std::string> count = roll ? std::nullopt : take_count(size);
  Medium medium = parse_medium_size(size, roll, job.unit);
  if (several) medium.id = unused_id(size, job.media);
  Traits traits = medium_traits(medium, job);
  if (!roll) traits["rip"] = [&](auto& value) { medium.rip = parse_cut_way(value); };
  if (!roll) traits["defect"] = [&](auto& value) { medium.defects.push_back(parse_defect(value, job.unit)); };
  if (count) traits["count"](*count);
  read_traits(parts, traits);
  return medium;
}

Item parse_item(const std::string& text, const Job& job) {
  const Unit unit = job.unit;
  const std::vector<std::string_view> parts = split(text, ':');
  Item item;
  std::string size(parts[0]);
  if (const auto quantity = take_count(size, job.bars ? 1 : 2))
    item.quantity = *quantity == "any" ? std::nullopt : std::optional(checked_count(plain_number(*quantity)));
  const std::vector<Measure> sides = parse_dimensions(size);
  if (sides.size() != (job.bars ? 1 : 2))
    refuse("expected {}", job.bars ? "LENGTH or LENGTHxQUANTITY for bars" : "WIDTHxHEIGHT or WIDTHxHEIGHTxQUANTITY");
  item.width = job.bars ? bar_width() : checked_size(sides.front().in(unit));
  item.height = checked_size(sides.back().in(unit));
  const bool paper = std::isalpha(static_cast<unsigned char>(size[0])) != 0;
  item.id = unused_id(paper ? text.substr(0, size.size()) : size, job.items);
  read_traits(parts,
              {{"id", [&](auto& value) { item.id = value; }},
               {"material", [&](auto& value) { item.material = value; }},
               {"order",
                [&](auto& value) {
                  set_order(item, {value, order_of(item).due});
                }},
               {"due",
                [&](auto& value) {
                  set_order(item, {order_of(item).name, value});
                }},
               {"value", [&](auto& value) { item.value = plain_number(value); }},
               {"min", [&](auto& value) { item.min_quantity = value == "0" ? 0 : checked_count(plain_number(value)); }},
               {"overrun", [&](auto& value) { item.overrun = std::make_shared<const Overrun>(parse_overrun(value)); }},
               {"at", [&](auto& value) { item.at = std::make_shared<const Pin>(parse_pin(value, unit)); }}});
  return item;
}

}  // namespace

Decimal parse_spacing(std::string_view text, Unit unit) { return checked_spacing(parse_measure(text).in(unit)); }

Flags job_flags() {
  return grouped(
             "Job",
             {{"--sheet", "WxH[xCOUNT]",
               "Sheets, such as 700x1000, 48x96in or A3; may be repeated, and take :cost=, :material=, :id=, "
               ":defect= and :rip=",
               kRepeated},
              {"--roll", "W[xMAXLENGTH]",
               "A roll, and the longest nest on it; may be repeated, and take :cost=, :material= and :id=", kRepeated},
              {"--item", "WxH[xQUANTITY]",
               "An item; may be repeated, and take :material=, :value=, :min=, :id=, :order=, :due=, :overrun= and "
               ":at=X,Y",
               kRepeated},
              {"--gap", "LENGTH|XxY", "The least distance between two items, or the blade's width"},
              {"--margin", "LENGTH|L,R,B,T", "Kept clear at each edge, or left, right, bottom and top"},
              {"--defect", "X,Y,W,H", "A part of the sheet that no item may cover; may be repeated", kRepeated},
              {"--bleed", "LENGTH", "Added on all sides of each item"},
              {"--sheets", "N", "How many sheets or nests fit and fill may use"},
              {"--overrun", "PERCENT|any",
               "Extra copies that are allowed, in per cent of each quantity, or any number; an item may have its own"},
              {"--max-setups", "N", "The most distinct nests, such as plates or dies"},
              {"--slack", "PERCENT", "How much more material a print run may take for a plainer plan"},
              {"--max-strip-height", "LENGTH", "The highest strip of a print run"},
              {"--setup-cost", "AMOUNT",
               "What a distinct nest costs, in sheets or length; the total is then made least"},
              {"--no-rotate", "", "No item may turn"},
              {"--angles", "LIST|every:STEP", "The angles by which items may turn, as in 0,180 or every:15"},
              {"--name", "TEXT", "The job's name, for the ticket"}}) +
         cutting_flags() + rule_flags();
}

void apply_job_flags(const Arguments& arguments, Job& job) {
  const auto apply = [&](std::string_view flag, const auto& change) {
    for (const std::string& text : arguments.all(flag))
      at_place(fmt::format("{} {}", flag, text), [&] { change(text); });
  };
  const auto spacing = [&](const std::string& text) { return parse_spacing(text, job.unit); };
  apply("--name", [&](auto& text) { job.name = text; });
  apply("--stages", [&](auto& text) { job.stages = checked_count(plain_number(text)); });
  const std::size_t given =
      arguments.all("--sheet").size() + arguments.all("--roll").size() + arguments.all("--bar").size();
  if (arguments.has("--bar") && given > arguments.all("--bar").size()) refuse("--bar goes with no --sheet or --roll");
  if (given > 0) job.media.clear();
  job.bars = job.bars || arguments.has("--bar");
  std::vector<Medium> stock = read_stock(arguments, job);
  const bool several = given + stock.size() > 1;
  apply("--bar", [&](auto& text) { job.media.push_back(parse_bar(text, several, job)); });
  apply("--sheet", [&](auto& text) { job.media.push_back(parse_medium(text, false, several, job)); });
  apply("--roll", [&](auto& text) { job.media.push_back(parse_medium(text, true, several, job)); });
  apply("--defect", [&](auto& text) {
    if (job.media.size() != 1)
      refuse("it needs exactly one sheet size; with several, write --sheet WxH:defect={}", text);
    job.media.front().defects.push_back(parse_defect(text, job.unit));
  });
  for (Medium& medium : stock) {
    medium.id = unused_id(medium.id, job.media);
    job.media.push_back(medium);
  }
  apply("--item", [&](auto& text) { job.items.push_back(parse_item(text, job)); });
  if (arguments.has("--item")) settle_orders(job.items);
  if (given + stock.size() > 0) {
    for (Medium& medium : job.media) medium.material = known_material(medium.material, job);
  }
  apply("--gap", [&](auto& text) { job.gap = parse_gap(text, job.unit); });
  apply("--margin", [&](auto& text) { job.margin = parse_margins(text, job.unit); });
  apply("--bleed", [&](auto& text) { job.bleed = spacing(text); });
  apply("--sheets", [&](auto& text) { job.sheets = checked_count(plain_number(text)); });
  apply("--overrun", [&](auto& text) { job.overrun = parse_overrun(text); });
  apply("--max-setups", [&](auto& text) { job.max_setups = checked_count(plain_number(text)); });
  apply("--slack", [&](auto& text) { job.slack = parse_percent(text); });
  apply("--max-strip-height", [&](auto& text) { job.max_strip_height = checked_size(spacing(text)); });
  apply("--setup-cost", [&](auto& text) {
    job.setup_cost = !job.media.empty() && job.media.front().roll ? spacing(text) : plain_number(text);
  });
  apply_cutting_flags(arguments, job);
  if (!arguments.has("--no-rotate")) return;
  for (Item& item : job.items) {
    item.rotate = false;
    item.angles.clear();
  }
}

}  // namespace snug
