#include <gmock/gmock.h>

#include "engine/output/cutting/offcuts.hpp"
#include "instances/job/costs.hpp"
#include "instances/job/cutting.hpp"
#include "support/jobs.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Stockroom : public testing::Test, public Scratch {};

bool overlap(const PlacedBox& a, const PlacedBox& b) {
  return a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;
}

TEST_F(Stockroom, TheOffcutIsLeftAtWhicheverEndIsLarger) {
  for (const std::string cuts : {"", " --guillotine", " --stages 2"}) {
    const std::string command = "snug pack --item 150x95x8 --min-offcut 150" + cuts;
    EXPECT_THAT(run(command + " --sheet 3000x200").out, HasSubstr("2400 × 200 mm, from sheet 1")) << cuts;
    EXPECT_THAT(run(command + " --sheet 200x3000").out, HasSubstr("200 × 2400 mm, from sheet 1")) << cuts;
  }
}

TEST(Offcuts, TheOtherSheetsTakeWhatTheyCanOfTheLast) {
  for (const int seed : seeds(6)) {
    // One sheet holds the pieces that it was cut into, and the other need only take the long one.
    Random random(seed);
    Job job = planted_job(random, 40, 7);
    job.media[0].quantity.reset();
    const Medium& sheet = job.media[0];
    job.items.push_back({"long", sheet.width, Decimal::whole(8)});
    job.min_offcut = {Decimal::whole(1), Decimal::whole(1)};
    const std::vector<PlacedBox> offcuts =
        offcuts_of(job, solve(job, Command::Pack, with_effort(300)).plan.nests.back());
    ASSERT_FALSE(offcuts.empty());
    const Decimal area = (offcuts[0].right - offcuts[0].left) * (offcuts[0].top - offcuts[0].bottom);
    EXPECT_GE(area, sheet.width * (*sheet.length - Decimal::whole(9))) << text_of(job);
  }
}

TEST(Offcuts, AreClearOfTheItemsAndOfEachOther) {
  for (const int seed : seeds(12)) {
    Random random(seed);
    Job job = shop_job(random, 5, 3, seed % 4 == 0);
    job.guillotine = seed % 2 == 0;
    if (seed % 3 != 0) job.bleed = Decimal::whole(7);
    job.min_offcut = {Decimal::whole(20), Decimal::whole(20)};
    for (const PlannedNest& nest : solve(job, Command::Pack, with_effort(2)).plan.nests) {
      std::vector<PlacedBox> taken;
      taken.reserve(nest.placements.size());
      for (const PlacedItem& placed : nest.placements) taken.push_back(finished(job, box_of(job, placed)));
      for (const PlacedBox& offcut : offcuts_of(job, nest)) {
        EXPECT_TRUE(offcut.left >= Decimal() && offcut.bottom >= Decimal() && offcut.top <= nest.length &&
                    offcut.right <= job.media[0].width);
        EXPECT_TRUE(std::ranges::all_of(taken, [&](const PlacedBox& box) {
          return box.right + job.gap.x <= offcut.left || offcut.right + job.gap.x <= box.left ||
                 box.top + job.gap.y <= offcut.bottom || offcut.top + job.gap.y <= box.bottom;
        })) << text_of(job);
        for (const PlacedItem& placed : nest.placements)
          EXPECT_FALSE(overlap(box_of(job, placed), offcut)) << text_of(job);
        taken.push_back(offcut);
      }
    }
  }
}

TEST_F(Stockroom, TheNextJobTakesTheOffcutsAndPassesOnWhatItLeaves) {
  ASSERT_EQ(
      run("snug pack --sheet 1000x2000:defect=100,1500,50,50 --item 1000x800:material=oak --gap 4 --min-offcut 300 "
          "--offcuts first.json")
          .status,
      0);
  EXPECT_THAT(read("first.json"),
              AllOf(HasSubstr(R"("width": 1000, "height": 1196, "quantity": 1, "cost": 0, "material": "oak")"),
                    HasSubstr(R"("x": 100, "y": 696)")));
  const std::string next =
      "snug pack --sheet 1000x2000 --stock first.json --min-offcut 300 --offcuts next.json --item ";
  const Outcome oak = run(next + "900x600:material=oak");
  EXPECT_THAT(oak.out, HasSubstr("1 sheet of 1000 × 1196 mm (oak)"));
  EXPECT_EQ(oak.err, "Wrote next.json\n");
  EXPECT_THAT(read("next.json"), Not(HasSubstr("1000x1196")));
  EXPECT_THAT(run(next + "900x600:material=ash").out, HasSubstr("with 2 m² of new material"));
  EXPECT_THAT(read("next.json"), HasSubstr("1000x1196"));
  EXPECT_THAT(run("snug pack --item 1x1 --stock first.json --min-offcut 9 --offcuts first.json").err,
              HasSubstr("this is an input"));
  EXPECT_THAT(run("snug pack --item 1x1 --sheet 9x9 --offcuts a.json").err, HasSubstr("--min-offcut"));
}

TEST_F(Stockroom, AnOffcutHasNoBleedOnIt) {
  const std::string job = "snug pack --sheet 100x300 --item 94x94 --bleed 3 --guillotine --min-offcut ";
  EXPECT_THAT(run(job + "100x200 --offcuts rack.json").out,
              AllOf(HasSubstr("leaves 203 (offcut once trimmed)"), HasSubstr("100 × 200 mm, from sheet 1")));
  EXPECT_THAT(read("rack.json"), HasSubstr(R"("width": 100, "height": 200)"));
  EXPECT_THAT(run(job + "100x201").out, AllOf(HasSubstr("No offcut is large"), Not(HasSubstr("(offcut"))));
}

TEST_F(Stockroom, AnOffcutEndsWhereDefectsLeaveNothingWorthKeeping) {
  const std::string job = "snug fit --sheet 100x300 --item 100x100:at=0,0 --guillotine --min-offcut 50 --defect ";
  EXPECT_THAT(run(job + "0,100,100,200").out, AllOf(HasSubstr("No offcut is large"), Not(HasSubstr("(offcut"))));
  EXPECT_THAT(run(job + "10,110,80,180").out, HasSubstr("No offcut is large"));
  EXPECT_THAT(run(job + "10,160,80,130").out, HasSubstr("100 × 60 mm, from sheet 1"));
  EXPECT_THAT(run(job + "40,190,20,20").out,
              AllOf(HasSubstr("leaves 200 (offcut)"), HasSubstr("100 × 200 mm with 1 defect, from sheet 1")));
  ASSERT_EQ(run(job + "40,190,20,20 -o a.svg").status, 0);
  EXPECT_THAT(read("a.svg"), AllOf(HasSubstr("Defect"), HasSubstr(R"(fill="none" stroke="#2f9e44")")));
}

/// The box around every place at whole numbers where the least offcut lies in the piece, clear of the defects.
std::vector<Decimal> sound_sides(const Job& job, int side) {
  std::vector<Decimal> sides;
  const auto [width, height] = *job.min_offcut;
  for (int place = 0; place < 2 * side * side; ++place) {
    const Decimal x = Decimal::whole(place / 2 % side);
    const Decimal y = Decimal::whole(place / 2 / side);
    const PlacedBox box{x, y, x + (place % 2 == 0 ? width : height), y + (place % 2 == 0 ? height : width)};
    const auto spoils = [&](const Defect& flaw) {
      return overlap(box, {flaw.x, flaw.y, flaw.x + flaw.width, flaw.y + flaw.height});
    };
    if (std::max(box.right, box.top) > Decimal::whole(side) || std::ranges::any_of(job.media[0].defects, spoils))
      continue;
    if (sides.empty()) sides = {box.left, box.bottom, box.right, box.top};
    sides = {std::min(sides[0], x), std::min(sides[1], y), std::max(sides[2], box.right), std::max(sides[3], box.top)};
  }
  return sides;
}

TEST(Offcuts, AgreeWithBruteForceAmongDefects) {
  for (const int seed : seeds(200)) {
    Random random(seed);
    const auto length = [&](int least, int most) { return Decimal::whole(random.between(least, most)); };
    const Decimal side = Decimal::whole(12);
    Job job;
    job.media = {{"sheet", false, side, side}};
    job.min_offcut = {length(2, 7), length(2, 7)};
    for (int left = 1 + seed % 6; left > 0; --left)
      job.media[0].defects.push_back({length(0, 11), length(0, 11), length(1, 6), length(1, 6)});
    const CutTrace trace{.pieces = {{{{}, {}, side, side}, true}}};
    std::vector<Decimal> sides;
    for (const auto& [piece, box] : clean_parts(job, {}, trace)) sides = {box.left, box.bottom, box.right, box.top};
    EXPECT_EQ(sides, sound_sides(job, 12)) << text_of(job);
  }
}

TEST_F(Stockroom, RipsFollowTheGrainOfAnOffcutThatIsWiderThanLong) {
  const std::string saw = " --no-rotate --min-offcut 100 --stages 2 ";
  ASSERT_EQ(run("snug pack --sheet 1200x2400 --item 1200x1800" + saw + "--offcuts a.json").status, 0);
  EXPECT_THAT(run("snug pack --stock a.json --item 200x600x2 --first-cut rip" + saw + "--offcuts b.json").out,
              AllOf(HasSubstr("Rip the sheet: 2 × 200"), HasSubstr("rips from its left")));
  EXPECT_THAT(read("b.json"), AllOf(HasSubstr(R"("width": 800, "height": 600)"), HasSubstr(R"("rip": "vertical")")));
  EXPECT_THAT(run("snug convert --sheet 800x600:rip=vertical --item 1x1 --first-cut rip").out,
              HasSubstr(R"("first_cut": "vertical")"));
  EXPECT_THAT(run("snug pack --sheet 2400x1200 --stock a.json --item 9x9 --first-cut rip").err,
              HasSubstr(R"(cross the grain of "offcut 1200x600")"));
}

TEST_F(Stockroom, StockThatCannotServeIsRefusedByName) {
  ASSERT_EQ(run("snug pack --sheet 100x300 --item 100x100 --min-offcut 50 -o r.json").status, 0);
  EXPECT_THAT(run("snug pack --stock r.json --item 9x9").err, HasSubstr("snug render r.json --offcuts FILE.json"));
  ASSERT_EQ(run("snug render r.json --offcuts sheets.json").status, 0);
  EXPECT_THAT(run("snug pack --stock sheets.json --item 9x9").out, HasSubstr("1 sheet of 100 × 200 mm"));
  ASSERT_EQ(run("snug pack --bar 900 --item 100 --min-offcut 50 --offcuts bars.json").status, 0);
  for (const auto& [flags, message] :
       {std::pair{"--bar 900 --item 9", "sheets.json: it holds sheets, which cannot serve a job on bars"},
        {"--roll 100 --item 9x9", "sheets.json: it holds sheets, which cannot serve a job on rolls"},
        {"--stock bars.json --item 9x9", "bars.json: it holds bars, which cannot serve a job on sheets"}})
    EXPECT_THAT(run(std::string("snug pack --stock sheets.json ") + flags).err, HasSubstr(message));
  EXPECT_THAT(run("snug pack --sheet 99x99 --stock bars.json --item 9x9").err, HasSubstr("it holds bars"));
}

/// The least cost of bars for the pieces, by trying every subset on every bar.
Count cheapest_bars(const Job& job, const std::vector<Decimal>& pieces) {
  std::vector<Count> least(std::size_t{1} << pieces.size(), 1'000'000);
  least[0] = 0;
  for (std::size_t set = 1; set < least.size(); ++set) {
    for (std::size_t part = set; part > 0; part = (part - 1) & set) {
      Decimal length = job.margin.bottom + job.margin.top - job.gap.y;
      for (std::size_t piece = 0; piece < pieces.size(); ++piece)
        length += (pieces[piece] + job.gap.y) * (part >> piece & 1U);
      for (const Medium& bar : job.media) {
        const auto cost = static_cast<Count>(job.media.size() == 1 ? 1 : bar.length->units(0, Round::Down));
        if (length <= bar.length) least[set] = std::min(least[set], cost + least[set - part]);
      }
    }
  }
  return least.back();
}

TEST(Bars, AgreeWithBruteForce) {
  for (const int seed : seeds(16)) {
    Random random(seed);
    Job job;
    job.bars = true;
    job.gap.y = Decimal::whole(random.below(4));
    job.margin.bottom = job.margin.top = Decimal::whole(random.below(3));
    for (int left = 1 + seed % 3; left > 0; --left)
      job.media.push_back({std::to_string(left), false, bar_width(), Decimal::whole(random.between(60, 120))});
    std::vector<Decimal> pieces;
    for (int left = 4; left > 0; --left) {
      const Item& item =
          job.items.emplace_back(item_of(std::to_string(left), 1, random.between(10, 55), random.between(1, 2), false));
      pieces.insert(pieces.end(), *item.quantity, item.height);
    }
    const Result result = solve(job, Command::Pack, with_effort(2000));
    EXPECT_EQ(result.status, Status::Optimal) << text_of(job);
    EXPECT_EQ(result.value, Decimal::whole(cheapest_bars(job, pieces))) << text_of(job);
  }
}

TEST_F(Stockroom, BarsAreSpokenOfAsLengths) {
  const std::string command = "snug pack --bar 3m:cost=2/m --kerf 3 --margin 10 --item 900x7:id=post --min-offcut 500";
  EXPECT_THAT(
      run(command + " -o r.json -o r.svg --report r.pdf --offcuts rack.json").out,
      AllOf(HasSubstr("7 pieces from 3 bars of 3000 mm, 70.0% used, at a cost of 18.00"),
            HasSubstr(R"(Bar 1, cut 2 times: trim 7, 3 × 900 "post"; leaves 281)"), HasSubstr("2087 mm, from bar 2")));
  EXPECT_EQ(run("snug verify r.json").status, 0);
  EXPECT_THAT(run("snug pack --stock rack.json --item 80 --unit in").out,
              HasSubstr("1 piece from 1 bar of 82.1654 in"));
  EXPECT_THAT(run("snug pack --bar 100 --item 101").out, HasSubstr("is longer than the bar"));
  EXPECT_THAT(run("snug fit --bar 100 --item 50x2 --kerf 1").out, HasSubstr("need 101 mm with their cuts"));
  EXPECT_THAT(run(command + " -o r.dxf").err, HasSubstr("bars have no"));
  EXPECT_THAT(run(command + " --bleed 1").err, HasSubstr("no bleed"));
  EXPECT_THAT(run(command + " --sheet 9x9").err, HasSubstr("goes with no --sheet"));
}

TEST_F(Stockroom, AListOfLengthsIsForBars) {
  write("frame.csv", "Name;Length (m);Qty;Section\nrail;1,85;3;45x95\n;0,9;2;45x45\nTotal;7,35;5;\n");
  EXPECT_THAT(run("snug pack frame.csv --bar 6000").out,
              AllOf(HasSubstr("5 pieces from 2 bars"), HasSubstr(R"((45x95): 3 × 1850 "rail"; leaves 450)")));
  EXPECT_THAT(run("snug pack frame.csv --sheet 6000x100").err, HasSubstr("give --bar LENGTH"));
  write("bare.txt", "1850\t3\n900\t2\n");
  EXPECT_THAT(run("snug pack bare.txt --columns length,quantity --bar 8m").out, HasSubstr("5 pieces from 1 bar"));
  write("boards.csv", "Length,Width\n900,95\n");
  EXPECT_THAT(run("snug pack boards.csv --bar 6000").err, HasSubstr("bars take lengths alone"));
  EXPECT_THAT(run("snug pack boards.csv --bar 6000 --columns width=,material=Width").out, HasSubstr("Bar 1 (95)"));
}

TEST(Costs, TakeALengthOrAnArea) {
  const Medium roll{"", true, number("1370")};
  const Medium sheet{"", false, number("1220"), number("2440")};
  EXPECT_EQ(parse_cost("4.5/m", roll, {}), number("0.0045"));
  EXPECT_EQ(parse_cost("4.5/m²", roll, {}), number("0.006165"));
  EXPECT_EQ(parse_cost("10/m2", sheet, {}), number("29.768"));
  EXPECT_EQ(parse_cost("3/yd", roll, {Unit::Inch}), number("0.083333333"));
  EXPECT_EQ(parse_cost("2/sq ft", {"", false, number("48"), number("96")}, {Unit::Inch}), number("64"));
  EXPECT_THAT(refusal([&] { parse_cost("4/m", sheet, {}); }), HasSubstr("by its area"));
  EXPECT_THAT(refusal([&] { parse_cost("4/kg", roll, {}); }), HasSubstr("\"/kg\" is not known"));
  EXPECT_THAT(refusal([&] { parse_cost("4/m", roll, {Unit::None}); }), HasSubstr("no unit"));
  EXPECT_EQ(job_of(R"({"media": [{"kind": "roll", "width": 9, "cost": "2/m"}]})").media[0].cost, number("0.002"));
}

TEST_F(Stockroom, TermsOfCuttingThatClashAreRefused) {
  const std::string job = " --sheet 100x200 --item 10x10 ";
  EXPECT_THAT(run("snug convert" + job + "--first-cut rip").out, HasSubstr(R"("first_cut": "vertical")"));
  EXPECT_THAT(run("snug convert --sheet 200x100 --item 1x1 --first-cut rip").out, HasSubstr("horizontal"));
  EXPECT_THAT(run("snug pack" + job + "--first-cut rib").err, HasSubstr("did you mean \"rip\""));
  EXPECT_THAT(run("snug strips" + job + "--first-cut rip").err, HasSubstr("across the width first"));
  EXPECT_THAT(run("snug pack" + job + "--first-cut rip --stages 2 --max-setups 1").err, HasSubstr("not both"));
  EXPECT_THAT(run("snug pack" + job + "--gap 2 --kerf 3").err, HasSubstr("more than the gap"));
  EXPECT_THAT(run("snug pack" + job + "--gap 2 --bleed 1 --guillotine").err, HasSubstr("--kerf 0"));
}

}  // namespace
}  // namespace snug
