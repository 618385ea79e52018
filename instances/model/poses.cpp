#include "instances/model/poses.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <numbers>

#include "instances/geometry/growing.hpp"

namespace snug {
namespace {

constexpr int kPosePlaces = 6;

// Searches slow down with the square of the vertices, and gain little from more than these.
constexpr int kPlainVertices = 40;
constexpr double kPlainShare = 0.004;
// A print run lies in lattices, which repeat any loss in every row and are hardly slowed by more vertices.
constexpr int kRunVertices = 64;
constexpr int kMostVertices = 100;
constexpr double kMostShare = 0.05;
// Growing takes the square of the vertices or more, so an outline with many more than these is simplified first.
constexpr int kVerticesToGrow = 2000;

Length millionths(Decimal length, Round round) { return static_cast<Length>(length.units(kPosePlaces, round)); }

template <class Change>
Polygon mapped(Polygon polygon, const Change& change) {
  for (Point& point : polygon.outer) point = change(point);
  for (Contour& hole : polygon.holes) {
    for (Point& point : hole) point = change(point);
  }
  return normalised(std::move(polygon));
}

/// The outline turned by less than a right angle, in whole numbers.
Polygon outline_of(const Item& item, int angle, bool& rounded) {
  const long double radians = std::numbers::pi_v<long double> * angle / 180;
  const long double cosine = std::cos(radians);
  const long double sine = std::sin(radians);
  const auto contour = [&](const Ring& ring) {
    Contour points;
    for (const Vertex& vertex : ring) {
      rounded = rounded || angle != 0 || !vertex.x.has_at_most(kPosePlaces) || !vertex.y.has_at_most(kPosePlaces);
      const long double x = static_cast<long double>(vertex.x.units(kPosePlaces + 3, Round::Down)) / 1000;
      const long double y = static_cast<long double>(vertex.y.units(kPosePlaces + 3, Round::Down)) / 1000;
      points.push_back({std::llround(x * cosine - y * sine), std::llround(x * sine + y * cosine)});
    }
    return points;
  };
  Polygon polygon{contour(item.shape->outline)};
  for (const Ring& hole : item.shape->holes) polygon.holes.push_back(contour(hole));
  return normalised(std::move(polygon));
}

/// Whether the job is many copies of few items. It is asked of the whole job, so that equal outlines get equal poses.
bool is_print_run(const Job& job) {
  constexpr int kMostDesigns = 64;
  constexpr Count kLeastCopies = 1000;
  return size_of(job.items) <= kMostDesigns &&
         std::ranges::any_of(job.items, [](const Item& item) { return item.quantity.value_or(0) >= kLeastCopies; });
}

/// The outline, or if it has too many vertices to be grown, a simpler one around it or within it.
Polygon fit_to_grow(const Polygon& outline, Round round) {
  const int vertices = kVerticesToGrow + 4 * size_of(outline.holes);
  if (vertex_count(outline) <= vertices + kVerticesToGrow) return outline;
  if (round == Round::Down) return simplified_inwards(outline, vertices);
  return simplified_outwards(outline, vertices, std::numeric_limits<double>::infinity());
}

/// A `rough` pose has its box for a footprint, and the bare outline for a core.
ItemPose shape_pose(const Job& job, const Item& item, int angle, bool rough) {
  ItemPose result;
  Polygon outline = outline_of(item, angle, result.rounded);
  // Rounding moves each vertex, and with them the corner of the box that a placement refers to.
  const Length slack = result.rounded ? 4 : 0;
  const Decimal bleed = job.bleed_of(item);
  const Length rim = millionths(bleed, Round::Up);
  const Box bounds = bounds_of(outline.outer);
  outline = moved(std::move(outline), Point{rim, rim} - bounds.low);
  Pose& pose = result.pose;
  pose.box = {bounds.size().width + 2 * rim + slack / 4, bounds.size().height + 2 * rim + slack / 4};
  const Decimal reach = bleed + std::max(job.gap.x, job.gap.y).scaled(1, 2);
  result.rounded = result.rounded || !bleed.has_at_most(kPosePlaces);
  const Length most = millionths(reach, Round::Up) + slack;
  if (rough) {
    const Box own = bounds_of(outline.outer);
    pose.footprint = {contour_of({own.low - Point{most, most}, own.high + Point{most, most}})};
    pose.core = std::move(outline);
    return result;
  }
  pose.footprint = grown(fit_to_grow(outline, Round::Up), most, Round::Up);
  pose.footprint = simplified_outwards(pose.footprint, is_print_run(job) ? kRunVertices : kPlainVertices, kPlainShare);
  pose.footprint = simplified_outwards(pose.footprint, kMostVertices, kMostShare);
  const Length least = millionths(reach, Round::Down);
  pose.core = least > 0 ? grown(fit_to_grow(outline, Round::Down), least, Round::Down) : std::move(outline);
  return result;
}

/// Two rectangles keep their gap along x or y, which asks more at the corners than an outline does.
ItemPose rectangle_pose(const Job& job, const Item& item) {
  const Decimal bleed = job.bleed_of(item);
  const Length rim = millionths(bleed, Round::Up);
  const Point trimmed{millionths(item.width, Round::Up), millionths(item.height, Round::Up)};
  const Length half_gap = ceil_div<Length>(millionths(std::max(job.gap.x, job.gap.y), Round::Up), 2);
  const Point corner{rim, rim};
  const Point overhang{half_gap, half_gap};
  const Point far = trimmed + corner + corner;
  const Length reach = millionths(bleed + std::min(job.gap.x, job.gap.y).scaled(1, 2), Round::Down);
  return {
      {0,
       0,
       {far.x, far.y},
       {contour_of({Point() - overhang, far + overhang})},
       grown({contour_of({corner, corner + trimmed})}, reach, Round::Down)},
      !item.width.has_at_most(kPosePlaces) || !item.height.has_at_most(kPosePlaces) || !bleed.has_at_most(kPosePlaces)};
}

void turn_by_a_quarter(Pose& pose) {
  const Length height = pose.box.height;
  const auto quarter = [height](Point point) { return Point{height - point.y, point.x}; };
  pose.footprint = mapped(std::move(pose.footprint), quarter);
  pose.core = mapped(std::move(pose.core), quarter);
  pose.box = pose.box.turned();
}

}  // namespace

std::vector<ItemPose> poses_of(const Job& job, const Item& item, const std::vector<int>& angles,
                               const std::function<bool()>& is_late) {
  std::map<int, ItemPose> within_quarter;
  std::vector<ItemPose> poses;
  for (const int angle : angles) {
    const auto [known, fresh] = within_quarter.try_emplace(angle % 90);
    if (fresh) {
      const bool rough = within_quarter.size() > 1 && is_late && is_late();
      known->second = item.shape ? shape_pose(job, item, angle % 90, rough) : rectangle_pose(job, item);
    }
    ItemPose& pose = poses.emplace_back(known->second);
    for (int quarters = angle / 90; quarters > 0; --quarters) turn_by_a_quarter(pose.pose);
    pose.pose.angle = angle;
  }
  return poses;
}

}  // namespace snug
