#include "instances/read/lists/later_tables.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "instances/job/words.hpp"

namespace snug {
namespace {

/// A title that starts with one of these, and goes on only with `kSupplyWords`, is not that of parts to cut.
constexpr std::string_view kNotParts =
    "stock|available|inventory|offcuts|remnants|hardware|fittings|accessories|fasteners|edging|edgebanding|edge|"
    "summary|lager|lagerbestand|lagerplatten|bestand|rohplatten|reste|reststucke|beschlag|beschlage|beschlaege|"
    "zubehor|kanten|chutes|quincaillerie|accessoires|chants|voorraad|beslag|existencias|retales|herrajes|cantos";
/// These name the stock in a header. As a title they may as well stand above parts.
constexpr std::string_view kSupplyWords =
    "stock|sheet|sheets|board|boards|panels|material|materials|roll|rolls|platte|platten|panneau|panneaux|plaat|"
    "platen|tablero|tableros";
constexpr std::string_view kTitleFillers = "list|table|sizes|and|banding|on|hand|available|needed|required";
/// Titles of columns that a list has no role for.
constexpr std::string_view kOtherTitles =
    "article|supplier|vendor|manufacturer|brand|price|unit price|cost|total|code|type|notes|colour|color|lieferant|"
    "hersteller|preis|kosten|fournisseur|prix|leverancier|prijs|proveedor|precio";
constexpr int kMostCaptions = 3;
/// How many of a table's rows are looked at to tell what it holds.
constexpr int kSampledRows = 50;

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }

/// A paper's name, such as `Letter`, has no digit.
bool is_size(std::string_view text) {
  try {
    return has_digit(text) || (!text.empty() && parse_dimensions(text).size() == 2);
  } catch (const InputError&) {
    return false;
  }
}

int filled_cells(const Row& row) { return size_of(row.cells) - static_cast<int>(std::ranges::count(row.cells, "")); }

bool is_known_title(std::string_view cell) { return names_a_role(cell) || is_one_of(plain_title(cell), kOtherTitles); }

bool starts_with_word(std::string_view text, std::string_view words) {
  const std::string plain = plain_title(text);
  return is_one_of(std::string_view(plain).substr(0, plain.find(' ')), words);
}

/// `Stock sheets` does, but neither `Sheet stock` nor `Hardware cabinet`.
bool names_no_parts(const Row& title) {
  const std::string plain = plain_title(joined(title.cells, " "));
  return starts_with_word(plain, kNotParts) && plain != "edge" &&
         std::ranges::all_of(split(plain, ' '), [](std::string_view word) {
           return is_one_of(word, kNotParts) || is_one_of(word, kSupplyWords) || is_one_of(word, kTitleFillers) ||
                  find_unit(word);
         });
}

/// Walks down a list. A row is only taken from it under a heading that shows it to be something else.
class TableFinder {
 public:
  TableFinder(const List& list, bool columns_chosen) : list_(list), rows_(list.rows), chosen_(columns_chosen) {}

  std::optional<Tables> find() {
    // Words between the header and the first item are a second line of that header.
    int at = 0;
    while (at < size_of(rows_) && !is_item(rows_[at]) && !names_file(rows_[at])) ++at;
    int block = 0;  // the first row after the last blank row or title
    for (++at; at < size_of(rows_); ++at) {
      if (follows_gap(at) || filled_cells(rows_[at - 1]) == 1) block = at;
      if (is_item(rows_[at])) {
        if (foreign_ && block > settled_) resume_at(std::exchange(block, 0));
      } else if (filled_cells(rows_[at]) > 1) {
        try_as_header(at);
      } else {
        try_as_title(at);
      }
    }
    if (settled_ == 0) return std::nullopt;
    settle_up_to(size_of(rows_));
    return std::move(tables_);
  }

 private:
  [[nodiscard]] const Columns& columns() const { return later_ ? tables_.lists.back().columns : list_.columns; }
  [[nodiscard]] const Row& header() const { return later_ ? tables_.lists.back().header : list_.header; }
  [[nodiscard]] std::string_view cell(const Row& row, Role role) const { return row.cell(columns()[role].index); }
  [[nodiscard]] bool follows_gap(int at) const { return rows_[at].number > rows_[at - 1].number + 1; }
  [[nodiscard]] bool names_file(const Row& row) const { return !cell(row, Role::File).empty(); }

  [[nodiscard]] bool is_item(const Row& row) const {
    return ((columns().has_lengths_alone() || has_digit(cell(row, Role::Width))) &&
            has_digit(cell(row, Role::Height))) ||
           is_size(cell(row, Role::Size)) || cell(row, Role::File).find('.') != std::string_view::npos;
  }

  /// The rows from `at` to the next blank row or repeated header.
  [[nodiscard]] std::span<const Row> block_at(int at) const {
    int end = std::min(at + 1, size_of(rows_));
    while (end < std::min(at + kSampledRows, size_of(rows_)) && !follows_gap(end) && rows_[end].cells != header().cells)
      ++end;
    return rows_.subspan(at, end - at);
  }

  [[nodiscard]] bool has_items(std::span<const Row> rows) const {
    return std::ranges::any_of(rows, [&](const Row& row) { return is_item(row); });
  }

  /// The titles above a header. A lone cell that touches only the list may be an item whose size was forgotten.
  [[nodiscard]] std::span<const Row> captions_above(int at) const {
    const auto is_caption = [&](const Row& row) {
      return filled_cells(row) == 1 && !is_item(row) && (!names_file(row) || names_no_parts(row));
    };
    int first = at;
    for (int above = at - 1; above >= std::max({at - kMostCaptions, settled_, 1}) && is_caption(rows_[above]);
         --above) {
      if (follows_gap(above) || (above == at - 1 && !follows_gap(at))) first = above;
    }
    return rows_.subspan(first, at - first);
  }

  void try_as_title(int at) {
    if (follows_gap(at) && at + 1 < size_of(rows_) && names_no_parts(rows_[at]) && !names_file(rows_[at])) {
      start_foreign(at);
    }
  }

  void try_as_header(int at) {
    const Row& row = rows_[at];
    const bool repeated = std::ranges::equal(row.cells, header().cells, {}, lowered, lowered);
    const auto is_number = [](std::string_view text) { return has_digit(text.substr(0, 1)); };
    if (!repeated && std::ranges::any_of(row.cells, is_number)) return;
    const std::span<const Row> captions = captions_above(at);
    const int top = at - size_of(captions);
    const bool titled_already = foreign_ && settled_ >= top;
    const bool not_parts = std::ranges::any_of(captions, names_no_parts);
    const std::optional<Columns> sized = repeated ? columns() : Columns::recognise(row, {});
    if (!repeated && (!sized || !(sized->has_both_sides() || (*sized)[Role::Size] || columns()[Role::File]))) {
      if (!titled_already && (not_parts || heads_something_else(at, !captions.empty()))) start_foreign(top);
    } else if (not_parts || (!repeated && heads_stock(row, *sized, captions))) {
      if (!titled_already) start_foreign(top);
    } else if (repeated && !unit_in_titles(captions)) {
      if (!foreign_ && captions.empty() && row.cells == header().cells) return;
      pass_heading(top, at, "the list goes on below");
    } else if (!repeated &&
               (chosen_ || static_cast<bool>((*sized)[Role::Id]) != static_cast<bool>(columns()[Role::Id]))) {
      complain(row,
               "another table with sizes starts here; give it the list's header if it holds items, or else a title "
               "such as \"Stock\"");
    } else {
      pass_heading(top, at, "more items follow, by that header");
      tables_.lists.push_back({*sized, row, unit_in_titles(captions)});
      later_ = true;
    }
  }

  [[nodiscard]] static bool heads_stock(const Row& row, const Columns& columns, std::span<const Row> captions) {
    const auto names_stock = [](const Row& heading) {
      const std::string text = joined(heading.cells, " ");
      return starts_with_word(text, kSupplyWords) || starts_with_word(text, kNotParts);
    };
    const auto is_supply = [](const Row& title) {
      return is_one_of(plain_title(joined(title.cells, " ")), "sheets|boards|rolls|material|materials");
    };
    return (names_stock(row) && !columns[Role::Id]) || std::ranges::any_of(captions, is_supply);
  }

  /// Whether a row of words that names no sizes is a header, rather than an item with words for its sizes.
  [[nodiscard]] bool heads_something_else(int at, bool captioned) const {
    const Row& row = rows_[at];
    const auto known = std::ranges::count_if(row.cells, is_known_title);
    if (names_file(row)) return known >= 2 && is_known_title(cell(row, Role::File));
    const std::span<const Row> below = block_at(at + 1);
    if (below.empty()) return false;
    if (!has_items(below)) return known >= 2 || (captioned && follows_gap(at - 1)) || (known == 1 && follows_gap(at));
    return known >= 2 && std::ranges::any_of(std::array{Role::Width, Role::Height, Role::Size}, [&](Role role) {
             return is_known_title(cell(row, role)) && !side_named_in(cell(row, role));
           });
  }

  /// Items after a blank row or a title end another table, unless its own rows would pass for items too.
  void resume_at(int at) {
    const std::span<const Row> above = rows_.subspan(settled_, at - settled_);
    const auto has_numbers = [](const Row& row) {
      return filled_cells(row) > 1 && std::ranges::any_of(row.cells, has_digit);
    };
    if (std::ranges::none_of(above, has_numbers)) return;
    if (has_items(above)) {
      complain(rows_[at], fmt::format("it may belong to the list, or to the table that starts in row {}; repeat the "
                                      "list's header above it if it is an item",
                                      above.front().number));
    }
    settle_up_to(at);
    foreign_ = false;
  }

  void start_foreign(int top) {
    settle_up_to(top);
    foreign_ = true;
  }

  void pass_heading(int top, int at, std::string_view what) {
    settle_up_to(top);
    tables_.notes.push_back(fmt::format("{}: a heading; {}", described(rows_.subspan(top, at + 1 - top)), what));
    settled_ = at + 1;
    foreign_ = false;
  }

  /// Gives the rows that have been walked over to the table that they are in.
  void settle_up_to(int end) {
    const std::span<const Row> rows = rows_.subspan(settled_, end - settled_);
    settled_ = end;
    if (rows.empty()) return;
    if (foreign_) return tables_.notes.push_back(described(rows) + ": another table, which is left out");
    std::vector<Row>& kept = later_ ? tables_.lists.back().rows : tables_.own;
    kept.insert(kept.end(), rows.begin(), rows.end());
  }

  [[nodiscard]] static std::string described(std::span<const Row> rows) {
    const auto title = std::ranges::find_if(rows.front().cells, [](const std::string& text) { return !text.empty(); });
    const std::string place = rows.size() == 1 ? fmt::format("row {}", rows.front().number)
                                               : fmt::format("rows {} to {}", rows.front().number, rows.back().number);
    return title == rows.front().cells.end() ? place : fmt::format("{} (\"{}\")", place, *title);
  }

  [[noreturn]] static void complain(const Row& row, std::string_view message) {
    throw CellError(fmt::format("row {}: {}", row.number, message), row.number, 0);
  }

  const List& list_;
  std::span<const Row> rows_;
  bool chosen_;
  Tables tables_;
  int settled_ = 0;       // the rows before this one have their places
  bool later_ = false;    // items go to the last of the later lists
  bool foreign_ = false;  // the rows from `settled_` on are no items
};

}  // namespace

std::optional<Tables> find_later_tables(const List& list, bool columns_chosen) {
  return TableFinder(list, columns_chosen).find();
}

std::optional<Unit> unit_in_titles(std::span<const Row> rows) {
  std::set<Unit> units;
  for (const Row& row : rows) {
    std::string text = joined(row.cells, " ");
    std::ranges::replace_if(
        text, [](char sign) { return std::string_view("()[]:;,.=").find(sign) != std::string_view::npos; }, ' ');
    bool after_number = false;
    for (const std::string_view word : split(text, ' ')) {
      if (word.empty()) continue;
      const auto unit = find_unit(word);
      if (unit && !after_number && !is_one_of(word, "in|m|pt|point|points|none|\"|''")) units.insert(*unit);
      after_number = std::isdigit(static_cast<unsigned char>(word.back())) != 0;
    }
  }
  return units.size() == 1 ? std::optional(*units.begin()) : std::nullopt;
}

}  // namespace snug
