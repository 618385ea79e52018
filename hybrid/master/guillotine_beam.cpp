#include "hybrid/master/guillotine_beam.hpp"

#include <unordered_set>
#include <utility>

#include "instances/random.hpp"

namespace snug {
namespace {

struct FreeRoom {
  Point corner;
  Size size;
};

/// A nest in the making. Its last room is filled next.
struct Draught {
  std::vector<FreeRoom> rooms;
  std::vector<std::int32_t> left;
  int last = -1;  // of its placements, which are chained
  double outlook = 0, value = 0;
  std::uint64_t key = 0;  // of its copies
};

/// A copy in the corner of the next room, and a cut along it that leaves two rooms.
struct Move {
  double outlook;
  int draught, kind;
  Size size;
  Axis across;
};

std::pair<FreeRoom, FreeRoom> rooms_after(const FreeRoom& room, Size taken, Axis across) {
  const bool upright = across == Axis::X;
  return {{{room.corner.x + taken.width, room.corner.y},
           {room.size.width - taken.width, upright ? room.size.height : taken.height}},
          {{room.corner.x, room.corner.y + taken.height},
           {upright ? taken.width : room.size.width, room.size.height - taken.height}}};
}

class Beam {
 public:
  Beam(const GuillotineTable& table, const Problem& problem, int medium, const BeamTerms& terms)
      : table_(table), problem_(problem), medium_(medium), terms_(terms) {}

  Nest search(Budget& budget) {
    const std::vector<Count>& left = terms_.left;
    const Stock& stock = problem_.media[medium_];
    Draught start{{{{}, stock.frame}}, {}, -1, table_.worth(stock.frame)};
    for (int kind = 0; kind < size_of(left); ++kind) {
      start.left.push_back(static_cast<std::int32_t>(std::min(left[kind], kMostPlacements)));
      for (const Size size : left[kind] > 0 ? ways_on(stock, problem_.kinds[kind]) : Ways())
        ways_.emplace_back(kind, size);
    }
    std::ranges::stable_sort(ways_, {}, [](const auto& way) { return way.second.width; });
    for (beam_ = {start}; !beam_.empty() && budget.spend(std::exchange(work_, 0));) advance(terms_.width);
    Nest nest{.medium = medium_};
    for (int link = best_.second; link >= 0; link = chain_[link].second) nest.placements.push_back(chain_[link].first);
    return nest;
  }

 private:
  void advance(int width) {
    moves_.clear();
    threshold_ = -1;
    for (int index = 0; index < size_of(beam_); ++index) {
      add_moves(index);
      if (size_of(moves_) > 4 * width) keep_best(2 * width);
    }
    keep_best(2 * width);
    std::vector<Draught> next;
    std::unordered_set<std::uint64_t> seen;
    for (const Move& move : moves_) {
      if (size_of(next) == width) break;
      Draught draught = after(move);
      std::uint64_t key = draught.key;
      for (const FreeRoom& room : draught.rooms)
        key += Random(Random(room.size.width).next() + room.size.height).next();
      if (!draught.rooms.empty() && seen.insert(key).second) next.push_back(std::move(draught));
    }
    beam_ = std::move(next);
  }

  void keep_best(int most) {
    std::ranges::stable_sort(moves_, std::greater(), &Move::outlook);
    work_ += Work{60} * size_of(moves_);
    if (size_of(moves_) <= most) return;
    moves_.resize(most);
    threshold_ = moves_.back().outlook;
  }

  /// Rooms that hold nothing are given up on the way.
  void add_moves(int index) {
    for (Draught& draught = beam_[index]; !draught.rooms.empty(); draught.rooms.pop_back()) {
      const FreeRoom room = draught.rooms.back();
      draught.outlook -= table_.worth(room.size);
      bool holds = false;
      const auto consider = [&](int kind, Size size, Axis across) {
        const auto [beside, above] = rooms_after(room, size, across);
        const double outlook =
            draught.outlook + terms_.steering[kind] + table_.worth(beside.size) + table_.worth(above.size);
        if (outlook > threshold_) moves_.push_back({outlook, index, kind, size, across});
        holds = true;
        work_ += 14;
      };
      for (const auto& [kind, size] : ways_) {
        if (size.width > room.size.width) break;
        if (size.height > room.size.height || draught.left[kind] == 0) continue;
        consider(kind, size, Axis::X);
        consider(kind, size, Axis::Y);
      }
      work_ += 50 + size_of(ways_);
      if (holds) return;
    }
  }

  Draught after(const Move& move) {
    Draught draught = beam_[move.draught];
    const FreeRoom room = draught.rooms.back();
    draught.rooms.pop_back();
    draught.outlook = move.outlook;
    auto [large, small] = rooms_after(room, move.size, move.across);
    if (large.size.area() < small.size.area()) std::swap(large, small);
    for (const FreeRoom& rest : {large, small}) {
      if (table_.worth(rest.size) > 0) draught.rooms.push_back(rest);
    }
    work_ += 250 + size_of(draught.left) / 2;
    chain_.push_back({{move.kind, room.corner.x, room.corner.y, move.size.width, move.size.height}, draught.last});
    draught.last = size_of(chain_) - 1;
    --draught.left[move.kind];
    draught.value += terms_.values[move.kind];
    draught.key += Random(move.kind).next();
    best_ = std::max(best_, std::pair(draught.value, draught.last));
    return draught;
  }

  const GuillotineTable& table_;
  const Problem& problem_;
  int medium_;
  const BeamTerms& terms_;
  std::vector<std::pair<int, Size>> ways_;
  std::vector<Draught> beam_;
  std::vector<Move> moves_;
  double threshold_ = -1;  // no move up to this outlook can get into the beam
  std::vector<std::pair<Placement, int>> chain_;
  std::pair<double, int> best_{0, -1};
  Work work_ = 0;
};

}  // namespace

Nest search_beam(const GuillotineTable& table, const Problem& problem, int medium, const BeamTerms& terms,
                 Budget& budget) {
  return Beam(table, problem, medium, terms).search(budget);
}

}  // namespace snug
