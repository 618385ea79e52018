#pragma once

#include <map>
#include <string>

#include "instances/job/curves/path.hpp"
#include "instances/job/units.hpp"

namespace snug {

/// Where nothing is filled, every contour is an edge of the material.
enum class FillRule : std::uint8_t { None, NonZero, EvenOdd };

/// What a figure is where it lies on the material of another. The first two are holes.
enum class OnPart : std::uint8_t { Cut, Blank, Print };

/// One element of a drawing.
struct Figure {
  Path path;
  FillRule fill = FillRule::None;
  OnPart on_part = OnPart::Cut;
  std::string name;    // for its part; may be empty
  std::string source;  // as in `line 12`; may be empty
  int group = 0;       // figures of different groups have nothing to do with each other
};

/// A drawing on its way to becoming parts, in the job's unit, with y upwards.
class Sketch {
 public:
  Unit unit = Unit::Millimetre;
  double tolerance = 0.1;    // of flattening
  bool y_downwards = false;  // in the file, and so in messages

  /// Refuses more curves than anyone would cut, and numbers out of range.
  void add(Figure figure);
  [[nodiscard]] std::vector<Figure>& figures() { return figures_; }

  /// `x = 3, y = 4 mm (line 12)`
  [[nodiscard]] std::string place(Vec2 point, const Figure& figure) const;
  /// Equal remarks become one note, with their number and the first place.
  void remark(const std::string& what, const std::string& place);
  [[nodiscard]] std::vector<std::string> notes() const;
  /// Counts steps, and refuses a drawing that would take minutes.
  void charge(Count steps);

 private:
  std::vector<Figure> figures_;
  std::map<std::string, std::pair<std::string, int>> remarks_;
  Count curves_ = 0, steps_ = 0;
};

}  // namespace snug
