#include "instances/read/artwork/annotations.hpp"

#include <fmt/format.h>

#include "instances/read/artwork/form_field.hpp"

namespace snug {
namespace {

/// A plain picture is the only one, whatever state the annotation names.
PdfObject picture_in_state(PdfObject pictures, const std::string& state) {
  PdfObject picture = pictures.isStream() ? pictures : entry(pictures, state);
  return picture.isStream() ? picture : PdfObject::newNull();
}

Appearance field_appearance(QPDF& pdf, const PdfObject& widget, PdfObject pictures, std::string state) {
  PdfObject asked = entry(entry(pdf.getRoot(), "/AcroForm"), "/NeedAppearances");
  const bool stale = asked.isBool() && asked.getBoolValue();
  const FormField field(pdf, widget);
  if (field.is_switch() && pictures.isDictionary() && !pictures.getKeys().empty()) {
    PdfObject value = FormField::attribute(widget, "/V");
    const std::string wanted = value.isString() ? "/" + value.getUTF8Value() : name_in(value);
    if ((stale || state.empty()) && !wanted.empty()) state = pictures.hasKey(wanted) ? wanted : "/Off";
    return {picture_in_state(pictures, state)};
  }
  PdfObject own = picture_in_state(pictures, state);
  if (own.isStream() && !(stale && field.holds_text())) return {own};
  if (const std::optional<PdfObject> drawn = field.drawn()) return {*drawn};
  return {own, fmt::format("the form field \"{}\" has letters that cannot be set, so {}; flatten the form",
                           field.name(), own.isStream() ? "it is printed as it last looked" : "it is not printed")};
}

}  // namespace

Appearance appearance_of(QPDF& pdf, const PdfObject& annotation) {
  PdfObject pictures = entry(entry(annotation, "/AP"), "/N");
  std::string state = name_in(entry(annotation, "/AS"));
  if (name_in(entry(annotation, "/Subtype")) == "/Widget") return field_appearance(pdf, annotation, pictures, state);
  if (state.empty() && pictures.isDictionary() && pictures.getKeys().size() == 1) state = *pictures.getKeys().begin();
  PdfObject picture = picture_in_state(pictures, state);
  if (picture.isStream() && entry(picture, "/BBox").isRectangle()) return {picture};
  return {.fault = "it has comments that hold no picture of themselves, and are not printed"};
}

bool is_filled_field(const PdfObject& annotation) {
  if (name_in(entry(annotation, "/Subtype")) != "/Widget") return false;
  PdfObject value = FormField::attribute(annotation, "/V");
  return value.isString() ? !value.getUTF8Value().empty() : !value.isNull() && name_in(value) != "/Off";
}

}  // namespace snug
