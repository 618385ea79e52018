#include "instances/read/drawings/svg/svg_page.hpp"

#include "instances/job/curves/path_data.hpp"
#include "instances/read/drawings/parts/items.hpp"
#include "instances/read/drawings/svg/svg_geometry.hpp"

namespace snug {
namespace {

struct Resolution {
  double per_inch;
  std::string_view because;
};

/// Programs disagree on the size of a pixel.
Resolution resolution_of(pugi::xml_node root, std::string_view text, const ReadOptions& options) {
  if (options.dpi) return {options.dpi->to_double(), "as --dpi says"};
  if (const auto version = NumberScanner(root.attribute("inkscape:version").value()).next()) {
    if (*version < 0.92) return {90, "as in Inkscape before 0.92"};
  } else if (text.substr(0, 1000).find("Adobe Illustrator") != std::string_view::npos || root.attribute("data-name")) {
    return {72, "as in Illustrator"};
  }
  return {96, "as in CSS"};
}

/// Nobody measures a sheet in points because a drawing was exported in them.
std::optional<Unit> stated_unit(pugi::xml_node root, const SvgLength& side) {
  if (const auto written_by_snug = find_unit(root.attribute("data-unit").value())) return written_by_snug;
  const auto unit = find_unit(side.unit);
  return unit == Unit::Point ? std::nullopt : unit;
}

}  // namespace

SvgPage page_of(pugi::xml_node root, std::string_view text, const ReadOptions& options) {
  const auto side = [&](const char* name) {
    const auto length = find_length(root, name);
    if (length && length->amount <= 0) refuse("{}: the page has no size", name);
    return length && length->unit != "%" ? length : std::nullopt;
  };
  const auto width = side("width");
  const auto height = side("height");
  const auto view_box = view_box_of(root);
  const SvgLength given = width.value_or(height.value_or(SvgLength{}));
  const auto stated = stated_unit(root, given);
  SvgPage page{sketch_for(stated, options)};
  page.sketch.y_downwards = true;
  const Unit unit = page.sketch.unit;

  Vec2 size{width ? width->pixels(0) : 0, height ? height->pixels(0) : 0};
  page.viewport = view_box ? view_box->size() : size;
  if (view_box && (stated == Unit::None || (!width && !height))) size = page.viewport;
  if (view_box && size.x == 0) size.x = size.y * page.viewport.x / page.viewport.y;
  if (view_box && size.y == 0) size.y = size.x * page.viewport.y / page.viewport.x;

  double pixel = 1;
  if (stated != Unit::None && (unit != Unit::None || given.is_physical())) {
    const Unit measure = unit == Unit::None ? find_unit(given.unit).value_or(Unit::Point) : unit;
    const Resolution resolution = given.is_physical() ? Resolution{96} : resolution_of(root, text, options);
    pixel = convert(Decimal::whole(1), Unit::Inch, measure).to_double() / resolution.per_inch;
    if (!given.is_physical()) {
      page.notes.push_back(fmt::format("it has no size in mm or inches, so {} pixels are taken as an inch, {}{}",
                                       rounded_text(resolution.per_inch, 3), resolution.because,
                                       options.dpi ? "" : "; --dpi changes that"));
    }
  }
  page.transform = Affine::scaling(pixel, -pixel);
  if (size.x > 0 && size.y > 0) page.extent = extent_between({}, page.transform(size));
  if (view_box) {
    page.transform = page.transform * fitting(root, *view_box, size);
    page.extent = extent_between(page.transform(view_box->low), page.transform(view_box->high));
  }
  return page;
}

}  // namespace snug
