#include "support/puzzles.hpp"

#include <numeric>

namespace snug {
namespace {

int whole_of(Decimal number) { return static_cast<int>(number.to_double()); }

/// Bit 8 * y + x stands for a cell.
using Cells = std::uint64_t;

Cells cells_of(const Item& item, int angle, Point at, Size frame) {
  Contour outline;
  for (const Vertex& vertex : item.shape->outline) outline.push_back({whole_of(vertex.x), whole_of(vertex.y)});
  for (; angle > 0; angle -= 90) {
    for (Point& point : outline) point = {-point.y, point.x};
  }
  const Box box = bounds_of(outline);
  if (at.x + box.size().width > frame.width || at.y + box.size().height > frame.height) return 0;
  Cells cells = 0;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point from = outline[i] - box.low + at;
    const Point to = outline[(i + 1) % outline.size()] - box.low + at;
    for (Length y = std::min(from.y, to.y); y < std::max(from.y, to.y); ++y)
      cells ^= ((Cells{1} << from.x) - 1) << 8 * y;
  }
  return cells;
}

bool fit(std::span<const std::vector<Cells>> ways, Cells taken) {
  if (ways.empty()) return true;
  return std::ranges::any_of(ways[0],
                             [&](Cells cells) { return (cells & taken) == 0 && fit(ways.subspan(1), taken | cells); });
}

bool fit_one_nest(const Job& job, const std::vector<const Item*>& items, int height) {
  const Size frame{whole_of(job.media[0].width), height};
  Cells taken = 0;
  for (const Defect& defect : job.media[0].defects) taken |= Cells{1} << (8 * whole_of(defect.y) + whole_of(defect.x));
  std::vector<std::vector<Cells>> ways;
  for (const Item* item : items) {
    ways.emplace_back();
    for (const int angle : item->angles) {
      for (Length cell = 0; cell < frame.width * frame.height; ++cell) {
        const Point at{cell % frame.width, cell / frame.width};
        if (item->at && at != Point{whole_of(item->at->x), whole_of(item->at->y)}) continue;
        if (const Cells cells = cells_of(*item, angle, at, frame)) ways.back().push_back(cells);
      }
    }
  }
  return fit(ways, taken);
}

}  // namespace

Item outlined(std::string id, const Contour& outline, std::vector<int> angles, Count quantity) {
  Item item{std::move(id)};
  Shape shape;
  for (const Point point : outline) shape.outline.push_back({Decimal::whole(point.x), Decimal::whole(point.y)});
  item.set_shape(std::move(shape));
  item.angles = std::move(angles);
  item.quantity = quantity;
  return item;
}

Job tangram(const std::vector<int>& angles) {
  return {{Unit::None},
          {{"square", false, Decimal::whole(4), Decimal::whole(4)}},
          {outlined("large", {{0, 0}, {4, 0}, {2, 2}}, angles, 2), outlined("medium", {{0, 0}, {2, 0}, {0, 2}}, angles),
           outlined("small", {{0, 0}, {2, 0}, {1, 1}}, angles, 2),
           outlined("square", {{1, 0}, {2, 1}, {1, 2}, {0, 1}}, angles),
           outlined("slant", {{1, 0}, {3, 0}, {2, 1}, {0, 1}}, angles)}};
}

Job polyomino_job(Random& random, Command command) {
  static const std::vector<Contour> kOutlines{{{0, 0}, {1, 0}, {1, 1}, {0, 1}},
                                              {{0, 0}, {2, 0}, {2, 1}, {0, 1}},
                                              {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}},
                                              {{0, 0}, {3, 0}, {3, 1}, {1, 1}, {1, 2}, {0, 2}},
                                              {{0, 0}, {3, 0}, {3, 1}, {2, 1}, {2, 2}, {1, 2}, {1, 1}, {0, 1}},
                                              {{0, 0}, {2, 0}, {2, 1}, {3, 1}, {3, 2}, {1, 2}, {1, 1}, {0, 1}},
                                              {{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}};
  static const std::vector<std::vector<int>> kAngles{{0}, {0, 180}, {0, 180}, {0, 90}, {0, 90, 180, 270}};
  const bool roll = command == Command::Pack && random.chance(0.6);
  Job job{{Unit::None},
          {{"medium", roll, Decimal::whole(random.between(3, 4)), Decimal::whole(random.between(2, roll ? 7 : 4))}}};
  if (command != Command::Pack && random.chance(0.3)) job.sheets = 2;
  for (int left = random.between(3, 4); left > 0;) {
    const int quantity = random.chance(0.6) ? 1 : random.between(1, left);
    Item& item =
        job.items.emplace_back(outlined("i" + std::to_string(left), kOutlines[random.below(size_of(kOutlines))],
                                        kAngles[random.below(size_of(kAngles))], quantity));
    if (command == Command::Fill) item.value = Decimal::whole(random.between(1, 9));
    if (command == Command::Fill && random.chance(0.2)) item.min_quantity = 1;
    left -= quantity;
  }
  if (!roll && random.chance(0.25)) {
    job.media[0].defects = {
        {Decimal::whole(random.below(3)), Decimal::whole(random.below(2)), Decimal::whole(1), Decimal::whole(1)}};
  } else if (command != Command::Pack && job.sheets == 1 && job.items[0].quantity == 1 && random.chance(0.4)) {
    job.items[0].angles = {0};
    job.items[0].at = std::make_shared<Pin>(Decimal::whole(job.items[0].width < job.media[0].width ? 1 : 0), Decimal());
  }
  return job;
}

std::optional<int> polyomino_optimum(const Job& job, Command command) {
  std::vector<const Item*> copies;
  int required = 0;
  for (const Item& item : job.items) {
    for (Count copy = 0; copy < item.quantity; ++copy) {
      if (command != Command::Fill || item.at || copy < item.min_quantity) required |= 1 << copies.size();
      copies.push_back(&item);
    }
  }
  constexpr int kNever = 1000;
  const int height = whole_of(job.media[0].length.value_or(Decimal()));
  // For each set of copies: what one nest of them costs, what any number of nests cost, and their value.
  std::vector<int> one(1 << copies.size(), kNever);
  std::vector<int> any = one;
  any[0] = 0;
  std::optional<int> best;
  for (int set = 0; set < size_of(one); ++set) {
    std::vector<const Item*> items;
    int value = 0;
    for (int i = 0; i < size_of(copies); ++i) {
      if ((set >> i) % 2 == 1) value += whole_of(items.emplace_back(copies[i])->worth());
    }
    for (int length = job.media[0].roll ? 1 : height; length <= height && one[set] == kNever; ++length) {
      if (fit_one_nest(job, items, length)) one[set] = job.media[0].roll ? length : 1;
    }
    for (int part = set; part > 0; part = (part - 1) & set) any[set] = std::min(any[set], one[part] + any[set ^ part]);
    if ((set & required) != required || any[set] > (command == Command::Pack ? kNever - 1 : job.sheets)) continue;
    best = std::max(best.value_or(0), command == Command::Pack ? any[set] : command == Command::Fill ? value : 0);
  }
  return best;
}

Job dissected_job(Random& random, int pieces, const std::vector<int>& angles) {
  // A grid of quadrilaterals with shaken corners, some of which are cut along a diagonal.
  constexpr int kCell = 20;
  const int columns = pieces < 8 ? 2 : 3;
  const int rows = std::max(1, pieces / columns);
  std::vector<Contour> corners(rows + 1);
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      corners[row].push_back({kCell * column + (column % columns == 0 ? 0 : random.between(-8, 8)),
                              kCell * row + (row % rows == 0 ? 0 : random.between(-8, 8))});
    }
  }
  Job job{{Unit::None}, {{"sheet", false, Decimal::whole(kCell * columns), Decimal::whole(kCell * rows)}}};
  const auto add = [&](const Contour& outline) {
    job.items.push_back(outlined(std::to_string(job.items.size()), outline, angles));
  };
  for (int cell = 0; cell < rows * columns; ++cell) {
    const Contour& low = corners[cell / columns];
    const Contour& high = corners[cell / columns + 1];
    const Contour quad{low[cell % columns], low[cell % columns + 1], high[cell % columns + 1], high[cell % columns]};
    if (random.chance(0.2) && turn(quad[0], quad[1], quad[2]) > 0 && turn(quad[2], quad[3], quad[0]) > 0) {
      add({quad[0], quad[1], quad[2]});
      add({quad[2], quad[3], quad[0]});
    } else {
      add(quad);
    }
  }
  random.shuffle(job.items);
  return job;
}

Contour star(Random& random, int radius) {
  Contour outline;
  for (const Point way : Contour{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
    const int reach = random.between(1, radius);
    outline.push_back({radius + reach * way.x, radius + reach * way.y});
  }
  return outline;
}

}  // namespace snug
