#pragma once

#include <string>

#include "instances/job/curves/path.hpp"

namespace snug {

class PdfSource;
struct PdfPage;

/// What a page draws in one spot ink, in its upright millimetres. If the ink strokes, its fills do not count; if any of
/// it prints, what is on layers that do not print does not count.
struct InkLines {
  std::string ink;
  Path path;
  double width = 0;
  Extent on_page;  // all of its ink, in the page's own coordinates
  bool printed = true, stroked = true;
};

/// Of the inks that name a cutter's lines, and of `other_inks`. Paths off the page do not count. What keeps it from
/// looking goes into the page's notes.
std::vector<InkLines> find_ink_lines(const PdfSource& source, PdfPage& page,
                                     const std::vector<std::string>& other_inks);

}  // namespace snug
