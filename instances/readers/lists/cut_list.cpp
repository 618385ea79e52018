#include "instances/readers/lists/cut_list.hpp"

#include <algorithm>
#include <regex>
#include <span>
#include <unordered_map>
#include <unordered_set>

#include "instances/error.hpp"
#include "instances/job/words.hpp"
#include "instances/readers/lists/columns.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostTitleRows = 30;
constexpr std::string_view kTotals = "total|totals|subtotal|grand total|sum|summe|gesamt|totaal|totaux|suma";

bool is_one_of(std::string_view cell, std::string_view words) {
  return std::ranges::count(split(words, '|'), lowered(cell)) != 0;
}

bool parse_yes(std::string_view cell) {
  if (is_one_of(cell, "1|true|yes|y|x|ja|j|oui|si|sí|wahr|vrai|waar|verdadero|on")) return true;
  if (is_one_of(cell, "0|false|no|n|nein|non|nee|falsch|faux|onwaar|falso|off")) return false;
  refuse("\"{}\" is neither yes nor no", cell);
}

/// `1,500` or `1.500`: a group of thousands, or three decimal places.
bool looks_grouped(std::string_view cell, char mark) {
  if (cell.find(mark) == std::string_view::npos || cell.size() > 100) return false;
  static const std::regex kComma(R"((^|[^\d.,])[1-9]\d{0,2},\d{3}($|[^\d.,]))");
  static const std::regex kPoint(R"((^|[^\d.,])[1-9]\d{0,2}\.\d{3}($|[^\d.,]))");
  return std::regex_search(cell.begin(), cell.end(), mark == ',' ? kComma : kPoint);
}

/// `1 200` becomes `1200`; `1 1/2` stays.
std::string without_thousands_spaces(std::string cell) {
  cell = replaced(std::move(cell), "\u202F", " ");
  if (cell.find(' ') == std::string::npos || cell.size() > 100) return cell;
  static const std::regex kSpace(R"((\d) (?=\d{3}($|[^\d/])))");
  return std::regex_replace(cell, kSpace, "$1");
}

class ListReader {
 public:
  ListReader(Columns columns, Unit unit) : columns_(std::move(columns)) { reading_.job.unit = unit; }

  Reading read(std::span<const Row> rows, const Row& header, char separator) {
    find_decimal_mark(rows, separator);
    for (const Row& row : rows) {
      if (row.cells == header.cells) continue;
      try {
        if (row.cells.size() > header.cells.size() && separator == ',') {
          refuse("it has {} cells, the header {}; put a cell that holds a comma in quotation marks", row.cells.size(),
                 header.cells.size());
        }
        read_row(row);
      } catch (const InputError& error) {
        const auto* in_cell = dynamic_cast<const CellError*>(&error);
        throw CellError(fmt::format("row {}: {}", row.line, error.what()), row.line,
                        in_cell != nullptr ? in_cell->column : 0);
      }
    }
    if (number_repeated_ids(reading_.job.items)) note("rows with one name and different sizes were numbered");
    if (!columns_.unused().empty()) note("columns not used: " + joined(columns_.unused(), ", "));
    return std::move(reading_);
  }

 private:
  void note(std::string text) { reading_.notes.push_back(std::move(text)); }
  [[nodiscard]] std::string_view cell(const Row& row, Role role) const { return row.cell(columns_[role].index); }

  /// A size such as `282,5` shows which sign the file uses for decimals.
  void find_decimal_mark(std::span<const Row> rows, char separator) {
    for (const Row& row : rows) {
      for (const Role role : {Role::Width, Role::Height, Role::Size}) {
        const std::string_view text = cell(row, role);
        const auto last = text.find_last_of(".,");
        if (last == std::string_view::npos || looks_grouped(text, text[last])) continue;
        (text[last] == ',' ? decimal_comma_ : decimal_point_) = true;
      }
    }
    decimal_point_ = decimal_point_ || (separator != ';' && !decimal_comma_);
  }

  /// The cell with a decimal point and without groups of thousands.
  [[nodiscard]] std::string plain_number(std::string_view written, bool whole) const {
    const std::string text = without_thousands_spaces(replaced(std::string(written), "~", ""));
    const auto comma = text.rfind(',');
    const auto point = text.rfind('.');
    if (comma != std::string::npos && point != std::string::npos) {
      return replaced(replaced(text, comma > point ? "." : ",", ""), ",", ".");
    }
    const std::string mark = comma != std::string::npos ? "," : ".";
    const bool settled =
        !whole && (mark == "," ? decimal_comma_ && !decimal_point_ : decimal_point_ && !decimal_comma_);
    if (!settled && looks_grouped(text, mark[0])) {
      refuse("\"{}\" could mean {} or {}; write it without a sign for thousands, or with other than three decimals",
             text, Decimal::parse(replaced(text, ",", ".")).value_or(Decimal()).text(), replaced(text, mark, ""));
    }
    return replaced(text, ",", ".");
  }

  template <class Parse>
  auto parse(const Row& row, Role role, const Parse& parse_cell) const {
    try {
      if (cell(row, role).empty()) refuse("the cell is empty");
      return parse_cell(cell(row, role));
    } catch (const InputError& error) {
      throw CellError(fmt::format("column \"{}\": {}", columns_[role].title, error.what()), row.line,
                      columns_[role].index + 1);
    }
  }

  [[nodiscard]] Decimal in_job_unit(Measure measure, const Row& row, Role role) const {
    if (!measure.unit && !cell(row, Role::Unit).empty()) measure.unit = find_unit(cell(row, Role::Unit));
    if (!measure.unit) measure.unit = columns_[role].unit;
    return measure.in(reading_.job.unit);
  }

  [[nodiscard]] Decimal length(const Row& row, Role role, Decimal (*check)(Decimal)) const {
    return parse(row, role, [&](std::string_view text) {
      return check(in_job_unit(parse_measure(plain_number(text, false)), row, role));
    });
  }

  [[nodiscard]] Decimal number(std::string_view text, bool whole) const {
    const auto value = Decimal::parse(plain_number(text, whole));
    if (!value) refuse("\"{}\" is not a number", text);
    return *value;
  }

  [[nodiscard]] Item read_item(const Row& row) const {
    const auto given = [&](Role role) { return !cell(row, role).empty(); };
    Item item;
    if (given(Role::Unit)) parse(row, Role::Unit, parse_unit);
    if (columns_[Role::Size]) {
      parse(row, Role::Size, [&](std::string_view text) {
        const std::vector<Measure> sides = parse_dimensions(plain_number(text, false));
        if (sides.size() != 2) refuse("\"{}\" is not a width and a height", text);
        item.width = checked_size(in_job_unit(sides[0], row, Role::Size));
        item.height = checked_size(in_job_unit(sides[1], row, Role::Size));
      });
    } else {
      item.width = length(row, Role::Width, checked_size);
      item.height = length(row, Role::Height, checked_size);
    }
    item.id = given(Role::Id) ? cell(row, Role::Id) : item.width.text() + "x" + item.height.text();
    if (is_one_of(cell(row, Role::Quantity), "any")) {
      item.quantity.reset();
    } else if (given(Role::Quantity)) {
      item.quantity = parse(row, Role::Quantity, [&](auto text) { return checked_count(number(text, true)); });
    }
    if (given(Role::Rotate)) item.rotate = parse(row, Role::Rotate, parse_yes);
    if (given(Role::Grain) && !is_one_of(cell(row, Role::Grain), "0|false|no|none|nein|non|nee|-")) item.rotate = false;
    if (given(Role::Value)) item.value = parse(row, Role::Value, [&](auto text) { return number(text, false); });
    if (given(Role::Bleed)) item.bleed = length(row, Role::Bleed, checked_spacing);
    return item;
  }

  /// Why the row holds no item, if it does not.
  [[nodiscard]] const char* reason_to_skip(const Row& row) const {
    if (!cell(row, Role::Enabled).empty() && !parse(row, Role::Enabled, parse_yes)) return "it is not enabled";
    const auto names_total = [](std::string_view text) { return is_one_of(text.substr(0, text.find(':')), kTotals); };
    if (!cell(row, Role::Width).empty() || !cell(row, Role::Height).empty() || !cell(row, Role::Size).empty()) {
      if (!names_total(row.cells.front()) && !names_total(cell(row, Role::Id))) return nullptr;
      if (!columns_[Role::Size] && length(row, Role::Width, checked_size) == width_sum_) return "it holds totals";
      refuse("it looks like totals, but they do not add up; delete the row, or rename the item");
    }
    const auto starts_total = [&](std::string_view text) { return names_total(text.substr(0, text.find(' '))); };
    if (std::ranges::any_of(row.cells, starts_total) || std::ranges::any_of(row.cells, names_total))
      return "it holds totals";
    return row.cells.front().starts_with('#') ? "it is a comment" : nullptr;
  }

  void read_row(const Row& row) {
    if (const char* reason = reason_to_skip(row)) return note(fmt::format("row {} is left out: {}", row.line, reason));
    std::vector<Item>& items = reading_.job.items;
    const std::string stock = fmt::format("{} {}", cell(row, Role::Material), cell(row, Role::Thickness));
    if (items.empty()) stock_ = stock;
    if (stock != stock_) {
      refuse(R"(several materials or thicknesses in one list ("{}" and "{}") are not supported yet; split the list)",
             trimmed(stock_), trimmed(stock));
    }
    Item item = read_item(row);
    width_sum_ += item.width;
    const auto [known, fresh] = first_rows_.try_emplace(item.id, size_of(items));
    if (!fresh) {
      Item& first = items[known->second];
      if (lowered(columns_[Role::Id].title) == "id" && !cell(row, Role::Id).empty()) {
        refuse("the id \"{}\" is used twice; give each item its own", item.id);
      }
      const auto facts = [](const Item& of) { return std::tie(of.width, of.height, of.rotate, of.value, of.bleed); };
      if (facts(first) == facts(item) && first.quantity && item.quantity) {
        first.quantity = checked_count(Decimal::whole(*first.quantity + *item.quantity));
        return;
      }
    }
    items.push_back(std::move(item));
  }

  Columns columns_;
  Reading reading_;
  bool decimal_comma_ = false, decimal_point_ = false;
  std::string stock_;
  Decimal width_sum_;
  std::unordered_map<std::string, int> first_rows_;
};

}  // namespace

Reading read_cut_list(std::string_view text, Unit unit) {
  for (const char separator : {',', ';', '\t', '|'}) {
    const std::vector<Row> head = split_rows(text, separator, kMostTitleRows);
    for (int index = 0; index < size_of(head); ++index) {
      const auto columns = Columns::recognise(head[index]);
      if (!columns) continue;
      at_place(fmt::format("row {}", head[index].line), [&] { columns->check(); });
      const std::vector<Row> rows = split_rows(text, separator);
      Reading reading = ListReader(*columns, unit).read(std::span(rows).subspan(index + 1), head[index], separator);
      if (index > 0)
        reading.notes.push_back(fmt::format("row {} is the header; what is above it is left out", head[index].line));
      if (reading.job.items.empty()) refuse("there are no items below the header in row {}", head[index].line);
      return reading;
    }
  }
  refuse("no row names a width and a height; a cut list starts with a header such as id,width,height,quantity,rotate");
}

bool number_repeated_ids(std::vector<Item>& items) {
  std::unordered_set<std::string> taken;
  std::vector<Item*> repeated;
  for (Item& item : items) {
    if (!taken.insert(item.id).second) repeated.push_back(&item);
  }
  std::unordered_map<std::string, int> numbers;
  for (Item* item : repeated) {
    const std::string name = item->id;
    do {
      item->id = fmt::format("{} ({})", name, ++numbers.try_emplace(name, 1).first->second);
    } while (!taken.insert(item->id).second);
  }
  return !repeated.empty();
}

}  // namespace snug
