#include "instances/read/drawings/svg/svg_geometry.hpp"

#include <array>

#include "instances/error.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr std::array<std::pair<std::string_view, double>, 6> kPerInch{
    {{"mm", 25.4}, {"cm", 2.54}, {"in", 1}, {"pt", 72}, {"pc", 6}, {"q", 101.6}}};

std::optional<double> per_inch(std::string_view unit) {
  const auto* row = std::ranges::find(kPerInch, lowered(unit), [](const auto& entry) { return entry.first; });
  return row != kPerInch.end() ? std::optional(row->second) : std::nullopt;
}

Affine one_transform(std::string_view name, const std::vector<double>& v) {
  const std::size_t count = v.size();
  if (name == "matrix" && count == 6) return {v[0], v[1], v[2], v[3], v[4], v[5]};
  if (name == "translate" && (count == 1 || count == 2)) return Affine::translation({v[0], count == 2 ? v[1] : 0});
  if (name == "scale" && (count == 1 || count == 2)) return Affine::scaling(v[0], v.back());
  if (name == "rotate" && count == 1) return Affine::rotation(v[0]);
  if (name == "rotate" && count == 3)
    return Affine::translation({v[1], v[2]}) * Affine::rotation(v[0]) * Affine::translation({-v[1], -v[2]});
  if (name == "skewX" && count == 1) return {.c = std::tan(v[0] * kHalfTurn / 180)};
  if (name == "skewY" && count == 1) return {.b = std::tan(v[0] * kHalfTurn / 180)};
  refuse("\"{:.20}\" with {} numbers is no transform", name, count);
}

/// A radius that is not given is as the other.
Vec2 radii_of(pugi::xml_node element, Vec2 viewport) {
  const Vec2 radii = pair_of(element, "rx", "ry", viewport, {-1, -1});
  return {radii.x < 0 ? radii.y : radii.x, radii.y < 0 ? radii.x : radii.y};
}

Path rectangle(pugi::xml_node element, Vec2 viewport) {
  const Vec2 low = pair_of(element, "x", "y", viewport);
  const Vec2 size = pair_of(element, "width", "height", viewport);
  if (size.x < 0 || size.y < 0) refuse("the width or the height is negative");
  if (size.x == 0 || size.y == 0) return {};
  const Vec2 wanted = radii_of(element, viewport);
  const Vec2 radii{std::min(wanted.x, size.x / 2), std::min(wanted.y, size.y / 2)};
  if (radii.x <= 0 || radii.y <= 0) return {rectangle_subpath({low, low + size})};
  const Subpath centres = rectangle_subpath({low + radii, low + size - radii});
  PathBuilder path;
  for (int corner = 0; corner < 4; ++corner) {
    const Curve arc =
        Curve::arc(centres.curves[corner].from, {-radii.x, 0}, {0, -radii.y}, corner * kHalfTurn / 2, kHalfTurn / 2);
    if (corner == 0) path.move_to(arc.from);
    if (norm(arc.from - path.here()) > 1e-9 * norm(size)) path.line_to(arc.from);
    path.add(arc);
  }
  path.close();
  return path.finish();
}

Path ellipse(Vec2 centre, Vec2 radii) {
  return radii.x > 0 && radii.y > 0 ? Path{ellipse_subpath(centre, radii)} : Path();
}

Path polyline(std::string_view points, bool closed) {
  NumberScanner in(points);
  PathBuilder path;
  if (!in.rest().empty()) path.move_to(in.point());
  while (!in.rest().empty()) path.line_to(in.point());
  if (closed) path.close();
  return path.finish();
}

}  // namespace

std::string_view tag_of(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.starts_with("svg:") || name.starts_with("ns0:") ? 4 : 0);
}

bool SvgLength::is_physical() const { return per_inch(unit).has_value(); }

double SvgLength::pixels(double whole) const {
  return unit == "%" ? amount * whole / 100 : amount * (96 / per_inch(unit).value_or(96));
}

std::optional<SvgLength> length_in(std::string_view text) {
  NumberScanner in(trimmed(text));
  const auto amount = in.next();
  const SvgLength length{amount.value_or(0), in.rest()};
  const bool known = length.is_physical() || length.unit.empty() || length.unit == "%" || lowered(length.unit) == "px";
  return amount && known ? std::optional(length) : std::nullopt;
}

std::optional<SvgLength> find_length(pugi::xml_node element, const char* attribute) {
  const std::string_view text = trimmed(element.attribute(attribute).value());
  if (text.empty() || text == "auto") return std::nullopt;
  const auto length = length_in(text);
  if (!length) refuse("{}: \"{:.20}\" is not a length in mm, cm, in, pt, pc, px or %", attribute, text);
  return length;
}

Vec2 pair_of(pugi::xml_node element, const char* x, const char* y, Vec2 viewport, Vec2 otherwise) {
  return {find_length(element, x).value_or(SvgLength{otherwise.x}).pixels(viewport.x),
          find_length(element, y).value_or(SvgLength{otherwise.y}).pixels(viewport.y)};
}

Affine parse_transform(std::string_view text) {
  Affine all;
  NumberScanner in(trimmed(text) == "none" ? "" : text);
  while (!in.rest().empty()) {
    const std::size_t open = in.rest().find('(');
    if (open == std::string_view::npos) refuse("\"{:.20}\" is no transform", in.rest());
    const std::string_view name = trimmed(in.rest().substr(0, open));
    std::vector<double> numbers;
    for (in.skip(open + 1); !in.rest().starts_with(')');) {
      numbers.push_back(in.number());
      // As a style sheet writes them.
      in.skip(in.rest().starts_with("px") ? 2 : in.rest().starts_with("deg") ? 3 : 0);
    }
    in.skip(1);
    all = all * one_transform(name, numbers);
  }
  return all;
}

std::optional<Extent> view_box_of(pugi::xml_node element) {
  NumberScanner in(element.attribute("viewBox").value());
  if (in.rest().empty()) return std::nullopt;
  return at_place("viewBox", [&] {
    const Vec2 low = in.point();
    const Extent box{low, low + in.point()};
    if (box.size().x <= 0 || box.size().y <= 0) refuse("it has no size");
    return box;
  });
}

Affine fitting(pugi::xml_node element, const Extent& view_box, Vec2 size) {
  const std::string_view rule = element.attribute("preserveAspectRatio").value();
  const auto says = [&](std::string_view word) { return rule.find(word) != std::string_view::npos; };
  Vec2 scale{size.x / view_box.size().x, size.y / view_box.size().y};
  if (!says("none")) scale = Vec2{1, 1} * (says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y));
  const Affine scaling = Affine::scaling(scale.x, scale.y);
  const Vec2 spare = size - scaling(view_box.size());
  const auto share = [&](std::string_view least, std::string_view most) {
    return says(least) ? 0 : says(most) ? 1 : 0.5;
  };
  const Vec2 corner{spare.x * share("xMin", "xMax"), spare.y * share("YMin", "YMax")};
  return Affine::translation(corner) * scaling * Affine::translation(view_box.low * -1);
}

std::optional<Path> path_of(pugi::xml_node element, Vec2 viewport) {
  const std::string_view tag = tag_of(element);
  if (tag == "path") return parse_path_data(element.attribute("d").value());
  if (tag == "rect" || tag == "image") return rectangle(element, viewport);
  if (tag == "polygon" || tag == "polyline") return polyline(element.attribute("points").value(), tag == "polygon");
  if (tag == "ellipse") return ellipse(pair_of(element, "cx", "cy", viewport), radii_of(element, viewport));
  if (tag == "circle") {
    const Vec2 diagonal = Vec2{1, 1} * (norm(viewport) / std::numbers::sqrt2);
    return ellipse(pair_of(element, "cx", "cy", viewport), pair_of(element, "r", "r", diagonal));
  }
  if (tag != "line") return std::nullopt;
  PathBuilder path;
  path.move_to(pair_of(element, "x1", "y1", viewport));
  path.line_to(pair_of(element, "x2", "y2", viewport));
  return path.finish();
}

}  // namespace snug
