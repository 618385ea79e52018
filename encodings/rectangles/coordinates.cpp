#include "encodings/rectangles/coordinates.hpp"

namespace snug {

int Coordinates::add(Span span) {
  spans_.push_back(std::move(span));
  declare(spans_.back());
  return size_of(spans_) - 1;
}

void Coordinates::end_by(Literal guard, int coordinate, Length limit) {
  for_each_extent(coordinate, [&](Literal unless, Length extent) {
    formula_.require({-guard, unless, starts_by(coordinate, limit - extent)});
  });
}

void Coordinates::precede(Literal guard, int a, int b) {
  for_each_extent(a, [&](Literal unless, Length extent) { separate({-guard, unless}, a, extent, b); });
}

}  // namespace snug
