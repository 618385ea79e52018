#include "fallback/shapes/batches.hpp"

#include <cmath>

#include "fallback/shapes/overlap_search.hpp"

namespace snug {
namespace {

constexpr double kCopiesInBatch = 120;
constexpr Count kCopiesAtTheEnd = 150;

/// How many nests of this frame the parts would fill without any waste.
double nests_by_area(const ShapeProblem& problem, Size frame) {
  double area = 0;
  for (const Part& part : problem.parts)
    area += static_cast<double>(part.twice_area) / 2 * static_cast<double>(part.count);
  return area / static_cast<double>(frame.area());
}

/// A sheet, or a piece of the roll that is long enough for a batch.
Size batch_frame(const ShapeProblem& problem) {
  Size frame = problem.base.frame;
  if (!problem.base.trims_nests()) return frame;
  const double share = nests_by_area(problem, frame) * kCopiesInBatch / static_cast<double>(problem.copies());
  auto height = static_cast<Length>(std::min(1.0, 1.25 * share) * static_cast<double>(frame.height));
  for (const Pose& pose : problem.poses) height = std::max(height, 3 * pose.box.height);
  // A nest of the roll's own limit is better than a shorter one, if the search can still handle it.
  if (frame.height > 4 * height) frame.height = height;
  return frame;
}

void set_count(ShapeProblem& problem, int index, Count count) {
  Part& part = problem.parts[index];
  part.count = count;
  part.value = problem.base.goal == Goal::Value ? part.twice_area : 0;
  for (const int pose : part.poses) {
    problem.base.kinds[pose].value = part.value;
    problem.base.kinds[pose].count = pose == part.poses.front() ? count : 0;
  }
}

std::optional<Layout> searched(const ShapeProblem& problem, const ShapeSearch& search, double share, Budget& budget) {
  Incumbent best(problem.base);
  Budget slice = budget.share(share);
  search(problem, best, slice);
  budget.absorb(slice);
  return best.has_layout() && !best.layout().empty() ? std::optional(best.layout()) : std::nullopt;
}

}  // namespace

bool suits_batches(const ShapeProblem& problem) {
  const Count copies = problem.copies();
  if (problem.base.goal == Goal::Value || !problem.pinned.empty() || copies < 8 * size_of(problem.parts)) return false;
  const bool many_nests = nests_by_area(problem, problem.base.frame) >= 5 && copies > kCopiesAtTheEnd;
  return many_nests || (copies > kMostOverlapCopies && nests_by_area(problem, batch_frame(problem)) >= 3);
}

void pack_in_batches(const ShapeProblem& problem, const ShapeSearch& search, Incumbent& best, Budget& budget) {
  ShapeProblem rest = problem;
  ShapeProblem batch = problem;
  batch.base.goal = Goal::Value;
  batch.base.nests = 1;
  batch.base.frame = batch_frame(problem);
  Layout layout;
  const auto nests_left = [&] { return nests_by_area(rest, batch.base.frame); };
  while (rest.copies() > kCopiesAtTheEnd && nests_left() > 1.5) {
    // The first nests are repeated most, so they get most of the work.
    const double share = rest.copies() < 8 * size_of(rest.parts) ? 0.1 : 0.4;
    for (int part = 0; part < size_of(rest.parts); ++part)
      set_count(batch, part, static_cast<Count>(std::ceil(static_cast<double>(rest.parts[part].count) / nests_left())));
    std::optional<Layout> found = searched(batch, search, share, budget);
    if (!found || budget.signal() != Halt::None) return;
    Nest& nest = layout.emplace_back(std::move(found->front()));
    std::vector<Count> used(rest.parts.size());
    for (const Placement& placed : nest.placements) ++used[problem.poses[placed.kind].part];
    nest.repeat = kUnboundedCount;
    for (int part = 0; part < size_of(used); ++part) {
      if (used[part] > 0) nest.repeat = std::min(nest.repeat, rest.parts[part].count / used[part]);
    }
    for (int part = 0; part < size_of(used); ++part)
      set_count(rest, part, rest.parts[part].count - used[part] * nest.repeat);
  }
  if (rest.copies() > 0) {
    rest.base.goal = Goal::Material;
    const std::optional<Layout> last = searched(rest, search, 0.8, budget);
    if (!last) return;
    layout.insert(layout.end(), last->begin(), last->end());
  }
  best.offer(std::move(layout), "repeated nests");
}

}  // namespace snug
