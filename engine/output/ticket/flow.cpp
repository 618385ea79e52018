#include "engine/output/ticket/flow.hpp"

#include <numeric>
#include <span>
#include <utility>

namespace snug {
namespace {

// In millimetres:
constexpr double kBottom = 20;
constexpr double kCellSize = 2.8;
constexpr double kHeadingSize = 2.5;
constexpr double kLineHeight = 3.7;
constexpr double kRowPadding = 1.3;
constexpr double kColumnGap = 3;
constexpr double kSwatch = 2.6;
constexpr Vec2 kPictureBox{22, 14};
constexpr TextStyle kSectionStyle{.size = 3.9, .weight = Weight::Bold};

constexpr int kMostLinesInCell = 4;
constexpr int kMostLinesInParagraph = 12;
constexpr int kMostLinesKeptTogether = 15;

}  // namespace

Flow::Flow(std::deque<Canvas>& pages, Typesetter& type) : pages_(&pages), type_(&type) { need(0); }

Flow Flow::column(double from, double width) const {
  Flow part = *this;
  part.left_ += from;
  part.width_ = width;
  return part;
}

void Flow::join(const Flow& other) {
  if (other.page_ < page_ || (other.page_ == page_ && other.y_ > y_)) return;
  page_ = other.page_;
  y_ = other.y_;
}

void Flow::need(double height) {
  if (y_ - height >= kBottom) return;
  const bool is_new = ++page_ == size_of(*pages_);
  if (is_new) pages_->emplace_back(*type_);
  y_ = kPage.y - kMargin;
  if (section_.empty()) return;
  y_ -= 2 * kSectionStyle.size;
  if (!is_new) return;
  const double room = (kPage.x - 2 * kMargin) / kSectionStyle.size - 7;
  canvas().text(type_->shortened(section_, room, Weight::Bold) + ", continued", {kMargin, y_ + kSectionStyle.size},
                kSectionStyle);
}

void Flow::heading(const std::string& title, double below) {
  section_.clear();
  skip(6);
  need(1.45 * kSectionStyle.size + below);
  paragraph(title, kSectionStyle);
  section_ = title;
}

void Flow::page_heading(const std::string& title) { heading(title, kPage.y); }

Extent Flow::take(double height) {
  need(height);
  y_ -= height;
  return {{left_, y_}, {left_ + width_, y_ + height}};
}

void Flow::paragraph(const std::string& text, const TextStyle& style) {
  for (const std::string& line : type_->wrapped(text, width_ / style.size, kMostLinesInParagraph, style.weight)) {
    const Extent room = take(1.45 * style.size);
    canvas().text(line, room.low + Vec2{0, 0.45 * style.size}, style);
  }
}

std::vector<double> Flow::widths_for(const std::vector<Column>& columns, const std::vector<Line>& lines,
                                     double room) const {
  std::vector<double> widths(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (const Line& line : lines) widths[i] = std::max(widths[i], kCellSize * type_->line(line.cells[i]).width);
    if (widths[i] == 0) continue;
    widths[i] =
        std::max(widths[i], kHeadingSize * type_->line(columns[i].heading, Weight::Bold).width) + kColumnGap + 0.01;
  }
  const auto spare = [&] { return room + kColumnGap - std::reduce(widths.begin(), widths.end()); };
  // The widest columns are narrowed first, and the others only once those that give way are narrow.
  for (int most = static_cast<int>(room); spare() < 0 && most > 0; --most) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      widths[i] = std::min(widths[i], columns[i].gives_way ? std::max(most / 2.0, 20.0) : std::max<double>(most, 12));
    }
  }
  // A column of numbers at the start stays next to what it numbers.
  const std::span growing = std::span(widths).subspan(columns.front().align == Align::Right ? 1 : 0);
  const double share = spare() / std::ranges::count_if(growing, [](double width) { return width > 0; });
  for (double& width : growing) width += width > 0 ? share : 0;
  return widths;
}

void Flow::table(const std::vector<Column>& columns, const std::vector<Line>& lines) {
  if (lines.empty()) return;
  const double indent = lines.front().swatch.empty() ? 0 : kSwatch + 1.5;
  const bool pictures = std::ranges::any_of(lines, [](const Line& line) { return line.picture != nullptr; });
  const std::vector<double> widths =
      widths_for(columns, lines, width_ - indent - (pictures ? kPictureBox.x + kColumnGap : 0));
  const auto draw = [&](const std::vector<std::vector<std::string>>& cells, double height, TextStyle style,
                        const char* rule) {
    const Extent row = take(height);
    double x = left_ + indent;
    for (std::size_t i = 0; i < columns.size(); x += widths[i++]) {
      style.align = columns[i].align;
      Vec2 at{style.align == Align::Right ? x + widths[i] - kColumnGap : x, row.high.y + 0.2};
      for (const std::string& text : cells[i]) {
        at.y -= kLineHeight;
        if (widths[i] > 0) canvas().text(text, at, style);
      }
    }
    if (rule == nullptr) return row;
    canvas().add(rule);
    canvas().line(row.low, {row.high.x, row.low.y});
    return row;
  };
  std::vector<std::vector<std::string>> headings;
  headings.reserve(columns.size());
  for (const Column& column : columns) headings.push_back({column.heading});
  int headed_page = -1;
  for (const Line& line : lines) {
    std::vector<std::vector<std::string>> cells;
    cells.reserve(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) {
      cells.push_back(
          type_->wrapped(line.cells[i], std::max(widths[i] - kColumnGap, 0.0) / kCellSize, kMostLinesInCell));
    }
    const bool joined_below = &line != &lines.back() && std::next(&line)->goes_on;
    const double height =
        (joined_below ? 0 : kRowPadding) +
        std::max(line.picture ? kPictureBox.y : 0,
                 kLineHeight * size_of(std::ranges::max(cells, {}, size_of<std::vector<std::string>>)));
    const std::span later = std::span(lines).subspan(&line - lines.data() + 1);
    const std::span near = later.first(std::min<std::size_t>(later.size(), kMostLinesKeptTogether));
    const auto following = std::ranges::find(near, false, &Line::goes_on) - near.begin();
    need(height + (kRowPadding + kLineHeight) * ((headed_page < 0 ? 1 : 0) + (line.goes_on ? 0 : following)));
    if (std::exchange(headed_page, page_) != page_) {
      draw(headings, kRowPadding + kLineHeight, {.size = kHeadingSize, .weight = Weight::Bold}, "0.2 G 0.25 w");
    }
    const Extent row = draw(cells, height, {.size = kCellSize}, joined_below ? nullptr : "0.8 G 0.1 w");
    const Vec2 top_right = row.high - Vec2{0, kRowPadding / 2};
    if (line.picture) line.picture(canvas(), {top_right - kPictureBox, top_right});
    if (line.swatch.empty()) continue;
    canvas().add("q 0.3 G " + line.swatch);
    const Vec2 corner{left_, row.high.y - kLineHeight - 0.1};
    canvas().box({corner, corner + Vec2{kSwatch, kSwatch}}, "B Q");
  }
}

}  // namespace snug
