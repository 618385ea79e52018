#include "engine/output/pdf/syntax.hpp"

#include <fmt/format.h>

namespace snug {

std::string pdf_numbers(std::initializer_list<double> numbers, int places) {
  std::string text;
  for (const double number : numbers) {
    std::string digits = fmt::format("{:.{}f}", number, places);
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.ends_with('.')) digits.pop_back();
    text.append(digits == "-0" ? "0" : digits).append(" ");
  }
  return text;
}

std::string pdf_path(const Path& path) {
  std::string text;
  for (const Subpath& subpath : without_arcs(path)) {
    text += pdf_numbers({subpath.start().x, subpath.start().y}) + "m ";
    for (const Curve& curve : subpath.curves) {
      if (curve.kind == Curve::Kind::Cubic) {
        text += pdf_numbers({curve.u.x, curve.u.y, curve.v.x, curve.v.y, curve.to.x, curve.to.y}) + "c\n";
      } else if (!subpath.closed || &curve != &subpath.curves.back()) {
        text += pdf_numbers({curve.to.x, curve.to.y}) + "l\n";
      }
    }
    if (subpath.closed) text += "h\n";
  }
  return text;
}

PdfObject pdf_box(const Extent& box) {
  return PdfObject::parse(fmt::format("[{}]", pdf_numbers({box.low.x, box.low.y, box.high.x, box.high.y}, 5)));
}

PdfObject pdf_stream(QPDF& pdf, const std::string& data, const std::string& entries, const std::string& filter,
                     const std::string& filter_entries) {
  PdfObject stream = PdfObject::newStream(&pdf);
  stream.replaceDict(PdfObject::parse(fmt::format("<<{}>>", entries)));
  stream.replaceStreamData(
      data, filter.empty() ? PdfObject::newNull() : PdfObject::newName(filter),
      filter_entries.empty() ? PdfObject::newNull() : PdfObject::parse(fmt::format("<<{}>>", filter_entries)));
  return stream;
}

}  // namespace snug
