#include "instances/read/lists/table.hpp"

#include <algorithm>

#include "instances/job/words.hpp"
#include "instances/read/reading.hpp"
#include "instances/read/text_limits.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostColumns = 100'000;

class Splitter {
 public:
  Splitter(std::string_view text, char separator) : text_(text), ends_{separator, '\n'} {}

  [[nodiscard]] bool done() const { return at_ >= text_.size(); }

  Row row() {
    Row row{number_, {}};
    do {
      if (row.cells.size() >= kMostColumns) refuse("row {}: it has more than {} cells", number_, kMostColumns);
      row.cells.emplace_back(tidy_cell(cell()));
    } while (!done() && text_[at_++] != '\n');
    ++number_;
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }

 private:
  std::string cell() {
    while (!done() && text_[at_] == ' ') ++at_;
    // Excel's way to keep `001` as text.
    if (text_.substr(at_).starts_with("=\"")) ++at_;
    std::string cell = !done() && text_[at_] == '"' ? quoted() : "";
    const std::size_t end = std::min(text_.find_first_of(ends_, at_), text_.size());
    cell += text_.substr(at_, end - at_);
    at_ = end;
    return cell;
  }

  std::string quoted() {
    std::string cell;
    for (++at_;; cell += text_[at_++]) {
      const std::size_t end = text_.find('"', at_);
      if (end == std::string_view::npos) {
        throw CellError(fmt::format("row {}: a quotation mark is opened and never closed", number_), number_, 0);
      }
      cell += text_.substr(at_, end - at_);
      at_ = end + 1;
      if (done() || text_[at_] != '"') break;
    }
    return cell;
  }

  std::string_view text_;
  std::string ends_;
  std::size_t at_ = 0;
  int number_ = 1;
};

}  // namespace

std::string tidy_cell(std::string cell) {
  if (std::ranges::any_of(cell, [](char letter) { return static_cast<unsigned char>(letter) >= 0x80; })) {
    for (const char* blank : {"\u00A0", "\u202F", "\u2009"}) cell = replaced(std::move(cell), blank, " ");
    for (const char* unseen : {"\u200B", "\uFEFF"}) cell = replaced(std::move(cell), unseen, "");
  }
  return std::string(trimmed(cell));
}

std::vector<Row> split_rows(std::string_view text, char separator, std::size_t most_rows) {
  if (most_rows > text.size()) check_cell_count(text, separator);
  std::vector<Row> rows;
  for (Splitter splitter(text, separator); !splitter.done() && rows.size() < most_rows;) {
    Row row = splitter.row();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace snug
