#include <algorithm>
#include <array>

#include "instances/error.hpp"
#include "instances/generators/kinds.hpp"

namespace snug {
namespace {

constexpr int kSmallestSide = 20;

/// Nearly Gaussian: twelve even draws add up to a spread of one. Mean and spread are in per cent of `frame`.
int gaussian_side(int frame, int mean, int spread, Random& random) {
  constexpr int kOne = 1 << 16;
  for (int attempt = 0; attempt < 100; ++attempt) {
    Count sum = -6 * Count{kOne};
    for (int draw = 0; draw < 12; ++draw) sum += random.below(kOne);
    const Count side = frame * (Count{mean} * kOne + spread * sum) / (Count{100} * kOne);
    if (side >= kSmallestSide && side <= frame) return static_cast<int>(side);
  }
  return kSmallestSide;
}

Generated random_job(const Settings& settings, Random& random) {
  const auto given_or_between = [&](std::string_view name, int least, int most) {
    const int drawn = random.between(least, most);
    return settings.whole(name) > 0 ? settings.whole(name) : drawn;
  };
  const int width = given_or_between("width", 1000, 4000);
  const int height = given_or_between("height", 1000, 10000);
  if (std::min(width, height) < kSmallestSide) refuse("the frame's sides must be at least {}", kSmallestSide);
  SizeCounts sizes;
  for (int left = given_or_between("count", 2, settings.whole("most-count")); left > 0; --left) {
    const int across = gaussian_side(width, settings.whole("mean"), settings.whole("spread"), random);
    const int along = gaussian_side(height, settings.whole("mean"), settings.whole("spread"), random);
    ++sizes[{across, along}];
  }
  const Medium frame = settings.word("media") == "roll" ? whole_roll(width, height) : whole_sheet(width, height);
  return {{{Unit::Millimetre}, {frame}, items_of(sizes, settings.on("rotate"))}};
}

/// The shares of the thesis's 120 jobs from practice, by their number of items.
int shop_count(Random& random) {
  struct Group {
    int jobs, least, most;
  };
  int job = random.below(120);
  for (const Group group : {Group{42, 2, 10}, {20, 11, 20}, {14, 21, 30}, {10, 31, 45}, {6, 46, 70}}) {
    job -= group.jobs;
    if (job < 0) return random.between(group.least, group.most);
  }
  return random.between(71, 280);
}

/// A stock format or a size made to measure, within `width` by `height`. The latter is at most `widest` across.
std::pair<int, int> shop_size(int width, int height, int widest, Random& random) {
  constexpr std::array<std::pair<int, int>, 12> kFormats{{{210, 297},
                                                          {297, 420},
                                                          {420, 594},
                                                          {594, 841},
                                                          {841, 1189},
                                                          {300, 400},
                                                          {400, 600},
                                                          {500, 700},
                                                          {600, 900},
                                                          {700, 1000},
                                                          {850, 2000},
                                                          {1000, 1500}}};
  const auto format = one_of(kFormats, random);
  if (random.below(3) == 0 && format.first <= width && format.second <= height) return format;
  const int step = one_of(std::array{1, 5, 10, 10}, random);
  // The lesser of two draws: small pieces are the commoner ones.
  const auto side = [&](int most) {
    const int first = random.between(50, most);
    return std::min(first, random.between(50, most)) / step * step;
  };
  const int across = side(widest);
  return {across, side(std::min(width, height))};
}

Generated shop_job(const Settings& settings, Random& random) {
  constexpr std::array kRolls{914, 1067, 1270, 1370, 1520, 1600, 2500, 3200};
  constexpr std::array<std::pair<int, int>, 4> kSheets{{{700, 1000}, {1220, 2440}, {1500, 3050}, {2050, 3050}}};
  constexpr std::array kManyCopies{1, 1, 1, 1, 2, 2, 2, 3, 4, 4, 6, 10, 20};
  constexpr std::array kFewCopies{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 4, 4, 6, 10, 20};
  const bool varied = settings.on("varied");
  const bool roll = settings.word("media") == "roll";
  auto [width, height] = roll ? std::pair{one_of(kRolls, random), 5000} : one_of(kSheets, random);
  if (settings.whole("width") > 0) width = settings.whole("width");
  if (settings.whole("height") > 0) height = settings.whole("height");
  if (std::min(width, height) < 100) refuse("the media's sides must be at least 100");
  const int gap = one_of(std::array{0, 4, 5, 10}, random);
  const int margin = one_of(std::array{0, 10}, random);
  const auto longest = settings.on("endless") ? std::nullopt : std::optional(height);
  Job job = job_in_mm(roll ? whole_roll(width, longest) : whole_sheet(width, height), gap, margin);
  const int room = width - 2 * margin;
  SizeCounts sizes;
  const int count = settings.whole("count") > 0 ? settings.whole("count") : shop_count(random);
  for (int left = count; left > 0;) {
    const int drawn = varied ? one_of(kFewCopies, random) : one_of(kManyCopies, random);
    const int copies = std::min({drawn, left, (count + 2) / 3});
    sizes[shop_size(room, height - 2 * margin, varied ? room : room * 3 / 4, random)] += copies;
    left -= copies;
  }
  job.items = items_of(sizes, settings.on("rotate"));
  return {std::move(job)};
}

/// Two to four such items lie side by side, so no width is easy to fill and the area is a weak bound.
Generated tight_job(const Settings& settings, Random& random) {
  const int width = one_of(std::array{1067, 1270, 1370, 1524, 1600, 2500, 3200}, random);
  Job job = job_in_mm(whole_roll(width), one_of(std::array{0, 0, 5, 10, 10}, random), 0);
  SizeCounts sizes;
  for (int left = settings.whole("count"); left > 0;) {
    const int step = one_of(std::array{1, 5, 10, 10, 50}, random);
    const auto side = [&] { return random.between(width * 13 / 100, width * 70 / 100) / step * step; };
    const int across = side();
    const int along = side();
    const int copies = std::min(left, one_of(std::array{1, 1, 1, 2, 2, 3, 4}, random));
    sizes[{across, along}] += copies;
    left -= copies;
  }
  job.items = items_of(sizes, settings.on("rotate"));
  return {std::move(job)};
}

Medium run_medium(bool roll, Random& random) {
  if (!roll) return random.below(2) == 0 ? whole_sheet(700, 1000) : whole_sheet(1220, 2440);
  const int width = one_of(std::array{1067, 1270, 1370, 1524, 1600}, random);
  return whole_roll(width, one_of(std::array{2000, 3000}, random));
}

Generated run_job(const Settings& settings, Random& random) {
  constexpr std::array<std::pair<int, int>, 10> kFormats{
      {{50, 50}, {74, 105}, {85, 55}, {90, 50}, {99, 210}, {100, 100}, {105, 148}, {120, 40}, {148, 210}, {210, 297}}};
  Medium medium = run_medium(settings.word("media") == "roll", random);
  Job job = job_in_mm(std::move(medium), one_of(std::array{0, 3, 4, 4, 4}, random), 10);
  for (int left = settings.whole("count"); left > 0; --left) {
    auto [width, height] = one_of(kFormats, random);
    if (random.below(5) < 3) {
      width = random.between(40, 320);
      height = random.between(40, 420);
    }
    const int copies = one_of(std::array{100, 250, 500, 1000, 2500, 5000, 20'000}, random);
    add_item(job, width, height, copies).rotate = settings.on("rotate");
  }
  return {std::move(job), Command::Strips};
}

Parameters print_parameters() {
  return {whole_parameter("count", 0, 0, 100'000, "How many items; 0 draws it"),
          whole_parameter("width", 0, 0, 1'000'000, "Of the media, in mm; 0 draws it"),
          whole_parameter("height", 0, 0, 1'000'000, "Of a sheet or the longest nest, in mm; 0 draws it"),
          choice_parameter("media", {"roll", "sheet"}, "What the items go on"),
          switch_parameter("rotate", true, "Items may turn")};
}

}  // namespace

Generator random_generator() {
  return {"random", "Gaussian sizes in a random frame (Stoykov)",
          print_parameters() +
              Parameters{whole_parameter("most-count", 200, 2, 100'000, "The highest count that is drawn"),
                         whole_parameter("mean", 25, 1, 100, "Of an item's side, in per cent of the frame's"),
                         whole_parameter("spread", 15, 0, 100, "Its standard deviation, in the same")},
          random_job};
}

Generator shop_generator() {
  return {
      "shop", "A print shop's order, with Stoykov's mix of small and large jobs",
      print_parameters() +
          Parameters{switch_parameter("endless", false, "A roll has no longest nest"),
                     switch_parameter("varied", false, "Fewer copies of each size, and sizes up to the full width")},
      shop_job};
}

Generator tight_generator() {
  return {
      "tight",
      "A few large items on a roll, whose least length is hard to prove",
      {whole_parameter("count", 14, 1, 100'000, "How many items"), switch_parameter("rotate", true, "Items may turn")},
      tight_job};
}

Generator runs_generator() {
  return {"runs",
          "A print run for snug strips, with 100 to 20,000 copies of each design",
          {whole_parameter("count", 12, 1, 10'000, "How many designs"),
           choice_parameter("media", {"roll", "sheet"}, "What the items go on"),
           switch_parameter("rotate", true, "Items may turn")},
          run_job};
}

}  // namespace snug
