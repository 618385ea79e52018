#pragma once

#include "engine/output/formats.hpp"
#include "engine/output/pages/bare_room.hpp"

namespace snug {

/// Of a registration mark, in millimetres.
constexpr double kDotRadius = 2.5;

/// One page of a nest, in the nest's millimetres.
struct NestPage {
  Extent box;
  std::vector<Vec2> dots;  // the centres of its registration marks
};

/// Cuts nests into pages and places their registration marks. It goes by the result alone, and opens no artwork, so the
/// print and the cutter's file agree even if they are written apart.
class NestPages {
 public:
  NestPages(const Result& result, const OutputOptions& options);

  std::vector<NestPage> pages_of(int nest);
  /// Those of all its pages.
  std::vector<Vec2> dots_of(int nest);
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  std::vector<double> page_ends(const std::vector<Printed>& items, double length);
  Extent frame_for_dots(const Extent& page, const std::vector<Printed>& items);
  std::vector<Vec2> dots_on(const Extent& page, const std::vector<Printed>& items, const Medium& medium);

  const Result& result_;
  const OutputOptions& options_;
  Parts parts_;
  std::optional<double> mark_distance_;  // in millimetres
  Count unregistered_pages_ = 0;
  bool split_item_ = false, too_near_ = false;
};

}  // namespace snug
