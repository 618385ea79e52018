#include "instances/read/drawings/svg/svg_look.hpp"

#include <array>

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr int kLongestChainOfGradients = 8;
constexpr std::size_t kMostDashes = 12;

double opacity_in(std::string_view value) {
  NumberScanner in(value);
  const double number = in.next().value_or(1);
  return std::clamp(in.rest() == "%" ? number / 100 : number, 0.0, 1.0);
}

SvgLook::Paint paint_of_server(pugi::xml_node server, const SvgDocument& document, Sketch& account) {
  if (!tag_of(server).ends_with("Gradient")) return {.colour = Colour{0x808080}, .rich = true};
  std::array<double, 4> sums{};
  int stops = 0;
  for (int step = 0; step < kLongestChainOfGradients && stops == 0;
       ++step, server = document.target_of(link_of(server))) {
    for (const pugi::xml_node stop : server.children()) {
      if (tag_of(stop) != "stop") continue;
      Declarations style = document.style_of(stop, account);
      const Colour colour = find_colour(style["stop-color"]).value_or(Colour());
      for (int channel = 0; channel < 3; ++channel) sums[channel] += colour.share(channel);
      sums[3] += colour.opacity * opacity_in(style["stop-opacity"]);
      ++stops;
    }
  }
  if (stops == 0) return {};
  Colour mean = Colour::mixed(sums[0] / stops, sums[1] / stops, sums[2] / stops);
  mean.opacity = sums[3] / stops;
  return {.colour = mean, .rich = stops > 1};
}

void take_paint(SvgLook::Paint& paint, std::string_view value, const SvgDocument& document, Sketch& account) {
  const double opacity = paint.opacity;
  const pugi::xml_node server = value.starts_with("url(") ? document.target_of(value) : pugi::xml_node();
  if (value.starts_with("url(")) value = trimmed(value.substr(std::min(value.find(')'), value.size() - 1) + 1));
  if (server) {
    paint = paint_of_server(server, document, account);
  } else if (is_one_of(value, "none") || (value.empty() && !account.first_release)) {
    paint = {};
  } else {
    paint = {.colour = find_colour(value).value_or(Colour()), .current = is_one_of(value, "currentcolor")};
  }
  if (account.first_release && paint.colour && !is_one_of(value, "transparent")) paint.colour->opacity = 1;
  paint.opacity = opacity;
}

std::vector<double> dashes_in(const std::string& value, double whole) {
  std::vector<double> dashes;
  const std::string words = replaced(value, ",", " ");
  for (const std::string_view word : split(words, ' ')) {
    if (const auto length = length_in(word); length && dashes.size() < kMostDashes)
      dashes.push_back(std::clamp(length->pixels(whole), 0.0, 1e6));
  }
  if (dashes.size() % 2 == 1) std::ranges::copy(std::vector(dashes), std::back_inserter(dashes));
  double gaps = 0;
  for (std::size_t gap = 1; gap < dashes.size(); gap += 2) gaps += dashes[gap];
  return gaps > 0 ? dashes : std::vector<double>();
}

double font_size_in(std::string_view value, double inherited) {
  if (value.ends_with("em")) return NumberScanner(value).next().value_or(1) * inherited;
  return length_in(value).value_or(SvgLength{inherited}).pixels(inherited);
}

}  // namespace

void SvgLook::take(const Declarations& style, Vec2 viewport, const SvgDocument& document, Sketch& account) {
  const double diagonal = norm(viewport) / std::numbers::sqrt2;
  for (const auto& [property, written] : style) {
    const std::string value = lowered(written);
    if (property == "fill" || property == "stroke") {
      take_paint(property == "fill" ? fill : stroke, written, document, account);
      styled = styled || value != "none";
    }
    if (property == "color") current_colour = find_colour(value).value_or(current_colour);
    if (property == "fill-rule") even_odd = value == "evenodd";
    if (property == "clip-rule") clip_even_odd = value == "evenodd";
    if (property == "fill-opacity") fill.opacity = opacity_in(value);
    if (property == "stroke-opacity") stroke.opacity = opacity_in(value);
    if (property == "opacity") opacity *= opacity_in(value);
    if (property == "visibility") visible = value == "visible";
    if (property == "stroke-width") width = length_in(value).value_or(SvgLength{width}).pixels(diagonal);
    if (property == "stroke-dasharray") dashes = dashes_in(value, diagonal);
    if (property == "stroke-linecap" || property == "stroke-linejoin") round = round || value == "round";
    if (property == "vector-effect") hairline = value == "non-scaling-stroke";
    if (property == "font-size") font_size = font_size_in(value, font_size);
    if (property == "font-family") font = written.substr(0, 200);
    if (property == "font-weight") bold = is_one_of(value, "bold|bolder|600|700|800|900");
    if (property == "font-style") italic = value != "normal";
    if (property == "text-anchor")
      anchor = value == "middle" ? Mark::Anchor::Middle : value == "end" ? Mark::Anchor::End : Mark::Anchor::Start;
    if (property.starts_with("marker") ||
        is_one_of(property,
                  "filter|mask|mix-blend-mode|paint-order|letter-spacing|word-spacing|text-decoration|"
                  "dominant-baseline|baseline-shift|writing-mode"))
      effects = effects || !is_one_of(value, "none|normal|auto|baseline|0|0px|lr-tb|horizontal-tb");
  }
}

Pen SvgLook::pen(double scale, const Sketch& sketch) const {
  // Rounding keeps one pen from becoming many under the noise of transforms.
  const auto rounded = [&](double length) {
    return std::round(std::min(length * scale / sketch.millimetre, 1e5) * 1e4) / 1e4 * sketch.millimetre;
  };
  const auto take = [&](const Paint& paint, std::string& colour, double& its_opacity) {
    const Colour shown = paint.current ? current_colour : paint.colour.value_or(Colour{0, 0});
    if (shown.opacity * paint.opacity * opacity == 0) return false;
    colour = shown.text();
    its_opacity = std::round(shown.opacity * paint.opacity * opacity * 1000) / 1000;
    return true;
  };
  Pen made;
  if (take(fill, made.fill, made.fill_opacity)) made.even_odd = even_odd;
  if ((width > 0 || sketch.first_release) && take(stroke, made.stroke, made.stroke_opacity)) {
    made.width = hairline ? 0 : rounded(std::max(width, 0.0));
    made.round = round;
    for (const double dash : dashes) made.dashes.push_back(rounded(dash));
  }
  return made;
}

}  // namespace snug
