#include "engine/output/ticket/cut_tables.hpp"

#include "engine/output/amounts.hpp"
#include "engine/output/pdf/fitted_text.hpp"
#include "engine/output/ticket/picture.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

std::string yield_of(const Job& job, const CutOff& part) {
  if (part.use == CutOff::Use::Item) return fmt::format("#{} {}", part.index + 1, job.items[part.index].id);
  if (part.use == CutOff::Use::Print) return "finished parts";
  if (part.use == CutOff::Use::Step) return fmt::format("to step {}", part.index + 1);
  return std::string(offcut_words(part));
}

/// Where the run's cuts start. Of many, the first few and the last.
std::string marks_of(const CutStep& step, const CutRun& run) {
  constexpr int kMostMarks = 5;
  std::vector<std::string> marks;
  for (int cut = run.first; cut <= run.last && size_of(marks) < kMostMarks; ++cut)
    marks.push_back(step.marks[cut].text());
  if (run.last - run.first >= kMostMarks) marks.back() = "… " + step.marks[run.last].text();
  return run.each.use == CutOff::Use::Shave ? "" : joined(marks, ", ");
}

}  // namespace

void list_steps(Flow& flow, const Job& job, const std::vector<CutStep>& steps) {
  std::vector<Flow::Line> lines;
  for (int index = 0; index < size_of(steps); ++index) {
    const CutStep& step = steps[index];
    const std::size_t first = lines.size();
    for (const CutRun& run : runs_of(step))
      lines.push_back({{"", "", "", run_text(run), yield_of(job, run.each), marks_of(step, run)}});
    if (const std::string rest = yield_of(job, step.rest);
        !rest.empty() || (job.bars && step.rest.use == CutOff::Use::Waste))
      lines.push_back({{"", "", "", "leaves " + step.rest.width.text(), rest, ""}});
    for (std::size_t line = first + 1; line < lines.size(); ++line) lines[line].goes_on = true;
    if (job.bars) continue;
    lines[first].cells[0] = std::to_string(index + 1);
    lines[first].cells[1] = piece_text(job, step, index);
    lines[first].cells[2] = verb_of(job, step);
  }
  flow.table({{"Step", job.bars ? Align::Left : Align::Right},
              {"Piece in hand"},
              {"Cut"},
              {"Cut off"},
              {"Gives", Align::Left, true},
              {job.bars ? "From the bar's end" : "From the piece's edge", Align::Left, true}},
             lines);
}

void draw_bar(Flow& flow, const Job& job, const PlannedNest& nest, double scale) {
  const Extent row = flow.take(8);
  const auto span = [&](Decimal from, Decimal length) {
    return Extent{row.low + Vec2{from.to_double() * scale, 0},
                  {row.low.x + (from + length).to_double() * scale, row.high.y}};
  };
  Canvas& canvas = flow.canvas();
  canvas.add("q 0.96 g 0.2 G 0.2 w");
  canvas.box(span({}, nest.length), "B");
  for (const PlacedItem& placed : nest.placements) {
    const Item& item = job.items[placed.item];
    const Extent box = span(placed.y, item.height);
    const std::string length = legible(item.height).text();
    canvas.add(colour_of_item(placed.item));
    canvas.box(box, "B 0 g");
    if (!write_within(canvas, {length, item.id}, box, 2.2, 3)) write_within(canvas, {length}, box, 1.5, 3);
  }
  canvas.add("Q");
}

}  // namespace snug
