#include <algorithm>
#include <utility>

#include "instances/generators/kinds.hpp"

namespace snug {
namespace {

constexpr int kPlateMargin = 10;
constexpr int kPlateBleed = 2;

using CardSize = std::pair<int, int>;

/// Fills a plate with rows of one size each, and returns the places of each size. They have no design yet.
std::vector<std::vector<PlacedItem>> rows_of_cards(const std::vector<CardSize>& sizes, int width, int height,
                                                   Random& random) {
  std::vector<std::vector<PlacedItem>> places(sizes.size());
  // A row that is too high is drawn again a few times, as a lower one may still fit.
  for (int y = kPlateMargin, misses = 0; misses < 4;) {
    const int size = random.below(size_of(sizes));
    const bool turned = random.below(2) == 0;
    const int across = (turned ? sizes[size].second : sizes[size].first) + 2 * kPlateBleed;
    const int along = (turned ? sizes[size].first : sizes[size].second) + 2 * kPlateBleed;
    if (y + along > height - kPlateMargin) {
      ++misses;
      continue;
    }
    for (int x = kPlateMargin; x + across <= width - kPlateMargin; x += across)
      places[size].push_back({0, Decimal::whole(x + kPlateBleed), Decimal::whole(y + kPlateBleed), turned ? 90 : 0});
    y += along;
  }
  return places;
}

Generated planted_gangs(const Settings& settings, Random& random) {
  constexpr std::array<std::pair<int, int>, 5> kSheets{{{320, 450}, {640, 900}, {640, 900}, {700, 1000}, {700, 1000}}};
  const auto [width, height] = one_of(kSheets, random);
  Job job = job_in_mm(whole_sheet(width, height), 0, kPlateMargin);
  job.bleed = Decimal::whole(kPlateBleed);
  job.guillotine = true;
  job.overrun.any = true;
  job.max_setups = settings.whole("plates");
  // Two small cards come first, as they are the common ones and make for many designs.
  std::vector<CardSize> sizes{{74, 105}, {85, 55}, {90, 50}};
  random.shuffle(sizes);
  std::vector<CardSize> others{sizes.back(), {99, 210}, {100, 100}, {105, 148}, {148, 210}};
  sizes.pop_back();
  random.shuffle(others);
  std::ranges::copy(others, std::back_inserter(sizes));
  sizes.resize(settings.whole("sizes"));

  Plan plan;
  std::vector<std::vector<int>> designs(sizes.size());  // of each size
  while (size_of(plan.nests) < *job.max_setups) {
    PlannedNest plate{.length = Decimal::whole(height),
                      .repeat = one_of(std::array{125, 250, 500, 1000, 2500}, random)};
    auto places = rows_of_cards(sizes, width, height, random);
    for (int size = 0; size < size_of(sizes); ++size) {
      const int earlier = size_of(designs[size]);
      while (!places[size].empty()) {
        const bool again = earlier > 0 && random.below(4) == 0;
        if (!again) {
          designs[size].push_back(size_of(job.items));
          add_item(job, sizes[size].first, sizes[size].second, 0);
        }
        const int design = again ? designs[size][random.below(earlier)] : designs[size].back();
        for (int left = std::min(random.between(1, 8), size_of(places[size])); left > 0; --left) {
          plate.placements.push_back(places[size].back());
          plate.placements.back().item = design;
          places[size].pop_back();
          *job.items[design].quantity += plate.repeat;
        }
      }
    }
    plan.nests.push_back(std::move(plate));
  }
  // Customers order a round number, a little below what the plates yield.
  for (Item& item : job.items) item.quantity = *item.quantity * random.between(90, 100) / 100 / 50 * 50;

  // The order of the designs would give away their plates.
  random.shuffle(job.items);
  std::map<std::string, int> place_of;
  for (int index = 0; index < size_of(job.items); ++index)
    place_of[std::exchange(job.items[index].id, std::to_string(index + 1))] = index;
  for (PlannedNest& plate : plan.nests) {
    for (PlacedItem& placed : plate.placements) placed.item = place_of[std::to_string(placed.item + 1)];
  }
  return {std::move(job), Command::Pack, std::move(plan)};
}

}  // namespace

Generator gangs_generator() {
  return {"gangs",
          "Cards in their thousands, from a few planted plates with guillotine cuts",
          {whole_parameter("plates", 2, 1, 100, "How many are planted, and the most set-ups"),
           whole_parameter("sizes", 2, 1, 7, "How many sizes of card the rows are drawn from")},
          planted_gangs};
}

}  // namespace snug
