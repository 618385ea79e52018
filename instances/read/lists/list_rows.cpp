#include "instances/read/lists/list_rows.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "instances/job/artwork.hpp"
#include "instances/job/cutting.hpp"
#include "instances/job/words.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/lists/cells.hpp"
#include "instances/read/lists/grain.hpp"
#include "instances/read/lists/order_cells.hpp"

namespace snug {
namespace {

constexpr std::string_view kTotals =
    "total|totals|subtotal|grand "
    "total|sum|summe|zwischensumme|gesamt|gesamtsumme|totaal|subtotaal|totaux|sous-total|suma|totales";
constexpr std::string_view kFittings =
    "hardware|beschlag|beschläge|zubehör|quincaillerie|accessoire|beslag|herraje|herrajes";
constexpr std::string_view kAnyAmount =
    "any|unlimited|beliebig|unbegrenzt|illimité|illimite|libre|onbeperkt|willekeurig|ilimitado|cualquiera";
constexpr std::string_view kNoAmount = "none|exact|keine|genau|aucun|geen|ninguno|ninguna|exacto";
constexpr std::array kSizeRoles{Role::Width, Role::Height, Role::Size};

/// `Total`, or `Total: 7`.
bool names_total(std::string_view cell) { return is_one_of(trimmed(cell.substr(0, cell.find(':'))), kTotals); }

std::string order_key(const Item& item) {
  return item.order ? fmt::format("{0}{1}{0}{2}", '\0', item.order->name, item.order->due) : "";
}

std::string overrun_key(const Item& item) {
  return !item.overrun ? "" : item.overrun->any ? "any" : item.overrun->percent.text();
}

std::string sides_key(const Artwork& artwork) {
  if (artwork.file.empty()) return "";
  const BackSide back = artwork.back.value_or(BackSide());
  return fmt::format("{0}{1}{0}{2}{0}{3}", '\0', back.file, back.page, artwork.scale.text());
}

class ListReader {
 public:
  ListReader(const List& list, const ReadOptions& options, NamedFiles& files)
      : list_(list),
        columns_(list.columns),
        options_(options),
        files_(files),
        orders_(list, options.dates),
        grains_(list.columns, list.rows),
        reading_{{options.unit}} {}

  Reading read() {
    survey();
    for (const Row& row : list_.rows) {
      try {
        read_row(row);
      } catch (const CellError&) {
        throw;
      } catch (const InputError& error) {
        throw CellError(fmt::format("row {}: {}", row.number, error.what()), row.number, 0);
      }
    }
    describe();
    reading_.columns = columns_.roles();
    reading_.job.bars = columns_.has_lengths_alone();
    return std::move(reading_);
  }

 private:
  [[nodiscard]] std::string_view cell(const Row& row, Role role) const { return row.cell(columns_[role].index); }
  [[nodiscard]] bool given(const Row& row, Role role) const { return !cell(row, role).empty(); }
  [[nodiscard]] bool has_size(const Row& row) const {
    return std::ranges::any_of(kSizeRoles, [&](Role role) { return given(row, role); });
  }
  void remark(const Row& row, const std::string& what) { remarks_[what].push_back(row.number); }

  /// What only the whole list shows: its decimal sign, where it ends, and whether it ticks the items that may turn.
  void survey() {
    std::set<char> marks;
    bool ticks = false;
    bool noes = false;
    for (const Row& row : list_.rows) {
      for (const Role role : kSizeRoles) {
        const auto mark = row.is_exact(columns_[role].index) ? std::nullopt : decimal_mark_in(cell(row, role));
        if (mark) marks.insert(*mark);
      }
      if (has_size(row) || given(row, Role::File)) last_item_row_ = row.number;
      ticks = ticks || is_one_of(cell(row, Role::Rotate), "x|y|✓|✔");
      noes = noes || is_no(cell(row, Role::Rotate));
    }
    unticked_stays_ = ticks && !noes;
    marks_shown_ = marks.size();
    decimal_mark_ = options_.decimal_mark || marks.size() != 1 ? options_.decimal_mark : *marks.begin();
  }

  /// The cell with a point for decimals. In a count, `2.000` is never taken for 2 unless the user says so.
  [[nodiscard]] std::string plain(const Row& row, Role role) const {
    const std::string_view text = cell(row, role);
    if (row.is_exact(columns_[role].index)) return std::string(text);
    std::optional<char> mark = decimal_mark_;
    if (role == Role::Quantity || role == Role::MinQuantity) {
      if (mark && !options_.decimal_mark && text.find(*mark) != std::string_view::npos) mark.reset();
      return with_plain_numbers(without_counting_word(text), mark);
    }
    // Where commas part the cells, and in inches, a point is for decimals.
    const bool english = list_.separator == ',' || columns_[role].unit.value_or(options_.unit) == Unit::Inch ||
                         text.ends_with('"') || text.ends_with("in");
    if (!mark && marks_shown_ == 0 && english && text.find(',') == std::string_view::npos) mark = '.';
    return with_plain_numbers(text, mark);
  }

  template <class Step>
  auto in_cell(const Row& row, Role role, const Step& step) const {
    try {
      if (!given(row, role)) refuse("the cell is empty");
      if (cell(row, role).starts_with('=') && role != Role::File) {
        refuse("the formula has no saved result; open the file in a spreadsheet and save it again");
      }
      return step();
    } catch (const InputError& error) {
      throw CellError(fmt::format("row {}: column \"{}\": {}", row.number, columns_[role].title, error.what()),
                      row.number, columns_[role].index + 1);
    }
  }

  [[nodiscard]] Decimal in_job_unit(Measure measure, const Row& row, Role role) {
    if (!measure.unit) measure.unit = find_unit(cell(row, Role::Unit));
    if (!measure.unit) measure.unit = columns_[role].unit;
    if (role != Role::Bleed) units_.insert(measure.unit.value_or(options_.unit));
    return measure.in(options_.unit);
  }

  [[nodiscard]] Decimal length(const Row& row, Role role, Decimal (*check)(Decimal)) {
    return in_cell(row, role, [&] { return check(in_job_unit(parse_measure(plain(row, role)), row, role)); });
  }

  template <class Check>
  [[nodiscard]] auto number(const Row& row, Role role, const Check& check) const {
    return in_cell(row, role, [&] {
      std::string text = plain(row, role);
      if (role == Role::Value) {
        for (const char* currency : {"€", "$", "£"}) text = replaced(std::move(text), currency, "");
      }
      const auto value = Decimal::parse(trimmed(text));
      if (!value) refuse("\"{}\" is not a number", cell(row, role));
      return check(*value);
    });
  }

  [[nodiscard]] Count count_or_none(const Row& row, Role role) const {
    return number(row, role, [](Decimal count) { return count == Decimal() ? 0 : checked_count(count); });
  }

  void read_size(const Row& row, Item& item) {
    if (given(row, Role::Unit) && !is_counting_word(cell(row, Role::Unit))) {
      in_cell(row, Role::Unit, [&] { parse_unit(cell(row, Role::Unit)); });
    }
    if (columns_[Role::Height]) {
      item.width = columns_.has_lengths_alone() ? bar_width() : length(row, Role::Width, checked_size);
      item.height = length(row, Role::Height, checked_size);
      return;
    }
    in_cell(row, columns_[Role::Size] ? Role::Size : Role::File, [&] {
      const std::vector<Measure> sides = parse_dimensions(plain(row, Role::Size));
      if (sides.size() != 2) refuse("\"{}\" is not a width and a height", cell(row, Role::Size));
      item.width = checked_size(in_job_unit(sides[0], row, Role::Size));
      item.height = checked_size(in_job_unit(sides[1], row, Role::Size));
    });
  }

  /// Lays the item so that its grain runs along its height, and says whether it has one.
  bool follow_grain(const Row& row, Item& item) {
    const Grain grain = grains_.read(row);
    has_grain_ = has_grain_ || grain != Grain::None;
    if (grain == Grain::AlongWidth && !options_.first_release && !given(row, Role::File)) {
      std::swap(item.width, item.height);
      remark(row, "has its grain along its width, so its sizes are swapped");
    } else if (grain == Grain::AlongWidth) {
      remark(row, "has its grain along its width, but lies as it is given, with its height along the sheet's");
    } else if (grain == Grain::Unclear) {
      remark(row, R"(has a grain that is taken to run along its height; if it does not, write "width")");
    }
    return grain != Grain::None;
  }

  [[nodiscard]] bool may_turn(const Row& row) {
    if (!given(row, Role::Rotate)) {
      if (unticked_stays_) remark(row, "may not turn, as only other rows are ticked");
      return !unticked_stays_;
    }
    if (is_one_of(cell(row, Role::Rotate), "2|sameassheet|same as sheet|sameasmaterial|same as material")) {
      remark(row, "may turn if the material lets it; give --no-rotate if that has a grain");
      return true;
    }
    return in_cell(row, Role::Rotate, [&] { return parse_yes(cell(row, Role::Rotate)); });
  }

  /// The material and the thickness, in the first spelling of them: `Oak, 18` and `oak, 1.8 cm` are one stock.
  [[nodiscard]] std::string stock_of(const Row& row) {
    std::string thickness(cell(row, Role::Thickness));
    try {
      if (!thickness.empty()) {
        Measure measure = parse_measure(plain(row, Role::Thickness));
        if (!measure.unit) measure.unit = columns_[Role::Thickness].unit;
        // Beside sizes in another unit than the job's, a bare thickness could be in either.
        const bool known = measure.unit || columns_.leading().unit.value_or(options_.unit) == options_.unit;
        thickness = with_unit(measure.in(options_.unit), known ? options_.unit : Unit::None);
      }
    } catch (const InputError&) {
      thickness = cell(row, Role::Thickness);  // such as `4/4 rough`: only its sameness matters
    }
    const std::string stock(trimmed(fmt::format("{} {}", cell(row, Role::Material), thickness)));
    return stocks_.try_emplace(lowered(stock), stock).first->second;
  }

  /// Nothing for a dash, which leaves the item the job's.
  [[nodiscard]] std::shared_ptr<const Overrun> overrun_in(const Row& row) {
    const std::string_view text = cell(row, Role::Overrun);
    if (text.empty() || is_one_of(text, "-|–|—|n/a")) return nullptr;
    if (is_one_of(text, kAnyAmount)) return std::make_shared<const Overrun>(Overrun{.any = true});
    if (is_no(text) || is_one_of(text, kNoAmount)) return std::make_shared<const Overrun>();
    const bool fraction = std::ranges::count(row.percentages, columns_[Role::Overrun].index) > 0;
    const Decimal percent = in_cell(row, Role::Overrun, [&] {
      std::string digits(plain(row, Role::Overrun));
      for (const std::string_view sign : split("％ % ± +/- +/− +- +", ' ')) digits = replaced(digits, sign, " ");
      const auto shown = Decimal::parse(trimmed(digits));
      if (!shown) refuse(R"("{}" is neither a percentage, such as 10%, nor "any")", text);
      if (*shown < Decimal() || *shown > Decimal::whole(fraction ? 10 : 1000))
        refuse("an overrun is between 0 and 1000 per cent, or \"any\"");
      return *shown * (fraction ? 100 : 1);
    });
    if (!fraction && text.find('%') == std::string_view::npos && percent > Decimal() && percent < Decimal::whole(1))
      remark(row, "has an overrun below 1 per cent; write 10% for a tenth");
    return std::make_shared<const Overrun>(Overrun{percent});
  }

  [[nodiscard]] Item read_item(const Row& row) {
    Item item{std::string(cell(row, Role::Id))};
    if (has_size(row) || !given(row, Role::File)) read_size(row, item);
    if (is_one_of(cell(row, Role::Quantity), "any")) {
      item.quantity.reset();
    } else if (given(row, Role::Quantity)) {
      item.quantity = number(row, Role::Quantity, checked_count);
    } else {
      if (given(row, Role::File)) {
        item.quantity = in_cell(row, Role::File, [&] { return quantity_in_name(cell(row, Role::File)); }).value_or(1);
      }
      if (item.quantity != 1) remark(row, "has its quantity from the file's name");
      if (item.quantity == 1 && columns_[Role::Quantity]) remark(row, "has no quantity, and counts once");
    }
    if (given(row, Role::MinQuantity)) item.min_quantity = count_or_none(row, Role::MinQuantity);
    width_sum_ += item.width;
    item.rotate = !columns_.has_lengths_alone() && !follow_grain(row, item) && may_turn(row);
    if (given(row, Role::Value)) item.value = number(row, Role::Value, std::identity());
    if (given(row, Role::Bleed)) item.bleed = length(row, Role::Bleed, checked_spacing);
    item.material = stock_of(row);
    item.overrun = overrun_in(row);
    set_order(item, orders_.read(row));
    if (columns_[Role::Order] && order_of(item).name.empty()) remark(row, "is of no order");
    if (const char* what = orders_.remark_on_due(row)) remark(row, what);
    return item;
  }

  [[nodiscard]] bool holds_totals(const Row& row) {
    if (given(row, Role::File) && !names_total(cell(row, Role::File))) return false;
    if (!has_size(row)) {
      const auto starts_total = [](std::string_view text) {
        return names_total(text) || names_total(text.substr(0, text.find(' ')));
      };
      return std::ranges::any_of(row.cells, starts_total) || (!given(row, Role::Id) && row.number > last_item_row_ &&
                                                              cell(row, Role::Quantity) == std::to_string(copies_));
    }
    if (!names_total(row.cells.front()) && !names_total(cell(row, Role::Id))) return false;
    // The word, a formula or a lone sum may stand where an item has its sizes.
    const auto is_size = [&](Role role) {
      return cell(row, role).find_first_of("0123456789") != std::string_view::npos && !cell(row, role).starts_with('=');
    };
    if (columns_.has_both_sides() ? !is_size(Role::Width) || !is_size(Role::Height) : !is_size(Role::Size)) return true;
    if (columns_.has_both_sides() && length(row, Role::Width, checked_size) == width_sum_) return true;
    refuse("it looks like totals, but they do not add up; delete the row, or rename the item");
  }

  /// Why the row holds no item, if it does not.
  [[nodiscard]] const char* reason_to_skip(const Row& row) {
    if (row.cells == list_.header.cells) return "it repeats the header";
    const auto is_rule = [](const std::string& text) { return text.find_first_not_of("-=_:+` ") == std::string::npos; };
    if (std::ranges::all_of(row.cells, is_rule)) return "it is a ruled line";
    const bool names_item = has_size(row) || given(row, Role::File);
    // `#3` may be a part's name, and `#REF!` is a fault.
    const std::string& first = row.cells.front();
    if (first == "#" || first.starts_with("# ") || (!names_item && first.starts_with('#') && !first.ends_with('!'))) {
      return "it is a comment";
    }
    if (holds_totals(row)) return "it holds totals";
    if (given(row, Role::Enabled) &&
        !in_cell(row, Role::Enabled, [&] { return parse_yes(cell(row, Role::Enabled)); })) {
      return "it is not enabled";
    }
    if (is_one_of(cell(row, Role::Quantity), "0|0.0|0,0|0.00|0,00")) return "its quantity is 0";
    // OpenCutList lists these beside the boards, with no size to cut.
    const auto is_fitting = [](const std::string& text) { return is_one_of(text, kFittings); };
    if (!names_item && std::ranges::any_of(row.cells, is_fitting)) return "it is hardware, without a size";
    if (names_item || given(row, Role::Quantity)) return nullptr;
    if (!given(row, Role::Id)) return "it has no name, size or quantity";
    // A name alone may be an item whose size was forgotten, unless it stands apart, below the list.
    const bool apart = in_footer_ || row.number > (&row == list_.rows.data() ? row.number : (&row - 1)->number + 1);
    in_footer_ = apart && row.number > last_item_row_;
    return in_footer_ ? "it is text below the list" : nullptr;
  }

  [[nodiscard]] int page_in(const Row& row, Role role) const {
    return given(row, role) ? number(row, role, checked_page) : kEveryPage;
  }

  /// Nothing leaves it to `--duplex`. A list that has columns for both pages and backs says all by itself.
  [[nodiscard]] std::optional<BackSide> back_in(const Row& row) const {
    const std::string_view text = cell(row, Role::Back);
    const int page = page_in(row, Role::BackPage);
    if (text.empty() && page == kEveryPage) {
      const bool stated = given(row, Role::Page) && (columns_[Role::Back] || columns_[Role::BackPage]);
      return stated ? std::optional(BackSide{"", kNoBack}) : std::nullopt;
    }
    if (text.empty()) return BackSide{"", page};
    if (is_no(text) || is_one_of(text, "none|blank|-|–|—|n/a")) return BackSide{"", kNoBack};
    if (Decimal::parse(text)) return BackSide{"", page_in(row, Role::Back)};
    return BackSide{std::string(is_yes(text) ? "" : text), page};
  }

  [[nodiscard]] Artwork artwork_in(const Row& row) const {
    Artwork artwork{std::string(cell(row, Role::File)), page_in(row, Role::Page)};
    if (options_.first_release) return artwork;
    artwork.back = back_in(row);
    if (given(row, Role::Scale))
      artwork.scale = in_cell(row, Role::Scale, [&] { return parse_scale(cell(row, Role::Scale)); });
    return artwork;
  }

  void read_row(const Row& row) {
    if (const char* reason = reason_to_skip(row)) {
      for (const Role role : {Role::File, Role::Back}) {
        if (given(row, role) && row.cells != list_.header.cells) files_.pass_over(std::string(cell(row, role)));
      }
      return remark(row, fmt::format("is left out: {}", reason));
    }
    const std::size_t titles = list_.header.cells.size();
    if (titles > 0 && ((list_.separator == ',' && row.cells.size() > titles) ||
                       (list_.separator == ' ' && row.cells.size() != titles))) {
      refuse("it has {} cells, the header {}; put a cell that holds a {} in quotation marks", row.cells.size(), titles,
             list_.separator == ',' ? "comma" : "blank");
    }
    Item item = read_item(row);
    copies_ = std::min(copies_ + item.quantity.value_or(0), kMostCopies);
    if (lowered(columns_[Role::Id].title) == "id" && given(row, Role::Id) &&
        !ids_.insert(item.id + order_key(item)).second) {
      in_cell(row, Role::Id, [&] { refuse("the id \"{}\" is used twice; give each item its own", item.id); });
    }
    if (!given(row, Role::File)) {
      if (given(row, Role::Back) || given(row, Role::Scale)) remark(row, "has no file, so no back or scale applies");
      if (item.id.empty()) item.id = (columns_.has_lengths_alone() ? "" : item.width.text() + "x") + item.height.text();
      return add(std::move(item));
    }
    item.artwork = std::make_shared<const Artwork>(artwork_in(row));
    for (Item& part : in_cell(row, Role::File, [&] { return files_.items_for(item, options_.unit); }))
      add(std::move(part));
  }

  /// Rows that differ in their quantities only add up.
  void add(Item item) {
    std::vector<Item>& items = reading_.job.items;
    const auto text = [](const std::optional<Decimal>& amount) { return amount ? amount->text() : ""; };
    const Artwork artwork = item.artwork ? *item.artwork : Artwork();
    const std::string facts =
        fmt::format("{1}{0}{2}{0}{3}{0}{4}{0}{5}{0}{6}{0}{7}{0}{8}{0}{9}{0}{10}", '\0', item.id, item.width.text(),
                    item.height.text(), item.rotate, text(item.value), text(item.bleed), item.material, artwork.file,
                    artwork.page, overrun_key(item));
    const auto [known, fresh] =
        item_of_facts_.try_emplace(facts + order_key(item) + sides_key(artwork), size_of(items));
    if (fresh || item.shape || items[known->second].shape) return items.push_back(std::move(item));
    Item& first = items[known->second];
    first.quantity = first.quantity && item.quantity
                         ? std::optional(checked_count(Decimal::whole(*first.quantity + *item.quantity)))
                         : std::nullopt;
    first.min_quantity = std::min(first.min_quantity + item.min_quantity, kMostCopies);
  }

  void describe() {
    std::vector<std::string>& notes = reading_.notes;
    std::vector<std::string> units;
    for (const Unit unit : units_) {
      if (unit != Unit::None) units.emplace_back(unit == Unit::Inch ? "inches" : name_of(unit));
    }
    notes.push_back(fmt::format(
        "read {}{}{}", columns_.description(), units.empty() ? "" : "; sizes in " + joined(units, " and "),
        columns_[Role::Quantity] || columns_[Role::File] ? "" : "; no quantities, so each row counts once"));
    if (columns_[Role::Overrun]) notes.back() += "; overruns in per cent";
    if (columns_.has_lengths_alone()) notes.back() += "; no widths, so it is a list for --bar";
    if (!columns_.unused().empty()) notes.push_back("columns not used: " + joined(columns_.unused(), ", "));
    if (const auto note = orders_.note_on_dates()) notes.push_back(*note);
    for (const auto& [what, rows] : remarks_) {
      notes.push_back(fmt::format("{}{} {}", rows.size() > 1 ? "each of " : "", numbered("row", rows), what));
    }
    if (has_grain_) {
      notes.emplace_back("the grain runs along the sheet's height, as in 1220x2440 for a board with a long grain");
    }
    if (stocks_.size() > 1) {
      std::vector<std::string> names;
      names.reserve(stocks_.size());
      for (const auto& stock : stocks_) names.push_back(stock.second.empty() ? "none named" : stock.second);
      notes.push_back(fmt::format("{} materials: {}", names.size(), joined(names, "; ")));
    }
  }

  const List& list_;
  const Columns& columns_;
  const ReadOptions& options_;
  NamedFiles& files_;
  OrderCells orders_;
  GrainCells grains_;
  Reading reading_;
  std::optional<char> decimal_mark_;
  std::size_t marks_shown_ = 0;
  bool unticked_stays_ = false, in_footer_ = false, has_grain_ = false;
  int last_item_row_ = 0;
  Decimal width_sum_;
  Count copies_ = 0;
  std::set<Unit> units_;
  std::map<std::string, std::string> stocks_;
  std::map<std::string, std::vector<int>> remarks_;
  std::unordered_set<std::string> ids_;
  std::unordered_map<std::string, int> item_of_facts_;
};

}  // namespace

Reading read_rows(const List& list, const ReadOptions& options, NamedFiles& files) {
  return ListReader(list, options, files).read();
}

}  // namespace snug
