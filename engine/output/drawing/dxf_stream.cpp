#include "engine/output/drawing/dxf_stream.hpp"

#include <fmt/format.h>

#include <array>
#include <numeric>
#include <utility>

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/dxf/dxf_names.hpp"

namespace snug {
namespace {

/// $INSUNITS, in the order of Unit.
constexpr std::array kUnitCodes{4, 5, 6, 1, 4, 0};
constexpr std::size_t kLongestOldName = 28;

}  // namespace

void DxfStream::put(int code, std::string_view value) { out_ += fmt::format("{:3}\r\n{}\r\n", code, value); }

void DxfStream::put(int code, double value, int places) { put(code, rounded_text(value, places)); }

void DxfStream::put(int code, Vec2 point) {
  put(code, point.x);
  put(code + 10, point.y);
}

void DxfStream::put_handle(int code, Count handle) {
  if (!r12_) put(code, fmt::format("{:X}", handle));
}

void DxfStream::subclass(std::string_view name) {
  if (!r12_) put(100, name);
}

void DxfStream::section(std::string_view name) {
  put(0, "SECTION");
  put(2, name);
}

void DxfStream::object(std::string_view type, Count handle, Count owner) {
  put(0, type);
  put_handle(type == "DIMSTYLE" ? 105 : 5, handle);
  put_handle(330, owner);
}

std::string DxfStream::name_for(std::map<std::string, std::string>& names, const std::string& wanted) const {
  if (const auto known = names.find(wanted); known != names.end()) return known->second;
  std::string name = wanted;
  const auto is_barred = [&](unsigned char letter) {
    return r12_ ? std::isalnum(letter) == 0 && letter != '-' && letter != '$'
                : std::string_view("<>/\\\":;?*|=`,").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  std::ranges::replace_if(name, is_barred, '_');
  name = r12_ ? name.substr(0, kLongestOldName) : dxf_escaped(name);
  const std::string stem = name;
  const auto is_taken = [&](const auto& entry) { return lowered(entry.second) == lowered(name); };
  for (int number = 2; std::ranges::any_of(names, is_taken); ++number) name = fmt::format("{}-{}", stem, number);
  return names[wanted] = name;
}

void DxfStream::use(const DxfStyle& style) {
  style_ = style;
  style_.layer = name_for(layer_names_, style.layer);
  if (r12_) style_.true_colour.reset();
  true_colours_ = true_colours_ || style_.true_colour;
  layers_.try_emplace(style_.layer, style_);
  if (style.dashes.empty()) return;
  // Files may give one name to different patterns.
  for (int number = 1; number == 1 || line_types_[style_.line_type] != style.dashes; ++number) {
    const bool reserved = style.line_type.empty() || is_one_of(style.line_type, "continuous|bylayer|byblock");
    const std::string name = reserved ? "DASHED" : style.line_type;
    style_.line_type = name_for(line_type_names_, number == 1 ? name : fmt::format("{}-{}", name, number));
    line_types_.try_emplace(style_.line_type, style.dashes);
  }
}

void DxfStream::put_colour(const DxfStyle& style) {
  put(62, style.colour_index);
  if (style.true_colour) put(420, *style.true_colour);
}

void DxfStream::entity(std::string_view type, std::string_view kind) {
  object(type, next_handle_++, owner_);
  subclass("AcDbEntity");
  put(8, style_.layer);
  if (!style_.dashes.empty()) put(6, style_.line_type);
  const DxfStyle& layer = layers_[style_.layer];
  if (layer.colour_index != style_.colour_index || layer.true_colour != style_.true_colour) put_colour(style_);
  subclass(kind);
}

void DxfStream::write_header(Vec2 top_right) {
  put(999, "Made by Snug");
  section("HEADER");
  const auto variable = [&](std::string_view name, int code, const auto& value) {
    put(9, name);
    put(code, value);
  };
  // True colours came with AutoCAD 2004.
  variable("$ACADVER", 1, r12_ ? "AC1009" : true_colours_ ? "AC1018" : "AC1015");
  variable("$DWGCODEPAGE", 3, "ANSI_1252");
  if (!r12_) variable("$HANDSEED", 5, fmt::format("{:X}", next_handle_));
  variable("$INSUNITS", 70, kUnitCodes[static_cast<int>(unit_)]);
  if (unit_ != Unit::None) variable("$MEASUREMENT", 70, unit_ == Unit::Inch ? 0 : 1);
  variable("$EXTMIN", 10, Vec2{});
  variable("$EXTMAX", 10, top_right);
  put(0, "ENDSEC");
}

/// `fields` writes what follows the name of each record.
template <class Fields>
void DxfStream::table(std::string_view type, std::string_view kind, const std::vector<std::string>& names,
                      const Fields& fields) {
  const Count handle = next_handle_++;
  put(0, "TABLE");
  put(2, type);
  put_handle(5, handle);
  put_handle(330, 0);
  subclass("AcDbSymbolTable");
  put(70, size_of(names));
  if (type == "DIMSTYLE") subclass("AcDbDimStyleTable");
  for (int index = 0; index < size_of(names); ++index) {
    object(type, type == "BLOCK_RECORD" ? kModelSpace + index : next_handle_++, handle);
    subclass("AcDbSymbolTableRecord");
    subclass(fmt::format("AcDb{}TableRecord", kind));
    put(2, names[index]);
    if (type != "BLOCK_RECORD") put(70, "0");
    fields(names[index]);
  }
  put(0, "ENDTAB");
}

/// AutoCAD opens no file of 2000 without all of these.
void DxfStream::write_tables(Vec2 top_right) {
  const auto nothing = [](const std::string&) {};
  const auto with_keys = [](std::vector<std::string> names, const auto& map) {
    for (const auto& entry : map) names.push_back(entry.first);
    return names;
  };
  section("TABLES");
  table("VPORT", "Viewport", {"*Active"}, [&](const std::string&) {
    put(10, Vec2{});
    put(11, Vec2{1, 1});
    put(12, top_right * 0.5);
    put(40, 1.1 * std::max({top_right.y, top_right.x / 1.5, 1e-6}));
    put(41, 1.5);
  });
  const std::vector<std::string> solid =
      r12_ ? std::vector<std::string>{"Continuous"} : std::vector<std::string>{"ByBlock", "ByLayer", "Continuous"};
  table("LTYPE", "Linetype", with_keys(solid, line_types_), [&](const std::string& name) {
    const std::vector<double>& dashes = line_types_[name];
    put(3, "");
    put(72, "65");
    put(73, size_of(dashes));
    put(40, std::accumulate(dashes.begin(), dashes.end(), 0.0));
    for (int index = 0; index < size_of(dashes); ++index) {
      put(49, index % 2 == 0 ? dashes[index] : -dashes[index]);
      if (!r12_) put(74, "0");
    }
  });
  table("LAYER", "Layer", with_keys({}, layers_), [&](const std::string& name) {
    put_colour(layers_[name]);
    put(6, "Continuous");
    put_handle(390, kPlotStyle);
  });
  table("STYLE", "TextStyle", {"Standard"}, [&](const std::string&) {
    put(40, "0");
    put(41, "1");
    put(3, "arial.ttf");
  });
  table("VIEW", "View", {}, nothing);
  table("UCS", "UCS", {}, nothing);
  table("APPID", "RegApp", {"ACAD", std::string(kApplication)}, nothing);
  if (!r12_) {
    table("DIMSTYLE", "DimStyle", {"Standard"}, nothing);
    table("BLOCK_RECORD", "Block", {"*Model_Space", "*Paper_Space"}, nothing);
  }
  put(0, "ENDSEC");
}

void DxfStream::write_blocks() {
  section("BLOCKS");
  for (const auto& [owner, name] : {std::pair{kModelSpace, "*Model_Space"}, {kPaperSpace, "*Paper_Space"}}) {
    owner_ = owner;
    entity("BLOCK", "AcDbBlockBegin");
    put(2, name);
    put(70, "0");
    put(10, Vec2{});
    put(3, name);
    put(1, "");
    entity("ENDBLK", "AcDbBlockEnd");
  }
  put(0, "ENDSEC");
}

void DxfStream::write_objects() {
  const auto entry = [&](std::string_view name, Count handle) {
    put(3, name);
    put_handle(350, handle);
  };
  section("OBJECTS");
  object("DICTIONARY", kRoot, 0);
  put(100, "AcDbDictionary");
  entry("ACAD_GROUP", kGroups);
  entry("ACAD_PLOTSTYLENAME", kPlotStyles);
  object("DICTIONARY", kGroups, kRoot);
  put(100, "AcDbDictionary");
  object("ACDBDICTIONARYWDFLT", kPlotStyles, kRoot);
  put(100, "AcDbDictionary");
  entry("Normal", kPlotStyle);
  put(100, "AcDbDictionaryWithDefault");
  put_handle(340, kPlotStyle);
  object("ACDBPLACEHOLDER", kPlotStyle, kPlotStyles);
  put(0, "ENDSEC");
}

std::string DxfStream::finish(Vec2 top_right) {
  const std::string entities = std::exchange(out_, {});
  use({"0"});
  write_tables(top_right);
  if (!r12_) write_blocks();
  section("ENTITIES");
  out_ += entities;
  put(0, "ENDSEC");
  if (!r12_) write_objects();
  put(0, "EOF");
  const std::string body = std::exchange(out_, {});
  write_header(top_right);
  return out_ + body;
}

}  // namespace snug
