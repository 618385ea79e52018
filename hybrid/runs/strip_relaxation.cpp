#include "hybrid/runs/strip_relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "hybrid/exact/one_sheet.hpp"

namespace snug {
namespace {

constexpr double kNearlyWhole = 1e-6;
constexpr int kMostScalePairs = 40;
constexpr int kMostCopiesSearched = 24;
constexpr Work kLoadSearchWork = 4 * kMilli;

int whole_part(double copies) { return static_cast<int>(copies + kNearlyWhole); }

}  // namespace

StripRelaxation::StripRelaxation(std::vector<Size> shapes, Size frame, Budget& budget)
    : scales_(std::move(shapes), frame, budget), heights_(scales_.heights()) {}

bool StripRelaxation::whole(int shape) const {
  return scales_.shapes()[shape].area() * whole_up_to_ >= scales_.frame().area();
}

/// The largest shape that should come in whole copies and does not, or -1.
int StripRelaxation::largest_fraction(std::span<const double> copies) const {
  int largest = -1;
  for (int shape = 0; shape < size_of(copies); ++shape) {
    if (copies[shape] - whole_part(copies[shape]) <= kNearlyWhole || !whole(shape)) continue;
    if (largest < 0 || scales_.shapes()[shape].area() > scales_.shapes()[largest].area()) largest = shape;
  }
  return largest;
}

const StripRelaxation::Refusal* StripRelaxation::refusal_of(std::span<const double> copies, Length height) const {
  const auto held = [&](Batch batch) { return whole_part(copies[batch.kind]) >= batch.count; };
  const auto found = std::ranges::find_if(refusals_, [&](const Refusal& refusal) {
    return refusal.height >= height && std::ranges::all_of(refusal.copies, held);
  });
  return found == refusals_.end() ? nullptr : &*found;
}

/// The scaled area beside the copies that every strip of the range holds.
Wide StripRelaxation::room_left(const StripRange& range, ScalePair pair) const {
  Wide room = scales_.capacity(pair, heights_[range.highest]);
  for (int shape = 0; shape < size_of(prices_); ++shape) {
    if (range.least[shape] > 0) room -= scales_.area(pair, shape) * range.least[shape];
  }
  return room;
}

// Weak duality, in whole numbers. Charge each tight pair's scaled area at any rate that is not negative. A strip is
// then worth at most its certain copies, the charge for all the room that is left, and what further copies gain above
// their charge. The multipliers are only the rates that make this least.
Count StripRelaxation::proved_worth(const StripRange& range, std::span<const double> multipliers) const {
  constexpr int kFractionBits = 64;
  constexpr double kHighestMultiplier = 1 << 14;
  std::vector<Wide> rates;
  Wide worth = 0;
  for (const ScalePair pair : range.tight) {
    const double charge = std::min(kHighestMultiplier, multipliers[rates.size()]) * kDearest;
    const auto capacity = static_cast<double>(scales_.capacity(pair, heights_[range.highest]));
    rates.push_back(static_cast<Wide>(std::ldexp(charge / capacity, kFractionBits)));
    worth += (rates.back() * room_left(range, pair) >> kFractionBits) + 1;
  }
  for (int shape = 0; shape < size_of(prices_); ++shape) {
    worth += Wide{prices_[shape]} * range.least[shape];
    if (range.most[shape] == range.least[shape]) continue;
    Wide gain = Wide{prices_[shape]} << kFractionBits;
    for (int row = 0; row < size_of(rates); ++row) gain -= rates[row] * scales_.area(range.tight[row], shape);
    if (gain > 0) worth += (gain * (range.most[shape] - range.least[shape]) >> kFractionBits) + 1;
  }
  return static_cast<Count>(std::min<Wide>(worth, range.worth));
}

/// The linear program over the copies beyond the range's least, with its limits on each shape but no scales yet.
SmallLp StripRelaxation::program_of(const StripRange& range) const {
  const int shapes = size_of(prices_);
  std::vector<double> row(shapes);
  for (int shape = 0; shape < shapes; ++shape) {
    if (range.most[shape] > range.least[shape]) row[shape] = static_cast<double>(prices_[shape]) / kDearest;
  }
  SmallLp lp(row);
  for (int shape = 0; shape < shapes; ++shape) {
    if (range.most[shape] == kMostInStrip || range.most[shape] == range.least[shape]) continue;
    std::ranges::fill(row, 0);
    row[shape] = 1;
    lp.limit(row, range.most[shape] - range.least[shape]);
  }
  return lp;
}

/// Finds the range's dearest load and its worth. False if it is proved to hold no strip.
bool StripRelaxation::appraise(StripRange& range, Budget& budget) const {
  const Length height = heights_[range.highest];
  const int shapes = size_of(prices_);
  for (int shape = 0; shape < shapes; ++shape) {
    if (scales_.shapes()[shape].height > height) range.most[shape] = 0;
    if (range.most[shape] < range.least[shape]) return false;
  }
  SmallLp lp = program_of(range);
  std::vector<double> row(shapes);
  std::vector<std::pair<ScalePair, int>> limits;
  const auto limit = [&](ScalePair pair) {
    const auto capacity = static_cast<double>(scales_.capacity(pair, height));
    const Wide room = room_left(range, pair);
    if (room < 0 || capacity == 0) return room >= 0;
    for (int shape = 0; shape < shapes; ++shape)
      row[shape] = static_cast<double>(static_cast<Count>(scales_.area(pair, shape))) / capacity;
    limits.emplace_back(pair, lp.limit(row, static_cast<double>(room) / capacity));
    budget.spend(Work{12} * shapes);
    return true;
  };
  if (!limit({})) return false;
  for (const ScalePair pair : std::exchange(range.tight, {})) {
    if (pair != ScalePair{} && !limit(pair)) return false;
  }
  while (true) {
    lp.solve(budget);
    range.copies = lp.amounts();
    for (int shape = 0; shape < shapes; ++shape)
      range.copies[shape] = std::min<double>(range.copies[shape] + range.least[shape], range.most[shape]);
    const auto pair =
        size_of(limits) < kMostScalePairs ? scales_.overfilled(range.copies, height, budget) : std::nullopt;
    if (!pair || std::ranges::count(limits, *pair, &std::pair<ScalePair, int>::first) > 0) break;
    if (!limit(*pair)) return false;
  }
  const std::vector<double> all = lp.multipliers();
  std::vector<double> multipliers;
  for (const auto& [pair, index] : limits) {
    if (all[index] <= 0) continue;
    range.tight.push_back(pair);
    multipliers.push_back(all[index]);
  }
  range.worth = proved_worth(range, multipliers);
  range.settled = range.lowest == range.highest && largest_fraction(range.copies) < 0 &&
                  refusal_of(range.copies, height) == nullptr;
  budget.spend(kMicro + Work{30} * shapes + Work{3} * size_of(refusals_));
  return true;
}

StripRange StripRelaxation::all(std::vector<Count> prices, Budget& budget) {
  prices_ = std::move(prices);
  StripRange range{0, size_of(heights_) - 1, std::vector(prices_.size(), 0), std::vector(prices_.size(), kMostInStrip),
                   kDearest * kMostInStrip};
  appraise(range, budget);
  return range;
}

std::vector<StripRange> StripRelaxation::split(const StripRange& range, Budget& budget) const {
  std::vector<StripRange> parts;
  const auto keep = [&](StripRange part) {
    if (appraise(part, budget)) parts.push_back(std::move(part));
  };
  StripRange rest = range;
  // The strips with fewer copies are one part, and the others stay in the rest.
  const auto part_with_fewer = [&](int shape, int copies) {
    StripRange fewer = rest;
    fewer.most[shape] = std::min(fewer.most[shape], copies - 1);
    keep(std::move(fewer));
    rest.least[shape] = std::max(rest.least[shape], copies);
  };
  if (range.lowest < range.highest) {
    StripRange lower = range;
    lower.highest = (range.lowest + range.highest) / 2;
    rest.lowest = lower.highest + 1;
    keep(std::move(lower));
    // The upper half has the same highest strip, and so the same load.
    keep(std::move(rest));
  } else if (const Refusal* refusal = refusal_of(range.copies, heights_[range.highest])) {
    // What remains after these parts holds all of the refusal, so it is no strip.
    for (const Batch batch : refusal->copies) part_with_fewer(batch.kind, static_cast<int>(batch.count));
  } else {
    const int shape = largest_fraction(range.copies);
    part_with_fewer(shape, whole_part(range.copies[shape]) + 1);
    keep(std::move(rest));
  }
  return parts;
}

bool StripRelaxation::excludes(const StripLoad& load, Budget& budget) const {
  return largest_fraction(load.copies) >= 0 || refusal_of(load.copies, load.height) != nullptr ||
         scales_.overfilled(load.copies, load.height, budget);
}

bool StripRelaxation::cannot_fit(std::span<const Batch> copies, Length height, Budget& budget) {
  const auto [known, fresh] = searched_.try_emplace({{copies.begin(), copies.end()}, height}, false);
  if (!fresh) return known->second;
  Problem strip{{Goal::Fit, {scales_.frame().width, height}}};
  for (const Batch batch : copies) {
    if (batch.count > 0) strip.kinds.push_back({{scales_.shapes()[batch.kind]}, batch.count});
  }
  if (strip.copies() < 2) return false;
  const auto decide = [&](Budget& slice) { return decide_one_sheet(strip, {}, slice).verdict; };
  return known->second = budget.within(kLoadSearchWork, decide) == Verdict::CannotFit;
}

/// The same with as few copies, and then as high, as the search can still refuse.
StripRelaxation::Refusal StripRelaxation::widened(Refusal refusal, Budget& budget) {
  for (int index = size_of(refusal.copies) - 1; index >= 0; --index) {
    Count& count = refusal.copies[index].count;
    do --count;
    while (count >= 0 && cannot_fit(refusal.copies, refusal.height, budget));
    ++count;
  }
  std::erase_if(refusal.copies, [](Batch batch) { return batch.count == 0; });
  auto refused = std::ranges::lower_bound(heights_, refusal.height);
  for (auto open = heights_.end(); open - refused > 1;) {
    const auto middle = refused + (open - refused) / 2;
    (cannot_fit(refusal.copies, *middle, budget) ? refused : open) = middle;
  }
  refusal.height = *refused;
  return refusal;
}

bool StripRelaxation::refute(const StripLoad& load, Budget& budget) {
  if (scales_.learn(load.copies, load.height, budget)) return true;
  Refusal refusal{load.height, {}};
  for (int shape = 0; shape < size_of(load.copies); ++shape) {
    if (whole(shape) && whole_part(load.copies[shape]) > 0)
      refusal.copies.push_back({shape, whole_part(load.copies[shape])});
  }
  std::ranges::stable_sort(refusal.copies, std::greater(),
                           [&](Batch batch) { return scales_.shapes()[batch.kind].area(); });
  // The search gets the largest items only.
  Count room = kMostCopiesSearched;
  for (Batch& batch : refusal.copies) room -= batch.count = std::min(batch.count, room);
  if (!cannot_fit(refusal.copies, load.height, budget)) return false;
  refusals_.push_back(widened(std::move(refusal), budget));
  return true;
}

}  // namespace snug
