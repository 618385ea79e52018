#include "engine/output/print/pens.hpp"

#include "engine/output/print/marks.hpp"
#include "instances/read/artwork/seat.hpp"
#include "instances/read/drawings/colours.hpp"
#include "instances/read/drawings/parts/pen_use.hpp"

namespace snug {
namespace {

// In millimetres:
constexpr double kCutLineWidth = 0.25 / kPointsPerMillimetre;
constexpr double kHairlineWidth = 0.1;
constexpr double kNarrowestRim = 0.5;

std::string rgb_of(const std::string& text) {
  const Colour colour = find_colour(text).value_or(Colour());
  return pdf_numbers({colour.share(0), colour.share(1), colour.share(2)});
}

}  // namespace

const ShownMarks& PdfPens::shown(int item) {
  if (const auto known = shown_.find(item); known != shown_.end()) return known->second;
  const double scale = millimetres_per(job_.unit);
  ShownMarks marks = chooser_.marks_of(job_.items[item], true);
  marks.window = transformed(std::move(marks.window), Affine::scaling(scale, scale));
  static_cast<Linework&>(marks) = transformed(static_cast<const Linework&>(marks), Affine::scaling(scale, scale));
  return shown_[item] = std::move(marks);
}

/// It overprints, so that it takes nothing out of the artwork beneath.
void PdfPens::choose_ink(Canvas& canvas, const std::string& ink) {
  const std::string name = ink == "CutContour"
                               ? "/CutContour"
                               : ink_names_.try_emplace(ink, fmt::format("/Ink{}", ink_names_.size())).first->second;
  canvas.use("/ColorSpace", name, spot_colour(ink, "0 1 0 0"));
  canvas.use("/ExtGState", "/Overprint", PdfObject::parse("<</Type/ExtGState /OP true /op true /OPM 1>>"));
  canvas.add(fmt::format("/Overprint gs {} CS 1 SCN {}w 1 j", name, pdf_numbers({kCutLineWidth})));
}

/// A fine line that cuts is no part of the print, and a broad one is.
bool PdfPens::becomes_cut_line(const Mark& mark, const Pen& pen) const {
  return options_.cut_lines && mark.role >= Mark::Role::Cut && pen.ink.empty() && pen.fill.empty() &&
         pen.width < kNarrowestRim;
}

void PdfPens::draw_mark(Canvas& canvas, const Mark& mark, const Pen& pen) {
  canvas.add("q");
  if (!pen.layer.empty()) {
    const auto [layer, is_new] = layers_.try_emplace(pen.layer);
    if (is_new) {
      layer->second = document_.pdf().makeIndirectObject(PdfObject::newDictionary(
          {{"/Type", PdfObject::newName("/OCG")}, {"/Name", PdfObject::newUnicodeString(pen.layer)}}));
    }
    canvas.use("/Properties", fmt::format("/L{}", layer->second.getObjectID()), layer->second);
    canvas.add(fmt::format("/OC /L{} BDC", layer->second.getObjectID()));
  }
  if (pen.fill_opacity < 1 || pen.stroke_opacity < 1) {
    const std::string name = fmt::format("/O{:.0f}-{:.0f}", pen.fill_opacity * 1000, pen.stroke_opacity * 1000);
    canvas.use("/ExtGState", name,
               PdfObject::parse(fmt::format("<</ca {} /CA {}>>", pdf_numbers({pen.fill_opacity}),
                                            pdf_numbers({pen.stroke_opacity}))));
    canvas.add(name + " gs");
  }
  const bool in_ink = !pen.ink.empty() && mark.form == Mark::Form::Curves;
  const bool filled = !pen.fill.empty() && !in_ink;
  if (in_ink) {
    choose_ink(canvas, pen.ink);
  } else {
    std::string dashes;
    for (const double dash : pen.dashes) dashes += pdf_numbers({std::max(dash, 0.01)});
    const int ends = pen.round || mark.form == Mark::Form::Point ? 1 : 0;
    canvas.add(fmt::format("{}rg {}RG {}w {} J {} j 4 M [{}] 0 d", rgb_of(filled ? pen.fill : pen.stroke),
                           rgb_of(pen.stroke), pdf_numbers({pen.width > 0 ? pen.width : kHairlineWidth}), ends, ends,
                           dashes));
  }
  if (mark.form == Mark::Form::Text) {
    canvas.transform(mark.frame);
    canvas.text(mark.text, {}, {1, pen.bold ? Weight::Bold : Weight::Regular, static_cast<Align>(mark.anchor)});
  } else {
    canvas.path(mark.footprint(), std::string(!filled              ? "S"
                                              : pen.stroke.empty() ? "f"
                                                                   : "B") +
                                      (filled && pen.even_odd ? "*" : ""));
  }
  canvas.add(pen.layer.empty() ? "Q" : "EMC Q");
}

PdfObject PdfPens::form_of(int item) {
  const ShownMarks& marks = shown(item);
  if (!marks.svg.empty()) flattened_.insert(job_.items[item].id);
  const bool printed = marks.has_print();
  Canvas canvas(document_.type());
  Extent box;
  for (const Mark& mark : marks.marks) {
    const Pen& pen = marks.pens[mark.pen];
    box.add(extent_of(mark.footprint()).grown(4 * pen.width + 1));
    if (becomes_cut_line(mark, pen) || (pen.is_plain() && printed)) continue;
    // Letters come out in another font, and must not run onto a neighbour.
    const bool clipped = mark.form == Mark::Form::Text && !marks.window.empty();
    if (clipped) canvas.add("q " + pdf_path(marks.window) + "W n");
    draw_mark(canvas, mark, pen);
    if (clipped) canvas.add("Q");
  }
  return document_.form_of(std::move(canvas), box);
}

void PdfPens::draw(Canvas& canvas, int item, const Affine& from_item) {
  const auto [form, is_new] = forms_.try_emplace(item);
  if (is_new) form->second = form_of(item);
  const std::string name = fmt::format("/D{}", item);
  canvas.use("/XObject", name, form->second);
  canvas.add("q");
  canvas.transform(from_item);
  canvas.add(name + " Do Q");
}

void PdfPens::draw_cut_lines(Canvas& canvas, int item, const Affine& from_item,
                             const std::set<std::string>& stroked_inks) {
  const ShownMarks& marks = shown(item);
  const std::string& asked = options_.line_ink;
  std::set<std::string> present = stroked_inks;
  for (const Pen& pen : job_.items[item].artwork ? std::vector<Pen>() : marks.pens) present.insert(pen.ink);
  std::map<std::string, Path> lines;
  for (const Mark& mark : marks.marks) {
    const Pen& pen = marks.pens[mark.pen];
    const bool is_there = !pen.ink.empty() && present.contains(pen.ink);
    const bool misspelt = is_cut_contour(pen.ink) && is_cut_contour(asked) && pen.ink != asked;
    // Beside a line in the ink that was asked for, one in another ink is there for another tool.
    const bool as_asked = pen.ink.empty() ? mark.role >= Mark::Role::Cut
                                          : misspelt || (mark.role == Mark::Role::Edge && !present.contains(asked));
    if (mark.form != Mark::Form::Curves || (!as_asked && (is_there || pen.ink.empty()))) continue;
    if (is_there) doubled_inks_.insert(pen.ink);
    std::ranges::move(transformed(mark.path, from_item), std::back_inserter(lines[as_asked ? asked : pen.ink]));
  }
  for (const auto& [ink, path] : lines) {
    choose_ink(canvas, ink);
    canvas.path(path, "S");
  }
}

std::vector<std::string> PdfPens::finish() {
  PdfObject root = document_.pdf().getRoot();
  if (!layers_.empty() && !root.hasKey("/OCProperties"))
    root.replaceKey("/OCProperties", PdfObject::parse("<</OCGs[] /D<</Name(Print) /Order[]>>>>"));
  for (const auto& entry : layers_) {
    root.getKey("/OCProperties").getKey("/OCGs").appendItem(entry.second);
    root.getKey("/OCProperties").getKey("/D").getKey("/Order").appendItem(entry.second);
  }
  std::vector<std::string> warnings;
  if (!flattened_.empty()) {
    warnings.push_back(fmt::format(
        "the PDF shows \"{}\"{} in flat colours, without images or effects; print the SVG output, or give the artwork "
        "as a PDF",
        *flattened_.begin(), flattened_.size() > 1 ? fmt::format(" and {} more", flattened_.size() - 1) : ""));
  }
  if (!doubled_inks_.empty()) {
    warnings.push_back(
        fmt::format("the artwork's own line in {} stays beside the one in {}; let your RIP cut one and print neither",
                    joined({doubled_inks_.begin(), doubled_inks_.end()}, ", "), options_.line_ink));
  }
  return warnings;
}

}  // namespace snug
