#include "instances/read/workbook/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "instances/error.hpp"
#include "instances/job/due.hpp"
#include "instances/job/words.hpp"
#include "instances/read/lists/columns.hpp"
#include "instances/read/text_file.hpp"
#include "instances/read/workbook/number_format.hpp"
#include "instances/read/workbook/package.hpp"

namespace snug {
namespace {

/// Shared texts and far-off cells let a small file stand for a huge table.
constexpr std::size_t kMostTableBytes = std::size_t{256} << 20;
constexpr int kMostRows = 1 << 24;

template <class Number>
std::optional<Number> parsed(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

/// The text and the runs of a string, without its hints on pronunciation.
std::string string_of(pugi::xml_node holder) {
  std::string text;
  for (const pugi::xml_node child : holder.children()) {
    if (is_called(child, "t")) text += child.text().get();
    if (is_called(child, "r")) text += child_called(child, "t").text().get();
  }
  if (!is_utf8(text)) refuse("the workbook is damaged: a text is not UTF-8");
  return replaced(std::move(text), "_x000D_", "");
}

std::vector<NumberFormat> formats_of(pugi::xml_node styles, bool first_release) {
  std::map<int, NumberFormat> custom;
  for (const pugi::xml_node format : child_called(styles, "numFmts").children()) {
    custom.insert_or_assign(format.attribute("numFmtId").as_int(),
                            NumberFormat(0, attribute_called(format, "formatCode"), first_release));
  }
  std::vector<NumberFormat> formats;
  for (const pugi::xml_node style : child_called(styles, "cellXfs").children()) {
    const int id = style.attribute("numFmtId").as_int();
    formats.push_back(custom.contains(id) ? custom.at(id) : NumberFormat(id, "", first_release));
  }
  return formats;
}

struct Place {
  int row, column;
};

Place place_of(std::string_view reference) {
  const auto digits = std::min(reference.find_first_of("0123456789"), reference.size());
  const Place place{parsed<int>(reference.substr(digits)).value_or(0), column_of_letters(reference.substr(0, digits))};
  if (place.row < 1 || place.column < 0) refuse("the workbook is damaged: \"{}\" is no cell", reference.substr(0, 20));
  return place;
}

struct CellValue {
  std::string text;
  bool exact = false;  // the text is a number's
  std::string date;
  bool percent = false;
};

/// The day from which the workbook counts its dates, in days from 1970.
int epoch_of(pugi::xml_node book) {
  constexpr int kFrom1900 = -25569, kFrom1904 = -24107;
  return is_one_of(attribute_called(child_called(book, "workbookPr"), "date1904"), "1|true") ? kFrom1904 : kFrom1900;
}

class SheetReader {
 public:
  SheetReader(Package& package, const std::vector<Relation>& relations, int epoch, bool first_release) : epoch_(epoch) {
    for (const Relation& relation : relations) {
      if (relation.type == "styles")
        formats_ = formats_of(package.part(relation.part).document_element(), first_release);
      if (relation.type != "sharedStrings") continue;
      const pugi::xml_document strings = package.part(relation.part);
      for (const pugi::xml_node entry : strings.document_element().children()) strings_.push_back(string_of(entry));
    }
  }

  void read(pugi::xml_node root, Worksheet& sheet) {
    int number = 0;
    for (const pugi::xml_node source : child_called(root, "sheetData").children()) {
      const int stated = source.attribute("r").as_int(number + 1);
      if (stated <= number || stated > kMostRows) refuse("the workbook is damaged: its rows are out of order");
      Row row{number = stated};
      int column = -1;
      for (const pugi::xml_node cell : source.children()) {
        if (!is_called(cell, "c")) continue;
        column = cell.attribute("r").empty() ? column + 1 : place_of(attribute_called(cell, "r")).column;
        CellValue value = value_of(cell);
        value.text = tidy_cell(std::move(value.text));
        put(row, column, std::move(value));
      }
      if (row.cells.empty()) continue;
      if (source.attribute("hidden").as_bool()) sheet.hidden_rows.push_back(number);
      sheet.rows.push_back(std::move(row));
    }
    for (const pugi::xml_node merge : child_called(root, "mergeCells").children())
      fill_down(attribute_called(merge, "ref"), sheet.rows);
  }

 private:
  void charge(std::size_t bytes) {
    bytes_ += bytes;
    if (bytes_ > kMostTableBytes)
      refuse("the workbook's cells take more than {} MiB; save the list as CSV", kMostTableBytes >> 20);
  }

  void put(Row& row, int column, CellValue value) {
    if (value.text.empty()) return;
    const std::size_t size = std::max<std::size_t>(row.cells.size(), column + 1);
    charge((size - row.cells.size()) * sizeof(std::string));
    row.cells.resize(size);
    row.exact.resize(size);
    row.cells[column] = std::move(value.text);
    row.exact[column] = value.exact;
    if (value.percent) row.percentages.push_back(column);
    if (value.date.empty()) return;
    charge(2 * sizeof(std::string));
    row.dates.emplace_back(column, std::move(value.date));
  }

  /// A formula that copies an empty cell gives day 0, which is no date.
  [[nodiscard]] std::string date_of(double days) const {
    constexpr double kLastDay = 2'900'000;
    if (std::isnan(days) || days < 0 || days > kLastDay) return fmt::format("{:.15g}", days);
    const Count minutes = std::llround(days * kMinutesInDay);
    if (minutes == 0) return "-";
    if (minutes < kMinutesInDay) return fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
    return date_text(epoch_ + minutes / kMinutesInDay, minutes % kMinutesInDay);
  }

  CellValue value_of(pugi::xml_node cell) {
    const std::string_view type = attribute_called(cell, "t");
    const std::string_view value = child_called(cell, "v").text().get();
    if (type == "inlineStr") return {string_of(child_called(cell, "is")), false};
    if (const pugi::xml_node formula = child_called(cell, "f"); value.empty() && !formula.empty() && type != "str") {
      return {fmt::format("={}", formula.text().get()), false};
    }
    if (value.empty()) return {};
    if (type == "b") return {value == "0" || value == "false" ? "FALSE" : "TRUE", false};
    if (type == "s") {
      const std::size_t index = parsed<std::size_t>(trimmed(value)).value_or(strings_.size());
      if (index >= strings_.size()) refuse("the workbook is damaged: the text of a cell is missing");
      charge(strings_[index].size());
      return {strings_[index], false};
    }
    const auto number = type.empty() || type == "n" ? parsed<double>(trimmed(value)) : std::nullopt;
    if (!number) return {std::string(value), false};
    const std::size_t style = cell.attribute("s").as_uint();
    const Look look = style < formats_.size() ? formats_[style].look_of(*number) : Look();
    // A spreadsheet takes a typed `3/4` for a date, and stores a count of days that would pass for a size.
    if (look.date) return {fmt::format("a date in {}", attribute_called(cell, "r")), false, date_of(*number)};
    // A spreadsheet shows 15 digits, and stores 17: 282.49999999999994 for 282.5.
    return {fmt::format("{:.15g} {}", *number * look.scale, look.unit), true, "", look.percent};
  }

  /// A cell that is merged over several rows stands for each of them.
  void fill_down(std::string_view range, std::vector<Row>& rows) {
    const Place top = place_of(range.substr(0, range.find(':')));
    const int last = place_of(range.substr(range.find(':') + 1)).row;
    const auto first = std::ranges::lower_bound(rows, top.row, {}, &Row::number);
    if (first == rows.end() || first->number != top.row) return;
    for (auto row = first + 1; row != rows.end() && row->number <= last; ++row) {
      charge(first->cell(top.column).size() + sizeof(std::string));
      put(*row, top.column,
          {std::string(first->cell(top.column)), first->is_exact(top.column),
           std::string(first->date(top.column).value_or("")), std::ranges::count(first->percentages, top.column) > 0});
    }
  }

  int epoch_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;
  std::size_t bytes_ = 0;
};

}  // namespace

std::vector<Worksheet> read_workbook(std::string_view bytes, bool first_release) {
  Package package(bytes);
  const std::vector<Relation> parts = package.relations("");
  const auto main = std::ranges::find(parts, "officeDocument", &Relation::type);
  const pugi::xml_document book =
      main != parts.end() && main->part.ends_with(".xml") ? package.part(main->part) : pugi::xml_document();
  if (!is_called(book.document_element(), "workbook")) {
    refuse("this is no xlsx workbook; save a cut list as xlsx or CSV, and unpack an archive");
  }
  const std::vector<Relation> relations = package.relations(main->part);
  SheetReader reader(package, relations, epoch_of(book.document_element()), first_release);
  std::vector<Worksheet> sheets;
  for (const pugi::xml_node entry : child_called(book.document_element(), "sheets").children()) {
    if (sheets.size() >= 1000) refuse("the workbook has more than 1000 worksheets");
    const std::string_view state = attribute_called(entry, "state");
    Worksheet& sheet = sheets.emplace_back(
        Worksheet{std::string(attribute_called(entry, "name")), !state.empty() && state != "visible"});
    const auto relation = std::ranges::find(relations, attribute_called(entry, "id"), &Relation::id);
    if (relation == relations.end()) refuse("the workbook is damaged: the worksheet \"{}\" is missing", sheet.name);
    if (relation->type == "worksheet") reader.read(package.part(relation->part).document_element(), sheet);
  }
  return sheets;
}

}  // namespace snug
