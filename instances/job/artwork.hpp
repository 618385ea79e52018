#pragma once

#include <string>

namespace snug {

/// What is printed on an item. Under an outline, the lower left corner of its trim box is at the outline's origin.
struct Artwork {
  std::string file;
  int page = 1;
};

}  // namespace snug
