#include <algorithm>

#include "encodings/rectangles/coordinates.hpp"

namespace snug {
namespace {

class OrderCoordinates : public Coordinates {
 public:
  using Coordinates::Coordinates;

  Literal starts_by(int coordinate, Length position) override {
    const std::vector<Length>& positions = span(coordinate).positions;
    return rung(coordinate, static_cast<int>(std::ranges::upper_bound(positions, position) - positions.begin()) - 1);
  }

  // "b starts by p, so a starts by p - distance". Of several with one conclusion, the highest p implies the others.
  void separate(std::array<Literal, 2> unless, int a, Length distance, int b) override {
    const std::vector<Length>& positions = span(b).positions;
    Literal last = kTrue;
    for (int index = size_of(positions) - 1; index >= 0 && last != kFalse; --index) {
      const Literal conclusion = starts_by(a, positions[index] - distance);
      if (conclusion != last) formula_.require({unless[0], unless[1], -rung(b, index), conclusion});
      last = conclusion;
    }
  }

  // The shorter extent holds however the piece is turned, which lets the solver conclude before it has chosen.
  void precede(Literal guard, int a, int b) override {
    const Span& of = span(a);
    const int longer = of.extents[1] > of.extents[0] ? 1 : 0;
    separate({-guard, kFalse}, a, of.extents[1 - longer], b);
    if (of.extents[0] != of.extents[1])
      separate({-guard, longer == 1 ? -of.turned : of.turned}, a, of.extents[longer], b);
  }

  [[nodiscard]] Length value(int coordinate, const Model& model) const override {
    int index = 0;
    while (!model.holds(rung(coordinate, index))) ++index;
    return span(coordinate).positions[index];
  }

 private:
  [[nodiscard]] Literal rung(int coordinate, int index) const {
    if (index < 0) return kFalse;
    return index + 1 >= size_of(span(coordinate).positions) ? kTrue : first_rungs_[coordinate] + index;
  }

  void declare(const Span& span) override {
    first_rungs_.push_back(formula_.booleans() + 1);
    for (int index = 0; index + 1 < size_of(span.positions); ++index) {
      const Literal literal = formula_.boolean("{}<={}", span.name, span.positions[index]);
      if (index > 0) formula_.require({-(literal - 1), literal});
    }
  }

  std::vector<Literal> first_rungs_;
};

}  // namespace

std::unique_ptr<Coordinates> order_coordinates(Formula& formula) { return std::make_unique<OrderCoordinates>(formula); }

}  // namespace snug
