#include "instances/read/benchmarks/formats.hpp"

#include <algorithm>

#include "instances/job/words.hpp"

namespace snug {

std::vector<std::string> format_names() {
  return {"sheet-wh", "sheet-hw", "strip-wh", "strip-hw", "ngcut", "vertices"};
}

Format parse_format(std::string_view name) {
  if (name.empty()) return {};
  const std::vector<std::string> known = format_names();
  if (std::ranges::count(known, name) == 0) refuse("there is no format \"{}\"{}", name, hint(name, known));
  return {name != "vertices", name.starts_with("strip"), name.ends_with("-hw"), name == "ngcut", name == "vertices"};
}

Shape turned_onto_roll(Shape shape) {
  const auto turn = [](Ring& ring) {
    for (Vertex& vertex : ring) vertex = {Decimal() - vertex.y, vertex.x};
  };
  turn(shape.outline);
  std::ranges::for_each(shape.holes, turn);
  return shape;
}

Vertex rectangle_size(const Ring& ring) {
  Item outline;
  outline.set_shape({ring});
  if (outline.area() != outline.width * outline.height) refuse("it is no rectangle, and Snug's media are");
  return {checked_size(outline.width), checked_size(outline.height)};
}

}  // namespace snug
