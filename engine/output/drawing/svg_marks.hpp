#pragma once

#include <map>

#include "engine/output/drawing/shown_marks.hpp"
#include "instances/job/plan.hpp"

namespace snug {

/// Gathers the marks of placed items as SVG, in the job's unit, with a group for each layer.
class SvgMarks {
 public:
  /// `hairline` is the width of a line that has none.
  SvgMarks(const Job& job, double hairline) : job_(job), hairline_(hairline) {}

  const ShownMarks& shown(int item);
  /// `origin` is the lower left corner of its nest, on the page. The outline carries `title` and the item's id.
  void add(const PlacedItem& placed, Vec2 origin, const std::string& title);
  [[nodiscard]] std::string finish() const;

 private:
  struct Layer {
    std::string name, elements;
  };

  std::string& layer_for(const std::string& name, bool paints, int& lowest);
  [[nodiscard]] std::string attributes(const Pen& pen, Mark::Form form) const;

  const Job& job_;
  MarkChooser chooser_{job_};
  double hairline_;
  std::map<int, ShownMarks> shown_;
  std::string definitions_;
  std::vector<Layer> layers_;
  int parts_ = 0;
};

/// Black dots of that radius, in a layer that Snug does not read again.
std::string svg_dots(const std::vector<Vec2>& centres, double radius);

}  // namespace snug
