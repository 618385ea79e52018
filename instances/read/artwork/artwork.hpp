#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/job/artwork.hpp"
#include "instances/job/curves/extent.hpp"
#include "instances/job/job.hpp"
#include "instances/read/artwork/ink_lines.hpp"
#include "instances/read/signatures.hpp"

namespace snug {

constexpr double kPointsPerMillimetre = 72 / kMillimetresPerInch;

/// In millimetres. An A4 page of whole points is 209.9 wide.
constexpr double kSizeSlack = 0.5;

inline bool about(Vec2 a, Vec2 b, double slack) { return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y)) <= slack; }

/// The finished size of a PDF page that has no TrimBox. An item may still be the whole page.
struct ArtBox {
  Extent upright;    // in millimetres from the lower left corner of the whole page
  Extent printed;    // with its bleed, in the page's own coordinates
  double bleed = 0;  // on the narrowest side
};

struct CutContour;

/// A page of a PDF or an image, upright as a viewer shows it. Lengths are in millimetres, rounded to 0.01.
struct ArtworkPage {
  std::optional<ArtworkSize> size;                    // nothing: an image that states no resolution
  Count pixels_wide = 0, pixels_high = 0;             // 0: a PDF
  Decimal bleed;                                      // what it has on its narrowest side
  std::shared_ptr<const std::vector<InkLines>> inks;  // nothing: it has no cut lines
  std::shared_ptr<const CutContour> cut;              // what they make, once `find_cut_contour` was asked
  std::optional<ArtBox> art;
  std::vector<std::string> notes;

  [[nodiscard]] bool is_image() const { return pixels_wide > 0; }
};

/// Every page of a file. Refuses one that is damaged, cut short or locked; the caller adds its name.
/// `other_inks` are spot inks that draw cut lines, beside the usual ones.
std::vector<ArtworkPage> measure_artwork(std::string_view bytes, const std::vector<std::string>& other_inks = {});
/// Those in which the items' drawings are made.
std::vector<std::string> inks_of(const Job& job);

/// The page as if it had been drawn so many times larger. Its `cut` is to be found again.
ArtworkPage enlarged(ArtworkPage page, Decimal scale);

/// What the user says of a page's size.
struct SizeRequest {
  std::optional<ArtworkSize> size;  // in the item's unit, either way round
  std::optional<double> dpi;        // for an image that states no resolution
};

/// Whether the page's ArtBox is the item: it has no cut line, and no other size is asked for.
bool is_sized_by_art_box(const ArtworkPage& page, Unit unit, const SizeRequest& request);

/// The item that prints `page`, with its size or outline and its `artwork`, but no id. Refuses an image of unknown
/// size. Whether the page suits a requested size depends on the job's bleed, so `seat_of` decides that.
Item artwork_item(const Artwork& source, const ArtworkPage& page, Unit unit, const SizeRequest& request = {});

inline double narrowest_rim(const Extent& inner, const Extent& outer) {
  const Vec2 below = inner.low - outer.low;
  const Vec2 above = outer.high - inner.high;
  return std::min({below.x, below.y, above.x, above.y});
}

}  // namespace snug
