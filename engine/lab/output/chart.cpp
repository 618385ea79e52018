#include "engine/lab/output/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "engine/output/escapes.hpp"
#include "instances/numbers.hpp"

namespace snug::lab {
namespace {

// In pixels:
constexpr double kWidth = 560;
constexpr double kLeft = 64;
constexpr double kRight = kWidth - 20;
constexpr double kTop = 40;
constexpr double kBottom = 340;
constexpr double kLegendTop = kBottom + 66;
constexpr double kLegendLine = 18;
constexpr double kLetterWidth = 7.2;

constexpr int kMostMarkers = 40;  // on one line
constexpr int kMostSeries = 48;

// Okabe and Ito's colours, without the yellow. With the markers they also tell apart in grey.
constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"};
constexpr std::array kDashes{"none", "6 3", "2 3"};
constexpr std::array kMarkers{"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0", "m-2.7-2.7h5.4v5.4h-5.4z", "m0-3.8l3.6 6.4h-7.2z",
                              "m0-3.8l3.8 3.8l-3.8 3.8l-3.8-3.8z", "m0 3.8l3.6-6.4h-7.2z"};

const char* colour_of(int style) { return kColours[style % kColours.size()]; }

std::string marker(int style, double x, double y) {
  return fmt::format("M{:.1f} {:.1f}{}", x, y, kMarkers[style % kMarkers.size()]);
}

std::string marker_path(int style, const std::string& markers) {
  return fmt::format("<path d=\"{}\" fill=\"{}\" fill-opacity=\".45\" stroke=\"{}\"/>\n", markers, colour_of(style),
                     colour_of(style));
}

std::string line_path(int style, const std::string& steps) {
  return fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.7\" stroke-dasharray=\"{}\"/>\n",
                     steps, colour_of(style), kDashes[style / kColours.size() % kDashes.size()]);
}

std::string text_at(double x, double y, std::string_view anchor, std::string_view text, std::string_view more = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor, more,
                     xml_escaped(text));
}

/// A scale with round ends, laid between two pixels.
class Axis {
 public:
  Axis(const Scale& scale, const std::vector<double>& values, double from, double to)
      : logarithmic_(scale.logarithmic), from_(from), to_(to) {
    const auto [least, most] = values.empty() ? std::ranges::minmax({1.0, 10.0}) : std::ranges::minmax(values);
    logarithmic_ ? tick_powers(least, most) : tick_evenly(scale.from_zero ? 0 : least, most, scale.whole);
  }

  [[nodiscard]] const std::vector<double>& ticks() const { return ticks_; }
  [[nodiscard]] double pixel(double value) const {
    const auto along = [&](double number) { return logarithmic_ ? std::log(number) : number; };
    return from_ +
           (to_ - from_) * (along(value) - along(ticks_.front())) / (along(ticks_.back()) - along(ticks_.front()));
  }

 private:
  void tick_evenly(double least, double most, bool whole) {
    if (most - least <= 1e-6 * std::abs(most) + 1e-9) most = least + std::max(1.0, 1e-3 * std::abs(least));
    const double rough = std::max((most - least) / 6, whole ? 1 : 0.0);
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    const double first = std::floor(least / step + 1e-9);
    for (int i = 0; i < 2 || ticks_.back() < most - 1e-9 * step; ++i) ticks_.push_back((first + i) * step);
  }

  void tick_powers(double least, double most) {
    const std::vector<double> factors = most / least < 150 ? std::vector{1.0, 2.0, 5.0} : std::vector{1.0};
    for (auto power = static_cast<int>(std::floor(std::log10(least)));; ++power) {
      for (const double factor : factors) {
        const double tick = factor * std::pow(10, power);
        if (tick <= least) ticks_.clear();
        ticks_.push_back(tick);
        if (tick >= most && ticks_.size() > 1) return;
      }
    }
  }

  bool logarithmic_;
  double from_, to_;
  std::vector<double> ticks_;
};

std::vector<double> values_of(const Chart& chart, double Dot::*along) {
  std::vector<double> values;
  for (const Series& series : chart.series) {
    for (const Dot& dot : series.dots) {
      values.push_back(dot.*along);
      if (chart.kind == Chart::Kind::Scatter) values.insert(values.end(), {dot.x, dot.y});
    }
  }
  return values;
}

std::string frame(const Chart& chart, const Axis& x, const Axis& y) {
  std::string grid;
  std::string text;
  for (const double tick : x.ticks()) {
    grid += fmt::format("M{:.1f} {}V{}", x.pixel(tick), kTop, kBottom);
    text += text_at(x.pixel(tick), kBottom + 17, "middle", fmt::format("{:g}", tick));
  }
  for (const double tick : y.ticks()) {
    grid += fmt::format("M{} {:.1f}H{}", kLeft, y.pixel(tick), kRight);
    text += text_at(kLeft - 7, y.pixel(tick) + 4, "end", fmt::format("{:g}", tick));
  }
  text += fmt::format("<path d=\"{}\" stroke=\"#e4e4e4\"/>\n<path d=\"M{} {}V{}H{}\" fill=\"none\" stroke=\"#555\"/>\n",
                      grid, kLeft, kTop, kBottom, kRight);
  if (chart.kind == Chart::Kind::Scatter) {
    text += fmt::format("<path d=\"M{} {}L{} {}\" stroke=\"#888\" stroke-dasharray=\"4 4\"/>\n", kLeft, kBottom, kRight,
                        kTop);
  }
  return text + text_at(kLeft, 24, "start", chart.title, R"( font-size="15" font-weight="bold")") +
         text_at((kLeft + kRight) / 2, kBottom + 38, "middle", chart.x.title) +
         text_at(-(kTop + kBottom) / 2, 16, "middle", chart.y.title, R"svg( transform="rotate(-90)")svg");
}

/// Dots that would be drawn over each other are drawn once, which keeps the file small for any number of runs.
std::string curve(Chart::Kind kind, const Series& series, const Axis& x, const Axis& y) {
  const double grain = kind == Chart::Kind::Scatter && series.dots.size() > 500 ? 4 : 1;
  std::set<std::pair<long, long>> taken;
  std::vector<Dot> pixels;
  for (const Dot& dot : series.dots) {
    const Dot pixel{x.pixel(dot.x), y.pixel(dot.y)};
    if (taken.emplace(std::lround(pixel.x / grain), std::lround(pixel.y / grain)).second) pixels.push_back(pixel);
  }
  if (pixels.empty()) return "";
  const int stride = kind == Chart::Kind::Scatter ? 1 : ceil_div(size_of(pixels), kMostMarkers);
  std::string line;
  std::string markers;
  for (int i = 0; i < size_of(pixels); ++i) {
    const auto [across, up] = pixels[i];
    line += i > 0 && kind == Chart::Kind::Steps ? fmt::format("H{:.1f}V{:.1f}", across, up)
                                                : fmt::format("{}{:.1f} {:.1f}", i == 0 ? 'M' : 'L', across, up);
    const bool last = i + 1 == size_of(pixels);
    if (last || (kind == Chart::Kind::Steps ? i == 0 : i % stride == 0)) markers += marker(series.style, across, up);
  }
  return fmt::format("<g><title>{}</title>\n{}{}</g>\n", xml_escaped(series.label),
                     kind == Chart::Kind::Scatter ? "" : line_path(series.style, line),
                     marker_path(series.style, markers));
}

}  // namespace

std::string chart_svg(const Chart& chart) {
  const Axis x(chart.x, values_of(chart, &Dot::x), kLeft, kRight);
  const Axis y(chart.y, values_of(chart, &Dot::y), kBottom, kTop);
  std::string body = frame(chart, x, y);
  const int shown = std::min(size_of(chart.series), kMostSeries);
  double widest = 0;
  for (int i = 0; i < shown; ++i) widest = std::max(widest, 44 + kLetterWidth * size_of(chart.series[i].label));
  const int columns = std::max(1, static_cast<int>((kWidth - kLeft) / std::max(widest, 1.0)));
  double bottom = kLegendTop;
  for (int i = 0; i < shown; ++i) {
    const Series& series = chart.series[i];
    const int line = i / columns;
    const double left = kLeft + widest * (i % columns);
    bottom = kLegendTop + kLegendLine * line;
    body += curve(chart.kind, series, x, y);
    if (chart.kind != Chart::Kind::Scatter)
      body += line_path(series.style, fmt::format("M{:.1f} {}h24", left, bottom - 4));
    body += marker_path(series.style, marker(series.style, left + 12, bottom - 4));
    body += text_at(left + 30, bottom, "start", series.label);
  }
  if (shown < size_of(chart.series)) {
    bottom += kLegendLine;
    body += text_at(kLeft, bottom, "start", fmt::format("{} more are not drawn.", size_of(chart.series) - shown));
  }
  if (values_of(chart, &Dot::x).empty())
    body += text_at((kLeft + kRight) / 2, (kTop + kBottom) / 2, "middle", "No runs to show");
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1}\" viewBox=\"0 0 {0:.0f} {1}\" "
      "role=\"img\" "
      "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" "
      "fill=\"#222\">\n<title>{2}</title>\n<desc>{3}</desc>\n"
      "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{4}</svg>\n",
      std::max(kWidth, kLeft + widest), bottom + 14, xml_escaped(chart.title), xml_escaped(chart.note), body);
}

}  // namespace snug::lab
