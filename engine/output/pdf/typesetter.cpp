#include "engine/output/pdf/typesetter.hpp"

#include <fmt/format.h>
#include <fontconfig/fontconfig.h>
#include <fribidi.h>

#include <array>
#include <set>
#include <utility>

#include "engine/output/pdf/font.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

/// No line that we set is longer, and so a huge name costs no time.
constexpr std::size_t kMostBytesInLine = 600;
constexpr int kMostMissingNamed = 5;

using Buffer = Owned<hb_buffer_t, hb_buffer_destroy>;

/// Letters of one direction, script and font.
struct Run {
  int start, end, level;
  hb_script_t script;
  Font* font;
};

/// With a replacement for bytes that are no UTF-8, and spaces for control characters.
std::u32string letters_of(const std::string& text) {
  const Buffer buffer(hb_buffer_create());
  hb_buffer_add_utf8(buffer.get(), text.data(), size_of(text), 0, -1);
  unsigned count = 0;
  const hb_glyph_info_t* letters = hb_buffer_get_glyph_infos(buffer.get(), &count);
  std::u32string decoded;
  for (unsigned i = 0; i < count; ++i) {
    const hb_codepoint_t letter = letters[i].codepoint;
    decoded += letter < ' ' || (letter >= 0x7F && letter <= 0x9F) ? U' ' : static_cast<char32_t>(letter);
  }
  return decoded;
}

std::vector<FriBidiLevel> levels_of(const std::u32string& letters) {
  const std::vector<FriBidiChar> text(letters.begin(), letters.end());
  std::vector<FriBidiCharType> types(text.size());
  std::vector<FriBidiBracketType> brackets(text.size());
  std::vector<FriBidiLevel> levels(text.size());
  FriBidiParType direction = FRIBIDI_PAR_ON;
  fribidi_get_bidi_types(text.data(), size_of(text), types.data());
  fribidi_get_bracket_types(text.data(), size_of(text), types.data(), brackets.data());
  if (fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), size_of(text), &direction, levels.data()) ==
      0) {
    std::ranges::fill(levels, 0);
  }
  return levels;
}

/// Rule L2 of Unicode's bidirectional algorithm.
void put_in_visual_order(std::vector<Run>& runs) {
  for (int level = std::ranges::max(runs, {}, &Run::level).level; level > 0; --level) {
    for (auto first = runs.begin(); first != runs.end();) {
      const auto last = std::find_if(first, runs.end(), [&](const Run& run) { return run.level < level; });
      std::reverse(first, last);
      first = last == runs.end() ? last : last + 1;
    }
  }
}

/// Writes glyphs at their places, in thousandths of the size.
class GlyphPen {
 public:
  void show(Font& font, unsigned glyph, int width, const std::u32string& text, int x, int y) {
    if (&font != font_) add(fmt::format("{} 1 Tf", font.name()));
    if (y != rise_) add(pdf_numbers({y / 1000.0}) + "Ts");
    if (x != at_) pending_ += fmt::format(" {} ", at_ - x);
    pending_ += fmt::format("<{:04X}>", font.code(glyph, width, text));
    font_ = &font;
    rise_ = y;
    at_ = x + width;
  }

  void add(const std::string& operators) {
    if (!pending_.empty()) text_ += fmt::format("[{}]TJ ", std::exchange(pending_, {}));
    text_ += operators + " ";
  }

  void fill(const Path& path, int x, int y) {
    if (path.empty()) return;
    paths_ += pdf_path(transformed(path, {0.001, 0, 0, 0.001, x / 1000.0, y / 1000.0})) + "f\n";
  }

  std::string finish() {
    add("ET");
    return text_ + paths_;
  }

 private:
  std::string text_ = "BT ", pending_, paths_;
  const Font* font_ = nullptr;
  int at_ = 0, rise_ = 0;
};

}  // namespace

class Typesetter::Shaper {
 public:
  TextLine set(const std::string& text, Weight weight) {
    TextLine line{.ink = {{0, -0.24}, {0, 0.8}}};
    const std::u32string letters = letters_of(text);
    if (letters.empty()) return line;
    GlyphPen pen;
    int x = 0;
    for (const Run& run : runs_of(letters, weight)) shape(letters, run, pen, x, line.ink);
    line.operators = pen.finish();
    line.width = x / 1000.0;
    line.ink.add(Vec2{line.width, 0});
    return line;
  }

  std::map<std::pair<std::string, Weight>, TextLine> lines;
  std::map<std::pair<std::string, int>, Font> fonts;
  std::set<std::uint32_t> missing;

 private:
  /// The installed fonts, with the likeliest first.
  const FcFontSet& candidates(Weight weight) {
    auto& sorted = sorted_[static_cast<int>(weight)];
    if (!sorted) {
      const char* wish = weight == Weight::Bold ? "DejaVu Sans,sans-serif:bold" : "DejaVu Sans,sans-serif";
      const Owned<FcPattern, FcPatternDestroy> pattern(FcNameParse(reinterpret_cast<const FcChar8*>(wish)));
      FcConfigSubstitute(nullptr, pattern.get(), FcMatchPattern);
      FcDefaultSubstitute(pattern.get());
      FcResult outcome = FcResultMatch;
      sorted.reset(FcFontSort(nullptr, pattern.get(), FcFalse, nullptr, &outcome));
      if (!sorted) sorted.reset(FcFontSetCreate());
    }
    return *sorted;
  }

  /// Null if no font has the letter.
  Font* font_for(char32_t letter, Weight weight, bool must_embed = false) {
    const FcFontSet& all = candidates(weight);
    for (int i = 0; i < all.nfont; ++i) {
      FcCharSet* has = nullptr;
      FcChar8* file = nullptr;
      FcBool outlines = FcFalse;
      int index = 0;
      FcPatternGetCharSet(all.fonts[i], FC_CHARSET, 0, &has);
      FcPatternGetString(all.fonts[i], FC_FILE, 0, &file);
      FcPatternGetBool(all.fonts[i], FC_OUTLINE, 0, &outlines);
      FcPatternGetInteger(all.fonts[i], FC_INDEX, 0, &index);
      if (file == nullptr || outlines == FcFalse || has == nullptr || FcCharSetHasChar(has, letter) == FcFalse)
        continue;
      const std::pair<std::string, int> key{reinterpret_cast<const char*>(file), index & 0xFFFF};
      Font& font = fonts.try_emplace(key, key.first, key.second, fmt::format("/F{}", fonts.size())).first->second;
      if (covers(font, letter) && (font.embeds() || !must_embed)) return &font;
    }
    return nullptr;
  }

  static bool covers(const Font& font, char32_t letter) {
    hb_codepoint_t glyph = 0;
    return hb_font_get_nominal_glyph(font.shaper(), letter, &glyph) != 0;
  }

  Font& main_font(Weight weight) {
    Font* font = font_for('a', weight, true);
    if (font == nullptr) throw std::runtime_error("no TrueType font is installed; install one, such as DejaVu Sans");
    return *font;
  }

  std::vector<Run> runs_of(const std::u32string& letters, Weight weight) {
    const std::vector<FriBidiLevel> levels = levels_of(letters);
    std::vector<Run> runs;
    for (int at = 0; at < size_of(letters); ++at) {
      hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), letters[at]);
      // Marks and joiners are shaped with the letter that they follow.
      const bool follows = !runs.empty() && script == HB_SCRIPT_INHERITED && covers(*runs.back().font, letters[at]);
      Font* font = follows ? runs.back().font : font_for(letters[at], weight);
      if (font == nullptr) font = runs.empty() ? &main_font(weight) : runs.back().font;
      if (!runs.empty() && (script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED)) script = runs.back().script;
      if (runs.empty() || runs.back().level != levels[at] || runs.back().script != script || runs.back().font != font) {
        runs.push_back({at, at, levels[at], script, font});
      }
      runs.back().end = at + 1;
    }
    put_in_visual_order(runs);
    return runs;
  }

  void shape(const std::u32string& letters, const Run& run, GlyphPen& pen, int& x, Extent& ink) {
    const bool backwards = run.level % 2 != 0;
    const Buffer buffer(hb_buffer_create());
    const std::vector<hb_codepoint_t> text(letters.begin(), letters.end());
    hb_buffer_set_cluster_level(buffer.get(), HB_BUFFER_CLUSTER_LEVEL_MONOTONE_CHARACTERS);
    hb_buffer_add_codepoints(buffer.get(), text.data(), size_of(text), run.start, run.end - run.start);
    hb_buffer_set_direction(buffer.get(), backwards ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer.get(), run.script);
    hb_shape(run.font->shaper(), buffer.get(), nullptr, 0);
    const int count = static_cast<int>(hb_buffer_get_length(buffer.get()));
    const hb_glyph_info_t* glyphs = hb_buffer_get_glyph_infos(buffer.get(), nullptr);
    const hb_glyph_position_t* places = hb_buffer_get_glyph_positions(buffer.get(), nullptr);
    Font& carrier = run.font->embeds() ? *run.font : main_font(Weight::Regular);
    for (int first = 0, last = 0; first < count; first = last) {
      while (last < count && glyphs[last].cluster == glyphs[first].cluster) ++last;
      const int next = backwards ? first - 1 : last;
      const std::size_t end = next >= 0 && next < count ? glyphs[next].cluster : run.end;
      std::u32string rest = letters.substr(glyphs[first].cluster, end - glyphs[first].cluster);
      // Several glyphs for one syllable have no letters of their own.
      const bool spelled_out = !backwards && last - first > 1;
      if (spelled_out) pen.add(fmt::format("/Span<</ActualText<FEFF{}>>>BDC", pdf_hex(rest)));
      // Readers take right-to-left text letter by letter from the left, and turn it round themselves.
      for (; backwards && size_of(rest) > last - first; rest.pop_back()) {
        pen.show(carrier, carrier.blank_glyph(), 0, {rest.back()}, x, 0);
      }
      if (backwards) std::ranges::reverse(rest);
      for (int i = first; i < last; ++i) {
        const std::u32string own = rest.empty() ? U"\u200B" : rest.substr(0, i + 1 < last ? 1 : rest.size());
        rest.erase(0, own.size());
        const unsigned glyph = glyphs[i].codepoint;
        if (glyph == 0) missing.insert(own.front());
        const int left = x + places[i].x_offset;
        const int rise = places[i].y_offset;
        if (!run.font->embeds()) pen.fill(run.font->outline(glyph), left, rise);
        pen.show(carrier, run.font->embeds() ? glyph : carrier.blank_glyph(),
                 hb_font_get_glyph_h_advance(run.font->shaper(), glyph), own, left, rise);
        hb_glyph_extents_t box{};
        hb_font_get_glyph_extents(run.font->shaper(), glyph, &box);
        const Vec2 corner = Vec2{1.0 * left + box.x_bearing, 1.0 * rise + box.y_bearing} * 0.001;
        ink.add(extent_between(corner, corner + Vec2{box.width * 0.001, box.height * 0.001}));
        x += places[i].x_advance;
      }
      if (spelled_out) pen.add("EMC");
    }
  }

  std::array<Owned<FcFontSet, FcFontSetDestroy>, 2> sorted_;
};

Typesetter::Typesetter() : shaper_(std::make_unique<Shaper>()) {}

Typesetter::~Typesetter() = default;

const TextLine& Typesetter::line(const std::string& text, Weight weight) {
  const std::pair key{text.substr(0, kMostBytesInLine), weight};
  const auto found = shaper_->lines.find(key);
  return found != shaper_->lines.end() ? found->second : shaper_->lines[key] = shaper_->set(key.first, weight);
}

std::size_t Typesetter::fitting(const std::string& text, double width, Weight weight, const std::string& ending) {
  std::vector<std::size_t> ends;
  for (std::size_t end = 1; end <= std::min(text.size(), kMostBytesInLine - ending.size()); ++end) {
    if ((text[end] & 0xC0) != 0x80) ends.push_back(end);
  }
  const auto too_long = std::ranges::partition_point(
      ends, [&](std::size_t end) { return shaper_->set(text.substr(0, end) + ending, weight).width <= width; });
  return too_long == ends.begin() ? 0 : too_long[-1];
}

std::string Typesetter::shortened(const std::string& text, double width, Weight weight) {
  if (text.size() <= kMostBytesInLine && line(text, weight).width <= width) return text;
  return text.substr(0, fitting(text, width, weight, "…")) + "…";
}

std::vector<std::string> Typesetter::wrapped(const std::string& text, double width, int most_lines, Weight weight) {
  std::vector<std::string> lines;
  std::size_t start = 0;
  while (true) {
    const std::string rest = text.substr(start, kMostBytesInLine + 1);
    if (size_of(lines) + 1 == most_lines || (rest.size() <= kMostBytesInLine && line(rest, weight).width <= width)) {
      lines.push_back(shortened(rest, width, weight));
      return lines;
    }
    const std::size_t most = std::max<std::size_t>(fitting(rest, width, weight, ""), 1);
    const std::size_t space = rest.rfind(' ', most);
    const bool at_space = space != std::string::npos && space > 0;
    lines.push_back(rest.substr(0, at_space ? space : most));
    start += at_space ? space + 1 : most;
    if (start == text.size()) return lines;
  }
}

void Typesetter::embed(QPDF& pdf, PdfObject fonts) const {
  for (const auto& [file, font] : shaper_->fonts) {
    if (PdfObject subset = font.embed(pdf); !subset.isNull()) fonts.replaceKey(font.name(), subset);
  }
}

std::vector<std::string> Typesetter::warnings() const {
  std::vector<std::string> names;
  for (const std::uint32_t letter : shaper_->missing) {
    if (size_of(names) < kMostMissingNamed) names.push_back(fmt::format("U+{:04X}", letter));
  }
  if (names.empty()) return {};
  return {fmt::format("no installed font has {}{}, so boxes are shown; install one that has, such as Noto",
                      joined(names, ", "), shaper_->missing.size() > names.size() ? " and more" : "")};
}

}  // namespace snug
