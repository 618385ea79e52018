#include "engine/output/pdf/font.hpp"

#include <fmt/format.h>
#include <hb-ot.h>
#include <hb-subset.h>

#include <array>

namespace snug {
namespace {

constexpr int kMostCodes = 0xFFFF;
constexpr int kCodesInBlock = 100;

using Blob = Owned<hb_blob_t, hb_blob_destroy>;
using Face = Owned<hb_face_t, hb_face_destroy>;

PathBuilder& pen(void* data) { return *static_cast<PathBuilder*>(data); }

}  // namespace

std::string pdf_hex(std::u32string_view text) {
  std::string hex;
  for (const std::uint32_t letter : text) {
    hex += letter < 0x10000 ? fmt::format("{:04X}", letter)
                            : fmt::format("{:04X}{:04X}", 0xD7C0 + (letter >> 10), 0xDC00 + (letter & 0x3FF));
  }
  return hex;
}

Font::Font(const std::string& file, int index, std::string name) : name_(std::move(name)) {
  const Face face(hb_face_create(Blob(hb_blob_create_from_file(file.c_str())).get(), index));
  embeds_ = hb_blob_get_length(Blob(hb_face_reference_table(face.get(), HB_TAG('g', 'l', 'y', 'f'))).get()) > 0;
  font_.reset(hb_font_create(face.get()));
  hb_font_set_scale(font_.get(), 1000, 1000);
}

Path Font::outline(unsigned glyph) const {
  const Owned<hb_draw_funcs_t, hb_draw_funcs_destroy> steps(hb_draw_funcs_create());
  hb_draw_funcs_set_move_to_func(
      steps.get(),
      [](auto*, void* data, auto*, float x, float y, void*) {
        pen(data).move_to({x, y});
      },
      nullptr, nullptr);
  hb_draw_funcs_set_line_to_func(
      steps.get(),
      [](auto*, void* data, auto*, float x, float y, void*) {
        pen(data).line_to({x, y});
      },
      nullptr, nullptr);
  hb_draw_funcs_set_cubic_to_func(
      steps.get(),
      [](auto*, void* data, auto*, float x1, float y1, float x2, float y2, float x, float y, void*) {
        pen(data).cubic_to({x1, y1}, {x2, y2}, {x, y});
      },
      nullptr, nullptr);
  PathBuilder builder;
#if HB_VERSION_ATLEAST(7, 0, 0)
  hb_font_draw_glyph(font_.get(), glyph, steps.get(), &builder);
#else
  hb_font_get_glyph_shape(font_.get(), glyph, steps.get(), &builder);
#endif
  return builder.finish();
}

unsigned Font::blank_glyph() const {
  hb_codepoint_t glyph = 0;
  hb_font_get_nominal_glyph(font_.get(), ' ', &glyph);
  return glyph;
}

int Font::code(unsigned glyph, int width, const std::u32string& text) {
  const Use use{glyph, width, text};
  if (const auto found = codes_.find(use); found != codes_.end()) return found->second;
  if (size_of(uses_) == kMostCodes) return 0;
  uses_.push_back(use);
  return codes_[use] = size_of(uses_);
}

std::string Font::unicode_map() const {
  std::string map =
      "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
      "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
      "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n1 begincodespacerange <0000> <FFFF> endcodespacerange\n";
  for (int first = 0; first < size_of(uses_); first += kCodesInBlock) {
    const int end = std::min(first + kCodesInBlock, size_of(uses_));
    map += fmt::format("{} beginbfchar\n", end - first);
    for (int use = first; use < end; ++use) {
      map += fmt::format("<{:04X}> <{}>\n", use + 1, pdf_hex(std::get<std::u32string>(uses_[use])));
    }
    map += "endbfchar\n";
  }
  return map + "endcmap CMapName currentdict /CMap defineresource pop end end\n";
}

/// A RIP may cache fonts by name, so the tag depends on what the subset holds.
std::string Font::subset_name() const {
  std::size_t hash = std::hash<std::string>()(unicode_map());
  std::string name;
  for (; name.size() < 6; hash /= 26) name += static_cast<char>('A' + hash % 26);
  name += '+';
  std::array<char, 64> own{};
  unsigned size = own.size();
  hb_ot_name_get_utf8(hb_font_get_face(font_.get()), HB_OT_NAME_ID_POSTSCRIPT_NAME, HB_LANGUAGE_INVALID, &size,
                      own.data());
  std::ranges::copy_if(own, std::back_inserter(name),
                       [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '-'; });
  return name;
}

PdfObject Font::embed(QPDF& pdf) const {
  if (uses_.empty()) return PdfObject::newNull();
  const Owned<hb_subset_input_t, hb_subset_input_destroy> input(hb_subset_input_create_or_fail());
  if (!input) throw std::bad_alloc();
  hb_subset_input_set_flags(input.get(), HB_SUBSET_FLAGS_NOTDEF_OUTLINE | HB_SUBSET_FLAGS_NO_HINTING);
  for (const char* table : {"GSUB", "GPOS", "GDEF", "MATH"}) {
    hb_set_add(hb_subset_input_set(input.get(), HB_SUBSET_SETS_DROP_TABLE_TAG), hb_tag_from_string(table, 4));
  }
  for (const auto& [glyph, width, text] : uses_) hb_set_add(hb_subset_input_glyph_set(input.get()), glyph);
  const Owned<hb_subset_plan_t, hb_subset_plan_destroy> plan(
      hb_subset_plan_create_or_fail(hb_font_get_face(font_.get()), input.get()));
  const Face subset(plan ? hb_subset_plan_execute_or_fail(plan.get()) : nullptr);
  if (!subset) throw std::runtime_error(fmt::format("the font {} cannot be embedded", subset_name().substr(7)));
  const Blob blob(hb_face_reference_blob(subset.get()));
  unsigned size = 0;
  const char* bytes = hb_blob_get_data(blob.get(), &size);

  std::string glyphs(2, '\0');
  std::string widths;
  for (const auto& [glyph, width, text] : uses_) {
    const hb_codepoint_t kept = hb_map_get(hb_subset_plan_old_to_new_glyph_mapping(plan.get()), glyph);
    glyphs += {static_cast<char>(kept >> 8), static_cast<char>(kept)};
    widths += fmt::format("{} ", width);
  }
  hb_font_extents_t extents{};
  hb_font_get_h_extents(font_.get(), &extents);
  const std::string name = subset_name();
  PdfObject descriptor = PdfObject::parse(
      fmt::format("<</Type/FontDescriptor /FontName/{0} /Flags 4 /FontBBox[-1000 {2} 2000 {1}] /ItalicAngle 0 "
                  "/Ascent {1} /Descent {2} /CapHeight 700 /StemV 80>>",
                  name, extents.ascender, extents.descender));
  descriptor.replaceKey("/FontFile2", pdf_stream(pdf, {bytes, size}, fmt::format("/Length1 {}", size)));
  PdfObject inner =
      PdfObject::parse(fmt::format("<</Type/Font /Subtype/CIDFontType2 /BaseFont/{} /W[1[{}]] "
                                   "/CIDSystemInfo<</Registry(Adobe) /Ordering(Identity) /Supplement 0>>>>",
                                   name, widths));
  inner.replaceKey("/FontDescriptor", pdf.makeIndirectObject(descriptor));
  inner.replaceKey("/CIDToGIDMap", pdf_stream(pdf, glyphs));
  PdfObject font =
      PdfObject::parse(fmt::format("<</Type/Font /Subtype/Type0 /BaseFont/{} /Encoding/Identity-H>>", name));
  font.replaceKey("/DescendantFonts", PdfObject::newArray(std::vector{pdf.makeIndirectObject(inner)}));
  font.replaceKey("/ToUnicode", pdf_stream(pdf, unicode_map()));
  return pdf.makeIndirectObject(font);
}

}  // namespace snug
