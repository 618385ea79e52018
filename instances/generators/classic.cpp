#include <algorithm>
#include <array>

#include "instances/error.hpp"
#include "instances/generators/kinds.hpp"

namespace snug {
namespace {

struct Range {
  int least, most;
};

/// Of the width and the height. Martello and Vigo's classes draw 70% from their own type, and 10% from each other.
std::array<Range, 2> ranges_of_item(int number, Random& random) {
  if (number <= 6) {
    const Range range{1, std::array{10, 35, 100}[(number - 1) / 2]};
    return {range, range};
  }
  constexpr std::array<std::array<Range, 2>, 4> kTypes{
      {{{{66, 100}, {1, 50}}}, {{{1, 50}, {66, 100}}}, {{{50, 100}, {50, 100}}}, {{{1, 50}, {1, 50}}}}};
  const int draw = random.below(10);
  return kTypes[draw < 4 ? draw : number - 7];
}

Generated class_job(const Settings& settings, Random& random) {
  const int number = settings.whole("class");
  const int side = std::array{10, 30, 40, 100, 100, 300, 100, 100, 100, 100}[number - 1];
  SizeCounts sizes;
  for (int left = settings.whole("count"); left > 0; --left) {
    const auto [across, along] = ranges_of_item(number, random);
    const int width = random.between(across.least, across.most);
    ++sizes[{width, random.between(along.least, along.most)}];
  }
  const Medium medium = settings.word("media") == "roll" ? whole_roll(side) : whole_sheet(side, side);
  return {{{Unit::None}, {medium}, items_of(sizes, settings.on("rotate"))}};
}

Generated squares_job(const Settings& settings, Random& /*random*/) {
  const int count = settings.whole("count");
  SizeCounts sizes;
  Count area = 0;
  for (int side = 1; side <= count; ++side) {
    sizes[{side, side}] = 1;
    area += Count{side} * side;
  }
  int roomy = count;
  while (Count{roomy} * roomy < area) ++roomy;
  const int width = settings.whole("width") > 0 ? settings.whole("width") : roomy;
  const int height = settings.whole("height") > 0 ? settings.whole("height") : width;
  const bool roll = settings.word("media") == "roll";
  return {{{Unit::None}, {roll ? whole_roll(width) : whole_sheet(width, height)}, items_of(sizes, true)},
          roll ? Command::Pack : Command::Fill};
}

}  // namespace

Generator class_generator() {
  return {
      "class",
      "Bin packing: classes 1 to 6 of Berkey and Wang, 7 to 10 of Martello and Vigo",
      {whole_parameter("class", 1, 1, 10, "Which class"), whole_parameter("count", 20, 1, 100'000, "How many items"),
       choice_parameter("media", {"sheet", "roll"}, "The class's bins, or a strip of their width"),
       switch_parameter("rotate", false, "Items may turn")},
      class_job};
}

Generator squares_generator() {
  return {"squares",
          "One square of each side from 1 to the count",
          {whole_parameter("count", 10, 1, 10'000, "How many squares"),
           whole_parameter("width", 0, 0, 1'000'000, "Of the media; 0 is the smallest square that has their area"),
           whole_parameter("height", 0, 0, 1'000'000, "Of the sheet; 0 is the width"),
           choice_parameter("media", {"sheet", "roll"}, "Fill a sheet, or pack a roll")},
          squares_job};
}

}  // namespace snug
