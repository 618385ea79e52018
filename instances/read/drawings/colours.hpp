#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace snug {

struct Colour {
  unsigned rgb = 0;
  double opacity = 1;

  /// Shares of red, green and blue, from 0 to 1.
  static Colour mixed(double red, double green, double blue);
  [[nodiscard]] double share(int channel) const { return (rgb >> (16 - 8 * channel) & 0xFF) / 255.0; }
  /// As in `#ff0000`.
  [[nodiscard]] std::string text() const;
};

/// As CSS writes one: by name, in hexadecimal, or with `rgb` or `hsl`.
std::optional<Colour> find_colour(std::string_view text);

/// The colours that DXF numbers from 1 to 255. Number 7 is black, as on paper.
Colour indexed_colour(int index);
int nearest_colour_index(Colour colour);

}  // namespace snug
