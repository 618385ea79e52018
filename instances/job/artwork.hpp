#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "instances/job/job.hpp"

namespace snug {

struct ArtworkSize {
  Decimal width, height;
};

/// What is seen when the finished item is turned from left to right.
struct BackSide {
  std::string file;
  int page = 1;
};

/// What is printed on an item. Under an outline, the lower left corner of its trim box is at the outline's origin.
struct Artwork {
  std::string file;
  int page = 1;
  std::optional<BackSide> back;
  Decimal scale = Decimal::whole(1);  // 10 for pages that are drawn at 1:10
  std::optional<ArtworkSize> traced;  // of the image from which the outline was traced, which may reach beyond it
};

/// Where an item lies within a larger one that was cut into panels.
struct Panel {
  std::string of;  // the id that the whole had
  int number = 1;  // from the upper left, row by row
  Decimal x, y;
  Decimal whole_width, whole_height;
};

inline bool has_back(const Item& item) { return item.artwork && item.artwork->back; }

/// Refuses one below a thousandth or above a thousand.
Decimal checked_scale(Decimal scale);

/// The files of all fronts and backs.
std::vector<std::string> artwork_files(const Job& job);
/// Replaces the name of each file that the item has.
void rename_files(Item& item, const std::function<std::string(const std::string&)>& renamed);

}  // namespace snug
