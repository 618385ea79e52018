#pragma once

#include <hb.h>

#include <map>
#include <memory>

#include "engine/output/pdf/syntax.hpp"

namespace snug {

template <auto destroy>
struct Destroyer {
  void operator()(auto* thing) const { destroy(thing); }
};

/// Owns what a C library made.
template <class Thing, auto destroy>
using Owned = std::unique_ptr<Thing, Destroyer<destroy>>;

/// As hexadecimal UTF-16.
std::string pdf_hex(std::u32string_view text);

/// An installed font, and what a document uses of it. Lengths are in thousandths of its size.
class Font {
 public:
  Font(const std::string& file, int index, std::string name);

  /// Its name among a page's resources.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] hb_font_t* shaper() const { return font_.get(); }
  /// Only TrueType outlines are embedded. The glyphs of other fonts are drawn as paths.
  [[nodiscard]] bool embeds() const { return embeds_; }
  [[nodiscard]] Path outline(unsigned glyph) const;
  [[nodiscard]] unsigned blank_glyph() const;

  /// The code that shows `glyph`, is `width` wide and is extracted as `text`.
  int code(unsigned glyph, int width, const std::u32string& text);
  /// A subset with all codes so far. Null if there are none.
  [[nodiscard]] PdfObject embed(QPDF& pdf) const;

 private:
  using Use = std::tuple<unsigned, int, std::u32string>;

  [[nodiscard]] std::string unicode_map() const;
  [[nodiscard]] std::string subset_name() const;

  std::string name_;
  Owned<hb_font_t, hb_font_destroy> font_;
  bool embeds_;
  std::map<Use, int> codes_;
  std::vector<Use> uses_;  // from code 1
};

}  // namespace snug
