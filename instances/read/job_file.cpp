#include "instances/read/job_file.hpp"

#include <algorithm>

#include "instances/job/costs.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/sides.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork_fields.hpp"
#include "instances/read/linework_file.hpp"
#include "instances/read/rule_file.hpp"

namespace snug {
namespace {

using Names = std::vector<std::string>;

template <class Read>
auto field(const Json& json, std::string_view key, const Read& read) -> std::optional<decltype(read(json))> {
  const Json* value = json.find(key);
  if (value == nullptr) return std::nullopt;
  return at_field(key, [&] { return read(*value); });
}

Decimal as_number(const Json& json) { return json.number(); }
Decimal as_spacing(const Json& json) { return checked_spacing(json.number()); }
Decimal as_size(const Json& json) { return checked_size(json.number()); }
Count as_count(const Json& json) { return checked_count(json.number()); }
bool as_boolean(const Json& json) { return json.boolean(); }
Decimal as_coordinate(const Json& json) { return checked_coordinate(json.number()); }
Overrun as_overrun(const Json& json) { return json.text() == "any" ? Overrun{.any = true} : Overrun{json.number()}; }
CutWay as_cut_way(const Json& json) { return parse_cut_way(json.string()); }
int read_angle(const Json& json) { return whole_angle(json.number()); }

void read_form(const Json& json, Item& item) {
  item.angles = list_of(json, "angles", read_angle);
  if (json.find("angles") != nullptr && item.angles.empty()) at_field("angles", [] { refuse("the list is empty"); });
  if (auto outline = field(json, "outline", read_ring)) {
    item.set_shape({std::move(*outline), list_of(json, "holes", read_ring), field(json, "path", read_id).value_or("")});
    return;
  }
  const bool measured = json.find("file") != nullptr && json.find("width") == nullptr && json.find("height") == nullptr;
  for (const std::string_view key : {"holes", "path", "angles"}) {
    if (json.find(key) != nullptr && (!measured || key != "angles")) refuse("the field \"{}\" needs an outline", key);
  }
  if (measured) return;
  item.width = required(json, "width", as_size);
  item.height = required(json, "height", as_size);
}

std::shared_ptr<const Pin> as_pin(const Json& json) {
  check_fields(json, {"x", "y", "rotation"});
  return std::make_shared<const Pin>(Pin{at_field("x", [&] { return as_spacing(json.at("x")); }),
                                         at_field("y", [&] { return as_spacing(json.at("y")); }),
                                         field(json, "rotation", read_angle).value_or(0)});
}

Defect read_defect(const Json& json) {
  check_fields(json, {"x", "y", "width", "height"});
  return {at_field("x", [&] { return as_coordinate(json.at("x")); }),
          at_field("y", [&] { return as_coordinate(json.at("y")); }), required(json, "width", as_size),
          required(json, "height", as_size)};
}

Item read_item(const Json& json, int index) {
  static const Names kKnown{"id",    "width", "height",  "quantity", "rotate", "value",        "bleed",    "outline",
                            "holes", "path",  "angles",  "file",     "page",   "min_quantity", "material", "at",
                            "order", "due",   "overrun", "drawing",  "back",   "scale",        "traced",   "panel"};
  check_fields(json, kKnown);
  Item item;
  item.id = field(json, "id", read_id).value_or(std::to_string(index + 1));
  read_form(json, item);
  if (auto drawn = field(json, "drawing", [&](const Json& drawing) { return read_linework(drawing, item); }))
    item.linework = std::make_shared<const Linework>(std::move(*drawn));
  const Json* quantity = json.find("quantity");
  if (quantity != nullptr && quantity->text() == "any") {
    item.quantity.reset();
  } else {
    item.quantity = field(json, "quantity", as_count).value_or(1);
  }
  item.rotate = field(json, "rotate", as_boolean).value_or(true);
  item.value = field(json, "value", as_number);
  item.bleed = field(json, "bleed", as_spacing);
  item.material = field(json, "material", read_id).value_or("");
  item.min_quantity = field(json, "min_quantity", [](const Json& least) {
                        return least.number() == Decimal() ? 0 : as_count(least);
                      }).value_or(0);
  if (const auto overrun = field(json, "overrun", as_overrun)) item.overrun = std::make_shared<const Overrun>(*overrun);
  item.at = field(json, "at", as_pin).value_or(nullptr);
  set_order(item, {field(json, "order", read_id).value_or(""), field(json, "due", read_id).value_or("")});
  read_artwork_fields(json, item);
  return item;
}

OffcutSize read_offcut_size(const Json& json) {
  check_fields(json, {"width", "height"});
  return {required(json, "width", as_size), required(json, "height", as_size)};
}

Medium read_medium(const Json& json, const JobTerms& job) {
  const std::string kind = read_id(required(json, "kind", std::identity()));
  if (kind != "roll" && kind != "sheet")
    at_field("kind", [&] { refuse(R"("{}" is neither "sheet" nor "roll")", kind); });
  Medium medium;
  medium.roll = kind == "roll";
  if (medium.roll) {
    check_fields(json, {"id", "kind", "width", "max_length", "cost", "material"});
    medium.length = field(json, "max_length", as_size);
  } else {
    check_fields(json, {"id", "kind", "width", "height", "quantity", "cost", "defects", "material", "rip"});
    medium.defects = list_of(json, "defects", read_defect);
    medium.length = required(json, "height", as_size);
    medium.quantity = field(json, "quantity", as_count);
    medium.rip = field(json, "rip", as_cut_way);
  }
  medium.id = field(json, "id", read_id).value_or(kind);
  medium.width = required(json, "width", as_size);
  medium.cost = field(json, "cost", [&](const Json& cost) {
    const bool rate = cost.is(Json::Type::String) && cost.text().find('/') != std::string::npos;
    return rate ? parse_cost(cost.text(), medium, job) : cost.number();
  });
  medium.material = field(json, "material", read_id).value_or("");
  return medium;
}

/// One number for all `sides`, or an object with some of them.
std::vector<Decimal> read_sides(const Json& job, std::string_view key, const Names& sides) {
  const auto read = [&](const Json& json) {
    if (!json.is(Json::Type::Object)) return std::vector(sides.size(), as_spacing(json));
    check_fields(json, sides);
    std::vector<Decimal> values;
    for (const std::string& side : sides) values.push_back(field(json, side, as_spacing).value_or(Decimal()));
    return values;
  };
  return field(job, key, read).value_or(std::vector<Decimal>(sides.size()));
}

void write_sides(JsonWriter& out, std::string_view key, const Names& sides, const std::vector<Decimal>& values) {
  if (std::ranges::count(values, values[0]) == size_of(values)) {
    if (values[0] != Decimal()) out.key(key).number(values[0]);
    return;
  }
  out.key(key).inline_object();
  for (int i = 0; i < size_of(sides); ++i) out.key(sides[i]).number(values[i]);
  out.end();
}

template <class Number>
void write_if_given(JsonWriter& out, std::string_view key, const std::optional<Number>& value) {
  if (value) out.key(key).number(*value);
}

void write_overrun(JsonWriter& out, Overrun overrun) {
  if (overrun.any) {
    out.key("overrun").string("any");
  } else {
    out.key("overrun").number(overrun.percent);
  }
}

void write_ring(JsonWriter& out, const Ring& ring) {
  out.array();
  for (const Vertex& vertex : ring) out.array().number(vertex.x).number(vertex.y).end();
  out.end();
}

void write_shape(JsonWriter& out, const Item& item) {
  write_ring(out.key("outline"), item.shape->outline);
  if (!item.shape->holes.empty()) {
    out.key("holes").array();
    for (const Ring& hole : item.shape->holes) write_ring(out, hole);
    out.end();
  }
  if (!item.shape->path.empty()) out.key("path").string(item.shape->path);
  out.key("angles").array();
  for (const int angle : item.allowed_angles()) out.number(angle);
  out.end();
}

void write_medium(JsonWriter& out, const Medium& medium) {
  out.inline_object().key("id").string(medium.id).key("kind").string(medium.roll ? "roll" : "sheet");
  out.key("width").number(medium.width);
  write_if_given(out, medium.roll ? "max_length" : "height", medium.length);
  write_if_given(out, "quantity", medium.quantity);
  write_if_given(out, "cost", medium.cost);
  if (!medium.material.empty()) out.key("material").string(medium.material);
  if (medium.rip) out.key("rip").string(name_of(*medium.rip));
  if (!medium.defects.empty()) {
    out.key("defects").array();
    for (const Defect& defect : medium.defects) {
      out.object().key("x").number(defect.x).key("y").number(defect.y);
      out.key("width").number(defect.width).key("height").number(defect.height).end();
    }
    out.end();
  }
  out.end();
}

void write_item(JsonWriter& out, const Item& item) {
  out.inline_object().key("id").string(item.id);
  if (!item.shape) out.key("width").number(item.width).key("height").number(item.height);
  if (item.quantity) {
    out.key("quantity").number(*item.quantity);
  } else {
    out.key("quantity").string("any");
  }
  if (!item.rotate && !item.shape) out.key("rotate").boolean(false);
  write_if_given(out, "value", item.value);
  write_if_given(out, "bleed", item.bleed);
  if (!item.material.empty()) out.key("material").string(item.material);
  if (!order_of(item).name.empty()) out.key("order").string(item.order->name);
  if (!order_of(item).due.empty()) out.key("due").string(item.order->due);
  if (item.overrun) write_overrun(out, *item.overrun);
  if (item.min_quantity > 0) out.key("min_quantity").number(item.min_quantity);
  if (item.at) {
    out.key("at").object().key("x").number(item.at->x).key("y").number(item.at->y);
    out.key("rotation").number(item.at->rotation).end();
  }
  write_artwork_fields(out, item);
  if (item.shape) write_shape(out, item);
  if (item.linework) write_linework(out.key("drawing"), *item.linework);
  out.end();
}

}  // namespace

void check_fields(const Json& json, const std::vector<std::string>& known) {
  for (const std::string& key : json.keys()) {
    if (std::ranges::count(known, key) == 0) refuse("there is no field \"{}\"{}", key, hint(key, known));
  }
}

std::string read_id(const Json& json) { return json.is(Json::Type::Number) ? json.text() : json.string(); }

void each_entry(const std::vector<Json>& list, std::string_view name, const std::function<void(const Json&)>& step) {
  for (std::size_t index = 0; index < list.size(); ++index) {
    try {
      step(list[index]);
    } catch (const InputError& error) {
      const Json* id = list[index].is(Json::Type::Object) ? list[index].find("id") : nullptr;
      const std::string place = fmt::format("{}[{}]{}", name, index, id != nullptr ? " \"" + id->text() + '"' : "");
      throw error.under(std::to_string(index), place);
    }
  }
}

Decimal checked_coordinate(Decimal coordinate) {
  checked_spacing(std::max(coordinate, Decimal() - coordinate));
  return coordinate;
}

int checked_page(Decimal page) {
  if (checked_count(page) > 1'000'000) refuse("{} is above 10^6", page.text());
  return static_cast<int>(checked_count(page));
}

int whole_angle(Decimal angle) {
  if (!angle.has_at_most(0)) refuse("{} is not a whole number of degrees", angle.text());
  return static_cast<int>((angle.units(0, Round::Down) % 360 + 360) % 360);
}

Ring checked_ring(Ring ring) {
  for (const Vertex& vertex : ring) {
    checked_coordinate(vertex.x);
    checked_coordinate(vertex.y);
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  if (ring.size() < 3) refuse("it needs at least three different vertices");
  return ring;
}

Ring read_ring(const Json& json) {
  Ring ring;
  for (const Json& pair : json.array()) {
    at_place(fmt::format("vertex {}", ring.size() + 1), [&] {
      if (pair.array().size() != 2) refuse("expected [x, y]");
      ring.push_back({as_coordinate(pair.array()[0]), as_coordinate(pair.array()[1])});
    });
  }
  return checked_ring(std::move(ring));
}

void check_format(const Json& json, std::string_view family) {
  const auto format = field(json, "format", read_id);
  if (!format || *format == fmt::format("{}/1", family)) return;
  at_field("format", [&] {
    if (!format->starts_with(fmt::format("{}/", family))) refuse(R"(expected "{}/1", found "{}")", family, *format);
    refuse("this version of Snug reads {}/1; \"{}\" needs a later one", family, *format);
  });
}

Job read_job(const Json& json) {
  check_format(json, "snug-job");
  check_fields(json, {"format",     "unit",       "media",  "items",      "gap",
                      "margin",     "bleed",      "sheets", "overrun",    "max_strip_height",
                      "setup_cost", "max_setups", "slack",  "guillotine", "stages",
                      "rules",      "first_cut",  "kerf",   "min_offcut", "bars",
                      "name",       "duplex",     "centre", "make_bleed"});
  Job job;
  job.unit = field(json, "unit", [](const Json& unit) { return parse_unit(unit.string()); }).value_or(job.unit);
  job.name = field(json, "name", read_id).value_or("");
  job.bars = field(json, "bars", as_boolean).value_or(false);
  job.media = list_of(json, "media", [&](const Json& medium) { return read_medium(medium, job); });
  job.items = list_of(json, "items", [index = 0](const Json& item) mutable { return read_item(item, index++); });
  const std::vector<Decimal> gap = read_sides(json, "gap", {"x", "y"});
  job.gap = {gap[0], gap[1]};
  const std::vector<Decimal> margin = read_sides(json, "margin", {"left", "right", "bottom", "top"});
  job.margin = {margin[0], margin[1], margin[2], margin[3]};
  job.bleed = field(json, "bleed", as_spacing).value_or(Decimal());
  job.sheets = field(json, "sheets", as_count).value_or(1);
  job.overrun = field(json, "overrun", as_overrun).value_or(Overrun());
  job.max_strip_height = field(json, "max_strip_height", as_size);
  job.setup_cost = field(json, "setup_cost", as_number);
  job.max_setups = field(json, "max_setups", as_count);
  job.slack = field(json, "slack", as_number);
  job.guillotine = field(json, "guillotine", as_boolean).value_or(false);
  job.stages = field(json, "stages", as_count);
  job.first_cut = field(json, "first_cut", as_cut_way);
  job.kerf = field(json, "kerf", as_spacing);
  job.min_offcut = field(json, "min_offcut", read_offcut_size);
  job.duplex = field(json, "duplex", [](const Json& edge) { return parse_turning_edge(edge.string()); });
  job.centre = field(json, "centre", as_boolean).value_or(false);
  job.make_bleed = field(json, "make_bleed", as_boolean).value_or(false);
  job.rules = list_of(json, "rules", read_rule);
  return job;
}

void write_job(JsonWriter& out, const Job& job) {
  out.object().key("format").string("snug-job/1");
  if (!job.name.empty()) out.key("name").string(job.name);
  out.key("unit").string(name_of(job.unit));
  if (job.bars) out.key("bars").boolean(true);
  out.key("media").array();
  for (const Medium& medium : job.media) write_medium(out, medium);
  out.end();
  write_sides(out, "gap", {"x", "y"}, {job.gap.x, job.gap.y});
  const Margins& margin = job.margin;
  write_sides(out, "margin", {"left", "right", "bottom", "top"},
              {margin.left, margin.right, margin.bottom, margin.top});
  if (job.bleed != Decimal()) out.key("bleed").number(job.bleed);
  if (job.sheets != 1) out.key("sheets").number(job.sheets);
  if (job.overrun != Overrun()) write_overrun(out, job.overrun);
  write_if_given(out, "max_strip_height", job.max_strip_height);
  write_if_given(out, "setup_cost", job.setup_cost);
  write_if_given(out, "max_setups", job.max_setups);
  write_if_given(out, "slack", job.slack);
  if (job.guillotine) out.key("guillotine").boolean(true);
  write_if_given(out, "stages", job.stages);
  if (job.first_cut) out.key("first_cut").string(name_of(*job.first_cut));
  write_if_given(out, "kerf", job.kerf);
  if (job.min_offcut) {
    out.key("min_offcut").inline_object().key("width").number(job.min_offcut->width);
    out.key("height").number(job.min_offcut->height).end();
  }
  if (job.duplex) out.key("duplex").string(name_of(*job.duplex));
  if (job.centre) out.key("centre").boolean(true);
  if (job.make_bleed) out.key("make_bleed").boolean(true);
  out.key("items").array();
  for (const Item& item : job.items) write_item(out, item);
  out.end();
  if (!job.rules.empty()) {
    out.key("rules").array();
    for (const Rule& rule : job.rules) write_rule(out, rule);
    out.end();
  }
  out.end();
}

}  // namespace snug
