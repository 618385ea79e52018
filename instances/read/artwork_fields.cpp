#include "instances/read/artwork_fields.hpp"

#include "instances/job/artwork.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

Decimal size_field(const Json& json, std::string_view key) {
  return required(json, key, [](const Json& size) { return checked_size(size.number()); });
}

Decimal position_field(const Json& json, std::string_view key) {
  return required(json, key, [](const Json& position) { return checked_spacing(position.number()); });
}

int ordinal_field(const Json& json, std::string_view key) {
  if (json.find(key) == nullptr) return 1;
  return required(json, key, [](const Json& number) { return checked_page(number.number()); });
}

BackSide read_back(const Json& json, const std::string& front_file) {
  check_fields(json, {"file", "page"});
  const bool own_file = json.find("file") != nullptr;
  if (!own_file && json.find("page") == nullptr) refuse("it needs a file or a page");
  return {own_file ? required(json, "file", read_id) : front_file, ordinal_field(json, "page")};
}

ArtworkSize read_traced(const Json& json) {
  check_fields(json, {"width", "height"});
  return {size_field(json, "width"), size_field(json, "height")};
}

Panel read_panel(const Json& json, const Item& item) {
  check_fields(json, {"of", "number", "x", "y", "width", "height"});
  Panel panel{required(json, "of", read_id), ordinal_field(json, "number"), position_field(json, "x"),
              position_field(json, "y"),     size_field(json, "width"),     size_field(json, "height")};
  if (item.artwork && (item.shape || item.linework || item.width == Decimal()))
    refuse("a printed panel is a plain rectangle, with a width and a height");
  // A change of unit rounds each length by itself.
  const Decimal slack = Decimal::from_units(1, 5);
  if (panel.x + item.width > panel.whole_width + slack || panel.y + item.height > panel.whole_height + slack)
    refuse("the item reaches beyond the whole of \"{}\"", panel.of);
  return panel;
}

}  // namespace

void read_artwork_fields(const Json& json, Item& item) {
  const auto has = [&](std::string_view key) { return json.find(key) != nullptr; };
  Artwork artwork{.page = ordinal_field(json, "page")};
  for (const std::string_view key : {"back", "scale", "traced"}) {
    if (has(key) && !has("file")) refuse("the field \"{}\" needs a file", key);
  }
  if (has("traced") && !item.shape) refuse("the field \"traced\" needs an outline");
  if (has("file")) {
    artwork.file = required(json, "file", read_id);
    if (has("back"))
      artwork.back = required(json, "back", [&](const Json& back) { return read_back(back, artwork.file); });
    if (has("scale"))
      artwork.scale = required(json, "scale", [](const Json& scale) { return checked_scale(scale.number()); });
    if (has("traced")) artwork.traced = required(json, "traced", read_traced);
    item.artwork = std::make_shared<const Artwork>(std::move(artwork));
  }
  if (has("panel")) {
    item.panel = std::make_shared<const Panel>(
        required(json, "panel", [&](const Json& panel) { return read_panel(panel, item); }));
  }
}

void write_artwork_fields(JsonWriter& out, const Item& item) {
  if (const auto& artwork = item.artwork) {
    out.key("file").string(artwork->file).key("page").number(artwork->page);
    if (artwork->back)
      out.key("back").object().key("file").string(artwork->back->file).key("page").number(artwork->back->page).end();
    if (artwork->scale != Decimal::whole(1)) out.key("scale").number(artwork->scale);
    if (artwork->traced) {
      out.key("traced").object().key("width").number(artwork->traced->width);
      out.key("height").number(artwork->traced->height).end();
    }
  }
  if (const auto& panel = item.panel) {
    out.key("panel").object().key("of").string(panel->of).key("number").number(panel->number);
    out.key("x").number(panel->x).key("y").number(panel->y);
    out.key("width").number(panel->whole_width).key("height").number(panel->whole_height).end();
  }
}

}  // namespace snug
