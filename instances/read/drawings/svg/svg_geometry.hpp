#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string_view>

#include "instances/job/curves/path.hpp"

namespace snug {

/// The element's name, without the prefix `svg:`.
std::string_view tag_of(pugi::xml_node element);

struct SvgLength {
  double amount = 0;
  std::string_view unit;

  [[nodiscard]] bool is_physical() const;
  /// At 96 to the inch. A percentage is of `whole`.
  [[nodiscard]] double pixels(double whole) const;
};

/// Nothing if the text is none.
std::optional<SvgLength> length_in(std::string_view text);
/// Nothing if the attribute is missing, empty or `auto`.
std::optional<SvgLength> find_length(pugi::xml_node element, const char* attribute);
/// Two attributes as a point or a size, whose percentages are of `viewport`.
Vec2 pair_of(pugi::xml_node element, const char* x, const char* y, Vec2 viewport, Vec2 otherwise = {});

Affine parse_transform(std::string_view text);

std::optional<Extent> view_box_of(pugi::xml_node element);
/// From the view box to a viewport of that size at the origin, by the element's preserveAspectRatio.
Affine fitting(pugi::xml_node element, const Extent& view_box, Vec2 size);

/// What a path or a basic shape draws, or the box of an image. Nothing for any other element.
std::optional<Path> path_of(pugi::xml_node element, Vec2 viewport);

}  // namespace snug
