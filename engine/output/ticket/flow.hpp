#pragma once

#include <deque>
#include <functional>

#include "engine/output/pdf/document.hpp"

namespace snug {

/// A column of text and tables that runs down A4 pages. A copy is a second column, which runs on by itself.
class Flow {
 public:
  static constexpr Vec2 kPage{210, 297};
  static constexpr double kMargin = 15;

  struct Column {
    std::string heading;
    Align align = Align::Left;
    bool gives_way = false;  // its cells are broken into lines where the table is too wide
  };

  struct Line {
    std::vector<std::string> cells;
    std::string swatch;                                   // a fill colour to show at the start
    std::function<void(Canvas&, const Extent&)> picture;  // draws itself in a box at the end
    bool goes_on = false;  // with the line above, so no rule parts them, and no page if they are few
  };

  Flow(std::deque<Canvas>& pages, Typesetter& type);

  [[nodiscard]] double width() const { return width_; }
  [[nodiscard]] Canvas& canvas() const { return (*pages_)[page_]; }
  /// The part of it that starts `from` its left edge.
  [[nodiscard]] Flow column(double from, double width) const;
  /// Goes on below both.
  void join(const Flow& other);

  /// Starts a section, with `below` of what follows on the same page. Each further page that it reaches repeats the
  /// title.
  void heading(const std::string& title, double below);
  /// The same on a new page.
  void page_heading(const std::string& title);
  /// Turns the page unless there is this much left on it.
  void need(double height);
  /// The next `height` of the column, on one page.
  Extent take(double height);
  void skip(double height) { y_ -= height; }
  void paragraph(const std::string& text, const TextStyle& style);
  /// Its headings are repeated on each page. A column without any text is left out.
  void table(const std::vector<Column>& columns, const std::vector<Line>& lines);

 private:
  std::vector<double> widths_for(const std::vector<Column>& columns, const std::vector<Line>& lines, double room) const;

  std::deque<Canvas>* pages_;
  Typesetter* type_;
  std::string section_;
  int page_ = -1;
  double left_ = kMargin, width_ = kPage.x - 2 * kMargin, y_ = 0;
};

}  // namespace snug
