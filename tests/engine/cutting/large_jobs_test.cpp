#include <gmock/gmock.h>

#include "support/jobs.hpp"

namespace snug {
namespace {

TEST(Slices, ARollIsCutIntoNestsToSaveAStage) {
  const Job job = job_of(
      R"({"guillotine": true, "stages": 1, "media": [{"kind": "roll", "width": 1000}], "items": [{"width": 30, "height": 7, "quantity": 1000}]})");
  for (const Command command : {Command::Pack, Command::Strips})
    EXPECT_LE(solve(job, command, with_effort(30)).value.value(), number("217"));
}

TEST(Pins, ThousandsLeaveRoomForTheRest) {
  Job job = job_of(
      R"({"gap": 3, "media": [{"kind": "sheet", "width": 10000, "height": 10000}], "items": [{"width": 300, "height": 200, "quantity": 20}]})");
  for (int index = 0; index < 2500; ++index)
    job.items.emplace_back(item_of("pin" + std::to_string(index), 5, 5)).at =
        std::make_shared<const Pin>(Pin{Decimal::whole(index % 500 * 10), Decimal::whole(index / 500 * 10)});
  EXPECT_EQ(solve(job, Command::Fit, with_effort(100)).status, Status::Feasible);
}

TEST(Fit, ManySheetsWithoutWasteAreFoundWithAndWithoutAPin) {
  for (const bool pinned : {false, true}) {
    // A pinwheel around a square fills each sheet, and one more sheet takes the two halves.
    Job job;
    job.sheets = 2001;
    job.media = {{"sheet", false, number("10"), number("10")}};
    job.items = {item_of("arm", 7, 3, 8000), item_of("hub", 4, 4, 2000), item_of("left", 5, 10),
                 item_of("right", 5, 10)};
    if (pinned) job.items[2].at = std::make_shared<const Pin>();
    EXPECT_EQ(solve(job, Command::Fit, with_effort(2000)).status, Status::Feasible) << pinned;
  }
}

}  // namespace

}  // namespace snug
