#pragma once

#include <string>
#include <vector>

namespace snug::lab {

struct Scale {
  std::string title;
  bool logarithmic = false;  // its values must then be above 0
  bool from_zero = false;
  bool whole = false;
};

struct Dot {
  double x = 0, y = 0;
};

struct Series {
  std::string label;
  int style = 0;  // chooses the colour, the dashes and the marker
  std::vector<Dot> dots;
};

struct Chart {
  enum class Kind {
    Lines,
    Steps,    // each value holds until the next
    Scatter,  // on equal scales, with the diagonal
  };

  std::string title, note;
  Kind kind = Kind::Lines;
  Scale x, y;
  std::vector<Series> series;
};

std::string chart_svg(const Chart& chart);

}  // namespace snug::lab
