#include "fallback/papers/shapes/graph/filters.hpp"

#include "instances/fitting/pockets.hpp"
#include "instances/geometry/growing.hpp"

namespace snug {
namespace {

/// Parts are grown by this much, so that those which touch, or were rounded apart, close a region.
constexpr Length kSeal = 4;
constexpr int kMostKnapsackSteps = 2000;

/// With what the seal may have taken from it.
double generous_area(const Polygon& pocket) {
  double area = static_cast<double>(twice_area(pocket)) / 2;
  const auto add_rim = [&](const Contour& contour) {
    for (int i = 0; i < size_of(contour); ++i) {
      const Point edge = contour[(i + 1) % contour.size()] - contour[i];
      area += 4.0 * kSeal * static_cast<double>(std::abs(edge.x) + std::abs(edge.y));
    }
  };
  add_rim(pocket.outer);
  std::ranges::for_each(pocket.holes, add_rim);
  return area * (1 + 1e-12);
}

}  // namespace

const NodeFilter::Probe& NodeFilter::probe(int shape) {
  const auto [entry, fresh] = probes_.try_emplace(shape);
  if (fresh) {
    const Polygon& polygon = space_.no_fits.polygon(shape);
    const Contour& piece = *std::ranges::max_element(space_.no_fits.pieces(shape, space_.budget), {},
                                                     [](const Contour& convex) { return twice_area(convex); });
    const Point sum = piece[0] + piece[piece.size() / 3] + piece[2 * piece.size() / 3];
    entry->second = {grown(polygon, kSeal, Round::Up), {sum.x / 3, sum.y / 3}};
    space_.budget.spend(3 * kMicro * size_of(polygon.outer));
  }
  return entry->second;
}

NodeFilter::Survey NodeFilter::survey(const Partial& partial) {
  const ShapeProblem& problem = space_.problem;
  std::vector<Polygon> solids;
  for (const Occupant& occupant : space_.no_fits.fixtures(false)) solids.push_back(probe(occupant.shape).solid);
  for (const Placement& placed : partial.nest().placements) {
    solids.push_back(moved(probe(placed.kind).solid, {placed.x, placed.y}));
  }
  for (const Polygon& solid : solids) space_.budget.spend(700 * size_of(solid.outer));
  const Point rim{problem.overhang, problem.overhang};
  const std::vector<Polygon> pockets =
      pockets_in({Point{} - rim, Point{problem.base.frame.width, partial.limit} + rim}, solids);
  Survey survey{{}, std::vector<std::vector<int>>(problem.parts.size())};
  for (int index = 0; index < size_of(pockets); ++index) survey.areas.push_back(generous_area(pockets[index]));
  std::vector<bool> living(pockets.size());
  for (int part = 0; part < size_of(problem.parts); ++part) {
    // Each connected part of a domain has a vertex, and a point inside the part then shows the region.
    Contour points;
    for (const int pose : problem.parts[part].poses) {
      for (const Stretch& stretch : partial.domains[pose].boundary()) {
        points.push_back(stretch.at(stretch.begin) + probe(pose).inside);
      }
    }
    for (int index = 0; index < size_of(pockets); ++index) {
      if (survey.areas[index] < space_.area(part)) continue;
      const auto inside = [&](Point point) {
        space_.budget.spend(30 + 2 * size_of(pockets[index].outer));
        return covers(pockets[index], point);
      };
      if (std::ranges::none_of(points, inside)) continue;
      survey.homes[part].push_back(index);
      living[index] = true;
    }
    space_.budget.spend(40 * size_of(points));
  }
  for (int index = 0; index < size_of(pockets); ++index)
    (living[index] ? survey.living : survey.dead) += survey.areas[index];
  return survey;
}

double NodeFilter::dead_area(const Partial& partial) { return survey(partial).dead; }

/// The least limit at which each part that is needed has somewhere to go.
Length NodeFilter::limit_for_domains(const Partial& partial) const {
  const ShapeProblem& problem = space_.problem;
  Length limit = partial.limit;
  for (int part = 0; part < size_of(problem.parts); ++part) {
    const std::vector<int>& poses = problem.parts[part].poses;
    const auto closed = [&](int pose) { return partial.domains[pose].empty(); };
    if (space_.needed(partial, part) == 0 || !std::ranges::all_of(poses, closed)) continue;
    Length least = problem.base.frame.height + 1;
    for (const int pose : poses) {
      const FreeRegion& region = partial.regions[pose];
      if (!region.empty()) least = std::min(least, region.lowest() + problem.poses[pose].box.height);
    }
    limit = std::max(limit, least);
  }
  return limit;
}

/// The multiple knapsack problem of the parts' areas and the regions'. It says yes if it cannot tell soon.
bool NodeFilter::areas_fit(const Partial& partial, Survey& survey) {
  std::vector<int> copies;
  for (int part = 0; part < size_of(survey.homes); ++part)
    copies.insert(copies.end(), space_.needed(partial, part), part);
  std::ranges::stable_sort(copies, {}, [&](int part) {
    return std::pair{survey.homes[part].size(), -space_.area(part)};
  });
  std::vector<int> choices(copies.size() + 1, -1);
  int next = 0;
  for (int step = 0; step < kMostKnapsackSteps && next >= 0 && next < size_of(copies); ++step) {
    const int part = copies[next];
    const std::vector<int>& homes = survey.homes[part];
    int& choice = choices[next];
    if (choice >= 0) survey.areas[homes[choice]] += space_.area(part);
    // Equal copies take their regions in order.
    choice = choice < 0 && next > 0 && copies[next - 1] == part ? choices[next - 1] : choice + 1;
    while (choice < size_of(homes) && survey.areas[homes[choice]] < space_.area(part)) ++choice;
    if (choice < size_of(homes)) {
      survey.areas[homes[choice]] -= space_.area(part);
      choices[++next] = -1;
    } else {
      --next;
    }
    space_.budget.spend(30);
  }
  return next >= 0;
}

std::optional<Length> NodeFilter::objection(const Partial& partial) {
  if (const Length limit = limit_for_domains(partial); limit > partial.limit) return limit;
  if (kind_ == "empty-domain") return std::nullopt;
  const ShapeProblem& problem = space_.problem;
  double area = 0;
  Length shortest = problem.base.frame.height;
  for (int part = 0; part < size_of(problem.parts); ++part) {
    if (space_.needed(partial, part) == 0) continue;
    area += space_.area(part) * static_cast<double>(space_.needed(partial, part));
    for (const int pose : problem.parts[part].poses) shortest = std::min(shortest, problem.poses[pose].box.height);
  }
  if (area == 0) return std::nullopt;
  Survey regions = survey(partial);
  if (area <= regions.living && (kind_ == "dead-regions" || areas_fit(partial, regions))) return std::nullopt;
  // A mere sliver more would be another dead region.
  const double missing = (area - regions.living) / static_cast<double>(problem.base.frame.width + 2 * problem.overhang);
  return partial.limit + 1 + std::max(static_cast<Length>(std::clamp(missing, 0.0, 1e18)), shortest / 4);
}

}  // namespace snug
