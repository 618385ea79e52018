#include "instances/read/drawings/svg/svg_page.hpp"

#include <array>

#include "instances/job/curves/path_data.hpp"

namespace snug {
namespace {

struct Resolution {
  double per_inch;
  std::string_view because;
};

bool says_illustrator(const SvgDocument& document) {
  return document.text().substr(0, 1000).find("Adobe Illustrator") != std::string_view::npos ||
         document.root().attribute("data-name");
}

bool is_from_old_inkscape(pugi::xml_node root) {
  return NumberScanner(root.attribute("inkscape:version").value()).next().value_or(1) < 0.92;
}

/// Programs disagree on the size of a pixel.
Resolution resolution_of(const SvgDocument& document, const ReadOptions& options) {
  if (options.svg_dpi) return {options.svg_dpi->to_double(), "as --svg-dpi says"};
  if (options.dpi) return {options.dpi->to_double(), "as --dpi says"};
  if (is_from_old_inkscape(document.root())) return {90, "as in Inkscape before 0.92"};
  if (!document.root().attribute("inkscape:version") &&
      (options.first_release ? says_illustrator(document) : is_from_illustrator(document)))
    return {72, "as in Illustrator"};
  return {96, "as in CSS"};
}

/// Nobody measures a sheet in points because a drawing was exported in them.
std::optional<Unit> stated_unit(pugi::xml_node root, const SvgLength& side) {
  if (const auto written_by_snug = find_unit(root.attribute("data-unit").value())) return written_by_snug;
  const auto unit = find_unit(side.unit);
  return unit == Unit::Point ? std::nullopt : unit;
}

}  // namespace

bool is_from_illustrator(const SvgDocument& document) {
  return says_illustrator(document) ||
         std::ranges::any_of(std::array{" data-name=", ".cls-1{", ".cls-1 {", "enable-background:new 0 0",
                                        "ns.adobe.com/AdobeIllustrator"},
                             [&](const char* trace) { return document.text().find(trace) != std::string_view::npos; });
}

SvgPage page_of(const SvgDocument& document, const ReadOptions& options) {
  const pugi::xml_node root = document.root();
  Sketch account(std::nullopt, options);
  Declarations style = document.style_of(root, account);
  const auto side = [&](const char* name) {
    const auto styled = options.first_release ? std::nullopt : length_in(style[name]);
    const auto length = styled && styled->unit != "%" ? styled : find_length(root, name);
    if (length && length->amount <= 0) refuse("{}: the page has no size", name);
    return length && length->unit != "%" ? length : std::nullopt;
  };
  const auto width = side("width");
  const auto height = side("height");
  const auto view_box = view_box_of(root);
  const SvgLength given = width.value_or(height.value_or(SvgLength{}));
  const auto stated = stated_unit(root, given);
  SvgPage page{Sketch(stated, options)};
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
    // Without a view box, such a file counts its page in mm but its shapes in its own pixels.
    const bool own_pixels = !view_box && !options.first_release && (options.svg_dpi || is_from_old_inkscape(root));
    const bool by_pixels = !given.is_physical() || own_pixels;
    ReadOptions asked = options;
    if (given.is_physical() || options.dpi_for_images) asked.dpi.reset();
    page.by_dpi = asked.dpi && !asked.svg_dpi;
    const Resolution resolution = by_pixels ? resolution_of(document, asked) : Resolution{96};
    pixel = convert(Decimal::whole(1), Unit::Inch, measure).to_double() / resolution.per_inch;
    if (given.is_physical()) size = size * (resolution.per_inch / 96);
    if (by_pixels) {
      page.notes.push_back(fmt::format("it has no {}, so {} pixels are taken as an inch, {}{}",
                                       given.is_physical() ? "viewBox" : "size in mm or inches",
                                       rounded_text(resolution.per_inch, 3), resolution.because,
                                       options.svg_dpi ? "" : "; --svg-dpi changes that"));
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
