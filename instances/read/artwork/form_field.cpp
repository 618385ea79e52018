#include "instances/read/artwork/form_field.hpp"

#include <fmt/format.h>

#include <array>

#include "instances/job/decimal.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/field_font.hpp"
#include "instances/read/artwork/pdf_source.hpp"

namespace snug {
namespace {

// The bits of a field's flags, counted from 1 as the standard does.
constexpr int kMultiline = 13, kPassword = 14, kRadio = 16, kPushButton = 17, kCombo = 18, kComb = 25;

// In parts of the font's size:
constexpr double kLeading = 1.15, kDescent = 0.22;
// In points:
constexpr double kPadding = 2, kUsualFontSize = 12, kLeastFontSize = 4;

/// A text string, a text stream or a name, in UTF-8.
std::string field_text(PdfObject value) {
  if (value.isStream()) {
    std::string bytes = contents_of(value);
    bytes.pop_back();  // `contents_of` ends each stream with a line break.
    value = PdfObject::newString(bytes);
  }
  if (value.isNumber()) return value.unparseResolved();
  return value.isString() ? value.getUTF8Value() : value.isName() ? value.getName().substr(1) : "";
}

/// An option is a text, or a pair of the value that is stored and the text that is shown.
std::string option_part(const PdfObject& option, int part) {
  const std::vector<PdfObject> pair = elements(option);
  return field_text(pair.size() == 2 ? pair[part] : option);
}

/// Those of a list box, from the first that it is scrolled to.
std::vector<PdfObject> options_in_view(const PdfObject& widget) {
  std::vector<PdfObject> options = elements(FormField::attribute(widget, "/Opt"));
  const double top = std::clamp<double>(number_in(FormField::attribute(widget, "/TI")), 0, size_of(options));
  options.erase(options.begin(), options.begin() + static_cast<int>(top));
  return options;
}

/// The operator that sets a grey, RGB or CMYK colour. Empty for any other count of parts, which means none.
std::string colour_operator(const PdfObject& colour, bool stroke) {
  const std::vector<PdfObject> parts = elements(colour);
  if (parts.size() != 1 && parts.size() != 3 && parts.size() != 4) return "";
  std::string text;
  for (const PdfObject& part : parts) text += fmt::format("{:.4f} ", number_in(part));
  const std::string name = parts.size() == 1 ? "G " : parts.size() == 3 ? "RG " : "K ";
  return text + (stroke ? name : lowered(name));
}

std::string text_at(Vec2 place, const std::string& text) {
  return fmt::format("1 0 0 1 {:.3f} {:.3f} Tm {} Tj\n", place.x, place.y, PdfObject::newString(text).unparse());
}

}  // namespace

/// What the field's default appearance, such as `/Helv 12 Tf 0 g`, asks for.
struct FormField::Style {
  PdfObject font = PdfObject::newNull();
  double size = 0;  // 0: as large as fits
  std::string colour = "0 g ";
};

FormField::FormField(QPDF& pdf, const PdfObject& widget)
    : pdf_(pdf), widget_(widget), looks_(entry(widget_, "/MK")), type_(name_in(attribute(widget_, "/FT"))) {
  if (const std::vector<PdfObject> box = elements(entry(widget_, "/Rect")); box.size() == 4) {
    size_ = extent_between({number_in(box[0]), number_in(box[1])}, {number_in(box[2]), number_in(box[3])}).size();
  }
  const double degrees = number_in(entry(looks_, "/R"));
  if (std::abs(degrees) <= 360) quarter_turns_ = static_cast<int>(degrees + 360) / 90 % 4;
  if (quarter_turns_ % 2 == 1) std::swap(size_.x, size_.y);
  PdfObject width = entry(entry(widget_, "/BS"), "/W");
  if (const auto border = elements(entry(widget_, "/Border")); width.isNull() && border.size() > 2) width = border[2];
  if (!elements(entry(looks_, "/BC")).empty()) border_ = width.isNumber() ? std::max(number_in(width), 0.0) : 1;
}

PdfObject FormField::attribute(const PdfObject& widget, const std::string& key) {
  constexpr int kDeepestField = 50;
  PdfObject field = widget;
  for (int depth = 0; depth < kDeepestField && field.isDictionary() && entry(field, key).isNull(); ++depth) {
    field = entry(field, "/Parent");
  }
  return entry(field, key);
}

bool FormField::has_flag(int bit) const {
  const auto flags = static_cast<Count>(std::clamp(number_in(attribute(widget_, "/Ff")), 0.0, 1e10));
  return (flags >> (bit - 1) & 1) != 0;
}

bool FormField::is_switch() const { return type_ == "/Btn" && !has_flag(kPushButton); }
bool FormField::is_list() const { return type_ == "/Ch" && !has_flag(kCombo) && !options_in_view(widget_).empty(); }
std::string FormField::name() const { return field_text(attribute(widget_, "/T")); }

FormField::Style FormField::style() const {
  const PdfObject form = entry(pdf_.getRoot(), "/AcroForm");
  PdfObject stated = attribute(widget_, "/DA");
  if (!stated.isString()) stated = entry(form, "/DA");
  std::string text = replaced(stated.isString() ? stated.getStringValue() : "", "/", " /");
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' '; }, ' ');
  Style style;
  std::vector<PdfObject> numbers;
  std::string resource;
  for (const std::string_view word : split(text, ' ')) {
    if (word.empty()) continue;
    if (word.starts_with('/')) {
      resource = word;
    } else if (word.find_first_not_of("+-.0123456789") == std::string_view::npos) {
      numbers.push_back(PdfObject::newReal(Decimal::parse(word).value_or(Decimal()).to_double(), 4));
    } else {
      const std::string colour = colour_operator(PdfObject::newArray(numbers), false);
      if ((word == "g" || word == "rg" || word == "k") && !colour.empty()) style.colour = colour;
      if (word == "Tf" && !numbers.empty()) {
        style.size = std::abs(number_in(numbers.back()));
        for (const PdfObject& resources :
             {attribute(widget_, "/DR"), entry(form, "/DR"), entry(entry(entry(widget_, "/AP"), "/N"), "/Resources")}) {
          if (style.font.isNull()) style.font = entry(entry(resources, "/Font"), resource);
        }
      }
      numbers.clear();
    }
  }
  return style;
}

std::string FormField::shown_text() const {
  if (!holds_text()) return type_ == "/Btn" && !is_switch() ? field_text(entry(looks_, "/CA")) : "";
  if (is_list()) {
    std::vector<std::string> lines;
    for (const PdfObject& option : options_in_view(widget_)) lines.push_back(option_part(option, 1));
    return joined(lines, "\n");
  }
  const std::vector<PdfObject> several = elements(attribute(widget_, "/V"));
  std::string value = field_text(several.empty() ? attribute(widget_, "/V") : several.front());
  for (const PdfObject& option : elements(attribute(widget_, "/Opt"))) {
    if (option_part(option, 0) == value) return option_part(option, 1);
  }
  if (has_flag(kPassword)) value.assign(value.size(), '*');
  return value;
}

std::string FormField::frame() const {
  std::string drawing;
  if (const std::string fill = colour_operator(entry(looks_, "/BG"), false); !fill.empty()) {
    drawing = fmt::format("{}0 0 {:.3f} {:.3f} re f\n", fill, size_.x, size_.y);
  }
  if (border_ == 0) return drawing;
  const std::string kind = name_in(entry(entry(widget_, "/BS"), "/S"));
  drawing += fmt::format("q {}{:.3f} w {}", colour_operator(entry(looks_, "/BC"), true), border_,
                         kind == "/D" ? "[3] 0 d " : "");
  if (kind == "/U") return drawing + fmt::format("0 {0:.3f} m {1:.3f} {0:.3f} l S Q\n", border_ / 2, size_.x);
  return drawing +
         fmt::format("{0:.3f} {0:.3f} {1:.3f} {2:.3f} re S Q\n", border_ / 2, size_.x - border_, size_.y - border_);
}

/// The buttons of a group share one value, so only a button's own state tells which of them is on.
std::string FormField::tick() const {
  std::string state = name_in(entry(widget_, "/AS"));
  if (PdfObject value = attribute(widget_, "/V"); !has_flag(kRadio) && !value.isNull()) state = "/" + field_text(value);
  if (state.size() <= 1 || state == "/Off") return "";
  const double side = std::min(size_.x, size_.y);
  return fmt::format("{0:.3f} 0 0 {0:.3f} {1:.3f} {2:.3f} cm {3} f\n", side, size_.x / 2, size_.y / 2,
                     has_flag(kRadio) ? ".25 0 m .25 .333 -.25 .333 -.25 0 c -.25 -.333 .25 -.333 .25 0 c"
                                      : "-.35 0 m -.1 -.3 l .37 .23 l .28 .32 l -.1 -.1 l -.26 .09 l");
}

/// The bars behind the chosen options of a list box.
std::string FormField::highlights(double leading) const {
  std::set<std::string> chosen{field_text(attribute(widget_, "/V"))};
  for (const PdfObject& value : elements(attribute(widget_, "/V"))) chosen.insert(field_text(value));
  std::string drawing = "q .6 .75 .85 rg\n";
  double low = size_.y - border_ - kPadding;
  for (const PdfObject& option : options_in_view(widget_)) {
    low -= leading;
    if (chosen.contains(option_part(option, 0))) {
      drawing += fmt::format("{:.3f} {:.3f} {:.3f} {:.3f} re f\n", border_, low, size_.x - 2 * border_, leading);
    }
  }
  return drawing + "Q\n";
}

std::string FormField::typeset(const std::string& text, const FieldFont& font, const Style& style) const {
  const double inset = border_ + kPadding;
  const Vec2 room = size_ - Vec2{2 * inset, 2 * inset};
  const bool wraps = type_ == "/Tx" && has_flag(kMultiline);
  const bool from_top = wraps || is_list();
  const auto lines_at = [&](double size) {
    return from_top ? font.wrapped(text, wraps ? room.x / size : Extent::kFar) : std::vector{replaced(text, "\n", " ")};
  };
  double size = style.size;
  if (size == 0 && from_top) {
    size = kUsualFontSize;
    while (wraps && size > kLeastFontSize && size_of(lines_at(size)) * size * kLeading > room.y) size -= 0.5;
  } else if (size == 0) {
    size = std::max(kLeastFontSize, std::min(room.y, room.x / std::max(font.width_of(text), 0.1)));
  }
  std::string drawing = is_list() ? highlights(size * kLeading) : "";
  drawing += fmt::format("BT /Field {:.3f} Tf\n", size);
  double baseline = (from_top ? size_.y - inset - size * (1 + kLeading) / 2 : (size_.y - size) / 2) + size * kDescent;
  if (const double cells = number_in(attribute(widget_, "/MaxLen")); has_flag(kComb) && !from_top && cells >= 1) {
    for (int i = 0; i < size_of(text); ++i) {
      const std::string letter(1, text[i]);
      drawing += text_at({(i + 0.5) * size_.x / cells - font.width_of(letter) * size / 2, baseline}, letter);
    }
    return drawing + "ET\n";
  }
  // 0 is left, 1 centred and 2 right.
  PdfObject alignment = attribute(widget_, "/Q");
  if (alignment.isNull()) alignment = entry(entry(pdf_.getRoot(), "/AcroForm"), "/Q");
  const double share_before = holds_text() ? std::clamp(number_in(alignment) / 2, 0.0, 1.0) : 0.5;
  for (const std::string& line : lines_at(size)) {
    drawing += text_at({inset + (room.x - font.width_of(line) * size) * share_before, baseline}, line);
    baseline -= size * kLeading;
  }
  return drawing + "ET\n";
}

std::optional<PdfObject> FormField::drawn() const {
  constexpr std::array<std::string_view, 4> kTurns{"1 0 0 1", "0 1 -1 0", "-1 0 0 -1", "0 -1 1 0"};
  const std::optional<std::string> text = FieldFont::encoded(shown_text());
  if (!text) return std::nullopt;
  PdfObject entries = PdfObject::parse(
      fmt::format("<</Type/XObject /Subtype/Form /BBox[0 0 {:.3f} {:.3f}] /Matrix[{} 0 0] /Resources<</Font<<>>>>>>",
                  size_.x, size_.y, kTurns[quarter_turns_]));
  const Style wanted = style();
  std::string drawing = frame() + wanted.colour;
  if (is_switch()) drawing += tick();
  if (!text->empty()) {
    const FieldFont font(wanted.font, *text);
    entry(entry(entries, "/Resources"), "/Font").replaceKey("/Field", font.object());
    drawing += typeset(*text, font, wanted);
  }
  PdfObject form = PdfObject::newStream(&pdf_, drawing);
  for (const auto& [key, value] : entries.getDictAsMap()) form.getDict().replaceKey(key, value);
  return form;
}

}  // namespace snug
