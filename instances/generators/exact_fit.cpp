#include <algorithm>
#include <array>
#include <map>
#include <queue>

#include "instances/error.hpp"
#include "instances/generators/kinds.hpp"

namespace snug {
namespace {

constexpr int kFinestGrid = 1000;

/// Both arrays hold x, then y.
struct Piece {
  std::array<int, 2> low, high;

  [[nodiscard]] int side(int axis) const { return high[axis] - low[axis]; }
  [[nodiscard]] Count area() const { return Count{side(0)} * side(1); }
};

/// Filep and Illyés's algorithm 1: pieces start as single cells, and grow until the grid is covered.
class Growth {
 public:
  Growth(std::array<int, 2> cells, int least, int most, Random& random)
      : cells_(cells), least_(least), most_(most), random_(random), owners_(cells[0] * cells[1], kFree) {}

  /// Once only `cutoff` per cent of the cells are free, random picks seldom hit one, so the rest go in order.
  std::vector<Piece> cover(int cutoff) {
    const int all = size_of(owners_);
    while (Count{all - taken_} * 100 > Count{all} * cutoff) grow_at(random_.below(all));
    for (int cell = 0; cell < all; ++cell) {
      if (owners_[cell] == kFree) grow_at(cell);
    }
    return std::move(pieces_);
  }

 private:
  static constexpr int kFree = -1;
  static constexpr unsigned kAllSides = 0b1111;

  void grow_at(int cell) {
    if (owners_[cell] == kFree) {
      const int x = cell % cells_[0];
      const int y = cell / cells_[0];
      pieces_.push_back({{x, y}, {x + 1, y + 1}});
      blocked_.push_back(0);
      claim(pieces_.back(), size_of(pieces_) - 1);
    }
    const int owner = owners_[cell];
    for (int steps = random_.between(least_, most_); steps > 0 && blocked_[owner] != kAllSides; --steps) {
      const int side = random_.below(4);
      if ((blocked_[owner] >> side & 1) == 0 && !extend(owner, side / 2, side % 2 == 0)) blocked_[owner] |= 1U << side;
    }
  }

  bool extend(int owner, int axis, bool upwards) {
    Piece& piece = pieces_[owner];
    Piece edge = piece;
    edge.low[axis] = upwards ? piece.high[axis] : piece.low[axis] - 1;
    edge.high[axis] = edge.low[axis] + 1;
    if (edge.low[axis] < 0 || edge.high[axis] > cells_[axis] || !claim(edge, owner)) return false;
    piece.low[axis] = std::min(piece.low[axis], edge.low[axis]);
    piece.high[axis] = std::max(piece.high[axis], edge.high[axis]);
    return true;
  }

  /// Takes a row or a column of cells if all are free.
  bool claim(const Piece& line, int owner) {
    const int first = line.low[1] * cells_[0] + line.low[0];
    const int step = line.side(0) > 1 ? 1 : cells_[0];
    const int count = static_cast<int>(line.area());
    for (int i = 0; i < count; ++i) {
      if (owners_[first + i * step] != kFree) return false;
    }
    for (int i = 0; i < count; ++i) owners_[first + i * step] = owner;
    taken_ += count;
    return true;
  }

  std::array<int, 2> cells_;
  int least_, most_, taken_ = 0;
  Random& random_;
  std::vector<int> owners_;
  std::vector<Piece> pieces_;
  std::vector<unsigned> blocked_;  // a bit for each side of a piece; what is in the way never goes
};

/// With a count, the pieces grow faster in each try, until there are no more of them than that.
std::vector<Piece> grown_pieces(const Piece& sheet, const Settings& settings, Random& random) {
  const int count = settings.whole("count");
  const std::array cells{std::min(sheet.side(0), kFinestGrid), std::min(sheet.side(1), kFinestGrid)};
  const int cutoff = settings.whole("cutoff");
  std::vector<Piece> pieces;
  if (count == 0) {
    const int least = settings.whole("least-growth");
    if (least > settings.whole("most-growth")) refuse("least-growth is above most-growth");
    pieces = Growth(cells, least, settings.whole("most-growth"), random).cover(cutoff);
  } else {
    int steps = 1;
    while (Count{steps} * steps * count < Count{cells[0]} * cells[1]) ++steps;
    do {
      pieces = Growth(cells, steps, 2 * steps, random).cover(cutoff);
      steps += steps / 8 + 1;
    } while (size_of(pieces) > count);
  }
  for (Piece& piece : pieces) {
    for (const int axis : {0, 1}) {
      for (int* line : {&piece.low[axis], &piece.high[axis]}) {
        *line = static_cast<int>(Count{*line} * sheet.side(axis) / cells[axis]);
      }
    }
  }
  return pieces;
}

/// Cuts pieces in two, the large ones first and mostly across their longer side.
void split_until(int count, std::vector<Piece>& pieces, Random& random) {
  std::priority_queue<std::pair<Count, int>> queue;
  const auto offer = [&](int index) {
    if (pieces[index].area() > 1) queue.emplace(pieces[index].area() * random.between(1, 8), index);
  };
  for (int index = 0; index < size_of(pieces); ++index) offer(index);
  while (size_of(pieces) < count) {
    const int index = queue.top().second;
    queue.pop();
    Piece rest = pieces[index];
    const int axis = random.below(rest.side(0) + rest.side(1) - 2) < rest.side(0) - 1 ? 0 : 1;
    const int least = std::max(1, rest.side(axis) / 8);
    pieces[index].high[axis] = rest.low[axis] += random.between(least, rest.side(axis) - least);
    pieces.push_back(rest);
    offer(index);
    offer(size_of(pieces) - 1);
  }
}

Generated exact_fit(const Settings& settings, Random& random) {
  const Piece sheet{{0, 0}, {settings.whole("width"), settings.whole("height")}};
  const int count = settings.whole("count");
  const bool guillotine = settings.on("guillotine");
  if (count > sheet.area()) refuse("a sheet of {}x{} has no {} whole pieces", sheet.side(0), sheet.side(1), count);
  if (guillotine && count == 0) refuse("guillotine cuts need a count");
  std::vector<Piece> pieces = guillotine ? std::vector{sheet} : grown_pieces(sheet, settings, random);
  split_until(count, pieces, random);

  SizeCounts sizes;
  for (const Piece& piece : pieces) ++sizes[{piece.side(0), piece.side(1)}];
  const bool roll = settings.word("media") == "roll";
  Job job{{Unit::None},
          {roll ? whole_roll(sheet.side(0)) : whole_sheet(sheet.side(0), sheet.side(1))},
          items_of(sizes, settings.on("rotate"))};
  job.guillotine = guillotine;
  std::map<std::pair<int, int>, int> item_of_size;
  for (const auto& entry : sizes) item_of_size.emplace(entry.first, size_of(item_of_size));
  PlannedNest nest{.length = Decimal::whole(sheet.side(1))};
  for (const Piece& piece : pieces) {
    nest.placements.push_back(
        {item_of_size[{piece.side(0), piece.side(1)}], Decimal::whole(piece.low[0]), Decimal::whole(piece.low[1])});
  }
  std::ranges::sort(nest.placements);
  return {std::move(job), roll ? Command::Pack : Command::Fill, Plan{{std::move(nest)}}};
}

}  // namespace

Generator exact_fit_generator() {
  return {"exact-fit",
          "Pieces that cover a sheet exactly (Filep and Illyés)",
          {whole_parameter("width", 120, 1, 1'000'000, "Of the sheet"),
           whole_parameter("height", 110, 1, 1'000'000, "Of the sheet"),
           whole_parameter("count", 60, 0, 100'000, "How many pieces; 0 leaves that to the growth, as the paper does"),
           switch_parameter("guillotine", false, "Cut from edge to edge, rather than grow the pieces"),
           switch_parameter("rotate", true, "Items may turn"),
           choice_parameter("media", {"sheet", "roll"}, "Fill the sheet, or pack a roll of its width"),
           whole_parameter("least-growth", 2, 0, 100'000, "With count 0: the fewest tries to grow a piece in one step"),
           whole_parameter("most-growth", 10, 0, 100'000, "With count 0: the most"),
           whole_parameter("cutoff", 20, 1, 100, "The per cent of free cells at which random picks end")},
          exact_fit};
}

}  // namespace snug
