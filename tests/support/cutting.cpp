#include "support/cutting.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "support/jobs.hpp"

namespace snug {
namespace {

constexpr Count kNone = 1'000'000'000;

int whole(Decimal number) { return static_cast<int>(number.units(0, Round::Down)); }

struct Rectangle {
  std::array<int, 2> low, high;
};

class BruteForce {
 public:
  BruteForce(const Job& job, Command command) : job_(job), command_(command), gap_{whole(job.gap.x), whole(job.gap.y)} {
    for (const Item& item : job.items) copies_.insert(copies_.end(), item.quantity.value_or(0), &item);
    for (const Medium& medium : job.media) {
      std::vector<Count>& lengths = lengths_.emplace_back();
      for (int set = 0; set < 1 << size_of(copies_); ++set) lengths.push_back(shortest(medium, set));
    }
  }

  std::optional<Count> best() {
    const int all = (1 << size_of(copies_)) - 1;
    std::vector<Count> used(job_.media.size());
    if (command_ != Command::Fill) {
      const Count cost = deal(all, command_ == Command::Fit ? job_.sheets : kNone, used);
      return cost >= kNone ? std::nullopt : std::optional(command_ == Command::Fit ? 0 : cost);
    }
    std::optional<Count> most;
    for (int set = 0; set <= all; ++set) {
      const std::vector<const Item*> chosen = members(set);
      const auto enough = [&](const Item& item) {
        return std::ranges::count(chosen, &item) >= (item.at ? 1 : item.min_quantity);
      };
      Count value = 0;
      for (const Item* item : chosen) value += whole(item->worth());
      if (std::ranges::all_of(job_.items, enough) && deal(set, job_.sheets, used) < kNone)
        most = std::max(most.value_or(0), value);
    }
    return most;
  }

 private:
  [[nodiscard]] std::vector<const Item*> members(int set) const {
    std::vector<const Item*> items;
    for (int copy = 0; copy < size_of(copies_); ++copy) {
      if ((set >> copy) % 2 == 1) items.push_back(copies_[copy]);
    }
    return items;
  }

  Count deal(int set, Count nests, std::vector<Count>& used) {
    Count least = set == 0 ? 0 : kNone;
    for (int part = set; part > set / 2 && nests > 0; part = (part - 1) & set) {
      for (int index = 0; index < size_of(used); ++index) {
        const Medium& medium = job_.media[index];
        if (lengths_[index][part] == kNone || used[index] == medium.quantity) continue;
        const Count amount = medium.roll ? lengths_[index][part] + (used[index] > 0 ? gap_[1] : 0) : 1;
        const Decimal area = medium.roll ? medium.width : medium.width * medium.length.value_or(Decimal());
        ++used[index];
        least = std::min(least, amount * (used.size() > 1 ? whole(medium.cost.value_or(area)) : 1) +
                                    deal(set - part, nests - 1, used));
        --used[index];
      }
    }
    return least;
  }

  Count shortest(const Medium& medium, int set) {
    const std::vector<const Item*> items = members(set);
    std::set<std::string> materials{"", medium.material};
    int stacked = whole(job_.margin.bottom + job_.margin.top);
    for (const Item* item : items) {
      materials.insert(item->material);
      stacked += whole(std::max(item->width, item->height)) + gap_[1];
    }
    const int longest = medium.length ? whole(*medium.length) : stacked;
    for (int length = medium.roll && command_ == Command::Pack ? 1 : longest;
         length <= longest && materials.size() <= 2; ++length) {
      std::vector<Rectangle> placed;
      if (place(medium, length, items, placed)) return length;
    }
    return kNone;
  }

  bool place(const Medium& medium, int length, const std::vector<const Item*>& items, std::vector<Rectangle>& placed) {
    const Count stages = job_.stages.value_or(10);
    const auto starts = [&](CutWay way) {
      return job_.first_cut.value_or(way) == way && comes_apart(placed, way == CutWay::Vertical ? 0 : 1, stages);
    };
    if (job_.guillotine && !starts(CutWay::Vertical) && !starts(CutWay::Horizontal)) return false;
    if (placed.size() == items.size()) return true;
    const Item& item = *items[placed.size()];
    for (int rotation = 0; rotation <= (item.rotate ? 90 : 0); rotation += 90) {
      const int width = whole(rotation == 0 ? item.width : item.height);
      const int height = whole(rotation == 0 ? item.height : item.width);
      for (int x = whole(job_.margin.left); x + width <= whole(medium.width - job_.margin.right); ++x) {
        for (int y = whole(job_.margin.bottom); y + height <= length - whole(job_.margin.top); ++y) {
          const Rectangle here{{x, y}, {x + width, y + height}};
          if (item.at && (x != whole(item.at->x) || y != whole(item.at->y) || rotation != item.at->rotation % 180))
            continue;
          if (!is_free(here, medium, placed)) continue;
          placed.push_back(here);
          if (place(medium, length, items, placed)) return true;
          placed.pop_back();
        }
      }
    }
    return false;
  }

  [[nodiscard]] bool is_free(const Rectangle& here, const Medium& medium, const std::vector<Rectangle>& placed) const {
    const auto apart = [&](const Rectangle& other, std::array<int, 2> gap) {
      return here.high[0] + gap[0] <= other.low[0] || other.high[0] + gap[0] <= here.low[0] ||
             here.high[1] + gap[1] <= other.low[1] || other.high[1] + gap[1] <= here.low[1];
    };
    return std::ranges::all_of(placed, [&](const Rectangle& other) { return apart(other, gap_); }) &&
           std::ranges::all_of(medium.defects, [&](const Defect& defect) {
             return apart({{whole(defect.x), whole(defect.y)},
                           {whole(defect.x + defect.width), whole(defect.y + defect.height)}},
                          {});
           });
  }

  /// Either one more cut of this round, or the next round.
  [[nodiscard]] bool comes_apart(const std::vector<Rectangle>& boxes, int axis, Count stages) const {
    if (boxes.size() < 2 || stages == 0) return boxes.size() < 2;
    for (const Rectangle& edge : boxes) {
      std::array<std::vector<Rectangle>, 2> sides;
      for (const Rectangle& box : boxes) {
        if (box.high[axis] <= edge.high[axis]) sides[0].push_back(box);
        if (box.low[axis] >= edge.high[axis] + gap_[axis]) sides[1].push_back(box);
      }
      if (!sides[1].empty() && sides[0].size() + sides[1].size() == boxes.size())
        return comes_apart(sides[0], axis, stages) && comes_apart(sides[1], axis, stages);
    }
    return comes_apart(boxes, 1 - axis, stages - 1);
  }

  const Job& job_;
  Command command_;
  std::array<int, 2> gap_;
  std::vector<const Item*> copies_;
  std::vector<std::vector<Count>> lengths_;  // of the shortest nest for each medium and set of copies
};

Decimal between(Random& random, int least, int most) { return Decimal::whole(random.between(least, most)); }

/// Five items that fill a sheet, and in no way that edge-to-edge cuts undo.
void add_pinwheel(Job& job) {
  job.media[0].width = Decimal::whole(5);
  if (job.media[0].length) job.media[0].length = Decimal::whole(5);
  job.items = {item_of("lying", 3, 2, 2, false), item_of("standing", 2, 3, 2, false), item_of("hub", 1, 1)};
}

void add_items(Random& random, Command command, Job& job) {
  for (int left = random.between(3, job.media[0].length ? 5 : 4); left > 0;) {
    const int width = random.between(1, 3);
    const int height = random.between(1, 3);
    const int quantity = random.chance(0.7) ? 1 : random.between(1, left);
    Item& item =
        job.items.emplace_back(item_of("i" + std::to_string(left), width, height, quantity, random.chance(0.5)));
    if (command == Command::Fill && random.chance(0.5)) item.value = between(random, 0, 20);
    left -= quantity;
  }
}

void add_media(Random& random, Command command, int count, bool roll, Job& job) {
  for (int index = 0; index < count; ++index) {
    Medium medium{"m" + std::to_string(index), roll, between(random, 3, 5), between(random, 3, 6)};
    if (roll && command == Command::Pack && random.chance(0.5)) medium.length.reset();
    if (!roll && random.chance(count > 1 ? 0.6 : 0.15)) medium.quantity = random.between(1, 2);
    if (count > 1 && random.chance(0.7)) medium.cost = between(random, 0, 9);
    job.media.push_back(medium);
  }
}

}  // namespace

Job constrained_job(Random& random, Command command, Constraint constraint) {
  const auto with = [&](Constraint one) {
    return constraint == one || (constraint == Constraint::Mixture && random.chance(0.4));
  };
  const auto material = [&] { return std::array{"oak", "ash", ""}[random.below(3)]; };
  Job job;
  const bool defects = with(Constraint::Defects);
  add_media(random, command, with(Constraint::Media) ? random.between(2, 3) : 1, !defects && random.chance(0.4), job);
  if (with(Constraint::Stages)) job.stages = random.between(1, 3);
  job.guillotine = job.stages || with(Constraint::Guillotine);
  if (command != Command::Pack && random.chance(0.5)) job.sheets = 2;
  if (job.guillotine && job.media[0].length && random.chance(0.1)) {
    add_pinwheel(job);
  } else {
    add_items(random, command, job);
    if (random.chance(0.3)) job.gap = {between(random, 0, 2), between(random, 0, 1)};
    if (random.chance(0.2)) job.margin = {between(random, 0, 1), {}, between(random, 0, 1), between(random, 0, 1)};
  }
  const bool materials = with(Constraint::Materials);
  const bool pins = with(Constraint::Pins) && command != Command::Pack;
  const bool minimums = with(Constraint::Minimums) && command == Command::Fill;
  for (Medium& medium : job.media) {
    if (materials && random.chance(0.3)) medium.material = material();
    for (int count = defects ? random.below(3) : 0; count > 0; --count)
      medium.defects.push_back(
          {between(random, 0, 3), between(random, 0, 4), between(random, 1, 2), between(random, 1, 2)});
  }
  for (Item& item : job.items) {
    if (materials) item.material = material();
    if (minimums) item.min_quantity = random.below(static_cast<int>(item.quantity.value_or(0)) + 1);
    if (pins && item.quantity == 1 && random.chance(0.35))
      item.at = std::make_shared<const Pin>(
          Pin{between(random, 0, 2), between(random, 0, 2), item.rotate ? 90 * random.below(4) : 0});
  }
  return job;
}

std::optional<Count> constrained_brute_force(const Job& job, Command command) {
  return BruteForce(job, command).best();
}

}  // namespace snug
