#pragma once

#include <string>
#include <string_view>

namespace snug {

/// The stroke of the lines in Snug's own files that have no pen.
constexpr std::string_view kPlainStroke = "#3e4c59";

/// The markup, as far as it only draws: without scripts, events and links to other files. Its ids get `prefix`.
/// Refuses text that is no XML.
std::string safe_svg(std::string_view markup, std::string_view prefix);

/// Whether the link holds a PNG, JPEG, GIF or WebP image itself.
bool is_embedded_image(std::string_view link);

}  // namespace snug
