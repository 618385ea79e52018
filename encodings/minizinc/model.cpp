#include "encodings/minizinc/model.hpp"

#include <fmt/ranges.h>

#include <charconv>

#include "encodings/formula/exchange.hpp"
#include "instances/error.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/media.hpp"

namespace snug {
namespace {

constexpr Features kModelledFeatures{Feature::Media, Feature::Materials, Feature::Defects, Feature::Pins,
                                     Feature::Minimums};
constexpr Count kMostModelledCopies = 10'000;
constexpr int kMostListedStarts = 6000;
/// Gecode and Chuffed count in 32 bits.
constexpr Wide kLargestNumber = 2'000'000'000;

Frames modelled_frames(const Problem& problem, Cost limit) {
  if (!kModelledFeatures.covers(problem.features))
    refuse("the MiniZinc model cannot keep to {}; write .wcnf, .opb or .smt2",
           joined(names_of(problem.features - kModelledFeatures), " or "));
  if (problem.copies() > kMostModelledCopies)
    refuse("the MiniZinc model takes at most {} copies, and the job has {}", kMostModelledCopies, problem.copies());
  return {problem, limit};
}

/// Declares an array with a number for each of `entries`.
template <class Entries, class Figure>
std::string array_of(std::string_view index, std::string_view name, const Entries& entries, const Figure& figure) {
  std::vector<Wide> numbers;
  numbers.reserve(entries.size());
  for (const auto& entry : entries) numbers.push_back(figure(entry));
  return fmt::format("array[{}] of int: {} = [{}];\n", index, name, fmt::join(numbers, ", "));
}

/// The array that a solution gives this name, or `otherwise` for each copy if it has none. False is 0, and true is 1.
std::vector<Length> numbers_named(std::string_view solution, std::string_view name, std::vector<Length> otherwise) {
  const std::string text = "\n" + replaced(std::string(solution), " ", "");
  const auto start = std::min(text.find(fmt::format("\n{}=", name)), text.find(fmt::format("\"{}\":", name)));
  const auto open = text.find('[', start);
  if (open == std::string::npos) return otherwise;
  std::vector<Length> numbers;
  for (std::string_view word : split(std::string_view(text).substr(open + 1, text.find(']', open) - open - 1), ',')) {
    word = trimmed(word);
    Length& number = numbers.emplace_back(word == "true" ? 1 : word == "false" ? 0 : -1);
    std::from_chars(word.data(), word.data() + word.size(), number);
  }
  return numbers;
}

}  // namespace

MiniZincModel::MiniZincModel(const Problem& problem, Cost limit, const Settings::Values& settings)
    : problem_(problem),
      limit_(limit),
      frames_(modelled_frames(problem, limit)),
      stocks_(with_media({problem.terms()}).media) {
  const Settings all(encoding_parameters(), settings);
  for (const auto& [name, value] : settings) {
    if (!is_one_of(name, "patterns|equal_items|nest_order|capacity_lemma"))
      refuse("--set {}: the MiniZinc model has only patterns, equal_items, nest_order and capacity_lemma", name);
    if (!is_one_of(value, "auto|on|off")) refuse("--set {}: in the MiniZinc model it is on or off", name);
  }
  equal_items_ = all.word("equal_items") != "off";
  nest_order_ = all.word("nest_order") != "off";
  capacity_ = all.word("capacity_lemma") != "off";
  for (int kind = 0; kind < size_of(problem.kinds); ++kind)
    items_.insert(items_.end(), problem.kinds[kind].count, kind);
  std::ranges::stable_sort(items_, std::greater(), [&](int kind) { return problem.kinds[kind].ways.least_area(); });
  // A copy may also come to rest against a defect, where no sum of sizes ends.
  if (all.on("patterns") && !has_defects(problem)) {
    patterns_ = {reachable_sums(problem.kinds, Axis::X, frames_.frame.width, kMostListedStarts),
                 reachable_sums(problem.kinds, Axis::Y, frames_.frame.height, kMostListedStarts)};
  }
  set_scale();
  const Wide stacked = Wide{std::max(frames_.frame.height, problem.tallest(&Ways::most_height))} * frames_.nests;
  if (std::max({highest_, stacked, Wide{frames_.frame.width}}) > kLargestNumber)
    refuse("the job's numbers are too large for MiniZinc's solvers; use fewer decimal places, or write .opb or .smt2");
}

bool MiniZincModel::prices() const {
  return problem_.goal == Goal::Material && (stocks_.size() > 1 || (problem_.trims_nests() && stacks()));
}

bool MiniZincModel::turns() const {
  return std::ranges::any_of(problem_.kinds, [](const Kind& kind) { return kind.ways.size() > 1; });
}

void MiniZincModel::set_scale() {
  if (problem_.goal == Goal::Value) {
    step_ = -1;
    for (const int kind : items_) highest_ += problem_.kinds[kind].value;
  } else if (prices()) {
    step_ = 0;
    for (const Stock& stock : stocks_) {
      for (const Cost cost : {stock.per_nest, stock.per_length, stock.refund}) step_ = common_factor(step_, cost);
    }
    if (step_ == 0) step_ = problem_.per_nest;
    for (int nest = 0; nest < frames_.nests; ++nest)
      highest_ += std::min(stocks_[medium_of(nest)].cost(frames_.frame.height) / step_, kLargestNumber + 1);
  } else if (problem_.trims_nests()) {
    base_ = problem_.per_nest;
    step_ = problem_.per_length;
    highest_ = frames_.frame.height;
  } else {
    step_ = problem_.per_nest;
    highest_ = frames_.nests;
  }
}

std::string MiniZincModel::text(std::string_view comment) const {
  return commented(comment, "%") + "\ninclude \"diffn.mzn\";\n" + (capacity_ ? "include \"cumulative.mzn\";\n" : "") +
         data() + variables() + geometry() + demands() + media() + symmetries() + objective() + search();
}

std::string MiniZincModel::data() const {
  const std::vector<Kind>& kinds = problem_.kinds;
  std::string out = fmt::format("\nint: W = {};\nint: H = {};\n", frames_.frame.width, frames_.frame.height);
  out += fmt::format("set of int: NEST = 1..{};\nset of int: ITEM = 1..{};\nset of int: COPY = 1..{};\n", frames_.nests,
                     kinds.size(), items_.size());
  out += array_of("COPY", "item", items_, [](int kind) { return kind + 1; });
  out += array_of("ITEM", "width", kinds, [](const Kind& kind) { return kind.ways[0].width; });
  out += array_of("ITEM", "height", kinds, [](const Kind& kind) { return kind.ways[0].height; });
  if (!turns()) return out;
  out += array_of("ITEM", "turned_width", kinds, [](const Kind& kind) { return kind.ways.back().width; });
  return out + array_of("ITEM", "turned_height", kinds, [](const Kind& kind) { return kind.ways.back().height; });
}

std::string MiniZincModel::variables() const {
  const bool fill = problem_.goal == Goal::Value;
  std::string out = "\narray[COPY] of var 0..W: x ::add_to_output;\narray[COPY] of var 0..H: y ::add_to_output;\n";
  if (turns()) {
    out +=
        "array[COPY] of var bool: turned ::add_to_output;\n"
        "constraint forall(c in COPY where width[item[c]] = turned_width[item[c]] /\\\n"
        "                                  height[item[c]] = turned_height[item[c]])(not turned[c]);\n";
  }
  if (assigns()) {
    out += fmt::format("array[COPY] of var {}: nest ::add_to_output;{}\n", fill ? "0..max(NEST)" : "NEST",
                       fill ? "  % A copy that is left out has 0, and no size." : "");
  } else {
    out += "array[COPY] of NEST: nest = [1 | c in COPY];\n";
  }
  for (const auto& [name, side] : {std::pair{"w", "width"}, {"h", "height"}}) {
    const std::string size = turns()
                                 ? fmt::format("if turned[c] then turned_{0}[item[c]] else {0}[item[c]] endif", side)
                                 : fmt::format("{}[item[c]]", side);
    out +=
        fmt::format("array[COPY] of var int: {} = [{}{} | c in COPY];\n", name, fill ? "(nest[c] > 0) * " : "", size);
  }
  if (stacks()) out += "array[NEST] of var bool: used = [exists(c in COPY)(nest[c] = n) | n in NEST];\n";
  return out;
}

std::string MiniZincModel::geometry() const {
  std::string out = "\nconstraint forall(c in COPY)(x[c] + w[c] <= W /\\ y[c] + h[c] <= H);\n";
  if (stacks()) {
    out += fmt::format(
        "% The nests lie one above the other, so that one diffn serves them all.\n"
        "array[COPY] of var int: level = [{} * H + y[c] | c in COPY];\n",
        problem_.goal == Goal::Value ? "max(nest[c] - 1, 0)" : "(nest[c] - 1)");
  }
  const char* level = stacks() ? "level" : "y";
  out += fmt::format("constraint diffn(x, {}, w, h);\n", level);
  if (!capacity_) return out;
  return out + fmt::format(
                   "constraint redundant_constraint(cumulative({}, h, w, W));\n"
                   "constraint redundant_constraint(cumulative(x, w, h, {}));\n",
                   level, stacks() ? "card(NEST) * H" : "H");
}

std::string MiniZincModel::demands() const {
  const bool fill = problem_.goal == Goal::Value;
  std::string out = !fill ? ""
                          : fmt::format("constraint forall(c in COPY)(nest[c] = 0 -> x[c] = 0 /\\ y[c] = 0{});\n",
                                        turns() ? " /\\ not turned[c]" : "");
  for (int index = 0; index < size_of(problem_.kinds); ++index) {
    const Kind& kind = problem_.kinds[index];
    if (kind.at) {
      out += fmt::format("constraint forall(c in COPY where item[c] = {})(x[c] = {} /\\ y[c] = {} /\\ nest[c] > 0);\n",
                         index + 1, kind.at->x, kind.at->y);
    } else if (fill && kind.least > 0) {
      out += fmt::format("constraint sum(c in COPY where item[c] = {})(nest[c] > 0) >= {};\n", index + 1, kind.least);
    }
  }
  return out;
}

std::string MiniZincModel::media() const {
  const bool materials = std::ranges::any_of(problem_.kinds, [](const Kind& kind) { return kind.material != 0; });
  if (stocks_.size() == 1 && !materials && !has_defects(problem_) && !prices()) return "";
  std::string out = fmt::format("\nset of int: MEDIUM = 1..{};\n", stocks_.size());
  out += array_of("NEST", "medium", frames_.media.empty() ? std::vector<int>(frames_.nests) : frames_.media,
                  [](int medium) { return medium + 1; });
  if (stocks_.size() > 1) {
    out += array_of("MEDIUM", "medium_width", stocks_, [](const Stock& stock) { return stock.frame.width; });
    out += array_of("MEDIUM", "medium_height", stocks_,
                    [&](const Stock& stock) { return std::min(stock.frame.height, frames_.frame.height); });
    out +=
        "constraint forall(c in COPY, n in NEST)(\n"
        "  nest[c] = n -> x[c] + w[c] <= medium_width[medium[n]] /\\ y[c] + h[c] <= medium_height[medium[n]]);\n";
  }
  if (problem_.goal != Goal::Material && frames_.nests > problem_.nests)
    out += fmt::format("constraint sum(used) <= {};\n", problem_.nests);
  if (materials) {
    out += "% The material 0 suits any other.\n";
    out += array_of("ITEM", "item_material", problem_.kinds, [](const Kind& kind) { return kind.material; });
    out += array_of("MEDIUM", "medium_material", stocks_, [](const Stock& stock) { return stock.material; });
    out +=
        "predicate suit(int: a, int: b) = a = 0 \\/ b = 0 \\/ a = b;\n"
        "constraint forall(c in COPY, n in NEST where not suit(item_material[item[c]], medium_material[medium[n]]))(\n"
        "  nest[c] != n);\n"
        "constraint forall(c, d in COPY where c < d /\\ not suit(item_material[item[c]], item_material[item[d]]))(\n"
        "  nest[c] != nest[d] \\/ nest[c] = 0);\n";
  }
  if (!has_defects(problem_)) return out;
  out +=
      "predicate defect(MEDIUM: m, int: left, int: bottom, int: right, int: upper) =\n"
      "  forall(c in COPY, n in NEST where medium[n] = m)(\n"
      "    nest[c] = n -> x[c] + w[c] <= left \\/ y[c] + h[c] <= bottom \\/ x[c] >= right \\/ y[c] >= upper);\n";
  for (int medium = 0; medium < size_of(stocks_); ++medium) {
    for (const auto& [left, bottom, right, top] : stocks_[medium].defects)
      out += fmt::format("constraint defect({}, {}, {}, {}, {});\n", medium + 1, left, bottom, right, top);
  }
  return out;
}

// These hold together: push the copies left and down, number the nests of each medium by their first copy, and then
// sort the copies of each item.
std::string MiniZincModel::symmetries() const {
  std::vector<int> pinned;
  for (int kind = 0; kind < size_of(problem_.kinds); ++kind) {
    if (problem_.kinds[kind].at) pinned.push_back(kind + 1);
  }
  const std::string free = pinned.empty() ? "" : fmt::format(" where not (item[c] in {{{}}})", fmt::join(pinned, ", "));
  std::string out;
  for (int axis = 0; axis < 2; ++axis) {
    if (!patterns_[axis]) continue;
    out += fmt::format(
        "set of int: {0}_sums = {{{1}}};\n"
        "constraint symmetry_breaking_constraint(forall(c in COPY{2})({0}[c] in {0}_sums));\n",
        "xy"[axis], fmt::join(*patterns_[axis], ", "), free);
  }
  if (orders_copies()) {
    out += fmt::format(
        "constraint symmetry_breaking_constraint(forall(c in COPY where c > 1 /\\ item[c - 1] = item[c])(\n"
        "  {0}{1}[c - 1] <= {1}[c]));\n",
        problem_.goal == Goal::Value ? "nest[c] > 0 -> nest[c - 1] > 0 /\\ " : "", stacks() ? "level" : "y");
  }
  if (orders_nests()) {
    out += stocks_.size() == 1
               ? "constraint symmetry_breaking_constraint(forall(c in COPY)(nest[c] <= c));\n"
               : "constraint symmetry_breaking_constraint(\n"
                 "  forall(c in COPY, n in NEST where n > c)(medium[n - c] = medium[n] -> nest[c] != n));\n";
  }
  return out.empty() ? "" : "\n" + out;
}

std::vector<std::string> MiniZincModel::broken_symmetries() const {
  std::vector<std::string> sentences;
  if (patterns_[0]) sentences.emplace_back("Items are pushed left: each x is a sum of items' widths (patterns).");
  if (patterns_[1]) sentences.emplace_back("Items are pushed down: each y is a sum of items' heights (patterns).");
  if (orders_copies())
    sentences.emplace_back("The copies of an item are numbered by presence, then by nest, then by y (equal_items).");
  if (orders_nests())
    sentences.emplace_back("The i-th copy is in one of the first i nests of its medium (nest_order).");
  return sentences;
}

std::string MiniZincModel::objective() const {
  if (problem_.goal == Goal::Fit) return "";
  const bool fill = problem_.goal == Goal::Value;
  std::string out = "\n";
  std::string sum = problem_.trims_nests() ? "max(c in COPY)(y[c] + h[c])" : "max(nest)";
  if (fill) {
    out += array_of("ITEM", "value", problem_.kinds, [](const Kind& kind) { return kind.value; });
    sum = "sum(c in COPY)(value[item[c]] * (nest[c] > 0))";
  } else if (prices()) {
    out += array_of("MEDIUM", "per_nest", stocks_, [&](const Stock& stock) { return stock.per_nest / step_; });
    sum = "sum(n in NEST)(per_nest[medium[n]] * used[n])";
  }
  if (prices() && problem_.trims_nests()) {
    out += array_of("MEDIUM", "per_step", stocks_, [&](const Stock& stock) { return stock.per_length / step_; });
    out += "array[NEST] of var int: reach = [max(c in COPY)((nest[c] = n) * (y[c] + h[c])) | n in NEST];\n";
    sum += "\n  + sum(n in NEST)(per_step[medium[n]] * reach[n])";
  }
  if (prices() && std::ranges::any_of(stocks_, [](const Stock& stock) { return stock.refund > 0; })) {
    out += "% No gap follows the last nest of a roll.\n";
    out += array_of("MEDIUM", "last_gap", stocks_, [&](const Stock& stock) { return stock.refund / step_; });
    sum += "\n  - sum(m in MEDIUM)(last_gap[m] * exists(n in NEST where medium[n] = m)(used[n]))";
  }
  const Wide limit = std::clamp<Wide>(fill ? -limit_ : floor_div(limit_ - base_, step_), -1, highest_ + 1);
  return out + fmt::format("var int: objective ::add_to_output = {};\nconstraint objective {} {};\n", sum,
                           fill ? ">=" : "<=", limit);
}

std::string MiniZincModel::search() const {
  const bool fill = problem_.goal == Goal::Value;
  std::string out = "\nsolve ::seq_search([\n";
  if (assigns()) out += fmt::format("  int_search(nest, input_order, indomain_{}),\n", fill ? "max" : "min");
  if (turns()) out += "  bool_search(turned, input_order, indomain_min),\n";
  out += "  int_search(y, smallest, indomain_min),\n  int_search(x, smallest, indomain_min)])\n  ";
  return out + (problem_.goal == Goal::Fit ? "satisfy;\n" : fill ? "maximize objective;\n" : "minimize objective;\n");
}

std::optional<Layout> MiniZincModel::layout(std::string_view solution) const {
  const std::size_t copies = items_.size();
  const std::vector<Length> x = numbers_named(solution, "x", {});
  const std::vector<Length> y = numbers_named(solution, "y", {});
  const std::vector<Length> turned = numbers_named(solution, "turned", std::vector<Length>(copies, 0));
  const std::vector<Length> nests = numbers_named(solution, "nest", std::vector<Length>(copies, 1));
  const auto within = [&](const std::vector<Length>& numbers, Length most) {
    return numbers.size() == copies && std::ranges::min(numbers) >= 0 && std::ranges::max(numbers) <= most;
  };
  if (!within(x, frames_.frame.width) || !within(y, frames_.frame.height) || !within(turned, 1) ||
      !within(nests, frames_.nests))
    return std::nullopt;
  Layout layout(frames_.nests);
  for (int nest = 0; nest < frames_.nests; ++nest) layout[nest].medium = medium_of(nest);
  for (std::size_t copy = 0; copy < copies; ++copy) {
    const Ways& ways = problem_.kinds[items_[copy]].ways;
    const Size size = turned[copy] == 1 ? ways.back() : ways[0];
    if (nests[copy] > 0)
      layout[nests[copy] - 1].placements.push_back({items_[copy], x[copy], y[copy], size.width, size.height});
  }
  std::erase_if(layout, [](const Nest& nest) { return nest.placements.empty(); });
  return layout;
}

}  // namespace snug
