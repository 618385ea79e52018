#include "engine/output/pdf/fitted_text.hpp"

namespace snug {

std::optional<Extent> write_within(Canvas& canvas, const std::vector<std::string>& lines, const Extent& room,
                                   double smallest, double largest) {
  constexpr double kLeading = 1.25;
  constexpr double kLesser = 0.8;  // the size of all lines but the first
  const auto share = [&](const std::string& line) { return &line == lines.data() ? 1 : kLesser; };
  double width = 0;
  for (const std::string& line : lines) width = std::max(width, share(line) * canvas.type().line(line).width);
  const auto size_within = [&](double along, double across) {
    return std::min({largest, along / (width + 0.6), across / (kLeading * std::ssize(lines) + 0.1)});
  };
  const double upright = size_within(room.size().x, room.size().y);
  const double turned = size_within(room.size().y, room.size().x);
  const bool sideways = turned > (upright < smallest ? 1 : 1.4) * upright;
  const double size = sideways ? turned : upright;
  if (size < smallest) return std::nullopt;
  double rise = size * (kLeading * (std::ssize(lines) - 1) / 2 - 0.33);
  for (const std::string& line : lines) {
    canvas.text(line, room.centre() + (sideways ? Vec2{-rise, 0} : Vec2{0, rise}),
                {.size = size * share(line), .align = Align::Centre, .sideways = sideways});
    rise -= size * kLeading;
  }
  const double height = kLeading * size_of(lines);
  const Vec2 half = (sideways ? Vec2{height, width} : Vec2{width, height}) * (size / 2);
  return Extent{room.centre() - half, room.centre() + half};
}

}  // namespace snug
