#pragma once

#include <functional>

#include "engine/output/pages/bare_room.hpp"
#include "engine/output/pdf/document.hpp"

namespace snug {

/// Puts marks and labels where a page is bare: never on an item, its bleed, a defect or each other.
class Marks {
 public:
  /// What found no room, on all pages so far.
  struct Shortfall {
    Count crop_marks = 0, crop_marks_left_out = 0;
    Count labels = 0, labels_left_out = 0;

    [[nodiscard]] std::vector<std::string> warnings() const;
  };

  /// `page` is in the nest's coordinates, as the canvas is.
  Marks(Canvas& canvas, const Extent& page, const std::vector<Printed>& items, Shortfall& shortfall);

  void avoid(const Extent& box) { room_.take(box); }
  /// For a cutter's camera.
  void add_dot(Vec2 centre);
  void add_crop_marks();
  /// A label that is too long loses its due first, and then the end of its name.
  void add_label(const Printed& printed, const Item& item);
  /// At an edge of the page.
  void add_title(const std::string& title);

 private:
  /// Writes it if there is room. `side` says on which side of `anchor` it lies: -1, 0 or 1 along each axis.
  bool write(const std::string& text, const TextStyle& style, Vec2 anchor, Vec2 side);
  /// `fitted` gives the text for a width in letters, or none.
  bool write_beside(const Printed& item, double size, const std::function<std::string(double)>& fitted);
  bool write_along_outline(const Printed& item, double size, const std::string& text);

  Canvas& canvas_;
  Extent page_;
  const std::vector<Printed>& items_;
  Shortfall& shortfall_;
  BareRoom room_;
};

/// A spot colour, and how it is shown where there is no such ink.
PdfObject spot_colour(const std::string& name, const std::string& cmyk);

}  // namespace snug
