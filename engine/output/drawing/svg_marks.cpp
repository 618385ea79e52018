#include "engine/output/drawing/svg_marks.hpp"

#include <array>

#include "engine/output/escapes.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/drawings/svg/svg_markup.hpp"

namespace snug {
namespace {

/// Viewers draw letters badly that are tiny before they are scaled.
constexpr double kNominalFontSize = 100;
constexpr std::array<std::string_view, 3> kAnchors{"start", "middle", "end"};

std::string number(double value) { return rounded_text(value, 9); }

std::string matrix_of(const Affine& by) {
  return fmt::format("matrix({:.12g} {:.12g} {:.12g} {:.12g} {} {})", by.a, by.b, by.c, by.d, number(by.e),
                     number(by.f));
}

std::string layer_start(const std::string& name) {
  return fmt::format(R"(<g inkscape:groupmode="layer" inkscape:label="{}")", xml_escaped(name));
}

}  // namespace

const ShownMarks& SvgMarks::shown(int item) {
  if (const auto known = shown_.find(item); known != shown_.end()) return known->second;
  const ShownMarks& marks = shown_[item] = chooser_.marks_of(job_.items[item], true);
  if (marks.svg.empty()) return marks;
  const std::string picture =
      at_place("item \"" + job_.items[item].id + '"', [&] { return safe_svg(marks.svg, fmt::format("i{}-", item)); });
  definitions_ += fmt::format(
      "<clipPath id=\"edge{0}\"><path d=\"{1}\"/></clipPath>\n<g id=\"print{0}\" clip-path=\"url(#edge{0})\" "
      "fill=\"#000\" "
      "stroke=\"none\" stroke-linejoin=\"miter\" fill-rule=\"nonzero\"><g transform=\"{2}\">{3}</g></g>\n",
      item, path_data(marks.window), matrix_of(marks.frame), picture);
  return marks;
}

/// What is painted must not go below what the part has painted before, which `lowest` keeps track of.
std::string& SvgMarks::layer_for(const std::string& name, bool paints, int& lowest) {
  const auto found = std::ranges::find(layers_.begin() + (paints ? lowest : 0), layers_.end(), name, &Layer::name);
  const int index = static_cast<int>(found - layers_.begin());
  if (found == layers_.end()) layers_.push_back({name});
  lowest = std::max(lowest, index);
  return layers_[index].elements;
}

std::string SvgMarks::attributes(const Pen& pen, Mark::Form form) const {
  std::string text = fmt::format("fill=\"{}\"", pen.fill.empty() ? "none" : pen.fill);
  const auto add = [&](bool wanted, std::string_view name, std::string_view value) {
    if (wanted) text += fmt::format(" {}=\"{}\"", name, value);
  };
  add(!pen.fill.empty() && !pen.even_odd && form == Mark::Form::Curves, "fill-rule", "nonzero");
  add(!pen.fill.empty() && pen.fill_opacity < 1, "fill-opacity", number(pen.fill_opacity));
  add(!pen.font.empty(), "font-family", xml_escaped(pen.font));
  add(pen.bold, "font-weight", "bold");
  add(pen.italic, "font-style", "italic");
  add(!pen.is_plain(), "stroke", pen.stroke.empty() ? "none" : pen.stroke);
  if (pen.stroke.empty() && !pen.is_plain()) return text;
  add(true, "stroke-width", fmt::format("{:.6g}", pen.width > 0 ? pen.width : hairline_));
  add(pen.width > 0 && pen.width < hairline_ && form == Mark::Form::Curves, "class", "fine");
  add(pen.stroke_opacity < 1, "stroke-opacity", number(pen.stroke_opacity));
  add(pen.round || form == Mark::Form::Point, "stroke-linecap", "round");
  add(!pen.round && pen.width > 0, "stroke-linejoin", "miter");
  std::vector<std::string> dashes;
  dashes.reserve(pen.dashes.size());
  for (const double dash : pen.dashes) dashes.push_back(number(dash));
  add(!dashes.empty(), "stroke-dasharray", joined(dashes, " "));
  return text;
}

void SvgMarks::add(const PlacedItem& placed, Vec2 origin, const std::string& title) {
  const Item& item = job_.items[placed.item];
  const ShownMarks& marks = shown(placed.item);
  const Affine to_page = Affine::translation(origin) * Affine::scaling(1, -1) * placing(item, placed);
  const std::string part = fmt::format("data-part=\"{}\"", ++parts_);
  const bool printed = marks.has_print();
  int lowest = 0;
  if (!marks.svg.empty()) {
    layer_for("", true, lowest) +=
        fmt::format("<use xlink:href=\"#print{}\" transform=\"{}\" {}/>\n", placed.item, matrix_of(to_page), part);
  }
  const auto is_edge = [](const Mark& mark) { return mark.role == Mark::Role::Edge; };
  const Mark* outline = &*std::ranges::max_element(
      marks.marks, {}, [&](const Mark& mark) { return is_edge(mark) ? extent_of(mark.path).longer_side() : -1; });
  for (const Mark& own : marks.marks) {
    Pen pen = marks.pens[own.pen];
    if (!marks.svg.empty() && own.role == Mark::Role::Print) continue;
    if (!marks.svg.empty()) pen.fill.clear();
    const Mark mark = transformed(own, to_page);
    std::string& layer = layer_for(pen.ink.empty() ? pen.layer : pen.ink, printed, lowest);
    if (mark.form == Mark::Form::Text) {
      pen.width *= kNominalFontSize / std::max(scale_of(mark.frame), 1e-9);
      layer += fmt::format("<text transform=\"{}\" font-size=\"{}\" text-anchor=\"{}\" {} {}>{}</text>\n",
                           matrix_of(mark.frame * Affine::scaling(1 / kNominalFontSize, -1 / kNominalFontSize)),
                           kNominalFontSize, kAnchors[static_cast<int>(mark.anchor)], attributes(pen, mark.form), part,
                           xml_escaped(mark.text));
      continue;
    }
    layer += fmt::format("<path d=\"{}\" {} {}", path_data(mark.footprint()), attributes(pen, mark.form), part);
    layer += &own != outline ? "/>\n"
                             : fmt::format(" data-item=\"{}\"><title>{}</title></path>\n", xml_escaped(item.id),
                                           xml_escaped(title));
  }
}

std::string SvgMarks::finish() const {
  std::string text = definitions_.empty() ? "" : "<defs>\n" + definitions_ + "</defs>\n";
  for (const Layer& layer : layers_)
    text += layer.name.empty() ? layer.elements : layer_start(layer.name) + ">\n" + layer.elements + "</g>\n";
  return text;
}

std::string svg_dots(const std::vector<Vec2>& centres, double radius) {
  if (centres.empty()) return "";
  std::string text = layer_start("Registration") + " id=\"registration\" data-snug=\"guide\" fill=\"#000000\">\n";
  for (const Vec2 centre : centres)
    text += fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"{}\"/>\n", number(centre.x), number(centre.y), number(radius));
  return text + "</g>\n";
}

}  // namespace snug
