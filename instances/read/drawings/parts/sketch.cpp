#include "instances/read/drawings/parts/sketch.hpp"

#include "instances/error.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/job.hpp"

namespace snug {
namespace {

constexpr Count kMostCurves = 1'000'000;
constexpr Count kMostSteps = 250'000'000;

}  // namespace

void Sketch::add(Figure figure) {
  if (figure.path.empty()) return;
  if (!is_within(figure.path, kLongestLength)) refuse("it reaches beyond 10^9");
  for (const Subpath& subpath : figure.path) curves_ += size_of(subpath.curves);
  if (curves_ > kMostCurves) refuse("the drawing has more than {} lines and curves", kMostCurves);
  figures_.push_back(std::move(figure));
}

std::string Sketch::place(Vec2 point, const Figure& figure) const {
  return fmt::format("x = {}, y = {}{}{}", rounded_text(point.x, 3), rounded_text(y_downwards ? -point.y : point.y, 3),
                     unit == Unit::None ? "" : fmt::format(" {}", name_of(unit)),
                     figure.source.empty() ? "" : " (" + figure.source + ")");
}

void Sketch::remark(const std::string& what, const std::string& place) {
  ++remarks_.try_emplace(what, place, 0).first->second.second;
}

std::vector<std::string> Sketch::notes() const {
  std::vector<std::string> all;
  for (const auto& [what, seen] : remarks_) {
    const auto& [first, count] = seen;
    all.push_back(fmt::format("{}: at {}{}", what, first, count > 1 ? fmt::format(", and {} more", count - 1) : ""));
  }
  return all;
}

void Sketch::charge(Count steps) {
  steps_ += steps;
  if (steps_ > kMostSteps) refuse("the drawing is too intricate to read; keep only its cut lines, or split it");
}

}  // namespace snug
