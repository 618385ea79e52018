#include "instances/read/drawings/parts/parts.hpp"

#include <array>
#include <set>

#include "instances/read/drawings/parts/frames.hpp"
#include "instances/read/drawings/parts/joining.hpp"
#include "instances/read/drawings/parts/regions.hpp"
#include "instances/read/drawings/parts/shared_lines.hpp"
#include "instances/read/drawings/parts/silhouettes.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostPensNamed = 8;

/// A pen that marks by its name draws the outlines if no other draws any line.
void promote_marks(Sketch& sketch) {
  for (int figure = 0; figure < size_of(sketch.figures()); ++figure) {
    if (sketch.use_of(figure) > PenUse::Mark && sketch.figures()[figure].form == Mark::Form::Curves) return;
  }
  for (int pen = 0; pen < size_of(sketch.pens()); ++pen) {
    if (sketch.uses()[pen] == PenUse::Mark && !chosen_use(sketch.pens()[pen], sketch.choices))
      sketch.uses()[pen] = PenUse::Shallow;
  }
}

std::string some_of(const std::set<std::string>& names) {
  std::vector<std::string> first(names.begin(), names.end());
  if (first.size() <= kMostPensNamed) return joined(first, ", ");
  first.resize(kMostPensNamed - 2);
  return fmt::format("{} and {} more", joined(first, ", "), names.size() - first.size());
}

}  // namespace

DrawnParts find_parts(Sketch& sketch) {
  promote_marks(sketch);
  Tracing tracing(sketch);
  join_lines(tracing);
  std::vector<Vec2> stock = remove_frames(tracing);
  Regions found = find_regions(tracing);
  if ((!sketch.first_release || found.regions.empty()) && divide_at_shared_lines(tracing, found.regions))
    found = find_regions(tracing);
  if (add_silhouettes(tracing, found.regions)) found = find_regions(tracing);
  if (!found.fault.empty()) refuse("{}", found.fault);
  for (const auto& [what, place] : found.remarks) sketch.remark(what, place);
  for (const int index : found.doubles) {
    const Circuit& contour = tracing.contours[index];
    sketch.remark("a contour that is drawn twice was read once", sketch.place(contour.path.start(), contour.figure));
    tracing.spend(contour);
  }
  return {carry_marks(tracing, found.regions), std::move(stock)};
}

std::vector<std::string> pen_notes(Sketch& sketch, const std::vector<DrawnPart>& parts) {
  constexpr std::array<std::string_view, 4> kVerbs{"Cut", "Only marked", "Printed or engraved", "Left out"};
  std::array<std::set<std::string>, 4> by_use;
  std::set<std::string> carried;
  for (const DrawnPart& part : parts) {
    for (const Mark& mark : part.linework.marks) {
      const Pen& pen = part.linework.pens[mark.pen];
      const int use = mark.role == Mark::Role::Print ? 2 : mark.role == Mark::Role::Trace ? 1 : 0;
      by_use[use].insert(*carried.insert(pen.is_plain() ? "the outer edge" : pen_name(pen)).first);
    }
  }
  for (int figure = 0; figure < size_of(sketch.figures()); ++figure) {
    const Pen& pen = sketch.pen_of(figure);
    if (!pen.is_plain() && !sketch.figures()[figure].image && !carried.contains(pen_name(pen)))
      by_use.back().insert(pen_name(pen));
  }
  std::vector<std::string> clauses;
  for (std::size_t use = 0; use < by_use.size(); ++use) {
    if (!by_use[use].empty()) clauses.push_back(fmt::format("{}: {}", kVerbs[use], some_of(by_use[use])));
  }
  std::vector<std::string> notes;
  if (clauses.size() > 1 || by_use.front().size() > 1)
    notes.push_back(fmt::format("--cut, --mark and --omit choose among its pens. {}", joined(clauses, ". ")));
  for (const std::vector<std::string>* words : {&sketch.choices.cut, &sketch.choices.mark, &sketch.choices.omit}) {
    for (const std::string& word : *words) {
      if (std::ranges::none_of(sketch.pens(), [&](const Pen& pen) { return is_chosen(pen, {word}); }))
        notes.push_back(fmt::format("it has no layer, colour or ink \"{}\"", word));
    }
  }
  return notes;
}

}  // namespace snug
