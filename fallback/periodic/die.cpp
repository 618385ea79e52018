#include "fallback/periodic/die.hpp"

#include <numeric>

#include "instances/geometry/growing.hpp"

namespace snug {
namespace {

constexpr int kMostDiePoses = 12;
/// Tracing a no-fit polygon takes the fourth power of this.
constexpr int kMostDiePieces = 12;
/// No more copies than this start within the length of one box, which limits the neighbours of a copy.
constexpr Length kMostInterleaved = 24;
/// The period of a line that has one copy.
constexpr Length kLoneCopy = Length{1} << 60;

/// The copies of one set, as they lie around a copy of another.
struct Neighbours {
  int fixed, moving;
  Point offset;
};

/// Turned by a quarter about the origin, and then moved to the right.
Point quarter_turned(Point point, Length right = 0) { return {right - point.y, point.x}; }

Contour quarter_turned(Contour contour, Length right) {
  for (Point& point : contour) point = quarter_turned(point, right);
  return contour;
}

/// The first entry is all that a single lattice has.
std::array<Neighbours, 4> neighbours_in(const Lattice& lattice) {
  const auto [first, second] = lattice.poses;
  return {{{first, first, {}},
           {first, second, lattice.second},
           {second, first, Point() - lattice.second},
           {second, second, {}}}};
}

}  // namespace

Die::Die(const ShapeProblem& problem, int part)
    : problem_(problem), part_(problem.parts[part]), chosen_(part_.poses.size()), slots_(chosen_.size()) {
  std::iota(chosen_.begin(), chosen_.end(), 0);
  std::ranges::stable_sort(chosen_, {}, [&](int index) { return pose(index).angle; });
  // A pose and its half turn have one box, so they stay together.
  std::stable_sort(chosen_.begin() + 1, chosen_.end(), [&](int a, int b) {
    const auto key = [&](const Pose& own) { return std::tuple(own.angle % 90 != 0, own.box.area(), own.angle % 180); };
    return key(pose(a)) < key(pose(b));
  });
  chosen_.resize(std::min(size_of(chosen_), kMostDiePoses));
  for (int slot = 0; slot < size_of(chosen_); ++slot) {
    const Size box = pose(chosen_[slot]).box;
    slots_[chosen_[slot]] = slot;
    shortest_ = std::min({shortest_, box.width, box.height});
    longest_ = std::max({longest_, box.width, box.height});
  }
  pieces_.resize(chosen_.size());
  pairs_.resize(chosen_.size() * chosen_.size());
}

Lattice Die::blank(bool columns, int first, std::optional<int> second) const {
  Lattice lattice{columns, second.has_value(), {first, second.value_or(first)}};
  for (const int set : {0, 1}) {
    const Size box = pose(lattice.poses[set]).box;
    lattice.boxes[set] = columns ? box.turned() : box;
  }
  return lattice;
}

int Die::unturned(int index) const {
  const auto gives_it = [&](int other) {
    const Pose& from = pose(other);
    return from.angle + 90 == pose(index).angle && from.box.turned() == pose(index).box &&
           normalised({quarter_turned(from.footprint.outer, from.box.height)}).outer == pose(index).footprint.outer;
  };
  const auto found = std::ranges::find_if(chosen_, gives_it);
  return found != chosen_.end() ? *found : -1;
}

void Die::charge_groundwork(Work work) {
  work_ += work;
  groundwork_ += work;
}

// No copy fits into a hole of another, so holes are left out.
const std::vector<Contour>& Die::pieces(int index) {
  std::vector<Contour>& own = pieces_[slots_[index]];
  if (!own.empty()) return own;
  if (const int from = unturned(index); from >= 0) {
    for (const Contour& piece : pieces(from)) own.push_back(quarter_turned(piece, pose(from).box.height));
    return own;
  }
  Polygon cover = cover_for_no_fits({pose(index).footprint.outer});
  while (own.empty() || size_of(own) > kMostDiePieces) {
    const int vertices = size_of(cover.outer);
    charge_groundwork(3 * kMicro * vertices);
    if (!own.empty()) cover = simplified_outwards(cover, vertices * 5 / 6, 1);
    const bool stuck = !own.empty() && size_of(cover.outer) >= vertices;
    own = stuck ? std::vector<Contour>() : convex_pieces(cover);
    if (own.empty()) own = {convex_hull(cover.outer)};
  }
  return own;
}

Die::Pair& Die::pair(int low, int high) {
  std::unique_ptr<Pair>& known = pairs_[slots_[low] * chosen_.size() + slots_[high]];
  if (known) return *known;
  const Size fixed = pose(low).box;
  const Size moving = pose(high).box;
  known = std::make_unique<Pair>(
      Pair{NoFit(pieces(low), pieces(high)),
           {{-moving.width - gap(), -moving.height - gap()}, {fixed.width + gap(), fixed.height + gap()}}});
  charge_groundwork(3 * kMicro * size_of(known->no_fit.pieces));
  const int first = unturned(low);
  const int second = unturned(high);
  if (first >= 0 && first <= second) {
    // Two turned poses have the turned rim.
    known->no_fit.rim = pair(first, second).no_fit.rim;
    for (Stretch& stretch : known->no_fit.rim) {
      stretch.from = quarter_turned(stretch.from, fixed.width - moving.width);
      stretch.step = quarter_turned(stretch.step);
      stretch.narrow(stretch.begin, stretch.end);
    }
    return *known;
  }
  // The number of pieces limits this, and half a rim would be of no use.
  Budget whole;
  known->no_fit.trace(whole);
  charge_groundwork(whole.spent());
  return *known;
}

const Clearance& Die::clearance(bool columns, int fixed, int moving) {
  Pair& both = pair(std::min(fixed, moving), std::max(fixed, moving));
  std::unique_ptr<Clearance>& view = both.views[(columns ? 2 : 0) + (fixed > moving ? 1 : 0)];
  if (!view) {
    view = std::make_unique<Clearance>(both.no_fit, both.limits, fixed > moving, columns);
    charge_groundwork(500 * size_of(both.no_fit.rim));
  }
  return *view;
}

Length Die::rise_over_line(const Clearance& clearance, Point offset, Length period) {
  const Box& reach = clearance.reach();
  const Length first = reach.low.x + 1 + wrapped(offset.x - reach.low.x - 1, period);
  for (Length before = offset.y - 1; before != offset.y;) {
    before = offset.y;
    for (Length x = first; x < reach.high.x; x += period) {
      offset.y = clearance.rise(x, offset.y);
      work_ += 18;
    }
  }
  return offset.y;
}

// The n-th line above must be clear too. If it must rise, the pitch grows by an n-th of that, and all is tried again.
Length Die::least_pitch(const Lattice& lattice, Length least, Length most) {
  const std::array<Neighbours, 4> all = neighbours_in(lattice);
  const int kinds = !lattice.twofold ? 1 : lattice.faces_one_way() ? 3 : 4;
  Length pitch = least;
  for (int kind = 0, clear = 0; clear < kinds && pitch <= most; kind = (kind + 1) % kinds) {
    const Clearance& around = clearance(lattice.columns, all[kind].fixed, all[kind].moving);
    const Point start = all[kind].offset;
    const Length before = pitch;
    for (Length line = 1; start.y + line * pitch < around.reach().high.y && pitch <= most; ++line) {
      const Point offset{start.x + line * lattice.step.x, start.y + line * pitch};
      const Length risen = rise_over_line(around, offset, lattice.period);
      if (risen == offset.y) continue;
      pitch = ceil_div(risen - start.y, line);
      if (line > 1) line = 0;
    }
    clear = pitch == before ? clear + 1 : 1;
  }
  return pitch;
}

// Seen from the side, the copies of a line are lines of one copy each.
void Die::widen_period(Lattice& lattice, bool with_second) {
  Lattice side{!lattice.columns, lattice.twofold && with_second, lattice.poses};
  side.period = kLoneCopy;
  side.second = {lattice.second.y, lattice.second.x};
  lattice.period =
      std::max(lattice.period, std::max(lattice.boxes[0].width, lattice.boxes[1].width) / kMostInterleaved + 1);
  for (Length before = 0; before != lattice.period;) {
    before = lattice.period;
    lattice.period = least_pitch(side, lattice.period, kLoneCopy);
    if (side.twofold || lattice.faces_one_way()) return;
    std::swap(side.poses[0], side.poses[1]);
    lattice.period = least_pitch(side, lattice.period, kLoneCopy);
    std::swap(side.poses[0], side.poses[1]);
  }
}

void Die::lift_second(Lattice& lattice) {
  const Clearance& around = clearance(lattice.columns, lattice.poses[0], lattice.poses[1]);
  lattice.second.y = rise_over_line(around, lattice.second, lattice.period > 0 ? lattice.period : kLoneCopy);
}

bool Die::close_lines(Lattice& lattice, double most_cell) {
  const double per_area = lattice.sets() / static_cast<double>(lattice.period);
  const auto by_area = static_cast<Length>(0.499 * static_cast<double>(part_.twice_area) * per_area);
  const Length least =
      std::max(by_area, std::max(lattice.boxes[0].height, lattice.boxes[1].height) / kMostInterleaved) + 1;
  const auto most = static_cast<Length>(std::min(most_cell * per_area, static_cast<double>(kLoneCopy)));
  lattice.step.y = least_pitch(lattice, least, most);
  return lattice.step.y <= most;
}

bool Die::is_valid(const Lattice& lattice) {
  const std::array<Neighbours, 4> all = neighbours_in(lattice);
  for (int kind = 0; kind < (lattice.twofold ? 4 : 1); ++kind) {
    const auto [fixed, moving, start] = all[kind];
    const Pair& both = pair(std::min(fixed, moving), std::max(fixed, moving));
    const Box reach = clearance(lattice.columns, fixed, moving).reach();
    // Each pair of copies in different lines is seen from the lower one.
    for (Length line = 0; start.y + line * lattice.step.y < reach.high.y; ++line) {
      const Length y = start.y + line * lattice.step.y;
      const Length first = reach.low.x + wrapped(start.x + line * lattice.step.x - reach.low.x, lattice.period);
      for (Length x = first; x < reach.high.x; x += lattice.period) {
        if ((kind == 0 || kind == 3) && line == 0 && x == 0) continue;
        Point offset = lattice.columns ? Point{y, x} : Point{x, y};
        if (fixed > moving) offset = Point() - offset;
        work_ += 100 + 15 * size_of(both.no_fit.pieces);
        if (reaches(both.limits, {offset, offset}) && both.no_fit.forbids(offset)) return false;
      }
    }
  }
  return true;
}

}  // namespace snug
