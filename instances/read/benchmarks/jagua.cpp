#include <algorithm>

#include "instances/job/words.hpp"
#include "instances/read/benchmarks/formats.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

/// Older files write `AllowedOrientations` where newer ones write `allowed_orientations`.
std::string spelling_free(std::string_view name) { return replaced(lowered(name), "_", ""); }

const Json* field_of(const Json& json, std::string_view name) {
  if (!json.is(Json::Type::Object)) return nullptr;
  const auto key = std::ranges::find(json.keys(), spelling_free(name), spelling_free);
  return key != json.keys().end() ? json.find(*key) : nullptr;
}

const Json& needed(const Json& json, std::string_view name) {
  const Json* value = field_of(json, name);
  if (value == nullptr) refuse("\"{}\" is missing", name);
  return *value;
}

Shape polygon_of(const Json& data) {
  Shape shape{read_ring(needed(data, "outer"))};
  if (const Json* inner = field_of(data, "inner")) {
    for (const Json& hole : inner->array()) shape.holes.push_back(read_ring(hole));
  }
  return shape;
}

Shape shape_of(const Json& owner) {
  const Json& json = needed(owner, "shape");
  return at_place("shape", [&]() -> Shape {
    const std::string type = spelling_free(needed(json, "type").string());
    const Json& data = needed(json, "data");
    if (type == "simplepolygon") return {read_ring(data)};
    if (type == "polygon") return polygon_of(data);
    if (type == "multipolygon" && data.array().size() == 1) return polygon_of(data.array().front());
    if (type == "multipolygon") refuse("it is in {} pieces, and a part must be in one", data.array().size());
    if (type != "rectangle") refuse("the type \"{}\" is not known", needed(json, "type").string());
    const Decimal width = checked_size(needed(data, "width").number());
    const Decimal height = checked_size(needed(data, "height").number());
    return {{{}, {width, {}}, {width, height}, {{}, height}}};
  });
}

Item item_of(const Json& json, int index, bool on_strip) {
  const Json* id = field_of(json, "id");
  Item item{id != nullptr ? id->text() : std::to_string(index)};
  item.quantity = at_place("demand", [&] { return checked_count(needed(json, "demand").number()); });
  item.set_shape(on_strip ? turned_onto_roll(shape_of(json)) : shape_of(json));
  if (const Json* value = field_of(json, "value")) item.value = value->number();
  if (const Json* angles = field_of(json, "allowed_orientations")) {
    for (const Json& angle : angles->array()) item.angles.push_back(whole_angle(angle.number()));
    if (item.angles.empty()) item.angles = {0};
  }
  return item;
}

Medium bin_of(const Json& json, int index) {
  const Shape shape = shape_of(json);
  const Json* zones = field_of(json, "zones");
  if (!shape.holes.empty() || (zones != nullptr && !zones->array().empty())) {
    refuse("holes and quality zones in a bin cannot be read; give them as a sheet's defects in a job file");
  }
  const Vertex size = rectangle_size(shape.outline);
  Medium medium{fmt::format("bin {}", index), false, size.x, size.y};
  if (const Json* stock = field_of(json, "stock")) {
    medium.quantity = checked_count(std::min(stock->number(), Decimal::whole(kMostCopies)));
  }
  if (const Json* cost = field_of(json, "cost")) medium.cost = cost->number();
  return medium;
}

}  // namespace

std::optional<Reading> read_jagua(const Json& json) {
  const Json* items = field_of(json, "items");
  if (items == nullptr || !items->is(Json::Type::Array) || items->array().empty() ||
      field_of(items->array().front(), "demand") == nullptr || field_of(items->array().front(), "shape") == nullptr) {
    return std::nullopt;
  }
  Reading reading{{Unit::None}};
  Job& job = reading.job;
  const Json* height = field_of(json, "strip_height");
  if (const Json* strip = field_of(json, "strip")) height = &needed(*strip, "height");
  const Json* bins = field_of(json, "bins") != nullptr ? field_of(json, "bins") : field_of(json, "objects");
  if (height != nullptr) {
    job.media.push_back(
        {"strip", true, at_place("the strip's height", [&] { return checked_size(height->number()); })});
  } else if (bins != nullptr) {
    for (const Json& bin : bins->array()) {
      const int index = size_of(job.media);
      job.media.push_back(at_place(fmt::format("bins[{}]", index), [&] { return bin_of(bin, index); }));
    }
  }
  for (const Json& item : items->array()) {
    const int index = size_of(job.items);
    job.items.push_back(
        at_place(fmt::format("items[{}]", index), [&] { return item_of(item, index, height != nullptr); }));
  }
  if (std::ranges::any_of(job.items, [](const Item& item) { return item.angles.empty(); })) {
    reading.notes.emplace_back("items that may take any angle are turned by quarters only");
  }
  return reading;
}

}  // namespace snug
