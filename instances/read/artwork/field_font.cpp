#include "instances/read/artwork/field_font.hpp"

#include <algorithm>
#include <array>
#include <qpdf/QUtil.hh>

#include "instances/job/words.hpp"

namespace snug {
namespace {

/// In thousandths of the size, from the blank to the tilde.
constexpr std::array<int, 95> kHelveticaWidths{
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333,  278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667,  611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278,  556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500,  500, 334, 260, 334, 584};

double standard_width(const std::string& font, int code) {
  if (font.starts_with("/Courier")) return 600;
  const double helvetica = code >= ' ' && code <= '~' ? kHelveticaWidths[code - ' '] : 600;
  return helvetica * (font.starts_with("/Times") ? 0.92 : 1) * (font.find("Bold") != std::string::npos ? 1.06 : 1);
}

}  // namespace

FieldFont::FieldFont(const PdfObject& wanted, std::string_view text) : font_(wanted) {
  std::string name = name_in(entry(font_, "/BaseFont"));
  const std::string kind = name_in(entry(font_, "/Subtype"));
  const bool subset = name.find('+') != std::string::npos;
  const bool simple = (kind == "/Type1" || kind == "/TrueType") && !name.empty() && !subset;
  const bool ascii = std::ranges::all_of(text, [](unsigned char letter) { return letter < 0x80; });
  if (!simple || (!ascii && name_in(entry(font_, "/Encoding")) != "/WinAnsiEncoding")) {
    if (!simple || !entry(font_, "/FontDescriptor").isNull()) name = "/Helvetica";
    font_ = PdfObject::parse("<</Type/Font /Subtype/Type1 /Encoding/WinAnsiEncoding>>");
    font_.replaceKey("/BaseFont", PdfObject::newName(name));
  }
  const std::vector<PdfObject> listed = elements(entry(font_, "/Widths"));
  const double first = number_in(entry(font_, "/FirstChar"));
  widths_.reserve(256);
  for (int code = 0; code < 256; ++code) {
    const bool is_listed = code >= first && code - first < static_cast<double>(listed.size());
    const double width =
        is_listed ? number_in(listed[static_cast<std::size_t>(code - first)]) : standard_width(name, code);
    widths_.push_back(std::clamp(width / 1000, 0.0, 10.0));
  }
}

std::optional<std::string> FieldFont::encoded(const std::string& utf8) {
  std::string text;
  if (!QUtil::utf8_to_win_ansi(utf8, text)) return std::nullopt;
  return replaced(replaced(replaced(std::move(text), "\r\n", "\n"), "\r", "\n"), "\t", " ");
}

double FieldFont::width_of(std::string_view text) const {
  double width = 0;
  for (const unsigned char letter : text) width += widths_[letter];
  return width;
}

std::vector<std::string> FieldFont::wrapped(std::string_view text, double width) const {
  std::vector<std::string> lines;
  for (const std::string_view paragraph : split(text, '\n')) {
    lines.emplace_back();
    double used = 0;
    for (const std::string_view word : split(paragraph, ' ')) {
      if (used > 0 && used + width_of(word) > width) {
        lines.emplace_back();
        used = 0;
      }
      lines.back().append(used > 0 ? " " : "").append(word);
      used += width_of(word) + width_of(" ");
    }
  }
  return lines;
}

}  // namespace snug
