#include "instances/job/linework.hpp"

namespace snug {

Path Mark::footprint() const {
  if (form == Form::Curves) return path;
  if (form == Form::Point) return {Subpath{{Curve::line(frame({}), frame({}))}}};
  // No font is at hand. These are the proportions of a narrow one, so that the box is surely inked.
  constexpr double kLetterWidth = 0.45;
  const double width = kLetterWidth * std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
  const double left = -width * static_cast<int>(anchor) / 2;
  return transformed(Path{rectangle_subpath({{left, 0}, {left + width, kCapitalHeight}})}, frame);
}

double scale_of(const Affine& by) { return std::sqrt(std::abs(by.a * by.d - by.b * by.c)); }

Mark transformed(Mark mark, const Affine& transform) {
  mark.path = transformed(std::move(mark.path), transform);
  mark.frame = transform * mark.frame;
  mark.path_as_read.clear();
  return mark;
}

Linework transformed(Linework linework, const Affine& transform) {
  const double scale = scale_of(transform);
  for (Mark& mark : linework.marks) mark = transformed(std::move(mark), transform);
  for (Pen& pen : linework.pens) {
    pen.width *= scale;
    for (double& dash : pen.dashes) dash *= scale;
  }
  linework.overhang *= scale;
  linework.frame = transform * linework.frame;
  return linework;
}

}  // namespace snug
