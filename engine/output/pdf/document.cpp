#include "engine/output/pdf/document.hpp"

#include <qpdf/QPDFWriter.hh>

#include "engine/version.hpp"
#include "instances/error.hpp"
#include "instances/read/artwork/artwork.hpp"

namespace snug {
namespace {

constexpr double kLargestUserUnit = 75'000;

}  // namespace

void Canvas::transform(const Affine& by) {
  add(pdf_numbers({by.a, by.b, by.c, by.d}, 10) + pdf_numbers({by.e, by.f}) + "cm");
}

void Canvas::path(const Path& path, std::string_view paint) { add(pdf_path(path).append(paint)); }

void Canvas::box(const Extent& box, std::string_view paint) {
  add(pdf_numbers({box.low.x, box.low.y, box.size().x, box.size().y}).append("re ").append(paint));
}

void Canvas::line(Vec2 from, Vec2 to) {
  add(fmt::format("{}m {}l S", pdf_numbers({from.x, from.y}), pdf_numbers({to.x, to.y})));
}

void Canvas::text(const std::string& text, Vec2 at, const TextStyle& style) {
  if (text.empty()) return;
  const TextLine& line = type_->line(text, style.weight);
  const double back = style.align == Align::Left ? 0 : style.align == Align::Centre ? line.width / 2 : line.width;
  add("q");
  transform(Affine::translation(at) * Affine::rotation(style.sideways ? 90 : 0) *
            Affine::scaling(style.size, style.size) * Affine::translation({-back, 0}));
  add(line.operators + "Q");
  has_text_ = true;
}

void Canvas::use(const std::string& kind, const std::string& name, const PdfObject& resource) {
  if (!resources_.hasKey(kind)) resources_.replaceKey(kind, PdfObject::newDictionary());
  resources_.getKey(kind).replaceKey(name, resource);
}

PdfDocument::PdfDocument() : labels_(PdfObject::newArray()) {
  pdf_.emptyPDF();
  pdf_.setSuppressWarnings(true);
  fonts_ = pdf_.makeIndirectObject(PdfObject::newDictionary());
}

void PdfDocument::add_page(Canvas canvas, Vec2 size, const std::string& label, bool user_unit) {
  const double pages_long = std::ceil(std::max(size.x, size.y) / kLongestPage - 1e-9);
  if (pages_long > kLargestUserUnit) refuse("a page of {:g} × {:g} mm is more than a PDF can hold", size.x, size.y);
  const double unit = user_unit ? std::max(pages_long, 1.0) : 1;
  const double scale = kPointsPerMillimetre / unit;
  PdfObject page = PdfObject::parse("<</Type/Page>>");
  for (const char* box : {"/MediaBox", "/TrimBox"}) page.replaceKey(box, pdf_box({{}, size * scale}));
  if (unit > 1) page.replaceKey("/UserUnit", PdfObject::newInteger(static_cast<int>(unit)));
  if (canvas.has_text_) canvas.resources_.replaceKey("/Font", fonts_);
  page.replaceKey("/Resources", canvas.resources_);
  page.replaceKey(
      "/Contents",
      pdf_stream(pdf_, fmt::format("q {}cm\n{}Q\n", pdf_numbers({scale, 0, 0, scale, 0, 0}, 12), canvas.operators_)));
  labels_.appendItem(PdfObject::newInteger(labels_.getArrayNItems() / 2));
  labels_.appendItem(PdfObject::newDictionary({{"/P", PdfObject::newUnicodeString(label)}}));
  pdf_.addPage(pdf_.makeIndirectObject(page), false);
}

PdfObject PdfDocument::form_of(Canvas canvas, const Extent& box) {
  PdfObject form = pdf_stream(pdf_, canvas.operators_, "/Type/XObject /Subtype/Form");
  if (canvas.has_text_) canvas.resources_.replaceKey("/Font", fonts_);
  form.getDict().replaceKey("/Resources", canvas.resources_);
  form.getDict().replaceKey("/BBox", pdf_box(box));
  return form;
}

Output PdfDocument::finish(const std::string& title) {
  type_.embed(pdf_, fonts_);
  pdf_.getRoot().replaceKey("/PageLabels", PdfObject::newDictionary({{"/Nums", labels_}}));
  pdf_.getRoot().replaceKey("/ViewerPreferences", PdfObject::parse("<</PrintScaling/None>>"));
  pdf_.getTrailer().replaceKey("/Info",
                               pdf_.makeIndirectObject(PdfObject::newDictionary(
                                   {{"/Title", PdfObject::newUnicodeString(title)},
                                    {"/Producer", PdfObject::newUnicodeString(fmt::format("Snug {}", version()))}})));
  Output output{.warnings = type_.warnings()};
  Pl_String sink("output", nullptr, output.bytes);
  QPDFWriter writer(pdf_);
  writer.setOutputPipeline(&sink);
  writer.setDecodeLevel(qpdf_dl_none);
  writer.setMinimumPDFVersion(version_);
  writer.setDeterministicID(true);
  writer.setExtraHeaderText("% Made by Snug");  // so that a folder of artwork is read without it
  writer.write();
  return output;
}

}  // namespace snug
