#include "instances/job/curves/path_data.hpp"

#include <charconv>

#include "instances/error.hpp"

namespace snug {
namespace {

/// From the ends and the radii to the centre, as in appendix B.2 of SVG 2.
Curve arc_between(Vec2 from, Vec2 to, Vec2 radii, double degrees, bool large, bool positive) {
  if (radii.x == 0 || radii.y == 0 || from == to) return Curve::line(from, to);
  const Vec2 turned = Affine::rotation(-degrees)(to - from) * 0.5;
  // In a frame in which the ellipse is the unit circle:
  Vec2 half{turned.x / std::abs(radii.x), turned.y / std::abs(radii.y)};
  if (!(norm(half) > 1e-9)) return Curve::line(from, to);
  const double growth = norm(half) > 1 - 1e-13 ? norm(half) : 1;
  half = half * (1 / growth);
  const double depth = growth != 1 ? 0 : std::sqrt(1 - dot(half, half));
  const Vec2 centre = Vec2{-half.y, half.x} * ((large == positive ? -depth : depth) / norm(half));
  const Affine frame =
      Affine::rotation(degrees) * Affine::scaling(std::abs(radii.x) * growth, std::abs(radii.y) * growth);
  const Vec2 start = half * -1 - centre;
  const double small = 2 * std::atan2(norm(half), depth);
  return {Curve::Kind::Arc,
          from,
          to,
          frame(start),
          frame(Vec2{-start.y, start.x} * (positive ? 1 : -1)),
          from - frame(start),
          large ? 2 * kHalfTurn - small : small};
}

class PathReader {
 public:
  explicit PathReader(std::string_view text) : in_(text) {}

  Path read() {
    for (char command = 0; !in_.rest().empty();) {
      const char letter = in_.rest().front();
      if (std::string_view("MmLlHhVvCcSsQqTtAaZz").find(letter) != std::string_view::npos &&
          (command != 0 || letter == 'M' || letter == 'm')) {
        command = letter;
        in_.skip(1);
      } else if (command == 0 || command == 'Z' || command == 'z') {
        refuse("the path data makes no sense at \"{:.20}\"", in_.rest());
      } else if (command == 'M' || command == 'm') {
        command = command == 'M' ? 'L' : 'l';
      }
      draw(static_cast<char>(command | 0x20), command >= 'a' ? out_.here() : Vec2{});
    }
    return out_.finish();
  }

 private:
  void draw(char command, Vec2 origin) {
    const Vec2 here = out_.here();
    const auto point = [&] { return origin + in_.point(); };
    const auto mirrored = [&](char plain, char smooth) {
      return last_ == plain || last_ == smooth ? here * 2 - control_ : here;
    };
    if (command == 'm') out_.move_to(point());
    if (command == 'l') out_.line_to(point());
    if (command == 'h') out_.line_to({origin.x + in_.number(), here.y});
    if (command == 'v') out_.line_to({here.x, origin.y + in_.number()});
    if (command == 'z') out_.close();
    if (command == 'c' || command == 's') {
      const Vec2 first = command == 'c' ? point() : mirrored('c', 's');
      control_ = point();
      out_.cubic_to(first, control_, point());
    }
    if (command == 'q' || command == 't') {
      control_ = command == 'q' ? point() : mirrored('q', 't');
      out_.add(Curve::quadratic(here, control_, point()));
    }
    if (command == 'a') {
      const Vec2 radii = in_.point();
      const double degrees = in_.number();
      const bool large = in_.flag();
      const bool positive = in_.flag();
      out_.add(arc_between(here, point(), radii, degrees, large, positive));
    }
    last_ = command;
  }

  NumberScanner in_;
  PathBuilder out_;
  char last_ = 0;
  Vec2 control_;
};

}  // namespace

std::string_view NumberScanner::rest() {
  skip(std::min(text_.find_first_not_of(" \t\r\n\f,"), text_.size()));
  return text_;
}

std::optional<double> NumberScanner::next() {
  const std::string_view text = rest().substr(rest().starts_with('+') ? 1 : 0);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || !(std::abs(value) < 1e30)) return std::nullopt;
  skip(end - text_.begin());
  return value;
}

double NumberScanner::number() {
  const auto value = next();
  if (!value && rest().empty()) refuse("a number is missing at the end");
  if (!value) refuse("a number is missing at \"{:.20}\"", rest());
  return *value;
}

Vec2 NumberScanner::point() { return {number(), number()}; }

bool NumberScanner::flag() {
  const bool set = rest().starts_with('1');
  if (!set && !rest().starts_with('0')) refuse("an arc's flag is neither 0 nor 1 at \"{:.20}\"", rest());
  skip(1);
  return set;
}

Path parse_path_data(std::string_view text) { return PathReader(text).read(); }

std::string path_data(const Path& path, int places) {
  const auto pair = [&](Vec2 point) { return rounded_text(point.x, places) + " " + rounded_text(point.y, places); };
  std::string data;
  for (const Subpath& subpath : path) {
    data += "M" + pair(subpath.start());
    for (const Curve& curve : subpath.curves) {
      if (curve.kind == Curve::Kind::Line) {
        if (!subpath.closed || &curve != &subpath.curves.back()) data += "L" + pair(curve.to);
      } else if (curve.kind == Curve::Kind::Cubic) {
        data += fmt::format("C{} {} {}", pair(curve.u), pair(curve.v), pair(curve.to));
      } else {
        const Curve::Axes axes = curve.axes();
        const double radius = norm(axes.major);
        const double degrees = curve.is_circular() ? 0 : std::atan2(axes.major.y, axes.major.x) * 180 / kHalfTurn;
        // Near a half turn, the least rounding of an end would move the centre far.
        for (const Curve& piece : curve.pieces(kHalfTurn * 0.6)) {
          data += fmt::format("A{} {} 0 {:d} {}", pair({radius, curve.is_circular() ? radius : norm(axes.minor)}),
                              rounded_text(degrees, places + 3), cross(curve.u, curve.v) > 0, pair(piece.to));
        }
      }
    }
    if (subpath.closed) data += 'Z';
  }
  return data;
}

std::string rounded_text(double number, int places) {
  std::string text = fmt::format("{:.{}f}", number, places);
  if (places > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text == "-0" ? "0" : text;
}

}  // namespace snug
