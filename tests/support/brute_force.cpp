#include "support/brute_force.hpp"

#include <algorithm>

namespace snug {
namespace {

constexpr int kNever = 1'000'000;

int whole(Decimal number) { return static_cast<int>(number.units(0, Round::Down)); }

class BruteForce {
 public:
  explicit BruteForce(const Job& job) : job_(job), gap_x_(whole(job.gap.x)), gap_y_(whole(job.gap.y)) {
    width_ = whole(job.media[0].width - job.margin.left - job.margin.right) + gap_x_;
    ends_ = whole(job.margin.bottom + job.margin.top);
    longest_ = job.media[0].length ? whole(*job.media[0].length) - ends_ + gap_y_ : 100;
    for (const Item& item : job.items) copies_.insert(copies_.end(), item.quantity.value(), &item);
    for (const Item* item : copies_) sizes_.emplace_back(whole(item->width), whole(item->height));
    heights_.assign(std::size_t{1} << copies_.size(), 0);
  }

  Count answer(Command command) {
    const int all = size_of(heights_) - 1;
    const bool roll = job_.media[0].roll && command == Command::Pack;
    if (command == Command::Fit && job_.sheets == 1) return fits(all, longest_) ? 1 : 0;
    std::vector<int> cost(heights_.size(), kNever);
    cost[0] = 0;
    Count value = 0;
    for (int set = 1; set <= all; ++set) {
      find_height(set);
      for (int nest = set; nest > 0; nest = (nest - 1) & set) {
        if (heights_[nest] <= longest_)
          cost[set] = std::min(cost[set], cost[set ^ nest] + (roll ? heights_[nest] + ends_ : 1));
      }
      if (cost[set] <= job_.sheets) value = std::max(value, value_of(set));
    }
    if (command == Command::Pack) return cost[all] - (roll ? gap_y_ : 0);
    return command == Command::Fill ? value : cost[all] <= job_.sheets ? 1 : 0;
  }

 private:
  [[nodiscard]] Count value_of(int set) const {
    Count value = 0;
    for (int i = 0; i < size_of(copies_); ++i) value += (set >> i) % 2 == 1 ? whole(copies_[i]->worth()) : 0;
    return value;
  }

  void find_height(int set) {
    int& height = heights_[set];
    for (int i = 0; i < size_of(copies_); ++i) height = std::max(height, heights_[set & ~(1 << i)]);
    while (height <= longest_ && !fits(set, height)) ++height;
  }

  [[nodiscard]] std::pair<int, int> footprint(int copy, bool turned) const {
    const auto [width, height] = sizes_[copy];
    return {(turned ? height : width) + gap_x_, (turned ? width : height) + gap_y_};
  }

  bool fits(int set, int height) {
    rows_.assign(height, 0);
    int spare = width_ * height;
    for (int i = 0; i < size_of(copies_); ++i) spare -= (set >> i) % 2 * least_area(i);
    return place(set, 0, spare);
  }

  [[nodiscard]] int least_area(int copy) const {
    const auto [width, height] = footprint(copy, false);
    const auto [turned_width, turned_height] = footprint(copy, copies_[copy]->rotate);
    return std::min(width * height, turned_width * turned_height);
  }

  /// The first free cell stays empty, or is the lower left corner of some item.
  bool place(int set, int cell, int spare) {
    if (set == 0) return true;
    const int x = cell % width_;
    const int y = cell / width_;
    if (spare < 0 || y >= size_of(rows_)) return false;
    if ((rows_[y] >> x) % 2 == 1) return place(set, cell + 1, spare);
    for (int i = 0; i < size_of(copies_); ++i) {
      if ((set >> i) % 2 == 0 || (i > 0 && copies_[i] == copies_[i - 1] && (set >> (i - 1)) % 2 == 1)) continue;
      if (place_at(set, i, false, cell, spare) || (copies_[i]->rotate && place_at(set, i, true, cell, spare)))
        return true;
    }
    return place(set, cell + 1, spare - 1);
  }

  bool place_at(int set, int copy, bool turned, int cell, int spare) {
    const auto [width, height] = footprint(copy, turned);
    const int x = cell % width_;
    const int y = cell / width_;
    const unsigned cells = ((1U << width) - 1) << x;
    if (x + width > width_ || y + height > size_of(rows_) || (rows_[y] & cells) != 0) return false;
    for (int row = y; row < y + height; ++row) rows_[row] ^= cells;
    const bool found = place(set ^ (1 << copy), cell + 1, spare - width * height + least_area(copy));
    for (int row = y; row < y + height; ++row) rows_[row] ^= cells;
    return found;
  }

  const Job& job_;
  int gap_x_, gap_y_, width_, ends_, longest_;
  std::vector<const Item*> copies_;
  std::vector<std::pair<int, int>> sizes_;
  std::vector<int> heights_;  // the least for each set of copies
  std::vector<unsigned> rows_;
};

}  // namespace

Count brute_force(const Job& job, Command command) { return BruteForce(job).answer(command); }

Count proved_answer(const Result& result) {
  if (result.command == Command::Fit) return result.has_layout() ? 1 : result.status == Status::Infeasible ? 0 : -1;
  return result.status == Status::Optimal ? whole(result.value.value()) : -1;
}

}  // namespace snug
