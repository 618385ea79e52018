#include "engine/output/ticket/ticket.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "engine/output/csv.hpp"
#include "engine/output/order_list.hpp"
#include "engine/output/run_text.hpp"
#include "engine/output/summary.hpp"
#include "engine/output/ticket/flow.hpp"
#include "engine/output/ticket/picture.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/rule_words.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/seat.hpp"

namespace snug {
namespace {

constexpr TextStyle kTitle{.size = 7, .weight = Weight::Bold};
constexpr TextStyle kHeading{.size = 3.9, .weight = Weight::Bold};
constexpr TextStyle kLead{.size = 3.4};
constexpr TextStyle kPlain{.size = 2.8};
constexpr double kGutter = 8;

std::string text_of(Decimal length) { return rounded_text(length.to_double(), 4); }

std::string overrun_text(Overrun overrun) { return overrun.any ? "any" : overrun.percent.text() + "%"; }

class Ticket {
 public:
  explicit Ticket(const Result& result)
      : result_(result), job_(result.job), parts_(job_), flow_(pages_, document_.type()) {}

  Output finish() {
    flow_.paragraph("Job ticket", kTitle);
    flow_.paragraph(headline(result_), kLead);
    if (is_print_run(result_)) flow_.paragraph(setups_sentence(result_), kLead);
    flow_.paragraph(settings(), kPlain);
    list_material();
    list_orders();
    list_rules();
    list_parts();
    for (int nest = 0; nest < size_of(result_.plan.nests); ++nest) add_nest(nest);
    list_trade();
    for (int page = 1; Canvas & canvas : pages_) {
      canvas.add("0.4 g");
      canvas.text("Snug job ticket", {Flow::kMargin, 11}, {.size = 2.5});
      canvas.text(fmt::format("Page {} of {}", page, pages_.size()), {Flow::kPage.x - Flow::kMargin, 11},
                  {.size = 2.5, .align = Align::Right});
      document_.add_page(std::move(canvas), Flow::kPage, std::to_string(page++));
    }
    return document_.finish("Job ticket");
  }

 private:
  [[nodiscard]] std::string length(Decimal amount) const {
    return text_of(amount) + (job_.unit == Unit::None ? "" : fmt::format(" {}", name_of(job_.unit)));
  }

  [[nodiscard]] std::string settings() const {
    const auto [left, right, bottom, top] = job_.margin;
    std::string text = "Gap " + length(job_.gap.x);
    if (job_.gap.x != job_.gap.y) text += fmt::format(" along x and {} along y", length(job_.gap.y));
    text += left == right && left == bottom && left == top
                ? ", margin " + length(left)
                : fmt::format(", margins {} left, {} right, {} bottom and {} top", length(left), length(right),
                              length(bottom), length(top));
    text += ", bleed " + length(job_.bleed);
    if (job_.guillotine) text += ", guillotine cuts";
    if (job_.guillotine && job_.stages) text += " in at most " + counted(*job_.stages, "stage");
    if (is_print_run(result_) && job_.overrun != Overrun()) text += ", overrun " + overrun_text(job_.overrun);
    return text + ". Positions are measured from the lower left corner.";
  }

  /// `below` is what must follow on the same page.
  void heading(const std::string& text, double below) {
    flow_.skip(6);
    flow_.need(1.45 * kHeading.size + below);
    flow_.paragraph(text, kHeading);
  }

  [[nodiscard]] std::string medium_size(const Medium& medium) const {
    return medium.roll ? "roll, " + length(medium.width)
                       : size_text(medium.width, medium.length.value_or(Decimal()), job_.unit);
  }

  [[nodiscard]] double coverage_of(const PlannedNest& nest) const {
    std::map<int, Count> counts;
    for (const PlacedItem& placed : nest.placements) ++counts[placed.item];
    double covered = 0;
    for (const auto& [item, count] : counts) covered += job_.items[item].area().to_double() * count;
    return covered / (job_.media[nest.medium].width.to_double() * nest.length.to_double());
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
      const double amount = medium.roll ? run : use.nests;
      lines.push_back({{medium.id, key.second, medium_size(medium), std::to_string(use.nests),
                        medium.roll ? used_length(use.length, job_.unit) : "",
                        job_.unit == Unit::None ? "" : rounded_text(area, 3) + " m²",
                        fmt::format("{:.1f}%", 100 * use.covered / run),
                        medium.cost ? fmt::format("{:.2f}", medium.cost->to_double() * amount) : ""}});
    }
    if (lines.empty()) return;
    heading("Material", 12);
    flow_.table({{"Medium", Align::Left, true},
                 {"Material", Align::Left, true},
                 {"Size"},
                 {result_.on_roll() ? "Nests" : "Sheets", Align::Right},
                 {"Length", Align::Right},
                 {"Area", Align::Right},
                 {"Covered", Align::Right},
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
    heading(std::string(kTradeTitle), 12);
    flow_.table(columns, lines);
  }

  void list_orders() {
    std::vector<Flow::Line> lines;
    for (const OrderPlace& place : order_places(result_))
      lines.push_back({{place.order.name, place.order.due, nests_text(result_, place), std::to_string(place.copies)}});
    if (lines.empty()) return;
    heading("Orders", 12);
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
    heading("Rules", 12);
    flow_.table({{"Rule", Align::Left, true}, {"The layout keeps", Align::Left, true}}, lines);
    for (const std::string& sentence : rule_cost_sentences(result_)) {
      flow_.skip(1);
      flow_.paragraph(sentence, kPlain);
    }
  }

  [[nodiscard]] Flow::Line part_line(int index, const std::vector<std::string>& more) const {
    const Item& item = job_.items[index];
    Flow::Line line{{std::to_string(index + 1), item.id, size_text(item.width, item.height, job_.unit)},
                    colour_of_item(index)};
    line.cells.insert(line.cells.end(), more.begin(), more.end());
    return line;
  }

  void list_parts() {
    const std::vector<Count> made = made_copies(result_);
    std::vector<Flow::Line> lines;
    for (int index = 0; index < size_of(job_.items); ++index) {
      const Item& item = job_.items[index];
      std::string file = item.artwork ? std::filesystem::path(item.artwork->file).filename().string() : "";
      if (item.artwork && item.artwork->page > 1) file += fmt::format(", page {}", item.artwork->page);
      lines.push_back(
          part_line(index, {order_of(item).name, order_of(item).due, item.material, file,
                            item.quantity ? std::to_string(*item.quantity) : "any", std::to_string(made[index]),
                            extra_text(item, made[index]), item.overrun ? overrun_text(*item.overrun) : ""}));
    }
    heading("Parts", 12);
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

  void add_nest(int index) {
    const PlannedNest& nest = result_.plan.nests[index];
    const Medium& medium = job_.media[nest.medium];
    NestPicture picture(result_, nest, parts_, flow_.width());
    const double half = (flow_.width() - kGutter) / 2;
    const bool beside = picture.size().x <= half + 0.01;
    heading(nest_title(result_, index), picture.size().y + (beside ? 12 : 26));
    std::vector<std::string> facts{
        medium.id, material_of(job_, nest), medium.roll ? length(medium.width) + " wide" : medium_size(medium),
        fmt::format("{:.1f}% covered", 100 * coverage_of(nest)), fmt::format("count: {}", nest.repeat)};
    if (picture.stretches() > 1)
      facts.push_back(fmt::format("shown in {} stretches, from the left", picture.stretches()));
    std::erase(facts, "");
    flow_.paragraph(joined(facts, "  ·  "), kPlain);
    flow_.skip(2);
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
    list_cuts(right, nest);
    flow_.join(left);
    flow_.join(right);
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
  }

  /// The guillotine's cuts, or those between the strips of a print run.
  void list_cuts(Flow& flow, const PlannedNest& nest) const {
    std::vector<Flow::Line> cuts;
    cuts.reserve(nest.cuts.size());
    for (const Cut& cut : nest.cuts) {
      cuts.push_back({{std::to_string(cuts.size() + 1), cut.trim ? "trim" : std::to_string(cut.stage),
                       fmt::format("{} = {}", cut.vertical ? 'x' : 'y', text_of(cut.at)),
                       fmt::format("{} = {} to {}", cut.vertical ? 'y' : 'x', text_of(cut.from), text_of(cut.to))}});
    }
    flow.table({{"Cut"}, {"Stage"}, {"Blade starts at"}, {"Along"}}, cuts);
    if (!cuts.empty()) flow.skip(3);
    std::vector<Flow::Line> strips;
    strips.reserve(nest.strips.size());
    for (const StripUse& use : nest.strips) {
      strips.push_back({{strip_name(use.strip), length(shown_height(result_, use.strip)),
                         strips.empty() ? "" : "y = " + text_of(shown_cut_below(result_, use))}});
    }
    flow.table({{"Strip"}, {"Height"}, {"Cut below it at"}}, strips);
  }

  const Result& result_;
  const Job& job_;
  Parts parts_;
  PdfDocument document_;
  std::deque<Canvas> pages_;
  Flow flow_;
};

}  // namespace

Output ticket_pdf(const Result& result) { return Ticket(result).finish(); }

}  // namespace snug
