#include "instances/readers/lists/table.hpp"

#include <algorithm>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

class Splitter {
 public:
  Splitter(std::string_view text, char separator) : text_(text), ends_{separator, '\n'} {}

  [[nodiscard]] bool done() const { return at_ >= text_.size(); }

  Row row() {
    Row row{line_, {}};
    do {
      row.cells.emplace_back(trimmed(replaced(cell(), "\u00A0", " ")));
    } while (!done() && text_[at_++] != '\n');
    ++line_;
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }

 private:
  std::string cell() {
    while (!done() && text_[at_] == ' ') ++at_;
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
      if (end == std::string_view::npos) refuse("row {}: a quotation mark is opened and never closed", line_);
      cell += text_.substr(at_, end - at_);
      at_ = end + 1;
      if (done() || text_[at_] != '"') break;
    }
    line_ += static_cast<int>(std::ranges::count(cell, '\n'));
    return cell;
  }

  std::string_view text_;
  std::string ends_;
  std::size_t at_ = 0;
  int line_ = 1;
};

}  // namespace

std::vector<Row> split_rows(std::string_view text, char separator, std::size_t most_rows) {
  std::vector<Row> rows;
  for (Splitter splitter(text, separator); !splitter.done() && rows.size() < most_rows;) {
    Row row = splitter.row();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace snug
