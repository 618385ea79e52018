#include "instances/read/lists/grain.hpp"

#include <algorithm>

#include "instances/job/words.hpp"
#include "instances/read/lists/cells.hpp"

namespace snug {
namespace {

constexpr std::string_view kNoGrain = "-|none|any|n/a|ohne|keine|egal|sans|aucun|geen|sin|ninguna";
/// Saws' software counts 1 for along the length, and 2 for along the width.
constexpr std::string_view kCrosswise =
    "across|cross|crosswise|crossways|crossgrain|widthwise|widthways|transverse|short|quer|q|querfurniert|travers|"
    "transversal|transversale|traves|dwars|2|90";
constexpr std::string_view kLengthwise =
    "along|lengthwise|lengthways|longitudinal|longitudinale|long|langs|laengs|langsfurniert";
constexpr std::string_view kLevel = "horizontal|horizontale|horizontaal|horiz|hor|waagerecht|waagrecht|liegend";
constexpr std::string_view kUpright = "v|vertical|verticale|verticaal|vertikal|vert|senkrecht|stehend";

}  // namespace

GrainCells::GrainCells(const Columns& columns, std::span<const Row> rows)
    : column_(columns[Role::Grain].index),
      width_(side_named_in(columns[Role::Width].title).value_or(SideName::Width)),
      height_(side_named_in(columns[Role::Height].title).value_or(SideName::Height)) {
  for (const Row& row : rows) {
    if (is_one_of(row.cell(column_), "v")) h_ = width_;
    if (is_one_of(row.cell(column_), "w|b")) h_ = height_;
  }
}

Grain GrainCells::read(const Row& row) const {
  const std::string_view cell = row.cell(column_);
  if (cell.empty() || is_no(cell) || is_one_of(cell, kNoGrain)) return Grain::None;
  if (is_yes(cell)) return Grain::AlongHeight;
  const auto along = [&](SideName side) {
    if (side == width_ || side == height_) return side == width_ ? Grain::AlongWidth : Grain::AlongHeight;
    // No title has that name. A width is then the side that is not the length.
    if (side == SideName::Width) return width_ == SideName::Lengthwise ? Grain::AlongHeight : Grain::AlongWidth;
    return side == SideName::Depth ? Grain::Unclear : Grain::AlongHeight;
  };
  const std::string plain = plain_title(cell);
  if (plain == "h") return h_ ? along(*h_) : Grain::Unclear;
  const auto says = [&](std::string_view words) {
    return std::ranges::any_of(split(plain, ' '), [&](std::string_view word) { return is_one_of(word, words); });
  };
  if (const auto side = side_named_in(cell)) {
    // "Across the width" may be meant either way, but "across the length" is along the width.
    if (!says("across|quer|perpendicular|dwars")) return along(*side);
    return *side == SideName::Lengthwise ? along(SideName::Width) : Grain::Unclear;
  }
  if (says(kLevel) || cell == "↔") return Grain::AlongWidth;
  if (says(kUpright) || cell == "↕") return Grain::AlongHeight;
  if (says(kCrosswise)) return along(SideName::Width);
  return says(kLengthwise) ? along(SideName::Lengthwise) : Grain::Unclear;
}

}  // namespace snug
