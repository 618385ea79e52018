#include "instances/read/drawings/parts/pen_use.hpp"

#include "instances/job/words.hpp"
#include "instances/read/drawings/colours.hpp"

namespace snug {
namespace {

// A word that ends in `*` stands for all that start so.
constexpr std::string_view kCutWords =
    "cut|cuts|cutting|cutout*|cutline*|cutpath*|lasercut|thru*|through*|hole|holes|schnitt|schneiden|durchbruch|"
    "decoupe|découpe|coupe|corte|taglio|snijden|snijlijn*";
constexpr std::string_view kThroughWords = "thru*|through*";
constexpr std::string_view kEdgeWords =
    "outline*|contour*|kontur*|profile*|outer|inner|outside|inside|interior|exterior|perimeter|aussen*|innen*";
constexpr std::string_view kShallowWords =
    "kiss*|half*|perf|perfcut*|die|dieline*|diecut|stanz*|cutcontour|partial|shallow|deep|depth|blind|not|no|nocut";
constexpr std::string_view kMarkWords =
    "engrav*|etch*|score*|scoring|scribe*|mark|marks|marking*|bend*|fold*|crease*|creasing|pocket*|groove*|dado|rebate|"
    "rabbet|raster|fill|hatch*|text|label*|print|artwork|bleed|vcarve|counterbore*|countersink*|perforat*|gravur*|"
    "gravier*|grabado|incisione|ritz*|rill*|falz*|biege*|tasche*|pliage|dimension*|annotation*|construction|guide*";
constexpr std::string_view kFillerWords =
    "line|lines|path|paths|layer|laser|vector|mm|iv|snug|part|parts|drill|drilling|all|out|up|down|spot|colour|color";
constexpr std::string_view kStockWords = "sheet|sheets|stock|material|bed|workarea|blank|bin|rohplatte|tafel";
constexpr std::string_view kFrameWords = "frame|border|page|boundary|artboard|rahmen|area|table";
/// Parts are called so too, but not with a size.
constexpr std::string_view kBoardWords = "plate|platte|board";
constexpr std::string_view kHoleWords =
    "hole|holes|cutout*|inner|inside|interior|innen*|durchbruch|window*|opening*|slot|slots|drill*";

bool is_among_words(std::string_view word, std::string_view words) {
  return std::ranges::any_of(split(words, '|'), [&](std::string_view known) {
    return known.ends_with('*') ? word.starts_with(known.substr(0, known.size() - 1)) : word == known;
  });
}

/// `PerfCutContour_2` has perf, cut and contour.
std::vector<std::string> words_of_name(std::string_view name) {
  const auto is_small = [](char letter) { return (letter >= 'a' && letter <= 'z') || (letter & 0x80) != 0; };
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  std::vector<std::string> words;
  char last = ' ';
  for (const char letter : name.substr(0, 200)) {
    const bool starts = is_capital(letter) ? !is_capital(last) : !is_small(last) && !is_capital(last);
    if (is_small(letter) || is_capital(letter)) (starts ? words.emplace_back() : words.back()) += letter;
    last = letter;
  }
  for (std::string& word : words) word = lowered(word);
  return words;
}

bool has_word(const std::vector<std::string>& words, std::string_view known) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_among_words(word, known); });
}

std::string digits_of(std::string name) {
  std::erase_if(name, [](char letter) { return (letter < '0' || letter > '9') && letter != '.'; });
  return name;
}

bool names_pen(const Pen& pen, std::string_view word) {
  const std::string wanted = lowered(trimmed(word));
  for (const std::string& name : {pen.layer, pen.ink, pen.line_type}) {
    if (wanted.ends_with('*') ? lowered(name).starts_with(wanted.substr(0, wanted.size() - 1))
                              : !name.empty() && lowered(name) == wanted)
      return true;
  }
  const auto colour = find_colour(wanted);
  return colour && pen.ink.empty() && colour->text() == (pen.stroke.empty() ? pen.fill : pen.stroke);
}

}  // namespace

bool is_cut_contour(std::string_view name) { return joined(words_of_name(name), "") == "cutcontour"; }

bool is_cutter_ink(std::string_view name) {
  return is_one_of(joined(words_of_name(name), ""),
                   "cutcontour|perfcutcontour|contourcut|cutcontourkiss|thrucut|throughcut|kisscut|perfcut|dieline|"
                   "diecut|crease|stanze|stanzkontur");
}

PenUse use_by_name(std::string_view name, bool of_fine_lines) {
  const std::vector<std::string> words = words_of_name(name);
  const auto only = [&](std::initializer_list<std::string_view> kinds, std::size_t shortest) {
    return std::ranges::all_of(words, [&](const std::string& word) {
      return word.size() < shortest ||
             std::ranges::any_of(kinds, [&](std::string_view known) { return is_among_words(word, known); });
    });
  };
  // With other words, as in `Pocket door`, the name may be that of a part.
  if (has_word(words, kMarkWords))
    return only({kMarkWords, kFillerWords, kEdgeWords}, 3) ? PenUse::Mark : PenUse::Shallow;
  const bool is_kiss_cut =
      has_word(words, kShallowWords) && only({kShallowWords, kCutWords, kFillerWords, kEdgeWords}, 3);
  if (is_kiss_cut || is_cut_contour(name) || joined(words, "") == "contourcut") return PenUse::Shallow;
  const bool cuts = has_word(words, kCutWords) || (of_fine_lines && has_word(words, kEdgeWords));
  // Any other word, such as the D of `HOLE_D6`, may tell a depth.
  const bool surely = has_word(words, kThroughWords) || only({kCutWords, kEdgeWords, kFillerWords}, 0);
  return cuts && surely ? PenUse::Cut : PenUse::Unknown;
}

bool names_drafting_aid(std::string_view name) {
  return has_word(words_of_name(name), "dimension*|annotation*|construction|guide*|centre*|center*");
}

bool may_tell_other_depth(const std::string& inner, const std::string& outer) {
  return !digits_of(inner).empty() && digits_of(inner) != digits_of(outer) &&
         !has_word(words_of_name(inner), kThroughWords);
}

bool names_holes(std::string_view name) {
  const std::vector<std::string> words = words_of_name(name);
  return has_word(words, kHoleWords) && std::ranges::all_of(words, [](const std::string& word) {
           return word.size() < 3 || is_among_words(word, kHoleWords) || is_among_words(word, kCutWords) ||
                  is_among_words(word, kFillerWords) || is_among_words(word, kEdgeWords);
         });
}

bool names_nothing(std::string_view name) {
  return std::ranges::all_of(words_of_name(name), [](const std::string& word) {
    return is_among_words(word, "layer|ebene|calque|capa|livello|laag|default|standard");
  });
}

StockName names_stock(std::string_view name) {
  const std::vector<std::string> words = words_of_name(name);
  const bool other_words = std::ranges::any_of(words, [](const std::string& word) {
    return word.size() > 2 && !is_among_words(word, kStockWords) && !is_among_words(word, kFrameWords) &&
           !is_among_words(word, kBoardWords) && !is_among_words(word, "outline*|edge|size|work|layer|raw");
  });
  if (has_word(words, "part|parts|teil*")) return StockName::No;
  if (has_word(words, kStockWords)) return other_words ? StockName::Maybe : StockName::Yes;
  const bool sized_board = has_word(words, kBoardWords) && digits_of(std::string(name)).size() >= 6;
  return sized_board || (!other_words && has_word(words, kFrameWords)) ? StockName::Maybe : StockName::No;
}

bool is_chosen(const Pen& pen, const std::vector<std::string>& words) {
  return std::ranges::any_of(words, [&](const std::string& word) {
    return names_pen(pen, word) ||
           std::ranges::any_of(split(word, ','), [&](std::string_view one) { return names_pen(pen, one); });
  });
}

std::optional<PenUse> chosen_use(const Pen& pen, const PenChoices& choices) {
  if (is_chosen(pen, choices.omit)) return PenUse::Omit;
  if (is_chosen(pen, choices.mark)) return PenUse::Mark;
  return is_chosen(pen, choices.cut) ? std::optional(PenUse::Through) : std::nullopt;
}

std::string pen_name(const Pen& pen) {
  if (!pen.ink.empty()) return fmt::format("ink \"{}\"", pen.ink);
  std::string look = pen.stroke.empty() ? "fill " + pen.fill : pen.stroke;
  if (!pen.line_type.empty() || !pen.dashes.empty()) look += " " + (pen.line_type.empty() ? "dashed" : pen.line_type);
  return pen.layer.empty() ? look : fmt::format("layer \"{}\" ({})", pen.layer, look);
}

}  // namespace snug
