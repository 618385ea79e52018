#include "instances/read/drawings/colours.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

/// The names of CSS Color 4, each between a blank and its value.
constexpr std::string_view kNamedColours =
    " aliceblue#f0f8ff antiquewhite#faebd7 aqua#00ffff aquamarine#7fffd4 azure#f0ffff beige#f5f5dc bisque#ffe4c4 "
    "black#000000 blanchedalmond#ffebcd blue#0000ff blueviolet#8a2be2 brown#a52a2a burlywood#deb887 cadetblue#5f9ea0 "
    "chartreuse#7fff00 chocolate#d2691e coral#ff7f50 cornflowerblue#6495ed cornsilk#fff8dc crimson#dc143c "
    "cyan#00ffff darkblue#00008b darkcyan#008b8b darkgoldenrod#b8860b darkgray#a9a9a9 darkgreen#006400 "
    "darkgrey#a9a9a9 darkkhaki#bdb76b darkmagenta#8b008b darkolivegreen#556b2f darkorange#ff8c00 darkorchid#9932cc "
    "darkred#8b0000 darksalmon#e9967a darkseagreen#8fbc8f darkslateblue#483d8b darkslategray#2f4f4f "
    "darkslategrey#2f4f4f darkturquoise#00ced1 darkviolet#9400d3 deeppink#ff1493 deepskyblue#00bfff dimgray#696969 "
    "dimgrey#696969 dodgerblue#1e90ff firebrick#b22222 floralwhite#fffaf0 forestgreen#228b22 fuchsia#ff00ff "
    "gainsboro#dcdcdc ghostwhite#f8f8ff gold#ffd700 goldenrod#daa520 gray#808080 green#008000 greenyellow#adff2f "
    "grey#808080 honeydew#f0fff0 hotpink#ff69b4 indianred#cd5c5c indigo#4b0082 ivory#fffff0 khaki#f0e68c "
    "lavender#e6e6fa lavenderblush#fff0f5 lawngreen#7cfc00 lemonchiffon#fffacd lightblue#add8e6 lightcoral#f08080 "
    "lightcyan#e0ffff lightgoldenrodyellow#fafad2 lightgray#d3d3d3 lightgreen#90ee90 lightgrey#d3d3d3 "
    "lightpink#ffb6c1 lightsalmon#ffa07a lightseagreen#20b2aa lightskyblue#87cefa lightslategray#778899 "
    "lightslategrey#778899 lightsteelblue#b0c4de lightyellow#ffffe0 lime#00ff00 limegreen#32cd32 linen#faf0e6 "
    "magenta#ff00ff maroon#800000 mediumaquamarine#66cdaa mediumblue#0000cd mediumorchid#ba55d3 mediumpurple#9370db "
    "mediumseagreen#3cb371 mediumslateblue#7b68ee mediumspringgreen#00fa9a mediumturquoise#48d1cc "
    "mediumvioletred#c71585 midnightblue#191970 mintcream#f5fffa mistyrose#ffe4e1 moccasin#ffe4b5 navajowhite#ffdead "
    "navy#000080 oldlace#fdf5e6 olive#808000 olivedrab#6b8e23 orange#ffa500 orangered#ff4500 orchid#da70d6 "
    "palegoldenrod#eee8aa palegreen#98fb98 paleturquoise#afeeee palevioletred#db7093 papayawhip#ffefd5 "
    "peachpuff#ffdab9 peru#cd853f pink#ffc0cb plum#dda0dd powderblue#b0e0e6 purple#800080 rebeccapurple#663399 "
    "red#ff0000 rosybrown#bc8f8f royalblue#4169e1 saddlebrown#8b4513 salmon#fa8072 sandybrown#f4a460 seagreen#2e8b57 "
    "seashell#fff5ee sienna#a0522d silver#c0c0c0 skyblue#87ceeb slateblue#6a5acd slategray#708090 slategrey#708090 "
    "snow#fffafa springgreen#00ff7f steelblue#4682b4 tan#d2b48c teal#008080 thistle#d8bfd8 tomato#ff6347 "
    "turquoise#40e0d0 violet#ee82ee wheat#f5deb3 white#ffffff whitesmoke#f5f5f5 yellow#ffff00 yellowgreen#9acd32 ";

std::optional<Colour> hexadecimal(std::string_view written) {
  std::string digits;
  for (const char digit : written) digits.append(written.size() <= 4 ? 2 : 1, digit);
  if (digits.size() == 6) digits += "ff";
  unsigned value = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != 8 || std::from_chars(digits.data(), end, value, 16).ptr != end) return std::nullopt;
  return Colour{value >> 8, (value & 0xFF) / 255.0};
}

/// The hue in degrees, between the shares of its weakest and its strongest channel.
Colour of_hue(double hue, double least, double most) {
  const auto channel = [&](double own) {
    const double away = std::abs(std::remainder(hue - own, 360));
    return least + (most - least) * std::clamp(2 - away / 60, 0.0, 1.0);
  };
  return Colour::mixed(channel(0), channel(120), channel(240));
}

std::optional<Colour> functional(const std::string& text) {
  const std::string plain = replaced(replaced(text, "/", " "), "deg", " ");
  NumberScanner in(std::string_view(plain).substr(plain.find('(') + 1));
  const bool by_hue = text.starts_with("hsl");
  std::array<double, 4> values{0, 0, 0, 1};
  for (int index = 0; index < 4; ++index) {
    const auto number = in.next();
    if (!number && index < 3) return std::nullopt;
    const bool percent = in.rest().starts_with('%');
    in.skip(percent ? 1 : 0);
    if (number) values[index] = *number / (percent ? 100 : index == 3 ? 1 : !by_hue ? 255 : index == 0 ? 1 : 100);
  }
  const double spread = values[1] * std::min(values[2], 1 - values[2]);
  Colour colour = by_hue ? of_hue(values[0], values[2] - spread, values[2] + spread)
                         : Colour::mixed(values[0], values[1], values[2]);
  colour.opacity = std::clamp(values[3], 0.0, 1.0);
  return colour;
}

}  // namespace

Colour Colour::mixed(double red, double green, double blue) {
  Colour colour;
  for (const double share : {red, green, blue})
    colour.rgb = colour.rgb << 8 | static_cast<unsigned>(std::lround(share > 0 ? std::min(share, 1.0) * 255 : 0));
  return colour;
}

std::string Colour::text() const { return fmt::format("#{:06x}", rgb); }

std::optional<Colour> find_colour(std::string_view text) {
  const std::string lower = lowered(trimmed(text));
  if (lower.starts_with("rgb") || lower.starts_with("hsl")) return functional(lower);
  // A colour of a profile may follow the plain one.
  const std::string word = lower.substr(0, lower.find(' '));
  if (word.size() < lower.size() && !lower.ends_with(')')) return std::nullopt;
  if (word.starts_with('#')) return hexadecimal(std::string_view(word).substr(1));
  if (word == "transparent") return Colour{0, 0};
  const std::size_t at = kNamedColours.find(" " + word + "#");
  return at == std::string_view::npos ? std::nullopt : hexadecimal(kNamedColours.substr(at + word.size() + 2, 6));
}

Colour indexed_colour(int index) {
  constexpr std::array<unsigned, 10> kFirst{0,        0xFF0000, 0xFFFF00, 0x00FF00, 0x00FFFF,
                                            0x0000FF, 0xFF00FF, 0,        0x808080, 0xC0C0C0};
  constexpr std::array kBrightness{1.0, 0.8, 0.6, 0.5, 0.3};
  if (index < 10 || index > 255) return {kFirst[index > 255 ? 0 : std::max(index, 0)]};
  if (index >= 250) return of_hue(0, 0.2 + 0.16 * (index - 250), 0.2 + 0.16 * (index - 250));
  const double most = kBrightness[index % 10 / 2];
  const int hue = (index / 10 - 1) * 15;
  return of_hue(hue, index % 2 == 0 ? 0 : most / 2, most);
}

int nearest_colour_index(Colour colour) {
  const auto distance = [&](int index) {
    double sum = 0;
    for (int channel = 0; channel < 3; ++channel)
      sum += std::pow(colour.share(channel) - indexed_colour(index).share(channel), 2);
    return sum;
  };
  int best = 1;
  double least = distance(best);
  for (int index = 2; index <= 255; ++index) {
    const double away = distance(index);
    if (away >= least) continue;
    best = index;
    least = away;
  }
  return best;
}

}  // namespace snug
