#include "instances/fitting/free_region.hpp"

#include <cmath>

namespace snug {
namespace {

/// Clockwise: the left side, the top, the right side and the bottom.
std::array<Flank, 4> walls_of(Box box) {
  const Size size = box.size();
  return {{{box.low, {0, 1}, size.height},
           {{box.low.x, box.high.y}, {1, 0}, size.width},
           {box.high, {0, -1}, size.height},
           {{box.high.x, box.low.y}, {-1, 0}, size.width}}};
}

bool runs_along(const Stretch& stretch, const Flank& wall) {
  return stretch.step == wall.step && cross(wall.step, stretch.from - wall.from) == 0;
}

/// One end of a stretch. A single point has no step.
struct End {
  Point at, step;
  bool arrives = false;
};

/// Nothing where the boundary only goes straight on.
std::optional<Room> room_between(std::span<const End> ends) {
  std::optional<Room> room;
  bool isolated = true;
  for (const End& in : ends) {
    isolated = isolated && in.step == Point{};
    for (const End& out : ends) {
      if (!in.arrives || out.arrives || out.step == Point{} || in.step == out.step) continue;
      const Wide bend = cross(in.step, out.step);
      const Room here = bend == 0 ? Room::Slide : bend < 0 ? Room::Convex : Room::Concave;
      room = std::min(here, room.value_or(here));
    }
  }
  if (isolated) return Room::ExactFit;
  // A stretch that ends on another's middle meets it at a corner.
  if (!room && 2 * std::ranges::count(ends, true, &End::arrives) != size_of(ends)) return Room::Convex;
  return room;
}

}  // namespace

FreeRegion::FreeRegion(Box inner_fit) : box_(inner_fit) {
  if (box_.high.x < box_.low.x || box_.high.y < box_.low.y) return;
  for (const Flank& wall : walls_of(box_)) boundary_.emplace_back(wall);
  drop_repeated_points(boundary_);
}

void FreeRegion::subtract(const NoFit& no_fit, Point at, Budget& budget) {
  if (empty() || !reaches(moved(no_fit.box, at), box_)) return;
  Work work = 10 * size_of(boundary_) + 40 * size_of(no_fit.rim);
  const auto near = std::ranges::partition(
      boundary_, [box = moved(no_fit.box, at)](const Stretch& stretch) { return !reaches(box, stretch.box); });
  std::vector<Stretch> stretches(near.begin(), near.end());
  boundary_.erase(near.begin(), near.end());
  for (const OpenConvex& piece : no_fit.pieces) {
    work += 3 * size_of(stretches) + 30 * cut_out(stretches, piece, at, Shared::Keep);
  }
  boundary_.insert(boundary_.end(), stretches.begin(), stretches.end());
  stretches.clear();
  const auto walls = walls_of(box_);
  for (Stretch stretch : no_fit.rim) {
    stretch.move(at);
    const auto doubles = [&](const Flank& wall) { return runs_along(stretch, wall); };
    if (stretch.clip(box_) && std::ranges::none_of(walls, doubles)) stretches.push_back(stretch);
  }
  budget.spend(work);
  extend(std::move(stretches), budget);
  taken_.push_back({&no_fit, at});
}

void FreeRegion::extend(std::vector<Stretch> fresh, Budget& budget) {
  Contour corners;
  for (const Stretch& stretch : fresh) {
    corners.insert(corners.end(), {stretch.box.low - Point{1, 1}, stretch.box.high + Point{1, 1}});
  }
  const Box around = fresh.empty() ? Box() : bounds_of(corners);
  Work work = 100 + 3 * size_of(taken_) + 10 * size_of(boundary_);
  for (auto earlier = taken_.rbegin(); earlier != taken_.rend() && !fresh.empty(); ++earlier) {
    if (!reaches(moved(earlier->no_fit->box, earlier->at), around)) continue;
    for (const OpenConvex& piece : earlier->no_fit->pieces) {
      work += 5 + 3 * size_of(fresh) + 30 * cut_out(fresh, piece, earlier->at, Shared::Yield);
    }
  }
  boundary_.insert(boundary_.end(), fresh.begin(), fresh.end());
  drop_repeated_points(boundary_);
  budget.spend(work);
}

FreeRegion FreeRegion::up_to(Length y, Budget& budget) const {
  if (y < box_.low.y || empty()) return {};
  FreeRegion low = *this;
  budget.spend(100 + 30 * size_of(boundary_));
  if (y >= box_.high.y) return low;
  low.box_.high.y = y;
  const Flank lid = walls_of(low.box_)[1];
  low.boundary_.clear();
  for (Stretch stretch : boundary_) {
    if (stretch.clip(low.box_) && !runs_along(stretch, lid)) low.boundary_.push_back(stretch);
  }
  // The lid has taken over from the sides that run along it, so it yields to none.
  std::vector<Stretch> fresh{Stretch(lid)};
  Work work = 3 * size_of(taken_);
  for (const Taken& earlier : taken_) {
    if (!reaches(moved(earlier.no_fit->box, earlier.at), {lid.from, low.box_.high})) continue;
    for (const OpenConvex& piece : earlier.no_fit->pieces) {
      work += 5 + 30 * cut_out(fresh, piece, earlier.at, Shared::Keep);
    }
  }
  budget.spend(work);
  low.boundary_.insert(low.boundary_.end(), fresh.begin(), fresh.end());
  drop_repeated_points(low.boundary_);
  return low;
}

bool FreeRegion::holds(Point position) const {
  return !empty() && reaches({position - Point{1, 1}, position + Point{1, 1}}, box_) &&
         std::ranges::none_of(taken_, [&](const Taken& taken) { return taken.no_fit->forbids(position - taken.at); });
}

std::vector<Berth> FreeRegion::vertices() const {
  std::vector<End> ends;
  for (const Stretch& stretch : boundary_) {
    if (stretch.is_point()) {
      ends.push_back({stretch.at(stretch.begin), {}, false});
    } else {
      ends.push_back({stretch.at(stretch.begin), stretch.step, false});
      ends.push_back({stretch.at(stretch.end), stretch.step, true});
    }
  }
  std::ranges::sort(ends, {}, [](const End& end) { return std::pair{end.at.y, end.at.x}; });
  std::vector<Berth> berths;
  for (auto first = ends.begin(); first != ends.end();) {
    const auto last = std::find_if(first, ends.end(), [&](const End& end) { return end.at != first->at; });
    if (const auto room = room_between({first, last})) berths.push_back({first->at, *room});
    first = last;
  }
  return berths;
}

Length FreeRegion::lowest() const {
  Length lowest = box_.high.y;
  for (Stretch stretch : boundary_) {
    if (stretch.box.low.y >= lowest) continue;
    const Ratio bottom = stretch.step.y >= 0 ? stretch.begin : stretch.end;
    stretch.narrow(bottom, bottom);
    lowest = std::min(lowest, stretch.box.high.y);
  }
  return lowest;
}

FreeRegion::Measure FreeRegion::measure() const {
  double area = 0;
  double length = 0;
  double points = 0;
  double gross = 0;
  for (const Stretch& stretch : boundary_) {
    const double steps = stretch.end.approximate() - stretch.begin.approximate();
    const double swept = steps * static_cast<double>(cross(stretch.step, stretch.from - box_.low)) / 2;
    area += swept;
    gross += std::abs(swept);
    length += steps * std::sqrt(static_cast<double>(dot(stretch.step, stretch.step)));
    points += stretch.is_point() ? 1 : 0;
  }
  return {area > 1e-12 * gross ? area : 0, length, points};
}

}  // namespace snug
