#include "instances/read/drawings/dxf/dxf_pens.hpp"

#include "instances/error.hpp"

namespace snug {
namespace {

constexpr int kByBlock = 0, kByLayer = 256;
constexpr int kFrozen = 1;
constexpr std::size_t kLongestPattern = 24;

/// An entity's or a layer's own.
void take_colour(const DxfRecord& record, DxfLook& look) {
  if (const int index = std::abs(record.whole(62, kByLayer)); index > kByBlock && index < kByLayer) {
    look.colour_index = index;
    look.colour = indexed_colour(index);
  }
  if (record.find(420) != nullptr) look.colour = {static_cast<unsigned>(record.whole(420)) & 0xFFFFFF};
}

}  // namespace

DxfTables::DxfTables(const DxfRecords& file) {
  for (const DxfRecord& row : file.section("TABLES")) {
    at_place(fmt::format("line {}: {:.10}", row.line, row.type), [&] {
      if (row.type == "LTYPE") patterns_[lowered(row.text(2))] = row.numbers(49);
      if (row.type != "LAYER") return;
      Layer& layer = layers_[lowered(row.text(2))];
      layer = {row.whole(62) < 0, (row.whole(70) & kFrozen) != 0, row.whole(290, 1) != 0, {row.text(2), row.text(6)}};
      take_colour(row, layer.look);
    });
  }
  if (const DxfGroup* scale = file.variable("$LTSCALE"); scale != nullptr && scale->value > 0 && scale->value < 1e6)
    pattern_scale_ = scale->value;
}

const DxfTables::Layer& DxfTables::layer(std::string_view name) const {
  static const Layer kUsual;
  const auto found = layers_.find(lowered(name));
  return found != layers_.end() ? found->second : kUsual;
}

DxfLook DxfTables::look_of(const DxfRecord& entity, const DxfLook& block) const {
  const std::string_view name = entity.text(8).empty() || entity.text(8) == "0" ? block.layer : entity.text(8);
  DxfLook look = layer(name).look;
  // The table's spelling makes one layer of `cut` and `CUT`.
  if (lowered(look.layer) != lowered(name)) look.layer = name;
  if (entity.whole(62, kByLayer) == kByBlock) {
    look.colour = block.colour;
    look.colour_index = block.colour_index;
  }
  take_colour(entity, look);
  const std::string_view line_type = entity.text(6);
  if (!line_type.empty() && !is_one_of(line_type, "bylayer"))
    look.line_type = is_one_of(line_type, "byblock") ? block.line_type : line_type;
  return look;
}

std::vector<double> DxfTables::dashes_of(std::string_view line_type) const {
  const auto pattern = patterns_.find(lowered(line_type));
  if (pattern == patterns_.end()) {
    const std::string name = lowered(line_type);
    const bool dashed =
        name.starts_with("dash") || name.starts_with("hidden") || name.starts_with("dot") || is_centre_line(name);
    return dashed ? std::vector{2 * pattern_scale_, pattern_scale_} : std::vector<double>();
  }
  std::vector<double> dashes;
  for (const double element : pattern->second) {
    if (dashes.size() >= kLongestPattern) break;
    // A gap is negative, and belongs at an odd place.
    if ((element < 0) != (dashes.size() % 2 == 1)) dashes.push_back(0);
    dashes.push_back(std::min(std::abs(element), 1e3) * pattern_scale_);
  }
  if (dashes.size() % 2 == 1) dashes.push_back(0);
  return std::ranges::any_of(pattern->second, [](double element) { return element < 0; }) ? dashes
                                                                                          : std::vector<double>();
}

bool DxfTables::is_centre_line(std::string_view line_type) const {
  const auto pattern = patterns_.find(lowered(line_type));
  if (pattern == patterns_.end() || pattern->second.empty())
    return is_named_as_centre_line(line_type) ||
           (lowered(line_type).starts_with("acad_iso") &&
            !is_one_of(line_type, "acad_iso02w100|acad_iso03w100|acad_iso07w100"));
  std::vector<double> drawn = pattern->second;
  std::erase_if(drawn, [](double element) { return element < 0; });
  return drawn.size() >= 2 && std::ranges::max(drawn) > 1.5 * std::ranges::min(drawn);
}

bool is_named_as_centre_line(std::string_view line_type) {
  const std::string name = lowered(line_type);
  return name.starts_with("center") || name.starts_with("dashdot") || name.starts_with("phantom");
}

}  // namespace snug
