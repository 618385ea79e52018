#include "engine/output/drawing/dxf_marks.hpp"

#include <fmt/format.h>

#include <array>
#include <span>

#include "instances/job/words.hpp"
#include "instances/read/drawings/colours.hpp"
#include "instances/read/drawings/dxf/dxf_names.hpp"

namespace snug {
namespace {

/// Path data holds an arc in pieces. A cutter does better with the whole.
std::vector<Curve> with_whole_arcs(const std::vector<Curve>& curves) {
  std::vector<Curve> whole;
  for (const Curve& curve : curves) {
    Curve* last = whole.empty() ? nullptr : &whole.back();
    if (last != nullptr && last->kind == Curve::Kind::Arc && curve.kind == Curve::Kind::Arc &&
        norm(last->centre - curve.centre) + norm(last->reversed().v + curve.v) < 1e-8 * norm(curve.v)) {
      last->sweep += curve.sweep;
      last->to = curve.to;
    } else {
      whole.push_back(curve);
    }
  }
  return whole;
}

bool fits_polyline(const Curve& curve) { return curve.kind == Curve::Kind::Line || curve.is_circular(); }

double bulge_of(const Curve& curve) {
  return curve.kind == Curve::Kind::Arc ? std::copysign(std::tan(curve.sweep / 4), cross(curve.u, curve.v)) : 0;
}

class MarkWriter {
 public:
  MarkWriter(DxfStream& out, double tolerance, const std::function<void()>& after_each)
      : out_(out), tolerance_(tolerance), after_each_(after_each) {}

  void write_line(const Subpath& line) {
    const std::vector<Curve> curves = with_whole_arcs(line.curves);
    if (out_.is_r12()) return write_old_polyline(polyline_pieces(curves), line.closed);
    for (auto first = curves.begin(), last = first; first != curves.end(); first = last) {
      const auto is_alike = [&](const Curve& curve) {
        return fits_polyline(*first) ? fits_polyline(curve) : curve.kind == Curve::Kind::Cubic;
      };
      last = std::find_if_not(first, curves.end(), is_alike);
      const bool closed = line.closed && last - first == size_of(curves);
      if (last == first) {
        write_ellipse(*last++);
      } else {
        fits_polyline(*first) ? write_polyline({first, last}, closed) : write_spline({first, last}, closed);
      }
      after_each_();
    }
  }

  void write_hatch(const Path& path) {
    out_.entity("HATCH", "AcDbHatch");
    out_.put(10, Vec2{});
    out_.put(30, "0");
    out_.put(210, Vec2{});
    for (const auto& [code, value] : {std::pair{230, "1"}, {2, "SOLID"}, {70, "1"}, {71, "0"}}) out_.put(code, value);
    out_.put(91, size_of(path));
    for (const Subpath& edge : path) {
      const std::vector<Curve> pieces = polyline_pieces(with_whole_arcs(edge.curves));
      for (const auto& [code, value] : {std::pair{92, 2}, {72, 1}, {73, 1}, {93, size_of(pieces)}})
        out_.put(code, value);
      for (const Curve& piece : pieces) {
        out_.put(10, piece.from);
        out_.put(42, bulge_of(piece), 15);
      }
      out_.put(97, "0");
    }
    for (const auto& [code, value] : {std::pair{75, "0"}, {76, "1"}, {98, "0"}}) out_.put(code, value);
    after_each_();
  }

  void write_text(const Mark& mark) {
    constexpr int kUpsideDown = 4;
    const Vec2 along = mark.frame.direction({1, 0});
    if (norm(along) == 0) return;
    const double height = cross(along, mark.frame.direction({0, 1})) / norm(along);
    if (std::abs(height) < 1e-8) return;
    out_.entity("TEXT", "AcDbText");
    out_.put(10, mark.frame({}));
    out_.put(40, std::abs(height) * kCapitalHeight);
    out_.put(1, dxf_escaped(mark.text));
    out_.put(50, std::atan2(along.y, along.x) * 180 / kHalfTurn);
    out_.put(41, norm(along) / std::abs(height), 6);
    out_.put(71, height < 0 ? kUpsideDown : 0);
    out_.put(72, static_cast<int>(mark.anchor));
    out_.put(11, mark.frame({}));
    out_.subclass("AcDbText");
    after_each_();
  }

 private:
  /// Lines, and arcs of circles of up to a half turn.
  [[nodiscard]] std::vector<Curve> polyline_pieces(std::span<const Curve> curves) const {
    std::vector<Curve> pieces;
    for (const Curve& curve : curves) {
      if (fits_polyline(curve)) {
        std::ranges::copy(curve.pieces(kHalfTurn), std::back_inserter(pieces));
        continue;
      }
      const std::vector<Vec2> points = points_along({{curve}}, tolerance_);
      for (std::size_t i = 1; i < points.size(); ++i) pieces.push_back(Curve::line(points[i - 1], points[i]));
    }
    return pieces;
  }

  void write_old_polyline(const std::vector<Curve>& pieces, bool closed) {
    const auto vertex = [&](Vec2 point, double bulge) {
      out_.entity("VERTEX", "");
      out_.put(10, point);
      if (bulge != 0) out_.put(42, bulge, 15);
    };
    out_.entity("POLYLINE", "");
    out_.put(66, "1");
    out_.put(10, Vec2{});
    out_.put(70, closed ? "1" : "0");
    after_each_();
    for (const Curve& piece : pieces) vertex(piece.from, bulge_of(piece));
    if (!closed) vertex(pieces.back().to, 0);
    out_.entity("SEQEND", "");
  }

  void write_polyline(std::span<const Curve> curves, bool closed) {
    if (closed && curves.size() == 1 && curves[0].is_circular()) {
      out_.entity("CIRCLE", "AcDbCircle");
      out_.put(10, curves[0].centre);
      out_.put(40, norm(curves[0].u));
      return;
    }
    const std::vector<Curve> pieces = polyline_pieces(curves);
    out_.entity("LWPOLYLINE", "AcDbPolyline");
    out_.put(90, size_of(pieces) + (closed ? 0 : 1));
    out_.put(70, closed ? "1" : "0");
    for (const Curve& piece : pieces) {
      out_.put(10, piece.from);
      if (piece.kind == Curve::Kind::Arc) out_.put(42, bulge_of(piece), 15);
    }
    if (!closed) out_.put(10, pieces.back().to);
  }

  /// With every inner knot three times, the control points are those of the Bézier curves.
  void write_spline(std::span<const Curve> cubics, bool closed) {
    constexpr int kClosed = 1, kPlanar = 8;
    const int count = size_of(cubics);
    out_.entity("SPLINE", "AcDbSpline");
    out_.put(210, Vec2{});
    out_.put(230, "1");
    out_.put(70, kPlanar + (closed ? kClosed : 0));
    out_.put(71, "3");
    out_.put(72, 3 * count + 5);
    out_.put(73, 3 * count + 1);
    out_.put(74, "0");
    for (int knot = -1; knot < 3 * count + 4; ++knot) out_.put(40, std::clamp(knot / 3, 0, count));
    const auto control = [&](Vec2 point) {
      out_.put(10, point);
      out_.put(30, "0");
    };
    control(cubics[0].from);
    for (const Curve& cubic : cubics) std::ranges::for_each(std::array{cubic.u, cubic.v, cubic.to}, control);
  }

  void write_ellipse(const Curve& either_way) {
    const Curve arc = cross(either_way.u, either_way.v) > 0 ? either_way : either_way.reversed();
    const Curve::Axes axes = arc.axes();
    const bool whole = arc.sweep > 2 * kHalfTurn - 1e-7;
    out_.entity("ELLIPSE", "AcDbEllipse");
    out_.put(10, arc.centre);
    out_.put(11, axes.major);
    out_.put(40, norm(axes.minor) / norm(axes.major), 15);
    out_.put(41, whole ? 0 : std::fmod(axes.start + 2 * kHalfTurn, 2 * kHalfTurn), 15);
    out_.put(42, whole ? 2 * kHalfTurn : std::fmod(axes.start + arc.sweep + 2 * kHalfTurn, 2 * kHalfTurn), 15);
  }

  DxfStream& out_;
  double tolerance_;
  const std::function<void()>& after_each_;
};

}  // namespace

DxfStyle dxf_style_of(const Pen& pen, Mark::Role role) {
  const std::string& shade = pen.stroke.empty() ? pen.fill : pen.stroke;
  const Colour colour = find_colour(shade).value_or(Colour());
  DxfStyle style{pen.ink.empty() ? pen.layer : pen.ink,
                 pen.colour_index > 0 ? pen.colour_index : nearest_colour_index(colour)};
  if (indexed_colour(style.colour_index).rgb != colour.rgb) style.true_colour = colour.rgb;
  if (style.layer.empty() || is_one_of(style.layer, "snug_sheet|snug_labels|snug_registration")) {
    const char* use = pen.stroke.empty() ? "FILL" : role == Mark::Role::Print ? "PRINT" : "LINE";
    style.layer = role >= Mark::Role::Cut ? std::string(kPartsLayer) : fmt::format("{}_{:06X}", use, colour.rgb);
  }
  style.line_type = pen.line_type;
  style.dashes = pen.dashes;
  return style;
}

void write_dxf_mark(DxfStream& out, const Mark& mark, bool hatch, double tolerance,
                    const std::function<void()>& after_each) {
  MarkWriter writer(out, tolerance, after_each);
  if (mark.form == Mark::Form::Text) return writer.write_text(mark);
  if (mark.form == Mark::Form::Point) {
    out.entity("POINT", "AcDbPoint");
    out.put(10, mark.frame({}));
    return after_each();
  }
  if (hatch && !out.is_r12() && !mark.path.empty()) return writer.write_hatch(mark.path);
  for (const Subpath& line : mark.path) writer.write_line(line);
}

}  // namespace snug
