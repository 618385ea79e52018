#include "instances/fitting/stretch.hpp"

#include <numeric>
#include <tuple>

namespace snug {
namespace {

bool is_short(Wide number) { return number == static_cast<Length>(number); }

/// `t * factor` rounded down, and whether that is exact. The product may pass 128 bits, but the remainder of a close
/// estimate does not, so it can be worked out modulo 2^128.
std::pair<Length, bool> scaled(const Ratio& t, Length factor) {
  if (t.under == 1 || factor == 0) return {static_cast<Length>(factor == 0 ? 0 : t.over * factor), true};
  using Modular = __uint128_t;
  const auto estimate = static_cast<Length>(t.approximate() * static_cast<double>(factor));
  const auto rest = static_cast<Wide>(static_cast<Modular>(t.over) * static_cast<Modular>(factor) -
                                      static_cast<Modular>(estimate) * static_cast<Modular>(t.under));
  const Wide correction = floor_div(rest, t.under);
  return {estimate + static_cast<Length>(correction), rest == correction * t.under};
}

/// The open range of a line's parameter that lies inside a polygon. A missing end is beyond the stretch.
struct Passage {
  std::optional<Ratio> enters, leaves;
};

std::optional<Passage> cut_by(const Stretch& stretch, const OpenConvex& convex, Point offset, Shared shared,
                              Count& looks) {
  Passage cut;
  for (const Flank& side : convex.sides) {
    ++looks;
    const Wide depth = cross(side.step, stretch.from - offset - side.from);
    const Wide slope = cross(side.step, stretch.step);
    if (slope == 0) {
      if (depth < 0 || (depth == 0 && (shared == Shared::Keep || side.step != stretch.step))) return std::nullopt;
    } else if (slope > 0) {
      const Ratio t{-depth, slope};
      if (t >= stretch.end) return std::nullopt;
      if (t >= cut.enters.value_or(stretch.begin)) cut.enters = t;
    } else {
      const Ratio t{depth, -slope};
      if (t <= stretch.begin) return std::nullopt;
      if (t <= cut.leaves.value_or(stretch.end)) cut.leaves = t;
    }
  }
  if (cut.enters && cut.leaves && *cut.enters >= *cut.leaves) return std::nullopt;
  return cut;
}

}  // namespace

std::strong_ordering Ratio::operator<=>(const Ratio& other) const {
  if (is_short(over) && is_short(under) && is_short(other.over) && is_short(other.under)) {
    return over * other.under <=> other.over * under;
  }
  // The cross products could overflow, so compare the continued fractions.
  const Wide whole = floor_div(over, under);
  const Wide other_whole = floor_div(other.over, other.under);
  if (whole != other_whole) return whole <=> other_whole;
  const Wide rest = over - whole * under;
  const Wide other_rest = other.over - whole * other.under;
  if (rest == 0 || other_rest == 0) return rest <=> other_rest;
  return Ratio{other.under, other_rest} <=> Ratio{under, rest};
}

Flank side_between(Point from, Point to) {
  const Point along = to - from;
  const Length steps = std::gcd(along.x, along.y);
  return {from, {along.x / steps, along.y / steps}, steps};
}

OpenConvex::OpenConvex(const Contour& counter_clockwise) : box(bounds_of(counter_clockwise)) {
  sides.reserve(counter_clockwise.size());
  Point from = counter_clockwise.back();
  for (const Point to : counter_clockwise) {
    if (to != from) sides.push_back(side_between(from, to));
    from = to;
  }
}

bool OpenConvex::holds(Point point) const {
  return reaches(box, {point, point}) &&
         std::ranges::all_of(sides, [&](const Flank& side) { return cross(side.step, point - side.from) > 0; });
}

Stretch::Stretch(const Flank& side) : from(side.from), step(side.step) { narrow({0, 1}, {side.steps, 1}); }

Point Stretch::at(const Ratio& t) const { return from + Point{scaled(t, step.x).first, scaled(t, step.y).first}; }

bool Stretch::holds(Point point) const {
  if (cross(step, point - from) != 0) return false;
  const Ratio t{step.x != 0 ? (point.x - from.x) / step.x : (point.y - from.y) / step.y, 1};
  return begin <= t && t <= end;
}

void Stretch::move(Point by) {
  from = from + by;
  box = moved(box, by);
}

void Stretch::narrow(const Ratio& new_begin, const Ratio& new_end) {
  begin = new_begin;
  end = new_end;
  const auto range = [&](Length origin, Length factor) {
    const Length low = scaled(factor >= 0 ? begin : end, factor).first;
    const auto [high, exact] = scaled(factor >= 0 ? end : begin, factor);
    return std::pair{origin + low, origin + high + (exact ? 0 : 1)};
  };
  std::tie(box.low.x, box.high.x) = range(from.x, step.x);
  std::tie(box.low.y, box.high.y) = range(from.y, step.y);
}

bool Stretch::clip(Box closed) {
  for (const auto axis : {&Point::x, &Point::y}) {
    const Length low = closed.low.*axis;
    const Length high = closed.high.*axis;
    if (box.high.*axis < low || box.low.*axis > high) return false;
    if (box.low.*axis >= low && box.high.*axis <= high) continue;
    const Length rate = step.*axis;
    const Length start = from.*axis;
    const Ratio first = std::max(begin, rate > 0 ? Ratio{low - start, rate} : Ratio{start - high, -rate});
    const Ratio last = std::min(end, rate > 0 ? Ratio{high - start, rate} : Ratio{start - low, -rate});
    if (first > last) return false;
    narrow(first, last);
  }
  return true;
}

Count cut_out(std::vector<Stretch>& stretches, const OpenConvex& convex, Point offset, Shared shared) {
  Box box = moved(convex.box, offset);
  if (shared == Shared::Yield) box = {box.low - Point{1, 1}, box.high + Point{1, 1}};
  Count looks = 0;
  // From the back, so that what is appended or swapped in has been seen.
  for (int i = size_of(stretches) - 1; i >= 0; --i) {
    if (!reaches(box, stretches[i].box)) continue;
    const auto cut = cut_by(stretches[i], convex, offset, shared, looks);
    if (!cut) continue;
    const Stretch whole = stretches[i];
    stretches[i] = stretches.back();
    stretches.pop_back();
    if (cut->enters) stretches.emplace_back(whole).narrow(whole.begin, *cut->enters);
    if (cut->leaves) stretches.emplace_back(whole).narrow(*cut->leaves, whole.end);
  }
  return looks;
}

void drop_repeated_points(std::vector<Stretch>& stretches) {
  for (int i = size_of(stretches) - 1; i >= 0; --i) {
    const Point point = stretches[i].box.low;
    if (point != stretches[i].box.high) continue;
    const bool repeated = std::ranges::any_of(stretches, [&](const Stretch& other) {
      return &other != &stretches[i] && reaches({point - Point{1, 1}, point + Point{1, 1}}, other.box) &&
             other.holds(point);
    });
    if (!repeated) continue;
    stretches[i] = stretches.back();
    stretches.pop_back();
  }
}

}  // namespace snug
