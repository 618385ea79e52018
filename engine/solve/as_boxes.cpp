#include "engine/solve/as_boxes.hpp"

#include <algorithm>
#include <array>

#include "engine/solve/parts.hpp"
#include "engine/solve/solving.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/model/poses.hpp"

namespace snug {
namespace {

constexpr double kMostEffort = 100;
constexpr double kShareOfTime = 0.15;
constexpr std::string_view kName = "the parts' boxes";

/// The angles of a part that its box stands for, upright and turned.
using Angles = std::array<int, 2>;

bool may_find_nothing(const Job& job, Command command) {
  if (command == Command::Fit) return true;
  if (command == Command::Fill)
    return std::ranges::any_of(job.items, [&](const Item& item) { return required_copies(item, command) > 0; });
  return std::ranges::any_of(job.media,
                             [](const Medium& medium) { return medium.quantity || !medium.defects.empty(); });
}

Angles make_box(Item& item) {
  if (!item.shape) return {item.at ? item.at->rotation : 0, item.at ? item.at->rotation : 90};
  const std::vector<int> angles = item.at ? std::vector{item.at->rotation} : item.allowed_angles();
  const int upright = std::ranges::min(angles, {}, [](int angle) { return angle % 90; });
  const auto turned = std::ranges::find_if(angles, [&](int angle) { return std::abs(angle - upright) % 180 == 90; });
  item.value = item.worth();
  if (upright % 90 != 0) {
    Item trimmed = item;
    trimmed.bleed = Decimal();
    const Size box = poses_of({}, trimmed, {upright}).front().pose.box;
    item.width = Decimal::from_units(box.width, 6);
    item.height = Decimal::from_units(box.height, 6);
  } else if (upright % 180 != 0) {
    std::swap(item.width, item.height);
  }
  item.shape = nullptr;
  item.angles.clear();
  item.rotate = turned != angles.end();
  if (item.at) item.at = std::make_shared<const Pin>(Pin{item.at->x, item.at->y});
  return {upright, item.rotate ? *turned : upright};
}

/// Only its plan and why it stopped say anything about the job.
Result solve_boxes(Job job, Command command, const Options& options) {
  std::vector<Angles> angles;
  angles.reserve(job.items.size());
  for (Item& item : job.items) angles.push_back(make_box(item));
  job.gap.x = job.gap.y = std::max(job.gap.x, job.gap.y);
  Options brief = share_of(options, 1, kShareOfTime);
  brief.effort = std::min(options.effort.value_or(kMostEffort), kMostEffort);
  brief.explain = brief.statistics = false;
  Result result;
  try {
    result = solve(job, command, brief);
  } catch (const InputError&) {
    // The search for outlines has limits of its own, and says so itself if the options are at fault.
    return result;
  }
  for (PlannedNest& nest : result.plan.nests) {
    for (PlacedItem& placed : nest.placements) placed.rotation = angles[placed.item][placed.rotation == 0 ? 0 : 1];
  }
  return result;
}

}  // namespace

Result solve_with_boxes_in_reserve(const Job& job, Command command, const Options& options,
                                   Result (*search)(const Job&, Command, const Options&)) {
  if (options.method != "auto" || !may_find_nothing(job, command)) return search(job, command, options);
  Result boxes = solve_boxes(job, command, options);
  const bool enough = command == Command::Fit && boxes.has_layout();
  Result result =
      enough ? Result{job, command, Status::Unknown, boxes.stopped, boxes.method} : search(job, command, options);
  if (boxes.stopped >= Stopped::Time) result.stopped = std::max(result.stopped, boxes.stopped);
  if (!boxes.has_layout()) return result;
  if (result.status == Status::Infeasible)
    throw std::logic_error("a layout of boxes refutes the proof from " + result.bound_by);
  if (!enough && !result.bound) return result;
  Result reserve = result;
  reserve.reason.clear();
  reserve.found_by = kName;
  adopt_plan(reserve, std::move(boxes.plan));
  settle_stopped(reserve);
  const bool better = command == Command::Fill ? reserve.value > result.value : reserve.value < result.value;
  return better || !result.has_layout() ? reserve : result;
}

}  // namespace snug
