#pragma once

#include <set>

#include "instances/job/curves/path.hpp"
#include "instances/read/artwork/artwork.hpp"
#include "instances/read/artwork/reflections.hpp"

namespace snug {

/// How a page lies on its item, in the item's own coordinates and in millimetres. Those of a back are the item's after
/// `turning_over`.
struct Seat {
  Extent trim;
  double bleed = 0;                     // what the page has beyond the item, on the narrowest side
  std::optional<double> cut_line;       // the width of the line that the page itself prints around the item
  std::optional<double> scaled_to_dpi;  // of an image that is not printed at the size which it states
  bool on_art_box = false;              // the item is that part of the page
  std::set<std::string> stroked_inks;   // of the cut lines that the page itself prints
  std::vector<Reflection> reflections;
  bool on_back = false;
  std::optional<double> cut_off;  // how far a transparent back reaches beyond the outline, if it does not follow it
};

/// The box around an item's contours, in millimetres.
Extent extent_in_millimetres(const Job& job, const Item& item);
/// Swaps the left and the right of the box.
inline Affine turning_over(const Extent& box) { return {-1, 0, 0, 1, box.low.x + box.high.x, 0}; }

/// A PDF is enlarged by its `scale` alone. An image fills its item, unless it is larger by just the item's bleed.
/// Refuses a page that is not there, or whose size or proportions are not the item's.
Seat seat_of(const Job& job, const Item& item, const std::vector<ArtworkPage>& pages);
/// Refuses a back of another size than its front, or whose cut line does not lie behind the front's.
Seat seat_of_back(const Job& job, const Item& item, const std::vector<ArtworkPage>& front_pages,
                  const std::vector<ArtworkPage>& pages);

/// Of bleed that is missing or cut off, of images that are scaled, and of backs that the outline cuts into.
std::vector<std::string> seat_warnings(const Job& job, const std::vector<std::pair<const Item*, Seat>>& seats);

/// The bytes of a plain file.
std::string read_artwork(const std::string& path);

/// Refuses, by its name, the first file that could not be printed on its item.
void check_artwork(const Job& job);
/// The same for the items that have a back, as far as their files are there.
void check_backs(const Job& job);

}  // namespace snug
