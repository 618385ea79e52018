#pragma once

#include <string>
#include <string_view>

namespace snug {

/// The layers that Snug writes. It reads only from the first.
constexpr std::string_view kPartsLayer = "SNUG_PARTS";
constexpr std::string_view kSheetLayer = "SNUG_SHEET";
constexpr std::string_view kLabelsLayer = "SNUG_LABELS";
constexpr std::string_view kRegistrationLayer = "SNUG_REGISTRATION";
/// Under this name an entity holds its item's id (group 1000) and the number of its part (1071).
constexpr std::string_view kApplication = "SNUG";

/// One line of ASCII, of at most 250 letters, with `\U+00E9` for all else and for what DXF would take as a command.
std::string dxf_escaped(std::string_view text);
/// Turns those escapes into UTF-8.
std::string dxf_unescaped(std::string_view text);

}  // namespace snug
