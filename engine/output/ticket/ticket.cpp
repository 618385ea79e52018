#include "engine/output/ticket/ticket.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "engine/output/csv.hpp"
#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/order_list.hpp"
#include "engine/output/run_text.hpp"
#include "engine/output/summary.hpp"
#include "engine/output/ticket/assembly.hpp"
#include "engine/output/ticket/cut_tables.hpp"
#include "engine/output/ticket/flow.hpp"
#include "engine/output/ticket/picture.hpp"
#include "engine/output/ticket/thumbnails.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/rule_words.hpp"
#include "instances/job/sides.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/seat.hpp"

namespace snug {
namespace {

constexpr TextStyle kTitle{.size = 7, .weight = Weight::Bold};
constexpr TextStyle kLead{.size = 3.4};
constexpr TextStyle kPlain{.size = 2.8};
constexpr double kGutter = 8;

std::string text_of(Decimal length) { return rounded_text(length.to_double(), 4); }

std::string overrun_text(Overrun overrun) { return overrun.any ? "any" : overrun.percent.text() + "%"; }

std::string files_text(const Artwork& artwork) {
  const auto page_text = [](const std::string& file, int page) {
    return std::filesystem::path(file).filename().string() + (page > 1 ? fmt::format(", page {}", page) : "");
  };
  std::string text = page_text(artwork.file, artwork.page);
  if (artwork.back) text += "; back: " + page_text(artwork.back->file, artwork.back->page);
  return artwork.scale == Decimal::whole(1) ? text : text + "; at 1:" + text_of(artwork.scale);
}

class Ticket {
 public:
  explicit Ticket(const Result& result)
      : result_(result),
        job_(result.job),
        parts_(job_),
        thumbnails_(document_, job_, parts_),
        flow_(pages_, document_.type()) {}

  Output finish() {
    const std::string title = job_.name.empty() ? "Job ticket" : "Job ticket: " + job_.name;
    flow_.paragraph(title, kTitle);
    flow_.paragraph(headline(result_), kLead);
    if (is_print_run(result_)) flow_.paragraph(setups_sentence(result_), kLead);
    flow_.paragraph(settings(), kPlain);
    state_price();
    list_material();
    list_orders();
    list_rules();
    list_parts();
    add_assembly_maps(flow_, job_, thumbnails_);
    list_offcuts();
    list_trade();
    for (int nest = 0; nest < size_of(result_.plan.nests); ++nest) job_.bars ? add_bar(nest) : add_nest(nest);
    const std::string footer = job_.name.empty() ? "Snug job ticket" : document_.type().shortened(job_.name, 55);
    for (int page = 1; Canvas & canvas : pages_) {
      canvas.add("0.4 g");
      canvas.text(footer, {Flow::kMargin, 11}, {.size = 2.5});
      canvas.text(fmt::format("Page {} of {}", page, pages_.size()), {Flow::kPage.x - Flow::kMargin, 11},
                  {.size = 2.5, .align = Align::Right});
      document_.add_page(std::move(canvas), Flow::kPage, std::to_string(page++));
    }
    const std::vector<std::string> warnings = thumbnails_.finish();
    Output output = document_.finish(title);
    output.warnings.insert(output.warnings.begin(), warnings.begin(), warnings.end());
    return output;
  }

 private:
  [[nodiscard]] std::string length(Decimal amount) const {
    return text_of(amount) + (job_.unit == Unit::None ? "" : fmt::format(" {}", name_of(job_.unit)));
  }

  [[nodiscard]] std::string settings() const {
    const auto [left, right, bottom, top] = job_.margin;
    if (job_.bars && bottom + top == Decimal()) return cutting_legend(job_);
    if (job_.bars)
      return fmt::format("Margins {} and {} at the ends. {}", length(bottom), length(top), cutting_legend(job_));
    std::string text = "Gap " + length(job_.gap.x);
    if (job_.gap.x != job_.gap.y) text += fmt::format(" along x and {} along y", length(job_.gap.y));
    text += left == right && left == bottom && left == top
                ? ", margin " + length(left)
                : fmt::format(", margins {} left, {} right, {} bottom and {} top", length(left), length(right),
                              length(bottom), length(top));
    text += ", bleed " + length(job_.bleed);
    if (const auto edge = turning_edge_of(job_)) text += fmt::format(", two sides ({})", name_of(*edge));
    if (job_.guillotine) text += ", guillotine cuts";
    if (job_.guillotine && job_.stages) text += " in at most " + counted(*job_.stages, "stage");
    if (job_.first_cut) text += job_.first_cut == way_of_rips(job_) ? ", rips first" : ", crosscuts first";
    if (is_print_run(result_) && job_.overrun != Overrun()) text += ", overrun " + overrun_text(job_.overrun);
    return text + ". Positions are measured from the lower left corner.";
  }

  [[nodiscard]] std::string size_of_piece(Decimal width, Decimal height) const {
    return job_.bars ? length(height) : size_text(width, height, job_.unit);
  }

  [[nodiscard]] std::string medium_size(const Medium& medium) const {
    return medium.roll ? "roll, " + length(medium.width)
                       : size_of_piece(medium.width, medium.length.value_or(Decimal()));
  }

  [[nodiscard]] double coverage_of(const PlannedNest& nest) const {
    std::map<int, Count> counts;
    for (const PlacedItem& placed : nest.placements) ++counts[placed.item];
    double covered = 0;
    for (const auto& [item, count] : counts) covered += job_.items[item].area().to_double() * count;
    return covered / (job_.media[nest.medium].width.to_double() * nest.length.to_double());
  }

  /// With one medium, a set-up costs so many of its sheets or so much of its length.
  void state_price() {
    const std::optional<Decimal> material = material_price(result_);
    if (!material) return;
    const Decimal rate = job_.media.size() == 1 ? *job_.media.front().cost : Decimal::whole(1);
    const Decimal each = job_.setup_cost.value_or(Decimal());
    const int setups = result_.total ? size_of(result_.plan.nests) : 0;
    if (material->to_double() + rate.to_double() * each.to_double() * (setups + 1) > 9e19) return;
    const Decimal extra = rate * each * setups;
    std::string text = "Price: " + money_text(*material + extra);
    if (extra > Decimal())
      text += fmt::format(" (material {}, {} {})", money_text(*material), counted(setups, "set-up"), money_text(extra));
    flow_.skip(2);
    flow_.paragraph(text, {.size = 3.9, .weight = Weight::Bold});
  }

  void list_offcuts() {
    std::vector<Flow::Line> lines;
    for (int index = 0; index < size_of(result_.plan.nests); ++index) {
      const PlannedNest& nest = result_.plan.nests[index];
      for (const PlacedBox& offcut : offcuts_of(job_, nest)) {
        lines.push_back({{offcut_text(job_, nest, offcut), material_of(job_, nest),
                          fmt::format("{} {}", nest_noun(job_), index + 1), std::to_string(nest.repeat)}});
      }
    }
    if (lines.empty()) return;
    flow_.heading("Offcuts", 12);
    flow_.table({{"Size"}, {"Material", Align::Left, true}, {"From"}, {"Count", Align::Right}}, lines);
  }

  void list_material() {
    struct Use {
      Count nests = 0;
      Decimal length;
      double covered = 0;
    };
    std::map<std::pair<int, std::string>, Use> uses;
    for (const PlannedNest& nest : result_.plan.nests) {
      Use& use = uses[{nest.medium, material_of(job_, nest)}];
      const Decimal total = nest.length * nest.repeat;
      const Count gaps = job_.media[nest.medium].roll ? nest.repeat - (use.nests == 0 ? 1 : 0) : 0;
      use = {use.nests + nest.repeat, use.length + total + job_.gap.y * gaps,
             use.covered + coverage_of(nest) * total.to_double()};
    }
    const double metres = millimetres_per(job_.unit) / 1000;
    std::vector<Flow::Line> lines;
    for (const auto& [key, use] : uses) {
      const Medium& medium = job_.media[key.first];
      const double run = use.length.to_double();
      const double area = medium.width.to_double() * run * metres * metres;
      const auto cost = price_of_use(medium, medium.roll ? use.length : Decimal::whole(use.nests));
      lines.push_back({{medium.id, key.second, medium_size(medium), std::to_string(use.nests),
                        medium.roll || job_.bars ? used_length(use.length, job_.unit) : "",
                        job_.unit == Unit::None || job_.bars ? "" : rounded_text(area, 3) + " m²",
                        coverage_text(use.covered / run), cost ? money_text(*cost) : ""}});
    }
    if (lines.empty()) return;
    flow_.heading("Material", 12);
    flow_.table({{"Medium", Align::Left, true},
                 {"Material", Align::Left, true},
                 {"Size"},
                 {capitalised(nest_noun(job_)) + "s", Align::Right},
                 {"Length", Align::Right},
                 {"Area", Align::Right},
                 {job_.bars ? "Used" : "Covered", Align::Right},
                 {"Cost", Align::Right}},
                lines);
  }

  void list_trade() {
    if (result_.trade.empty()) return;
    const TextTable table = trade_table(result_);
    std::vector<Flow::Column> columns;
    columns.reserve(table.front().size());
    for (const std::string& title : table.front()) columns.push_back({title, Align::Right});
    columns.back().align = Align::Left;
    std::vector<Flow::Line> lines;
    lines.reserve(table.size());
    for (auto row = table.begin() + 1; row != table.end(); ++row) lines.push_back({*row});
    flow_.heading(std::string(kTradeTitle), 12);
    flow_.table(columns, lines);
  }

  void list_orders() {
    std::vector<Flow::Line> lines;
    for (const OrderPlace& place : order_places(result_))
      lines.push_back({{place.order.name, place.order.due, nests_text(result_, place), std::to_string(place.copies)}});
    if (lines.empty()) return;
    flow_.heading("Orders", 12);
    flow_.table({{"Order", Align::Left, true},
                 {"Due", Align::Left, true},
                 {"Made on", Align::Left, true},
                 {"Items", Align::Right}},
                lines);
  }

  void list_rules() {
    std::vector<Flow::Line> lines;
    lines.reserve(job_.rules.size());
    for (const Rule& rule : job_.rules) {
      lines.push_back({{rule.name.empty() ? rule_title(job_, size_of(lines)) : rule.name,
                        form_of(rule.kind).phrase(rule, job_.unit)}});
    }
    if (lines.empty()) return;
    flow_.heading("Rules", 12);
    flow_.table({{"Rule", Align::Left, true}, {"The layout keeps", Align::Left, true}}, lines);
    for (const std::string& sentence : rule_cost_sentences(result_)) {
      flow_.skip(1);
      flow_.paragraph(sentence, kPlain);
    }
  }

  [[nodiscard]] Flow::Line part_line(int index, const std::vector<std::string>& more) const {
    const Item& item = job_.items[index];
    Flow::Line line{{std::to_string(index + 1), item.id, size_of_piece(item.width, item.height)},
                    colour_of_item(index)};
    line.cells.insert(line.cells.end(), more.begin(), more.end());
    return line;
  }

  void list_parts() {
    const std::vector<Count> made = made_copies(result_);
    std::vector<Flow::Line> lines;
    for (int index = 0; index < size_of(job_.items); ++index) {
      const Item& item = job_.items[index];
      const std::string file = item.artwork ? files_text(*item.artwork) : "";
      lines.push_back(
          part_line(index, {order_of(item).name, order_of(item).due, item.material, file,
                            item.quantity ? std::to_string(*item.quantity) : "any", std::to_string(made[index]),
                            extra_text(item, made[index]), item.overrun ? overrun_text(*item.overrun) : ""}));
      lines.back().picture = thumbnails_.of(index);
    }
    flow_.heading("Parts", 22);
    flow_.table({{"#", Align::Right},
                 {"Part", Align::Left, true},
                 {"Size"},
                 {"Order", Align::Left, true},
                 {"Due", Align::Left, true},
                 {"Material", Align::Left, true},
                 {"File", Align::Left, true},
                 {"Ordered", Align::Right},
                 {"Made", Align::Right},
                 {"Extra", Align::Right},
                 {"Own overrun", Align::Right}},
                lines);
  }

  /// Bars are small, and share their pages.
  void add_bar(int index) {
    const PlannedNest& nest = result_.plan.nests[index];
    const Decimal longest = *std::ranges::max(job_.media, {}, &Medium::length).length;
    const std::vector<CutStep> steps = cutting_steps(job_, nest).steps;
    flow_.heading(nest_title(result_, index),
                  20 + 5 * (steps.empty() ? 0 : std::min(size_of(runs_of(steps.front())) + 1, 16)));
    flow_.skip(1);
    draw_bar(flow_, job_, nest, flow_.width() / longest.to_double());
    flow_.skip(1);
    list_steps(flow_, job_, steps);
  }

  void add_nest(int index) {
    const PlannedNest& nest = result_.plan.nests[index];
    const Medium& medium = job_.media[nest.medium];
    const CuttingSteps steps = cutting_steps(job_, nest);
    NestPicture picture(result_, nest, steps, parts_, flow_.width());
    const double half = (flow_.width() - kGutter) / 2;
    const bool beside = picture.size().x <= half + 0.01;
    flow_.page_heading(nest_title(result_, index));
    std::vector<std::string> facts{
        medium.id, material_of(job_, nest), medium.roll ? length(medium.width) + " wide" : medium_size(medium),
        coverage_text(coverage_of(nest)) + " covered", fmt::format("count: {}", nest.repeat)};
    if (picture.stretches() > 1)
      facts.push_back(fmt::format("shown in {} stretches, from the left", picture.stretches()));
    std::erase(facts, "");
    flow_.paragraph(joined(facts, "  ·  "), kPlain);
    flow_.skip(3);
    Flow left = flow_.column(0, beside ? half : flow_.width());
    const Extent frame = left.take(picture.size().y);
    picture.draw(left.canvas(), frame.low);
    left.skip(3);
    if (!beside) flow_.join(left);
    if (!beside) left = flow_.column(0, half);
    Flow right = flow_.column(half + kGutter, half);
    Flow& first = beside ? right : left;
    list_contents(first, nest);
    list_defects(left, medium);
    list_strips(right, nest);
    flow_.join(left);
    flow_.join(right);
    if (steps.steps.empty()) return;
    flow_.need(25);
    flow_.paragraph(cutting_legend(job_), kPlain);
    list_steps(flow_, job_, steps.steps);
  }

  void list_contents(Flow& flow, const PlannedNest& nest) const {
    std::map<int, Count> counts;
    for (const PlacedItem& placed : nest.placements) ++counts[placed.item];
    std::vector<Flow::Line> lines;
    lines.reserve(counts.size());
    for (const auto& [item, count] : counts) {
      lines.push_back(part_line(item, {order_of(job_.items[item]).name, std::to_string(count),
                                       nest.repeat > 1 ? std::to_string(count * nest.repeat) : ""}));
    }
    flow.table({{"#", Align::Right},
                {"Part", Align::Left, true},
                {"Size"},
                {"Order", Align::Left, true},
                {"Count", Align::Right},
                {"Made", Align::Right}},
               lines);
    flow.skip(3);
  }

  void list_defects(Flow& flow, const Medium& medium) const {
    std::vector<Flow::Line> lines;
    lines.reserve(medium.defects.size());
    for (const Defect& defect : medium.defects) {
      lines.push_back({{size_text(defect.width, defect.height, job_.unit), text_of(defect.x), text_of(defect.y)}});
    }
    flow.table({{"Defect"}, {"x", Align::Right}, {"y", Align::Right}}, lines);
    if (!lines.empty()) flow.skip(3);
  }

  void list_strips(Flow& flow, const PlannedNest& nest) const {
    std::vector<Flow::Line> strips;
    strips.reserve(nest.strips.size());
    for (const StripUse& use : nest.strips) {
      strips.push_back({{strip_name(use.strip), length(shown_height(result_, use.strip)),
                         strips.empty() || job_.guillotine ? "" : "y = " + text_of(shown_cut_below(result_, use))}});
    }
    flow.table({{"Strip"}, {"Height"}, {"Cut below it at"}}, strips);
  }

  const Result& result_;
  const Job& job_;
  Parts parts_;
  PdfDocument document_;
  Thumbnails thumbnails_;
  std::deque<Canvas> pages_;
  Flow flow_;
};

}  // namespace

Output ticket_pdf(const Result& result) { return Ticket(result).finish(); }

}  // namespace snug
