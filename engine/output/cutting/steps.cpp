#include "engine/output/cutting/steps.hpp"

#include <map>
#include <set>
#include <tuple>

#include "engine/output/amounts.hpp"
#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/nest_text.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

class StepMaker {
 public:
  StepMaker(const Job& job, const PlannedNest& nest)
      : job_(job),
        trace_(trace_cuts(job, nest)),
        offcuts_(clean_parts(job, nest, trace_)),
        kinds_(trace_.pieces.size()) {
    for (const CutPiece& piece : trace_.pieces) {
      const Item* item = piece.edges.item;
      if (item != nullptr && is_print(*item)) prints_[{item->width, item->height}].insert(item);
    }
  }

  CuttingSteps steps() {
    if (trace_.cuts.empty()) return {};
    list_pieces_in_hand();
    // Two pieces are cut alike only if their parts are, so those come first.
    for (int place = size_of(in_hand_) - 1; place >= 0; --place) classify(in_hand_[place]);
    CuttingSteps all;
    std::vector<int> numbers(distinct_.size(), -1);
    for (InHand& held : in_hand_) {
      const int kind = kinds_[held.piece];
      if (numbers[kind] < 0) {
        numbers[kind] = size_of(all.steps);
        all.steps.push_back(std::move(distinct_[kind]));
      }
      ++all.steps[numbers[kind]].pieces;
      all.passes.push_back({numbers[kind], std::move(held.cuts)});
    }
    const auto renumber = [&](CutOff& part) {
      part.index = part.use == CutOff::Use::Step ? numbers[part.index] : part.index;
    };
    for (CutStep& step : all.steps) {
      std::ranges::for_each(step.cuts, renumber);
      renumber(step.rest);
    }
    all.cuts = std::move(trace_.cuts);
    return all;
  }

 private:
  struct InHand {
    int piece = 0, depth = 0;
    std::vector<int> cuts, parts;  // the last part is what is left
  };

  /// Each after all that take fewer steps to come by.
  void list_pieces_in_hand() {
    in_hand_.emplace_back();
    for (std::size_t next = 0; next < in_hand_.size(); ++next) {
      InHand held = in_hand_[next];
      const bool vertical = trace_.cuts[trace_.pieces[held.piece].cut].vertical;
      int rest = held.piece;
      for (; is_cut(rest) && trace_.cuts[trace_.pieces[rest].cut].vertical == vertical;
           rest = trace_.pieces[rest].high) {
        held.cuts.push_back(trace_.pieces[rest].cut);
        held.parts.push_back(trace_.pieces[rest].low);
      }
      held.parts.push_back(rest);
      for (const int part : held.parts) {
        if (is_cut(part)) in_hand_.push_back({part, held.depth + 1});
      }
      in_hand_[next] = std::move(held);
    }
  }

  [[nodiscard]] bool is_print(const Item& item) const { return item.artwork || job_.bleed_of(item) > Decimal(); }
  [[nodiscard]] bool is_cut(int piece) const { return trace_.pieces[piece].cut >= 0; }

  [[nodiscard]] CutOff cut_off(int index, bool vertical) const {
    const CutPiece& piece = trace_.pieces[index];
    const Decimal width = piece.edges.high(vertical) - piece.edges.low(vertical);
    if (is_cut(index)) return {legible(width), CutOff::Use::Step, kinds_[index]};
    const Item* item = piece.edges.item;
    if (item != nullptr && is_print(*item) && prints_.at({item->width, item->height}).size() > 1)
      return {legible(width), CutOff::Use::Print};
    if (item != nullptr) return {legible(width), CutOff::Use::Item, static_cast<int>(item - job_.items.data())};
    if (width <= Decimal()) return {legible(width + blade_of(job_, vertical)), CutOff::Use::Shave};
    const auto offcut = offcuts_.find(index);
    if (offcut == offcuts_.end()) return {legible(width), CutOff::Use::Waste};
    const auto sides = [](const PlacedBox& box) { return std::tie(box.left, box.bottom, box.right, box.top); };
    return {legible(width),
            sides(offcut->second) == sides(piece.edges) ? CutOff::Use::Offcut : CutOff::Use::RoughOffcut};
  }

  void classify(const InHand& held) {
    const PlacedBox& edges = trace_.pieces[held.piece].edges;
    CutStep step{legible(edges.right - edges.left), legible(edges.top - edges.bottom),
                 trace_.cuts[held.cuts.front()].vertical};
    for (std::size_t index = 0; index < held.cuts.size(); ++index) {
      step.cuts.push_back(cut_off(held.parts[index], step.vertical));
      step.marks.push_back(legible(trace_.cuts[held.cuts[index]].at - edges.low(step.vertical)));
    }
    step.rest = cut_off(held.parts.back(), step.vertical);
    const auto [known, is_new] = known_.try_emplace(
        {held.depth, step.width, step.height, step.vertical, step.cuts, step.rest}, size_of(distinct_));
    kinds_[held.piece] = known->second;
    if (is_new) distinct_.push_back(std::move(step));
  }

  const Job& job_;
  CutTrace trace_;
  std::map<int, PlacedBox> offcuts_;
  std::map<std::pair<Decimal, Decimal>, std::set<const Item*>> prints_;  // by size
  std::vector<InHand> in_hand_;
  std::vector<int> kinds_;  // of each piece in hand: its index among the distinct steps
  std::vector<CutStep> distinct_;
  std::map<std::tuple<int, Decimal, Decimal, bool, std::vector<CutOff>, CutOff>, int> known_;
};

bool is_scrap(const CutOff& part) { return part.use == CutOff::Use::Waste || part.use == CutOff::Use::Shave; }

std::string_view scrap_word(const CutOff& part) { return part.use == CutOff::Use::Shave ? "shave" : "trim"; }

std::string use_label(const Job& job, const CutOff& part) {
  if (part.use == CutOff::Use::Item) {
    const std::string& id = job.items[part.index].id;
    return job.bars && id == part.width.text() ? "" : fmt::format(" \"{}\"", id);
  }
  if (part.use == CutOff::Use::Print) return " (finished)";
  if (part.use == CutOff::Use::Step) return fmt::format(" (step {})", part.index + 1);
  return offcut_words(part).empty() ? "" : fmt::format(" ({})", offcut_words(part));
}

}  // namespace

CuttingSteps cutting_steps(const Job& job, const PlannedNest& nest) {
  return is_sawn(job, nest) ? StepMaker(job, nest).steps() : CuttingSteps();
}

std::vector<CutRun> runs_of(const CutStep& step) {
  const std::vector<CutOff>& cuts = step.cuts;
  std::vector<CutRun> runs;
  for (int first = 0; first < size_of(cuts); first = runs.back().last + 1) {
    CutRun& run = runs.emplace_back(CutRun{cuts[first], {}, 1, first, first});
    if (!is_scrap(run.each) && first + 2 < size_of(cuts) && is_scrap(cuts[first + 1]) && cuts[first + 2] == run.each)
      run.between = cuts[first + 1];
    const int stride = run.between ? 2 : 1;
    for (; run.last + stride < size_of(cuts) && cuts[run.last + stride] == run.each &&
           cuts[run.last + 1] == run.between.value_or(run.each);
         run.last += stride)
      ++run.count;
  }
  return runs;
}

std::string_view offcut_words(const CutOff& part) {
  if (part.use == CutOff::Use::RoughOffcut) return "offcut once trimmed";
  return part.use == CutOff::Use::Offcut ? "offcut" : "";
}

std::string_view verb_of(const Job& job, const CutStep& step) {
  return step.vertical == (way_of_rips(job) == CutWay::Vertical) ? "rip" : "crosscut";
}

std::string piece_text(const Job& job, const CutStep& step, int index) {
  if (index == 0) return fmt::format("the {}", nest_noun(job));
  return fmt::format("{}{} × {}", step.pieces > 1 ? counted(step.pieces, "piece") + " of " : "", step.width.text(),
                     step.height.text());
}

std::string run_text(const CutRun& run, const std::string& label) {
  std::string text = (run.count > 1 ? fmt::format("{} × ", run.count) : "") + run.each.width.text() + label;
  if (is_scrap(run.each)) return fmt::format("{} {}", scrap_word(run.each), text);
  if (!run.between) return text;
  return fmt::format("{} with {}{}{} of {} between", text, run.count == 2 ? "a " : "", scrap_word(*run.between),
                     run.count == 2 ? "" : "s", run.between->width.text());
}

std::string step_text(const Job& job, const CutStep& step) {
  std::vector<std::string> words;
  for (const CutRun& run : runs_of(step)) words.push_back(run_text(run, use_label(job, run.each)));
  const bool says_rest = !is_scrap(step.rest) || (job.bars && step.rest.use == CutOff::Use::Waste);
  if (!says_rest) return joined(words, ", ");
  // On a bar, a bare length that is left would be taken for waste.
  const bool last_piece = job.bars && step.rest.use == CutOff::Use::Item;
  return fmt::format("{}; {} {}{}", joined(words, ", "), last_piece ? "the rest is the piece" : "leaves",
                     step.rest.width.text(), use_label(job, step.rest));
}

std::string cutting_legend(const Job& job) {
  const bool upright = way_of_rips(job) == CutWay::Vertical;
  const Decimal rip = blade_of(job, upright);
  const Decimal crosscut = blade_of(job, !job.bars && !upright);
  const auto length = [&](Decimal blade) { return with_unit(legible(blade), job.unit); };
  std::string blade;
  if (!job.bars && rip != crosscut) {
    blade = fmt::format(" The blade takes {} more in a rip, and {} in a crosscut.", length(rip), length(crosscut));
  } else if (crosscut > Decimal()) {
    blade = fmt::format(" The blade takes {} more.", length(crosscut));
  }
  if (job.bars) return "Cut each length off the bar in turn." + blade;
  return fmt::format("Cut each width off the piece in hand: {} from its left, {} from its bottom.{}",
                     upright ? "rips" : "crosscuts", upright ? "crosscuts" : "rips", blade);
}

}  // namespace snug
