#include "fallback/shapes/no_fit_field.hpp"

#include <algorithm>
#include <limits>

namespace snug {
namespace {

using Segment = NoFitField::Segment;

/// An edge stays where it is no deeper than this in any other piece's no-fit polygon.
constexpr double kGrazing = 0.25;
constexpr double kShortestSegment = 4;
constexpr std::size_t kMostSegments = 20'000;

Segment segment_between(Point from, Point to) {
  const auto x = static_cast<double>(to.x - from.x);
  const auto y = static_cast<double>(to.y - from.y);
  const double length = std::sqrt(x * x + y * y);
  return {static_cast<double>(from.x), static_cast<double>(from.y), x / length, y / length, length, 0, 0};
}

double left_of(const Segment& edge, double x, double y) {
  return (y - edge.y) * edge.along_x - (x - edge.x) * edge.along_y;
}

struct Corner {
  Point at, in, out;
  bool convex;
};

std::vector<Corner> corners_of(const Polygon& polygon, Length sign) {
  std::vector<Corner> corners;
  const auto add = [&](const Contour& ring) {
    const auto at = [&](std::size_t i) {
      return Point{sign * ring[i % ring.size()].x, sign * ring[i % ring.size()].y};
    };
    for (std::size_t i = 1; i <= ring.size(); ++i)
      corners.push_back({at(i), at(i) - at(i - 1), at(i + 1) - at(i), turn(at(i - 1), at(i), at(i + 1)) > 0});
  };
  add(polygon.outer);
  for (const Contour& hole : polygon.holes) add(hole);
  return corners;
}

/// Every way for a convex corner or an edge of one body to slide along an edge of the other.
std::vector<std::pair<Point, Point>> slides(const Polygon& fixed, const Polygon& moving) {
  const auto slides_along = [](const Corner& corner, Point edge) {
    return corner.convex && cross(corner.in, edge) > 0 && cross(edge, corner.out) > 0;
  };
  const std::vector<Corner> reflected = corners_of(moving, -1);
  std::vector<std::pair<Point, Point>> found;
  for (const Corner& a : corners_of(fixed, 1)) {
    for (const Corner& b : reflected) {
      const Point start = a.at + b.at;
      if (cross(a.out, b.out) == 0 && dot(a.out, b.out) > 0) found.emplace_back(start, start + a.out + b.out);
      if (slides_along(b, a.out)) found.emplace_back(start, start + a.out);
      if (slides_along(a, b.out)) found.emplace_back(start, start + b.out);
    }
  }
  return found;
}

/// The no-fit polygons of all pairs of convex pieces. The bodies overlap inside any of them.
class Overlaps {
 public:
  Overlaps(Body& fixed, Body& moving, Work& work) : work_(work) {
    for (const Contour& a : fixed.pieces()) {
      for (const Contour& b : moving.pieces()) {
        const Contour sum = convex_no_fit(a, b);
        const int first = size_of(edges_);
        for (std::size_t i = 0; i < sum.size(); ++i)
          edges_.push_back(segment_between(sum[i], sum[(i + 1) % sum.size()]));
        regions_.push_back({bounds_of(sum), first, size_of(edges_), twice_area(sum)});
      }
    }
    // The large ones hide most.
    std::ranges::stable_sort(regions_, std::greater(), &Region::area);
    work_ += 40 * size_of(edges_);
  }

  /// Appends the stretches of a slide that lie in no overlap.
  void add_free_stretches(Point from, Point to, std::vector<Segment>& segments) {
    const Segment slide = segment_between(from, to);
    const Box box = bounds_of({from, to});
    stretches_.assign(1, {0, slide.length});
    for (const Region& region : regions_) {
      work_ += 3;
      if (!meet(box, region.bounds)) continue;
      const auto [enters, leaves] = passage(slide, region);
      if (enters >= leaves) continue;
      for (std::size_t i = 0, count = stretches_.size(); i < count; ++i) {
        const auto [start, end] = stretches_[i];
        if (leaves <= start || end <= enters) continue;
        stretches_[i].second = enters;
        stretches_.emplace_back(leaves, end);
      }
      std::erase_if(stretches_, [](auto stretch) { return stretch.second - stretch.first < kShortestSegment; });
      if (stretches_.empty()) return;
    }
    for (const auto& [start, end] : stretches_) {
      const double step = std::max(20.0, 1e-5 * slide.length);
      segments.push_back({slide.x + start * slide.along_x - NoFitField::kInset * slide.along_y,
                          slide.y + start * slide.along_y + NoFitField::kInset * slide.along_x, slide.along_x,
                          slide.along_y, end - start, side_at(slide, start - step), side_at(slide, end + step)});
    }
  }

 private:
  struct Region {
    Box bounds;
    int first, last;
    Wide area;
  };

  static bool meet(const Box& a, const Box& b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
  }

  /// Where the slide enters and leaves the region.
  std::pair<double, double> passage(const Segment& slide, const Region& region) {
    double enters = 0;
    double leaves = slide.length;
    for (int i = region.first; i < region.last && enters < leaves; ++i) {
      const Segment& edge = edges_[i];
      const double depth = left_of(edge, slide.x, slide.y) - kGrazing;
      const double rise = slide.along_y * edge.along_x - slide.along_x * edge.along_y;
      work_ += 6;
      if (depth <= 0 && depth + rise * slide.length <= 0) return {0, 0};
      if (rise > 0) enters = std::max(enters, -depth / rise);
      if (rise < 0) leaves = std::min(leaves, -depth / rise);
    }
    return {enters, leaves};
  }

  std::int8_t side_at(const Segment& slide, double along) {
    const double x = slide.x + along * slide.along_x;
    const double y = slide.y + along * slide.along_y;
    const Point point{static_cast<Length>(x), static_cast<Length>(y)};
    const Box near{point - Point{2, 2}, point + Point{2, 2}};
    std::int8_t side = -1;
    for (const Region& region : regions_) {
      work_ += 3;
      if (!meet(near, region.bounds)) continue;
      double depth = 1;
      for (int i = region.first; i < region.last && depth >= -kGrazing; ++i)
        depth = std::min(depth, left_of(edges_[i], x, y));
      if (depth > kGrazing) return 1;
      if (depth >= -kGrazing) side = 0;
    }
    return side;
  }

  Work& work_;
  std::vector<Segment> edges_;
  std::vector<Region> regions_;
  std::vector<std::pair<double, double>> stretches_;
};

}  // namespace

Body::Body(Polygon outline)
    : polygon(std::move(outline)),
      bounds(bounds_of(polygon.outer)),
      size(std::sqrt(static_cast<double>(twice_area(convex_hull(polygon.outer))) / 2)) {}

const std::vector<Contour>& Body::pieces() {
  if (pieces_.empty()) pieces_ = convex_pieces(polygon);
  return pieces_;
}

NoFitField::NoFitField(Body& fixed, Body& moving, Work& work) {
  Overlaps overlaps(fixed, moving, work);
  for (const auto& [from, to] : slides(fixed.polygon, moving.polygon)) {
    if (segments_.size() < kMostSegments) overlaps.add_free_stretches(from, to, segments_);
  }
  segments_.shrink_to_fit();
  const Box box{fixed.bounds.low - moving.bounds.high, fixed.bounds.high - moving.bounds.low};
  side_ = std::clamp(static_cast<int>(5 * std::sqrt(segments_.size())), 12, 48);
  low_x_ = static_cast<double>(box.low.x);
  low_y_ = static_cast<double>(box.low.y);
  per_x_ = side_ / static_cast<double>(box.size().width);
  per_y_ = side_ / static_cast<double>(box.size().height);
  table_.assign(side_ * side_, segments_.empty() ? kFree : kUnknown);
  // The first list has all segments. It serves when the table is full.
  table_.push_back(size_of(segments_));
  for (int i = 0; i < size_of(segments_); ++i) table_.push_back(i);
  work += 2000 + 15 * fixed.polygon.outer.size() * moving.polygon.outer.size();
}

void NoFitField::fill_cell(int cell, Work& work) {
  const int row = cell / side_;
  const double x = low_x_ + (cell % side_ + 0.5) / per_x_;
  const double y = low_y_ + (row + 0.5) / per_y_;
  const double radius = std::sqrt(1 / (per_x_ * per_x_) + 1 / (per_y_ * per_y_)) / 2 + 1;
  Nearness best = nearness(segments_[0], x, y);
  for (const Segment& segment : segments_) {
    const Nearness other = nearness(segment, x, y);
    if (other.squared < best.squared) best = other;
  }
  work += 50 + 10 * size_of(segments_);
  const double distance = std::sqrt(best.squared);
  if (distance > radius && !inside(best)) {
    table_[cell] = kFree;
  } else if (table_.size() + segments_.size() >= std::numeric_limits<std::uint16_t>::max()) {
    table_[cell] = side_ * side_;
  } else if (distance > radius) {
    // Deep inside, a depth that is a little too large does no harm.
    table_[cell] = table_.size();
    table_.insert(table_.end(), {kDeep, static_cast<std::uint16_t>(best.segment - segments_.data())});
  } else {
    // No point of the cell is farther from the best segment than the worst of its corners.
    double farthest = 0;
    for (const double dx : {-0.5, 0.5}) {
      for (const double dy : {-0.5, 0.5})
        farthest = std::max(farthest, nearness(*best.segment, x + dx / per_x_, y + dy / per_y_).squared);
    }
    const double reach = std::sqrt(farthest) + radius;
    table_[cell] = table_.size();
    table_.push_back(0);
    for (int i = 0; i < size_of(segments_); ++i) {
      if (nearness(segments_[i], x, y).squared > reach * reach) continue;
      table_.push_back(i);
      ++table_[table_[cell]];
    }
  }
}

}  // namespace snug
