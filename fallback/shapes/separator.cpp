#include "fallback/shapes/separator.hpp"

namespace snug {
namespace {

constexpr int kFarDraws = 30;
constexpr int kNearDraws = 10;
constexpr int kDescents = 2;  // from the best draws
constexpr int kDescentSteps = 4;
constexpr int kWaysOut = 3;
constexpr int kSlides = 2;

/// Rounds to nearest without a call; exact below 2^51.
double whole(double number) {
  constexpr double kShift = 0x1.8p52;
  return number + kShift - kShift;
}

void dearest_first(Board::Contacts& contacts, int wanted) {
  wanted = std::min(wanted, contacts.count);
  for (int i = 0; i < wanted; ++i) {
    for (int j = i + 1; j < contacts.count; ++j) {
      if (contacts.list[j].cost > contacts.list[i].cost) std::swap(contacts.list[i], contacts.list[j]);
    }
  }
  contacts.count = wanted;
}

}  // namespace

Spot Separator::confined(Spot spot, const std::vector<Length>& lengths) const {
  const Size box = board_.problem().poses[spot.pose].box;
  const double floor = board_.floor(spot.nest);
  spot.x = std::max(0.0, std::min(whole(spot.x), static_cast<double>(board_.problem().base.frame.width - box.width)));
  spot.y = std::max(floor, std::min(whole(spot.y), floor + static_cast<double>(lengths[spot.nest] - box.height)));
  return spot;
}

std::optional<Spot> Separator::anywhere(int pose, const std::vector<Length>& lengths) {
  const Size box = board_.problem().poses[pose].box;
  const int nest = random_.below(size_of(lengths));
  if (box.height > lengths[nest]) return std::nullopt;
  // Some draws fall beyond an edge, and so end up against it.
  const auto draw = [&](Length room, Length size) {
    const double beyond = 0.1 * static_cast<double>(size);
    return random_.unit() * (static_cast<double>(room - size) + 2 * beyond) - beyond;
  };
  const double x = draw(board_.problem().base.frame.width, box.width);
  return confined({pose, nest, x, board_.floor(nest) + draw(lengths[nest], box.height)}, lengths);
}

/// The contact's way out, followed along its edge as far as the nest's own edges demand.
Spot Separator::slid(const Spot& from, const Board::Contact& contact) const {
  const Spot inside = confined({from.pose, from.nest, contact.x, contact.y}, board_.lengths());
  const double x = inside.x - contact.x;
  const double y = inside.y - contact.y;
  const double along = std::abs(x) > 1 && std::abs(contact.along_x) > 0.05   ? x / contact.along_x
                       : std::abs(y) > 1 && std::abs(contact.along_y) > 0.05 ? y / contact.along_y
                                                                             : 0;
  if (along == 0) return inside;
  return confined({from.pose, from.nest, contact.x + along * contact.along_x, contact.y + along * contact.along_y},
                  board_.lengths());
}

// The cost of an overlap is concave in its depth, so the least cost is where edges of no-fit polygons cross. Each step
// leaves one overlap by the shortest way, and then slides along that edge out of another.
Separator::Trial Separator::descend(int part, Spot spot) {
  Board::Contacts here;
  Board::Contacts there;
  Trial best{spot, board_.cost(part, spot, here)};
  for (int step = 0; step < kDescentSteps && best.cost > 0; ++step) {
    const double before = best.cost;
    if (step > 0) board_.cost(part, best.spot, here);
    dearest_first(here, kWaysOut);
    for (int i = 0; i < here.count && best.cost > 0; ++i) {
      const Board::Contact& first = here.list[i];
      const Spot out = slid(spot, first);
      const double cost = board_.cost(part, out, there);
      if (cost < best.cost) best = {out, cost};
      dearest_first(there, kSlides);
      for (int j = 0; j < there.count; ++j) {
        const Board::Contact& second = there.list[j];
        const double sine = first.along_x * second.along_y - first.along_y * second.along_x;
        if (std::abs(sine) < 0.01) continue;
        const double along = ((second.x - first.x) * second.along_y - (second.y - first.y) * second.along_x) / sine;
        const Spot corner = confined(
            {spot.pose, spot.nest, first.x + along * first.along_x, first.y + along * first.along_y}, board_.lengths());
        const double corner_cost = board_.cost(part, corner, best.cost);
        if (corner_cost < best.cost) best = {corner, corner_cost};
      }
    }
    if (best.cost > 0.99 * before) break;
  }
  return best;
}

void Separator::relocate(int part) {
  const Spot now = board_.spot(part);
  Trial best = descend(part, now);
  if (best.cost > 0) {
    const ShapeProblem& problem = board_.problem();
    const std::vector<int>& poses = problem.parts[problem.poses[now.pose].part].poses;
    const Size box = problem.poses[now.pose].box;
    std::array<Trial, kDescents> promising;
    promising.fill({now, Board::kNoLimit});
    for (int draw = 0; draw < kFarDraws + kNearDraws && promising[0].cost > 0; ++draw) {
      const int pose = poses[random_.below(size_of(poses))];
      std::optional<Spot> spot;
      if (draw < kFarDraws) {
        spot = anywhere(pose, board_.lengths());
      } else if (const Size other = problem.poses[pose].box; other.height <= board_.lengths()[now.nest]) {
        const double reach = board_.size(pose);
        const double x = now.x + static_cast<double>(box.width - other.width) / 2 + (random_.unit() - 0.5) * reach;
        const double y = now.y + static_cast<double>(box.height - other.height) / 2 + (random_.unit() - 0.5) * reach;
        spot = confined({pose, now.nest, x, y}, board_.lengths());
      }
      if (!spot) continue;
      Trial trial{*spot, board_.cost(part, *spot, promising.back().cost)};
      for (int i = 0; i < kDescents; ++i) {
        if (trial.cost < promising[i].cost) std::swap(trial, promising[i]);
      }
    }
    for (int i = 0; i < kDescents && best.cost > 0 && promising[i].cost < Board::kNoLimit; ++i) {
      const Trial trial = descend(part, promising[i].spot);
      if (trial.cost < best.cost) best = trial;
    }
  }
  if (best.spot.pose != now.pose || best.spot.x != now.x || best.spot.y != now.y) board_.move(part, best.spot);
}

double Separator::separate(int strikes, int patience, Budget& budget) {
  double least = board_.total_overlap();
  std::vector<Spot> best = board_.sketch().spots;
  bool going = budget.spend(board_.take_work());
  for (int failures = 0; failures < strikes && least > 0 && going;) {
    const double at_start = least;
    for (int idle = 0; idle < patience && least > 0 && going; ++idle) {
      order_.clear();
      for (int part = 0; part < board_.parts(); ++part) {
        if (board_.overlapping(part)) order_.push_back(part);
      }
      random_.shuffle(order_);
      for (const int part : order_) {
        if (going && board_.overlapping(part)) relocate(part);
        going = going && budget.spend(board_.take_work());
      }
      const double overlap = board_.total_overlap();
      if (overlap < 0.98 * least) idle = 0;
      if (overlap < least) {
        least = overlap;
        best = board_.sketch().spots;
      }
      board_.update_weights();
    }
    failures = least < 0.98 * at_start ? 0 : failures + 1;
    if (least > 0) board_.restore(best);
  }
  return least;
}

}  // namespace snug
